import json
import logging
from types import SimpleNamespace

import pytest
import yaml

from mkdocs_factorio.cache import cache_directory
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options import Limits
from mkdocs_factorio.scaffold import init_project, mods_for_init, source
from tests.support.inline import write_mod
from tests.support.mod_files import commit, git, options, write_game
from tests.support.runner import read_workflow
from tests.support.sites import run

SOURCE = "git+https://git.example/someone/mkdocs-factorio@v1"


def init(folder, *mods, source=SOURCE, **others):
    given = options(*mods, folder=folder, **{"game": None, **others})
    files = init_project(mods_for_init(given), given, source=source)
    return {path.relative_to(path.anchor).as_posix().partition("/mod/")[2]: written for path, written in files}


def config(folder):
    return yaml.safe_load((folder / "mkdocs.yml").read_text(encoding="utf-8"))


@pytest.fixture
def mod(tmp_path):
    return write_mod(tmp_path, "mod", title="Crème: [color=red]<b>brûlée[/color] #1")


def test_writes_five_files_and_overwrites_nothing(mod, caplog):
    expected = ["mkdocs.yml", "docs/index.md", ".github/workflows/wiki.yml", ".github/workflows/wiki-preview.yml"]
    expected.append(".github/workflows/wiki-cache.yml")
    assert init(mod) == dict.fromkeys(expected, True)
    assert config(mod)["site_name"] == "Crème: bbrûlée #1 wiki"
    assert config(mod)["plugins"] == [{"factorio": {"mods": ["."]}}]
    assert caplog.text == ""
    for name in expected:
        (mod / name).write_text("mine")
    assert init(mod) == dict.fromkeys(expected, False)
    assert {(mod / name).read_text() for name in expected} == {"mine"}
    assert "add `- factorio`" in caplog.text


def test_files_that_do_the_same_job_count_as_there(mod):
    write_mod(mod.parent, "mod", files={"mkdocs.yaml": "plugins: [factorio]", "docs/README.md": "mine"})
    assert list(init(mod).items())[:2] == [("mkdocs.yaml", False), ("docs/README.md", False)]


def test_options_are_kept_and_a_runner_downloads_the_game(mod, tmp_path, caplog):
    game, lib = write_game(tmp_path / "game", "2.0.60"), write_mod(tmp_path, "lib")
    given = {"with_mods": (str(lib), "quality"), "allow_missing": ("art",), "settings": {"a": "on"}, "language": "no"}
    init(mod, mod, game=game, limits=Limits(seconds=300), **given)
    assert config(mod)["plugins"][0]["factorio"] == {
        "mods": ["."],
        "game": "../game",
        "with": ["lib", "quality"],
        "allow_missing": ["art"],
        "setting": {"a": "on"},
        "language": "no",
        "limits": {"seconds": 300},
    }
    assert read_workflow(mod, "wiki.yml")["env"]["FACTORIO_GAME"] == "2.0.60"
    assert caplog.text == ""


def test_only_paths_that_a_runner_has_are_stored(mod, tmp_path, caplog):
    write_mod(tmp_path, "mod", dependencies=["lib", "space-age"], files={".gitignore": "ignored"})
    commit(mod)
    for folder, expected in (("../elsewhere", None), ("ignored", None), ("vendor", "vendor")):
        write_mod(mod / folder, "lib")
        init(mod, mods_dir=mod / folder)
        assert config(mod)["plugins"][0]["factorio"].get("mods_dir") == expected
        (mod / "mkdocs.yml").unlink()


def test_a_bare_clone_needs_no_network_and_hears_what_the_workflows_will_do(net, mod, tmp_path, caplog):
    write_mod(tmp_path, "mod", dependencies=["lib", "private", "space-age"])
    with caplog.at_level(logging.INFO):
        init(mod, mod_sources={"private": "https://me:invented@git.example/private"})
    assert "will download lib, private." in caplog.text and "GitHub cannot fetch private" in caplog.text
    assert config(mod)["plugins"][0]["factorio"] == {
        "mods": ["."],
        "mod_sources": {"private": "https://git.example/private"},
    }
    assert (read_workflow(mod, "wiki.yml")["env"]["FACTORIO_GAME"], net.requests) == ("2.0.77", [])


def test_files_that_are_already_in_docs_are_named(mod, caplog):
    write_mod(mod.parent, "mod", files=dict.fromkeys(["docs/art/a.psd", "docs/notes.md", "docs/.hidden/b.md"], ""))
    init(mod)
    assert "will be published with the wiki: notes.md, art/a.psd. Move" in caplog.text


@pytest.mark.parametrize(
    ("info", "game", "expected"),
    [({"series": "1.1"}, None, "1.1.110"), ({}, "none", "none"), ({"dependencies": []}, None, "none")],
)
def test_the_runner_s_game_when_there_is_none_here(tmp_path, info, game, expected):
    mod = write_mod(tmp_path, "mod", **info)
    init(mod, game=game)
    assert read_workflow(mod, "wiki-preview.yml")["env"]["FACTORIO_GAME"] == expected


