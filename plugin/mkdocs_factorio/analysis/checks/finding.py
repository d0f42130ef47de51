"""One thing that `check` reports."""

from dataclasses import dataclass
from typing import Literal

from mkdocs_factorio.model.prototypes import Phrase, Ref

# An error stops the game from loading. A note may well be what the author meant.
Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    rule: str
    ref: Ref
    # Whole sentences, and the same as plain text with internal names.
    phrase: Phrase
    message: str
    severity: Severity
    # `__mod__/file.lua:line`; empty when that is not known.
    place: str = ""
    # False for a consequence of another finding, which is about `cause`.
    root: bool = True
    cause: Ref | None = None
