"""This module leads from what is out of reach to its root causes."""

from collections.abc import Iterable
from typing import NamedTuple

from mkdocs_factorio.analysis.progression.causes import Cause, Explanation
from mkdocs_factorio.analysis.progression.closure import NO_WAY, Support
from mkdocs_factorio.analysis.progression.explain import Explainer
from mkdocs_factorio.analysis.progression.keys import Grant, Key, without_location
from mkdocs_factorio.model.prototypes import Ref


class _Trail(NamedTuple):
    """A trail leads from a node that is held up to its nearest root cause."""

    # This counts the prototypes on the way.
    distance: int
    next_node: int
    grant: Grant


class Diagnosis:
    """This explains each node of a support by the root causes that its grants stand in for."""

    def __init__(self, support: Support, explainer: Explainer) -> None:
        self._support = support
        self._graph = graph = support.graph
        self._explainer = explainer
        self._trails: dict[int, _Trail] = {}
        for node, way in support.way_to.items():
            key = without_location(graph.keys[node])
            if way == NO_WAY:
                assert isinstance(key, Grant)
                self._trails[node] = _Trail(0, node, key)
                continue
            held_up = [need for need in graph.needs[way] if need in self._trails]
            nearest = min(held_up, key=lambda need: self._trails[need].distance)
            distance, _, grant = self._trails[nearest]
            is_step = isinstance(key, Ref) and key not in (grant.subject, without_location(graph.keys[nearest]))
            self._trails[node] = _Trail(distance + is_step, nearest, grant)

    def covers(self, ref: Ref) -> bool:
        """Return whether this diagnosis knows what holds up a prototype."""
        return self._graph.nodes.get(ref) in self._trails

    def explanation(self, ref: Ref, most_steps: int) -> Explanation:
        """Return the first steps from a prototype to its nearest root cause, and that cause."""
        first = trail = self._trails[self._graph.nodes[ref]]
        path: list[Key] = [ref]
        while first.distance - trail.distance < most_steps:
            key = without_location(self._graph.keys[trail.next_node])
            if isinstance(key, Grant):
                break
            if key != path[-1]:
                path.append(key)
            trail = self._trails[trail.next_node]
        steps = tuple(self._explainer.steps(path))
        return Explanation(steps, is_whole=not trail.distance, cause=self._explainer.cause(first.grant))

    def nearest_cause(self, ref: Ref) -> tuple[Cause, int]:
        """Return the nearest root cause of a prototype, and how many steps away that is."""
        trail = self._trails[self._graph.nodes[ref]]
        return self._explainer.cause(trail.grant), trail.distance

    def all_causes(self, refs: Iterable[Ref]) -> list[Cause]:
        """Return the root causes that any of these prototypes rests on."""
        grants = self._support.grants_behind(self._graph.nodes[ref] for ref in refs)
        return [self._explainer.cause(grant) for grant in grants]
