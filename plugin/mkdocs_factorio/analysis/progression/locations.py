"""This module reads from the graph on which planets and platforms things can be done."""

from collections.abc import Mapping, Sequence

from mkdocs_factorio.analysis.progression.keys import Key, Need
from mkdocs_factorio.analysis.progression.rules import Rules
from mkdocs_factorio.analysis.progression.solver import Solver
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.model.sources import Source


class Locations:
    """This says where things can be done. A location here is one to build on: a planet or a kind of platform."""

    def __init__(
        self, rules: Rules, solver: Solver, reached: Sequence[Ref], found_on: Mapping[Ref, tuple[Ref, ...]]
    ) -> None:
        self._rules = rules
        self._solver = solver
        # These are in the order in which a player gets there. The first is `HOME`, even in a game without planets.
        self.reached = tuple(reached)
        # This says where the map or a script puts each thing, and where a script carries out a recipe.
        self.found_on = found_on
        self._known: dict[Key, tuple[Ref, ...]] = {}

    def of(self, work: Recipe | Source) -> tuple[Ref, ...]:
        """Return the locations where a player can craft a recipe or work a source, with all that it needs there."""
        return self._having(work.ref if isinstance(work, Recipe) else work)

    def of_entity(self, entity: Ref) -> tuple[Ref, ...]:
        """Return where a player can have an entity. For one that is had nowhere, return where its conditions allow."""
        if had_on := self._having(Need("working", entity)) or self._having(entity):
            return had_on
        allowed = self._rules.needs.locations_allowed(self._rules.conditions_of(entity))
        return tuple(location for location in self.reached if allowed is None or location in allowed)

    def _having(self, key: Key) -> tuple[Ref, ...]:
        """Return the locations on which the node of a key is reached."""
        if key not in self._known:
            graph, states = self._solver.graph, self._solver.states
            self._known[key] = tuple(location for location in self.reached if graph.node_on(key, location) in states)
        return self._known[key]
