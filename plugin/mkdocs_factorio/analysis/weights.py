"""Works out how many of an item fit a rocket, and an item's figures as cargo."""

from collections.abc import Iterator

from mkdocs_factorio.model.figures.figure import Figure, Unit, round_down
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Ref
from mkdocs_factorio.model.weights import item_weight


def rocket_capacity(game: Game, item: Ref) -> int | None:
    """Return how many of an item fit a rocket, 0 if it is too heavy, or None if it has no weight, as before 2.0."""
    grams = item_weight(game, item)
    if grams is None or not grams > 0:
        return None
    return int(round_down(min(max(0, game.rocket_lift / grams), 2**53)))


def cargo_figures(game: Game, item: Item) -> Iterator[Figure]:
    """Yield an item's stack size, and from 2.0 its weight and how many fit a rocket."""
    yield Figure("stack-size", item.stack_size)
    if grams := item_weight(game, item.ref):
        yield Figure("weight", grams, Unit.GRAMS)
    if (capacity := rocket_capacity(game, item.ref)) is not None:
        yield Figure("rocket-capacity", capacity)
