"""This module declares every option once. mkdocs.yml, the flags and the Python API all follow from these fields."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

from mkdocs_factorio.options import readers as read
from mkdocs_factorio.options.option import Option, declared_options

Difficulty = Literal["normal", "expensive"]
SettingValue = bool | int | float | str | Mapping[str, float]

DEFAULT_GAME_URL = "https://github.com/wube/factorio-data/archive/refs/tags/{version}.zip"
DEFAULT_PORTAL_URL = "https://mods.factorio.com"

_Repeatable = partial(Option, repeatable=True)
_ForSites = partial(Option, site_only=True)


@dataclass(frozen=True)
class Limits:
    """This sets bounds on the time, memory and sizes that a mod may use."""

    seconds: float = 120
    memory_mib: int = 4096
    zip_mib: int = 4096
    zip_entries: int = 200_000
    nesting: int = 180
    formula_length: int = 2000
    download_seconds: int = 1800
    prototype_mib: int = 32


def _read_limits(value: object) -> Limits:
    """Return the limits that NAME=VALUE pairs give, with defaults for the rest. Raise ValueError for a bad one."""
    known = [limit.name for limit in fields(Limits)]
    limits: dict[str, Any] = {}
    for name, given in read.pairs(value).items():
        if name not in known:
            raise ValueError(f"must name some of {', '.join(known)}")
        limits[name] = read.positive(given) if name == "seconds" else math.ceil(read.positive(given))
    return Limits(**limits)


@dataclass(frozen=True)
class LoadOptions:
    """This holds the options that say which game and mods to load, and how."""

    mods: Annotated[tuple[Path, ...], Option(read.paths, is_path="always")] = ()
    game: Annotated[
        str | None,
        Option(
            read.text,
            "--game PATH|VERSION|none",
            "An install, its data folder or a factorio-data checkout; a version to download; or no game.",
            is_path="if it exists",
        ),
    ] = None
    with_mods: Annotated[
        tuple[str, ...],
        _Repeatable(read.texts, "--with NAME|PATH", "Also load this expansion or mod.", "with", is_path="if it exists"),
    ] = ()
    mods_dir: Annotated[
        Path | None,
        Option(
            read.path,
            "--mods-dir PATH",
            "Where to find dependencies. With no MOD, the pack to document.",
            is_path="always",
        ),
    ] = None
    download: Annotated[
        bool, Option(read.boolean, "--download", "Download the dependencies, and the game, that are not at hand.")
    ] = False
    mod_sources: Annotated[
        Mapping[str, str],
        _Repeatable(read.text_pairs, "--mod-source NAME=GIT_URL", "Where to download a mod from; @REF pins a commit."),
    ] = field(default_factory=dict)
    portal_url: Annotated[str | None, Option(read.text, "--portal-url URL", "The mod portal, or a mirror of it.")] = (
        None
    )
    allow_missing: Annotated[
        tuple[str, ...], _Repeatable(read.texts, "--allow-missing NAME", "Go on without this required mod.")
    ] = ()
    # A string is converted to the setting's own type.
    settings: Annotated[
        Mapping[str, SettingValue],
        _Repeatable(read.setting_values, "--setting NAME=VALUE", "A startup setting.", "setting"),
    ] = field(default_factory=dict)
    difficulty: Annotated[
        Difficulty, Option(read.OneOf("normal", "expensive"), "--difficulty", "For 1.1. Default: normal.")
    ] = "normal"
    language: Annotated[
        str, Option(read.language_code, "--language CODE", "The language of the wiki and its names. Default: en.")
    ] = "en"
    from_dump: Annotated[
        Path | None,
        Option(
            read.path,
            "--from-dump PATH",
            "The game's own --dump-data output, in place of running Lua.",
            is_path="always",
        ),
    ] = None
    game_url: Annotated[
        str | None, Option(read.text, "--game-url URL", "Where --game VERSION downloads from; {version} is filled in.")
    ] = None
    limits: Annotated[
        Limits, _Repeatable(_read_limits, "--limit NAME=VALUE", "A limit on loading, such as seconds=300.")
    ] = Limits()
    # Relative paths start here, and with no `mods` a mod is looked for here.
    folder: Path = Path()
    # Whether only mkdocs.yml names the portal, which then gets no token.
    is_portal_from_file: bool = False


@dataclass(frozen=True)
class AnalysisOptions:
    """This holds the author's options for costs and checks. A name may carry its type, as in `fluid:steam`."""

    raw_resources: Annotated[
        tuple[str, ...], _Repeatable(read.texts, "--raw-resource NAME", "An item or fluid that costs stop at.")
    ] = ()
    preferred_recipes: Annotated[
        Mapping[str, str],
        _Repeatable(read.text_pairs, "--prefer-recipe NAME=RECIPE", "The recipe that costs use for something."),
    ] = field(default_factory=dict)
    cost_multiplier: Annotated[
        float, Option(read.positive, "--cost-multiplier FLOAT", "The map's technology price multiplier.")
    ] = 1
    # Recipes, technologies, items, fluids and entities; `*` is a wildcard.
    script_unlocks: Annotated[
        tuple[str, ...], _Repeatable(read.texts, "--script-unlock NAME", "Something that the mod's scripts provide.")
    ] = ()
    # `RULE`, `NAME` or `RULE:NAME`; `*` is a wildcard.
    ignore_findings: Annotated[
        tuple[str, ...], _Repeatable(read.texts, "--ignore-finding RULE:NAME", "A finding to silence.")
    ] = ()


