"""Writes a pictogram as SVG stencils, from the shapes in shapes.txt and Material Design Icons."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from mkdocs_factorio.site.icons.pictograms.pictogram import HIGHEST_SHOWN_TIER, Pictogram, channels, mix_colours
from mkdocs_factorio.site.icons.pictograms.vocabulary import data_lines, palette
from mkdocs_factorio.site.icons.stencils import Stencil

_GRID = 24
_OUTLINE = 1.5
_DARK_OUTLINE, _LIGHT_OUTLINE = "#1d1e22", "#9a9da6"
# A darker shape would be lost on a dark page, so its outline is light.
_DARKEST = 0.26
_BADGE_SIZE = 12
_INSET_SIZE = 16
# Ground and digits. At the size of text, the shade shows before the digit does. A hue would be taken for a belt's.
_TIER_COLOURS = ((_DARK_OUTLINE, "#ffffff"), ("#ffffff", _DARK_OUTLINE), ("#747a86", "#ffffff"))


class _Part(NamedTuple):
    """One figure of a shape, with the name of its paint and its place on the grid."""

    paint: str
    # 0 for a filled figure.
    line_width: float
    # An SVG element without its end.
    element: str
    left: float = 0
    top: float = 0
    scale: float = 1


class ShapeDefinition(NamedTuple):
    """An entry of shapes.txt, with one line for each part."""

    is_overlay: bool
    lines: list[str]


class _Square(NamedTuple):
    """The place of a shape on the grid."""

    left: float
    top: float
    size: float


@cache
def shapes() -> dict[str, ShapeDefinition]:
    """Return the entries of shapes.txt by name."""
    definitions: dict[str, ShapeDefinition] = {}
    for line in data_lines("shapes.txt"):
        if not line.startswith(" "):
            definition = ShapeDefinition(line.endswith(" overlay"), [])
            definitions[line.split()[0]] = definition
        else:
            definition.lines.append(line.strip())
    return definitions


def is_overlay(shape: str) -> bool:
    """Return whether a shape has no outline, and may lie on another layer at full size."""
    return shape in shapes() and shapes()[shape].is_overlay


def _parse_figure(paint: str, line_width: float, figure: str) -> Iterator[_Part]:
    """Yield the parts that a figure of shapes.txt stands for: a circle, a rectangle, a path, or another shape's."""
    first, *rest = figure.split()
    if first[0] in "@=":
        left, top, size = map(float, rest or (0, 0, _GRID))
        scale = size / _GRID
        for part in _parts(first.removeprefix("=")):
            yield part._replace(
                paint=paint if part.paint == "main" else part.paint,
                left=left + part.left * scale,
                top=top + part.top * scale,
                scale=part.scale * scale,
            )
    elif first in ("o", "r"):
        tag, names = ("circle", ("cx", "cy", "r")) if first == "o" else ("rect", ("x", "y", "width", "height", "rx"))
        attributes = " ".join(f'{name}="{value}"' for name, value in zip(names, rest, strict=False))
        yield _Part(paint, line_width, f"<{tag} {attributes}")
    else:
        yield _Part(paint, line_width, f'<path d="{figure}"')


def _material_icon_paths(name: str) -> list[str]:
    """Return the SVG path data of one of the Material Design Icons that the theme carries."""
    file = files("material") / "templates" / ".icons" / "material" / f"{name}.svg"
    return re.findall(r' d="([^"]+)"', file.read_text("utf-8"))


@cache
def _parts(shape: str) -> tuple[_Part, ...]:
    """Return the parts of a shape of shapes.txt, or of an `@icon` of Material Design Icons, from the bottom up."""
    if shape.startswith("@"):
        return tuple(_Part("main", 0, f'<path d="{path}"') for path in _material_icon_paths(shape[1:]))
    parts: list[_Part] = []
    for line in shapes()[shape].lines:
        brush, figure = line.split(" ", 1)
        paint, _, line_width = brush.partition(":")
        parts += _parse_figure(paint, float(line_width or 0), figure)
    return tuple(parts)


def _transformed(content: str, left: float, top: float, scale: float) -> str:
    """Return SVG content moved and scaled."""
    if (left, top, scale) == (0, 0, 1):
        return content
    return f'<g transform="translate({left:.2f} {top:.2f}) scale({scale:.3f})">{content}</g>'


