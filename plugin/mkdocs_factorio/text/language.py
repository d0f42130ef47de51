"""This module is the one way from values to words: messages through a catalogue, and numbers with their units."""

import math
import re
from collections.abc import Iterable, Mapping
from functools import cache, cached_property, lru_cache
from gettext import NullTranslations

from babel.numbers import get_decimal_symbol, get_group_symbol

from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text import units
from mkdocs_factorio.text.locales import babel_locale

# What can stand for a named argument of a phrase.
Argument = str | Ref | Phrase

_PLACEHOLDER = re.compile(r"%\((\w+)\)s")


def N_(message: str) -> str:
    """Return a message unchanged. The call marks it for the catalogues, and it is translated where it is used."""
    return message


@cache
def _split_message(message: str) -> tuple[str, ...]:
    """Return the pieces of a message: text at the even positions, and the names of arguments at the odd ones."""
    return tuple(piece.replace("%%", "%") for piece in _PLACEHOLDER.split(message))


def _fill_message(message: str, arguments: Mapping[str, Argument]) -> Phrase:
    """Return a message as a phrase, with its arguments put in and empty parts left out."""
    parts: list[str | Ref] = []
    for position, piece in enumerate(_split_message(message)):
        value = arguments[piece] if position % 2 else piece
        parts += (value,) if isinstance(value, str | Ref) else value
    return tuple(part for part in parts if part)


