"""This module compares the figures that a prototype's page shows, and puts them in the place of the edited fields.

A furnace that is told to use 100 kW at half efficiency burns 200 kW, and its page says so. So a report names the
figure. An edit that moves no figure is left as the field that it is, under its name in the API.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from mkdocs_factorio.analysis.diff.properties import surplus
from mkdocs_factorio.analysis.diff.result import FieldChange, FieldPath
from mkdocs_factorio.analysis.dump.values import Record, ref_of

# These have a line for each damage type or pollutant. Any other figure is compared as the whole row of its page.
_ONE_LINE_EACH = ("resistance", "emissions")
_HARMS = ("damage", "heals", "meltdown", "stomp", "when-attacked", "when-destroyed", "when-spent")
_EFFECTS = ("speed", "productivity", "consumption", "pollution", "quality")
# The fields that each figure says all about, as patterns of a record's key or of a path in its `properties`. A figure
# that is read from a single field names that itself. A field that is missing here is merely reported as well.
_REPLACED_FIELDS = {
    **dict.fromkeys(("crafting-speed", "research-speed", "mining-speed", "pumping-speed"), "speed"),
    **dict.fromkeys(_HARMS, "*damage.amount *damage.type *damage_modifier"),
    **dict.fromkeys(("absorbs", "absorbs-share", "chunk-absorbs"), "absorptions_per_second* pollution_absorption_*"),
    **dict.fromkeys(("spawn-time-early", "spawn-time-late"), "spawning_cooldown"),
    **dict.fromkeys(("shooting-speed", "use-speed", "shooting-speed-bonus"), "*cooldown *cooldown_modifier"),
    **dict.fromkeys(("durability", "research-capacity"), "durability"),
    **{f"module-{effect}": f"module_effects.{effect}" for effect in _EFFECTS},
    **{f"built-in-{effect}": f"base_{effect} effect_receiver.base_effect.{effect}" for effect in _EFFECTS},
    "always-shows": "max_distance_of_nearby_sector_revealed radar_range chunk_exploration_radius",
    "belt-speed": "speed",
    "construction-area": "construction_radius",
    "damage-bonus": "attack_parameters.damage_modifier",
    "drain": "drain energy_source.drain",
    "effect-passed-on": "distribution_effectivity",
    "efficiency": "effectivity energy_source.effectivity burner.effectivity",
    "emissions": "emissions.* *emissions_per_minute*",
    "energy-per-shot": "energy_per_shot *ammo_type.energy_consumption",
    "equipment-grid": "equipment_grid",
    "fluid-capacity": "fluid_box.volume fluid_box.base_area",
    "fluid-use": "*fluid_usage_per_tick max_fluid_usage",
    "fuel-value": "fuel_value",
    "hand-size": "stack_size_bonus",
    "health": "max_health",
    "heat-capacity": "heat_capacity",
    "heats-to": "target_temperature",
    "highest-temperature": "max_temperature energy_source.max_temperature",
    "inventory-bonus": "inventory_size_bonus",
    "logistic-area": "logistics_radius",
    "magazine-size": "magazine_size",
    "mining-area": "resource_searching_radius",
    "module-slots": "module_slots",
    "neighbour-bonus": "neighbour_bonus",
    "pack-drain": "science_pack_drain_rate_percent",
    "passes-under": "max_distance *max_underground_distance",
    "passive-emissions": "emissions_per_second*",
    "pollution-to-attack": "absorptions_to_join_attack* pollution_to_join_attack",
    "power": "energy_usage active_energy_usage energy_usage_per_tick energy_consumption energy_input consumption "
    "max_power movement_energy_consumption power_input passive_energy_usage",
    "power-output": "max_power_output production power",
    "range": "*attack_parameters.range *attack_parameters.min_range",
    "resistance": "resistances*",
    "resource-drain": "resource_drain_rate_percent",
    "robot-charging": "charging_energy charging_station_count",
    "robots": "robot_limit",
    "scans": "max_distance_of_sector_revealed",
    "size-in-grid": "shape.width shape.height",
    "spoil-time": "spoil_seconds",
    "storage": "inventory_size",
    "supply-area": "supply_area_distance",
    "temperature": "default_temperature",
    "vehicle-acceleration": "fuel_acceleration_multiplier",
    "vehicle-top-speed": "fuel_top_speed_multiplier",
    "wire-reach": "maximum_wire_distance",
    "working-temperature": "*min_working_temperature fluid_box.minimum_temperature",
}


def with_changed_figures(edits: Sequence[FieldChange], before: Record, after: Record) -> list[FieldChange]:
    """Return the figures that differ between two records, and then the edits that none of those stands for."""
    old_rows, new_rows = _figure_rows(before), _figure_rows(after)
    changed = []
    replaced = []
    for path in new_rows | old_rows:
        old, new = old_rows.get(path, []), new_rows.get(path, [])
        if not surplus(old, new) and not surplus(new, old):
            continue
        change = FieldChange("figures", old, new, path)
        own_edits = [edit for edit in edits if _stands_for((new or old)[0], edit)]
        changed.append(_in_place_of(own_edits[0], change) if own_edits else change)
        replaced += own_edits
    return changed + [edit for edit in edits if edit not in replaced]


def as_figure_facts(fact: FieldChange, record: Record) -> Iterator[FieldChange]:
    """Yield the figures that stand for a fact about an added prototype. There are none if its page has no such row."""
    for path, figures in _figure_rows(record).items():
        if _stands_for(figures[0], fact):
            yield FieldChange("figures", None, figures, path, "fact", stands_for=fact.key)


def _figure_rows(record: Record) -> dict[FieldPath, list[Record]]:
    """Return a record's figures by the line of a report that they are told in: a key, and perhaps what it is about."""
    rows: dict[FieldPath, list[Record]] = {}
    for figure in record["figures"]:
        path: FieldPath = (figure["key"],)
        if figure["key"] in _ONE_LINE_EACH and "of" in figure:
            path += (ref_of(figure["of"]),)
        rows.setdefault(path, []).append(figure)
    return rows


def _stands_for(figure: Record, edit: FieldChange) -> bool:
    """Return whether a figure says all that an edited field does, so that the field need not be reported."""
    steps = edit.path if edit.key == "properties" else (edit.key, *edit.path)
    field = ".".join(step for step in steps if step and isinstance(step, str))
    patterns = _REPLACED_FIELDS.get(figure["key"], "").split()
    return field == figure.get("field") or any(fnmatchcase(field, pattern) for pattern in patterns)


def _in_place_of(edit: FieldChange, change: FieldChange) -> FieldChange:
    """Return a figure's change marked as standing for an edit, with None for a side that is at the game's default.

    A page leaves out a figure that is zero, but also one at its default, such as an efficiency of 100%.
    """
    change = replace(change, stands_for=edit.key)
    if "of" in (change.after or change.before)[0]:
        return change
    if not change.before and edit.before != 0:
        return replace(change, before=None)
    if not change.after and edit.after != 0:
        return replace(change, after=None)
    return change
