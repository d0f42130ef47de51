"""Finds what one prototype brings into the world: by spawning it, leaving it behind, or through a trigger effect."""

from collections.abc import Iterator

from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.values import as_table, entries, name_or_names, names

# The fields that hold triggers, by base type.
TRIGGER_FIELDS = {
    "entity": frozenset(
        {
            "action",
            "attack_parameters",
            "attack_reaction",
            "attractor_hit_effect",
            "crash_trigger",
            "created_effect",
            "destroy_action",
            "dying_trigger_effect",
            "explosion_effect",
            "final_action",
            "impact_trigger",
            "initial_action",
            "meltdown_action",
            "minable",
            "spawn_blocked_trigger",
            "strike_effect",
            "update_effects",
        }
    ),
    "item": frozenset(
        {"ammo_type", "capsule_action", "destroyed_by_dropping_trigger", "spoil_to_trigger_result", "trigger"}
    ),
    "asteroid-chunk": frozenset({"dying_trigger_effect"}),
    "active-trigger": frozenset({"action"}),
    "equipment": frozenset({"attack_parameters"}),
}
# Keys that lead further into a trigger.
_NESTED = (
    "action",
    "action_delivery",
    "ammo_type",
    "attack_parameters",
    "effect",
    "mining_trigger",
    "non_colliding_fail_result",
    "range_effects",
    "source_effects",
    "target_effects",
    "trigger",
)
# Keys inside a trigger that name what it creates, with the base type of that.
_CREATED = {
    "asteroid_name": "asteroid-chunk",
    "beam": "entity",
    "chain": "active-trigger",
    "delayed_trigger": "active-trigger",
    "entity_name": "entity",
    "projectile": "entity",
    "stream": "entity",
    "tile_name": "tile",
}
# Fields that name one prototype, or a list of them, that comes of this one.
_LEFT = {
    "buildable_entities": "entity",
    "corpse": "entity",
    "folded_state_corpse": "entity",
    "place_as_equipment_result": "equipment",
    "placed_as_equipment_result": "equipment",
    "remains_when_mined": "entity",
    "spawn_entity": "entity",
    "take_result": "item",
}
# Fields that hold a list of tables, with the base type of what those name and the key that names it.
_LISTED = {
    "initial_items": ("item", "name"),
    "result_units": ("entity", "unit"),
    "segment_engine": ("entity", "segment"),
}


def _trigger_tables(kind: str, table: Table) -> list[Table]:
    """Return every table within a prototype's triggers, however deep."""
    parts = [table[key] for key in sorted(TRIGGER_FIELDS[kind].intersection(table))]
    for part in parts:  # The list grows as it is walked.
        if isinstance(part, dict):
            parts += [part[key] for key in _NESTED if key in part]
        elif isinstance(part, list):
            parts += part
    return [part for part in parts if isinstance(part, dict)]


def brought_about(kind: str, table: Table) -> Iterator[Ref]:
    """Yield the entities, tiles, chunks, equipment and items that a prototype creates, spawns or leaves behind."""
    if not TRIGGER_FIELDS[kind].isdisjoint(table):
        for part in _trigger_tables(kind, table):
            for key in sorted(_CREATED.keys() & part.keys()):
                if isinstance(part[key], str):
                    yield Ref(_CREATED[key], part[key])
            if part.get("type") == "insert-item" and isinstance(part.get("item"), str):
                yield Ref("item", part["item"])
    for key in sorted(_LEFT.keys() & table.keys()):
        for name in name_or_names(table[key]):
            yield Ref(_LEFT[key], name)
    for key in sorted(_LISTED.keys() & table.keys()):
        listed_kind, name_key = _LISTED[key]
        listed = as_table(table[key]).get("segments") if key == "segment_engine" else table[key]
        listed_names = [entry.get(name_key, entry.get("1")) for entry in map(as_table, entries(listed))]
        for name in names(listed_names):
            yield Ref(listed_kind, name)
