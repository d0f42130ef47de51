"""Finds what the game refuses in one entity: numbers out of bounds, boxes, pipe connections and power."""

from collections.abc import Iterator

from mkdocs_factorio.model.collision import CollisionBox, Position, collision_box, read_position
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
    for name in game.catalog.of("entity"):
        ref = Ref("entity", name)
        entity, classes = game.api_fields(ref), game.api_classes(ref)
        yield from _number_problems(game, entity, classes)
        yield from _collision_box_problems(entity, classes)
        yield from _power_problems(game, entity, classes)
        yield from _fluid_box_problems(game, entity)
        yield from _placing_item_problems(game, entity)
        yield from _type_specific_problems(game, entity, classes)


def _number_problems(game: Game, entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    """Yield a problem for each number of an entity that is outside the bounds of its API classes."""
    for owner in classes:
        yield from out_of_range(game, entity.ref, entity.table, _RANGES.get(owner, {}))
    for owner, key, lesser in _AT_LEAST:
        if owner in classes:
            yield from out_of_range(game, entity.ref, entity.table, {key: Range("below-least", entity.number(lesser))})


def _collision_box_problems(entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    """Yield a problem if the collision box misses the entity's centre, or has a size where it must have none."""
    box = collision_box(entity)
    if any(owner in classes for owner in _WITHOUT_EXTENT):
        if box.left_top != box.right_bottom:
            yield refusal(entity.ref, "box-not-empty", key="collision_box")
    elif not box.contains(_CENTRE):
        yield refusal(entity.ref, "box-off-centre", key="collision_box")


def _power_problems(game: Game, entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    """Yield what the game would refuse in an entity's power, effectivity, and heat source or buffer."""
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
    """Yield (field, fluid box) for each fluid box of an entity, with the entity's field that holds it."""
    for key in entity.table:
        if key == "fluid_boxes":
            yield from ((key, box) for box in entity.children(key))
        elif key.endswith("fluid_box"):
            yield key, entity.child(key)
    source = entity.child("energy_source")
    if source.text("type") == "fluid":
        yield "energy_source", source.child("fluid_box")


def _fluid_box_problems(game: Game, entity: Fields) -> Iterator[Problem]:
    """Yield a problem for each fluid box without volume, and each pipe connection that is misplaced or repeated."""
    links: set[int] = set()
    sides: set[tuple[Position, int, str, bool]] = set()
    for key, fluid_box in _fluid_boxes(entity):
        yield from out_of_range(game, entity.ref, fluid_box.table, _FLUID_BOX_RANGES)
        for connection in fluid_box.children("pipe_connections"):
            kind = "normal" if game.series == "1.1" else connection.text("connection_type", "normal")
            if kind == "linked":
                link = connection.integer("linked_connection_id")
                if link in links:
                    yield refusal(entity.ref, "link-twice", key=key, number=link)
                links.add(link)
            elif "position" in connection:
                position = read_position(connection.child("position"))
                if cause := _pipe_position_fault(game, collision_box(entity), position):
                    yield refusal(entity.ref, cause, key=key, x=position.x, y=position.y)
                # A tile has four sides, and a pipe may leave it under the ground as well as above.
                side = (position, connection.integer("direction"), kind, "max_underground_distance" in connection)
                if side in sides:
                    yield refusal(entity.ref, "pipe-twice", key=key, x=position.x, y=position.y)
                sides.add(side)


def _pipe_position_fault(game: Game, box: CollisionBox, connection: Position) -> str | None:
    """Return what is wrong with where a pipe connects. In 1.1 that is the pipe's tile, and later the entity's own."""
    if game.series == "1.1":
        return "pipe-inside" if box.surrounds(connection) else None
    return None if box.contains(connection) else "pipe-outside"


def _placing_item_problems(game: Game, entity: Fields) -> Iterator[Problem]:
    """Yield a problem for each entry of `placeable_by` that asks for more than a stack of its item."""
    for entry in one_or_many(entity, "placeable_by"):
        item = game.items.get(entry.text("item"))
        if item and entry.integer("count") > item.stack_size:
            yield refusal(entity.ref, "more-than-a-stack", key="placeable_by", name=item.name, most=item.stack_size)


def _type_specific_problems(game: Game, entity: Fields, classes: tuple[str, ...]) -> Iterator[Problem]:
    """Yield what breaks the game's own rules for generators, resources, spawners, storage chests and roboports."""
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
