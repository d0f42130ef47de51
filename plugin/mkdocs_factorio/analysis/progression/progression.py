"""What a new game can reach, how early, and why not."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from operator import and_
from statistics import fmean
from typing import Any

from mkdocs_factorio.analysis.progression.assumptions import chosen_offers
from mkdocs_factorio.analysis.progression.causes import Cause, Explanation
from mkdocs_factorio.analysis.progression.diagnosis import Diagnosis
from mkdocs_factorio.analysis.progression.graph import Key
from mkdocs_factorio.analysis.progression.last_research import indispensable
from mkdocs_factorio.analysis.progression.locations import Locations
from mkdocs_factorio.analysis.progression.offers import declared_refs, scriptable
from mkdocs_factorio.analysis.progression.results import Era, Provision, Reach, Tier, UnexplainedRoot
from mkdocs_factorio.analysis.progression.rules import KIT, Rules
from mkdocs_factorio.analysis.progression.solver import NO_WAY, Solver, bits
from mkdocs_factorio.analysis.progression.visibility import is_disposal, is_shown
from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.scripts import Certainty, read_evidence
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import HOME, World, surfaces
from mkdocs_factorio.options import AnalysisOptions

_AFTER_ALL_ELSE = 10**9


class Progression:
    """The earliest way to everything in a game, with what its mods' scripts are declared or seen to provide."""

    def __init__(self, game: Game, world: World, sources: Sequence[Source], options: AnalysisOptions) -> None:
        self._game = game
        self._world = world
        declared, unknown = declared_refs(game, options.script_unlocks)
        self.warnings = tuple(_unknown_entry(game, pattern) for pattern in unknown)
        rules = Rules(game, self._world, sources, declared, read_evidence(game))
        self._graph = graph = rules.graph
        recipes = (recipe for recipe in game.recipes.values() if not is_disposal(recipe))
        wanted = (*game.technologies.values(), *recipes)
        self._goals = sorted(graph.nodes[each.ref] for each in wanted if is_shown(game, each.ref))

        kit = graph.node(KIT)
        offers = chosen_offers(graph, kit, rules.offers, [*self._goals, *self._disposals()])
        by_way = {graph.connect(each.target, each.needs): each.provision for each in offers}
        self._solver = solver = Solver(graph, self._pack_order)
        solver.grant(kit, _AFTER_ALL_ELSE)
        solver.run()

        self._proven = set(solver.states)
        self._diagnosis = Diagnosis(game, solver, self._goals)
        order = sorted(solver.states, key=lambda node: (solver.states[node].lateness, node))
        self._ranks = {node: rank for rank, node in enumerate(order)}
        # Every science pack within reach, in the order a player gets them.
        self.packs = tuple(solver.packs)
        proven = (node for node in order if node in self._proven)
        self._provisions = {node: each for node in proven if (each := by_way.get(solver.states[node].way))}
        placing = (each.provision for each in reversed(rules.offers) if each.certainty < Certainty.SAME_MOD)
        # What scripts seem to place, also where nothing depends on it.
        self.placements = {each.ref: each for each in placing if each and each.act == "placed"}
        self._reaches: dict[Key, Reach | None] = {}

    def reach(self, ref: Ref) -> Reach | None:
        """None when it is out of reach."""
        return self._reach(ref) if self.is_reachable(ref) else None

    def source_reach(self, source: Source) -> Reach | None:
        return self._reach(source) if self._graph.nodes.get(source) in self._proven else None

    def assumed_reach(self, thing: Ref | Source) -> Reach | None:
        """Return how early a player gets something once every root cause is granted, or None if not even then."""
        return self._reach(thing)

    def reach_at(self, thing: Ref | Source, location: Ref) -> Reach | None:
        """Return the assumed reach of doing a recipe or working a source on one location, or None if it cannot be."""
        if isinstance(thing, Ref) and thing.type == "entity":
            built, arrival = self._reach(thing), self._reach(location)
            if built is None or arrival is None or location not in self.locations.of_entity(thing):
                return None
            era = built.era.joined_with(arrival.era)
            in_order = tuple(pack for pack in self.packs if pack in era.packs)
            return replace(built, rank=max(built.rank, arrival.rank), packs=in_order, era=era)
        work = thing if isinstance(thing, Source) else self._game.recipes[thing.name]
        reach, arrival = self._reach(thing), self._reach(location)
        packs = self.locations.packs_at(work, location)
        if reach is None or arrival is None or packs is None:
            return None
        era = reach.era.joined_with(arrival.era).joined_with(Era(frozenset(packs)))
        return replace(reach, rank=max(reach.rank, arrival.rank), packs=packs, era=era)

    @cached_property
    def last_era(self) -> Era:
        """Return the era that has everything within reach."""
        return Era(frozenset(self.packs), frozenset(self.locations.reached))

    @cached_property
    def _visited(self) -> dict[int, frozenset[Ref]]:
        """Return, for each reached node, the locations that the earliest way to it visits."""
        graph, buildable = self._graph, surfaces(self._game)
        visited: dict[int, frozenset[Ref]] = {}
        for node, state in self._solver.states.items():
            needs = () if state.way == NO_WAY else graph.needs[state.way]
            own = [key] if isinstance(key := graph.keys[node], Ref) and key in buildable else []
            visited[node] = frozenset([HOME, *own]).union(*(visited[need] for need in needs))
        return visited

    def is_reachable(self, ref: Ref) -> bool:
        return self._graph.nodes.get(ref) in self._proven

    @cached_property
    def provided(self) -> Mapping[Ref, Provision]:
        """What scripts provide, in the order of a game. What is assumed and leads to nothing is left out."""
        graph, states = self._graph, self._solver.states
        wanted = ("recipe", "technology", "item", "fluid")
        keys = ((node, graph.keys[node]) for node in self._proven if self._provisions)
        queue = [node for node, key in keys if (key.type in wanted if isinstance(key, Ref) else _is_deposit(key))]
        used = set(queue)
        for node in queue:
            needs = () if states[node].way == NO_WAY else graph.needs[states[node].way]
            queue += (need for need in needs if need not in used)
            used.update(needs)
        kept = ((node in used or each.ref in self._game.placed_by, each) for node, each in self._provisions.items())
        return {each.ref: each for is_used, each in kept if is_used or each.declared}

    @cached_property
    def locations(self) -> Locations:
        placed = (each for each in self._provisions.values() if each.act in ("placed", "given") or each.locations)
        found_on = self._world.found_with((each.ref, where) for each in placed for where in each.locations or [HOME])
        asteroids = (each for each in self.placements.values() if self._game.catalog.subtype(*each.ref) == "asteroid")
        fallen = self._world.with_remains((each.ref, where) for each in asteroids for where in each.locations)
        return Locations(self._game, found_on, fallen, self.packs, self._reach)

    @cached_property
    def has_scripts(self) -> bool:
        """Whether any mod runs Lua during a game. A dump from the game does not say, so it may."""
        mods = (mod for mod in self._game.mod_set.mods if not mod.builtin)
        return self._game.dump is not None or any(mod.files.read("control.lua") for mod in mods)

    def last_research(self, ref: Ref) -> list[Ref]:
        """`Reach.technologies`, less those that the others make needless. It takes a search, so it is kept apart."""
        reach = self._reach(ref)
        technologies = [Ref("technology", name) for name in reach.technologies] if reach else []
        return indispensable(self._solver, self._graph.nodes[ref], technologies) if technologies else []

    def comes_after(self, ref: Ref, technology: str) -> bool:
        """Whether the earliest way to it takes a technology that itself waits for this one."""
        states, nodes = self._solver.states, self._graph.nodes
        state, before = states[nodes[ref]], states[nodes[Ref("technology", technology)]]
        # A technology's own bit is its highest.
        return bool(state.implied >> (before.technologies.bit_length() - 1) & 1)

    def why_not(self, ref: Ref, most_steps: int = 12) -> Explanation | None:
        """None for what is reachable, or has no part in progression."""
        return self._diagnosis.explanation(ref, most_steps) if self._is_held_up(ref) else None

    def cause_of(self, ref: Ref) -> tuple[Cause, int] | None:
        """Its nearest root cause, and how many steps away that is."""
        return self._diagnosis.nearest_cause(ref) if self._is_held_up(ref) else None

    def all_causes_of(self, refs: Iterable[Ref]) -> tuple[Cause, ...]:
        """The root causes that hold up any of them."""
        held_up = list(filter(self._is_held_up, refs))
        return self._diagnosis.all_causes(held_up) if held_up else ()

    @cached_property
    def tiers(self) -> tuple[Tier, ...]:
        """One for what needs no science, then one for each pack that is the last that something waits for."""
        states, keys = self._solver.states, self._graph.keys
        refs = {node: key for node in self._ranks if isinstance(key := keys[node], Ref)}
        by_last_pack = grouped(
            (states[node].packs.bit_length(), node)
            for node, ref in refs.items()
            if self._game.of_type(ref.type).get(ref.name) and ref.type != "entity" and is_shown(self._game, ref)
        )
        tiers, announced = [], 0
        for _, nodes in sorted(by_last_pack.items()):
            common = reduce(and_, (states[node].packs for node in nodes))
            members = [refs[node] for node in nodes]
            tiers.append(
                Tier(
                    packs=self._packs(common),
                    new_packs=self._packs(common & ~announced),
                    technologies=tuple(ref.name for ref in members if ref.type == "technology"),
                    recipes=tuple(ref.name for ref in members if ref.type == "recipe"),
                    items=tuple(ref for ref in members if ref.type in ("item", "fluid")),
                )
            )
            announced |= common
        return tuple(tiers)

    def _disposals(self) -> Iterator[int]:
        """The shown recipes that only use something up, less those for what another mod left without a source."""
        game, graph = self._game, self._graph
        for recipe in game.recipes.values():
            if is_disposal(recipe) and is_shown(game, recipe.ref):
                waste = recipe.ingredients[0].ref
                if game.get(waste).mod == recipe.mod or graph.ways_to[graph.node(waste)]:
                    yield graph.nodes[recipe.ref]

    @cached_property
    def unexplained(self) -> Mapping[Ref, UnexplainedRoot]:
        """Return each granted root cause that no script explains, with the shown content that rests on it."""
        roots: dict[Ref, UnexplainedRoot] = {}
        for goal in self._goals:
            ref = self._graph.subject(goal)
            assert ref is not None
            for cause in self.all_causes_of([ref]):
                root = roots.get(cause.ref, UnexplainedRoot(cause, f"{cause.ref.type}:{cause.ref.name}", ()))
                roots[cause.ref] = root._replace(resting=(*root.resting, ref))
        return roots

    def unexplained_share(self, documented_only: bool = True) -> float:
        """Return the share of the shown recipes and technologies that rest on an unexplained root, from 0 to 1."""
        documented = self._game.mod_set.documented
        shown = [ref for ref in map(self._graph.subject, self._goals) if ref]
        if documented_only:
            shown = [ref for ref in shown if self._game.get(ref).mod in documented]
        return sum(not self.is_reachable(ref) for ref in shown) / len(shown) if shown else 0

    def _is_held_up(self, ref: Ref) -> bool:
        return ref in self._graph.nodes and not self.is_reachable(ref)

    def _packs(self, mask: int) -> tuple[Ref, ...]:
        return tuple(self._solver.packs[bit] for bit in bits(mask))

    @cached_property
    def _pack_positions(self) -> Mapping[Ref, float]:
        technologies = self._game.technologies.values()
        positions = grouped((pack, at) for technology in technologies for at, pack in enumerate(technology.packs))
        return {pack: fmean(each) for pack, each in positions.items()}

    def _pack_order(self, pack: Ref) -> tuple[Any, ...]:
        """As the menu has them; those that are not loaded, as technologies list them."""
        item = self._game.items.get(pack.name)
        return (1, self._game.menu_order(item)) if item else (0, self._pack_positions[pack], pack.name)

    def _reach(self, key: Key) -> Reach | None:
        if key not in self._reaches:
            node = self._graph.nodes.get(key, -1)
            self._reaches[key] = self._describe(node) if node in self._ranks else None
        return self._reaches[key]

    def _describe(self, node: int) -> Reach:
        graph, solver = self._graph, self._solver
        state, key = solver.states[node], graph.keys[node]
        last = 0
        via = None
        if state.way != NO_WAY:
            before = solver.combined(state.way)
            last = before.technologies & ~before.implied
            if isinstance(key, Ref) and key.type in ("item", "fluid"):
                providers = (graph.keys[need] for need in graph.needs[state.way])
                via = next((each for each in providers if _can_give(each)), None)
        return Reach(
            rank=self._ranks[node],
            packs=self._packs(state.packs),
            technologies=tuple(solver.technologies[bit] for bit in bits(last)),
            via=via if isinstance(via, Ref | Source) else None,
            era=Era(frozenset(self._packs(state.packs)), self._visited[node]),
            grants=frozenset(filter(None, (graph.subject(solver.supposed[bit]) for bit in bits(state.supposed)))),
        )


def _is_deposit(key: Key) -> bool:
    return isinstance(key, Source) and key.kind == "mined"


def _can_give(key: Key) -> bool:
    return isinstance(key, Source) or (isinstance(key, Ref) and key.type in ("recipe", "technology"))


def _unknown_entry(game: Game, pattern: str) -> str:
    hint = suggestion(pattern.rpartition(":")[2], dict.fromkeys(ref.name for ref in scriptable(game)))
    return f"script_unlocks: '{pattern}' names no recipe, technology, item, fluid or entity.{hint}"
