"""This module answers all questions about the costs of one game."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from mkdocs_factorio.analysis.costs.comparisons import costs_by_location, later_saving, second_way
from mkdocs_factorio.analysis.costs.free_loops import FreeLoops
from mkdocs_factorio.analysis.costs.goods import Flows, Goods
from mkdocs_factorio.analysis.costs.hand import HandCosts
from mkdocs_factorio.analysis.costs.network import Network
from mkdocs_factorio.analysis.costs.plans import first_crafts, plan_of
from mkdocs_factorio.analysis.costs.raw_costs import RawCosts
from mkdocs_factorio.analysis.costs.results import Gap, GapCause, HandCost, Plan, RawCost, Saving, SecondWay
from mkdocs_factorio.analysis.costs.ways import Supply, purpose_of
from mkdocs_factorio.analysis.costs.when_and_where import EraAndLocation, WhenAndWhere
from mkdocs_factorio.analysis.progression import Era, Progression
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Amounts, Ingredient, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.options import AnalysisOptions

# A plan with more steps stops at intermediates.
_MOST_STEPS = 24
_MOST_FIRST_STEPS = 12
# A plan also has ways that are no steps: raw resources, and all that its imports take. These bound their number.
_MOST_WAYS = 2 * _MOST_STEPS
_MOST_WAYS_WITH_IMPORTS = 6 * _MOST_STEPS
# What so many recipes take is an intermediate that players think in.
_MANY_USES = 10


class Costs:
    """This works out what recipes, items and fluids cost, each when it is first asked for."""

    def __init__(
        self,
        game: Game,
        sources: Sequence[Source],
        progression: Progression,
        roles: Mapping[str, str],
        options: AnalysisOptions,
        goods: Goods,
        free_loops: FreeLoops,
    ) -> None:
        self._game = game
        self._progression = progression
        self._roles = roles
        network = Network(game, sources, progression, roles, options, goods, free_loops)
        self._nodes = network.nodes
        self._raw_costs = RawCosts(network)
        self._when_and_where = WhenAndWhere(self._raw_costs)
        self.warnings = tuple(network.overrides.warnings)

    def by_hand(self, recipe: Recipe, *, other_difficulty: bool = False) -> HandCost:
        """Return what a character needs for one craft. In 1.1's other difficulty, so are its intermediates."""
        listed = self._game.recipes.get(recipe.name)
        if other_difficulty or (listed and recipe is listed.other_difficulty):
            return self._hand_costs_in_other_difficulty.of(recipe.other_difficulty or recipe)
        return self._hand_costs.of(recipe)

    def raw(self, recipe: Recipe) -> RawCost:
        """Return the raw cost of one craft, less what it gives straight back and what its by-products replace."""
        inputs, outputs = self._nodes.goods.flows(recipe.ingredients, recipe.products)
        by_products = self._by_products(recipe, inputs, outputs)
        return self._cost_of_goods(inputs, self._when_and_where.of_recipe(recipe, inputs), by_products)

    def unit(self, ref: Ref) -> RawCost:
        """Return the raw cost of one item or one unit of fluid, when and where it is first made."""
        if ref not in self._nodes.goods.refs:
            return _untraced_unit(ref, "no-source")
        return self._cost_of_goods({self._nodes.goods.of(ref): 1}, self._when_and_where.of_material(ref), {})

    def raw_of(self, amounts: Amounts) -> RawCost:
        """Return the sum of the raw costs of things that are each made on their own, as science packs are."""
        raw: dict[Ref, float] = defaultdict(float)
        missing: dict[Ref, float] = defaultdict(float)
        gaps: list[Gap] = []
        for ref, count in amounts.items():
            unit = self.unit(ref)
            if not math.isfinite(count * sum(unit.amounts.values())):
                unit = _untraced_unit(ref, "too-large")
            for part, amount in unit.amounts.items():
                raw[part] += amount * count
            for part, amount in unit.missing.items():
                missing[part] += amount * count
            gaps += unit.gaps
        return RawCost(dict(raw), dict(missing), tuple(dict.fromkeys(gaps)))

    def by_location(self, ref: Ref) -> tuple[RawCost, ...]:
        """Return the cost of one unit on each location that can make it with no imports, in a game with several."""
        if len(self._nodes.locations) == 1 or ref not in self._nodes.goods.refs:
            return ()
        era = self._when_and_where.of_material(ref).era
        return () if era is None else tuple(costs_by_location(self._raw_costs, ref, era))

    def local_effort(self, ref: Ref, era: Era | None, location: Ref | None) -> float | None:
        """Return roughly the effort of one unit from a location's own resources, or None if it cannot be had so."""
        nodes = self._nodes
        if ref not in nodes.goods.refs:
            return None
        node = nodes.node(nodes.locations.index(location) if location else 0, nodes.goods.of(ref))
        prices = self._raw_costs.prices(era)
        return prices.price[node] if prices.supply[node] == Supply.LOCAL else None

    def saving(self, cost: RawCost) -> Saving | None:
        """Return the same cost on the same location with all research, if that is much lower."""
        return later_saving(self._raw_costs, cost)

    def second_way(self, cost: RawCost) -> SecondWay | None:
        """Return the same cost by another reasonable recipe that takes other raw resources, if there is one."""
        return second_way(self._raw_costs, cost)

    def plan(self, cost: RawCost) -> Plan:
        """Return every step of a cost, on every location."""
        factory, demand = self._raw_costs.factory(cost.demand.era), dict(cost.demand.amounts)
        return plan_of(factory.prices, demand, factory.crafts(demand) or {}, whole=True)

    def steps(self, cost: RawCost, product: Ref | None = None) -> Plan:
        """Return every step on the cost's own location if those are few, and else the first ones."""
        factory, demand = self._raw_costs.factory(cost.demand.era), dict(cost.demand.amounts)
        here = {self._nodes.location_of(node) for node in demand}
        crafts = factory.crafts(demand, _MOST_WAYS_WITH_IMPORTS if cost.imports else _MOST_WAYS) or {}
        local_crafts = {
            way: count
            for way, count in crafts.items()
            if not way.is_shipment and self._nodes.location_of(way.first_output) in here
        }
        step_count = sum(1 for way in local_crafts if way.via and way.inputs)
        if local_crafts and step_count <= _MOST_STEPS:
            return plan_of(factory.prices, demand, local_crafts, whole=True)
        return self.first_steps(cost, product)

    def first_steps(self, cost: RawCost, product: Ref | None = None) -> Plan:
        """Return the steps back to fluids, materials and much-used intermediates. They do not stop at `product`."""
        prices, demand = self._raw_costs.prices(cost.demand.era), dict(cost.demand.amounts)
        refs = self._nodes.refs

        def is_stop(node: int) -> bool:
            if refs[node] == product:
                return False
            # Smelting and chemistry are where parts end and materials begin.
            inputs = prices.best(node).inputs
            parts = [need for need in inputs if refs[need].type == "item" and prices.best(need).inputs]
            return refs[node] in self._much_used or refs[node].type == "fluid" or 2 * len(parts) <= len(inputs)

        return plan_of(prices, demand, first_crafts(prices, demand, is_stop, _MOST_FIRST_STEPS), whole=not demand)

    def chosen(self, ref: Ref) -> Recipe | Source | None:
        """Return the usual recipe or source of an item or fluid, or None if it has none or is declared raw."""
        way = self._when_and_where.usual_way(ref)
        return way.via if way else None

    def is_raw(self, ref: Ref) -> bool:
        """Return whether costs stop at an item or fluid, because its usual way takes nothing."""
        way = self._when_and_where.usual_way(ref)
        return way is not None and not way.inputs and way.supply != Supply.MISSING

    @cached_property
    def _much_used(self) -> set[Ref]:
        """Return the items and fluids that many recipes take, recycling and barrelling aside."""
        uses = self._game.used_in.items()
        return {ref for ref, names in uses if sum(name not in self._roles for name in names) >= _MANY_USES}

    @cached_property
    def _hand_costs(self) -> HandCosts:
        return self._hand_costs_of(self._game.recipes.values())

    @cached_property
    def _hand_costs_in_other_difficulty(self) -> HandCosts:
        return self._hand_costs_of(recipe.other_difficulty or recipe for recipe in self._game.recipes.values())

    def _hand_costs_of(self, recipes: Iterable[Recipe]) -> HandCosts:
        """Return the totals by hand with these recipes as intermediates, recycling and barrelling aside."""
        plain = (recipe for recipe in recipes if recipe.name not in self._roles)
        return HandCosts(self._game, plain, self._progression, self.chosen, self.is_raw)

    def _by_products(self, recipe: Recipe, inputs: Flows, outputs: Flows) -> Flows:
        """Return the outputs that a recipe is not run for.

        Where it does not say what it is for, those are the ones that another recipe turns into its ingredients.
        """
        if len(outputs) < 2 or recipe.name in self._roles:
            return {}
        game, refs = self._game, self._nodes.refs
        if purpose := purpose_of(recipe):
            return {good: amount for good, amount in outputs.items() if refs[good] != purpose}
        makers = {name for good in inputs for name in game.made_by.get(refs[good], ()) if name not in self._roles}
        returned = {
            good: amount for good, amount in outputs.items() if not makers.isdisjoint(game.used_in.get(refs[good], ()))
        }
        return returned if len(returned) < len(outputs) else {}

    def _cost_of_goods(self, goods: Flows, when: EraAndLocation, spare_goods: Flows) -> RawCost:
        """Return the cost of amounts of goods in an era and on a location, with the spare goods free."""
        wanted, spare = (self._nodes.on_location(when.location, flows) for flows in (goods, spare_goods))
        return self._raw_costs.of(wanted, when.era, when.location, spare)


def _untraced_unit(ref: Ref, cause: GapCause) -> RawCost:
    """Return the cost of one unit that could not be traced at all."""
    return RawCost(missing={ref: 1}, gaps=(Gap(Ingredient(ref=ref, amount=1), cause),))
