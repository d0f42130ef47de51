"""What to load, as the command line, the plugin and scripts all say it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

Difficulty = Literal["normal", "expensive"]
SettingValue = bool | int | float | str | Mapping[str, float]

DEFAULT_GAME_URL = "https://github.com/wube/factorio-data/archive/refs/tags/{version}.zip"


@dataclass(frozen=True)
class Limits:
    """Bounds on what a mod may use."""

    seconds: float = 120
    memory_mib: int = 4096
    zip_mib: int = 4096
    zip_entries: int = 200_000
    nesting: int = 180
    formula_length: int = 2000


@dataclass(frozen=True)
class LoadOptions:
    mods: tuple[Path, ...] = ()
    game: str | None = None
    with_mods: tuple[str, ...] = ()
    mods_dir: Path | None = None
    allow_missing: tuple[str, ...] = ()
    # A string is converted to the setting's own type.
    settings: Mapping[str, SettingValue] = field(default_factory=dict)
    difficulty: Difficulty = "normal"
    language: str = "en"
    from_dump: Path | None = None
    game_url: str | None = None
    limits: Limits = Limits()
    # Relative paths start here, and with no `mods` a mod is looked for here.
    folder: Path = Path()


@dataclass(frozen=True)
class AnalysisOptions:
    """The author's say in costs and checks. A name may carry its type, as in `fluid:steam`."""

    # Items and fluids that costs stop at.
    raw_resources: tuple[str, ...] = ()
    # The recipe that costs use for an item or fluid.
    preferred_recipes: Mapping[str, str] = field(default_factory=dict)
    cost_multiplier: float = 1
    # Recipes, technologies, items, fluids and entities that the mod's scripts provide; `*` is a wildcard.
    script_unlocks: tuple[str, ...] = ()
    # Findings to silence: `RULE`, `NAME` or `RULE:NAME`; `*` is a wildcard.
    ignore_findings: tuple[str, ...] = ()


@dataclass(frozen=True)
class SiteOptions:
    # `mod` keeps only the pages of what the documented mods add.
    scope: Literal["all", "mod"] = "all"
    # Patterns of `NAME` or `TYPE:NAME` that get no page.
    exclude: tuple[str, ...] = ()
    game_art: bool = False
    checks_page: bool = False
    # Folders whose templates shadow ours.
    templates: tuple[Path, ...] = ()
