"""Paints pictograms. Thousands of them share a few hundred shapes, so a shape is rendered once and then coloured."""

import io
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from resvg_py import svg_to_bytes

_Pixels = NDArray[np.float32]


class Stencil(NamedTuple):
    """A stencil is a shape whose main and accent colours can be chosen.

    Each of its pixels is linear in those colours, so two renderings tell all others.
    """

    # SVG with both colours black.
    unlit: str
    # SVG with the main colour pure red and the accent pure green.
    lit: str
    # Red, green and blue from 0 to 1.
    main: tuple[float, ...] = (0, 0, 0)
    accent: tuple[float, ...] = (0, 0, 0)


class _Planes(NamedTuple):
    """The arrays from which a stencil is painted in any two colours."""

    # Red, green, blue and alpha with both colours black.
    fixed: _Pixels
    # How much of the main colour and of the accent each pixel takes.
    main_share: _Pixels
    accent_share: _Pixels
    transparency: _Pixels


def _render_svg(svg: str, size: int) -> _Pixels:
    """Return the red, green, blue and alpha planes of an SVG picture, with colours multiplied by alpha."""
    png = svg_to_bytes(svg_string=svg, width=size, height=size, skip_system_fonts=True)
    with Image.open(io.BytesIO(png), formats=["PNG"]) as image:
        # One plane for each channel, which numpy works through much faster than pixels of four.
        return np.ascontiguousarray(np.asarray(image.convert("RGBa"), np.float32).transpose(2, 0, 1))


@lru_cache(maxsize=256)
def _planes(unlit: str, lit: str, size: int) -> _Planes:
    """Render both SVG forms of a stencil, and return the planes that follow from their difference."""
    fixed = _render_svg(unlit, size)
    main_share, accent_share = _render_svg(lit, size)[:2] - fixed[:2]
    return _Planes(fixed, main_share, accent_share, transparency=1 - fixed[3] / 255)


def paint_stencils(stencils: Sequence[Stencil], size: int) -> Image.Image:
    """Return an image of the stencils, each over the one before, with colours multiplied by alpha."""
    canvas = np.zeros((4, size, size), np.float32)
    for unlit, lit, main, accent in stencils:
        planes = _planes(unlit, lit, size)
        canvas *= planes.transparency
        canvas += planes.fixed
        for channel in range(3):
            canvas[channel] += planes.main_share * main[channel] + planes.accent_share * accent[channel]
    channels = np.clip(canvas + 0.5, 0, 255).astype(np.uint8)
    return Image.merge("RGBa", [Image.fromarray(channel) for channel in channels])
