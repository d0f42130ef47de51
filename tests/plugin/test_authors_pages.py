import pytest
from mkdocs.exceptions import Abort

from tests.support.sites import article, dead_links, mkdocs_build, read, words, write_project, write_tiny_project

GUIDE = """# Keeping bees

Make [a comb](recipe:honeycomb#cost), [](item:queen-bee), [honey][h] and ![](item:candle).
See [results](prototype:RecipePrototype::results) and [events](runtime:on_tick). Not `[this](recipe:honeycomb)`.

![](recipe:pollination)

![](technology:clockwork-bees)

![](chain:clockwork-bee)

[h]: fluid:honey
"""


@pytest.mark.parametrize("prefix", ["", "game/wiki"])
@pytest.mark.parametrize("directory_urls", [True, False])
def test_links_and_embeds(tmp_path, directory_urls, prefix):
    pages = {"index.md": "# Mine", "guides/bees.md": GUIDE}
    site = mkdocs_build(write_project(tmp_path, pages, {"prefix": prefix}, use_directory_urls=directory_urls))
    html = article(site, "guides/bees/index.html" if directory_urls else "guides/bees.html")
    root, end = ("../../", "/") if directory_urls else ("../", ".html")
    root += prefix and f"{prefix}/"
    assert f'<a href="{root}recipes/honeycomb{end}#cost">a comb</a>' in html
    assert f'<a href="{root}fluids/honey{end}">honey</a>' in html
    assert f'<a class="fx-ref" href="{root}items/queen-bee{end}"><img' in html and "Queen bee</a>" in html
    assert "prototypes/RecipePrototype.html#results" in html and "events.html#on_tick" in html
    assert "<code>[this](recipe:honeycomb)</code>" in html
    assert html.count("<svg") == 2 and 'class="fx-card"' in html and "<p><div" not in html
    assert dead_links(site) == []


@pytest.mark.parametrize(
    ("path", "text", "warning"),
    [
        (
            "a.md",
            "[x](recipe:honeycombs)",
            "a.md: the link 'recipe:honeycombs' names no recipe. Did you mean 'honeycomb'?",
        ),
        ("a.md", "![](item:honey)", "a.md: the link 'item:honey' names no item. Did you mean 'fluid:honey'?"),
        ("a.md", "[x](prototype:RecipePrototype::resuls)", "Did you mean 'results'?"),
        ("recipes/candles.md", "Notes.", "there is no recipe 'candles' to merge it into. Did you mean 'candle'?"),
    ],
)
def test_a_name_that_does_not_exist_fails_a_strict_build(tmp_path, caplog, path, text, warning):
    with pytest.raises(Abort):
        mkdocs_build(write_project(tmp_path, {path: text}))
    assert warning in caplog.text


def test_markdown_at_a_pages_path_is_merged_into_it(tmp_path):
    pages = {"recipes/candle.md": "# Candle\n\nBurns **brightly**; see [](item:beeswax).", "index.md": "Welcome!"}
    site = mkdocs_build(write_project(tmp_path, pages))
    html = article(site, "recipes/candle/index.html")
    assert html.count("<h1") == 1
    assert html.index("How to make it") < html.index("<strong>brightly</strong>") < html.index("Cost of one craft")
    assert "Welcome!" in words(site, "index.html") and "Version 1.2.0" in words(site, "index.html")
    assert "Burns brightly" in read(site, "assets/search-index.js")
    assert dead_links(site) == []


def test_a_home_page_with_a_title_is_the_authors_alone(tmp_path):
    assert (
        words(mkdocs_build(write_tiny_project(tmp_path, {"README.md": "# Mine\n\nAll mine."})), "index.html")
        == "Mine All mine."
    )


def test_a_template_is_overridden_block_by_block(tmp_path):
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates" / "recipe.html").write_text(
        '{% extends "default/recipe.html" %}'
        "{% block machines %}<p>Takes {{ recipe.time }} s, "
        "see <a href=\"{{ api('prototype:RecipePrototype') }}\">API</a>"
        "</p>{% endblock %}"
    )
    text = words(
        mkdocs_build(write_project(tmp_path, options={"templates": "templates"})), "recipes/honeycomb/index.html"
    )
    assert "Takes 10 s" in text and "How to make it" in text and "Crafts/s" not in text


@pytest.mark.parametrize(("template", "cause"), [("\n{% if %}", "is broken"), ("\n{{ recipe.nothing }}", "'nothing'")])
def test_a_faulty_template_is_named_with_its_line(tmp_path, caplog, template, cause):
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates" / "recipe.html").write_text(template)
    with pytest.raises(Abort):
        mkdocs_build(write_tiny_project(tmp_path, options={"templates": "templates"}))
    assert "recipe.html:2: " in caplog.text and cause in caplog.text
