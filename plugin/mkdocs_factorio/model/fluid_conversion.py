"""Works out the fluid that goes into and comes out of a boiler, a fusion machine or a generator."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient, Product, Ref
from mkdocs_factorio.model.values import Fields


def fluid_taken(box: Fields, fluid: Ref) -> Ingredient:
    """Return one unit of a fluid, within the temperatures that a fluid box lets in."""
    # The game applies the bounds only to a box that has a filter.
    if not box.text("filter"):
        return Ingredient(ref=fluid, amount=1)
    low, high = box.optional_number("minimum_temperature"), box.optional_number("maximum_temperature")
    return Ingredient(ref=fluid, amount=1, minimum_temperature=low, maximum_temperature=high)


def has_separate_output(boiler: Fields) -> bool:
    """Return whether a boiler sends its fluid to another pipe, as opposed to heating it where it is."""
    return boiler.text("mode") == "output-to-separate-pipe"


def converted_fluid(game: Game, entity: Fields, taken: Ref) -> Product | None:
    """Return what a boiler or fusion machine makes of one unit of a fluid, or None if that cannot be known."""
    is_boiler = game.catalog.subtype(*entity.ref) == "boiler"
    fluid_in = game.fluids.get(taken.name)
    if is_boiler and not has_separate_output(entity):
        return Product.exactly(taken, 1, fluid_in.max_temperature) if fluid_in else None
    given = entity.child("output_fluid_box").reference("filter", "fluid") or taken
    fluid_out = game.fluids.get(given.name)
    amount = 1.0
    # From 2.0 a boiler keeps the heat capacity, and not the volume: one unit of water makes ten of steam.
    if is_boiler and game.series != "1.1" and fluid_in and fluid_out and fluid_out.heat_capacity:
        amount = fluid_in.heat_capacity / fluid_out.heat_capacity
    return Product.exactly(given, amount, entity.optional_number("target_temperature"))


def spent_fluid(game: Game, consumer: Fields, fuel: Ref) -> Product | None:
    """Return what a generator or fluid energy source leaves of one unit of its fuel. Only 2.1 has that."""
    if game.series != "2.1" or "output_fluid_box" not in consumer:
        return None
    owner = consumer if "spent_fluid" in consumer else game.fields(fuel)
    spent = owner.child("spent_fluid")
    fluid = spent.reference("name", "fluid")
    if fluid is None:
        return None
    return Product.exactly(fluid, spent.number("amount", 1), spent.optional_number("temperature"))
