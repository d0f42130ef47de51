"""Reads the figures of belts, inserters, chests, pipes, poles, robots and vehicles."""

from collections.abc import Iterator

from mkdocs_factorio.model.figures.figure import (
    KM_PER_HOUR,
    Figure,
    FigureReader,
    Subject,
    Unit,
    from_field,
    from_flag,
    from_ticks,
    round_down,
    square_figure,
)
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND
from mkdocs_factorio.model.values import entries

# Two lanes of four items to a tile.
_ITEMS_ON_A_TILE = 8
_BELT_STEPS = 256
_WIDEST_POLE = 64


def _belt_speed_figure(belt: Subject) -> Iterator[Figure]:
    """Yield the items that both lanes of a belt move in a second."""
    # A belt moves by whole steps, whatever its tooltip says.
    speed = round_down(belt.fields.number("speed") * _BELT_STEPS) / _BELT_STEPS
    yield Figure("belt-speed", speed * _ITEMS_ON_A_TILE * TICKS_PER_SECOND, Unit.ITEMS_PER_SECOND)


def _underground_gap_figure(subject: Subject) -> Iterator[Figure]:
    """Yield the most tiles that may lie between the two ends of an underground belt or pipe."""
    longest = subject.fields.number("max_distance")
    for connection in subject.fields.child("fluid_box").children("pipe_connections"):
        longest = max(longest, connection.number("max_underground_distance"))
    if longest > 1:
        yield Figure("passes-under", longest - 1, Unit.TILES)


def _fluid_capacity_figures(vessel: Subject) -> Iterator[Figure]:
    """Yield how much fluid a pipe or tank holds, and the longest pipeline that it allows if it says so."""
    box = vessel.fields.child("fluid_box")
    if box.series == "1.1":
        yield Figure("fluid-capacity", box.number("base_area", 1) * box.number("height", 1) * 100)
        return
    yield Figure("fluid-capacity", box.number("volume"))
    if extent := box.number("max_pipeline_extent"):
        yield Figure("pipeline-extent", extent, Unit.TILES)


def _inserter_figures(inserter: Subject) -> Iterator[Figure]:
    """Yield how far an inserter reaches, and its hand size if that is above one without research."""
    fields = inserter.fields
    pickup = fields.child("pickup_position")
    yield Figure("reach", max(abs(pickup.component("x", 1)), abs(pickup.component("y", 2))), Unit.TILES)
    if bonus := fields.number("stack_size_bonus"):
        yield Figure("hand-size", 1 + bonus)


def _storage_figures(store: Subject) -> Iterator[Figure]:
    """Yield the stacks or the weight that an inventory holds, and whether it has filters or its own stack sizes."""
    fields = store.fields
    multiplier = 1.0
    if fields.boolean("quality_affects_inventory_size", store.is_a("Container", "Car", "SpiderVehicle")):
        name = "cargo_wagon_inventory_size" if store.is_a("CargoWagon") else "inventory_size"
        multiplier = store.quality.multiplier(name)
    inventory_type = fields.text("inventory_type")
    if inventory_type == "with_weight_limit":
        yield Figure("weight-limit", fields.number("inventory_weight_limit"), Unit.GRAMS)
    elif stacks := fields.number("inventory_size"):
        yield Figure("storage", round_down(stacks * multiplier), Unit.STACKS)
    if inventory_type == "with_filters_and_bar":
        yield Figure("slot-filters", True, Unit.YES_NO)
    if inventory_type == "with_custom_stack_size":
        stack_multiplier = fields.child("inventory_properties").number("stack_size_multiplier", 1)
        yield Figure("stack-sizes", stack_multiplier, Unit.FRACTION)


def _inventory_bonus_figure(subject: Subject) -> Iterator[Figure]:
    """Yield the inventory slots that an armour, a cargo bay or a piece of equipment adds."""
    if slots := subject.fields.number("inventory_size_bonus"):
        yield Figure("inventory-bonus", round_down(slots * subject.quality.multiplier("inventory_size")), Unit.SLOTS)


def _fluid_wagon_figure(wagon: Subject) -> Iterator[Figure]:
    """Yield how much fluid a wagon holds, with its quality if that counts."""
    quality = "fluid_wagon_capacity" if wagon.fields.boolean("quality_affects_capacity") else ""
    yield from from_field("fluid-capacity", "capacity", quality=quality)(wagon)


def _top_speed_figure(stock: Subject) -> Iterator[Figure]:
    """Yield the top speed of a locomotive or wagon in km/h, with its quality if that counts."""
    quality = "rolling_stock_max_speed" if stock.fields.boolean("quality_affects_max_speed") else ""
    yield from from_field("top-speed", "max_speed", Unit.KM_PER_HOUR, KM_PER_HOUR, quality=quality)(stock)


def _pole_figures(pole: Subject) -> Iterator[Figure]:
    """Yield the wire reach and the supply area of an electric pole."""
    fields, quality = pole.fields, pole.quality
    if reach := fields.number("maximum_wire_distance"):
        reach += quality.bonus("electric_pole_wire_reach", per_level=2)
        yield Figure("wire-reach", min(_WIDEST_POLE, reach), Unit.TILES)
    if distance := fields.number("supply_area_distance"):
        distance += quality.bonus("electric_pole_supply_area_distance")
        yield square_figure("supply-area", 2 * min(_WIDEST_POLE, distance))


