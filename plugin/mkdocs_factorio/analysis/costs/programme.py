"""A linear programme on HiGHS: run each column so often that every row gets its demand, for the least effort."""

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
# What a demand is worth inside the solver: far above its tolerance, and with digits to spare.
_WORTH = 1e3
# More are not kept, or a recipe with a thousand products would leave a thousand lists of them.
_MOST_SURPLUSES = 400
# HiGHS refuses a whole batch of columns if one of them has a number this large.
_TOO_LARGE = 1e15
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
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in _OPTIONS.items():
        solver.setOptionValue(name, value)
    return solver


def add_rows(solver: highspy.Highs, count: int) -> None:
    none = np.zeros(count, np.int32)
    solver.addRows(count, np.zeros(count), np.full(count, np.inf), 0, none, none[:0], np.zeros(0))


def add_columns(
    solver: highspy.Highs, columns: Sequence[Mapping[int, float]], efforts: Sequence[float], most: float = np.inf
) -> None:
    """Add columns to the solver. One with a number that it cannot take is left empty, so that it never runs."""
    columns = [column if all(abs(value) < _TOO_LARGE for value in column.values()) else {} for column in columns]
    *starts, size = accumulate(map(len, columns), initial=0)
    rows = np.array([row for column in columns for row in column], np.int32)
    values = np.array([value for column in columns for value in column.values()], float)
    bounds = np.zeros(len(columns)), np.full(len(columns), most)
    solver.addCols(len(columns), np.array(efforts, float), *bounds, size, np.array(starts, np.int32), rows, values)


def is_solved(solver: highspy.Highs) -> bool:
    solver.run()
    return solver.getModelStatus() == highspy.HighsModelStatus.kOptimal


class Column(NamedTuple):
    """One craft. A flow is positive for what it gives."""

    flows: Mapping[int, float]
    effort: float
    # Roughly the effort that goes into it, with that of its inputs.
    worth: float


@dataclass(frozen=True, slots=True, eq=False)
class Solution(Generic[_Column]):
    """The crafts of each column that runs, and what then remains beyond the demand."""

    columns: list[_Column]
    # Positions in `columns`.
    running: Indices
    crafts: Array
    # The keys of the rows with no price, and their sums.
    keys: Indices
    sums: Array
    surplus: dict[int, float]


class Programme(Generic[_Column]):
    """It grows as demands reach further, and each solve starts from the last one's basis.

    A row with a price must get its demand, and is scaled by that price. One without is only added up.
    """

    def __init__(self, prices: Sequence[float]) -> None:
        self._prices = prices
        self._solver = new_solver()
        self.columns: list[_Column] = []
        self._rows: dict[int, int] = {}
        self._sums: dict[int, int] = {}
        self._keys: Indices = np.zeros(0, np.intp)
        self._worths: Array = np.zeros(0)
        # The entries of the matrix, unscaled.
        self._in_column: Indices = np.zeros(0, np.intp)
        self._in_sum: Indices = np.zeros(0, np.intp)
        self._flows: Array = np.zeros(0)
        self._demanded: list[int] = []

    def add(self, columns: Mapping[_Column, Column]) -> None:
        """A negative key is a row with no price."""
        rows, sums, known, prices = self._rows, self._sums, len(self._rows), self._prices
        scaled = [
            {rows.setdefault(key, len(rows)): flow * prices[key] / worth for key, flow in flows.items() if key >= 0}
            for flows, _, worth in columns.values()
        ]
        add_rows(self._solver, len(rows) - known)
        add_columns(self._solver, scaled, [effort / worth for _, effort, worth in columns.values()])
        entries = [column.flows for column in columns.values()]
        numbers = np.arange(len(entries)) + len(self.columns)
        self._in_column = np.append(self._in_column, np.repeat(numbers, list(map(len, entries))))
        self._in_sum = np.append(self._in_sum, [sums.setdefault(key, len(sums)) for each in entries for key in each])
        # An infinite flow would spoil the sums even of a column that does not run.
        finite = np.nan_to_num([flow for each in entries for flow in each.values()])
        self._flows = np.append(self._flows, finite)
        self.columns += columns
        self._keys = np.array(list(sums), np.intp)
        self._worths = np.append(self._worths, [column.worth for column in columns.values()])

    def solve(self, demand: Mapping[int, float]) -> Solution[_Column] | None:
        """None when the solver finds no answer."""
        solver = self._solver
        scale = _WORTH / sum(amount * self._prices[key] for key, amount in demand.items() if amount > 0)
        lower = dict.fromkeys(self._demanded, 0.0)
        lower |= {self._rows[key]: amount * self._prices[key] * scale for key, amount in demand.items()}
        for row, bound in lower.items():
            solver.changeRowBounds(row, bound, np.inf)
        self._demanded = [self._rows[key] for key in demand]
        if not is_solved(solver):
            solver.clearSolver()
            if not is_solved(solver):
                return None
        values = np.array(solver.getSolution().col_value)
        runs = values > _NOISE
        while True:
            crafts = np.where(runs, values / self._worths / scale, 0)
            flows = crafts[self._in_column] * self._flows
            rest, gross = (
                np.bincount(self._in_sum, each, len(self._keys)).astype(float) for each in (flows, abs(flows))
            )
            for key, amount in demand.items():
                rest[self._sums[key]] -= amount
            is_short = rest < -gross * 1e-7
            makers = self._in_column[is_short[self._in_sum] & (self._flows > 0)] if is_short.any() else []
            if not (needed := [column for column in makers if values[column] > 0 and not runs[column]]):
                break
            runs[needed] = True
        columns, remains = np.flatnonzero(crafts), rest > gross * 1e-7
        summed, spare = remains & (self._keys < 0), remains & (self._keys >= 0)
        spare &= spare.sum() <= _MOST_SURPLUSES
        surplus = dict(zip(self._keys[spare].tolist(), rest[spare].tolist(), strict=True))
        return Solution(self.columns, columns, crafts[columns], self._keys[summed], rest[summed], surplus)
