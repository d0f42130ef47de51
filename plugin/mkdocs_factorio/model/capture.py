"""Works out which ammunition or robot can capture which spawner."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.values import names, one_or_many
from mkdocs_factorio.model.weapons import attack_of
from mkdocs_factorio.model.world import World


def capturers_of(game: Game, world: World, spawner: Ref) -> list[Ref]:
    """Return the things of which any one is enough to capture a spawner.

    That is a capture robot, if all that releases it can be aimed at the spawner. Otherwise it is the ammunition
    that can: a `target_filter` rules out every spawner that it does not list.
    """
    capturers = []
    for robot in world.entities("capture-robot"):
        carriers = _carriers_of(game, world, robot.ref)
        usable = [carrier for carrier in carriers if _can_aim_at(game, carrier, spawner)]
        capturers += [robot.ref] if usable == carriers else usable
    return capturers


def _carriers_of(game: Game, world: World, robot: Ref) -> list[Ref]:
    """Return the items and weapons that release a robot, directly or through projectiles."""
    carriers = []
    chain = [robot]
    for thing in chain:  # The list grows as it is walked.
        if thing.type == "item" or (thing != robot and "attack_parameters" in game.fields(thing)):
            carriers.append(thing)
            continue
        for maker in (*world.left_by.get(thing, ()), *game.placed_by.get(thing, ())):
            if maker not in chain:
                chain.append(maker)
    return sorted(carriers)


def _can_aim_at(game: Game, carrier: Ref, target: Ref) -> bool:
    """Return whether the `target_filter` of ammunition or of a weapon allows a target. No filter allows any."""
    fields = game.fields(carrier)
    ammo_types = one_or_many(fields, "ammo_type") or one_or_many(attack_of(game, fields), "ammo_type")
    filters = [names(ammo_type.table.get("target_filter")) for ammo_type in ammo_types]
    return not filters or any(not listed or target.name in listed for listed in filters)
