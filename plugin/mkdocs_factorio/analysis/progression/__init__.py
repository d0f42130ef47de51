"""What a new game can reach, how early, and why not."""

from mkdocs_factorio.analysis.progression.progression import Progression
from mkdocs_factorio.analysis.progression.results import Cause, Reach, Tier

__all__ = ["Cause", "Progression", "Reach", "Tier"]
