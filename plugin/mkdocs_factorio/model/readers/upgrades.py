"""Finds what the game refuses in the `next_upgrade` of an entity."""

from collections.abc import Iterator

from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.model.collision import collision_box, collision_layers
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Problem, Ref
from mkdocs_factorio.model.readers.constraints import refusal
from mkdocs_factorio.model.readers.materials import read_mined_products
from mkdocs_factorio.model.values import Fields, names, one_or_many


def upgrade_problems(game: Game) -> Iterator[Problem]:
    """Yield each condition that an entity or its upgrade breaks. An upgrade that does not exist is left to others."""
    for name in game.catalog.of("entity"):
        entity = game.fields(Ref("entity", name))
        if upgrade := entity.reference("next_upgrade", "entity"):
            yield from _upgraded_entity_problems(game, entity)
            if game.catalog.get(*upgrade) is not None:
                yield from _upgrade_target_problems(game, entity, game.fields(upgrade))


def _upgraded_entity_problems(game: Game, entity: Fields) -> Iterator[Problem]:
    """Yield each reason why the game does not let this entity have a `next_upgrade` at all."""
    if "not-upgradable" in names(entity.table.get("flags")):
        yield refusal(entity.ref, "upgrade-forbidden", key="next_upgrade")
    if api_index(game.series).is_a(game.catalog.subtype(*entity.ref), "RollingStockPrototype"):
        yield refusal(entity.ref, "upgrade-of-train", key="next_upgrade")
    if "minable" not in entity:
        yield refusal(entity.ref, "upgrade-not-minable", key="next_upgrade")
    for product in read_mined_products(entity):
        if product.ref.type == "item" and game.get(product.ref).hidden:
            yield refusal(entity.ref, "upgrade-mined-hidden", key="next_upgrade", name=product.ref.name)


def _upgrade_target_problems(game: Game, entity: Fields, upgrade: Fields) -> Iterator[Problem]:
    """Yield a problem if the upgrade differs from the entity in box, mask or group, or no shown item builds it."""
    differs = {
        "collision_box": collision_box(entity) != collision_box(upgrade),
        "collision_mask": collision_layers(game, entity.ref) != collision_layers(game, upgrade.ref),
        "fast_replaceable_group": entity.text("fast_replaceable_group") != upgrade.text("fast_replaceable_group"),
    }
    for key, is_different in differs.items():
        if is_different:
            yield refusal(entity.ref, "upgrade-differs", key=key, name=upgrade.ref.name)
    if all(game.get(item).hidden for item in _items_that_build(game, upgrade)):
        yield refusal(entity.ref, "upgrade-not-buildable", key="next_upgrade", name=upgrade.ref.name)


def _items_that_build(game: Game, entity: Fields) -> list[Ref]:
    """Return the items that place an entity, and those that its `placeable_by` names."""
    items = list(game.placed_by.get(entity.ref, ()))
    for entry in one_or_many(entity, "placeable_by"):
        if item := entry.reference("item", "item"):
            items.append(item)
    return items
