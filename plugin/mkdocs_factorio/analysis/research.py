"""This module works out what research costs: for one level, level by level, and with everything before it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from mkdocs_factorio.analysis.costs import Costs, RawCost
from mkdocs_factorio.analysis.graph import Ancestry
from mkdocs_factorio.analysis.roles import totals
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Amounts, Ref, Technology
from mkdocs_factorio.options import AnalysisOptions

# A prerequisite's levels are added one by one up to here, and estimated from samples beyond.
_MOST_LEVELS_ADDED = 1000
_FEWEST_LEVELS_ADDED = 20
# The limit is lower for a formula with more characters than this, so that the work for one technology is bounded.
_SHORT_FORMULA = 40


@dataclass(frozen=True, slots=True)
class ResearchCost:
    """This is the science packs and the lab time that some research takes."""

    # Units of research.
    count: float = 0
    packs: Amounts = field(default_factory=dict)
    # In one lab of speed 1.
    seconds: float = 0


class LevelCost(NamedTuple):
    """This is the cost of one level of a technology, and the total from its first level up to this one."""

    level: int
    cost: ResearchCost
    total: ResearchCost


def _sum_costs(costs: Iterable[ResearchCost]) -> ResearchCost:
    count = seconds = 0.0
    packs: dict[Ref, float] = {}
    for cost in costs:
        count += cost.count
        seconds += cost.seconds
        for pack, amount in cost.packs.items():
            packs[pack] = packs.get(pack, 0) + amount
    return ResearchCost(count, packs, seconds)


class Research:
    """This works out the costs of one game's technologies."""

    def __init__(self, game: Game, costs: Costs, options: AnalysisOptions) -> None:
        if not 0 < options.cost_multiplier < math.inf:
            raise FactorioError(f"cost_multiplier is {options.cost_multiplier:g}; it must be a number above 0")
        self._game = game
        self._costs = costs
        self._multiplier = float(options.cost_multiplier)
        self._costs_to_finish: dict[str, ResearchCost] = {}

    def cost(self, technology: Technology, level: int | None = None) -> ResearchCost:
        """Return the cost of one level, by default the first. A technology that a trigger completes costs nothing."""
        if technology.unit is None:
            return ResearchCost()
        return self._cost_of_units(technology, technology.unit.count_at(technology.level if level is None else level))

    def levels(self, technology: Technology, most: int = 20) -> tuple[LevelCost, ...]:
        """Return the costs of up to `most` levels, from the first. A technology of one level has no such rows."""
        if technology.unit is None or technology.max_level == technology.level:
            return ()
        last = technology.level + most - 1
        rows = []
        total = ResearchCost()
        for level in range(technology.level, min(last, technology.max_level or last) + 1):
            cost = self.cost(technology, level)
            total = _sum_costs((total, cost))
            rows.append(LevelCost(level, cost, total))
            if math.isinf(cost.count):
                break
        return tuple(rows)

    def cumulative(self, technology: Technology) -> ResearchCost:
        """Return the cost of a technology's first level plus that of finishing each of its ancestors once."""
        listed = self._game.technologies.get(technology.name)
        if listed and listed.prerequisites == technology.prerequisites:
            before = self._ancestor_costs[technology.name]
        else:
            # The other difficulty of 1.1 may have other prerequisites.
            before = self._cost_of_ancestors(technology, self._ancestor_costs)
        return _sum_costs((before, self.cost(technology)))

    def ancestors(self, name: str) -> tuple[str, ...]:
        """Return all the technologies that must be researched before this one, each after its own prerequisites."""
        return tuple(self._ancestry.nodes_in(self._ancestry.ancestors(name)))

    def ancestor_count(self, name: str) -> int:
        """Return how many technologies must be researched before this one."""
        return self._ancestry.ancestors(name).bit_count()

    def raw(self, cost: ResearchCost) -> RawCost:
        """Return the raw materials that go into the science packs of a cost."""
        return self._costs.raw_of(cost.packs)

    def _cost_of_units(self, technology: Technology, count: float) -> ResearchCost:
        """Return the cost of `count` of a technology's research units, with the price multiplier applied."""
        if technology.unit is None or not count:
            return ResearchCost()
        count *= 1.0 if technology.ignore_tech_cost_multiplier else self._multiplier
        packs = {pack: amount * count for pack, amount in totals(technology.unit.ingredients).items()}
        return ResearchCost(count, packs, count * technology.unit.time if technology.unit.time else 0)

    def _cost_to_finish(self, name: str) -> ResearchCost:
        """Return the cost of all a technology's levels. Infinite research counts with its first level only."""
        if name not in self._costs_to_finish:
            technology = self._game.technologies[name]
            self._costs_to_finish[name] = self._cost_of_units(technology, _units_of_all_levels(technology))
        return self._costs_to_finish[name]

    def _existing_prerequisites(self, technology: Technology) -> list[str]:
        """Return the names of those of its prerequisites that the game has, sorted."""
        return sorted(name for name in technology.prerequisites if name in self._game.technologies)

    @cached_property
    def _ancestry(self) -> Ancestry[str]:
        """Return the technology tree, by name, with each technology's ancestors."""
        technologies = self._game.technologies
        return Ancestry(sorted(technologies), lambda name: self._existing_prerequisites(technologies[name]))

    @cached_property
    def _ancestor_costs(self) -> dict[str, ResearchCost]:
        """Return, for each technology, the cost of finishing all its ancestors."""
        costs: dict[str, ResearchCost] = {}
        for name in self._ancestry.nodes:
            costs[name] = self._cost_of_ancestors(self._game.technologies[name], costs)
        return costs

    def _cost_of_ancestors(self, technology: Technology, known: Mapping[str, ResearchCost]) -> ResearchCost:
        """Return the cost of finishing all of a technology's ancestors. `known` has that cost for its prerequisites."""
        ancestry = self._ancestry
        itself = ancestry.bit(technology.name)
        prerequisites = self._existing_prerequisites(technology)
        # It starts from the total of the prerequisite with the most ancestors, so that a chain takes linear time.
        counted, total = 0, ResearchCost()
        for name in prerequisites:
            inherited = ancestry.ancestors(name)
            if name in known and inherited.bit_count() > counted.bit_count() and not inherited & itself:
                counted, total = inherited, known[name]
        uncounted = ancestry.with_ancestors(prerequisites) & ~itself & ~counted
        return _sum_costs([total, *(self._cost_to_finish(name) for name in ancestry.nodes_in(uncounted))])


def _units_of_all_levels(technology: Technology) -> float:
    """Return the research units of all a technology's levels, estimated if it has very many. Infinite counts as one."""
    unit, first = technology.unit, technology.level
    last = technology.max_level or first
    if unit is None:
        return 0
    if unit.formula is None:
        return unit.count_at(first) * (last - first + 1)
    most = _MOST_LEVELS_ADDED * _SHORT_FORMULA // max(_SHORT_FORMULA, len(unit.formula.text))
    most = max(_FEWEST_LEVELS_ADDED, most)
    last_added = min(last, first + most)
    total = sum(float(unit.count_at(level)) for level in range(first, last_added + 1))
    if last_added == last:
        return total
    samples = sorted({last_added + (last - last_added) * step // most for step in range(most + 1)})
    for low, high in pairwise(samples):
        # This is the mean of the levels low + 1 and high, which is exact for a formula that grows evenly.
        total += (float(unit.count_at(low + 1)) + unit.count_at(high)) / 2 * (high - low)
    return total
