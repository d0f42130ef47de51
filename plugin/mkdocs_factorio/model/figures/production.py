"""Reads the figures of machines that craft, research, mine and pump, of their modules, and of what they work on."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.model.figures.figure import (
    Figure,
    FigureReader,
    Subject,
    Unit,
    by_pollutant,
    from_field,
    from_flag,
    from_ticks,
    name_figures,
    square_figure,
)
from mkdocs_factorio.model.figures.quality import qualities
from mkdocs_factorio.model.prototypes import SECONDS_PER_MINUTE, TICKS_PER_SECOND
from mkdocs_factorio.model.readers.items import EFFECTS_WITHOUT_QUALITY, MODULE_EFFECTS, read_effects
from mkdocs_factorio.model.readers.machines import read_built_in_effect, read_module_slots
from mkdocs_factorio.model.values import name_or_names, names


class _ModuleRules(NamedTuple):
    """This holds the game's defaults for one class of machine that takes modules."""

    # The field of a quality that adds slots, less `_bonus`.
    slots_bonus: str
    allowed_effects: tuple[str, ...] = ()


_MODULE_RULES = {
    "CraftingMachine": _ModuleRules("crafting_machine_module_slots"),
    "Lab": _ModuleRules("lab_module_slots", EFFECTS_WITHOUT_QUALITY),
    "MiningDrill": _ModuleRules("mining_drill_module_slots", MODULE_EFFECTS),
    "AgriculturalTower": _ModuleRules("mining_drill_module_slots"),
    "Beacon": _ModuleRules("beacon_module_slots"),
}
_BUILT_IN_ORDER = ("productivity", "speed", "consumption", "pollution", "quality")
_TILES_IN_A_CHUNK = 32 * 32
# More of these is worse.
_COSTS = ("consumption", "pollution")


def _crafting_speed_figure(machine: Subject) -> Iterator[Figure]:
    """Yield a machine's crafting speed at its quality."""
    default = machine.quality.multiplier("crafting_machine_speed")
    multiplier = machine.fields.child("crafting_speed_quality_multiplier").number(machine.quality.ref.name, default)
    yield Figure("crafting-speed", machine.fields.number("crafting_speed", 1) * multiplier)


def _health_change_figures(machine: Subject) -> Iterator[Figure]:
    """Yield the health that a machine gains or loses in a second, at work and when idle."""
    effect = machine.fields.child("production_health_effect")
    for key, field in (("health-at-work", "producing"), ("health-when-idle", "not_producing")):
        if change := effect.number(field):
            yield Figure(key, change * TICKS_PER_SECOND, Unit.PER_SECOND)


def _module_slot_figures(machine: Subject) -> Iterator[Figure]:
    """Yield a machine's module slots, the effects that it refuses, and the categories of module that it takes."""
    fields, quality = machine.fields, machine.quality
    rules = next(rules for name, rules in _MODULE_RULES.items() if machine.is_a(name))
    slots: float = read_module_slots(fields)
    if fields.boolean("quality_affects_module_slots"):
        slots += fields.child("module_slots_quality_bonus").number(quality.ref.name, quality.bonus(rules.slots_bonus))
    if slots or machine.is_a("CraftingMachine"):
        yield Figure("module-slots", slots)
    if not slots:
        return
    allowed = name_or_names(fields.table["allowed_effects"]) if "allowed_effects" in fields else rules.allowed_effects
    if not fields.child("effect_receiver").boolean("uses_module_effects", True):
        allowed = ()
    known = MODULE_EFFECTS if qualities(machine.game) else EFFECTS_WITHOUT_QUALITY
    yield from name_figures("refused-effect", "effect", (effect for effect in known if effect not in allowed))
    yield from name_figures("module-category", "module-category", names(fields.table.get("allowed_module_categories")))


