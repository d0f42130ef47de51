"""Writes and reads the compact JSON in which an index ships. It holds names and types, and none of Wube's prose."""

import json
from typing import Any, NamedTuple

from mkdocs_factorio.api.model import Api, ComplexType, CustomProperties, Definition, Property, RuntimeEntry, Type


class IndexContent(NamedTuple):
    """The content of an index file, in the order in which `ApiIndex` takes it."""

    game_version: str
    definitions: dict[str, Definition]
    defines: list[str]
    runtime: dict[str, RuntimeEntry]


def encode(api: Api) -> str:
    """Return the text of an API's index file. Each name has one line, so that a new version gives a readable diff."""
    defines = {}
    for define in api.defines:
        for table in define.walk():
            if table is define or table.values or table.subkeys:
                defines[table.name] = [value.name.removeprefix(f"{table.name}.") for value in table.values]
    sections: dict[str, dict[str, Any]] = {
        "definitions": {name: _encode_definition(definition) for name, definition in api.definitions.items()},
        "defines": defines,
        "runtime": {name: [entry.kind, entry.parent, *entry.members] for name, entry in api.runtime.items()},
    }
    blocks = [f'"game_version":{_compact_json(api.game_version)}']
    for section, entries in sections.items():
        lines = ",\n".join(f"{_compact_json(name)}:{_compact_json(entry)}" for name, entry in entries.items())
        blocks.append(f'"{section}":{{\n{lines}\n}}')
    return "{\n" + ",\n".join(blocks) + "\n}\n"


def decode(stored: dict[str, Any]) -> IndexContent:
    """Return the definitions and names that the parsed JSON of an index file holds."""
    definitions = {name: _decode_definition(name, entry) for name, entry in stored["definitions"].items()}
    defines = []
    for table, keys in stored["defines"].items():
        defines.append(table)
        defines += [f"{table}.{key}" for key in keys]
    runtime = {
        name: RuntimeEntry(kind, tuple(members), parent) for name, (kind, parent, *members) in stored["runtime"].items()
    }
    return IndexContent(stored["game_version"], definitions, defines, runtime)


def _compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _encode_definition(definition: Definition) -> dict[str, Any]:
    """Return a prototype or type as its entry in the index file, without empty fields."""
    custom = definition.custom_properties
    entry = {
        "type": definition.type and _encode_type(definition.type),
        "parent": definition.parent,
        "typename": definition.typename,
        "abstract": definition.abstract,
        "inline": definition.inline,
        "properties": {property_.name: _encode_type(property_.type) for property_ in definition.properties},
        "alt_names": {property_.name: property_.alt_name for property_ in definition.properties if property_.alt_name},
        "custom": custom and [_encode_type(custom.key), _encode_type(custom.value)],
    }
    return {key: value for key, value in entry.items() if value}


def _decode_definition(name: str, entry: dict[str, Any]) -> Definition:
    """Return the prototype or type that an entry of the index file describes."""
    alt_names = entry.get("alt_names", {})
    properties = entry.get("properties", {}).items()
    custom = entry.get("custom")
    return Definition(
        name=name,
        type=_decode_type(entry["type"]) if "type" in entry else None,
        parent=entry.get("parent"),
        typename=entry.get("typename"),
        abstract=entry.get("abstract", False),
        inline=entry.get("inline", False),
        properties=tuple(Property(key, _decode_type(type_), alt_names.get(key)) for key, type_ in properties),
        custom_properties=CustomProperties(_decode_type(custom[0]), _decode_type(custom[1])) if custom else None,
    )


def _encode_type(type_: Type) -> Any:
    """Return a type as the index file has it: a name, or a list of its kind and then its parts or its value."""
    if isinstance(type_, str):
        return type_
    if type_.kind == "type":
        return _encode_type(type_.parts[0])
    return [type_.kind, type_.value] if type_.kind == "literal" else [type_.kind, *map(_encode_type, type_.parts)]


def _decode_type(stored: Any) -> Type:
    """Return the type that a name or a list in the index file stands for."""
    if isinstance(stored, str):
        return stored
    kind, *rest = stored
    return ComplexType(kind, value=rest[0]) if kind == "literal" else ComplexType(kind, tuple(map(_decode_type, rest)))
