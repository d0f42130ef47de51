"""Works out which part of the API describes each table inside a prototype."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from mkdocs_factorio.api.index import ApiIndex, Member
from mkdocs_factorio.api.model import ComplexType, Definition, Type, literal_values, walk

# The API types these as plain strings, and says only in words what they name. Each gets the type that it lacks.
# A tip's `category` is not among them: published mods load with one that nothing defines.
_UNTYPED_NAMES: dict[str, Type] = {
    "ActivateImpactTriggerEffectItem::deliver_category": "DeliverCategoryID",
    "DeliverImpactCombination::deliver_category": "DeliverCategoryID",
    "DeliverImpactCombination::impact_category": "ImpactCategoryID",
    "EntityPrototype::impact_category": "ImpactCategoryID",
    "TilePrototype::effect": "TileEffectDefinitionID",
    "TipsAndTricksItem::dependencies": ComplexType("array", ("TipsAndTricksItemID",)),
    "TipsAndTricksItem::tutorial": "TutorialDefinitionID",
    "VehiclePrototype::deliver_category": "DeliverCategoryID",
}


@dataclass(frozen=True)
class Field:
    """A known key of a table: its address in the API, and the shape of its value."""

    # The address of its property.
    address: str
    shape: "Shape"


@dataclass(frozen=True)
class Struct:
    """The fields of one prototype or type, or of several when a table could be any of them."""

    names: tuple[str, ...]
    fields: Mapping[str, Field]


class Shape:
    """A shape is all that a value of some types may be, with names and unions seen through."""

    def __init__(self, shapes: "ShapeStore", types: Iterable[Type]) -> None:
        self._shapes = shapes
        self._index = shapes.index
        self._structs: dict[str, Definition] = {}
        self._elements: list[Type] = []
        self._array_elements: list[Type] = []
        self._tuple_parts: dict[str, list[Type]] = {}
        self._keys: list[Type] = []
        self._values: list[Type] = []
        self._entries: dict[str, Shape] = {}
        # The base types of the prototypes that a string here names, and the strings that stand for themselves.
        self.named_kinds: tuple[str, ...] = ()
        self.literals: set[object] = set()
        self._seen: set[str] = set()
        # Whether a table may have keys of its own choosing.
        self.is_open = False
        for type_ in types:
            self._allow_type(type_, None)
        self._by_tag: dict[str | None, Struct] = {}

    def _allow_type(self, type_: Type, within: Definition | None) -> None:
        """Widen this shape to allow a type. `within` is the definition in which that type is written."""
        if isinstance(type_, str):
            self._allow_name(type_)
        elif type_.kind in ("union", "type"):
            for part in type_.parts:
                self._allow_type(part, within)
        elif type_.kind in ("array", "tuple"):
            # An array of `struct` holds the definition that it is written in.
            parts = [within.name if within and _has_struct(part) else part for part in type_.parts]
            self._elements += parts
            if type_.kind == "array":
                self._array_elements += parts
            else:
                for position, part in enumerate(parts, 1):
                    self._tuple_parts.setdefault(str(position), []).append(part)
        elif type_.kind == "literal":
            self.literals.add(type_.value)
        elif type_.kind == "dictionary":
            self.is_open = True
            self._keys.append(type_.parts[0])
            self._values.append(type_.parts[1])
        elif type_.kind == "struct" and within:
            self._structs[within.name] = within
        elif type_.kind == "unknown":
            self.is_open = True

    def _allow_name(self, name: str) -> None:
        """Widen this shape to allow a named prototype or type, and its children if it is abstract."""
        if name in self._seen:
            return
        self._seen.add(name)
        self.named_kinds += self._index.kinds_named_by(name)
        definition = self._index.definitions.get(name)
        if definition is None:
            return
        self._allow_type(definition.type or ComplexType("struct"), definition)
        for ancestor in self._index.lineage(name):
            if ancestor.custom_properties:
                self.is_open = True
                self._values.append(ancestor.custom_properties.value)
        if definition.abstract:
            for child in self._index.children[name]:
                self._allow_name(child.name)

    @cached_property
    def element(self) -> "Shape":
        """Return the shape of a list's entries."""
        return self._shapes.shape_of(*self._elements, *self._values)

    @cached_property
    def other(self) -> "Shape":
        """Return the shape of the value under a key that is no field. The game reads a list whatever its keys are."""
        return self._shapes.shape_of(*self._values) if self._values else self.element

    @cached_property
    def key(self) -> "Shape":
        """Return the shape of a dictionary's keys."""
        return self._shapes.shape_of(*self._keys)

    def entry(self, key: str) -> "Shape":
        """Return the shape of a list's entry by its key, such as "1". Only in a tuple does the key matter."""
        if key not in self._tuple_parts:
            key = ""
        if key not in self._entries:
            self._entries[key] = self._shapes.shape_of(*self._array_elements, *self._tuple_parts.get(key, ()))
        return self._entries[key]

    @property
    def has_structs(self) -> bool:
        """Return whether a value of this shape can be a table with named fields."""
        return bool(self._structs)

    @cached_property
    def holds_references(self) -> bool:
        """Return whether a value of this shape can name a prototype, at any depth. Most art cannot."""
        visited, waiting = {self}, [self]
        while waiting:
            shape = waiting.pop()
            if shape.named_kinds:
                return True
            inner = {shape.element, shape.key}
            if struct := shape.struct({}):
                inner.update(field.shape for field in struct.fields.values())
            waiting += inner - visited
            visited |= inner
        return False

    def loaded_struct(self, table: Mapping[str, Any]) -> Struct | None:
        """Return the struct that the game reads a table as, or None if its `type` is none that the API knows.

        Where `type` may be left out, as in an ingredient of 1.1, the API's first option is the default.
        """
        if len(self._struct_names_by_tag) < 2:
            return self.struct(table)
        tag = table.get("type", next(iter(self._struct_names_by_tag)))
        return self.struct({"type": tag}) if isinstance(tag, str) and tag in self._struct_names_by_tag else None

    def struct(self, table: Mapping[str, Any]) -> Struct | None:
        """Return the fields that a table may have: those that its `type` selects, or else all that are possible.

        Return None if this shape allows no table with named fields.
        """
        if not self._structs:
            return None
        tag = table.get("type")
        if not isinstance(tag, str) or tag not in self._struct_names_by_tag:
            tag = None
        if tag not in self._by_tag:
            self._by_tag[tag] = self._merged_struct(
                list(self._structs) if tag is None else self._struct_names_by_tag[tag]
            )
        return self._by_tag[tag]

    @cached_property
    def _struct_names_by_tag(self) -> dict[str, list[str]]:
        """Return, for each value that a table's `type` may have, the names of the structs that it selects."""
        names_by_tag: dict[str, list[str]] = {}
        for name, definition in self._structs.items():
            tags = []
            if definition.typename:
                tags = [definition.typename]
            elif member := self._index.members(name).get("type"):
                tags = [str(value) for value in literal_values(member.property.type)]
            for tag in tags:
                names_by_tag.setdefault(tag, []).append(name)
        return names_by_tag

    def _merged_struct(self, names: list[str]) -> Struct:
        """Return one struct with the fields of all the named definitions. A shared field allows each one's type."""
        members_by_key: dict[str, list[Member]] = {}
        for name in names:
            for key, member in self._index.members(name).items():
                members_by_key.setdefault(key, []).append(member)
        fields = {}
        for key, members in members_by_key.items():
            address = f"prototype:{members[0].owner}::{members[0].property.name}"
            fields[key] = Field(address, self._shapes.shape_of(*map(_corrected_type, members)))
        return Struct(tuple(names), fields)


