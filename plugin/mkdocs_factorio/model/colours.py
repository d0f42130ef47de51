"""Reads a colour in any of the forms that the game accepts."""

import math
from typing import Any, NamedTuple


class Colour(NamedTuple):
    """A colour whose channels run from 0 to 1."""

    red: float = 0.0
    green: float = 0.0
    blue: float = 0.0
    alpha: float = 1.0


def read_colour(value: object) -> Colour | None:
    """Return the colour written as `{r = 1, g = 0.5}` or `{255, 128, 0}`, or None if the value is no table."""
    if isinstance(value, list):
        value = dict(zip("rgba", value, strict=False))
    if not isinstance(value, dict):
        return None
    given = {}
    for position, channel in enumerate(Colour._fields, 1):
        number = _finite_number(value.get(channel[0], value.get(str(position))))
        if number is not None:
            given[channel] = number
    # One channel above 1 puts all of them on the scale of 255.
    full = 255 if any(number > 1 for number in given.values()) else 1
    return Colour(**{channel: min(1.0, max(0.0, number / full)) for channel, number in given.items()})


def _finite_number(value: Any) -> float | None:
    """Return a number, or a string that spells one, as a float. Return None for anything else."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None
