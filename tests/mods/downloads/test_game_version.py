"""Which patch of the game is taken. The versions here are later than any that the project knows of."""

import logging
from pathlib import Path

import pytest
import yaml

from mkdocs_factorio.cache import cache_directory
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.downloads.locking import download_project, lock_project
from mkdocs_factorio.options import Variant
from tests.support.inline import write_mod
from tests.support.mod_files import commit, git, options, resolve, versions, write_game, write_zip, zip_entries, zip_mod


@pytest.fixture
def tag(net, monkeypatch):
    """Publishes tags of a data repository, which serves their zips as GitHub does."""
    repository, archive = net.repository("data"), "/git/owner/data/archive/refs/tags"
    monkeypatch.setenv("FACTORIO_DATA_URL", f"{net.files.url}{archive}/{{version}}.zip")
    net.log_in()

    def tag(*versions):
        for version in versions:
            git(repository, "tag", version, commit(repository))
            net.game(version)
            net.files.routes[f"{archive}/{version}.zip"] = net.files.routes[f"/tags/{version}.zip"]

    return tag


def mod(folder, *dependencies):
    return write_mod(folder, "mod", series="2.1", dependencies=dependencies)


def load(folder, *dependencies, game=None, download=True, **others):
    return resolve(mod(folder, *dependencies), game=game, download=download, **others)


def have(version):
    write_game(cache_directory() / "games" / version, version)


@pytest.mark.parametrize(
    ("clause", "expected"),
    [("base", "2.1.100"), ("base >= 2.1.90", "2.1.100"), ("base < 2.1.100", "2.1.95"), ("? base <= 2.1.94", "2.1.90")],
)
def test_the_newest_tag_that_fits(tag, tmp_path, clause, expected):
    tag("2.1.90", "2.1.100", "2.1.95", "2.2.0")
    assert str(load(tmp_path, clause).game_version) == expected


@pytest.mark.parametrize("game", [None, "2.1"])
@pytest.mark.parametrize("clause", ["base >= 2.1.95", "space-age > 2.1.90", "? base >= 2.1.95"])
def test_a_dependency_s_dependency_brings_a_newer_game(net, tag, tmp_path, clause, game):
    tag("2.1.90", "2.1.95")
    have("2.1.90")
    net.release("lib", series="2.1", dependencies=["deeper"])
    net.release("deeper", "1.0.0", series="2.1")
    net.release("deeper", "2.0.0", series="2.1", dependencies=[clause])
    mod_set = load(tmp_path, "lib", game=game)
    assert (str(mod_set.game_version), versions(mod_set)) == ("2.1.95", {"deeper": "2.0.0", "lib": "1.0.0"})
    assert net.requests.count("/api/mods/deeper/full") == 1


@pytest.mark.parametrize(("clause", "expected"), [("base >= 2.1.95", 95), ("quality", 95), ("? quality >= 2.1.95", 90)])
def test_a_local_dependency_chooses_among_the_installs(net, home, tmp_path, clause, expected):
    write_game(home / "factorio-a" / "data", "2.1.90", expansions=False)
    have("2.1.95")
    zip_mod(tmp_path, "lib", series="2.1", dependencies=[clause])
    assert (load(tmp_path, "lib", download=False).game_version, net.requests) == ((2, 1, expected), [])


@pytest.mark.parametrize(
    ("game", "own", "newest"),
    [("2.1.90", "base", "2.1.95"), (None, "base < 2.1.95", "2.1.95"), (None, "base < 2.1.93", "2.1.999")],
)
def test_an_older_release_is_not_taken_in_silence(net, tag, tmp_path, caplog, game, own, newest):
    tag("2.1.90", "2.1.95")
    net.release("lib", "1.0.0", series="2.1")
    net.release("lib", "2.0.0", series="2.1", dependencies=[f"base >= {newest}"])
    with caplog.at_level(logging.INFO):
        assert versions(load(tmp_path, own, "lib", game=game)) == {"lib": "1.0.0"}
    assert caplog.text.count(f"Using lib 1.0.0, because 2.0.0 needs base >= {newest} and the game is 2.1.90") == 1


def test_a_release_for_a_game_that_is_not_out_yet_gives_way_to_the_one_before(net, tag, tmp_path):
    tag("2.1.90", "2.1.95")
    have("2.1.90")
    for version, game in (("1.0.0", "2.1.90"), ("2.0.0", "2.1.95"), ("3.0.0", "2.1.999")):
        net.release("lib", version, series="2.1", dependencies=[f"base >= {game}"])
    assert versions(load(tmp_path, "lib")) == {"lib": "2.0.0"}
    with pytest.raises(FactorioError, match=r"Factorio 2\.1\.999 .* no such version"):
        load(tmp_path, "base >= 2.1.999")


@pytest.mark.parametrize(
    ("clause", "served"), [("base", "2.1.12"), ("base >= 2.1.95", "2.1.95"), ("base > 2.1.94", "2.1.95")]
)
def test_when_nobody_can_be_asked_the_known_tags_and_the_clauses_decide(net, tmp_path, clause, served):
    net.game(served)
    zip_mod(tmp_path, "lib", series="2.1", dependencies=[clause])
    assert str(load(tmp_path, "lib").game_version) == served


def test_a_mirror_s_folder_is_listed(net, tmp_path):
    net.game("2.1.95")
    net.files.routes["/tags/"] = (200, b'<a href="2.1.90.zip">2.1.90.zip</a> <a href="2.1.95.zip">')
    assert str(load(tmp_path, "base").game_version) == "2.1.95"
    write_zip(tmp_path / "mirror" / "2.1.97.zip", zip_entries(write_game(tmp_path / "game", "2.1.97"), "data/"))
    assert str(load(tmp_path, "base > 2.1.95", game_url=(tmp_path / "mirror").as_uri()).game_version) == "2.1.97"


def locked_game():
    lock_project(options(game=None, download=True))
    return yaml.safe_load(Path("factorio-mods.lock").read_bytes())["game"]


def test_a_lock_holds_the_game_until_it_is_made_again_or_no_longer_fits(net, tag, tmp_path, monkeypatch):
    monkeypatch.chdir(mod(tmp_path, "base"))
    tag("2.1.90")
    assert locked_game() == "2.1.90"
    tag("2.1.95")
    assert str(load(tmp_path, "base").game_version) == "2.1.90"
    (warning,) = load(tmp_path, "base >= 2.1.95").warnings[:1]
    assert "mod needs base >= 2.1.95, but Factorio 2.1.90 is locked" in warning
    tag("2.1.97")
    assert locked_game() == "2.1.97"


def test_a_lock_keeps_the_author_s_version_and_works_before_that_has_a_tag(tag, tmp_path, monkeypatch):
    monkeypatch.chdir(mod(tmp_path, "base"))
    tag("2.1.90")
    monkeypatch.setenv("FACTORIO_PATH", str(write_game(tmp_path / "install" / "data", "2.1.99")))
    assert locked_game() == "2.1.99"
    monkeypatch.delenv("FACTORIO_PATH")
    assert str(load(tmp_path, "base").game_version) == "2.1.90"


def test_the_game_of_a_variant_is_among_the_downloads(net, tag, tmp_path):
    tag("2.1.90", "2.1.95")
    given = options(mod(tmp_path, "base"), game=None, download=True)
    have("2.1.90")
    net.release("friend", series="2.1", dependencies=["base >= 2.1.95"])
    kept = download_project(given, [Variant("friendly", with_mods=("friend",))])
    assert [path.name for path in kept if path.is_dir()] == ["2.1.90", "2.1.95"]
