"""Translates a LocalisedString, with readable stand-ins for the keys that no locale file has."""

import re
from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.locale.files import Locale
from mkdocs_factorio.model.locale.macros import LONGEST_TEXT, expand, readable
from mkdocs_factorio.model.values import entries
from mkdocs_factorio.mods.mod import ModSet

_DEEPEST = 20
# Lua can use one table many times over, so that a short text has millions of parts.
_MOST_PARTS = 2000
_LEVEL_SUFFIX = re.compile(r"(.+)-([0-9]{1,10})", re.DOTALL)
# The game's Lua gives these keys to what it generates for every mod's items and fluids.
_GENERATED_NAMES = {
    "item-name.filled-barrel": "__1__ barrel",
    "recipe-name.fill-barrel": "__1__ barrel filling",
    "recipe-name.empty-filled-barrel": "__1__ barrel emptying",
    "recipe-name.recycling": "__1__ recycling",
}


class LocaleGap(IntEnum):
    """A gap says why a key is in no locale file, from harmless to certain. A text has the worst of its parts."""

    NONE = 0
    # The game has the key, but this copy of it came without locale files.
    GAME_TEXT = 1
    # The game's absent locale files may or may not have it.
    UNSURE = 2
    # Players see "Unknown key".
    UNKNOWN_KEY = 3


class Text(NamedTuple):
    """This is a translated text with its rich text tags, and whether any of its keys was missing."""

    text: str
    gap: LocaleGap = LocaleGap.NONE
    # Whether someone wrote its wording, in a locale file or in Lua.
    written: bool = True


class LevelledName(NamedTuple):
    """This is a technology's name in two parts: `mining-productivity-3` has the level 3."""

    stem: str
    # None if the name ends in no number.
    level: int | None


def split_level(technology: str) -> LevelledName:
    """Split the number at the end of a technology's internal name from the rest of it."""
    match = _LEVEL_SUFFIX.fullmatch(technology)
    return LevelledName(match[1], int(match[2])) if match else LevelledName(technology, None)


class Translator:
    """Turns a LocalisedString into text in one language."""

    def __init__(
        self,
        catalog: Catalog,
        mods: ModSet,
        locale: Locale,
        name_of: Callable[[str, str], Text],
        translate_stand_in: Callable[[str], str],
    ) -> None:
        """Take `name_of`, which names a prototype by base type and name, and a translator of our own English."""
        self._translate_stand_in = translate_stand_in
        self._catalog = catalog
        self._texts = locale.texts
        self._name_of = name_of
        self._mods_without_text = {mod.name for mod in mods.mods if mod.builtin and mod.name not in locale.mods}
        self.game_has_text = "base" in locale.mods and not self._mods_without_text
        # Further levels that mods add share the key of the game's own.
        self._research_without_text = {
            split_level(name).stem
            for name in catalog.of("technology")
            if catalog.origin("technology", name) in self._mods_without_text
        }

    def gap_of(self, kind: str, name: str) -> LocaleGap:
        """Return who is to blame if a prototype's name is in no locale file: our copy of the game, or its mod."""
        origin = self._catalog.origin(kind, name)
        if origin in self._mods_without_text or (
            kind == "technology" and split_level(name).stem in self._research_without_text
        ):
            return LocaleGap.GAME_TEXT
        return LocaleGap.UNKNOWN_KEY if origin or self.game_has_text else LocaleGap.UNSURE

    def look_up(self, key: str, parameters: tuple[str, ...] = ()) -> Text | None:
        """Return the text of a locale key with its parameters filled in, or None if no file has the key."""
        template = self._texts.get(key)
        return None if template is None else Text(self._expand(template, parameters))

    def _expand(self, template: str, parameters: tuple[str, ...] | None) -> str:
        """Return a text with its parameters and other macros, such as `__ITEM__coal__`, filled in."""
        return expand(
            template,
            parameters,
            self._catalog,
            lambda kind, name: self._name_of(kind, name).text,
            self._translate_stand_in,
        )

    def translate(self, value: object) -> Text:
        """Return the text of any LocalisedString, with stand-ins for missing keys."""
        return self._translate(value, 0, iter(range(_MOST_PARTS)))

    def _translate(self, value: object, depth: int, allowance: Iterator[int]) -> Text:
        """Return the text of one part of a LocalisedString. Each nested part uses up one step of `allowance`."""
        if isinstance(value, str):
            return Text(self._expand(value, None), written=bool(value.strip()))
        if isinstance(value, int | float):
            return Text(str(value).lower() if isinstance(value, bool) else f"{value:.14g}", written=False)
        key, *rest = entries(value) or [""]
        if depth > _DEEPEST:
            return Text("", written=False)
        if not isinstance(key, str):
            key, rest = "", [key, *rest]
        parts = [self._translate(part, depth + 1, allowance) for part, _ in zip(rest, allowance, strict=False)]
        if key == "?" and parts:
            # The last choice is shown only if the game has none of the others.
            last = parts[-1]._replace(gap=min(part.gap for part in parts))
            return next((part for part in parts if part.gap <= LocaleGap.GAME_TEXT), last)
        parameters = tuple(part.text for part in parts)
        if key in ("", "?"):
            whole = Text("".join(parameters)[:LONGEST_TEXT], written=any(part.written for part in parts))
        else:
            whole = self.look_up(key, parameters) or self._text_for_missing_key(key, parameters)
        return Text(whole.text, max([whole.gap, *(part.gap for part in parts)]), whole.written)

    def _text_for_missing_key(self, key: str, parameters: tuple[str, ...]) -> Text:
        """Return a readable guess at the text of a key that no locale file has, marked with the reason for the gap."""
        unknown = LocaleGap.UNKNOWN_KEY if self.game_has_text else LocaleGap.UNSURE
        if key in _GENERATED_NAMES and parameters:
            return Text(
                self._expand(self._translate_stand_in(_GENERATED_NAMES[key]), parameters), LocaleGap.GAME_TEXT, False
            )
        section, _, name = key.partition(".") if "." in key else ("", "", key)
        if section.endswith("-description"):
            # A key tells what a thing is called, but not what was said about it.
            return Text("", unknown, False)
        kind = section.removesuffix("-name")
        if kind == "technology" and not parameters:
            return Text(readable(name), self.gap_of(kind, name), False)
        if kind != section and not parameters and self._catalog.get(kind, name) is not None:
            return Text(self._name_of(kind, name).text, self.gap_of(kind, name), False)
        return Text(_guess_text(name, parameters), unknown, False)


def _guess_text(name: str, parameters: tuple[str, ...]) -> str:
    """Make words of a key and its parameters: `remnant-name` and "Pump" give "Pump remnant".

    A parameter that is no word goes last: `parameter-x` and 3 give "Parameter 3".
    """
    if not parameters:
        return readable(name)
    words = readable(name.removesuffix("-name").removesuffix("-x"))
    subject, *others = parameters
    if not subject[:1].isalpha() and not subject.startswith("["):
        return " ".join((words, *parameters))[:LONGEST_TEXT]
    said = set(subject.casefold().split())
    remaining = (word for word in words.lower().split() if word not in said)
    return " ".join((subject, *remaining, *others))[:LONGEST_TEXT]
