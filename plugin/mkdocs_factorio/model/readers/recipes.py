"""Reads recipes, from the forms of each game version."""

from collections.abc import Mapping
from dataclasses import replace

from mkdocs_factorio.model.prototypes import Product, Prototype, Recipe, Ref
from mkdocs_factorio.model.readers.items import read_effect
from mkdocs_factorio.model.readers.materials import (
    read_ingredients,
    read_products,
    read_single_result,
    read_surface_conditions,
)
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.values import Fields, names

_SHORTEST_TIME = 0.001

# The defaults of the properties that the model has no field for, by the series that have them.
_ALWAYS: dict[str, object] = {
    "allow_inserter_overload": True,
    "always_show_made_in": False,
    "hide_from_stats": False,
    "overload_multiplier": 0,
    "requester_paste_multiplier": 30,
}
_BEFORE_2_1: dict[str, object] = {"always_show_products": False, "show_amount_in_title": True}
_FROM_2_0: dict[str, object] = {
    "allow_consumption": True,
    "allow_pollution": True,
    "allow_quality": True,
    "allow_speed": True,
    "allowed_module_categories": (),
    "alternative_unlock_methods": (),
    "auto_recycle": True,
    "hide_from_bonus_gui": False,
    "hide_from_signal_gui": None,
    "maximum_productivity": 3,
    "preserve_products_in_machine_output": False,
}
_PROPERTIES: dict[str, dict[str, object]] = {
    "1.1": _ALWAYS | _BEFORE_2_1,
    "2.0": _ALWAYS | _BEFORE_2_1 | _FROM_2_0 | {"reset_freshness_on_craft": False, "result_is_always_fresh": False},
    "2.1": _ALWAYS
    | _FROM_2_0
    | {"can_set_quality": None, "requires_ingredients_to_unlock_results": None, "sort_item_ingredients": True},
}


def read_recipes(reader: Reader, materials: Mapping[Ref, Prototype]) -> dict[str, Recipe]:
    """Return the model of every recipe, by name. A recipe may take its icon and order from one of `materials`."""
    productive = _recipes_allowing_productivity(reader) if reader.series == "1.1" else set()
    recipes = {}
    for name in reader.catalog.of("recipe"):
        fields = reader.fields(Ref("recipe", name))
        chosen, other = reader.difficulties(fields)
        recipe = _read_recipe(reader, fields, chosen, materials, name in productive)
        if other and (variant := _read_recipe(reader, fields, other, materials, name in productive)) != recipe:
            recipe = replace(recipe, other_difficulty=variant)
        recipes[name] = recipe
    return recipes


def _recipes_allowing_productivity(reader: Reader) -> set[str]:
    """Return the names of the recipes that take a productivity module in 1.1, where each module lists them."""
    allowed: set[str] = set()
    for name, module in reader.catalog.of("item").items():
        if reader.catalog.subtype("item", name) != "module":
            continue
        if read_effect(reader.fields(Ref("item", name)).child("effect"), "productivity") > 0:
            # A module with no list goes anywhere.
            listed = names(module.get("limitation")) or reader.catalog.of("recipe")
            allowed |= set(listed) - set(names(module.get("limitation_blacklist")))
    return allowed


def _read_categories(fields: Fields) -> tuple[str, ...]:
    """Return a recipe's crafting categories, the main one first."""
    if fields.series == "2.1":
        categories = names(fields.table.get("categories"))
        if "categories" in fields and not categories:
            fields.reject("no-category")
        return categories or ("crafting",)
    additional = names(fields.table.get("additional_categories")) if fields.series == "2.0" else ()
    return tuple(dict.fromkeys((fields.text("category", "crafting"), *additional)))


def _read_main_product(data: Fields, products: tuple[Product, ...]) -> Ref | None:
    """Return the product that `main_product` names, or without that field the only one. Else return None."""
    if "main_product" not in data:
        return products[0].ref if len(products) == 1 else None
    name = data.text("main_product")
    main = next((product.ref for product in products if product.ref.name == name), None)
    if name and main is None:
        data.reject("main-product-absent", name=name)
    return main


def _read_recipe(
    reader: Reader, fields: Fields, data: Fields, materials: Mapping[Ref, Prototype], productive: bool
) -> Recipe:
    """Return the model of one recipe. `data` is its difficulty block in 1.1, and otherwise the same as `fields`."""
    ingredients = read_ingredients(data)
    if reader.series == "1.1" and "results" not in data:
        products = read_single_result(data, "result_count", ingredients)
        if not products:
            data.reject("no-result")
    else:
        products = read_products(data, "results", ingredients)
    main_product = _read_main_product(data, products)
    common = reader.common_fields(fields, main_product)
    if reader.series == "1.1":
        common["hidden"] = common["hidden_in_factoriopedia"] = data.boolean("hidden")
    if main_product and (material := materials.get(main_product)):
        common["icon"] = common["icon"] or material.icon
        common["subgroup"] = common["subgroup"] or material.subgroup
        common["order"] = common["order"] or material.order
    time = data.number("energy_required", 0.5)
    if time <= _SHORTEST_TIME:
        data.reject("too-quick", value=float(time), least=_SHORTEST_TIME)
    return Recipe(
        **common,
        categories=_read_categories(fields),
        ingredients=ingredients,
        products=products,
        main_product=main_product,
        time=max(time, _SHORTEST_TIME),
        enabled=data.boolean("enabled", True),
        allow_decomposition=data.boolean("allow_decomposition", True),
        allow_as_intermediate=data.boolean("allow_as_intermediate", True),
        allow_intermediates=data.boolean("allow_intermediates", True),
        allow_productivity=productive if reader.series == "1.1" else data.boolean("allow_productivity"),
        hide_from_player_crafting=data.boolean("hide_from_player_crafting"),
        unlock_results=data.boolean("unlock_results", True),
        emissions_multiplier=data.number("emissions_multiplier", 1),
        surface_conditions=read_surface_conditions(fields),
        properties=data.differing(_PROPERTIES[reader.series]),
    )