@pytest.mark.parametrize("game", ["1.1.110", None])
def test_the_runner_downloads_a_tag_that_exists(tmp_path, game):
    write_game(cache_directory() / "games" / "1.1.110", "1.1.111")
    mod = write_mod(tmp_path, "mod", series="1.1")
    init(mod, game=game)
    assert read_workflow(mod, "wiki.yml")["env"]["FACTORIO_GAME"] == "1.1.110"


@pytest.mark.parametrize(
    ("installed", "needs", "expected"),
    [
        ("2.1.99", "base", "2.1.99"),
        ("2.1.99", "base >= 2.1.15", "2.1.99"),
        ("2.1.9", "base", "2.1.9"),
        ("2.1.3", "base < 2.1.10", "2.1.9"),
        (None, "space-age > 2.1.98", "2.1.99"),
    ],
)
def test_the_runner_gets_the_author_s_version_if_that_can_have_a_tag(tmp_path, installed, needs, expected):
    mod = write_mod(tmp_path, "mod", series="2.1", dependencies=[needs])
    init(mod, game=installed and write_game(tmp_path / "game", installed))
    assert read_workflow(mod, "wiki.yml")["env"]["FACTORIO_GAME"] == expected


def test_in_a_subfolder_the_workflows_go_to_the_root(mod, tmp_path):
    (tmp_path / ".gitattributes").write_text("*.png filter=lfs")
    (tmp_path / ".gitmodules").touch()
    commit(tmp_path)
    git(tmp_path, "branch", "--move", "trunk")
    init(mod)
    workflow = read_workflow(tmp_path, "wiki.yml")
    build = workflow["jobs"]["build"]
    # YAML 1.1 reads the key `on` as true.
    assert workflow[True]["push"]["branches"] == ["trunk"]
    assert workflow["env"]["WIKI_CONFIG"] == "mod/mkdocs.yml"
    assert build["steps"][0]["with"] == {"persist-credentials": False, "submodules": "recursive", "lfs": True}


@pytest.mark.parametrize(
    "given",
    ["mkdocs-factorio", "mkdocs-factorio==1", "--index-url=a/b", "a/${{ b }}", "git+https://me:key@git.example/a"],
)
def test_sources_that_are_refused(mod, given):
    with pytest.raises(FactorioError, match="source"):
        init(mod, source=given)
    assert not (mod / "mkdocs.yml").exists()


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("https://git.example/a/b", "git+https://git.example/a/b@abc"),
        ("https://token@git.example/a/b", ""),
        ("ssh://git@git.example/a/b", ""),
        ("https://localhost/b", ""),
        ("https://127.0.0.1/b", ""),
        ("file:///a/b", ""),
    ],
)
def test_the_default_source_is_where_this_came_from_if_that_is_public(mod, monkeypatch, caplog, url, expected):
    origin = json.dumps({"url": url, "vcs_info": {"vcs": "git", "commit_id": "abc"}})
    monkeypatch.setattr(source.metadata, "distribution", lambda _name: SimpleNamespace(read_text=lambda _file: origin))
    init(mod, source=None)
    assert read_workflow(mod, "wiki.yml")["env"]["MKDOCS_FACTORIO_SOURCE"] == expected
    assert ("Set MKDOCS_FACTORIO_SOURCE" in caplog.text) == (not expected)


def test_the_flags_for_costs_and_the_site_are_stored_and_used(tmp_path):
    data = 'data:extend{{type="item", name="cog", stack_size=1}, {type="item", name="kit", stack_size=1}}'
    folder = write_mod(tmp_path, "mod", data=data, files={"look/unused.html": ""})
    flags = "--languages de,no --no-readme --exclude *g --prefix wiki --templates look --script-unlock item:kit"
    run("init", "--game", "none", "--source", SOURCE, "--cost-multiplier", "2", *flags.split(), cwd=folder)
    assert config(folder)["plugins"][0]["factorio"] == {
        "mods": ["."],
        "game": "none",
        "cost_multiplier": 2,
        "script_unlocks": ["item:kit"],
        "readme": False,
        "languages": ["de", "no"],
        "exclude": ["*g"],
        "prefix": "wiki/",
        "templates": ["look"],
    }
    run("build", cwd=folder)
    assert sorted(page.name for page in (folder / "site/de/wiki/items").iterdir()) == ["index.html", "kit.html"]


def test_what_a_runner_lacks_for_the_site_is_named(mod, tmp_path):
    (tmp_path / "look").mkdir()
    said = run("init", "--game", "none", "--source", SOURCE, "--templates", "../look", "--game-art", cwd=mod).stderr
    assert config(mod)["plugins"][0]["factorio"] == {"mods": ["."], "game": "none", "game_art": True}
    assert "leaves out `templates`" in said and "in spite of `game_art`" in said
