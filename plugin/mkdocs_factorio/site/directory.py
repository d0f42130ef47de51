"""Which prototypes have a page, and where."""

import re
from fnmatch import translate
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Prototype, Recipe, Ref
from mkdocs_factorio.options import SiteOptions
from mkdocs_factorio.site.urls import file_names


class Kind(NamedTuple):
    folder: str
    singular: str
    plural: str

    @property
    def hub(self) -> str:
        return f"{self.folder}/index"


KINDS = {
    "item": Kind("items", "Item", "Items"),
    "fluid": Kind("fluids", "Fluid", "Fluids"),
    "recipe": Kind("recipes", "Recipe", "Recipes"),
    "technology": Kind("technologies", "Technology", "Technologies"),
}


def is_hidden(prototype: Prototype) -> bool:
    return prototype.hidden or prototype.hidden_in_factoriopedia


class Directory:
    def __init__(self, game: Game, options: SiteOptions) -> None:
        self._game = game
        excluded = re.compile("|".join(map(translate, options.exclude)) or "(?!)").match
        self.paths: dict[Ref, str] = {}
        for kind, described in KINDS.items():
            # Named before narrowing, so that an address does not depend on the options.
            files = file_names(game.of_type(kind))
            for name, prototype in game.of_type(kind).items():
                in_scope = options.scope == "all" or game.is_documented(prototype)
                if in_scope and not (prototype.parameter or excluded(name) or excluded(f"{kind}:{name}")):
                    self.paths[prototype.ref] = f"{described.folder}/{files[name]}"

    @cached_property
    def namesakes(self) -> set[Ref]:
        """Those that share their title with another of their kind, as the many recipes for one product do."""
        groups = grouped(((kind, one.title), one.ref) for kind in KINDS for one in self.listed(kind))
        return {ref for refs in groups.values() if len(refs) > 1 for ref in refs}

    def stand_in(self, ref: Ref) -> Ref:
        """An entity is shown on the page of the item that builds it, or that it is mined for."""
        if ref.type != "entity":
            return ref
        if builders := self._game.placed_by.get(ref):
            return builders[0]
        if self._game.catalog.subtype(*ref) == "resource":
            return next((same for kind in ("item", "fluid") if (same := Ref(kind, ref.name)) in self.paths), ref)
        return ref

    def lookalike(self, prototype: Prototype) -> Prototype:
        """The item or fluid whose placeholder a recipe or entity of the same title shares."""
        main = prototype.main_product if isinstance(prototype, Recipe) else self.stand_in(prototype.ref)
        other = self._game.get(main or prototype.ref)
        return other if other.title == prototype.title else prototype

    def path(self, ref: Ref) -> str | None:
        return self.paths.get(self.stand_in(ref))

    def listed(self, kind: str) -> list[Prototype]:
        """What hubs and search show."""
        prototypes = self._game.of_type(kind).values()
        return [prototype for prototype in prototypes if prototype.ref in self.paths and not is_hidden(prototype)]
