"""Reads the entities that do a factory's work."""

from typing import get_args

from mkdocs_factorio.model.prototypes import UNLIMITED_ITEMS, EnergySource, Machine, Ref, SourceType
from mkdocs_factorio.model.readers.items import read_effect
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.values import Fields, entries, names

_CRAFTERS = ("assembling-machine", "furnace", "rocket-silo")
# Each type of machine, and the field that holds its speed.
_SPEED_FIELDS = dict.fromkeys(_CRAFTERS, "crafting_speed") | {
    "character": "crafting_speed",
    "lab": "researching_speed",
    "mining-drill": "mining_speed",
    "offshore-pump": "pumping_speed",
    "boiler": "",
    "agricultural-tower": "",
    "asteroid-collector": "",
    "beacon": "",
}
_SOURCE_TYPES: dict[str, SourceType] = {name: name for name in get_args(SourceType)}
_DEFAULT_DRAIN_SHARE = 1 / 30


def read_machines(reader: Reader) -> dict[str, Machine]:
    """Return the model of every entity that is a machine, by name."""
    machines = {}
    for name in reader.catalog.of("entity"):
        subtype = reader.catalog.subtype("entity", name)
        if subtype in _SPEED_FIELDS:
            machines[name] = _read_machine(reader, name, subtype)
    return machines


def read_module_slots(entity: Fields) -> int:
    """Return how many modules an entity holds at normal quality."""
    owner = entity.child("module_specification") if entity.series == "1.1" else entity
    return owner.integer("module_slots")


def read_built_in_effect(entity: Fields, effect: str) -> float:
    """Return the bonus to an effect such as "productivity" that an entity has without modules. 0.5 is +50%."""
    if entity.series == "1.1":
        return entity.number("base_productivity") if effect == "productivity" else 0
    return read_effect(entity.child("effect_receiver").child("base_effect"), effect)


def read_fuel_categories(burner: Fields) -> tuple[str, ...]:
    """Return the categories of the items that a burner takes as fuel."""
    if listed := names(burner.table.get("fuel_categories")):
        return listed
    return (burner.text("fuel_category", "chemical") if burner.series == "1.1" else "chemical",)


def read_pollution(owner: Fields, key: str) -> dict[str, float]:
    """Return the amounts other than zero in a field, by pollutant. In 1.1 it is one number, for "pollution"."""
    if owner.series == "1.1":
        amounts = {"pollution": owner.number(key)}
    else:
        by_pollutant = owner.child(key)
        amounts = {pollutant: by_pollutant.number(pollutant) for pollutant in by_pollutant.table}
    return {pollutant: amount for pollutant, amount in amounts.items() if amount}


def read_energy_source(source: Fields, subtype: str, usage: float) -> EnergySource:
    """Return the model of an energy source. The entity's type and its `usage` in watts decide the default drain."""
    default_drain = usage * _DEFAULT_DRAIN_SHARE if subtype in (*_CRAFTERS, "offshore-pump") else 0
    source_type = _SOURCE_TYPES.get(source.text("type"), "void")
    can_emit = source.series != "1.1" or source_type != "heat"
    emissions = read_pollution(source, "emissions_per_minute") if can_emit else {}
    fuel_categories = read_fuel_categories(source)
    return EnergySource(
        type=source_type,
        drain=source.watts("drain", default_drain) if source_type == "electric" else 0,
        effectivity=(source.number("effectivity", 1) or 1) if source_type in ("burner", "fluid") else 1,
        fuel_categories=fuel_categories if source_type == "burner" else (),
        fluid=source.child("fluid_box").reference("filter", "fluid"),
        burns_fluid=source.boolean("burns_fluid"),
        emissions=emissions,
    )


def _count_fluid_boxes(fields: Fields, own_field: str, *production_types: str) -> int:
    """Count a machine's `fluid_boxes` of these production types, and the one in `own_field` if it has that."""
    # In 1.1 the list also holds the flag `off_when_no_fluid_recipe`.
    boxes = [box for box in entries(fields.table.get("fluid_boxes")) if isinstance(box, dict)]
    count = sum(box.get("production_type") in production_types for box in boxes)
    return count + 1 if own_field in fields else count


def _read_machine(reader: Reader, name: str, subtype: str) -> Machine:
    """Return the model of the machine with this name."""
    fields = reader.fields(Ref("entity", name))
    usage = fields.watts("energy_consumption" if subtype == "boiler" else "energy_usage")
    slots = read_module_slots(fields)
    productivity = read_built_in_effect(fields, "productivity")
    if subtype == "furnace":
        item_inputs, item_outputs = fields.integer("source_inventory_size"), fields.integer("result_inventory_size")
    else:
        item_inputs = fields.integer("ingredient_count", UNLIMITED_ITEMS)
        item_outputs = fields.integer("max_item_product_count", UNLIMITED_ITEMS)
    mining_field = "mining_categories" if subtype == "character" else "resource_categories"
    return Machine(
        **reader.common_fields(fields),
        subtype=subtype,
        speed=fields.number(_SPEED_FIELDS[subtype], 1),
        energy_usage=usage,
        energy_source=read_energy_source(fields.child("energy_source"), subtype, usage),
        module_slots=slots,
        base_productivity=productivity,
        crafting_categories=names(fields.table.get("crafting_categories")),
        resource_categories=names(fields.table.get(mining_field)),
        lab_inputs=tuple(Ref("item", pack) for pack in names(fields.table.get("inputs"))) if subtype == "lab" else (),
        fixed_recipe=fields.text("fixed_recipe"),
        item_inputs=item_inputs if item_inputs >= 0 else UNLIMITED_ITEMS,
        item_outputs=item_outputs,
        fluid_inputs=_count_fluid_boxes(fields, "input_fluid_box", "input", "input-output"),
        fluid_outputs=_count_fluid_boxes(fields, "output_fluid_box", "output"),
        surface_conditions=read_surface_conditions(fields),
    )
