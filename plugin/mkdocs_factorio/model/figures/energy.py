"""Reads the figures of what things draw, burn, generate and emit."""

from collections.abc import Iterator

from mkdocs_factorio.model.figures.figure import (
    Figure,
    FigureReader,
    Subject,
    Unit,
    by_pollutant,
    from_field,
)
from mkdocs_factorio.model.fluid_conversion import converted_fluid, has_separate_output, spent_fluid
from mkdocs_factorio.model.fluid_fuel import fluid_fuel
from mkdocs_factorio.model.prototypes import SECONDS_PER_MINUTE, TICKS_PER_SECOND, Fluid, Ref
from mkdocs_factorio.model.readers.machines import read_energy_source
from mkdocs_factorio.model.values import Fields

# Each type states the power that it takes under one of these names.
_POWER_FIELDS = (
    *("active_energy_usage", "energy_usage", "energy_usage_per_tick", "energy_consumption", "energy_input"),
    *("consumption", "max_power", "movement_energy_consumption", "power_input", "passive_energy_usage"),
)
# The game ignores the emissions of their energy source.
_CLEAN = ("Inserter", "Lamp", "Combinator")
_SCALED_BY_QUALITY = ("Boiler", "Reactor", "FusionReactor", "BurnerGenerator", "GeneratorEquipment")


def _power_multiplier(subject: Subject) -> float:
    """Return the factor by which the subject's quality multiplies the power that it uses."""
    fields, quality = subject.fields, subject.quality
    if fields.boolean("quality_affects_energy_usage"):
        default = quality.multiplier("crafting_machine_energy_usage")
        return fields.child("energy_usage_quality_multiplier").number(quality.ref.name, default)
    if subject.is_a("AsteroidCollector"):
        return 1 + fields.number("energy_usage_quality_scaling", 0.1) * quality.level
    if subject.is_a("Beacon"):
        return quality.multiplier("beacon_power_usage")
    if subject.is_a("Inserter"):
        return quality.multiplier("inserter_speed")
    if subject.is_a("Locomotive") and subject.game.series == "2.1":
        return quality.multiplier("locomotive_power")
    return quality.multiplier() if subject.is_a(*_SCALED_BY_QUALITY) else 1


def _peak_watts(subject: Subject) -> float:
    """Return the most power that the subject asks of its energy source, at its quality and without the drain."""
    fields = subject.fields
    if subject.is_a("Inserter"):
        turning = fields.watts("energy_per_rotation") * fields.number("rotation_speed")
        extending = fields.watts("energy_per_movement") * fields.number("extension_speed")
        watts = turning + extending
    elif subject.is_a("BurnerGenerator"):
        # It burns for all that it gives, at any quality. The game misreported this draw until 2.0.45.
        watts = fields.watts("max_power_output")
    elif subject.is_a("GeneratorEquipment", "RoboportEquipment"):
        watts = fields.watts("power") if "burner" in fields else 0
    else:
        watts = max(fields.watts(key) for key in _POWER_FIELDS)
    return watts * _power_multiplier(subject)


def _burner_fields(owner: Fields) -> Fields:
    """Return the table in the field `burner`, with the `type` that it may leave out."""
    return owner.within({**owner.child("burner").table, "type": "burner"})


def _energy_source_fields(subject: Subject) -> Fields:
    """Return the table of the energy source that the subject runs on, with its `type` filled in."""
    fields = subject.fields
    # Where it has both, the burner is what it runs on and the electric source is its output.
    if "burner" in fields and not subject.is_a("FusionReactor"):
        return _burner_fields(fields)
    source = fields.child("energy_source")
    # Where a type takes only one kind of source, the `type` may be left out.
    return source.within({"type": "burner" if subject.is_a("Vehicle") else "electric", **source.table})


def _consumption_figures(subject: Subject) -> Iterator[Figure]:
    """Yield the power, drain and efficiency of the subject's energy source, its heat or fluid, and its pollution."""
    fields = _energy_source_fields(subject)
    source = read_energy_source(fields, subject.subtype, subject.fields.watts("energy_usage"))
    watts = _peak_watts(subject)
    if power := source.input_watts(watts):
        yield Figure("power", power, Unit.WATTS, detail=source)
    if source.drain:
        yield Figure("drain", source.drain, Unit.WATTS)
    if source.effectivity != 1:
        yield Figure("efficiency", source.effectivity, Unit.FRACTION)
    if source.type == "heat":
        if coldest := fields.number("min_working_temperature"):
            yield Figure("working-temperature", coldest, Unit.CELSIUS)
        if hottest := fields.number("max_temperature"):
            yield Figure("highest-temperature", hottest, Unit.CELSIUS)
    fuel = fluid_fuel(subject.game, fields, watts) if source.type == "fluid" and watts else None
    if fuel:
        yield Figure("fluid-use", fuel.per_second, Unit.PER_SECOND, fuel.fluid, fuel.temperature)
        if fuel.satisfaction < 1:
            yield Figure("fuel-limit", fuel.satisfaction, Unit.FRACTION)
        yield from _spent_fluid_figure(subject, fields, fuel.fluid, fuel.per_second)
    if not subject.is_a(*_CLEAN):
        # The game emits for each joule, so pollution follows whatever quality does to power.
        multiplier = _power_multiplier(subject)
        for name, amount in source.emissions.items():
            yield Figure("emissions", amount * multiplier, Unit.PER_MINUTE, Ref("airborne-pollutant", name))


