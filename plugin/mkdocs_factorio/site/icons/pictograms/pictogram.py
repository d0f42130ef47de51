"""Defines a pictogram, and works out its colours."""

import colorsys
import zlib
from typing import NamedTuple

# The shape of a badge that says only that the thing differs from its neighbours.
SPOT = "pips-1"
# The plate with the tier has room for two digits.
HIGHEST_SHOWN_TIER = 99

# Far enough apart to be told from each other, and visible on a light and on a dark page.
_HUES = 18
_SHADES = ((0.52, 0.62), (0.68, 0.55), (0.45, 0.8))
_LEAST_LIGHTNESS = 0.42
_LEAST_CHROMA = 0.08


class Pictogram(NamedTuple):
    """A shape with its colours, as `#rrggbb`, and its marks. An empty field says nothing."""

    shape: str = ""
    colour: str = ""
    accent: str = ""
    tier: int = 0
    size: float = 1
    # A small second pictogram in a corner.
    badge: "Pictogram | None" = None
    # What it lies on, as a signal's sign lies on a panel.
    backing: "Pictogram | None" = None


def _hex(red: float, green: float, blue: float) -> str:
    """Return a colour as `#rrggbb`, from channels that run from 0 to 1."""
    return "#" + bytes(round(255 * part) for part in (red, green, blue)).hex()


def channels(colour: str) -> tuple[float, ...]:
    """Return the red, green and blue of `#rrggbb`, each from 0 to 1."""
    return tuple(part / 255 for part in bytes.fromhex(colour[1:]))


def mix_colours(colour: str, other: str, share: float) -> str:
    """Return `colour` with a share, from 0 to 1, of the other one mixed in."""
    pairs = zip(channels(colour), channels(other), strict=True)
    return _hex(*(start + (end - start) * share for start, end in pairs))


def is_grey(red: float, green: float, blue: float) -> bool:
    return max(red, green, blue) - min(red, green, blue) < _LEAST_CHROMA


def legible_colour(red: float, green: float, blue: float) -> str:
    """Return a colour as `#rrggbb`, lightened where its hue would not show at the size of an icon."""
    hue, lightness, saturation = colorsys.rgb_to_hls(red, green, blue)
    least = 0.16 if is_grey(red, green, blue) else _LEAST_LIGHTNESS
    # Dark colours keep their order.
    lightness = max(lightness, least - (least - lightness) * 0.3)
    return _hex(*colorsys.hls_to_rgb(hue, lightness, min(saturation, 0.85)))


def arbitrary_colour(word: str) -> str:
    """Return a colour for a word that nothing is known about: arbitrary, but always the same for that word."""
    shade, hue = divmod(zlib.crc32(word.encode("utf-8", "replace")) % (_HUES * len(_SHADES)), _HUES)
    return _hex(*colorsys.hls_to_rgb(hue / _HUES, *_SHADES[shade]))
