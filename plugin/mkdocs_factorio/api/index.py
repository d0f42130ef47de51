"""The names of the API and how they relate: enough to resolve links and to know a prototype's fields."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from mkdocs_factorio.api import index_file
from mkdocs_factorio.api.model import Api, ComplexType, Definition, Property, RuntimeEntry, literal_name, walk

SERIES = ("1.1", "2.0", "2.1")
INDEX_FOLDER = Path(__file__).parent / "names"

_COMMON_ANCESTORS = ("PrototypeBase", "Prototype")


def version_key(version: str) -> tuple[int, ...]:
    return tuple(int(part) if part.isdecimal() else 0 for part in version.split("."))


def series_of(version: str) -> str:
    return ".".join(version.split(".")[:2])


@dataclass(frozen=True)
class Member:
    """A property, and the prototype or type that defines it."""

    owner: str
    property: Property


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
        self.by_typename = {found.typename: found for found in definitions.values() if found.typename}
        self._members: dict[str, dict[str, Member]] = {}

    def lineage(self, name: str) -> list[Definition]:
        """A prototype or type, then its parent, and so on up."""
        chain: dict[str, Definition] = {}
        current: str | None = name
        while current is not None and current in self.definitions and current not in chain:
            chain[current] = self.definitions[current]
            current = chain[current].parent
        return list(chain.values())

    @cached_property
    def children(self) -> Mapping[str, list[Definition]]:
        found: dict[str, list[Definition]] = {name: [] for name in self.definitions}
        for definition in self.definitions.values():
            lineage = self.lineage(definition.name)
            # Where parents form a cycle, nothing in it is a child.
            if len(lineage) > 1 and lineage[-1].parent != definition.name:
                found[lineage[1].name].append(definition)
        return found

    @cached_property
    def users(self) -> Mapping[str, list[tuple[str, str | None]]]:
        """Where each type is named: a definition, and its property unless the name is in its own type."""
        found: dict[str, list[tuple[str, str | None]]] = {}
        for name, definition in self.definitions.items():
            custom = definition.custom_properties
            own = [definition.type, *((custom.key, custom.value) if custom else ())]
            uses = [(None, type_) for type_ in own] + [(each.name, each.type) for each in definition.properties]
            for member, type_ in uses:
                for used in dict.fromkeys(part for part in walk(type_) if isinstance(part, str)):
                    found.setdefault(used, []).append((name, member))
        return found

    def members(self, name: str) -> Mapping[str, Member]:
        """Own and inherited properties, by name and by alternative name. The nearest definition wins."""
        if name not in self._members:
            found: dict[str, Member] = {}
            for definition in self.lineage(name):
                for each in definition.properties:
                    found.setdefault(each.name, Member(definition.name, each))
                for each in definition.properties:
                    found.setdefault(each.alt_name or each.name, Member(definition.name, each))
            self._members[name] = found
        return self._members[name]

    def literals(self, name: str) -> list[str]:
        """The values that a type's unions spell out."""
        parts = (part for part in walk(self.definitions[name].type) if isinstance(part, ComplexType))
        return [literal_name(part.value) for part in parts if part.kind == "literal"]

    def is_a(self, typename: str, ancestor: str) -> bool:
        """Return whether a type such as "locomotive" is a prototype such as "RollingStockPrototype", or its heir."""
        definition = self.by_typename.get(typename)
        return definition is not None and any(each.name == ancestor for each in self.lineage(definition.name))

    def kinds_named_by(self, name: str) -> tuple[str, ...]:
        """Return the base types of the prototypes that a type such as `ItemID` names. Other types name none."""
        if not name.endswith("ID"):
            return ()
        stem = name.removesuffix("ID").lower()
        kinds = []
        for typename, definition in self.by_typename.items():
            if any(each.name.removesuffix("Prototype").lower() == stem for each in self.lineage(definition.name)):
                kinds.append(self.base_type(typename))
        return tuple(dict.fromkeys(kinds))

    def base_type(self, typename: str) -> str:
        """The key of `defines.prototypes` that holds a type: "entity" for "assembling-machine"."""
        return self._base_types.get(typename, typename)

    @cached_property
    def _base_types(self) -> dict[str, str]:
        paths = (name.split(".") for name in self.defines if name.startswith("defines.prototypes."))
        found = {path[3]: path[2] for path in paths if len(path) == 4}
        # Some versions leave types out of that table; their relatives say where they belong.
        families = {self._family(name): base for name, base in found.items() if name in self.by_typename}
        return {name: families.get(self._family(name), name) for name in self.by_typename} | found

    def _family(self, typename: str) -> str:
        names = [definition.name for definition in self.lineage(self.by_typename[typename].name)]
        return next((name for name in reversed(names) if name not in _COMMON_ANCESTORS), names[0])


def api_index(series: str) -> ApiIndex:
    """The index that ships for a game series such as "2.0", or else for the nearest one."""
    older = [known for known in SERIES if version_key(known) <= version_key(series)]
    return _shipped(older[-1] if older else SERIES[0])


@cache
def _shipped(series: str) -> ApiIndex:
    return ApiIndex(*index_file.decode(json.loads((INDEX_FOLDER / f"{series}.json").read_bytes())))


def index_of(api: Api) -> ApiIndex:
    """The index of a user's JSON. Without runtime-api.json, the shipped names stand in for it."""
    defines = [member.name for define in api.defines for member in define.walk()]
    return ApiIndex(
        api.game_version,
        api.definitions,
        defines or api_index(api.game_version).defines,
        api.runtime or api_index(api.game_version).runtime,
    )


def index_for(series: str, api: Api | None) -> ApiIndex:
    """What a game of this series reads: by the user's JSON if it is of that series, else by the shipped index."""
    return index_of(api) if api is not None and series_of(api.game_version) == series else api_index(series)
