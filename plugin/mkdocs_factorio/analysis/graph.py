"""This module has the general searches on directed graphs. None uses recursion, so no chain is too long."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from typing import Generic, TypeVar

from mkdocs_factorio.model.components import components as components

_Node = TypeVar("_Node", bound=Hashable)
_Step = TypeVar("_Step", bound=Hashable)


def component_numbers(nodes: Iterable[_Node], needs: Callable[[_Node], Iterable[_Node]]) -> dict[_Node, int]:
    """Return a number for each node, which two nodes share only if they are in one strongly connected component."""
    numbers: dict[_Node, int] = {}
    for number, group in enumerate(components(nodes, needs)):
        numbers |= dict.fromkeys(group, number)
    return numbers


def closure(starts: Iterable[_Node], following: Callable[[_Node, Set[_Node]], Iterable[_Node]]) -> list[_Node]:
    """Return the start nodes and all that follow from them, each once and the nearest first.

    `following` is given a node and all that are reached so far, so it can hold back what needs several of them.
    """
    ordered = list(dict.fromkeys(starts))
    reached = set(ordered)
    # The list grows while it is read.
    for node in ordered:
        for other in following(node, reached):
            if other not in reached:
                reached.add(other)
                ordered.append(other)
    return ordered


def prune_unsupplied(needs: Mapping[_Step, Iterable[_Node]], gives: Mapping[_Step, Iterable[_Node]]) -> list[_Step]:
    """Return the steps that are left once every step is dropped which needs a node that no remaining step gives."""
    giver_counts: Counter[_Node] = Counter()
    takers: dict[_Node, list[_Step]] = {}
    for step, needed in needs.items():
        giver_counts.update(gives[step])
        for node in needed:
            takers.setdefault(node, []).append(step)

    dropped: set[_Step] = set()
    lacking = [node for node in takers if not giver_counts[node]]
    while lacking:
        for step in takers.get(lacking.pop(), ()):
            if step in dropped:
                continue
            dropped.add(step)
            for node in gives[step]:
                giver_counts[node] -= 1
                if not giver_counts[node]:
                    lacking.append(node)
    return [step for step in needs if step not in dropped]


class Ancestry(Generic[_Node]):
    """This knows the ancestors of every node of a graph. A set of nodes is a bitmask, so large graphs stay cheap."""

    def __init__(self, nodes: Iterable[_Node], parents: Callable[[_Node], Iterable[_Node]]) -> None:
        # Each comes after its parents, unless they are in a cycle with it.
        self.nodes: list[_Node] = []
        self._positions: dict[_Node, int] = {}
        self._ancestors: dict[_Node, int] = {}
        for group in components(nodes, parents):
            for node in group:
                self._positions[node] = len(self.nodes)
                self.nodes.append(node)
            inherited = 0
            for node in group:
                inherited |= self.with_ancestors(parents(node))
            for node in group:
                self._ancestors[node] = inherited & ~self.bit(node)

    def bit(self, node: _Node) -> int:
        """Return the bitmask of one node, or 0 if it is not in the graph."""
        return 1 << self._positions[node] if node in self._positions else 0

    def bitmask(self, nodes: Iterable[_Node]) -> int:
        """Return the bitmask of those of the nodes that are in the graph."""
        mask = 0
        for node in nodes:
            mask |= self.bit(node)
        return mask

    def ancestors(self, node: _Node) -> int:
        """Return the bitmask of a node's parents, their parents and so on. It never holds the node itself."""
        return self._ancestors.get(node, 0)

    def with_ancestors(self, nodes: Iterable[_Node]) -> int:
        """Return the bitmask of the nodes and all their ancestors."""
        mask = 0
        for node in nodes:
            mask |= self.bit(node) | self.ancestors(node)
        return mask

    def nodes_in(self, mask: int) -> Iterator[_Node]:
        """Yield the nodes of a bitmask, each after its parents."""
        # Searching the digits is far quicker than shifting a long integer.
        lowest_first = f"{mask:b}"[::-1]
        position = lowest_first.find("1")
        while position >= 0:
            yield self.nodes[position]
            position = lowest_first.find("1", position + 1)
