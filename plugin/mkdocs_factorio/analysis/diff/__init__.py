"""This package works out what a change to a mod does to the game."""

from mkdocs_factorio.analysis.diff.compare import compare
from mkdocs_factorio.analysis.diff.result import Change, ChangedFinding, Consequence, Diff, FieldChange, Unmigrated

__all__ = ["Change", "ChangedFinding", "Consequence", "Diff", "FieldChange", "Unmigrated", "compare"]
