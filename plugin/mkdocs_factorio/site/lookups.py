"""This module indexes, once for all pages, what they look up about one prototype."""

import math
from collections.abc import Iterable
from functools import cache, cached_property

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.listed_machines import listed_machines
from mkdocs_factorio.model.game import MachineNeeds, grouped
from mkdocs_factorio.model.prototypes import Machine, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.site.compatibility import Compatibility
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.site.machine_choices import MachineChoices
from mkdocs_factorio.site.shared_lists import SharedList

_MOST_EARLIEST = 12


class Lookups:
    """Lookups lead from a prototype to those that mention it. They hold no words, so all languages share them."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._game = analysis.game
        self.compatibility = Compatibility(analysis.game)
        self._machines: dict[tuple[MachineNeeds, bool], list[Machine]] = {}
        self._needs: dict[str, MachineNeeds] = {}
        self.made_on = cache(self._made_on)
        self.earliest_machines = cache(self._earliest_machines)

    def rank(self, ref: Ref) -> float:
        """Return a number that is lower the earlier a player gets the prototype, and infinite if they never do."""
        reach = self._analysis.progression.assumed_reach(ref)
        return reach.rank if reach else math.inf

    def by_rank(self, refs: Iterable[Ref]) -> list[Ref]:
        """Return the prototypes in the order in which a player gets them."""
        return sorted(refs, key=self.rank)

    def machines_of(self, recipe: Recipe) -> list[Machine]:
        """Return the machines to show for a recipe: one character if it can be crafted by hand, then the earliest.

        Hidden machines are listed only if there is no other.
        """
        if recipe.name not in self._needs:
            self._needs[recipe.name] = self._game.machine_needs(recipe)
        key = self._needs[recipe.name], recipe.hide_from_player_crafting
        if key not in self._machines:
            machines = sorted(self._game.machines_for(recipe), key=lambda machine: self.rank(machine.ref))
            self._machines[key] = listed_machines(recipe, machines)
        return self._machines[key]

    def _made_on(self, ref: Ref) -> set[Ref | None]:
        """Return the locations that can make an item or fluid with no imports."""
        return {cost.location for cost in self._analysis.costs.by_location(ref)}

    def _earliest_machines(self, machines: tuple[Ref, ...]) -> list[Ref]:
        """Return the earliest few of these machines that are not hidden: one for each title, and one character."""
        by_title: dict[str, Ref] = {}
        for machine in map(self._game.get, self.by_rank(machines)):
            is_character = isinstance(machine, Machine) and machine.is_character
            if not is_hidden(machine):
                by_title.setdefault("" if is_character else machine.title, machine.ref)
        return list(by_title.values())[:_MOST_EARLIEST]

    @cached_property
    def machine_choices(self) -> MachineChoices:
        """Return the machines that the calculator offers for each recipe and source."""
        return MachineChoices(self._analysis, self.machines_of)

    @cached_property
    def sources_of(self) -> dict[Ref, tuple[Source, ...]]:
        """Return the sources, such as mining or spoiling, that give each item or fluid."""
        return grouped((product.ref, source) for source in self._analysis.sources for product in source.products)

    @cached_property
    def sources_using(self) -> dict[Ref, tuple[Source, ...]]:
        """Return the sources, such as mining or spoiling, that take each item or fluid as an ingredient."""
        return grouped((entry.ref, source) for source in self._analysis.sources for entry in source.ingredients)

    @cached_property
    def yields_of(self) -> dict[Ref, tuple[Ref, ...]]:
        """Return the items and fluids that each machine mines, pumps or harvests."""
        # Many sources have the same set of machines, and many machines are in the same sets. So work by set.
        by_set = grouped((source.machines, entry.ref) for source in self._analysis.sources for entry in source.products)
        products_by_number = list(by_set.values())
        set_numbers = grouped((machine, number) for number, machines in enumerate(by_set) for machine in machines)

        @cache
        def products_of_sets(numbers: tuple[int, ...]) -> tuple[Ref, ...]:
            """Return what the sets of machines with these numbers give, without repeats."""
            return tuple(dict.fromkeys(ref for number in numbers for ref in products_by_number[number]))

        return {machine: products_of_sets(numbers) for machine, numbers in set_numbers.items()}

    @cached_property
    def recipes_of(self) -> dict[Ref, list[SharedList]]:
        """Return the visible recipes that each machine makes, as lists that it shares with other machines."""
        game = self._game
        visible = (recipe for recipe in game.recipes.values() if not recipe.parameter and not is_hidden(recipe))
        by_needs = grouped((game.machine_needs(recipe), recipe.ref) for recipe in visible)
        by_machine: dict[Ref, list[SharedList]] = {}
        for needs, recipes in by_needs.items():
            machines = [machine.ref for machine in game.machines_for(game.recipes[recipes[0].name])]
            shared = SharedList(needs, machines, recipes)
            for machine in machines:
                by_machine.setdefault(machine, []).append(shared)
        return by_machine

    @cached_property
    def researched_with(self) -> dict[Ref, tuple[Ref, ...]]:
        """Return the visible technologies that take each science pack."""
        visible = (technology for technology in self._game.technologies.values() if not is_hidden(technology))
        return grouped((pack, technology.ref) for technology in visible for pack in technology.packs)
