"""A mods folder as the game reads it: mod-list.json and mod-settings.dat."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.mods.discovery import ModFolder, precedence
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.mod import Mod, Version
from mkdocs_factorio.mods.settings_file import read_startup_settings
from mkdocs_factorio.options import SettingValue
from mkdocs_factorio.text_files import read_bytes, read_json


@dataclass(frozen=True)
class ListEntry:
    enabled: bool
    version: Version | None = None


def read_mod_list(file: Path) -> dict[str, ListEntry]:
    if not file.exists():
        return {}
    content = read_json(read_bytes(file), str(file))
    listed = content.get("mods") if isinstance(content, dict) else None
    if not isinstance(listed, list):
        raise FactorioError('expected {"mods": [{"name": "base", "enabled": true}, ...]}.', file)
    entries = {}
    for number, entry in enumerate(listed, 1):
        if not isinstance(entry, dict) or not isinstance(entry.get("name"), str):
            raise FactorioError(f'entry {number} of "mods" has no "name".', file)
        # Old versions of the game wrote the flag as text.
        enabled = str(entry.get("enabled", True)).lower()
        if enabled not in ("true", "false"):
            raise FactorioError(f'"enabled" of {entry["name"]} must be true or false.', file)
        entries[entry["name"]] = ListEntry(enabled == "true", parse_version(entry.get("version")))
    return entries


class Pack:
    def __init__(self, folder: ModFolder) -> None:
        self.list_file = folder.folder / "mod-list.json"
        self.listed = read_mod_list(self.list_file)
        self.disabled = frozenset(name for name, entry in self.listed.items() if not entry.enabled)
        self._folder = folder
        self._copies: dict[str, list[Mod]] = {}
        problems = []
        for entry, name in folder.entries.items():
            if name in self.disabled:
                continue
            try:
                for mod in folder.mods_of(entry):
                    if mod.name not in self.disabled:
                        self._copies.setdefault(mod.name, []).append(mod)
            except FactorioError as error:
                problems.append(str(error))
        raise_all(problems)

    def mods(self, series: str | None) -> list[Mod]:
        """One copy of each enabled mod: the pinned one, else the newest that the game can load."""
        chosen = []
        for name, copies in self._copies.items():
            entry = self.listed.get(name)
            pinned = [mod for mod in copies if entry and mod.version == entry.version]
            fitting = [mod for mod in copies if mod.factorio_version == series]
            chosen.append(max(pinned or fitting or copies, key=precedence))
        return chosen

    def settings(self) -> Mapping[str, SettingValue]:
        file = self._folder.folder / "mod-settings.dat"
        return read_startup_settings(read_bytes(file), str(file)) if file.exists() else {}
