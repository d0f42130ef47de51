"""Indexes the names of the API and how they relate: enough to resolve links and to know a prototype's fields."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from mkdocs_factorio.api import index_file
from mkdocs_factorio.api.model import Api, Definition, Property, RuntimeEntry, literal_name, literal_values, type_names

SERIES = ("1.1", "2.0", "2.1")
INDEX_FOLDER = Path(__file__).parent / "names"

_COMMON_ANCESTORS = ("PrototypeBase", "Prototype")


def version_key(version: str) -> tuple[int, ...]:
    """Return a version such as "2.0.77" as numbers to compare. A part that is no number counts as 0."""
    return tuple(int(part) if part.isdecimal() else 0 for part in version.split("."))


def series_of(version: str) -> str:
    """Return the series of a game version: "2.0" for "2.0.77"."""
    return ".".join(version.split(".")[:2])


@dataclass(frozen=True)
class Member:
    """A property, and the prototype or type that defines it."""

    owner: str
    property: Property


class TypeUse(NamedTuple):
    """A place where the API names a type."""

    owner: str
    # None where the name is in the owner's own type, or in its custom properties.
    property_name: str | None


class ApiIndex:
    """The prototypes, types, defines and runtime names of one version of the API."""

    def __init__(
        self,
        game_version: str,
        definitions: Mapping[str, Definition],
        defines: Iterable[str],
        runtime: Mapping[str, RuntimeEntry],
    ) -> None:
        self.game_version = game_version
        self.series = series_of(game_version)
        self.definitions = definitions
        # Every table and value in full, such as `defines.direction.north`. A dict, for its order.
        self.defines = dict.fromkeys(defines)
        self.runtime = runtime
        self.by_typename = {
            definition.typename: definition for definition in definitions.values() if definition.typename
        }
        self._members: dict[str, dict[str, Member]] = {}

    def lineage(self, name: str) -> list[Definition]:
        """Return a prototype or type, then its parent, and so on up. An unknown name gives an empty list."""
        chain: dict[str, Definition] = {}
        current: str | None = name
        while current is not None and current in self.definitions and current not in chain:
            chain[current] = self.definitions[current]
            current = chain[current].parent
        return list(chain.values())

    @cached_property
    def children(self) -> Mapping[str, list[Definition]]:
        """Return the direct children of each prototype and type, by its name."""
        children: dict[str, list[Definition]] = {name: [] for name in self.definitions}
        for definition in self.definitions.values():
            lineage = self.lineage(definition.name)
            # Where parents form a cycle, nothing in it is a child.
            if len(lineage) > 1 and lineage[-1].parent != definition.name:
                children[lineage[1].name].append(definition)
        return children

    @cached_property
    def uses(self) -> Mapping[str, list[TypeUse]]:
        """Return the places where each type is named, by the name of that type."""
        uses: dict[str, list[TypeUse]] = {}
        for name, definition in self.definitions.items():
            own_names = type_names(definition.type)
            if custom := definition.custom_properties:
                own_names += type_names(custom.key) + type_names(custom.value)
            for used in own_names:
                uses.setdefault(used, []).append(TypeUse(name, None))
            for property_ in definition.properties:
                for used in type_names(property_.type):
                    uses.setdefault(used, []).append(TypeUse(name, property_.name))
        return uses

    def members(self, name: str) -> Mapping[str, Member]:
        """Return a definition's own and inherited properties, by name and by alternative name. The nearest wins."""
        if name not in self._members:
            members: dict[str, Member] = {}
            for owner in self.lineage(name):
                for property_ in owner.properties:
                    members.setdefault(property_.name, Member(owner.name, property_))
                for property_ in owner.properties:
                    if property_.alt_name:
                        members.setdefault(property_.alt_name, Member(owner.name, property_))
            self._members[name] = members
        return self._members[name]

    def literals(self, name: str) -> list[str]:
        """Return the literal values that a named type allows, spelled as in an address."""
        return [literal_name(value) for value in literal_values(self.definitions[name].type)]

    def is_a(self, typename: str, ancestor: str) -> bool:
        """Return whether a type such as "locomotive" is a prototype such as "RollingStockPrototype", or its heir."""
        definition = self.by_typename.get(typename)
        return definition is not None and any(parent.name == ancestor for parent in self.lineage(definition.name))

    def kinds_named_by(self, name: str) -> tuple[str, ...]:
        """Return the base types of the prototypes that a type such as `ItemID` names. Other types name none."""
        if not name.endswith("ID"):
            return ()
        stem = name.removesuffix("ID").lower()
        kinds = []
        for typename, definition in self.by_typename.items():
            if any(parent.name.removesuffix("Prototype").lower() == stem for parent in self.lineage(definition.name)):
                kinds.append(self.base_type(typename))
        return tuple(dict.fromkeys(kinds))

    def base_type(self, typename: str) -> str:
        """Return the key of `defines.prototypes` that holds a type: "entity" for "assembling-machine"."""
        return self._base_types.get(typename, typename)

    @cached_property
    def _base_types(self) -> dict[str, str]:
        """Return the base type, such as "entity", of every type name."""
        listed = {}
        for define in self.defines:
            match define.split("."):
                case ["defines", "prototypes", base_type, typename]:
                    listed[typename] = base_type
        # Some versions leave types out of that table; their relatives say where they belong.
        by_family = {self._family(name): base for name, base in listed.items() if name in self.by_typename}
        return {name: by_family.get(self._family(name), name) for name in self.by_typename} | listed

    def _family(self, typename: str) -> str:
        """Return the name of a type's highest ancestor that not all prototypes share, such as `EntityPrototype`."""
        names = [definition.name for definition in self.lineage(self.by_typename[typename].name)]
        return next((name for name in reversed(names) if name not in _COMMON_ANCESTORS), names[0])


def api_index(series: str) -> ApiIndex:
    """Return the index that ships for a game series such as "2.0", or else for the nearest one."""
    older = [known for known in SERIES if version_key(known) <= version_key(series)]
    return _read_shipped_index(older[-1] if older else SERIES[0])


@cache
def _read_shipped_index(series: str) -> ApiIndex:
    """Read the index of a series from the file that ships in the package."""
    return ApiIndex(*index_file.decode(json.loads((INDEX_FOLDER / f"{series}.json").read_bytes())))


def index_of(api: Api) -> ApiIndex:
    """Return the index of a user's API files. Without runtime-api.json, the shipped names stand in for it."""
    defines = [member.name for define in api.defines for member in define.walk()]
    return ApiIndex(
        api.game_version,
        api.definitions,
        defines or api_index(api.game_version).defines,
        api.runtime or api_index(api.game_version).runtime,
    )


def index_for(series: str, api: Api | None) -> ApiIndex:
    """Return the index of the user's API files if they are of this series, and otherwise the shipped one."""
    return index_of(api) if api is not None and series_of(api.game_version) == series else api_index(series)
