"""This module words mining, pumping, spoiling and the other sources that are no recipes."""

from collections.abc import Sequence

from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.model.sources import Source, SourceKind
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import first_few

_MOST_NAMED = 4
_SOURCES: dict[SourceKind, str] = {
    "mined": N_("Mined from %(origins)s"),
    "pumped": N_("Pumped from %(origins)s"),
    "harvested": N_("Harvested from %(origins)s"),
    "gathered": N_("Gathered from %(origins)s"),
    "collected": N_("Collected from %(origins)s"),
    "loot": N_("Dropped by %(origins)s"),
    "boiled": N_("Made in %(origins)s"),
    "spoiled": N_("Spoils from %(origins)s"),
    "burnt": N_("Left by burning %(origins)s"),
    "launched": N_("From launching %(origins)s"),
}


def source_words(language: Language, source: Source, origins: Sequence[Ref] | None = None) -> Phrase:
    """Return where something comes from, as in `Mined from Coal`.

    `origins` are named in place of the source's own. An empty list gives `Mined from its deposits`.
    """
    origins = (source.origin,) if origins is None else origins
    if not origins:
        return language.phrase("Mined from its deposits")
    # In 1.1 the pump itself decides the fluid.
    is_pump = source.kind == "pumped" and source.origin.type == "entity"
    message = N_("Pumped by %(origins)s") if is_pump else _SOURCES[source.kind]
    return language.phrase(message, origins=first_few(language, origins, _MOST_NAMED))
