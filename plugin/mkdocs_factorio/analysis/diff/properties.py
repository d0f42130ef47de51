"""This module finds the differences between two nested values, such as the `properties` of two records."""

import json
from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from mkdocs_factorio.analysis.diff.result import FieldChange, FieldPath
from mkdocs_factorio.analysis.dump.gameplay import RESTRICTIONS
from mkdocs_factorio.analysis.dump.values import Record, is_ref, plain, ref_of
from mkdocs_factorio.model.prototypes import Ref

# Lists whose entries are told apart by name even when there is only one.
_NAMED_ENTRIES = ("adjusts", "asteroid_spawn_definitions", "loot", "resistances", "result_units")
# Tables whose keys name prototypes.
_KEY_TYPES: dict[str | Ref, str] = {
    "surface_properties": "surface-property",
    **dict.fromkeys(("absorptions_per_second", "absorptions_to_join_attack"), "airborne-pollutant"),
    **dict.fromkeys(("emissions_per_minute", "emissions_per_second"), "airborne-pollutant"),
}
# Fields that are not empty where they are absent, so that giving one adds nothing to a list.
ANY_BY_DEFAULT = RESTRICTIONS | {"entity_flags", "filter", "tile_condition", "tile_restriction", "trigger_target_mask"}
LISTS_WITH_A_DEFAULT = frozenset({"allowed_effects", "attack_target_mask", "layers"})
# This joins the two keys in the last step of a path to the points of a curve.
CURVE_MARK = "_by_"


class ValueDifference(NamedTuple):
    """This is one place where two nested values differ. A side is None where it has nothing there."""

    path: FieldPath
    before: Any
    after: Any


def property_changes(before: Record, after: Record, key: str = "properties") -> Iterator[FieldChange]:
    """Yield a change of the field `key` for each difference inside it. A list of names is told as a set."""
    for path, old, new in differences(before, after):
        if _is_names_or_absent(old) and _is_names_or_absent(new) and not _replaces_default(path, old, new):
            yield from set_changes(key, old or [], new or [], path)
        else:
            yield FieldChange(key, old, new, path)


def surplus(entries: list[Any], others: list[Any]) -> list[Any]:
    """Return the entries that `others` has no match for. Each of the others matches at most one entry."""
    matches = Counter(json.dumps(entry, sort_keys=True) for entry in others)
    left_over = []
    for entry in entries:
        text = json.dumps(entry, sort_keys=True)
        matches[text] -= 1
        if matches[text] < 0:
            left_over.append(entry)
    return left_over


def set_changes(key: str, before: list[Any], after: list[Any], path: FieldPath = ()) -> Iterator[FieldChange]:
    """Yield one change for the entries that an unordered list lost, and one for those that it gained, if any."""
    if removed := surplus(before, after):
        yield FieldChange(key, removed, None, path, "entries")
    if added := surplus(after, before):
        yield FieldChange(key, None, added, path, "entries")


def _replaces_default(path: FieldPath, old: Any, new: Any) -> bool:
    """Return whether one side leaves out a list that is not empty by default, so its entries cannot be compared."""
    return bool(path) and None in (old, new) and (path[-1] in ANY_BY_DEFAULT or path[-1] in LISTS_WITH_A_DEFAULT)


def _is_names_or_absent(value: object) -> bool:
    """Return whether a value is None, or a list of nothing but strings and bare references."""
    if not isinstance(value, list):
        return value is None
    return all(isinstance(entry, str) or (is_ref(entry) and len(entry) == 2) for entry in value)


def is_table(value: object) -> bool:
    """Return whether a dumped value is a table of fields, and not a reference, an amount or an energy."""
    return isinstance(value, dict) and not is_ref(value) and not value.keys() & {"watts", "joules"}


def _as_rows(value: object) -> list[Record] | None:
    """Return a list of tables as it is, a table as a list of one, None as an empty list, and else None."""
    if value is None:
        return []
    if isinstance(value, dict):
        return [value]
    return value if isinstance(value, list) and all(isinstance(entry, dict) for entry in value) else None


def differences(old: Any, new: Any, path: FieldPath = ()) -> Iterator[ValueDifference]:
    """Yield each innermost place where two dumped values differ. `path` leads to the values themselves."""
    if old == new:
        return
    field = path[-1] if path else ""
    if field == "layers" and isinstance(old, dict | None) and isinstance(new, dict | None):
        yield ValueDifference(path, _layer_names(old), _layer_names(new))
        return
    old_rows, new_rows = _as_rows(old), _as_rows(new)
    is_list = isinstance(old, list) or isinstance(new, list) or field in _NAMED_ENTRIES
    if _replaces_default(path, old, new):
        yield ValueDifference(path, old, new)
    elif is_list and old_rows is not None and new_rows is not None:
        yield from _list_differences(old_rows, new_rows, path)
    elif (old is None or is_table(old)) and (new is None or is_table(new)):
        old, new = old or {}, new or {}
        for key in sorted(old.keys() | new.keys()):
            step = Ref(_KEY_TYPES[field], key) if field in _KEY_TYPES else key
            yield from differences(old.get(key), new.get(key), (*path, step))
    else:
        yield ValueDifference(path, old, new)


