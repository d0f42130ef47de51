"""This module words the conditions of tips and achievements."""

from mkdocs_factorio.model.guidance import Goal
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.language import N_, Language

_MOST_SUBJECTS = 6
_TRIGGERS = {
    "research": N_("Appears once you research %(thing)s."),
    "unlock-recipe": N_("Appears once you unlock %(thing)s."),
    "build-entity": N_("Appears once you build %(thing)s."),
    "change-surface": N_("Appears once you reach %(thing)s."),
    "research-with-science-pack": N_("Appears once you research with %(thing)s."),
}
_ACHIEVEMENTS = {
    "build-entity-achievement": N_("Build %(thing)s."),
    "change-surface-achievement": N_("Travel to %(thing)s."),
    "kill-achievement": N_("Destroy %(thing)s."),
    "produce-achievement": N_("Produce %(thing)s."),
    "produce-per-hour-achievement": N_("Produce %(thing)s in an hour."),
    "research-achievement": N_("Research %(thing)s."),
    "research-with-science-pack-achievement": N_("Research with %(thing)s."),
    "use-item-achievement": N_("Use %(thing)s."),
}


def _goal_sentence(language: Language, message: str | None, goal: Goal) -> Phrase:
    """Return `message` filled with what a goal asks for, or () if there is no message or it would not tell all."""
    if not (message and goal.is_whole and 0 < len(goal.subjects) <= _MOST_SUBJECTS):
        return ()
    thing = language.any_of(goal.subjects)
    if goal.amount > 1:
        thing = language.phrase("%(count)s × %(thing)s", count=language.number(goal.amount), thing=thing)
    return language.phrase(message, thing=thing)


def trigger_sentence(language: Language, goal: Goal) -> Phrase:
    """Return a sentence that says when a tip appears, or () if its trigger is not one that we can word."""
    return _goal_sentence(language, _TRIGGERS.get(goal.type), goal)


def achievement_sentences(language: Language, goal: Goal) -> list[Phrase]:
    """Return what an achievement asks for and its time limit. If we cannot word that, say only what it is about."""
    sentence = _goal_sentence(language, _ACHIEVEMENTS.get(goal.type), goal)
    if sentence and goal.seconds:
        return [sentence, language.phrase("Time limit: %(time)s.", time=language.duration(goal.seconds))]
    if sentence:
        return [sentence]
    subjects = goal.subjects[:_MOST_SUBJECTS]
    return [language.phrase("Has to do with %(things)s.", things=language.all_of(subjects))] if subjects else []
