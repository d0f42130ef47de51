"""A mod's text stays text in the browser: on every page of a site, and in what themes and plugins make of it."""

import contextlib
import subprocess
import sys
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.support.payload import TEXT, payload_pages, write_payload_mod
from tests.support.serving import served
from tests.support.sites import build_site, mkdocs_build, run, write_project

FEATURES = [
    *("content.tooltips", "navigation.footer", "navigation.indexes", "navigation.path", "navigation.tabs"),
    *("search.highlight", "search.suggest"),
]
MATERIAL = {"name": "material", "font": False, "features": FEATURES}
EXTENSIONS = ["admonition", "attr_list", "md_in_html", {"toc": {"permalink": True}}]
# Tooltips come and go, so this looks at whatever is added to the page.
WATCH = """
window.marks = [];
const MARK = 'x-mark, [data-mark], [href^="mark:"]';
new MutationObserver((changes) => {
  for (const node of changes.flatMap((change) => [...change.addedNodes]))
    if (node.matches?.(MARK) || node.querySelector?.(MARK)) marks.push(node.outerHTML.slice(0, 300));
}).observe(document, { childList: true, subtree: true });
"""
# Material takes these for HTML when it shows them as a tooltip.
TOOLTIPS = """() => [
  ...[...document.querySelectorAll("article [title], header [title]")].map((element) => element.title),
  ...[...document.querySelectorAll(".md-ellipsis")].map((element) => element.textContent),
].filter((text) => text.includes("<x-mark"))"""


@contextlib.contextmanager
def visit(browser, site):
    """Gives a function that opens a file of the site."""
    with served(site) as root, browser.new_context() as context:
        context.add_init_script(WATCH)
        page = context.new_page()

        def opened(path):
            page.goto(root + quote(path))
            return page

        yield opened


def walk(opened, site, tooltips=False):
    paths = sorted(file.relative_to(site).as_posix() for file in site.rglob("*.html"))
    assert len(paths) > 15
    for path in paths:
        page = opened(path)
        assert page.evaluate("marks") == [], path
        assert not tooltips or page.evaluate(TOOLTIPS) == [], path


def project(folder, **settings):
    return write_project(folder, payload_pages(), write_payload_mod(folder), markdown_extensions=EXTENSIONS, **settings)


def test_our_own_site_and_search(browser, tmp_path):
    site = build_site("-f", project(tmp_path, theme={"name": "material"}))
    with visit(browser, site) as opened:
        walk(opened, site)
        page = opened("about.html")
        assert page.title().startswith(f"About {TEXT}")
        page.get_by_role("combobox", name="Search").fill("zq")
        expect(page.locator(".fx-hit").first).to_contain_text(TEXT)
        assert page.evaluate("marks") == []


def test_material_with_its_features_and_plugins(browser, tmp_path):
    site = mkdocs_build(project(tmp_path, theme=MATERIAL, plugins=["search", "tags", "blog"]), strict=False)
    with visit(browser, site) as opened:
        walk(opened, site, tooltips=True)
        page = opened("about/index.html")
        page.locator("article .fx-bare").first.hover()
        expect(page.locator(".md-tooltip2, .fx-tip").first).to_contain_text("zq")
        page.locator(".md-search__input").press_sequentially("zq")
        expect(page.locator(".md-search-result__item").first).to_contain_text("<x-mark>", timeout=60_000)
        assert page.evaluate("marks") == []


@pytest.mark.parametrize("theme", ["mkdocs", "readthedocs"])
def test_other_themes_and_their_search(browser, tmp_path, theme):
    file = project(tmp_path, theme={"name": theme, "highlightjs": False}, plugins=["search"])
    site = mkdocs_build(file, strict=False)
    with visit(browser, site) as opened:
        walk(opened, site)
        page = opened("search.html" if theme == "readthedocs" else "index.html")
        if theme == "mkdocs":
            page.get_by_role("link", name="Search").click()
        page.wait_for_function("window.min_search_length")
        page.locator("#mkdocs-search-query").press_sequentially("item")
        expect(page.locator("#mkdocs-search-results")).to_contain_text("zq", timeout=30_000)
        assert page.evaluate("marks") == []


def test_the_export_as_zensical_builds_it(browser, tmp_path):
    pytest.importorskip("zensical")
    run("export", "-f", project(tmp_path), "--out", tmp_path / "wiki")
    subprocess.run([sys.executable, "-m", "zensical", "build"], cwd=tmp_path / "wiki", capture_output=True, check=True)
    site = tmp_path / "wiki" / "site"
    with visit(browser, site) as opened:
        walk(opened, site)
        assert opened("about/index.html").title().startswith(f"About {TEXT}")
