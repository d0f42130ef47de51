"""Reads the fields that every prototype has."""

from typing import TypedDict

from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.icons.layers import Icon, read_icon
from mkdocs_factorio.model.locale.names import Names
from mkdocs_factorio.model.prototypes import Problem, Ref
from mkdocs_factorio.model.values import Fields, names
from mkdocs_factorio.options import Difficulty, Limits

_DEFAULT_SUBGROUPS = {"item": "other", "fluid": "fluid"}


class LocalisedFields(TypedDict):
    """This holds the fields of `Prototype` that depend on the language."""

    title: str
    label: str
    description: str
    factoriopedia_description: str
    localised: bool


class CommonFields(LocalisedFields):
    """This holds all the fields of `Prototype`, as keyword arguments for it or a subclass."""

    ref: Ref
    loaded: bool
    mod: str
    hidden: bool
    hidden_in_factoriopedia: bool
    parameter: bool
    order: str
    subgroup: str
    icon: Icon | None
    table: Table


class Reader:
    """A reader holds what reading any prototype needs, and collects the problems that come up."""

    def __init__(self, catalog: Catalog, shown_names: Names, difficulty: Difficulty, limits: Limits) -> None:
        self.catalog = catalog
        self.series = catalog.series
        self.names = shown_names
        self.difficulty = difficulty
        self.limits = limits
        self.problems: list[Problem] = []

    def fields(self, ref: Ref) -> Fields:
        """Return a reader of a prototype's table, which notes wrong values in `problems`."""
        return Fields(self.catalog.get(*ref), ref, self.series, self.problems)

    def translate(self, fields: Fields, key: str) -> str:
        """Return the text of a field that holds a LocalisedString, or "" if it is absent or has no text."""
        return (self.names.translate(fields.table[key]) or "") if key in fields else ""

    def localised_fields(self, fields: Fields, main_product: Ref | None = None) -> LocalisedFields:
        """Return a prototype's name and descriptions. A recipe may be named after its `main_product`."""
        name = self.names.name(*fields.ref, main_product)
        has_factoriopedia = self.series != "1.1"
        return LocalisedFields(
            title=name.title,
            label=name.label,
            description=self.names.description(*fields.ref),
            factoriopedia_description=self.translate(fields, "factoriopedia_description") if has_factoriopedia else "",
            localised=name.localised,
        )

    def common_fields(self, fields: Fields, main_product: Ref | None = None) -> CommonFields:
        """Return the values that every `Prototype` has: its names, mod, order, icon and so on."""
        ref = fields.ref
        modern = self.series != "1.1"
        if modern or ref.type not in ("item", "entity"):
            hidden = fields.boolean("hidden")
        else:
            hidden = "hidden" in names(fields.table.get("flags"))
        return CommonFields(
            **self.localised_fields(fields, main_product),
            ref=ref,
            loaded=self.catalog.get(*ref) is not None,
            mod=self.catalog.origin(*ref),
            hidden=hidden,
            hidden_in_factoriopedia=fields.boolean("hidden_in_factoriopedia", hidden) if modern else hidden,
            parameter=modern and fields.boolean("parameter"),
            order=fields.text("order"),
            subgroup=fields.text("subgroup", _DEFAULT_SUBGROUPS.get(ref.type, "")),
            icon=read_icon(fields.table, ref.type, self.series),
            table=fields.table,
        )

    def difficulties(self, fields: Fields) -> tuple[Fields, Fields | None]:
        """Return the data of the chosen difficulty, and that of the other one, or None if it is the same."""
        blocks = {name: fields.table.get(name) for name in ("normal", "expensive")}
        tables = [block for block in blocks.values() if isinstance(block, dict | list)]
        if self.series != "1.1" or not tables:
            return fields, None
        variants = {}
        for name, block in blocks.items():
            # A missing difficulty copies the other one. One that is `false` copies it, but disabled.
            variant = fields.within(block if isinstance(block, dict | list) else tables[0])
            if block is False:
                variant.table = {**variant.table, "enabled": False}
            variants[name] = variant
        chosen = variants.pop(self.difficulty)
        [other] = variants.values()
        return chosen, None if chosen.table == other.table else other
