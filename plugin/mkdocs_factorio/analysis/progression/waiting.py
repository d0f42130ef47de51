"""This module says what the nodes that are not reached are waiting for."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set

from mkdocs_factorio.analysis.graph import closure
from mkdocs_factorio.analysis.progression.closure import Closure
from mkdocs_factorio.analysis.progression.cycles import Edges
from mkdocs_factorio.analysis.progression.keys import Grant

# These are nodes that have lost their every way, numbered in the order in which the last one closed.
CutOff = Mapping[int, int]


class Waiting:
    """This answers questions about the part of a graph that a closure has not reached.

    It leaves out the ways that only take a thing apart, and those whose grant the closure lacks.
    """

    def __init__(self, start: Closure) -> None:
        self._closure = start
        self._graph = graph = start.graph
        self.ways_to: dict[int, list[int]] = {}
        for node, key in enumerate(graph.keys):
            if node not in start.reached and not isinstance(key, Grant):
                self.ways_to[node] = graph.main_ways_to(node)
        for way, grant in graph.grant_of_way.items():
            if graph.nodes[grant] in start.reached and graph.target[way] in self.ways_to:
                self.ways_to[graph.target[way]].append(way)
        self._counted_ways = {way for ways in self.ways_to.values() for way in ways}

    def gaps(self) -> list[int]:
        """Return the nodes that are not reached and have no way at all."""
        return [node for node, ways in self.ways_to.items() if not ways and node not in self._closure.reached]

    def unmet_needs(self, way: int) -> list[int]:
        """Return the needs of a way that are not reached."""
        return [need for need in self._graph.needs[way] if need not in self._closure.reached]

    def all_unmet_needs(self, node: int) -> list[int]:
        """Return the needs that are not reached, of all the ways to a node."""
        return [need for way in self.ways_to.get(node, ()) for need in self.unmet_needs(way)]

    def cut_off(self, batches: Iterable[Sequence[int]]) -> CutOff:
        """Return the nodes that lose their every way as one batch of nodes after another is taken away."""
        graph, reached = self._graph, self._closure.reached
        lost: dict[int, int] = {}
        open_ways = set(self._counted_ways)
        open_counts = {node: len(ways) for node, ways in self.ways_to.items()}

        def close_ways(node: int, _seen: Set[int]) -> Iterator[int]:
            """Close the ways that need a lost node, and yield the nodes that have none left."""
            lost.setdefault(node, len(lost))
            for way in graph.ways_needing[node]:
                target = graph.target[way]
                if way in open_ways and target not in reached:
                    open_ways.remove(way)
                    open_counts[target] -= 1
                    if not open_counts[target]:
                        yield target

        for batch in batches:
            closure(batch, close_ways)
        return lost

    def blockers(self, node: int, lost: CutOff) -> list[int] | None:
        """Return the need that closed each way to a lost node, the last one first, or None if a way has opened."""
        blockers = []
        for way in self.ways_to[node]:
            earlier = [need for need in self.unmet_needs(way) if lost.get(need, len(lost)) < lost[node]]
            if not earlier:
                return None
            blockers.append(min(earlier, key=lost.__getitem__))
        return sorted(blockers, key=lost.__getitem__, reverse=True)

    def edges(self, starts: Iterable[int], lost: CutOff) -> Edges:
        """Return what each node waits for, from the starts on, without the ways that need something lost."""
        edges: dict[int, list[int]] = {}

        def awaited(node: int, _seen: Set[int]) -> list[int]:
            """Note and return the unmet needs of the ways to a node that are still possible."""
            edges[node] = []
            for way in self.ways_to[node]:
                needs = self.unmet_needs(way)
                if lost.keys().isdisjoint(needs):
                    edges[node] += needs
            return edges[node]

        closure(starts, awaited)
        return edges

    def opened_by(self, start: int) -> list[int]:
        """Return the nodes that would be reached if this one were, itself included."""
        graph, missing, reached = self._graph, self._closure.missing, self._closure.reached
        met: Counter[int] = Counter()

        def opened(node: int, _seen: Set[int]) -> Iterator[int]:
            """Yield the nodes that have an open way once this one is reached too."""
            for way in graph.ways_needing[node]:
                met[way] += 1
                if met[way] == missing[way] and graph.target[way] not in reached:
                    yield graph.target[way]

        return closure([start], opened)
