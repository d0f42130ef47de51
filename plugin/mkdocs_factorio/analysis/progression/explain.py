"""This module turns chains of needs, and the root causes where they end, into steps and causes."""

from collections.abc import Iterable, Iterator, Sequence

from mkdocs_factorio.analysis.progression import causes
from mkdocs_factorio.analysis.progression.causes import Ability, Cause, CauseKind, ExplanationStep, Link, Reason, Thing
from mkdocs_factorio.analysis.progression.graph import Graph
from mkdocs_factorio.analysis.progression.keys import Grant, Key, Need, Root, kind_of, subject_of
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient, Ref, TemperatureRange
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import surfaces

# A longer cycle is told by its first and its last steps.
_FIRST_STEPS_OF_A_CYCLE = 3
_LAST_STEPS_OF_A_CYCLE = 4

# To a player, two prototypes of these types that share a name are one thing.
_TYPES_OF_ONE_THING = (("entity", "item"), ("item", "recipe"), ("fluid", "recipe"))
_LINKS_BY_TYPES: dict[tuple[str, str], Link] = {
    ("item", "recipe"): "made",
    ("fluid", "recipe"): "made",
    ("item", "technology"): "given",
    ("entity", "item"): "built",
    ("entity", "entity"): "left",
    ("entity", "space-location"): "found",
    ("tile", "space-location"): "found",
}
# These needs only gather others, and say nothing of how two things are linked.
_NO_LINKS = ("enabled", "kit", "platform", "working")


def _fluid_wanted(need: Need) -> Ingredient:
    """Return the fluid of a need for a range of temperatures, as an ingredient with that range."""
    assert need.subject and isinstance(need.detail, TemperatureRange)
    low, high = need.detail
    return Ingredient(ref=need.subject, amount=1, minimum_temperature=low, maximum_temperature=high)


def _thing_of(key: Key) -> Thing | None:
    """Return what a player would call a key, or None for one that they would not name."""
    if not isinstance(key, Need):
        return subject_of(key)
    if key.kind == "temperature":
        return _fluid_wanted(key)
    if key.kind == "ability":
        return Ability(str(key.detail))
    return key.subject if key.kind == "working" else None


def _link_between(start: Key, end: Key) -> Link:
    """Return the way in which one key directly waits for another."""
    if isinstance(end, Source):
        # In 1.1 the pump itself decides the fluid.
        return "pumped-by" if end.kind == "pumped" and end.origin.type == "entity" else end.kind
    if kind_of(start) == "ability":
        return "granted"
    if isinstance(start, Ref) and isinstance(end, Ref):
        return _LINKS_BY_TYPES.get((start.type, end.type), "needs")
    return "needs"


def _is_same_thing(start: Key, end: Key) -> bool:
    """Return whether two keys are one thing to a player, as a building, its item and their recipe are."""
    if not isinstance(end, Ref) or end.type == "technology":
        return False
    if isinstance(start, Ref):
        return start.name == end.name and (start.type, end.type) in _TYPES_OF_ONE_THING
    return end == subject_of(start)


