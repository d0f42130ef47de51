"""Finds what the game refuses in one entity: numbers out of bounds, boxes, pipe connections and power."""

from collections.abc import Iterator
from functools import cache

from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.model.collision import Box, Position, collision_box, read_position
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Problem, Ref
from mkdocs_factorio.model.readers.constraints import Range, out_of_range, refusal
from mkdocs_factorio.model.values import Fields, one_or_many

_POSITIVE = Range("not-above", 0)
_NOT_NEGATIVE = Range("below-least", 0)
_REACH = Range("out-of-range", 0, 64)
_PERCENTAGE = Range("out-of-range", 1, 100, since="2.0")
_ARTILLERY = {"ammo_stack_limit": _POSITIVE, "inventory_size": _POSITIVE}
# The bounds of numbers, by the prototype of the API that has them. They hold for its heirs too.
_RANGES = {
    "AgriculturalTowerPrototype": {"radius": _POSITIVE, "growth_grid_tile_size": _POSITIVE},
    "ArtilleryTurretPrototype": _ARTILLERY,
    "ArtilleryWagonPrototype": _ARTILLERY,
    "AsteroidCollectorPrototype": {"collection_radius": _POSITIVE},
    "BeaconPrototype": {"supply_area_distance": _REACH},
    "BeamPrototype": {"damage_interval": _POSITIVE},
    "CharacterPrototype": {"guns_inventory_size": Range("out-of-range", 1, 15, since="2.0")},
    "CraftingMachinePrototype": {"crafting_speed": _POSITIVE},
    "ElectricPolePrototype": {"supply_area_distance": _REACH, "maximum_wire_distance": _REACH},
    "EntityWithHealthPrototype": {"max_health": _POSITIVE},
    "FusionGeneratorPrototype": {"max_fluid_usage": _POSITIVE},
    "FusionReactorPrototype": {"max_fluid_usage": _POSITIVE},
    "InfinityContainerPrototype": {"inventory_size": _POSITIVE},
    "InserterPrototype": {"max_belt_stack_size": Range("below-least", 1, since="2.0")},
    "LabPrototype": {"science_pack_drain_rate_percent": _PERCENTAGE},
    "LinkedContainerPrototype": {"inventory_size": _POSITIVE},
    "LoaderPrototype": {"max_belt_stack_size": Range("below-least", 1, since="2.0")},
    "MiningDrillPrototype": {"resource_drain_rate_percent": _PERCENTAGE},
    "OffshorePumpPrototype": {"pumping_speed": _POSITIVE},
    "PlantPrototype": {"growth_ticks": _POSITIVE},
    "RoboportPrototype": {"construction_radius": _NOT_NEGATIVE, "logistics_radius": _NOT_NEGATIVE},
    "StickerPrototype": {"duration_in_ticks": _POSITIVE},
    "StorageTankPrototype": {"flow_length_in_ticks": _POSITIVE},
    "TransportBeltConnectablePrototype": {"speed": _POSITIVE},
    "UnitPrototype": {"movement_speed": _NOT_NEGATIVE},
    "VehiclePrototype": {"weight": _POSITIVE, "terrain_friction_modifier": Range("out-of-range", 0, 1)},
}
# In each row, the first number may not be below the second.
_AT_LEAST = (
    ("RoboportPrototype", "logistics_connection_distance", "logistics_radius"),
    ("RobotWithLogisticInterfacePrototype", "max_payload_size_after_bonus", "max_payload_size"),
    ("RocketSiloPrototype", "rocket_parts_storage_cap", "rocket_parts_required"),
)
# The field that must give some power, by prototype.
_POWERED = {
    "CraftingMachinePrototype": "energy_usage",
    "LampPrototype": "energy_usage_per_tick",
    "MiningDrillPrototype": "energy_usage",
    "OffshorePumpPrototype": "energy_usage",
}
_WITHOUT_EXTENT = ("ArtilleryProjectilePrototype", "RobotWithLogisticInterfacePrototype", "SmokePrototype")
_FLUID_BOX_RANGES = {
    "volume": Range("not-above", 0, since="2.0"),
    "base_area": Range("not-above", 0, until="1.1"),
    "height": Range("not-above", 0, until="1.1"),
}
_CENTRE = Position(0, 0)


def entity_problems(game: Game) -> Iterator[Problem]:
    """Yield what the game would refuse in each entity, `next_upgrade` aside."""
    index = api_index(game.series)
    for name, table in game.catalog.of("entity").items():
        definition = index.by_typename.get(game.catalog.subtype("entity", name))
        if definition is None:
            continue
        # Mods copy a prototype and change its type. The game ignores the fields that are left over.
        members = index.members(definition.name)
        entity = game.fields(Ref("entity", name)).within({key: table[key] for key in table if key in members})
        classes = _classes(game.series, definition.name)
        yield from _of_numbers(game, entity, classes)
        yield from _of_collision_box(entity, classes)
        yield from _of_power(game, entity, classes)
        yield from _of_fluid_boxes(game, entity)
        yield from _of_placing_items(game, entity)
        yield from _of_special_types(game, entity, classes)


@cache
def _classes(series: str, name: str) -> tuple[str, ...]:
    return tuple(definition.name for definition in api_index(series).lineage(name))


