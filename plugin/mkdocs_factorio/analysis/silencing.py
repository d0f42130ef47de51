"""This module lists the rules of `check`, and applies the option `ignore_findings`."""

from collections.abc import Iterable, Iterator, Sequence

from mkdocs_factorio.analysis.patterns import wildcard
from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

# Findings are listed in this order.
RULES = (
    "invalid-prototype",
    "unknown-reference",
    "prerequisite-cycle",
    "no-source",
    "never-unlocked",
    "no-machine",
    "no-lab",
    "unreachable",
    "free-loop",
    "from-script",
    "late-ingredient",
    "missing-prerequisite",
    "missing-locale",
    "missing-icon",
    "unknown-field",
)


class Silencer:
    """This tells which findings the patterns of `ignore_findings` silence."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self._patterns = [wildcard(pattern) for pattern in patterns]

    def silences(self, rule: str, ref: Ref, topic: str = "") -> bool:
        """Return whether a pattern names the rule, the prototype, or the rule together with the prototype or topic."""
        if not self._patterns:
            return False
        names = [ref.name, f"{ref.type}:{ref.name}"]
        spellings = [rule, *names]
        spellings += [f"{rule}:{name}" for name in (*names, topic) if name]
        return any(pattern.fullmatch(spelling) for pattern in self._patterns for spelling in spellings)


def unknown_silences(game: Game, patterns: Iterable[str]) -> Iterator[str]:
    """Yield a warning for each pattern of `ignore_findings` that names neither a rule nor a prototype."""
    for pattern in patterns:
        rule, _, after_rule = pattern.partition(":")
        if rule == "unknown-field":
            continue
        name = after_rule if after_rule and _matches_any(rule, RULES) else pattern
        known = [*RULES, *game.settings]
        for tables in game.raw.prototypes.values():
            known += tables
        if _matches_any(name, known):
            continue
        prototype_type, _, bare_name = name.partition(":")
        if bare_name and _matches_any(bare_name, game.catalog.of(prototype_type) or game.of_type(prototype_type)):
            continue
        hint = suggestion(name, known)
        if bare_name and not hint:
            hint = suggestion(bare_name, known)
        yield f"ignore_findings: '{pattern}' names no rule and no prototype.{hint}"


def _matches_any(pattern: str, names: Iterable[str]) -> bool:
    expression = wildcard(pattern)
    return any(expression.fullmatch(name) for name in names)
