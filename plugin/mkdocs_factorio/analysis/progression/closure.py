"""This module works out what can be reached at all, however late, and on which grants that rests."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from heapq import heappop, heappush

from mkdocs_factorio.analysis.progression.graph import Graph
from mkdocs_factorio.analysis.progression.keys import Grant

# This takes the place of the way to a node that is supposed, and not reached.
NO_WAY = -1


def set_bits(mask: int) -> list[int]:
    """Return the positions of the bits that are set in a bitmask, the lowest first."""
    positions = []
    while mask:
        highest = mask.bit_length() - 1
        positions.append(highest)
        mask ^= 1 << highest
    return positions[::-1]


class Closure:
    """A closure holds all the nodes that follow from the graph and from what has been supposed."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.reached: set[int] = set()
        # This says for each way how many of its needs are not reached.
        self.missing: list[int] = []
        self.update()

    def update(self) -> None:
        """Take in the ways that the graph has gained since the last time."""
        graph = self.graph
        graph.update()
        opened = []
        for way in range(len(self.missing), len(graph.needs)):
            needs = graph.needs[way]
            count = len(needs) - len(self.reached.intersection(needs))
            self.missing.append(count)
            if not count:
                opened.append(graph.target[way])
        self.suppose(opened)

    def suppose(self, nodes: Iterable[int]) -> None:
        """Count these nodes as reached, along with all that follows from them."""
        ways_needing, target = self.graph.ways_needing, self.graph.target
        missing, reached = self.missing, self.reached
        waiting = list(nodes)
        while waiting:
            node = waiting.pop()
            if node in reached:
                continue
            reached.add(node)
            for way in ways_needing[node]:
                missing[way] -= 1
                if not missing[way]:
                    waiting.append(target[way])

    def with_grants(self, grants: Iterable[Grant]) -> "Closure":
        """Return a new closure that also has these grants, and all that follows from them."""
        self.update()
        larger = copy(self)
        larger.reached, larger.missing = set(self.reached), list(self.missing)
        larger.suppose(self.graph.node(grant) for grant in grants)
        return larger


class Support:
    """This says, for each node that some grants add to a closure, which of those grants it rests on.

    A node does without the last of the grants if it can, then without the one before, and so on.
    """

    def __init__(self, start: Closure, grants: Sequence[Grant]) -> None:
        start.update()
        self.graph = graph = start.graph
        self.grants = grants
        # A bitmask over `grants`, for each added node. Every node comes after those that it needs.
        self.masks: dict[int, int] = {}
        self.way_to: dict[int, int] = {}
        missing = list(start.missing)
        queue = [(1 << position, NO_WAY, graph.node(grant)) for position, grant in enumerate(grants)]
        while queue:
            mask, way, node = heappop(queue)
            if node in self.masks:
                continue
            self.masks[node], self.way_to[node] = mask, way
            for onward in graph.ways_needing[node]:
                missing[onward] -= 1
                target = graph.target[onward]
                if not missing[onward] and target not in start.reached and target not in self.masks:
                    heappush(queue, (self.mask_of(graph.needs[onward]), onward, target))

    def mask_of(self, nodes: Iterable[int]) -> int:
        """Return the bitmask of the grants that any of these nodes rests on."""
        mask = 0
        for node in nodes:
            mask |= self.masks.get(node, 0)
        return mask

    def grants_behind(self, nodes: Iterable[int]) -> Iterator[Grant]:
        """Yield the grants that any of these nodes rests on, in their order."""
        return (self.grants[position] for position in set_bits(self.mask_of(nodes)))

    def allows(self, way: int) -> bool:
        """Return whether a way needs no grant that its target can do without."""
        return not self.mask_of(self.graph.needs[way]) & ~self.masks.get(self.graph.target[way], 0)
