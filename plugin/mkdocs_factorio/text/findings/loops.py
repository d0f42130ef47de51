"""This module words the rule `free-loop`."""

from mkdocs_factorio.analysis.checks.loops import FreeLoop
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.findings.registry import fault_words
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import first_few

_MOST_LISTED = 6


@fault_words.register
def _free_loop_words(fault: FreeLoop, language: Language) -> Phrase:
    """Return the members of a free loop, what is left over, and any machines that it takes."""
    surplus = language.joined(
        language.phrase("%(amount)s × %(thing)s", amount=language.number(amount), thing=ref)
        for ref, amount in fault.surplus[:_MOST_LISTED]
    )
    others = first_few(language, fault.others, _MOST_LISTED)
    if not others:
        message = N_("It makes something from nothing: each craft leaves %(surplus)s over, and uses nothing up.")
    elif not fault.is_recipe:
        message = N_(
            "Together with %(others)s, it makes something from nothing: each unit that it takes leaves "
            "%(surplus)s over."
        )
    elif any(ref.type == "entity" for ref in fault.others):
        message = N_(
            "Together with %(others)s, it makes something from nothing: each craft leaves %(surplus)s over, "
            "and uses up only heat."
        )
    else:
        message = N_(
            "Together with %(others)s, it makes something from nothing: each craft leaves %(surplus)s over, "
            "and uses nothing up."
        )
    words = language.phrase(message, others=others, surplus=surplus)
    if not fault.machines:
        return words
    advice = language.phrase(
        "That is with the built-in productivity of %(machines)s. Mark what comes back as a catalyst.",
        machines=language.all_of(fault.machines),
    )
    return (*words, " ", *advice)
