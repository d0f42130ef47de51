"""The files of a mod in a folder or a zip. No path, link or entry leads out of the mod."""

import copy
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from mkdocs_factorio.disk.inputs import depends_on, file_stamp, query
from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.options import Limits

_TOOL_FOLDERS = frozenset({"node_modules", "__pycache__", "__MACOSX"})
# A folder with one of these is a Python environment, a cache or a built site.
_GENERATED_MARKS = ("pyvenv.cfg", "conda-meta", "CACHEDIR.TAG", "sitemap.xml", "404.html")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, RuntimeError)
_UTF8_NAME_FLAG = 0x800
_ENCRYPTED_FLAG = 0x1


def is_tool_folder(name: str) -> bool:
    return name.startswith(".") or name in _TOOL_FOLDERS


def clean_path(path: str) -> str | None:
    """The plain form of a path inside a mod; None when it could point anywhere else."""
    parts = [part for part in path.replace("\\", "/").split("/") if part not in ("", ".")]
    if not parts or ".." in parts or ".git" in parts or "\0" in path or ":" in parts[0]:
        return None
    return "/".join(parts)


@query
def list_folder(folder: Path) -> list[os.DirEntry[str]]:
    """Return a folder's entries sorted by name, or none if it cannot be read."""
    try:
        with os.scandir(folder) as scan:
            return sorted(scan, key=lambda entry: entry.name)
    except OSError:
        return []


@query
def names_matching(folder: Path, pattern: str) -> list[str]:
    """Return the sorted names in a folder that match a regular expression whole, in any letter case.

    Prefer it to `list_folder`: then another new file in that folder does not outdate the build.
    """
    return [entry.name for entry in list_folder(folder) if re.fullmatch(pattern, entry.name, re.IGNORECASE)]


def is_generated(folder: Path) -> bool:
    """Return whether a folder is a Python environment, a cache or a built site."""
    depends_on(folder)
    return any(os.path.lexists(folder / mark) for mark in _GENERATED_MARKS)


def has_ending(path: str, endings: tuple[str, ...]) -> bool:
    """Return whether a path ends in one of these, in any letter case. With no endings, every path does."""
    return not endings or path.lower().endswith(endings)


def _follow_links(root: Path, path: Path) -> Path | None:
    """Return where a path really leads, or None if that is outside `root` or in its git folder."""
    target = long_path(Path(os.path.realpath(path)))
    if target.is_relative_to(root) and ".git" not in target.relative_to(root).parts:
        return target
    return None


@query
def _read_inside(root: Path, path: str) -> bytes | None:
    """Return the bytes of a file below `root`, or None if there is none or a link leads elsewhere."""
    depends_on(root / path)
    target = _follow_links(root, root / path)
    return target.read_bytes() if target and target.is_file() else None


@query
def _paths_inside(root: Path, *endings: str) -> list[str]:
    """Return the sorted paths of a mod's files that have one of these endings."""
    return sorted(path for path in _walk(root, root, "", linked=False) if has_ending(path, endings))


def _walk(root: Path, folder: Path, prefix: str, *, linked: bool) -> Iterator[str]:
    """Yield the files in and below `folder`, each after `prefix`. `linked` says that a link has led here."""
    for entry in list_folder(folder):
        path, on_disk = prefix + entry.name, Path(entry.path)
        with suppress(OSError):
            is_link = entry.is_symlink()
            if entry.is_dir():
                if is_tool_folder(entry.name) or is_generated(on_disk):
                    continue
                target = _follow_links(root, on_disk)
                # One link on the way is enough for real mods, and keeps cycles finite.
                if target and not (is_link and (linked or folder.is_relative_to(target))):
                    yield from _walk(root, target, f"{path}/", linked=linked or is_link)
            elif entry.is_file() and _is_listed(path) and (not is_link or _follow_links(root, on_disk)):
                yield path


class FolderFiles:
    """The files of a mod that lies in a folder."""

    def __init__(self, folder: Path) -> None:
        self.location = folder.absolute()
        self._root = long_path(Path(os.path.realpath(long_path(folder))))
        self._refused: set[Path] = set()

    def read(self, path: str) -> bytes | None:
        """Return the bytes of a file, or None if the mod has no such file."""
        clean = clean_path(path)
        if clean is None:
            return None
        try:
            data = _read_inside(self._root, clean)
            if data is None and _follow_links(self._root, self._root / clean) is None:
                self._refuse(self.location / clean)
        except PermissionError as error:
            raise FactorioError(f"cannot be read: {error.strerror}.", self.location / clean) from None
        except (OSError, ValueError):
            return None
        return data

    def _refuse(self, link: Path) -> None:
        if link not in self._refused:
            self._refused.add(link)
            log.warning(f"{link}: not read, because a link may not lead out of the mod. Copy the file into the mod.")

    def paths(self, *endings: str) -> list[str]:
        return _paths_inside(self._root, *endings)


