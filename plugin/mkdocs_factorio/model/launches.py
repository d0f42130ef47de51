"""This module works out what a rocket takes, how many of an item it carries, and what comes back."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from mkdocs_factorio.model.figures.figure import round_down
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient, Item, Machine, Product, Recipe, Ref
from mkdocs_factorio.model.weights import item_weight
from mkdocs_factorio.model.world import World

_DEFAULT_ROCKET_PARTS = 100
# This is the load of an item that weighs nothing, in a rocket that has no limit on slots.
_LARGEST_LOAD = 2**31


class Launch(NamedTuple):
    """This is what one item gives and takes when it is sent to orbit in a full rocket."""

    # The silos that can launch it.
    silos: tuple[Ref, ...]
    products: tuple[Product, ...]
    # Its share of the rocket.
    rocket_parts: tuple[Ingredient, ...]


def launch_of(game: Game, world: World, item: Item) -> Launch | None:
    """Return the launch of an item from the plainest silo that can send it, or None if it gives nothing that way."""
    if not item.launch_products or not _is_sendable(game, item):
        return None
    silos = _silos(game)
    if not silos:
        return Launch((), item.launch_products, ())
    usable = [silo for silo in silos if _items_that_fit(game, silo, item) and _result_slots(game, world, silo)]
    if not usable:
        return None
    silo = usable[0]
    slots = _result_slots(game, world, silo)
    # More items than the results have room for would be thrown away.
    loads = range(1, _items_that_fit(game, silo, item) + 1)
    load = max(1, bisect_right(loads, slots, key=lambda count: _slots_filled(game, item.launch_products, count)))
    share = tuple(replace(part, amount=part.amount / load) for part in _rocket_of(game, silo))
    return Launch(tuple(silo.ref for silo in usable), _products_kept(game, item.launch_products, slots), share)


def rocket_ingredients(game: Game) -> tuple[Ingredient, ...]:
    """Return the parts of one rocket from the plainest silo, or nothing if no silo builds one.

    A silo that supplies space platforms is preferred, since that is the one that ships goods.
    """
    silos = [silo for silo in _silos(game) if rocket_part_recipes(game, silo)]
    shipping = [silo for silo in silos if _supplies_platforms(game, silo)]
    return _rocket_of(game, (shipping or silos)[0]) if silos else ()


def rocket_part_recipes(game: Game, silo: Machine) -> list[Recipe]:
    """Return the recipes whose crafts build a silo's rocket, the plainest first: its fixed one, or all that it runs."""
    if silo.fixed_recipe:
        return [game.recipes[silo.fixed_recipe]] if silo.fixed_recipe in game.recipes else []
    categories = set(silo.crafting_categories)
    recipes = [recipe for recipe in game.recipes.values() if not categories.isdisjoint(recipe.categories)]
    usable = [recipe for recipe in recipes if not recipe.parameter]
    return sorted(usable, key=lambda recipe: (recipe.hidden, recipe.name != "rocket-part", recipe.name))


def _silos(game: Game) -> list[Machine]:
    """Return all rocket silos, the plainest first: the game's own, then others that a player sees."""
    silos = [machine for machine in game.machines.values() if machine.subtype == "rocket-silo"]
    return sorted(silos, key=lambda silo: (silo.hidden, silo.name != "rocket-silo", silo.name))


def _rocket_of(game: Game, silo: Machine) -> tuple[Ingredient, ...]:
    """Return the parts of one rocket of a silo, or nothing if it has no recipe."""
    recipes = rocket_part_recipes(game, silo)
    if not recipes:
        return ()
    crafts = game.fields(silo.ref).number("rocket_parts_required", _DEFAULT_ROCKET_PARTS)
    for product in recipes[0].products:
        if product.amount > 0:
            return (Ingredient(ref=product.ref, amount=crafts * product.amount),)
    # The game counts crafts and ignores products, so a part's recipe need not have any.
    return tuple(replace(ingredient, amount=crafts * ingredient.amount) for ingredient in recipes[0].ingredients)


def _is_sendable(game: Game, item: Item) -> bool:
    """Return whether the game lets a rocket take this item to orbit, by the launch button or automatically."""
    mode = game.fields(item.ref).text("send_to_orbit_mode", "not-sendable")
    return game.series == "1.1" or mode != "not-sendable"


def _supplies_platforms(game: Game, silo: Machine) -> bool:
    """Return whether a silo launches to space platforms. Only such a silo weighs its cargo."""
    return game.series != "1.1" and game.fields(silo.ref).boolean("launch_to_space_platforms")


def _items_that_fit(game: Game, silo: Machine, item: Item) -> int:
    """Return how many of an item a silo's rocket carries, by its slots and by the weight that it lifts."""
    fields = game.fields(silo.ref)
    if game.series == "1.1":
        rocket = game.fields(Ref("entity", fields.text("rocket_entity")))
        slots = rocket.number("inventory_size", 1)
    elif game.series == "2.1" and _supplies_platforms(game, silo):
        slots = _LARGEST_LOAD
    else:
        slots = fields.number("to_be_inserted_to_rocket_inventory_size")
    count = min(slots * item.stack_size, _LARGEST_LOAD)
    if _supplies_platforms(game, silo) and (grams := item_weight(game, item.ref)):
        lift = fields.number("lift_weight", game.rocket_lift) if game.series == "2.1" else game.rocket_lift
        count = min(count, lift / grams)
    return int(round_down(max(0, count)))


def _result_slots(game: Game, world: World, silo: Machine) -> float:
    """Return the slots that take in what a launch gives: the silo's in 1.1, and later the largest landing pad's."""
    if game.series == "1.1":
        return max(0, game.fields(silo.ref).number("rocket_result_inventory_size"))
    return max((pad.number("inventory_size") for pad in world.entities("cargo-landing-pad")), default=math.inf)


def _stack_size(game: Game, product: Product) -> float:
    """Return how many of a product one slot holds. An item of the absent game is given the benefit of the doubt."""
    item = game.items.get(product.ref.name)
    return max(1, item.stack_size) if item else math.inf


def _slots_filled(game: Game, products: Iterable[Product], items_launched: int) -> float:
    """Return how many slots the products of a launch fill, on average."""
    slots = 0.0
    for product in products:
        amount = product.amount * items_launched
        # What comes back only now and then takes its slot only that often.
        slots += amount if amount < 1 else math.ceil(min(amount / _stack_size(game, product), _LARGEST_LOAD))
    return slots


def _products_kept(game: Game, products: Iterable[Product], free_slots: float) -> tuple[Product, ...]:
    """Return the products of one launched item without what has no room. The first listed fill the slots first."""
    kept = []
    for product in products:
        if free_slots <= 0:
            break
        room = max(1, free_slots) * _stack_size(game, product)
        kept.append(
            replace(product, amount_min=min(product.amount_min, room), amount_max=min(product.amount_max, room))
        )
        free_slots -= _slots_filled(game, [product], 1)
    return tuple(kept)
