import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.model.locale.files import parse_locale
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from tests.support.inline import write_mod
from tests.support.models import mod

CAFE = "[item-name]\ncup=Café crème\n"


def cup(game):
    return game.names.name("item", "cup").title


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        ("top=1\n[a]\nb=2", {"top": "1", "a.b": "2"}),
        ("key = text ", {"key ": " text "}),
        ("# a=1\n; b=2\n  # c=3\nd=4 # kept", {"d": "4 # kept"}),
        ("sum=1+1=2", {"sum": "1+1=2"}),
        ("  [a]  \n\tb=c", {"a.b": "c"}),
        (r"a=one\ntwo", {"a": "one\ntwo"}),
        ("a=[item=x] 100%", {"a": "[item=x] 100%"}),
        ("a=one\u2028two\x00", {"a": "one\u2028two"}),
        ("a=", {"a": ""}),
    ],
)
def test_syntax(text, entries):
    assert parse_locale(text) == (entries, [])


def test_faults_are_noted_and_nothing_else_is_lost():
    entries, faults = parse_locale("[a]\nx=1\nx=2\nstray\n[a]\ny=3")
    assert entries == {"a.x": "2", "a.y": "3"}
    assert [line for line, _ in faults] == [3, 4, 5]


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + CAFE.encode(),
        CAFE.replace("\n", "\r\n").encode(),
        CAFE.replace("\n", "\r").encode(),
        CAFE.encode("latin-1"),
        CAFE.encode("utf-16"),
        CAFE.encode("utf-16-be"),
    ],
    ids=["bom", "crlf", "cr", "latin-1", "utf-16", "utf-16-without-mark"],
)
def test_files_as_people_save_them(content):
    game = mod(files={"locale/en/mes naïfs.cfg": content})
    assert (cup(game), game.names.warnings) == ("Café crème", [])


def test_a_damaged_file_is_named_and_the_others_are_read():
    game = mod(locale=CAFE, files={"locale/en/cut.cfg": CAFE.encode("utf-16")[:-1]})
    [warning] = game.names.warnings
    assert "__test-mod__/locale/en/cut.cfg" in warning and "UTF-16" in warning
    assert cup(game) == "Café crème"


@pytest.mark.parametrize("path", ["locale/en/.hidden.cfg", "locale/en/notes.txt", "locale/en/old/a.cfg"])
def test_files_that_the_game_skips(path):
    assert cup(mod(files={path: CAFE})) == "Cup"


def test_later_mods_override_key_by_key_and_english_fills_the_gaps(tmp_path):
    german = {"locale/de/a.cfg": "[item-name]\ncup=Tasse"}
    first = write_mod(tmp_path, "z", locale="[item-name]\ncup=Old cup\npot=Old pot\nlid=Lid of z", files=german)
    second = write_mod(tmp_path, "a", locale="[item-name]\ncup=New cup\npot=New pot", dependencies=["z"])
    game = load_game(LoadOptions(mods=(second, first), game="none", language="de"))
    assert [game.names.name("item", name).title for name in ("cup", "pot", "lid")] == ["Tasse", "New pot", "Lid of z"]


def test_a_language_code_may_be_spelled_loosely():
    game = mod(files={"locale/pt-BR/a.cfg": "[item-name]\ncup=Xícara"}, options={"language": "pt_br"})
    assert cup(game) == "Xícara"


def test_an_unknown_language_lists_those_present():
    game = mod(locale=CAFE, files={"locale/de/a.cfg": ""}, options={"language": "xx"})
    [warning] = game.names.warnings
    assert "'xx'" in warning and "de, en" in warning
    assert cup(game) == "Café crème"


def test_b21_a_repeated_section_matters_only_in_its_language():
    files = {"locale/ja/a.cfg": "[item-name]\npot=鍋\n[item-name]\ncup=杯"}
    assert mod(locale=CAFE, files=files).names.warnings == []
    japanese = mod(locale=CAFE, files=files, options={"language": "ja"})
    [warning] = japanese.names.warnings
    assert warning.startswith("__test-mod__/locale/ja/a.cfg:3: ")
    assert cup(japanese) == "杯"


@settings(derandomize=True, deadline=None)
@given(
    st.dictionaries(st.from_regex(r"[a-z][a-z .-]*", fullmatch=True), st.text("ab =[]#;é_\n")),
    st.text("[]=#; \n\\nab\x00\ufeff"),
)
def test_entries_survive_whatever_precedes_their_section(entries, noise):
    lines = (key + "=" + text.replace("\n", "\\n") for key, text in entries.items())
    found, _ = parse_locale("\n".join((noise, "[section]", *lines)))
    assert {key: found[f"section.{key}"] for key in entries} == entries
