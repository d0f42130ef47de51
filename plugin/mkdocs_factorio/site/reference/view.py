"""Gathers what the reference page of one prototype or type shows."""

from dataclasses import dataclass

from mkdocs_factorio.api.index import ApiIndex
from mkdocs_factorio.api.model import ComplexType, Definition, Property, Type, literal_name, type_names, walk


@dataclass(frozen=True)
class UnionOption:
    """One member of a union that is listed in full."""

    type: Type
    description: str
    anchor: str = ""


@dataclass(frozen=True)
class PropertyRow:
    """A property in a summary table."""

    property: Property
    # Where its full description is.
    address: str
    anchor: str = ""
    # The address of the property that overrides it.
    overridden_by: str = ""


@dataclass(frozen=True)
class PropertyGroup:
    """The properties that another definition brings: an ancestor, or an inline type."""

    definition: Definition
    rows: list[PropertyRow]


@dataclass(frozen=True)
class PropertyView:
    """A property as it is described in full."""

    property: Property
    # The ancestor whose property this one overrides.
    overrides: str | None
    alt_anchor: str
    options: list[UnionOption]
    inline_types: list[PropertyGroup]


@dataclass(frozen=True)
class DefinitionView:
    """The sections of the page of one prototype or type of the API."""

    definition: Definition
    # From the root down to the parent.
    ancestors: list[Definition]
    children: list[Definition]
    options: list[UnionOption]
    # For the literals that only the signature shows.
    signature_anchors: list[str]
    summary: list[PropertyRow]
    properties: list[PropertyView]
    inherited: list[PropertyGroup]
    # The nearest definition that has custom properties: this one or an ancestor.
    custom: Definition | None
    # `Name` or `Name::property`.
    users: list[str]


class _Anchors:
    """This hands out each anchor of a page once. Those of the page's own sections start with `api-`."""

    def __init__(self, definition: Definition) -> None:
        self._taken = {property_.name for property_ in definition.properties}

    def claim(self, name: str | None) -> str:
        """Take a name as an anchor and return it, or return an empty string if it is taken already."""
        if not name or name in self._taken:
            return ""
        self._taken.add(name)
        return name


def definition_view(index: ApiIndex, definition: Definition) -> DefinitionView:
    """Return all that the reference page of a prototype or type shows."""
    lineage = index.lineage(definition.name)
    ancestors = lineage[1:]
    anchors = _Anchors(definition)
    options = _listed_options(definition.type, anchors)
    users = [
        use.owner if use.property_name is None else f"{use.owner}::{use.property_name}"
        for use in index.uses.get(definition.name, ())
    ]
    return DefinitionView(
        definition=definition,
        ancestors=ancestors[::-1],
        children=index.children[definition.name],
        options=options,
        signature_anchors=[name for name in index.literals(definition.name) if anchors.claim(name)],
        summary=_summary_rows(definition),
        properties=[_property_view(index, lineage, property_, anchors) for property_ in definition.properties],
        inherited=[
            _inherited_group(index, definition, ancestor, anchors) for ancestor in ancestors if ancestor.properties
        ],
        custom=next((owner for owner in lineage if owner.custom_properties), None),
        users=list(dict.fromkeys(users)),
    )


def _property_address(owner: str, name: str) -> str:
    """Return the `prototype:` address of the property `name` of a prototype or type."""
    return f"prototype:{owner}::{name}"


def _summary_rows(definition: Definition) -> list[PropertyRow]:
    """Return a row of the summary table for each of a definition's own properties."""
    return [
        PropertyRow(property_, _property_address(definition.name, property_.name))
        for property_ in definition.properties
    ]


def _property_view(index: ApiIndex, lineage: list[Definition], shown: Property, anchors: _Anchors) -> PropertyView:
    """Return the full description of a property. `lineage` is its owner, then that one's ancestors."""
    overridden = index.members(lineage[1].name).get(shown.name) if len(lineage) > 1 else None
    used_types = [index.definitions[name] for name in type_names(shown.type) if name in index.definitions]
    return PropertyView(
        property=shown,
        overrides=overridden.owner if overridden else None,
        alt_anchor=anchors.claim(shown.alt_name),
        options=_listed_options(shown.type, None),
        inline_types=[PropertyGroup(used, _summary_rows(used)) for used in used_types if used.inline],
    )


def _inherited_group(index: ApiIndex, definition: Definition, ancestor: Definition, anchors: _Anchors) -> PropertyGroup:
    """Return the table of the properties that a definition has from one ancestor, with overridden ones marked."""
    rows = []
    for property_ in ancestor.properties:
        owner = index.members(definition.name)[property_.name].owner
        overridden_by = "" if owner == ancestor.name else _property_address(owner, property_.name)
        rows.append(
            PropertyRow(
                property_,
                _property_address(ancestor.name, property_.name),
                anchors.claim(property_.name),
                overridden_by,
            )
        )
    return PropertyGroup(ancestor, rows)


def _listed_options(type_: Type | None, anchors: _Anchors | None) -> list[UnionOption]:
    """Return the values of a type to list: the members of each union in full format, and any described part.

    Literals get an anchor if `anchors` is given.
    """
    listed: list[Type] = []
    for part in walk(type_):
        if isinstance(part, ComplexType) and part.full_format:
            listed += part.parts
        elif isinstance(part, ComplexType) and part.description:
            listed.append(part)
    options = []
    # By `repr`, because Python takes the literals 1 and true for equal.
    distinct = {repr(part): part for part in listed}
    for part in distinct.values():
        if isinstance(part, str):
            options.append(UnionOption(part, ""))
        else:
            anchor = anchors.claim(literal_name(part.value)) if anchors and part.kind == "literal" else ""
            options.append(UnionOption(part, part.description, anchor))
    return options
