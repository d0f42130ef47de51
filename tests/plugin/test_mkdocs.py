"""The plugin among themes, other plugins and other site generators."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from mkdocs.exceptions import Abort

from tests.support.games import ROOT
from tests.support.inline import write_mod
from tests.support.sites import (
    contents,
    dead_links,
    mkdocs_build,
    read,
    text_of,
    words,
    write_project,
    write_tiny_project,
)


def navigation(site, page="index.html"):
    sidebar = read(site, page).partition('md-nav--primary"')[2].partition("md-sidebar--secondary")[0]
    return [text_of(title) for title in re.findall(r'<a [^>]*class="md-nav__link[^>]*>(.*?)</a>', sidebar, re.DOTALL)]


def command(name):
    return shutil.which(name, path=Path(sys.executable).parent) or pytest.skip(f"{name} is not installed")


def test_the_manual_builds_with_no_warning_and_no_dead_link(tmp_path):
    subprocess.run([command("mkdocs"), "build", "--strict", "-d", tmp_path], cwd=ROOT, check=True)
    assert "Honeycomb" in words(tmp_path, "example/recipes/honeycomb/index.html")
    assert dead_links(tmp_path) == []


def test_only_hubs_join_the_authors_navigation(tmp_path):
    nav = [{"Guide": "guide.md"}, {"Cookbook": "recipes/index.md"}, {"Wax": "items/beeswax.md"}]
    site = mkdocs_build(write_project(tmp_path, {"guide.md": "# A guide"}, nav=nav))
    assert navigation(site) == [
        *("Home", "Guide", "Cookbook", "Wax", "Locations", "Items", "Fluids", "Technologies", "Entities", "Tiles"),
        *("Technology tree", "Progression", "Comparison tables", "Tips and tricks", "Achievements"),
        *("Settings", "Changelog"),
    ]
    active = re.search(r'md-nav__item--active">\s*<a (.*?)</a>', read(site, "recipes/candle/index.html"), re.DOTALL)
    assert "Cookbook" in active[1]


def test_the_navigation_can_be_left_to_the_author(tmp_path):
    file = write_tiny_project(tmp_path, {"index.md": "# Mine"}, {"navigation": False}, nav=["index.md"])
    assert navigation(mkdocs_build(file)) == ["Mine"]


def test_beside_materials_search_offline_and_tags(tmp_path):
    pages = {"tags.md": "# Tags\n\n<!-- material/tags -->", "items/candle.md": "---\ntags: [Light]\n---\nSmells sweet."}
    site = mkdocs_build(write_project(tmp_path, pages, plugins=["search", "offline", "tags"]))
    indexed = {entry["location"]: entry for entry in json.loads(read(site, "search/search_index.json"))["docs"]}
    assert indexed["items/honeycomb.html"]["title"] == "Honeycomb (item)"
    assert indexed["recipes/honeycomb.html"]["title"] == "Honeycomb (recipe)"
    assert "Smells sweet." in indexed["items/candle.html"]["text"] and "Stack size" not in json.dumps(indexed)
    assert "Stack size" in words(site, "items/honeycomb.html")
    assert "assets/search.js" not in read(site, "index.html")
    assert 'href="items/candle.html"' in read(site, "tags.html")
    assert dead_links(site) == []


def test_links_in_a_blog_post_also_work_in_its_excerpts(tmp_path):
    post = "---\ndate: 2026-01-02\n---\n# News\n\nNow with [combs](recipe:honeycomb) and [](item:candle)."
    site = mkdocs_build(write_project(tmp_path, {"blog/posts/news.md": post}, plugins=["blog"]))
    assert "Now with combs and Candle" in words(site, "blog/index.html")
    assert dead_links(site) == []


def test_with_our_search_the_offline_plugin_needs_no_network(tmp_path):
    html = read(mkdocs_build(write_tiny_project(tmp_path, plugins=["offline"])), "recipes/candle.html")
    assert "assets/search.js" in html and "iframe-worker" not in html


@pytest.mark.parametrize("theme", ["mkdocs", "readthedocs"])
def test_other_themes_are_plain_but_correct(tmp_path, theme):
    site = mkdocs_build(write_project(tmp_path, theme={"name": theme}, plugins=["search"]))
    assert "1 Queen bee 4 Wildflower 10 s 2 Honeycomb" in text_of(read(site, "recipes/honeycomb/index.html"))
    assert dead_links(site) == []


def test_under_properdocs(tmp_path):
    file = write_project(tmp_path, {"guide.md": "# Guide\n\n[a comb](recipe:honeycomb)"})
    subprocess.run([command("properdocs"), "build", "--strict", "-f", file], check=True)
    assert "How to make it" in words(tmp_path / "site", "recipes/honeycomb/index.html")
    assert dead_links(tmp_path / "site") == []


def test_under_mike(tmp_path, monkeypatch):
    git = shutil.which("git") or pytest.skip("git is not installed")
    write_project(tmp_path, plugins=["mike"], site_url="https://example.org/", extra={"version": {"provider": "mike"}})
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{Path(git).parent}")
    for step in (["init", "-q"], ["config", "user.name", "tests"], ["config", "user.email", "tests@example.org"]):
        subprocess.run([git, *step], cwd=tmp_path, check=True)
    subprocess.run([git, "commit", "-qm", "Start", "--allow-empty"], cwd=tmp_path, check=True)
    subprocess.run([command("mike"), "deploy", "1.2"], cwd=tmp_path, check=True)
    page = subprocess.check_output([git, "show", "gh-pages:1.2/recipes/honeycomb/index.html"], cwd=tmp_path).decode()
    assert '<link rel="canonical" href="https://example.org/1.2/recipes/honeycomb/">' in page


def test_a_failed_load_leaves_the_previous_site(tmp_path, caplog):
    before = contents(mkdocs_build(write_tiny_project(tmp_path)))
    broken = write_mod(tmp_path, data="\nerror('no bees')")
    with pytest.raises(Abort):
        mkdocs_build(write_tiny_project(tmp_path, options={"mods": [broken.name]}))
    assert "data.lua:2: Lua error in the mod 'test-mod': no bees" in caplog.text and "Traceback" not in caplog.text
    assert contents(tmp_path / "site") == before


def test_it_can_be_switched_off(tmp_path):
    site = mkdocs_build(write_project(tmp_path, {"index.md": "# Mine"}, {"enabled": False, "mods": ["absent"]}))
    assert not (site / "recipes").exists() and "factorio.css" not in read(site, "index.html")
