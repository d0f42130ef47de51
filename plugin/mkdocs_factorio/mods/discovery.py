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
    is_in_tool_folder,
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
_SIDE_FOLDERS = frozenset({"build", "dist", "doc", "docs", "example", "examples", "site", "test", "tests"})
SOURCE_FOLDERS = ("mod", "src")


def is_in_side_folder(folder: str) -> bool:
    """Return whether a `/`-separated folder is, or lies in, one for samples or copies, such as `tests` or `dist`."""
    return not _SIDE_FOLDERS.isdisjoint(folder.split("/"))


@query
def is_mod_folder(folder: Path) -> bool:
    """Return whether a folder has an info.json, in any letter case."""
    return os.path.lexists(folder / "info.json") or bool(names_matching(folder, r"info\.json"))


def is_game_folder(folder: Path) -> bool:
    """Return whether a folder is the game's data folder, with the mods `base` and `core` in it."""
    return is_mod_folder(folder / "base") and is_mod_folder(folder / "core")


@query
def _subfolders(folder: Path) -> list[Path]:
    """Return the sorted folders directly in this one, but for hidden ones and those of tools."""
    # os.path.isdir answers no for what cannot be read, where Path.is_dir raises.
    entries = (entry for entry in list_folder(folder) if not is_tool_folder(entry.name))
    return [Path(entry.path) for entry in entries if os.path.isdir(entry.path)]  # noqa: PTH112


def _zips(folder: Path) -> list[Path]:
    """Return the sorted zips directly in a folder, but for hidden ones."""
    return [folder / name for name in names_matching(folder, r"[^.].*\.zip")]


def mod_folders(folder: Path, depth: int = _REPOSITORY_DEPTH, skip: Path | None = None) -> list[Path]:
    """Return the folder itself if it is a mod, else the mods at the first level below it that has any.

    The search goes `depth` levels down, and leaves out the folder `skip`.
    """
    level = [folder]
    for levels_left in range(depth, -1, -1):
        mods = [candidate for candidate in level if is_mod_folder(candidate)]
        if mods or levels_left == 0:
            break
        next_level = []
        for parent in level:
            is_passed_over = parent != folder and (parent.name in _SIDE_FOLDERS or is_generated(parent))
            if not is_passed_over and not is_game_folder(parent):
                next_level += [child for child in _subfolders(parent) if child != skip]
        level = next_level
    return [mod for mod in mods if mod.name not in _SIDE_FOLDERS] or mods


def nearby_mod_folders(folder: Path, skip: Path | None = None) -> list[Path]:
    """Return the mods that are meant when none is named: this folder, its `mod` or `src`, or a repository's mods.

    Only a repository is searched deeply, since any other folder may be `~` or Downloads.
    """
    if os.path.lexists(folder / ".git"):
        return mod_folders(folder, skip=skip)
    if is_mod_folder(folder):
        return [folder]
    return [folder / name for name in SOURCE_FOLDERS if is_mod_folder(folder / name)]


def project_folder(mod: Path) -> Path:
    """Return the clone that a mod lies in; without git, the folder that has it as `src` or `mod`; else the mod."""
    around = (mod, *list(mod.parents)[:_REPOSITORY_DEPTH])
    clone = next((folder for folder in around if os.path.lexists(folder / ".git")), None)
    return clone or (mod.parent if mod.name in SOURCE_FOLDERS else mod)


def _mods_in_zip(path: Path, limits: Limits) -> list[Mod]:
    """Return the mods whose info.json lies least deep in a zip. Raise an error if it has none."""
    archive = Archive(path, limits)
    roots = []
    for name in archive.names():
        folder, slash, file_name = name.rpartition("/")
        if file_name.lower() == "info.json" and not is_in_tool_folder(folder):
            roots.append(folder + slash)
    if not roots:
        raise FactorioError("this zip holds no info.json, so it is not a mod.", path)
    least_depth = min(root.count("/") for root in roots)
    return [read_mod(ZipFiles(archive, root)) for root in roots if root.count("/") == least_depth]


def precedence(mod: Mod) -> tuple[Version, bool]:
    """Return a sort key that is highest for the copy of a mod to take: the newest, and a folder before a zip."""
    return mod.version, not isinstance(mod.files, ZipFiles)


def best_copies(mods: Iterable[Mod]) -> list[Mod]:
    """Return one copy of each mod: the highest version, and of those a folder before a zip."""
    best: dict[str, Mod] = {}
    for mod in mods:
        if mod.name not in best or precedence(mod) > precedence(best[mod.name]):
            best[mod.name] = mod
    return list(best.values())


def mods_at(path: Path, limits: Limits) -> list[Mod]:
    """Return the mods in a folder, zip or repository that the user named. Raise an error if there are none."""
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
    if not mods:
        for archive in _zips(path):
            mods += _mods_in_zip(archive, limits)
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


def _mod_name_from_file_name(path: Path) -> str:
    """Return the name of a folder or zip without its version and `.zip`: `flib_0.15.0.zip` gives `flib`."""
    return re.sub(r"(_[0-9]+\.[0-9]+\.[0-9]+)?(\.zip)?$", "", path.name, flags=re.IGNORECASE)


class ModFolder:
    """Looks up mods in one folder. That may hold anything, so a broken entry matters only when it is asked for."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self.folder = folder
        self._limits = limits
        self._read: dict[Path, list[Mod] | FactorioError] = {}

    @cached_property
    def entries(self) -> dict[Path, str]:
        """Return each mod folder and zip in the folder, with the mod's name as its file name gives it."""
        return {path: _mod_name_from_file_name(path) for path in (*_mods_directly_in(self.folder), *_zips(self.folder))}

    def mods_of(self, entry: Path) -> list[Mod]:
        """Return the mods in one of the `entries`. It is read once, and an error in that is raised each time."""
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
        """Yield the mods of every readable entry that might hold a mod of this name."""
        for entry, entry_name in self.entries.items():
            # A clone's folder is named after its repository, so only info.json tells. Zips are slow to open.
            if entry_name.lower().startswith(name.lower()) or entry.suffix.lower() != ".zip":
                with suppress(FactorioError):
                    yield from self.mods_of(entry)

    def copies(self, name: str) -> list[Mod]:
        """Return the folder's readable copies of a mod, the highest version first."""
        return sorted((mod for mod in self._candidates(name) if mod.name == name), key=precedence, reverse=True)

    def read_errors(self, name: str) -> list[str]:
        """Return the errors met so far in reading the entries that are named like this mod."""
        results = (self._read.get(entry) for entry, entry_name in self.entries.items() if entry_name == name)
        return [str(result) for result in results if isinstance(result, FactorioError)]


class CloneFolder(ModFolder):
    """Looks up mods in a folder of repositories that keep them in subfolders, such as `src`."""

    @cached_property
    def entries(self) -> dict[Path, str]:
        """Return each mod folder inside the repositories, with the mod's name as the folder's name gives it."""
        return {mod: _mod_name_from_file_name(mod) for mod in _mods_of_clones_in(self.folder)}
