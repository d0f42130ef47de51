"""Reads ingredients, products and surface conditions, wherever they occur."""

import math

from mkdocs_factorio.model.prototypes import Ingredient, Product, Ref, SurfaceCondition
from mkdocs_factorio.model.values import Fields

_MAX_ITEM_AMOUNT = 65535

# The defaults of the properties that the model has no field for, by series.
_QUALITY: dict[str, object] = {"quality_change": 0, "quality_min": None, "quality_max": None}
_INGREDIENT: dict[str, dict[str, object]] = {
    "1.1": {"fluidbox_index": 0},
    "2.0": {"fluidbox_index": 0, "fluidbox_multiplier": 2},
    "2.1": {"fluidbox_index": 0, "fluidbox_multiplier": 3, "optional_fluidbox_indexes": (), "spoil_weight": 1}
    | _QUALITY,
}
_PRODUCT_1_1: dict[str, object] = {"fluidbox_index": 0, "show_details_in_recipe_tooltip": True}
_PRODUCT: dict[str, dict[str, object]] = {
    "1.1": _PRODUCT_1_1,
    "2.0": _PRODUCT_1_1,
    "2.1": _PRODUCT_1_1
    | {"fluidbox_multiplier": 3, "optional_fluidbox_indexes": ()}
    | {"affected_by_quality": True, "always_fresh": False, "reset_freshness_on_craft": False}
    | _QUALITY,
}


def _identify(entry: Fields, role: str) -> tuple[Ref | None, Fields]:
    """Return the item or fluid that an entry names, or None, and the entry as `{type, name, amount}`.

    `role` is "ingredient" or "product", for the messages.
    """
    if "name" not in entry and "1" in entry:
        if entry.series != "1.1":
            entry.reject(f"{role}-pair", name=entry.text("1"))
        entry = entry.within({"type": "item", "name": entry.table["1"], "amount": entry.table.get("2")})
    kind, name = entry.text("type"), entry.text("name")
    if kind == "research-progress":
        return Ref(kind, entry.text("research_item")), entry.within({"amount": 1, **entry.table})
    if not name:
        entry.reject(f"{role}-no-name")
        return None, entry
    if kind not in ("item", "fluid") and (kind or entry.series != "1.1"):
        entry.reject(f"{role}-no-type", name=name)
    return Ref("fluid" if kind == "fluid" else "item", name), entry


def _read_amount(entry: Fields, key: str, ref: Ref, default: float = 0) -> float:
    """Return an amount within the game's bounds, whole for an item, and note a problem if it was outside them."""
    amount = entry.number(key, default)
    if amount < 0 or (ref.type == "item" and amount >= _MAX_ITEM_AMOUNT + 1):
        cause = "amount-out-of-range" if ref.type == "item" else "amount-negative"
        entry.reject(cause, key=key, name=ref.name, value=float(amount), most=_MAX_ITEM_AMOUNT)
    return max(0, int(min(amount, _MAX_ITEM_AMOUNT)) if ref.type == "item" else amount)


def _read_fraction(entry: Fields, key: str, default: float) -> float:
    """Return a number limited to the range from 0 to 1."""
    return min(1, max(0, entry.number(key, default)))


def read_ingredients(owner: Fields, key: str = "ingredients") -> tuple[Ingredient, ...]:
    """Return the ingredients listed under a key, and note those that the game would refuse."""
    ingredients: list[Ingredient] = []
    for written in owner.children(key):
        ref, entry = _identify(written, "ingredient")
        if ref is None:
            continue
        if "amount" not in entry:
            entry.reject("ingredient-no-amount", name=ref.name)
        if ref.type == "item" and any(ref == other.ref for other in ingredients):
            entry.reject("ingredient-twice", name=ref.name)
        low = high = None
        if ref.type == "fluid":
            low = high = entry.optional_number("temperature")
            if low is None:
                low, high = entry.optional_number("minimum_temperature"), entry.optional_number("maximum_temperature")
        ingredients.append(
            Ingredient(
                ref=ref,
                amount=_read_amount(entry, "amount", ref),
                minimum_temperature=low,
                maximum_temperature=high,
                ignored_by_stats=entry.number("catalyst_amount" if entry.series == "1.1" else "ignored_by_stats"),
                properties=entry.differing(_INGREDIENT[entry.series]),
            )
        )
    return tuple(ingredients)


