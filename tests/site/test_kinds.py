"""A new kind of page takes one file and one template."""

import json
import sys

import pytest

from mkdocs_factorio.site import kinds
from tests.support.inline import write_mod
from tests.support.sites import article, build_site, dead_links, read, run, words

# Only some entities are members, and neither its folder nor its scheme is its type.
KIND = """
from mkdocs_factorio.site.kind import Kind

class LandmarkKind(Kind):
    type = "entity"
    scheme = "landmark"
    folder = "sights"
    titles = "Landmark", "Landmarks", "All landmarks"
    position = 15
    search_weight = 4

    def is_member(self, ref):
        return ref not in self.game.placed_by

    def view(self, ref, ui):
        return {"health": self.game.fields(ref).number("max_health")}
"""
TEMPLATE = '{% extends "prototype.html" %}{% block answers %}<p>Takes {{ health | number }} blows</p>{% endblock %}'
DATA = """data:extend{
  {type = "simple-entity", name = "obelisk", max_health = %d},
  {type = "simple-entity", name = "cairn"},
  {type = "container", name = "crate", inventory_size = 1},
  {type = "item", name = "crate", stack_size = 1, place_result = "crate"},
}"""
LOCALE = "[entity-name]\nobelisk=Obelisk\n[item-description]\ncrate=Found beside [entity=obelisk].\n"
GUIDE = "# Tour\n\nSee [the stone](landmark:obelisk), [a box](landmark:crate) and ![](landmark:obelisk)."


@pytest.fixture(scope="module")
def arguments(tmp_path_factory):
    """Install a new kind with its template, and yield the arguments that build a mod which has members of it."""
    folder = tmp_path_factory.mktemp("kind")
    files = {
        "kinds/landmark.py": KIND,
        "templates/landmark.html": TEMPLATE,
        "docs/tour.md": GUIDE,
        "docs/sights/obelisk.md": "Older than the crash.",
    }
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text)
    old, new = (write_mod(folder / str(health), data=DATA % health, locale=LOCALE) for health in (900, 1200))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kinds, "__path__", [*kinds.__path__, str(folder / "kinds")])
        kinds.find_kinds.cache_clear()
        yield (
            *(new, "--game", "none", "--against", old, "--exclude", "landmark:cairn"),
            *("--docs", folder / "docs", "--templates", folder / "templates"),
        )
    del sys.modules[f"{kinds.__name__}.landmark"]
    kinds.find_kinds.cache_clear()


@pytest.fixture(scope="module")
def site(arguments):
    return build_site(*arguments, "--strict")


def test_members_have_a_page_with_their_view_and_the_authors_notes(site):
    assert {page.name for page in (site / "sights").iterdir()} == {"index.html", "obelisk.html"}
    assert "Takes 1,200 blows" in words(site, "sights/obelisk.html")
    assert "Older than the crash." in words(site, "sights/obelisk.html")
    assert dead_links(site) == []


def test_the_hub_is_on_the_home_page_and_lists_the_members(site):
    assert 'href="sights/index.html"><strong>Landmarks' in article(site, "index.html")
    assert 'sights/obelisk.html" title="Obelisk"' in article(site, "sights/index.html")
    assert "crate" not in article(site, "sights/index.html")


def test_search_finds_members_with_the_kinds_weight(site):
    index = json.loads(read(site, "assets/search-index.js").partition("(")[2][:-1])
    (row,) = (row for row in index["rows"] if row[2] == "sights/obelisk.html" and row[3] == "obelisk")
    assert index["kinds"][row[1]] == ["Landmark", 4]


def test_links_lead_to_members_and_the_rest_of_the_type_stays_on_its_items_page(site):
    guide = article(site, "tour.html")
    assert '<a href="sights/obelisk.html">the stone</a>' in guide
    assert '<a href="items/crate.html">a box</a>' in guide
    assert 'href="sights/obelisk.html" title="Obelisk"' in guide


def test_rich_text_and_previews_link_to_members(site):
    assert "sights/obelisk.html" in article(site, "items/crate.html")
    assert "sights/obelisk.html" in article(site, "changes.html")
    assert "In this preview" in words(site, "sights/obelisk.html")


def test_the_export_has_the_pages_and_plain_links(arguments, tmp_path):
    run("export", *arguments, "--out", tmp_path / "out")
    assert "[the stone](sights/obelisk.md)" in read(tmp_path / "out", "tour.md")
    assert "Takes 1,200 blows" in read(tmp_path / "out", "sights/obelisk.md")
