"""Reads a mods folder as the game does, with its mod-list.json and mod-settings.dat."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.mods.discovery import ModFolder, precedence
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.mods.mod import Mod, Version
from mkdocs_factorio.mods.settings_file import read_startup_settings
from mkdocs_factorio.options import SettingValue
from mkdocs_factorio.text_files import read_bytes, read_json

LIST_FILE = "mod-list.json"
SETTINGS_FILE = "mod-settings.dat"


@dataclass(frozen=True)
class ListEntry:
    """This is what mod-list.json says of one mod."""

    enabled: bool
    version: Version | None = None


def read_mod_list(file: Path) -> dict[str, ListEntry]:
    """Return the entries of a mod-list.json by the mod's name, or none if there is no such file."""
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
        entries[entry["name"].strip()] = ListEntry(enabled == "true", parse_version(entry.get("version")))
    return entries


def _disabled_names(listed: Mapping[str, ListEntry]) -> frozenset[str]:
    """Return the names of the mods that mod-list.json switches off."""
    return frozenset(name for name, entry in listed.items() if not entry.enabled)


@dataclass(frozen=True)
class Pack:
    """This is a modpack: the copies of mods in a folder, which of them are enabled, and its startup settings."""

    folder: Path
    listed: Mapping[str, ListEntry]
    copies: Sequence[Mod]
    settings: Mapping[str, SettingValue]

    @property
    def disabled(self) -> frozenset[str]:
        """Return the names of the mods that mod-list.json switches off."""
        return _disabled_names(self.listed)

    def mods(self, series: str | None) -> list[Mod]:
        """Return one copy of each enabled mod: the listed version, else the newest for this series, else the newest."""
        by_name: dict[str, list[Mod]] = {}
        for mod in self.copies:
            by_name.setdefault(mod.name, []).append(mod)
        chosen = []
        for name, copies in by_name.items():
            entry = self.listed.get(name, ListEntry(enabled=True))
            pinned = [mod for mod in copies if mod.version == entry.version]
            fitting = [mod for mod in copies if mod.factorio_version == series]
            if entry.enabled:
                chosen.append(max(pinned or fitting or copies, key=precedence))
        return chosen


def read_pack(folder: Path, sources: Iterable[tuple[ModFolder, Path]], others: Sequence[Mod] = ()) -> Pack:
    """Return the pack whose list and settings are in `folder`, or raise one error for all that cannot be read.

    Its mods are `others`, and those in `sources`, each of which is a folder of mods and one of its entries.
    """
    listed = read_mod_list(in_any_case(folder / LIST_FILE))
    disabled = _disabled_names(listed)
    copies, problems = list(others), []
    for source, entry in sources:
        if source.entries[entry] in disabled:
            continue
        try:
            copies += source.mods_of(entry)
        except FactorioError as error:
            problems.append(str(error))
    settings: Mapping[str, SettingValue] = {}
    file = in_any_case(folder / SETTINGS_FILE)
    if file.exists():
        try:
            settings = read_startup_settings(read_bytes(file), str(file))
        except FactorioError as error:
            problems.append(str(error))
    raise_all(problems)
    return Pack(folder, listed, copies, settings)


def read_pack_folder(source: ModFolder) -> Pack:
    """Return the pack that a folder of mods makes, with its own list and settings."""
    return read_pack(source.folder, ((source, entry) for entry in source.entries))
