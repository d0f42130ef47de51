"""Finds the attack of a weapon, and the ammunition that it takes."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.values import Fields, names, one_or_many


def attack_of(game: Game, weapon: Fields) -> Fields:
    """Return the attack parameters of a gun, capsule, turret or piece of equipment. They are empty if it has none."""
    if gun := weapon.reference("gun", "item"):
        weapon = game.fields(gun)
    if "capsule_action" in weapon:
        weapon = weapon.child("capsule_action")
    return weapon.child("attack_parameters")


def ammo_type_of(owner: Fields) -> Fields:
    """Return the `ammo_type` table of ammunition or of attack parameters. Of several, the first stands for all."""
    ammo_types = one_or_many(owner, "ammo_type")
    return ammo_types[0] if ammo_types else owner.within({})


def category_of_ammo(ammo: Fields) -> str:
    """Return the name of an ammunition item's category, such as "bullet"."""
    return ammo_type_of(ammo).text("category") if ammo.series == "1.1" else ammo.text("ammo_category")


def categories_fired(attack: Fields) -> tuple[str, ...]:
    """Return the categories of ammunition that an attack takes: none if it brings its own shots, as a laser does."""
    if "ammo_type" in attack:
        return ()
    return names(attack.table.get("ammo_categories")) or names([attack.text("ammo_category") or None])
