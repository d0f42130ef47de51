"""This module numbers the nodes of the network: each good on each location, and on its way between locations."""

from collections.abc import Sequence

from mkdocs_factorio.analysis.costs.goods import Flows, Good, Goods
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

HOME_NUMBER = 0


class Nodes:
    """The nodes of one location follow each other in the order of the goods. Locations are known by their number."""

    def __init__(self, game: Game, goods: Goods, locations: Sequence[Ref]) -> None:
        self.goods = goods
        # The starting planet comes first.
        self.locations = locations
        # Every shipment passes through here, which spares a way for each pair of locations.
        self.in_transit = len(locations)
        self.goods_count = len(goods.all)
        places = len(locations) + 1 if len(locations) > 1 else 1
        self.count = self.goods_count * places
        # The item or fluid of each node.
        self.refs = [good.ref for good in goods.all] * places
        self._shown_locations = [ref if game.catalog.get(*ref) is not None else None for ref in locations] + [None]

    def node(self, location: int, good: int) -> int:
        """Return the node of a good on a location."""
        return location * self.goods_count + good

    def on_location(self, location: int, flows: Flows) -> Flows:
        """Return amounts of goods as amounts of their nodes on a location."""
        if location == HOME_NUMBER:
            return flows
        return {self.node(location, good): amount for good, amount in flows.items()}

    def good(self, node: int) -> Good:
        """Return the item, or the fluid with its range of temperatures, that a node stands for."""
        return self.goods.all[node % self.goods_count]

    def location_of(self, node: int) -> int:
        """Return the number of a node's location."""
        return node // self.goods_count

    def is_in_transit(self, node: int) -> bool:
        """Return whether a node is a good on its way between two locations."""
        return self.location_of(node) == self.in_transit

    def everywhere(self, node: int) -> range:
        """Return the nodes of the same good on all locations."""
        return range(node % self.goods_count, self.in_transit * self.goods_count, self.goods_count)

    def shown_location(self, location: int) -> Ref | None:
        """Return the location with this number, or None in a game without planets."""
        return self._shown_locations[location]
