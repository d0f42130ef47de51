"""This module turns rules into an and-or graph.

A node is reached by any one of its ways, and a way is open once all that it needs is reached.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.progression.keys import Grant, Key, Need, NodeKey, OnLocation, Rule
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.world import HOME


class Graph:
    """This graph takes what is had on one location to be had on all. Nodes and ways are numbered as they are added."""

    def __init__(self, rules: Sequence[Rule], things: Iterable[Ref]) -> None:
        """Give each of `things` a node, whether or not a rule names it. `rules` may grow later: see `update`."""
        self.keys: list[NodeKey] = []
        self.nodes: dict[NodeKey, int] = {}
        # These two are by node.
        self.ways_to: list[list[int]] = []
        self.ways_needing: list[list[int]] = []
        # These two are by way.
        self.target: list[int] = []
        self.needs: list[tuple[int, ...]] = []
        self.reversals: set[int] = set()
        self.grant_of_way: dict[int, Grant] = {}
        self._rules = rules
        self._rules_added = 0
        self.update()
        for thing in things:
            self.node(thing)

    def update(self) -> None:
        """Add the ways of the rules that have been added to the list since the last time."""
        for rule in self._rules[self._rules_added :]:
            self._add_rule(rule)
        self._rules_added = len(self._rules)

    def node(self, key: NodeKey) -> int:
        """Return the node of a key, which is added if it is new."""
        node = self.nodes.get(key)
        if node is None:
            node = self.nodes[key] = len(self.keys)
            self.keys.append(key)
            self.ways_to.append([])
            self.ways_needing.append([])
        return node

    def node_on(self, key: Key, location: Ref) -> int | None:
        """Return the node for having something on a location, or None if the graph has none."""
        return self.nodes.get(key) if location == HOME else None

    def main_ways_to(self, node: int) -> list[int]:
        """Return the ways to a node that need no grant, without reversals if it has any other.

        Reversals put nearly everything in a cycle, so they explain nothing where there is another way.
        """
        ways = [way for way in self.ways_to[node] if way not in self.grant_of_way]
        return [way for way in ways if way not in self.reversals] or ways

    def _add_rule(self, rule: Rule) -> None:
        """Add one way for a rule, which also needs one of the rule's locations to be reached."""
        if rule.only_carries:
            return
        needs = [self.node(need) for need in (*rule.needs, *rule.needs_anywhere)]
        if rule.locations is not None:
            needs += self._arrival_at(rule.locations)
        self._add_way(self.node(rule.target), needs, rule)

    def _arrival_at(self, locations: tuple[Ref, ...]) -> list[int]:
        """Return the node for having reached any one of these locations, or no node if a game starts on one."""
        if HOME in locations:
            return []
        need = Need("location", None, locations)
        if need not in self.nodes:
            for location in sorted(locations):
                self._add_way(self.node(need), [self.node(location)])
        return [self.node(need)]

    def _add_way(self, target: int, needs: list[int], rule: Rule | None = None) -> None:
        """Add a way between nodes. It also needs the grant of the rule that it comes from, if that has one."""
        way = len(self.target)
        if rule and rule.grant:
            needs = [self.node(rule.grant), *needs]
            self.grant_of_way[way] = rule.grant
        if rule and rule.is_reversal:
            self.reversals.add(way)
        distinct = tuple(dict.fromkeys(needs))
        self.target.append(target)
        self.needs.append(distinct)
        self.ways_to[target].append(way)
        for need in distinct:
            self.ways_needing[need].append(way)


class _SplitRule(NamedTuple):
    """This is a rule with its needs told apart: the nodes that serve every location, and what each needs for itself."""

    rule: Rule
    shared_needs: list[int]
    local_needs: list[Key]


