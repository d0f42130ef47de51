"""Strongly connected components, without recursion, so that no chain is too long."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)


def components(nodes: Iterable[_Node], needs: Callable[[_Node], Iterable[_Node]]) -> Iterator[list[_Node]]:
    """The groups of nodes that need each other, each after all the groups that it needs."""
    place: dict[_Node, int] = {}
    done: set[_Node] = set()
    open_nodes: list[_Node] = []
    # Where in `open_nodes` each group that may still grow starts.
    starts: list[int] = []
    path: list[tuple[_Node, Iterator[_Node]]] = []

    def enter(node: _Node) -> None:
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
                    while starts[-1] > place[other]:
                        starts.pop()
            else:
                path.pop()
                if starts[-1] == place[node]:
                    group = open_nodes[starts.pop() :]
                    del open_nodes[-len(group) :]
                    done.update(group)
                    yield group


def members(bits: int) -> Iterator[int]:
    """The positions of the set bits, lowest first."""
    digits = bin(bits)
    place = len(digits)
    while (place := digits.rfind("1", 2, place)) >= 0:
        yield len(digits) - 1 - place
