"""No page lists everything that thousands of others list too."""

import itertools
import re
import statistics

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.options import LoadOptions, SiteOptions
from mkdocs_factorio.pipeline.loading import load_game
from mkdocs_factorio.site.context import Comparisons
from mkdocs_factorio.site.diagrams.layout import BareGraph, lay_out
from mkdocs_factorio.site.shared_lists import Excerpt, SharedList, SharedLists
from mkdocs_factorio.site.wiki import Wiki
from mkdocs_factorio.text.lists import Few
from tests.benchmarks.growth import SHAPES, example_with
from tests.support.sites import text_of


@pytest.fixture
def wiki_of(tmp_path):
    def make(shape, size):
        mod = example_with(tmp_path / str(size), SHAPES[shape].lua, size)
        game = load_game(LoadOptions(mods=(mod,), game="none"))
        return Wiki(Analysis(game), SiteOptions(), comparisons=Comparisons())

    return make


def typical_bytes(wiki):
    """The median of a sample of each hub's pages."""
    pages = (page for page in wiki.pages if page.hub)
    by_hub = {hub: list(run) for hub, run in itertools.groupby(pages, lambda page: page.hub)}
    return {
        hub: statistics.median_high(len(wiki.body(page.path, ".html")) for page in run[:: len(run) // 8 + 1])
        for hub, run in by_hub.items()
        if len(run) > 100
    }


@pytest.mark.parametrize(
    ("shape", "size"),
    [
        ("technology chain", 250),
        ("many ingredients", 120),
        ("many products", 120),
        ("many machines", 120),
        ("many fuels and burners", 120),
        ("many packs", 250),
        ("many spawners and units", 60),
        ("many drills and deposits", 120),
        ("a wide recipe that all use", 120),
        ("a wide technology that all need", 120),
    ],
)
def test_a_typical_page_does_not_grow_with_the_mod(wiki_of, shape, size):
    small, large = (typical_bytes(wiki_of(shape, count)) for count in (size, 2 * size))
    assert small and {hub: (small[hub], large[hub]) for hub in small if large[hub] > 1.1 * small[hub]} == {}


def test_a_recipe_is_whole_on_its_own_page_and_cut_short_on_the_others(wiki_of):
    wiki = wiki_of("many products", 50)
    assert wiki.body("recipes/sift", ".html").count('class="fx-tile"') == 51
    assert "and 20 more" in text_of(wiki.body("items/p1", ".html"))


def test_a_late_machine_points_to_the_one_that_lists_every_recipe(wiki_of):
    wiki = wiki_of("many machines", 50)

    def recipes(name):
        return wiki.body(f"items/{name}", ".html").partition('id="makes"')[2].partition("</details>")[0]

    shortest = min((recipes(f"m{number}") for number in range(1, 51)), key=len)
    listed, _, note = shortest.rpartition("<p ")
    earlier = re.search(r'more: see <a [^>]*href="../items/([^"]*).html', note)[1]
    shown, whole = listed.count('class="fx-ref"'), recipes(earlier).count('class="fx-ref"')
    assert whole > 50 and f"And {whole - shown} more" in note and f"Recipes {whole}" in text_of(listed)


def test_an_entry_of_several_shared_lists_is_counted_once():
    burners, fuels = ([Ref("item", f"{name}{index:03}") for index in range(100)] for name in ("burner", "fuel"))
    lists = SharedLists(sorted, lambda ref: ref != burners[0])
    wood, coal = SharedList("wood", burners, fuels[:60]), SharedList("coal", burners, fuels[40:])
    own = SharedList("own", burners[-1:], fuels[-1:])
    assert lists.excerpt(burners[-1], [wood, coal, own]) == Excerpt(Few([*fuels[:30], fuels[-1]], [], 69), burners[1])
    assert lists.excerpt(burners[1], [wood, coal]) == Excerpt(Few(fuels, [], 0), None)


def test_a_graph_too_large_for_graphviz_is_laid_out_in_columns():
    edges = (*((0, node) for node in range(1, 3000)), (1, 2), (2, 3), (3, 1))
    layout = lay_out(BareGraph(3000, edges, 176, 52))
    assert len(set(map(tuple, layout.corners))) == 3000 and len(layout.paths) == len(edges)
    assert all(layout.corners[0][0] + 176 < x <= layout.width - 176 for x, _ in layout.corners[1:])
    assert all(y + 52 <= layout.height for _, y in layout.corners)
