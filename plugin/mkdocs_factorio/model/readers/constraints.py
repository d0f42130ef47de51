"""Finds what the game refuses in recipes, technologies, items, fluids and localised strings.

The readers report a value of the wrong kind as they meet it. These are the API's rules on values of the right kind.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Problem, Recipe, Ref, Technology
from mkdocs_factorio.model.values import as_table, entries

_LONGEST_TEXT = 200
_MOST_PARAMETERS = 20
_DEEPEST_STRING = 20
_LOCALISED_FIELDS = ("localised_name", "localised_description", "factoriopedia_description")
_NAME = re.compile(r"[\w-]*", re.ASCII)
_SINGLE_ITEMS = frozenset(
    {"blueprint", "blueprint-book", "copy-paste-tool", "deconstruction-item", "item-with-inventory"}
    | {"spidertron-remote", "upgrade-item"}
)
_FUEL_FIELDS = (
    "fuel_acceleration_multiplier",
    "fuel_top_speed_multiplier",
    "fuel_emissions_multiplier",
    "fuel_glow_color",
)
# Each has a plural for its layers, and a `_size`.
_ICON_FIELDS = ("icon", "dark_background_icon", "icon_tintable", "icon_tintable_mask", "icon_color_indicator_mask")


class Range(NamedTuple):
    """A range holds the values that a field may have, in the series from `since` to `until`.

    `cause` names its message. "not-above" leaves out the lower end, and "not-below" the upper one.
    """

    cause: str
    least: float
    most: float = math.inf
    since: str = "1.1"
    until: str | None = None

    def allows(self, value: float) -> bool:
        """Return whether the value is within the range."""
        if self.cause == "not-above":
            return self.least < value <= self.most
        if self.cause == "not-below":
            return self.least <= value < self.most
        return self.least <= value <= self.most


_NOT_NEGATIVE = Range("below-least", 0, since="2.0")
_ICON_SIZE = Range("not-above", 0, since="2.0")
_ITEM_RANGES = {
    "stack_size": Range("below-least", 1),
    "magazine_size": Range("below-least", 1),
    "reload_time": Range("below-least", 0),
    "entity_filter_count": Range("out-of-range", 0, 255, until="2.0"),
    "tile_filter_count": Range("out-of-range", 0, 255, until="2.0"),
    "mapper_count": Range("out-of-range", 0, 255, until="1.1"),
    "fuel_acceleration_multiplier": _NOT_NEGATIVE,
    "fuel_acceleration_multiplier_quality_bonus": _NOT_NEGATIVE,
    "fuel_top_speed_multiplier": _NOT_NEGATIVE,
    "fuel_top_speed_multiplier_quality_bonus": _NOT_NEGATIVE,
}
_INGREDIENT_RANGES = {
    "fluidbox_multiplier": Range("below-least", 1, since="2.0"),
    "spoil_weight": Range("out-of-range", 0, 1, "2.1"),
}
_PRODUCT_RANGES = {
    "percent_spoiled": Range("not-below", 0, 1, "2.0"),
    "fluidbox_multiplier": Range("below-least", 1, since="2.1"),
}


def constraint_problems(game: Game) -> Iterator[Problem]:
    """Yield what the game would refuse in each recipe, technology, item, fluid and localised string."""
    for kind in sorted(game.catalog.kinds):
        for name, table in game.catalog.of(kind).items():
            for key in _LOCALISED_FIELDS:
                if key in table and (cause := _localised_string_fault(table[key], game.series)):
                    yield refusal(Ref(kind, name), cause, key=key)
    for prototypes in (game.recipes, game.technologies, game.items, game.fluids):
        for prototype in prototypes.values():
            yield from _common_problems(game, prototype.ref, prototype.table)
    for recipe in game.recipes.values():
        yield from _recipe_problems(game, recipe)
        if recipe.other_difficulty:
            yield from _recipe_problems(game, recipe.other_difficulty)
    for technology in game.technologies.values():
        yield from _technology_problems(game, technology)
    for item in game.items.values():
        yield from _item_problems(game, item)
    for fluid in game.fluids.values():
        if isinstance(coldest := fluid.table.get("default_temperature"), int | float):
            hottest = {"max_temperature": Range("below-least", coldest)}
            yield from out_of_range(game, fluid.ref, fluid.table, hottest)


def refusal(ref: Ref, cause: str, /, **details: str | float) -> Problem:
    """Return an `invalid-prototype` problem. The details fill its message, and `key` is the field at fault."""
    return Problem("invalid-prototype", ref, cause, tuple(details.items()))


def _localised_string_fault(value: object, series: str, depth: int = 1) -> str | None:
    """Return the first reason why the game would refuse a LocalisedString, such as "text-too-long", or None."""
    if isinstance(value, str):
        return "text-too-long" if len(value) > _LONGEST_TEXT and series != "1.1" else None
    if not isinstance(value, list | dict):
        return "parameter-not-text" if series != "1.1" and depth > 1 else None
    key, *parameters = entries(value) or [""]
    if isinstance(key, str) and len(key) > _LONGEST_TEXT:
        return "text-too-long"
    if len(parameters) > _MOST_PARAMETERS:
        return "too-many-parameters"
    if depth > _DEEPEST_STRING:
        return "nested-too-deeply"
    for parameter in parameters:
        if fault := _localised_string_fault(parameter, series, depth + 1):
            return fault
    return None


def out_of_range(game: Game, ref: Ref, table: Table, ranges: dict[str, Range]) -> Iterator[Problem]:
    """Yield a problem for each number of the table that is outside the range given for its field."""
    for key, allowed in ranges.items():
        value = table.get(key)
        applies = allowed.since <= game.series <= (allowed.until or game.series)
        if isinstance(value, int | float) and applies and not allowed.allows(value):
            yield refusal(ref, allowed.cause, key=key, number=float(value), least=allowed.least, most=allowed.most)


def _common_problems(game: Game, ref: Ref, table: Table) -> Iterator[Problem]:
    """Yield what the game would refuse in the name, order, icons and subgroup of a prototype."""
    for key in ("name", "order", "durability_description_key", "durability_description_value"):
        if len(str(table.get(key))) > _LONGEST_TEXT:
            yield refusal(ref, "field-too-long", key=key)
    if game.series == "1.1" and "." in ref.name:
        yield refusal(ref, "dot-in-name")
    elif game.series != "1.1" and game.has_base_game and not _NAME.fullmatch(ref.name):
        yield refusal(ref, "bad-name")
    yield from _icon_problems(game, ref, table)
    if game.series == "1.1" and ref.type in ("item", "fluid") and table.get("subgroup") == "":
        yield refusal(ref, "empty-text", key="subgroup")


def _icon_problems(game: Game, ref: Ref, table: Table) -> Iterator[Problem]:
    """Yield a problem for each empty list of icons, and for each icon size that is missing or not above zero."""
    for key in _ICON_FIELDS:
        if table.get(f"{key}s") in ([], {}):
            yield refusal(ref, "empty-list", key=f"{key}s")
        elif f"{key}s" in table:
            for layer in map(as_table, entries(table[f"{key}s"])):
                yield from out_of_range(game, ref, layer, {"icon_size": _ICON_SIZE})
        elif key in table:
            yield from out_of_range(game, ref, table, {f"{key}_size": _ICON_SIZE})
    if game.series == "1.1" and game.has_base_game and "icon_size" not in table:
        layers = map(as_table, entries(table["icons"])) if "icons" in table else [table]
        if any("icon" in layer and "icon_size" not in layer for layer in layers):
            yield refusal(ref, "no-icon-size", key="icons" if "icons" in table else "icon")


def _is_unstackable(item: Item | None) -> bool:
    """Return whether each of these items has a state of its own, so that two cannot lie in one slot."""
    return item is not None and (
        "not-stackable" in item.flags
        or item.subtype in _SINGLE_ITEMS
        or (item.subtype == "armor" and "equipment_grid" in item.table)
    )


def _recipe_problems(game: Game, recipe: Recipe) -> Iterator[Problem]:
    """Yield what the game would refuse in a recipe's ingredients, products, category and subgroup."""
    yield from _ingredient_problems(game, recipe)
    yield from _product_problems(game, recipe)
    yield from out_of_range(game, recipe.ref, recipe.table, {"maximum_productivity": _NOT_NEGATIVE})
    if not game.has_base_game:
        return
    materials = [ingredient.ref for ingredient in recipe.ingredients] + [product.ref for product in recipe.products]
    # Before 2.1 the game asks this only of the main category.
    categories = recipe.categories if game.series == "2.1" else recipe.categories[:1]
    if "crafting" in categories and any(material.type == "fluid" for material in materials):
        yield refusal(recipe.ref, "fluid-in-crafting")
    if game.series == "1.1" and not recipe.main_product and not recipe.subgroup:
        yield refusal(recipe.ref, "no-subgroup")


