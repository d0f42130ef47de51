"""What a new game can reach, how early, and why not."""

from mkdocs_factorio.analysis.progression.causes import Cause, Explanation
from mkdocs_factorio.analysis.progression.progression import Progression
from mkdocs_factorio.analysis.progression.results import Era, Provision, Reach, Tier, UnexplainedRoot

__all__ = ["Cause", "Era", "Explanation", "Progression", "Provision", "Reach", "Tier", "UnexplainedRoot"]
