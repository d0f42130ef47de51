"""Gives access to everything that follows from a game."""

from functools import cached_property
from typing import TYPE_CHECKING

from mkdocs_factorio.analysis.exploration import Features, Restrictions, Travel
from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.analysis.silencing import unknown_silences
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.sources import Source, read_sources
from mkdocs_factorio.model.world import World
from mkdocs_factorio.options import AnalysisOptions

if TYPE_CHECKING:
    from collections.abc import Mapping

    from mkdocs_factorio.analysis.costs import Costs
    from mkdocs_factorio.analysis.costs.free_loops import FreeLoops
    from mkdocs_factorio.analysis.costs.goods import Goods
    from mkdocs_factorio.analysis.default_machines import DefaultMachines
    from mkdocs_factorio.analysis.research import Research


class Analysis:
    """An analysis holds everything that follows from a game, and works out each part when it is first asked for."""

    def __init__(self, game: Game, options: AnalysisOptions = AnalysisOptions()) -> None:  # noqa: B008
        self.game = game
        self.options = options

    @cached_property
    def world(self) -> World:
        """Return what lies on each planet and route."""
        return World(self.game)

    @cached_property
    def sources(self) -> tuple[Source, ...]:
        """Return every way other than a recipe to get an item or fluid."""
        return read_sources(self.game, self.world)

    @cached_property
    def progression(self) -> Progression:
        """Return what a player can reach, and with which research and science packs."""
        return Progression(self.game, self.world, self.sources, self.options)

    @cached_property
    def roles(self) -> "Mapping[str, str]":
        """Return "recycling", "barrelling" or "voiding" for each such recipe, by name."""
        from mkdocs_factorio.analysis.roles import recipe_roles

        return recipe_roles(self.game)

    @cached_property
    def goods(self) -> "Goods":
        """Return the items and the fluids by temperature, which know what each craft takes and gives of them."""
        from mkdocs_factorio.analysis.costs.goods import Goods

        return Goods(self.game, self.sources)

    @cached_property
    def free_loops(self) -> "FreeLoops":
        """Return the loops of recipes and entities that make something from nothing."""
        from mkdocs_factorio.analysis.costs.free_loops import FreeLoops

        return FreeLoops(self.game, self.sources, self.progression, self.roles, self.goods)

    @cached_property
    def costs(self) -> "Costs":
        """Return the calculator of raw costs for items, fluids and recipes."""
        from mkdocs_factorio.analysis.costs import Costs

        return Costs(self.game, self.sources, self.progression, self.roles, self.options, self.goods, self.free_loops)

    @cached_property
    def default_machines(self) -> "DefaultMachines":
        """Return the picker of the machine and the fuel that a player would use at a time and place."""
        from mkdocs_factorio.analysis.default_machines import DefaultMachines

        return DefaultMachines(self.game, self.progression, self.costs, self.roles)

    @cached_property
    def research(self) -> "Research":
        """Return the calculator of what technologies cost, alone and with their prerequisites."""
        from mkdocs_factorio.analysis.research import Research

        return Research(self.game, self.costs, self.options)

    @cached_property
    def features(self) -> Features:
        """Return the look-up of the entities and tiles that a player meets without building them."""
        return Features(self.game, self.world, self.sources, self.progression)

    @cached_property
    def travel(self) -> Travel:
        """Return the look-up of routes between locations, and of the research around each."""
        return Travel(self.game, self.world, self.progression)

    @cached_property
    def restrictions(self) -> Restrictions:
        """Return the look-up of the recipes and buildings that work only on some planets or platforms."""
        return Restrictions(self.game, self.progression, self.roles)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Return a warning for each name in the author's options that matches nothing."""
        silences = unknown_silences(self.game, self.options.ignore_findings)
        return (*self.progression.warnings, *silences, *self.costs.warnings)
