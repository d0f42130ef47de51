import os
import shutil

import pytest

from mkdocs_factorio.pipeline import project, stored_wikis
from tests.support.games import EXAMPLE_MOD
from tests.support.inline import write_mod
from tests.support.pictures import plain_picture
from tests.support.sites import build_site, contents, run, words

WIDGET = 'data:extend{{type="item", name="widget", stack_size=%d, icon="__test-mod__/docs/widget.png"}}'


@pytest.fixture
def loads(monkeypatch, tmp_path):
    """One entry for each time that the documented mods are loaded."""
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(stored_wikis, "_FEWEST_PAGES", 1)
    monkeypatch.setattr(stored_wikis, "_PAGES_IN_A_BLOCK", 7)
    load, calls = project.load_raw, []
    monkeypatch.setattr(project, "load_raw", lambda *arguments: calls.append(1) or load(*arguments))
    return calls


def test_a_warm_build_loads_nothing_and_gives_the_same_bytes(loads, tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs" / "guide.md").write_text("# Guide\n\n[Home](index.md), [](prototype:RecipePrototype)")
    arguments = EXAMPLE_MOD, "--game", "none", "--languages", "de", "--checks-page", "--docs", tmp_path / "docs"
    assert contents(build_site(*arguments, cwd=tmp_path)) == contents(build_site(*arguments, cwd=tmp_path))
    assert len(loads) == 1


def test_new_markdown_with_links_gives_what_a_cold_build_does(loads, tmp_path):
    docs = tmp_path / "docs"
    (docs / "items").mkdir(parents=True)
    arguments = EXAMPLE_MOD, "--game", "none", "--exclude", "*:amber*", "--docs", docs
    before = contents(build_site(*arguments, cwd=tmp_path))
    (docs / "guide.md").write_text("# Guide\n\n[](item:amber) ![](recipe:candle) ![](chain:clockwork-bee)")
    (docs / "items" / "candle.md").write_text("It burns.")
    warm = contents(build_site(*arguments, cwd=tmp_path))
    shutil.rmtree(next((tmp_path / "cache" / "results").glob("wikis-*")))
    assert warm == contents(build_site(*arguments, cwd=tmp_path))
    shutil.rmtree(docs)
    docs.mkdir()
    assert contents(build_site(*arguments, cwd=tmp_path)) == before
    assert len(loads) == 3


def test_a_warm_build_warns_again(loads, tmp_path):
    mod = write_mod(tmp_path, data='data:extend{{type="item", name="widget", stack_size=0/0}}')
    cold, warm = (run("build", mod, "--game", "none", "--strict", cwd=tmp_path, status=1).stderr for _ in range(2))
    assert "widget" in cold
    assert (warm, len(loads)) == (cold, 1)


def test_a_damaged_entry_only_costs_time(loads, tmp_path):
    mod = write_mod(tmp_path, data=WIDGET % 11)
    cold = contents(build_site(mod, "--game", "none", cwd=tmp_path))
    (entry,) = (tmp_path / "cache" / "results").glob("wikis-*/*")
    entry.write_bytes(entry.read_bytes()[:-50])
    assert (contents(build_site(mod, "--game", "none", cwd=tmp_path)), len(loads)) == (cold, 2)


def test_an_edit_shows_though_it_keeps_the_size_and_time_of_its_file(loads, tmp_path):
    mod = write_mod(tmp_path, data=WIDGET % 11)
    build_site(mod, "--game", "none", cwd=tmp_path)
    status = (mod / "data.lua").stat()
    (mod / "data.lua").write_text(WIDGET % 47)
    os.utime(mod / "data.lua", ns=(status.st_atime_ns, status.st_mtime_ns))
    assert "Stack size 47" in words(build_site(mod, "--game", "none", cwd=tmp_path), "items/widget.html")


def test_a_readmes_picture_is_not_stale_whatever_its_ending(loads, tmp_path):
    mod = write_mod(tmp_path, data=WIDGET % 11, files={"README.md": "![A view](view.jfif)"})
    for size in ((3, 2), (5, 4)):
        (mod / "view.jfif").write_bytes(plain_picture("JPEG", size))
        assert plain_picture("JPEG", size) in contents(build_site(mod, "--game", "none", cwd=tmp_path)).values()
    assert len(loads) == 2


def test_files_that_no_build_reads_leave_the_entry_alone(loads, tmp_path):
    mod = write_mod(tmp_path, data=WIDGET % 11, files={"docs/index.md": "# Home", "README.md": "Hello."})
    arguments = "build", "--game", "none", "--docs", "docs", "--languages", "de"
    run(*arguments, cwd=mod)
    for path in ("docs/index.md", "docs/guide.md", "build.log", "unused.png"):
        (mod / path).write_text("# New")
    run(*arguments, cwd=mod)
    assert len(loads) == 1
