import pytest

from mkdocs_factorio.errors import FactorioError
from tests.support.inline import write_mod
from tests.support.mod_files import names, resolve, write_game, write_zip, zip_entries, zip_mod


@pytest.mark.parametrize("folder", ["Flare Stack", "Flare Stack_1.0.0", "a-clone-of-it"])
def test_a_folder_of_any_name(tmp_path, folder):
    assert resolve(write_mod(tmp_path, "Flare Stack").rename(tmp_path / folder)).documented == ("Flare Stack",)


@pytest.mark.parametrize("prefix", ["a_1.0.0/", "any name/", "", "repository-main/src/", "windows\\"])
def test_b1_a_zip_with_any_top_folder_and_extras(tmp_path, prefix):
    entries = {"__MACOSX/info.json": "junk", **zip_entries(write_mod(tmp_path, "a", data="x = 1"), prefix)}
    assert resolve(write_zip(tmp_path / "a_1.0.0.zip", entries)).get("a").files.read("data.lua") == b"x = 1"


def test_a_repository_with_its_mod_in_a_subfolder(tmp_path):
    (tmp_path / ".git").mkdir()
    write_mod(tmp_path / "src", "a")
    (tmp_path / "404.html").touch()
    write_mod(tmp_path / "tests", "fixture")
    write_mod(tmp_path / "node_modules", "package")
    assert resolve(tmp_path).documented == resolve().documented == ("a",)


def test_a_repository_of_several_mods(tmp_path):
    (tmp_path / ".git").mkdir()
    write_mod(tmp_path, "b", dependencies=["a"])
    write_mod(tmp_path, "a")
    assert resolve(tmp_path).documented == resolve(folder=tmp_path).documented == ("a", "b")


def test_no_mod_means_the_one_here(tmp_path):
    write_mod(write_mod(tmp_path, "a") / "compatibility", "inner")
    assert resolve(folder=tmp_path / "a").documented == ("a",)


def test_no_mod_here_means_the_game_without_its_expansions(tmp_path):
    write_mod(tmp_path, "merely-lying-here")
    mod_set = resolve(game=write_game(tmp_path / "game"))
    assert (names(mod_set), mod_set.documented) == (["core", "base"], ("base",))


def test_inside_a_checkout_of_the_game_the_wiki_is_about_the_game(tmp_path):
    mod_set = resolve(game=None, folder=write_game(tmp_path / "game"))
    assert (names(mod_set), mod_set.documented) == (["core", "base"], ("base",))


def test_an_expansion_named_by_its_path(tmp_path):
    mod_set = resolve(write_game(tmp_path / "game") / "quality", game=None)
    assert mod_set.documented == ("quality",)
    assert mod_set.get("quality").builtin


def test_the_highest_version_wins_and_then_a_folder(tmp_path):
    folder = write_mod(tmp_path, "a", version="1.10.0")
    copies = [zip_mod(tmp_path, "a", "1.10.0"), folder, zip_mod(tmp_path, "a", "1.9.0")]
    assert resolve(*copies).get("a").files.location == folder
    assert str(resolve(*copies, zip_mod(tmp_path, "a", "1.11.0")).get("a").version) == "1.11.0"


def test_paths_start_at_the_given_folder(tmp_path):
    write_mod(tmp_path / "project" / "x", "a")
    write_game(tmp_path / "project" / "game")
    assert names(resolve("x/a", game="game", folder=tmp_path / "project")) == ["core", "base", "a"]


def test_paths_that_are_no_mod(tmp_path):
    write_mod(tmp_path, "my-mod")
    (tmp_path / "empty").mkdir()
    with pytest.raises(FactorioError) as caught:
        resolve("my_mod", "empty", write_zip(tmp_path / "x.zip", {"a": "b"}), write_game(tmp_path / "game"))
    for part in ("Did you mean 'my-mod'", "no info.json here", "zip holds no info.json", "Name it with --game"):
        assert part in str(caught.value)


def test_nothing_at_all():
    with pytest.raises(FactorioError, match=r"nothing to document.*--game"):
        resolve(game=None)


@pytest.mark.parametrize("paths", [(), (".",)])
@pytest.mark.parametrize(
    "info",
    [
        "{ broken",
        '{"name": "bad", "version": "$VERSION"}',
        '{"name": "bad", "version": "1.0.0", "factorio_version": "0.17"}',
        '{"name": "bad", "version": "1.0.0", "factorio_version": "2.0", "dependencies": ["! good"]}',
    ],
)
def test_a_bad_sibling_leads_to_naming_the_folder(tmp_path, paths, info):
    (tmp_path / ".git").mkdir()
    good = write_mod(tmp_path / "mods", "good")
    (write_mod(tmp_path / "mods", "bad") / "info.json").write_text(info)
    example = "" if "!" in info else " mods/good`"
    with pytest.raises(FactorioError, match=f"all 2 mods .* name the folder .* build{example}"):
        resolve(*paths)
    assert names(resolve(good)) == ["good"]
    with pytest.raises(FactorioError) as caught:
        resolve("mods/good", "mods/bad")
    assert "name the folder" not in str(caught.value)
