"""This module chooses the fewest grants that let the shown content be reached.

It starts with too many: all that scripts would explain, and one for each root cause that is left after those. It then
keeps the ones that some goal rests on, and drops each that the others make needless.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from mkdocs_factorio.analysis.progression.circumstances import Circumstances
from mkdocs_factorio.analysis.progression.closure import Closure, Support
from mkdocs_factorio.analysis.progression.goals import Goals
from mkdocs_factorio.analysis.progression.graph import Graph, LocationGraph
from mkdocs_factorio.analysis.progression.keys import Grant
from mkdocs_factorio.analysis.progression.rules import Rules
from mkdocs_factorio.analysis.progression.unexplained import UnexplainedGrants
from mkdocs_factorio.model.prototypes import Ref

# Each trial of doing without a grant goes through the graph once, so their number has a bound.
_MOST_TRIALS = 48


class Granting:
    """This builds the graph of a game, and holds the grants that its goals need."""

    def __init__(self, rules: Rules, circumstances: Circumstances, scripted: Sequence[Grant], goals: Goals) -> None:
        self._goals = goals
        # Root causes are sought where locations are not told apart, so that a planet is not blamed for a plain gap.
        self.plain_graph = self.graph = Graph(rules.all, rules.things)
        if len(rules.needs.locations) > 1:
            self.graph = LocationGraph(rules.all, rules.things, rules.needs.locations, rules.is_local)
        self._unexplained_grants = UnexplainedGrants(rules, circumstances)
        certain = [grant for grant in scripted if grant.is_certain]
        self._start = Closure(self.graph).with_grants(certain)
        self._plain_start = self._start
        if self.graph is not self.plain_graph:
            self._plain_start = Closure(self.plain_graph).with_grants(certain)

        chosen = self._choose([*rules.last_resorts, *(grant for grant in scripted if not grant.is_certain)])
        self.explained = [*certain, *(grant for grant in chosen if grant.is_explained)]
        # This is what is reachable: all that follows from the prototypes and from what scripts explain.
        self.proven = self._start.with_grants(self.explained)
        self.unexplained = self._widest_first([grant for grant in chosen if not grant.is_explained])
        # This is what has only an assumed tier.
        self.support = Support(self.proven, self.unexplained)

    def support_of_everything(self) -> Support:
        """Return the root causes of every prototype that is not reachable, including those that are never granted."""
        roots = list(self.unexplained)
        everything = [key for key in self.plain_graph.keys if isinstance(key, Ref)]
        # Shown content goes first, so that it is not blamed on the root causes of hidden things.
        for goals in (self._goals.content, everything):
            granted = [*self.explained, *roots]
            plain_closure, closure = self._plain_start.with_grants(granted), self._start.with_grants(granted)
            further = self._unexplained_grants.that_reach([goals], plain_closure, closure)
            roots += sorted(further, key=_order_of_unexplained)
        return Support(self.proven, roots)

    def _choose(self, candidates: list[Grant]) -> list[Grant]:
        """Return the grants to keep, of the explained candidates and of those for the root causes that they leave."""
        goals = self._goals
        if self._start.reached.issuperset(self._nodes([*goals.content, *goals.extras, *goals.optional])):
            return []
        plain_closure = self._plain_start.with_grants(candidates)
        # What lies on a planet that is out of reach anyway is not moved elsewhere, if a root cause would do instead.
        trusted: list[Grant] = []
        doubtful: list[Grant] = []
        for grant in sorted(candidates, key=lambda grant: grant.preference):
            conditions = [self.plain_graph.node(key) for key in grant.skipped_conditions]
            (trusted if plain_closure.reached.issuperset(conditions) else doubtful).append(grant)
        closure = self._start.with_grants(candidates)
        roots = self._unexplained_grants.that_reach([goals.content, goals.extras], plain_closure, closure)
        roots.sort(key=_order_of_unexplained)

        replaceable = self._with_another_way([*candidates, *roots], plain_closure)
        trusted.sort(key=lambda grant: (grant.preference, grant in replaceable))
        withdrawn = [grant for grant in roots if grant.basis == "withdrawn"]
        unexplained = [grant for grant in roots if grant.basis != "withdrawn"]
        support = Support(self._start, [*trusted, *unexplained, *doubtful, *withdrawn])
        wanted = self._wanted_nodes(support)
        used = list(support.grants_behind(wanted))
        return self._without_needless(used, replaceable, set(trusted), wanted)

    def _nodes(self, refs: Iterable[Ref]) -> list[int]:
        """Return the nodes of those prototypes that have one."""
        return [self.graph.nodes[ref] for ref in refs if ref in self.graph.nodes]

    def _with_another_way(self, grants: Iterable[Grant], plain_closure: Closure) -> set[Grant]:
        """Return the grants for things that might also be had otherwise, such as the opener of a cycle."""
        graph = self.plain_graph
        replaceable = set()
        for grant in grants:
            ways = graph.ways_needing[graph.node(grant)]
            rivals = [rival for way in ways for rival in graph.main_ways_to(graph.target[way])]
            is_second_choice = grant.is_explained and grant.preference[0] > 0
            # A grant that only carries something has no way in this graph.
            if is_second_choice or not ways or any(not plain_closure.missing[rival] for rival in rivals):
                replaceable.add(grant)
        return replaceable

    def _wanted_nodes(self, support: Support) -> set[int]:
        """Return the goals that are worth the grants which they rest on.

        What only a hidden or removed thing would let a player have was removed with it, unless it is the documented
        mods' own, or is most of the game.
        """
        unexplained = support.mask_of(self.graph.node(grant) for grant in support.grants if not grant.is_explained)
        withdrawn = support.mask_of(self.graph.node(grant) for grant in support.grants if grant.basis == "withdrawn")

        def doing_without(mask: int, refs: Iterable[Ref]) -> list[int]:
            """Return the nodes of the prototypes that rest on none of the grants in a bitmask."""
            return [node for node in self._nodes(refs) if not support.masks.get(node, 0) & mask]

        goals = self._goals
        content = doing_without(withdrawn, goals.content)
        if 2 * len(content) < len(goals.content):
            content = self._nodes(goals.content)
        others = [*doing_without(withdrawn, goals.extras), *doing_without(unexplained, goals.optional)]
        return {node for node in (*content, *self._nodes(goals.own_content), *others) if node in support.masks}

    def _without_needless(
        self, grants: list[Grant], replaceable: set[Grant], trusted: set[Grant], wanted: set[int]
    ) -> list[Grant]:
        """Return the grants without those that the rest make needless. No goal loses its explanation by that."""
        suspects = [grant for grant in reversed(grants) if grant in replaceable][:_MOST_TRIALS]
        with_trusted = self._start.with_grants(trusted.intersection(grants))
        explained_goals = wanted & with_trusted.reached
        for suspect in suspects:
            others = [grant for grant in grants if grant is not suspect]
            start = self._start.with_grants(trusted.intersection(others)) if suspect in trusted else with_trusted
            if explained_goals <= start.reached and wanted <= start.with_grants(others).reached:
                grants, with_trusted = others, start
        return grants

    def _widest_first(self, grants: list[Grant]) -> list[Grant]:
        """Return unexplained grants with those first that most content rests on, so that it does without leftovers."""
        if len(grants) < 2:
            return grants
        support = Support(self.proven, grants)
        counts: Counter[Grant] = Counter()
        for node in self._nodes(self._goals.content):
            counts.update(support.grants_behind([node]))
        return sorted(grants, key=lambda grant: (grant.basis == "withdrawn", -counts[grant]))


def _order_of_unexplained(grant: Grant) -> tuple[bool, tuple[int, ...]]:
    """Return a key that sorts first the unexplained grants to use, and last those for what is withdrawn."""
    return grant.basis == "withdrawn", grant.preference
