"""This module finds why goals are not reached, by supposing one root cause after another until they are.

A root cause is a gap (a need of a shown thing that nothing could meet), a dead end (something hidden or unplaced), or
the part of a cycle where a player would first be stuck.
"""

from collections.abc import Container, Sequence

from mkdocs_factorio.analysis.graph import components
from mkdocs_factorio.analysis.progression.closure import Closure
from mkdocs_factorio.analysis.progression.cycles import Edges, innermost_cycle, shortest_path
from mkdocs_factorio.analysis.progression.keys import Grant, Key, OnLocation, Root, kind_of, subject_of
from mkdocs_factorio.analysis.progression.visibility import is_builtin, is_shown, is_taken_out
from mkdocs_factorio.analysis.progression.waiting import CutOff, Waiting
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.sources import Source

_MATERIALS = ("item", "fluid", "temperature")
_CAN_COME_TOO_LATE = (*_MATERIALS, "space-location", "surface", "ability")
_TYPES_OF_GAPS = ("recipe", "technology", "space-location", "item", "fluid")


class RootCauseFinder:
    """This supposes root causes in a closure until its goals are reached, and lists them."""

    def __init__(self, game: Game, closure: Closure) -> None:
        self.roots: list[Root] = []
        self._game = game
        self._closure = closure
        self._reached = closure.reached
        self._graph = closure.graph
        self._waiting = Waiting(closure)
        self._depths = _research_depths(game)
        self._taken_out: list[int] = []
        gaps = []
        for node in self._waiting.gaps():
            subject = subject_of(self._key(node))
            if subject and is_taken_out(game, subject):
                self._taken_out.append(node)
            elif subject and subject.type in _TYPES_OF_GAPS:
                gaps.append(node)
        # Gaps are supposed all at once, so that each goal can then rest on as few as possible.
        self.roots += [Root(self._key(node)) for node in gaps]
        closure.suppose(gaps)

    def reach(self, goals: Sequence[int]) -> None:
        """Suppose root causes until the goals are reached. What a mod took out is supposed only as a last resort."""
        taken_out_too = self._waiting.cut_off([self._unreached(self._taken_out)])
        self._reach_all([goal for goal in goals if goal not in taken_out_too])
        self._reach_all(goals)

    def _reach_all(self, goals: Sequence[int]) -> None:
        """Suppose dead ends, and then open cycles, until the goals are reached."""
        while goals := self._unreached(goals):
            dead = self._waiting.cut_off([self._unreached(self._taken_out), self._waiting.gaps()])
            # The nearest come first, since what they lack is often all that holds up the rest.
            dead_goals = sorted((goal for goal in goals if goal in dead), key=dead.__getitem__)
            for goal in dead_goals:
                self._suppose_dead_ends(goal, dead)
            if not dead_goals:
                edges = self._waiting.edges(goals, dead)
                for component in components(edges, edges.__getitem__):
                    self._open_cycle(component, edges, dead)

    def _unreached(self, nodes: Sequence[int]) -> list[int]:
        return [node for node in nodes if node not in self._reached]

    def _suppose(self, node: int, cycle: Sequence[int] = (), stuck_at: int | None = None) -> None:
        """Take a node for a root cause. `stuck_at` is the technology that it keeps a player from researching."""
        researched: list[Key] = []
        if stuck_at is not None:
            needs = [need for way in self._graph.main_ways_to(stuck_at) for need in self._graph.needs[way]]
            researched = [self._key(need) for need in needs if self._is_technology(need) and need in self._reached]
        self.roots.append(Root(self._key(node), tuple(map(self._key, cycle)), tuple(researched)))
        self._closure.suppose([node])

    def _key(self, node: int) -> Key:
        """Return what a node stands for. The nodes that are searched here are neither grants nor tied to a location."""
        key = self._graph.keys[node]
        assert not isinstance(key, Grant | OnLocation)
        return key

    def _kind(self, node: int) -> str:
        return kind_of(self._graph.keys[node])

    def _is_technology(self, node: int) -> bool:
        return self._kind(node) == "technology"

    def _is_not_hidden(self, node: int) -> bool:
        """Return whether a node is a shown prototype, or no prototype at all."""
        key = self._key(node)
        return not isinstance(key, Ref) or is_shown(self._game, key)

    def _suppose_dead_ends(self, goal: int, dead: CutOff) -> None:
        """Follow what blocks a goal to where it ends and suppose that, until no dead end blocks the goal."""
        node = goal
        while goal not in self._reached:
            blockers = self._waiting.blockers(node, dead)
            if blockers is None:
                return
            if self._kind(node) in _MATERIALS:
                blockers = [provider for provider in blockers if self._is_meant_to_work(provider)]
            if blockers:
                node = blockers[0]
            else:
                self._suppose(node)
                node = goal

    def _is_meant_to_work(self, provider: int) -> bool:
        """Return False for a recipe or source that was taken out of the game, or was never in it."""
        if isinstance(self._key(provider), Ref) and self._is_not_hidden(provider):
            return True
        needs = self._waiting.all_unmet_needs(provider)
        return all(self._waiting.ways_to[need] and self._is_not_hidden(need) for need in needs)

    def _open_cycle(self, component: Sequence[int], edges: Edges, dead: CutOff) -> None:
        """Suppose a way into a strongly connected component, if it waits for nothing but itself."""
        members = set(component)
        outside = [need for node in component for need in edges[node] if need not in members]
        if not self._reached.isdisjoint(component) or self._unreached(outside):
            return
        entity = self._unplaced_way_in(component, dead)
        if entity is not None:
            self._suppose(entity)
            return
        inner_edges = {}
        for node in sorted(component):
            inner_edges[node] = [need for need in edges[node] if need in members]
        self._suppose_where_stuck(inner_edges)

    def _unplaced_way_in(self, component: Sequence[int], dead: CutOff) -> int | None:
        """Return a mod's shown entity that nothing places and that would be a source for a cycle, or None."""
        needs = [need for node in sorted(component) for need in self._waiting.all_unmet_needs(node)]
        for source in needs:
            if not isinstance(self._key(source), Source):
                continue
            node = source
            while node in dead and (blockers := self._waiting.blockers(node, dead)):
                node = blockers[0]
            key = self._key(node)
            is_unplaced = self._kind(node) == "entity" and not self._waiting.ways_to[node]
            if is_unplaced and isinstance(key, Ref) and is_shown(self._game, key) and not is_builtin(self._game, key):
                return node
        return None

    def _suppose_where_stuck(self, edges: Edges) -> None:
        """Suppose, of nodes that all wait for one another, the one that a player would lack first."""
        component = list(edges)
        technologies = sorted(filter(self._is_technology, component), key=lambda node: (self._depth(node), node))
        next_up = [node for node in technologies if not any(map(self._is_technology, edges[node]))]
        # A technology with no prerequisites may yet ask for late science packs.
        first = min(next_up, key=self._depth_of_packs, default=None)
        if first is not None:
            locked = self._waiting.cut_off([self._waiting.gaps(), *([node] for node in reversed(technologies))])
            if self._suppose_too_late(first, edges[first], locked, edges):
                return
            if unlocked_needs := [need for need in edges[first] if need not in locked]:
                # This cycle needs no more research. It may still have a way in that does.
                unlocked_edges = self._waiting.edges(unlocked_needs, locked)
                component = innermost_cycle(unlocked_edges)
                for node in sorted(component):
                    ways_in = filter(self._is_unlocked_recipe, edges.get(node, ()))
                    if any(self._suppose_too_late(first, [recipe], locked, edges) for recipe in ways_in):
                        return
                edges = unlocked_edges
        root = self._opening_most(component)
        self._suppose(root, shortest_path(root, root, edges, self._is_not_hidden), first)

    def _depth(self, technology: int) -> int:
        """Return the length of the longest chain of prerequisites before a technology's node."""
        return self._depths.get(self._name(technology), len(self._depths))

    def _name(self, node: int) -> str:
        """Return the name of the prototype that a node is about."""
        subject = subject_of(self._key(node))
        return subject.name if subject else ""

    def _depth_of_packs(self, node: int) -> int:
        """Return how deep in the tree the last of a technology's packs is unlocked, or -1 if all are at the start."""
        game = self._game
        technology = game.technologies.get(self._name(node))
        deepest = -1
        for pack in technology.packs if technology else ():
            shown = [name for name in game.made_by.get(pack, ()) if not game.recipes[name].hidden]
            deepest = max(deepest, min(map(self._depth_of_recipe, shown), default=-1))
        return deepest

    def _depth_of_recipe(self, name: str) -> int:
        """Return the depth of the first technology that unlocks a recipe, or -1 if it takes none."""
        unlockers = () if self._game.recipes[name].enabled else self._game.unlocked_by.get(name, ())
        return min((self._depths.get(unlocker, len(self._depths)) for unlocker in unlockers), default=-1)

    def _suppose_too_late(self, technology: int, needs: Sequence[int], locked: CutOff, edges: Edges) -> bool:
        """Suppose what a technology's needs only get with that technology or after it. Return whether there is any."""
        roots_before = len(self.roots)
        for need in needs:
            while need not in self._reached:
                trail = self._trail_to_research(need, locked, edges)
                late = [node for node in trail if self._kind(node) in _CAN_COME_TOO_LATE]
                if not late:
                    break
                cycle = shortest_path(technology, need, edges, self._is_not_hidden) + trail[1:]
                start = len(cycle) - len(trail) + trail.index(late[-1])
                if trail[-1] != technology:
                    cycle += shortest_path(trail[-1], technology, edges, self._is_technology)[1:]
                self._suppose(late[-1], cycle[start:] + cycle[1 : start + 1], technology)
        return len(self.roots) > roots_before

    def _trail_to_research(self, node: int, locked: CutOff, component: Container[int]) -> list[int]:
        """Return the nodes from this one to a technology that it waits for, or none if it waits for none.

        The trail follows the recipes that a player has, or else those that come soonest.
        """
        trail = [node]
        while not self._is_technology(node):
            blockers = self._waiting.blockers(node, locked) if node in locked else None
            onward = [blocker for blocker in blockers or () if blocker in component]
            if not onward:
                return []
            node = next(filter(self._is_unlocked_recipe, onward), onward[0])
            trail.append(node)
        return trail

    def _is_unlocked_recipe(self, node: int) -> bool:
        """Return whether a node is a recipe that waits for no research of its own."""
        needs = self._waiting.all_unmet_needs(node)
        return self._kind(node) == "recipe" and all(self._kind(need) != "unlock" for need in needs)

    def _opening_most(self, component: Sequence[int]) -> int:
        """Return the member of a cycle that opens the most. Of equals, it is a machine or else the most used."""
        materials = [node for node in component if self._kind(node) in _MATERIALS]
        prototypes = [node for node in component if isinstance(self._key(node), Ref)]
        candidates = materials or prototypes or [node for node in component if subject_of(self._key(node))]
        candidates.sort(key=lambda node: (not self._builds_machine(node), -len(self._graph.ways_needing[node]), node))
        best, most = candidates[0], 0
        covered: set[int] = set()
        for node in candidates:
            # What another member opens cannot open more than that member does.
            if node not in covered:
                opened = self._waiting.opened_by(node)
                covered.update(opened)
                if len(opened) > most:
                    best, most = node, len(opened)
        return best

    def _builds_machine(self, node: int) -> bool:
        """Return whether a node is an item that places a machine."""
        item = self._game.items.get(self._name(node)) if self._kind(node) == "item" else None
        return bool(item and item.place_result and item.place_result.name in self._game.machines)


def _research_depths(game: Game) -> dict[str, int]:
    """Return the length of the longest chain of prerequisites before each technology that is behind no cycle."""

    def prerequisites(name: str) -> list[str]:
        """Return the names of a technology's prerequisites that exist."""
        return [before for before in game.technologies[name].prerequisites if before in game.technologies]

    depths: dict[str, int] = {}
    for name, *others_in_cycle in components(game.technologies, prerequisites):
        if not others_in_cycle and all(before in depths for before in prerequisites(name)):
            depths[name] = max((depths[before] + 1 for before in prerequisites(name)), default=0)
    return depths