def _spent_fluid_figure(subject: Subject, consumer: Fields, fuel: Ref, per_second: float) -> Iterator[Figure]:
    """Yield the flow that a generator or fluid energy source gives back when it uses this much fuel, if any."""
    if spent := spent_fluid(subject.game, consumer, fuel):
        yield Figure("fluid-output", per_second * spent.amount, Unit.PER_SECOND, spent.ref, spent.temperature or None)


def _passive_emission_figures(subject: Subject) -> Iterator[Figure]:
    """Yield the pollution that an entity emits or absorbs in a minute just by being there."""
    for pollutant, amount in by_pollutant(subject.fields, "emissions_per_second").items():
        key = "passive-emissions" if amount > 0 else "absorbs"
        yield Figure(key, abs(amount) * SECONDS_PER_MINUTE, Unit.PER_MINUTE, pollutant)


def _filtered_fluid(subject: Subject, box: str) -> Fluid | None:
    """Return the one fluid that the fluid box in the field `box` takes, or None if it names no loaded one."""
    return subject.game.fluids.get(subject.fields.child(box).text("filter"))


def _generator_figures(generator: Subject) -> Iterator[Figure]:
    """Yield the power that a generator such as a steam engine gives, and the fluid that it uses and leaves."""
    fields, fluid = generator.fields, _filtered_fluid(generator, "fluid_box")
    flow = fields.number("fluid_usage_per_tick") * TICKS_PER_SECOND
    effectivity = fields.number("effectivity", 1)
    hottest = None
    joules_per_unit = 0.0
    if not fields.boolean("burns_fluid"):
        hottest = fields.number("maximum_temperature")
        if fluid:
            hottest = min(hottest, fluid.max_temperature)
            joules_per_unit = max(0, fluid.heat_at(hottest)) * effectivity
    elif fluid:
        joules_per_unit = fluid.fuel_value * effectivity
    watts = fields.watts("max_power_output", joules_per_unit * flow)
    if fields.boolean("scale_fluid_usage") and joules_per_unit > 0:
        flow = min(flow, watts / joules_per_unit)
    multiplier = generator.quality.multiplier()
    if watts:
        yield Figure("power-output", watts * multiplier, Unit.WATTS)
    yield Figure("fluid-use", flow * multiplier, Unit.PER_SECOND, fluid.ref if fluid else None, hottest)
    if fluid:
        if coldest := fields.child("fluid_box").number("minimum_temperature"):
            yield Figure("working-temperature", coldest, Unit.CELSIUS)
        yield from _spent_fluid_figure(generator, fields, fluid.ref, flow * multiplier)


def _boiler_figures(boiler: Subject) -> Iterator[Figure]:
    """Yield the temperature that a boiler heats to, and how much fluid goes in and comes out in a second."""
    fields, taken = boiler.fields, _filtered_fluid(boiler, "fluid_box")
    if not has_separate_output(fields):
        if taken:
            yield Figure("heats-to", taken.max_temperature, Unit.CELSIUS)
        return
    target = fields.number("target_temperature")
    yield Figure("heats-to", target, Unit.CELSIUS)
    if taken and taken.heat_at(target) > 0:
        flow = _peak_watts(boiler) / taken.heat_at(target)
        yield Figure("fluid-use", flow, Unit.PER_SECOND, taken.ref)
        if given := converted_fluid(boiler.game, fields, taken.ref):
            yield Figure("fluid-output", flow * given.amount, Unit.PER_SECOND, given.ref)


def _fusion_flow(subject: Subject) -> float:
    """Return the units of fluid that pass through a fusion reactor or generator in a second at full load."""
    return subject.fields.number("max_fluid_usage") * TICKS_PER_SECOND * subject.quality.multiplier()


def _fusion_flow_figures(subject: Subject) -> Iterator[Figure]:
    """Yield the fluid that a fusion reactor or generator takes, and the one that it gives, in a second."""
    flow = _fusion_flow(subject)
    for key, box in (("fluid-use", "input_fluid_box"), ("fluid-output", "output_fluid_box")):
        yield Figure(key, flow, Unit.PER_SECOND, subject.fields.child(box).reference("filter", "fluid"))


def _fusion_fuel_figures(reactor: Subject) -> Iterator[Figure]:
    """Yield the temperature of a fusion reactor's plasma, and the watts of fuel that it burns to make that."""
    if plasma := _filtered_fluid(reactor, "output_fluid_box"):
        temperature = reactor.fields.number("target_temperature", plasma.default_temperature)
        burner = read_energy_source(_burner_fields(reactor.fields), reactor.subtype, usage=0)
        watts = burner.input_watts(_fusion_flow(reactor) * temperature * plasma.heat_capacity)
        yield Figure("heats-to", temperature, Unit.CELSIUS)
        yield Figure("fuel-use", watts, Unit.WATTS, detail=burner)


