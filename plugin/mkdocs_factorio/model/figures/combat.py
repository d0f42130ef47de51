"""Reads the figures of weapons, health and resistances, and of what enemies do."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mkdocs_factorio.model.figures.figure import (
    KM_PER_HOUR,
    Figure,
    FigureReader,
    Subject,
    Unit,
    by_pollutant,
    from_field,
    from_flag,
    from_ticks,
    name_figures,
)
from mkdocs_factorio.model.figures.triggers import Outcome, TriggerReader
from mkdocs_factorio.model.prototypes import SECONDS_PER_MINUTE, TICKS_PER_SECOND, Ref
from mkdocs_factorio.model.values import Fields, one_or_many
from mkdocs_factorio.model.weapons import ammo_type_of, attack_of

_DEFAULT_HEALTH = 10
_OUTCOME_KEYS = {"creation": "creates", "slowdown": "target-speed", "jumps": "chain-jumps"}


def _outcome_figures(outcomes: Iterable[Outcome], strength: float = 1) -> Iterator[Figure]:
    """Yield a figure for each outcome of a shot, with its damage multiplied by `strength`."""
    for outcome in sorted(outcomes, key=lambda outcome: outcome.on_jump):
        if outcome.kind == "piercing":
            yield Figure("piercing", outcome.amount)
        elif outcome.kind == "fork":
            yield Figure("fork-chance", outcome.amount, Unit.FRACTION)
        elif outcome.kind == "damage":
            faded = outcome.faded * strength if outcome.faded else outcome.faded
            yield _damage_figure(outcome._replace(amount=outcome.amount * strength, faded=faded))
        else:
            value = outcome.expected if outcome.kind == "creation" else outcome.amount
            yield Figure(_OUTCOME_KEYS[outcome.kind], value, Unit.OUTCOME, outcome.ref, outcome)


def _damage_figure(damage: Outcome) -> Figure:
    """Return the figure of some damage, or of healing if its amount is negative."""
    if damage.amount < 0:
        healing = damage._replace(amount=-damage.amount, ref=None, faded=None)
        return Figure("heals", healing.expected, Unit.OUTCOME, detail=healing)
    return Figure("damage", damage.expected, Unit.OUTCOME, damage.ref, damage)


def _from_trigger(key: str, field: str, *, holds_effects: bool = False) -> FigureReader:
    """Return a reader of the damage done and the things created by the trigger in a field, such as a meltdown."""

    def read_figures(subject: Subject) -> Iterator[Figure]:
        """Yield a figure for each damage and each creation in the subject's trigger."""
        owner, name = subject.locate(field)
        triggers = TriggerReader(subject.game, subject.quality)
        outcomes = triggers.effect_outcomes(owner, name) if holds_effects else triggers.action_outcomes(owner, name)
        for outcome in outcomes:
            if outcome.kind in ("damage", "creation") and outcome.amount > 0:
                yield Figure(key, outcome.expected, Unit.OUTCOME, outcome.ref, outcome)

    return read_figures


def _shot_figures(subject: Subject) -> Iterator[Figure]:
    """Yield the damage and other outcomes of one shot of a weapon, or of one round, capsule or mine."""
    attack = attack_of(subject.game, subject.fields)
    shot = subject.fields if subject.is_a("LandMine") else ammo_type_of(attack if attack.table else subject.fields)
    # Quality strengthens what is used up. A weapon gains range instead.
    is_used_up = subject.is_a("AmmoItem", "Capsule", "LandMine")
    strength = attack.number("damage_modifier", 1) * (subject.quality.multiplier() if is_used_up else 1)
    return _outcome_figures(TriggerReader(subject.game, subject.quality).action_outcomes(shot), strength)


def _range_figures(subject: Subject) -> Iterator[Figure]:
    """Yield how far a weapon reaches, and through what angle it can turn."""
    attack = attack_of(subject.game, subject.fields)
    reach = attack.number("range") * ammo_type_of(attack).number("range_modifier", 1)
    reach *= subject.quality.multiplier("range")
    if reach:
        yield Figure("range", reach, Unit.TILES, detail=attack.number("min_range"))
        manual_modifier = subject.fields.number("manual_range_modifier", 1)
        if manual_modifier != 1:
            yield Figure("manual-range", reach * manual_modifier, Unit.TILES)
    turn_range = attack.number("turn_range", 1)
    if 0 < turn_range < 1:
        yield Figure("firing-arc", min(turn_range, 0.5) * 360, Unit.DEGREES)


