"""This module writes the figures of a prototype's page into a dump, and reads them back."""

from mkdocs_factorio.analysis.dump.values import Record, finite, plain, ref_of
from mkdocs_factorio.model.figures import Figure, Unit, figures_of
from mkdocs_factorio.model.figures.triggers import Outcome
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

TYPES_WITH_FIGURES = ("item", "fluid", "entity", "equipment", "tile")

_OUTCOME_KEYS = ("kind", "amount", "times", "chance", "radius", "length", "faded", "seconds", "on_jump")


def write_figures(game: Game, ref: Ref) -> list[Record]:
    """Return a prototype's figures at normal quality as JSON, without those that only name something."""
    return [_write_figure(figure) for figure in figures_of(game, ref) if figure.unit is not Unit.NAME]


def _write_figure(figure: Figure) -> Record:
    """Return a figure as JSON. The energy source of a power is left out, since the record has keys for that."""
    written = {"key": figure.key, "value": finite(figure.value), "unit": figure.unit.name.lower()}
    if figure.of:
        written["of"] = plain(figure.of)
    if isinstance(figure.detail, Outcome):
        written["outcome"] = plain({key: getattr(figure.detail, key) for key in _OUTCOME_KEYS})
    elif isinstance(figure.detail, int | float):
        written["detail"] = finite(figure.detail)
    if figure.field:
        written["field"] = figure.field
    return written


def read_figure(written: Record) -> Figure:
    """Return the model's figure for an entry of a record's `figures`."""
    about = ref_of(written["of"]) if "of" in written else None
    detail = written.get("detail")
    if outcome := written.get("outcome"):
        detail = Outcome(ref=about, **{key: outcome[key] for key in _OUTCOME_KEYS if key in outcome})
    unit = Unit.__members__.get(written["unit"].upper(), Unit.NUMBER)
    return Figure(written["key"], written["value"], unit, about, detail)
