"""This module works out the cost of a craft as far down as a character can make its ingredients."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from mkdocs_factorio.analysis.costs.results import HandCost
from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.analysis.roles import totals
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.model.sources import Source

_DEFAULT_CHARACTER = "character"
_LARGEST = 1e290


class _HandRecipe(NamedTuple):
    """This is a recipe by which a character can make an item, with what one craft gains of that item."""

    recipe: Recipe
    item: Ref
    gain: float
    # Whether it is also the way that the item's raw cost takes.
    is_usual: bool


class HandCosts:
    """This holds the totals by hand of all recipes in one difficulty."""

    def __init__(
        self,
        game: Game,
        recipes: Iterable[Recipe],
        progression: Progression,
        usual_way: Callable[[Ref], Recipe | Source | None],
        is_raw: Callable[[Ref], bool],
    ) -> None:
        self._progression = progression
        by_item: dict[Ref, list[_HandRecipe]] = {}
        for candidate in _hand_recipes(game, recipes, usual_way, is_raw):
            by_item.setdefault(candidate.item, []).append(candidate)
        self._chosen = {item: min(by_item[item], key=self._preference) for item in sorted(by_item)}

        # A cycle is opened first at the items that really come from elsewhere, such as a plate unpacked from a block.
        for item in self._items_in_cycles():
            if not self._chosen[item].is_usual:
                del self._chosen[item]
        for item in self._items_in_cycles():
            del self._chosen[item]

        self._unit_costs: dict[Ref, HandCost] = {}
        for (item,) in components(self._chosen, self._intermediates):
            chosen = self._chosen[item]
            ingredients = totals(chosen.recipe.ingredients)
            ingredients.pop(item, None)
            unit = self._break_down(chosen.recipe, ingredients, 1 / chosen.gain)
            # Past what a double holds, the item stands for itself.
            if max(unit.time, *unit.amounts.values(), 0) < _LARGEST:
                self._unit_costs[item] = unit

    def of(self, recipe: Recipe) -> HandCost:
        """Return what a character needs for one craft of a recipe, items before fluids."""
        cost = self._break_down(recipe, totals(recipe.ingredients), 1)
        in_order = sorted(cost.amounts, key=lambda ref: (ref.type != "item", ref.name))
        return HandCost({ref: _rounded(cost.amounts[ref]) for ref in in_order}, _rounded(cost.time))

    def _preference(self, candidate: _HandRecipe) -> tuple[bool, bool, float, str]:
        """Return a key that sorts first an item's namesake recipe, then its usual one, then the earliest."""
        recipe = candidate.recipe
        reach = self._progression.assumed_reach(recipe.ref)
        packs = len(reach.packs) if reach else math.inf
        return recipe.name != candidate.item.name, not candidate.is_usual, packs, recipe.name

    def _intermediates(self, item: Ref) -> list[Ref]:
        """Return the ingredients of an item's hand recipe that are broken down further."""
        recipe = self._chosen[item].recipe
        if not recipe.allow_intermediates:
            return []
        return [entry.ref for entry in recipe.ingredients if entry.ref in self._chosen and entry.ref != item]

    def _items_in_cycles(self) -> list[Ref]:
        return [item for group in components(self._chosen, self._intermediates) if len(group) > 1 for item in group]

    def _break_down(self, recipe: Recipe, ingredients: Mapping[Ref, float], crafts: float) -> HandCost:
        """Return the cost of so many crafts, with each ingredient that a character can make replaced by its cost."""
        amounts: dict[Ref, float] = {}
        time = recipe.time * crafts
        for ref in sorted(ingredients):
            count = ingredients[ref] * crafts
            unit = self._unit_costs.get(ref) if recipe.allow_intermediates else None
            if unit is None:
                amounts[ref] = amounts.get(ref, 0) + count
                continue
            time += unit.time * count
            for part, amount in unit.amounts.items():
                amounts[part] = amounts.get(part, 0) + amount * count
        return HandCost(amounts, time)


def _rounded(value: float) -> float:
    """Return a number without its last digits, in which a sum would differ from itself in another order."""
    return float(f"{value:.12g}")


def _hand_recipes(
    game: Game,
    recipes: Iterable[Recipe],
    usual_way: Callable[[Ref], Recipe | Source | None],
    is_raw: Callable[[Ref], bool],
) -> Iterator[_HandRecipe]:
    """Yield each recipe that a character can craft as an intermediate, once for each item that it counts for."""
    categories = _hand_categories(game)
    for recipe in recipes:
        if not _is_hand_intermediate(recipe, categories):
            continue
        taken, given = totals(recipe.ingredients), totals(recipe.products)
        is_offered = not recipe.hidden and (recipe.enabled or recipe.name in game.unlocked_by)
        for item in _likely_products(recipe):
            gain = given.get(item, 0) - taken.get(item, 0)
            if gain <= 0 or is_raw(item):
                continue
            is_usual = usual_way(item) is game.recipes[recipe.name]
            is_for_it = recipe.main_product == item or recipe.name == item.name or len(given) == 1
            if is_usual or (is_for_it and is_offered):
                yield _HandRecipe(recipe, item, gain, is_usual)


def _hand_categories(game: Game) -> set[str]:
    """Return the crafting categories of the usual character, or else of all characters."""
    characters = [machine for machine in game.machines.values() if machine.is_character]
    if not characters:
        return {"crafting"}
    usual = [character for character in characters if character.name == _DEFAULT_CHARACTER]
    return {category for character in usual or characters for category in character.crafting_categories}


def _is_hand_intermediate(recipe: Recipe, categories: set[str]) -> bool:
    """Return whether a character with these categories would craft a recipe by itself on the way to something else."""
    if not (recipe.allow_decomposition and recipe.allow_as_intermediate and recipe.ingredients):
        return False
    refs = [entry.ref for entry in recipe.ingredients] + [entry.ref for entry in recipe.products]
    return not categories.isdisjoint(recipe.categories) and all(ref.type == "item" for ref in refs)


def _likely_products(recipe: Recipe) -> set[Ref]:
    """Return a recipe's products, without those that turn up beside others in fewer than half of its crafts."""
    if len(recipe.products) == 1:
        return {recipe.products[0].ref}
    return {product.ref for product in recipe.products if product.chance >= 0.5 or product.ref == recipe.main_product}
