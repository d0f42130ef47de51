"""This module words the rules about what a player can get, and when."""

from mkdocs_factorio.analysis.checks.reachability import FromScript, HeldUp, LateIngredient, RootCause
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.findings.registry import fault_words
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import first_few
from mkdocs_factorio.text.progression import cause_words, explanation_words, paragraph, provision_words, yaml_entry

_MOST_LISTED = 3


@fault_words.register
def _root_cause_words(fault: RootCause, language: Language) -> Phrase:
    """Return why nothing provides the prototype, with a hint at `script_unlocks` if a script might."""
    sentences = [cause_words(language, fault.cause)]
    if fault.may_be_scripted:
        sentences.append(language.phrase("If a script provides it, list it under `script_unlocks`."))
    return paragraph(sentences)


@fault_words.register
def _held_up_words(fault: HeldUp, language: Language) -> Phrase:
    """Return that a recipe or technology can never be had, and the steps from it to the root cause."""
    opening = N_("It can never be crafted.") if fault.ref.type == "recipe" else N_("It can never be researched.")
    return paragraph([language.phrase(opening), *explanation_words(language, fault.explanation)])


@fault_words.register
def _from_script_words(fault: FromScript, language: Language) -> Phrase:
    """Return what a script is assumed to provide, the line that suggests it, and how to confirm it."""
    provision = fault.provision
    advice = language.phrase(
        "This is assumed from %(line)s. To confirm it, add `%(entry)s` to `script_unlocks`.",
        line=provision.source_line,
        entry=yaml_entry(provision),
    )
    return paragraph([provision_words(language, provision), advice])


@fault_words.register
def _late_ingredient_words(fault: LateIngredient, language: Language) -> Phrase:
    """Return when a recipe is unlocked, and what later research one of its ingredients waits for."""
    if fault.unlock is None:
        message = N_("It is there from the start, but its ingredient %(ingredient)s takes research with %(later)s.")
    elif fault.later[0].type == "technology":
        message = N_(
            "It is unlocked by %(unlock)s, but its ingredient %(ingredient)s only comes later, with %(later)s."
        )
    else:
        message = N_("It is unlocked by %(unlock)s, but its ingredient %(ingredient)s takes research with %(later)s.")
    later = first_few(language, fault.later, _MOST_LISTED)
    return language.phrase(message, unlock=fault.unlock or "", ingredient=fault.ingredient, later=later)
