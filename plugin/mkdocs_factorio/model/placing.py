"""Finds the entity, equipment or tile that an item places."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Ref


def worn_as(game: Game, item: Ref) -> Ref | None:
    """Return the equipment that an item becomes in an equipment grid, if any."""
    return game.fields(item).reference(game.catalog.equipment_field, "equipment")


def tile_placed_by(game: Game, item: Ref) -> Ref | None:
    """Return the tile that an item such as concrete places, if any."""
    return game.fields(item).child("place_as_tile").reference("result", "tile")


def placed_as(game: Game, item: Item) -> Ref | None:
    """Return the entity, or else the equipment or tile, that an item places, if any."""
    return item.place_result or worn_as(game, item.ref) or tile_placed_by(game, item.ref)
