"""Reads the rows that a mod adds to a prototype's tooltip with `custom_tooltip_fields`."""

from typing import NamedTuple

from mkdocs_factorio.model.figures import NORMAL
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

_DEFAULT_ORDER = 100


class TooltipField(NamedTuple):
    """This is one row of a tooltip, in the mod's own rich text."""

    name: str
    value: str


def tooltip_fields(game: Game, ref: Ref, quality: Ref = NORMAL) -> list[TooltipField]:
    """Return the rows that a mod adds to a prototype's tooltip at one quality, in the game's order."""
    if game.series == "1.1":
        return []
    rows = []
    written = game.fields(ref).children("custom_tooltip_fields")
    for field in sorted(written, key=lambda field: field.number("order", _DEFAULT_ORDER)):
        if field.boolean("show_in_tooltip", True) or field.boolean("show_in_factoriopedia", True):
            value = field.child("quality_values").table.get(quality.name, field.table.get("value"))
            rows.append(TooltipField(_translate(game, field.table.get("name")), _translate(game, value)))
    return [row for row in rows if row.name or row.value]


def _translate(game: Game, localised: object) -> str:
    """Return the text of a LocalisedString, or "" if it is absent or has no text."""
    if localised is None:
        return ""
    return game.names.translate(localised) or ""
