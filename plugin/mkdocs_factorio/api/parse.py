"""Parses the API's JSON, in format versions 4, 5 and 6, into the model."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

from mkdocs_factorio.api.model import (
    ComplexType,
    CustomProperties,
    Define,
    Definition,
    Image,
    Property,
    Prose,
    RuntimeEntry,
    Type,
)

Json = dict[str, Any]
T = TypeVar("T")

_MALFORMED = (AttributeError, KeyError, TypeError, ValueError, RecursionError)


class ApiParser:
    """This reads what it can of an API file, and keeps a note of what it could not."""

    def __init__(self) -> None:
        self.skipped: list[str] = []
        self.unknown_kinds: list[str] = []

    def definitions(self, document: Json) -> dict[str, Definition]:
        """Return the prototypes and then the types of prototype-api.json, by name."""
        prototypes = self._read_list(document, "prototypes", lambda entry: self._read_definition(entry, None))
        types = self._read_list(
            document, "types", lambda entry: self._read_definition(entry, self._read_type(entry["type"]))
        )
        return {definition.name: definition for definition in (*prototypes, *types)}

    def defines(self, document: Json) -> tuple[Define, ...]:
        """Return the top tables of `defines` in an API file, each with all that is below it."""
        return self._read_defines(document, "defines", "defines")

    def runtime(self, document: Json) -> dict[str, RuntimeEntry]:
        """Return the classes, events, concepts and other entries of runtime-api.json, by name."""
        readers: dict[str, Callable[[Json], RuntimeEntry]] = {
            "global_objects": lambda _entry: RuntimeEntry("object"),
            "global_functions": lambda _entry: RuntimeEntry("function"),
            "builtin_types": lambda _entry: RuntimeEntry("builtin"),
            "concepts": _read_concept,
            "events": lambda entry: RuntimeEntry("event", _member_names(entry, "data")),
            "classes": _read_class,
        }
        entries: dict[str, RuntimeEntry] = {}
        for section, read in readers.items():
            entries.update(self._read_list(document, section, partial(_read_with_name, read)))
        return entries

    def _read_list(self, owner: Json, key: str, read: Callable[[Json], T]) -> tuple[T, ...]:
        """Return what `read` makes of each entry of `owner[key]`, by `order`. Malformed ones are noted as skipped."""
        entries = owner.get(key) or []
        if not isinstance(entries, list):
            self.skipped.append(key)
            return ()
        with_order = []
        for position, entry in enumerate(entries):
            try:
                with_order.append((float(entry.get("order", position)), read(entry)))
            except _MALFORMED:
                name = entry.get("name") if isinstance(entry, dict) else None
                self.skipped.append(name if isinstance(name, str) and name else f"{key}[{position}]")
        return tuple(value for _, value in sorted(with_order, key=lambda pair: pair[0]))

    def _read_definition(self, entry: Json, type_: Type | None) -> Definition:
        """Return the prototype or type that a JSON entry describes. `type_` is None for a prototype."""
        custom = entry.get("custom_properties")
        limit = entry.get("instance_limit")
        return Definition(
            name=_name(entry),
            type=type_,
            parent=_text(entry.get("parent")) or None,
            typename=_text(entry.get("typename")) or None,
            abstract=bool(entry.get("abstract")),
            inline=bool(entry.get("inline")),
            deprecated=bool(entry.get("deprecated")),
            instance_limit=None if limit is None else _text(str(limit)),
            visibility=_texts(entry, "visibility"),
            properties=self._read_list(entry, "properties", self._read_property),
            custom_properties=(
                CustomProperties(
                    self._read_type(custom["key_type"]), self._read_type(custom["value_type"]), _read_prose(custom)
                )
                if custom
                else None
            ),
            prose=_read_prose(entry),
        )

    def _read_property(self, entry: Json) -> Property:
        """Return the property that a JSON entry describes."""
        default = entry.get("default")
        if isinstance(default, bool | int | float):
            default = {"complex_type": "literal", "value": default}
        return Property(
            name=_name(entry),
            type=self._read_type(entry["type"]),
            alt_name=_text(entry.get("alt_name")) or None,
            optional=bool(entry.get("optional")),
            override=bool(entry.get("override")),
            default=None if default is None else self._read_type(default),
            visibility=_texts(entry, "visibility"),
            prose=_read_prose(entry),
        )

    def _read_type(self, written: Any) -> Type:
        """Return the type that a name or a `complex_type` object stands for. An unknown kind is noted."""
        if isinstance(written, str):
            return _text(written)
        description = _text(written.get("description"))
        match kind := written["complex_type"]:
            case "literal" if isinstance(written["value"], str | int | float):
                value = _text(written["value"]) if isinstance(written["value"], str) else written["value"]
                return ComplexType("literal", value=value, description=description)
            case "struct":
                return ComplexType("struct")
            case "array" | "type":
                parts = [written["value"]]
            case "dictionary":
                parts = [written["key"], written["value"]]
            case "tuple":
                parts = written["values"]
            case "union":
                parts = written["options"]
            case _:
                self.unknown_kinds.append(str(kind))
                return ComplexType("unknown", value=_text(str(kind)), description=description)
        return ComplexType(kind, tuple(map(self._read_type, parts)), "", description, bool(written.get("full_format")))

    def _read_defines(self, owner: Json, key: str, prefix: str) -> tuple[Define, ...]:
        """Return the defines that are listed in `owner[key]`, with their names behind `prefix`."""

        def read_define(entry: Json) -> Define:
            name = f"{prefix}.{_name(entry)}"
            values = self._read_defines(entry, "values", name)
            subkeys = self._read_defines(entry, "subkeys", name)
            return Define(name, _read_prose(entry), values, subkeys)

        return self._read_list(owner, key, read_define)


def _text(value: object) -> str:
    """Return a JSON string as valid text, or an empty one for null. Raise `TypeError` for any other value."""
    if value is None:
        return ""
    if not isinstance(value, str):
        raise TypeError(value)
    # JSON can spell half of a surrogate pair, which no page could hold.
    return value.encode(errors="replace").decode()


def _texts(entry: Json, key: str) -> tuple[str, ...]:
    """Return the strings in `entry[key]`, which may be a list, one string, or absent."""
    values = entry.get(key) or ()
    return tuple(map(_text, [values] if isinstance(values, str) else values))


def _name(entry: Json) -> str:
    """Return the `name` of an entry. Raise an error if it is missing or empty."""
    if not (name := _text(entry["name"])):
        raise ValueError(entry)
    return name


def _member_names(entry: Json, *keys: str) -> tuple[str, ...]:
    """Return the names of the members that an entry lists under these keys."""
    names: list[str] = []
    for key in keys:
        names += map(_name, entry.get(key) or ())
    return tuple(names)


def _read_with_name(read: Callable[[Json], RuntimeEntry], entry: Json) -> tuple[str, RuntimeEntry]:
    """Return an entry's name, and what `read` makes of the entry."""
    return _name(entry), read(entry)


