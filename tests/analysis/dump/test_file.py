import copy
import gzip
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.analysis.diff import compare
from mkdocs_factorio.analysis.dump import is_dump_file, read_dump
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.migrations import Renames
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.diff import as_text
from tests.support.diffs import dump_of, told, world

# Saved by the first release. Never write it again: it stands for the files that users keep.
FORMAT_1 = Path(__file__).with_name("format-1.json")
DEARER_GEAR = "raw.recipe.gear.ingredients[1].amount = 3"
CONTRACT = {
    "recipes": "title mod time enabled hidden categories unlocked_by ingredients products hand_cost raw_cost",
    "technologies": "title mod level max_level prerequisites unlocks count time ingredients cumulative_cost",
}


def saved(folder, content):
    path = folder / "base.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return path


def test_a_dump_of_format_1_is_a_full_base():
    before = read_dump(FORMAT_1)
    unchanged = compare(before, dump_of(world()), Renames())
    assert unchanged.is_empty
    diff = compare(before, dump_of(world(f"{DEARER_GEAR} raw.item.car.stack_size = 1")), Renames())
    assert told(diff) == ["recipe gear: Ingredient Plate: 2 → 3", "item car: Stack size: 50 → 1"]


def test_results_of_another_method_are_not_compared():
    before, after = dump_of(world()), dump_of(world(f"{DEARER_GEAR} raw.technology.cars.effects = {{}}"))

    def reported(**methods):
        diff = compare(before | {"methods": before["methods"] | methods}, after, Renames())
        assert bool(diff.mismatches) == bool(methods)
        return {effect.what for effect in diff.effects} | {"findings" for _ in diff.introduced}

    assert reported() == {"raw_cost", "reachability", "findings"}
    assert reported(costs=99) == {"reachability", "findings"}
    assert reported(progression=1) == {"raw_cost", "findings"}
    assert reported(findings=1) == {"raw_cost", "reachability"}


def test_a_dump_with_only_the_contracts_keys(tmp_path):
    full = dump_of(world())
    least = {key: full[key] for key in ("format", "methods", "game", "mods")} | {
        section: {name: {key: record[key] for key in keys.split()} for name, record in full[section].items()}
        for section, keys in CONTRACT.items()
    }
    before = read_dump(saved(tmp_path, least))
    assert compare(before, full, Renames()).is_empty
    diff = compare(before, dump_of(world(DEARER_GEAR)), Renames())
    assert told(diff) == ["recipe gear: Ingredient Plate: 2 → 3"]
    assert [effect.causes for effect in diff.effects] == [(Ref("recipe", "gear"),)] * 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_as_a_shell_may_have_saved_it(encoding, tmp_path):
    assert read_dump(saved(tmp_path, FORMAT_1.read_text().encode(encoding))) == read_dump(FORMAT_1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b'{"format": 1, "recipes": {"ge', "it is cut off"),
        (gzip.compress(b"{}"), "Unpack it first"),
        ({"recipe": {}, "item": {}}, "`dump --raw` or the game's `--dump-data`"),
        ({"format": 1, "changes": [], "effects": []}, "a report from `diff` or `check`"),
        ({"name": "a", "version": "1.0.0"}, "info.json"),
        ([], "not a saved dump"),
        ({"format": 2, "recipes": []}, "has format 2.*Upgrade"),
        ({"format": "1", "recipes": {}, "technologies": {}}, "/format"),
        ({"format": 1, "recipes": {}}, "top level.*missing required field `technologies`"),
        (
            {"format": 1, "technologies": {}, "recipes": {"a": {"products": [{"type": "item"}]}}},
            r"/recipes/a: .*`name`.*products\[0\]",
        ),
        (b'{"format": 1, "technologies": {"a": {"count": NaN}}, "recipes": {}}', "/technologies/a: .*count"),
        ({"format": 1, "technologies": {"a": {"count": 10**400}}, "recipes": {}}, "/technologies/a: .*count"),
        (
            {"format": 1, "technologies": {}, "recipes": {"a": {"other_difficulty": {"time": "x"}}}},
            "a/other_diff.*time",
        ),
        ({"format": 1, "technologies": {}, "recipes": {}, "others": {"tile": {"a": []}}}, "/others/tile/a"),
    ],
)
def test_other_files_get_a_message(content, message, tmp_path):
    with pytest.raises(FactorioError, match=f"base.json.*{message}"):
        read_dump(saved(tmp_path, content))


def places(value, path=()):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from places(child, (*path, key))


SOUND = json.loads(FORMAT_1.read_text())
# One place for each shape of path, so that rare keys are tried as often as common ones.
PLACES = list({(path[0], *path[2:]): path for path in places(SOUND)}.values())


@settings(derandomize=True, deadline=None, max_examples=250)
@given(st.sampled_from(PLACES), st.sampled_from([..., None, 0, -1, 1e308, True, "x", [], ["x"], {}, {"x": 1}]))
def test_a_damaged_dump_is_refused_or_compared(tmp_path_factory, place, value):
    damaged = holder = copy.deepcopy(SOUND)
    for key in place[:-1]:
        holder = holder[key]
    if value is ...:
        del holder[place[-1]]
    else:
        holder[place[-1]] = value
    try:
        before = read_dump(saved(tmp_path_factory.getbasetemp(), damaged))
    except FactorioError as error:
        assert "dump" in error.message
    else:
        assert as_text(compare(before, SOUND, Renames())).endswith("\n")


def test_which_paths_are_dumps(tmp_path):
    (tmp_path / "mod.zip").write_bytes(b"")
    (tmp_path / "download").write_bytes(b"PK\x03\x04")
    paths = [FORMAT_1, tmp_path, tmp_path / "mod.zip", tmp_path / "download", tmp_path / "main"]
    assert list(map(is_dump_file, paths)) == [True, False, False, False, False]
