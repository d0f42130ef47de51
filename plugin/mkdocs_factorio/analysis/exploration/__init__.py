"""Works out what a player meets in the world, and what each location asks of a factory."""

from mkdocs_factorio.analysis.exploration.features import ROLES, Features, Role
from mkdocs_factorio.analysis.exploration.restrictions import Restriction, Restrictions
from mkdocs_factorio.analysis.exploration.travel import Leg, Travel

__all__ = ["ROLES", "Features", "Leg", "Restriction", "Restrictions", "Role", "Travel"]
