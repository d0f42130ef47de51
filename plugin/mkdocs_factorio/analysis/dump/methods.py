"""This module says which method worked out each part of a dump.

Results of different methods say nothing about a change to a mod, so a diff does not compare them.
"""

from collections.abc import Mapping

from mkdocs_factorio.analysis.dump.gameplay import DECORATIVE_ENTITIES, LATER_FIELDS
from mkdocs_factorio.analysis.dump.keys import RECORD_KEYS, Part
from mkdocs_factorio.analysis.dump.values import SECTIONS, Dump, Record
from mkdocs_factorio.model.prototypes import Ref

# Raise a part's number in any release that gives other results for the same mods.
METHODS: Mapping[Part, int] = {"records": 2, "progression": 3, "costs": 3, "findings": 3, "figures": 1}

# The keys that each method of `records` reads otherwise than the one before it.
_CORRECTED: Mapping[int, frozenset[str]] = {2: frozenset({"drain", "effectivity", "emissions"})}
# The base types that the first method had records of. Later ones have every type that bears on play.
_FIRST_TYPES = frozenset(
    {*SECTIONS.values(), "equipment", "equipment-grid", "tile", "quality"}
    | {"space-location", "space-connection", "asteroid-chunk"}
)


def method(dump: Dump, part: Part) -> int:
    """Return the number of the method that worked out a part of a dump, which is 1 if the dump names none."""
    return int(dump.get("methods", {}).get(part, 1))


def differing_parts(before: Dump, after: Dump) -> tuple[Part, ...]:
    """Return the parts that two dumps worked out by different methods."""
    return tuple(part for part in METHODS if method(before, part) != method(after, part))


def incomparable_keys(before: Dump, after: Dump) -> set[str]:
    """Return the keys of records that may differ between two dumps by method alone."""
    worked_out_otherwise = set(differing_parts(before, after)) - {"records"}
    keys = {key for key, declared in RECORD_KEYS.items() if declared.part in worked_out_otherwise}
    older, newer = sorted(method(dump, "records") for dump in (before, after))
    for number, corrected in _CORRECTED.items():
        if older < number <= newer:
            keys |= corrected
    return keys


def comparable_record(ref: Ref, record: Record, other: Dump) -> Record | None:
    """Return as much of a record as the method of another dump would have written, or None if it would have none."""
    if method(other, "records") > 1:
        return record
    if ref.type not in _FIRST_TYPES or record.get("subtype") in DECORATIVE_ENTITIES:
        return None
    if "properties" not in record or ref.type in ("recipe", "technology"):
        return record
    kept = {key: value for key, value in record["properties"].items() if key not in LATER_FIELDS and value != []}
    return record | {"properties": kept}


def is_same_game(before: Dump, after: Dump) -> bool:
    """Return whether two dumps were made with the same version of the game."""
    older, newer = sorted((before, after), key=lambda dump: method(dump, "records"))
    if older["game"] == newer["game"]:
        return True
    # The first method took the version from the game's info.json, which a checkout often has one patch ahead.
    only_older_is_first = method(older, "records") == 1 < method(newer, "records")
    series, _, patch = (newer["game"] or "").rpartition(".")
    return only_older_is_first and patch.isdecimal() and bool(older["game"] == f"{series}.{int(patch) + 1}")
