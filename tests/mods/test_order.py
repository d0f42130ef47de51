import pytest

from mkdocs_factorio.errors import FactorioError
from tests.support.inline import write_mod
from tests.support.mod_files import names, resolve, write_game


def load(folder, dependencies, **options):
    mods = [write_mod(folder / "mods", name, dependencies=listed) for name, listed in dependencies.items()]
    return names(resolve(*mods, game=write_game(folder / "game"), **options))


@pytest.mark.parametrize(
    ("dependencies", "expected"),
    [
        pytest.param({"a": ["b"], "b": ["base"], "z": ["base"]}, "core base b z a", id="depth before name"),
        pytest.param({"m10": ["base"], "m2": ["base"], "m-1": ["base"]}, "core base m-1 m2 m10", id="natural sort"),
        pytest.param({"Water": ["base"], "visible": ["base"]}, "core base visible Water", id="B3 case is ignored"),
        pytest.param({"a": [], "z": []}, "core a base z", id="no dependency may run before base"),
        pytest.param({"a": ["base", "? z"], "z": ["base"]}, "core base z a", id="optional"),
        pytest.param({"a": ["base", "(?) z"], "z": ["base"]}, "core base z a", id="hidden optional"),
        pytest.param({"a": ["base", "+ z"], "z": ["base"]}, "core base z a", id="recommended"),
        pytest.param({"a": ["base", "? gone", "! bad"], "b": ["base"]}, "core base a b", id="absent adds no depth"),
        pytest.param({"a": ["base", "~ z"], "z": ["a"]}, "core base a z", id="tilde allows a cycle"),
        pytest.param({"a": ["base", "c"], "b": ["base"], "c": ["b"], "d": ["b"]}, "core base b c d a", id="deepest"),
    ],
)
def test_load_order(tmp_path, dependencies, expected):
    assert load(tmp_path, dependencies) == expected.split()


def test_a_mod_that_we_go_without_keeps_its_depth(tmp_path):
    assert load(tmp_path, {"a": ["base", "art"], "b": ["base"]}, allow_missing=("art",)) == ["core", "base", "b", "a"]


def test_order_is_the_same_without_the_game(tmp_path):
    assert names(resolve(write_mod(tmp_path, "a"), write_mod(tmp_path, "z", dependencies=[]))) == ["z", "a"]


def test_a_cycle_is_named(tmp_path):
    with pytest.raises(FactorioError, match=r"cycle: (a -> b -> a|b -> a -> b).*'~'"):
        load(tmp_path, {"a": ["b"], "b": ["? a"]})
