"""Indexes `data.raw` by base type, as the game's own name spaces are."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.lua.raw import RawData, Table
from mkdocs_factorio.mods.mod import Series


class NameClash(NamedTuple):
    """A clash is one name used by two types of the same base type, such as an `item` and a `tool`."""

    kind: str
    name: str
    first_subtype: str
    second_subtype: str


class Catalog:
    """The catalog finds the Lua table of any prototype.

    A `kind` is a base type such as `entity`, and a `subtype` is a type of `data.raw` such as `furnace`.
    """

    def __init__(self, raw: RawData, series: Series) -> None:
        self.series = series
        self._raw = raw
        self._tables: dict[str, dict[str, Table]] = defaultdict(dict)
        self._subtypes: dict[tuple[str, str], str] = {}
        self.clashes: list[NameClash] = []
        index = api_index(series)
        for subtype, tables in raw.prototypes.items():
            kind = index.base_type(subtype) or subtype
            if not isinstance(tables, dict):
                continue
            for name, table in tables.items():
                if not isinstance(table, dict):
                    continue
                if (kind, name) in self._subtypes:
                    self.clashes.append(NameClash(kind, name, self._subtypes[kind, name], subtype))
                self._tables[kind][name] = table
                self._subtypes[kind, name] = subtype

    @property
    def kinds(self) -> set[str]:
        """Return the base types that have a prototype."""
        return set(self._tables)

    @property
    def equipment_field(self) -> str:
        """Return the name of the field in which an item names the equipment that it places."""
        return "placed_as_equipment_result" if self.series == "1.1" else "place_as_equipment_result"

    def of(self, kind: str) -> Mapping[str, Table]:
        """Return the table of every prototype of a base type such as `item` or `entity`, by name."""
        return self._tables.get(kind, {})

    def get(self, kind: str, name: str) -> Table | None:
        """Return the table of one prototype, or None if nothing defines it."""
        return self.of(kind).get(name)

    def subtype(self, kind: str, name: str) -> str:
        """Return a prototype's type in `data.raw`, such as `furnace`, or `kind` if nothing defines it."""
        return self._subtypes.get((kind, name), kind)

    def origin(self, kind: str, name: str) -> str:
        """Return the name of the mod that added a prototype, or "" when that is not known."""
        return self._raw.origins.get(self.subtype(kind, name), {}).get(name, "")

    def source_line(self, kind: str, name: str) -> str:
        """Return where a prototype was added, as `__mod__/file.lua:line`, or "" when that is not known."""
        return self._raw.source_lines.get(self.subtype(kind, name), {}).get(name, "")
