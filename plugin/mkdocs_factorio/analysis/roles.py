"""Tells recycling, barrelling and voiding from real production, by what the recipes do and not by their names."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ingredient, Product, Recipe, Ref

RecipeRole = Literal["recycling", "barrelling", "voiding"]

_GAME_RECYCLING = "recycling"
# Fewer recipes of one shape than this may be chance.
_FEWEST_ALIKE = 3
# A few real recipes may well turn different things into the same one.
_FEWEST_BURNT_TO_THE_SAME = 10


def recipe_roles(game: Game) -> Mapping[str, RecipeRole]:
    """Return "recycling", "barrelling" or "voiding" for each such recipe, by name. Real production is not listed."""
    recipes = [recipe for recipe in game.recipes.values() if recipe.ingredients and not recipe.parameter]
    categories = grouped((recipe.categories[0], recipe.name) for recipe in recipes)
    roles: dict[str, RecipeRole] = {}
    for category, names in categories.items():
        members = [game.recipes[name] for name in names]
        roles |= dict.fromkeys(_voiding_recipes(game, members), "voiding")
        roles |= dict.fromkeys(_recycling_recipes(game, category, members), "recycling")
    roles |= dict.fromkeys(_barrelling_recipes(game, recipes), "barrelling")
    return {name: roles[name] for name in game.recipes if name in roles}


def totals(entries: Iterable[Ingredient | Product]) -> dict[Ref, float]:
    """Return the expected amount of each item and fluid among ingredients or products, where it is above zero."""
    amounts: dict[Ref, float] = {}
    for entry in entries:
        if (amount := entry.amount) > 0:
            amounts[entry.ref] = amounts.get(entry.ref, 0) + amount
    return amounts


def _takes_one_item(recipe: Recipe) -> bool:
    """Return whether a recipe has just one ingredient, and that is an item."""
    return len(recipe.ingredients) == 1 and recipe.ingredients[0].ref.type == "item"


def _recipes_making_ingredient(game: Game, recipe: Recipe) -> Iterator[Recipe]:
    """Yield the other recipes that make this recipe's first ingredient."""
    return (game.recipes[name] for name in game.made_by.get(recipe.ingredients[0].ref, ()) if name != recipe.name)


def _undoes_a_craft(game: Game, recipe: Recipe) -> bool:
    """Return whether a recipe takes one item and gives back only a part of it, or of what it was made of."""
    given = totals(recipe.products)
    if not _takes_one_item(recipe) or not given:
        return False
    item, count = recipe.ingredients[0].ref, recipe.ingredients[0].amount
    if given.keys() == {item}:
        return given[item] < count
    for maker in _recipes_making_ingredient(game, recipe):
        used = totals(maker.ingredients)
        if given.keys() <= used.keys():
            made = totals(maker.products).get(item, 0)
            if all(amount * made < used[ref] * count for ref, amount in given.items()):
                return True
    return False


def _recycling_recipes(game: Game, category: str, members: Sequence[Recipe]) -> Iterator[str]:
    """Yield the names of a category's recycling recipes, if it is the game's own or mostly undoes crafts."""
    if category != _GAME_RECYCLING and 2 * sum(map(_takes_one_item, members)) < len(members):
        return
    undoing = {recipe.name for recipe in members if _undoes_a_craft(game, recipe)}
    if category != _GAME_RECYCLING and len(undoing) < max(_FEWEST_ALIKE, len(members) / 2):
        return
    for recipe in members:
        if recipe.name in undoing:
            yield recipe.name
        elif recipe.hidden:
            # Mods change recipes after the game has derived their reverse, which then no longer mirrors them.
            makers = _recipes_making_ingredient(game, recipe)
            if any(maker.categories != recipe.categories for maker in makers):
                yield recipe.name


def _is_placeholder(game: Game, ref: Ref) -> bool:
    """Return whether this is a hidden, useless item that exists only because a recipe must have a product."""
    item = game.items.get(ref.name) if ref.type == "item" else None
    if item is None or not item.hidden or item.subtype != "item" or item.place_result or item.fuel_value:
        return False
    users = (game.recipes[name] for name in game.used_in.get(ref, ()))
    return len(game.made_by[ref]) >= _FEWEST_ALIKE and all(totals(user.products).keys() <= {ref} for user in users)


def _voiding_recipes(game: Game, members: Sequence[Recipe]) -> Iterator[str]:
    """Yield the names of the recipes in one category that only destroy: they give nothing, or all the same ash."""
    results = {recipe.name: tuple(totals(recipe.products).items()) for recipe in members}
    sole_products = {ref for result in results.values() if len(result) == 1 for ref, _ in result}
    placeholders = {ref for ref in sole_products if _is_placeholder(game, ref)}
    fruitless = [recipe for recipe in members if all(ref in placeholders for ref, _ in results[recipe.name])]
    is_voiding_category = len(fruitless) >= max(_FEWEST_ALIKE, len(members) / 2)
    for recipe in fruitless:
        # In a machine that can do nothing else, a recipe with no product is more often a repair or a generator.
        if is_voiding_category or _takes_one_in_general_machine(game, recipe):
            yield recipe.name

    # An incinerator: whatever goes in, the same ash comes out.
    result_counts = Counter(results[recipe.name] for recipe in members if len(recipe.ingredients) == 1)
    for commonest, count in result_counts.most_common(1):
        if count >= max(_FEWEST_BURNT_TO_THE_SAME, 0.8 * len(members)):
            yield from (name for name, result in results.items() if result == commonest)


def _takes_one_in_general_machine(game: Game, recipe: Recipe) -> bool:
    """Return whether a recipe has a single ingredient, and none of its machines has a fixed recipe."""
    return len(recipe.ingredients) == 1 and not any(machine.fixed_recipe for machine in game.machines_for(recipe))


class _BarrelPair(NamedTuple):
    """This is a recipe that puts one fluid into a container, and the recipe that takes it out again."""

    filling: str
    emptying: str
    container: Ref
    container_comes_back: bool


def _barrel_pairs(game: Game, emptying: Recipe) -> Iterator[_BarrelPair]:
    """Yield a pair for each recipe that fills the container that this recipe empties, with no gain of fluid."""
    given = totals(emptying.products)
    fluids = [ref for ref in given if ref.type == "fluid"]
    if len(fluids) != 1 or len(given) > 2:
        return
    [fluid] = fluids
    for filling in _recipes_making_ingredient(game, emptying):
        used = totals(filling.ingredients)
        containers = [ref for ref in used if ref.type == "item"]
        if len(used) == 2 and len(containers) == len(filling.products) == 1 and given.keys() <= used.keys():
            poured_in = used[fluid] * emptying.ingredients[0].amount
            poured_out = given[fluid] * filling.products[0].amount
            if poured_out <= poured_in * (1 + 1e-9):
                yield _BarrelPair(filling.name, emptying.name, containers[0], containers[0] in given)


def _barrelling_recipes(game: Game, recipes: Iterable[Recipe]) -> Iterator[str]:
    """Yield the names of the recipes that fill or empty a container that comes back or serves several fluids."""
    pairs: list[_BarrelPair] = []
    for recipe in filter(_takes_one_item, recipes):
        pairs += _barrel_pairs(game, recipe)
    container_uses = Counter(pair.container for pair in pairs)
    for pair in pairs:
        if pair.container_comes_back or container_uses[pair.container] >= _FEWEST_ALIKE:
            yield pair.filling
            yield pair.emptying
