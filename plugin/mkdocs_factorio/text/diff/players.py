"""This module keeps what players care about in a change, and drops what only the mod's author would."""

from collections.abc import Container
from dataclasses import replace

from mkdocs_factorio.analysis.diff.result import Change, FieldChange
from mkdocs_factorio.analysis.dump.values import plain
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.diff.fields import MEANINGS
from mkdocs_factorio.text.diff.labels import is_for_players
from mkdocs_factorio.text.diff.record_fields import FIELDS_BEHIND_FIGURES

# A dump has these fields as internal names of prototypes of these types.
_TYPE_OF_NAMES = {
    "categories": "recipe-category",
    "crafting_categories": "recipe-category",
    "resource_categories": "resource-category",
    "fuel_categories": "fuel-category",
    "ammo_category": "ammo-category",
    "allowed_module_categories": "module-category",
    "type": "damage-type",
}


def explained_keys(keys: Container[str]) -> set[str]:
    """Return the keys that players need not see beside these: `made_in` says what a new category means."""
    return {explained for explanation, explained in MEANINGS.items() if explanation in keys}


def for_players(change: Change, generated_recipes: Container[str]) -> Change:
    """Return a change with its fields as players would read them, and with those that have no values last."""
    explained = explained_keys(change.keys)
    fields: list[FieldChange] = []
    for field in change.fields:
        if field.key in explained:
            continue
        shown = _field_for_players(change.ref.type, field, generated_recipes)
        if shown not in fields:
            fields.append(shown)
    fields.sort(key=lambda field: field.before is None and field.after is None)
    return replace(change, fields=tuple(fields))


def _field_for_players(base_type: str, field: FieldChange, generated_recipes: Container[str]) -> FieldChange:
    """Return a field with shown names for internal ones, or a bare label where its values mean nothing to players."""
    if field.key in ("order", "subgroup"):
        return FieldChange("menu_position")
    if field.key == "unlocks" and field.form == "entries":
        recipes = [recipe for recipe in field.before or field.after if recipe["name"] not in generated_recipes]
        if not recipes:
            return FieldChange("details")
        return replace(field, before=recipes) if field.before else replace(field, after=recipes)
    if field.key == "generation" and field.path:
        return FieldChange("map_generation")
    if field.key in FIELDS_BEHIND_FIGURES or (field.key == "properties" and not is_for_players(base_type, field.path)):
        return FieldChange("details")
    innermost_key = str(field.path[-1]) if field.key == "properties" else field.key
    if named_type := _TYPE_OF_NAMES.get(innermost_key):
        return replace(field, before=_as_refs(named_type, field.before), after=_as_refs(named_type, field.after))
    return field


def _as_refs(prototype_type: str, value: object) -> object:
    """Return a name, or a list of names, as a dump's references to prototypes of that type. Other values stay."""
    if isinstance(value, list):
        return [_as_refs(prototype_type, entry) for entry in value]
    return plain(Ref(prototype_type, value)) if isinstance(value, str) else value
