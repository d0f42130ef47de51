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
    # How many technologies must be researched in a lab first. Those with a trigger come nearly free.
    research: int = 0


_PURPOSES = {
    "boiled": Purpose.MADE,
    "launched": Purpose.MADE,
    "gathered": Purpose.GATHERED,
    "spoiled": Purpose.BY_PRODUCT,
    "burnt": Purpose.BY_PRODUCT,
    "loot": Purpose.LOOT,
}


def is_by_product(recipe: Recipe, product: Ref) -> bool:
    """With no main product, a recipe that is named after one of its products is for that one."""
    namesakes = (each.ref for each in recipe.products if each.ref.name == recipe.name)
    return (recipe.main_product or next(namesakes, product)) != product


class Preferences:
    def __init__(self, game: Game, progression: Progression, roles: Mapping[str, str]) -> None:
        self._progression = progression
        self._roles = roles
        # As bits: each technology and all that it waits for.
        self._research: dict[str, int] = {}
        reached = [(reach, tech) for tech in game.technologies.values() if (reach := progression.reach(tech.ref))]
        for bit, (reach, tech) in enumerate(sorted(reached, key=lambda pair: pair[0].rank)):
            self._research[tech.name] = self._research_for(reach) | bool(tech.unit) << bit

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
        standing = Standing.NEEDS_SCRIPT if reach.assumes else Standing.REACHED
        return Preference(standing, len(reach.packs), purpose, self._research_for(reach).bit_count())

    def _research_for(self, reach: Reach) -> int:
        bits = 0
        for name in reach.technologies:
            bits |= self._research.get(name, 0)
        return bits