def _ingredient_problems(game: Game, recipe: Recipe) -> Iterator[Problem]:
    """Yield a problem for each fluid that a recipe takes twice, each amount of zero, and each number out of range."""
    fluids: set[Ref] = set()
    for ingredient in recipe.ingredients:
        if ingredient.ref in fluids:
            yield refusal(recipe.ref, "ingredient-twice", name=ingredient.ref.name)
        if ingredient.ref.type == "fluid":
            fluids.add(ingredient.ref)
    for entry in map(as_table, entries(recipe.table.get("ingredients"))):
        amount = entry.get("amount")
        if isinstance(amount, int | float):
            # The game takes the whole part of an item's amount, and 1.1 allows that to be zero.
            is_zero_item = 0 <= amount < 1 and game.series != "1.1"
            is_refused = amount == 0 if entry.get("type") == "fluid" else is_zero_item
            if is_refused:
                yield refusal(recipe.ref, "ingredient-zero", name=str(entry.get("name")))
        yield from out_of_range(game, recipe.ref, entry, _INGREDIENT_RANGES)


def _product_problems(game: Game, recipe: Recipe) -> Iterator[Problem]:
    """Yield a problem for each product with a number out of range, or with more than one of an unstackable item."""
    for entry in map(as_table, entries(recipe.table.get("results"))):
        yield from out_of_range(game, recipe.ref, entry, _PRODUCT_RANGES)
        if game.series == "2.1" and _is_bad_shared_probability(entry.get("shared_probability", {})):
            yield refusal(recipe.ref, "bad-shared-roll", name=str(entry.get("name")))
    for product in recipe.products:
        if product.ref.type == "item" and product.amount_max > 1 and _is_unstackable(game.items.get(product.ref.name)):
            yield refusal(recipe.ref, "product-not-stackable", name=product.ref.name, number=float(product.amount_max))


