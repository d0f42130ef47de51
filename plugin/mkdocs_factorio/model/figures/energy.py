"""What things draw, burn, generate and emit."""

from collections.abc import Iterator

from mkdocs_factorio.model.figures.figure import (
    SECONDS_PER_MINUTE,
    Figure,
    Reading,
    Subject,
    Unit,
    by_pollutant,
    stated,
)
from mkdocs_factorio.model.fluid_fuel import fluid_fuel
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Fluid, Ref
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
    fields, quality = subject.fields, subject.quality
    if fields.boolean("quality_affects_energy_usage"):
        usual = quality.multiplier("crafting_machine_energy_usage")
        return fields.child("energy_usage_quality_multiplier").number(quality.ref.name, usual)
    if subject.is_a("AsteroidCollector"):
        return 1 + fields.number("energy_usage_quality_scaling", 0.1) * quality.level
    for kind, name in (("Beacon", "beacon_power_usage"), ("Inserter", "inserter_speed")):
        if subject.is_a(kind):
            return quality.multiplier(name)
    if subject.is_a("Locomotive") and subject.game.series == "2.1":
        return quality.multiplier("locomotive_power")
    return quality.multiplier() if subject.is_a(*_SCALED_BY_QUALITY) else 1


def _watts(subject: Subject) -> float:
    """The most that it asks of its energy source."""
    fields = subject.fields
    if subject.is_a("Inserter"):
        moves = (("energy_per_rotation", "rotation_speed"), ("energy_per_movement", "extension_speed"))
        watts = sum(fields.watts(energy) * fields.number(speed) for energy, speed in moves)
    elif subject.is_a("BurnerGenerator"):
        # It burns for all that it gives, at any quality. The game misreported this draw until 2.0.45.
        watts = fields.watts("max_power_output")
    elif subject.is_a("GeneratorEquipment", "RoboportEquipment"):
        watts = fields.watts("power") if "burner" in fields else 0
    else:
        watts = max(fields.watts(key) for key in _POWER_FIELDS)
    return watts * _power_multiplier(subject)


def _source_of(subject: Subject) -> Fields:
    """Where it has both, the burner is what it runs on and the electric source is its output."""
    fields = subject.fields
    if "burner" in fields and not subject.is_a("FusionReactor"):
        return fields.within({**fields.child("burner").table, "type": "burner"})
    source = fields.child("energy_source")
    # Where a type takes only one kind of source, the `type` may be left out.
    return source.within({"type": "burner" if subject.is_a("Vehicle") else "electric", **source.table})


def _consumption(subject: Subject) -> Iterator[Figure]:
    fields = _source_of(subject)
    source = read_energy_source(fields, subject.subtype, subject.fields.watts("energy_usage"))
    watts = _watts(subject)
    if source.type != "void" and watts:
        # A fuel's efficiency multiplies what comes out of it, so the stated power is not what is burnt.
        yield Figure("power", watts / source.effectivity, Unit.WATTS, detail=source)
    if source.drain:
        yield Figure("drain", source.drain, Unit.WATTS)
    if source.effectivity != 1:
        yield Figure("efficiency", source.effectivity, Unit.FRACTION)
    if source.type == "heat" and (coldest := fields.number("min_working_temperature")):
        yield Figure("working-temperature", coldest, Unit.CELSIUS)
    if source.type == "heat" and (hottest := fields.number("max_temperature")):
        yield Figure("highest-temperature", hottest, Unit.CELSIUS)
    if source.type == "fluid" and watts and (fuel := fluid_fuel(subject.game, fields, watts)):
        yield Figure("fluid-use", fuel.per_second, Unit.PER_SECOND, fuel.fluid, fuel.temperature)
        if fuel.satisfaction < 1:
            yield Figure("fuel-limit", fuel.satisfaction, Unit.FRACTION)
        yield from _spent(subject, fields, fuel.fluid, fuel.per_second)
    if not subject.is_a(*_CLEAN):
        # The game emits for each joule, so pollution follows whatever quality does to power.
        multiplier = _power_multiplier(subject)
        for name, amount in source.emissions.items():
            yield Figure("emissions", amount * multiplier, Unit.PER_MINUTE, Ref("airborne-pollutant", name))


