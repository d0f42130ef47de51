"""This module makes the ways that carry items from one location to another."""

from collections.abc import Iterator

from mkdocs_factorio.analysis.costs.effort import Expense, handling_effort
from mkdocs_factorio.analysis.costs.nodes import Nodes
from mkdocs_factorio.analysis.costs.ways import Supply, Way
from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.analysis.weights import rocket_capacity
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

_SECONDS_OF_A_JOURNEY = 900
# This is the capacity of a rocket for an item whose weight is unknown.
_USUAL_CAPACITY = 1000


def shipping_ways(game: Game, nodes: Nodes, progression: Progression) -> Iterator[Way]:
    """Yield, for each item that fits a rocket and each location, a way to export it and a way to import it."""
    if len(nodes.locations) == 1:
        return
    arrivals = [progression.assumed_reach(location) for location in nodes.locations]
    for good_number, good in enumerate(nodes.goods.all):
        rockets = _rockets_for_one(game, good.ref)
        if rockets is None:
            continue
        in_transit = {nodes.node(nodes.in_transit, good_number): 1.0}
        handling = Expense(handling_effort([(good.ref, 1)]))
        for location, arrival in enumerate(arrivals):
            there = {nodes.node(location, good_number): 1.0}
            # A platform needs no rocket, but is charged one: players do not make a planet's parts in space.
            yield Way(None, there, in_transit, handling, Supply.BROUGHT, arrival, is_shipment=True, rockets=rockets)
            yield Way(None, in_transit, there, handling, Supply.BROUGHT, arrival, is_shipment=True)


def _rockets_for_one(game: Game, ref: Ref) -> float | None:
    """Return the share of a rocket that one item is charged, or None for a fluid and for what is too heavy."""
    capacity = rocket_capacity(game, ref)
    if ref.type != "item" or capacity == 0:
        return None
    item = game.items.get(ref.name)
    if item and 0 < item.spoil_seconds < _SECONDS_OF_A_JOURNEY:
        # Hardly any of it would arrive.
        return 1
    return 1 / (capacity or _USUAL_CAPACITY)
