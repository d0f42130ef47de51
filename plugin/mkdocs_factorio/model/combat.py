"""What weapons fire, and the damage that it does."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.values import Fields, names

_CARRIERS = ("projectile", "stream", "beam")
_CARRIED_ACTIONS = ("initial_action", "action", "final_action")


class Hit(NamedTuple):
    # Negative when it heals.
    amount: float
    damage_type: Ref
    # 0 when only the target is hit.
    radius: float


def _one_or_many(owner: Fields, key: str) -> list[Fields]:
    value = owner.table.get(key)
    is_single = isinstance(value, dict) and not all(name.isdecimal() for name in value)
    return [owner.child(key)] if is_single else owner.children(key)


def attack_of(game: Game, thing: Fields) -> Fields:
    """The attack parameters of a gun, capsule, turret or piece of equipment; empty when it has none."""
    if gun := thing.reference("gun", "item"):
        thing = game.fields(gun)
    return (thing.child("capsule_action") if "capsule_action" in thing else thing).child("attack_parameters")


def ammo_type_of(owner: Fields) -> Fields:
    """Of ammunition or attack parameters. Where it differs by who fires, the first stands for all."""
    return next(iter(_one_or_many(owner, "ammo_type")), owner.within({}))


def category_of_ammo(ammo: Fields) -> str:
    return ammo_type_of(ammo).text("category") if ammo.series == "1.1" else ammo.text("ammo_category")


def categories_fired(attack: Fields) -> tuple[str, ...]:
    """Empty for a weapon that brings its own shots, as a laser turret does."""
    if "ammo_type" in attack:
        return ()
    return names(attack.table.get("ammo_categories")) or names([attack.text("ammo_category") or None])


def hits_of(game: Game, owner: Fields) -> Counter[Hit]:
    """How often each hit lands when the owner's `action` runs. Fires, clouds and chance effects are left out."""
    followed: set[Ref] = set()

    def of_actions(holder: Fields, key: str, times: int, radius: float) -> Iterator[tuple[Hit, int]]:
        for action in _one_or_many(holder, key):
            repeats = times * action.integer("repeat_count", 1) * action.integer("cluster_count", 1)
            reach = action.number("radius") if action.text("type") == "area" else radius
            for delivery in _one_or_many(action, "action_delivery"):
                yield from of_delivery(delivery, repeats, reach)

    def of_delivery(delivery: Fields, times: int, radius: float) -> Iterator[tuple[Hit, int]]:
        # A mine's blast is an effect at its source, and so is the damage by which it destroys itself.
        blasts = (one for one in _one_or_many(delivery, "source_effects") if one.text("type") == "nested-result")
        for effect in (*_one_or_many(delivery, "target_effects"), *blasts):
            repeats = times * effect.integer("repeat_count", 1) if effect.number("probability", 1) >= 1 else 0
            damage = effect.child("damage")
            if effect.text("type") == "damage" and damage.number("amount"):
                yield Hit(damage.number("amount"), Ref("damage-type", damage.text("type")), radius), repeats
            elif effect.text("type") == "nested-result":
                yield from of_actions(effect, "action", repeats, radius)
        for key in _CARRIERS:
            # A projectile may scatter more of its own kind.
            if (carrier := delivery.reference(key, "entity")) and carrier not in followed:
                followed.add(carrier)
                for action_key in _CARRIED_ACTIONS:
                    yield from of_actions(game.fields(carrier), action_key, times, 0)

    hits: Counter[Hit] = Counter()
    for hit, count in of_actions(owner, "action", 1, 0):
        hits[hit] += count
    return +hits
