"""This module writes down map generation, in a form that tells which resource changed, and where."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mkdocs_factorio.analysis.dump.values import Record, as_written, plain
from mkdocs_factorio.cache import digest
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.values import as_table
from mkdocs_factorio.model.world import World

NOISE_TYPES = ("noise-expression", "noise-function")

_GENERATED_TYPES = ("entity", "tile")
_NOISE_FIELDS = ("expression", "parameters", "local_expressions", "local_functions")
_SPACE_AROUND_MARKS = re.compile(r"\s*([^\w\s])\s*")
# A name has hyphens only inside `var('...')`. Elsewhere they subtract.
_NAME_PATTERNS = (re.compile(r"\w+"), re.compile(r"[\w-]+"))


class GenerationReader:
    """This reads the keys `generation`, `generated_on` and `expressions` of a record from the game."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._planets_of: dict[Ref, list[Ref]] = {}
        self._generated_by_planet: dict[Ref, list[Ref]] = {}
        for ref, locations in World(game).generated_on.items():
            self._planets_of[ref] = [place for place in locations if game.catalog.subtype(*place) == "planet"]
            for planet in self._planets_of[ref]:
                self._generated_by_planet.setdefault(planet, []).append(ref)
        self._noise_names = {name for base_type in NOISE_TYPES for name in game.catalog.of(base_type)}

    def read(self, ref: Ref) -> Record:
        """Return the keys about map generation for a prototype's record, or none if its type has no part in that."""
        table = self._game.fields(ref).table
        if ref.type in NOISE_TYPES:
            written = {key: table[key] for key in _NOISE_FIELDS if key in table}
            return {"generation": _compact_table(written), "expressions": self._expressions_named_in(written)}
        if ref.type == "space-location":
            return {"generation": self._planet_generation(ref, as_table(table.get("map_gen_settings")))}
        if ref.type not in _GENERATED_TYPES:
            return {}
        autoplace = as_table(table.get("autoplace"))
        if not autoplace:
            return {"generation": {}}
        return {
            "generation": _compact_table(autoplace),
            "generated_on": plain(self._planets_of.get(ref, [])),
            "expressions": self._expressions_named_in(autoplace),
        }

    def _expressions_named_in(self, value: object) -> list[str]:
        """Return the sorted names of the noise expressions and functions that a Lua value mentions."""
        text = " ".join(_strings_in(value))
        words = (word for pattern in _NAME_PATTERNS for word in pattern.findall(text))
        return sorted(self._noise_names.intersection(words))

    def _planet_generation(self, planet: Ref, settings: Record) -> Record:
        """Return what a planet generates and what its map settings adjust, without decoratives."""
        adjusted: dict[Ref, Record] = {}
        for base_type in _GENERATED_TYPES:
            of_type = as_table(as_table(settings.get("autoplace_settings")).get(base_type))
            for name, values in as_table(of_type.get("settings")).items():
                adjusted[Ref(base_type, name)] = dict(as_table(values))
        terrain = {}
        # A key is either a property of the terrain, or has the form `entity:iron-ore:richness`.
        for key, expression in as_table(settings.get("property_expression_names")).items():
            base_type, *rest = key.split(":")
            if base_type in _GENERATED_TYPES and len(rest) == 2:
                name, adjusted_property = rest
                adjusted.setdefault(Ref(base_type, name), {})[adjusted_property] = expression
            elif base_type != "decorative":
                terrain[key] = expression
        generated = (ref for ref in self._generated_by_planet.get(planet, ()) if ref.type in _GENERATED_TYPES)
        controls = as_table(settings.get("autoplace_controls"))
        other_keys = settings.keys() - {"autoplace_settings", "autoplace_controls", "property_expression_names"}
        generation: Record = as_written(
            {
                **{key: settings[key] for key in other_keys},
                "generates": sorted(generated),
                "adjusts": [{"target": ref, **values} for ref, values in sorted(adjusted.items()) if values],
                "controls": sorted(controls),
                "control_settings": controls,
                "terrain": terrain,
            }
        )
        return generation


def _strings_in(value: object) -> Iterator[str]:
    """Yield the strings in a Lua value that may name an expression. In 1.1 an expression is a tree of tables."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        for key, entry in value.items():
            if key not in ("type", "function_name", "source_location"):
                yield from _strings_in(entry)
    elif isinstance(value, list):
        for entry in value:
            yield from _strings_in(entry)


def _compact_table(table: Record) -> Record:
    """Return a table of expressions with each in its compact form."""
    compacted: Record = as_written({key: _compact_expression(value) for key, value in table.items()})
    return compacted


def _compact_expression(value: Any) -> Any:
    """Return an expression without its layout. A tree of tables, which no reader could follow, becomes its digest."""
    if isinstance(value, str):
        return " ".join(_SPACE_AROUND_MARKS.sub(r"\1", value).split())
    if not isinstance(value, dict):
        return value
    if "type" in value:
        return {"digest": digest(json.dumps(_without_source_lines(value), sort_keys=True))}
    return {key: _compact_expression(entry) for key, entry in value.items()}


def _without_source_lines(value: Any) -> Any:
    """Return an expression tree of 1.1 without the file and line at which each node was written."""
    if isinstance(value, dict):
        return {key: _without_source_lines(entry) for key, entry in value.items() if key != "source_location"}
    if isinstance(value, list):
        return [_without_source_lines(entry) for entry in value]
    return value
