"""Works out what entities run on, and which of them give electricity and heat."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mkdocs_factorio.model.fluid_conversion import fluid_taken
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient, Ref
from mkdocs_factorio.model.readers.machines import read_fuel_categories
from mkdocs_factorio.model.values import Fields
from mkdocs_factorio.model.world import World

_GENERATORS = ("generator", "burner-generator", "solar-panel", "fusion-generator", "lightning-attractor")


@dataclass(frozen=True, slots=True)
class RequiredSupply:
    """This is what an entity must be given before it works."""

    electricity: bool = False
    heat: bool = False
    # An item of any one of them will do.
    fuel_categories: tuple[str, ...] = ()
    # One fluid of each group.
    fluids: tuple[tuple[Ingredient, ...], ...] = ()


def power_plants(world: World) -> list[Ref]:
    """Return the entities that produce electricity."""
    plants = world.entities(*_GENERATORS)
    for interface in world.entities("electric-energy-interface"):
        if interface.watts("energy_production") > 0:
            plants.append(interface)
    return [plant.ref for plant in plants]


def heaters(world: World) -> list[Ref]:
    """Return the entities that produce heat for heat pipes."""
    return [entity.ref for entity in world.entities("reactor", "heat-interface")]


def burner_of(entity: Fields) -> Fields | None:
    """Return the table of the burner that an entity or equipment runs on, or None if it burns no items."""
    if "burner" in entity:
        return entity.child("burner")
    source = entity.child("energy_source")
    return source if source.text("type") == "burner" else None


def supply_of(game: Game, entity: Ref) -> RequiredSupply:
    """Return what an entity needs in order to work: electricity, heat, fuel items or fluids."""
    fields, subtype = game.fields(entity), game.catalog.subtype(*entity)
    source, burner = fields.child("energy_source"), burner_of(fields)
    produces = subtype in (*_GENERATORS, "electric-energy-interface")
    return RequiredSupply(
        electricity=source.text("type") == "electric" and not produces,
        heat=source.text("type") == "heat",
        fuel_categories=read_fuel_categories(burner) if burner else (),
        fluids=tuple(_required_fluids(game, fields, subtype)),
    )


def _required_fluids(game: Game, entity: Fields, subtype: str) -> Iterator[tuple[Ingredient, ...]]:
    """Yield a group of fluids for each fluid input that powers an entity. Any one of a group will do."""
    source = entity if subtype == "generator" else entity.child("energy_source")
    if subtype == "generator" or source.text("type") == "fluid":
        yield _fuel_fluids(game, source)
    boxes = {"thruster": ("fuel_fluid_box", "oxidizer_fluid_box"), "fusion-generator": ("input_fluid_box",)}
    for key in boxes.get(subtype, ()):
        if fluid := entity.child(key).reference("filter", "fluid"):
            yield (fluid_taken(entity.child(key), fluid),)


def _fuel_fluids(game: Game, source: Fields) -> tuple[Ingredient, ...]:
    """Return the fluids that a generator or fluid energy source gets energy from, and how hot each must be."""
    box = source.child("fluid_box")
    filtered = box.reference("filter", "fluid")
    burns_fluid = source.boolean("burns_fluid")
    if filtered and (burns_fluid or filtered.name not in game.fluids):
        return (fluid_taken(box, filtered),)
    if burns_fluid:
        return tuple(fluid_taken(box, fluid.ref) for fluid in game.fluids.values() if fluid.fuel_value > 0)
    fluids = [game.fluids[filtered.name]] if filtered else game.fluids.values()
    hot_fluids = []
    for fluid in fluids:
        taken = fluid_taken(box, fluid.ref)
        # At its default temperature, a fluid has no heat to give.
        coldest = max(taken.temperatures.low, fluid.default_temperature + 1)
        hot_fluids.append(replace(taken, minimum_temperature=coldest))
    return tuple(hot_fluids)
