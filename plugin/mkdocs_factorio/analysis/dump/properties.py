"""This module reads the gameplay fields that a record has no key for, into one form however they were written."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from mkdocs_factorio.analysis.dump.gameplay import DECORATIVE_EFFECTS, DECORATIVE_ENTITIES, RESTRICTIONS, is_gameplay
from mkdocs_factorio.analysis.dump.values import Record, amounts, as_written, finite, plain
from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.api.model import ComplexType, Type, walk
from mkdocs_factorio.api.shapes import Shape, Struct, prototype_shape
from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.readers.materials import read_products, read_single_result
from mkdocs_factorio.model.values import Fields, as_table, entries

DEFAULTS_FILE = Path(__file__).with_name("defaults.json")

_REFERENCE_TYPES = {
    "EntityID": "entity",
    "EquipmentGridID": "equipment-grid",
    "EquipmentID": "equipment",
    "FluidID": "fluid",
    "ItemID": "item",
    "QualityID": "quality",
    "RecipeID": "recipe",
    "SpaceLocationID": "space-location",
    "TechnologyID": "technology",
    "TileID": "tile",
}
_POINT_TYPES = frozenset({"Vector", "MapPosition", "TilePosition"})
_BOX_TYPES = frozenset({"BoundingBox", "SimpleBoundingBox"})
_DEEPEST = 24
# The API does not describe the content of these, or every part of it bears on play.
_TAKEN_WHOLE = ("map-gen-presets", "map-settings", "mod-data")


class _FieldType(NamedTuple):
    """This holds what the API says about one field, which decides how it is read."""

    shape: Shape
    # The name of its type, or of its entries' type, with aliases seen through.
    type_name: str
    default: object


class PropertyReader:
    """This reads the `properties` of a record from a prototype's Lua, going by the types in the API."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._index = api_index(game.series)
        self._defaults: Mapping[str, Mapping[str, object]] = _load_defaults().get(game.series, {})
        self._fields_by_struct: dict[tuple[str, ...], dict[str, _FieldType]] = {}
        self._empty_fields = game.fields(Ref("", ""))

    def read(self, ref: Ref, left_out: frozenset[str]) -> Record:
        """Return a prototype's gameplay fields that differ from their default.

        `left_out` names fields to pass over, a nested one as `outer.inner`.
        """
        table = self._game.catalog.get(*ref) or {}
        struct = prototype_shape(self._index, self._game.catalog.subtype(*ref)).struct(table)
        if struct and ref.type not in _TAKEN_WHOLE:
            return self._read_struct(table, struct, left_out, 0)
        whole: Record = as_written({key: table[key] for key in table.keys() - left_out if "localised_" not in key})
        return whole

    def _gameplay_fields(self, struct: Struct, *, of_prototype: bool) -> dict[str, _FieldType]:
        """Return the type of each field of an API struct that bears on play, by the field's name."""
        if struct.names in self._fields_by_struct:
            return self._fields_by_struct[struct.names]
        fields: dict[str, _FieldType] = {}
        for name in struct.names:
            for key, member in self._index.members(name).items():
                if key not in fields and is_gameplay(member.property, of_prototype=of_prototype):
                    default = self._defaults.get(member.owner, {}).get(member.property.name)
                    fields[key] = _FieldType(struct.fields[key].shape, self._type_name(member.property.type), default)
        self._fields_by_struct[struct.names] = fields
        return fields

    def _type_name(self, type_: Type) -> str:
        """Return the name of an API type or of its entries' type, past any alias. It is empty for a mix of types."""
        if isinstance(type_, ComplexType):
            names = {part for part in walk(type_) if isinstance(part, str)}
            has_keys = any(isinstance(part, ComplexType) and part.kind == "dictionary" for part in walk(type_))
            return self._type_name(names.pop()) if len(names) == 1 and not has_keys else ""
        if type_ in _REFERENCE_TYPES or type_ == "Energy":
            return type_
        definition = self._index.definitions.get(type_)
        alias = definition.type if definition else None
        return self._type_name(alias) if isinstance(alias, str) and alias != "builtin" else type_

    def _read_struct(self, table: Mapping[str, Any], struct: Struct, left_out: frozenset[str], depth: int) -> Record:
        """Return the gameplay fields of a Lua table that are neither empty nor at their default."""
        fields = self._gameplay_fields(struct, of_prototype=depth == 0)
        record = {}
        for key in sorted((table.keys() & fields.keys()) - left_out):
            left_out_inside = frozenset(path.partition(".")[2] for path in left_out if path.startswith(f"{key}."))
            value = self._read_value(table[key], fields[key], left_out_inside, depth + 1)
            counts_when_empty = depth == 0 and key in RESTRICTIONS
            if value is None or (value in ([], {}) and not counts_when_empty):
                continue
            if value != fields[key].default or key == "type":
                record[key] = [] if value == {} else value
        return record

    def _read_value(self, value: Any, field: _FieldType, left_out: frozenset[str], depth: int) -> Any:
        """Return any Lua value in the one form that a dump has for its type, or None if it is only decoration."""
        if value is None or depth > _DEEPEST:
            return None
        if not isinstance(value, dict | list):
            return self._read_scalar(value, field.type_name)
        if field.type_name in _POINT_TYPES and (point := _read_point(value)):
            return point
        if field.type_name in _BOX_TYPES and (box := _read_box(value)):
            return box
        if field.type_name == "UnitSpawnDefinition":
            return _normalised_list([self._read_unit_spawn(as_table(entry)) for entry in entries(value)])
        if field.type_name == "MinableProperties":
            return _read_minable(self._empty_fields.within(value))
        if isinstance(value, dict) and not any(key.isdecimal() for key in value):
            if isinstance(value.get("type"), str) and value["type"] in DECORATIVE_EFFECTS:
                return None
            struct = field.shape.struct(value)
            if struct and any(key in struct.fields for key in value):
                record = self._read_struct(value, struct, left_out, depth)
                return None if _is_empty_trigger(record) else record
            if field.shape.is_open:
                entry_type = field._replace(shape=field.shape.other)
                by_key = {key: self._read_value(value[key], entry_type, left_out, depth + 1) for key in sorted(value)}
                return {key: entry for key, entry in by_key.items() if entry is not None}
        entry_type = field._replace(shape=field.shape.element)
        listed = [self._read_value(entry, entry_type, left_out, depth + 1) for entry in entries(value)]
        return _normalised_list([entry for entry in listed if entry not in (None, [], {})])

    def _read_scalar(self, value: object, type_name: str) -> Any:
        """Return a string, number or boolean as its API type means it: a name as a reference, `"1kW"` as watts."""
        fields = self._empty_fields.within({"value": value})
        if type_name in _REFERENCE_TYPES and isinstance(value, str):
            ref = Ref(_REFERENCE_TYPES[type_name], value)
            return plain(ref) if value and self._game.catalog.subtype(*ref) not in DECORATIVE_ENTITIES else None
        if type_name == "Energy":
            is_power = str(value).rstrip().endswith("W")
            return {"watts": finite(fields.watts("value"))} if is_power else {"joules": finite(fields.joules("value"))}
        if type_name in ("bool", "boolean"):
            return fields.boolean("value")
        is_integer = type_name.startswith(("int", "uint"))
        if is_integer or type_name in ("float", "double"):
            number = fields.optional_number("value")
            if number is not None:
                return int(finite(number)) if is_integer else finite(number)
        return plain(value)

    def _read_unit_spawn(self, spawn: Table) -> Record:
        """Return an entry of a spawner's `result_units`: the unit, and pairs of an evolution factor and a weight."""
        points = map(as_table, entries(spawn.get("spawn_points", spawn.get("2"))))
        return {
            "spawn_points": [
                plain([point.get("evolution_factor", point.get("1")), point.get("spawn_weight", point.get("2"))])
                for point in points
            ],
            "unit": self._read_scalar(spawn.get("unit", spawn.get("1")), "EntityID"),
        }


