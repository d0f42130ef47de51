"""Reads the collision boxes and masks of entities, as the game holds them."""

from typing import NamedTuple

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.values import Fields, names

# The game stores a position in whole steps of this many to a tile.
_STEPS_PER_TILE = 256
_FARTHEST = 2**23

# From 2.0 the default masks are in the game's constants. In 1.1 they are built in.
_BUILDING_LAYERS_1_1 = "item-layer object-layer player-layer water-tile"
_OTHER_LAYERS_1_1 = {
    "transport-belt": "floor-layer object-layer transport-belt-layer water-tile",
    "loader loader-1x1": "item-layer object-layer transport-belt-layer water-tile",
    "linked-belt splitter underground-belt": "item-layer object-layer transport-belt-layer water-tile",
    "heat-pipe player-port": "floor-layer object-layer water-tile",
    "gate": "item-layer object-layer player-layer train-layer water-tile",
    "land-mine": "object-layer rail-layer water-tile",
    "curved-rail straight-rail": "floor-layer item-layer object-layer rail-layer water-tile",
    "rail-chain-signal rail-signal": "floor-layer item-layer rail-layer",
    "car character spider-vehicle unit": "player-layer train-layer",
    "artillery-wagon cargo-wagon fluid-wagon locomotive": "train-layer",
    "combat-robot construction-robot logistic-robot": "",
    "resource": "resource-layer",
}
# A mask of 1.1 lists these among its layers.
_MASK_OPTIONS_1_1 = {"colliding-with-tiles-only", "consider-tile-transitions", "not-colliding-with-itself"}


class Position(NamedTuple):
    """A position is a point, in tiles from an entity's centre."""

    x: float
    y: float


class CollisionBox(NamedTuple):
    """A box is a rectangle around an entity's centre."""

    left_top: Position
    right_bottom: Position

    def contains(self, point: Position) -> bool:
        """Return whether the point is inside the box or on its edge."""
        return self.left_top.x <= point.x <= self.right_bottom.x and self.left_top.y <= point.y <= self.right_bottom.y

    def surrounds(self, point: Position) -> bool:
        """Return whether the point is inside the box and off its edge."""
        return self.left_top.x < point.x < self.right_bottom.x and self.left_top.y < point.y < self.right_bottom.y


def read_position(point: Fields) -> Position:
    """Read `{x = 1, y = 2}` or `{1, 2}`, cut to the precision of the game."""
    return Position(_to_game_precision(point.component("x", 1)), _to_game_precision(point.component("y", 2)))


def _to_game_precision(tiles: float) -> float:
    """Return a coordinate as the game stores it: within its range, and cut to a whole step."""
    return int(max(-_FARTHEST, min(tiles, _FARTHEST)) * _STEPS_PER_TILE) / _STEPS_PER_TILE


def collision_box(entity: Fields) -> CollisionBox:
    """Return the entity's collision box, which is a point at its centre if it states none."""
    left_top, right_bottom = entity.child("collision_box").corners()
    return CollisionBox(read_position(left_top), read_position(right_bottom))


def collision_layers(game: Game, entity: Ref) -> frozenset[str]:
    """Return the layers of a building's collision mask, or else of the default mask of its type."""
    fields, subtype = game.fields(entity), game.catalog.subtype(*entity)
    if game.series != "1.1":
        default = game.constants.child("default_collision_masks").child(subtype)
        mask = fields.child("collision_mask") if "collision_mask" in fields else default
        return frozenset(mask.child("layers").table)
    if "collision_mask" in fields:
        return frozenset(names(fields.table["collision_mask"])) - _MASK_OPTIONS_1_1
    for subtypes, layers in _OTHER_LAYERS_1_1.items():
        if subtype in subtypes.split():
            return frozenset(layers.split())
    return frozenset(_BUILDING_LAYERS_1_1.split())