def _built_in_effect_figures(machine: Subject) -> Iterator[Figure]:
    """Yield the bonuses that a machine has without modules, and a figure if it ignores beacons."""
    if not machine.fields.child("effect_receiver").boolean("uses_beacon_effects", True):
        yield Figure("uses-beacons", False, Unit.YES_NO)
    for effect in _BUILT_IN_ORDER:
        if bonus := read_built_in_effect(machine.fields, effect):
            yield Figure(f"built-in-{effect}", bonus, Unit.BONUS)


def _module_effect_figures(module: Subject) -> Iterator[Figure]:
    """Yield each bonus and penalty of a module at its quality, which by default raises only the bonuses."""
    fields, quality = module.fields, module.quality
    for effect, bonus in read_effects(fields.child("effect")).items():
        if not bonus:
            continue
        is_benefit = bonus < 0 if effect in _COSTS else bonus > 0
        quality_share = fields.number(f"{effect}_quality_multiplier", 1 if is_benefit else 0)
        scaled = bonus * (1 + (quality.multiplier(f"module_{effect}") - 1) * quality_share)
        yield Figure(f"module-{effect}", _truncate_effect(scaled, effect, fields.series), Unit.BONUS)


def _truncate_effect(bonus: float, effect: str, series: str) -> float:
    """Return a module's bonus cut to the decimals that the game keeps: two, and four from 2.1 on."""
    if series == "2.1":
        steps = 10_000
    elif effect == "quality":
        steps = 1000  # Before 2.1, quality is written ten times larger.
    else:
        steps = 100
    return math.trunc(round(bonus * steps, 3)) / steps if abs(bonus) < steps else bonus


def _beacon_figures(beacon: Subject) -> Iterator[Figure]:
    """Yield the share of their modules' effects that one, two and eight beacons pass on, and the area reached."""
    fields, quality = beacon.fields, beacon.quality
    by_quality = fields.number("distribution_effectivity_bonus_per_quality_level") * quality.level
    effectivity = fields.number("distribution_effectivity") + by_quality
    profile = fields.child("profile")
    yield Figure("effect-passed-on", effectivity * profile.number("1", 1), Unit.FRACTION)
    if len(profile.table) > 1:
        for key, count in (("effect-of-two", 2), ("effect-of-eight", 8)):
            share = profile.number(str(min(count, len(profile.table))))
            yield Figure(key, effectivity * share * count, Unit.FRACTION)
    distance = fields.number("supply_area_distance")
    if fields.boolean("quality_affects_supply_area_distance"):
        distance += quality.bonus("beacon_supply_area_distance")
    if size := beacon.game.footprint(beacon.ref):
        yield Figure("supply-area", size.width + 2 * distance, Unit.TILE_AREA, detail=size.height + 2 * distance)


def _lab_figures(lab: Subject) -> Iterator[Figure]:
    """Yield a lab's research speed, and the share of a science pack that it uses for each unit."""
    fields, quality = lab.fields, lab.quality
    yield Figure("research-speed", fields.number("researching_speed", 1) * quality.multiplier("lab_research_speed"))
    drain = fields.number("science_pack_drain_rate_percent", 100) / 100
    if fields.boolean("uses_quality_drain_modifier"):
        yield Figure("pack-drain", drain * quality.multiplier("science_pack_drain"), Unit.FRACTION)
    elif drain != 1:
        yield Figure("pack-drain", drain, Unit.FRACTION)


def _drill_figures(drill: Subject) -> Iterator[Figure]:
    """Yield a drill's mining speed and area, and the share of what it mines that the deposit loses."""
    fields, quality = drill.fields, drill.quality
    yield Figure("mining-speed", fields.number("mining_speed"))
    radius = fields.number("resource_searching_radius")
    if fields.boolean("quality_affects_mining_radius"):
        radius += quality.bonus("mining_drill_mining_radius")
    if radius > 0.5:
        yield square_figure("mining-area", math.ceil(min(2 * radius, 1e9)))
    drain = fields.number("resource_drain_rate_percent", 100) / 100
    if drain != 1 or qualities(drill.game):
        yield Figure("resource-drain", drain * quality.multiplier("mining_drill_resource_drain"), Unit.FRACTION)


