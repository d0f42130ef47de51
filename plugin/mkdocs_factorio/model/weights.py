"""Works out what items weigh, by the algorithm of the API's page "Item Weight"."""

from collections.abc import Mapping
from functools import cache
from weakref import WeakKeyDictionary

from mkdocs_factorio.model.components import components
from mkdocs_factorio.model.figures.figure import round_down
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Recipe, Ref

_GRAMS_PER_FLUID_UNIT = 100
_DEFAULT_GRAMS = 100

_WEIGHTS: WeakKeyDictionary[Game, Mapping[Ref, float]] = WeakKeyDictionary()


def _weight_recipe(game: Game, item: Item) -> Recipe | None:
    """Return the recipe that the game derives an item's weight from, or None if there is none."""

    def preference(recipe: Recipe) -> tuple[object, ...]:
        """Return a key that sorts first the recipe that the game prefers for the item's weight."""
        is_catalyst = any(entry.ref == item.ref for entry in recipe.ingredients)
        category = game.get(Ref("recipe-category", recipe.categories[0]))
        by_hand = recipe.allow_as_intermediate
        return recipe.name != item.name, is_catalyst, not by_hand, category.order, *game.menu_order(recipe)

    recipes = (game.recipes[name] for name in game.made_by.get(item.ref, ()))
    usable = [recipe for recipe in recipes if recipe.allow_decomposition and not recipe.hidden]
    return min(usable, key=preference) if len(usable) > 1 else next(iter(usable), None)


def _ingredient_grams_per_item(recipe: Recipe, weights: Mapping[Ref, float], default: float) -> float | None:
    """Return the grams of a recipe's ingredients for each item that comes out, or None if either is nothing."""
    taken = sum(
        entry.amount * (_GRAMS_PER_FLUID_UNIT if entry.ref.type == "fluid" else weights.get(entry.ref, default))
        for entry in recipe.ingredients
    )
    made = sum(product.amount for product in recipe.products if product.ref.type == "item")
    return taken / made if taken and made else None


def _derived_weight(game: Game, item: Item, recipe: Recipe, per_product: float) -> float:
    """Return the grams that the game gives an item whose ingredients weigh `per_product` grams for each one."""
    grams = per_product * game.fields(item.ref).number("ingredient_to_weight_coefficient", 0.5)
    one_stack = game.rocket_lift / max(1, item.stack_size)
    if not recipe.allow_productivity and one_stack >= grams:
        return one_stack
    # It is made heavier until a whole number of stacks fills the rocket.
    return one_stack / round_down(one_stack / grams) if 0 < grams < one_stack else round_down(grams)


def _all_weights(game: Game) -> dict[Ref, float]:
    """Return the grams of every item: stated, derived from its recipe, or the default where recipes form a cycle."""
    default = game.constants.number("default_item_weight", _DEFAULT_GRAMS)
    weights: dict[Ref, float] = {}
    recipes: dict[Ref, Recipe] = {}
    for item in game.items.values():
        if item.weight is not None:
            weights[item.ref] = item.weight
        elif {"only-in-cursor", "spawnable"} <= set(item.flags):
            weights[item.ref] = 0
        elif recipe := _weight_recipe(game, item):
            recipes[item.ref] = recipe
        else:
            weights[item.ref] = default

    def unweighed_ingredients(ref: Ref) -> list[Ref]:
        """Return the ingredients of an item's recipe whose own weight has to be derived too."""
        return [entry.ref for entry in recipes[ref].ingredients if entry.ref in recipes]

    # A recipe may have thousands of products.
    per_product = cache(lambda name: _ingredient_grams_per_item(game.recipes[name], weights, default))
    for group in components(recipes, unweighed_ingredients):
        first = group[0]
        if len(group) > 1 or first in unweighed_ingredients(first):
            weights |= dict.fromkeys(group, default)
        else:
            grams = per_product(recipes[first].name)
            weights[first] = (
                default if grams is None else _derived_weight(game, game.items[first.name], recipes[first], grams)
            )
    return weights


def item_weight(game: Game, item: Ref) -> float | None:
    """Return an item's weight in grams, stated or derived, or None before 2.0."""
    if game not in _WEIGHTS:
        _WEIGHTS[game] = {} if game.series == "1.1" else _all_weights(game)
    return _WEIGHTS[game].get(item)
