import json
import subprocess
import sys

import pytest

from tests.support.games import EXAMPLE_MOD, ROOT, game_folder
from tests.support.inline import write_mod
from tests.support.sites import build_site, contents, dead_links, read, run, words, write_project

NO_GAME = ("--game", "none")
LOCKED = 'data:extend{{type="recipe", name="locked", enabled=false, results={}}}'


def test_dump_prints_only_json():
    result = run("dump", EXAMPLE_MOD, *NO_GAME)
    dump = json.loads(result.stdout)
    assert (dump["format"], dump["recipes"]["honeycomb"]["time"]) == (1, 10)
    assert json.loads(run("dump", "--raw", *NO_GAME, cwd=EXAMPLE_MOD).stdout)["recipe"]["honeycomb"]["type"] == "recipe"


@pytest.mark.parametrize(
    "command", [["dump"], ["check"], ["build"], ["export", "--out", "x"], ["diff", "--against", "."]]
)
def test_a_lua_error_is_one_message_with_mod_file_and_line(tmp_path, command):
    folder = write_mod(tmp_path, data='require("parts.bad")', files={"parts/bad.lua": "\n\nlocal x = nil + 1"})
    program = [sys.executable, "-m", "mkdocs_factorio", *command, *NO_GAME]
    result = subprocess.run(program, cwd=folder, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stdout) == (1, "")
    assert "__test-mod__/parts/bad.lua:3" in result.stderr and ".py" not in result.stderr
    assert sorted(path.name for path in folder.iterdir()) == ["data.lua", "info.json", "parts"]


def test_a_failed_build_leaves_the_previous_site(tmp_path):
    folder = write_mod(tmp_path, data=LOCKED)
    run("build", *NO_GAME, cwd=folder)
    before = contents(folder / "site")
    (folder / "data.lua").write_text("not Lua")
    run("build", *NO_GAME, cwd=folder, status=1)
    assert contents(folder / "site") == before


def test_what_the_game_would_refuse_is_drawn_but_fails_strict(tmp_path):
    folder = write_mod(tmp_path, data='data:extend{{type="technology", name="free"}}')
    result = run("build", *NO_GAME, cwd=folder)
    assert "data.lua:1: the game would refuse the technology 'free'" in result.stderr
    assert (folder / "site" / "technologies" / "free.html").exists()
    for command in (["build"], ["dump"], ["export", "--out", tmp_path / "exported"]):
        run(*command, "--strict", *NO_GAME, cwd=folder, status=1)


def test_check_fails_only_when_strict(tmp_path):
    folder = write_mod(tmp_path, data=LOCKED)
    findings = json.loads(run("check", folder, *NO_GAME, "--format", "json").stdout)["findings"]
    assert "locked" in {finding["name"] for finding in findings}
    assert (
        "file=data.lua,line=1" in run("check", *NO_GAME, "--format", "github", "--strict", cwd=folder, status=1).stdout
    )
    run("check", EXAMPLE_MOD, *NO_GAME, "--strict")


def test_diff_against_a_saved_dump(tmp_path):
    (tmp_path / "saved.json").write_text(run("dump", EXAMPLE_MOD, *NO_GAME).stdout)
    diff = ("diff", EXAMPLE_MOD, *NO_GAME, "--against", tmp_path / "saved.json", "--exit-code")
    assert json.loads(run(*diff, "--format", "json").stdout)["changes"] == []
    changed = (*diff, "--setting", "honeyworks-queen-survival=0.5")
    markdown = run(*changed, "--format", "markdown", "--site-url", "https://example.org/pr/1", status=3).stdout
    assert "(https://example.org/pr/1/recipes/honeycomb.html)" in markdown
    assert run(*changed, "--changelog", status=3).stdout.startswith("-" * 99 + "\nVersion: 1.2.0")


def test_commands_take_options_and_pages_from_mkdocs_yml_and_build_stays_offline(tmp_path):
    options = {"setting": {"honeyworks-queen-survival": 0.5}}
    pages = {"guide.md": "# Guide\n\n[](recipe:honeycomb)"}
    write_project(tmp_path, pages, options, plugins=["search", "offline"], repo_url="https://github.com/a/b")
    site = build_site("--strict", "--language", "de", cwd=tmp_path)
    assert "1 mit einer Chance von 50 %" in words(site, "recipes/honeycomb.html")
    html = read(site, "guide.html")
    assert "assets/search.js" in html and "Honeycomb" not in words(site, "guide.html")
    assert not any(outside in html for outside in ("unpkg.com", "fonts.googleapis", 'data-md-component="source"'))
    assert dead_links(site) == []


def test_a_mkdocs_yml_about_something_else_is_passed_over():
    dump = json.loads(run("dump", "--raw", "--game", game_folder("1.1"), cwd=ROOT).stdout)
    assert "iron-plate" in dump["recipe"] and "honeycomb" not in dump["recipe"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dump", "absent"], "absent"),
        (["dump", EXAMPLE_MOD, "--setting", "nonsense"], "must be NAME=VALUE"),
        (["dump", "-f", "absent.yml"], "absent.yml"),
        (["build", EXAMPLE_MOD, "--out", EXAMPLE_MOD], "did not write"),
        (["build", EXAMPLE_MOD, "--docs", "absent"], "no such folder of pages"),
        (["build", EXAMPLE_MOD, "--api", EXAMPLE_MOD / "info.json"], "a mod's info.json"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    assert message in run(*arguments, *NO_GAME, status=1).stderr


def test_a_mods_error_cannot_pass_for_a_runners_command(tmp_path):
    folder = write_mod(tmp_path, data='error("\\n::error::injected")')
    lines = run("dump", folder, *NO_GAME, status=1).stderr.splitlines()
    assert any("injected" in line for line in lines) and not any(line.lstrip().startswith("::") for line in lines)


def test_a_fault_of_ours_is_one_message_unless_verbose(monkeypatch):
    monkeypatch.setattr("mkdocs_factorio.pipeline.project.Project.dump", lambda _self: 1 / 0)
    assert "ZeroDivisionError" in run("dump", EXAMPLE_MOD, *NO_GAME, status=1).stderr
    assert "Traceback" in run("dump", EXAMPLE_MOD, *NO_GAME, "--verbose", status=1).stderr
