"""This module meets demands with the ways of one era, for the least effort.

Each demand is solved by itself. One programme could price all goods at once, but its prices credit every by-product
as if it were used, and what is left over must never lower a cost.
"""

import math
import zlib
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

import numpy as np

from mkdocs_factorio.analysis.costs.choices import Choices
from mkdocs_factorio.analysis.costs.expansion import EFFORT, JOULES, Expansion, Vector
from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.prices import Prices
from mkdocs_factorio.analysis.costs.programme import Column, Programme, Solution
from mkdocs_factorio.analysis.costs.ways import Way
from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.model.sources import Source

# Up to this share of a way's worth is added to its effort, by its name, so that no two answers are equally good.
_TIE_BREAK = 1e-4
# A demand that rests on more open nodes is met one node at a time, by answers that all demands share.
_MOST_SOLVED_TOGETHER = 700
_DIGITS_OF_THE_SOLVER = 10
_DIGITS_OF_PLAIN_SUMS = 13


class Totals(NamedTuple):
    """The totals say what meeting a demand takes."""

    # How often each way is used that takes a raw resource, ships an item or stands for a missing good.
    taken: dict[Way, float]
    joules: float
    # How many digits of these can be trusted.
    digits: int


class _GrowingProgramme(NamedTuple):
    """This is a programme, and the open nodes whose ways it has so far."""

    programme: Programme[Way]
    nodes: set[int]


