"""The mods that a repository held at one commit."""

import posixpath
from collections.abc import Sequence
from pathlib import Path

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.discovery import SIDE_FOLDERS, ModFolder, precedence
from mkdocs_factorio.mods.files import is_tool_folder
from mkdocs_factorio.mods.git import GitFiles, Repository
from mkdocs_factorio.mods.info import read_mod
from mkdocs_factorio.mods.letter_case import in_any_case, saved_spelling
from mkdocs_factorio.mods.mod import Mod
from mkdocs_factorio.mods.pack import LIST_FILE, SETTINGS_FILE, Pack, read_pack
from mkdocs_factorio.options import Limits


class Snapshot:
    """The mods in a repository at one commit. Zips among them are copied into `scratch`."""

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
            if name.lower() == "info.json" and not any(map(is_tool_folder, folder.split("/"))):
                location = Path(f"{repository.root / folder}@{commit[:10]}")
                try:
                    self._mods[folder] = read_mod(GitFiles(self._tree, folder and f"{folder}/", location))
                except FactorioError as error:
                    self._faults[folder] = error

    def relative_path(self, path: Path) -> str | None:
        """From the repository's root; None for what is outside the repository."""
        root, path = self.repository.root, path.resolve()
        return "/".join(path.relative_to(root).parts) if path.is_relative_to(root) else None

    def read(self, file: Path) -> bytes | None:
        entry = self._tree.get(saved_spelling(self.relative_path(file) or "", self._tree) or "")
        return entry.read() if entry else None

    def _copy(self, source: str) -> Path:
        """Writes the zips and the list and settings that lay directly in a folder."""
        target = self._scratch / source
        target.mkdir(parents=True, exist_ok=True)
        for path, entry in self._tree.items():
            folder, name = posixpath.split(path)
            is_wanted = name.lower() in (LIST_FILE, SETTINGS_FILE) or name.lower().endswith(".zip")
            if folder == source and is_wanted and not entry.is_link and not (target / name).exists():
                (target / name).write_bytes(entry.read() or b"")
        return target

    def mods(self) -> list[Mod]:
        """Samples and older copies come last."""
        ranked = sorted(self._mods.items(), key=lambda pair: precedence(pair[1]), reverse=True)
        return [mod for _, mod in sorted(ranked, key=lambda pair: not SIDE_FOLDERS.isdisjoint(pair[0].split("/")))]

    def mods_in(self, parents: Sequence[Path]) -> list[Mod]:
        folders = {self.relative_path(parent) for parent in parents}
        return [mod for folder, mod in self._mods.items() if folder and posixpath.dirname(folder) in folders]

    def base_copy(self, mod: Mod) -> Mod | None:
        """The same mod, wherever it was; else the one that had its folder under another name."""
        path = self.relative_path(mod.files.location)
        if path is None:
            return None
        if path in self._faults:
            raise self._faults[path]
        in_same_folder = self._mods.get(path)
        candidates = [*([in_same_folder] if in_same_folder else []), *self.mods()]
        if mod.files.location.is_file():
            candidates[:0] = ModFolder(self._copy(posixpath.dirname(path)), self._limits).copies(mod.name)
        return next((other for other in candidates if other.name == mod.name), in_same_folder)

    def pack(self, current: ModFolder) -> Pack:
        """What git does not track, such as downloaded zips, is taken as it is today."""
        copied = ModFolder(self._copy(self.relative_path(current.folder) or ""), self._limits)
        for name in (LIST_FILE, SETTINGS_FILE):
            file, copy = in_any_case(current.folder / name), in_any_case(copied.folder / name)
            if file.is_file() and not copy.exists() and not self.repository.tracks(file):
                copy.write_bytes(file.read_bytes())
        untracked = [(current, entry) for entry in current.entries if not self.repository.tracks(entry)]
        sources = [*((copied, entry) for entry in copied.entries), *untracked]
        return read_pack(copied.folder, sources, self.mods_in([current.folder]))
