"""Describes what a diagram shows, before it has a layout."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mkdocs_factorio.model.prototypes import Ref


class Node(NamedTuple):
    """A box that stands for one prototype."""

    ref: Ref
    title: str
    # Shown under the title: small icons, else a few words.
    packs: tuple[Ref, ...] = ()
    note: str = ""
    # `current`, `own`, `raw`, `added`, `removed` or `changed`.
    state: str = ""
    # Whether more leads into it than the diagram shows.
    cut_off: bool = False


class Edge(NamedTuple):
    """An arrow from what is needed to what needs it."""

    tail: Ref
    head: Ref
    # `added` or `removed`.
    state: str = ""


class Diagram(NamedTuple):
    """The boxes and arrows of a diagram, with a label for screen readers."""

    label: str
    nodes: Sequence[Node]
    edges: Sequence[Edge]


def essential_edges(predecessors: Mapping[Ref, Iterable[Ref]]) -> list[Edge]:
    """Return an edge to each node from each of its predecessors, less those that a longer path implies.

    A predecessor that is no key of the mapping is left out.
    """
    tails_of: dict[Ref, list[Ref]] = {}
    for node, tails in predecessors.items():
        tails_of[node] = [tail for tail in tails if tail in predecessors and tail != node]
    bits = {node: 1 << index for index, node in enumerate(tails_of)}
    ancestors = _ancestor_masks(tails_of, bits)
    edges = []
    for node, tails in tails_of.items():
        implied = 0
        for tail in tails:
            # In a cycle everything implies everything, and no edge would be left.
            if not ancestors[tail] & (bits[tail] | bits[node]):
                implied |= ancestors[tail]
        edges += [Edge(tail, node) for tail in tails if not implied & bits[tail]]
    return edges


def _ancestor_masks(tails_of: Mapping[Ref, list[Ref]], bits: Mapping[Ref, int]) -> dict[Ref, int]:
    """Return for each node a bitmask of the nodes that lead to it. Inside a cycle, a mask may lack some."""
    ancestors: dict[Ref, int] = {}
    for start in tails_of:
        stack = [(start, False)]
        while stack:
            node, tails_are_done = stack.pop()
            if tails_are_done:
                for tail in tails_of[node]:
                    ancestors[node] |= ancestors[tail] | bits[tail]
            elif node not in ancestors:
                ancestors[node] = 0
                stack.append((node, True))
                stack += [(tail, False) for tail in tails_of[node]]
    return ancestors
