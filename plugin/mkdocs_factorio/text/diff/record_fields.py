"""This module declares the label of each key of a dump's records, and how its values are worded."""

from typing import NamedTuple

from mkdocs_factorio.model.figures import Unit
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.diff import values
from mkdocs_factorio.text.diff.values import Wording, in_unit
from mkdocs_factorio.text.figure_labels import LABELS
from mkdocs_factorio.text.language import N_, Language


class RecordField(NamedTuple):
    """This says how a report words one key of a record."""

    # The label of a single value or entry, and that of several entries of a list.
    label: str = ""
    list_label: str = ""
    words: Wording = values.value_words
    # What stands for a value that is not set.
    unset: str = N_("none")


def _quoted(language: Language, text: str) -> Phrase:
    return language.phrase('"%(text)s"', text=text) if text else values.none_words(language)


def _spoil_time(language: Language, seconds: float) -> Phrase:
    return (language.duration(seconds),) if seconds else language.phrase("never")


def _hex_colour(_language: Language, colour: list[float]) -> Phrase:
    return ("#" + "".join(f"{round(channel * 255):02x}" for channel in colour),)


def _like_figure(key: str, unit: Unit = Unit.NUMBER) -> RecordField:
    """Return a field that has the label of a page's figure, for a key whose value is that very figure."""
    return RecordField(LABELS[key], words=in_unit(unit))


# A report has a page's figure in the place of each of these, unless the edit moves none or the base is an older dump.
FIELDS_BEHIND_FIGURES = {
    "speed": RecordField(N_("Stated speed"), words=in_unit(Unit.NUMBER)),
    "energy_usage": RecordField(N_("Stated power"), words=in_unit(Unit.WATTS)),
    "module_effects": RecordField(N_("%(name)s effect"), words=in_unit(Unit.BONUS)),
    "emissions": RecordField(N_("%(name)s per minute"), words=in_unit(Unit.NUMBER)),
    "spoil_seconds": RecordField(LABELS["spoil-time"], words=_spoil_time),
    "fuel_value": _like_figure("fuel-value", Unit.JOULES),
    "default_temperature": _like_figure("temperature", Unit.CELSIUS),
    "max_temperature": _like_figure("highest-temperature", Unit.CELSIUS),
    "heat_capacity": _like_figure("heat-capacity", Unit.JOULES_PER_DEGREE),
    "drain": _like_figure("drain", Unit.WATTS),
    "effectivity": _like_figure("efficiency", Unit.FRACTION),
    "module_slots": _like_figure("module-slots"),
    "base_productivity": _like_figure("built-in-productivity", Unit.BONUS),
}
RECORD_FIELDS = FIELDS_BEHIND_FIGURES | {
    "title": RecordField(N_("Name"), words=_quoted),
    "subtype": RecordField(N_("Type")),
    # Recipes and technologies
    "ingredients": RecordField(N_("Ingredient"), N_("Ingredients"), values.amounts_words),
    "products": RecordField(N_("Product"), N_("Products"), values.amounts_words),
    "time": RecordField(N_("Crafting time"), words=values.seconds_words),
    "enabled": RecordField(N_("Available from the start")),
    "max_level": RecordField(N_("Highest level")),
    "allow_productivity": RecordField(N_("Productivity allowed")),
    "categories": RecordField(N_("Crafting category")),
    "surface_conditions": RecordField(N_("Surface conditions"), words=values.conditions_words),
    "unlocked_by": RecordField(list_label=N_("Unlocked by")),
    "prerequisites": RecordField(list_label=N_("Prerequisites")),
    "unlocks": RecordField(list_label=N_("Unlocks")),
    "count": RecordField(N_("Research units"), words=values.unit_count_words),
    "trigger": RecordField(N_("Cost"), words=values.research_cost_words),
    "effects": RecordField(N_("Effect"), N_("Effects"), values.research_effects_words),
    # Items
    "stack_size": RecordField(LABELS["stack-size"]),
    "weight": RecordField(LABELS["weight"], words=in_unit(Unit.GRAMS), unset=N_("automatic")),
    "burnt_result": RecordField(N_("Burns to")),
    "spoil_result": RecordField(N_("Spoils to")),
    "place_result": RecordField(N_("Builds")),
    "plant_result": RecordField(N_("Plants")),
    "launch_products": RecordField(N_("Launch product"), N_("Launch products"), values.amounts_words),
    # Machines
    "energy_source": RecordField(N_("Energy source")),
    "fixed_recipe": RecordField(N_("Fixed recipe")),
    "crafting_categories": RecordField(list_label=N_("Crafting categories")),
    "resource_categories": RecordField(list_label=N_("Resource categories")),
    "fuel_categories": RecordField(list_label=N_("Fuel categories")),
    "lab_inputs": RecordField(list_label=N_("Science packs")),
    # Settings
    "value_type": RecordField(N_("Kind of value")),
    "scope": RecordField(N_("Scope")),
    "default": RecordField(N_("Default")),
    "value": RecordField(N_("Value used")),
    "minimum": RecordField(N_("Minimum")),
    "maximum": RecordField(N_("Maximum")),
    "allowed_values": RecordField(list_label=N_("Choices")),
    # How it is shown
    "hidden": RecordField(N_("Hidden")),
    "hidden_in_factoriopedia": RecordField(N_("Hidden in Factoriopedia")),
    "description": RecordField(N_("Description"), words=_quoted),
    "factoriopedia_description": RecordField(N_("Factoriopedia description"), words=_quoted),
    "colour": RecordField(N_("Colour"), words=_hex_colour),
    "subgroup": RecordField(N_("Menu row")),
    "order": RecordField(N_("Sort order")),
    "icon": RecordField(N_("Icon")),
    # These stand for changes whose values are not shown.
    "map_generation": RecordField(N_("Map generation")),
    "menu_position": RecordField(N_("Place in the menu")),
    "details": RecordField(N_("Technical details")),
}
_TECHNOLOGY_FIELDS = {
    "time": RecordField(N_("Time per unit"), words=values.seconds_words),
    "enabled": RecordField(N_("Enabled")),
    "ingredients": RecordField(N_("Science pack"), N_("Science packs"), values.amounts_words),
}


def record_field(base_type: str, key: str) -> RecordField:
    """Return how to word a key in the record of a prototype. For a key with no label of its own, that is empty."""
    if base_type == "technology" and key in _TECHNOLOGY_FIELDS:
        return _TECHNOLOGY_FIELDS[key]
    return RECORD_FIELDS.get(key, RecordField())
