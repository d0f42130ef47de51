"""Builds the diagram of the part of the technology tree that a change touches."""

from mkdocs_factorio.analysis.diff import Diff
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.diagrams.graph import Diagram, Edge, Node
from mkdocs_factorio.site.diagrams.technologies import prerequisites_of, technology_node
from mkdocs_factorio.text.language import Language

_MOST_NODES = 60


def changed_technologies(language: Language, game: Game, diff: Diff, with_added: bool) -> Diagram | None:
    """Return a diagram of the changed technologies and prerequisites, or None if there are none.

    Their neighbours are shown while there is room. Without `with_added`, a new technology shows only where it became
    the prerequisite of an old one.
    """
    change_kinds = {change.ref.name: change.kind for change in diff.changes if change.ref.type == "technology"}
    edge_states = dict.fromkeys(diff.added_edges, "added") | dict.fromkeys(diff.removed_edges, "removed")
    changed = [name for name, kind in change_kinds.items() if with_added or kind != "added"]
    wanted: dict[str, None] = {}
    for prerequisite, name in edge_states:
        if with_added or change_kinds.get(name) != "added":
            wanted |= dict.fromkeys((prerequisite, name))
    wanted |= dict.fromkeys(changed)
    if not wanted:
        return None

    shown = dict.fromkeys(list(wanted)[:_MOST_NODES])
    with_neighbours = dict(shown)
    for name in changed:
        with_neighbours |= dict.fromkeys(prerequisites_of(game, name))
    if len(with_neighbours) <= _MOST_NODES // 2:
        shown = with_neighbours

    nodes = []
    current_edges = []
    for name in shown:
        ref, kind = Ref("technology", name), change_kinds.get(name, "")
        if kind == "removed" and name not in game.technologies:
            nodes.append(Node(ref, diff.title(ref), state="removed"))
        else:
            nodes.append(technology_node(language, game, name, "changed" if kind == "renamed" else kind))
        current_edges += [(prerequisite, name) for prerequisite in prerequisites_of(game, name)]
    edges = [
        Edge(Ref("technology", tail), Ref("technology", head), edge_states.get((tail, head), ""))
        for tail, head in dict.fromkeys((*current_edges, *diff.removed_edges))
        if tail in shown and head in shown
    ]
    label = language.gettext("In the technology tree")
    if len(wanted) > _MOST_NODES:
        label = language.ngettext(
            "In the technology tree: %(shown)s of %(count)s technology",
            "In the technology tree: %(shown)s of %(count)s technologies",
            len(wanted),
            shown=language.number(_MOST_NODES),
        )
    return Diagram(label, nodes, edges)
