"""Fits a text into a box of a diagram, in any script. SVG wraps nothing, and the reader's font is not known."""

import re
import unicodedata
from functools import cache

from markupsafe import escape

# Widths are in ems, about those of the fonts that themes use.
_WIDTHS = (
    (0.3, " iIjl.,:;'!|·()[]"),
    (0.38, "frt-/"),
    (0.8, "mwжмфшщыю…—%"),
    (0.95, "MWЖМФШЩЫЮ"),
)
# A line may be squeezed by this much, so that a long German or Russian word stays whole.
_MOST_SQUEEZE = 1.2
# A line that takes more than this share of the room is given its length, so that no font makes it wider.
_SAFE_SHARE = 0.85
# Lines can break after a space or a hyphen, and after a Chinese, Japanese or Korean character.
_WIDE = "\u2e80-\ud7af\uf900-\ufaff\uff00-\uffef"
_PIECE = re.compile(rf"(?:[（「]?[{_WIDE}][）」，、。]?|[^\s{_WIDE}][^\s{_WIDE}-]*-?)\s*")
# The end of a name tells tiers apart.
_KEPT_END = 2.4


@cache
def _letter_width(letter: str) -> float:
    """Return about how wide a letter is, in ems."""
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1
    usual = 0.68 if letter.isupper() else 0.55
    return next((width for width, letters in _WIDTHS if letter in letters), usual)


def _width(text: str) -> float:
    """Return about how wide a text is, in ems, without its trailing spaces."""
    return sum(map(_letter_width, text.rstrip()))


def _fitting_start(text: str, room: float) -> str:
    """Return as much of the start of a text as fits into `room` ems."""
    for count, letter in enumerate(text):
        room -= _letter_width(letter)
        if room < 0:
            return text[:count]
    return text


def ellipsize(text: str, room: float) -> str:
    """Return a text that fits one line of `room` ems. A longer one gets an ellipsis near its end."""
    if _width(text) <= room * _MOST_SQUEEZE:
        return text
    end = _fitting_start(text[::-1], _KEPT_END)[::-1].lstrip()
    return f"{_fitting_start(text, room - _width(f'…{end}')).rstrip()}…{end}"


def wrap_in_two_lines(text: str, room: float) -> list[str]:
    """Break a text into one or two lines of `room` ems. The second may still be too long, and need `ellipsize`."""
    if _width(text) <= room:
        return [text]
    ends = [piece.end() for piece in _PIECE.finditer(text)]
    fitting = [end for end in ends if _width(text[:end]) <= room]
    squeezed = [end for end in ends if _width(text[:end]) <= room * _MOST_SQUEEZE]
    if fitting and _width(text[fitting[-1] :]) <= room * _MOST_SQUEEZE:
        end = fitting[-1]
    elif squeezed:
        end = squeezed[-1]
    else:
        end = len(_fitting_start(text, room - _letter_width("-")))
        return [f"{text[:end]}-", text[end:]]
    return [line for line in (text[:end], text[end:]) if line]


def text_element(attributes: str, line: str, room: float, font_size: float) -> str:
    """Return an SVG text element for one line. A line that nearly fills `room` ems is held to a fixed length."""
    width = _width(line)
    if width > room * _SAFE_SHARE:
        attributes += f' textLength="{round(min(width, room) * font_size)}" lengthAdjust="spacingAndGlyphs"'
    return f"<text {attributes}>{escape(line)}</text>"
