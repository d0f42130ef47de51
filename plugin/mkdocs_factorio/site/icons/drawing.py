"""Composes layers into one PNG. It takes only bytes, text and numbers, so another process can do it."""

import io
import zlib
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from PIL import Image, ImageChops

from mkdocs_factorio.site.icons.stencils import Stencil, paint_stencils

# The content of a PNG file, or the stencils of a pictogram.
_Source = bytes | tuple[Stencil, ...]

_UNTINTED = (1, 1, 1, 1)
_LARGEST_SOURCE = 256
# The game lets a badge stick out of the slot. An image cannot, so the icon shrinks by up to this much on each side.
_MOST_OVERHANG = 0.25
# A lookup table for alpha. Fainter pixels are shadow or glow, which may be cut.
_VISIBLE = [0] * 64 + [255] * 192
_BACKDROP_SHARE = 0.97
_DECODING_ERRORS = (OSError, ValueError, SyntaxError, EOFError)


class SlotArea(NamedTuple):
    """A rectangle in an icon's slot, which runs from 0 to 1."""

    left: float
    top: float
    right: float
    bottom: float


class LoadedLayer(NamedTuple):
    """A `Layer` that holds its picture in place of a file name."""

    source: _Source
    size: int
    left: float
    top: float
    width: float
    tint: tuple[float, float, float, float]


class Drawing(NamedTuple):
    """The layers of one icon, from the bottom up, and the side of the PNG to make of them."""

    layers: tuple[LoadedLayer, ...]
    pixels: int


class DamagedLayer(NamedTuple):
    """The result of a drawing with a layer that cannot be decoded."""

    position: int


class _Decoded(NamedTuple):
    """A layer's picture, with colours multiplied by alpha as the game blends them."""

    image: Image.Image
    is_whole_file: bool


class _Viewport(NamedTuple):
    """The square that the PNG shows, in the units of the slot."""

    left: float
    top: float
    side: float


