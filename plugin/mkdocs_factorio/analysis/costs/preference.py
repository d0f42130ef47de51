"""How much a player would expect each recipe or source to be the one that a product comes from."""

from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from mkdocs_factorio.analysis.progression import Progression, Reach
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.model.sources import Source


class Standing(IntEnum):
    DECLARED = 0
    REACHED = 1
    NEEDS_SCRIPT = 2
    UNREACHED = 3
    HIDDEN = 4
    GIVEN = 5
    BARRELLING = 6


class Purpose(IntEnum):
    EXTRACTED = 0
    MADE = 1
    GATHERED = 2
    BY_PRODUCT = 3
    LOOT = 4


class Preference(NamedTuple):
    """The least is the best."""

    standing: Standing
    packs: int = 0
    purpose: Purpose = Purpose.MADE
    # The rank of the last technology that it waits for.
    research: int = -1


_PURPOSES = {
    "boiled": Purpose.MADE,
    "launched": Purpose.MADE,
    "gathered": Purpose.GATHERED,
    "spoiled": Purpose.BY_PRODUCT,
    "burnt": Purpose.BY_PRODUCT,
    "loot": Purpose.LOOT,
}


def is_by_product(recipe: Recipe, product: Ref) -> bool:
    return recipe.main_product not in (None, product)


class Preferences:
    def __init__(self, game: Game, progression: Progression, roles: Mapping[str, str]) -> None:
        self._game = game
        self._progression = progression
        self._roles = roles

    def of(self, via: Recipe | Source, product: Ref) -> Preference | None:
        """None for what is never chosen."""
        if isinstance(via, Source):
            purpose = _PURPOSES.get(via.kind, Purpose.EXTRACTED)
            return self._when(self._progression.source_reach(via), purpose, hidden=not (via.natural or via.ingredients))
        role = self._roles.get(via.name)
        if role:
            return Preference(Standing.BARRELLING) if role == "barrelling" else None
        purpose = Purpose.BY_PRODUCT if is_by_product(via, product) else Purpose.MADE
        return self._when(self._progression.reach(via.ref), purpose, hidden=via.hidden)

    def is_given(self, ref: Ref) -> bool:
        """Whether the start of the game, a script or a technology hands it out."""
        reach = self._progression.reach(ref)
        if reach is None or reach.assumes:
            return False
        return reach.via is None or (isinstance(reach.via, Ref) and reach.via.type == "technology")

    def _when(self, reach: Reach | None, purpose: Purpose, *, hidden: bool) -> Preference:
        if reach is None:
            return Preference(Standing.HIDDEN if hidden else Standing.UNREACHED, purpose=purpose)
        waits_for = (self._progression.reach(Ref("technology", name)) for name in reach.technologies)
        research = max((each.rank for each in waits_for if each), default=-1)
        standing = Standing.NEEDS_SCRIPT if reach.assumes else Standing.REACHED
        return Preference(standing, len(reach.packs), purpose, research)
