"""Reads the files of a mod in a folder, and says which paths belong to a mod. No path or link leads out of it."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from mkdocs_factorio.disk.inputs import depends_on, query
from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log

_TOOL_FOLDERS = frozenset({"node_modules", "__pycache__", "__MACOSX"})
# A folder with one of these is a Python environment, a cache or a built site.
_GENERATED_MARKS = ("pyvenv.cfg", "conda-meta", "CACHEDIR.TAG", "sitemap.xml", "404.html")


def is_tool_folder(name: str) -> bool:
    """Return whether a folder of this name is hidden or belongs to a tool, as `.git` and `node_modules` do."""
    return name.startswith(".") or name in _TOOL_FOLDERS


def is_in_tool_folder(folder: str) -> bool:
    """Return whether a `/`-separated folder is, or lies in, a hidden folder or one of a tool."""
    return any(is_tool_folder(name) for name in folder.split("/"))


def clean_path(path: str) -> str | None:
    """Return a path inside a mod with single forward slashes, or None if it could point outside or into `.git`."""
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
                if target is None or (is_link and (linked or folder.is_relative_to(target))):
                    continue
                yield from _walk(root, target, f"{path}/", linked=linked or is_link)
            elif entry.is_file() and _belongs_to_mod(path) and (not is_link or _follow_links(root, on_disk)):
                yield path


class FolderFiles:
    """Gives the files of a mod that lies in a folder."""

    def __init__(self, folder: Path) -> None:
        self.location = folder.absolute()
        self._root = long_path(Path(os.path.realpath(long_path(folder))))
        self._warned_links: set[Path] = set()

    def read(self, path: str) -> bytes | None:
        """Return the bytes of a file, or None if the mod has no such file."""
        clean = clean_path(path)
        if clean is None:
            return None
        try:
            data = _read_inside(self._root, clean)
            if data is None and _follow_links(self._root, self._root / clean) is None:
                self._warn_of_link(self.location / clean)
        except PermissionError as error:
            raise FactorioError(f"cannot be read: {error.strerror}.", self.location / clean) from None
        except (OSError, ValueError):
            return None
        return data

    def _warn_of_link(self, link: Path) -> None:
        """Warn, once for each link, that it leads out of the mod and is not read."""
        if link not in self._warned_links:
            self._warned_links.add(link)
            log.warning(f"{link}: not read, because a link may not lead out of the mod. Copy the file into the mod.")

    def paths(self, *endings: str) -> list[str]:
        """Return the sorted paths of the mod's files with one of these endings, or of all its files."""
        return _paths_inside(self._root, *endings)


def _belongs_to_mod(path: str) -> bool:
    """Return False for the wiki's own sources under docs/, and for the `._NAME` that macOS writes beside each file."""
    is_wiki_source = path.startswith("docs/") and not path.endswith(".lua")
    is_macos_metadata = "/._" in f"/{path}"
    return not is_wiki_source and not is_macos_metadata


def listed_paths(paths: Iterable[str], endings: tuple[str, ...]) -> list[str]:
    """Return, sorted, those paths of a zip or commit that are the mod's own and have one of these endings."""
    listed = []
    for path in paths:
        folder = path.rpartition("/")[0]
        if has_ending(path, endings) and _belongs_to_mod(path) and not is_in_tool_folder(folder):
            listed.append(path)
    return sorted(listed)
