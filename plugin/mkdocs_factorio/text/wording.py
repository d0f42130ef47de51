"""This module puts effects, triggers, amounts and conditions in a player's words."""

import math

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import (
    TICKS_PER_SECOND,
    Effect,
    Ingredient,
    Phrase,
    Product,
    Ref,
    SurfaceCondition,
    Trigger,
)
from mkdocs_factorio.text.language import N_, Language

CELSIUS = N_("%(value)s °C")
PERCENT = N_("%(value)s%%")

_PERCENT_EFFECTS = {
    "ammo-damage": N_("%(target)s damage %(bonus)s"),
    "artillery-range": N_("Artillery range %(bonus)s"),
    "beacon-distribution": N_("Beacon distribution efficiency %(bonus)s"),
    "change-recipe-productivity": N_("%(target)s productivity %(bonus)s"),
    "character-crafting-speed": N_("Hand crafting speed %(bonus)s"),
    "character-mining-speed": N_("Hand mining speed %(bonus)s"),
    "character-running-speed": N_("Running speed %(bonus)s"),
    "follower-robot-lifetime": N_("Follower robot lifetime %(bonus)s"),
    "gun-speed": N_("%(target)s shooting speed %(bonus)s"),
    "laboratory-productivity": N_("Lab productivity %(bonus)s"),
    "laboratory-speed": N_("Lab research speed %(bonus)s"),
    "mining-drill-productivity-bonus": N_("Mining productivity %(bonus)s"),
    "train-braking-force-bonus": N_("Train braking force %(bonus)s"),
    "turret-attack": N_("%(target)s damage %(bonus)s"),
    "worker-robot-battery": N_("Worker robot battery %(bonus)s"),
    "worker-robot-speed": N_("Worker robot speed %(bonus)s"),
}
_COUNTED_EFFECTS = {
    "belt-stack-size-bonus": N_("Belt stack size %(bonus)s"),
    "bulk-inserter-capacity-bonus": N_("Bulk inserter capacity %(bonus)s"),
    "cargo-landing-pad-count": N_("Cargo landing pads on each planet %(bonus)s"),
    "character-build-distance": N_("Build distance %(bonus)s"),
    "character-health-bonus": N_("Character health %(bonus)s"),
    "character-inventory-slots-bonus": N_("Inventory slots %(bonus)s"),
    "character-item-drop-distance": N_("Item drop distance %(bonus)s"),
    "character-item-pickup-distance": N_("Item pickup distance %(bonus)s"),
    "character-logistic-trash-slots": N_("Logistic trash slots %(bonus)s"),
    "character-loot-pickup-distance": N_("Loot pickup distance %(bonus)s"),
    "character-reach-distance": N_("Reach %(bonus)s"),
    "character-resource-reach-distance": N_("Mining reach %(bonus)s"),
    "inserter-stack-size-bonus": N_("Inserter capacity %(bonus)s"),
    "max-cargo-bay-unloading-distance": N_("Cargo bay unloading distance %(bonus)s"),
    "max-failed-attempts-per-tick-per-construction-queue": N_("Failed construction attempts in a tick %(bonus)s"),
    "max-successful-attempts-per-tick-per-construction-queue": N_("Construction jobs given out in a tick %(bonus)s"),
    "maximum-following-robots-count": N_("Follower robots %(bonus)s"),
    "stack-inserter-capacity-bonus": N_("Stack inserter capacity %(bonus)s"),
    "worker-robot-storage": N_("Worker robot cargo size %(bonus)s"),
}
# What is said when the ability is given, and when it is taken away.
_ABILITIES = {
    "character-logistic-requests": (
        N_("Enables personal logistic requests"),
        N_("Disables personal logistic requests"),
    ),
    "cliff-deconstruction-enabled": (
        N_("Enables marking cliffs for deconstruction"),
        N_("Disables marking cliffs for deconstruction"),
    ),
    "create-ghost-on-entity-death": (
        N_("Enables ghosts of destroyed buildings"),
        N_("Disables ghosts of destroyed buildings"),
    ),
    "mining-with-fluid": (N_("Enables mining with a fluid"), N_("Disables mining with a fluid")),
    "rail-planner-allow-elevated-rails": (
        N_("Enables planning elevated rails"),
        N_("Disables planning elevated rails"),
    ),
    "rail-support-on-deep-oil-ocean": (
        N_("Enables rail supports on deep oil ocean"),
        N_("Disables rail supports on deep oil ocean"),
    ),
    "unlock-circuit-network": (N_("Enables the circuit network"), N_("Disables the circuit network")),
    "unlock-space-platforms": (N_("Enables space platforms"), N_("Disables space platforms")),
    "vehicle-logistics": (N_("Enables logistic requests for vehicles"), N_("Disables logistic requests for vehicles")),
}
_TIMED_EFFECTS = {
    "deconstruction-time-to-live": N_("Deconstruction orders last %(time)s longer"),
    "ghost-time-to-live": N_("Ghosts last %(time)s longer"),
}
_GIFTS = {"give-item": N_("Gives %(count)s × %(target)s"), "unlock-quality": N_("Unlocks the quality %(target)s")}
_TRIGGERS = {
    "build-entity": N_("Build %(target)s"),
    "capture-spawner": N_("Capture %(target)s"),
    "craft-fluid": N_("Make %(target)s"),
    "craft-item": N_("Craft %(target)s"),
    "mine-entity": N_("Mine %(target)s"),
    "send-item-to-orbit": N_("Send to orbit: %(target)s"),
}
_BARE_TRIGGERS = {
    "capture-spawner": N_("Capture a spawner"),
    "create-space-platform": N_("Create a space platform"),
    "scripted": N_("Completed by the mod's script"),
}


