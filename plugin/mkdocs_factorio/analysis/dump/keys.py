"""This module declares each key of a dump's records: its type, and how a diff treats it.

A key means the same in every kind of record. Its label is in text/diff/record_fields.py.
"""

from typing import Any, Literal, NamedTuple

from mkdocs_factorio.analysis.dump.shapes import (
    DumpedAmount,
    DumpedCondition,
    DumpedDetail,
    DumpedEffect,
    DumpedFigure,
    DumpedGeneration,
    DumpedRef,
    DumpedTrigger,
    Number,
)

# The parts of a dump that each have a method number. "figures" is what pages say of a prototype by itself.
Part = Literal["records", "progression", "costs", "findings", "figures"]
# A "value" is reported whole, and so is a "look", which does not bear on play. A "set" is reported by the entries that
# came and went, a "table" name by name, "amounts" by item or fluid, and a "digest" only as changed.
Comparison = Literal["value", "look", "set", "table", "amounts", "digest"]


class RecordKey(NamedTuple):
    """This says what one key of a record holds."""

    shape: Any
    # None for a key that has a rule of its own in analysis/diff, or that is never reported.
    compared_as: Comparison | None = None
    # The base type of the prototypes, where the value holds bare names of them.
    names: str = ""
    part: Part = "records"


# A diff reports the keys that are compared alike in this order.
RECORD_KEYS = {
    # What it is.
    "title": RecordKey(str),
    "localised": RecordKey(bool),
    "mod": RecordKey(str),
    "subtype": RecordKey(str, "value"),
    # Recipes and technologies.
    "ingredients": RecordKey(list[DumpedAmount], "amounts"),
    "products": RecordKey(list[DumpedAmount], "amounts"),
    "ingredient_details": RecordKey(list[DumpedDetail]),
    "product_details": RecordKey(list[DumpedDetail]),
    "main_product": RecordKey(DumpedRef | None),
    "time": RecordKey(Number | None, "value"),
    "enabled": RecordKey(bool, "value"),
    "level": RecordKey(Number),
    "max_level": RecordKey(Number | Literal["infinite"] | None, "value"),
    "allow_productivity": RecordKey(bool, "value"),
    "categories": RecordKey(list[str]),
    "surface_conditions": RecordKey(list[DumpedCondition]),
    "role": RecordKey(str | None),
    "unlocked_by": RecordKey(list[str], names="technology"),
    "prerequisites": RecordKey(list[str], "set", names="technology"),
    "unlocks": RecordKey(list[str], "set", names="recipe"),
    "count": RecordKey(Number | None),
    "count_formula": RecordKey(str | None),
    "trigger": RecordKey(DumpedTrigger | None),
    "effects": RecordKey(list[DumpedEffect]),
    "other_difficulty": RecordKey(dict[str, Any]),
    # Items and fluids.
    "stack_size": RecordKey(Number, "value"),
    "weight": RecordKey(Number | None, "value"),
    "rocket_capacity": RecordKey(Number | None),
    "fuel_value": RecordKey(Number, "value"),
    "burnt_result": RecordKey(DumpedRef | None, "value"),
    "spoil_seconds": RecordKey(Number, "value"),
    "spoil_result": RecordKey(DumpedRef | None, "value"),
    "place_result": RecordKey(DumpedRef | None, "value"),
    "plant_result": RecordKey(DumpedRef | None, "value"),
    "launch_products": RecordKey(list[DumpedAmount], "amounts"),
    "module_effects": RecordKey(dict[str, Number], "table"),
    "default_temperature": RecordKey(Number, "value"),
    "max_temperature": RecordKey(Number, "value"),
    "heat_capacity": RecordKey(Number, "value"),
    # Machines.
    "speed": RecordKey(Number, "value"),
    "energy_usage": RecordKey(Number, "value"),
    "energy_source": RecordKey(str, "value"),
    "drain": RecordKey(Number, "value"),
    "effectivity": RecordKey(Number, "value"),
    "emissions": RecordKey(dict[str, Number], "table"),
    "module_slots": RecordKey(Number, "value"),
    "base_productivity": RecordKey(Number, "value"),
    "fixed_recipe": RecordKey(DumpedRef | None, "value"),
    "crafting_categories": RecordKey(list[str], "set"),
    "resource_categories": RecordKey(list[str], "set"),
    "fuel_categories": RecordKey(list[str], "set"),
    "lab_inputs": RecordKey(list[DumpedRef], "set"),
    # Settings.
    "value_type": RecordKey(str, "value"),
    "scope": RecordKey(str, "value"),
    "default": RecordKey(Any, "value"),
    "value": RecordKey(Any, "value"),
    "minimum": RecordKey(Number | None, "value"),
    "maximum": RecordKey(Number | None, "value"),
    "allowed_values": RecordKey(list[Any], "set"),
    # Map generation.
    "generation": RecordKey(DumpedGeneration),
    "generated_on": RecordKey(list[DumpedRef]),
    "expressions": RecordKey(list[str]),
    "map_generation": RecordKey(str | None, "digest"),
    # How it is shown.
    "hidden": RecordKey(bool, "value"),
    "hidden_in_factoriopedia": RecordKey(bool, "value"),
    "description": RecordKey(str, "look"),
    "factoriopedia_description": RecordKey(str, "look"),
    "colour": RecordKey(list[Number] | None, "look"),
    "subgroup": RecordKey(str, "look"),
    "order": RecordKey(str, "look"),
    "icon": RecordKey(str | None, "digest"),
    # The remaining gameplay fields, by their names in the prototype API.
    "properties": RecordKey(dict[str, Any]),
    # What is worked out from all that.
    "figures": RecordKey(list[DumpedFigure], part="figures"),
    "made_in": RecordKey(list[str], names="entity", part="figures"),
    "reachable": RecordKey(bool, part="progression"),
    "tier": RecordKey(list[str] | None, names="item", part="progression"),
    "assumed_tier": RecordKey(list[str] | None, names="item", part="progression"),
    "hand_cost": RecordKey(list[DumpedAmount] | None, part="costs"),
    "raw_cost": RecordKey(list[DumpedAmount] | None, part="costs"),
    "untraced": RecordKey(list[DumpedRef], part="costs"),
    "imports": RecordKey(list[DumpedAmount], part="costs"),
    "cost_steps": RecordKey(list[DumpedRef], part="costs"),
    "cost_recipe": RecordKey(str | None, names="recipe", part="costs"),
    "cost_location": RecordKey(str | None, part="costs"),
    "cumulative_cost": RecordKey(list[DumpedAmount] | None, part="costs"),
}


def keys_compared_as(comparison: Comparison) -> tuple[str, ...]:
    return tuple(key for key, declared in RECORD_KEYS.items() if declared.compared_as == comparison)
