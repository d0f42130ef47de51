import json
import posixpath
import re
import subprocess
import sys

import pytest
import yaml
from mkdocs.commands.build import build
from mkdocs.config import load_config

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.pipeline import project
from mkdocs_factorio.pipeline.manifest import read_manifest
from tests.support.inline import write_mod
from tests.support.pictures import png
from tests.support.sites import article, build_site, contents, dead_links, mkdocs_build, read, run, words, write_project

DATA = """data:extend{
  {type="item", name="comb", stack_size=1500, icon="__test-mod__/comb.png"},
  {type="item", name="wax", stack_size=1},
  {type="recipe", name="wax", ingredients={{type="item", name="comb", amount=2}},
   results={{type="item", name="wax", amount=1}}, energy_required=1.5},
  {type="recipe", name="comb", ingredients={}, results={{type="item", name="comb", amount=1}}},
}"""
LOCALES = {
    "locale/de/a.cfg": "[item-name]\ncomb=Wabe\nwax=Wachs",
    "locale/ru/a.cfg": "[item-name]\ncomb=Соты",
    "locale/pt-BR/a.cfg": "[item-name]\ncomb=Favo",
}
PAGES = {
    "guide.md": "# Guide\n\nTake [](item:comb). ![](map.png)",
    "guide.de.md": "# Anleitung\n\nNimm [](item:comb). ![](map.png) [Fragen](faq.md)",
    "guide.fr.md": "# Mode d'emploi",
    "faq.de.md": "# Fragen",
    "map.png": "English",
    "map.de.png": "German",
}


@pytest.fixture(scope="module")
def mod(tmp_path_factory):
    files = LOCALES | {"comb.png": png((200, 150, 0, 255))}
    return write_mod(
        tmp_path_factory.mktemp("mod"), data=DATA, locale="[item-name]\ncomb=Honeycomb\nwax=Beeswax", files=files
    )


@pytest.fixture(scope="module")
def docs(tmp_path_factory):
    return write_project(tmp_path_factory.mktemp("project"), PAGES).parent / "docs"


@pytest.fixture(scope="module")
def site(mod, docs):
    return build_site(mod, "--game", "none", "--languages", "de,ru", "--docs", docs, "--strict")


def switch(site, path):
    """Where each language's link leads, from the top of the site."""
    links = re.findall(r'<a href="([^"]*)" hreflang="([^"]*)"', read(site, path))
    return {code: posixpath.normpath(posixpath.join(posixpath.dirname(path), href)) for href, code in links}


def test_each_language_has_its_names_words_numbers_and_theme(site):
    english, german, russian = (read(site, f"{folder}recipes/wax.html") for folder in ("", "de/", "ru/"))
    assert all(text in english for text in ('<html lang="en"', "Honeycomb", "How to make it", "1.5 s"))
    assert all(text in german for text in ('<html lang="de"', "Wabe", "Herstellung", "1,5 s", "Zum Inhalt"))
    scripts = re.findall(r'<script src="\.\./(assets/frame-\w+\.js)"', german)
    assert any("Zum dunklen Modus" in read(site, f"de/{script}") for script in scripts)
    assert all(text in russian for text in ('<html lang="ru"', "Соты", "1,5 с", "<h1>Beeswax"))
    assert "Honeycomb" not in german + russian
    assert dead_links(site) == []


def test_the_switch_stays_on_the_page(site):
    for path in ("items/comb.html", "de/items/comb.html"):
        assert switch(site, path) == {"en": "items/comb.html", "de": "de/items/comb.html", "ru": "ru/items/comb.html"}
    assert switch(site, "de/faq.html") == {"en": "index.html", "de": "de/faq.html", "ru": "ru/index.html"}
    assert 'rel="alternate"' not in read(site, "index.html")


def test_an_authors_file_in_a_language_takes_the_place_of_the_plain_one(site):
    assert words(site, "de/guide.html").startswith("Anleitung Nimm Wabe")
    assert words(site, "ru/guide.html").startswith("Guide Take Соты")
    assert [read(site, f"{folder}map.png") for folder in ("", "de/", "ru/")] == ["English", "German", "English"]
    assert [path for path in contents(site) if re.search(r"\.(de|fr)\.(html|png)|faq", path)] == ["de/faq.html"]


def test_icons_are_written_once(site):
    assert {path.partition("assets/icons/")[0] for path in contents(site) if "assets/icons/" in path} == {""}
    assert 'src="../../assets/icons/' in article(site, "de/items/comb.html")


def test_further_languages_change_nothing_but_the_switch(mod, docs, site):
    for language, folder in (("en", ""), ("de", "de/")):
        alone = build_site(mod, "--game", "none", "--language", language)
        assert f'<html lang="{language}"' in read(alone, "items/wax.html") and not switch(alone, "items/wax.html")
        for path in ("items/wax.html", "recipes/wax.html", "items/index.html"):
            assert article(alone, path) == article(site, folder + path).replace("../../assets/", "../assets/")


