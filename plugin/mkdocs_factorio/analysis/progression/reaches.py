"""This module turns a solver's states into what progression says of each thing and of each tier."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from mkdocs_factorio.analysis.progression.closure import NO_WAY, set_bits
from mkdocs_factorio.analysis.progression.keys import kind_of, without_location
from mkdocs_factorio.analysis.progression.results import Era, Reach, Tier
from mkdocs_factorio.analysis.progression.solver import Solver, State
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import HOME

# A granted root cause is part of an era if at least this share of the shown content rests on it.
_SHARE_FOR_AN_ERA = 1 / 20
_BASES_OF_ROOTS = ("evidence", "unexplained", "withdrawn")
_PROVIDING_TYPES = ("recipe", "technology")


class Reaches:
    """This describes how early each node of a solved graph is reached."""

    def __init__(self, solver: Solver, content: Sequence[Ref]) -> None:
        """`content` is the shown recipes and technologies."""
        self._solver = solver
        self._graph = solver.graph
        # This has the reached nodes in the order of a game.
        self.ranks = {node: rank for rank, node in enumerate(solver.in_order())}
        self._reaches: dict[int, Reach] = {}
        # Many nodes have the same packs, locations and grants, and so share one description of those.
        self._shared: dict[tuple[int, int, int], Reach] = {}
        counts: Counter[Ref] = Counter()
        for mask, count in Counter(state.grants for state in self._states_of(content)).items():
            counts.update(dict.fromkeys(self._roots(mask), count))
        self.era_grants = frozenset(root for root, count in counts.items() if count >= _SHARE_FOR_AN_ERA * len(content))

    def of(self, node: int | None) -> Reach | None:
        """Return the reach of a node, or None if there is no such node or it is not reached."""
        if node is None or node not in self.ranks:
            return None
        if node not in self._reaches:
            state = self._solver.states[node]
            shared = self._shared_part(state)
            technologies, via = self._last_technologies(state), self._provider(node)
            self._reaches[node] = Reach(self.ranks[node], shared.packs, technologies, via, shared.era, shared.grants)
        return self._reaches[node]

    def tiers(self, refs: Iterable[Ref]) -> Iterator[Tier]:
        """Yield a tier for those of these reached prototypes that need no science, and one for each last pack."""
        states, nodes = self._solver.states, self._graph.nodes
        by_last_pack = grouped((states[nodes[ref]].packs.bit_length(), ref) for ref in refs)
        announced = 0
        for _, members in sorted(by_last_pack.items()):
            common = states[nodes[members[0]]].packs
            for state in self._states_of(members):
                common &= state.packs
            yield Tier(
                packs=self._packs(common),
                new_packs=self._packs(common & ~announced),
                technologies=tuple(ref.name for ref in members if ref.type == "technology"),
                recipes=tuple(ref.name for ref in members if ref.type == "recipe"),
                items=tuple(ref for ref in members if ref.type in ("item", "fluid")),
            )
            announced |= common

    def _states_of(self, refs: Iterable[Ref]) -> list[State]:
        """Return the states of those prototypes that are reached."""
        states, nodes = self._solver.states, self._graph.nodes
        return [states[nodes[ref]] for ref in refs if nodes[ref] in states]

    def _packs(self, mask: int) -> tuple[Ref, ...]:
        """Return the science packs of a bitmask, in the order in which a player gets them."""
        return tuple(self._solver.packs[position] for position in set_bits(mask))

    def _roots(self, mask: int) -> frozenset[Ref]:
        """Return the subjects of the grants in a bitmask, without facts and without what is declared."""
        grants = [self._solver.grants[position] for position in set_bits(mask)]
        return frozenset(grant.subject for grant in grants if grant.basis in _BASES_OF_ROOTS)

    def _shared_part(self, state: State) -> Reach:
        """Return a reach that has only the packs, the era and the grants of a state."""
        masks = (state.packs, state.locations, state.grants)
        if masks not in self._shared:
            packs, roots = self._packs(state.packs), self._roots(state.grants)
            visited = [self._solver.locations[position] for position in set_bits(state.locations)]
            era = Era(frozenset(packs), frozenset((HOME, *visited)), roots & self.era_grants)
            self._shared[masks] = Reach(0, packs, (), era=era, grants=roots)
        return self._shared[masks]

    def _last_technologies(self, state: State) -> tuple[str, ...]:
        """Return the technologies that the way of a state needs, without those that another of them waits for."""
        if state.way == NO_WAY:
            return ()
        before = self._solver.state_after(state.way)
        last = before.technologies & ~before.implied
        return tuple(self._solver.technologies[position] for position in set_bits(last))

    def _provider(self, node: int) -> Ref | Source | None:
        """Return the recipe, source or technology that first gives an item or fluid, or None if it is handed out."""
        graph, way = self._graph, self._solver.states[node].way
        key = without_location(graph.keys[node])
        grant = graph.grant_of_way.get(way)
        if kind_of(key) not in ("item", "fluid") or (grant and grant.basis != "last-resort"):
            return None
        for need in graph.needs[way]:
            provider = without_location(graph.keys[need])
            if provider == key:
                # This is the same thing on the location where it is first had.
                return self._provider(need)
            if isinstance(provider, Source) or (isinstance(provider, Ref) and provider.type in _PROVIDING_TYPES):
                return provider
        return None