def _of_numbers(game: Game, entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    for owner in classes:
        yield from out_of_range(game, entity.ref, entity.table, _RANGES.get(owner, {}))
    for owner, key, lesser in _AT_LEAST:
        if owner in classes:
            yield from out_of_range(game, entity.ref, entity.table, {key: Range("below-least", entity.number(lesser))})


def _of_collision_box(entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    box = collision_box(entity)
    if any(owner in classes for owner in _WITHOUT_EXTENT):
        if box.left_top != box.right_bottom:
            yield refusal(entity.ref, "box-not-empty", key="collision_box")
    elif not box.contains(_CENTRE):
        yield refusal(entity.ref, "box-off-centre", key="collision_box")


def _of_power(game: Game, entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    for owner, key in _POWERED.items():
        if owner in classes and key in entity:
            yield from out_of_range(game, entity.ref, {key: entity.joules(key, 1)}, {key: _POSITIVE})
    source = entity.child("energy_source")
    if "ReactorPrototype" in classes and source.text("type") == "heat":
        yield refusal(entity.ref, "reactor-on-heat", key="energy_source")
    burner = source if source.text("type") in ("burner", "fluid") else entity.child("burner")
    yield from out_of_range(game, entity.ref, burner.table, {"effectivity": _POSITIVE})
    heat = source if source.text("type") == "heat" else entity.child("heat_buffer")
    if "max_temperature" in heat:
        coldest, hottest = heat.number("default_temperature", 15), heat.number("max_temperature")
        ranges = {
            "max_temperature": Range("below-least", coldest),
            "min_working_temperature": Range("out-of-range", coldest, hottest),
        }
        yield from out_of_range(game, entity.ref, heat.table, ranges)


def _fluid_boxes(entity: Fields) -> Iterator[tuple[str, Fields]]:
    """Yield each fluid box of an entity, after the entity's field that holds it."""
    for key in entity.table:
        if key == "fluid_boxes":
            yield from ((key, box) for box in entity.children(key))
        elif key.endswith("fluid_box"):
            yield key, entity.child(key)
    source = entity.child("energy_source")
    if source.text("type") == "fluid":
        yield "energy_source", source.child("fluid_box")


def _of_fluid_boxes(game: Game, entity: Fields) -> Iterator[Problem]:
    taken: set[object] = set()
    for key, fluid_box in _fluid_boxes(entity):
        yield from out_of_range(game, entity.ref, fluid_box.table, _FLUID_BOX_RANGES)
        for connection in fluid_box.children("pipe_connections"):
            kind = "normal" if game.series == "1.1" else connection.text("connection_type", "normal")
            if kind == "linked":
                link = connection.integer("linked_connection_id")
                if link in taken:
                    yield refusal(entity.ref, "link-twice", key=key, number=link)
                taken.add(link)
            elif "position" in connection:
                position = read_position(connection.child("position"))
                if cause := _misplacement(game, collision_box(entity), position):
                    yield refusal(entity.ref, cause, key=key, x=position.x, y=position.y)
                # A tile has four sides, and a pipe may leave it under the ground as well as above.
                side = (position, connection.integer("direction"), kind, "max_underground_distance" in connection)
                if side in taken:
                    yield refusal(entity.ref, "pipe-twice", key=key, x=position.x, y=position.y)
                taken.add(side)


def _misplacement(game: Game, box: Box, connection: Position) -> str | None:
    """Return what is wrong with where a pipe connects. In 1.1 that is the pipe's tile, and later the entity's own."""
    if game.series == "1.1":
        return "pipe-inside" if box.surrounds(connection) else None
    return None if box.contains(connection) else "pipe-outside"


def _of_placing_items(game: Game, entity: Fields) -> Iterator[Problem]:
    for entry in one_or_many(entity, "placeable_by"):
        item = game.items.get(entry.text("item"))
        if item and entry.integer("count") > item.stack_size:
            yield refusal(entity.ref, "more-than-a-stack", key="placeable_by", name=item.name, most=item.stack_size)


def _of_special_types(game: Game, entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    ref = entity.ref
    if "GeneratorPrototype" in classes and "fluid_box" in entity:
        if "max_power_output" not in entity and "filter" not in entity.child("fluid_box"):
            yield refusal(ref, "generator-unbounded", key="fluid_box")
    elif "ResourceEntityPrototype" in classes and entity.boolean("infinite"):
        amounts = {"minimum": entity.number("minimum"), "normal": entity.number("normal", 1)}
        yield from out_of_range(game, ref, amounts, dict.fromkeys(amounts, _POSITIVE))
    elif "EnemySpawnerPrototype" in classes and entity.table.get("result_units") in ([], {}):
        yield refusal(ref, "empty-list", key="result_units")
    elif "LogisticContainerPrototype" in classes and entity.text("logistic_mode") == "storage":
        yield from out_of_range(game, ref, entity.table, {"max_logistic_slots": Range("out-of-range", 0, 1)})
    elif "RoboportPrototype" in classes and game.series != "1.1":
        can_charge = entity.integer("charging_station_count") > 0 or entity.table.get("charging_offsets")
        if entity.integer("robot_slots_count") > 0 and not can_charge:
            yield refusal(ref, "roboport-without-charging", key="robot_slots_count")
