"""Notices when the wiki would not be the one that its author means, and says what to do."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from mkdocs_factorio.mods.dependencies import requirements
from mkdocs_factorio.mods.discovery import SOURCE_FOLDERS, is_mod_folder
from mkdocs_factorio.mods.files import list_folder
from mkdocs_factorio.mods.game_install import EXPANSIONS, GAME_MODS
from mkdocs_factorio.mods.mod import Mod, ModSet

_STAGE = r"(?:data|settings)(?:-updates|-final-fixes)?"
_STAGE_FILE = re.compile(rf"{_STAGE}\.lua", re.IGNORECASE)
_COMPILED = {
    "ts": "TypeScript",
    "tsx": "TypeScript",
    "tl": "Teal",
    "moon": "MoonScript",
    "yue": "YueScript",
    "fnl": "Fennel",
}
_STAGE_SOURCE = re.compile(rf"(?:.*/)?(?P<stage>{_STAGE}|control)(?:/index)?\.(?P<ending>{'|'.join(_COMPILED)})")
_INFO_SOURCE = re.compile(r"info\.json\..+|.+\.info\.json|info[._-].+\.json|info\.(?:ya?ml|toml|json[5c])", re.I)
_MOD_FILE = re.compile(rf"(?:{_STAGE}|control)\.(?:lua|{'|'.join(_COMPILED)})", re.IGNORECASE)
_LOCALE_FILE = re.compile(r"locale/([^/]+)/[^/]+\.cfg", re.IGNORECASE)


def unbuilt_mod_message(folder: Path) -> str | None:
    """Return a message if a folder has the sources of a mod but no info.json. Otherwise return None."""
    places = [folder, *(folder / name for name in SOURCE_FOLDERS)]
    if any(is_mod_folder(place) for place in places):
        return None
    for place in places:
        names = [entry.name for entry in list_folder(place)]
        signs = [*filter(_INFO_SOURCE.fullmatch, names), *filter(_MOD_FILE.fullmatch, names)]
        if signs:
            return (
                f"{place} has {signs[0]} but no info.json, so it is not taken for a mod. If a build step generates "
                "info.json, run that first, and name the folder or zip that it writes."
            )
    return None


def _has_stage_file(paths: Sequence[str]) -> bool:
    """Return whether data.lua, settings.lua or one of their later stages is among the paths."""
    return any(_STAGE_FILE.fullmatch(path) for path in paths)


def _sign_of_uncompiled_source(paths: Sequence[str]) -> str | None:
    """Return words such as "has data.ts but no data.lua, so ..." if a mod's files seem uncompiled, or else None."""
    for path in paths:
        source = _STAGE_SOURCE.fullmatch(path)
        if source is None or f"{source['stage']}.lua" in paths:
            continue
        # A script alone changes no page, unless nothing at all has been compiled.
        if source["stage"] != "control" or not _has_stage_file(paths):
            language = _COMPILED[source["ending"]]
            return f"has {path} but no {source['stage']}.lua, so its {language} seems not to be compiled yet"
    if "tsconfig.json" in paths and "control.lua" not in paths and not _has_stage_file(paths):
        return "has tsconfig.json but no data.lua, so its TypeScript seems not to be compiled yet"
    return None


def _why_no_stage_file(mod: Mod, paths: Sequence[str]) -> str | None:
    """Return a sentence on why a mod may lack stage files, or None if it seems only to gather other mods."""
    for path in paths:
        if _STAGE_FILE.fullmatch(posixpath.basename(path)):
            return f"It has {path}: if a build step puts that beside info.json, run it and name what it writes."
    if "control.lua" in paths:
        return "It only runs scripts (control.lua), and what they do is not shown."
    if any(need.name not in GAME_MODS for need in requirements(mod)):
        return None
    return "If a build step generates its Lua, run that first and name the folder or zip that it writes."


def stage_warnings(mod_set: ModSet) -> Iterator[str]:
    """Yield warnings about documented mods that add nothing to the wiki: uncompiled ones, or all lacking data.lua."""
    mods = mod_set.documented_mods
    without_stage_file: list[tuple[Mod, list[str]]] = []
    for mod in mods:
        paths = mod.files.paths(".lua", "tsconfig.json", *_COMPILED)
        if cause := _sign_of_uncompiled_source(paths):
            yield (
                f"{mod.files.location}: {mod.name} {cause}, and the wiki lacks what it defines. "
                "Build the mod first, and name the folder or zip that the build writes."
            )
        elif not _has_stage_file(paths):
            without_stage_file.append((mod, paths))
    # Among several mods, one for art or translations is usual.
    if len(without_stage_file) < len(mods):
        return
    for mod, paths in without_stage_file:
        if cause := _why_no_stage_file(mod, paths):
            yield (
                f"{mod.files.location}: {mod.name} has no data.lua or other stage file beside its info.json, "
                f"so nothing in the wiki comes from it. {cause}"
            )


def _dependency_hints(mod_set: ModSet) -> Iterator[str]:
    """Yield notes on the expansion and the recommended mods that the documented mods name and that are not loaded."""
    optional_for: dict[str, str] = {}
    recommended = []
    for mod in mod_set.documented_mods:
        for dependency in mod.dependencies:
            if dependency.is_optional:
                optional_for[dependency.name] = mod.name
            elif dependency.is_recommended and dependency.name not in GAME_MODS:
                recommended.append(dependency.name)
    expansions = [name for name in EXPANSIONS if name in optional_for and not mod_set.get(name)]
    if expansions and mod_set.series != "1.1":
        # Space Age is last, and brings the others.
        name = expansions[-1]
        yield (
            f"{optional_for[name]} also works with {name}, which is not loaded. For a wiki with it, pass --with {name}."
        )
    if absent := [name for name in dict.fromkeys(recommended) if not mod_set.get(name)]:
        yield f"These mods are recommended and not loaded: {', '.join(absent)}. Add one with --download --with NAME."


def _language_hints(mods: Sequence[Mod], language: str) -> Iterator[str]:
    """Yield a note if the mods have locale files, but neither in English nor in the wiki's language."""
    codes = set()
    for mod in mods:
        for path in mod.files.paths(".cfg"):
            if match := _LOCALE_FILE.fullmatch(path):
                codes.add(match[1])
    usable_codes = ("en", language.lower().replace("_", "-"))
    if codes and not any(code.lower() in usable_codes for code in codes):
        flags = " or ".join(f"--language {code}" for code in sorted(codes))
        who = f"{mods[0].name} has" if len(mods) == 1 else "The mods have"
        yield f"{who} no English text, so pages show internal names. Pass {flags}."


def hints(mod_set: ModSet, language: str) -> Iterator[str]:
    """Yield notes for the user on the mods that are left out on purpose, and on options that the mods may want."""
    if allowed := [name for name in mod_set.missing if name not in mod_set.unavailable]:
        yield f"These required mods are left out: {', '.join(allowed)}."
    yield from _dependency_hints(mod_set)
    yield from _language_hints(mod_set.documented_mods, language)
