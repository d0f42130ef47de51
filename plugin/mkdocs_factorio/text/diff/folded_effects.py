"""This module folds the effects of a diff: those that read the same share a line, and the largest lead."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import PROMINENCES, Consequence, Diff, leading_effects
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff.effects import effect_words
from mkdocs_factorio.text.language import Language

_MOST_LEADING_LINES = 3
_MOST_MAIN_CAUSES = 8


class SharedEffect(NamedTuple):
    """This holds effects on different prototypes that read the same, the most prominent first."""

    words: Phrase
    effects: tuple[Consequence, ...]

    @property
    def first(self) -> Consequence:
        return self.effects[0]


class FoldedEffects(NamedTuple):
    """This holds effects in two parts: the lines that matter most, and the rest, which is counted or folded away."""

    leading: tuple[SharedEffect, ...] = ()
    rest: tuple[Consequence, ...] = ()

    def unfolded(self) -> list[Consequence]:
        """Return every effect, the leading ones first."""
        effects: list[Consequence] = []
        for shared in self.leading:
            effects += shared.effects
        return [*effects, *self.rest]


class CauseEffects(NamedTuple):
    """This is what one entry of a report does to other prototypes."""

    # There are several where the same edit was made to each, and none for effects that could not be traced.
    causes: tuple[Ref, ...]
    effects: FoldedEffects
    # A short report tells the main causes, and only counts the effects of the others.
    is_main: bool


def own_effects(language: Language, consequences: Iterable[Consequence], *, keep_all: bool) -> FoldedEffects:
    """Fold the effects that edits have on the edited prototypes themselves. With `keep_all`, every line leads."""
    worth_telling = []
    for effect in consequences:
        # No one minds the cost of a hidden or generated recipe.
        if not effect.causes and (effect.prominence != "minor" or _is_about_progression(effect)):
            worth_telling.append(effect)
    if keep_all or not worth_telling:
        return FoldedEffects(tuple(_group_by_words(language, worth_telling)))
    return _split(worth_telling, _leading_lines(language, worth_telling))


def effects_by_cause(language: Language, diff: Diff, same_cause: Mapping[Ref, Ref]) -> list[CauseEffects]:
    """Fold the effects on other prototypes under their nearest causes, the most prominent first.

    Changes that `same_cause` maps to the same prototype count as one cause.
    """
    by_cause: dict[Ref | None, list[Consequence]] = {}
    for cause, caused in diff.effects_by_cause.items():
        by_cause.setdefault(same_cause.get(cause, cause) if cause else None, []).extend(caused)

    folded = []
    main_count = 0
    told: set[Phrase] = set()
    for effects in by_cause.values():
        causes = tuple(dict.fromkeys(effect.causes[0] for effect in effects if effect.causes))
        leading = _leading_lines(language, effects)
        # An amount is said once. That something can no longer be had is news under each cause.
        news = [shared for shared in leading if shared.words not in told or _is_about_progression(shared.first)]
        matters = main_count == 0 or any(shared.first.prominence != "minor" for shared in news)
        is_main = bool(news) and matters and main_count < _MOST_MAIN_CAUSES
        if is_main:
            main_count += 1
            told.update(shared.words for shared in news)
        folded.append(CauseEffects(causes, _split(effects, news if is_main else leading), is_main))
    return folded


def _is_about_progression(effect: Consequence) -> bool:
    """Return whether an effect is on whether or when something can be had, and not on its cost."""
    return effect.what in ("reachability", "tier")


def _group_by_words(language: Language, effects: Iterable[Consequence]) -> list[SharedEffect]:
    by_words: dict[Phrase, list[Consequence]] = {}
    for effect in effects:
        by_words.setdefault(effect_words(language, effect).words, []).append(effect)
    groups = []
    for words, alike in by_words.items():
        alike.sort(key=lambda effect: PROMINENCES.index(effect.prominence))
        groups.append(SharedEffect(words, tuple(alike)))
    return groups


def _leading_lines(language: Language, effects: Iterable[Consequence]) -> list[SharedEffect]:
    """Group the effects that read the same, and return the few groups that matter most."""
    by_first = {shared.first: shared for shared in _group_by_words(language, effects)}
    return [by_first[effect] for effect in leading_effects(list(by_first), _MOST_LEADING_LINES)]


def _split(effects: Iterable[Consequence], leading: Sequence[SharedEffect]) -> FoldedEffects:
    """Return the leading lines, with all the effects that they do not tell as the rest."""
    told: set[Consequence] = set()
    for shared in leading:
        told.update(shared.effects)
    return FoldedEffects(tuple(leading), tuple(effect for effect in effects if effect not in told))