def _firing_figures(subject: Subject) -> Iterator[Figure]:
    """Yield how fast a weapon fires, its damage bonus, and the ammunition, energy or fluid that it uses."""
    attack = attack_of(subject.game, subject.fields)
    shot = ammo_type_of(attack)
    cooldown = attack.number("cooldown") * shot.number("cooldown_modifier", 1)
    # A worm's pace is that of its animations.
    if cooldown > 0 and subject.subtype != "turret":
        key = "use-speed" if subject.is_a("Capsule") else "shooting-speed"
        yield Figure(key, TICKS_PER_SECOND / cooldown, Unit.PER_SECOND)
    if warmup := attack.number("warmup"):
        yield Figure("warm-up", warmup / TICKS_PER_SECOND, Unit.SECONDS)
    damage_modifier = attack.number("damage_modifier", 1)
    if "ammo_type" not in attack and damage_modifier != 1:
        yield Figure("damage-bonus", damage_modifier - 1, Unit.BONUS)
    ammo_use = attack.number("ammo_consumption_modifier", 1)
    if ammo_use != 1:
        yield Figure("ammo-use", ammo_use, Unit.FRACTION)
    if joules := shot.joules("energy_consumption") + subject.fields.joules("energy_per_shot"):
        yield Figure("energy-per-shot", joules, Unit.JOULES)
    fluid_per_shot = attack.number("fluid_consumption")
    if fluid_per_shot and cooldown > 0:
        yield Figure("fluid-use", fluid_per_shot * TICKS_PER_SECOND / cooldown, Unit.PER_SECOND)
    for entry in attack.children("fluids"):
        fluid = Ref("fluid", entry.text("type"))
        yield Figure("fluid-damage", entry.number("damage_modifier", 1), Unit.FRACTION, fluid)


def _ammo_figures(ammo: Subject) -> Iterator[Figure]:
    """Yield the magazine size of ammunition, and how it changes a weapon's range, speed and use of rounds."""
    shot = ammo_type_of(ammo.fields)
    reach = shot.number("range_modifier", 1)
    cooldown = shot.number("cooldown_modifier", 1)
    ammo_use = shot.number("consumption_modifier", 1)
    yield Figure("magazine-size", ammo.fields.number("magazine_size", 1))
    if reach != 1:
        yield Figure("range-bonus", reach - 1, Unit.BONUS)
    if cooldown != 1 and cooldown > 0:
        yield Figure("shooting-speed-bonus", 1 / cooldown - 1, Unit.BONUS)
    if ammo_use != 1:
        yield Figure("ammo-use", ammo_use, Unit.FRACTION)


def _health_figure(subject: Subject) -> Iterator[Figure]:
    """Yield an entity's maximum health at its quality."""
    # Trees and rocks have no quality.
    multiplier = subject.quality.multiplier() if subject.is_a("EntityWithOwner") else 1
    yield Figure("health", subject.fields.number("max_health", _DEFAULT_HEALTH) * multiplier)


def _resistance_figures(subject: Subject) -> Iterator[Figure]:
    """Yield the share and the flat amount that an entity or armour resists of each type of damage."""
    for resistance in subject.fields.children("resistances"):
        flat, share = resistance.number("decrease"), resistance.number("percent") / 100
        if flat or share:
            yield Figure("resistance", share, Unit.RESISTANCE, Ref("damage-type", resistance.text("type")), flat)


def _retaliation_figures(subject: Subject) -> Iterator[Figure]:
    """Yield the damage that an entity deals to whoever attacks it."""
    for reaction in one_or_many(subject.fields, "attack_reaction"):
        for outcome in TriggerReader(subject.game, subject.quality).action_outcomes(reaction):
            if outcome.kind == "damage":
                yield Figure("when-attacked", outcome.expected, Unit.OUTCOME, outcome.ref, outcome)


def _stomp_figures(unit: Subject) -> Iterator[Figure]:
    """Yield the damage that a spider unit deals when its first leg hits the ground in an attack."""
    for leg in one_or_many(unit.fields.child("spider_engine"), "legs")[:1]:
        for outcome in TriggerReader(unit.game, unit.quality).effect_outcomes(
            leg, "leg_hit_the_ground_when_attacking_trigger"
        ):
            if outcome.kind == "damage":
                yield Figure("stomp", outcome.expected, Unit.OUTCOME, outcome.ref, outcome)


def _pollution_to_attack_figures(unit: Subject) -> Iterator[Figure]:
    """Yield how much of each pollutant a spawner must absorb to send this unit to attack."""
    key = "pollution_to_join_attack" if unit.game.series == "1.1" else "absorptions_to_join_attack"
    for pollutant, amount in by_pollutant(unit.fields, key).items():
        yield Figure("pollution-to-attack", amount, of=pollutant)


class _Absorption(NamedTuple):
    """This is what a spawner takes of one pollutant in a second: an amount, and a share of what its chunk has."""

    pollutant: str
    amount: float
    share: float


