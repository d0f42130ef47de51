"""This module finds cycles of steps, and what they can gain. It knows goods only by their numbers."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Protocol, TypeVar

import highspy

from mkdocs_factorio.analysis.costs.programme import TOO_LARGE, add_columns, add_rows, is_solved, new_solver
from mkdocs_factorio.analysis.graph import components, prune_unsupplied

# A cycle that must run more often than this for one unit gains only by rounding.
_MOST_RUNS = 1e7
# Fewer runs than this are the solver's imprecision.
_FEWEST_RUNS = 1e-9
# The last step of a list counts this much more than the first, so that of equal steps the first is used.
_TIE_BREAK = 1e-3


class HasFlows(Hashable, Protocol):
    """This is any step that turns goods into others."""

    @property
    def inputs(self) -> Mapping[int, float]:
        """Return how much of each good one run takes."""

    @property
    def outputs(self) -> Mapping[int, float]:
        """Return how much of each good one run gives."""


_Step = TypeVar("_Step", bound=HasFlows)


def net_flow(step: HasFlows) -> dict[int, float]:
    """Return what one run of a step adds to each good, which is negative for what it takes."""
    return {good: -amount for good, amount in step.inputs.items()} | dict(step.outputs)


def cycles_among(steps: Iterable[_Step], supplied: Container[int] = ()) -> list[list[_Step]]:
    """Return the groups of steps that all feed one another, with goods that are not supplied anyway."""
    positions = {step: position for position, step in enumerate(steps)}
    makers: dict[int, list[_Step]] = {}
    for step in positions:
        for good in step.outputs:
            if good not in supplied:
                makers.setdefault(good, []).append(step)

    def needs(step_or_good: _Step | int) -> Iterable[_Step | int]:
        """Return the goods that a step takes, or the steps that give a good."""
        return makers.get(step_or_good, ()) if isinstance(step_or_good, int) else step_or_good.inputs

    starts: list[_Step | int] = [*positions]
    cycles = []
    for group in components(starts, needs):
        if len(group) > 1:
            members = [member for member in group if not isinstance(member, int)]
            cycles.append(sorted(members, key=positions.__getitem__))
    return cycles


def self_sufficient(steps: Iterable[_Step], supplied: Container[int] = ()) -> list[list[_Step]]:
    """Return the groups of steps that all feed one another, and take nothing else but what is supplied."""
    closed = []
    waiting = [list(steps)]
    for group in waiting:  # The list grows as it is walked.
        needs = {}
        for step in group:
            needs[step] = [good for good in step.inputs if good not in supplied]
        fed = prune_unsupplied(needs, {step: step.outputs for step in group})
        for cycle in cycles_among(fed, supplied):
            if len(cycle) == len(group):
                closed.append(cycle)
            else:
                # It may have been fed by steps that are no part of it.
                waiting.append(cycle)
    return closed


def bred(cycle: Sequence[_Step], supplied: Container[int]) -> list[int]:
    """Return the goods of a cycle that it can give a lasting surplus of, once it is started."""
    goods = sorted({good for step in cycle for good in step.inputs if good not in supplied})
    solver = _balanced_solver(cycle, goods, [0] * len(cycle))
    # Each further column draws off up to one unit of a good, and is rewarded for it.
    add_columns(solver, [{row: -1} for row in range(len(goods))], [-1] * len(goods), 1)
    solver.run()
    drawn_off = solver.getSolution().col_value[len(cycle) :]
    return [good for good, amount in zip(goods, drawn_off, strict=False) if amount > 0.5]


def fewest_gaining_runs(steps: Sequence[_Step], wanted: Container[int]) -> dict[_Step, float]:
    """Return the fewest runs of the steps that lose nothing and gain one unit of the wanted goods, or {} if none do."""
    return _solved_runs(_gaining_solver(steps, wanted), steps)


def gaining_cycles(
    steps: Iterable[_Step], wanted: Container[int], step_to_cut: Callable[[list[_Step]], _Step]
) -> Iterator[tuple[list[_Step], _Step]]:
    """Yield the steps of each cycle that loses nothing and gains a wanted good, with the step at which it is cut.

    The search goes on without that step. So the steps that are never cut can gain nothing.
    """
    for group in self_sufficient(steps):
        solver = _gaining_solver(group, wanted)
        while runs := _solved_runs(solver, group):
            cycle = _core_of(list(runs), wanted)
            cut = step_to_cut(cycle)
            yield cycle, cut
            solver.changeColBounds(group.index(cut), 0, 0)


def _core_of(steps: list[_Step], wanted: Container[int]) -> list[_Step]:
    """Return the steps of a gaining cycle without those that only turn its gain into something else."""
    for core in self_sufficient(steps):
        if runs := fewest_gaining_runs(core, wanted):
            return list(runs)
    return steps


def _balanced_solver(steps: Sequence[_Step], goods: Sequence[int], efforts: Sequence[float]) -> highspy.Highs:
    """Return a solver with a column for each step, in which none of these goods is taken more than it is given."""
    rows = {good: row for row, good in enumerate(goods)}
    columns = []
    for step in steps:
        columns.append({rows[good]: amount for good, amount in net_flow(step).items() if good in rows})
    solver = new_solver()
    add_rows(solver, len(rows))
    add_columns(solver, columns, efforts, _MOST_RUNS)
    return solver


def _gaining_solver(steps: Sequence[_Step], wanted: Container[int]) -> highspy.Highs:
    """Return a solver for the fewest runs of the steps that lose nothing and gain one unit of the wanted goods."""
    goods = sorted({good for step in steps for good in step.inputs})
    efforts = [1 + _TIE_BREAK * position / len(steps) for position in range(len(steps))]
    solver = _balanced_solver(steps, goods, efforts)
    gains = []
    for step in steps:
        gain = sum(amount for good, amount in net_flow(step).items() if good in wanted)
        is_solvable = all(abs(amount) < TOO_LARGE for amount in (gain, *net_flow(step).values()))
        gains.append(gain if is_solvable else 0)
    solver.addRow(1, highspy.kHighsInf, len(steps), list(range(len(steps))), gains)
    return solver


def _solved_runs(solver: highspy.Highs, steps: Sequence[_Step]) -> dict[_Step, float]:
    """Run a solver, and return how often each step that is used runs. That is {} if there is no answer."""
    if not is_solved(solver):
        # The last answer, from which it starts, may have led it astray.
        solver.clearSolver()
        if not is_solved(solver):
            return {}
    counts = solver.getSolution().col_value
    return {step: count for step, count in zip(steps, counts, strict=True) if count > _FEWEST_RUNS}
