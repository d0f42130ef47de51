"""This module measures the effort that costs minimise: what a player pays for a craft, counted in mined items."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.model.collision import collision_box
from mkdocs_factorio.model.game import Game, MachineNeeds
from mkdocs_factorio.model.prototypes import Machine, Recipe, Ref
from mkdocs_factorio.model.sources import Source

# Taking one unit from the world. Finding a tree or a fish takes the player's own time.
MINED_ITEM = 1.0
MINED_FLUID = 0.1
PUMPED_FLUID = 0.01
GATHERED_BY_HAND = 200.0
# A handout comes only once, so it is the last of all that runs out.
HANDED_OUT = 10_000.0

# A unit is moved out of its machine, and then into the next one or to where it is thrown away. Both moves are charged
# to the craft that makes it, so a by-product that nothing uses is paid for too.
_MADE_ITEM = 0.1
_MADE_FLUID = 0.0025
_JOULE = 0.25 / 1e6
_TILE_FOR_A_SECOND = 0.01
# Players do not mind a short wait for something to spoil.
_SECONDS_OF_FREE_WAITING = 900
_SECOND_OF_WAITING = 0.1 / 60

# Players keep to the first recipe that they get, and to the recipes that are meant for a product. Another way has to
# save this share of its effort and inputs before they take it.
SURCHARGE_ON_A_LATER_WAY = 0.1
SURCHARGE_ON_A_BY_PRODUCT = 0.25

# Where no machine is known, as without the game, a craft is charged as in a first assembling machine.
_PLAIN_MACHINE_TILES = 9
_PLAIN_MACHINE_SPEED = 0.5


class Expense(NamedTuple):
    """An expense is the effort of some work without that of its ingredients, and the energy that is part of it."""

    effort: float
    joules: float = 0

    def times(self, factor: float) -> "Expense":
        """Return the expense of doing the work so many times."""
        return Expense(self.effort * factor, self.joules * factor)


def mining_effort(ref: Ref) -> float:
    """Return the effort of mining one unit of an item or fluid."""
    return MINED_FLUID if ref.type == "fluid" else MINED_ITEM


def handling_effort(made: Iterable[tuple[Ref, float]]) -> float:
    """Return the effort of moving these amounts of items and fluids to where they are used or thrown away."""
    return sum(amount * (_MADE_FLUID if ref.type == "fluid" else _MADE_ITEM) for ref, amount in made)


class MachineExpenses:
    """This works out what recipes and sources take in energy and in the time of a machine."""

    def __init__(self, game: Game, progression: Progression) -> None:
        self._game = game
        self._progression = progression
        self._by_needs: dict[MachineNeeds, Expense] = {}

    def of_one_craft(self, work: Recipe | Source) -> Expense:
        """Return the expense of one craft of a recipe in its thriftiest machine, or of one cycle of a source."""
        if isinstance(work, Source) and work.kind == "spoiled":
            return Expense(max(0, work.time - _SECONDS_OF_FREE_WAITING) * _SECOND_OF_WAITING)
        if isinstance(work, Source):
            joules = self._heat_added(work) if work.kind == "boiled" else 0
            return Expense(joules * _JOULE, joules)
        needs = self._game.machine_needs(work)
        if needs not in self._by_needs:
            self._by_needs[needs] = self._thriftiest_second(work)
        return self._by_needs[needs].times(work.time)

    def _thriftiest_second(self, recipe: Recipe) -> Expense:
        """Return the least expense of one second of a recipe's time, among the machines that a player can get."""
        machines = [each for each in self._game.machines_for(recipe) if not each.is_character and each.speed > 0]
        obtainable = [machine for machine in machines if self._progression.assumed_reach(machine.ref)]
        plain = Expense(_PLAIN_MACHINE_TILES * _TILE_FOR_A_SECOND / _PLAIN_MACHINE_SPEED)
        return min(map(self._second_in, obtainable or machines), default=plain)

    def _second_in(self, machine: Machine) -> Expense:
        """Return the expense of one second of a recipe's time in a machine."""
        left_top, right_bottom = collision_box(self._game.fields(machine.ref))
        tiles = math.ceil(right_bottom.x - left_top.x) * math.ceil(right_bottom.y - left_top.y)
        watts = machine.energy_source.input_watts(machine.energy_usage) + machine.energy_source.drain
        return Expense(watts * _JOULE + max(1, tiles) * _TILE_FOR_A_SECOND, watts).times(1 / machine.speed)

    def _heat_added(self, source: Source) -> float:
        """Return the joules that the products of a boiler or the like hold above their default temperature."""
        joules = 0.0
        for product in source.products:
            if product.ref.type == "fluid" and (fluid := self._game.fluids.get(product.ref.name)):
                joules += max(0, fluid.heat_at(self._game.temperature_of(product))) * product.amount
        return joules
