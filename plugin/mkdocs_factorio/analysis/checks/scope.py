"""Whose mistakes `check` reports."""

from dataclasses import dataclass

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.model.prototypes import Ref


@dataclass(frozen=True)
class Scope:
    analysis: Analysis
    baseline: Analysis | None
    everything: bool

    def owns(self, ref: Ref) -> bool:
        """Whether its faults are reported whatever the baseline has."""
        game = self.analysis.game
        origin = game.settings[ref.name].mod if ref.type == "mod-setting" else game.catalog.origin(*ref)
        return self.everything or not origin or origin in game.mod_set.documented

    def was_reachable(self, ref: Ref) -> bool:
        """True too for what only exists once the documented mods are loaded."""
        if self.baseline is None:
            return False
        return self.baseline.game.catalog.get(*ref) is None or self.baseline.progression.is_reachable(ref)
