"""Has Graphviz place boxes and edges. It is given only numbers, so many diagrams share one layout."""

import json
import threading
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.cache import Cache, digest

# Each edge is the number of its tail and the number of its head.
Edges = tuple[tuple[int, int], ...]

_COLUMN_GAP = 36
_ROW_GAP = 10
_POINTS_PER_INCH = 72
_MARGIN = 14
# Every edge arrives from the left.
_ARROWHEAD = "m-5-4l5 4-5 4"
# Graphviz's work grows faster than the nodes, and than the gaps between columns that the edges cross in all.
# Past the first limits its search is cut short, and edges get more room. Past the second it is not asked.
_LARGE_NODES, _LARGE_CROSSINGS = 120, 1000
_MOST_NODES, _MOST_CROSSINGS = 1500, 20_000
# Among more boxes, edges run straight.
_MOST_AVOIDED = 60
# It keeps global state, and `serve` renders pages on several threads.
_GRAPHVIZ = threading.Lock()


class BareGraph(NamedTuple):
    """A graph as bare numbers: how many nodes it has, which of them are joined, and the size of a node."""

    node_count: int
    edges: Edges
    node_width: int
    node_height: int


class Layout(NamedTuple):
    """A layout says where the nodes and edges of a graph go, in pixels."""

    width: int
    height: int
    # The top left corner of each node.
    corners: list[tuple[int, int]]
    # SVG path data for each edge.
    paths: list[str]


class PlacedBox(NamedTuple):
    """A box by its centre and its size, in pixels."""

    x: int
    y: int
    width: int
    height: int


def _inches(points: float) -> str:
    """Return a length in points as inches, written for Graphviz."""
    return f"{points / _POINTS_PER_INCH:.4f}"


def _dot_source(graph: BareGraph, is_large: bool) -> str:
    """Return the DOT source that lays a graph out from left to right. A large one gets a shorter search."""
    import graphviz

    dot = graphviz.Digraph(
        graph_attr={"rankdir": "LR", "ranksep": _inches(_COLUMN_GAP), "nodesep": _inches(_ROW_GAP)},
        node_attr={"shape": "box", "fixedsize": "true", "label": ""}
        | {"width": _inches(graph.node_width), "height": _inches(graph.node_height)},
        edge_attr={"arrowhead": "none", "tailport": "e", "headport": "w"},
        body=[f"{node}\n" for node in range(graph.node_count)] + [f"{tail}->{head}\n" for tail, head in graph.edges],
    )
    if is_large:
        dot.attr(nslimit="1", nslimit1="2", mclimit="0.2", searchsize="5", ranksep=_inches(2 * _COLUMN_GAP))
    return str(dot.source)


