"""What items weigh and how many fit a rocket, by the algorithm of the API's page "Item Weight"."""

from collections.abc import Iterator, Mapping
from functools import cache
from weakref import WeakKeyDictionary

from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.model.figures.figure import Figure, Unit, round_down
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Recipe, Ref

_GRAMS_PER_FLUID_UNIT = 100
_DEFAULT_GRAMS = 100

_WEIGHTS: WeakKeyDictionary[Game, Mapping[Ref, float]] = WeakKeyDictionary()


def _recipe_of(game: Game, item: Item) -> Recipe | None:
    """The recipe that the game derives the weight from."""

    def preference(recipe: Recipe) -> tuple[object, ...]:
        is_catalyst = any(entry.ref == item.ref for entry in recipe.ingredients)
        category = game.get(Ref("recipe-category", recipe.categories[0]))
        by_hand = recipe.allow_as_intermediate
        return recipe.name != item.name, is_catalyst, not by_hand, category.order, *game.menu_order(recipe)

    recipes = (game.recipes[name] for name in game.made_by.get(item.ref, ()))
    usable = [recipe for recipe in recipes if recipe.allow_decomposition and not recipe.hidden]
    return min(usable, key=preference) if len(usable) > 1 else next(iter(usable), None)


def _per_product(recipe: Recipe, weights: Mapping[Ref, float], default: float) -> float | None:
    """The weight of the ingredients for each item that comes out."""
    taken = sum(
        entry.amount * (_GRAMS_PER_FLUID_UNIT if entry.ref.type == "fluid" else weights.get(entry.ref, default))
        for entry in recipe.ingredients
    )
    made = sum(product.amount for product in recipe.products if product.ref.type == "item")
    return taken / made if taken and made else None


def _derived(game: Game, item: Item, recipe: Recipe, per_product: float) -> float:
    grams = per_product * game.fields(item.ref).number("ingredient_to_weight_coefficient", 0.5)
    one_stack = game.rocket_lift / max(1, item.stack_size)
    if not recipe.allow_productivity and one_stack >= grams:
        return one_stack
    # It is made heavier until a whole number of stacks fills the rocket.
    return one_stack / round_down(one_stack / grams) if 0 < grams < one_stack else round_down(grams)


def _weigh(game: Game) -> dict[Ref, float]:
    default = game.constants.number("default_item_weight", _DEFAULT_GRAMS)
    weights: dict[Ref, float] = {}
    recipes: dict[Ref, Recipe] = {}
    for item in game.items.values():
        if item.weight is not None:
            weights[item.ref] = item.weight
        elif {"only-in-cursor", "spawnable"} <= set(item.flags):
            weights[item.ref] = 0
        elif recipe := _recipe_of(game, item):
            recipes[item.ref] = recipe
        else:
            weights[item.ref] = default

    def needs(ref: Ref) -> list[Ref]:
        return [entry.ref for entry in recipes[ref].ingredients if entry.ref in recipes]

    # A recipe may have thousands of products.
    per_product = cache(lambda name: _per_product(game.recipes[name], weights, default))
    for group in components(recipes, needs):
        first = group[0]
        if len(group) > 1 or first in needs(first):
            weights |= dict.fromkeys(group, default)
        else:
            grams = per_product(recipes[first].name)
            weights[first] = default if grams is None else _derived(game, game.items[first.name], recipes[first], grams)
    return weights


def item_weight(game: Game, item: Ref) -> float | None:
    """In grams, stated or derived. None before 2.0."""
    if game not in _WEIGHTS:
        _WEIGHTS[game] = {} if game.series == "1.1" else _weigh(game)
    return _WEIGHTS[game].get(item)


def rocket_capacity(game: Game, item: Ref) -> int | None:
    """0 when it is too heavy. None before 2.0, and for what weighs nothing."""
    grams = item_weight(game, item)
    return int(round_down(min(max(0, game.rocket_lift / grams), 2**53))) if grams and grams > 0 else None


def cargo_figures(game: Game, item: Item) -> Iterator[Figure]:
    yield Figure("stack-size", item.stack_size)
    if grams := item_weight(game, item.ref):
        yield Figure("weight", grams, Unit.GRAMS)
    if (capacity := rocket_capacity(game, item.ref)) is not None:
        yield Figure("rocket-capacity", capacity)
