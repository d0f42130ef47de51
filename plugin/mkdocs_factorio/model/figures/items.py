"""Fuels, tools, armour, equipment and fluids, and the room that things take."""

from collections.abc import Iterator

from mkdocs_factorio.model.figures.figure import Figure, Reading, Subject, Unit, named, stated, switch
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND

_FUEL_BONUS_PER_LEVEL = 0.3


def _fuel(item: Subject) -> Iterator[Figure]:
    fields = item.fields
    if not (joules := fields.joules("fuel_value")):
        return
    yield Figure("fuel-value", joules, Unit.JOULES)
    yield from named("fuel-category", "fuel-category", item.game.items[item.ref.name].fuel_categories)
    for key, name in (("vehicle-acceleration", "acceleration"), ("vehicle-top-speed", "top_speed")):
        usual = fields.number(f"fuel_{name}_multiplier", 1)
        per_level = fields.number(f"fuel_{name}_multiplier_quality_bonus", max(0, usual - 1) * _FUEL_BONUS_PER_LEVEL)
        if usual != 1 or per_level:
            yield Figure(key, usual + per_level * item.quality.level, Unit.FRACTION)


def _spoilage(item: Subject) -> Iterator[Figure]:
    if ticks := item.fields.number("spoil_ticks"):
        yield Figure("spoil-time", ticks * item.quality.multiplier("spoil_ticks") / TICKS_PER_SECOND, Unit.SECONDS)


def _durability(tool: Subject) -> Iterator[Figure]:
    if not tool.fields.boolean("infinite") and (durability := tool.fields.number("durability")):
        durability *= tool.quality.multiplier("tool_durability")
        # What is left is a science pack, which the game measures in packs.
        is_gear = tool.is_a("RepairTool", "Armor")
        yield Figure("durability", durability) if is_gear else Figure("research-capacity", durability, Unit.FRACTION)


def _research_capacity(item: Subject) -> Iterator[Figure]:
    """Yield how much research a science pack gives that is no tool, which 2.1 allows."""
    game = item.game
    if game.series == "2.1" and not item.is_a("Tool") and item.ref in game.science_packs:
        # The field is newer than the API that we ship, so the subject's own fields lack it.
        capacity = game.fields(item.ref).number("science_capacity", 1)
        yield Figure("research-capacity", capacity * item.quality.multiplier("science_capacity"), Unit.FRACTION)


def _grid(wearer: Subject) -> Iterator[Figure]:
    if ref := wearer.fields.reference("equipment_grid", "equipment-grid"):
        grid = wearer.game.fields(ref)
        width, height = (
            grid.number(side) + wearer.quality.bonus(f"equipment_grid_{side}") for side in ("width", "height")
        )
        if "width" in grid:
            yield Figure("equipment-grid", width, Unit.GRID, detail=height)


def _shape(equipment: Subject) -> Iterator[Figure]:
    shape = equipment.fields.child("shape")
    if "width" in shape:
        yield Figure("size-in-grid", shape.number("width"), Unit.GRID, detail=shape.number("height"))


def _size(entity: Subject) -> Iterator[Figure]:
    if tiles := entity.game.footprint(entity.ref):
        yield Figure("size", tiles[0], Unit.GRID, detail=tiles[1])


def _fluid(fluid: Subject) -> Iterator[Figure]:
    fields = fluid.fields
    usual = fields.number("default_temperature", 15)
    yield Figure("temperature", usual, Unit.CELSIUS)
    if (hottest := fields.number("max_temperature", usual)) > usual:
        yield Figure("highest-temperature", hottest, Unit.CELSIUS)
    yield Figure("heat-capacity", fields.joules("heat_capacity", 1000), Unit.JOULES_PER_DEGREE)


USE: dict[str, tuple[Reading, ...]] = {
    "Item": (
        _fuel,
        stated("fuel-pollution", "fuel_emissions_multiplier", Unit.FRACTION, usual=1),
        _spoilage,
        _research_capacity,
    ),
    "RepairTool": (stated("repairs", "speed"),),
    "Tool": (_durability,),
    "Armor": (switch("flight", "provides_flight"),),
    "EnergyShieldEquipment": (
        stated("shield", "max_shield_value", quality="default"),
        stated("energy-per-point", "energy_per_shield", Unit.JOULES),
    ),
    "MovementBonusEquipment": (stated("movement-speed", "movement_bonus", Unit.BONUS, quality="default"),),
    "Fluid": (
        _fluid,
        stated("fuel-value", "fuel_value", Unit.JOULES),
        stated("fuel-pollution", "emissions_multiplier", Unit.FRACTION, usual=1),
    ),
}
ROOM: dict[str, tuple[Reading, ...]] = {
    "Armor Vehicle": (_grid,),
    "Equipment": (_shape,),
    "Entity": (_size,),
    "Entity Tile": (stated("mining-time", "minable.mining_time", Unit.SECONDS),),
}