def _read_minable(minable: Fields) -> Record:
    """Return how long something takes to mine, which fluid that takes, and what it gives on average."""
    products = read_products(minable, "results") if "results" in minable else read_single_result(minable, "count")
    record: Record = {"mining_time": finite(minable.number("mining_time"))}
    if fluid := minable.reference("required_fluid", "fluid"):
        record["required_fluid"] = amounts([(fluid, minable.number("fluid_amount"))])
    if products:
        record["results"] = amounts(sorted((product.ref, product.amount) for product in products))
    return record


@cache
def _load_defaults() -> Any:
    """Return the shipped defaults of the API's fields, by series, class and field."""
    return json.loads(DEFAULTS_FILE.read_bytes())


@cache
def boolean_defaults() -> frozenset[tuple[object, bool]]:
    """Return the name and default of each boolean field in the API. A name can be there with both defaults."""
    pairs: set[tuple[object, bool]] = set()
    for classes in _load_defaults().values():
        for defaults in classes.values():
            pairs.update((key, default) for key, default in defaults.items() if isinstance(default, bool))
    return frozenset(pairs)


def _is_empty_trigger(trigger: Record) -> bool:
    """Return whether a trigger does nothing now that its decoration has been left out."""
    if trigger.get("type") == "create-entity":
        return "entity_name" not in trigger
    return trigger in ({"type": "direct"}, {"type": "instant"}, {"type": "nested-result"})


def _normalised_list(values: list[Any]) -> Any:
    """Return a list sorted if it holds only names or only tables. A list of one table becomes that table."""
    if len(values) == 1 and isinstance(values[0], dict):
        # Most fields that take a list of tables take a single table too.
        return values[0]
    if all(isinstance(value, str) for value in values):
        return sorted(set(values))
    if all(isinstance(value, dict) for value in values):
        return sorted(values, key=json.dumps)
    return values


def _read_point(value: object) -> list[float] | None:
    """Return a position as `[x, y]`, or None if the value is no position."""
    table = as_table(value)
    point: list[Any] = [table.get("x", table.get("1")), table.get("y", table.get("2"))]
    return [finite(part) for part in point] if all(isinstance(part, int | float) for part in point) else None


def _read_box(value: object) -> list[list[float]] | None:
    """Return a box as its left top and right bottom corners, or None if the value is no box."""
    table = as_table(value)
    left_top = _read_point(table.get("left_top", table.get("1")))
    right_bottom = _read_point(table.get("right_bottom", table.get("2")))
    return [left_top, right_bottom] if left_top and right_bottom else None
