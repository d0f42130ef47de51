"""This module keeps results on disk, keyed by their input and by the code that made them."""

import hashlib
import os
import shutil
import time
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs

from mkdocs_factorio.disk.paths import atomic_write, long_path

_PACKAGE = Path(__file__).parent
_CHECKSUM_BYTES = 4
# A file takes at least one block of the disk, however short it is.
_SMALLEST_FILE_BYTES = 4096
_MOST_BYTES_OF_A_KIND = 256 * 2**20
# A kind is trimmed about this many times while it is written full once.
_TRIMS_PER_FILLING = 64
_KEPT_SECONDS = 30 * 24 * 3600


def cache_directory() -> Path:
    """Return the folder that holds all our cached results and downloads."""
    return Path(os.environ.get("MKDOCS_FACTORIO_CACHE") or platformdirs.user_cache_dir("mkdocs-factorio"))


def digest(*parts: str | bytes) -> str:
    """Return a hash of the parts in hexadecimal, in which the borders between the parts count too."""
    hasher = hashlib.blake2b(digest_size=16)
    for part in parts:
        data = part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part
        hasher.update(len(data).to_bytes(8, "little"))
        hasher.update(data)
    return hasher.hexdigest()


@cache
def _source_digest(sources: tuple[str, ...]) -> str:
    """Return a hash of these files and folders of the package. Installs from git all share one version number."""
    # A moved file would otherwise stop invalidating its results, without a sign.
    missing = [name for name in sources if not (_PACKAGE / name).exists()]
    if missing:
        raise FileNotFoundError(f"a cache depends on source files that do not exist: {', '.join(missing)}")
    paths = []
    for name in sources:
        paths += [_PACKAGE / name, *(_PACKAGE / name).rglob("*")]
    return digest(*(path.read_bytes() for path in sorted(paths) if path.is_file() and "__pycache__" not in path.parts))


def _checksum(data: bytes) -> bytes:
    """Return the four bytes of CRC-32 that precede an entry's data on disk, by which damage shows."""
    return zlib.crc32(data).to_bytes(_CHECKSUM_BYTES, "little")


def _remove_unused_folders(results: Path) -> None:
    """Remove the folders of results that nothing was written to for 30 days. Each upgrade starts new ones."""
    for folder in results.iterdir():
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def _is_time_to_trim(key: str, size: int) -> bool:
    """Return whether writing this entry should be followed by trimming its folder.

    Listing the folder costs too much to do after each small entry. So the key draws a lot, whose chance grows with the
    entry's size. That needs no count, which short runs would lose.
    """
    bytes_between_trims = _MOST_BYTES_OF_A_KIND // _TRIMS_PER_FILLING
    return int(digest(key), 16) % bytes_between_trims < max(size, _SMALLEST_FILE_BYTES)


def _trim(folder: Path) -> None:
    """Remove a folder's oldest entries until the rest fit the size limit. The newest stays, and is not counted."""
    with os.scandir(folder) as entries:
        newest_first = sorted(entries, key=lambda entry: entry.stat().st_mtime_ns, reverse=True)
    room = _MOST_BYTES_OF_A_KIND
    for entry in newest_first[1:]:
        room -= max(entry.stat().st_size, _SMALLEST_FILE_BYTES)
        if room < 0:
            # Windows refuses while another build reads it.
            with suppress(OSError):
                Path(entry.path).unlink()


class Cache:
    """This stores one kind of result on disk, by key. A cache that is damaged, full or read-only only costs time."""

    def __init__(self, kind: str, *sources: str) -> None:
        """Open the results that today's code made. `sources` are the package's files and folders that make them."""
        self._folder = long_path(cache_directory()) / "results" / f"{kind}-{_source_digest(sources)[:16]}"

    def get(self, key: str) -> bytes | None:
        """Return what is stored under the key, or None if it is absent or damaged."""
        try:
            stored = (self._folder / key).read_bytes()
        except OSError:
            return None
        data = stored[_CHECKSUM_BYTES:]
        return data if stored[:_CHECKSUM_BYTES] == _checksum(data) else None

    def put(self, key: str, data: bytes) -> None:
        """Store the data under the key if the disk allows it, and now and then remove old entries."""
        with suppress(OSError):
            if not self._folder.is_dir():
                self._folder.mkdir(parents=True, exist_ok=True)
                _remove_unused_folders(self._folder.parent)
            with atomic_write(self._folder / key) as temporary:
                temporary.write_bytes(_checksum(data) + data)
            if _is_time_to_trim(key, len(data)):
                _trim(self._folder)
