"""The words of the rules about one prototype at a time."""

from mkdocs_factorio.analysis.checks.locale import BorrowedName, NoName, UnknownLocaleKey
from mkdocs_factorio.analysis.checks.prototypes import BadIcon, Refused
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.findings.registry import fault_words
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.problems import icon_problem_words, problem_words


def _as_sentence(clause: str) -> Phrase:
    return (clause[:1].upper() + clause[1:] + ("" if clause.endswith((".", "?")) else "."),)


@fault_words.register
def _refused(fault: Refused, language: Language) -> Phrase:
    return _as_sentence(problem_words(language, fault.problem))


@fault_words.register
def _bad_icon(fault: BadIcon, language: Language) -> Phrase:
    return _as_sentence(icon_problem_words(language, fault.problem))


@fault_words.register
def _no_name(fault: NoName, language: Language) -> Phrase:
    return language.phrase(
        "It has no name. Add `%(key)s=` and the name to the section `[%(section)s]` of a .cfg file in locale/en.",
        key=fault.key,
        section=fault.section,
    )


@fault_words.register
def _unknown_locale_key(_fault: UnknownLocaleKey, language: Language) -> Phrase:
    return language.phrase("It has no name. A key in its `localised_name` is in no locale file.")


@fault_words.register
def _borrowed_name(fault: BorrowedName, language: Language) -> Phrase:
    return language.phrase("It takes its name from %(lender)s, which has none.", lender=fault.source)