def _layer_names(layers: Record | None) -> list[str] | None:
    """Return the collision layers that a mask switches on, or None for no mask."""
    return None if layers is None else [name for name, is_on in layers.items() if is_on]


def _list_differences(old: list[Record], new: list[Record], path: FieldPath) -> Iterator[ValueDifference]:
    """Yield the differences between two lists of tables, pairing the rows that are about the same thing."""
    if all(map(is_ref, (*old, *new))):
        removed, added = surplus(old, new), surplus(new, old)
        if removed and added:
            yield ValueDifference(path, removed, added)
        elif removed or added:
            yield ValueDifference(path, old or None, new or None)
        return
    old_groups, new_groups = _rows_by_subject(old, path), _rows_by_subject(new, path)
    for subject in old_groups | new_groups:
        old_rows, new_rows = old_groups.get(subject, []), new_groups.get(subject, [])
        yield from _row_differences(old_rows, new_rows, (*path, subject))


def _rows_by_subject(rows: list[Record], path: FieldPath) -> dict[str | Ref, list[Record]]:
    """Return the rows of the list at `path` by what each is about."""
    groups: dict[str | Ref, list[Record]] = {}
    for row in rows:
        groups.setdefault(_subject_of(row, path), []).append(row)
    return groups


def _subject_of(row: Record, path: FieldPath) -> str | Ref:
    """Return the prototype that a row names, or else its type. It is empty for a row with neither."""
    for value in (row, *row.values()):
        if is_ref(value):
            return ref_of(value)
    # The API lets these name prototypes of more than one type, or of none that a dump knows, so they are bare names.
    if isinstance(row.get("asteroid"), str):
        return Ref(str(row.get("type", "entity")), row["asteroid"])
    if path[-1:] == ("resistances",):
        return Ref("damage-type", str(row.get("type", "")))
    return str(row.get("type") or row.get("property") or "")


def _row_differences(old: list[Record], new: list[Record], path: FieldPath) -> Iterator[ValueDifference]:
    """Yield the differences between rows that are all about the subject at the end of `path`."""
    column = _identifying_column(old, new)
    if column and isinstance(old[0][column], str):
        old_by_name, new_by_name = {row[column]: [row] for row in old}, {row[column]: [row] for row in new}
        for name in old_by_name | new_by_name:
            yield from _row_differences(old_by_name.get(name, []), new_by_name.get(name, []), (*path, name))
    elif column:
        yield from _curve_differences(old, new, column, path)
    else:
        for old_row, new_row in zip_longest(surplus(old, new), surplus(new, old)):
            if old_row is None or new_row is None:
                yield ValueDifference(path, _without_subject(old_row, path[-1]), _without_subject(new_row, path[-1]))
            else:
                yield from differences(old_row, new_row, path)


def _identifying_column(old: list[Record], new: list[Record]) -> str | None:
    """Return the key whose value tells several rows apart and best pairs the old with the new, or None.

    A name is preferred to a number, and then the key with the most values that both sides share.
    """
    if not old or not new or len(old) == len(new) == 1:
        return None
    scores = {}
    for key in sorted(old[0]):
        values = [row.get(key) for row in (*old, *new)]
        is_name = all(isinstance(value, str) for value in values)
        if not is_name and not all(type(value) in (int, float) for value in values):
            continue
        old_values, new_values = {row[key] for row in old}, {row[key] for row in new}
        if len(old_values) == len(old) and len(new_values) == len(new) and old_values & new_values:
            scores[key] = is_name, len(old_values & new_values)
    return max(scores, key=scores.__getitem__, default=None)


def _curve_differences(old: list[Record], new: list[Record], axis: str, path: FieldPath) -> Iterator[ValueDifference]:
    """Yield how the points of a curve differ, where the number at the key `axis` places each point.

    Each other key that differs gives one difference, such as `probability_by_distance`, with a pair of place and value
    for each point that moved. The points that went or came give one more.
    """
    old_points, new_points = {row[axis]: row for row in old}, {row[axis]: row for row in new}
    shared = sorted(old_points.keys() & new_points.keys())
    for key in sorted({key for row in (*old, *new) for key in row}):
        places = [place for place in shared if old_points[place].get(key) != new_points[place].get(key)]
        if places:
            yield ValueDifference(
                (*path, key + CURVE_MARK + axis),
                [[place, old_points[place].get(key)] for place in places],
                [[place, new_points[place].get(key)] for place in places],
            )
    removed = [row for row in old if row[axis] not in new_points]
    added = [row for row in new if row[axis] not in old_points]
    if removed or added:
        yield ValueDifference(path, removed or None, added or None)


def _without_subject(row: Record | None, subject: str | Ref) -> Record | None:
    """Return a row without the value that names its subject, which the path already has, unless that is all it has."""
    if row is None:
        return None
    names = (plain(subject), subject.name) if isinstance(subject, Ref) else (subject,)
    return {key: value for key, value in row.items() if value not in names} or row
