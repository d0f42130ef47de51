"""This module gives each node a rough price: the least effort for one unit, if all other products go to waste."""

from collections.abc import Iterator

import numpy as np

from mkdocs_factorio.analysis.costs.cycles import bred, self_sufficient
from mkdocs_factorio.analysis.costs.effort import Expense, mining_effort
from mkdocs_factorio.analysis.costs.nodes import HOME_NUMBER
from mkdocs_factorio.analysis.costs.programme import Array, Indices
from mkdocs_factorio.analysis.costs.tables import Mask, Tables, spans
from mkdocs_factorio.analysis.costs.ways import Supply, Way
from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.analysis.progression import Era

# This stands for the supply of a node that has no price. It comes after every real kind.
UNSUPPLIED = len(Supply)
_HIGHEST_PRICE = 1e250
# Prices are lowered until none falls by more than this share.
_PRECISION = 1e-3
# What breeds starts at this price, and falls to its own.
_PRICE_OF_A_FIRST_SEED = 1e6
_PRICE_OF_WHAT_IS_MISSING = 1000.0
# This is used where the starting planet cannot build a rocket. It is about the effort of the game's own.
_USUAL_ROCKET_EFFORT = 1e4
# An export is charged its own price once more, so that a location makes what it can of a thing itself.
_EXPORT_MARKUP = 1.0
# One import is simpler than several and a factory for them. It is taken unless they cost less than this share of it.
_SHARE_THAT_BEATS_AN_IMPORT = 0.85
# Players automate what they can, unless the factory's price is this many times that of gathering by hand.
_PATIENCE_WITH_A_FACTORY = 5
_MOST_CYCLES_IN_A_ROW = 8
_SIEVE_PASSES = 4


