"""This module reaches the nodes of a graph in the order of a game, each by its earliest way.

It is Dijkstra's algorithm as Knuth extended it to and-or graphs. A way is earlier than another if it can do without
the later science pack, then if it needs fewer technologies, and then if it has fewer steps.
"""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import Any, NamedTuple

from mkdocs_factorio.analysis.progression.closure import NO_WAY, Support
from mkdocs_factorio.analysis.progression.keys import Grant, Need
from mkdocs_factorio.analysis.progression.rules import KIT
from mkdocs_factorio.model.prototypes import Ref

# The starting kit counts for this many steps, so that the real way to a thing is the one shown.
_STEPS_OF_THE_KIT = 10**9


class State(NamedTuple):
    """A state says how a node was reached. Its sets are bitmasks over the solver's lists."""

    packs: int = 0
    technologies: int = 0
    # Those of the technologies that another of them waits for.
    implied: int = 0
    locations: int = 0
    grants: int = 0
    steps: int = 0
    way: int = NO_WAY


class _WaitingPack(NamedTuple):
    """This is a science pack that is within reach. The one that sorts first is the next that a player makes."""

    packs_needed: int
    packs_before_it: int
    menu_order: tuple[Any, ...]
    node: int
    pack: Ref
    state: State


class Solver:
    """This holds the earliest way to each node that can be reached with some grants."""

    def __init__(
        self,
        support: Support,
        grants: Sequence[Grant],
        locations: Sequence[Ref],
        pack_order: Callable[[Ref], tuple[Any, ...]],
    ) -> None:
        """Use only the ways that `support` allows. `pack_order` ranks science packs that come within reach together."""
        self.graph = graph = support.graph
        self.support = support
        self.states: dict[int, State] = {}
        self.packs: list[Ref] = []
        self.technologies: list[str] = []
        self.locations = locations
        self.grants = grants
        self._pack_order = pack_order
        self._location_bits = {graph.node(location): 1 << position for position, location in enumerate(locations)}
        self._missing = [len(needs) for needs in graph.needs]
        # Each entry is a way's packs, its numbers of technologies and of steps, its target and its state.
        self._queue: list[tuple[int, int, int, int, State]] = []
        # Packs wait here until all that can be had without them is reached.
        self._waiting_packs: list[_WaitingPack] = []
        self._enqueue(graph.node(KIT), State(steps=_STEPS_OF_THE_KIT))
        for position, grant in enumerate(grants):
            self._enqueue(graph.node(grant), State(grants=1 << position))
        for way, needs in enumerate(graph.needs):
            if not needs and graph.keys[graph.target[way]] != KIT:
                self._enqueue(graph.target[way], self.state_after(way))
        self._run()

    def in_order(self) -> list[int]:
        """Return the reached nodes in the order of a game. Each comes after all that it needs."""

        def lateness(node: int) -> tuple[int, int, int, int]:
            """Return a key that sorts by packs, then by the number of technologies, then by the number of steps."""
            state = self.states[node]
            return state.packs, state.technologies.bit_count(), state.steps, node

        return sorted(self.states, key=lateness)

    def state_after(self, way: int) -> State:
        """Return the state of a player who has all that a way needs, and takes it."""
        packs = technologies = implied = locations = grants = steps = 0
        for need in self.graph.needs[way]:
            state = self.states[need]
            # The first set is shared and not copied, which keeps long chains small.
            technologies = technologies | state.technologies if technologies else state.technologies
            implied = implied | state.implied if implied else state.implied
            packs |= state.packs
            locations |= state.locations
            grants |= state.grants
            steps = max(steps, state.steps)
        return State(packs, technologies, implied, locations, grants, steps + 1, way)

    def _run(self) -> None:
        """Settle nodes, the earliest first, and take up the next science pack whenever there are no more."""
        while self._queue or self._waiting_packs:
            if self._queue:
                _, _, _, node, state = heappop(self._queue)
                if node not in self.states:
                    self._settle(node, self._with_own_bit(node, state))
                continue
            waiting = heappop(self._waiting_packs)
            if waiting.node not in self.states:
                own_bit = 1 << len(self.packs)
                self.packs.append(waiting.pack)
                self._settle(waiting.node, waiting.state._replace(packs=waiting.state.packs | own_bit))

    def _with_own_bit(self, node: int, state: State) -> State:
        """Return a node's state with the node itself in it, if it is a location or a technology, which gets a bit."""
        key = self.graph.keys[node]
        if isinstance(key, Ref) and key.type == "technology":
            own_bit = 1 << len(self.technologies)
            self.technologies.append(key.name)
            return state._replace(technologies=state.technologies | own_bit, implied=state.technologies)
        if node in self._location_bits:
            return state._replace(locations=state.locations | self._location_bits[node])
        return state

    def _settle(self, node: int, state: State) -> None:
        """Make a state final, and queue the targets of the ways that this opens."""
        self.states[node] = state
        missing, target = self._missing, self.graph.target
        has_grants_to_avoid = bool(self.support.masks)
        for way in self.graph.ways_needing[node]:
            missing[way] -= 1
            if missing[way] or target[way] in self.states:
                continue
            if not has_grants_to_avoid or self.support.allows(way):
                self._enqueue(target[way], self.state_after(way))

    def _enqueue(self, node: int, state: State) -> None:
        """Queue one way of reaching a node."""
        key = self.graph.keys[node]
        if isinstance(key, Need) and key.kind == "pack" and key.subject:
            order = self._pack_order(key.subject)
            waiting = _WaitingPack(state.packs.bit_count(), len(self.packs), order, node, key.subject, state)
            heappush(self._waiting_packs, waiting)
        else:
            heappush(self._queue, (state.packs, state.technologies.bit_count(), state.steps, node, state))
