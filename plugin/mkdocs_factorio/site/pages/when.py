"""This module works out when a player gets something."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mkdocs_factorio.analysis.progression import Reach
from mkdocs_factorio.analysis.progression.causes import Cycle
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.text.progression import cause_words, explanation_words, provision_words, script_unlocks_yaml

_MOST_STEPS = 3


class UnexplainedNote(NamedTuple):
    """This is what a root cause's own page says, when the wiki grants it although no script is seen to provide it."""

    cause: Phrase
    # How many recipes and technologies rest on it.
    resting_count: int
    lines_to_paste: str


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
    unexplained: UnexplainedNote | None = None


def availability(context: Context, ref: Ref) -> Availability:
    """Return the science and research after which a player gets a prototype, or the reasons why they never do."""
    progression = context.analysis.progression
    scripted = _script_sentences(context, ref)
    reach = progression.assumed_reach(ref)
    if reach and not _is_leftover(context, ref, reach):
        research = progression.last_research(ref) if ref.type in ("item", "fluid") else []
        note = unexplained_note(context, ref)
        return Availability(True, reach.packs, research, scripted=scripted, unexplained=note)
    if scripted:
        return Availability(reachable=False, scripted=scripted)
    return Availability(reachable=False, reasons=_reasons_out_of_reach(context, ref))


def _is_leftover(context: Context, ref: Ref, reach: Reach) -> bool:
    """Return whether a prototype is a root cause on which nothing shown rests, so there is no need to assume it."""
    progression = context.analysis.progression
    return ref in reach.grants and not progression.is_reachable(ref) and ref not in progression.unexplained


def unexplained_note(context: Context, ref: Ref) -> UnexplainedNote | None:
    """Return the note for a prototype that is an unexplained root cause or places one, and else None."""
    roots = context.analysis.progression.unexplained
    for subject in _with_placed_entity(context, ref):
        if root := roots.get(subject):
            cause = cause_words(context.language, root.cause)
            return UnexplainedNote(cause, len(root.resting), script_unlocks_yaml([root.entry]))
    return None


def _with_placed_entity(context: Context, ref: Ref) -> list[Ref]:
    """Return the prototype and, for the item of a building, the entity that shares its page."""
    item = context.game.items.get(ref.name) if ref.type == "item" else None
    return [ref, item.place_result] if item and item.place_result else [ref]


def _script_sentences(context: Context, ref: Ref) -> tuple[Phrase, ...]:
    """Return what scripts do for a prototype, for the entity that it places, or for the deposit that it comes from."""
    progression = context.analysis.progression
    subjects = _with_placed_entity(context, ref)
    reach = progression.assumed_reach(ref)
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
