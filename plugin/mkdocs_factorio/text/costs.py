"""This module words why a cost has no complete answer."""

from collections.abc import Mapping, Sequence

from mkdocs_factorio.analysis.costs.results import Gap, GapCause
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text.wording import temperature_words

_MOST_GAPS = 3
_CAUSES: Mapping[GapCause, str] = {
    "cycle": N_("%(name)s only comes from a cycle of recipes that uses up at least as much of it as it gives."),
    "elsewhere": N_("%(name)s cannot be made where it is needed, and cannot be shipped there."),
    "no-source": N_("No recipe makes %(name)s, and it is not mined, pumped or harvested."),
    "preferred": N_("The recipe preferred for %(name)s uses up at least as much of it as it gives."),
    "temperature": N_("Nothing gives %(name)s at a temperature of %(temperature)s."),
    "too-large": N_("The amounts that go into %(name)s are too large to compute."),
    "used-up": N_("%(name)s only comes back from recipes that use it up."),
}


def gap_sentences(language: Language, gaps: Sequence[Gap]) -> list[Phrase]:
    """Return a sentence for each of the first few ingredients that cannot be traced, and one that counts the rest."""
    few = cut_short(gaps, _MOST_GAPS)
    sentences = []
    for ingredient, cause in few.shown:
        temperature = temperature_words(language, ingredient)
        sentences.append(language.phrase(_CAUSES[cause], name=ingredient.ref, temperature=temperature))
    if few.more:
        sentences.append(
            language.nphrase(
                "%(count)s more cannot be traced either.", "%(count)s more cannot be traced either.", few.more
            )
        )
    return sentences