def _roboport_figures(port: Subject) -> Iterator[Figure]:
    """Yield a roboport's areas and charging stations, and for a personal one how many robots it controls."""
    fields, quality = port.fields, port.quality
    if port.is_a("RoboportEquipment") and (robots := fields.number("robot_limit")):
        yield Figure("robots", round_down(robots * quality.multiplier()))
    for key, field in (("logistic-area", "logistics_radius"), ("construction-area", "construction_radius")):
        if radius := fields.number(field):
            yield square_figure(key, 2 * radius)
    connection_distance = fields.number("logistics_connection_distance")
    if connection_distance > fields.number("logistics_radius"):
        yield square_figure("connection-area", 2 * connection_distance)
    stations: float = fields.integer("charging_station_count") or len(entries(fields.table.get("charging_offsets")))
    if fields.boolean("charging_station_count_affected_by_quality"):
        stations += quality.bonus("logistic_cell_charging_station_count")
    if stations > 0:
        watts = fields.watts("charging_energy") * quality.multiplier("logistic_cell_charging_energy")
        yield Figure("robot-charging", watts * stations, Unit.STATIONS, detail=stations)


def _radar_figures(radar: Subject) -> Iterator[Figure]:
    """Yield the chunks that a radar always shows, those that it scans, and the seconds that one scan takes."""
    fields = radar.fields
    nearby_distance = fields.number("max_distance_of_nearby_sector_revealed")
    scan_distance = fields.number("max_distance_of_sector_revealed")
    for key, distance in (("always-shows", nearby_distance), ("scans", scan_distance)):
        if distance:
            yield square_figure(key, 2 * (distance + radar.quality.level) + 1, Unit.CHUNK_AREA)
    watts = fields.watts("energy_usage")
    if scan_distance and watts > 0:
        yield Figure("scan-time", fields.joules("energy_per_sector") / watts, Unit.SECONDS)


def _revealed_area_figure(subject: Subject) -> Iterator[Figure]:
    """Yield the square of chunks that a vehicle, roboport or landing pad shows on the map."""
    if distance := subject.fields.number("radar_range", subject.fields.number("chunk_exploration_radius")):
        yield square_figure("always-shows", 2 * distance + 1, Unit.CHUNK_AREA)


LOGISTICS: dict[str, tuple[FigureReader, ...]] = {
    "TransportBeltConnectable": (_belt_speed_figure,),
    "UndergroundBelt PipeToGround": (_underground_gap_figure,),
    "Pipe StorageTank": (_fluid_capacity_figures,),
    "Valve": (
        from_field("flow", "flow_rate", Unit.PER_SECOND, TICKS_PER_SECOND),
        from_field("threshold", "threshold", Unit.FRACTION),
    ),
    "Inserter": (
        from_field(
            "rotation-speed",
            "rotation_speed",
            Unit.DEGREES_PER_SECOND,
            360 * TICKS_PER_SECOND,
            quality="inserter_speed",
        ),
        _inserter_figures,
        from_flag("bulk", "bulk"),
        from_flag("bulk", "stack"),
        from_flag("uses-capacity-bonus", "uses_inserter_stack_size_bonus", default=True),
    ),
    "Inserter Loader": (from_field("belt-stack-size", "max_belt_stack_size", default=1),),
    "Inserter Loader MiningDrill": (from_field("filters", "filter_count"),),
    "Container LinkedContainer CargoLandingPad SpacePlatformHub CargoWagon Car SpiderVehicle ItemWithInventory": (
        _storage_figures,
    ),
    "TemporaryContainer": (from_ticks("lifetime", "time_to_live"),),
    "Armor CargoBay InventoryBonusEquipment": (_inventory_bonus_figure,),
    "FluidWagon": (_fluid_wagon_figure,),
    "RollingStock": (_top_speed_figure,),
    "Vehicle": (from_field("vehicle-weight", "weight"),),
    "Car": (
        from_field("drive-efficiency", "effectivity", Unit.FRACTION, default=1),
        from_flag("belt-immunity", "has_belt_immunity"),
    ),
    "Locomotive": (from_field("reverse-power", "reversing_power_modifier", Unit.FRACTION, default=1),),
    "RailSupport RailRamp": (from_field("support-range", "support_range", Unit.TILES),),
    "ElectricPole": (_pole_figures,),
    "PowerSwitch": (from_field("wire-reach", "wire_max_distance", Unit.TILES),),
    "Roboport RoboportEquipment": (_roboport_figures,),
    "Roboport": (
        from_field("robot-slots", "robot_slots_count", Unit.STACKS),
        from_field("repair-pack-slots", "material_slots_count", Unit.STACKS),
    ),
    "FlyingRobot": (
        from_field("speed", "speed", Unit.KM_PER_HOUR, KM_PER_HOUR),
        from_field("top-speed", "max_speed", Unit.KM_PER_HOUR, KM_PER_HOUR),
    ),
    "RobotWithLogisticInterface": (
        from_field("cargo", "max_payload_size"),
        from_field("most-cargo", "max_payload_size_after_bonus"),
        from_field("battery", "max_energy", Unit.JOULES, quality="flying_robot_max_energy"),
        from_field("flying-power", "energy_per_tick", Unit.WATTS),
        from_field("energy-per-tile", "energy_per_move", Unit.JOULES),
        from_field("speed-when-empty", "speed_multiplier_when_out_of_energy", Unit.FRACTION),
    ),
    "Radar": (_radar_figures,),
    "Vehicle Roboport CargoLandingPad": (_revealed_area_figure,),
    "Character": (
        from_field("speed", "running_speed", Unit.KM_PER_HOUR, KM_PER_HOUR),
        from_field("reach", "reach_distance", Unit.TILES),
        from_field("storage", "inventory_size", Unit.STACKS),
    ),
    "Tile": (
        from_field("walking-speed", "walking_speed_modifier", Unit.FRACTION, default=1),
        from_field("vehicle-friction", "vehicle_friction_modifier", Unit.FRACTION, default=1),
    ),
    "Tile SpacePlatformHub": (from_field("platform-weight", "weight", Unit.GRAMS),),
}
