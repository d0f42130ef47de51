"""An author's pages, however their language and letter case are written, and the links to them."""

import pytest

from mkdocs_factorio.site.translated_files import TranslatedFiles
from tests.support.inline import write_mod
from tests.support.sites import article, build_site, dead_links, read, run, words, write_project, write_tiny_project

PAGES = {
    "guide.md": "# Guide",
    "Guide.de_DE.md": "# Anleitung\n\n[A](notes.de.md#notizen) [B](notes.fr.md) [C][c]\n\n[c]: <more/a b.DE.md>\n\n"
    "```\n[A](notes.de.md)\n```",
    "notes.de.md": "# Notizen",
    "notes.fr.md": "# Remarques",
    "more/a b.DE.md": "# Mehr\n\n[A](../Guide.de_DE.md)",
    "Items/Candle.MD": "Brennt lange.",
}


@pytest.mark.parametrize("name", ["Guide.de.md", "guide.DE.md", "guide.de-DE.md", "guide.de_de.MD"])
def test_a_translation_finds_its_page(name):
    files = TranslatedFiles(["guide.md", name], ["en", "de"])
    assert [files.sources(code) for code in ("en", "de")] == [{"guide.md": "guide.md"}, {"guide.md": name}]


def test_a_region_with_its_own_site_keeps_its_pages():
    files = TranslatedFiles(["a.md", "a.de-AT.md", "b.de.md", "b.de-AT.md", "c.de.md"], ["de", "de-AT"])
    assert files.sources("de") == {"a.md": "a.md", "b.md": "b.de.md", "c.md": "c.de.md"}
    assert files.sources("de-AT") == {"a.md": "a.de-AT.md", "b.md": "b.de-AT.md", "c.md": "c.de.md"}


def test_the_second_of_two_translations_is_named(caplog):
    assert TranslatedFiles(["a.de-DE.md", "a.de.md"], ["de"]).sources("de") == {"a.md": "a.de.md"}
    assert "a.de-DE.md: this is left out" in caplog.text


def test_links_and_navigation_may_name_a_file_with_its_code(tmp_path):
    write_tiny_project(tmp_path, PAGES, {"language": "de"}, nav=["guide.md", {"Lies": "notes.de.md"}])
    site = build_site(cwd=tmp_path)
    guide = article(site, "guide.html")
    assert all(f'href="{to}"' in guide for to in ("notes.html#notizen", "notes.fr.html", "more/a%20b.html"))
    assert "[A](notes.de.md)" in guide and dead_links(site) == []
    assert words(site, "notes.fr.html") == "Remarques" and "Brennt lange." in words(site, "items/candle.html")
    assert "Lies" in read(site, "guide.html")
    run("export", "--out", "wiki", cwd=tmp_path)
    assert "[A](notes.md#notizen)" in read(tmp_path / "wiki", "guide.md")
    assert "Lies: notes.md" in read(tmp_path / "wiki", "mkdocs.yml")


def test_such_a_link_passes_strict_in_every_language(tmp_path):
    mod = write_mod(
        tmp_path, data="-- none", files={"locale/de/a.cfg": "", "README.md": "Bees", "Readme.de-DE.md": "Bienen"}
    )
    pages = {"guide.md": "# Guide\n\n[Notizen](notes.de.md)", "notes.de.md": "# Notizen"}
    write_project(tmp_path, pages, {"mods": [str(mod)], "languages": "de"})
    site = build_site("--strict", cwd=tmp_path)
    assert dead_links(site) == [] and words(site, "notes.de.html") == words(site, "de/notes.html") == "Notizen"
    assert "Bienen" in words(site, "de/index.html") and "Bees" in words(site, "index.html")


def test_a_locale_folder_that_the_game_passes_over_is_named(tmp_path):
    mod = write_mod(tmp_path, files={"locale/de_DE/a.cfg": ""})
    assert "locale/de_DE: this folder is not read" in run("dump", mod, "--game", "none", "--language", "de").stderr