class Prices:
    """This holds the prices of one era, or of all that the game has if the era is None.

    Nodes are priced for one kind of supply after another, and a later kind leaves earlier prices as they are.
    """

    def __init__(self, tables: Tables, era: Era | None) -> None:
        self.tables = tables
        self._nodes = tables.network.nodes
        self._rocket_effort = _USUAL_ROCKET_EFFORT
        self._missing: dict[int, Way] = {}
        self._paid_for_imports: dict[int, float] = {}

        # These are by way and by offer. An offer is eligible if it could be used when its node got its price.
        self.efforts: Array = tables.effort
        self.is_at_hand = tables.ways_within(era)[tables.offers.way] & tables.is_permitted
        self.is_eligible = np.zeros(len(self.is_at_hand), bool)
        self.is_breeding = np.zeros(len(self.is_at_hand), bool)

        # These are by node.
        self.prices: Array = np.full(self._nodes.count, np.inf)
        self.supplies: Indices = np.full(self._nodes.count, UNSUPPLIED)
        self.cheapest_offers: Indices = np.full(self._nodes.count, -1)
        # The best offer is the cheapest once surcharges are added.
        self.best_offers: Indices = np.full(self._nodes.count, -1)

        with np.errstate(all="ignore"):
            self._keep_to_mining()
            self._price_with(Supply.LOCAL)
            self._prepare_shipping()
            self._price_with(Supply.BROUGHT)
            self._price_with(Supply.RUNS_OUT)
            if era is None:
                self._price_with(Supply.OUT_OF_REACH)
                self._price_what_is_missing()
        # Lists are far quicker than arrays for reading one entry at a time.
        self.price: list[float] = self.prices.tolist()
        self.supply: list[int] = self.supplies.tolist()

    def best(self, node: int) -> Way:
        """Return the way that a player would take to a node that has a price, if its other products go to waste."""
        return self._missing.get(node) or self.tables.way_of(self.best_offers[node])

    def is_missing(self, node: int) -> bool:
        """Return whether a node has a price only because it is taken to come from nowhere."""
        return node in self._missing

    def effort_of(self, way: Way) -> float:
        """Return the effort of one craft with its share of a rocket, but without that of its inputs."""
        effort = way.expense.effort + way.rockets * self._rocket_effort
        if self._nodes.is_in_transit(way.first_output):
            effort += _EXPORT_MARKUP * self.price[next(iter(way.inputs))]
        return effort

    def worth_of(self, way: Way) -> float:
        """Return the effort of one craft with the price of its inputs."""
        return self.effort_of(way) + sum(amount * self.price[node] for node, amount in way.inputs.items())

    def worths(self, ways: Indices, prices: Array) -> Array:
        """Return the effort of one craft with its inputs at these prices, for each of these ways."""
        markups = np.where(self.tables.is_export[ways], 1 + _EXPORT_MARKUP, 1)
        worths: Array = self.efforts[ways] + markups * self.tables.price_of_inputs(ways, prices)
        return worths

    def paid_for_imports(self, node: int) -> float:
        """Return the part of a node's price that is paid for imports and their freight."""
        known = self._paid_for_imports

        def has_imports(other: int) -> bool:
            return other not in known and Supply.LOCAL < self.supply[other] < UNSUPPLIED

        def inputs_with_imports(other: int) -> list[int]:
            way = self.best(other)
            return [] if way.is_shipment else list(filter(has_imports, way.inputs))

        for group in components(filter(has_imports, [node]), inputs_with_imports):
            for member in group:
                way = self.best(member)
                paid = sum(known.get(need, 0) * amount for need, amount in way.inputs.items())
                known[member] = self.price[member] if way.is_shipment else paid / way.outputs[member]
        return known.get(node, 0)

    def _keep_to_mining(self) -> None:
        """Let nothing else be run for what a location can mine. Players do not transmute one ore into another."""
        offers = self.tables.offers
        is_mining = self.tables.is_mining[offers.way]
        is_mined = np.zeros(self._nodes.count, bool)
        is_mined[offers.node[self.is_at_hand & is_mining]] = True
        self.is_at_hand &= is_mining | ~is_mined[offers.node]

    def _prepare_shipping(self) -> None:
        """Price a rocket, and let what the starting planet can make be exported only from there."""
        tables, nodes = self.tables, self._nodes
        rocket_effort = sum(self.prices[part] * amount for part, amount in tables.network.rocket.items())
        if 0 < rocket_effort < np.inf:
            self._rocket_effort = float(rocket_effort)
        self.efforts = tables.effort + tables.rockets * self._rocket_effort

        exports = np.flatnonzero(tables.is_export[tables.offers.way])
        shipped = tables.inputs.node[tables.inputs.starts[tables.offers.way[exports]]]
        is_made_at_home = self.supplies[shipped % nodes.goods_count] == Supply.LOCAL
        is_from_elsewhere = shipped // nodes.goods_count != HOME_NUMBER
        self.is_at_hand[exports[is_made_at_home & is_from_elsewhere]] = False

    def _price_with(self, supply: Supply) -> None:
        """Price all the nodes that become available with this kind of supply."""
        tables, offers = self.tables, self.tables.offers
        usable = self.is_at_hand & (tables.supply[offers.way] <= supply) & (self.supplies[offers.node] == UNSUPPLIED)
        ways = np.unique(offers.way[usable])
        if not ways.size:
            return
        self._lower_prices(usable, ways)
        while seeds := self._bred_nodes(usable):
            self.prices[seeds] = _PRICE_OF_A_FIRST_SEED
            self.is_breeding |= usable & np.isin(offers.node, seeds)
            self._lower_prices(usable, ways)
        if supply == Supply.LOCAL:
            usable |= self._cheaper_by_hand()
            self._lower_prices(usable, np.unique(offers.way[usable]))

        new_offers = np.flatnonzero(usable & np.isfinite(self.prices[offers.node]))
        unit_prices = self.worths(offers.way[new_offers], self.prices) / offers.amount[new_offers]
        unit_prices[tables.is_shipment[offers.way[new_offers]]] *= _SHARE_THAT_BEATS_AN_IMPORT
        self.is_eligible[new_offers[unit_prices < np.inf]] = True
        surcharged = unit_prices * (1 + tables.surcharge[new_offers])
        for winners, compared in ((self.cheapest_offers, unit_prices), (self.best_offers, surcharged)):
            ranked = new_offers[np.lexsort((~tables.is_namesake[new_offers], compared, offers.node[new_offers]))]
            new_nodes, first_of_each = np.unique(offers.node[ranked], return_index=True)
            winners[new_nodes] = ranked[first_of_each]
            self.is_eligible[ranked[first_of_each]] = True
            self.supplies[new_nodes] = supply

    def _cheaper_by_hand(self) -> Mask:
        """Return the offers to gather by hand what a factory makes only for far more, such as a fish from a rocket."""
        tables, offers = self.tables, self.tables.offers
        takes_nothing = np.diff(tables.inputs.starts) == 0
        is_gathered = self.is_at_hand & ((tables.supply == Supply.BROUGHT) & takes_nothing)[offers.way]
        factory_prices = self.prices[offers.node]
        is_far_dearer = factory_prices > _PATIENCE_WITH_A_FACTORY * self.efforts[offers.way]
        cheaper: Mask = is_gathered & np.isfinite(factory_prices) & is_far_dearer
        return cheaper

    def _lower_prices(self, usable: Mask, ways: Indices) -> None:
        """Run Bellman and Ford's relaxation, each time over the ways whose inputs have just become cheaper."""
        offers, prices = self.tables.offers, self.prices
        is_open = np.zeros(len(self.efforts), bool)
        is_open[ways] = True
        while ways.size:
            entries, owners = spans(offers.starts, ways)
            unit_prices = self.worths(ways, prices)[owners] / offers.amount[entries]
            unit_prices = np.where(
                np.isfinite(unit_prices), unit_prices.clip(1 / _HIGHEST_PRICE, _HIGHEST_PRICE), np.inf
            )
            nodes = offers.node[entries]
            is_lower = usable[entries] & (unit_prices < prices[nodes] * (1 - _PRECISION))
            np.minimum.at(prices, nodes[is_lower], unit_prices[is_lower])
            users = self.tables.ways_using(nodes[is_lower])
            ways = np.unique(users[is_open[users]])

    def _bred_nodes(self, usable: Mask) -> list[int]:
        """Return the nodes without a price that a cycle multiplies, though nothing gives the first of them."""
        tables, offers, inputs = self.tables, self.tables.offers, self.tables.inputs
        is_lacking = np.isinf(self.prices)
        candidates = usable & is_lacking[offers.node] & tables.is_cyclic[offers.way]
        # This quick sieve drops most of the ways that lack something which no cycle makes.
        for _ in range(_SIEVE_PASSES):
            is_made = ~is_lacking
            is_made[offers.node[candidates]] = True
            unmade_inputs = np.bincount(inputs.way, ~is_made[inputs.node], len(self.efforts))
            candidates &= unmade_inputs[offers.way] == 0
        ways = np.unique(offers.way[candidates])
        if not ways.size:
            return []
        needed = inputs.node[spans(inputs.starts, ways)[0]]
        key = ways.tobytes() + is_lacking[needed].tobytes()
        if key not in tables.bred:
            supplied = set(needed[~is_lacking[needed]].tolist())
            cycles = self_sufficient((tables.network.ways[way] for way in ways.tolist()), supplied)
            tables.bred[key] = [node for cycle in cycles for node in bred(cycle, supplied)]
        return tables.bred[key]

    def _price_what_is_missing(self) -> None:
        """Take nodes to come from nowhere until all have a price.

        First come those that nothing makes anywhere, then one node of each cycle that holds up others, then the rest.
        """
        nodes = self._nodes
        lacking = self._unsupplied_nodes()
        missing = [node for node in lacking if not any(map(self.tables.makers, nodes.everywhere(node)))]
        for attempt in range(_MOST_CYCLES_IN_A_ROW + 1):
            for node in missing:
                price = _PRICE_OF_WHAT_IS_MISSING * mining_effort(nodes.refs[node])
                self._missing[node] = Way(None, {}, {node: 1}, Expense(price), Supply.MISSING)
                self.prices[node], self.supplies[node] = price, Supply.MISSING
            self._price_with(Supply.MISSING)
            lacking = self._unsupplied_nodes()
            if not lacking:
                break
            missing = list(self._holding_up(lacking)) if attempt < _MOST_CYCLES_IN_A_ROW - 1 else lacking

    def _unsupplied_nodes(self) -> list[int]:
        """Return the nodes on locations that have no price."""
        on_locations = self.supplies[: self._nodes.node(self._nodes.in_transit, 0)]
        unsupplied: list[int] = np.flatnonzero(on_locations == UNSUPPLIED).tolist()
        return unsupplied

    def _holding_up(self, lacking: list[int]) -> Iterator[int]:
        """Yield one node of each group of lacking nodes that waits for nothing but itself."""
        unpriced = set(lacking)
        makers = {node: self.tables.makers(node) for node in lacking}
        needs: dict[int, set[int]] = {}
        for node in lacking:
            needs[node] = unpriced.intersection(need for way in makers[node] for need in way.inputs)

        def fewest_inputs(node: int) -> tuple[int, int]:
            return min((len(way.inputs) for way in makers[node]), default=0), node

        for group in components(lacking, lambda node: sorted(needs[node])):
            first = group[0]
            has_import = any(way.is_shipment for way in self.tables.ways_to(first))
            waits_for_import = has_import and not makers[first]
            if not waits_for_import and set(group).issuperset(need for node in group for need in needs[node]):
                yield min(group, key=fewest_inputs)
