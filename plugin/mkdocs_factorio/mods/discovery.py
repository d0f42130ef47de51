"""Finds mods in the paths that the user names, and dependencies in the folders around them."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from mkdocs_factorio.disk.inputs import query
from mkdocs_factorio.errors import FactorioError, suggestion
from mkdocs_factorio.mods.files import (
    FolderFiles,
    is_generated,
    is_tool_folder,
    list_folder,
    names_matching,
)
from mkdocs_factorio.mods.info import read_mod
from mkdocs_factorio.mods.mod import Mod, Version
from mkdocs_factorio.mods.zip_files import Archive, ZipFiles
from mkdocs_factorio.options import Limits

_REPOSITORY_DEPTH = 3
# Mods below these are samples or copies, not what a repository is about.
SIDE_FOLDERS = frozenset({"build", "dist", "doc", "docs", "example", "examples", "site", "test", "tests"})
SOURCE_FOLDERS = ("mod", "src")


@query
def is_mod_folder(folder: Path) -> bool:
    return os.path.lexists(folder / "info.json") or bool(names_matching(folder, r"info\.json"))


def is_game_folder(folder: Path) -> bool:
    return is_mod_folder(folder / "base") and is_mod_folder(folder / "core")


@query
def _subfolders(folder: Path) -> list[Path]:
    # os.path.isdir answers no for what cannot be read, where Path.is_dir raises.
    entries = (entry for entry in list_folder(folder) if not is_tool_folder(entry.name))
    return [Path(entry.path) for entry in entries if os.path.isdir(entry.path)]  # noqa: PTH112


def _zips(folder: Path) -> list[Path]:
    return [folder / name for name in names_matching(folder, r"[^.].*\.zip")]


def mod_folders(folder: Path, depth: int = _REPOSITORY_DEPTH, skip: Path | None = None) -> list[Path]:
    """The folder itself if it is a mod, else the mods at the first level below it that has any."""
    level = [folder]
    for remaining in range(depth, -1, -1):
        found = [candidate for candidate in level if is_mod_folder(candidate)]
        if found or not remaining:
            break
        parents = [p for p in level if p == folder or not (p.name in SIDE_FOLDERS or is_generated(p))]
        level = [child for parent in parents if not is_game_folder(parent) for child in _subfolders(parent)]
        level = [child for child in level if child != skip]
    return [mod for mod in found if mod.name not in SIDE_FOLDERS] or found


def nearby_mod_folders(folder: Path, skip: Path | None = None) -> list[Path]:
    """The mods meant when none is named. Only a repository is searched: any other folder may be `~` or Downloads."""
    if os.path.lexists(folder / ".git"):
        return mod_folders(folder, skip=skip)
    below = (mod for name in SOURCE_FOLDERS for mod in mod_folders(folder / name, 0))
    return mod_folders(folder, 0) or list(below)


def project_folder(mod: Path) -> Path:
    """The clone that a mod lies in; without git, the folder that has it as `src` or `mod`; else the mod itself."""
    around = (mod, *list(mod.parents)[:_REPOSITORY_DEPTH])
    clone = next((folder for folder in around if os.path.lexists(folder / ".git")), None)
    return clone or (mod.parent if mod.name in SOURCE_FOLDERS else mod)


def _mods_in_zip(path: Path, limits: Limits) -> list[Mod]:
    archive = Archive(path, limits)
    infos = [name.split("/") for name in archive.names() if name.rpartition("/")[2].lower() == "info.json"]
    roots = [parts[:-1] for parts in infos if not any(map(is_tool_folder, parts[:-1]))]
    if not roots:
        raise FactorioError("this zip holds no info.json, so it is not a mod.", path)
    top = min(map(len, roots))
    return [read_mod(ZipFiles(archive, "/".join([*root, ""]))) for root in roots if len(root) == top]


def precedence(mod: Mod) -> tuple[Version, bool]:
    """Of several copies the highest version wins, and then a folder."""
    return mod.version, not isinstance(mod.files, ZipFiles)


def best_copies(mods: Iterable[Mod]) -> list[Mod]:
    best: dict[str, Mod] = {}
    for mod in mods:
        if mod.name not in best or precedence(mod) > precedence(best[mod.name]):
            best[mod.name] = mod
    return list(best.values())


def mods_at(path: Path, limits: Limits) -> list[Mod]:
    """The mod at a path, or all the mods of a repository."""
    if path.name.lower() == "info.json" and path.is_file():
        path = path.parent
    if path.is_file():
        return _mods_in_zip(path, limits)
    if not path.is_dir():
        close = suggestion(path.name, (entry.name for entry in list_folder(path.parent)))
        raise FactorioError(f"there is no such folder or zip.{close}", path)
    if is_game_folder(path) or is_game_folder(path / "data"):
        raise FactorioError("this is the game, not a mod. Name it with --game.", path)
    mods = [read_mod(FolderFiles(folder)) for folder in mod_folders(path)]
    mods = mods or [mod for archive in _zips(path) for mod in _mods_in_zip(archive, limits)]
    if not mods:
        advice = "Name the mod's folder. If a build step generates info.json, run that first."
        raise FactorioError(f"no info.json here or in a subfolder, so this is not a mod. {advice}", path)
    return mods


@query
def _mods_directly_in(folder: Path) -> list[Path]:
    """Return the subfolders that are mods."""
    return [subfolder for subfolder in _subfolders(folder) if is_mod_folder(subfolder)]


@query
def _mods_of_clones_in(folder: Path) -> list[Path]:
    """Return the mods that the repositories in this folder keep in their subfolders."""
    clones = (path for path in _subfolders(folder) if not is_mod_folder(path))
    return [mod for clone in clones for mod in nearby_mod_folders(clone)]


def _name_of_entry(path: Path) -> str:
    return re.sub(r"(_[0-9]+\.[0-9]+\.[0-9]+)?(\.zip)?$", "", path.name, flags=re.IGNORECASE)


class ModFolder:
    """A folder of mods. It may hold anything else too, so a broken entry matters only when it is asked for."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self.folder = folder
        self._limits = limits
        self._read: dict[Path, list[Mod] | FactorioError] = {}

    @cached_property
    def entries(self) -> dict[Path, str]:
        """Each folder and zip, with the mod's name as its file name gives it."""
        return {path: _name_of_entry(path) for path in (*_mods_directly_in(self.folder), *_zips(self.folder))}

    def mods_of(self, entry: Path) -> list[Mod]:
        if entry not in self._read:
            try:
                self._read[entry] = mods_at(entry, self._limits)
            except FactorioError as error:
                self._read[entry] = error
        result = self._read[entry]
        if isinstance(result, FactorioError):
            raise result
        return result

    def _candidates(self, name: str) -> Iterator[Mod]:
        for entry, entry_name in self.entries.items():
            # A clone's folder is named after its repository, so only info.json tells. Zips are slow to open.
            if entry_name.lower().startswith(name.lower()) or entry.suffix.lower() != ".zip":
                with suppress(FactorioError):
                    yield from self.mods_of(entry)

    def copies(self, name: str) -> list[Mod]:
        """Best first."""
        return sorted((mod for mod in self._candidates(name) if mod.name == name), key=precedence, reverse=True)

    def faults(self, name: str) -> list[str]:
        """Why entries that are named like this mod cannot be read."""
        results = (self._read.get(entry) for entry, entry_name in self.entries.items() if entry_name == name)
        return [str(result) for result in results if isinstance(result, FactorioError)]


class CloneFolder(ModFolder):
    """A folder of repositories that keep their mods in subfolders, such as `src`."""

    @cached_property
    def entries(self) -> dict[Path, str]:
        return {mod: _name_of_entry(mod) for mod in _mods_of_clones_in(self.folder)}
