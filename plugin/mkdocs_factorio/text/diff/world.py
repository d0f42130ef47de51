"""This module words where a thing can be made, placed or found."""

from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import FieldChange
from mkdocs_factorio.analysis.dump.values import Record, ref_of
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import first_few

_MOST_NAMED = 6
_FACTS = {
    "made_in": N_("Made in %(things)s"),
    "only_on": N_("Only on %(things)s"),
    "not_on": N_("Not on %(things)s"),
    "generated_on": N_("Generated on %(things)s"),
    "generates": N_("Its map has %(things)s"),
    "shapes": N_("Changes the map generation of %(things)s"),
}


class _ListChangeMessages(NamedTuple):
    """This is what is said of the entries that a list gained, and of those that it lost."""

    gained: str
    lost: str


_RECIPE_LOCATIONS = _ListChangeMessages(
    N_("Can now be crafted on %(things)s"), N_("Can no longer be crafted on %(things)s")
)
_CHANGES = {
    "made_in": _ListChangeMessages(N_("Can now be made in %(things)s"), N_("Can no longer be made in %(things)s")),
    "locations": _ListChangeMessages(
        N_("Can now be placed on %(things)s"), N_("Can no longer be placed on %(things)s")
    ),
    "generates": _ListChangeMessages(N_("Its map now has %(things)s"), N_("Its map no longer has %(things)s")),
    "crafted_there": _ListChangeMessages(
        N_("%(things)s can now be crafted there"), N_("%(things)s can no longer be crafted there")
    ),
    "placed_there": _ListChangeMessages(
        N_("%(things)s can now be placed there"), N_("%(things)s can no longer be placed there")
    ),
}


def world_sentence(language: Language, subject: Ref, field: FieldChange) -> Phrase:
    """Return the sentence for a field about machines, planets or maps. It is empty for any other field."""
    if field.key == "generation" and not field.path:
        return language.phrase(N_("Now generated on maps") if field.after else N_("No longer generated on maps"))
    if field.form == "fact" and field.key in _FACTS:
        message = _FACTS[field.key]
    elif field.key in _CHANGES:
        is_recipe_location = field.key == "locations" and subject.type == "recipe"
        messages = _RECIPE_LOCATIONS if is_recipe_location else _CHANGES[field.key]
        message = messages.gained if field.after else messages.lost
    else:
        return ()
    entries = field.after or field.before
    if field.key == "shapes":
        return language.phrase(message, things=shaped_words(language, entries))
    most = _MOST_NAMED // 2 if field.key == "made_in" else _MOST_NAMED
    return language.phrase(message, things=first_few(language, map(ref_of, entries[: most + 1]), most, len(entries)))


def shaped_words(language: Language, entries: list[Record]) -> Phrase:
    """Return in words what a noise expression shapes, planet by planet: `Iron ore and Coal on Nauvis`."""
    by_planet = grouped((entry["location"] and ref_of(entry["location"]), ref_of(entry)) for entry in entries)
    parts = []
    for planet, refs in by_planet.items():
        things = first_few(language, refs, _MOST_NAMED // 2)
        parts.append(language.phrase("%(things)s on %(planet)s", things=things, planet=planet) if planet else things)
    return first_few(language, parts, _MOST_NAMED // 2)
