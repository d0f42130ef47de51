"""The compact JSON in which an index ships. It holds names and types, and none of Wube's prose."""

import json
from typing import Any

from mkdocs_factorio.api.model import Api, ComplexType, CustomProperties, Definition, Property, RuntimeEntry, Type


def encode(api: Api) -> str:
    """One line for each name, so that a new game version gives a diff that can be read."""
    sections: dict[str, dict[str, Any]] = {
        "definitions": {name: _encode_definition(definition) for name, definition in api.definitions.items()},
        "defines": {
            table.name: [value.name.removeprefix(f"{table.name}.") for value in table.values]
            for define in api.defines
            for table in define.walk()
            if table is define or table.values or table.subkeys
        },
        "runtime": {name: [entry.kind, entry.parent, *entry.members] for name, entry in api.runtime.items()},
    }
    blocks = [f'"game_version":{_json(api.game_version)}']
    for section, entries in sections.items():
        lines = ",\n".join(f"{_json(name)}:{_json(entry)}" for name, entry in entries.items())
        blocks.append(f'"{section}":{{\n{lines}\n}}')
    return "{\n" + ",\n".join(blocks) + "\n}\n"


def decode(stored: dict[str, Any]) -> tuple[str, dict[str, Definition], list[str], dict[str, RuntimeEntry]]:
    definitions = {name: _decode_definition(name, entry) for name, entry in stored["definitions"].items()}
    defines = [
        name for table, values in stored["defines"].items() for name in (table, *(f"{table}.{key}" for key in values))
    ]
    runtime = {
        name: RuntimeEntry(kind, tuple(members), parent) for name, (kind, parent, *members) in stored["runtime"].items()
    }
    return stored["game_version"], definitions, defines, runtime


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _encode_definition(definition: Definition) -> dict[str, Any]:
    custom = definition.custom_properties
    entry = {
        "type": definition.type and _encode_type(definition.type),
        "parent": definition.parent,
        "typename": definition.typename,
        "abstract": definition.abstract,
        "inline": definition.inline,
        "properties": {each.name: _encode_type(each.type) for each in definition.properties},
        "alt_names": {each.name: each.alt_name for each in definition.properties if each.alt_name},
        "custom": custom and [_encode_type(custom.key), _encode_type(custom.value)],
    }
    return {key: value for key, value in entry.items() if value}


def _decode_definition(name: str, entry: dict[str, Any]) -> Definition:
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
    if isinstance(type_, str):
        return type_
    if type_.kind == "type":
        return _encode_type(type_.parts[0])
    return [type_.kind, type_.value] if type_.kind == "literal" else [type_.kind, *map(_encode_type, type_.parts)]


def _decode_type(stored: Any) -> Type:
    if isinstance(stored, str):
        return stored
    kind, *rest = stored
    return ComplexType(kind, value=rest[0]) if kind == "literal" else ComplexType(kind, tuple(map(_decode_type, rest)))
