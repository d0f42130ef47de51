"""This module picks the era and the location in which each recipe, item and fluid is costed."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.costs.nodes import HOME_NUMBER
from mkdocs_factorio.analysis.costs.prices import UNSUPPLIED
from mkdocs_factorio.analysis.costs.raw_costs import RawCosts
from mkdocs_factorio.analysis.costs.ways import Supply, Way, purpose_of
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.model.sources import Source

# Another location must save this many times the imports before it takes the place of the starting planet.
_FAR_FROM_HOME = 1.5


class EraAndLocation(NamedTuple):
    """This says when and where something is made. An era of None stands for all that the game holds."""

    era: Era | None
    location: int


class _LocationRank(NamedTuple):
    """This orders locations by how well they suit a demand, the best first."""

    is_not_the_mods_own: bool
    supply: int
    # A platform has little room, so players bring its imports together on a planet.
    is_platform_with_imports: bool
    paid_for_imports: float
    is_away_from_home: bool
    price: float
    location: int


class WhenAndWhere:
    """This costs a thing with what a player has when they first make it, on the location that suits it best."""

    def __init__(self, raw_costs: RawCosts) -> None:
        self._raw_costs = raw_costs
        self._network = raw_costs.network
        self._nodes = raw_costs.network.nodes
        self._game = raw_costs.network.game
        self._progression = raw_costs.network.progression
        self._of_materials: dict[Ref, EraAndLocation] = {}

    def of_recipe(self, recipe: Recipe, inputs: Flows) -> EraAndLocation:
        """Return when and where a recipe with these goods as its inputs is costed."""
        reaches = self._network.reach_by_location(recipe)
        earliest = min(filter(None, reaches.values()), key=lambda reach: reach.rank, default=None)
        if earliest is None:
            return self._settle(inputs, None, list(reaches), recipe.mod)
        locations = [location for location, reach in reaches.items() if reach and earliest.era.includes(reach.era)]
        return self._settle(inputs, earliest.era, locations, recipe.mod)

    def of_material(self, ref: Ref) -> EraAndLocation:
        """Return when and where an item or fluid is costed."""
        if ref not in self._of_materials:
            goods, mod = {self._nodes.goods.of(ref): 1.0}, self._game.get(ref).mod
            era = self._first_era_of(ref)
            self._of_materials[ref] = self._settle(goods, era, self._locations_for(ref, era), mod)
        return self._of_materials[ref]

    def usual_way(self, ref: Ref) -> Way | None:
        """Return the cheapest way to an item or fluid when and where it is costed, or None if it is unknown."""
        return self._cheapest_way(ref, self.of_material(ref)) if ref in self._nodes.goods.refs else None

    def _first_era_of(self, ref: Ref) -> Era | None:
        """Return the era in which a player first sets out to make an item or fluid, or None if it is out of reach.

        What at first only turns up on the side waits for a way that is meant for it, and an ore waits for its mine.
        """
        reach = self._progression.assumed_reach(ref)
        era = reach.era if reach else None
        if ref in self._network.overrides.raw or ref.name not in self._game.of_type(ref.type):
            return era
        awaited = self._mines_at_home(ref)
        if not awaited:
            goods, mod = {self._nodes.goods.of(ref): 1.0}, self._game.get(ref).mod
            best = self._best_location(goods, era, self._locations_for(ref, era), mod)
            when = EraAndLocation(era, best.location)
            if best.supply == UNSUPPLIED or not self._is_meant_for(self._cheapest_way(ref, when), ref):
                awaited = [way for way in self._ways_to(ref) if self._is_meant_for(way, ref)]
        earliest = min((way.reach for way in awaited if way.reach), key=lambda reach: reach.rank, default=None)
        return earliest.era if earliest else era

    def _locations_for(self, ref: Ref, era: Era | None) -> list[int]:
        """Return the locations that are visited in an era, without those that would only import the material."""
        prices, good = self._raw_costs.prices(era), self._nodes.goods.of(ref)
        numbers = []
        for number, location in enumerate(self._nodes.locations):
            node = self._nodes.node(number, good)
            is_imported = prices.supply[node] != UNSUPPLIED and prices.best(node).is_shipment
            if (era is None or location in era.locations) and not is_imported:
                numbers.append(number)
        return numbers or [HOME_NUMBER]

    def _cheapest_way(self, ref: Ref, when: EraAndLocation) -> Way:
        """Return the way that makes an item or fluid most cheaply, looking past shipments and temperatures."""
        prices = self._raw_costs.prices(when.era)
        way = prices.best(self._nodes.node(when.location, self._nodes.goods.of(ref)))
        while way.via is None and way.inputs:
            way = prices.best(next(iter(way.inputs)))
        return way

    def _ways_to(self, ref: Ref) -> list[Way]:
        """Return the ways to an item or fluid on all locations."""
        nodes = self._nodes.everywhere(self._nodes.goods.of(ref))
        return [way for node in nodes for way in self._raw_costs.tables.ways_to(node)]

    def _mines_at_home(self, ref: Ref) -> list[Way]:
        """Return the ways that mine an item on the starting planet."""
        ways = self._raw_costs.tables.ways_to(self._nodes.goods.of(ref)) if ref.type == "item" else []
        return [way for way in ways if isinstance(way.via, Source) and way.via.kind == "mined" and way.reach]

    def _is_meant_for(self, way: Way, ref: Ref) -> bool:
        """Return whether a player would use a way to get this product, which does not merely turn up there."""
        if way.via is None or self._network.is_reversal(way):
            return False
        if way.supply != Supply.LOCAL:
            return way.supply == Supply.BROUGHT and not way.inputs
        if isinstance(way.via, Source):
            return way.via.kind not in ("spoiled", "burnt")
        return purpose_of(way.via) in (None, ref)

    def _settle(self, goods: Flows, era: Era | None, locations: Sequence[int], mod: str) -> EraAndLocation:
        """Return the first era from this one on that supplies the goods without end, and the best location for them.

        A handout or a wreck lets a player start on something before its ingredients can be made.
        """
        best = self._best_location(goods, era, locations, mod)
        if era is None or best.supply < Supply.RUNS_OUT:
            return EraAndLocation(era, best.location)
        final_supply = self._best_location(goods, self._progression.last_era, locations, mod).supply
        if final_supply == UNSUPPLIED:
            return self._settle(goods, None, locations, mod)
        if final_supply >= best.supply:
            return EraAndLocation(era, best.location)

        def is_enough(milestone: Era) -> bool:
            supply = self._best_location(goods, era.joined_with(milestone), locations, mod).supply
            return supply <= max(final_supply, Supply.BROUGHT)

        milestones = self._milestones
        later = era.joined_with(milestones[bisect_left(milestones, True, hi=len(milestones) - 1, key=is_enough)])
        return EraAndLocation(later, self._best_location(goods, later, locations, mod).location)

    @cached_property
    def _milestones(self) -> list[Era]:
        """Return what a player has at the start, after each science pack in turn, and at the very end.

        Even the first has all that the game is built on, such as the machines of a starting kit.
        """
        so_far = Era(grants=self._progression.last_era.grants)
        eras = [so_far]
        for pack in self._progression.packs:
            reach = self._progression.assumed_reach(pack)
            so_far = so_far.joined_with(reach.era if reach else so_far).joined_with(Era(packs=frozenset([pack])))
            eras.append(so_far)
        return [*eras, self._progression.last_era]

    def _best_location(self, goods: Flows, era: Era | None, locations: Sequence[int], mod: str) -> _LocationRank:
        """Return the mod's own planet if that needs no imports, and else the location that needs the least help."""
        prices = self._raw_costs.prices(era)
        ranks = []
        for location in locations:
            amounts = self._nodes.on_location(location, goods)
            supply = max((prices.supply[node] for node in amounts), default=Supply.LOCAL)
            is_away = location != HOME_NUMBER
            paid = 0.0
            if len(locations) > 1:
                paid = sum(prices.paid_for_imports(node) * amount for node, amount in amounts.items())
            ranks.append(
                _LocationRank(
                    is_not_the_mods_own=supply != Supply.LOCAL or self._mods_of_locations[location] != mod,
                    supply=supply,
                    is_platform_with_imports=paid > 0 and self._nodes.locations[location].type == "surface",
                    paid_for_imports=paid * _FAR_FROM_HOME if is_away else paid,
                    is_away_from_home=is_away,
                    price=sum(prices.price[node] * amount for node, amount in amounts.items()),
                    location=location,
                )
            )
        return min(ranks)

    @cached_property
    def _mods_of_locations(self) -> list[str | None]:
        """Return the mod that added each location, or None for a location of the game's own."""
        mods = {mod.name for mod in self._game.mod_set.mods if not mod.builtin}
        origins = (self._game.get(location).mod for location in self._nodes.locations)
        return [origin if origin in mods else None for origin in origins]