def _spent(subject: Subject, user: Fields, fuel: Ref, per_second: float) -> Iterator[Figure]:
    """What a generator or a fluid energy source leaves of its fluid."""
    if subject.game.series == "2.1" and "output_fluid_box" in user:
        spent = (user if "spent_fluid" in user else subject.game.fields(fuel)).child("spent_fluid")
        if fluid := spent.reference("name", "fluid"):
            temperature = spent.number("temperature") or None
            yield Figure("fluid-output", per_second * spent.number("amount", 1), Unit.PER_SECOND, fluid, temperature)


def _passive_emissions(subject: Subject) -> Iterator[Figure]:
    for pollutant, amount in by_pollutant(subject.fields, "emissions_per_second").items():
        if amount:
            key = "passive-emissions" if amount > 0 else "absorbs"
            yield Figure(key, abs(amount) * SECONDS_PER_MINUTE, Unit.PER_MINUTE, pollutant)


def _filter(subject: Subject, box: str) -> Fluid | None:
    return subject.game.fluids.get(subject.fields.child(box).text("filter"))


def _generator(generator: Subject) -> Iterator[Figure]:
    fields, fluid = generator.fields, _filter(generator, "fluid_box")
    flow = fields.number("fluid_usage_per_tick") * TICKS_PER_SECOND
    effectivity, hottest, joules = fields.number("effectivity", 1), None, 0.0
    if not fields.boolean("burns_fluid"):
        hottest = fields.number("maximum_temperature")
        if fluid:
            hottest = min(hottest, fluid.max_temperature)
            joules = max(0, hottest - fluid.default_temperature) * fluid.heat_capacity * effectivity
    elif fluid:
        joules = fluid.fuel_value * effectivity
    watts = fields.watts("max_power_output", joules * flow)
    if fields.boolean("scale_fluid_usage") and joules > 0:
        flow = min(flow, watts / joules)
    multiplier = generator.quality.multiplier()
    if watts:
        yield Figure("power-output", watts * multiplier, Unit.WATTS)
    yield Figure("fluid-use", flow * multiplier, Unit.PER_SECOND, fluid.ref if fluid else None, hottest)
    if coldest := fluid and fields.child("fluid_box").number("minimum_temperature"):
        yield Figure("working-temperature", coldest, Unit.CELSIUS)
    if fluid:
        yield from _spent(generator, fields, fluid.ref, flow * multiplier)


def _boiler(boiler: Subject) -> Iterator[Figure]:
    fields, taken = boiler.fields, _filter(boiler, "fluid_box")
    if fields.text("mode") != "output-to-separate-pipe":
        if taken:
            yield Figure("heats-to", taken.max_temperature, Unit.CELSIUS)
        return
    target = fields.number("target_temperature")
    yield Figure("heats-to", target, Unit.CELSIUS)
    if taken and (joules := (target - taken.default_temperature) * taken.heat_capacity) > 0:
        flow, given = _watts(boiler) / joules, _filter(boiler, "output_fluid_box") or taken
        ratio = taken.heat_capacity / given.heat_capacity if fields.series != "1.1" and given.heat_capacity else 1
        yield Figure("fluid-use", flow, Unit.PER_SECOND, taken.ref)
        yield Figure("fluid-output", flow * ratio, Unit.PER_SECOND, given.ref)


def _fusion_flows(subject: Subject) -> Iterator[Figure]:
    flow = subject.fields.number("max_fluid_usage") * TICKS_PER_SECOND * subject.quality.multiplier()
    for key, box in (("fluid-use", "input_fluid_box"), ("fluid-output", "output_fluid_box")):
        yield Figure(key, flow, Unit.PER_SECOND, subject.fields.child(box).reference("filter", "fluid"))


def _fusion_fuel(reactor: Subject) -> Iterator[Figure]:
    if plasma := _filter(reactor, "output_fluid_box"):
        fields = reactor.fields
        temperature = fields.number("target_temperature", plasma.default_temperature)
        flow = fields.number("max_fluid_usage") * TICKS_PER_SECOND * reactor.quality.multiplier()
        burner = read_energy_source(fields.within({**fields.child("burner").table, "type": "burner"}), "", 0)
        watts = flow * temperature * plasma.heat_capacity / burner.effectivity
        yield Figure("heats-to", temperature, Unit.CELSIUS)
        yield Figure("fuel-use", watts, Unit.WATTS, detail=burner)


