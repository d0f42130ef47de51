"""This module gives the types of the values in a dump. A saved dump is checked against them when it is opened.

Keys that are not named here are let through, so that a dump from a later release of the same format opens.
"""

import sys
from typing import Annotated, Any, Required, TypedDict

from msgspec import Meta

# The bounds rule out NaN and infinity, which Python's JSON reader accepts.
Number = Annotated[float, Meta(ge=-sys.float_info.max, le=sys.float_info.max)]


class DumpedRef(TypedDict):
    type: str
    name: str


class DumpedAmount(DumpedRef):
    amount: Number


class DumpedDetail(DumpedAmount, total=False):
    """This is an ingredient or product about which its amount does not say everything."""

    amount_min: Number
    amount_max: Number
    probability: Number
    shared_probability: list[Number]
    extra_count_fraction: Number
    ignored_by_productivity: Number
    percent_spoiled: Number
    temperature: Number
    minimum_temperature: Number
    maximum_temperature: Number


class DumpedTrigger(TypedDict):
    type: str
    targets: list[DumpedRef]
    count: Number
    quality: str
    comparator: str
    description: str


class DumpedEffect(TypedDict):
    type: str
    target: DumpedRef | None
    value: Number | bool | None
    description: str


class DumpedCondition(TypedDict, total=False):
    property: Required[str]
    min: Number
    max: Number


class DumpedAdjustment(TypedDict):
    """This is what a planet changes in the map generation of one entity or tile."""

    target: DumpedRef


class DumpedGeneration(TypedDict, total=False):
    generates: list[DumpedRef]
    adjusts: list[DumpedAdjustment]
    terrain: dict[str, Any]


class DumpedOutcome(TypedDict, total=False):
    """This is one thing that a weapon or another trigger does."""

    kind: Required[str]
    amount: Number
    times: Number
    chance: Number
    radius: Number
    length: Number
    faded: Number | None
    seconds: Number
    on_jump: bool


class DumpedFigure(TypedDict, total=False):
    key: Required[str]
    value: Required[Number]
    unit: Required[str]
    of: DumpedRef
    detail: Number
    outcome: DumpedOutcome
    field: str


class DumpedSurface(DumpedRef):
    properties: dict[str, Number]


class DumpedLuaFile(TypedDict):
    digest: str
    run: bool


class DumpedFinding(DumpedRef, total=False):
    rule: Required[str]
    message: Required[str]
    severity: str
    root: bool


class WholeDump(TypedDict, total=False):
    """This is the top level of a dump. Its records are checked one by one, so that an error can name the prototype."""

    recipes: Required[dict[str, Any]]
    technologies: Required[dict[str, Any]]
    items: dict[str, Any]
    fluids: dict[str, Any]
    machines: dict[str, Any]
    settings: dict[str, Any]
    others: dict[str, dict[str, Any]]
    game: str | None
    series: str
    difficulty: str
    language: str
    game_locale: bool
    methods: dict[str, Number]
    mods: dict[str, str]
    documented: list[str]
    surfaces: list[DumpedSurface]
    dependencies: dict[str, dict[str, str]]
    lua_files: dict[str, dict[str, DumpedLuaFile]]
    findings: list[DumpedFinding]
