"""The files of a mod in a folder or a zip. No path, link or entry leads out of the mod."""

import os
import stat
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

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


def list_folder(folder: Path) -> list[os.DirEntry[str]]:
    """Sorted; empty for a folder that cannot be read."""
    try:
        with os.scandir(folder) as scan:
            return sorted(scan, key=lambda entry: entry.name)
    except OSError:
        return []


def is_generated(folder: Path) -> bool:
    return any(os.path.lexists(folder / mark) for mark in _GENERATED_MARKS)


class FolderFiles:
    def __init__(self, folder: Path) -> None:
        self.location = folder.absolute()
        self._root = Path(os.path.realpath(folder))
        self._refused: set[Path] = set()

    def _follow(self, path: Path) -> Path | None:
        target = Path(os.path.realpath(path))
        if target.is_relative_to(self._root) and ".git" not in target.relative_to(self._root).parts:
            return target
        return None

    def read(self, path: str) -> bytes | None:
        clean = clean_path(path)
        if clean is None:
            return None
        try:
            target = self._follow(self._root / clean)
            if target is None:
                self._refuse(self.location / clean)
            if target is None or not target.is_file():
                return None
            return target.read_bytes()
        except PermissionError as error:
            raise FactorioError(f"cannot be read: {error.strerror}.", self.location / clean) from None
        except (OSError, ValueError):
            return None

    def _refuse(self, link: Path) -> None:
        if link not in self._refused:
            self._refused.add(link)
            log.warning(f"{link}: not read, because a link may not lead out of the mod. Copy the file into the mod.")

    def paths(self) -> list[str]:
        return sorted(self._walk(self._root, "", linked=False))

    def _walk(self, folder: Path, prefix: str, *, linked: bool) -> Iterator[str]:
        for entry in list_folder(folder):
            path = prefix + entry.name
            with suppress(OSError):
                is_link = entry.is_symlink()
                if entry.is_dir():
                    if is_tool_folder(entry.name) or is_generated(Path(entry.path)):
                        continue
                    target = self._follow(Path(entry.path))
                    # One link on the way is enough for real mods, and keeps loops finite.
                    if target and not (is_link and (linked or folder.is_relative_to(target))):
                        yield from self._walk(target, f"{path}/", linked=linked or is_link)
                elif entry.is_file() and _is_listed(path) and (not is_link or self._follow(Path(entry.path))):
                    yield path


def _is_listed(path: str) -> bool:
    """The wiki's own sources may lie in the mod's folder, but are no part of the mod."""
    return not path.startswith("docs/") or path.endswith(".lua")


def listed_paths(paths: Iterable[str]) -> list[str]:
    return sorted(path for path in paths if _is_listed(path) and not any(map(is_tool_folder, path.split("/")[:-1])))


def _entry_name(entry: zipfile.ZipInfo) -> str:
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        # Many tools write UTF-8 without saying so.
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


class Archive:
    """A zip within the limits. Each process opens it for itself, so it can be pickled and forked."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self.path = path.absolute()
        self._limits = limits
        self._opened: tuple[int, zipfile.ZipFile, dict[str, zipfile.ZipInfo]] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_opened": None}

    def _open(self) -> tuple[zipfile.ZipFile, dict[str, zipfile.ZipInfo]]:
        if self._opened is None or self._opened[0] != os.getpid():
            try:
                archive = zipfile.ZipFile(self.path)
            except _ZIP_ERRORS as error:
                message = f"cannot be opened as a zip ({error}). If it was cut off, download it again."
                raise FactorioError(message, self.path) from None
            self._check_limits(archive.infolist())
            entries = {}
            for entry in archive.infolist():
                name = _entry_name(entry)
                clean = clean_path(name)
                if clean and not name.endswith(("/", "\\")) and not stat.S_ISLNK(entry.external_attr >> 16):
                    entries[clean] = entry
            self._opened = (os.getpid(), archive, entries)
        return self._opened[1:]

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
        if self._opened is not None:
            self._opened[1].close()
            self._opened = None

    def names(self) -> list[str]:
        return sorted(self._open()[1])

    def read(self, name: str) -> bytes | None:
        archive, entries = self._open()
        entry = entries.get(name)
        if entry is None:
            return None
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
    def __init__(self, archive: Archive, root: str) -> None:
        """`root` is empty or ends with a slash."""
        self.location = archive.path
        self.root = root
        self._archive = archive

    def read(self, path: str) -> bytes | None:
        clean = clean_path(path)
        return None if clean is None else self._archive.read(self.root + clean)

    def paths(self) -> list[str]:
        return listed_paths(
            name.removeprefix(self.root) for name in self._archive.names() if name.startswith(self.root)
        )