class Explainer:
    """This tells chains of needs and root causes in terms of the things that a player knows."""

    def __init__(self, game: Game, graph: Graph) -> None:
        self._game = game
        self._graph = graph
        self._causes: dict[Root, Cause] = {}

    def steps(self, chain: Sequence[Key]) -> Iterator[ExplanationStep]:
        """Yield one step of an explanation for each link that a player would name in a chain of needs."""
        previous, subject = chain[0], _thing_of(chain[0]) or subject_of(chain[0])
        link: Link | None = None
        for key in chain[1:]:
            thing = _thing_of(key)
            if thing is None:
                if link is None and isinstance(key, Need) and key.kind not in _NO_LINKS:
                    link = key.kind
                continue
            if link or not _is_same_thing(previous, key):
                assert subject is not None
                yield ExplanationStep(subject, link or _link_between(previous, key), thing)
                subject = thing
            previous, link = key, None

    def cause(self, grant: Grant) -> Cause:
        """Return the root cause that an unexplained grant stands in for."""
        assert grant.root is not None
        if grant.root not in self._causes:
            self._causes[grant.root] = self._cause_of(grant.root, grant.subject)
        return self._causes[grant.root]

    def _cause_of(self, root: Root, ref: Ref) -> Cause:
        """Return the kind of finding and the reason for a root cause, which is about the prototype `ref`."""
        key = root.key
        kind: CauseKind = "unreachable" if ref.type in ("recipe", "technology") else "no-source"
        if root.cycle:
            return Cause(kind, ref, self._cycle_reason(root.cycle))
        if not isinstance(key, Need):
            return Cause(kind, ref, self._unprovided_reason(key, ref))
        if key.kind == "lab":
            packs = self._game.technologies[ref.name].packs
            refused = tuple(pack for pack in packs if pack not in self._game.science_packs)
            return Cause("no-lab", ref, causes.NoLab(packs, refused))
        if key.kind == "machine" and ref.type == "recipe":
            return Cause("no-machine", ref, self._no_machine_reason(ref))
        if key.kind == "unlock" and ref.type == "recipe":
            kind = "never-unlocked"
        return Cause(kind, ref, self._unmet_need_reason(key, ref))

    def _unmet_need_reason(self, need: Need, ref: Ref) -> Reason:
        """Return why nothing meets one of a prototype's needs."""
        if need.kind == "temperature":
            return causes.WrongTemperature(_fluid_wanted(need))
        if need.kind == "location":
            return causes.NoLocation(read_surface_conditions(self._game.fields(ref)))
        if need.kind == "shipping":
            return causes.Lack("barrel" if ref.type == "fluid" else "rocket")
        if need.kind == "enabled" and self._game.technologies[ref.name].enabled:
            return causes.Lack("hidden")
        return causes.Lack("burner" if need.kind == "machine" and ref.type == "item" else need.kind)

    def _cycle_reason(self, cycle: Sequence[Key]) -> causes.Cycle:
        """Return the steps of a cycle, shortened if there are many."""
        is_research = [kind_of(key) == "technology" for key in cycle]
        # Of a run of prerequisites, the first and the last say enough. A cycle of nothing else is told in full.
        if not all(is_research):
            within_run = {place for place in range(1, len(cycle) - 1) if all(is_research[place - 1 : place + 2])}
            cycle = [key for place, key in enumerate(cycle) if place not in within_run]
        steps = list(self.steps(cycle))
        if len(steps) > _FIRST_STEPS_OF_A_CYCLE + 1 + _LAST_STEPS_OF_A_CYCLE:
            opening, ending = steps[:_FIRST_STEPS_OF_A_CYCLE], steps[-_LAST_STEPS_OF_A_CYCLE:]
            steps = [*opening, ExplanationStep(opening[-1].needed, "several-steps", ending[0].subject), *ending]
        return causes.Cycle(tuple(steps))

    def _unprovided_reason(self, key: Key, ref: Ref) -> Reason:
        """Return why nothing makes or places a prototype."""
        game, graph = self._game, self._graph
        if game.catalog.get(*ref) is None:
            return causes.Lack("definition")
        if ref.type == "surface":
            return causes.Lack("starter-pack")
        if ref.type not in ("item", "fluid"):
            return causes.NotPlaced(self._has_unlisted_autoplace([ref]))
        providers = [graph.keys[graph.needs[way][0]] for way in graph.main_ways_to(graph.nodes[key])]
        origins = tuple(dict.fromkeys(source.origin for source in providers if isinstance(source, Source)))
        recipes = tuple(provider for provider in providers if isinstance(provider, Ref) and provider.type == "recipe")
        return causes.NotMade(
            origins=origins,
            hidden_recipes=recipes,
            only_from_itself=not providers and self._is_made_from_itself(ref),
            unlisted=self._has_unlisted_autoplace(origins),
        )

    def _has_unlisted_autoplace(self, things: Iterable[Ref]) -> bool:
        """Return whether an unplaced thing has an `autoplace`, which is easily missed in a mod from before planets."""
        return bool(surfaces(self._game)) and any("autoplace" in self._game.fields(thing) for thing in things)

    def _is_made_from_itself(self, ref: Ref) -> bool:
        """Return whether a shown recipe both makes and takes an item or fluid."""
        both = set(self._game.made_by.get(ref, ())).intersection(self._game.used_in.get(ref, ()))
        return any(not self._game.recipes[name].hidden for name in both)

    def _no_machine_reason(self, ref: Ref) -> causes.NoMachine:
        """Return what keeps every machine from crafting a recipe."""
        game = self._game
        recipe = game.recipes[ref.name]
        categories = recipe.categories
        machines = [machine for machine in game.machines.values() if set(categories) & set(machine.crafting_categories)]
        if not machines:
            return causes.NoMachine(categories, "category")
        if not game.machines_for(recipe):
            are_all_fixed = all(machine.fixed_recipe not in ("", recipe.name) for machine in machines)
            return causes.NoMachine(categories, "fixed" if are_all_fixed else "slots")
        return causes.NoMachine(categories, "hidden" if recipe.hidden else "conditions")
