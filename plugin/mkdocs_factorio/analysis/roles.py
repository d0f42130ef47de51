"""Tells recycling, barrelling and voiding from real production, by what the recipes do and not by their names."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ingredient, Product, Recipe, Ref

Role = Literal["recycling", "barrelling", "voiding"]

_GAME_RECYCLING = "recycling"
# Fewer recipes of one shape than this may be chance.
_FEWEST_ALIKE = 3
# A few real recipes may well turn different things into the same one.
_FEWEST_BURNT_TO_THE_SAME = 10


def recipe_roles(game: Game) -> Mapping[str, Role]:
    """The special recipes by name; real production is not listed."""
    recipes = [recipe for recipe in game.recipes.values() if recipe.ingredients and not recipe.parameter]
    categories = grouped((recipe.categories[0], recipe.name) for recipe in recipes)
    roles: dict[str, Role] = {}
    for category, names in categories.items():
        members = [game.recipes[name] for name in names]
        roles |= dict.fromkeys(_voiding(game, members), "voiding")
        roles |= dict.fromkeys(_recycling(game, category, members), "recycling")
    roles |= dict.fromkeys(_barrelling(game, recipes), "barrelling")
    return {name: roles[name] for name in game.recipes if name in roles}


def totals(entries: Iterable[Ingredient | Product]) -> dict[Ref, float]:
    """The expected amount of each item and fluid that has one."""
    amounts: dict[Ref, float] = {}
    for entry in entries:
        if (amount := entry.amount) > 0:
            amounts[entry.ref] = amounts.get(entry.ref, 0) + amount
    return amounts


def _takes_one_item(recipe: Recipe) -> bool:
    return len(recipe.ingredients) == 1 and recipe.ingredients[0].ref.type == "item"


def _makers(game: Game, recipe: Recipe) -> Iterator[Recipe]:
    """The other recipes that make its first ingredient."""
    return (game.recipes[name] for name in game.made_by.get(recipe.ingredients[0].ref, ()) if name != recipe.name)


def _undoes(game: Game, recipe: Recipe) -> bool:
    """Whether it gives back only a part of one item, or of what that item was made of."""
    given = totals(recipe.products)
    if not _takes_one_item(recipe) or not given:
        return False
    item, count = recipe.ingredients[0].ref, recipe.ingredients[0].amount
    if given.keys() == {item}:
        return given[item] < count
    for maker in _makers(game, recipe):
        used = totals(maker.ingredients)
        if given.keys() <= used.keys():
            made = totals(maker.products).get(item, 0)
            if all(amount * made < used[ref] * count for ref, amount in given.items()):
                return True
    return False


def _recycling(game: Game, category: str, members: Sequence[Recipe]) -> Iterator[str]:
    if category != _GAME_RECYCLING and 2 * sum(map(_takes_one_item, members)) < len(members):
        return
    undoing = {recipe.name for recipe in members if _undoes(game, recipe)}
    if category != _GAME_RECYCLING and len(undoing) < max(_FEWEST_ALIKE, len(members) / 2):
        return
    for recipe in members:
        # Mods change recipes after the game has derived their reverse, which then no longer mirrors them.
        if recipe.name in undoing or (
            recipe.hidden and any(_is_made(maker, recipe) for maker in _makers(game, recipe))
        ):
            yield recipe.name


def _is_made(maker: Recipe, reverse: Recipe) -> bool:
    return maker.categories != reverse.categories


def _is_placeholder(game: Game, ref: Ref) -> bool:
    """An item that exists only because a recipe must have a product."""
    item = game.items.get(ref.name) if ref.type == "item" else None
    if item is None or not item.hidden or item.subtype != "item" or item.place_result or item.fuel_value:
        return False
    users = (game.recipes[name] for name in game.used_in.get(ref, ()))
    return len(game.made_by[ref]) >= _FEWEST_ALIKE and all(totals(user.products).keys() <= {ref} for user in users)


def _voiding(game: Game, members: Sequence[Recipe]) -> Iterator[str]:
    results = {recipe.name: tuple(totals(recipe.products).items()) for recipe in members}
    alike = Counter(results[recipe.name] for recipe in members if len(recipe.ingredients) == 1)
    commonest, count = alike.most_common(1)[0] if alike else ((), 0)
    # An incinerator: whatever goes in, the same ash comes out.
    incinerates = count >= max(_FEWEST_BURNT_TO_THE_SAME, 0.8 * len(members))
    placeholders = {ref for result in set(results.values()) if len(result) == 1 for ref, _ in result}
    placeholders = {ref for ref in placeholders if _is_placeholder(game, ref)}
    empty = [recipe for recipe in members if all(ref in placeholders for ref, _ in results[recipe.name])]
    all_empty = len(empty) >= max(_FEWEST_ALIKE, len(members) / 2)
    # In a machine that can do nothing else, a recipe with no product is more often a repair or a generator.
    yield from (recipe.name for recipe in empty if all_empty or _takes_one_freely(game, recipe))
    if incinerates:
        yield from (name for name, result in results.items() if result == commonest)


def _takes_one_freely(game: Game, recipe: Recipe) -> bool:
    return len(recipe.ingredients) == 1 and not any(machine.fixed_recipe for machine in game.machines_for(recipe))


def _barrelling(game: Game, recipes: Iterable[Recipe]) -> Iterator[str]:
    """Pairs that put one fluid into a container and take it out again."""
    pairs: list[tuple[Ref, bool, str, str]] = []
    for emptying in filter(_takes_one_item, recipes):
        given = totals(emptying.products)
        fluids = [ref for ref in given if ref.type == "fluid"]
        if len(fluids) != 1 or len(given) > 2:
            continue
        for filling in _makers(game, emptying):
            used = totals(filling.ingredients)
            containers = [ref for ref in used if ref.type == "item"]
            if len(used) == 2 and len(containers) == len(filling.products) == 1 and given.keys() <= used.keys():
                poured_in = used[fluids[0]] * emptying.ingredients[0].amount
                if given[fluids[0]] * filling.products[0].amount <= poured_in * (1 + 1e-9):
                    pairs.append((containers[0], containers[0] in given, filling.name, emptying.name))
    uses = Counter(container for container, *_ in pairs)
    for container, comes_back, *names in pairs:
        if comes_back or uses[container] >= _FEWEST_ALIKE:
            yield from names