def _neighbour_bonus_figure(reactor: Subject) -> Iterator[Figure]:
    """Yield the extra output that a reactor gets for each reactor next to it."""
    if bonus := reactor.fields.number("neighbour_bonus", 1):
        yield Figure("neighbour-bonus", bonus, Unit.FRACTION)


def _solar_figures(panel: Subject) -> Iterator[Figure]:
    """Yield the power of a solar panel by day, and by night if it has any."""
    fields = panel.fields
    watts = fields.watts("production", fields.watts("power")) * panel.quality.multiplier()
    yield Figure("power-output", watts * fields.number("performance_at_day", 1), Unit.WATTS)
    if night := fields.number("performance_at_night"):
        yield Figure("night-output", watts * night, Unit.WATTS)


def _thruster_figures(thruster: Subject) -> Iterator[Figure]:
    """Yield a thruster's use of fuel and oxidizer, and its efficiency, at its least and at its most thrust."""
    for extreme, field in (("least", "min_performance"), ("most", "max_performance")):
        point = thruster.fields.child(field)
        flow = point.component("fluid_usage", 2) * TICKS_PER_SECOND * thruster.quality.multiplier()
        for box in ("fuel_fluid_box", "oxidizer_fluid_box"):
            fluid = thruster.fields.child(box).reference("filter", "fluid")
            yield Figure(f"{extreme}-fluid-use", flow, Unit.PER_SECOND, fluid)
        yield Figure(f"{extreme}-efficiency", point.component("effectivity", 3), Unit.FRACTION)


def _power_output_reader(field: str) -> FigureReader:
    """Return a reader of the power output that a field states and that quality raises."""
    return from_field("power-output", field, Unit.WATTS, quality="default")


def _battery_readers(capacity_multiplier: str) -> tuple[FigureReader, ...]:
    """Return readers of a battery's capacity, input and output. The named quality multiplier scales the first."""
    return (
        from_field("stores", "energy_source.buffer_capacity", Unit.JOULES, quality=capacity_multiplier),
        from_field("charges-at", "energy_source.input_flow_limit", Unit.WATTS, quality="default"),
        _power_output_reader("energy_source.output_flow_limit"),
    )


GENERATION: dict[str, tuple[FigureReader, ...]] = {
    "Generator": (_generator_figures,),
    "BurnerGenerator": (_power_output_reader("max_power_output"),),
    "GeneratorEquipment": (_power_output_reader("power"),),
    "SolarPanel SolarPanelEquipment": (_solar_figures,),
    "ElectricEnergyInterface ElectricEnergyInterfaceEquipment": (
        from_field("power-output", "energy_production", Unit.WATTS),
    ),
    "FusionGenerator": (_power_output_reader("energy_source.output_flow_limit"), _fusion_flow_figures),
    "Generator FusionGenerator": (from_field("efficiency", "effectivity", Unit.FRACTION, default=1),),
    "FusionReactor": (_fusion_flow_figures, _fusion_fuel_figures, _neighbour_bonus_figure),
    "Accumulator": _battery_readers("accumulator_capacity"),
    "BatteryEquipment": _battery_readers("default"),
    "Boiler": (_boiler_figures,),
    "Reactor": (from_field("heat-output", "consumption", Unit.WATTS, quality="default"), _neighbour_bonus_figure),
    "Reactor HeatPipe HeatInterface": (
        from_field("highest-temperature", "heat_buffer.max_temperature", Unit.CELSIUS),
        from_field("heat-capacity", "heat_buffer.specific_heat", Unit.JOULES_PER_DEGREE),
        from_field("heating-radius", "heating_radius", Unit.TILES, default=1),
    ),
    "LightningAttractor": (
        from_field("efficiency", "efficiency", Unit.FRACTION, quality="default"),
        from_field("lightning-reach", "range_elongation", Unit.TILES, quality="default"),
        from_field("stores", "energy_source.buffer_capacity", Unit.JOULES),
    ),
    "Thruster": (_thruster_figures,),
}
CONSUMPTION: dict[str, tuple[FigureReader, ...]] = {
    "Entity Equipment": (_consumption_figures,),
    "RocketSilo": (
        from_field("crafting-power", "energy_usage", Unit.WATTS),
        from_field("night-power", "lamp_energy_usage", Unit.WATTS),
    ),
    "AgriculturalTower": (from_field("crane-power", "crane_energy_usage", Unit.WATTS),),
    "AsteroidCollector": (from_field("arm-power", "arm_energy_usage", Unit.WATTS),),
    "Loader": (from_field("energy-per-item", "energy_per_item", Unit.JOULES),),
    "Roboport RoboportEquipment AmmoTurret ElectricTurret ActiveDefenseEquipment EnergyShieldEquipment": (
        from_field("charges-at", "energy_source.input_flow_limit", Unit.WATTS),
        from_field("stores", "energy_source.buffer_capacity", Unit.JOULES),
    ),
    "Entity": (_passive_emission_figures, from_field("heating", "heating_energy", Unit.WATTS)),
}
