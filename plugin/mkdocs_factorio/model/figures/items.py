"""Reads the figures of fuels, tools, armour, equipment and fluids, and of the room that things take."""

import math
from collections.abc import Iterator

from mkdocs_factorio.model.figures.figure import (
    Figure,
    FigureReader,
    Subject,
    Unit,
    from_field,
    from_flag,
    name_figures,
)
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND

_FUEL_BONUS_PER_LEVEL = 0.3


def _fuel_figures(subject: Subject) -> Iterator[Figure]:
    """Yield an item's fuel value and categories, and what it does to a vehicle's acceleration and top speed."""
    item = subject.game.items.get(subject.ref.name)
    if item is None or not item.fuel_value:
        return
    yield Figure("fuel-value", item.fuel_value, Unit.JOULES)
    yield from name_figures("fuel-category", "fuel-category", item.fuel_categories)
    for key, name in (("vehicle-acceleration", "acceleration"), ("vehicle-top-speed", "top_speed")):
        multiplier = subject.fields.number(f"fuel_{name}_multiplier", 1)
        default_per_level = max(0, multiplier - 1) * _FUEL_BONUS_PER_LEVEL
        per_level = subject.fields.number(f"fuel_{name}_multiplier_quality_bonus", default_per_level)
        if multiplier != 1 or per_level:
            yield Figure(key, multiplier + per_level * subject.quality.level, Unit.FRACTION)


def _spoil_time_figure(item: Subject) -> Iterator[Figure]:
    """Yield the seconds that an item of this quality takes to spoil, if it does."""
    if ticks := item.fields.number("spoil_ticks"):
        yield Figure("spoil-time", ticks * item.quality.multiplier("spoil_ticks") / TICKS_PER_SECOND, Unit.SECONDS)


def _durability_figure(tool: Subject) -> Iterator[Figure]:
    """Yield the durability of a repair pack or armour, or how much research a science pack gives."""
    durability = tool.fields.number("durability")
    if not durability or tool.fields.boolean("infinite"):
        return
    durability *= tool.quality.multiplier("tool_durability")
    if tool.is_a("RepairTool", "Armor"):
        yield Figure("durability", durability)
    else:
        yield Figure("research-capacity", durability, Unit.FRACTION)


def _research_capacity_figure(item: Subject) -> Iterator[Figure]:
    """Yield how much research a science pack gives that is no tool, which 2.1 allows."""
    game = item.game
    if game.series == "2.1" and not item.is_a("Tool") and item.ref in game.science_packs:
        # The field is newer than the API that we ship, so the subject's own fields lack it.
        capacity = game.fields(item.ref).number("science_capacity", 1)
        yield Figure("research-capacity", capacity * item.quality.multiplier("science_capacity"), Unit.FRACTION)


def _equipment_grid_figure(wearer: Subject) -> Iterator[Figure]:
    """Yield the width and height of the equipment grid of an armour or a vehicle, at its quality."""
    if ref := wearer.fields.reference("equipment_grid", "equipment-grid"):
        grid = wearer.game.fields(ref)
        if "width" in grid:
            width = grid.number("width") + wearer.quality.bonus("equipment_grid_width")
            height = grid.number("height") + wearer.quality.bonus("equipment_grid_height")
            yield Figure("equipment-grid", width, Unit.GRID, detail=height)


def _size_in_grid_figure(equipment: Subject) -> Iterator[Figure]:
    """Yield the width and height that a piece of equipment takes in a grid."""
    shape = equipment.fields.child("shape")
    if "width" in shape:
        yield Figure("size-in-grid", shape.number("width"), Unit.GRID, detail=shape.number("height"))


def _footprint_figure(entity: Subject) -> Iterator[Figure]:
    """Yield an entity's width and height in tiles."""
    if size := entity.game.footprint(entity.ref):
        yield Figure("size", size.width, Unit.GRID, detail=size.height)


def _fluid_figures(subject: Subject) -> Iterator[Figure]:
    """Yield a fluid's default and highest temperature, its heat capacity and its fuel value."""
    fluid = subject.game.fluids.get(subject.ref.name)
    if fluid is None:
        return
    yield Figure("temperature", fluid.default_temperature, Unit.CELSIUS)
    if fluid.default_temperature < fluid.max_temperature < math.inf:
        yield Figure("highest-temperature", fluid.max_temperature, Unit.CELSIUS)
    yield Figure("heat-capacity", fluid.heat_capacity, Unit.JOULES_PER_DEGREE)
    if fluid.fuel_value:
        yield Figure("fuel-value", fluid.fuel_value, Unit.JOULES)


USE: dict[str, tuple[FigureReader, ...]] = {
    "Item": (
        _fuel_figures,
        from_field("fuel-pollution", "fuel_emissions_multiplier", Unit.FRACTION, default=1),
        _spoil_time_figure,
        _research_capacity_figure,
    ),
    "RepairTool": (from_field("repairs", "speed"),),
    "Tool": (_durability_figure,),
    "Armor": (from_flag("flight", "provides_flight"),),
    "EnergyShieldEquipment": (
        from_field("shield", "max_shield_value", quality="default"),
        from_field("energy-per-point", "energy_per_shield", Unit.JOULES),
    ),
    "MovementBonusEquipment": (from_field("movement-speed", "movement_bonus", Unit.BONUS, quality="default"),),
    "Fluid": (
        _fluid_figures,
        from_field("fuel-pollution", "emissions_multiplier", Unit.FRACTION, default=1),
    ),
}
ROOM: dict[str, tuple[FigureReader, ...]] = {
    "Armor Vehicle": (_equipment_grid_figure,),
    "Equipment": (_size_in_grid_figure,),
    "Entity": (_footprint_figure,),
    "Entity Tile": (from_field("mining-time", "minable.mining_time", Unit.SECONDS),),
}