@lru_cache(maxsize=256)
def _decode(source: _Source, size: int) -> _Decoded:
    """Return the top left square of a PNG, or a painted pictogram, `size` pixels wide. A huge square is scaled down."""
    if not isinstance(source, bytes):
        return _Decoded(paint_stencils(source, size), is_whole_file=True)
    with Image.open(io.BytesIO(source), formats=["PNG"]) as image:
        side = min(size, *image.size)
        square = image.crop((0, 0, side, side))
        if square.mode.startswith("I"):
            # Pillow would clip 16-bit grey instead of scaling it.
            square = square.point(lambda value: value / 257)
        square = square.convert("RGBA").convert("RGBa")
        return _Decoded(square.reduce(max(1, side // _LARGEST_SOURCE)), is_whole_file=image.size == (side, side))


def visible_box(layer: LoadedLayer) -> SlotArea | None:
    """Return the part of the slot in which a layer shows, or None if it is blank or cannot be decoded."""
    try:
        image = _decode(layer.source, layer.size).image
    except _DECODING_ERRORS:
        return None
    pixel_box = image.getchannel(3).point(_VISIBLE).getbbox()
    if pixel_box is None or not any(layer.tint):
        return None
    left, top, right, bottom = (edge * layer.width / image.width for edge in pixel_box)
    return SlotArea(layer.left + left, layer.top + top, layer.left + right, layer.top + bottom)


def is_backdrop(layer: LoadedLayer) -> bool:
    """Return whether a layer is a filled square rather than the shape of a thing."""
    image = _decode(layer.source, layer.size).image
    visible_pixels = image.getchannel(3).point(_VISIBLE).histogram()[255]
    return visible_pixels >= _BACKDROP_SHARE * image.width**2


def _viewport(layers: Sequence[LoadedLayer]) -> _Viewport:
    """Return the square to draw: the slot, widened to take in what sticks out of it."""
    boxes = [SlotArea(0.0, 0.0, 1.0, 1.0)]
    for layer in layers:
        sticks_out = min(layer.left, layer.top) < 0 or max(layer.left, layer.top) + layer.width > 1.001
        if sticks_out and (box := visible_box(layer)):
            boxes.append(box)
    left = max(-_MOST_OVERHANG, min(box.left for box in boxes))
    top = max(-_MOST_OVERHANG, min(box.top for box in boxes))
    right = min(1 + _MOST_OVERHANG, max(box.right for box in boxes))
    bottom = min(1 + _MOST_OVERHANG, max(box.bottom for box in boxes))
    side = max(right - left, bottom - top)
    return _Viewport((left + right - side) / 2, (top + bottom - side) / 2, side)


@lru_cache(maxsize=512)
def _on_clear_canvas(source: _Source, size: int, x: int, y: int, width: int, pixels: int) -> Image.Image:
    """Return a clear square of `pixels` with the picture on it at `x`, `y`, scaled to `width`.

    Only the part that lands on the canvas is scaled, so a huge scale costs nothing.
    """
    image = _decode(source, size).image
    left, top, right, bottom = max(0, x), max(0, y), min(pixels, x + width), min(pixels, y + width)
    canvas = Image.new("RGBa", (pixels, pixels))
    if right > left and bottom > top:
        crop = SlotArea(*(edge * image.width / width for edge in (left - x, top - y, right - x, bottom - y)))
        canvas.paste(image.resize((right - left, bottom - top), Image.Resampling.BICUBIC, crop), (left, top))
    return canvas


def _render_layer(layer: LoadedLayer, viewport: _Viewport, pixels: int) -> Image.Image:
    """Return one layer alone as it appears in the icon: placed, scaled and tinted."""
    lengths = (layer.left - viewport.left, layer.top - viewport.top, layer.width)
    x, y, width = (round(length * pixels / viewport.side) for length in lengths)
    image = _on_clear_canvas(layer.source, layer.size, x, y, width, pixels)
    if layer.tint == _UNTINTED:
        return image
    tint = tuple(round(channel * 255) for channel in layer.tint)
    return ImageChops.multiply(image, Image.new("RGBa", image.size, tint))


def _encode_png(image: Image.Image) -> bytes:
    file = io.BytesIO()
    # On pictures this small it packs as well as the default search, in much less time.
    image.save(file, "PNG", compress_type=zlib.Z_RLE)
    return file.getvalue()


def _blend_layers(layers: Sequence[LoadedLayer], pixels: int) -> bytes:
    """Return a PNG of the layers, each over the one before. A lone file of the right size is returned as it is."""
    first = layers[0]
    if len(layers) == 1 and (first.left, first.top, first.width, first.tint) == (0, 0, 1, _UNTINTED):
        image, is_whole_file = _decode(first.source, first.size)
        if is_whole_file and image.width == pixels:
            return first.source if isinstance(first.source, bytes) else _encode_png(image.convert("RGBA"))
    viewport = _viewport(layers)
    canvas = _render_layer(first, viewport, pixels)
    for layer in layers[1:]:
        image = _render_layer(layer, viewport, pixels)
        uncovered = Image.merge("RGBa", [ImageChops.invert(image.getchannel(3))] * 4)
        canvas = ImageChops.add(image, ImageChops.multiply(canvas, uncovered))
    if any(max(layer.tint) > layer.tint[3] for layer in layers):
        # A tint brighter than its alpha adds light, which a PNG can only hold where it is opaque enough.
        red, green, blue, alpha = canvas.split()
        alpha = ImageChops.lighter(ImageChops.lighter(red, green), ImageChops.lighter(blue, alpha))
        canvas = Image.merge("RGBa", (red, green, blue, alpha))
    return _encode_png(canvas.convert("RGBA"))


def _draw(drawing: Drawing) -> bytes | DamagedLayer:
    """Return the PNG of a drawing, or else the first of its layers that cannot be decoded."""
    for position, layer in enumerate(drawing.layers):
        try:
            _decode(layer.source, layer.size)
        except _DECODING_ERRORS:
            return DamagedLayer(position)
    return _blend_layers(drawing.layers, drawing.pixels)


def draw_all(drawings: Sequence[Drawing]) -> list[bytes | DamagedLayer]:
    """Return the PNG of each drawing, or else the first of its layers that cannot be decoded."""
    return [_draw(drawing) for drawing in drawings]


def blank_tile(pixels: int) -> bytes:
    """Return a PNG of a faint grey square, which stands in for an icon that cannot be drawn."""
    return _encode_png(Image.new("RGBA", (pixels, pixels), (128, 128, 128, 96)))
