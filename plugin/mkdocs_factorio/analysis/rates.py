"""What one machine without modules makes, uses and emits."""

from collections.abc import Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Amounts, Fluid, Item, Machine, Product, Recipe, Ref

_DEFAULT_PRODUCTIVITY_CAP = 3.0
_LOWEST_EFFECT = -0.8
_SECONDS_PER_MINUTE = 60


@dataclass(frozen=True, slots=True)
class Rate:
    crafts_per_second: float
    products_per_second: Amounts
    # Taken from the network or from fuel.
    joules_per_craft: float
    # A typical fuel, and how much of it one craft uses.
    fuel: tuple[Ref, float] | None
    pollution_per_craft: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class _Fuel:
    ref: Ref
    joules: float
    emissions_multiplier: float = 1
    # For a machine that takes a fixed flow, whatever it needs.
    units_per_second: float = 0


@dataclass(frozen=True, slots=True)
class _Working:
    """A machine with its built-in effects applied."""

    speed: float
    watts: float
    emissions_multiplier: float
    fuel: _Fuel | None


_WORKING: WeakKeyDictionary[Game, dict[str, _Working]] = WeakKeyDictionary()


def machine_rate(game: Game, recipe: Recipe, machine: Machine) -> Rate:
    known = _WORKING.setdefault(game, {})
    if machine.name not in known:
        known[machine.name] = _working(game, machine)
    working = known[machine.name]
    crafts = working.speed / recipe.time
    if game.series == "1.1":
        crafts = min(crafts, TICKS_PER_SECOND)
    if crafts <= 0:
        return Rate(0, {}, 0, None, {})
    bonus = _productivity(game, recipe, machine)
    products: dict[Ref, float] = {}
    for product in recipe.products:
        if (amount := product.amount) > 0:
            amount += bonus * _without_catalyst(product) if bonus else 0
            products[product.ref] = products.get(product.ref, 0) + amount * crafts
    joules = working.watts / crafts
    emitted = working.emissions_multiplier * recipe.emissions_multiplier / _SECONDS_PER_MINUTE / crafts
    pollution = {name: amount * emitted for name, amount in machine.energy_source.emissions.items() if emitted}
    fuel = (working.fuel.ref, joules / working.fuel.joules) if working.fuel and joules else None
    return Rate(crafts, products, joules, fuel, pollution)


def _productivity(game: Game, recipe: Recipe, machine: Machine) -> float:
    """A built-in bonus also works on recipes that refuse productivity modules."""
    bonus = max(0, machine.base_productivity)
    cap = recipe.properties.get("maximum_productivity", _DEFAULT_PRODUCTIVITY_CAP)
    return min(bonus, max(0, cap)) if game.series != "1.1" and isinstance(cap, int | float) else bonus


def _without_catalyst(product: Product) -> float:
    """The expected yield of a bonus craft: each roll less the catalyst part, and never below nothing."""
    low = product.amount_min - product.ignored_by_productivity
    high = product.amount_max - product.ignored_by_productivity
    if low >= 0:
        mean = (low + high) / 2
    elif high <= 0:
        mean = 0
    elif product.ref.type == "item":
        mean = high * (high + 1) / 2 / (high - low + 1)
    else:
        mean = high * high / 2 / (high - low)
    return (mean + (product.extra_count_fraction if high >= 0 else 0)) * product.chance


def _working(game: Game, machine: Machine) -> _Working:
    built_in = game.fields(machine.ref).child("effect_receiver").child("base_effect")
    speed, consumption, pollution = (
        1 + max(_LOWEST_EFFECT, built_in.number(effect)) if game.series != "1.1" else 1
        for effect in ("speed", "consumption", "pollution")
    )
    source = machine.energy_source
    fuel = _typical_fuel(game, machine)
    watts = 0 if source.type == "void" else machine.energy_usage * consumption / source.effectivity + source.drain
    if fuel and fuel.units_per_second:
        supplied = fuel.units_per_second * fuel.joules
        speed *= min(1, supplied / watts) if watts else 1
        watts = supplied
    emissions = consumption * pollution * (fuel.emissions_multiplier if fuel else 1)
    return _Working(machine.speed * speed, watts, emissions, fuel)


def _typical_fuel(game: Game, machine: Machine) -> _Fuel | None:
    source = machine.energy_source
    if source.type == "burner":
        accepted = set(source.fuel_categories)
        items = [item for item in game.items.values() if item.fuel_value > 0 and accepted & set(item.fuel_categories)]
        item = min(items, key=lambda item: _plainness(game, item, "coal"), default=None)
        if item:
            return _Fuel(item.ref, item.fuel_value, game.fields(item.ref).number("fuel_emissions_multiplier", 1))
    return _fluid_fuel(game, machine) if source.type == "fluid" else None


def _plainness(game: Game, fuel: Item | Fluid, usual: str) -> tuple[bool, bool, float, str]:
    """The game's usual fuel, else the one that most recipes deal in."""
    mentions = len(game.made_by.get(fuel.ref, ())) + len(game.used_in.get(fuel.ref, ()))
    return fuel.hidden, fuel.name != usual, -mentions, fuel.name


def _fluid_fuel(game: Game, machine: Machine) -> _Fuel | None:
    source, fields = machine.energy_source, game.fields(machine.ref).child("energy_source")
    fluids = [fluid for fluid in game.fluids.values() if source.fluid in (None, fluid.ref)]
    flow = 0 if fields.boolean("scale_fluid_usage") else fields.number("fluid_usage_per_tick") * TICKS_PER_SECOND
    if source.burns_fluid:
        burnable = (fluid for fluid in fluids if fluid.fuel_value > 0)
        fluid = min(burnable, key=lambda fluid: _plainness(game, fluid, "light-oil"), default=None)
        multiplier = game.fields(fluid.ref).number("emissions_multiplier", 1) if fluid else 1
        return _Fuel(fluid.ref, fluid.fuel_value, multiplier, flow) if fluid else None
    heated = (fluid for fluid in fluids if fluid.max_temperature > fluid.default_temperature)
    fluid = min(heated, key=lambda fluid: _plainness(game, fluid, "steam"), default=None)
    if fluid is None:
        return None
    temperature = min(fields.number("maximum_temperature") or fluid.max_temperature, fluid.max_temperature)
    joules = (temperature - fluid.default_temperature) * fluid.heat_capacity
    return _Fuel(fluid.ref, joules, units_per_second=flow) if joules > 0 else None
