"""Models the prototype API as Wube's JSON describes it, the same for every version of that format."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeAlias

TypeKind = Literal["array", "dictionary", "tuple", "union", "literal", "type", "struct", "unknown"]
LiteralValue = str | bool | int | float


@dataclass(frozen=True)
class ComplexType:
    """A type that is built from others, such as a union or an array, or a literal value."""

    kind: TypeKind
    # An array's element, a dictionary's key and value, a tuple's values, a union's options, or what `type` wraps.
    parts: tuple["Type", ...] = ()
    # A literal's value, or the name that the file gives an unknown kind.
    value: LiteralValue = ""
    description: str = ""
    # A union whose options are listed one by one, each with its description.
    full_format: bool = False


Type: TypeAlias = str | ComplexType


def walk(type_: Type | None) -> Iterator[Type]:
    """Yield a type and all the types that are written inside it. Names are not followed."""
    if type_ is not None:
        yield type_
    if isinstance(type_, ComplexType):
        for part in type_.parts:
            yield from walk(part)


def type_names(type_: Type | None) -> list[str]:
    """Return the names that are written in a type, each once: `ItemID` for `array[ItemID]`."""
    return list(dict.fromkeys(part for part in walk(type_) if isinstance(part, str)))


def literal_values(type_: Type | None) -> list[LiteralValue]:
    """Return the values of the literals that are written in a type."""
    return [part.value for part in walk(type_) if isinstance(part, ComplexType) and part.kind == "literal"]


def literal_name(value: LiteralValue) -> str:
    """Return a literal as an address and an anchor spell it: a boolean in lower case, and hyphens for spaces."""
    return str(value).lower() if isinstance(value, bool) else "-".join(str(value).split())


@dataclass(frozen=True)
class Image:
    """A picture in the API's text."""

    filename: str
    caption: str = ""


@dataclass(frozen=True)
class Prose:
    """The Markdown texts and the pictures that describe an entry of the API."""

    description: str = ""
    lists: tuple[str, ...] = ()
    examples: tuple[str, ...] = ()
    images: tuple[Image, ...] = ()


@dataclass(frozen=True)
class Property:
    """A field of a prototype or type."""

    name: str
    type: Type
    alt_name: str | None = None
    optional: bool = False
    override: bool = False
    # Markdown, or a literal.
    default: str | ComplexType | None = None
    visibility: tuple[str, ...] = ()
    prose: Prose = Prose()


@dataclass(frozen=True)
class CustomProperties:
    """The further fields of a prototype whose keys are free, such as the styles of `gui-style`."""

    key: Type
    value: Type
    prose: Prose = Prose()


@dataclass(frozen=True)
class Definition:
    """A prototype or a type that the API defines."""

    name: str
    # None for a prototype.
    type: Type | None = None
    parent: str | None = None
    typename: str | None = None
    abstract: bool = False
    inline: bool = False
    deprecated: bool = False
    instance_limit: str | None = None
    visibility: tuple[str, ...] = ()
    properties: tuple[Property, ...] = ()
    custom_properties: CustomProperties | None = None
    prose: Prose = Prose()

    @property
    def is_prototype(self) -> bool:
        return self.type is None


@dataclass(frozen=True)
class Define:
    """A table or value under `defines`."""

    # In full: `defines.direction.north`.
    name: str
    prose: Prose = Prose()
    values: tuple["Define", ...] = ()
    subkeys: tuple["Define", ...] = ()

    @property
    def key(self) -> str:
        """Return the last part of the name: `north` for `defines.direction.north`."""
        return self.name.rpartition(".")[2]

    def walk(self) -> Iterator["Define"]:
        """Yield this define and all that are below it."""
        yield self
        for child in (*self.values, *self.subkeys):
            yield from child.walk()


@dataclass(frozen=True)
class RuntimeEntry:
    """A name of the runtime API, of which only what a link needs is kept."""

    kind: Literal["class", "event", "concept", "builtin", "object", "function"]
    members: tuple[str, ...] = ()
    parent: str | None = None


@dataclass(frozen=True)
class Api:
    """The content of prototype-api.json, with the names of runtime-api.json if that was there."""

    game_version: str
    # The prototypes, then the types, each in `order`.
    definitions: Mapping[str, Definition]
    defines: tuple[Define, ...] = ()
    # Empty without runtime-api.json.
    runtime: Mapping[str, RuntimeEntry] = field(default_factory=dict)
    # The pictures that were found, by the file name in the JSON.
    images: Mapping[str, Path] = field(default_factory=dict)
