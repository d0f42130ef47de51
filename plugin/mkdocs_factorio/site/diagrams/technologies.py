"""Builds the diagrams of technologies and their prerequisites."""

from collections.abc import Callable, Container, Iterable, Iterator
from functools import partial

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref, Technology
from mkdocs_factorio.site.diagrams.graph import Diagram, Node, essential_edges
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.wording import trigger_words

_MOST_ANCESTORS = 12
_MOST_FOLLOWERS = 7
# Of one technology, in a diagram that is not the whole tree.
_MOST_PREREQUISITES = 24
_MOST_PACKS = 24
_NOTE_LETTERS = 22
# More columns than this do not fit beside the navigation.
_MOST_COLUMNS = 5


def technology_node(language: Language, game: Game, name: str, state: str = "", cut_off: bool = False) -> Node:
    """Return the box for a technology, which shows its science packs or else the trigger that unlocks it."""
    shown = game.get(Ref("technology", name))
    if not isinstance(shown, Technology):
        return Node(shown.ref, shown.title, state=state)
    note = game.plain(trigger_words(language, shown.trigger)) if shown.trigger else ""
    if len(note) > _NOTE_LETTERS:
        note = f"{note[: _NOTE_LETTERS - 1].rstrip()}…"
    return Node(shown.ref, shown.title, shown.packs[-_MOST_PACKS:], note, state, cut_off)


def prerequisites_of(game: Game, name: str) -> tuple[str, ...]:
    """Return the names of a technology's prerequisites. An unknown technology has none."""
    technology = game.technologies.get(name)
    return technology.prerequisites if technology else ()


def _limited_prerequisites(game: Game, name: str) -> tuple[str, ...]:
    """Return as many of a technology's prerequisites as a small diagram has room for."""
    return prerequisites_of(game, name)[-_MOST_PREREQUISITES:]


def _prerequisite_refs(prerequisites: Callable[[str], Iterable[str]], names: Iterable[str]) -> dict[Ref, list[Ref]]:
    """Return the prerequisites of each named technology, all as references."""
    refs = {}
    for name in names:
        refs[Ref("technology", name)] = [Ref("technology", prerequisite) for prerequisite in prerequisites(name)]
    return refs


def _count_columns(game: Game, shown: Container[str], last: str) -> int:
    """Return the length of the longest chain of shown technologies that ends in `last`, or one more than fit."""
    column, count = {last}, 0
    while column and count <= _MOST_COLUMNS:
        column = {name for name in _prerequisites_of_all(game, column) if name in shown}
        count += 1
    return count


def _prerequisites_of_all(game: Game, names: Iterable[str]) -> Iterator[str]:
    """Yield the prerequisites that a small diagram would show for each of these technologies, with repeats."""
    for name in names:
        yield from _limited_prerequisites(game, name)


def neighbourhood(language: Language, game: Game, technology: Technology) -> Diagram:
    """Return a diagram of a technology, its prerequisites as far back as stays readable, and what it leads to."""
    followers = [name for name in game.leads_to.get(technology.name, ()) if not is_hidden(game.technologies[name])]
    followers = followers[:_MOST_FOLLOWERS]
    free_columns = _MOST_COLUMNS - 1 if followers else _MOST_COLUMNS
    shown = dict.fromkeys((technology.name, *_limited_prerequisites(game, technology.name)))
    while True:
        wider = shown | dict.fromkeys(_prerequisites_of_all(game, shown))
        too_wide = _count_columns(game, wider, technology.name) > free_columns
        if len(wider) == len(shown) or len(wider) > _MOST_ANCESTORS + 1 or too_wide:
            break
        shown = wider

    nodes = []
    for name in shown:
        state = "current" if name == technology.name else ""
        cut_off = any(prerequisite not in shown for prerequisite in prerequisites_of(game, name))
        nodes.append(technology_node(language, game, name, state, cut_off))
    predecessors = _prerequisite_refs(partial(_limited_prerequisites, game), shown)
    for name in followers:
        if name not in shown:
            nodes.append(technology_node(language, game, name))
            predecessors[Ref("technology", name)] = [technology.ref]
    label = language.gettext("Prerequisites of %(name)s", name=technology.title)
    return Diagram(label, nodes, essential_edges(predecessors))


def whole_tree(language: Language, game: Game, listed: Iterable[str]) -> Diagram:
    """Return a diagram of the listed technologies and all that they need.

    Those of the documented mods are marked, if there are others.
    """
    names = list(listed)
    known = set(names)
    # The list grows while it is read, until no prerequisite is new.
    for name in names:
        new_names = [prerequisite for prerequisite in prerequisites_of(game, name) if prerequisite not in known]
        known.update(new_names)
        names += new_names
    own = {name for name in names if game.is_documented(game.get(Ref("technology", name)))}
    has_others = len(own) < len(names)
    nodes = [technology_node(language, game, name, "own" if has_others and name in own else "") for name in names]
    edges = essential_edges(_prerequisite_refs(partial(prerequisites_of, game), names))
    return Diagram(language.gettext("Technology tree"), nodes, edges)
