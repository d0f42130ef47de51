"""This module picks, by an era's prices, the few ways that its linear programme chooses among."""

import numpy as np

from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.prices import UNSUPPLIED, Prices
from mkdocs_factorio.analysis.costs.tables import Mask
from mkdocs_factorio.analysis.costs.ways import Supply, Way

# A by-product is taken up again by ways that are at most so many crafts from it.
_CRAFTS_FROM_A_BY_PRODUCT = 2
# A way's products must be worth this many times its effort and inputs, for it to be a choice beside the cheapest.
_MARGIN = 1.1
_ROUNDING = 1e-6


class Choices:
    """The choices are the cheapest way to each node, and each way that pays by its by-products or by using others'."""

    def __init__(self, prices: Prices) -> None:
        self._prices = prices
        self._tables = tables = prices.tables
        offers = tables.offers
        self._best = prices.best_offers[prices.best_offers >= 0]
        self._cheapest = prices.cheapest_offers[prices.cheapest_offers >= 0]
        is_cheapest = np.zeros(len(prices.efforts), bool)
        is_cheapest[offers.way[self._best]] = True
        # With surcharges, the best ways alone might only feed each other.
        is_cheapest[offers.way[self._cheapest]] = True
        # These are the nodes that some cheapest way gives on the side.
        self._is_spare = np.zeros(len(prices.price), bool)
        self._is_spare[offers.node[is_cheapest[offers.way] & tables.is_by_product]] = True

        with np.errstate(all="ignore"):
            is_credited, refills = self._credited_offers()
            is_usable = is_credited & (prices.is_eligible | refills)
            is_chosen = is_cheapest | self._paying_ways(is_usable & ~self._is_for_an_import())
            is_chosen[offers.way[prices.is_breeding]] = True
            is_chosen &= np.isfinite(tables.price_of_inputs(np.arange(len(is_chosen)), prices.prices))
        is_offered = is_credited & is_chosen[offers.way]
        is_offered[self._undoing_offers(is_offered)] = False
        self._is_offered: list[bool] = is_offered.tolist()
        self._ways_to: dict[int, list[Way]] = {}

    def ways_to(self, node: int) -> list[Way]:
        """Return the ways that may supply a node."""
        if node not in self._ways_to:
            tables = self._tables
            ways = [tables.way_of(offer) for offer in tables.offers_of[node] if self._is_offered[offer]]
            self._ways_to[node] = [*ways, self._prices.best(node)] if self._prices.is_missing(node) else ways
        return self._ways_to[node]

    def credited_outputs(self, way: Way) -> Flows:
        """Return those outputs of a chosen way that may meet a demand. The others are only left over."""
        return {node: amount for node, amount in way.outputs.items() if way in self.ways_to(node)}

    def surcharge_of(self, way: Way) -> float:
        """Return the effort that is added to a craft of an unusual way. Using up a by-product adds nothing."""
        prices = self._prices
        share = max(self._tables.surcharge_on(way, node) for node in way.outputs)
        if not share:
            return 0
        bought = (amount * prices.price[node] for node, amount in way.inputs.items() if not self._is_spare[node])
        return share * (prices.effort_of(way) + sum(bought))

    def _credited_offers(self) -> tuple[Mask, Mask]:
        """Return the offers whose product may be used, and those among them that only refill a used container.

        What a location can make does not come from imports, not even on the side. The exception is a way such as
        the washing of a filter, whose less local input only comes from using up what the way gives.
        """
        prices, tables = self._prices, self._tables
        inputs, offers = tables.inputs, tables.offers
        supply_of_way = tables.supply.copy()
        np.maximum.at(supply_of_way, inputs.way, prices.supplies[inputs.node])
        supply_of_node = prices.supplies[offers.node]
        is_priced = tables.is_credited & (supply_of_node < UNSUPPLIED)
        is_local_enough = prices.is_eligible | (supply_of_way[offers.way] <= supply_of_node)

        takes_spare = np.bincount(inputs.way, self._is_spare[inputs.node], len(supply_of_way)) > 0
        could_refill = takes_spare & (supply_of_way < UNSUPPLIED) & (tables.supply == Supply.LOCAL)
        refills = prices.is_at_hand & is_priced & ~is_local_enough & could_refill[offers.way]
        for offer in np.flatnonzero(refills).tolist():
            node = int(offers.node[offer])
            less_local = [need for need in tables.way_of(offer).inputs if prices.supply[need] > prices.supply[node]]
            refills[offer] = all(node in prices.best(need).inputs for need in less_local)
        return (is_priced & is_local_enough) | refills, refills

    def _undoing_offers(self, is_offered: Mask) -> list[int]:
        """Return the offers that get more of a node back out of something than went into making that.

        A recipe that disposes of an acid may return more metal than went into the acid. Players do not mine that way.
        """
        prices, tables = self._prices, self._tables
        is_optional = is_offered & ~prices.is_breeding & tables.is_cyclic[tables.offers.way]
        is_optional[self._best] = False
        is_optional[self._cheapest] = False
        undoing = []
        for offer in np.flatnonzero(is_optional).tolist():
            node = int(tables.offers.node[offer])
            way = tables.way_of(offer)
            put_in = 0.0
            for need, amount in way.inputs.items():
                maker = prices.best(need)
                if not self._is_spare[need]:
                    put_in += maker.inputs.get(node, 0) * amount / maker.outputs[need]
            if 0 < put_in < way.outputs[node] * (1 - _ROUNDING):
                undoing.append(offer)
        return undoing

    def _is_for_an_import(self) -> Mask:
        """Return the offers that ship something, or that make what is cheapest to import.

        Such a good is imported whole. Else a leftover could start a chain of its own, with a trace of further imports.
        """
        tables, offers = self._tables, self._tables.offers
        is_imported = np.zeros(len(self._prices.price), bool)
        is_imported[offers.node[self._best]] = tables.is_shipment[offers.way[self._best]]
        for_an_import: Mask = is_imported[offers.node] | tables.is_shipment[offers.way]
        return for_an_import

    def _paying_ways(self, counted_offers: Mask) -> Mask:
        """Return the ways whose counted products are worth more than they take, if spare by-products come free."""
        prices, offers = self._prices, self._tables.offers
        best_ways, best_nodes = offers.way[self._best], offers.node[self._best]
        low_prices = np.where(self._is_spare, 0, prices.prices)
        for _ in range(_CRAFTS_FROM_A_BY_PRODUCT):
            worths = prices.worths(best_ways, low_prices)
            low_prices[best_nodes] = np.minimum(low_prices[best_nodes], worths / offers.amount[self._best])

        all_ways = np.arange(len(prices.efforts))
        given = np.where(counted_offers, offers.amount * prices.prices[offers.node], 0)
        taken = prices.worths(all_ways, low_prices)
        pays: Mask = np.bincount(offers.way, given, len(all_ways)) > _MARGIN * taken
        return pays
