"""Works out what one machine without modules makes, uses and emits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mkdocs_factorio.model.fluid_fuel import fluid_fuel, most_typical_fuel
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import (
    SECONDS_PER_MINUTE,
    TICKS_PER_SECOND,
    Amounts,
    Fluid,
    Item,
    Machine,
    Product,
    Recipe,
    Ref,
)
from mkdocs_factorio.model.readers.machines import read_built_in_effect
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.values import Fields

_DEFAULT_PRODUCTIVITY_CAP = 3.0
_LOWEST_EFFECT, _HIGHEST_EFFECT = -0.8, 1000


class FuelUse(NamedTuple):
    """This is a fuel, and how much of it one craft uses."""

    ref: Ref
    amount: float


@dataclass(frozen=True, slots=True)
class Rate:
    """A rate is what one machine makes, uses and emits when it makes one recipe without pause."""

    crafts_per_second: float
    products_per_second: Amounts
    # Taken from the network or from fuel.
    joules_per_craft: float
    fuel: FuelUse | None
    pollution_per_craft: Mapping[str, float]
    # Of a fluid whose heat is the fuel.
    fuel_temperature: float | None = None


@dataclass(frozen=True, slots=True)
class WorkingState:
    """This holds a machine's numbers while it works, with its built-in effects applied and one of its fuels."""

    speed: float
    productivity: float
    watts: float
    emissions_multiplier: float
    fuel: Ref | None = None
    fuel_per_second: float = 0
    fuel_temperature: float | None = None
    # What each unit of the fuel leaves in the machine, such as ash.
    burnt_result: Ref | None = None


_WORKING: WeakKeyDictionary[Game, dict[tuple[str, Ref | None], WorkingState]] = WeakKeyDictionary()


def at_work(game: Game, machine: Machine, fuel: Ref | None = None) -> WorkingState:
    """Return a machine's speed, productivity, power and fuel while it works without modules, worked out once.

    It runs on `fuel`, which must be one that it takes, or else on its most typical one.
    """
    known = _WORKING.setdefault(game, {})
    if (machine.name, fuel) not in known:
        known[machine.name, fuel] = _working_state(game, machine, fuel)
    return known[machine.name, fuel]


def burnable_fuels(game: Game, machine: Machine) -> Sequence[Item | Fluid]:
    """Return the items or fluids that a machine can burn for its energy."""
    if machine.energy_source.type != "fluid":
        return _burnable_items(game, machine)
    source = game.fields(machine.ref).child("energy_source")
    if not source.boolean("burns_fluid"):
        return []
    only_fluid = source.child("fluid_box").text("filter")
    return [fluid for fluid in game.fluids.values() if fluid.fuel_value > 0 and only_fluid in ("", fluid.name)]


def machine_rate(game: Game, recipe: Recipe, machine: Machine, fuel: Ref | None = None) -> Rate:
    """Return the crafts and products a second of a recipe in a machine, and the energy and pollution of a craft."""
    working = at_work(game, machine, fuel)
    crafts = working.speed / recipe.time
    if game.series == "1.1":
        crafts = min(crafts, TICKS_PER_SECOND)
    if crafts <= 0:
        return Rate(0, {}, 0, None, {})
    # A built-in bonus also works on recipes that refuse productivity modules.
    bonus = min(working.productivity, productivity_cap(game, recipe))
    products: dict[Ref, float] = {}
    for product in recipe.products:
        if (amount := product.amount) > 0:
            if bonus:
                amount += bonus * bonus_yield(product)
            products[product.ref] = products.get(product.ref, 0) + amount * crafts
    joules = working.watts / crafts
    emitted = working.emissions_multiplier * recipe.emissions_multiplier / SECONDS_PER_MINUTE / crafts
    pollution = {name: amount * emitted for name, amount in machine.energy_source.emissions.items() if emitted}
    fuel_use = FuelUse(working.fuel, working.fuel_per_second / crafts) if working.fuel and joules else None
    return Rate(crafts, products, joules, fuel_use, pollution, working.fuel_temperature)


