"""This module has the rule for a technology that can be researched before the one that gives what it needs."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Literal, NamedTuple

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Fault, Finding, make_finding
from mkdocs_factorio.analysis.checks.reachability import late_ingredients
from mkdocs_factorio.analysis.checks.scope import Scope
from mkdocs_factorio.analysis.graph import Ancestry
from mkdocs_factorio.analysis.progression.visibility import is_disposal
from mkdocs_factorio.model.prototypes import Recipe, Ref, Technology


class ResearchNeed(NamedTuple):
    """This is a science pack that a technology takes, or an ingredient or machine that one of its recipes does."""

    role: Literal["pack", "ingredient", "machine"]
    thing: Ref
    recipe: Ref | None = None


@dataclass(frozen=True)
class MissingPrerequisite(Fault):
    """A technology should have `technology` among its prerequisites, because that gives what it needs."""

    technology: Ref
    need: ResearchNeed = field(compare=False)


class _Unlockers(NamedTuple):
    """This holds the technologies that give something, of which any one is enough."""

    bitmask: int
    # This is the one on the earliest way to it.
    first: str


class _MachineUnlockers(NamedTuple):
    """This is the earliest of some machines, with the technologies that give any of them."""

    machine: Ref
    unlockers: _Unlockers


def missing_prerequisites(scope: Scope) -> Iterable[Finding]:
    """Return the notes on missing prerequisites. Those in the game's own tree count only if a mod may be the cause."""
    game = scope.analysis.game
    findings = scope.introduced(_all_missing_prerequisites)
    has_mods = not all(mod.builtin for mod in game.mod_set.mods)
    if has_mods and (scope.everything or scope.baseline):
        return findings
    builtin = {mod.name for mod in game.mod_set.mods if mod.builtin}
    if game.dump:
        # The game's own dump does not say who added a prototype.
        builtin.add("")
    return [finding for finding in findings if game.catalog.origin(*finding.ref) not in builtin]