class Factory:
    """A factory answers demands in one era."""

    def __init__(self, prices: Prices) -> None:
        self.prices = prices
        self._nodes = prices.tables.network.nodes
        self._choices = Choices(prices)
        self._expansion = Expansion(prices, self._choices)
        self._column = cache(self._column_of)
        self._open_inputs = cache(self._open_inputs_of)
        self._solve = cache(self._solution_for)
        # For each open node, a bitmask of the open nodes that it depends on.
        self._upstream: dict[int, int] = {}
        # There is one for each order of size, so that a small demand is not solved in a large programme.
        self._programmes: dict[int, _GrowingProgramme] = {}

    def usable(self, demand: Flows, spare: Flows) -> Flows:
        """Return, as negative demands, those of the spare nodes that some way towards the demand takes."""
        if not spare:
            return {}
        upstream = self._upstream_of([key for key in self._expansion.of_amounts(demand) if key >= 0])
        return {
            node: -amount
            for node, amount in spare.items()
            if node in self._upstream and self._upstream[node] & ~upstream == 0
        }

    def totals(self, demand: Flows) -> Totals | None:
        """Return what a demand takes, or None if the amounts are too large to compute."""
        vector = self._expansion.of_amounts(demand)
        solutions = self._solutions(vector) if math.isfinite(sum(vector.values())) else None
        if solutions is None:
            return None
        tallies = {key: amount for key, amount in vector.items() if key < EFFORT}
        if solutions:
            keys = np.concatenate([solution.tally_keys for solution in solutions])
            amounts = np.concatenate([solution.tallies * times for solution, times in solutions.items()])
            for negated_key, amount in enumerate(np.bincount(-keys, amounts).tolist()):
                if amount:
                    tallies[-negated_key] = tallies.get(-negated_key, 0) + amount
        if not math.isfinite(sum(tallies.values())):
            return None
        joules = tallies.pop(JOULES, 0)
        taken = {self._expansion.way_of_tally[key]: amount for key, amount in tallies.items()}
        return Totals(taken, joules, _DIGITS_OF_THE_SOLVER if solutions else _DIGITS_OF_PLAIN_SUMS)

    def crafts(self, demand: Flows, most: float = math.inf) -> dict[Way, float] | None:
        """Return how often each way runs, or None if more than `most` do or one has more flows than that."""
        solved: dict[Way, float] = {}
        for solution, times in (self._solutions(self._expansion.of_amounts(demand)) or {}).items():
            if len(solution.running) > most:
                return None
            for column, count in zip(solution.running.tolist(), solution.crafts.tolist(), strict=True):
                way = solution.columns[column]
                solved[way] = solved.get(way, 0) + count * times
        return self._expansion.with_fixed_crafts(demand, solved, most)

    def _column_of(self, way: Way) -> Column:
        """Return one craft of a way as the programme sees it, with its fixed inputs expanded."""
        vector = self._expansion.of_one_craft(way)
        effort = vector.pop(EFFORT)
        flows = {key: -amount if key >= 0 else amount for key, amount in vector.items()}
        for node, amount in self._choices.credited_outputs(way).items():
            flows[node] = flows.get(node, 0) + amount
        worth = self.prices.worth_of(way)
        tie_break = worth * _TIE_BREAK * self._fraction_by_name(way)
        return Column(flows, effort + self._choices.surcharge_of(way) + tie_break, worth)

    def _fraction_by_name(self, way: Way) -> float:
        """Return a number from 0 to 1 that depends only on the names of a way and of what it takes and gives."""
        via = way.via.origin if isinstance(way.via, Source) else way.via
        goods = [self._nodes.good(node) for node in (*way.inputs, *way.outputs)]
        return zlib.crc32(repr((via and via.name, goods)).encode(errors="replace")) / 2**32

    def _open_inputs_of(self, node: int) -> list[int]:
        """Return the open nodes that the ways to an open node take."""
        taken: dict[int, None] = {}
        for way in self._choices.ways_to(node):
            taken.update((key, None) for key, flow in self._column(way).flows.items() if flow < 0)
        return list(taken)

    def _solutions(self, vector: Vector) -> dict[Solution[Way], float] | None:
        """Return the solutions that meet a vector's open nodes, with how many times each is needed; None if none do."""
        demand = {key: amount for key, amount in vector.items() if key >= 0 and amount > 0}
        if not demand:
            return {}
        if self._upstream_of(demand).bit_count() > _MOST_SOLVED_TOGETHER:
            return self._solutions_one_by_one(demand)
        spare = {key: -amount for key, amount in vector.items() if key >= 0 and amount < 0}
        demand |= self.usable(demand, spare)
        # Scaled and rounded, multiples of one demand share a solution.
        scale = max(demand.values())
        solution = self._solve(
            tuple(sorted((node, float(f"{amount / scale:.13g}")) for node, amount in demand.items()))
        )
        return {solution: scale} if solution else None

    def _solutions_one_by_one(self, demand: Flows) -> dict[Solution[Way], float] | None:
        """Meet each node of a demand by the solution for one unit of it. The total can be above the optimum."""
        solutions = {}
        unmet = dict(demand)
        # The dearest comes first, since its by-products may cover the others.
        for node in sorted(sorted(demand), key=self.prices.price.__getitem__, reverse=True):
            amount = unmet.pop(node)
            if amount <= demand[node] * 1e-9:
                continue
            solution = self._solve(((node, 1.0),))
            if solution is None:
                return None
            solutions[solution] = amount
            for covered in unmet.keys() & solution.surplus.keys():
                unmet[covered] -= solution.surplus[covered] * amount
        return solutions

    def _upstream_of(self, nodes: Collection[int]) -> int:
        """Return a bitmask of the open nodes that these open nodes depend on, themselves included."""
        upstream = self._upstream
        unknown = [node for node in nodes if node not in upstream]

        def unknown_inputs(node: int) -> list[int]:
            return [need for need in self._open_inputs(node) if need not in upstream]

        if unknown:
            for group in components(unknown, unknown_inputs):
                mask = ((1 << len(group)) - 1) << len(upstream)
                for node in group:
                    for need in self._open_inputs(node):
                        mask |= upstream.get(need, 0)
                upstream.update(dict.fromkeys(group, mask))
        mask = 0
        for node in nodes:
            mask |= upstream[node]
        return mask

    def _solution_for(self, amounts: tuple[tuple[int, float], ...]) -> Solution[Way] | None:
        """Solve a demand for open nodes, in a programme of about its size that is first given the ways it lacks."""
        demand = dict(amounts)
        # Demands share a programme if their sizes have the same number of digits in base 4.
        order = self._upstream_of(demand).bit_count().bit_length() // 2
        most_nodes = 200 + 8 * 4**order
        if order not in self._programmes or len(self._programmes[order].nodes) > most_nodes:
            self._programmes[order] = _GrowingProgramme(Programme(self.prices.price), set())
        programme, known_nodes = self._programmes[order]

        new_columns: dict[Way, Column] = {}
        waiting = list(demand)
        # The list grows while it is read.
        for node in waiting:
            if node not in known_nodes:
                known_nodes.add(node)
                ways = self._choices.ways_to(node)
                new_columns |= {way: self._column(way) for way in ways if way not in programme}
                waiting += self._open_inputs(node)
        if new_columns:
            programme.add(new_columns)
        return programme.solve(demand)
