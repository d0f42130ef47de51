"""This module works out when a player gets something."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mkdocs_factorio.analysis.progression.causes import Cycle
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.text.progression import explanation_words, provision_words

_MOST_STEPS = 3


class Availability(NamedTuple):
    """An availability says when a player gets something, or why they never do."""

    reachable: bool
    packs: tuple[Ref, ...] = ()
    # For an item or fluid, the last technologies that it waits for.
    technologies: Sequence[Ref] = ()
    # Why there is no way to it.
    reasons: tuple[Phrase, ...] = ()
    # What a script does for this very thing, or for the building or deposit that it stands for.
    scripted: tuple[Phrase, ...] = ()


def availability(context: Context, ref: Ref) -> Availability:
    """Return the science and research after which a player gets a prototype, or the reasons why they never do."""
    progression = context.analysis.progression
    scripted = _script_sentences(context, ref)
    if reach := progression.reach(ref):
        research = progression.last_research(ref) if ref.type in ("item", "fluid") else []
        return Availability(reachable=True, packs=reach.packs, technologies=research, scripted=scripted)
    if scripted:
        return Availability(reachable=False, scripted=scripted)
    return Availability(reachable=False, reasons=_reasons_out_of_reach(context, ref))


def _script_sentences(context: Context, ref: Ref) -> tuple[Phrase, ...]:
    """Return what scripts do for a prototype, for the entity that it places, or for the deposit that it comes from."""
    progression = context.analysis.progression
    subjects = [ref]
    item = context.game.items.get(ref.name) if ref.type == "item" else None
    if item and item.place_result:
        subjects.append(item.place_result)
    reach = progression.reach(ref)
    if reach and isinstance(reach.via, Source):
        subjects.append(reach.via.origin)
    provisions = [progression.provided[subject] for subject in subjects if subject in progression.provided]
    return tuple(dict.fromkeys(provision_words(context.language, provision) for provision in provisions))


def _reasons_out_of_reach(context: Context, ref: Ref) -> tuple[Phrase, ...]:
    """Return sentences that lead from a prototype that is out of reach to the root cause of that."""
    explanation = context.analysis.progression.why_not(ref, _MOST_STEPS)
    if explanation is None:
        return ()
    cause = explanation.cause
    # A cycle can hold up thousands of pages. Its steps are told on the page of its cause.
    if isinstance(cause.reason, Cycle) and cause.ref != ref and cause.ref in context.directory.paths:
        explanation = replace(explanation, cause=replace(cause, reason=Cycle(())))
    return tuple(explanation_words(context.language, explanation))