def _all_missing_prerequisites(analysis: Analysis, wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    """Yield a note for each missing prerequisite, only where the gap opens: mending it there mends all that follows."""
    game = analysis.game
    tree = _ReachableTree(analysis)
    ancestry = tree.ancestry
    late_recipes = {finding.ref for finding in late_ingredients(analysis, lambda _ref: True)}
    # For each technology, this is a bitmask of all that would be researched with it if every gap were mended.
    researched: dict[str, int] = {}
    for name in ancestry.nodes:
        technology = game.technologies[name]
        done = tree.researched_with(technology, researched)
        missing: dict[str, ResearchNeed] = {}
        for need, unlockers in tree.needs(technology):
            # What comes after it cannot be its prerequisite. `late-ingredient` reports that, and later science.
            comes_after = ancestry.with_ancestors([unlockers.first]) & ancestry.bit(name)
            if not comes_after and need.recipe not in late_recipes and not unlockers.bitmask & done:
                missing.setdefault(unlockers.first, need)

        implied = 0
        for other in missing:
            implied |= ancestry.ancestors(other)
            done |= researched.get(other) or ancestry.with_ancestors([other])
        researched[name] = done

        if technology.hidden or not wanted(technology.ref):
            continue
        for other, need in missing.items():
            if not implied & ancestry.bit(other) and not game.technologies[other].hidden:
                fault = MissingPrerequisite(Ref("technology", other), need)
                fields = ("prerequisites", "ingredients" if need.role == "pack" else "effects")
                yield make_finding(game, "missing-prerequisite", technology.ref, fault, "note", fields=fields)


class _ReachableTree:
    """This is the tree of the technologies that a player can reach, and it knows which of them give each thing."""

    def __init__(self, analysis: Analysis) -> None:
        self._game = analysis.game
        self._progression = analysis.progression
        self._generated_recipes = analysis.roles
        ranks = {}
        for name, technology in self._game.technologies.items():
            if reach := self._progression.reach(technology.ref):
                ranks[name] = reach.rank
        self._ranks = ranks
        self._positions = {name: position for position, name in enumerate(sorted(ranks, key=ranks.__getitem__))}
        self.ancestry = Ancestry(self._positions, self._earlier_prerequisites)
        self._from_the_world: set[Ref] = set()
        for source in analysis.sources:
            if self._progression.source_reach(source):
                self._from_the_world.update(product.ref for product in source.products)
        self._unlockers = cache(self._find_unlockers)
        self._machine_unlockers = cache(self._find_machine_unlockers)

    def _earlier_prerequisites(self, name: str) -> list[str]:
        """Return the prerequisites that are reached before a technology: all, unless a script completes it."""
        position = self._positions[name]
        prerequisites = self._game.technologies[name].prerequisites
        return [other for other in prerequisites if self._positions.get(other, position) < position]

    def researched_with(self, technology: Technology, researched: Mapping[str, int]) -> int:
        """Return the bitmask of a technology and all that its prerequisites and its trigger need to be researched.

        `researched` has such a bitmask for each earlier technology.
        """
        done = self.ancestry.bit(technology.name)
        for name in technology.prerequisites:
            done |= researched.get(name, 0)
        if technology.trigger:
            for target in technology.trigger.targets:
                unlockers = self._unlockers(target)
                if unlockers and not unlockers.bitmask & done:
                    done |= researched.get(unlockers.first, 0)
        return done

    def needs(self, technology: Technology) -> Iterator[tuple[ResearchNeed, _Unlockers]]:
        """Yield each pack, ingredient and machine of a technology that only research gives, with what unlocks it."""
        for pack in technology.packs:
            if unlockers := self._unlockers(pack):
                yield ResearchNeed("pack", pack), unlockers
        for name in technology.unlocks:
            recipe = self._game.recipes.get(name)
            if recipe is None or recipe.hidden or name in self._generated_recipes or is_disposal(recipe):
                continue
            if recipe.enabled or len(self._game.unlocked_by[name]) > 1:
                continue
            for ingredient in recipe.ingredients:
                if unlockers := self._unlockers(ingredient.ref):
                    yield ResearchNeed("ingredient", ingredient.ref, recipe.ref), unlockers
            machines = tuple(machine.ref for machine in self._game.machines_for(recipe))
            if earliest := self._machine_unlockers(machines):
                yield ResearchNeed("machine", earliest.machine, recipe.ref), earliest.unlockers

    def _find_unlockers(self, thing: Ref) -> _Unlockers | None:
        """Return the technologies that unlock a recipe for a thing, or None if it is out of reach or needs none."""
        reach = self._progression.reach(thing)
        if reach is None or not isinstance(reach.via, Ref) or reach.via.type != "recipe":
            return None
        if thing in self._from_the_world:
            return None
        names_by_recipe = {}
        for recipe_name in self._game.made_by.get(thing, ()):
            recipe = self._game.recipes[recipe_name]
            if recipe.ref != reach.via and not self._really_makes(recipe, thing):
                continue
            names = [name for name in self._game.unlocked_by.get(recipe_name, ()) if name in self._ranks]
            if recipe.enabled or not names:
                return None
            names_by_recipe[recipe.ref] = names
        bitmask = self.ancestry.bitmask(chain.from_iterable(names_by_recipe.values()))
        return _Unlockers(bitmask, min(names_by_recipe[reach.via], key=self._ranks.__getitem__))

    def _really_makes(self, recipe: Recipe, thing: Ref) -> bool:
        """Return whether a recipe for a thing is reachable, and does more than give back what went into it."""
        gives_back = recipe.name in self._generated_recipes or any(entry.ref == thing for entry in recipe.ingredients)
        return not gives_back and self._progression.is_reachable(recipe.ref)

    def _find_machine_unlockers(self, machines: tuple[Ref, ...]) -> _MachineUnlockers | None:
        """Return the earliest machine and what unlocks any of them, or None if one needs no research or none is had."""
        ranks = {}
        for machine in machines:
            if reach := self._progression.reach(machine):
                ranks[machine] = reach.rank
        earliest = None
        bitmask = 0
        for machine in sorted(ranks, key=ranks.__getitem__):
            items = [item for item in self._game.placed_by.get(machine, ()) if self._progression.reach(item)]
            # An item may build a character too, but a game starts with one.
            if not items or self._game.machines[machine.name].is_character:
                return None
            for item in items:
                unlockers = self._unlockers(item)
                if unlockers is None:
                    return None
                earliest = earliest or _MachineUnlockers(machine, unlockers)
                bitmask |= unlockers.bitmask
        if earliest is None:
            return None
        return _MachineUnlockers(earliest.machine, _Unlockers(bitmask, earliest.unlockers.first))
