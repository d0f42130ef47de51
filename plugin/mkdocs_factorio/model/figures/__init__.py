"""Works out the numbers that a player wants of an entity, item, fluid, tile or equipment, with no research bonus."""

from functools import cache

from mkdocs_factorio.model.figures import combat, energy, items, logistics, production
from mkdocs_factorio.model.figures.figure import Figure, FigureReader, Subject, Unit
from mkdocs_factorio.model.figures.quality import NORMAL, Quality, qualities
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

__all__ = ["NORMAL", "Figure", "Unit", "figures_of", "qualities"]

# In the order of a page. A key names classes of the API, less `Prototype`, and stands for their heirs too.
_TABLES = (
    production.WORK,
    energy.GENERATION,
    combat.OFFENCE,
    logistics.LOGISTICS,
    items.USE,
    energy.CONSUMPTION,
    production.MODULES,
    items.ROOM,
    combat.DEFENCE,
)


@cache
def _readers_for(classes: tuple[str, ...]) -> tuple[FigureReader, ...]:
    """Return the readers of figures that apply to a prototype of these API classes, in the order of its page."""
    readers: list[FigureReader] = []
    for table in _TABLES:
        for class_names, row in table.items():
            if any(f"{name}Prototype" in classes for name in class_names.split()):
                readers += row
    return tuple(readers)


def figures_of(game: Game, ref: Ref, quality: Ref = NORMAL) -> list[Figure]:
    """Return all the figures of a prototype at one quality, in the order of its page."""
    subject = Subject(game, ref, Quality(game, quality))
    return [figure for read in _readers_for(subject.classes) for figure in read(subject)]
