"""Finds the places where one prototype names another, by the types that the API gives their properties."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mkdocs_factorio.api.index import ApiIndex
from mkdocs_factorio.api.shapes import Field, Shape, prototype_shape

_DIFFICULTIES = ("normal", "expensive")
# The game reads each of these properties only if the table has none of the others.
_UNREAD_BESIDE = {
    "BurnerEnergySource::fuel_category": ("fuel_categories",),
    "ItemPrototype::rocket_launch_product": ("rocket_launch_products",),
    "MinableProperties::result": ("results",),
    "PuddleTileEffectParameters::water_effect": ("water_effect_parameters",),
    "RecipeData::result": ("results",),
    "RecipePrototype::result": ("results",),
}
# It reads each of these only if the table has the other.
_UNREAD_WITHOUT = {
    "AssemblingMachinePrototype::fixed_quality": "fixed_recipe",
    "CreateEntityTriggerEffectItem::non_colliding_fail_result": "find_non_colliding_position",
}
# These prototypes restate properties of their parents in order to discard them.
_DISCARDING = (
    "BlueprintItemPrototype",
    "CopyPasteToolPrototype",
    "DeconstructionItemPrototype",
    "EquipmentGhostPrototype",
    "UpgradeItemPrototype",
)


class Reference(NamedTuple):
    """A name in a prototype that must be the name of some prototype."""

    # The fields that lead to it, from the outermost. Positions in lists and keys of dictionaries are left out.
    fields: tuple[str, ...]
    # The base types that it may have, such as `item` or `entity`. Nearly always there is one.
    kinds: tuple[str, ...]
    name: str


def references_in(index: ApiIndex, typename: str, table: Mapping[str, Any]) -> list[Reference]:
    """Return every reference that the game reads from a prototype, at any depth."""
    finder = _ReferenceFinder()
    shape = prototype_shape(index, typename)
    if index.series == "1.1" and typename in ("recipe", "technology"):
        table = _without_overridden_fields(index, typename, table)
    finder.visit(shape, table, ())

    # This property is a plain string in the API, since it names a prototype of its owner's own kind.
    alternative = table.get("factoriopedia_alternative")
    if isinstance(alternative, str) and alternative and index.series != "1.1" and typename in index.by_typename:
        finder.found.append(Reference(("factoriopedia_alternative",), (index.base_type(typename),), alternative))
    return finder.found


def _without_overridden_fields(index: ApiIndex, typename: str, table: Mapping[str, Any]) -> Mapping[str, Any]:
    """Return a recipe or technology of 1.1 without the fields that its difficulties stand in for."""
    if not any(isinstance(table.get(key), dict | list) for key in _DIFFICULTIES):
        return table
    overridden = index.members("RecipeData" if typename == "recipe" else "TechnologyData")
    return {key: value for key, value in table.items() if key not in overridden}


class _ReferenceFinder:
    """A walk through one prototype, which enters only the tables whose type can hold a reference."""

    def __init__(self) -> None:
        self.found: list[Reference] = []

    def visit(self, shape: Shape, value: object, fields: tuple[str, ...], tag: object = None) -> None:
        """Add the references in a value to `found`. `fields` lead to it, and `tag` is the `type` beside it."""
        if isinstance(value, str):
            if shape.named_kinds and value not in shape.literals:
                self.found.append(Reference(fields, _chosen_kinds(shape.named_kinds, tag), value))
        elif isinstance(value, list):
            for position, entry in enumerate(value, 1):
                self.visit(shape.entry(str(position)), entry, fields)
        elif isinstance(value, dict) and shape.holds_references:
            self._visit_table(shape, value, fields)

    def _visit_table(self, shape: Shape, table: Mapping[str, Any], fields: tuple[str, ...]) -> None:
        """Add the references in a table's values, and in its keys if those are free, to `found`."""
        struct = shape.loaded_struct(table)
        for key, value in table.items():
            if struct and key in struct.fields:
                field = struct.fields[key]
                # An empty string is how a mod unsets a property.
                if field.shape.holds_references and value != "" and _is_read(field, table):
                    self.visit(field.shape, value, (*fields, key), table.get("type"))
            elif shape.is_open:
                self.visit(shape.key, key, fields)
                self.visit(shape.other, value, fields)
            elif key.isdecimal() or not shape.has_structs:
                # The game reads a list whatever its keys are.
                self.visit(shape.entry(key), value, fields)


def _chosen_kinds(kinds: tuple[str, ...], tag: object) -> tuple[str, ...]:
    """Narrow the kinds that a name may have to the one that the `type` beside it asks for, as in a signal."""
    asked = "virtual-signal" if tag == "virtual" else tag
    return (str(asked),) if len(kinds) > 1 and asked in kinds else kinds


def _is_read(field: Field, table: Mapping[str, Any]) -> bool:
    """Return whether the game reads a field of this table, given the other fields beside it."""
    address = field.address.removeprefix("prototype:")
    if address in _UNREAD_BESIDE:
        return not any(other in table for other in _UNREAD_BESIDE[address])
    if address in _UNREAD_WITHOUT:
        return _UNREAD_WITHOUT[address] in table
    return not address.startswith(_DISCARDING)
