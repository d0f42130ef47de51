"""This module makes the grants for root causes that no script explains."""

from collections.abc import Iterator, Sequence

from mkdocs_factorio.analysis.progression.circumstances import Circumstances, Setting
from mkdocs_factorio.analysis.progression.closure import Closure
from mkdocs_factorio.analysis.progression.keys import Basis, Grant, Need, Root, Rule, subject_of
from mkdocs_factorio.analysis.progression.root_causes import RootCauseFinder
from mkdocs_factorio.analysis.progression.rules import Rules
from mkdocs_factorio.analysis.progression.visibility import is_taken_out
from mkdocs_factorio.model.prototypes import Ref

# These start a grant's `preference`: a plain root cause is blamed before a good that stays put, and that before a site.
_PLAIN, _SHIPPING, _SITE = range(3)


class UnexplainedGrants:
    """This finds what keeps goals out of reach, and adds the rules of a grant for each such root cause."""

    def __init__(self, rules: Rules, circumstances: Circumstances) -> None:
        self._game = rules.game
        self._rules = rules
        self._circumstances = circumstances

    def that_reach(self, goal_lists: Sequence[Sequence[Ref]], plain: Closure, located: Closure) -> list[Grant]:
        """Return grants that let all the goals be reached, and probably more than it takes.

        `plain` is what is reached if locations are not told apart, and it gains the root causes. `located` is what is
        reached if they are, and it is left as it is.
        """
        goals = [goal for goal_list in goal_lists for goal in goal_list]
        grants: list[Grant] = []
        if not _has_all(plain, goals):
            finder = RootCauseFinder(self._game, plain)
            for goal_list in goal_lists:
                finder.reach([plain.graph.nodes[goal] for goal in goal_list])
            for root in finder.roots:
                grants += self._grants_for(root)
        plain.update()
        if located.graph is plain.graph:
            return grants
        located = located.with_grants(grants)
        if not _has_all(located, goals):
            shipping = [self._shipping_grant(good) for good in sorted(self._rules.stays_put)]
            grants += shipping
            located = located.with_grants(shipping)
        while not _has_all(located, goals) and (sites := list(self._site_grants(located))):
            grants += sites
            located = located.with_grants(sites)
        plain.update()
        return grants

    def _grants_for(self, root: Root) -> Iterator[Grant]:
        """Yield a grant for each setting in which a root cause may come, the likeliest first."""
        subject = subject_of(root.key)
        assert subject is not None
        basis: Basis = "withdrawn" if is_taken_out(self._game, subject) else "unexplained"
        # A recipe or technology is a goal itself, so its grant is kept anyway and may as well serve others.
        is_no_goal = subject.type not in ("recipe", "technology")
        settings = self._circumstances.settings(self._likeliest_setting(root, subject), root.researched)
        for number, setting in enumerate(settings):
            grant = Grant(subject, basis, preference=(_PLAIN, number, is_no_goal), root=root)
            self._rules.all += self._circumstances.rules_in(setting, Rule(root.key, grant=grant))
            yield grant

    def _likeliest_setting(self, root: Root, subject: Ref) -> Setting:
        """Return when and where a root cause would come: with research that makes or uses it, on its mod's planet."""
        circumstances = self._circumstances
        if subject.type in ("item", "fluid"):
            after = circumstances.unlock_of_recipe(subject) if root.cycle else circumstances.unlock_of_use(subject)
        elif root.key == subject and subject.type in ("entity", "tile"):
            after = circumstances.item_of_original(subject)
        elif root.key == subject and subject.type == "technology" and subject.name in self._game.technologies:
            packs = self._game.technologies[subject.name].packs
            return Setting(tuple(map(self._rules.needs.pack, packs)))
        else:
            return Setting(root.researched)
        locations = circumstances.locations(subject, self._game.catalog.origin(*subject))
        return Setting(after or root.researched, locations or None)

    def _shipping_grant(self, good: Ref) -> Grant:
        """Return the grant that a fluid or a heavy item can be brought from wherever it is had."""
        grant = Grant(good, "unexplained", preference=(_SHIPPING,), root=Root(Need("shipping", good)))
        for rule in self._circumstances.rules_in(Setting(), Rule(good, only_carries=True, grant=grant)):
            self._rules.all.append(rule._replace(needs_anywhere=(rule.target,)))
        return grant

    def _site_grants(self, located: Closure) -> Iterator[Grant]:
        """Yield a grant for each thing whose needs are all had somewhere, but on no one location."""
        graph, reached = located.graph, located.reached
        for rule in list(self._rules.all):
            subject = subject_of(rule.target)
            if subject is None or rule.only_carries or graph.nodes.get(rule.target) in reached:
                continue
            needs = (*rule.needs, *rule.needs_anywhere)
            is_granted = rule.grant is None or graph.nodes.get(rule.grant) in reached
            has_location = rule.locations is None or any(graph.nodes.get(ref) in reached for ref in rule.locations)
            if is_granted and has_location and all(graph.nodes.get(need) in reached for need in needs):
                basis: Basis = "withdrawn" if is_taken_out(self._game, subject) else "unexplained"
                grant = Grant(subject, basis, preference=(_SITE,), root=Root(Need("site", subject)))
                self._rules.all.append(Rule(rule.target, (), needs, rule.locations, grant=grant))
                yield grant


def _has_all(closure: Closure, goals: Sequence[Ref]) -> bool:
    """Return whether a closure has reached all the goals."""
    return all(closure.graph.nodes.get(goal) in closure.reached for goal in goals)
