"""Reads the .cfg files under each mod's locale folder."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.language_codes import GAME_LANGUAGES, matching_codes
from mkdocs_factorio.mods.mod import Mod, ModSet
from mkdocs_factorio.options.readers import LANGUAGE_CODE, language_code
from mkdocs_factorio.text_files import decode_text

_FALLBACK = "en"
# Each key repeats its section. The game takes no key this long.
_LONGEST_SECTION = 200
_LOCALE_FILE = re.compile(r"locale/([^/]+)/[^/.][^/]*\.cfg", re.IGNORECASE)
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


@dataclass
class Locale:
    """A locale holds the texts of all mods in one language, with English where that has none."""

    # By `section.key`.
    texts: dict[str, str] = field(default_factory=dict)
    # The mods that have a file in the chosen language or in English.
    mods: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)
    # The one of them that says that no mod has the language.
    absence: str = ""


class LocaleFault(NamedTuple):
    """This is a line of a locale file that would stop the game, and why."""

    line: int
    cause: str


class _LocaleFile(NamedTuple):
    """This is one .cfg file of a mod. `language` is the name of its folder, as written."""

    language: str
    mod: Mod
    path: str


def parse_locale(text: str) -> tuple[dict[str, str], list[LocaleFault]]:
    """Return the texts of a locale file by `section.key`, and the faults that would stop the game."""
    entries: dict[str, str] = {}
    faults = []
    sections = set()
    prefix = ""
    for number, written in enumerate(_CONTROL_CHARACTERS.sub("", text).split("\n"), 1):
        line = written.lstrip(" \t\ufeff")
        if not line or line[0] in "#;":
            continue
        key, equals, value = line.partition("=")
        if line[0] == "[" and "]" in key:
            section = line[1 : line.index("]")]
            if section in sections:
                faults.append(LocaleFault(number, f"the section [{section}] is opened twice; merge the two"))
            sections.add(section)
            prefix = f"{section[:_LONGEST_SECTION]}." if section else ""
        elif equals:
            if prefix + key in entries:
                faults.append(LocaleFault(number, f"the key '{key}' is given twice; remove one"))
            entries[prefix + key] = value.replace("\\n", "\n")
        elif line.strip():
            faults.append(LocaleFault(number, "the line is not `key=text`; write a line break within a text as \\n"))
    return entries, faults


def _locale_files(mods: ModSet) -> list[_LocaleFile]:
    """Return every locale file of every loaded mod, in load order."""
    files = []
    for mod in mods.mods:
        for path in mod.files.paths(".cfg"):
            if match := _LOCALE_FILE.fullmatch(path):
                files.append(_LocaleFile(match[1], mod, path))
    return files


def translated_languages(mods: ModSet) -> list[str]:
    """Return the codes of the languages that the documented mods have locale files for."""
    codes = {language_code(file.language) for file in _locale_files(mods) if file.mod.name in mods.documented}
    return sorted(filter(LANGUAGE_CODE.fullmatch, codes))


def _merge_file(locale: Locale, mod: Mod, path: str, language: str, *, mendable: bool) -> None:
    """Add the texts of one file to `locale`. Warn of its faults only if the author can mend them."""
    file = f"__{mod.name}__/{path}"
    try:
        text = decode_text(mod.files.read(path) or b"", file, language, locale.warnings.append, mendable=mendable)
        entries, faults = parse_locale(text)
    except FactorioError as error:
        locale.warnings.append(str(error))
        return
    locale.texts.update(entries)
    locale.mods.add(mod.name)
    if faults and mendable:
        line, cause = faults[0]
        more = f" The file has {len(faults) - 1} more such faults." if len(faults) > 1 else ""
        locale.warnings.append(f"{file}:{line}: the game would refuse this file: {cause}.{more}")


def _misnamed_folder_warnings(files: list[_LocaleFile], mods: ModSet, language: str) -> Iterator[str]:
    """Yield a warning for each documented mod that has the language only under another code, such as de_DE for de."""
    for name in sorted(mods.documented):
        folders = matching_codes(language, [file.language for file in files if file.mod.name == name])
        if folders and language_code(folders[0]) != language:
            yield (
                f"__{name}__/locale/{folders[0]}: this folder is not read for the language '{language}', "
                f"here or in the game, unless it is named {language}."
            )


def read_locale(mods: ModSet, language: str) -> Locale:
    """Return all mods' texts in a language. Later mods override earlier ones, and the language overrides English."""
    locale = Locale()
    files = _locale_files(mods)
    for wanted in dict.fromkeys((_FALLBACK, language_code(language))):
        for code, mod, path in files:
            if language_code(code) == wanted:
                # An author cannot mend the files of other mods.
                _merge_file(locale, mod, path, code, mendable=mod.name in mods.documented)
        if wanted in GAME_LANGUAGES:
            locale.warnings += _misnamed_folder_warnings(files, mods, wanted)
    present = sorted({file.language for file in files})
    if language_code(language) not in (_FALLBACK, *map(language_code, present)):
        choice = f"The mods have: {', '.join(present)}." if present else "The mods have no locale files."
        locale.absence = f"No mod has text in the language '{language}', so names are in English. {choice}"
        locale.warnings.append(locale.absence)
    return locale
