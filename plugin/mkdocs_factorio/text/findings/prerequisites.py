"""This module words the rule `missing-prerequisite`."""

from mkdocs_factorio.analysis.checks.prerequisites import MissingPrerequisite
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.findings.registry import fault_words
from mkdocs_factorio.text.language import N_, Language

_MESSAGES = {
    "pack": N_(
        "It takes %(thing)s, but does not come after the technology that unlocks that. "
        "Add %(technology)s to its prerequisites."
    ),
    "ingredient": N_(
        "It unlocks %(recipe)s, but does not come after the technology that unlocks the ingredient %(thing)s. "
        "Add %(technology)s to its prerequisites."
    ),
    "machine": N_(
        "It unlocks %(recipe)s, but does not come after a technology that unlocks a machine for it, such as %(thing)s. "
        "Add %(technology)s to its prerequisites."
    ),
}


@fault_words.register
def _missing_prerequisite_words(fault: MissingPrerequisite, language: Language) -> Phrase:
    """Return what a technology needs but does not come after, and which prerequisite to add."""
    role, thing, recipe = fault.need
    return language.phrase(_MESSAGES[role], thing=thing, recipe=recipe or (), technology=fault.technology)
