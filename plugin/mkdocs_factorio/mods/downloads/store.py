"""Keeps downloads in the cache, where each appears whole or not at all."""

import hashlib
import re
import shutil
import tempfile
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from mkdocs_factorio.cache import cache_directory, digest
from mkdocs_factorio.disk.paths import atomic_write, long_path
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.discovery import mods_at
from mkdocs_factorio.mods.files import list_folder
from mkdocs_factorio.mods.mod import Download, Mod, PortalRelease
from mkdocs_factorio.options import Limits

_PARTIAL = ".partial-"
_ABANDONED_SECONDS = 24 * 3600


def games_folder() -> Path:
    """Return the folder of the cache that holds the downloaded versions of the game."""
    return cache_directory() / "games"


def mods_folder() -> Path:
    """Return the folder of the cache that holds the zips of downloaded mods."""
    return cache_directory() / "mods"


def zip_path(download: Download) -> Path:
    """Return where the cache keeps a download. It stays zipped, since this system may not allow every name in it."""
    if isinstance(download, PortalRelease):
        key = download.sha1
    else:
        key = f"git-{digest(download.repository, download.commit, download.path)}"
    name = re.sub(r"[^A-Za-z0-9_-]", "_", download.name)[:50]
    return mods_folder() / f"{name}_{download.version}_{key[:20]}.zip"


def _remove_abandoned_scratch(folder: Path) -> None:
    """Delete the temporary folders that killed runs left here over a day ago."""
    for entry in list_folder(folder):
        with suppress(OSError):
            if entry.name.startswith(_PARTIAL) and time.time() - entry.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(long_path(Path(entry.path)))


@contextmanager
def scratch_beside(target: Path) -> Iterator[Path]:
    """Yield a temporary folder beside the target, in which to prepare it. An OSError becomes a CacheError."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned_scratch(target.parent)
        parent = long_path(target.parent)
        with tempfile.TemporaryDirectory(prefix=_PARTIAL, dir=parent, ignore_cleanup_errors=True) as scratch:
            yield Path(scratch)
    except OSError as error:
        raise CacheError(error, target) from None


class CacheError(FactorioError):
    """The cache cannot take a download."""

    def __init__(self, error: OSError, target: Path) -> None:
        advice = "Set MKDOCS_FACTORIO_CACHE to a folder that can be written."
        super().__init__(f"cannot store the download: {error.strerror or error}. {advice}", target)


@contextmanager
def new_file(target: Path) -> Iterator[Path]:
    """Yield a path in a temporary folder for the block to write, and then rename that file to the target."""
    with scratch_beside(target) as scratch:
        try:
            with atomic_write(target, temporary=scratch / "download.zip") as file:
                yield file
        except PermissionError:
            # On Windows, another run has stored the same file and is reading it.
            if not target.is_file():
                raise


def sha1_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha1").hexdigest()


@cache
def _remembered_sha1(path: Path, _size: int, _modified: int) -> str:
    """Return a file's SHA-1, which is worked out again only when its size or time differs."""
    return sha1_of(path)


def read_downloaded_mod(path: Path, download: Download, limits: Limits) -> Mod:
    """Return the mod in a zip that has the download's name and version. Raise an error if the zip holds another."""
    mods = mods_at(path, limits)
    for mod in mods:
        if mod.name == download.name and mod.version == download.version:
            return mod
    raise FactorioError(f"it holds {mods[0].name} {mods[0].version}")


def stored_mod(download: Download, limits: Limits) -> Mod | None:
    """Return the cache's copy of a download, or None if there is none or it is damaged."""
    path = zip_path(download)
    with suppress(OSError, FactorioError):
        status = path.stat()
        state = (status.st_size, status.st_mtime_ns)
        if not isinstance(download, PortalRelease) or _remembered_sha1(path, *state) == download.sha1:
            return read_downloaded_mod(path, download, limits)
    return None


def remove_all_but(used: Collection[Path]) -> None:
    """Delete every downloaded game and mod from the cache except these paths. Downloads under way stay too."""
    for entry in (*list_folder(games_folder()), *list_folder(mods_folder())):
        path = Path(entry.path)
        if path in used or entry.name.startswith(_PARTIAL):
            continue
        with suppress(OSError):
            if entry.is_dir():
                shutil.rmtree(long_path(path))
            else:
                path.unlink()
