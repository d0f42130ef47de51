"""Opens one copy of the game's data, and works out its version."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.discovery import is_game_folder, is_mod_folder
from mkdocs_factorio.mods.files import FolderFiles, list_folder
from mkdocs_factorio.mods.info import read_mod, series_of
from mkdocs_factorio.mods.mod import Mod, Series, Version

SUPPORTED_SERIES: tuple[Series, ...] = get_args(Series)
EXPANSIONS = ("elevated-rails", "quality", "recycler", "space-age")
GAME_MODS = ("core", "base", *EXPANSIONS)
# From what a user may call "the game" to its data folder.
_DATA_FOLDERS = (".", "data", "Contents/data", "factorio.app/Contents/data", "factorio/data", "factorio-data")
# Up to this one, each tag of wube/factorio-data states the next patch as its version.
_LAST_MISNUMBERED_TAG = Version(2, 0, 60)
_UNDATED_ENTRY = re.compile(rb"\A\W*Version: *([0-9.]+)\s+Date: *\?")


@dataclass(frozen=True)
class GameInstall:
    """This is the data folder of an install, a headless server or a checkout of wube/factorio-data."""

    folder: Path
    version: Version
    # core, base and the expansions that this copy has.
    mods: Mapping[str, Mod]

    @property
    def series(self) -> str:
        """Return the first two numbers of the game's version, such as "2.0"."""
        return series_of(self.version)

    @property
    def has_art(self) -> bool:
        """Return whether this copy has the game's graphics, as a full install does."""
        return (self.folder / "base" / "graphics").is_dir()

    @property
    def has_locale(self) -> bool:
        """Return whether this copy has the game's own names and descriptions."""
        return (self.folder / "base" / "locale").is_dir()


def data_folder(path: Path) -> Path | None:
    """Return the game's data folder for the path of an install, its program or that folder, or None if it has none."""
    # The program itself is bin/x64/factorio, or Contents/MacOS/factorio.
    starts = list(path.resolve().parents)[:3] if path.is_file() else [path]
    for start in starts:
        for below in _DATA_FOLDERS:
            if is_game_folder(start / below):
                return start / below
    return None


def _has_undated_changelog(folder: Path, stated: Version) -> bool:
    """Return whether the game's changelog begins with the stated version and no date, so that it is unreleased."""
    with suppress(OSError), (folder / "changelog.txt").open("rb") as file:
        entry = _UNDATED_ENTRY.match(file.read(400))
        return entry is not None and entry[1].decode() == str(stated)
    return False


def _released_version(folder: Path, stated: Version) -> Version:
    """Return the true version of a copy of the game: the stated one, or one patch less for an old git tag."""
    previous = stated._replace(patch=stated.patch - 1)
    is_install = any((folder / "base" / part).is_dir() for part in ("locale", "graphics"))
    if is_install or previous.patch < 0 or previous > _LAST_MISNUMBERED_TAG:
        return stated
    if folder.name == str(previous) or _has_undated_changelog(folder, stated):
        return previous
    # Packages leave the changelog out. The tag after the last misnumbered one states the same version as that one.
    is_checkout = folder.name.startswith("factorio-data") or (folder / "README.md").is_file()
    return previous if is_checkout and previous < _LAST_MISNUMBERED_TAG else stated


def open_game(path: Path) -> GameInstall:
    """Read the copy of the game at a path, with its version and its mods. Raise an error if there is none."""
    folder = data_folder(path)
    if folder is None:
        cause = "holds no data/base/info.json with core beside it" if path.exists() else "does not exist"
        raise FactorioError(
            f"not a copy of Factorio: it {cause}. Give an install, its data folder, a factorio-data checkout, "
            "a version to download such as 2.0.77, or 'none'.",
            path,
        )
    stated = read_mod(FolderFiles(folder / "base")).version
    version = _released_version(folder.absolute(), stated)
    parts = [Path(entry.path) for entry in list_folder(folder) if is_mod_folder(Path(entry.path))]
    mods = [read_mod(FolderFiles(part), game_version=version) for part in parts]
    mods = [replace(mod, version=version) if mod.version == stated else mod for mod in mods]
    return GameInstall(folder.absolute(), version, {mod.name: mod for mod in mods})