class LocationGraph(Graph):
    """This graph tells locations apart. What cannot be shipped has a node for each location where it is asked for."""

    def __init__(
        self, rules: Sequence[Rule], things: Iterable[Ref], locations: Sequence[Ref], is_local: Callable[[Key], bool]
    ) -> None:
        """`is_local` says whether something is had only on the location where it comes about."""
        self._locations = locations
        self._is_local = is_local
        self._rules_for: dict[Key, list[_SplitRule]] = {}
        self._local_nodes: dict[Key, dict[Ref, int]] = {}
        # These have a node that still lacks its ways.
        self._unfinished: list[OnLocation] = []
        # The nodes of one location that count for having their key anywhere.
        self._joined: set[int] = set()
        super().__init__(rules, things)
        # Costs ask about every recipe, source and machine on every location.
        for key in list(self._rules_for):
            if _is_work(key):
                for location in self._locations_of_rules(key):
                    self._local_node(key, location)
        self._finish_local_nodes()

    def node_on(self, key: Key, location: Ref) -> int | None:
        return self._local_nodes.get(key, {}).get(location)

    def _locations_of_rules(self, key: Key) -> list[Ref]:
        """Return the locations on which some rule for a key applies."""
        rules = [split.rule for split in self._rules_for[key]]
        return [location for location in self._locations if any(_applies(rule, location) for rule in rules)]

    def _add_rule(self, rule: Rule) -> None:
        """Add a rule's ways to its target anywhere, and on each location where that is already asked for."""
        local_needs = [need for need in rule.needs if self._is_local(need)]
        shared = [self.node(need) for need in (*rule.needs, *rule.needs_anywhere) if need not in local_needs]
        shared += [self.node(need) for need in rule.needs_anywhere if need in local_needs]
        split = _SplitRule(rule, shared, local_needs)
        if self._is_local(rule.target):
            self._rules_for.setdefault(rule.target, []).append(split)
            for location, node in list(self._local_nodes.get(rule.target, {}).items()):
                self._add_way_on(location, node, split)
        if not rule.only_carries:
            self._add_ways_anywhere(split)
        self._finish_local_nodes()

    def _add_ways_anywhere(self, split: _SplitRule) -> None:
        """Add the ways by which a rule gives its target on some location, no matter which."""
        rule, target = split.rule, self.node(split.rule.target)
        if rule.locations is None and len(split.local_needs) <= 1:
            # Nothing has to come together, so wherever the one need is met will do.
            self._add_way(target, [*map(self.node, split.local_needs), *split.shared_needs], rule)
            return
        for location in rule.locations or self._locations:
            if not self._is_local(rule.target):
                self._add_way_on(location, target, split)
            elif (there := self._local_node(rule.target, location)) not in self._joined:
                self._joined.add(there)
                self._add_way(target, [there])

    def _add_way_on(self, location: Ref, target: int, split: _SplitRule) -> None:
        """Add the way by which a rule gives a node on one location, if the rule applies there."""
        if _applies(split.rule, location):
            local = [self._local_node(need, location) for need in split.local_needs]
            self._add_way(target, [*split.shared_needs, *local, *self._arrival_at((location,))], split.rule)

    def _local_node(self, key: Key, location: Ref) -> int:
        """Return the node for a key on a location. A new one gets its ways from `_finish_local_nodes`."""
        by_location = self._local_nodes.setdefault(key, {})
        if location not in by_location:
            located = OnLocation(key, location)
            by_location[location] = self.node(located)
            self._unfinished.append(located)
        return by_location[location]

    def _finish_local_nodes(self) -> None:
        """Give each new node of a location its ways, and in turn the nodes that those need."""
        while self._unfinished:
            key, location = self._unfinished.pop()
            for split in self._rules_for.get(key, ()):
                self._add_way_on(location, self._local_nodes[key][location], split)


def _applies(rule: Rule, location: Ref) -> bool:
    return rule.locations is None or location in rule.locations


def _is_work(key: Key) -> bool:
    """Return whether a key is a recipe, a source or a working machine."""
    if isinstance(key, Ref):
        return key.type == "recipe"
    return not isinstance(key, Need) or key.kind == "working"
