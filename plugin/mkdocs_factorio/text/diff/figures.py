"""This module words a changed figure with the label and the unit that its page uses."""

from mkdocs_factorio.analysis.diff.result import FieldChange
from mkdocs_factorio.analysis.dump.figures import read_figure
from mkdocs_factorio.analysis.dump.values import Record
from mkdocs_factorio.model.figures import Unit
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.diff.values import WordedSides, exact_number, none_words
from mkdocs_factorio.text.figure_labels import LABELS
from mkdocs_factorio.text.figures import figure_words
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.wording import readable


def figure_change_label(language: Language, field: FieldChange) -> Phrase:
    """Return the label of a changed figure, with its damage type or pollutant if it has a line for each of those."""
    key, about = str(field.path[0]), field.path[1:]
    if about and key == "resistance":
        return language.phrase("Resistance to %(name)s", name=about)
    if about:
        return about
    return language.phrase(LABELS[key]) if key in LABELS else (readable(key),)


def figure_change_sides(language: Language, field: FieldChange) -> WordedSides:
    """Return a figure's two values in words, with more digits where rounding would make them look the same."""
    before = _row_words(language, field, field.before, field.after)
    after = _row_words(language, field, field.after, field.before)
    if field.form == "fact":
        return WordedSides(before if field.before else (), after if field.after else ())
    if before != after:
        return WordedSides(before, after)
    before = language.joined(exact_number(language, figure["value"]) for figure in field.before)
    after = language.joined(exact_number(language, figure["value"]) for figure in field.after)
    return WordedSides(before, after) if before != after else WordedSides((), ())


def _row_words(
    language: Language, field: FieldChange, row: list[Record] | None, other_row: list[Record] | None
) -> Phrase:
    """Return one side of a changed figure as its page words it, or else a word for its absence from the page."""
    figures = [read_figure(written) for written in row or ()]
    if not figures and other_row and (other := read_figure(other_row[0])).unit is Unit.YES_NO:
        figures = [other._replace(value=not other.value)]
    if not figures:
        return language.phrase("default") if row is None else none_words(language)
    if len(field.path) > 1:
        # The label already says what it is about.
        figures = [figure._replace(of=None) for figure in figures]
    return language.joined(figure_words(language, None, figure) for figure in figures)
