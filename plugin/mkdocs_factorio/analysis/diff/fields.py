"""This module finds what differs between two records of one prototype. A key that either lacks is not compared."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from mkdocs_factorio.analysis.diff.figures import as_figure_facts, with_changed_figures
from mkdocs_factorio.analysis.diff.properties import property_changes, set_changes
from mkdocs_factorio.analysis.diff.research import effect_changes, research_cost, research_cost_changes, shown_effects
from mkdocs_factorio.analysis.diff.result import FieldChange
from mkdocs_factorio.analysis.dump.keys import RECORD_KEYS, keys_compared_as
from mkdocs_factorio.analysis.dump.values import Record, conditions_of, plain, ref_of
from mkdocs_factorio.model.prototypes import Ref

_Key = TypeVar("_Key")

LOOKS = frozenset({"title", "icon", *keys_compared_as("look")})
AMOUNT_KEYS = keys_compared_as("amounts")
# A solver's rounding stays below this share of an amount.
ROUNDING_ERROR = 1e-7

_VALUE_KEYS = keys_compared_as("value")
_LOOK_KEYS = keys_compared_as("look")
_SET_KEYS = keys_compared_as("set")
_TABLE_KEYS = keys_compared_as("table")
_DIGEST_KEYS = keys_compared_as("digest")
# Where the Lua does not set one of these keys, it takes the value of the other.
_DEFAULTS_TO = {
    "hidden_in_factoriopedia": "hidden",
    "max_level": "level",
    "max_temperature": "default_temperature",
    "value": "default",
}
_MAIN_FACTS = ("fuel_value", "spoil_seconds", "stack_size", "speed", "energy_usage", "module_slots", "default")
_FACTS_WITHOUT_FIGURES = ("stack_size", "default")


def field_changes(base_type: str, before: Record, after: Record, ignored: frozenset[str]) -> tuple[FieldChange, ...]:
    """Return the differences between two records of a prototype, in both difficulties, apart from `ignored` keys."""
    changes = list(_edited_fields(base_type, before, after, ignored))
    # Figures also move with other prototypes, as a rocket's damage does with its projectile. That alone is no edit.
    if "figures" in before and "figures" in after and any(change.key not in LOOKS for change in changes):
        changes = with_changed_figures(changes, before, after)
        changes.sort(key=lambda change: change.key != "title")
    overrides = [record.get("other_difficulty") for record in (before, after)]
    if None not in overrides and any(overrides):
        old, new = before | before["other_difficulty"], after | after["other_difficulty"]
        # An edit outside the two blocks shows in both difficulties, and is told once.
        rest = [change for change in _edited_fields(base_type, old, new, ignored | LOOKS) if change not in changes]
        changes += [replace(change, other_difficulty=True) for change in rest]
    return tuple(changes)


def _edited_fields(base_type: str, before: Record, after: Record, ignored: frozenset[str]) -> Iterator[FieldChange]:
    """Yield the differences between two records in the order of a report, without figures or the other difficulty."""
    differing = {key for key in (before.keys() & after.keys()) - ignored if before[key] != after[key]}
    differing -= _redundant_keys(before, after)

    def whole_values(keys: Iterable[str]) -> list[FieldChange]:
        return [FieldChange(key, before[key], after[key]) for key in keys if key in differing]

    yield from whole_values(["title"])
    if base_type == "technology":
        yield from research_cost_changes(before, after, differing)
        if before.get("trigger") or after.get("trigger"):
            differing -= {"time", "ingredients"}
    for key in AMOUNT_KEYS:
        if key in differing or _details_key(key) in differing:
            yield from _amount_changes(key, before, after)
    if "categories" in differing and set(before["categories"]) != set(after["categories"]):
        yield from whole_values(["categories"])
    for key in _SET_KEYS:
        if key in differing:
            yield from set_changes(key, _set_entries(key, before), _set_entries(key, after))
    if "effects" in differing:
        yield from effect_changes(before, after)
    for key in _TABLE_KEYS:
        if key in differing:
            yield from _table_changes(key, before[key], after[key])
    if differing & {"surface_conditions", "properties"}:
        old_conditions, new_conditions = conditions_of(before), conditions_of(after)
        if any(set_changes("surface_conditions", old_conditions, new_conditions)):
            yield FieldChange("surface_conditions", old_conditions, new_conditions)
    yield from whole_values(_VALUE_KEYS)
    if "properties" in differing:
        already_told = {"surface_conditions": None}
        yield from property_changes(before["properties"] | already_told, after["properties"] | already_told)
    yield from whole_values(_LOOK_KEYS)
    if "generation" in differing:
        old, new = before["generation"], after["generation"]
        if base_type == "space-location" or (old and new):
            yield from property_changes(old, new, "generation")
        else:
            yield FieldChange("generation", bool(old), bool(new))
    yield from (FieldChange(key) for key in _DIGEST_KEYS if key in differing)


def _redundant_keys(before: Record, after: Record) -> set[str]:
    """Return the keys that only repeat something else in both records, so that a change in them is no news."""
    records = (before, after)
    redundant = set()
    for key, other in _DEFAULTS_TO.items():
        if all(record.get(key) == record.get(other) for record in records):
            redundant.add(key)
    if not any(record.get("localised", True) for record in records):
        # Both titles are made from the internal name.
        redundant.add("title")
    if all("generation" in record for record in records):
        redundant.add("map_generation")
    return redundant


def _set_entries(key: str, record: Record) -> list[Any]:
    """Return the entries of a list in a record without repeats, and with references for the names of prototypes."""
    entries = record.get(key, [])
    if base_type := RECORD_KEYS[key].names:
        return [plain(Ref(base_type, name)) for name in dict.fromkeys(entries)]
    return list({repr(entry): entry for entry in entries}.values())


def _table_changes(key: str, old: Mapping[str, float], new: Mapping[str, float]) -> Iterator[FieldChange]:
    """Yield a change for each name whose number differs between two tables. An absent name counts as 0."""
    for name in sorted(old.keys() | new.keys()):
        if old.get(name, 0) != new.get(name, 0):
            yield FieldChange(key, old.get(name, 0), new.get(name, 0), (name,))


def _details_key(amounts_key: str) -> str:
    """Return the key that has the details of a list of amounts: `product_details` for `products`."""
    return f"{amounts_key.removesuffix('s')}_details"


def _entries_by_material(record: Record, key: str, *, detailed: bool = True) -> dict[Ref, list[Record]]:
    """Return a record's ingredients or products by item or fluid, in the order written, with details if wanted."""
    entries: dict[Ref, list[Record]] = {}
    for entry in record.get(key, ()):
        earlier = entries.get(ref_of(entry))
        entries[ref_of(entry)] = [entry | {"amount": entry["amount"] + earlier[0]["amount"]} if earlier else entry]
    if not detailed:
        return entries
    details: dict[Ref, list[Record]] = {}
    for entry in record.get(_details_key(key), ()):
        details.setdefault(ref_of(entry), []).append(entry)
    for material, listed in details.items():
        entries[material] = sorted(listed, key=lambda entry: str(sorted(entry.items())))
    return entries


