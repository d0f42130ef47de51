"""This module lays a network out as arrays, so that all its prices can be lowered at once."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mkdocs_factorio.analysis.costs.cycles import cycles_among
from mkdocs_factorio.analysis.costs.effort import SURCHARGE_ON_A_BY_PRODUCT, SURCHARGE_ON_A_LATER_WAY
from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.network import Network
from mkdocs_factorio.analysis.costs.nodes import HOME_NUMBER
from mkdocs_factorio.analysis.costs.programme import Array, Indices
from mkdocs_factorio.analysis.costs.ways import Supply, Way, purpose_of
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.analysis.progression.visibility import is_builtin
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.model.sources import Source

Mask = NDArray[np.bool_]


class Entries:
    """This holds the inputs, or the outputs, of all ways end to end. Each entry has a way, a node and an amount."""

    def __init__(self, flows_by_way: Sequence[Flows]) -> None:
        sizes = np.array([len(flows) for flows in flows_by_way], np.intp)
        # Where the entries of each way begin.
        self.starts = np.concatenate(([0], sizes.cumsum()))
        self.way = np.repeat(np.arange(len(flows_by_way)), sizes)
        self.node = np.array([node for flows in flows_by_way for node in flows], np.intp)
        self.amount = np.array([amount for flows in flows_by_way for amount in flows.values()], float)


def spans(starts: Indices, chosen: Indices) -> tuple[Indices, Indices]:
    """Return the positions from `starts[n]` up to `starts[n + 1]` for each chosen n, and which choice each is from."""
    first = starts[chosen]
    sizes = starts[chosen + 1] - first
    owners = np.repeat(np.arange(len(chosen)), sizes)
    return np.arange(len(owners)) + (first - sizes.cumsum() + sizes)[owners], owners


class Tables:
    """The tables hold what all eras share. An offer is one output of one way."""

    def __init__(self, network: Network) -> None:
        self.network = network
        ways, nodes = network.ways, network.nodes
        self.inputs = Entries([way.inputs for way in ways])
        self.offers = Entries([way.outputs for way in ways])

        # These are by node.
        by_node = np.argsort(self.inputs.node, kind="stable")
        self._users = self.inputs.way[by_node]
        self._user_starts = np.searchsorted(self.inputs.node[by_node], np.arange(nodes.count + 1))
        self.offers_of: list[list[int]] = [[] for _ in range(nodes.count)]
        for offer, node in enumerate(self.offers.node.tolist()):
            self.offers_of[node].append(offer)

        # These are by way.
        self.effort = np.array([way.expense.effort for way in ways], float)
        self.rockets = np.array([way.rockets for way in ways], float)
        self.is_shipment = np.array([way.is_shipment for way in ways], bool)
        self.is_export = np.array([nodes.is_in_transit(way.first_output) for way in ways], bool)
        self.is_mining = np.array([_is_mining(way) for way in ways], bool)
        self.supply = np.array([way.supply for way in ways], np.intp)
        eras = [way.reach.era if way.reach else None for way in ways]
        self._era_numbers = {era: number for number, era in enumerate(dict.fromkeys(eras))}
        self._first_era = np.array([self._era_numbers[era] for era in eras], np.intp)
        making = (way for way in ways if not way.is_shipment and not network.is_reversal(way))
        in_a_cycle = {way for cycle in cycles_among(making) for way in cycle}
        self.is_cyclic = np.array([way in in_a_cycle for way in ways], bool)

        # These are by offer.
        offers = [(way, node) for way in ways for node in way.outputs]
        self.is_credited = np.array([self._needs_no_further_grant(*offer) for offer in offers], bool)
        self.is_permitted = self.is_credited & np.array([network.may_run_for(*offer) for offer in offers], bool)
        self.is_namesake = np.array([_is_named_after(way, nodes.refs[node]) for way, node in offers], bool)
        self.is_by_product = np.array([_is_by_product(way, nodes.refs[node]) for way, node in offers], bool)
        self.surcharge = np.array([self.surcharge_on(*offer) for offer in offers], float)

        # What each set of cyclic ways breeds. It is kept here since most eras ask about the same sets.
        self.bred: dict[bytes, list[int]] = {}

    def ways_within(self, era: Era | None) -> Mask:
        """Return which ways a player has in an era. With None, that is all of them."""
        has_begun = [era is None or first is None or era.includes(first) for first in self._era_numbers]
        return np.array(has_begun, bool)[self._first_era]

    def ways_using(self, nodes: Indices) -> Indices:
        """Return the ways that take any of these nodes. A way may be listed more than once."""
        return self._users[spans(self._user_starts, nodes)[0]]

    def ways_to(self, node: int) -> list[Way]:
        """Return all the ways that give a node, in any era."""
        return [self.way_of(offer) for offer in self.offers_of[node]]

    def way_of(self, offer: int) -> Way:
        return self.network.ways[int(self.offers.way[offer])]

    def makers(self, node: int) -> list[Way]:
        """Return the ways that make a node on its own location, without those that take something apart."""
        ways = self.ways_to(node)
        return [way for way in ways if not way.is_shipment and not self.network.is_reversal(way)]

    def price_of_inputs(self, ways: Indices, prices: Array) -> Array:
        """Return what the inputs of one craft cost, for each of these ways."""
        entries, owners = spans(self.inputs.starts, ways)
        spent = prices[self.inputs.node[entries]] * self.inputs.amount[entries]
        return np.bincount(owners, spent, len(ways)).astype(float)

    def surcharge_on(self, way: Way, node: int) -> float:
        """Return the share of its worth that is added to a way, when it is run for a product that has usual ways."""
        # Players know all of the game's own recipes, and pick among those by their worth alone.
        if not isinstance(way.via, Recipe) or is_builtin(self.network.game, way.via.ref):
            return 0
        product = self.network.nodes.refs[node]
        if len(way.outputs) > 1:
            return 0 if purpose_of(way.via) in (None, product) else SURCHARGE_ON_A_BY_PRODUCT
        reach = self.network.progression.assumed_reach(product)
        is_first = reach is None or reach.via == way.via.ref or _is_named_after(way, product)
        return 0 if is_first else SURCHARGE_ON_A_LATER_WAY

    def _needs_no_further_grant(self, way: Way, node: int) -> bool:
        """Return whether a way rests on no root cause that its product is reached without, those of its era aside.

        Many root causes are leftovers, such as a cheap recipe that nothing unlocks any more. But what a script is
        seen to place on another planet belongs to that planet, and spares it imports.
        """
        if way.reach is None or not (grants := way.reach.grants - way.reach.era.grants):
            return True
        nodes, progression = self.network.nodes, self.network.progression
        if nodes.location_of(node) != HOME_NUMBER:
            grants = frozenset(root for root in grants if root.type != "entity" or root in progression.unexplained)
        product = nodes.refs[node]
        reach = progression.assumed_reach(product)
        return reach is None or grants <= reach.grants or product in reach.grants


def _is_mining(way: Way) -> bool:
    """Return whether a way works a deposit with a drill."""
    return isinstance(way.via, Source) and way.via.kind == "mined" and way.supply == Supply.LOCAL


def _is_named_after(way: Way, product: Ref) -> bool:
    """Return whether a way has the name of its product, or no name at all. Of equally cheap ways, that one is taken."""
    return way.via is None or (way.via.origin if isinstance(way.via, Source) else way.via).name == product.name


def _is_by_product(way: Way, product: Ref) -> bool:
    """Return whether a product is one of a way's several, and not the main one."""
    return len(way.outputs) > 1 and not (isinstance(way.via, Recipe) and way.via.main_product == product)
