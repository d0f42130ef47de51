"""Authors' translations survive a reworded message."""

import json
import re
from pathlib import Path

import pytest
from babel.messages import Catalog

from mkdocs_factorio.pipeline import catalogues
from mkdocs_factorio.pipeline.catalogues import extract_messages, update_catalogue
from mkdocs_factorio.text import rewordings
from mkdocs_factorio.text.catalogue import load_language
from mkdocs_factorio.text.po_file import forms, read_po
from tests.support.sites import build_site, words, write_project

RELEASED = Path(__file__).with_name("released-messages.json")
TABLE = """
[[message]]
was = "Chain of %(thing)s"
now = "Production chain of %(name)s"
arguments = { thing = "name" }

[[message]]
was = "%(count)s square"
now = ["%(count)s tile", "%(count)s tiles"]

[[message]]
was = "Making it"
was_context = "heading"
now = "How to make it"
"""
FORMER = """
# From Anne
msgid "Chain of %(thing)s"
msgstr "Chaîne de %(thing)s"

msgid "%(count)s square"
msgid_plural "%(count)s squares"
msgstr[0] "%(count)s case"
msgstr[1] "%(count)s cases"

msgctxt "heading"
msgid "Making it"
msgstr "La fabrication"
"""
CHAIN, TILES = "Production chain of %(name)s", ("%(count)s tile", "%(count)s tiles")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "reworded.toml").write_text(TABLE)
    monkeypatch.setattr(rewordings, "REWORDED_FILE", tmp_path / "reworded.toml")
    (tmp_path / "translations").mkdir()
    (tmp_path / "translations" / "fr.po").write_text(FORMER, encoding="utf-8")
    return tmp_path / "translations"


def todays_messages():
    messages = Catalog()
    for message in (CHAIN, TILES, "How to make it"):
        messages.add(message)
    return messages


def said(folder):
    french = load_language("fr", folder)
    return [french.gettext(CHAIN, name="cire"), french.ngettext(*TILES, 3), french.gettext("How to make it")]


def test_a_build_uses_the_translation_of_the_former_wording(folder):
    assert said(folder) == ["Chaîne de cire", "3 cases", "La fabrication"]
    write_project(folder.parent, options={"language": "fr"})
    assert "La fabrication" in words(build_site(cwd=folder.parent), "recipes/candle.html")


def test_the_command_moves_it_to_the_new_wording(folder):
    assert update_catalogue(folder / "fr.po", "fr", todays_messages()) == (3, 3)
    text = (folder / "fr.po").read_text(encoding="utf-8")
    assert "# From Anne" in text and "#~" not in text and "Making it" not in text
    assert said(folder) == ["Chaîne de cire", "3 cases", "La fabrication"]


def test_a_translation_of_the_new_wording_comes_first(folder):
    (folder / "fr.po").write_text(f'{FORMER}\nmsgid "How to make it"\nmsgstr "Comment"\n', encoding="utf-8")
    assert said(folder)[2] == "Comment"
    update_catalogue(folder / "fr.po", "fr", todays_messages())
    assert said(folder)[2] == "Comment" and '#~ msgstr "La fabrication"' in (folder / "fr.po").read_text("utf-8")


def test_our_own_are_marked_for_a_second_look(folder, monkeypatch):
    monkeypatch.setattr(catalogues, "SHIPPED", folder)
    update_catalogue(folder / "fr.po", "fr", todays_messages())
    message = read_po(folder / "fr.po", "fr")["How to make it"]
    assert (message.string, message.fuzzy) == ("La fabrication", True)


def test_every_released_message_is_accounted_for():
    """If this fails, see "Rewording a message" in CONTRIBUTING.md."""
    today = {(message.context or "", forms(message.id)[0]): forms(message.id) for message in extract_messages()}
    table = rewordings.read_rewordings(rewordings.REWORDED_FILE)
    listed = {(entry.was_context or "", entry.was) for entry in table}
    released = {tuple(message) for message in json.loads(RELEASED.read_text(encoding="utf-8"))}
    assert released - set(today) - listed == set()

    def arguments(text):
        return set(re.findall(r"%\((\w+)\)s", text)) - {"count"}

    for entry in (entry for entry in table if entry.now):
        now = forms(entry.now)
        assert today.get((entry.now_context or "", now[0])) == now
        assert arguments(entry.with_new_arguments(entry.was)) == arguments(now[0])
