"""Reads items and fluids."""

from mkdocs_factorio.model.colours import read_colour
from mkdocs_factorio.model.prototypes import (
    DEFAULT_HEAT_CAPACITY,
    DEFAULT_TEMPERATURE,
    TICKS_PER_SECOND,
    Fluid,
    Item,
    Product,
    Ref,
)
from mkdocs_factorio.model.readers.materials import read_product, read_products
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.values import Fields, names

EFFECTS_WITHOUT_QUALITY = ("speed", "productivity", "consumption", "pollution")
MODULE_EFFECTS = (*EFFECTS_WITHOUT_QUALITY, "quality")


def _launch_products(fields: Fields) -> tuple[Product, ...]:
    """Return what launching an item in a rocket gives back."""
    if fields.series == "1.1" and "rocket_launch_product" in fields and "rocket_launch_products" not in fields:
        product = read_product(fields.child("rocket_launch_product"))
        return (product,) if product else ()
    return read_products(fields, "rocket_launch_products")


def read_effect(effects: Fields, name: str) -> float:
    """Return one bonus, such as "speed", from a table of module effects. A bonus of 0.5 is +50%."""
    if effects.series == "1.1":
        return effects.child(name).number("bonus")
    if effects.series == "2.0" and name == "quality":
        # There the chance is this times the quality's `next_probability`, a tenth.
        return effects.number(name) / 10
    return effects.number(name)


def read_effects(effects: Fields) -> dict[str, float]:
    """Return each bonus that a table of module effects states, by the effect's name."""
    known = EFFECTS_WITHOUT_QUALITY if effects.series == "1.1" else MODULE_EFFECTS
    return {name: read_effect(effects, name) for name in known if name in effects}


def read_item(reader: Reader, name: str) -> Item:
    """Return the model of the item with this name."""
    fields = reader.fields(Ref("item", name))
    # The fields that came with 2.0 read as absent in 1.1.
    modern = fields if reader.series != "1.1" else fields.within({})
    subtype = reader.catalog.subtype("item", name)
    spoil_ticks = modern.integer("spoil_ticks")
    return Item(
        **reader.common_fields(fields),
        subtype=subtype,
        stack_size=fields.integer("stack_size", 1),
        weight=modern.optional_number("weight"),
        fuel_value=fields.joules("fuel_value"),
        fuel_categories=names(modern.table.get("fuel_categories")) or names([fields.text("fuel_category") or None]),
        burnt_result=fields.reference("burnt_result", "item"),
        spoil_seconds=spoil_ticks / TICKS_PER_SECOND,
        spoil_result=modern.reference("spoil_result", "item") if spoil_ticks else None,
        launch_products=_launch_products(fields),
        place_result=fields.reference("place_result", "entity"),
        plant_result=modern.reference("plant_result", "entity"),
        module_effects=read_effects(fields.child("effect")) if subtype == "module" else {},
        flags=tuple(sorted(names(fields.table.get("flags")))),
    )


def read_fluid(reader: Reader, name: str) -> Fluid:
    """Return the model of the fluid with this name."""
    fields = reader.fields(Ref("fluid", name))
    temperature = fields.number("default_temperature", DEFAULT_TEMPERATURE)
    hottest = fields.optional_number("max_temperature")
    base_colour = read_colour(fields.table.get("base_color"))
    return Fluid(
        **reader.common_fields(fields),
        default_temperature=temperature,
        max_temperature=temperature if hottest is None else hottest,
        fuel_value=fields.joules("fuel_value"),
        heat_capacity=fields.joules("heat_capacity", DEFAULT_HEAT_CAPACITY),
        colour=base_colour[:3] if base_colour else None,
    )
