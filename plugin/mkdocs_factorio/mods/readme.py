"""Finds the README of the documented mods, in their own files or in their repository."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from mkdocs_factorio.mods.discovery import mod_folders, project_folder
from mkdocs_factorio.mods.files import FolderFiles, clean_path, names_matching
from mkdocs_factorio.mods.language_codes import matching_codes
from mkdocs_factorio.mods.letter_case import in_any_case, saved_spelling
from mkdocs_factorio.mods.mod import Mod, ModFiles, ModSet

_SUFFIXES = (".md", ".markdown", ".txt", "")
# In the order in which GitHub looks. The one under docs/ is a page of the author's.
_REPOSITORY_FOLDERS = (".github/", "")


class Readme(NamedTuple):
    """A README, and the files that it may take pictures from."""

    files: ModFiles
    path: str
    content: bytes

    @property
    def is_markdown(self) -> bool:
        return self.path.lower().endswith(_SUFFIXES[:2])

    def read_beside(self, address: str) -> bytes | None:
        """`address` starts at the README's folder, or with a slash at the top."""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self.path), address.replace("\\", "/")))
        spelled = _spelling(self.files, path)
        return self.files.read(spelled) if spelled else None


def _spelling(files: ModFiles, path: str) -> str | None:
    """The path as it is saved, which on Windows may be in any letter case. None unless it lies inside."""
    clean = clean_path(path)
    if clean is None:
        return None
    if not isinstance(files, FolderFiles):
        return saved_spelling(clean, files.paths()) or clean
    found = files.location
    for part in clean.split("/"):
        found = in_any_case(found / part)
    is_inside = files.location.resolve() in _resolved(found).parents
    return found.relative_to(files.location).as_posix() if is_inside else None


def _resolved(path: Path) -> Path:
    try:
        return path.resolve()
    except (OSError, RuntimeError):
        return Path()


def _leading_mod(mods: Sequence[Mod]) -> Mod | None:
    """The one that requires all the others, as a mod does its graphics."""
    for mod in mods:
        required = {mod.name, *(each.name for each in mod.dependencies if each.is_required)}
        if all(other.name in required for other in mods):
            return mod
    return None


def _repository(mod_set: ModSet, mods: Sequence[Mod]) -> Path | None:
    """The one that holds these mods in subfolders, unless it is also about mods that are not loaded."""
    folders = {mod.files.location for mod in mods}
    projects = {project_folder(folder) for folder in folders}
    if len(projects) != 1 or projects & folders or not all(isinstance(mod.files, FolderFiles) for mod in mods):
        return None
    project = projects.pop()
    return project if folders <= set(mod_folders(project)) <= {mod.files.location for mod in mod_set.mods} else None


def readme_folders(mod_set: ModSet) -> Iterator[tuple[ModFiles, str]]:
    """Where a README may be, the first choice first."""
    mods = [mod for mod in mod_set.mods if mod.name in mod_set.documented and not mod.builtin]
    if leading := _leading_mod(mods):
        yield from ((leading.files, folder) for folder in _REPOSITORY_FOLDERS)
    if repository := _repository(mod_set, mods):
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
    for files, folder in readme_folders(mod_set):
        for name in _readme_names(_names_in(files, folder), language):
            path = _spelling(files, folder + name)
            if path and (content := files.read(path)):
                return Readme(files, path, content)
    return None
