"""This module decides whose mistakes `check` reports."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Finding
from mkdocs_factorio.model.prototypes import Ref

# A rule may leave out the prototypes that the predicate refuses, to save time.
Rule = Callable[[Analysis, Callable[[Ref], bool]], Iterable[Finding]]


@dataclass(frozen=True)
class Scope:
    """This is the game to check, with its baseline: the same game without the documented mods."""

    analysis: Analysis
    baseline: Analysis | None
    # With it, the faults of every mod and of the game itself are reported.
    everything: bool

    def owns(self, ref: Ref) -> bool:
        """Return whether a prototype counts as the documented mods' own, so that all its faults are reported."""
        game = self.analysis.game
        origin = game.settings[ref.name].mod if ref.type == "mod-setting" else game.catalog.origin(*ref)
        return self.everything or not origin or origin in game.mod_set.documented

    def introduced(self, rule: Rule) -> Iterator[Finding]:
        """Yield a rule's findings on the mods' own prototypes, and those on others that the baseline lacks."""
        findings = list(rule(self.analysis, lambda ref: self.owns(ref) or self.baseline is not None))
        foreign = {finding.ref for finding in findings if not self.owns(finding.ref)}
        in_baseline = set()
        if self.baseline and foreign:
            for finding in rule(self.baseline, lambda ref: ref in foreign):
                in_baseline.add((finding.rule, finding.ref, finding.fault))
        for finding in findings:
            is_new = self.baseline is not None and (finding.rule, finding.ref, finding.fault) not in in_baseline
            if is_new or finding.ref not in foreign:
                yield finding

    def was_reachable(self, ref: Ref) -> bool:
        """Return whether the baseline reaches a prototype or lacks it altogether. Without a baseline, return False."""
        if self.baseline is None:
            return False
        return self.baseline.game.catalog.get(*ref) is None or self.baseline.progression.is_reachable(ref)
