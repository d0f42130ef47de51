"""From the JSON of format versions 4, 5 and 6 to the model."""

from collections.abc import Callable, Iterator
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


class Parser:
    """Reads what it can, and keeps a note of what it could not."""

    def __init__(self) -> None:
        self.skipped: list[str] = []
        self.unknown_kinds: list[str] = []

    def definitions(self, document: Json) -> dict[str, Definition]:
        prototypes = self._each(document, "prototypes", lambda entry: self._definition(entry, None))
        types = self._each(document, "types", lambda entry: self._definition(entry, self._type(entry["type"])))
        return {definition.name: definition for definition in (*prototypes, *types)}

    def defines(self, document: Json) -> tuple[Define, ...]:
        return self._defines(document, "defines", "defines")

    def runtime(self, document: Json) -> dict[str, RuntimeEntry]:
        sections: dict[str, Callable[[Json], RuntimeEntry]] = {
            "global_objects": lambda _entry: RuntimeEntry("object"),
            "global_functions": lambda _entry: RuntimeEntry("function"),
            "builtin_types": lambda _entry: RuntimeEntry("builtin"),
            "concepts": _concept,
            "events": lambda entry: RuntimeEntry("event", _names(entry, "data")),
            "classes": _class,
        }
        return {
            name: entry
            for section, read in sections.items()
            for name, entry in self._each(document, section, _named(read))
        }

    def _each(self, owner: Json, key: str, read: Callable[[Json], T]) -> tuple[T, ...]:
        """The entries of a list, in `order`."""
        entries = owner.get(key) or []
        if not isinstance(entries, list):
            self.skipped.append(key)
            return ()
        found = []
        for position, entry in enumerate(entries):
            try:
                found.append((float(entry.get("order", position)), read(entry)))
            except _MALFORMED:
                name = entry.get("name") if isinstance(entry, dict) else None
                self.skipped.append(name if isinstance(name, str) and name else f"{key}[{position}]")
        return tuple(value for _, value in sorted(found, key=lambda pair: pair[0]))

    def _definition(self, entry: Json, type_: Type | None) -> Definition:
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
            properties=self._each(entry, "properties", self._property),
            custom_properties=(
                CustomProperties(self._type(custom["key_type"]), self._type(custom["value_type"]), _prose(custom))
                if custom
                else None
            ),
            prose=_prose(entry),
        )

    def _property(self, entry: Json) -> Property:
        default = entry.get("default")
        if isinstance(default, bool | int | float):
            default = {"complex_type": "literal", "value": default}
        return Property(
            name=_name(entry),
            type=self._type(entry["type"]),
            alt_name=_text(entry.get("alt_name")) or None,
            optional=bool(entry.get("optional")),
            override=bool(entry.get("override")),
            default=None if default is None else self._type(default),
            visibility=_texts(entry, "visibility"),
            prose=_prose(entry),
        )

    def _type(self, written: Any) -> Type:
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
        return ComplexType(kind, tuple(map(self._type, parts)), "", description, bool(written.get("full_format")))

    def _defines(self, owner: Json, key: str, prefix: str) -> tuple[Define, ...]:
        def read(entry: Json) -> Define:
            name = f"{prefix}.{_name(entry)}"
            values, subkeys = (self._defines(entry, part, name) for part in ("values", "subkeys"))
            return Define(name, _prose(entry), values, subkeys)

        return self._each(owner, key, read)


def _text(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        raise TypeError(value)
    # JSON can spell half of a surrogate pair, which no page could hold.
    return value.encode(errors="replace").decode()


def _texts(entry: Json, key: str) -> tuple[str, ...]:
    values = entry.get(key) or ()
    return tuple(map(_text, [values] if isinstance(values, str) else values))


def _name(entry: Json) -> str:
    if not (name := _text(entry["name"])):
        raise ValueError(entry)
    return name


def _names(entry: Json, *keys: str) -> tuple[str, ...]:
    return tuple(_name(member) for key in keys for member in entry.get(key) or ())


def _named(read: Callable[[Json], T]) -> Callable[[Json], tuple[str, T]]:
    return lambda entry: (_name(entry), read(entry))


def _prose(entry: Json) -> Prose:
    images = (Image(_text(image["filename"]), _text(image.get("caption"))) for image in entry.get("images") or ())
    return Prose(_text(entry.get("description")), _texts(entry, "lists"), _texts(entry, "examples"), tuple(images))


def _class(entry: Json) -> RuntimeEntry:
    operators = tuple(f"{name}_operator" for name in _names(entry, "operators"))
    # Version 4 has a list of base classes, though never more than one.
    parents = _texts(entry, "parent") or _texts(entry, "base_classes")
    return RuntimeEntry("class", _names(entry, "methods", "attributes") + operators, parents[0] if parents else None)


def _concept(entry: Json) -> RuntimeEntry:
    written = entry.get("type")
    if isinstance(written, dict) and written.get("complex_type") == "builtin":
        return RuntimeEntry("builtin")
    return RuntimeEntry("concept", tuple(dict.fromkeys(_concept_members(written))))


def _concept_members(written: Any) -> Iterator[str]:
    if not isinstance(written, dict):
        return
    for table in (written, *(written.get("variant_parameter_groups") or ())):
        yield from _names(table, "parameters", "attributes")
    if written.get("complex_type") == "literal":
        yield str(written["value"])
    for part in (written.get("key"), written.get("value"), *(written.get("options") or ())):
        yield from _concept_members(part)
