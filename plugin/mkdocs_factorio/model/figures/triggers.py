"""Works out what a trigger does, through all the projectiles, beams, fires and clouds that it sets off."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from mkdocs_factorio.model.figures.quality import Quality
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Ref
from mkdocs_factorio.model.values import Fields, entries, one_or_many

# The field of a delivery that names what carries it on, and that thing's base type.
_CARRIERS = {
    **dict.fromkeys(("projectile", "stream", "beam"), "entity"),
    **dict.fromkeys(("chain", "delayed_trigger"), "active-trigger"),
}
_CARRIED_ACTIONS = ("initial_action", "action", "final_action")
_CREATING = ("create-entity", "create-explosion", "create-fire", "create-smoke")
_CREATURES = ("unit", "spider-unit", "segmented-unit", "unit-spawner", "turret", "combat-robot", "capture-robot")
_NO_FALLOFF = 65535
# Projectiles that set off others can have more outcomes than any page could show.
_MOST_OUTCOMES = 32
_DEEPEST = 40


class Outcome(NamedTuple):
    """An outcome is one thing that a trigger does, such as dealing damage or creating an entity."""

    # `slowdown` has the target's remaining share of its speed for an amount, and `piercing` the health passed through.
    kind: Literal["damage", "creation", "slowdown", "piercing", "jumps", "fork"]
    # Of damage, negative when it heals.
    amount: float = 1
    # The damage type, or what is created.
    ref: Ref | None = None
    # How often it happens.
    times: float = 1
    chance: float = 1
    # Of the area that is hit, and of the line. Both are 0 when only the target is.
    radius: float = 0
    length: float = 0
    # The amount at the edge of a blast that weakens with distance.
    faded: float | None = None
    # How long a fire, cloud or sticker lasts. Its amount is then for one second.
    seconds: float = 0
    # Whether it befalls each target that a chain jumps to.
    on_jump: bool = False
    # False where twice does no more than once, as with a sticker.
    adds_up: bool = True

    @property
    def expected(self) -> float:
        """Return the average total amount, with its repeats, its chance and its duration counted in."""
        return self.amount * self.times * self.chance * (self.seconds or 1)


def _merge_repeats(outcomes: Iterable[Outcome]) -> list[Outcome]:
    """Return the outcomes with equal ones joined by adding their `times`, and without those that never happen."""
    counts: dict[Outcome, float] = defaultdict(float)
    for outcome in outcomes:
        counts[outcome._replace(times=1)] += outcome.times
    merged = []
    for outcome, count in counts.items():
        if count > 0 and outcome.chance > 0:
            merged.append(outcome._replace(times=count if outcome.adds_up else 1))
    return merged[:_MOST_OUTCOMES]


def _apply_repeats(outcomes: Iterable[Outcome], fields: Fields, times: float = 1) -> Iterator[Outcome]:
    """Yield the outcomes multiplied by `times`, and by the `repeat_count` and `probability` of an action or effect."""
    times *= fields.integer("repeat_count", 1)
    chance = min(1, fields.number("probability", 1))
    for outcome in outcomes:
        yield outcome._replace(times=outcome.times * times, chance=outcome.chance * chance)


def _damage_outcome(damage: Fields, scale: float = 1, seconds: float = 0) -> Iterator[Outcome]:
    """Yield the outcome of a table with an `amount` and a damage `type`, unless the amount is zero."""
    if amount := damage.number("amount") * scale:
        yield Outcome("damage", amount, Ref("damage-type", damage.text("type")), seconds=seconds)


class TriggerReader:
    """This follows the triggers of one prototype, and lists their outcomes."""

    def __init__(self, game: Game, quality: Quality) -> None:
        self._game = game
        self._quality = quality
        self._outcomes_by_ref: dict[Ref, list[Outcome]] = {}
        self._depth = 0

    def action_outcomes(self, owner: Fields, key: str = "action") -> list[Outcome]:
        """Return the outcomes of a field that holds actions, which the API calls a `Trigger`."""
        return _merge_repeats(outcome for action in one_or_many(owner, key) for outcome in self._follow_action(action))

    def effect_outcomes(self, owner: Fields, key: str) -> list[Outcome]:
        """Return the outcomes of a field that holds effects, which the API calls a `TriggerEffect`."""
        return _merge_repeats(outcome for effect in one_or_many(owner, key) for outcome in self._follow_effect(effect))

    def _follow_action(self, action: Fields) -> Iterator[Outcome]:
        """Yield the outcomes of one action's deliveries, with the area or line that the action covers."""
        kind = action.text("type")
        # An area that scatters small blasts, as the atomic bomb's does, reaches as far as it scatters them.
        radius = action.number("radius") if kind == "area" else 0
        length = action.number("range") if kind == "line" else 0
        outcomes = []
        for delivery in one_or_many(action, "action_delivery"):
            for outcome in self._follow_delivery(delivery):
                outcomes.append(
                    outcome._replace(radius=max(outcome.radius, radius), length=max(outcome.length, length))
                )
        return _apply_repeats(outcomes, action, action.integer("cluster_count", 1) if kind == "cluster" else 1)

    def _follow_delivery(self, delivery: Fields) -> Iterator[Outcome]:
        """Yield the outcomes of one delivery's effects, and of the projectile, beam or stream that it fires."""
        yield from self.effect_outcomes(delivery, "target_effects")
        # A mine's blast is an effect at its source, and so is the damage by which it destroys itself.
        for effect in one_or_many(delivery, "source_effects"):
            if effect.text("type") != "damage":
                yield from self._follow_effect(effect)
        for key, kind in _CARRIERS.items():
            if carrier := delivery.reference(key, kind):
                fields, times = self._game.fields(carrier), 1
                if key == "beam" and fields.boolean("action_triggered_automatically"):
                    times = max(1, delivery.integer("duration") // max(1, fields.integer("damage_interval")))
                yield from (outcome._replace(times=outcome.times * times) for outcome in self._cached_outcomes(carrier))

    def _follow_effect(self, effect: Fields) -> Iterator[Outcome]:
        """Yield the outcomes of one trigger effect: its damage, its nested actions, or what it creates."""
        kind = effect.text("type")
        outcomes: Iterable[Outcome] = ()
        if kind == "damage":
            outcomes = self._direct_damage(effect)
        elif kind == "nested-result":
            outcomes = self.action_outcomes(effect)
        elif kind in (*_CREATING, "create-sticker"):
            if created := effect.reference("sticker" if kind == "create-sticker" else "entity_name", "entity"):
                outcomes = self._cached_outcomes(created)
        elif kind == "create-asteroid-chunk":
            outcomes = [Outcome("creation", ref=Ref("asteroid-chunk", effect.text("asteroid_name")))]
        elif kind == "insert-item":
            outcomes = [Outcome("creation", ref=Ref("item", effect.text("item")), times=effect.integer("count", 1))]
        copies = len(entries(effect.table.get("offsets"))) or 1
        return _apply_repeats(outcomes, effect, copies)

    @staticmethod
    def _direct_damage(effect: Fields) -> Iterator[Outcome]:
        """Yield the outcome of a `damage` effect, with the amount at the edge if it weakens with distance."""
        fades = effect.number("upper_distance_threshold", _NO_FALLOFF) < _NO_FALLOFF
        near, far = effect.number("lower_damage_modifier", 1), effect.number("upper_damage_modifier", 1)
        for hit in _damage_outcome(effect.child("damage")):
            yield hit._replace(amount=hit.amount * near, faded=hit.amount * far if fades and far != near else None)

    def _cached_outcomes(self, ref: Ref) -> list[Outcome]:
        """Return the outcomes of creating a prototype, worked out once. A cycle or too deep a chain gives none."""
        if ref not in self._outcomes_by_ref and self._depth < _DEEPEST:
            # A projectile may scatter more of its own kind. Those are not counted.
            self._outcomes_by_ref[ref] = []
            self._depth += 1
            self._outcomes_by_ref[ref] = _merge_repeats(self._follow_created(ref))
            self._depth -= 1
        return self._outcomes_by_ref.get(ref, [])

    def _follow_created(self, ref: Ref) -> Iterator[Outcome]:
        """Yield the outcomes of creating a projectile, explosion, fire, creature or the like."""
        fields, subtype = self._game.fields(ref), self._game.catalog.subtype(*ref)
        yield from self.action_outcomes(fields, "created_effect")
        if subtype in ("projectile", "artillery-projectile", "stream", "beam"):
            for key in _CARRIED_ACTIONS:
                yield from self.action_outcomes(fields, key)
            if health := fields.number("piercing_damage"):
                yield Outcome("piercing", health)
        elif subtype == "explosion":
            yield from self.action_outcomes(fields, "explosion_effect")
        elif subtype == "delayed-active-trigger":
            times = 1 + fields.integer("repeat_count")
            yield from (outcome._replace(times=outcome.times * times) for outcome in self.action_outcomes(fields))
        elif subtype == "chain-active-trigger":
            yield from self._follow_chain(fields)
        elif subtype in ("fire", "sticker", "smoke-with-trigger"):
            yield from self._follow_lingering(fields, subtype)
        elif subtype in (*_CREATURES, "asteroid"):
            yield Outcome("creation", ref=ref)

    def _follow_chain(self, chain: Fields) -> Iterator[Outcome]:
        """Yield the outcomes of chain lightning: the damage of each jump, their number, and the chance to fork."""
        yield from (
            outcome._replace(on_jump=True) for outcome in self.action_outcomes(chain) if outcome.kind == "damage"
        )
        yield Outcome("jumps", chain.integer("max_jumps", 5), radius=chain.number("max_range_per_jump", 5))
        by_quality = chain.number("fork_chance_increase_per_quality_level", 0.1) * self._quality.level
        if chance := chain.number("fork_chance") + by_quality:
            yield Outcome("fork", min(1, chance))

    def _follow_lingering(self, fields: Fields, subtype: str) -> Iterator[Outcome]:
        """Yield the damage a second of a fire, sticker or cloud while it lasts, and how a sticker slows its target."""
        if subtype == "fire":
            seconds = fields.number("initial_lifetime", 300) / TICKS_PER_SECOND
            yield from _damage_outcome(fields.child("damage_per_tick"), TICKS_PER_SECOND, seconds)
        elif subtype == "sticker":
            seconds = fields.number("duration_in_ticks") / TICKS_PER_SECOND
            rate = TICKS_PER_SECOND / max(1, fields.number("damage_interval", 1))
            yield from (
                outcome._replace(adds_up=False)
                for outcome in _damage_outcome(fields.child("damage_per_tick"), rate, seconds)
            )
            speed = fields.number("target_movement_modifier_from", fields.number("target_movement_modifier", 1))
            if speed != 1:
                yield Outcome("slowdown", speed, seconds=seconds, adds_up=False)
        elif (cooldown := fields.number("action_cooldown")) > 0:
            seconds = fields.number("duration") / TICKS_PER_SECOND
            for outcome in self.action_outcomes(fields):
                if outcome.kind == "damage" and not outcome.seconds:
                    yield outcome._replace(
                        amount=outcome.amount * TICKS_PER_SECOND / cooldown, faded=None, seconds=seconds
                    )