def _run_graphviz(
    source: str, engine: str, sizes: Sequence[tuple[int, int]], edges: Edges, arrowhead: str = ""
) -> Layout:
    """Run a Graphviz engine on DOT source, and return its layout. `sizes` has each node's width and height."""
    import pygraphviz

    with _GRAPHVIZ:
        plain = pygraphviz.AGraph(string=source).draw(format="plain", prog=engine).decode()
    # The rows are `graph SCALE WIDTH HEIGHT`, `node NAME X Y ...` and `edge TAIL HEAD COUNT X Y X Y ...`.
    rows = [line.split() for line in plain.replace("\\\n", "").splitlines()]
    width, height = (float(value) * _POINTS_PER_INCH for value in rows[0][2:4])

    def to_pixels(x: str, y: str) -> tuple[int, int]:
        """Convert a point from Graphviz's inches, whose y runs upwards."""
        return round(float(x) * _POINTS_PER_INCH) + _MARGIN, round(height - float(y) * _POINTS_PER_INCH) + _MARGIN

    centres = {}
    paths = {}
    for kind, *values in rows:
        if kind == "node":
            name, x, y = values[:3]
            centres[int(name)] = to_pixels(x, y)
        elif kind == "edge":
            tail, head, point_count = map(int, values[:3])
            coordinates = values[3 : 3 + 2 * point_count]
            points = map(to_pixels, coordinates[::2], coordinates[1::2])
            first, *others = (f"{x} {y}" for x, y in points)
            paths[tail, head] = f"M{first}C{' '.join(others)}{arrowhead}"
    corners = []
    for node, (node_width, node_height) in enumerate(sizes):
        centre_x, centre_y = centres[node]
        corners.append((centre_x - node_width // 2, centre_y - node_height // 2))
    edge_paths = [paths.get(edge, "") for edge in edges]
    return Layout(round(width) + 2 * _MARGIN, round(height) + 2 * _MARGIN, corners, edge_paths)


def _columns(graph: BareGraph) -> dict[int, int]:
    """Return each node's column, which is one after that of its last predecessor. Predecessors come first."""
    predecessors: list[list[int]] = [[] for _ in range(graph.node_count)]
    for tail, head in graph.edges:
        predecessors[head].append(tail)
    columns: dict[int, int] = {}
    for group in components(range(graph.node_count), predecessors.__getitem__):
        for node in group:
            columns[node] = 1 + max((columns.get(tail, -1) for tail in predecessors[node]), default=-1)
    return columns


def _stack_in_columns(graph: BareGraph, columns: dict[int, int]) -> Layout:
    """Lay a graph out without Graphviz, by filling each column from the top. An edge may pass behind a node."""
    step_x, step_y = graph.node_width + 2 * _COLUMN_GAP, graph.node_height + _ROW_GAP
    filled: Counter[int] = Counter()
    corners = [(0, 0)] * graph.node_count
    for node, column in columns.items():
        corners[node] = _MARGIN + column * step_x, _MARGIN + filled[column] * step_y
        filled[column] += 1

    paths = []
    for tail, head in graph.edges:
        (tail_left, tail_top), (head_left, head_top) = corners[tail], corners[head]
        start_x, start_y = tail_left + graph.node_width, tail_top + graph.node_height // 2
        end_x, end_y = head_left, head_top + graph.node_height // 2
        controls = f"{start_x + _COLUMN_GAP} {start_y} {end_x - _COLUMN_GAP} {end_y}"
        paths.append(f"M{start_x} {start_y}C{controls} {end_x} {end_y}{_ARROWHEAD}")

    width, height = len(filled) * step_x + _MARGIN, max(filled.values()) * step_y + 2 * _MARGIN
    return Layout(width, height, corners, paths)


def _compute_layout(graph: BareGraph) -> Layout:
    """Work out a graph's layout: with Graphviz, or in plain columns if it is too large for that."""
    columns = _columns(graph)
    crossings = sum(abs(columns[head] - columns[tail]) for tail, head in graph.edges)
    if graph.node_count > _MOST_NODES or crossings > _MOST_CROSSINGS:
        return _stack_in_columns(graph, columns)
    source = _dot_source(graph, graph.node_count > _LARGE_NODES or crossings > _LARGE_CROSSINGS)
    return _run_graphviz(
        source, "dot", [(graph.node_width, graph.node_height)] * graph.node_count, graph.edges, _ARROWHEAD
    )


def spread_out(boxes: Sequence[PlacedBox], edges: Edges) -> Layout:
    """Return a layout in which the boxes are moved just so far that none overlaps, with the edges around them."""
    import graphviz

    dot = graphviz.Digraph(
        graph_attr={
            "overlap": "vpsc",
            "sep": "+30,18",
            "esep": "+1",
            "splines": str(len(boxes) <= _MOST_AVOIDED).lower(),
        },
        node_attr={"shape": "ellipse", "fixedsize": "true", "label": ""},
        edge_attr={"arrowhead": "none"},
    )
    for node, (x, y, width, height) in enumerate(boxes):
        dot.node(str(node), pos=f"{x},{-y}", width=_inches(width), height=_inches(height))
    dot.edges((str(tail), str(head)) for tail, head in edges)
    return _run_graphviz(dot.source, "nop", [(box.width, box.height) for box in boxes], edges)


@lru_cache(maxsize=32768)
def lay_out(graph: BareGraph) -> Layout:
    """Return the layout of a graph from left to right, out of the cache if it is there."""
    cache = Cache("layouts", "site/diagrams/layout.py")
    key = digest(repr(graph))
    stored = cache.get(key)
    if stored is None:
        stored = json.dumps(_compute_layout(graph)).encode()
        cache.put(key, stored)
    return Layout(*json.loads(stored))
