"""This module finds the words for each kind of fault."""

from functools import singledispatch

from mkdocs_factorio.analysis.checks.finding import Fault
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.language import Language


@singledispatch
def fault_words(fault: Fault, language: Language) -> Phrase:
    """Return a fault as sentences in which "it" is the finding's prototype. Names from Lua are in backticks."""
    raise NotImplementedError(f"{type(fault).__name__} has no words in text/findings")
