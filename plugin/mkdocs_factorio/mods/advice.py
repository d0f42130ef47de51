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
_STAGE_SOURCE = re.compile(rf"(?:.*/)?({_STAGE}|control)(?:/index)?\.({'|'.join(_COMPILED)})")
_INFO_SOURCE = re.compile(r"info\.json\..+|.+\.info\.json|info[._-].+\.json|info\.(?:ya?ml|toml|json[5c])", re.I)
_MOD_FILE = re.compile(rf"(?:{_STAGE}|control)\.(?:lua|{'|'.join(_COMPILED)})", re.IGNORECASE)
_LOCALE_FILE = re.compile(r"locale/([^/]+)/[^/]+\.cfg", re.IGNORECASE)


def unbuilt_mod(folder: Path) -> str | None:
    """For a folder that has no mod of its own: why it seems to be meant as one all the same."""
    parents = [folder, *(folder / name for name in SOURCE_FOLDERS)]
    for parent in () if any(map(is_mod_folder, parents)) else parents:
        names = [entry.name for entry in list_folder(parent)]
        if sign := next((name for mark in (_INFO_SOURCE, _MOD_FILE) for name in names if mark.fullmatch(name)), None):
            return (
                f"{parent} has {sign} but no info.json, so it is not taken for a mod. If a build step generates "
                "info.json, run that first, and name the folder or zip that it writes."
            )
    return None


def _uncompiled(paths: Sequence[str]) -> str | None:
    sources = [match for path in paths if (match := _STAGE_SOURCE.fullmatch(path))]
    lacking = [match for match in sources if f"{match[1]}.lua" not in paths]
    # A script alone changes no page, unless nothing at all has been compiled.
    found = next(
        (match for match in lacking if match[1] != "control" or not any(map(_STAGE_FILE.fullmatch, paths))), None
    )
    if found:
        return f"has {found[0]} but no {found[1]}.lua, so its {_COMPILED[found[2]]} seems not to be compiled yet"
    if "tsconfig.json" in paths and "control.lua" not in paths and not any(map(_STAGE_FILE.fullmatch, paths)):
        return "has tsconfig.json but no data.lua, so its TypeScript seems not to be compiled yet"
    return None


def stage_warnings(mod_set: ModSet) -> Iterator[str]:
    """Without a stage file, a mod's wiki is that of the base game under another title."""
    mods = [mod for mod in mod_set.mods if mod.name in mod_set.documented and not mod.builtin]
    idle: list[tuple[Mod, list[str]]] = []
    for mod in mods:
        paths = mod.files.paths(".lua", "tsconfig.json", *_COMPILED)
        if cause := _uncompiled(paths):
            yield (
                f"{mod.files.location}: {mod.name} {cause}, and the wiki lacks what it defines. "
                "Build the mod first, and name the folder or zip that the build writes."
            )
        elif not any(map(_STAGE_FILE.fullmatch, paths)):
            idle.append((mod, paths))
    # Among several mods, one for art or translations is usual. So is a mod that only requires others.
    for mod, paths in idle if len(idle) == len(mods) else ():
        if below := next((path for path in paths if _STAGE_FILE.fullmatch(posixpath.basename(path))), None):
            cause = f"It has {below}: if a build step puts that beside info.json, run it and name what it writes."
        elif "control.lua" in paths:
            cause = "It only runs scripts (control.lua), and what they do is not shown."
        elif any(need.name not in GAME_MODS for need in requirements(mod)):
            continue
        else:
            cause = "If a build step generates its Lua, run that first and name the folder or zip that it writes."
        yield (
            f"{mod.files.location}: {mod.name} has no data.lua or other stage file beside its info.json, "
            f"so nothing in the wiki comes from it. {cause}"
        )


def hints(mod_set: ModSet, language: str) -> Iterator[str]:
    """Yield what is left out on purpose, and options that the documented mods may want."""
    mods = [mod for mod in mod_set.mods if mod.name in mod_set.documented and not mod.builtin]
    if allowed := [name for name in mod_set.missing if name not in mod_set.unavailable]:
        yield f"These required mods are left out: {', '.join(allowed)}."
    optional = {d.name: mod.name for mod in mods for d in mod.dependencies if d.prefix in ("?", "(?)")}
    if mod_set.series != "1.1" and (
        unloaded := [n for n in reversed(EXPANSIONS) if n in optional and not mod_set.get(n)]
    ):
        name = unloaded[0]
        yield f"{optional[name]} also works with {name}, which is not loaded. For a wiki with it, pass --with {name}."
    recommended = (d.name for mod in mods for d in mod.dependencies if d.prefix == "+" and d.name not in GAME_MODS)
    if absent := [name for name in dict.fromkeys(recommended) if not mod_set.get(name)]:
        yield f"These mods are recommended and not loaded: {', '.join(absent)}. Add one with --download --with NAME."
    translated = {
        match[1] for mod in mods for path in mod.files.paths(".cfg") if (match := _LOCALE_FILE.fullmatch(path))
    }
    if translated and not {"en", language.lower().replace("_", "-")} & {code.lower() for code in translated}:
        flags = " or ".join(f"--language {code}" for code in sorted(translated))
        who = f"{mods[0].name} has" if len(mods) == 1 else "The mods have"
        yield f"{who} no English text, so pages show internal names. Pass {flags}."