def _neighbour_bonus(reactor: Subject) -> Iterator[Figure]:
    if bonus := reactor.fields.number("neighbour_bonus", 1):
        yield Figure("neighbour-bonus", bonus, Unit.FRACTION)


def _solar(panel: Subject) -> Iterator[Figure]:
    fields = panel.fields
    watts = fields.watts("production", fields.watts("power")) * panel.quality.multiplier()
    yield Figure("power-output", watts * fields.number("performance_at_day", 1), Unit.WATTS)
    if night := fields.number("performance_at_night"):
        yield Figure("night-output", watts * night, Unit.WATTS)


def _thruster(thruster: Subject) -> Iterator[Figure]:
    for end, position in (("least", "min_performance"), ("most", "max_performance")):
        point = thruster.fields.child(position)
        flow = point.number("fluid_usage", point.number("2")) * TICKS_PER_SECOND * thruster.quality.multiplier()
        for box in ("fuel_fluid_box", "oxidizer_fluid_box"):
            yield Figure(
                f"{end}-fluid-use", flow, Unit.PER_SECOND, thruster.fields.child(box).reference("filter", "fluid")
            )
        yield Figure(f"{end}-efficiency", point.number("effectivity", point.number("3")), Unit.FRACTION)


def _output(field: str) -> Reading:
    return stated("power-output", field, Unit.WATTS, quality="default")


def _battery(capacity_multiplier: str) -> tuple[Reading, ...]:
    return (
        stated("stores", "energy_source.buffer_capacity", Unit.JOULES, quality=capacity_multiplier),
        stated("charges-at", "energy_source.input_flow_limit", Unit.WATTS, quality="default"),
        _output("energy_source.output_flow_limit"),
    )


GENERATION: dict[str, tuple[Reading, ...]] = {
    "Generator": (_generator,),
    "BurnerGenerator": (_output("max_power_output"),),
    "GeneratorEquipment": (_output("power"),),
    "SolarPanel SolarPanelEquipment": (_solar,),
    "ElectricEnergyInterface ElectricEnergyInterfaceEquipment": (
        stated("power-output", "energy_production", Unit.WATTS),
    ),
    "FusionGenerator": (_output("energy_source.output_flow_limit"), _fusion_flows),
    "Generator FusionGenerator": (stated("efficiency", "effectivity", Unit.FRACTION, usual=1),),
    "FusionReactor": (_fusion_flows, _fusion_fuel, _neighbour_bonus),
    "Accumulator": _battery("accumulator_capacity"),
    "BatteryEquipment": _battery("default"),
    "Boiler": (_boiler,),
    "Reactor": (stated("heat-output", "consumption", Unit.WATTS, quality="default"), _neighbour_bonus),
    "Reactor HeatPipe HeatInterface": (
        stated("highest-temperature", "heat_buffer.max_temperature", Unit.CELSIUS),
        stated("heat-capacity", "heat_buffer.specific_heat", Unit.JOULES_PER_DEGREE),
        stated("heating-radius", "heating_radius", Unit.TILES, usual=1),
    ),
    "LightningAttractor": (
        stated("efficiency", "efficiency", Unit.FRACTION, quality="default"),
        stated("lightning-reach", "range_elongation", Unit.TILES, quality="default"),
        stated("stores", "energy_source.buffer_capacity", Unit.JOULES),
    ),
    "Thruster": (_thruster,),
}
CONSUMPTION: dict[str, tuple[Reading, ...]] = {
    "Entity Equipment": (_consumption,),
    "RocketSilo": (
        stated("crafting-power", "energy_usage", Unit.WATTS),
        stated("night-power", "lamp_energy_usage", Unit.WATTS),
    ),
    "AgriculturalTower": (stated("crane-power", "crane_energy_usage", Unit.WATTS),),
    "AsteroidCollector": (stated("arm-power", "arm_energy_usage", Unit.WATTS),),
    "Loader": (stated("energy-per-item", "energy_per_item", Unit.JOULES),),
    "Roboport RoboportEquipment AmmoTurret ElectricTurret ActiveDefenseEquipment EnergyShieldEquipment": (
        stated("charges-at", "energy_source.input_flow_limit", Unit.WATTS),
        stated("stores", "energy_source.buffer_capacity", Unit.JOULES),
    ),
    "Entity": (_passive_emissions, stated("heating", "heating_energy", Unit.WATTS)),
}
