"""This module labels the fields that a dump knows only by their names in the prototype API.

A field that a page shows as a figure has no label here, since a report then has the figure in its place.
"""

from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import FieldPath
from mkdocs_factorio.model.figures import Unit
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff.values import Wording, capitalised, in_unit, joined
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.property_labels import GAMEPLAY_PROPERTY_LABELS, PROPERTY_LABELS
from mkdocs_factorio.text.wording import PERCENT, readable


def _six_digits(language: Language, value: float) -> Phrase:
    """Return a number of unknown unit in words, with more digits than a page would give it."""
    return (language.digits(value, 6) if 1e-4 <= abs(value) < 1e5 else language.number(value),)


def _percentage(language: Language, value: float) -> Phrase:
    """Return in words a number that is already written in percent."""
    return language.phrase(PERCENT, value=language.number(value))


class _PropertyLabel(NamedTuple):
    """This is a property's label, in which `%(name)s` is the prototype on its path, and how to word its number."""

    message: str
    number_words: Wording = _six_digits


_fraction = in_unit(Unit.FRACTION)

# Steps of a path that tell a player nothing.
_SILENT_STEPS = frozenset(
    {"action", "action_delivery", "ammo_type", "capsule_action", "direct", "instant", "nested-result", "target_effects"}
    | {"adjusts", "digest", "local_expressions", "surface_properties"}
)
# Tables whose fields mean the same as a prototype's own.
_TRANSPARENT_STEPS = frozenset({"attack_parameters", "burner", "energy_source", "heat_buffer", "shape"})
# By the path without those steps, and without prototypes.
_LABELS = {key: _PropertyLabel(message) for key, message in GAMEPLAY_PROPERTY_LABELS.items()} | {
    "accepted_seeds": _PropertyLabel(N_("Accepted seeds")),
    "allowed_effects": _PropertyLabel(N_("Module effects allowed")),
    "ammo_category": _PropertyLabel(N_("Ammunition")),
    "asteroid_spawn_definitions": _PropertyLabel(N_("Spawns %(name)s")),
    "asteroid_spawn_definitions.probability": _PropertyLabel(N_("Chance of %(name)s"), _fraction),
    "asteroid_spawn_definitions.spawn_points.probability_by_distance": _PropertyLabel(
        N_("Chance of %(name)s by distance"), _fraction
    ),
    "buffer_capacity": _PropertyLabel(N_("Energy stored")),
    "chain_probability": _PropertyLabel(N_("Chance of a further quality"), _fraction),
    "damage.amount": _PropertyLabel(N_("Base damage")),
    "damage.type": _PropertyLabel(N_("Damage type")),
    "damage_modifier": _PropertyLabel(N_("Damage multiplier")),
    "default_import_location": _PropertyLabel(N_("Imported from")),
    "emissions_multiplier": _PropertyLabel(N_("Pollution multiplier")),
    "enemy_evolution.destroy_factor": _PropertyLabel(N_("Evolution from destroyed nests")),
    "enemy_evolution.pollution_factor": _PropertyLabel(N_("Evolution from pollution")),
    "enemy_evolution.time_factor": _PropertyLabel(N_("Evolution from time")),
    "enemy_expansion.enabled": _PropertyLabel(N_("Enemies expand")),
    "energy_per_movement": _PropertyLabel(N_("Energy to extend")),
    "energy_per_rotation": _PropertyLabel(N_("Energy to turn")),
    "extension_speed": _PropertyLabel(N_("Extension speed")),
    "fuel_categories": _PropertyLabel(N_("Fuel categories")),
    "guns": _PropertyLabel(N_("Weapons")),
    "height": _PropertyLabel(N_("Height")),
    "input_flow_limit": _PropertyLabel(N_("Highest input")),
    "inventory_size": _PropertyLabel(N_("Inventory slots")),
    "is_military_target": _PropertyLabel(N_("Military target")),
    "loot": _PropertyLabel(N_("Loot: %(name)s")),
    "maximum_productivity": _PropertyLabel(PROPERTY_LABELS["maximum_productivity"], _fraction),
    "minable.required_fluid": _PropertyLabel(N_("Mining fluid")),
    "minable.results": _PropertyLabel(N_("Mined for")),
    "next_probability": _PropertyLabel(N_("Chance of the next quality"), _fraction),
    "next_upgrade": _PropertyLabel(N_("Upgrades to")),
    "place_as_tile.result": _PropertyLabel(N_("Lays")),
    "place_as_tile.tile_condition": _PropertyLabel(N_("Tiles that it can cover")),
    "previous_probability": _PropertyLabel(N_("Chance of the previous quality"), _fraction),
    "result_units": _PropertyLabel(N_("Spawns %(name)s")),
    "result_units.spawn_points": _PropertyLabel(N_("Weight of %(name)s by evolution")),
    "solar_power_in_space": _PropertyLabel(N_("Solar power in space"), _percentage),
    "width": _PropertyLabel(N_("Width")),
}
# For the parts of a value, such as a resistance's, whatever they are part of.
_PART_LABELS = {
    "decrease": _PropertyLabel(N_("flat")),
    "percent": _PropertyLabel(N_("percentage"), _percentage),
    "probability": _PropertyLabel(N_("chance"), _fraction),
}


def _telling_steps(path: FieldPath) -> list[str | Ref]:
    """Return a path without the steps that say nothing, or that the next one repeats, as in `damage.damage.amount`."""
    steps: list[str | Ref] = []
    for step in path:
        if not step or step in _SILENT_STEPS:
            continue
        if steps and isinstance(step, str) and f"{step}_".startswith(f"{steps[-1]}_"):
            steps.pop()
        steps.append(step)
    return steps


def _label_for_players(path: FieldPath) -> _PropertyLabel | None:
    """Return the label of the property at a path, or None if it has none that names the prototypes on that path."""
    keys = (step for step in _telling_steps(path) if isinstance(step, str) and step not in _TRANSPARENT_STEPS)
    label = _LABELS.get(".".join(keys))
    ref_count = sum(isinstance(step, Ref) for step in path)
    return label if label and ref_count == label.message.count("%(name)s") else None


def is_for_players(base_type: str, path: FieldPath) -> bool:
    """Return whether players care about a property: any of a quality, a surface property, or one with a label."""
    return base_type == "quality" or path[:1] == ("surface_properties",) or _label_for_players(path) is not None


def number_wording(path: FieldPath) -> Wording:
    """Return the function that words the number at a path, with its unit if that is known."""
    label = _label_for_players(path) or _PART_LABELS.get(str(path[-1]))
    return label.number_words if label else _six_digits


def property_label(language: Language, path: FieldPath) -> Phrase:
    """Return what a page calls the property at a path, or else the path in the API's own words."""
    if label := _label_for_players(path):
        return language.phrase(label.message, name=tuple(step for step in path if isinstance(step, Ref)))
    if len(path) == 1 and path[0] in PROPERTY_LABELS:
        return language.phrase(PROPERTY_LABELS[str(path[0])])
    return capitalised(path_words(language, path))


def path_words(language: Language, path: FieldPath) -> Phrase:
    """Return the way to a value in the API's own words, with an arrow between the steps."""
    steps: list[Phrase] = []
    for step in _telling_steps(path):
        if isinstance(step, Ref):
            steps.append((step,))
        elif step in _PART_LABELS:
            steps.append(language.phrase(_PART_LABELS[step].message))
        else:
            steps.append((readable(step).lower(),))
    return joined(steps, " › ") or language.phrase("effect")