def _read_prose(entry: Json) -> Prose:
    """Return the description, lists, examples and pictures of an entry."""
    images = (Image(_text(image["filename"]), _text(image.get("caption"))) for image in entry.get("images") or ())
    return Prose(_text(entry.get("description")), _texts(entry, "lists"), _texts(entry, "examples"), tuple(images))


def _read_class(entry: Json) -> RuntimeEntry:
    """Return a class of the runtime API, with the names of its members and of its parent."""
    operators = tuple(f"{name}_operator" for name in _member_names(entry, "operators"))
    # Version 4 has a list of base classes, though never more than one.
    parents = _texts(entry, "parent") or _texts(entry, "base_classes")
    return RuntimeEntry(
        "class", _member_names(entry, "methods", "attributes") + operators, parents[0] if parents else None
    )


def _read_concept(entry: Json) -> RuntimeEntry:
    """Return a concept of the runtime API with the names of its members, or a builtin type."""
    written = entry.get("type")
    if isinstance(written, dict) and written.get("complex_type") == "builtin":
        return RuntimeEntry("builtin")
    return RuntimeEntry("concept", tuple(dict.fromkeys(_concept_members(written))))


def _concept_members(written: Any) -> Iterator[str]:
    """Yield the names of the fields and literals in a concept's type, at any depth."""
    if not isinstance(written, dict):
        return
    for table in (written, *(written.get("variant_parameter_groups") or ())):
        yield from _member_names(table, "parameters", "attributes")
    if written.get("complex_type") == "literal":
        yield str(written["value"])
    for part in (written.get("key"), written.get("value"), *(written.get("options") or ())):
        yield from _concept_members(part)
