"""Holds what the settings and data stages leave behind."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from mkdocs_factorio.options import SettingValue

# A Lua table as the game's dump writes it: a list for a sequence, else a dict in `pairs` order with keys as text.
Table = dict[str, Any]


@dataclass(frozen=True)
class RawData:
    """The prototypes and settings that a load made, and which mod made each."""

    # `data.raw`: type, then name.
    prototypes: Mapping[str, Mapping[str, Table]]
    # The mod that first added each prototype: type, then name. Empty for the game's own dump.
    origins: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # Where that happened, as `__mod__/file.lua:line`: type, then name. Absent where it is not known.
    source_lines: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # `data.raw` of the settings stage by name, who added each, and the value of each startup setting.
    settings: Mapping[str, Table] = field(default_factory=dict)
    setting_origins: Mapping[str, str] = field(default_factory=dict)
    setting_values: Mapping[str, SettingValue] = field(default_factory=dict)
    # Mods outside the game that called `math.random`: their results may differ from the game's.
    random_mods: tuple[str, ...] = ()
    # Every file that either stage ran, as `__mod__/path.lua`.
    files_run: frozenset[str] = frozenset()
    warnings: tuple[str, ...] = ()
