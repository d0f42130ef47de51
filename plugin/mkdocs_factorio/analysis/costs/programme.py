"""This module runs each column of a linear programme so often that every row gets its demand, for the least effort."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

import highspy
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
_Column = TypeVar("_Column", bound=Hashable)

_TOLERANCE = 1e-9
# A column that runs less than this is left by rounding, unless another one needs it.
_NOISE = 1e-6
# A row is in balance if it is off by less than this share of all that flows through it.
_ROUNDING = 1e-7
# What a demand is worth inside the solver: far above its tolerance, and with digits to spare.
_WORTH = 1e3
# More are not kept, or a recipe with a thousand products would leave a thousand lists of them.
_MOST_SURPLUSES = 400
# HiGHS refuses a whole batch of columns if one of them has a number this large.
TOO_LARGE = 1e15
_OPTIONS: Mapping[str, bool | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 0,
    "small_matrix_value": 1e-12,
    "primal_feasibility_tolerance": _TOLERANCE,
    "dual_feasibility_tolerance": _TOLERANCE,
}


def new_solver() -> highspy.Highs:
    """Return an empty HiGHS solver that is silent, and set up for many small solves in a row."""
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in _OPTIONS.items():
        solver.setOptionValue(name, value)
    return solver


def add_rows(solver: highspy.Highs, count: int) -> None:
    """Add empty rows to the solver, whose sums may not be negative."""
    starts = np.zeros(count, np.int32)
    solver.addRows(count, np.zeros(count), np.full(count, np.inf), 0, starts, starts[:0], np.zeros(0))


def add_columns(
    solver: highspy.Highs, columns: Sequence[Mapping[int, float]], efforts: Sequence[float], most: float = np.inf
) -> None:
    """Add columns to the solver. One with a number that it cannot take is left empty, so that it never runs."""
    columns = [column if all(abs(value) < TOO_LARGE for value in column.values()) else {} for column in columns]
    *starts, size = accumulate(map(len, columns), initial=0)
    rows = np.array([row for column in columns for row in column], np.int32)
    values = np.array([value for column in columns for value in column.values()], float)
    bounds = np.zeros(len(columns)), np.full(len(columns), most)
    solver.addCols(len(columns), np.array(efforts, float), *bounds, size, np.array(starts, np.int32), rows, values)


def is_solved(solver: highspy.Highs) -> bool:
    """Run the solver, and return whether it found the best answer."""
    solver.run()
    return solver.getModelStatus() == highspy.HighsModelStatus.kOptimal


class Column(NamedTuple):
    """A column is one craft. Its flows are positive for what it gives, and a negative key is a tally."""

    flows: Mapping[int, float]
    effort: float
    # Roughly the effort that goes into it, with that of its inputs.
    worth: float


@dataclass(frozen=True, slots=True, eq=False)
class Solution(Generic[_Column]):
    """A solution says how often each column runs, and what that adds up to."""

    columns: list[_Column]
    # The positions in `columns` of those that run, and the crafts of each.
    running: Indices
    crafts: Array
    # The keys of the tallies that are not zero, and their sums.
    tally_keys: Indices
    tallies: Array
    # What is made of each node beyond the demand.
    surplus: dict[int, float]


class Programme(Generic[_Column]):
    """A programme grows as demands reach further, and each solve starts from the last one's basis.

    A node is a row that must get its demand, and is scaled by the node's price. A tally is only added up.
    """

    def __init__(self, prices: Sequence[float]) -> None:
        self._prices = prices
        self._solver = new_solver()
        self._columns: list[_Column] = []
        self._known_columns: set[_Column] = set()
        self._worths: Array = np.zeros(0)
        self._solver_rows: dict[int, int] = {}
        self._demanded_rows: list[int] = []
        # Beside the solver's scaled matrix we keep the real one, whose rows are nodes and tallies alike.
        self._row_of_key: dict[int, int] = {}
        self._keys: Indices = np.zeros(0, np.intp)
        self._entry_columns: Indices = np.zeros(0, np.intp)
        self._entry_rows: Indices = np.zeros(0, np.intp)
        self._entry_flows: Array = np.zeros(0)

    def __contains__(self, column: _Column) -> bool:
        return column in self._known_columns

    def add(self, columns: Mapping[_Column, Column]) -> None:
        """Add columns, and rows for the nodes that are new."""
        solver_rows, rows_before = self._solver_rows, len(self._solver_rows)
        scaled_columns = []
        positions: list[int] = []
        rows: list[int] = []
        flows: list[float] = []
        for position, column in enumerate(columns.values(), len(self._columns)):
            scaled = {}
            for key, flow in column.flows.items():
                if key >= 0:
                    scaled[solver_rows.setdefault(key, len(solver_rows))] = flow * self._prices[key] / column.worth
                rows.append(self._row_of_key.setdefault(key, len(self._row_of_key)))
            scaled_columns.append(scaled)
            positions += [position] * len(column.flows)
            flows += column.flows.values()
        add_rows(self._solver, len(solver_rows) - rows_before)
        add_columns(self._solver, scaled_columns, [column.effort / column.worth for column in columns.values()])

        self._entry_columns = np.append(self._entry_columns, positions)
        self._entry_rows = np.append(self._entry_rows, rows)
        # An infinite flow would spoil the sums even of a column that does not run.
        self._entry_flows = np.append(self._entry_flows, np.nan_to_num(flows))
        self._keys = np.array(list(self._row_of_key), np.intp)
        self._worths = np.append(self._worths, [column.worth for column in columns.values()])
        self._columns += columns
        self._known_columns.update(columns)

    def solve(self, demand: Mapping[int, float]) -> Solution[_Column] | None:
        """Return the crafts that meet a demand for the least effort, or None if the solver finds none."""
        scale = _WORTH / sum(amount * self._prices[node] for node, amount in demand.items() if amount > 0)
        values = self._run_solver({node: amount * self._prices[node] * scale for node, amount in demand.items()})
        if values is None:
            return None
        runs = values > _NOISE
        while True:
            crafts = np.where(runs, values / self._worths / scale, 0)
            flows = crafts[self._entry_columns] * self._entry_flows
            balance = np.bincount(self._entry_rows, flows, len(self._keys)).astype(float)
            rounding = np.bincount(self._entry_rows, abs(flows), len(self._keys)) * _ROUNDING
            for node, amount in demand.items():
                balance[self._row_of_key[node]] -= amount
            is_short = balance < -rounding
            if not is_short.any():
                break
            makers = self._entry_columns[is_short[self._entry_rows] & (self._entry_flows > 0)]
            dropped_makers = makers[(values[makers] > 0) & ~runs[makers]]
            if not dropped_makers.size:
                break
            runs[dropped_makers] = True

        is_tally = (balance > rounding) & (self._keys < 0)
        is_spare = (balance > rounding) & (self._keys >= 0)
        surplus = {}
        if is_spare.sum() <= _MOST_SURPLUSES:
            surplus = dict(zip(self._keys[is_spare].tolist(), balance[is_spare].tolist(), strict=True))
        running = np.flatnonzero(crafts)
        return Solution(self._columns, running, crafts[running], self._keys[is_tally], balance[is_tally], surplus)

    def _run_solver(self, scaled_demand: Mapping[int, float]) -> Array | None:
        """Put a demand in place of the last one, and return the solver's value for each column, or None if it fails."""
        lower_bounds = dict.fromkeys(self._demanded_rows, 0.0)
        lower_bounds |= {self._solver_rows[node]: amount for node, amount in scaled_demand.items()}
        for row, bound in lower_bounds.items():
            self._solver.changeRowBounds(row, bound, np.inf)
        self._demanded_rows = [self._solver_rows[node] for node in scaled_demand]
        if not is_solved(self._solver):
            # The last basis may have led it astray.
            self._solver.clearSolver()
            if not is_solved(self._solver):
                return None
        return np.array(self._solver.getSolution().col_value)
