"""This module rounds numbers as players read them, in English notation. A `Language` puts in its own signs."""

import math
from functools import lru_cache

_PREFIXES = ("", "k", "M", "G", "T", "P", "E")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(maxsize=65536)
def number(value: float) -> str:
    """Return a number with two decimals, three significant digits below 1, or a power of ten at the extremes."""
    size = abs(value)
    if math.isnan(value):
        return "?"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if size == 0:
        return "0"
    if size >= 1e15 or size < 1e-6:
        digits, exponent = f"{value:.2e}".split("e")
        return f"{digits.rstrip('0').rstrip('.')}×10{str(int(exponent)).translate(_SUPERSCRIPT)}"
    decimals = 2 if size >= 1 else 2 - math.floor(math.log10(size))
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def scale(value: float) -> tuple[float, str]:
    """Return a value scaled to below 1,000, and the SI prefix for that: 75000 gives 75 and `k`."""
    for prefix in _PREFIXES:
        if abs(value) < 999.5:
            return value, prefix
        value /= 1000
    return value * 1000, _PREFIXES[-1]


@lru_cache(maxsize=65536)
def short_number(value: float) -> str:
    """Return a number in at most five characters, such as `12.5k`, for the corner of an icon."""
    if not math.isfinite(value) or abs(value) >= 1e21 or 0 < abs(value) < 0.0005:
        return f"{value:.0e}".replace("e-0", "e-").replace("+", "").replace("inf", "∞")
    if abs(value) < 1:
        return f"{value:.3f}".rstrip("0").rstrip(".")
    if abs(value) < 10_000 and value == int(value):
        return str(int(value))
    scaled, prefix = scale(value)
    return f"{scaled:.3g}{prefix}"
