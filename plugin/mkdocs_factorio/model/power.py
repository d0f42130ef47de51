"""What entities run on, and which of them give electricity and heat."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient, Ref
from mkdocs_factorio.model.values import Fields, names
from mkdocs_factorio.model.world import World

_GENERATORS = ("generator", "burner-generator", "solar-panel", "fusion-generator", "lightning-attractor")


@dataclass(frozen=True, slots=True)
class Supply:
    """What an entity must be given before it works."""

    electricity: bool = False
    heat: bool = False
    # An item of any one of them will do.
    fuel_categories: tuple[str, ...] = ()
    # One fluid of each group.
    fluids: tuple[tuple[Ingredient, ...], ...] = ()


def power_plants(world: World) -> list[Ref]:
    interfaces = (each for each in world.entities("electric-energy-interface") if each.watts("energy_production") > 0)
    return [each.ref for each in (*world.entities(*_GENERATORS), *interfaces)]


def heaters(world: World) -> list[Ref]:
    return [each.ref for each in world.entities("reactor", "heat-interface")]


def burner_of(entity: Fields) -> Fields | None:
    if "burner" in entity:
        return entity.child("burner")
    source = entity.child("energy_source")
    return source if source.text("type") == "burner" else None


def fuel_categories(burner: Fields) -> tuple[str, ...]:
    single = burner.text("fuel_category", "chemical") if burner.series == "1.1" else "chemical"
    return names(burner.table.get("fuel_categories")) or (single,)


def supply_of(game: Game, entity: Ref) -> Supply:
    fields, subtype = game.fields(entity), game.catalog.subtype(*entity)
    source, burner = fields.child("energy_source"), burner_of(fields)
    produces = subtype in (*_GENERATORS, "electric-energy-interface")
    return Supply(
        electricity=source.text("type") == "electric" and not produces,
        heat=source.text("type") == "heat",
        fuel_categories=fuel_categories(burner) if burner else (),
        fluids=tuple(_fluids(game, fields, subtype)),
    )


def _fluids(game: Game, entity: Fields, subtype: str) -> Iterator[tuple[Ingredient, ...]]:
    source = entity if subtype == "generator" else entity.child("energy_source")
    if subtype == "generator" or source.text("type") == "fluid":
        yield _energetic(game, source)
    boxes = {"thruster": ("fuel_fluid_box", "oxidizer_fluid_box"), "fusion-generator": ("input_fluid_box",)}
    for key in boxes.get(subtype, ()):
        if fluid := entity.child(key).reference("filter", "fluid"):
            yield (Ingredient(ref=fluid, amount=1),)


def _energetic(game: Game, source: Fields) -> tuple[Ingredient, ...]:
    """The fluids that a generator or fluid energy source gets energy from."""
    box = source.child("fluid_box")
    only = box.reference("filter", "fluid")
    if only and (source.boolean("burns_fluid") or only.name not in game.fluids):
        return (Ingredient(ref=only, amount=1),)
    if source.boolean("burns_fluid"):
        return tuple(Ingredient(ref=fluid.ref, amount=1) for fluid in game.fluids.values() if fluid.fuel_value > 0)
    coldest = box.optional_number("minimum_temperature") or -math.inf
    return tuple(
        Ingredient(ref=fluid.ref, amount=1, minimum_temperature=max(coldest, fluid.default_temperature + 1))
        for fluid in ([game.fluids[only.name]] if only else game.fluids.values())
    )
