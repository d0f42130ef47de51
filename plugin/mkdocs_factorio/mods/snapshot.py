"""Reads the mods that a repository held at one commit."""

import posixpath
from collections.abc import Sequence
from pathlib import Path

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.discovery import ModFolder, is_in_side_folder, precedence
from mkdocs_factorio.mods.files import is_in_tool_folder
from mkdocs_factorio.mods.git import GitFiles, Repository
from mkdocs_factorio.mods.info import read_mod
from mkdocs_factorio.mods.letter_case import in_any_case, saved_spelling
from mkdocs_factorio.mods.mod import Mod
from mkdocs_factorio.mods.pack import LIST_FILE, SETTINGS_FILE, Pack, read_pack
from mkdocs_factorio.options import Limits


class Snapshot:
    """Gives the mods in a repository at one commit. Zips among them are copied into `scratch`."""

    def __init__(self, repository: Repository, ref: str, scratch: Path, limits: Limits) -> None:
        self.repository = repository
        commit = repository.find_commit(ref)
        self._tree = repository.tree(commit)
        self._scratch = scratch / commit[:12]
        self._limits = limits
        # By folder, from the repository's root.
        self._mods: dict[str, Mod] = {}
        self._faults: dict[str, FactorioError] = {}
        for folder, name in map(posixpath.split, self._tree):
            if name.lower() == "info.json" and not is_in_tool_folder(folder):
                root = f"{folder}/" if folder else ""
                location = Path(f"{repository.root / folder}@{commit[:10]}")
                try:
                    self._mods[folder] = read_mod(GitFiles(self._tree, root, location))
                except FactorioError as error:
                    self._faults[folder] = error

    def relative_path(self, path: Path) -> str | None:
        """Return a path from the repository's root, with forward slashes, or None if it lies outside."""
        root, path = self.repository.root, path.resolve()
        return "/".join(path.relative_to(root).parts) if path.is_relative_to(root) else None

    def read(self, file: Path) -> bytes | None:
        """Return the bytes that a file of the work tree had at this commit, or None if it was not there."""
        entry = self._tree.get(saved_spelling(self.relative_path(file) or "", self._tree) or "")
        return entry.read() if entry else None

    def _extract_pack_files(self, source: str) -> Path:
        """Write the zips, mod list and settings that lay directly in a folder to scratch, and return where."""
        target = self._scratch / source
        target.mkdir(parents=True, exist_ok=True)
        for path, entry in self._tree.items():
            folder, name = posixpath.split(path)
            is_wanted = name.lower() in (LIST_FILE, SETTINGS_FILE) or name.lower().endswith(".zip")
            if folder == source and is_wanted and not entry.is_link and not (target / name).exists():
                (target / name).write_bytes(entry.read() or b"")
        return target

    def mods(self) -> list[Mod]:
        """Return all the mods of the commit, with higher versions first and samples last."""
        folders = sorted(self._mods, key=lambda folder: precedence(self._mods[folder]), reverse=True)
        folders.sort(key=is_in_side_folder)
        return [self._mods[folder] for folder in folders]

    def mods_in(self, parents: Sequence[Path]) -> list[Mod]:
        """Return the mods whose folders lay directly in one of these folders of the work tree."""
        folders = {self.relative_path(parent) for parent in parents}
        return [mod for folder, mod in self._mods.items() if folder and posixpath.dirname(folder) in folders]

    def base_copy(self, mod: Mod) -> Mod | None:
        """Return a mod as it was at this commit, wherever it lay, else the mod that had its folder, else None."""
        path = self.relative_path(mod.files.location)
        if path is None:
            return None
        if path in self._faults:
            raise self._faults[path]
        in_same_folder = self._mods.get(path)
        candidates = []
        if mod.files.location.is_file():
            old_zips = ModFolder(self._extract_pack_files(posixpath.dirname(path)), self._limits)
            candidates += old_zips.copies(mod.name)
        if in_same_folder:
            candidates.append(in_same_folder)
        candidates += self.mods()
        return next((other for other in candidates if other.name == mod.name), in_same_folder)

    def pack(self, current: ModFolder) -> Pack:
        """Return the pack in a folder as it was at this commit. What git does not track is taken as it is today."""
        copied = ModFolder(self._extract_pack_files(self.relative_path(current.folder) or ""), self._limits)
        for name in (LIST_FILE, SETTINGS_FILE):
            file, copy = in_any_case(current.folder / name), in_any_case(copied.folder / name)
            if file.is_file() and not copy.exists() and not self.repository.tracks(file):
                copy.write_bytes(file.read_bytes())
        untracked = [(current, entry) for entry in current.entries if not self.repository.tracks(entry)]
        sources = [*((copied, entry) for entry in copied.entries), *untracked]
        return read_pack(copied.folder, sources, self.mods_in([current.folder]))
