"""Merge-conflict markers are named, with file and line, in each kind of file that is read."""

import re

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.text_files import decode_text
from tests.support.inline import write_mod
from tests.support.sites import run, write_project

CONFLICT = "<<<<<<< HEAD\n\n=======\n\n>>>>>>> theirs\n"
DATA = 'data:extend{{type="item", name="wax", stack_size=1}}\n'


@pytest.mark.parametrize(
    ("path", "first_line", "stops"),
    [
        ("test-mod/data.lua", DATA, True),
        ("test-mod/info.json", "{\n", True),
        ("mkdocs.yml", "site_name: factorio\n", True),
        ("templates/item.html", "<p>\n", True),
        ("test-mod/control.lua", "local a = 1\n", False),
        ("test-mod/locale/en/a.cfg", "[item-name]\n", False),
        ("test-mod/changelog.txt", "Version: 1.0.0\n", False),
        ("test-mod/README.md", "Bees\n", False),
        ("docs/guide.md", "# Guide\n", False),
    ],
)
def test_a_build_names_the_file_and_line(tmp_path, path, first_line, stops):
    write_mod(tmp_path, data=DATA, locale="[item-name]\nwax=Wax")
    write_project(tmp_path, options={"mods": ["test-mod"], "templates": "templates"})
    (tmp_path / "templates").mkdir()
    (tmp_path / path).write_text(first_line + CONFLICT, newline="\r\n")
    messages = run("build", cwd=tmp_path, status=int(stops)).stderr
    assert re.search(rf"{path.rpartition('/')[2]}:2: .*a merge conflict", messages)


def test_markers_in_a_lua_comment_are_no_conflict(tmp_path):
    comment = f"--[[\n{CONFLICT}]]\n"
    mod = write_mod(tmp_path, data=DATA + comment, files={"control.lua": comment + CONFLICT})
    messages = run("dump", mod, "--game", "none").stderr
    assert messages.count("merge conflict") == 1 and "control.lua:8: a merge conflict" in messages


@pytest.mark.parametrize(
    "text",
    ["Heading\n=======\n", f"```text\n{CONFLICT}```\n", f"~~~\n{CONFLICT}~~~\n", f"<pre>\n{CONFLICT}</pre>", "<" * 20],
)
def test_markdown_may_underline_a_heading_and_show_markers_as_code(caplog, text):
    assert (decode_text(text.encode(), "guide.md"), caplog.text) == (text, "")


def test_a_conflict_after_an_example_is_found(caplog):
    decode_text(f"```\n{CONFLICT}```\n{CONFLICT}".encode("utf-16"), "guide.md")
    assert "guide.md:8: a merge conflict" in caplog.text


def test_a_marker_that_was_left_behind_is_enough():
    with pytest.raises(FactorioError, match=r"mod-list\.json:2: a merge conflict"):
        decode_text(b"{}\n>>>>>>> theirs", "mod-list.json")
