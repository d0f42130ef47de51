"""Reads Lua values as the engine does, noting what it would refuse."""

import math
import re
from collections.abc import Hashable, Mapping
from typing import Any

from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Problem, Ref
from mkdocs_factorio.mods.mod import Series

_ENERGY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([kKMGTPEZYRQ]?)([JW])\s*", re.ASCII)
# The game has no wider integer, and sums of wider ones would outgrow a double.
_LARGEST_INTEGER = 2**64
_PREFIX_POWERS = {prefix: power for power, prefix in enumerate("kMGTPEZYRQ", 1)} | {"K": 1, "": 0}


def entries(value: object) -> list[Any]:
    """Return the values of a Lua list in `pairs` order, ignoring holes and keys. Anything else gives none."""
    if isinstance(value, dict):
        value = list(value.values())
    return [entry for entry in value if entry is not None] if isinstance(value, list) else []


def as_table(value: object) -> Table:
    """Return a Lua value as a dict, with positional values under "1", "2" and so on. It is empty for no table."""
    if isinstance(value, list):
        return {str(index): entry for index, entry in enumerate(value, 1) if entry is not None}
    return value if isinstance(value, dict) else {}


def names(value: object) -> tuple[str, ...]:
    """Return the strings in a Lua list, in order and without repeats."""
    return tuple(dict.fromkeys(entry for entry in entries(value) if isinstance(entry, str)))


def name_or_names(value: object) -> tuple[str, ...]:
    """Return the strings of a field that takes either one string or a list of them."""
    return (value,) if isinstance(value, str) else names(value)


class Fields:
    """This reads typed values from one table of one prototype.

    A value of the wrong kind is noted in `problems` and read as the default.
    """

    __slots__ = ("problems", "ref", "series", "table")

    def __init__(self, table: object, ref: Ref, series: Series, problems: list[Problem]) -> None:
        self.table = as_table(table)
        self.ref = ref
        self.series = series
        self.problems = problems

    def __contains__(self, key: str) -> bool:
        return self.table.get(key) is not None

    def within(self, table: object) -> "Fields":
        """Return a reader of another table, whose problems are reported against the same prototype."""
        return Fields(table, self.ref, self.series, self.problems)

    def child(self, key: str) -> "Fields":
        """Return a reader of the table under a key. It is empty if there is no such table."""
        return self.within(self.table.get(key))

    def children(self, key: str) -> list["Fields"]:
        """Return a reader of each table in the list under a key, and note a problem if it holds anything else."""
        value = self.table.get(key)
        listed = entries(value)
        tables = [self.within(entry) for entry in listed if isinstance(entry, dict | list)]
        if len(tables) != len(listed) or not isinstance(value, dict | list | None):
            self.reject("not-tables", key=key)
        return tables

    def reject(self, cause: str, **details: Hashable) -> None:
        """Note in `problems` that the game would refuse this prototype. The details fill the message."""
        self.problems.append(Problem("invalid-prototype", self.ref, cause, tuple(details.items())))

    def _reject_kind(self, key: str, expected: str) -> None:
        """Note the problem that a field's value is not of the expected kind, such as "number"."""
        value = self.table[key]
        if isinstance(value, dict | list):
            value = ()  # An empty tuple stands for any table.
        elif isinstance(value, str):
            value = value[:60]
        self.reject(f"not-{expected}", key=key, value=value)

    def text(self, key: str, default: str = "") -> str:
        """Return a field as a string. A number is written as Lua would write it."""
        value = self.table.get(key)
        if isinstance(value, str):
            return value
        if isinstance(value, int | float) and not isinstance(value, bool):
            return f"{value:.14g}"
        if value is not None:
            self._reject_kind(key, "string")
        return default

    def reference(self, key: str, kind: str) -> Ref | None:
        """Return the prototype of base type `kind` that a field names, or None if it is absent or empty."""
        name = self.text(key)
        return Ref(kind, name) if name else None

    def boolean(self, key: str, default: bool = False) -> bool:
        """Return a field as true or false. The values 0, "0", "" and "false" count as false."""
        value = self.table.get(key)
        if value is None or isinstance(value, bool):
            return default if value is None else value
        if self.series != "1.1" and not isinstance(value, int | float):
            self._reject_kind(key, "boolean")
        return value not in ("false", "", "0", 0)

    def optional_number(self, key: str) -> float | None:
        """Return a field as a number, which may be infinite, or None if it is absent or no number."""
        value = self.table.get(key)
        if value is None:
            return None
        if isinstance(value, str):
            try:
                value = float(value)
            except ValueError:
                value = math.nan
            if self.series != "1.1" and math.isfinite(value):
                self._reject_kind(key, "number")
        if isinstance(value, bool) or not isinstance(value, int | float) or math.isnan(value):
            self._reject_kind(key, "number")
            return None
        return value

    def number(self, key: str, default: float = 0) -> float:
        """Return a field as a finite number."""
        value = self.optional_number(key)
        if value is not None and math.isinf(value):
            self._reject_kind(key, "finite")
            return default
        return default if value is None else value

    def component(self, name: str, position: int) -> float:
        """Return a number that may be given by name or by position, as `y` is in `{x = 1, y = 2}` and `{1, 2}`."""
        return self.number(name, self.number(str(position)))

    def corners(self) -> tuple["Fields", "Fields"]:
        """Return the left top and the right bottom of a table that is a bounding box."""
        left_top = self.child("left_top" if "left_top" in self else "1")
        right_bottom = self.child("right_bottom" if "right_bottom" in self else "2")
        return left_top, right_bottom

    def integer(self, key: str, default: int = 0) -> int:
        """Return a field as a number without its fraction."""
        value = self.number(key, default)
        if abs(value) > _LARGEST_INTEGER:
            self.reject("integer-too-large", key=key, value=float(value))
            return default
        return int(value)

    def joules(self, key: str, default: float = 0) -> float:
        """Return an energy string such as "4MJ" in joules. One given in watts counts for one tick."""
        value = self.table.get(key)
        if value is None:
            return default
        match = _ENERGY.fullmatch(value) if isinstance(value, str) else None
        if match is None:
            self._reject_kind(key, "energy")
            return default
        amount = float(match[1]) * 1000.0 ** _PREFIX_POWERS[match[2]]
        return amount / TICKS_PER_SECOND if match[3] == "W" else amount

    def watts(self, key: str, default: float = 0) -> float:
        """Return an energy string such as "90kW" in watts. One given in joules counts as that much each tick."""
        return float(f"{self.joules(key) * TICKS_PER_SECOND:.15g}") if key in self else default

    def differing(self, defaults: Mapping[str, object]) -> dict[str, object]:
        """Return the fields whose value differs from that in `defaults`. The default's type says how to read each."""
        changed: dict[str, object] = {}
        for key in sorted(self.table.keys() & defaults.keys()):
            default = defaults[key]
            value: object
            if isinstance(default, bool):
                value = self.boolean(key, default)
            elif isinstance(default, int | float):
                value = self.number(key, default)
            elif isinstance(default, tuple):
                value = tuple(sorted(str(entry) for entry in entries(self.table[key])))
            else:
                value = self.table[key]
            if value != default:
                changed[key] = value
        return changed


def one_or_many(owner: Fields, key: str) -> list[Fields]:
    """Return a reader of each table in a field that takes either one table or a list of them."""
    value = owner.table.get(key)
    is_single = isinstance(value, dict) and not all(name.isdecimal() for name in value)
    return [owner.child(key)] if is_single else owner.children(key)
