"""This module words the rules about one prototype at a time."""

from mkdocs_factorio.analysis.checks.locale import BorrowedName, NoName, UnknownLocaleKey
from mkdocs_factorio.analysis.checks.prototypes import BadIcon, Refused
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.findings.registry import fault_words
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.problems import icon_problem_words, problem_words


def _as_sentence(clause: str) -> Phrase:
    """Return a clause with a capital, and with a full stop unless it already ends a sentence."""
    ending = "" if clause.endswith((".", "?")) else "."
    return (clause[:1].upper() + clause[1:] + ending,)


@fault_words.register
def _refused_words(fault: Refused, language: Language) -> Phrase:
    """Return the sentence that says why the game would refuse to load the prototype."""
    return _as_sentence(problem_words(language, fault.problem))


@fault_words.register
def _bad_icon_words(fault: BadIcon, language: Language) -> Phrase:
    """Return the sentences that say what is wrong with the icon, and how to mend it."""
    return _as_sentence(icon_problem_words(language, fault.problem))


@fault_words.register
def _no_name_words(fault: NoName, language: Language) -> Phrase:
    """Return that the prototype has no name, and which locale key to add."""
    return language.phrase(
        "It has no name. Add `%(key)s=` and the name to the section `[%(section)s]` of a .cfg file in locale/en.",
        key=fault.key,
        section=fault.section,
    )


@fault_words.register
def _unknown_locale_key_words(_fault: UnknownLocaleKey, language: Language) -> Phrase:
    """Return that the prototype has no name, because its `localised_name` uses an unknown key."""
    return language.phrase("It has no name. A key in its `localised_name` is in no locale file.")


@fault_words.register
def _borrowed_name_words(fault: BorrowedName, language: Language) -> Phrase:
    """Return that the prototype takes its name from another, which has none."""
    return language.phrase("It takes its name from %(lender)s, which has none.", lender=fault.source)
