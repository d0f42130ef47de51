from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.site.diagrams.graph import essential_edges
from mkdocs_factorio.site.diagrams.layout import BareGraph, lay_out
from mkdocs_factorio.site.diagrams.technologies import neighbourhood, whole_tree
from mkdocs_factorio.text.language import ENGLISH
from tests.support.models import mod


def ancestry(pairs):
    closure = set(pairs)
    while more := {(a, d) for a, b in closure for c, d in closure if b == c} - closure:
        closure |= more
    return closure


@settings(derandomize=True, deadline=None, database=None)
@given(st.sets(st.tuples(st.integers(0, 7), st.integers(0, 7)).filter(lambda pair: pair[0] < pair[1])))
def test_reduction_keeps_every_ancestor_with_no_edge_to_spare(pairs):
    before = {node: [tail for tail, head in sorted(pairs) if head == node] for node in reversed(range(8))}
    kept = {edge[:2] for edge in essential_edges(before)}
    assert ancestry(kept) == ancestry(pairs)
    assert all(edge not in ancestry(kept - {edge}) for edge in kept)


def test_a_cycle_keeps_its_edges():
    assert {edge[:2] for edge in essential_edges({1: [2], 2: [3], 3: [1]})} == {(2, 1), (3, 2), (1, 3)}


def test_prerequisites_stand_to_the_left_and_nothing_overlaps():
    layout = lay_out(BareGraph(3, ((0, 2), (1, 2)), 100, 40))
    first, second, last = layout.corners
    assert first[0] == second[0] and first[0] + 100 < last[0]
    assert abs(first[1] - second[1]) >= 40
    assert last[0] + 100 <= layout.width and all(path.startswith("M") for path in layout.paths)


def test_two_hundred_ancestors_give_a_small_diagram_and_a_whole_tree():
    game = mod("""
        for n = 0, 200 do
          data:extend{{type="technology", name="t" .. n, unit={count=1, time=1, ingredients={}},
                       prerequisites={n > 0 and "t" .. n - 1 or nil, n > 1 and "t" .. n - 2 or nil}}}
        end""")
    near = neighbourhood(ENGLISH, game, game.technologies["t200"])
    assert {"t200", "t199", "t198"} <= {node.ref.name for node in near.nodes}
    assert len(near.nodes) <= 5 and len(near.edges) == len(near.nodes) - 1
    assert any(node.cut_off for node in near.nodes)
    tree = whole_tree(ENGLISH, game, ["t200"])
    assert (len(tree.nodes), len(tree.edges)) == (201, 200)
