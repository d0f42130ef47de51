"""This module expands amounts through the nodes that need no solver.

A node with a single way that gives nothing else is fixed: what goes into it is worked out once. A node with a choice,
a by-product or a cycle is open, and is left to the linear programme.

An expansion is a vector: a dictionary whose keys are open nodes, which are never negative, and tallies, which are.
"""

import heapq
from collections.abc import Iterable

from mkdocs_factorio.analysis.costs.choices import Choices
from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.prices import Prices
from mkdocs_factorio.analysis.costs.ways import Way
from mkdocs_factorio.analysis.graph import components

Vector = dict[int, float]

# These two tallies come first. Below them, each way that takes a raw resource or ships an item gets one.
EFFORT = -1
JOULES = -2


class Expansion:
    """This replaces the fixed nodes of one era by what goes into them."""

    def __init__(self, prices: Prices, choices: Choices) -> None:
        self._prices = prices
        self._choices = choices
        self._unit_vectors: dict[int, Vector] = {}
        # A fixed node is numbered after all that goes into it.
        self._fixed_order: dict[int, int] = {}
        self._tally_of_way: dict[Way, int] = {}
        self.way_of_tally: dict[int, Way] = {}

    def of_amounts(self, amounts: Flows) -> Vector:
        """Return the open nodes and the tallies that amounts of nodes come to."""
        unknown = [node for node in amounts if node not in self._unit_vectors]
        if unknown:
            for group in components(unknown, self._unexpanded_inputs):
                self._expand_group(group)
        return self._scaled_sum(amounts, 1)

    def of_one_craft(self, way: Way) -> Vector:
        """Return the open nodes and the tallies that one craft of a way takes."""
        self.of_amounts(way.inputs)
        return self._of_crafts(way, 1)

    def with_fixed_crafts(self, demand: Flows, solved: dict[Way, float], most: float) -> dict[Way, float] | None:
        """Return the solver's crafts together with those of the fixed nodes that they and the demand take.

        The result is None if there are more than `most` ways, or one has more inputs or outputs than that.
        """
        crafts = dict(solved)
        needed: Flows = {}
        latest_first: list[tuple[int, int]] = []

        def need(flows: Flows, count: float) -> None:
            for node in flows.keys() & self._fixed_order.keys():
                if node not in needed:
                    heapq.heappush(latest_first, (-self._fixed_order[node], node))
                needed[node] = needed.get(node, 0) + flows[node] * count

        need(demand, 1)
        for way, count in solved.items():
            if way.width > most:
                return None
            need(way.inputs, count)
        while latest_first and len(crafts) <= most:
            _, node = heapq.heappop(latest_first)
            (way,) = self._choices.ways_to(node)
            if way.width > most:
                return None
            crafts[way] = needed[node] / way.outputs[node]
            need(way.inputs, crafts[way])
        return crafts if len(crafts) <= most else None

    def _only_way(self, node: int) -> Way | None:
        """Return the way to a node if there is just one and it gives nothing else, and otherwise None."""
        ways = self._choices.ways_to(node)
        return ways[0] if len(ways) == 1 and len(ways[0].outputs) == 1 else None

    def _unexpanded_inputs(self, node: int) -> Iterable[int]:
        """Return the inputs of a node's only way that have no vector yet."""
        way = self._only_way(node)
        return [need for need in way.inputs if need not in self._unit_vectors] if way else ()

    def _expand_group(self, group: list[int]) -> None:
        """Work out the vectors of nodes whose inputs have theirs. The nodes of a cycle stay open."""
        for node in group:
            way = self._only_way(node) if len(group) == 1 else None
            if way:
                self._unit_vectors[node] = self._of_crafts(way, 1 / way.outputs[node])
                self._fixed_order[node] = len(self._fixed_order)
            else:
                self._unit_vectors[node] = {node: 1}

    def _scaled_sum(self, amounts: Flows, factor: float) -> Vector:
        """Return the sum of the vectors of these amounts, times a factor."""
        vector: Vector = {}
        for node, amount in amounts.items():
            scale = amount * factor
            for key, value in self._unit_vectors[node].items():
                vector[key] = vector.get(key, 0) + value * scale
        return vector

    def _of_crafts(self, way: Way, crafts: float) -> Vector:
        """Return the vector of so many crafts of a way whose inputs have their vectors."""
        vector = self._scaled_sum(way.inputs, crafts)
        vector[EFFORT] = vector.get(EFFORT, 0) + self._prices.effort_of(way) * crafts
        if way.expense.joules:
            vector[JOULES] = vector.get(JOULES, 0) + way.expense.joules * crafts
        if way.is_shipment or not way.inputs:
            if way not in self._tally_of_way:
                tally = self._tally_of_way[way] = JOULES - 1 - len(self._tally_of_way)
                self.way_of_tally[tally] = way
            vector[self._tally_of_way[way]] = crafts
        return vector
