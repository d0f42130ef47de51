"""Rendering the theme once for many pages gives what rendering it for each would."""

import pytest

from mkdocs_factorio.plugin.theme_cache import ThemeCache
from tests.support.sites import contents, mkdocs_build, read, write_project, write_tiny_project

# One of the last pages of its kind to be written.
PAGE = "items/workbench/index.html"
IS_IT = "page.file.src_uri == 'items/workbench.md'"
MATERIAL = {"name": "material", "features": ["content.action.edit", "navigation.footer", "navigation.path"]}


def write_items_project(folder, pages=None, **settings):
    """Write a tiny project with so many items that most of its pages can share a rendering."""
    return write_tiny_project(folder, pages, filler_items=30, **settings)


def pages(site):
    return {path: data for path, data in contents(site).items() if path.endswith(".html")}


def marked_pages(site):
    return [path for path, data in pages(site).items() if b"zqzq" in data]


@pytest.fixture
def renderings(monkeypatch):
    calls, render = [], ThemeCache._render_theme
    monkeypatch.setattr(ThemeCache, "_render_theme", lambda *arguments: calls.append(1) or render(*arguments))
    return calls


@pytest.mark.parametrize(
    "settings",
    [
        {"theme": MATERIAL},
        {"theme": MATERIAL, "nav": ["items/workbench.md"], "use_directory_urls": False},
        {
            "extra": {
                "analytics": {
                    "feedback": {"title": "Good?", "ratings": [{"note": "{title} at {url}", "icon": "material/cog"}]}
                }
            }
        },
        {"theme": {"name": "mkdocs"}},
        {"theme": {"name": "readthedocs"}},
    ],
)
def test_the_pages_are_the_themes_but_for_indentation(tmp_path, monkeypatch, settings):
    def build(folder):
        site = mkdocs_build(write_project(folder, site_url="https://example.org/wiki/", **settings))
        # The home page of MkDocs' themes tells the time.
        return {path: data.split() for path, data in pages(site).items() if path != "index.html"}

    shared = build(tmp_path / "shared")
    monkeypatch.setattr(ThemeCache, "use_for", lambda *_: None)
    assert shared == build(tmp_path / "each")


@pytest.mark.parametrize(
    ("event", "statement"),
    [
        ("on_pre_page", f"if {IS_IT}: page.edit_url = 'zqzq'"),
        ("on_page_markdown", f"if {IS_IT}: page.meta['author'] = 'zqzq'"),
        ("on_page_content", f"if {IS_IT}: page.toc.items[0].id = 'zqzq'"),
        ("on_page_content", f"if {IS_IT}: page.meta.setdefault('template', 'own.html')"),
        ("on_page_context", f"if {IS_IT}: page.edit_url = 'zqzq'"),
        ("on_page_context", f"if {IS_IT}: page.content += 'zqzq'"),
        ("on_page_context", f"if {IS_IT}: page.meta['title'] += 'zqzq'"),
        ("on_page_context", f"if {IS_IT}: first['tags'] = [dict(name='zqzq')]"),
        ("on_page_context", f"config.copyright = 'zqzq' if {IS_IT} else ''"),
        ("on_page_context", f"config.extra['homepage'] = 'zqzq' if {IS_IT} else ''"),
        ("on_page_context", f"others['nav'].items[-1].title = 'zqzq' if {IS_IT} else 'Last'"),
        ("on_post_page", f"if {IS_IT}: return first.replace('\\n  <head>', '<head>zqzq')"),
    ],
)
def test_a_hook_can_single_out_a_page(tmp_path, renderings, event, statement):
    (tmp_path / "hook.py").write_text(
        f"def {event}(first, config, **others):\n page = others.get('page', first)\n {statement}"
    )
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "own.html").write_text("zqzq")
    site = mkdocs_build(
        write_items_project(tmp_path, plugins=["search"], hooks=["hook.py"], theme=MATERIAL | {"custom_dir": "own"})
    )
    assert marked_pages(site) == [PAGE]
    assert len(renderings) < len(pages(site)) / 2


def test_a_hook_can_replace_a_filter(tmp_path):
    (tmp_path / "hook.py").write_text(
        "import jinja2\n"
        "def on_env(env, **_):\n"
        " url = lambda context, path: 'zqzq' if 'items/workbench' in getattr(context['page'], 'url', '') else path\n"
        " env.filters['url'] = jinja2.pass_context(url)"
    )
    assert marked_pages(mkdocs_build(write_items_project(tmp_path, hooks=["hook.py"]))) == [PAGE]


@pytest.mark.parametrize(
    "test",
    [IS_IT, "page.title == 'Workbench' and 'items' in page.url", "config._current_page.url == 'items/workbench/'"],
)
def test_an_authors_template_can_single_out_a_page(tmp_path, test):
    (tmp_path / "own" / "partials").mkdir(parents=True)
    (tmp_path / "own" / "partials" / "comments.html").write_text(f"{{% if {test} %}}zqzq{{% endif %}}")
    site = mkdocs_build(write_items_project(tmp_path, theme={"name": "material", "custom_dir": "own"}))
    assert marked_pages(site) == [PAGE]


def test_a_template_that_ignores_the_page_keeps_the_speed(tmp_path, renderings):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "main.html").write_text(
        '{% extends "base.html" %}{% block announce %}New in {{ config.site_name }}{{ super() }}{% endblock %}'
    )
    site = mkdocs_build(write_items_project(tmp_path, theme={"name": "material", "custom_dir": "own"}))
    assert "New in Test" in read(site, PAGE)
    assert 0 < len(renderings) < len(pages(site)) / 2


def test_materials_meta_and_tags_plugins_reach_a_generated_page(tmp_path, renderings):
    # The hook stands for any plugin that tags pages.
    (tmp_path / "hook.py").write_text(
        "from mkdocs.plugins import event_priority\n"
        f"@event_priority(100)\ndef on_page_markdown(text, page, **_):\n if {IS_IT}: page.meta['tags'] = ['zqzq']"
    )
    written = {"tags.md": "# Tags\n\n<!-- material/tags -->", "fluids/.meta.yml": "author: Bees"}
    site = mkdocs_build(write_items_project(tmp_path, written, plugins=["meta", "tags", "search"], hooks=["hook.py"]))
    assert sorted(marked_pages(site)) == [PAGE, "tags/index.html"]
    assert 'href="../../tags/#tag:zqzq"' in read(site, PAGE)
    assert '<meta name="author" content="Bees">' in read(site, "fluids/honey/index.html")
    assert 0 < len(renderings) < len(pages(site)) / 2