@dataclass(frozen=True)
class SiteOptions:
    """This holds the options that say which pages the wiki has, and how they look."""

    scope: Annotated[
        Literal["all", "mod"],
        _ForSites(read.OneOf("all", "mod"), "--scope", "Pages for everything, or only for the mods' own."),
    ] = "all"
    exclude: Annotated[
        tuple[str, ...],
        _ForSites(
            read.texts, "--exclude PATTERN", "NAME or TYPE:NAME that gets no page; * is a wildcard.", repeatable=True
        ),
    ] = ()
    game_art: Annotated[
        bool, _ForSites(read.boolean, "--game-art", "Use Wube's icons, from an install of the game.")
    ] = False
    readme: Annotated[
        bool, _ForSites(read.boolean, "--readme", "Show the mod's README on the home page. Default: on.")
    ] = True
    checks_page: Annotated[
        bool, _ForSites(read.boolean, "--checks-page", "Add a page with the findings of `check`.")
    ] = False
    templates: Annotated[
        tuple[Path, ...],
        _ForSites(
            read.paths, "--templates DIR", "A folder of templates that shadow ours.", repeatable=True, is_path="always"
        ),
    ] = ()


@dataclass(frozen=True)
class Variant:
    """This names other settings and mods that `check` and `diff` also run. They add to the project's own."""

    name: str
    settings: Mapping[str, SettingValue] = field(default_factory=dict)
    with_mods: tuple[str, ...] = ()
    allow_missing: tuple[str, ...] = ()
    difficulty: Difficulty | None = None


def _read_variants(value: object) -> tuple[Variant, ...]:
    """Return the variants in a mapping from each one's name to its options. Raise ValueError for a bad one."""
    field_names = {variant_field.name for variant_field in fields(Variant)}
    known = [key for key, option in OPTIONS.items() if option.field in field_names]
    if not isinstance(value, Mapping) or not all(isinstance(given, Mapping) for given in value.values()):
        raise ValueError(f"must give each variant a name, and under it some of {', '.join(known)}")
    variants = []
    for name, given in value.items():
        values: dict[str, Any] = {}
        for key, entry in given.items():
            if key not in known:
                raise ValueError(f"has '{key}' under '{name}', which takes only {', '.join(known)}")
            try:
                values[OPTIONS[key].field] = OPTIONS[key].read(entry)
            except ValueError as error:
                raise ValueError(f"has '{key}' under '{name}', which {error}") from None
        variants.append(Variant(str(name), **values))
    return tuple(variants)


@dataclass(frozen=True)
class Config:
    """This holds all the options of one project."""

    load: LoadOptions
    analysis: AnalysisOptions
    site: SiteOptions
    # True for the one in the game's install.
    api: Annotated[
        Path | bool,
        Option(
            read.path_or_boolean,
            "--api PATH",
            "prototype-api.json or its folder, to check fields against and build the API reference from.",
            is_path="always",
        ),
    ] = False
    against: Annotated[
        str | None,
        _ForSites(
            read.text,
            "--against BASE",
            "Show what changed since this git ref, mod or saved dump.",
            is_path="if it exists",
        ),
    ] = None
    variants: Annotated[tuple[Variant, ...], Option(_read_variants)] = ()
    # May hold `all`.
    languages: Annotated[
        tuple[str, ...],
        _ForSites(
            read.language_codes,
            "--languages CODE,CODE|all",
            "Further languages, each in a folder of its own.",
            repeatable=True,
        ),
    ] = ()
    translations: Annotated[
        Path | None,
        _ForSites(
            read.path, "--translations DIR", "Your own catalogues, as CODE.po. Default: translations.", is_path="always"
        ),
    ] = None
    # Empty, or ending in a slash.
    prefix: Annotated[
        str, _ForSites(read.site_folder, "--prefix FOLDER", "The folder of the site that the wiki goes in.")
    ] = ""
    navigation: Annotated[bool, Option(read.boolean)] = True
    enabled: Annotated[bool, Option(read.boolean)] = True


OPTIONS = declared_options(LoadOptions, AnalysisOptions, SiteOptions, Config)
