"""Finds why nodes were not reached, by assuming one root cause after another until they are.

The solver then holds a way to every goal, which passes through the causes that hold it up.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence

from mkdocs_factorio.analysis.progression.graph import Need
from mkdocs_factorio.analysis.progression.solver import Solver
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref

_MATERIALS = ("item", "fluid")
_SHOWN_TYPES = ("recipe", "technology", "space-location", *_MATERIALS)


def is_shown(game: Game, ref: Ref) -> bool:
    prototype = game.get(ref)
    return not prototype.hidden and not prototype.parameter


class RootFinder:
    def __init__(self, game: Game, solver: Solver) -> None:
        self.game = game
        self.solver = solver
        self.graph = solver.graph
        # For each root that needs itself, the shortest circle from it back to it.
        self.circles: dict[int, list[int]] = {}

    def assume_gaps(self) -> None:
        """Assume every need of a shown thing that nothing could meet. Goals then take as few as they can."""
        for node, ways in enumerate(self.graph.ways_to):
            subject = None if ways or node in self.solver.states else self.graph.subject(node)
            if subject and subject.type in _SHOWN_TYPES and is_shown(self.game, subject):
                self.solver.assume(node)
        self.solver.run()

    def reach(self, goals: Sequence[int]) -> None:
        states = self.solver.states
        while goals := [goal for goal in goals if goal not in states]:
            dead = self._dead_ends()
            doomed = sorted((goal for goal in goals if goal in dead), key=dead.__getitem__)
            # The nearest first: what they lack is often all that holds up the rest.
            for goal in doomed:
                while goal not in states and (root := self._walk_down(goal, dead)) is not None:
                    self._assume(root)
            if not doomed:
                self._break_circles(goals, dead)

    def _assume(self, node: int) -> None:
        self.solver.assume(node)
        self.solver.run()

    def _unmet(self, way: int) -> list[int]:
        return [need for need in self.graph.needs[way] if need not in self.solver.states]

    def _dead_ends(self) -> dict[int, int]:
        """The nodes whose every way leads to a node with no way, numbered from the nearest to one."""
        graph, states = self.graph, self.solver.states
        dead = [node for node, ways in enumerate(graph.ways_to) if not ways and node not in states]
        closed: set[int] = set()
        closed_count: Counter[int] = Counter()
        for node in dead:
            for way in graph.ways_needing[node]:
                target = graph.target[way]
                if way not in closed and target not in states:
                    closed.add(way)
                    closed_count[target] += 1
                    if closed_count[target] == len(graph.ways_to[target]):
                        dead.append(target)
        return {node: position for position, node in enumerate(dead)}

    def _walk_down(self, node: int, dead: dict[int, int]) -> int | None:
        """The dead end to blame; None when assumptions have opened a way since `dead` was made."""
        while True:
            causes = [
                min((need for need in self._unmet(way) if dead.get(need, len(dead)) < dead[node]), default=None)
                for way in self.graph.ways_to[node]
            ]
            if None in causes:
                return None
            key = self.graph.keys[node]
            is_material = isinstance(key, Ref) and key.type in _MATERIALS
            onward = [cause for cause in causes if cause is not None and (not is_material or self._is_meant(cause))]
            if not onward:
                return node
            node = min(onward, key=dead.__getitem__)

    def _is_meant(self, provider: int) -> bool:
        """False for a recipe or source that was taken out of the game, or was never in it."""
        key = self.graph.keys[provider]
        if isinstance(key, Ref) and is_shown(self.game, key):
            return True
        needs = [need for way in self.graph.ways_to[provider] for need in self._unmet(way)]
        refs = [ref for need in needs if isinstance(ref := self.graph.keys[need], Ref)]
        return all(self.graph.ways_to[need] for need in needs) and all(is_shown(self.game, ref) for ref in refs)

    def _break_circles(self, goals: Iterable[int], dead: dict[int, int]) -> None:
        waits_for: dict[int, list[int]] = {}
        waiting = deque(goals)
        while waiting:
            node = waiting.popleft()
            if node not in waits_for:
                ways = (self._unmet(way) for way in self.graph.ways_to[node])
                waits_for[node] = [need for needs in ways if not any(map(dead.__contains__, needs)) for need in needs]
                waiting += waits_for[node]
        for knot in _last_components(waits_for):
            # Breaking an earlier knot may have opened this one through a way that was set aside.
            if not any(node in self.solver.states for node in knot):
                root = self._most_fruitful(knot)
                self.circles[root] = _shortest_circle(root, waits_for, self._is_plain)
                self._assume(root)

    def _is_plain(self, node: int) -> bool:
        key = self.graph.keys[node]
        return not isinstance(key, Ref) or is_shown(self.game, key)

    def _most_fruitful(self, knot: Sequence[int]) -> int:
        """The member that opens the most. Of equals, a building, then the material with the most uses."""
        members = {node: key for node in knot if isinstance(key := self.graph.keys[node], Ref)}
        materials = [node for node, ref in members.items() if ref.type in _MATERIALS]
        heated = [node for node in knot if isinstance(key := self.graph.keys[node], Need) and key.kind == "temperature"]
        supplied = [node for node in knot if isinstance(key := self.graph.keys[node], Need) and key.kind == "working"]

        def preference(node: int) -> tuple[bool, int, int]:
            item = self.game.items.get(members[node].name) if node in members else None
            builds_machine = bool(item and item.place_result and item.place_result.name in self.game.machines)
            return not builds_machine, -len(self.graph.ways_needing[node]), node

        best, most = knot[0], 0
        covered: set[int] = set()
        for node in sorted(materials + heated or list(members) or supplied, key=preference):
            # What another member opens cannot open more than that member does.
            if node not in covered:
                opened = self._opened_by(node)
                covered.update(opened)
                if len(opened) > most:
                    best, most = node, len(opened)
        return best

    def _opened_by(self, start: int) -> set[int]:
        graph, solver = self.graph, self.solver
        met: Counter[int] = Counter()
        opened, waiting = {start}, [start]
        for node in waiting:
            for way in graph.ways_needing[node]:
                met[way] += 1
                target = graph.target[way]
                if met[way] == solver.missing[way] and target not in opened and target not in solver.states:
                    opened.add(target)
                    waiting.append(target)
        return opened


def _last_components(edges: dict[int, list[int]]) -> list[tuple[int, ...]]:
    """The strongly connected components that no edge leaves."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    index = {node: position for position, node in enumerate(edges)}
    starts = [index[node] for node, ends in edges.items() for _ in ends]
    ends = [index[end] for each in edges.values() for end in each]
    matrix = coo_array(([1.0] * len(starts), (starts, ends)), shape=(len(index), len(index)))
    labels: list[int] = connected_components(matrix, connection="strong")[1].tolist()
    left = {labels[start] for start, end in zip(starts, ends, strict=True) if labels[start] != labels[end]}
    return list(grouped((labels[index[node]], node) for node in edges if labels[index[node]] not in left).values())


def _shortest_circle(root: int, edges: dict[int, list[int]], preferred: Callable[[int], bool]) -> list[int]:
    """From the root back to it; through preferred nodes only, if there is such a circle."""
    came_from: dict[int, int] = {}
    for strict in (True, False):
        came_from, waiting = {}, [root]
        for node in waiting:
            for end in edges[node]:
                if end not in came_from and (not strict or end == root or preferred(end)):
                    came_from[end] = node
                    waiting.append(end)
            if root in came_from:
                break
        if root in came_from:
            break
    circle = [root, came_from[root]]
    while circle[-1] != root:
        circle.append(came_from[circle[-1]])
    return circle[::-1]
