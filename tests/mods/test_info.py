import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.info import accepts, parse_dependency, parse_version
from mkdocs_factorio.mods.mod import Dependency, Version
from tests.support.inline import write_mod
from tests.support.mod_files import resolve


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("base", Dependency("base")),
        ("Flare Stack >= 2.2.4", Dependency("Flare Stack", "", ">=", Version(2, 2, 4))),
        ("? Squeak Through", Dependency("Squeak Through", "?")),
        ("?a>=1.02", Dependency("a", "?", ">=", Version(1, 2, 0))),
        ("(?) a < 1.0.0", Dependency("a", "(?)", "<", Version(1, 0, 0))),
        (" ~ a = 0.18.00 ", Dependency("a", "~", "=", Version(0, 18, 0))),
        ("+ quality", Dependency("quality", "+")),
        ("! a >= 9.0.0", Dependency("a", "!")),
        ("Mod 2 1.0", Dependency("Mod 2 1.0")),
        ("", None),
        ("? ", None),
        ("a >= x", None),
        ("a => 1.0", None),
        ("a >= 65536.0", None),
    ],
)
def test_dependencies(text, expected):
    assert parse_dependency(text) == expected


@pytest.mark.parametrize(
    ("operator", "accepted"), [("<", "9"), ("<=", "9 10"), ("=", "10"), (">=", "10 11"), (">", "11")]
)
def test_operators_compare_numbers(operator, accepted):
    dependency = parse_dependency(f"a {operator} 1.10")
    assert [minor for minor in (9, 10, 11) if accepts(dependency, Version(1, minor, 0))] == [
        *map(int, accepted.split())
    ]


@pytest.mark.parametrize("text", ["1.0", "1.0.0.0", "1.0.65536", "1.0.-1", "v1.0.0", "١.٠.٠", 1, None])
def test_a_version_is_three_small_integers(text):
    assert parse_version(text) is None


def test_b2_leading_zeros(tmp_path):
    assert str(resolve(write_mod(tmp_path, version="0.18.00")).mods[0].version) == "0.18.0"


def test_no_dependencies_field_means_base_and_an_empty_list_means_none(tmp_path):
    mod_set = resolve(write_mod(tmp_path, "a"), write_mod(tmp_path, "b", dependencies=[]))
    assert (mod_set.get("a").dependencies, mod_set.get("b").dependencies) == ((Dependency("base"),), ())


def test_feature_flags_and_text(tmp_path):
    (mod,) = resolve(write_mod(tmp_path, spoiling_required=True, quality_required=False, author=["A", "B"])).mods
    assert (mod.feature_flags, mod.author) == ({"spoiling"}, "A, B")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_info_as_an_editor_saved_it(tmp_path, encoding):
    info = '{"name": "a", "version": "1.0.0",\r\n"factorio_version": "2.0", "title": "Café"}'
    assert (
        resolve(write_mod(tmp_path / "mes modèles", files={"info.json": info.encode(encoding)})).mods[0].title == "Café"
    )


def test_every_fault_of_every_info_file_at_once(tmp_path):
    first = write_mod(tmp_path, "a", files={"info.json": json.dumps({"name": "../a", "dependencies": [7]})})
    with pytest.raises(FactorioError) as caught:
        resolve(first, write_mod(tmp_path, "b", version="1.0"))
    for part in ('"name" is "../a"', '"version" is missing', "dependency 7", '"version" is "1.0"', "info.json"):
        assert part in str(caught.value)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("ab ?()!~+<=>.019", max_size=14))
def test_a_dependency_that_parses_survives_being_written_again(text):
    if dependency := parse_dependency(text):
        clause = f" {dependency.operator} {dependency.version}" if dependency.operator else ""
        assert parse_dependency(f"{dependency.prefix} {dependency.name}{clause}") == dependency