def test_all_languages_come_from_one_load_and_one_analysis(mod, monkeypatch):
    calls = []
    load_raw, start = project.load_raw, Analysis.__init__
    monkeypatch.setattr(project, "load_raw", lambda *given: calls.append("load") or load_raw(*given))
    monkeypatch.setattr(Analysis, "__init__", lambda *given: calls.append("analysis") or start(*given))
    site = build_site(mod, "--game", "none", "--language", "de", "--languages", "all", "--strict")
    # The other analysis is of the game without the mod.
    assert sorted(calls) == ["analysis", "analysis", "load"]
    assert list(switch(site, "index.html")) == ["de", "en", "pt-BR", "ru"]
    assert "How to get it" in words(site, "pt-BR/items/comb.html") and "Favo" in words(site, "pt-BR/items/comb.html")
    assert "Honeycomb" in words(site, "en/items/comb.html") and "Gegenstand" not in words(site, "en/items/comb.html")
    assert '"comb","assets/icons/' in read(site, "assets/search-index.js") and "Honeycomb" in read(
        site, "assets/search-index.js"
    )


@pytest.mark.parametrize("theme", ["material", "mkdocs", {"name": "material", "features": ["navigation.instant"]}])
def test_mkdocs_builds_them_with_a_prefix_and_directory_urls(tmp_path, mod, theme):
    options = {"mods": [str(mod)], "languages": ["de"], "prefix": "docs/wiki"}
    nav = [{"Start": "index.md"}, {"Read me": "guide.md"}]
    settings = {"theme": theme, "nav": nav, "site_url": "https://example.org/sub/", "plugins": ["search"]}
    file = write_project(tmp_path, PAGES | {"index.md": "# Home"}, options, **settings)
    (tmp_path / "translations").mkdir()
    (tmp_path / "translations" / "de.po").write_text('msgid "Read me"\nmsgstr "Lies mich"\n')
    site = mkdocs_build(file)
    page = "de/docs/wiki/items/comb/index.html"
    assert switch(site, page) == {"en": "docs/wiki/items/comb", "de": "de/docs/wiki/items/comb"}
    assert switch(site, "de/index.html") == {"en": ".", "de": "de"}
    assert 'lang="de"' in read(site, page).partition("<head")[0] and "Lies mich" in read(site, page)
    assert "https://example.org/sub/de/guide/" in read(site, "de/sitemap.xml")
    found = {entry["title"]: entry["text"] for entry in json.loads(read(site, "de/search/search_index.json"))["docs"]}
    assert "Honeycomb" in found["Wabe (Gegenstand)"]
    assert dead_links(site) == [] and page in read_manifest(site)
    assert not any("factorio-language" in read(site, path) for path in ("404.html", page))
    assert theme != "material" or switch(site, "404.html") == {"en": "/sub", "de": "/sub/de"}


def test_the_flags_of_mkdocs_hold_for_every_language(tmp_path, mod):
    file = write_project(tmp_path, options={"mods": [str(mod)], "languages": "ru"})
    config = load_config(str(file), theme="readthedocs", use_directory_urls=False, site_dir=str(tmp_path / "out"))
    build(config)
    page = read(tmp_path / "out", "ru/items/comb.html")
    assert all(text in page for text in ("wy-nav-content", 'lang="ru"', "Соты", 'href="../../items/comb.html"'))


def test_a_fault_in_a_translated_page_fails_a_strict_build(tmp_path, mod):
    write_project(tmp_path, {"guide.de.md": "# A\n\n[](item:combb)"}, {"mods": [str(mod)], "languages": "de"})
    assert "guide.de.md: the link 'item:combb'" in run("build", "--strict", cwd=tmp_path, status=1).stderr


@pytest.mark.parametrize(
    ("pages", "options", "cause"),
    [
        ({"de/guide.md": "# A"}, {"languages": "de"}, "like guide.de.md"),
        ({}, {"languages": "de", "prefix": "de/wiki"}, "`prefix` cannot start with de/"),
        ({}, {"languages": "de/../x"}, "the game's language codes"),
        ({}, {"translations": "absent"}, "no such folder of translations"),
    ],
)
def test_what_cannot_work_is_refused(tmp_path, mod, pages, options, cause):
    write_project(tmp_path, pages, {"mods": [str(mod)], **options})
    assert cause in run("build", cwd=tmp_path, status=1).stderr


def test_only_a_language_that_nobody_has_is_warned_of(mod, tmp_path):
    messages = run("build", mod, "--game", "none", "--languages", "zh-CN,xx", "--out", tmp_path / "site").stderr
    assert re.findall(r"Warning: No mod has text in the language '(.*?)'", messages) == ["xx"]
    assert "mkdocs-factorio catalogue xx" in messages


def test_an_export_has_them_too(tmp_path, mod, docs):
    out = tmp_path / "wiki"
    run("export", mod, "--game", "none", "--languages", "de", "--docs", docs, "--out", out, "--strict")
    assert "de/faq.md" in yaml.safe_load(read(out, "mkdocs.yml"))["nav"][-1]["Deutsch"]
    subprocess.run([sys.executable, "-m", "zensical", "build"], cwd=out, check=True, capture_output=True)
    site = out / "site"
    assert "Anleitung Nimm Wabe" in words(site, "de/guide/index.html")
    assert switch(site, "de/items/comb/index.html") == {"en": "items/comb", "de": "de/items/comb"}
    assert dead_links(site) == [] and not (out / "de" / "assets" / "icons").exists()
