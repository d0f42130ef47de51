"""This module finds the costs that a page sets beside a first one: elsewhere, later, and by a second way."""

from dataclasses import replace

from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.prices import UNSUPPLIED, Prices
from mkdocs_factorio.analysis.costs.raw_costs import RawCosts
from mkdocs_factorio.analysis.costs.results import RawCost, Saving, SecondWay
from mkdocs_factorio.analysis.costs.ways import Supply, Way
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.model.prototypes import Recipe, Ref

_MOST_LOCATIONS = 8
# Late research is worth a mention when it brings the raw resources down to this share.
_MUCH_CHEAPER = 2 / 3
_MOST_LATE_RECIPES = 3
# A second way is reasonable up to this many times the effort of the first.
_MOST_EFFORT_OF_A_SECOND_WAY = 3
# It is looked for among the ingredients that are at least this share of the effort.
_LEAST_SHARE_WORTH_A_SECOND_WAY = 0.25


def costs_by_location(raw_costs: RawCosts, ref: Ref, era: Era) -> list[RawCost]:
    """Return the cost of one unit on each location that can make it with no imports, on arrival or else in the end."""
    nodes, progression = raw_costs.network.nodes, raw_costs.network.progression
    costs: list[RawCost] = []
    for number, location in enumerate(nodes.locations):
        node = nodes.node(number, nodes.goods.of(ref))
        if raw_costs.prices(progression.last_era).supply[node] != Supply.LOCAL:
            continue
        arrival = progression.assumed_reach(location)
        on_arrival = era.joined_with(arrival.era) if arrival else era
        is_made_on_arrival = raw_costs.prices(on_arrival).supply[node] == Supply.LOCAL
        costs.append(raw_costs.of({node: 1}, on_arrival if is_made_on_arrival else progression.last_era, number))
        if len(costs) == _MOST_LOCATIONS:
            break
    return costs


def later_saving(raw_costs: RawCosts, cost: RawCost) -> Saving | None:
    """Return the same cost on the same location with all research, if that is much lower."""
    network = raw_costs.network
    era, last_era = cost.demand.era, network.progression.last_era
    wanted, spare = _wanted_and_spare(cost)
    if era is None or era == last_era or not wanted or not cost.complete:
        return None
    prices = raw_costs.prices(last_era)
    if any(prices.supply[node] == UNSUPPLIED for node in (*wanted, *spare)):
        return None
    late = raw_costs.of(wanted, last_era, network.nodes.location_of(next(iter(wanted))), spare)

    def raw_size(of: RawCost) -> float:
        return sum(amount * network.raw_weight(ref) for ref, amount in of.amounts.items())

    needs_new_imports = bool(late.imports.keys() - cost.imports.keys())
    if not late.complete or needs_new_imports or raw_size(late) >= _MUCH_CHEAPER * raw_size(cost):
        return None
    worth_by_recipe: dict[Ref, float] = {}
    for way, crafts in (raw_costs.factory(last_era).crafts(dict(late.demand.amounts)) or {}).items():
        if isinstance(way.via, Recipe) and way.reach and not era.includes(way.reach.era):
            worths = (amount * prices.price[node] for node, amount in way.outputs.items())
            worth_by_recipe[way.via.ref] = round(crafts * max(worths), 6)
    recipes = sorted(worth_by_recipe, key=lambda ref: (-worth_by_recipe[ref], ref))
    return Saving(late, tuple(recipes[:_MOST_LATE_RECIPES]))


def second_way(raw_costs: RawCosts, cost: RawCost) -> SecondWay | None:
    """Return the cost with one of the demanded products made in its next cheapest way, from other raw resources.

    The result is None if no such way is reasonable.
    """
    nodes, era = raw_costs.network.nodes, cost.demand.era
    wanted, spare = _wanted_and_spare(cost)
    if era is None or not cost.complete:
        return None
    prices = raw_costs.prices(era)
    worths = {node: amount * prices.price[node] for node, amount in wanted.items()}
    least_worth = _LEAST_SHARE_WORTH_A_SECOND_WAY * sum(worths.values())
    for node in sorted(worths, key=lambda node: (-worths[node], node)):
        if worths[node] < least_worth:
            break
        way = _runner_up(prices, node)
        if way is None or way.via is None:
            continue
        other_wanted = {other: amount for other, amount in wanted.items() if other != node}
        for need, amount in way.inputs.items():
            other_wanted[need] = other_wanted.get(need, 0) + amount * wanted[node] / way.outputs[node]
        other = raw_costs.of(other_wanted, era, nodes.location_of(node), spare)
        if other.complete and other.amounts.keys() != cost.amounts.keys():
            joules = other.joules + way.expense.joules * wanted[node] / way.outputs[node]
            return SecondWay(replace(other, joules=joules), nodes.refs[node], way.via)
    return None


def _runner_up(prices: Prices, node: int) -> Way | None:
    """Return the cheapest way to craft a node apart from its best, or None if none is nearly as cheap."""
    tables, best = prices.tables, prices.best(node)
    highest_price = _MOST_EFFORT_OF_A_SECOND_WAY * prices.price[node]
    runner_up = None
    for offer in tables.offers_of[node]:
        if not prices.is_eligible[offer] or tables.is_by_product[offer]:
            continue
        way = tables.way_of(offer)
        if way is best or way.via is None or not way.inputs or tables.network.is_reversal(way):
            continue
        # The unpacking of what is packed from the product is no way of its own.
        if any(node in prices.best(need).inputs for need in way.inputs):
            continue
        price = prices.worth_of(way) / way.outputs[node]
        if price < highest_price:
            runner_up, highest_price = way, price
    return runner_up


def _wanted_and_spare(cost: RawCost) -> tuple[Flows, Flows]:
    """Return the nodes that a cost's demand asks for, and those that it has at hand for nothing."""
    wanted = {node: amount for node, amount in cost.demand.amounts if amount > 0}
    spare = {node: -amount for node, amount in cost.demand.amounts if amount < 0}
    return wanted, spare
