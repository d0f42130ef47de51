"""Finds files that are saved in another letter case than we or the game look for, which Windows hides."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from mkdocs_factorio.mods.files import names_matching
from mkdocs_factorio.mods.mod import Mod, ModFiles

# Each group must be in lower case. These only describe the mod, so we read them in any case.
_READ = re.compile(r"(info\.json|changelog\.txt|thumbnail\.png)|(locale/)[^/]+/[^/]+(\.cfg)", re.IGNORECASE | re.ASCII)
# These would change the prototypes or a saved game, so we leave them out as the game does.
_LEFT_OUT = re.compile(
    r"((?:data|settings)(?:-updates|-final-fixes)?\.lua|control\.lua)|(migrations/)[^/]+(\.json|\.lua)",
    re.IGNORECASE | re.ASCII,
)


def saved_spelling(name: str, saved_names: Iterable[str]) -> str | None:
    """Return the saved name that is `name`, else the first that differs from it only in letter case, else None."""
    alike = [saved for saved in saved_names if saved.lower() == name.lower()]
    if name in alike:
        return name
    return alike[0] if alike else None


def in_any_case(path: Path) -> Path:
    """Return the path as it is saved on disk, in whatever letter case. A path that is not there stays as it is."""
    folder = path.parent
    if folder != path and not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises where access is denied)
        folder = in_any_case(folder)
    name = saved_spelling(path.name, names_matching(folder, re.escape(path.name)))
    return folder / (name or path.name)


def read_in_any_case(files: ModFiles, path: str) -> bytes | None:
    """Return the content of a mod's file, in whatever letter case its path is saved, or None if there is none."""
    data = files.read(path)
    if data is None and (saved := saved_spelling(path, files.paths(path.lower()))):
        return files.read(saved)
    return data


def _right_spelling(match: re.Match[str]) -> str:
    """Return the matched path as the game wants it, with each group of the match in lower case."""
    path = match[0]
    for group, text in enumerate(match.groups(), 1):
        if text is not None:
            path = path[: match.start(group)] + text.lower() + path[match.end(group) :]
    return path


def letter_case_warnings(mod: Mod) -> Iterator[str]:
    """Yield a warning for each file of a mod that the game would miss on Linux, such as `Data.lua`."""
    paths = [] if mod.builtin else mod.files.paths(".lua", ".json", ".cfg", "changelog.txt", "thumbnail.png")
    present = set(paths)
    for path in paths:
        match = _READ.fullmatch(path) or _LEFT_OUT.fullmatch(path)
        if match is None:
            continue
        right = _right_spelling(match)
        if right not in present:
            outcome = "It is read here all the same" if match.re is _READ else "So it is left out here"
            cause = "letter case matters to the game in a zip and on Linux"
            yield f"__{mod.name}__/{path}: {cause}. {outcome}. Rename it to {right}."
