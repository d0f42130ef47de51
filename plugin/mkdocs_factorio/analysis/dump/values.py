"""This module turns values into the forms that they take in a dump, and back."""

import math
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from mkdocs_factorio.model.prototypes import Ref

FORMAT = 1
Dump = dict[str, Any]
Record = dict[str, Any]

# Each section of prototypes, and their base type. `others` holds the remaining ones by base type.
SECTIONS = {
    "recipes": "recipe",
    "technologies": "technology",
    "items": "item",
    "fluids": "fluid",
    "machines": "entity",
    "settings": "mod-setting",
}


def finite(value: float) -> float:
    """Return a number that JSON can hold, rounded to twelve digits so that the last bits of a sum never show."""
    if math.isinf(value):
        return math.copysign(sys.float_info.max, value)
    if math.isnan(value):
        return 0
    if value == int(value) and abs(value) < 2**53:
        return int(value)
    rounded = float(f"{value:.12g}")
    return int(rounded) if rounded.is_integer() and abs(rounded) < 2**53 else rounded


def plain(value: object) -> Any:
    """Return any value of the model as strict JSON."""
    if isinstance(value, Ref):
        return {"type": value.type, "name": value.name}
    if isinstance(value, float):
        return finite(value)
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    return value


def as_written(value: object) -> Any:
    """Return a Lua value of unknown type as JSON, with its keys sorted and without empty tables."""
    if isinstance(value, Mapping):
        pairs = ((key, as_written(value[key])) for key in sorted(value))
        return {key: entry for key, entry in pairs if entry not in (None, [], {})}
    return list(map(as_written, value)) if isinstance(value, list) else plain(value)


def amounts(pairs: Iterable[tuple[Ref, float]]) -> list[Record]:
    """Return amounts as JSON, added up to one entry for each item or fluid."""
    totals: dict[Ref, float] = {}
    for ref, amount in pairs:
        totals[ref] = totals.get(ref, 0) + amount
    return [{"type": ref.type, "name": ref.name, "amount": finite(amount)} for ref, amount in totals.items()]


def ref_of(entry: Mapping[str, Any]) -> Ref:
    """Return the prototype that a dumped reference or amount names."""
    return Ref(entry["type"], entry["name"])


def is_ref(value: object) -> bool:
    """Return whether a dumped value names a prototype, as a reference or an amount does."""
    return isinstance(value, dict) and isinstance(value.get("type"), str) and isinstance(value.get("name"), str)


def conditions_of(record: Record) -> list[Record]:
    """Return the surface conditions in the record of a recipe or an entity, without any that are malformed."""
    written = record.get("surface_conditions") or record.get("properties", {}).get("surface_conditions")
    listed = written if isinstance(written, list) else [written]
    return [condition for condition in listed if _is_condition(condition)]


def _is_condition(value: object) -> bool:
    """Return whether a value is a surface condition with a property and numbers for its bounds."""
    if not isinstance(value, dict) or not isinstance(value.get("property"), str):
        return False
    return all(isinstance(value.get(bound, 0), int | float) for bound in ("min", "max"))


def totals_of(entries: Iterable[Record]) -> dict[Ref, float]:
    """Return the total of each item and fluid in a list of dumped amounts."""
    totals: dict[Ref, float] = {}
    for entry in entries:
        ref = ref_of(entry)
        totals[ref] = totals.get(ref, 0) + entry["amount"]
    return totals
