import logging
from pathlib import Path

import pytest

import mkdocs_factorio
from mkdocs_factorio.cache import cache_directory
from mkdocs_factorio.mods.base_revision import earlier_mods
from mkdocs_factorio.mods.downloads.locking import lock_project
from mkdocs_factorio.mods.resolve import resolve_mods
from tests.support.games import game_folder
from tests.support.inline import write_mod
from tests.support.mod_files import commit, options, resolve, write_game

LOCALE = {
    "base/locale/en/base.cfg": "[entity-name]\nsmall-lamp=Lamp",
    "base/locale/de/base.cfg": "[entity-name]\nsmall-lamp=Lampe",
    "core/locale/en/core.cfg": "",
    "base/locale/../../../../escaped.cfg": "",
    "base/graphics/sprites.lua": "",
}


def has_locale(mod_set):
    return mod_set.get("base").files.read("locale/en/base.cfg") is not None


def test_a_bare_clone_gets_the_game_and_its_names_in_any_language(net, tmp_path):
    net.game("2.0.77", LOCALE, game_folder("2.0"))
    mod = write_mod(tmp_path, data="-- nothing")
    for language, expected in (("en", "Lamp"), ("de", "Lampe")):
        assert mkdocs_factorio.load(mod, download=True, language=language).items["small-lamp"].title == expected
    assert len(net.requests) == 5 and not list(cache_directory().parent.rglob("escaped.cfg"))


@pytest.mark.parametrize(
    ("series", "clause", "expected"),
    [("1.1", "base", "1.1.110"), ("2.0", "base < 2.0.70", "2.0.69"), ("2.1", "space-age >= 2.1.30", "2.1.30")],
)
def test_the_newest_known_version_that_fits(net, tmp_path, series, clause, expected):
    net.game(expected, LOCALE)
    mod_set = resolve(write_mod(tmp_path, series=series, dependencies=[clause]), game=None, download=True)
    assert (str(mod_set.game_version), has_locale(mod_set)) == (expected, True)


def test_nothing_is_fetched_for_a_game_that_the_user_supplies(net, tmp_path, monkeypatch):
    mod, game = write_mod(tmp_path), write_game(tmp_path / "games" / "checkout")
    resolve(mod, game=game, download=True)
    resolve(mod, game="none", download=True)
    monkeypatch.setenv("FACTORIO_PATH", str(game))
    resolve(mod, game=None, download=True)
    assert net.requests == []


def test_an_install_without_the_expansion_gives_way(net, tmp_path, home):
    net.game("2.0.77", LOCALE)
    write_game(home / "factorio" / "data", expansions=False)
    assert resolve(write_mod(tmp_path, dependencies=["space-age"]), game=None, download=True).get("space-age")


def test_a_version_gets_its_names_only_with_download_and_on_both_sides_of_a_diff(net, tmp_path):
    net.game("2.0.77", LOCALE)
    commit(mod := write_mod(tmp_path))
    assert not has_locale(resolve(mod, game="2.0.77")) and net.requests == ["/tags/2.0.77.zip"]
    given = options(mod, game="2.0.77", download=True)
    assert has_locale(earlier_mods("HEAD", given, resolve_mods(given), tmp_path / "scratch"))


def test_the_lock_holds_the_game_s_version(net, tmp_path):
    for version in ("2.0.70", "2.0.77"):
        net.game(version, LOCALE)
    mod = write_mod(tmp_path)
    resolve(mod, game="2.0.77")
    lock_project(options(mod, game=write_game(tmp_path / "games" / "install", "2.0.70"), download=True))
    assert "game: 2.0.70" in Path("factorio-mods.lock").read_text(encoding="utf-8")
    assert resolve(mod, game=None, download=True).game_version == (2, 0, 70)


@pytest.mark.parametrize(
    ("path", "answer", "cause"),
    [
        ("/get-download/2.0.77/", (404, b""), "404"),
        ("/2.0.77.tar.xz", (200, b"<html>"), "SHA-256"),
        ("/download/sha256sums/", (200, b"0" * 64 + b"  factorio_headless_x64_2.0.77.tar.xz"), "SHA-256"),
    ],
)
def test_without_the_archive_we_go_on_with_one_message(net, tmp_path, caplog, path, answer, cause):
    net.game("2.0.77", LOCALE)
    net.files.routes[path] = answer
    with caplog.at_level(logging.INFO):
        found = [has_locale(resolve(write_mod(tmp_path), game=None, download=True)) for _ in range(2)]
    assert found == [False, False]
    assert [(cause in r.message, r.levelname) for r in caplog.records if "could not" in r.message] == [(True, "INFO")]
    assert [path.name for path in cache_directory().glob("games/*")] == ["2.0.77"]