def _is_bad_shared_probability(value: object) -> bool:
    """Return whether a `shared_probability` is no table, or has a `min` and `max` that are no range within 0 to 1."""
    if not isinstance(value, dict | list):
        return True
    bounds = as_table(value)
    low, high = bounds.get("min", 0), bounds.get("max", 1)
    return isinstance(low, int | float) and isinstance(high, int | float) and not 0 <= low <= high <= 1


def _technology_problems(game: Game, technology: Technology) -> Iterator[Problem]:
    """Yield what the game would refuse in a technology's science packs, effects and trigger."""
    ref = technology.ref
    if technology.unit and game.series != "1.1":
        for pack in technology.unit.ingredients:
            if pack.amount == 0:
                yield refusal(ref, "pack-zero", name=pack.ref.name)
    for effect in map(as_table, entries(technology.table.get("effects"))):
        if effect.get("type") == "give-item":
            yield from out_of_range(game, ref, effect, {"count": Range("below-least", 1)})
    trigger = as_table(technology.table.get("research_trigger"))
    if trigger.get("type") == "scripted":
        yield from _icon_problems(game, ref, trigger)
    if game.series == "2.1" and trigger.get("type") == "mine-entity" and trigger.get("entities") in ([], {}):
        yield refusal(ref, "empty-list", key="entities")


def _item_problems(game: Game, item: Item) -> Iterator[Problem]:
    """Yield what the game would refuse in an item's stack size, durability, fuel and other numbers."""
    ref, table = item.ref, item.table
    yield from out_of_range(game, ref, table, _ITEM_RANGES)
    if item.stack_size > 1 and ("not-stackable" in item.flags or item.subtype in _SINGLE_ITEMS):
        yield refusal(ref, "stack-of-single", number=item.stack_size)
    if item.subtype == "rail-planner" and game.series != "1.1" and table.get("rails") in ([], {}):
        yield refusal(ref, "empty-list", key="rails")
    spoiling = as_table(table.get("spoil_to_trigger_result"))
    yield from out_of_range(game, ref, spoiling, {"items_per_trigger": Range("not-above", 0, since="2.0")})
    wears_out = item.subtype in ("tool", "repair-tool", "armor") and not table.get("infinite")
    if wears_out:
        yield from out_of_range(game, ref, table, {"durability": Range("not-above", 0)})
    if not game.has_base_game:
        return
    if wears_out and "durability" not in table:
        yield refusal(ref, "no-durability")
    if item.fuel_value and not item.fuel_categories:
        yield refusal(ref, "no-fuel-category", key="fuel_category")
    if "fuel_value" not in table:
        yield from (refusal(ref, "no-fuel-value", key=key) for key in _FUEL_FIELDS if key in table)