class ShapeStore:
    """The shapes of one index, each worked out once."""

    def __init__(self, index: ApiIndex) -> None:
        self.index = index
        self._known: dict[tuple[Type, ...], Shape] = {}

    def shape_of(self, *types: Type) -> Shape:
        """Return the shape of a value that may have any of these types."""
        key = tuple(dict.fromkeys(types))
        if key not in self._known:
            self._known[key] = Shape(self, key)
        return self._known[key]


@lru_cache(maxsize=4)
def _shape_store(index: ApiIndex) -> ShapeStore:
    """Return the store of shapes that belongs to an index."""
    return ShapeStore(index)


def prototype_shape(index: ApiIndex, typename: str) -> Shape:
    """Return the shape of a prototype of a type such as "recipe". An unknown type has a shape with no fields."""
    definition = index.by_typename.get(typename)
    return _shape_store(index).shape_of(definition.name) if definition else _shape_store(index).shape_of()


def _corrected_type(member: Member) -> Type:
    """Return a property's type, made an ID type where the API has a plain string for a prototype's name."""
    name = member.property.name
    if member.owner.endswith("StyleSpecification") and name.endswith("font"):
        return "FontID"
    return _UNTYPED_NAMES.get(f"{member.owner}::{name}", member.property.type)


def _has_struct(type_: Type) -> bool:
    """Return whether `struct` is written anywhere in a type."""
    return any(isinstance(part, ComplexType) and part.kind == "struct" for part in walk(type_))
