"""Reads the files of a mod in a zip. No entry leads out of the mod."""

import os
import stat
import threading
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from mkdocs_factorio.disk.inputs import file_stamp
from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.files import clean_path, listed_paths
from mkdocs_factorio.options import Limits

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError)
_UTF8_NAME_FLAG = 0x800
_ENCRYPTED_FLAG = 0x1


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Return the path of a zip's entry, decoded as UTF-8 if it is that."""
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        # Many tools write UTF-8 without saying so.
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


class _SwappableFile(threading.local):
    """A file object that passes each call on to `handle`, which every thread sets for itself.

    A ZipFile reads its whole table of contents when it is made. With this as its file, one ZipFile serves every
    read, although the zip is closed in between.
    """

    handle: IO[bytes]

    def read(self, size: int = -1) -> bytes:
        return self.handle.read(size)

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self.handle.seek(offset, whence)

    def tell(self) -> int:
        return self.handle.tell()

    def seekable(self) -> bool:
        return True


class _ZipStamp(NamedTuple):
    """This says which process read a zip's table of contents, and the zip's size and time then."""

    process_id: int
    size: int
    modified: int


class _ZipIndex(NamedTuple):
    """This holds the table of contents of a zip, and the ZipFile that reads it through `file`."""

    stamp: _ZipStamp
    file: _SwappableFile
    reader: zipfile.ZipFile
    # The plain files, by their clean paths.
    entries: dict[str, zipfile.ZipInfo]


class Archive:
    """Reads a zip within the limits. It is open only during a read, as Windows lets nobody replace an open file."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self.path = path.absolute()
        self._limits = limits
        self._index: _ZipIndex | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_index": None}

    def _unreadable_error(self, error: Exception) -> FactorioError:
        """Return the error that this file cannot be opened as a zip, with advice."""
        cause = getattr(error, "strerror", None) or error
        return FactorioError(f"cannot be opened as a zip ({cause}). If it was cut off, download it again.", self.path)

    @contextmanager
    def _opened(self) -> Iterator[_ZipIndex]:
        """Open the zip for the block, and yield its table of contents, which is read again only if the zip changed."""
        # A zip may be hundreds of megabytes, so it enters the record of inputs by its stamp.
        file_stamp(self.path)
        try:
            handle = long_path(self.path).open("rb")
        except OSError as error:
            raise self._unreadable_error(error) from None
        with handle:
            status = os.fstat(handle.fileno())
            stamp = _ZipStamp(os.getpid(), status.st_size, status.st_mtime_ns)
            index = self._index
            if index is None or index.stamp != stamp:
                index = self._index = self._read_index(handle, stamp)
            index.file.handle = handle
            yield index

    def _read_index(self, handle: IO[bytes], stamp: _ZipStamp) -> _ZipIndex:
        """Read the table of contents, leaving out folders, links and paths that lead outside."""
        file = _SwappableFile()
        file.handle = handle
        try:
            reader = zipfile.ZipFile(file)
        except _ZIP_ERRORS as error:
            raise self._unreadable_error(error) from None
        self._check_limits(reader.infolist())
        entries = {}
        for entry in reader.infolist():
            name = _entry_name(entry)
            path = clean_path(name)
            is_link = stat.S_ISLNK(entry.external_attr >> 16)
            if path and not name.endswith(("/", "\\")) and not is_link:
                entries[path] = entry
        return _ZipIndex(stamp, file, reader, entries)

    def _check_limits(self, entries: list[zipfile.ZipInfo]) -> None:
        """Raise an error if the zip has too many entries, or would unpack to too many bytes."""
        limits = self._limits
        if len(entries) > limits.zip_entries:
            excess = f"has {len(entries):,} entries, over the limit of {limits.zip_entries:,} (zip_entries)"
        elif (mib := sum(entry.file_size for entry in entries) / 2**20) > limits.zip_mib:
            excess = f"unpacks to {mib:,.1f} MiB, over the limit of {limits.zip_mib:,} MiB (zip_mib)"
        else:
            return
        raise FactorioError(f"this zip {excess}. Raise the limit if you trust it.", self.path)

    def close(self) -> None:
        """Free the table of contents. The next read loads it again."""
        self._index = None

    def names(self) -> list[str]:
        """Return the sorted paths of the zip's files."""
        with self._opened() as index:
            return sorted(index.entries)

    def read(self, name: str) -> bytes | None:
        """Return the unpacked bytes of a file, or None if the zip has no such file."""
        with self._opened() as index:
            entry = index.entries.get(name)
            return self._unpack(index.reader, entry, name) if entry else None

    def _unpack(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> bytes:
        """Return the bytes of an entry, or raise an error if it is damaged, encrypted or oddly packed."""
        # Other methods are unpacked without a bound, whatever size the entry declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or entry.flag_bits & _ENCRYPTED_FLAG:
            message = f"{name} is encrypted or packed by an unusual method. Zip it again with plain deflate."
            raise FactorioError(message, self.path)
        try:
            with archive.open(entry) as stream:
                return stream.read(entry.file_size)
        except _ZIP_ERRORS as error:
            raise FactorioError(f"{name} is damaged ({error}). Download or zip it again.", self.path) from None


class ZipFiles:
    """Gives the files of a mod that lies in a zip."""

    def __init__(self, archive: Archive, root: str) -> None:
        """Take the files below `root`, a folder in the zip that is empty or ends with a slash."""
        self.location = archive.path
        self.root = root
        self._archive = archive

    def read(self, path: str) -> bytes | None:
        """Return the bytes of a file, or None if the mod has no such file."""
        clean = clean_path(path)
        return None if clean is None else self._archive.read(self.root + clean)

    def paths(self, *endings: str) -> list[str]:
        """Return the sorted paths of the mod's files with one of these endings, or of all its files."""
        inside = (name.removeprefix(self.root) for name in self._archive.names() if name.startswith(self.root))
        return listed_paths(inside, endings)