def _absorptions(spawner: Fields) -> Iterator[_Absorption]:
    """Yield what a spawner absorbs of each pollutant."""
    if spawner.series == "1.1":
        amount = spawner.number("pollution_absorption_absolute")
        yield _Absorption("pollution", amount, spawner.number("pollution_absorption_proportional"))
    by_name = spawner.child("absorptions_per_second")
    for name in by_name.table:
        absorption = by_name.child(name)
        yield _Absorption(name, absorption.number("absolute"), absorption.number("proportional"))


def _spawner_figures(spawner: Subject) -> Iterator[Figure]:
    """Yield how often a spawner spawns, what pollution it absorbs, and what it becomes when captured."""
    cooldown = spawner.fields.child("spawning_cooldown")
    for key, position in (("spawn-time-early", "1"), ("spawn-time-late", "2")):
        if ticks := cooldown.number(position):
            yield Figure(key, ticks / TICKS_PER_SECOND, Unit.SECONDS)
    for name, amount, share in _absorptions(spawner.fields):
        pollutant = Ref("airborne-pollutant", name)
        if amount:
            yield Figure("absorbs", amount * SECONDS_PER_MINUTE, Unit.PER_MINUTE, pollutant)
        if share:
            yield Figure("absorbs-share", share, Unit.FRACTION, pollutant)
    yield from name_figures("captured-as", "entity", [spawner.fields.text("captured_spawner_entity")])


def _lightning_figures(lightning: Subject) -> Iterator[Figure]:
    """Yield the damage of one strike of lightning."""
    fields = lightning.fields
    if isinstance(fields.table.get("damage"), dict):
        amount, damage_type = fields.child("damage").number("amount"), fields.child("damage").text("type")
    else:
        # Before 2.1 the damage is a bare number.
        amount, damage_type = fields.number("damage"), "electric"
    if amount:
        yield _damage_figure(Outcome("damage", amount, Ref("damage-type", damage_type)))


_VISION = from_field("vision", "vision_distance", Unit.TILES)
_SPAWN_TIME = from_field("spawn-time-modifier", "spawning_time_modifier", Unit.FRACTION, default=1)

OFFENCE: dict[str, tuple[FigureReader, ...]] = {
    "Entity Item Equipment": (_shot_figures, _range_figures, _firing_figures),
    "AmmoItem": (_ammo_figures, from_ticks("reload-time", "reload_time")),
    "LandMine": (from_field("trigger-radius", "trigger_radius", Unit.TILES),),
    "Capsule": (from_flag("used-up", "capsule_action.uses_stack", default=True),),
    "CombatRobot": (from_ticks("lifetime", "time_to_live"),),
    "CaptureRobot": (from_field("capture-speed", "capture_speed"),),
    "Lightning": (_lightning_figures, from_field("strike-energy", "energy", Unit.JOULES)),
    "Unit": (from_field("speed", "movement_speed", Unit.KM_PER_HOUR, KM_PER_HOUR),),
    "SpiderUnit": (_stomp_figures,),
    "Unit SpiderUnit": (_VISION, _pollution_to_attack_figures, _SPAWN_TIME),
    "SegmentedUnit": (
        from_field("speed", "patrolling_speed", Unit.KM_PER_HOUR, KM_PER_HOUR),
        from_field("attacking-speed", "attacking_speed", Unit.KM_PER_HOUR, KM_PER_HOUR),
        from_field("enraged-speed", "enraged_speed", Unit.KM_PER_HOUR, KM_PER_HOUR),
        from_ticks("enraged-time", "enraged_duration"),
        _VISION,
    ),
    "EnemySpawner": (
        from_field("most-units", "max_count_of_owned_units"),
        _spawner_figures,
        from_ticks("capture-time", "time_to_capture"),
    ),
}
DEFENCE: dict[str, tuple[FigureReader, ...]] = {
    "EntityWithHealth": (
        _health_figure,
        from_field("regeneration", "healing_per_tick", Unit.PER_SECOND, TICKS_PER_SECOND),
        from_field("repair-speed", "repair_speed_modifier", Unit.FRACTION, default=1),
        _resistance_figures,
        _retaliation_figures,
        _from_trigger("when-destroyed", "dying_trigger_effect", holds_effects=True),
    ),
    "Armor": (_resistance_figures,),
    "Tile": (from_field("health", "max_health"),),
    "Reactor": (_from_trigger("meltdown", "meltdown_action"),),
    "CombatRobot CaptureRobot RobotWithLogisticInterface": (_from_trigger("when-spent", "destroy_action"),),
    "SegmentedUnit": (_from_trigger("when-attacked", "revenge_attack_parameters.ammo_type.action"),),
    "Asteroid": (from_field("collision-damage", "damage_per_hp", default=1),),
    "Item": (
        _from_trigger("when-spoiled", "spoil_to_trigger_result.trigger"),
        from_field("spoil-batch", "spoil_to_trigger_result.items_per_trigger"),
    ),
}