def read_product(written: Fields, ingredients: tuple[Ingredient, ...] = ()) -> Product | None:
    """Return one product, or None if it has no name. In 1.1 the recipe's `ingredients` decide its catalyst part."""
    ref, entry = _identify(written, "product")
    if ref is None:
        return None
    if "amount" in entry:
        low = high = _read_amount(entry, "amount", ref)
    else:
        if "amount_min" not in entry or "amount_max" not in entry:
            entry.reject("product-no-amount", name=ref.name)
        low = _read_amount(entry, "amount_min", ref)
        high = max(low, _read_amount(entry, "amount_max", ref))
    modern_item = entry.series != "1.1" and ref.type == "item"
    if entry.series == "1.1":
        consumed = sum(ingredient.amount for ingredient in ingredients if ingredient.ref == ref)
        uncounted = catalyst = entry.number("catalyst_amount", min(consumed, high))
    else:
        uncounted = entry.number("ignored_by_stats")
        catalyst = entry.number("ignored_by_productivity", uncounted)
    shared = (0.0, 1.0)
    if entry.series == "2.1" and "shared_probability" in entry:
        roll = entry.child("shared_probability")
        shared = (_read_fraction(roll, "min", 0), _read_fraction(roll, "max", 1))
    return Product(
        ref=ref,
        amount_min=low,
        amount_max=high,
        probability=_read_fraction(entry, "independent_probability" if entry.series == "2.1" else "probability", 1),
        shared_probability=shared,
        extra_count_fraction=max(0, entry.number("extra_count_fraction")) if modern_item else 0,
        ignored_by_productivity=catalyst,
        ignored_by_stats=uncounted,
        temperature=entry.optional_number("temperature") if ref.type == "fluid" else None,
        percent_spoiled=entry.number("percent_spoiled") if modern_item else 0,
        properties=entry.differing(_PRODUCT[entry.series]),
    )


def read_products(owner: Fields, key: str, ingredients: tuple[Ingredient, ...] = ()) -> tuple[Product, ...]:
    """Return the products listed under a key, and note those that the game would refuse."""
    return tuple(product for entry in owner.children(key) if (product := read_product(entry, ingredients)))


def read_single_result(owner: Fields, count_key: str, ingredients: tuple[Ingredient, ...] = ()) -> tuple[Product, ...]:
    """Return the product of the short form, which is one item in `result` and its amount under `count_key`."""
    if "result" not in owner:
        return ()
    entry = {"type": "item", "name": owner.text("result"), "amount": owner.number(count_key, 1)}
    product = read_product(owner.within(entry), ingredients)
    return (product,) if product else ()


def read_mined_products(prototype: Fields) -> tuple[Product, ...]:
    """Return what an entity, tile or asteroid chunk gives when it is mined once."""
    minable = prototype.child("minable")
    return read_products(minable, "results") if "results" in minable else read_single_result(minable, "count")


def read_surface_conditions(owner: Fields) -> tuple[SurfaceCondition, ...]:
    """Return the conditions that a planet or platform must meet for a recipe or entity to work there."""
    if owner.series == "1.1":
        return ()
    conditions = []
    for entry in owner.children("surface_conditions"):
        name, low, high = entry.text("property"), entry.optional_number("min"), entry.optional_number("max")
        conditions.append(SurfaceCondition(name, -math.inf if low is None else low, math.inf if high is None else high))
    return tuple(conditions)
