"""This module finds the cycles of a directed graph. It uses no recursion, so no chain is too long."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def components(nodes: Iterable[_Node], needs: Callable[[_Node], Iterable[_Node]]) -> Iterator[list[_Node]]:
    """Yield the strongly connected components: groups of nodes that need each other, each after those that it needs."""
    place: dict[_Node, int] = {}
    done: set[_Node] = set()
    open_nodes: list[_Node] = []
    # These are the places in `open_nodes` where the groups start that may still grow.
    starts: list[int] = []
    path: list[tuple[_Node, Iterator[_Node]]] = []

    def enter(node: _Node) -> None:
        """Open a group for a node that is seen for the first time, and put the node at the end of the path."""
        place[node] = len(open_nodes)
        starts.append(len(open_nodes))
        open_nodes.append(node)
        path.append((node, iter(needs(node))))

    for root in nodes:
        if root not in place:
            enter(root)
        while path:
            node, unseen = path[-1]
            for other in unseen:
                if other not in place:
                    enter(other)
                    break
                if other not in done:
                    # It leads back into the path, so the groups from there on are one.
                    while starts[-1] > place[other]:
                        starts.pop()
            else:
                path.pop()
                if starts[-1] == place[node]:
                    group = open_nodes[starts.pop() :]
                    del open_nodes[-len(group) :]
                    done.update(group)
                    yield group
