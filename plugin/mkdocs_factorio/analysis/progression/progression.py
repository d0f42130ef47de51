"""This module answers what a new game can reach, how early, and why not."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from statistics import fmean
from typing import Any

from mkdocs_factorio.analysis.progression.causes import Cause, Explanation
from mkdocs_factorio.analysis.progression.circumstances import Circumstances
from mkdocs_factorio.analysis.progression.closure import set_bits
from mkdocs_factorio.analysis.progression.declarations import Declarations
from mkdocs_factorio.analysis.progression.diagnosis import Diagnosis
from mkdocs_factorio.analysis.progression.explain import Explainer
from mkdocs_factorio.analysis.progression.goals import read_goals
from mkdocs_factorio.analysis.progression.granting import Granting
from mkdocs_factorio.analysis.progression.keys import Grant, Need, kind_of
from mkdocs_factorio.analysis.progression.last_research import indispensable
from mkdocs_factorio.analysis.progression.locations import Locations
from mkdocs_factorio.analysis.progression.reaches import Reaches
from mkdocs_factorio.analysis.progression.results import Era, Provision, Reach, Tier, UnexplainedRoot
from mkdocs_factorio.analysis.progression.rules import Rules
from mkdocs_factorio.analysis.progression.scripted import ScriptGrants
from mkdocs_factorio.analysis.progression.solver import Solver
from mkdocs_factorio.analysis.progression.visibility import is_shown
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.scripts import Certainty, read_evidence
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import HOME, World
from mkdocs_factorio.options import AnalysisOptions

_TYPES_IN_TIERS = ("recipe", "technology", "item", "fluid")


class Progression:
    """This knows the earliest way to everything in a game.

    Something is reachable if the prototypes lead to it, with what scripts are declared or seen to provide. It has an
    assumed reach if it also takes root causes that nothing explains. Where it has both, they are the same.
    """

    def __init__(self, game: Game, world: World, sources: Sequence[Source], options: AnalysisOptions) -> None:
        self._game = game
        declarations, evidence = Declarations(game, options.script_unlocks), read_evidence(game)
        self.warnings = tuple(declarations.warnings)
        stated = [ref for ref, signs in evidence.items() if any(sign.certainty == Certainty.STATED for sign in signs)]
        self._rules = rules = Rules(game, world, sources, [*declarations.refs, *stated])
        circumstances = Circumstances(rules)
        scripts = ScriptGrants(rules, circumstances, declarations, evidence)
        # This is what scripts seem to place, also where nothing depends on it.
        self.placements = scripts.placements

        self._goals = read_goals(rules, declarations.refs, self.placements)
        self._granting = granting = Granting(rules, circumstances, scripts.grants, self._goals)
        self._graph = granting.graph
        grants = [*granting.explained, *granting.unexplained]
        self._solver = Solver(granting.support, grants, rules.needs.locations, self._pack_order)
        self._reaches = Reaches(self._solver, self._goals.content)
        # What a mod hid or removed lets the things that wait for it go on, but is not had itself.
        self._withheld = {grant.subject for grant in granting.unexplained if grant.basis == "withdrawn"}

    def is_reachable(self, thing: Ref | Source) -> bool:
        """Return whether a player can get something without any root cause that nothing explains."""
        return self._graph.nodes.get(thing) in self._granting.proven.reached

    def reach(self, ref: Ref) -> Reach | None:
        """Return how early a player gets a prototype, or None if it is not reachable."""
        return self.assumed_reach(ref) if self.is_reachable(ref) else None

    def source_reach(self, source: Source) -> Reach | None:
        """Return how early a player can work a source, or None if it is not reachable."""
        return self.assumed_reach(source) if self.is_reachable(source) else None

    def assumed_reach(self, thing: Ref | Source) -> Reach | None:
        """Return how early a player gets something once every root cause is granted, or None if not even then."""
        if thing in self._withheld and not self.is_reachable(thing):
            return None
        return self._reaches.of(self._graph.nodes.get(thing))

    def reach_at(self, thing: Ref | Source, location: Ref) -> Reach | None:
        """Return the assumed reach of a recipe, a source or a working machine on one location, or None for never."""
        key = Need("working", thing) if isinstance(thing, Ref) and thing.type != "recipe" else thing
        return self._reaches.of(self._graph.node_on(key, location))

    @cached_property
    def packs(self) -> tuple[Ref, ...]:
        """Return the science packs in the order in which a player gets them, without granted ones that go unused."""
        solver = self._solver
        used = 0
        for name in solver.technologies:
            used |= solver.states[self._graph.nodes[Ref("technology", name)]].packs
        return tuple(pack for bit, pack in enumerate(solver.packs) if used & 1 << bit or self.is_reachable(pack))

    @cached_property
    def last_era(self) -> Era:
        """Return the era that has everything within reach."""
        return Era(frozenset(self._solver.packs), frozenset(self.locations.reached), self._reaches.era_grants)

    @cached_property
    def tiers(self) -> tuple[Tier, ...]:
        """Return a tier for what needs no science, then one for each pack that is the last that something waits for."""
        game = self._game
        members = []
        for node in self._reaches.ranks:
            key = self._graph.keys[node]
            if not isinstance(key, Ref) or key.type not in _TYPES_IN_TIERS:
                continue
            if key.name in game.of_type(key.type) and is_shown(game, key) and self.assumed_reach(key):
                members.append(key)
        return tuple(self._reaches.tiers(members))

    @cached_property
    def locations(self) -> Locations:
        """Return the look-up of where things can be done."""
        ranks, nodes = self._reaches.ranks, self._graph.nodes
        others = [location for location in self._rules.needs.locations[1:] if nodes[location] in ranks]
        placed: list[tuple[Ref, Ref]] = []
        for grant in self._grants_in_use:
            provision = grant.provision
            if provision and (provision.act in ("placed", "given") or provision.locations):
                placed += [(provision.ref, location) for location in provision.locations or [HOME]]
        reached = [HOME, *sorted(others, key=lambda location: ranks[nodes[location]])]
        return Locations(self._rules, self._solver, reached, self._rules.world.found_with(placed))

    @cached_property
    def provided(self) -> Mapping[Ref, Provision]:
        """Return what scripts provide, in the order of a game. Map generation that leads to nothing is left out."""
        solver = self._solver
        of_use = 0
        for node, state in solver.states.items():
            key = self._graph.keys[node]
            if state.grants and kind_of(key) in (*_TYPES_IN_TIERS, "mined") and isinstance(key, Ref | Source):
                of_use |= state.grants
        useful = {solver.grants[position] for position in set_bits(of_use)}
        provided: dict[Ref, Provision] = {}
        for grant in self._grants_in_use:
            if grant.provision and (grant.basis != "fact" or grant in useful):
                provided.setdefault(grant.subject, grant.provision)
        return provided

    @cached_property
    def _grants_in_use(self) -> list[Grant]:
        """Return the grants that the earliest way to something takes, in the order of a game."""
        states, grant_of_way = self._solver.states, self._graph.grant_of_way
        ways = [states[node].way for node in self._reaches.ranks]
        return list(dict.fromkeys(grant_of_way[way] for way in ways if way in grant_of_way))

    @cached_property
    def unexplained(self) -> Mapping[Ref, UnexplainedRoot]:
        """Return each granted root cause that no script explains, with the shown content that rests on it."""
        support = self._granting.support
        pairs: list[tuple[Ref, Ref]] = []
        for ref in self._goals.content:
            pairs += [(grant.subject, ref) for grant in support.grants_behind([self._graph.nodes[ref]])]
        resting = grouped(pairs)
        roots: dict[Ref, UnexplainedRoot] = {}
        for grant in self._granting.unexplained:
            ref = grant.subject
            root = UnexplainedRoot(self._explainer.cause(grant), f"{ref.type}:{ref.name}", resting.get(ref, ()))
            roots.setdefault(ref, root)
        return roots

    def unexplained_share(self, documented_only: bool = True) -> float:
        """Return the share of the shown recipes and technologies that rest on an unexplained root, from 0 to 1."""
        content = self._goals.own_content if documented_only else self._goals.content
        resting = [ref for ref in content if self._graph.nodes[ref] in self._granting.support.masks]
        return len(resting) / len(content) if content else 0

    @cached_property
    def has_scripts(self) -> bool:
        """Return whether any mod runs Lua during a game. A dump from the game does not say, so it may."""
        mods = [mod for mod in self._game.mod_set.mods if not mod.builtin]
        return self._game.dump is not None or any(mod.files.read("control.lua") for mod in mods)

    def last_research(self, ref: Ref) -> list[Ref]:
        """Return `Reach.technologies` without those that the others make needless, which takes a search."""
        reach = self.assumed_reach(ref)
        if reach is None:
            return []
        technologies = [Ref("technology", name) for name in reach.technologies]
        return indispensable(self._solver, self._graph.nodes[ref], technologies)

    def comes_after(self, ref: Ref, technology: str) -> bool:
        """Return whether the earliest way to something takes a technology that itself waits for this one."""
        states, nodes = self._solver.states, self._graph.nodes
        # A technology's own bit is its highest.
        own_bit = 1 << (states[nodes[Ref("technology", technology)]].technologies.bit_length() - 1)
        return bool(states[nodes[ref]].implied & own_bit)

    def why_not(self, ref: Ref, most_steps: int = 12) -> Explanation | None:
        """Return why a prototype is not reachable, or None if it is, or has no part in progression."""
        diagnosis = self._diagnosis_of(ref)
        return diagnosis.explanation(ref, most_steps) if diagnosis else None

    def cause_of(self, ref: Ref) -> tuple[Cause, int] | None:
        """Return a prototype's nearest root cause and how many steps away that is, or None if it has none."""
        diagnosis = self._diagnosis_of(ref)
        return diagnosis.nearest_cause(ref) if diagnosis else None

    def all_causes_of(self, refs: Iterable[Ref]) -> tuple[Cause, ...]:
        """Return the root causes that hold up any of these prototypes."""
        causes: list[Cause] = []
        for diagnosis, held_up in grouped((self._diagnosis_of(ref), ref) for ref in refs).items():
            if diagnosis:
                causes += diagnosis.all_causes(held_up)
        return tuple(dict.fromkeys(causes))

    def _diagnosis_of(self, ref: Ref) -> Diagnosis | None:
        """Return the diagnosis that knows what holds up a prototype, or None if nothing does."""
        if ref not in self._graph.nodes or self.is_reachable(ref):
            return None
        if self._diagnosis_of_granted.covers(ref):
            return self._diagnosis_of_granted
        return self._diagnosis_of_the_rest if self._diagnosis_of_the_rest.covers(ref) else None

    @cached_property
    def _diagnosis_of_granted(self) -> Diagnosis:
        """Return the diagnosis of what has only an assumed reach."""
        return Diagnosis(self._granting.support, self._explainer)

    @cached_property
    def _diagnosis_of_the_rest(self) -> Diagnosis:
        """Return the diagnosis of what is not had even once the root causes are granted."""
        return Diagnosis(self._granting.support_of_everything(), self._explainer)

    @cached_property
    def _explainer(self) -> Explainer:
        return Explainer(self._game, self._granting.plain_graph)

    def _pack_order(self, pack: Ref) -> tuple[Any, ...]:
        """Return a key that sorts packs as the menu does, and those that are not loaded as technologies list them."""
        game = self._game
        if item := game.items.get(pack.name):
            return 1, game.menu_order(item)
        places = {technology.packs.index(pack) for technology in game.technologies.values() if pack in technology.packs}
        return 0, fmean(places), pack.name
