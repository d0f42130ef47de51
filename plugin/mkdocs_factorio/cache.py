"""Results kept on disk, keyed by their input and by the code that made them."""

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
_LARGE_ENTRY_BYTES = 200_000
_MOST_BYTES_OF_A_KIND = 256 * 2**20
_KEPT_SECONDS = 30 * 24 * 3600


def cache_directory() -> Path:
    return Path(os.environ.get("MKDOCS_FACTORIO_CACHE") or platformdirs.user_cache_dir("mkdocs-factorio"))


def digest(*parts: str | bytes) -> str:
    hasher = hashlib.blake2b(digest_size=16)
    for part in parts:
        data = part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part
        hasher.update(len(data).to_bytes(8, "little"))
        hasher.update(data)
    return hasher.hexdigest()


@cache
def _code_version(code: tuple[str, ...]) -> str:
    """Installs from git share one version number, so the source itself is the version."""
    # A moved file would otherwise stop invalidating its results, without a sign.
    if missing := [name for name in code if not (_PACKAGE / name).exists()]:
        raise FileNotFoundError(f"a cache depends on source files that do not exist: {', '.join(missing)}")
    files = sorted(file for name in code for file in (_PACKAGE / name, *(_PACKAGE / name).rglob("*")))
    return digest(*(file.read_bytes() for file in files if file.is_file() and "__pycache__" not in file.parts))


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(_CHECKSUM_BYTES, "little")


def _remove_outdated(results: Path) -> None:
    """Each upgrade starts new folders, and nothing else would ever empty the old ones."""
    for folder in results.iterdir():
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _KEPT_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)


def _trim(folder: Path) -> None:
    """Every edit under `serve` leaves a whole load behind. The oldest go first, and the newest always stays."""
    entries = sorted(((file.stat(), file) for file in folder.iterdir()), key=lambda entry: -entry[0].st_mtime_ns)
    room = _MOST_BYTES_OF_A_KIND
    for status, file in entries[1:]:
        if (room := room - status.st_size) < 0:
            # Windows refuses while another build reads it.
            with suppress(OSError):
                file.unlink()


class Cache:
    """One kind of result. A cache that is damaged, full or read-only only costs time."""

    def __init__(self, kind: str, *code: str) -> None:
        """`code` names the package's files and folders that the results depend on."""
        self._folder = long_path(cache_directory()) / "results" / f"{kind}-{_code_version(code)[:16]}"

    def get(self, key: str) -> bytes | None:
        try:
            stored = (self._folder / key).read_bytes()
        except OSError:
            return None
        data = stored[_CHECKSUM_BYTES:]
        return data if stored[:_CHECKSUM_BYTES] == _checksum(data) else None

    def put(self, key: str, data: bytes) -> None:
        with suppress(OSError):
            if not self._folder.is_dir():
                self._folder.mkdir(parents=True, exist_ok=True)
                _remove_outdated(self._folder.parent)
            with atomic_write(self._folder / key) as temporary:
                temporary.write_bytes(_checksum(data) + data)
            if len(data) > _LARGE_ENTRY_BYTES:
                _trim(self._folder)
