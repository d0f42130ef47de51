"""Cycles of recipes that gain: those that breed a good from other supplies, and those that gain from nothing."""

from collections import Counter
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from typing import Protocol, TypeVar

import highspy

from mkdocs_factorio.analysis.costs.programme import add_columns, add_rows, is_solved, new_solver
from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.model.game import grouped

# A cycle that must run more often than this for one unit gains only by rounding.
_MOST_CRAFTS = 1e7


class _Flowing(Hashable, Protocol):
    @property
    def inputs(self) -> Mapping[int, float]: ...

    @property
    def outputs(self) -> Mapping[int, float]: ...


_Way = TypeVar("_Way", bound=_Flowing)


def cycles_among(ways: Iterable[_Way], supplied: Container[int] = ()) -> list[list[_Way]]:
    """The groups of ways that feed one another with what is not supplied."""
    listed = list(ways)
    makers = grouped((node, way) for way in listed for node in way.outputs if node not in supplied)

    def needs(each: _Way | int) -> Iterable[_Way | int]:
        return makers.get(each, ()) if isinstance(each, int) else each.inputs

    starts: list[_Way | int] = [*listed]
    groups = components(starts, needs)
    return [[each for each in group if not isinstance(each, int)] for group in groups if len(group) > 1]


def self_sufficient(ways: Iterable[_Way], supplied: Container[int] = ()) -> list[list[_Way]]:
    """The cycles that remain when every way is dropped that needs what is neither supplied nor made by the rest."""
    alive = dict.fromkeys(ways)
    users = grouped((node, way) for way in alive for node in way.inputs if node not in supplied)
    makers = Counter(node for way in alive for node in way.outputs)
    lacking = [node for node in users if node not in makers]
    for node in lacking:
        for way in [way for way in users[node] if way in alive]:
            del alive[way]
            makers.subtract(way.outputs.keys())
            lacking += (made for made in way.outputs if not makers[made] and made in users)
    return cycles_among(alive, supplied)


def _net(way: _Flowing) -> list[tuple[int, float]]:
    return [*((node, -amount) for node, amount in way.inputs.items()), *way.outputs.items()]


def _solver(ways: Sequence[_Way], nodes: Sequence[int], effort: float) -> highspy.Highs:
    """Its rows say that no node is used more than it is made."""
    rows = {node: row for row, node in enumerate(nodes)}
    solver = new_solver()
    add_rows(solver, len(rows))
    columns = [{rows[node]: flow for node, flow in _net(way) if node in rows} for way in ways]
    add_columns(solver, columns, [effort] * len(ways), _MOST_CRAFTS)
    return solver


def bred(cycle: Sequence[_Way], supplied: Container[int]) -> list[int]:
    """The nodes of a cycle that it can give a lasting surplus of, once it is started."""
    nodes = sorted({node for way in cycle for node in way.inputs if node not in supplied})
    solver = _solver(cycle, nodes, 0)
    add_columns(solver, [{row: -1} for row in range(len(nodes))], [-1] * len(nodes), 1)
    solver.run()
    return [node for node, gain in zip(nodes, solver.getSolution().col_value[len(cycle) :], strict=False) if gain > 0.5]


def free_loop_closers(ways: Sequence[_Way], endless: Container[int]) -> set[_Way]:
    """Of each cycle that gains from nothing, the ways that only lead back towards the raw resources.

    Two kinds are left alone: a farm, which takes what comes from an endless fluid, and a generator, which gains only
    what nothing else makes.
    """
    makers = Counter(node for way in ways for node in way.outputs)
    from_water = _depths([way for way in ways if way.inputs or all(node in endless for node in way.outputs)])
    closers: set[_Way] = set()
    depths: dict[int, int] = {}
    for cycle in self_sufficient(way for way in ways if way.inputs and from_water.keys().isdisjoint(way.inputs)):
        nodes = sorted({node for way in cycle for node in (*way.inputs, *way.outputs)})
        solver = _solver(cycle, nodes, 1)
        gains = [sum(flow for node, flow in _net(way) if makers[node] > 1) for way in cycle]
        solver.addRow(1, highspy.kHighsInf, len(cycle), list(range(len(cycle))), gains)
        while is_solved(solver):
            depths = depths or _depths(ways)
            running = [column for column, crafts in enumerate(solver.getSolution().col_value) if crafts > 1e-9]
            if not running:
                # The gain is so large that the crafts for it round to zero. Asking again would give the same answer.
                break
            back = [column for column in running if _leads_back(cycle[column], depths)]
            closers.update(cycle[column] for column in back)
            for column in back or running:
                solver.changeColBounds(column, 0, 0)
    return closers


def _leads_back(way: _Flowing, depths: Mapping[int, int]) -> bool:
    deepest = max(depths.get(node, len(depths)) for node in way.inputs)
    return all(depths.get(node, len(depths)) <= deepest for node in way.outputs)


def _depths(ways: Sequence[_Way]) -> dict[int, int]:
    """The fewest crafts from raw resources to each node."""
    users = grouped((node, way) for way in ways for node in way.inputs)
    waiting = {way: len(way.inputs) for way in ways}
    ready = [(way, 0) for way in ways if not way.inputs]
    depths: dict[int, int] = {}
    for way, depth in ready:
        for node in [node for node in way.outputs if node not in depths]:
            depths[node] = depth
            for user in users.get(node, ()):
                waiting[user] -= 1
                if not waiting[user]:
                    ready.append((user, depth + 1))
    return depths