def readable(name: str) -> str:
    """Return an internal name as words with a capital: `iron-plate` gives `Iron plate`."""
    return name.replace("-", " ").replace("_", " ").capitalize()


def effect_words(language: Language, effect: Effect) -> Phrase:
    """Return what a technology's effect gives, such as `Mining productivity +10%`, or () for a blank placeholder."""
    value = effect.value or 0
    if effect.type == "nothing":
        return (effect.description,) if effect.description else ()
    if effect.type in _PERCENT_EFFECTS:
        bonus = language.percent(value, signed=True)
        return language.phrase(_PERCENT_EFFECTS[effect.type], target=effect.target or (), bonus=bonus)
    if effect.target:
        message = _GIFTS.get(effect.type, N_("Unlocks %(target)s"))
        return language.phrase(message, target=effect.target, count=language.number(value))
    if effect.type in _TIMED_EFFECTS:
        return language.phrase(_TIMED_EFFECTS[effect.type], time=language.duration(value / TICKS_PER_SECOND))
    if effect.type in _ABILITIES or effect.value is None or isinstance(effect.value, bool):
        given, taken = _ABILITIES.get(effect.type, (N_("Enables %(ability)s"), N_("Disables %(ability)s")))
        ability = effect.type.removeprefix("unlock-").removesuffix("-enabled").replace("-", " ")
        return language.phrase(taken if effect.value is False else given, ability=ability)
    message = _COUNTED_EFFECTS.get(effect.type, N_("%(effect)s %(bonus)s"))
    sign = "+" if value > 0 else ""
    return language.phrase(message, effect=readable(effect.type), bonus=sign + language.number(value))


def trigger_words(language: Language, trigger: Trigger) -> Phrase:
    """Return what a player must do to complete a technology that has a trigger, such as `Mine Coal`."""
    if not trigger.targets:
        if trigger.description or trigger.type not in _BARE_TRIGGERS:
            return (trigger.description or readable(trigger.type),)
        return language.phrase(_BARE_TRIGGERS[trigger.type])
    target = language.any_of(trigger.targets)
    if trigger.count not in (0, 1):
        target = language.phrase("%(count)s × %(thing)s", count=language.number(trigger.count), thing=target)
    if trigger.quality:
        comparator = () if trigger.comparator == "=" else (f"{trigger.comparator} ",)
        quality = (*comparator, Ref("quality", trigger.quality))
        target = language.phrase("%(thing)s of quality %(quality)s", thing=target, quality=quality)
    return language.phrase(_TRIGGERS[trigger.type], target=target)


def bounds_words(language: Language, low: float | None, high: float | None, unit: str = "%(value)s") -> str:
    """Return a range as one number, two with a dash, `at least 5` or `at most 10`, or "" if it has no finite bound.

    `unit` is a message that puts a unit to its `value`, such as `CELSIUS`.
    """
    has_low = low is not None and math.isfinite(low)
    has_high = high is not None and math.isfinite(high)
    ends = [bound for bound in (low, high) if bound is not None and math.isfinite(bound)]
    if not ends:
        return ""
    amount = language.gettext(unit, value="–".join(language.number(bound) for bound in dict.fromkeys(ends)))
    if has_low and has_high:
        return amount
    return language.gettext(N_("at most %(amount)s") if has_high else N_("at least %(amount)s"), amount=amount)


def temperature_words(language: Language, entry: Ingredient | Product) -> str:
    """Return the temperature that a fluid product has or an ingredient needs, in °C, or "" if it names none."""
    if isinstance(entry, Product):
        return bounds_words(language, entry.temperature, entry.temperature, CELSIUS)
    return bounds_words(language, entry.minimum_temperature, entry.maximum_temperature, CELSIUS)


def chance_words(language: Language, product: Product) -> str:
    """Return how a product's amount varies, such as `30% chance of 2`, or "" if it is always the same."""
    amount = bounds_words(language, product.amount_min, product.amount_max)
    if product.extra_count_fraction:
        message = (
            N_("%(amount)s, %(chance)s chance of one more") if product.amount_max else N_("%(chance)s chance of one")
        )
        amount = language.gettext(message, amount=amount, chance=language.percent(product.extra_count_fraction))
    elif product.chance == 1 and product.amount_min == product.amount_max:
        return ""
    if product.chance == 1:
        return amount
    return language.gettext("%(chance)s chance of %(amount)s", chance=language.percent(product.chance), amount=amount)


def condition_words(language: Language, game: Game, condition: SurfaceCondition) -> str:
    """Return a surface condition as the property's title with its bounds, such as `Pressure at least 1,000`."""
    title = game.get(Ref("surface-property", condition.property)).title
    bounds = bounds_words(language, condition.minimum, condition.maximum)
    message = N_("%(property)s %(bounds)s") if bounds else N_("%(property)s of any value")
    return language.gettext(message, property=title, bounds=bounds)
