"""Finds the README of the documented mods, in their own files or in their repository."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from mkdocs_factorio.mods.dependencies import required_names
from mkdocs_factorio.mods.discovery import mod_folders, project_folder
from mkdocs_factorio.mods.files import FolderFiles, clean_path, names_matching
from mkdocs_factorio.mods.language_codes import matching_codes
from mkdocs_factorio.mods.letter_case import in_any_case, saved_spelling
from mkdocs_factorio.mods.mod import Mod, ModFiles, ModSet

_MARKDOWN_SUFFIXES = (".md", ".markdown")
_SUFFIXES = (*_MARKDOWN_SUFFIXES, ".txt", "")
# In the order in which GitHub looks. The one under docs/ is a page of the author's.
_REPOSITORY_FOLDERS = (".github/", "")


class Readme(NamedTuple):
    """This is a README, with the files that it may take pictures from."""

    files: ModFiles
    path: str
    content: bytes

    @property
    def is_markdown(self) -> bool:
        """Return whether the README's name ends in .md or .markdown."""
        return self.path.lower().endswith(_MARKDOWN_SUFFIXES)

    def read_beside(self, address: str) -> bytes | None:
        """Return the bytes of a file that the README links to, or None. A main slash starts at the top folder."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self.path), address.replace("\\", "/")))
        spelled = _path_as_saved(self.files, path)
        return self.files.read(spelled) if spelled else None


def _path_as_saved(files: ModFiles, path: str) -> str | None:
    """Return a path in the letter case in which these files have it, or None if it leads outside them."""
    clean = clean_path(path)
    if clean is None:
        return None
    if not isinstance(files, FolderFiles):
        return saved_spelling(clean, files.paths()) or clean
    on_disk = files.location
    for part in clean.split("/"):
        on_disk = in_any_case(on_disk / part)
    is_inside = files.location.resolve() in _resolved(on_disk).parents
    return on_disk.relative_to(files.location).as_posix() if is_inside else None


def _resolved(path: Path) -> Path:
    """Return a path with its links followed, or an empty path if that fails."""
    try:
        return path.resolve()
    except (OSError, RuntimeError):
        return Path()


def _main_mod(mods: Sequence[Mod]) -> Mod | None:
    """Return the mod that requires all the others, as a mod does its graphics, or None if none does."""
    for mod in mods:
        required = {mod.name, *required_names([mod])}
        if all(other.name in required for other in mods):
            return mod
    return None


def _common_repository(mod_set: ModSet, mods: Sequence[Mod]) -> Path | None:
    """Return the repository that holds all these mods in subfolders, and no mod that is not loaded, or None."""
    folders = {mod.files.location for mod in mods}
    projects = {project_folder(folder) for folder in folders}
    if len(projects) != 1 or projects & folders or not all(isinstance(mod.files, FolderFiles) for mod in mods):
        return None
    project = projects.pop()
    in_project = set(mod_folders(project))
    loaded = {mod.files.location for mod in mod_set.mods}
    return project if folders.issubset(in_project) and in_project.issubset(loaded) else None


def _readme_folders(mod_set: ModSet) -> Iterator[tuple[ModFiles, str]]:
    """Yield the places where a README may be, best first, as a set of files and a folder in it."""
    mods = mod_set.documented_mods
    if main := _main_mod(mods):
        yield from ((main.files, folder) for folder in _REPOSITORY_FOLDERS)
    if repository := _common_repository(mod_set, mods):
        yield from ((FolderFiles(repository), folder) for folder in _REPOSITORY_FOLDERS)


def _names_in(files: ModFiles, folder: str) -> list[str]:
    """Return the names that may be READMEs in a folder, which is empty or ends in a slash."""
    if isinstance(files, FolderFiles):
        location = in_any_case(files.location / folder) if folder else files.location
        return names_matching(location, "readme.*")
    return [path[len(folder) :] for path in files.paths() if path.lower().startswith(folder)]


def _readme_names(names: Sequence[str], language: str) -> list[str]:
    """Return the READMEs among the names of a folder, the first choice for a language first."""
    plain: list[str] = []
    by_code: dict[str, list[str]] = {}
    for suffix in _SUFFIXES:
        for name in names:
            match = re.fullmatch(rf"readme(?:[._-]([\w-]+))?{re.escape(suffix)}", name, re.IGNORECASE)
            if match and match[1]:
                by_code.setdefault(match[1], []).append(name)
            elif match:
                plain.append(name)
    codes = matching_codes(language, by_code) if language else []
    return [name for code in codes for name in by_code[code]] + plain


def find_readme(mod_set: ModSet, language: str = "") -> Readme | None:
    """Return the README of the documented mods. One in the language, such as README.de.md, comes first."""
    for files, folder in _readme_folders(mod_set):
        for name in _readme_names(_names_in(files, folder), language):
            path = _path_as_saved(files, folder + name)
            if path and (content := files.read(path)):
                return Readme(files, path, content)
    return None
