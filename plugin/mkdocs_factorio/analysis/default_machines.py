"""This module picks the machine and the fuel that a player would use in an era and on a location."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from mkdocs_factorio.analysis.costs import Costs, RawCost
from mkdocs_factorio.analysis.progression import Era, Progression
from mkdocs_factorio.analysis.rates import at_work, burnable_fuels
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Machine, Recipe, Ref

# Nobody feeds a factory with a fuel that takes more effort than this. Coal takes 0.25, and wood cut by hand 100.
_MOST_EFFORT_PER_MEGAJOULE = 20
# Players keep to the typical fuel, such as coal, until another is this many times cheaper.
_WORTH_A_CHANGE_OF_FUEL = 4


class _Preference(NamedTuple):
    """A preference is larger for the machine that a player would rather use."""

    has_fuel: bool
    # A factory cannot be made of a machine that is only found or handed out.
    can_be_crafted: bool
    # Few players pipe steam or heat to a machine that has an electric or a burner rival.
    needs_no_pipe: bool
    output: float


class DefaultMachines:
    """This picks machines and fuels. An era of None is out of reach, and a game without planets has no location."""

    def __init__(self, game: Game, progression: Progression, costs: Costs, roles: Mapping[str, str]) -> None:
        self._game = game
        self._progression = progression
        self._costs = costs
        self._roles = roles
        self._fuels_of = cache(lambda name: burnable_fuels(game, game.machines[name]))
        self._local_fuel = cache(self._find_local_fuel)

    def era_for(self, costed: Recipe | Ref, cost: RawCost) -> Era | None:
        """Return the era whose machines and fuels a player has when they first automate a recipe, item or fluid.

        That is the cost's era, which can be later than the first one made, without the science pack being made.
        """
        reach = self._progression.assumed_reach(costed.ref if isinstance(costed, Recipe) else costed)
        era = cost.demand.era
        if reach is None or era is None:
            return reach.era if reach else era
        products = {product.ref for product in costed.products} if isinstance(costed, Recipe) else {costed}
        return era._replace(packs=era.packs - (products - reach.era.packs))

    def machine(self, machines: Sequence[Machine], era: Era | None, location: Ref | None) -> Machine:
        """Return the best of these machines that a player has there and then, or else the first that can stand there.

        The machines must be in the order in which a player gets them. A character is picked only if there is no other.
        """
        locations = self._progression.locations
        allowed = [machine for machine in machines if not location or location in locations.of_entity(machine.ref)]
        candidates = allowed or machines
        buildings = [machine for machine in candidates if not machine.is_character] or candidates
        owned = [machine for machine in buildings if self._is_owned(machine, era, location)]
        return max(owned, key=lambda machine: self._preference(machine, era, location), default=buildings[0])

    def fuel(self, machine: Machine, era: Era | None, location: Ref | None) -> Ref | None:
        """Return what a machine runs on there and then, or None if it takes no item or fluid for its energy.

        Where the location can supply none of its fuels, the result is the typical one, which has to be brought in.
        """
        typical = at_work(self._game, machine).fuel
        if typical is None:
            return None
        return self._local_fuel(machine.name, era, location) or typical

    def _is_owned(self, machine: Machine, era: Era | None, location: Ref | None) -> bool:
        """Return whether a player in the era can have the machine on the location."""
        progression = self._progression
        reach = progression.reach_at(machine.ref, location) if location else progression.assumed_reach(machine.ref)
        return era is not None and reach is not None and era.includes(reach.era)

    def _preference(self, machine: Machine, era: Era | None, location: Ref | None) -> _Preference:
        """Return how much a player would like to use the machine there and then."""
        working = at_work(self._game, machine)
        return _Preference(
            has_fuel=working.fuel is None or self._local_fuel(machine.name, era, location) is not None,
            can_be_crafted=self._can_be_crafted(machine),
            needs_no_pipe=machine.energy_source.type not in ("fluid", "heat"),
            output=working.speed * (1 + working.productivity),
        )

    def _can_be_crafted(self, machine: Machine) -> bool:
        """Return whether a recipe other than recycling makes an item that places the machine."""
        items = self._game.placed_by.get(machine.ref, ())
        return any(name not in self._roles for item in items for name in self._game.made_by.get(item, ()))

    def _find_local_fuel(self, machine_name: str, era: Era | None, location: Ref | None) -> Ref | None:
        """Return the fuel that a player would make for a machine on the location, or None if none is worth making."""
        typical = at_work(self._game, self._game.machines[machine_name]).fuel
        fuels = self._fuels_of(machine_name)
        if not fuels:
            # It runs on the heat of a fluid such as steam, so there is nothing to choose.
            is_local = typical is not None and self._costs.local_effort(typical, era, location) is not None
            return typical if is_local else None
        efforts: dict[Ref, float] = {}
        for fuel in fuels:
            effort = self._costs.local_effort(fuel.ref, era, location)
            if effort is None:
                continue
            per_megajoule = effort / (fuel.fuel_value / 1e6)
            if per_megajoule <= _MOST_EFFORT_PER_MEGAJOULE:
                efforts[fuel.ref] = per_megajoule / _WORTH_A_CHANGE_OF_FUEL if fuel.ref == typical else per_megajoule
        return min(efforts, key=lambda ref: (efforts[ref], ref), default=None)
