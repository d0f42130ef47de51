"""Recipes that feed each other, as one linear system."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from mkdocs_factorio.analysis.costs.network import Way

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

# Relative. A smaller surplus or shortfall is rounding.
TOLERANCE = 1e-10
# A loop that must turn over this much for one unit of gain only breaks even.
_MOST_TURNOVER = 1e9
_MOST_GUESSES = 12
_TRIMMING_ROUNDS = 30


class Loop:
    """Some goods, and the ways chosen for them."""

    def __init__(self, goods: Sequence[int], chosen: Mapping[int, Way]) -> None:
        self.goods = goods
        self.ways = list(dict.fromkeys(chosen[good] for good in goods))
        rows = {good: row for row, good in enumerate(goods)}
        columns = {way: column for column, way in enumerate(self.ways)}
        # What one craft of each way does to each good.
        self._net = np.zeros((len(goods), len(self.ways)))
        for way, column in columns.items():
            for sign, flows in ((-1, way.inputs), (1, way.outputs)):
                for good in flows.keys() & rows.keys():
                    self._net[rows[good], column] = sign * flows[good]
        self._maker = np.array([columns[chosen[good]] for good in goods])
        self._yield = self._net[np.arange(len(goods)), self._maker]
        self._first_goods = np.unique(self._maker, return_index=True)[1]
        self._inverses: dict[bytes, Array] = {}
        # The crafts of each way that gain one unit of each good; None when the loop cannot feed itself.
        self.unit_crafts = self._without_by_products()
        if self.unit_crafts is None and np.count_nonzero(self._net > 0) > len(self.ways):
            self.unit_crafts = self._with_by_products()

    def _without_by_products(self) -> Array | None:
        """The Leontief inverse, which has no negative entry exactly when the loop gains."""
        size = len(self.goods)
        try:
            made = np.linalg.inv(np.eye(size) + np.minimum(self._net, 0)[:, self._maker] / self._yield)
        except np.linalg.LinAlgError:
            return None
        own = np.diag(made)
        if not (np.all(made.sum(axis=0) > 0.5) and np.all(own > 0.5) and np.all(own < _MOST_TURNOVER)):
            return None
        crafts = np.zeros((len(self.ways), size))
        np.add.at(crafts, self._maker, np.maximum(made, 0) / self._yield[:, None])
        return crafts

    def _with_by_products(self) -> Array | None:
        size = len(self.goods)
        crafts = np.zeros((len(self.ways), size))
        unsolved = self._refine(crafts, np.repeat(self._first_goods[:, None], size, axis=1), np.eye(size))
        turnover = np.diag(np.maximum(self._net, 0) @ crafts)
        return None if unsolved.size or np.any(turnover > _MOST_TURNOVER) else crafts

    def crafts(self, needs: Array) -> tuple[Array, Indices]:
        """For each column of needs, negative where there is a surplus: each way's crafts, and the good it is for."""
        assert self.unit_crafts is not None
        # These always balance, but make no use of by-products.
        crafts = self.unit_crafts @ np.maximum(needs, 0)
        reasons = self._reasons(crafts, needs)
        unsolved = self._refine(crafts, reasons, needs)
        if unsolved.size:
            crafts[:, unsolved] = self._trimmed(crafts[:, unsolved], needs[:, unsolved])
        return crafts, np.asarray(self.goods)[np.where(reasons < 0, self._first_goods[:, None], reasons)]

    def _refine(self, crafts: Array, reasons: Indices, needs: Array) -> Indices:
        """Corrects `crafts` and `reasons`, and returns the columns for which that failed.

        A way runs just often enough for the good that it is shortest of, or not at all. `reasons` is a guess at which
        good that is, and each solution that does not balance gives the next guess.
        """
        unsolved, guess = np.arange(needs.shape[1]), reasons
        for _ in range(_MOST_GUESSES):
            wanted = needs[:, unsolved]
            tried = self._solve(guess, wanted)
            holds = self._balances(tried, wanted)
            crafts[:, unsolved[holds]], reasons[:, unsolved[holds]] = tried[:, holds], guess[:, holds]
            unsolved = unsolved[~holds]
            if not unsolved.size:
                break
            guess = self._reasons(tried[:, ~holds], wanted[:, ~holds])
        return unsolved

    def _balances(self, crafts: Array, needs: Array) -> NDArray[np.bool_]:
        slack = TOLERANCE * (abs(self._net) @ abs(crafts) + abs(needs))
        holds: NDArray[np.bool_] = np.all(crafts >= 0, axis=0) & np.all(self._net @ crafts >= needs - slack, axis=0)
        return holds

    def _trimmed(self, ample: Array, needs: Array) -> Array:
        """For when guesses go in circles: runs each way less, as long as all that it gives is in surplus."""
        crafts = ample.copy()
        for _ in range(_TRIMMING_ROUNDS):
            for way, net in enumerate(self._net.T):
                spare = ((self._net @ crafts - needs)[net > 0] / net[net > 0, None]).min(axis=0)
                crafts[way] -= np.clip(spare, 0, crafts[way])
        crafts[crafts < TOLERANCE * ample] = 0
        return np.where(self._balances(crafts, needs), crafts, ample)

    def _reasons(self, crafts: Array, needs: Array) -> Indices:
        """The row that each way would have to run most for, given the others' crafts; -1 for none."""
        short = needs - self._net @ crafts + crafts[self._maker] * self._yield[:, None]
        short[short <= TOLERANCE * (abs(needs) + abs(self._net) @ abs(crafts))] = 0
        most = np.zeros(crafts.shape)
        reasons = np.full(crafts.shape, -1)
        for row, (way, runs) in enumerate(zip(self._maker, short / self._yield[:, None], strict=True)):
            reasons[way, runs > most[way]] = row
            np.maximum(most[way], runs, out=most[way])
        return reasons

    def _solve(self, reasons: Indices, needs: Array) -> Array:
        """The crafts that meet exactly the need which each way is run for."""
        by_column = np.ascontiguousarray(reasons.T)
        patterns, groups = np.unique(by_column.view(f"V{by_column[0].nbytes}").ravel(), return_inverse=True)
        crafts = np.empty(reasons.shape)
        for group, pattern in enumerate(patterns):
            columns = np.flatnonzero(groups == group)
            key = pattern.tobytes()
            if key not in self._inverses:
                self._inverses[key] = self._inverse(by_column[columns[0]])
            crafts[:, columns] = self._inverses[key] @ needs[:, columns]
        return crafts

    def _inverse(self, reasons: Indices) -> Array:
        ways = np.flatnonzero(reasons >= 0)
        inverse = np.zeros(self._net.T.shape)
        with suppress(np.linalg.LinAlgError):
            inverse[np.ix_(ways, reasons[ways])] = np.linalg.inv(self._net[np.ix_(reasons[ways], ways)])
        return inverse
