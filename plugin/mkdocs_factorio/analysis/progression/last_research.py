"""This module finds which of the technologies on the earliest way to a thing a player cannot do without.

Each ingredient is reached by its own earliest way. So iron sticks may come with the circuit network, although the
railway, which the same thing waits for anyway, unlocks them too.
"""

from collections.abc import Sequence

from mkdocs_factorio.analysis.progression.keys import kind_of
from mkdocs_factorio.analysis.progression.solver import Solver
from mkdocs_factorio.model.prototypes import Ref

# A search for another way gives up after this many nodes, and the technology stays.
_MOST_VISITS = 80
_MOST_TECHNOLOGIES = 8


def indispensable(solver: Solver, node: int, technologies: Sequence[Ref]) -> list[Ref]:
    """Return the technologies without each one that a node can do without, given the others."""
    kept = list(technologies)
    if len(kept) > _MOST_TECHNOLOGIES:
        return kept
    for technology in technologies:
        others = [other for other in kept if other != technology]
        researched = 0
        for other in others:
            researched |= solver.states[solver.graph.nodes[other]].technologies
        if others and _is_reached_with(solver, node, researched, {}):
            kept = others
    return kept


def _is_reached_with(solver: Solver, node: int, researched: int, answers: dict[int, bool]) -> bool:
    """Return whether a node can be reached with only the technologies of a bitmask. `answers` has the nodes seen."""
    graph, state = solver.graph, solver.states.get(node)
    if state is None:
        return False
    if not state.technologies & ~researched:
        return True
    if node in answers or len(answers) >= _MOST_VISITS or kind_of(graph.keys[node]) == "technology":
        return answers.get(node, False)
    answers[node] = False
    for way in graph.ways_to[node][:_MOST_VISITS]:
        is_usable = way not in graph.reversals and solver.support.allows(way)
        if is_usable and all(_is_reached_with(solver, need, researched, answers) for need in graph.needs[way]):
            answers[node] = True
            break
    return answers[node]
