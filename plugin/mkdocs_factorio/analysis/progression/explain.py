"""Turns paths through the graph, and the nodes where they end, into steps and causes."""

from collections.abc import Iterable, Iterator, Sequence

from mkdocs_factorio.analysis.progression import causes
from mkdocs_factorio.analysis.progression.causes import Ability, Cause, CauseKind, ExplanationStep, Link, Reason, Thing
from mkdocs_factorio.analysis.progression.graph import Graph, Key, Need
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient, Ref
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import surfaces

_MOST_STEPS_OF_A_CYCLE = 8

_ONE_THING = (("entity", "item"), ("item", "recipe"), ("fluid", "recipe"))
_LINKS: dict[tuple[str, str], Link] = {
    ("item", "recipe"): "made",
    ("fluid", "recipe"): "made",
    ("item", "technology"): "given",
    ("entity", "item"): "built",
    ("entity", "entity"): "left",
    ("entity", "space-location"): "found",
    ("tile", "space-location"): "found",
}
# Needs that only gather others, and say nothing of how two things are linked.
_SILENT = ("enabled", "kit", "platform", "working")


def _at_temperature(need: Need) -> Ingredient:
    assert need.subject and isinstance(need.detail, tuple)
    low, high = need.detail
    return Ingredient(ref=need.subject, amount=1, minimum_temperature=low, maximum_temperature=high)


def _thing(key: Key) -> Thing | None:
    """None for a node that a player would not name."""
    if isinstance(key, Ref):
        return key
    if isinstance(key, Source):
        return key.origin
    if key.kind == "temperature":
        return _at_temperature(key)
    if key.kind == "ability":
        return Ability(str(key.detail))
    return key.subject if key.kind == "working" else None


def _link(start: Key, end: Key) -> Link:
    if isinstance(end, Source):
        # In 1.1 the pump itself decides the fluid.
        return "pumped-by" if end.kind == "pumped" and end.origin.type == "entity" else end.kind
    if isinstance(start, Need) and start.kind == "ability":
        return "granted"
    return _LINKS.get((start.type, end.type), "needs") if isinstance(start, Ref) and isinstance(end, Ref) else "needs"


def _is_same_thing(start: Key, end: Key) -> bool:
    """To a player, a building, its item and their recipe are one thing."""
    if not isinstance(end, Ref) or end.type == "technology":
        return False
    if isinstance(start, Ref):
        return start.name == end.name and (start.type, end.type) in _ONE_THING
    return end == (start.origin if isinstance(start, Source) else start.subject)


class Explainer:
    """Tells a graph's paths and dead ends in the things that a player knows."""

    def __init__(self, game: Game, graph: Graph) -> None:
        self._game = game
        self._graph = graph

    def steps(self, path: Sequence[int]) -> Iterator[ExplanationStep]:
        """Of a path on which every node needs the next."""
        keys = [self._graph.keys[node] for node in path]
        previous, subject = keys[0], _thing(keys[0]) or self._graph.subject(path[0])
        link: Link | None = None
        for key in keys[1:]:
            thing = _thing(key)
            if thing is None:
                link = link or (key.kind if isinstance(key, Need) and key.kind not in _SILENT else None)
                continue
            if link or not _is_same_thing(previous, key):
                assert subject is not None
                yield ExplanationStep(subject, link or _link(previous, key), thing)
                subject = thing
            previous, link = key, None

    def cause(self, node: int, cycle: Sequence[int] | None) -> Cause:
        key, ref = self._graph.keys[node], self._graph.subject(node)
        assert ref is not None
        kind: CauseKind = "unreachable" if ref.type in ("recipe", "technology") else "no-source"
        if cycle:
            return Cause(kind, ref, self._cycle(cycle))
        if not isinstance(key, Need):
            return Cause(kind, ref, self._unprovided(node, ref))
        if key.kind == "lab":
            return Cause("no-lab", ref, self._no_lab(ref))
        if key.kind == "machine" and ref.type == "recipe":
            return Cause("no-machine", ref, self._no_machine(ref))
        if key.kind == "unlock" and ref.type == "recipe":
            kind = "never-unlocked"
        return Cause(kind, ref, self._lack(key, ref))

    def _lack(self, need: Need, ref: Ref) -> Reason:
        if need.kind == "temperature":
            return causes.WrongTemperature(_at_temperature(need))
        if need.kind == "location":
            return causes.NoLocation(read_surface_conditions(self._game.fields(ref)))
        if need.kind == "enabled" and self._game.technologies[ref.name].enabled:
            return causes.Lack("hidden")
        return causes.Lack("burner" if need.kind == "machine" and ref.type == "item" else need.kind)

    def _cycle(self, cycle: Sequence[int]) -> causes.Cycle:
        keys = [self._graph.keys[node] for node in cycle]
        is_research = [isinstance(key, Ref) and key.type == "technology" for key in keys]
        # Of a run of prerequisites, the first and the last say enough; a cycle of them is told in full.
        inner = {at for at in range(1, len(cycle) - 1) if all(is_research[at - 1 : at + 2])}
        inner = set() if all(is_research) else inner
        steps = list(self.steps([node for at, node in enumerate(cycle) if at not in inner]))
        if len(steps) > _MOST_STEPS_OF_A_CYCLE:
            resumed, *ending = steps[3 - _MOST_STEPS_OF_A_CYCLE :]
            steps = [*steps[:3], ExplanationStep(steps[2].needed, "several-steps", resumed.needed), *ending]
        return causes.Cycle(tuple(steps))

    def _unprovided(self, node: int, ref: Ref) -> Reason:
        if self._game.catalog.get(*ref) is None:
            return causes.Lack("definition")
        if ref.type == "surface":
            return causes.Lack("starter-pack")
        if ref.type not in ("item", "fluid"):
            return causes.NotPlaced(self._is_unlisted([ref]))
        providers = [self._graph.keys[self._graph.needs[way][0]] for way in self._graph.main_ways_to(node)]
        origins = tuple(dict.fromkeys(each.origin for each in providers if isinstance(each, Source)))
        return causes.NotMade(
            origins=origins,
            hidden_recipes=tuple(each for each in providers if isinstance(each, Ref) and each.type == "recipe"),
            only_from_itself=not providers and any(self._takes(name, ref) for name in self._game.made_by.get(ref, ())),
            unlisted=self._is_unlisted(origins),
        )

    def _is_unlisted(self, things: Iterable[Ref]) -> bool:
        """An `autoplace` that is there in vain is easily missed in a mod from before planets."""
        return bool(surfaces(self._game)) and any("autoplace" in self._game.fields(thing) for thing in things)

    def _takes(self, name: str, ref: Ref) -> bool:
        recipe = self._game.recipes[name]
        return not recipe.hidden and any(ingredient.ref == ref for ingredient in recipe.ingredients)

    def _no_lab(self, ref: Ref) -> causes.NoLab:
        packs = self._game.technologies[ref.name].packs
        taken = self._game.science_packs
        return causes.NoLab(packs, tuple(pack for pack in packs if pack not in taken))

    def _no_machine(self, ref: Ref) -> causes.NoMachine:
        recipe = self._game.recipes[ref.name]
        categories = recipe.categories
        machines = [each for each in self._game.machines.values() if set(categories) & set(each.crafting_categories)]
        if not machines:
            return causes.NoMachine(categories, "category")
        if not self._game.machines_for(recipe):
            fixed = all(machine.fixed_recipe not in ("", recipe.name) for machine in machines)
            return causes.NoMachine(categories, "fixed" if fixed else "slots")
        return causes.NoMachine(categories, "hidden" if recipe.hidden else "conditions")
