"""Where Graphviz puts boxes and edges. It is given only numbers, so many diagrams share one layout."""

import json
import threading
from functools import lru_cache
from typing import NamedTuple

from mkdocs_factorio.cache import Cache, digest

Edges = tuple[tuple[int, int], ...]

_COLUMN_GAP = 36
_ROW_GAP = 10
_POINTS_PER_INCH = 72
_MARGIN = 14
# Every edge arrives from the left.
_ARROWHEAD = "m-5-4l5 4-5 4"
# Past this, Graphviz's search for the best order and position is cut short, and edges get more room.
_LARGE_GRAPH = 120
# It keeps global state, and `serve` renders pages on several threads.
_GRAPHVIZ = threading.Lock()


class Shape(NamedTuple):
    nodes: int
    edges: Edges
    node_width: int
    node_height: int


class Layout(NamedTuple):
    width: int
    height: int
    # The top left corner of each node.
    corners: list[tuple[int, int]]
    # SVG path data for each edge.
    paths: list[str]


def _inches(points: float) -> str:
    return f"{points / _POINTS_PER_INCH:.4f}"


def _dot(shape: Shape) -> str:
    import graphviz

    graph = graphviz.Digraph(
        graph_attr={"rankdir": "LR", "ranksep": _inches(_COLUMN_GAP), "nodesep": _inches(_ROW_GAP)},
        node_attr={"shape": "box", "fixedsize": "true", "label": ""}
        | {"width": _inches(shape.node_width), "height": _inches(shape.node_height)},
        edge_attr={"arrowhead": "none", "tailport": "e", "headport": "w"},
        body=[f"{node}\n" for node in range(shape.nodes)] + [f"{tail}->{head}\n" for tail, head in shape.edges],
    )
    if shape.nodes > _LARGE_GRAPH:
        graph.attr(nslimit="1", nslimit1="2", mclimit="0.2", searchsize="5", ranksep=_inches(2 * _COLUMN_GAP))
    return str(graph.source)


def _run_graphviz(shape: Shape) -> Layout:
    import pygraphviz

    with _GRAPHVIZ:
        plain = pygraphviz.AGraph(string=_dot(shape)).draw(format="plain", prog="dot").decode()
    rows = [line.split() for line in plain.replace("\\\n", "").splitlines()]
    width, height = (float(value) * _POINTS_PER_INCH for value in rows[0][2:4])

    def point(x: str, y: str) -> tuple[int, int]:
        return round(float(x) * _POINTS_PER_INCH) + _MARGIN, round(height - float(y) * _POINTS_PER_INCH) + _MARGIN

    centres = {int(row[1]): point(row[2], row[3]) for row in rows if row[0] == "node"}
    half_width, half_height = shape.node_width // 2, shape.node_height // 2
    paths = {}
    for row in rows:
        if row[0] != "edge":
            continue
        tail, head = int(row[1]), int(row[2])
        points = [point(row[index], row[index + 1]) for index in range(4, 4 + 2 * int(row[3]), 2)]
        first, *others = (f"{x} {y}" for x, y in points)
        paths[tail, head] = f"M{first}C{' '.join(others)}{_ARROWHEAD}"
    return Layout(
        round(width) + 2 * _MARGIN,
        round(height) + 2 * _MARGIN,
        [(centres[node][0] - half_width, centres[node][1] - half_height) for node in range(shape.nodes)],
        [paths.get(edge, "") for edge in shape.edges],
    )


@lru_cache(maxsize=32768)
def lay_out(shape: Shape) -> Layout:
    cache, key = Cache("layouts", "site/diagrams/layout.py"), digest(repr(shape))
    stored = cache.get(key)
    if stored is None:
        stored = json.dumps(_run_graphviz(shape)).encode()
        cache.put(key, stored)
    return Layout(*json.loads(stored))
