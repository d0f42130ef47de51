"""This module makes the labelled values that pages list under "Facts" and "Properties"."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.model.prototypes import SurfaceCondition
from mkdocs_factorio.model.world import locations_meeting, surfaces
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.property_labels import PROPERTY_LABELS
from mkdocs_factorio.text.wording import condition_words


class Fact(NamedTuple):
    """A fact is one row of a list of labelled values."""

    label: str
    # Text is escaped on the page; Markup is not.
    value: str


def yes_no(language: Language, value: bool) -> str:
    """Return "Yes" or "No" in the language."""
    return language.gettext("Yes") if value else language.gettext("No")


def property_facts(language: Language, properties: Mapping[str, object]) -> list[Fact]:
    """Return a fact for each of a prototype's further properties, with its label and value in words."""

    def value_words(value: object) -> str:
        """Return a property's value as text: Yes or No, a number, or names with commas between them."""
        if isinstance(value, bool):
            return yes_no(language, value)
        if isinstance(value, int | float):
            return language.number(value)
        return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)

    return [Fact(language.gettext(PROPERTY_LABELS[key]), value_words(value)) for key, value in properties.items()]


def surface_words(context: Context, ui: Widgets, conditions: Iterable[SurfaceCondition]) -> Markup:
    """Return surface conditions in words, with the locations that meet them or, if fewer, those that do not.

    The result is empty if there are no conditions.
    """
    conditions = tuple(conditions)
    if not conditions:
        return Markup()
    words = "; ".join(condition_words(ui.language, context.game, condition) for condition in conditions)
    allowed = locations_meeting(context.game, conditions)
    barred = [surface for surface in surfaces(context.game) if surface not in allowed]
    return ui.macro("locations", allowed, barred, words)