def _planting_area_figure(tower: Subject) -> Iterator[Figure]:
    """Yield the area in which an agricultural tower plants."""
    if size := tower.game.footprint(tower.ref):
        ring = 2 * tower.fields.number("radius") * tower.fields.number("growth_grid_tile_size", 3)
        yield Figure("planting-area", size.width + ring, Unit.TILE_AREA, detail=size.height + ring)


def _collector_figures(collector: Subject) -> Iterator[Figure]:
    """Yield an asteroid collector's area, its number of arms and its storage."""
    fields, quality = collector.fields, collector.quality
    radius = fields.number("collection_radius") + quality.bonus("asteroid_collector_collection_radius")
    arms = fields.number("arm_count_base", 3) + fields.number("arm_count_quality_scaling", 1) * quality.level
    stacks = fields.number("inventory_size", 39) + fields.number("inventory_size_quality_increase", 5) * quality.level
    yield square_figure("collection-area", 2 * radius)
    yield Figure("arms", arms)
    yield Figure("storage", stacks, Unit.STACKS)


def _rocket_lift_figure(silo: Subject) -> Iterator[Figure]:
    """Yield the grams that a silo's rocket carries, if it launches to space platforms."""
    if silo.fields.boolean("launch_to_space_platforms"):
        yield Figure("lifts", silo.fields.number("lift_weight", silo.game.rocket_lift), Unit.GRAMS)


def _infinite_resource_figures(resource: Subject) -> Iterator[Figure]:
    """Yield, for a resource that never runs out, its least yield and how much each cycle lowers the yield."""
    fields = resource.fields
    if fields.boolean("infinite"):
        yield Figure("infinite", True, Unit.YES_NO)
        normal = fields.number("normal", 1)
        if normal > 0:
            yield Figure("least-yield", fields.number("minimum") / normal, Unit.FRACTION)
            yield Figure("depletion", fields.number("infinite_depletion_amount", 1) / normal, Unit.FRACTION)


def _harvest_emission_figures(plant: Subject) -> Iterator[Figure]:
    """Yield how much of each pollutant a plant gives off when it is harvested."""
    for pollutant, amount in by_pollutant(plant.fields, "harvest_emissions").items():
        yield Figure("harvest-emissions", amount, of=pollutant)


def _tile_absorption_figures(tile: Subject) -> Iterator[Figure]:
    """Yield how much of each pollutant a whole chunk of this tile absorbs in a minute."""
    key = "pollution_absorption_per_second" if tile.game.series == "1.1" else "absorptions_per_second"
    for pollutant, amount in by_pollutant(tile.fields, key).items():
        yield Figure("chunk-absorbs", amount * SECONDS_PER_MINUTE * _TILES_IN_A_CHUNK, Unit.PER_MINUTE, pollutant)


WORK: dict[str, tuple[FigureReader, ...]] = {
    "CraftingMachine": (_crafting_speed_figure, _health_change_figures),
    "RocketSilo": (from_field("rocket-parts", "rocket_parts_required"), _rocket_lift_figure),
    "Lab": (_lab_figures,),
    "MiningDrill": (
        _drill_figures,
        from_flag("uses-mining-productivity", "uses_force_mining_productivity_bonus", default=True),
    ),
    "OffshorePump Pump": (
        from_field("pumping-speed", "pumping_speed", Unit.PER_SECOND, TICKS_PER_SECOND, quality="default"),
    ),
    "AgriculturalTower": (_planting_area_figure,),
    "AsteroidCollector": (_collector_figures,),
    "Beacon": (_beacon_figures,),
    "Module": (_module_effect_figures,),
    "Character": (from_field("crafting-speed", "crafting_speed"), from_field("mining-speed", "mining_speed")),
    "ResourceEntity": (_infinite_resource_figures,),
    "Plant": (from_ticks("growth-time", "growth_ticks"), _harvest_emission_figures),
    "Tile": (_tile_absorption_figures,),
}
MODULES: dict[str, tuple[FigureReader, ...]] = {
    " ".join(_MODULE_RULES): (_module_slot_figures, _built_in_effect_figures)
}
