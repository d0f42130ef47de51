"""This module lists the steps of a cost: all of them, or the few that lead back to well-known intermediates."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from heapq import nlargest
from operator import itemgetter

from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.nodes import Nodes
from mkdocs_factorio.analysis.costs.prices import Prices
from mkdocs_factorio.analysis.costs.results import Plan, Step
from mkdocs_factorio.analysis.costs.ways import Way
from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref

_ROUNDING = 1e-7
_WIDEST_STEP = 48


def amounts_by_ref(nodes: Nodes, amounts: Iterable[tuple[int, float]], digits: int = 10) -> dict[Ref, float]:
    """Return amounts of nodes added up by item and fluid, items first, and rounded to so many digits."""
    sums = _sums_by_ref(nodes, amounts, 1)
    in_order = sorted(sums, key=lambda ref: (ref.type != "item", ref.name))
    return {ref: float(f"{sums[ref]:.{digits}g}") for ref in in_order}


def _sums_by_ref(nodes: Nodes, amounts: Iterable[tuple[int, float]], factor: float) -> dict[Ref, float]:
    """Return amounts of nodes, times a factor, added up by item and fluid."""
    sums: dict[Ref, float] = {}
    for node, amount in amounts:
        ref = nodes.refs[node]
        sums[ref] = sums.get(ref, 0) + amount * factor
    return sums


def first_crafts(prices: Prices, demand: Flows, is_stop: Callable[[int], bool], most: int) -> dict[Way, float]:
    """Return the crafts of at most so many cheapest ways, which lead from a demand back to nodes that are stops."""
    opened = _open_costliest(prices, demand, is_stop, most)
    crafts: dict[Way, float] = {}
    needed = defaultdict(float, demand)
    inputs_first = list(components(opened, lambda node: [need for need in opened[node].inputs if need in opened]))
    for group in reversed(inputs_first):
        node = group[0]
        # The nodes of a cycle are left as inputs.
        if len(group) > 1 or needed[node] <= 0:
            continue
        way = opened[node]
        count = needed[node] / way.outputs[node]
        crafts[way] = crafts.get(way, 0) + count
        for taken, amount in way.inputs.items():
            needed[taken] += amount * count
        for made, amount in way.outputs.items():
            needed[made] -= amount * count
    return crafts


def _open_costliest(prices: Prices, demand: Flows, is_stop: Callable[[int], bool], most: int) -> dict[int, Way]:
    """Return the cheapest way to each of at most so many nodes, always going on with the costliest ingredient."""
    opened: dict[int, Way] = {}
    all_worths = {node: amount * prices.price[node] for node, amount in demand.items() if amount > 0}
    waiting_worths = dict(nlargest(_WIDEST_STEP, all_worths.items(), key=itemgetter(1)))
    seen = set(waiting_worths)
    while waiting_worths and len(opened) < most:
        node = max(waiting_worths, key=lambda node: (waiting_worths[node], node))
        units = waiting_worths.pop(node) / prices.price[node]
        way = prices.best(node)
        if is_stop(node) or way.is_shipment or not way.inputs or way.width > _WIDEST_STEP:
            continue
        opened[node] = way
        for need, amount in way.inputs.items():
            if need in waiting_worths or need not in seen:
                worth = units * amount / way.outputs[node] * prices.price[need]
                waiting_worths[need] = waiting_worths.get(need, 0) + worth
        seen.update(way.inputs)
    return opened


def plan_of(prices: Prices, demand: Flows, crafts: Mapping[Way, float], *, whole: bool) -> Plan:
    """Return crafts as a plan: their steps, what those start from, and what is left over beyond the demand."""
    nodes = prices.tables.network.nodes
    balance = _balance(demand, crafts)
    steps = [
        _step(prices, way, crafts[way], balance) for way in _product_first(crafts, demand) if way.via and way.inputs
    ]
    raw = [(way.first_output, count) for way, count in crafts.items() if not way.inputs]
    unmet = [(node, -amount) for node, amount in balance.items() if amount < 0]
    left_over = [(node, amount) for node, amount in balance.items() if amount > 0]
    return Plan(tuple(steps), amounts_by_ref(nodes, [*raw, *unmet]), amounts_by_ref(nodes, left_over), whole)


def _balance(demand: Flows, crafts: Mapping[Way, float]) -> Flows:
    """Return how much more of each node the crafts make than they and the demand use, where that is not about 0."""
    used = defaultdict(float, demand)
    made: Flows = defaultdict(float)
    for way, count in crafts.items():
        for node, amount in way.inputs.items():
            used[node] += amount * count
        for node, amount in way.outputs.items():
            made[node] += amount * count
    balance = {node: made[node] - used[node] for node in sorted({*used, *made})}
    return {node: amount for node, amount in balance.items() if abs(amount) > _ROUNDING * abs(used[node])}


def _step(prices: Prices, way: Way, crafts: float, balance: Flows) -> Step:
    """Return so many crafts of a way as a step. It runs for the most valuable of its products that are used up."""
    assert way.via
    nodes = prices.tables.network.nodes
    crafts = float(f"{crafts:.10g}")
    node = max(way.outputs, key=lambda node: (balance.get(node, 0) <= 0, way.outputs[node] * prices.price[node]))
    product = nodes.refs[node]
    inputs = _sums_by_ref(nodes, way.inputs.items(), crafts)
    outputs = _sums_by_ref(nodes, way.outputs.items(), crafts)
    location = nodes.shown_location(nodes.location_of(node))
    return Step(product, way.via, crafts, outputs[product], inputs, outputs, location)


def _product_first(ways: Iterable[Way], demand: Flows) -> list[Way]:
    """Return each way after those that it supplies, as far as cycles allow, in an order that no solver decides."""
    in_order = sorted(ways, key=lambda way: (list(way.outputs.items()), list(way.inputs.items())))
    makers = grouped((node, way) for way in in_order for node in way.outputs)

    def suppliers(flows: Flows) -> list[Way]:
        return [way for node in reversed(flows) for way in makers.get(node, ())]

    groups = list(components([*suppliers(demand), *in_order], lambda way: suppliers(way.inputs)))
    return [way for group in reversed(groups) for way in group]
