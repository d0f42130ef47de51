"""This module checks the author's `raw_resources` and `preferred_recipes` against the game."""

from collections.abc import Collection

from mkdocs_factorio.analysis.roles import totals
from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.options import AnalysisOptions

_TYPES = ("item", "fluid")


class Overrides:
    """This holds what is declared raw, the preferred recipe of each product, and warnings about wrong entries."""

    def __init__(self, game: Game, materials: Collection[Ref], options: AnalysisOptions) -> None:
        self._game = game
        self._materials = materials
        self.warnings: list[str] = []
        self.raw = {ref for name in options.raw_resources for ref in self._named("raw_resources", name)}
        self.recipes: dict[Ref, str] = {}
        for name, recipe in options.preferred_recipes.items():
            if refs := self._named("preferred_recipes", name):
                self._prefer(refs, recipe.removeprefix("recipe:"))

    def _named(self, option: str, written: str) -> list[Ref]:
        """Return the item, the fluid or both that an entry of an option names, and warn if it names nothing."""
        kind, _, name = written.partition(":")
        meant = [Ref(kind, name)] if kind in _TYPES and name else [Ref(each, written) for each in _TYPES]
        found = [ref for ref in meant if ref in self._materials]
        if not found:
            hint = suggestion(meant[0].name, sorted(ref.name for ref in self._materials if ref.name != meant[0].name))
            self.warnings.append(
                f"{option}: there is no {' or '.join(ref.type for ref in meant)} '{meant[0].name}'.{hint}"
            )
        return found

    def _prefer(self, refs: list[Ref], name: str) -> None:
        """Record a recipe as preferred for those of these products that it makes, and warn where that cannot be."""
        recipe = self._game.recipes.get(name)
        if recipe is None:
            self.warnings.append(
                f"preferred_recipes: there is no recipe '{name}'.{suggestion(name, self._game.recipes)}"
            )
            return
        given, taken = totals(recipe.products), totals(recipe.ingredients)
        # A fluid may come back at another temperature, which counts as making it.
        made = [ref for ref in refs if given.get(ref, 0) > (taken.get(ref, 0) if ref.type == "item" else 0)]
        if not made:
            makers = sorted({maker for ref in refs for maker in self._game.made_by.get(ref, ())} - {name})
            hint = f" Recipes that do: {', '.join(makers[:5])}." if makers else ""
            self.warnings.append(f"preferred_recipes: the recipe '{name}' does not make '{refs[0].name}'.{hint}")
        for ref in made:
            if ref in self.raw:
                self.warnings.append(f"preferred_recipes: '{ref.name}' is also in raw_resources; remove it from one.")
            else:
                self.recipes[ref] = name
