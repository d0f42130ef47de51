"""Which method worked out each part of a dump. Results of different methods say nothing about a change to a mod."""

from collections.abc import Mapping
from typing import Literal

from mkdocs_factorio.analysis.dump.gameplay import DECORATIVE_ENTITIES, LATER_FIELDS
from mkdocs_factorio.analysis.dump.values import SECTIONS, Dump, Record
from mkdocs_factorio.model.prototypes import Ref

Part = Literal["records", "progression", "costs", "findings"]

# Raise a part's number in any release that gives other results for the same mods.
METHODS: Mapping[Part, int] = {"records": 2, "progression": 2, "costs": 2, "findings": 3}

# The keys of a record that each part works out.
_RESULTS: Mapping[Part, frozenset[str]] = {
    "progression": frozenset({"reachable", "tier"}),
    "costs": frozenset(
        {"hand_cost", "raw_cost", "untraced", "cost_recipe", "cost_location", "imports", "cumulative_cost"}
    ),
}
# The keys that each method of `records` reads otherwise than the one before it.
_CORRECTED: Mapping[int, frozenset[str]] = {2: frozenset({"drain", "effectivity", "emissions"})}
# The base types that the first method had records of. Later ones have every type that bears on play.
_FIRST_TYPES = frozenset(
    {*SECTIONS.values(), "equipment", "equipment-grid", "tile", "quality"}
    | {"space-location", "space-connection", "asteroid-chunk"}
)


def method(dump: Dump, part: Part) -> int:
    """A dump that names none has the first."""
    return int(dump.get("methods", {}).get(part, 1))


def differing_parts(before: Dump, after: Dump) -> tuple[Part, ...]:
    return tuple(part for part in METHODS if method(before, part) != method(after, part))


def incomparable_keys(before: Dump, after: Dump) -> frozenset[str]:
    """The keys of records that differ between the two by method alone."""
    older, newer = sorted(method(dump, "records") for dump in (before, after))
    corrected = (keys for number, keys in _CORRECTED.items() if older < number <= newer)
    return frozenset().union(*corrected, *(_RESULTS.get(part, ()) for part in differing_parts(before, after)))


def comparable(ref: Ref, record: Record, other: Dump) -> Record | None:
    """As much of a record as the method of another dump would have written; None if it would have none."""
    if method(other, "records") > 1:
        return record
    if ref.type not in _FIRST_TYPES or record.get("subtype") in DECORATIVE_ENTITIES:
        return None
    if "properties" not in record or ref.type in ("recipe", "technology"):
        return record
    kept = {key: value for key, value in record["properties"].items() if key not in LATER_FIELDS and value != []}
    return record | {"properties": kept}


def is_same_game(before: Dump, after: Dump) -> bool:
    """The first method took the version from the game's info.json, which a checkout often has one patch ahead."""
    older, newer = sorted((before, after), key=lambda dump: method(dump, "records"))
    series, _, patch = (newer["game"] or "").rpartition(".")
    is_first = method(older, "records") == 1 < method(newer, "records")
    ahead = f"{series}.{int(patch) + 1}" if is_first and patch.isdecimal() else newer["game"]
    return older["game"] in (newer["game"], ahead)
