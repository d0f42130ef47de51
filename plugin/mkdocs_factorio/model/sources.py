"""Finds every way other than a recipe that an item or fluid comes about."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from mkdocs_factorio.model.fluid_conversion import converted_fluid, fluid_taken, has_separate_output, spent_fluid
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.launches import launch_of
from mkdocs_factorio.model.power import burner_of, supply_of
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Ingredient, Product, Ref
from mkdocs_factorio.model.readers.machines import read_fuel_categories
from mkdocs_factorio.model.readers.materials import (
    read_mined_products,
    read_products,
    read_surface_conditions,
)
from mkdocs_factorio.model.values import Fields, names
from mkdocs_factorio.model.world import HOME, World, locations_meeting, soil_tiles

SourceKind = Literal[
    "mined", "pumped", "harvested", "gathered", "collected", "loot", "boiled", "spoiled", "burnt", "launched"
]

SCENERY = ("tree", "plant", "fish", "simple-entity")
_CONVERTERS = ("boiler", "fusion-reactor", "fusion-generator")
# Entities of these types do no work, so mods make wrecks of them.
_INERT = ("container", "corpse", "simple-entity-with-force", "simple-entity-with-owner")
# A resource's `fluid_amount` is for ten mining cycles.
_CYCLES_PER_FLUID_AMOUNT = 10


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Source:
    """A source is one way to an item or fluid that is no recipe: a deposit, a plant, an enemy, a boiler, a launch."""

    kind: SourceKind
    # The resource, tile, plant, rock, asteroid chunk, enemy or machine; the item that spoils, burns or is launched.
    origin: Ref
    # What one cycle gives and takes: one mining operation, one harvest, one kill, one unit of fluid, one item.
    products: tuple[Product, ...]
    ingredients: tuple[Ingredient, ...] = ()
    # What can do it, characters included. Not all are in `Game.machines`: reactors and equipment burn fuel.
    machines: tuple[Ref, ...] = ()
    # The planets, space locations and space connections that have the origin; empty in a game without planets.
    locations: tuple[Ref, ...] = ()
    # Seconds to mine at speed 1, to grow, or to spoil; otherwise 0.
    time: float = 0
    # Whether a new game's world holds the origin, without a script or a player putting it there.
    natural: bool = False
    # Whether it can feed a factory. What is only had by hand, or as loot, cannot.
    bulk: bool = True
    # For a launch, one item's share of the rocket.
    rocket_parts: tuple[Ingredient, ...] = ()


def read_sources(game: Game, world: World | None = None) -> tuple[Source, ...]:
    """Return every way other than a recipe to get an item or fluid, such as mining, pumping or spoiling."""
    reader = _SourceReader(game, world or World(game))
    sources = (
        *reader.mining_sources(),
        *reader.pumping_sources(),
        *reader.harvest_sources(),
        *reader.hand_mining_sources(),
        *reader.asteroid_sources(),
        *reader.loot_sources(),
        *reader.boiling_sources(),
        *reader.spent_fluid_sources(),
        *reader.item_sources(),
    )
    return tuple(source for source in sources if source.products)


def _one_of(ref: Ref) -> tuple[Ingredient]:
    """Return a list of ingredients that is just one unit of this item or fluid."""
    return (Ingredient(ref=ref, amount=1),)


def _read_loot(entity: Fields) -> tuple[Product, ...]:
    """Return the items that an entity drops when it is killed."""
    if entity.series == "2.1":
        return read_products(entity, "loot")
    loot = []
    for entry in entity.children("loot"):
        if item := entry.reference("item", "item"):
            least = entry.number("count_min", 1)
            most = max(least, entry.number("count_max", 1))
            probability = min(1, max(0, entry.number("probability", 1)))
            loot.append(Product(ref=item, amount_min=least, amount_max=most, probability=probability))
    return tuple(loot)


def _fluid_conversion(entity: Ref, taken: Ingredient, product: Product) -> Source:
    """Return the source in which an entity turns one unit of a fluid into a product."""
    return Source(kind="boiled", origin=entity, products=(product,), ingredients=(taken,), machines=(entity,))


def _input_box(converter: Fields) -> Fields:
    """Return the fluid box through which a boiler or a fusion machine takes its fluid."""
    return converter.child("input_fluid_box" if "input_fluid_box" in converter else "fluid_box")


class _SourceReader:
    """This lists the sources of one game, with a method for each kind."""

    def __init__(self, game: Game, world: World) -> None:
        self.game = game
        self.world = world

    def _entities_of_type(self, subtype: str) -> tuple[Ref, ...]:
        """Return a reference to every entity of a type such as "rocket-silo"."""
        return tuple(entity.ref for entity in self.world.entities(subtype))

    def _world_source(
        self,
        kind: SourceKind,
        thing: Fields,
        products: tuple[Product, ...],
        machines: tuple[Ref, ...] = (),
        ingredients: tuple[Ingredient, ...] = (),
    ) -> Source:
        """Return a source whose origin is a thing in the world, with that thing's locations and mining time."""
        locations = self.world.found_on.get(thing.ref, ())
        return Source(
            kind=kind,
            origin=thing.ref,
            products=products,
            ingredients=ingredients,
            machines=machines,
            locations=tuple(location for location in locations if self.game.catalog.get(*location) is not None),
            time=0 if kind in ("loot", "pumped") else thing.child("minable").number("mining_time"),
            natural=bool(locations),
            bulk=self._can_be_automated(kind, machines),
        )

    def _can_be_automated(self, kind: SourceKind, machines: tuple[Ref, ...]) -> bool:
        """Return whether a machine other than the character can work a source, so that it can feed a factory."""
        if kind in ("gathered", "loot"):
            return False
        # The absent game's machines are not listed.
        return not self.game.has_base_game or any(self.game.catalog.subtype(*ref) != "character" for ref in machines)

    def mining_sources(self) -> Iterator[Source]:
        """Yield a source for each resource deposit, with the drills and characters that can mine it."""
        miners = grouped(
            (category, machine) for machine in self.game.machines.values() for category in machine.resource_categories
        )
        for resource in self.world.entities("resource"):
            products, minable = read_mined_products(resource), resource.child("minable")
            fluid = minable.reference("required_fluid", "fluid")
            amount = minable.number("fluid_amount") / _CYCLES_PER_FLUID_AMOUNT
            taken = (Ingredient(ref=fluid, amount=amount),) if fluid and amount > 0 else ()
            fluid_outputs = 1 if any(product.ref.type == "fluid" for product in products) else 0
            machines = tuple(
                machine.ref
                for machine in miners.get(resource.text("category", "basic-solid"), ())
                if machine.fluid_inputs >= len(taken) and machine.fluid_outputs >= fluid_outputs
            )
            yield self._world_source("mined", resource, products, machines, taken)

    def pumping_sources(self) -> Iterator[Source]:
        """Yield a source for each offshore pump that has a fluid of its own, and for each tile that has one."""
        for_any_tile = []
        for pump in self.world.entities("offshore-pump"):
            own = pump.reference("fluid", "fluid") if pump.series == "1.1" else None
            if fluid := own or pump.child("fluid_box").reference("filter", "fluid"):
                products, natural = (Product.exactly(fluid),), pump.ref in self.game.placed_by
                yield Source(kind="pumped", origin=pump.ref, products=products, machines=(pump.ref,), natural=natural)
            else:
                for_any_tile.append(pump.ref)
        if self.game.series == "1.1":
            return
        for name in self.game.catalog.of("tile"):
            tile = self.game.fields(Ref("tile", name))
            if fluid := tile.reference("fluid", "fluid"):
                yield self._world_source("pumped", tile, (Product.exactly(fluid),), tuple(for_any_tile))

    def harvest_sources(self) -> Iterator[Source]:
        """Yield a source for each seed, which agricultural towers plant and harvest."""
        towers = self.world.entities("agricultural-tower")
        for seed in self.game.items.values():
            if seed.plant_result is None:
                continue
            plant = self.game.fields(seed.plant_result)
            with_soil = [location for soil in soil_tiles(plant) for location in self.world.found_on.get(soil, ())]
            allowed = locations_meeting(self.game, read_surface_conditions(plant))
            machines = tuple(
                tower.ref
                for tower in towers
                if "accepted_seeds" not in tower or seed.name in names(tower.table["accepted_seeds"])
            )
            yield Source(
                kind="harvested",
                origin=plant.ref,
                products=read_mined_products(plant),
                ingredients=_one_of(seed.ref),
                machines=machines,
                bulk=self._can_be_automated("harvested", machines),
                locations=tuple(location for location in allowed if location in with_soil or not with_soil),
                time=plant.number("growth_ticks") / TICKS_PER_SECOND,
                natural=plant.ref in self.world.found_on,
            )

    def hand_mining_sources(self) -> Iterator[Source]:
        """Yield a source for each tree, rock, wreck, tile and the like that gives something when mined by hand."""
        catalog = self.game.catalog
        for name, table in catalog.of("entity").items():
            ref, subtype = Ref("entity", name), catalog.subtype("entity", name)
            if "minable" not in table or subtype == "resource":
                continue
            entity = self.game.fields(ref)
            products, placers = read_mined_products(entity), self.game.placed_by.get(ref, ())
            locations = self.world.found_on.get(ref, ())
            # A corpse, a wreck or a ruin: whether anything brings it about is for progression to say.
            if locations or (not placers and (subtype in SCENERY or self._is_salvage(entity, products))):
                yield self._world_source("gathered", entity, products)
            if placers and subtype != "plant" and HOME not in locations:
                yield from self._mined_as_other_item(entity, products, placers)
        for name, table in catalog.of("tile").items():
            if "minable" in table and Ref("tile", name) in self.world.found_on:
                tile = self.game.fields(Ref("tile", name))
                yield self._world_source("gathered", tile, read_mined_products(tile))

    def _is_salvage(self, entity: Fields, products: tuple[Product, ...]) -> bool:
        """Return whether an entity that no item places is a wreck or the like, as opposed to a building's variant."""
        if entity.ref in self.world.left_by or len(products) != 1:
            return True
        item = self.game.items.get(products[0].ref.name)
        if item is None or item.place_result is None:
            return True
        # A script may swap a building for a variant, which is of its type or at least gives back just the one.
        subtype = self.game.catalog.subtype(*entity.ref)
        if subtype == self.game.catalog.subtype(*item.place_result):
            return False
        return subtype in _INERT or products[0].amount != 1

    def _mined_as_other_item(
        self, entity: Fields, products: tuple[Product, ...], placers: tuple[Ref, ...]
    ) -> Iterator[Source]:
        """Yield a source if a building, when it is mined, gives something other than the items that place it."""
        if others := tuple(product for product in products if product.ref not in placers):
            time = entity.child("minable").number("mining_time")
            taken = _one_of(placers[0])
            yield Source(kind="gathered", origin=entity.ref, products=others, ingredients=taken, time=time, bulk=False)

    def asteroid_sources(self) -> Iterator[Source]:
        """Yield a source for each asteroid chunk, which asteroid collectors take."""
        for name in self.game.catalog.of("asteroid-chunk"):
            chunk = self.game.fields(Ref("asteroid-chunk", name))
            yield self._world_source(
                "collected", chunk, read_mined_products(chunk), self._entities_of_type("asteroid-collector")
            )

    def loot_sources(self) -> Iterator[Source]:
        """Yield a source for each entity that drops items when it is killed."""
        for name, table in self.game.catalog.of("entity").items():
            if "loot" in table:
                entity = self.game.fields(Ref("entity", name))
                yield self._world_source("loot", entity, _read_loot(entity))

    def boiling_sources(self) -> Iterator[Source]:
        """Yield a source for each fluid that a boiler or a fusion machine heats or turns into another."""
        for entity in self.world.entities(*_CONVERTERS):
            for taken in self._input_fluids(entity):
                if product := converted_fluid(self.game, entity, taken):
                    yield _fluid_conversion(entity.ref, fluid_taken(_input_box(entity), taken), product)

    def _input_fluids(self, entity: Fields) -> list[Ref]:
        """Return the fluid that a boiler's filter names, or without a filter all that are worth putting in."""
        if filtered := _input_box(entity).reference("filter", "fluid"):
            return [filtered]
        if has_separate_output(entity) and entity.child("output_fluid_box").text("filter"):
            return list(dict.fromkeys(source.products[0].ref for source in self.pumping_sources() if source.natural))
        return self._fluids_wanted_hot

    @cached_property
    def _fluids_wanted_hot(self) -> list[Ref]:
        """Return the fluids that some recipe, generator or machine asks for at a minimum temperature."""
        taken = [ingredient for recipe in self.game.recipes.values() for ingredient in recipe.ingredients]
        machines = [machine.ref for machine in self.game.machines.values()]
        for consumer in (*self._entities_of_type("generator"), *machines):
            taken += [group[0] for group in supply_of(self.game, consumer).fluids if len(group) == 1]
        for box in map(_input_box, self.world.entities(*_CONVERTERS)):
            if filtered := box.reference("filter", "fluid"):
                taken.append(fluid_taken(box, filtered))
        hot = {ingredient.ref for ingredient in taken if ingredient.minimum_temperature is not None}
        return [fluid.ref for fluid in self.game.fluids.values() if fluid.ref in hot]

    def spent_fluid_sources(self) -> Iterator[Source]:
        """Yield a source for what each generator or fluid energy source leaves of its fuel, as it can from 2.1."""
        if self.game.series != "2.1":
            return
        for name, table in self.game.catalog.of("entity").items():
            entity = self.game.fields(Ref("entity", name))
            consumer = entity if table.get("type") == "generator" else entity.child("energy_source")
            if "output_fluid_box" not in consumer:
                continue
            for group in supply_of(self.game, entity.ref).fluids:
                for fuel in group:
                    if product := spent_fluid(self.game, consumer, fuel.ref):
                        yield _fluid_conversion(entity.ref, fuel, product)

    def item_sources(self) -> Iterator[Source]:
        """Yield a source for what each item turns into when it spoils, is burnt, or is launched in a rocket."""
        burners = grouped(self._burners_with_result_slots())
        for item in self.game.items.values():
            taken = _one_of(item.ref)
            if item.spoil_result:
                products = (Product.exactly(item.spoil_result),)
                yield Source(
                    kind="spoiled", origin=item.ref, products=products, ingredients=taken, time=item.spoil_seconds
                )
            if item.burnt_result and item.fuel_value > 0:
                accepting = [burner for category in item.fuel_categories for burner in burners.get(category, ())]
                machines = tuple(dict.fromkeys(accepting))
                products = (Product.exactly(item.burnt_result),)
                yield Source(kind="burnt", origin=item.ref, products=products, ingredients=taken, machines=machines)
            if launch := launch_of(self.game, self.world, item):
                yield Source(
                    kind="launched",
                    origin=item.ref,
                    products=launch.products,
                    ingredients=taken,
                    machines=launch.silos,
                    rocket_parts=launch.rocket_parts,
                )

    def _burners_with_result_slots(self) -> Iterator[tuple[str, Ref]]:
        """Yield (fuel category, burner) for each entity or equipment that has a slot for what its fuel leaves."""
        for kind in ("entity", "equipment"):
            for name in self.game.catalog.of(kind):
                ref = Ref(kind, name)
                burner = burner_of(self.game.fields(ref))
                if burner and burner.integer("burnt_inventory_size") > 0:
                    for category in read_fuel_categories(burner):
                        yield category, ref