def mining_rate(game: Game, source: Source, miner: Machine) -> Amounts:
    """Return the amount of each product that a drill or a character takes from a deposit in a second."""
    fields = game.fields(miner.ref)
    if miner.is_character:
        speed, bonus = fields.number("mining_speed"), 0.0
    else:
        working = at_work(game, miner)
        speed, bonus = working.speed, working.productivity
    rates: dict[Ref, float] = {}
    for product in source.products:
        rates[product.ref] = rates.get(product.ref, 0) + product.amount * (1 + bonus) * speed / source.time
    return rates


def productivity_cap(game: Game, recipe: Recipe) -> float:
    """Return the highest productivity bonus that a recipe can have, where 3 is +300%. In 1.1 it is infinite."""
    cap = recipe.properties.get("maximum_productivity", _DEFAULT_PRODUCTIVITY_CAP)
    return max(0, cap) if game.series != "1.1" and isinstance(cap, int | float) else math.inf


def bonus_yield(product: Product) -> float:
    """Return the average amount of a product in a bonus craft from productivity, which omits the catalyst part."""
    low = product.amount_min - product.ignored_by_productivity
    high = product.amount_max - product.ignored_by_productivity
    # A roll below the catalyst part gives nothing. An item's rolls are whole numbers, and a fluid's are not.
    if low >= 0:
        mean = (low + high) / 2
    elif high <= 0:
        mean = 0
    elif product.ref.type == "item":
        mean = high * (high + 1) / 2 / (high - low + 1)
    else:
        mean = high * high / 2 / (high - low)
    return (mean + (product.extra_count_fraction if high >= 0 else 0)) * product.chance


def _limited_built_in_effect(machine: Fields, effect: str) -> float:
    """Return a machine's built-in bonus to an effect such as "speed", within the limits that the game sets."""
    bonus = read_built_in_effect(machine, effect)
    if machine.series == "1.1":
        return bonus
    low, high = _LOWEST_EFFECT, float(_HIGHEST_EFFECT)
    if machine.series == "2.1":
        limits = machine.child("effect_receiver").child(f"{effect}_limits")
        low, high = limits.number("low", low), limits.number("high", high)
    return min(max(bonus, low), high)


def _working_state(game: Game, machine: Machine, chosen_fuel: Ref | None) -> WorkingState:
    """Work out a machine's speed, productivity, power and emissions from its built-in effects and its fuel."""
    fields, source = game.fields(machine.ref), machine.energy_source
    speed = machine.speed * (1 + _limited_built_in_effect(fields, "speed"))
    productivity = max(0, _limited_built_in_effect(fields, "productivity"))
    consumption = 1 + _limited_built_in_effect(fields, "consumption")
    emissions = consumption * (1 + _limited_built_in_effect(fields, "pollution"))
    useful_watts = machine.energy_usage * consumption

    source_fields, chosen_name = fields.child("energy_source"), chosen_fuel.name if chosen_fuel else ""
    if source.type == "fluid" and (flow := fluid_fuel(game, source_fields, useful_watts, chosen_name)):
        # Short of fuel, it runs slower and emits less.
        emissions *= flow.satisfaction * game.fields(flow.fluid).number("emissions_multiplier", 1)
        speed *= flow.satisfaction
        return WorkingState(speed, productivity, flow.watts, emissions, flow.fluid, flow.per_second, flow.temperature)

    watts = source.input_watts(useful_watts) + source.drain
    fuel = game.items.get(chosen_name) or most_typical_fuel(game, _burnable_items(game, machine), "coal")
    if fuel is None:
        return WorkingState(speed, productivity, watts, emissions)
    emissions *= game.fields(fuel.ref).number("fuel_emissions_multiplier", 1)
    burnt_result = fuel.burnt_result if source_fields.integer("burnt_inventory_size") > 0 else None
    per_second = watts / fuel.fuel_value
    return WorkingState(speed, productivity, watts, emissions, fuel.ref, per_second, burnt_result=burnt_result)


def _burnable_items(game: Game, machine: Machine) -> list[Item]:
    """Return the items of the fuel categories that a machine's burner takes."""
    accepted = set(machine.energy_source.fuel_categories)
    if not accepted:
        return []
    return [item for item in game.items.values() if item.fuel_value > 0 and accepted & set(item.fuel_categories)]
