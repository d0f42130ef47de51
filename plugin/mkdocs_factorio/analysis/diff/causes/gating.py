"""This module tells the edits that can change when a player gets something from those that only change a number."""

from mkdocs_factorio.analysis.diff.fields import AMOUNT_KEYS
from mkdocs_factorio.analysis.diff.result import Change, FieldChange
from mkdocs_factorio.analysis.dump.values import Record
from mkdocs_factorio.model.prototypes import Ref

_GATING_KEYS = frozenset(
    {"trigger", "prerequisites", "unlocks", "enabled", "hidden", "categories", "surface_conditions"}
    | {"crafting_categories", "resource_categories", "lab_inputs", "fixed_recipe", "energy_source", "fuel_categories"}
    | {"burnt_result", "spoil_result", "place_result", "plant_result", "map_generation", "generates"}
    | {"crafted_there", "placed_there"}
)
_GATING_FIGURES = ("heats-to", "highest-temperature", "working-temperature")
# In these properties any edit counts.
_GATING_LIMITS = frozenset(
    {"ingredient_count", "max_item_product_count", "source_inventory_size", "result_inventory_size"}
    | {"target_temperature", "maximum_temperature"}
)
# In these, an edit counts if it names something else than before.
_GATING_NAMES = frozenset(
    {"minable", "loot", "category", "fluid", "fluid_box", "fluid_boxes", "input_fluid_box", "output_fluid_box"}
    | {"energy_source", "burner", "accepted_seeds", "mode", "send_to_orbit_mode"}
)
_TEMPERATURE_KEYS = ("temperature", "minimum_temperature", "maximum_temperature")


def can_move_progress(change: Change) -> bool:
    """Return whether a change can alter what a player can get, or with which science packs."""
    is_material = change.ref.type in ("item", "fluid")
    if change.kind in ("added", "removed"):
        # An item or fluid that came or went did so with a recipe or a resource, and that is the cause.
        return not is_material
    fields = (field for field in change.fields if not (is_material and field.key == "hidden"))
    return any(_is_gating(field) for field in fields if not field.other_difficulty)


def _is_gating(field: FieldChange) -> bool:
    """Return whether an edited field decides what is needed for something, or what it gives."""
    if field.key in AMOUNT_KEYS and field.path:
        # It is the same item or fluid on both sides.
        return _apart_from_amounts(field.before) != _apart_from_amounts(field.after)
    if field.key == "effects":
        return any(effect["type"].startswith(("unlock-", "mining-with")) for effect in field.after or field.before)
    if field.key == "figures":
        return field.path[0] in _GATING_FIGURES
    if field.key == "generation":
        # With no path, it started or stopped being generated.
        return not field.path
    if field.key == "properties" and field.path[0] in _GATING_NAMES:
        return isinstance(field.path[-1], Ref) or _strings_in(field.before) != _strings_in(field.after)
    if field.key == "properties":
        return field.path[0] in _GATING_LIMITS
    return field.key in _GATING_KEYS or field.key in AMOUNT_KEYS


def _apart_from_amounts(entries: list[Record]) -> set[tuple[object, ...]]:
    """Return the temperatures of those ingredients or products whose amount is above zero."""
    return {tuple(map(entry.get, _TEMPERATURE_KEYS)) for entry in entries if entry["amount"] > 0}


def _strings_in(value: object) -> set[str]:
    """Return every string among the values of a dumped value, at any depth."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return {text for entry in value for text in _strings_in(entry)}
    return {value} if isinstance(value, str) else set()
