"""This module defines a finding: one thing that `check` reports."""

from dataclasses import dataclass
from typing import Literal

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

# An error stops the game from loading. A note may well be what the author meant.
Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Fault:
    """This says what is wrong, as values. Each kind of fault is a subclass, and has its words in text/findings.

    Equal faults are the same fault, with and without the documented mods. So advice takes `field(compare=False)`.
    """


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """This is a fault that a rule found in one prototype."""

    rule: str
    ref: Ref
    fault: Fault
    severity: Severity
    # `__mod__/file.lua:line`; empty when that is not known.
    source_line: str = ""
    # The prototype of the finding that this one follows from, or repeats.
    cause: Ref | None = None
    # What findings that repeat one another share: an unknown field, the fault of an icon file, a recipe category.
    topic: str = ""
    # The prototype's own Lua fields that are at fault, the likeliest first. They decide the source line.
    fields: tuple[str, ...] = ()
    # The variants that have it, where the default options do not.
    variants: tuple[str, ...] = ()
    # Whether the base of `check --against` has it too.
    old: bool = False

    @property
    def root(self) -> bool:
        """Return whether it is a root cause: one that neither follows from another finding nor repeats one."""
        return self.cause is None


def make_finding(
    game: Game,
    rule: str,
    ref: Ref,
    fault: Fault,
    severity: Severity = "warning",
    *,
    cause: Ref | None = None,
    topic: str = "",
    fields: tuple[str, ...] = (),
) -> Finding:
    """Return a finding whose source line is the one that added its prototype."""
    return Finding(
        rule=rule,
        ref=ref,
        fault=fault,
        severity=severity,
        source_line=game.catalog.source_line(*ref),
        cause=cause,
        topic=topic,
        fields=fields,
    )