def _part_svg(part: _Part, colour: str, spread: float = 0) -> str:
    """Return the SVG of a part in one colour. `spread` widens its stroke, which makes an outline."""
    width = part.line_width + spread / part.scale
    stroke = f' stroke="{colour}" stroke-width="{width:.2f}"' if width else ""
    fill = "none" if part.line_width else colour
    return _transformed(f'{part.element} fill="{fill}"{stroke}/>', part.left, part.top, part.scale)


def _outline_colour(colour: str) -> str:
    """Return the outline's colour for a shape of this colour: dark, or light around a very dark shape."""
    return _LIGHT_OUTLINE if max(channels(colour)) < _DARKEST else _DARK_OUTLINE


def _svg_file(content: str) -> str:
    """Return a whole SVG file that shows the content on the grid."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_GRID} {_GRID}" '
        f'stroke-linejoin="round" stroke-linecap="round">{content}</svg>'
    )


def _lighter(colour: str) -> str:
    """Return a colour mixed with white."""
    return mix_colours(colour, "#ffffff", 0.42)


@lru_cache(maxsize=4096)
def _shape_svg(shape: str, place: _Square, main: str, accent: str, outline_colour: str) -> str:
    """Return an SVG file of a shape in these colours, over its outline."""
    paints = palette() | {
        "main": main,
        "light": _lighter(main),
        "dark": mix_colours(main, "#000000", 0.3),
        "accent": accent,
    }
    scale = place.size / _GRID
    elements = []
    if not is_overlay(shape):
        elements += [_part_svg(part, outline_colour, _OUTLINE / scale) for part in _parts(shape)]
    elements += [_part_svg(part, paints[part.paint]) for part in _parts(shape)]
    return _svg_file(_transformed("".join(elements), place.left, place.top, scale))


def _shape_stencil(pictogram: Pictogram, place: _Square) -> Stencil:
    """Return the stencil of a pictogram's own shape, without its backing, badge or tier."""
    main = pictogram.colour or palette()["metal"]
    outline_colour = _outline_colour(main)
    unlit = _shape_svg(pictogram.shape, place, "#000000", "#000000", outline_colour)
    lit = _shape_svg(pictogram.shape, place, "#ff0000", "#00ff00", outline_colour)
    return Stencil(unlit, lit, channels(main), channels(pictogram.accent or _lighter(main)))


@cache
def _tier_stencil(tier: int) -> Stencil:
    """Return a small plate with the tier's number. It is at the bottom left, since a slot's amount is at the right."""
    digits = str(tier)
    ground, ink = _TIER_COLOURS[(tier - 1) % len(_TIER_COLOURS)]
    content = (
        f'<rect x=".4" y="12.6" width="{2.6 + 6 * len(digits)}" height="11" rx="2" fill="{ground}"'
        f' stroke="{_outline_colour(ground)}" stroke-width=".7"/>'
    )
    for index, digit in enumerate(digits):
        for part in _parts(f"@numeric-{digit}"):
            content += _transformed(_part_svg(part, ink, 0.3), -4.9 + 6 * index, 8.5, 0.8)
    svg = _svg_file(content)
    return Stencil(svg, svg)


@lru_cache(maxsize=4096)
def stencils(pictogram: Pictogram) -> tuple[Stencil, ...]:
    """Return the stencils that paint a pictogram, from the bottom up: its backing, shape, badge and tier."""
    size = (_INSET_SIZE if pictogram.backing else _GRID) * pictogram.size
    left = top = (_GRID - size) / 2
    if pictogram.badge and not pictogram.backing:
        # The shape makes room for the badge.
        size = min(size, _GRID - 3)
        left, top = 0, _GRID - size
    stack = []
    if pictogram.backing:
        stack.append(_shape_stencil(pictogram.backing, _Square(0, 0, _GRID)))
    if pictogram.shape:
        stack.append(_shape_stencil(pictogram, _Square(left, top, size)))
    if pictogram.badge:
        stack.append(_shape_stencil(pictogram.badge, _Square(_GRID - _BADGE_SIZE - 0.2, 0.2, _BADGE_SIZE)))
    if 0 < pictogram.tier <= HIGHEST_SHOWN_TIER:
        stack.append(_tier_stencil(pictogram.tier))
    return tuple(stack)