class Language:
    """This writes the words, numbers and units of one language.

    A message is a whole English sentence or label, with named arguments as `%(name)s` and a percent sign as `%%`.
    In a plural, `%(count)s` is the count as this language writes it.
    """

    def __init__(self, code: str = "en", translations: NullTranslations | None = None) -> None:
        self.code = code
        self.has_catalogue = translations is not None
        self.translations = translations or NullTranslations()
        self.number = lru_cache(65536)(self._format_number)
        self.duration = lru_cache(4096)(self._format_duration)

    def gettext(self, message: str, /, **arguments: object) -> str:
        """Return a message translated, with its arguments put in."""
        return self.translations.gettext(message) % arguments

    def pgettext(self, context: str, message: str, /, **arguments: object) -> str:
        """Return a message translated, with its arguments put in. `context` tells apart two meanings of a word."""
        return self.translations.pgettext(context, message) % arguments

    def ngettext(self, one: str, many: str, count: float, /, **arguments: object) -> str:
        """Return the translated singular or plural for a count, with the count and the arguments put in."""
        return self._plural_form(one, many, count) % {"count": self.number(count), **arguments}

    def phrase(self, message: str, /, **arguments: Argument) -> Phrase:
        """Return a translated message as a phrase, in which prototypes stay references so that they can be links."""
        return _fill_message(self.translations.gettext(message), arguments)

    def nphrase(self, one: str, many: str, count: float, /, **arguments: Argument) -> Phrase:
        """Return the translated singular or plural for a count as a phrase, which keeps its references."""
        return _fill_message(self._plural_form(one, many, count), {"count": self.number(count), **arguments})

    def _plural_form(self, one: str, many: str, count: float) -> str:
        """Return the translated form of a message that fits a count, with its arguments still open."""
        # Catalogues count in whole numbers. A fraction takes the form of two: "1.5 tiles", "1,5 клетки".
        return self.translations.ngettext(one, many, int(abs(count)) if float(count).is_integer() else 2)

    def mid_sentence(self, label: str) -> str:
        """Return a label for use inside a sentence: without its capital in English, and unchanged otherwise."""
        return label[:1].lower() + label[1:] if self.code == "en" else label

    def all_of(self, entries: Iterable[Argument]) -> Phrase:
        """Return the entries as `a, b and c`."""
        return self._list_with_conjunction(list(entries), N_("%(others)s and %(last)s"))

    def any_of(self, entries: Iterable[Argument]) -> Phrase:
        """Return the entries as `a, b or c`."""
        return self._list_with_conjunction(list(entries), N_("%(others)s or %(last)s"))

    def joined(self, entries: Iterable[Argument]) -> Phrase:
        """Return the entries as `a, b, c`."""
        comma = self.pgettext("between the entries of a list", ", ")
        parts: list[str | Ref] = []
        for entry in entries:
            parts += (comma, *_fill_message("%(entry)s", {"entry": entry}))
        return tuple(parts[1:])

    def _list_with_conjunction(self, entries: list[Argument], message: str) -> Phrase:
        """Return the entries with commas, and the last one joined by `message`, which holds `and` or `or`."""
        if len(entries) < 2:
            return self.joined(entries)
        return self.phrase(message, others=self.joined(entries[:-1]), last=entries[-1])

    @cached_property
    def _separators(self) -> dict[int, str]:
        """Return a table for `str.translate` from the English thousands and decimal signs to this language's."""
        locale = babel_locale(self.code) or "en"
        return str.maketrans({",": get_group_symbol(locale), ".": get_decimal_symbol(locale)})

    @cached_property
    def _si_prefixes(self) -> dict[str, str]:
        """Return this language's spelling of each SI prefix, by the English one."""
        return {
            "": "",
            "k": self.pgettext("SI prefix", "k"),
            "M": self.pgettext("SI prefix", "M"),
            "G": self.pgettext("SI prefix", "G"),
            "T": self.pgettext("SI prefix", "T"),
            "P": self.pgettext("SI prefix", "P"),
            "E": self.pgettext("SI prefix", "E"),
        }

    @cached_property
    def _around_percentage(self) -> tuple[str, str]:
        """Return what this language writes before and after the number of a percentage."""
        locale = babel_locale(self.code)
        pattern = locale.percent_formats[None] if locale else None
        return (pattern.prefix[0], pattern.suffix[0]) if pattern else ("", "%")

    def _format_number(self, value: float) -> str:
        """Return a number rounded for reading, with this language's separators. `number` is this with a cache."""
        return units.number(value).translate(self._separators)

    def digits(self, value: float, significant: int) -> str:
        """Return a number with so many significant digits, for where `number` would round too much."""
        return f"{value:,.{significant}g}".translate(self._separators)

    def short_number(self, value: float) -> str:
        """Return a number in at most five characters, such as `12.5k`, for the corner of an icon."""
        text = units.short_number(value).translate(self._separators)
        return text[:-1] + self._si_prefixes.get(text[-1], text[-1])

    def percent(self, fraction: float, *, signed: bool = False) -> str:
        """Return a fraction as a percentage: 0.25 gives `25%`, or `+25%` with `signed`."""
        before, after = self._around_percentage
        sign = "+" if signed and fraction > 0 else ""
        return f"{sign}{before}{self.number(fraction * 100)}{after}"

    def quantity(self, value: float, unit: str) -> str:
        """Return a value with an SI prefix and its unit: 75000 and W give `75 kW`."""
        scaled, prefix = units.scale(value)
        symbols = {"W": self.pgettext("watt", "W"), "J": self.pgettext("joule", "J")}
        return f"{self.number(scaled)} {self._si_prefixes[prefix]}{symbols.get(unit, unit)}"

    def _format_duration(self, seconds: float) -> str:
        """Return a time in seconds, or from two minutes on as `5 min 30 s` or `2 h`. `duration` caches this."""
        if not math.isfinite(seconds) or seconds < 120:
            return self.gettext("%(seconds)s s", seconds=self.number(seconds))
        minutes, rest = divmod(round(seconds), 60)
        if minutes < 60 and rest:
            return self.gettext("%(minutes)s min %(seconds)s s", minutes=minutes, seconds=rest)
        if minutes < 60:
            return self.gettext("%(minutes)s min", minutes=minutes)
        hours, minutes = divmod(round(seconds / 60), 60)
        if minutes and seconds < 1000 * 3600:
            return self.gettext("%(hours)s h %(minutes)s min", hours=hours, minutes=minutes)
        return self.gettext("%(hours)s h", hours=self.number(round(seconds / 3600)))


# For the command line's reports, and the sentences inside JSON.
ENGLISH = Language()
