"""This module answers a demand in any era with its raw cost."""

import math
from functools import cache

from mkdocs_factorio.analysis.costs.factory import Factory
from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.network import Network
from mkdocs_factorio.analysis.costs.plans import amounts_by_ref
from mkdocs_factorio.analysis.costs.prices import Prices
from mkdocs_factorio.analysis.costs.results import Demand, Gap, GapCause, RawCost
from mkdocs_factorio.analysis.costs.tables import Tables
from mkdocs_factorio.analysis.costs.ways import Supply
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.model.prototypes import Ref


class RawCosts:
    """This holds the prices and the factory of each era that has been asked about, and the answers so far."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.tables = Tables(network)
        self._nodes = network.nodes
        self._prices: dict[Era | None, Prices] = {}
        self._factories: dict[Era | None, Factory] = {}
        self._answer = cache(self._work_out)

    def prices(self, era: Era | None) -> Prices:
        """Return the rough prices of an era."""
        if era not in self._prices:
            self._prices[era] = Prices(self.tables, era)
        return self._prices[era]

    def factory(self, era: Era | None) -> Factory:
        """Return the factory that solves demands with the ways of an era."""
        if era not in self._factories:
            self._factories[era] = Factory(self.prices(era))
        return self._factories[era]

    def of(self, wanted: Flows, era: Era | None, location: int, spare: Flows | None = None) -> RawCost:
        """Return the cost of amounts of nodes on a location. The `spare` nodes are free, as far as they can be used."""
        amounts = wanted | self.factory(era).usable(wanted, spare or {})
        return self._answer(Demand(tuple(amounts.items()), era), location)

    def _work_out(self, demand: Demand, location: int) -> RawCost:
        """Solve a demand, and sort what it takes into raw resources, imports and what is missing."""
        nodes = self._nodes
        shown_location = nodes.shown_location(location)
        totals = self.factory(demand.era).totals(dict(demand.amounts))
        if totals is None:
            wanted = [(node, amount) for node, amount in demand.amounts if amount > 0]
            too_large = tuple(Gap(nodes.good(node).as_ingredient(), "too-large") for node, _ in wanted)
            return RawCost(missing=amounts_by_ref(nodes, wanted), gaps=too_large, location=shown_location)

        raw, missing, imported = [], [], []
        origins: dict[Ref, Ref] = {}
        handed_out: set[Ref] = set()
        # Where an item comes from two locations, the larger shipment names its origin.
        for way, amount in sorted(totals.taken.items(), key=lambda taken: taken[1]):
            node = way.first_output
            if way.supply == Supply.MISSING:
                missing.append((node, amount))
            elif not way.inputs:
                raw.append((node, amount))
                if way.via is None and way.supply == Supply.RUNS_OUT:
                    handed_out.add(nodes.refs[node])
            elif nodes.is_in_transit(node):
                origins[nodes.refs[node]] = nodes.locations[nodes.location_of(*way.inputs)]
            elif nodes.location_of(node) == location:
                imported.append((node, amount))
        imports = amounts_by_ref(nodes, imported, totals.digits)
        gaps = [Gap(nodes.good(node).as_ingredient(), self._why_missing(node)) for node, _ in sorted(missing)]
        return RawCost(
            amounts=amounts_by_ref(nodes, raw, totals.digits),
            missing=amounts_by_ref(nodes, missing, totals.digits),
            gaps=tuple(dict.fromkeys(gaps)),
            unexplained=tuple(sorted(handed_out & self.network.progression.unexplained.keys())),
            location=shown_location,
            imports=imports,
            origins={ref: origins[ref] for ref in imports},
            joules=totals.joules,
            demand=demand,
        )

    def _why_missing(self, node: int) -> GapCause:
        """Return why nothing supplies a node."""
        network, good = self.network, self._nodes.good(node)
        if good.ref in network.overrides.recipes:
            return "preferred"
        if self.tables.makers(node):
            return "cycle"
        if any(map(self.tables.makers, self._nodes.everywhere(node))):
            return "elsewhere"
        if math.isfinite(good.low) or math.isfinite(good.high):
            return "temperature"
        recipes = network.game.made_by.get(good.ref, ())
        return "used-up" if any(name not in network.roles for name in recipes) else "no-source"