def _is_listed(path: str) -> bool:
    """The wiki's own sources are no part of the mod, nor is the `._NAME` that macOS writes beside each file."""
    return (not path.startswith("docs/") or path.endswith(".lua")) and "/._" not in f"/{path}"


def listed_paths(paths: Iterable[str], endings: tuple[str, ...]) -> list[str]:
    """Return, sorted, those paths of a zip or commit that are the mod's own and have one of these endings."""
    listed = []
    for path in paths:
        folders = path.split("/")[:-1]
        if has_ending(path, endings) and _is_listed(path) and not any(map(is_tool_folder, folders)):
            listed.append(path)
    return sorted(listed)


def _entry_name(entry: zipfile.ZipInfo) -> str:
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        # Many tools write UTF-8 without saying so.
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


class _Index(NamedTuple):
    """The table of contents of a zip."""

    # The process that read it, and the zip's size and time then.
    stamp: tuple[int, int, int]
    archive: zipfile.ZipFile
    entries: dict[str, zipfile.ZipInfo]


class Archive:
    """A zip within the limits. It is open only during a read, because Windows lets nobody replace an open file."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self.path = path.absolute()
        self._limits = limits
        self._index: _Index | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_index": None}

    def _unreadable(self, error: Exception) -> FactorioError:
        cause = getattr(error, "strerror", None) or error
        return FactorioError(f"cannot be opened as a zip ({cause}). If it was cut off, download it again.", self.path)

    @contextmanager
    def _open(self) -> Iterator[tuple[zipfile.ZipFile, dict[str, zipfile.ZipInfo]]]:
        # A zip may be hundreds of megabytes, so it enters the record of inputs by its stamp.
        file_stamp(self.path)
        try:
            file = long_path(self.path).open("rb")
        except OSError as error:
            raise self._unreadable(error) from None
        with file:
            status = os.fstat(file.fileno())
            stamp, index = (os.getpid(), status.st_size, status.st_mtime_ns), self._index
            if index is None or index.stamp != stamp:
                index = self._index = _Index(stamp, *self._read_index(file))
            # A new ZipFile would read the whole table of contents again for each file.
            archive = copy.copy(index.archive)
            archive.fp = file
            yield archive, index.entries

    def _read_index(self, file: IO[bytes]) -> tuple[zipfile.ZipFile, dict[str, zipfile.ZipInfo]]:
        try:
            archive = zipfile.ZipFile(file)
        except _ZIP_ERRORS as error:
            raise self._unreadable(error) from None
        self._check_limits(archive.infolist())
        entries = {}
        for entry in archive.infolist():
            name = _entry_name(entry)
            clean = clean_path(name)
            if clean and not name.endswith(("/", "\\")) and not stat.S_ISLNK(entry.external_attr >> 16):
                entries[clean] = entry
        return archive, entries

    def _check_limits(self, entries: list[zipfile.ZipInfo]) -> None:
        limits = self._limits
        if len(entries) > limits.zip_entries:
            excess = f"has {len(entries):,} entries, over the limit of {limits.zip_entries:,} (zip_entries)"
        elif (mib := sum(entry.file_size for entry in entries) / 2**20) > limits.zip_mib:
            excess = f"unpacks to {mib:,.1f} MiB, over the limit of {limits.zip_mib:,} MiB (zip_mib)"
        else:
            return
        raise FactorioError(f"this zip {excess}. Raise the limit if you trust it.", self.path)

    def close(self) -> None:
        """Frees the table of contents."""
        self._index = None

    def names(self) -> list[str]:
        with self._open() as (_, entries):
            return sorted(entries)

    def read(self, name: str) -> bytes | None:
        with self._open() as (archive, entries):
            return self._unpack(archive, entries[name], name) if name in entries else None

    def _unpack(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> bytes:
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
    """The files of a mod that lies in a zip."""

    def __init__(self, archive: Archive, root: str) -> None:
        """`root` is empty or ends with a slash."""
        self.location = archive.path
        self.root = root
        self._archive = archive

    def read(self, path: str) -> bytes | None:
        clean = clean_path(path)
        return None if clean is None else self._archive.read(self.root + clean)

    def paths(self, *endings: str) -> list[str]:
        inside = (name.removeprefix(self.root) for name in self._archive.names() if name.startswith(self.root))
        return listed_paths(inside, endings)
