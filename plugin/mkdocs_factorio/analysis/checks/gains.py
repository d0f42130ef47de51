"""This module finds cycles of recipes and boilers that together lose nothing and gain something."""

import math
from collections import deque
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mkdocs_factorio.analysis.graph import component_numbers, prune_unsupplied
from mkdocs_factorio.model.prototypes import Ref

TOLERANCE = 1e-7
# Each one takes a linear programme, and a component that has this many is not mended by listing more.
_MOST_CYCLES_IN_A_COMPONENT = 25

# This is what one run of a step adds to each item and fluid. It is negative where the step takes.
NetFlow = Mapping[Ref, float]
# A step is a recipe or a boiler.
FlowsByStep = Mapping[Ref, NetFlow]


class GainingCycle(NamedTuple):
    """This is a cycle that gains something: the step to blame for it, and how often each step runs."""

    culprit: Ref
    runs: dict[Ref, float]


def taken(flow: NetFlow) -> list[Ref]:
    """Return the items and fluids that a step takes more of than it gives."""
    return [ref for ref, amount in flow.items() if amount < 0]


def _given(flow: NetFlow) -> list[Ref]:
    """Return the items and fluids that a step gives more of than it takes."""
    return [ref for ref, amount in flow.items() if amount > 0]


def gaining_cycles(
    flows: FlowsByStep, blame_order: Callable[[Ref], Any], gain_in: Container[Ref] | None = None
) -> Iterator[GainingCycle]:
    """Yield the cycles that lose nothing and gain something, or some of `gain_in`.

    A cycle's culprit is its first step in `blame_order`. That step is left out of the search for further cycles.
    """
    waiting = deque((component, _MOST_CYCLES_IN_A_COMPONENT) for component in _closed_components(flows))
    while waiting:
        component, cycles_left = waiting.popleft()
        runs = smallest_cycle(component, gain_in) if cycles_left else {}
        if not runs:
            continue
        # This leaves out the recipes that only turn the gain into something else.
        for core in _closed_components({step: component[step] for step in runs}):
            if core_runs := smallest_cycle(core, gain_in):
                runs = core_runs
                break
        culprit = min(runs, key=blame_order)
        yield GainingCycle(culprit, runs)
        rest = {step: flow for step, flow in component.items() if step != culprit}
        waiting.extend((smaller, cycles_left - 1) for smaller in _closed_components(rest))


def _closed_components(flows: FlowsByStep) -> list[FlowsByStep]:
    """Return the groups of steps that all feed one another and take nothing from outside. Each cycle lies in one."""
    takes = {step: taken(flow) for step, flow in flows.items()}
    gives = {step: _given(flow) for step, flow in flows.items()}
    steps = list(flows)
    while True:
        supplied = prune_unsupplied({step: takes[step] for step in steps}, gives)
        # A step needs what it takes, and an item or fluid needs the steps that give it.
        needs = {step: takes[step] for step in supplied}
        for step in supplied:
            for material in gives[step]:
                needs.setdefault(material, []).append(step)
        numbers = component_numbers(supplied, needs.__getitem__)
        steps = [step for step in supplied if all(numbers[material] == numbers[step] for material in takes[step])]
        if len(steps) == len(supplied):
            break
    groups: dict[int, dict[Ref, NetFlow]] = {}
    for step in steps:
        groups.setdefault(numbers[step], {})[step] = flows[step]
    return list(groups.values())


def smallest_cycle(flows: FlowsByStep, gain_in: Container[Ref] | None = None) -> dict[Ref, float]:
    """Return the fewest runs of each step that lose nothing and gain something, or some of `gain_in`; else {}."""
    # Such pairs are common, and need no solver.
    if _is_even_exchange(list(flows.values())):
        return {}
    import highspy

    # Row 0 is the gain. Each other row is an item or fluid, and each column is a step.
    row_numbers: dict[Ref, int] = {}
    columns = []
    for flow in flows.values():
        column = {0: sum(amount for ref, amount in flow.items() if gain_in is None or ref in gain_in)}
        for ref, amount in flow.items():
            row = row_numbers.setdefault(ref, len(row_numbers) + 1)
            column[row] = amount
        columns.append(column)

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.addRow(1, math.inf, 0, [], [])
    for _ in row_numbers:
        solver.addRow(0, math.inf, 0, [], [])
    for column in columns:
        solver.addCol(1, 0, math.inf, len(column), list(column), list(column.values()))
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return {}
    counts = solver.getSolution().col_value
    most = max(counts)
    # A gain that is lost in the rounding of the amounts is none.
    if most >= 1 / TOLERANCE:
        return {}
    return {step: float(count) for step, count in zip(flows, counts, strict=True) if count > most * 1e-12}


def _is_even_exchange(flows: Sequence[NetFlow]) -> bool:
    """Return whether these are just two steps that undo each other exactly."""
    return len(flows) == 2 and flows[0] == {ref: -amount for ref, amount in flows[1].items()}
