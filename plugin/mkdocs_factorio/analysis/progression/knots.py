"""Searches on a directed graph given as each node's successors."""

from collections.abc import Callable, Mapping, Sequence

from mkdocs_factorio.model.game import grouped

Edges = Mapping[int, Sequence[int]]


def components(edges: Edges) -> dict[int, int]:
    """A label for each node's strongly connected component."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    index = {node: position for position, node in enumerate(edges)}
    starts = [index[node] for node, ends in edges.items() for _ in ends]
    ends = [index[end] for each in edges.values() for end in each]
    matrix = coo_array(([1.0] * len(starts), (starts, ends)), shape=(len(index), len(index)))
    return dict(zip(edges, connected_components(matrix, connection="strong")[1].tolist(), strict=True))


def last_components(edges: Edges) -> list[tuple[int, ...]]:
    """The strongly connected components that no edge leaves."""
    labels = components(edges)
    left = {labels[node] for node, ends in edges.items() if any(labels[end] != labels[node] for end in ends)}
    return list(grouped((label, node) for node, label in labels.items() if label not in left).values())


def shortest_path(start: int, end: int, edges: Edges, preferred: Callable[[int], bool]) -> list[int]:
    """Of at least one step, and through preferred nodes only if there is such a path. There must be some path."""
    came_from = _search(start, end, edges, preferred)
    if end not in came_from:
        came_from = _search(start, end, edges, lambda _: True)
    path = [end, came_from[end]]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]


def _search(start: int, end: int, edges: Edges, allowed: Callable[[int], bool]) -> dict[int, int]:
    came_from: dict[int, int] = {}
    waiting = [start]
    for node in waiting:
        for onward in edges[node]:
            if onward not in came_from and (onward == end or allowed(onward)):
                came_from[onward] = node
                waiting.append(onward)
        if end in came_from:
            break
    return came_from
