"""Finds the fields of a prototype that the game does not read, and so ignores without a word."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from mkdocs_factorio.api.index import INDEX_FOLDER, SERIES, ApiIndex, api_index
from mkdocs_factorio.api.shapes import Shape, prototype_shape

# "replaced": this version has another field for the job. "other-version": another series reads it.
# "typo": it is close to a field that the table lacks. "unknown": none of these; often a note for some mod's Lua.
Cause = Literal["replaced", "other-version", "typo", "unknown"]

# Fields that took over from one another between series. Each pair holds in both directions.
_SUCCESSORS = (
    ("result", "results"),
    ("result_count", "results"),
    ("category", "categories"),
    ("additional_categories", "categories"),
    ("probability", "independent_probability"),
    ("catalyst_amount", "ignored_by_productivity"),
    ("placed_as_equipment_result", "place_as_equipment_result"),
    ("rocket_launch_product", "rocket_launch_products"),
    ("module_specification", "module_slots"),
    ("emissions_per_second", "absorptions_per_second"),
    ("pollution_absorption_per_second", "absorptions_per_second"),
    ("pollution_to_join_attack", "absorptions_to_join_attack"),
    ("base_area", "volume"),
    ("hide_from_player_stats", "hide_from_stats"),
    ("fuel_category", "fuel_categories"),
    ("entity", "entities"),
    ("animation", "graphics_set"),
    ("working_visualisations", "graphics_set"),
)
_TYPO_CLOSENESS = 0.85
# Nested fields that 1.1 reads, though the API lists no such property.
_UNLISTED = ("source_location", "dark_background_icon")

GAME_FIELDS_FILE = INDEX_FOLDER / "game-fields.json"


@dataclass(frozen=True)
class UnknownField:
    """A field in a prototype that the API does not list, and why it may be there."""

    # Where it is in the prototype, as Lua indexes it: `results[1].probability`.
    path: str
    field: str
    # The prototype or type that the table is read as.
    owner: str
    cause: Cause
    # The field that took over from it, or that was probably meant.
    meant: str = ""
    # The other series that have it.
    read_by: tuple[str, ...] = ()
    # The prototype's own field that it is, or is inside.
    top_field: str = ""


class _Explanation(NamedTuple):
    """The likely reason for an unlisted field, in the terms of `UnknownField`."""

    cause: Cause
    meant: str = ""
    read_by: tuple[str, ...] = ()


def unknown_fields(index: ApiIndex, typename: str, table: Mapping[str, Any]) -> Iterator[UnknownField]:
    """Yield the fields of a prototype that the API does not list, less those that the game's own prototypes have.

    Mods copy these prototypes, and some of their fields are read by a version newer or older than the index.
    """
    games_own = _game_fields().get(index.series, {})
    for unlisted in unlisted_fields(index, typename, table):
        if not any(unlisted.field in games_own.get(owner.name, ()) for owner in index.lineage(unlisted.owner)):
            yield unlisted


@cache
def _game_fields() -> dict[str, dict[str, list[str]]]:
    """Return the unlisted fields that the game's own prototypes have: by series, then by prototype or type."""
    fields: dict[str, dict[str, list[str]]] = json.loads(GAME_FIELDS_FILE.read_bytes())
    return fields


def unlisted_fields(index: ApiIndex, typename: str, table: Mapping[str, Any]) -> list[UnknownField]:
    """Return the fields of a prototype that the API does not list, at any depth, in the table's own order.

    Nothing is reported from inside such a field, or for an unknown type.
    """
    found: list[UnknownField] = []
    _collect_unlisted(index, prototype_shape(index, typename), table, (), found)
    return found


def _collect_unlisted(
    index: ApiIndex, shape: Shape, table: Any, path: tuple[str | int, ...], found: list[UnknownField]
) -> None:
    """Append to `found` the unlisted fields in a table and in the tables inside it. `path` leads to this table."""
    if type(table) is list:
        for position, value in enumerate(table, 1):
            if type(value) in (dict, list):
                _collect_unlisted(index, shape.element, value, (*path, position), found)
        return
    struct = shape.struct(table)
    fields = struct.fields if struct else {}
    for key, value in table.items():
        if key in fields:
            inner = fields[key].shape
        elif struct is None or shape.is_open or key.isdecimal():
            inner = shape.other
        else:
            read_anyway = _UNLISTED if path else ("type", "name")
            if key not in read_anyway:
                cause, meant, read_by = _explain(index, struct.names, key)
                if cause == "typo" and meant in table:
                    cause, meant = "unknown", ""
                lua_path = _lua_path((*path, key))
                top_field = str(path[0]) if path else key
                found.append(UnknownField(lua_path, key, struct.names[0], cause, meant, read_by, top_field))
            continue
        if type(value) in (dict, list):
            _collect_unlisted(index, inner, value, (*path, key), found)


def _lua_path(path: tuple[str | int, ...]) -> str:
    """Return a path of keys as Lua would index it, such as `results[1].probability`."""
    written = ""
    for key in path:
        if isinstance(key, int) or key.isdecimal():
            written += f"[{key}]"
        elif key.isidentifier():
            written += f".{key}"
        else:
            written += f'["{key}"]'
    return written.removeprefix(".")


@lru_cache(maxsize=4096)
def _explain(index: ApiIndex, owners: tuple[str, ...], field: str) -> _Explanation:
    """Return why a table that is read as one of `owners` may have this unlisted field, and what was likely meant."""
    known: list[str] = []
    for owner in owners:
        known += index.members(owner)
    read_by: tuple[str, ...] = ()
    for series in SERIES:
        if series != index.series and any(field in api_index(series).members(owner) for owner in owners):
            read_by += (series,)
    if read_by:
        for old, new in _SUCCESSORS:
            if field == old and new in known:
                return _Explanation("replaced", new, read_by)
            if field == new and old in known:
                return _Explanation("replaced", old, read_by)
        return _Explanation("other-version", read_by=read_by)
    if close := get_close_matches(field, known, n=1, cutoff=_TYPO_CLOSENESS):
        return _Explanation("typo", close[0])
    return _Explanation("unknown")
