"""This module words one difference between two records."""

from typing import NamedTuple

from mkdocs_factorio.analysis.diff.fields import AMOUNT_KEYS
from mkdocs_factorio.analysis.diff.result import Change, FieldChange
from mkdocs_factorio.analysis.dump.generation import NOISE_TYPES
from mkdocs_factorio.analysis.dump.values import ref_of
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff import values
from mkdocs_factorio.text.diff.figures import figure_change_label, figure_change_sides
from mkdocs_factorio.text.diff.labels import path_words, property_label
from mkdocs_factorio.text.diff.properties import LONGEST_TEXT, differing_stretches, property_sides
from mkdocs_factorio.text.diff.record_fields import RecordField, record_field
from mkdocs_factorio.text.diff.values import WordedSides, distinct_sides
from mkdocs_factorio.text.diff.world import world_sentence
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import first_few
from mkdocs_factorio.text.wording import readable

# The keys that say in a player's words what another key's change means.
MEANINGS = {"locations": "surface_conditions", "made_in": "categories"}
_MOST_ENTRIES = 12


class FieldWords(NamedTuple):
    """This is a field's change in parts, and as one line. A side is empty where there is nothing to show."""

    label: Phrase
    before: Phrase
    after: Phrase
    line: Phrase


def field_words(language: Language, change: Change, field: FieldChange) -> FieldWords:
    """Return the label and the two values of a changed field, and the line that says it all."""
    if sentence := world_sentence(language, change.ref, field):
        return FieldWords(sentence, (), (), sentence)
    label = _bare_label(language, change, field)
    if field.form == "entries":
        message = N_("%(field)s added") if field.after else N_("%(field)s removed")
        label = language.phrase(message, field=label)
    if field.other_difficulty:
        label = language.phrase("Other difficulty › %(field)s", field=label)
    before, after = _worded_sides(language, change, field)
    if before and after:
        is_long = field.key.endswith("description") and min(len(field.before), len(field.after)) > 2 * LONGEST_TEXT
        was, now = differing_stretches(field.before, field.after) if is_long else (before, after)
        line = language.phrase("%(field)s: %(before)s → %(after)s", field=label, before=was, after=now)
    elif field.form == "entries" and len(entries := field.before or field.after) > _MOST_ENTRIES + 1:
        words = _declaration(change, field).words
        few = first_few(language, (words(language, [entry]) for entry in entries), _MOST_ENTRIES)
        line = language.phrase("%(field)s: %(value)s", field=label, value=few)
    elif before or after:
        line = language.phrase("%(field)s: %(value)s", field=label, value=before or after)
    else:
        line = language.phrase("%(field)s changed", field=label)
    return FieldWords(label, before, after, line)


def topic_words(language: Language, change: Change, field: FieldChange) -> Phrase:
    """Return the label of a field as a whole, whichever entry or part of it changed."""
    if field.key == "generation" and field.locations:
        return language.phrase("Map generation on %(planets)s", planets=language.all_of(field.locations))
    if field.key == "generation":
        return language.phrase("Map generation")
    if field.key == "properties":
        return values.capitalised(path_words(language, field.path[:1]))
    if list_label := _declaration(change, field).list_label:
        return language.phrase(list_label)
    return field_words(language, change, field).label


def _declaration(change: Change, field: FieldChange) -> RecordField:
    """Return how a field is worded. An added technology's `count` is its whole cost, and is worded as a trigger is."""
    is_whole_cost = field.key == "count" and field.form == "fact"
    return record_field(change.ref.type, "trigger" if is_whole_cost else field.key)


def _bare_label(language: Language, change: Change, field: FieldChange) -> Phrase:
    """Return what a changed field is called, without "added", "removed" or its difficulty."""
    if field.key == "figures":
        return figure_change_label(language, field)
    if field.key == "properties":
        return property_label(language, field.path)
    if field.key == "generation":
        return _generation_label(language, change, field)
    if field.key == "fluid_order":
        is_input = field.path == ("ingredients",)
        return language.phrase(N_("Order of input pipes") if is_input else N_("Order of output pipes"))
    declared = _declaration(change, field)
    if field.key == "emissions":
        return language.phrase(declared.label, name=Ref("airborne-pollutant", str(field.path[0])))
    if field.key == "module_effects":
        return language.phrase(declared.label, name=readable(str(field.path[0])))
    if declared.list_label and field.form != "value" and not _is_one_material(field):
        return language.phrase(declared.list_label)
    label = language.phrase(declared.label)
    return language.phrase("%(field)s %(thing)s", field=label, thing=field.path) if field.path else label


def _is_one_material(field: FieldChange) -> bool:
    """Return whether a list of ingredients or products gained or lost just one item or fluid."""
    if field.form != "entries" or field.key not in AMOUNT_KEYS:
        return False
    return len({ref_of(entry) for entry in field.before or field.after}) == 1


def _generation_label(language: Language, change: Change, field: FieldChange) -> Phrase:
    """Return the label of a changed part of map generation, with the planets that it shows on."""
    detail = path_words(language, field.path)
    if change.ref.type in NOISE_TYPES:
        return values.capitalised(detail)
    if field.locations:
        planets = language.all_of(field.locations)
        return language.phrase("Map generation on %(planets)s › %(detail)s", planets=planets, detail=detail)
    return language.phrase("Map generation › %(detail)s", detail=detail)


def _worded_sides(language: Language, change: Change, field: FieldChange) -> WordedSides:
    """Return a changed field's values before and after in words. Both are empty for an icon or another digest."""
    is_digest = field.key == "generation" and field.path[-1:] == ("digest",)
    if is_digest or (field.before is None and field.after is None):
        return WordedSides((), ())
    if field.key == "figures":
        return figure_change_sides(language, field)
    declared = _declaration(change, field)
    if field.form != "value" and field.before is None:
        return WordedSides((), declared.words(language, field.after))
    if field.form != "value":
        return WordedSides(declared.words(language, field.before), ())
    if field.key in ("properties", "generation"):
        return property_sides(language, field)
    if field.key in AMOUNT_KEYS and field.path:
        return values.changed_amount_sides(language, field.before, field.after)
    return distinct_sides(language, field.before, field.after, declared.words, language.phrase(declared.unset))
