"""Works out what a fluid energy source takes: which fluid, how hot, and how much."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from mkdocs_factorio.model.fluid_conversion import converted_fluid, fluid_taken
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Fluid, Item, Product, Ref
from mkdocs_factorio.model.values import Fields

_Fuel = TypeVar("_Fuel", Item, Fluid)
_TEMPERATURES: WeakKeyDictionary[Game, Mapping[str, tuple[float, ...]]] = WeakKeyDictionary()


class FluidFuel(NamedTuple):
    """This is the flow of a typical fluid into an energy source that works without pause."""

    fluid: Ref
    # None when it is burnt.
    temperature: float | None
    per_second: float
    # The energy that this flow carries, with what is wasted.
    watts: float
    # The share of its power that the machine gets. Below 1, the flow limits its speed.
    satisfaction: float


def most_typical_fuel(game: Game, fuels: Sequence[_Fuel], preferred: str) -> _Fuel | None:
    """Return the fuel named `preferred`, or else the one that most recipes make or use. Hidden ones come last."""

    def typical_first(fuel: _Fuel) -> tuple[bool, bool, int, str]:
        """Return a key that sorts the most typical fuel first."""
        recipe_count = len(game.made_by.get(fuel.ref, ())) + len(game.used_in.get(fuel.ref, ()))
        return fuel.hidden, fuel.name != preferred, -recipe_count, fuel.name

    return min(fuels, key=typical_first, default=None)


def fluid_fuel(game: Game, source: Fields, watts: float, chosen: str = "") -> FluidFuel | None:
    """Return the typical fluid and flow for an energy source that must deliver `watts`, or None if no fluid will do.

    A source without a filter takes the `chosen` fluid, if one is named. Of several temperatures, the lowest that gives
    full power is typical.
    """
    watts /= source.number("effectivity", 1) or 1
    if filtered := source.child("fluid_box").text("filter") or chosen:
        fluids = [game.fluids[filtered]] if filtered in game.fluids else []
    else:
        fluids = list(game.fluids.values())

    if source.boolean("burns_fluid"):
        burnt = most_typical_fuel(game, [fluid for fluid in fluids if fluid.fuel_value > 0], "light-oil")
        return _fuel_flow(source, burnt, None, watts) if burnt else None

    hot_fluids = [fluid for fluid in fluids if fluid.heat_capacity > 0 and _usable_temperatures(game, fluid, source)]
    cooled = most_typical_fuel(game, hot_fluids, "steam")
    if cooled is None:
        return None
    flows = [_fuel_flow(source, cooled, degrees, watts) for degrees in _usable_temperatures(game, cooled, source)]
    return max((flow for flow in flows if flow.watts > 0), key=lambda flow: flow.satisfaction, default=None)


def _recipe_and_boiler_products(game: Game) -> Iterator[Product]:
    """Yield the products of all recipes and boilers that are not hidden."""
    for recipe in game.recipes.values():
        if not recipe.hidden:
            yield from recipe.products
    for machine in game.machines.values():
        if machine.subtype == "boiler" and not machine.hidden:
            boiler = game.fields(machine.ref)
            taken = Ref("fluid", boiler.child("fluid_box").text("filter"))
            if product := converted_fluid(game, boiler, taken):
                yield product


def _usable_temperatures(game: Game, fluid: Fluid, source: Fields) -> list[float]:
    """Return the temperatures at which a fluid is made and the energy source can use it, coldest first.

    If nothing is known to heat the fluid, return the hottest that it can be.
    """
    if game not in _TEMPERATURES:
        products = _recipe_and_boiler_products(game)
        _TEMPERATURES[game] = grouped(
            (product.ref.name, product.temperature) for product in products if product.temperature is not None
        )
    low, high = fluid_taken(source.child("fluid_box"), fluid.ref).temperatures
    made_at = _TEMPERATURES[game].get(fluid.name, ())
    if usable := [degrees for degrees in made_at if low <= degrees <= high and degrees > fluid.default_temperature]:
        return sorted(usable)
    hottest = min(fluid.max_temperature, high, source.number("maximum_temperature") or math.inf)
    return [hottest] if hottest > fluid.default_temperature else []


def _fuel_flow(source: Fields, fluid: Fluid, temperature: float | None, watts: float) -> FluidFuel:
    """Return how much of a fluid a source takes when it wants `watts`. Without a temperature, the fluid is burnt."""
    hottest = source.number("maximum_temperature")
    joules = fluid.fuel_value if temperature is None else fluid.heat_at(min(temperature, hottest or math.inf))
    wanted_flow = watts / joules if joules > 0 else math.inf
    stated_flow = source.number("fluid_usage_per_tick") * TICKS_PER_SECOND
    scales = source.boolean("scale_fluid_usage")
    if stated_flow <= 0 and not scales and temperature is not None and hottest and fluid.heat_at(hottest) > 0:
        # The game then sizes the flow for fluid at the highest temperature.
        stated_flow = watts / fluid.heat_at(hottest)

    if stated_flow <= 0:
        flow = wanted_flow
    elif scales:
        flow = min(wanted_flow, stated_flow)
    else:
        flow = stated_flow
    satisfaction = min(1, round(flow / wanted_flow, 9)) if wanted_flow else 1
    return FluidFuel(fluid.ref, temperature, flow, flow * joules, satisfaction)
