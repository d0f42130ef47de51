"""This package works out what a new game can reach, how early, and why not.

`rules` states what needs what, and `graph` applies that to each location. `granting` then chooses the root causes to
grant, `solver` finds the earliest way to everything, and `diagnosis` explains what rests on a root cause.
"""

from mkdocs_factorio.analysis.progression.causes import Cause, Explanation
from mkdocs_factorio.analysis.progression.progression import Progression
from mkdocs_factorio.analysis.progression.results import Era, Provision, Reach, Tier, UnexplainedRoot

__all__ = ["Cause", "Era", "Explanation", "Progression", "Provision", "Reach", "Tier", "UnexplainedRoot"]
