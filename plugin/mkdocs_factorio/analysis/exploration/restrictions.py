"""Finds the recipes and buildings that work on some locations and not on others."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.world import HOME, locations_meeting, surfaces

# What works on more locations than this is no reason to go to any one of them.
_MOST_SHARING = 3


class Restriction(NamedTuple):
    """A restriction is a set of locations, with the recipes and buildings that work there and nowhere else."""

    allowed: tuple[Ref, ...]
    recipes: tuple[Ref, ...]
    buildings: tuple[Ref, ...]


class Restrictions:
    """This finds the recipes and buildings that each location has to itself, and those that it rules out."""

    def __init__(self, game: Game, progression: Progression, roles: Mapping[str, str]) -> None:
        self._game = game
        self._locations = progression.locations
        self._roles = roles
        self._surfaces = surfaces(game)

    def special_to(self, location: Ref) -> list[Restriction]:
        """Return the groups of recipes and buildings that work at a location and few others, the rarest first."""
        return sorted(self._rare_by_location.get(location, ()), key=lambda restriction: len(restriction.allowed))

    def barred_from(self, location: Ref) -> list[Restriction]:
        """Return the groups of recipes and buildings that work on the first planet and others, but not at this one."""
        if location not in self._locations.reached:
            return []
        return [restriction for restriction in self._allowed_at_home if location not in restriction.allowed]

    @cached_property
    def _allowed_at_home(self) -> list[Restriction]:
        """Return the restrictions that allow the first planet and at least one other location."""
        return [
            restriction
            for restriction in self._all_restrictions
            if HOME in restriction.allowed and len(restriction.allowed) > 1
        ]

    @cached_property
    def _rare_by_location(self) -> Mapping[Ref, tuple[Restriction, ...]]:
        """Return, for each location, the restrictions that allow it and at most a few others."""
        most = max(1, min(_MOST_SHARING, len(self._surfaces) // 2))
        rare = [restriction for restriction in self._all_restrictions if len(restriction.allowed) <= most]
        return grouped((location, restriction) for restriction in rare for location in restriction.allowed)

    @cached_property
    def _all_restrictions(self) -> list[Restriction]:
        """Return a restriction for each set of allowed locations that leaves out one that a player reaches."""
        if len(self._surfaces) < 2:
            return []
        restrictions = []
        for allowed, refs in grouped(self._allowed_locations()).items():
            if allowed and not set(self._locations.reached) <= set(allowed):
                recipes = tuple(ref for ref in refs if ref.type == "recipe")
                buildings = tuple(ref for ref in refs if ref.type == "entity")
                restrictions.append(Restriction(allowed, recipes, buildings))
        return restrictions

    def _allowed_locations(self) -> Iterator[tuple[tuple[Ref, ...], Ref]]:
        """Yield (locations where it works, reference) for each shown recipe and each building with conditions.

        For what works on no location within reach, its surface conditions alone decide.
        """
        game, locations = self._game, self._locations
        for recipe in game.recipes.values():
            if not (recipe.hidden or recipe.hidden_in_factoriopedia or recipe.parameter or recipe.name in self._roles):
                yield locations.of(recipe) or self._locations_meeting_conditions(recipe.ref), recipe.ref
        for ref, items in game.placed_by.items():
            if "surface_conditions" in game.fields(ref) and not all(game.get(item).hidden for item in items):
                yield locations.of_entity(ref) or self._locations_meeting_conditions(ref), ref

    def _locations_meeting_conditions(self, ref: Ref) -> tuple[Ref, ...]:
        """Return the locations that meet a prototype's surface conditions, or none if it has no conditions."""
        conditions = read_surface_conditions(self._game.fields(ref))
        return locations_meeting(self._game, conditions) if conditions else ()