def _flattened(entries: dict[Ref, list[Record]]) -> list[Record]:
    return [entry for listed in entries.values() for entry in listed]


def _amount_changes(key: str, before: Record, after: Record) -> Iterator[FieldChange]:
    """Yield the ingredients or products that changed, came or went, and then a change in the order of their fluids."""
    detailed = _details_key(key) in before and _details_key(key) in after
    old = _entries_by_material(before, key, detailed=detailed)
    new = _entries_by_material(after, key, detailed=detailed)
    yield from (FieldChange(key, old[ref], new[ref], (ref,)) for ref in new if ref in old and old[ref] != new[ref])
    removed = {ref: entries for ref, entries in old.items() if ref not in new}
    added = {ref: entries for ref, entries in new.items() if ref not in old}
    if len(removed) == len(added) == 1:
        yield FieldChange(key, _flattened(removed), _flattened(added))
    else:
        yield from set_changes(key, _flattened(removed), _flattened(added))
    # The order of fluids decides which pipe takes which, unless each names its fluid box.
    fluids = {ref for ref in old.keys() & new.keys() if ref.type == "fluid" and "fluidbox_index" not in new[ref][0]}
    old_order = [plain(ref) for ref in old if ref in fluids]
    new_order = [plain(ref) for ref in new if ref in fluids]
    if detailed and old_order != new_order:
        yield FieldChange("fluid_order", old_order, new_order, (key,))


def batch_factor(old: Mapping[_Key, float], new: Mapping[_Key, float]) -> float | None:
    """Return the one factor by which every amount grew, or None if the amounts did not all grow alike."""
    if old.keys() != new.keys():
        return None
    factors = [new[key] / old[key] for key in old if old[key]]
    if not factors or not 0 < factors[0] < math.inf:
        return None
    return factors[0] if all(math.isclose(factor, factors[0], rel_tol=ROUNDING_ERROR) for factor in factors) else None


def main_facts(base_type: str, record: Record) -> Iterator[FieldChange]:
    """Yield what matters most about a prototype that came or went, with each value as the `after` of a fact."""
    values: dict[str, Any] = {}
    if base_type == "recipe":
        values = {key: _flattened(_entries_by_material(record, key)) for key in ("ingredients", "products")}
        values |= {"time": record.get("time"), "unlocked_by": _set_entries("unlocked_by", record)}
    elif base_type == "technology":
        values = {"count": research_cost(record)}
        values |= {key: _set_entries(key, record) for key in ("prerequisites", "unlocks")}
        values["effects"] = shown_effects(record)
    yield from (FieldChange(key, after=value, form="fact") for key, value in values.items() if value)
    for key in _MAIN_FACTS:
        value = record.get(key)
        # A setting's default is worth telling even when it is 0 or false.
        if value in (None, "") or (not value and key != "default"):
            continue
        fact = FieldChange(key, after=value, form="fact")
        if "figures" in record and key not in _FACTS_WITHOUT_FIGURES:
            yield from as_figure_facts(fact, record)
        else:
            yield fact
