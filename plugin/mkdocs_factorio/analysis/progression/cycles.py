"""This module has the searches among nodes that wait for one another."""

from collections.abc import Callable, Mapping, Sequence, Set

from mkdocs_factorio.analysis.graph import closure, components

# These are the nodes that each node waits for.
Edges = Mapping[int, Sequence[int]]


def innermost_cycle(edges: Edges) -> list[int]:
    """Return a strongly connected component that waits for nothing outside itself."""
    return next(components(edges, edges.__getitem__))


def shortest_path(start: int, end: int, edges: Edges, is_preferred: Callable[[int], bool]) -> list[int]:
    """Return the nodes of a shortest path of at least one step, through preferred nodes only if there is one."""
    came_from = _predecessors(start, edges, lambda node: node == end or is_preferred(node))
    if end not in came_from:
        came_from = _predecessors(start, edges, lambda _: True)
    path = [end, came_from[end]]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]


def _predecessors(start: int, edges: Edges, is_allowed: Callable[[int], bool]) -> dict[int, int]:
    """Return the node before each one on a shortest path to it from the start, through allowed nodes."""
    came_from: dict[int, int] = {}

    def step_on(node: int, _reached: Set[int]) -> list[int]:
        """Return the allowed nodes that follow a node, and note how the new ones were reached."""
        following = [other for other in edges[node] if is_allowed(other)]
        for other in following:
            came_from.setdefault(other, node)
        return following

    closure([start], step_on)
    return came_from
