"""This module shows the figures of any prototype as facts, and as a table of what quality changes."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.model.figures import NORMAL, Figure, Unit, figures_of, qualities
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.tooltips import tooltip_fields
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.pages.facts import Fact, surface_words
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.figures import figure_rows

# Some mods add qualities by the hundred. The table then has the first ones and the last.
_MOST_QUALITIES = 10


class QualityRow(NamedTuple):
    """A quality row holds one fact's label, and its value for each quality."""

    label: str
    values: list[str]


class QualityTable(NamedTuple):
    """A quality table holds the facts that differ between qualities."""

    qualities: list[Ref]
    rows: list[QualityRow]


def _lines_html(ui: Widgets, lines: Iterable[Phrase]) -> Markup:
    """Return the HTML for a fact's value, with each phrase on a line of its own."""
    phrases = tuple(lines)
    return ui.cached(("lines", phrases), lambda: ui.macro("lines", [ui.phrase(phrase) for phrase in phrases]))


def as_facts(game: Game, ui: Widgets, figures: Iterable[Figure]) -> list[Fact]:
    """Return figures as labelled values in words. Figures that share a label become lines of one fact."""
    return [Fact(row.label, _lines_html(ui, row.lines)) for row in figure_rows(ui.language, game, figures)]


def tooltip_facts(game: Game, ui: Widgets, ref: Ref, quality: Ref = NORMAL) -> list[Fact]:
    """Return the custom fields that a mod adds to a prototype's tooltip, as facts."""
    return [Fact(ui.rich(field.name), ui.rich(field.value)) for field in tooltip_fields(game, ref, quality)]


def figure_facts(game: Game, ui: Widgets, ref: Ref, quality: Ref = NORMAL) -> list[Fact]:
    """Return a prototype's figures as facts, followed by the fields that a mod adds to its tooltip."""
    return as_facts(game, ui, figures_of(game, ref, quality)) + tooltip_facts(game, ui, ref, quality)


def placed_facts(context: Context, ui: Widgets, ref: Ref) -> list[Fact]:
    """Return the facts of an entity, equipment or tile: its figures, what it takes and gives, and where it works."""
    game, gettext = context.game, ui.language.gettext
    facts = figure_facts(game, ui, ref)
    machine = game.machines.get(ref.name) if ref.type == "entity" else None
    if machine and machine.lab_inputs:
        facts.append(Fact(gettext("Takes"), ui.badges(machine.lab_inputs)))
    if yields := context.lookups.yields_of.get(ref):
        facts.append(Fact(gettext("Gives"), ui.badges(yields)))
    if surfaces := surface_words(context, ui, read_surface_conditions(game.fields(ref))):
        facts.append(Fact(gettext("Where"), surfaces))
    return facts


def _without_fuel_or_temperature(figure: Figure) -> Figure:
    """Return the figure without its fuel or temperature, which the facts name and no quality changes."""
    return figure._replace(detail=None) if figure.unit in (Unit.WATTS, Unit.PER_SECOND) else figure


def _rows_that_differ(game: Game, ui: Widgets, ref: Ref, shown: list[Ref]) -> Iterator[QualityRow]:
    """Yield a row for each fact of a prototype whose value is not the same in all the `shown` qualities."""
    lowest, highest = shown[0], shown[-1]
    has_tooltips = tooltip_fields(game, ref, lowest) or tooltip_fields(game, ref, highest)
    if not has_tooltips and figures_of(game, ref, lowest) == figures_of(game, ref, highest):
        return
    columns = []
    for quality in shown:
        figures = map(_without_fuel_or_temperature, figures_of(game, ref, quality))
        columns.append(dict(as_facts(game, ui, figures) + tooltip_facts(game, ui, ref, quality)))
    for label in dict.fromkeys(label for column in columns for label in column):
        values = [column.get(label, "–") for column in columns]
        if len(set(values)) > 1:
            yield QualityRow(label, values)


def quality_table(game: Game, ui: Widgets, *refs: Ref) -> QualityTable | None:
    """Return one table of what quality changes in these prototypes, or None if it changes nothing or is not loaded."""
    if not qualities(game):
        return None
    *lower, highest = qualities(game)
    shown = [*lower[: _MOST_QUALITIES - 1], highest]
    rows = [row for ref in refs for row in _rows_that_differ(game, ui, ref, shown)]
    return QualityTable(shown, rows) if rows else None
