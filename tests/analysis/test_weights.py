import json

import pytest

from mkdocs_factorio.analysis.weights import rocket_capacity
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.weights import item_weight
from tests.support.inline import write_mod
from tests.support.models import mod, vanilla
from tests.support.sites import run

HELPERS = """
  local function item(name, weight) data:extend{{type="item", name=name, stack_size=10, weight=weight}} end
  local function recipe(name, from, amount, to, more)
    local made = {type="recipe", name=name, ingredients={{type="item", name=from, amount=amount}},
                  results={{type="item", name=to, amount=1}}}
    for key, value in pairs(more or {}) do made[key] = value end
    data:extend{made}
  end
  item("plate", 1000) item("frame")
"""
FRAME = Ref("item", "frame")


@pytest.mark.parametrize(
    ("lua", "grams", "capacity"),
    [
        ("", 100, 10_000),
        ('recipe("frame", "plate", 10, "frame")', 100_000, 10),
        ('recipe("frame", "plate", 60, "frame", {allow_productivity=true})', 100_000 / 3, 30),
        ('recipe("frame", "plate", 600, "frame")', 300_000, 3),
        ('recipe("frame", "plate", 4000, "frame")', 2_000_000, 0),
        ('recipe("a", "plate", 600, "frame") recipe("frame", "plate", 800, "frame")', 400_000, 2),
        ('recipe("a", "plate", 600, "frame", {allow_decomposition=false})', 100, 10_000),
        ('item("bar") recipe("bar", "frame", 1, "bar") recipe("frame", "bar", 1, "frame")', 100, 10_000),
        ('data.raw.item.frame.flags = {"only-in-cursor", "spawnable"}', 0, None),
    ],
)
def test_a_weight_is_derived_from_the_recipe(lua, grams, capacity):
    game = mod(HELPERS + lua)
    assert (item_weight(game, FRAME), rocket_capacity(game, FRAME)) == (pytest.approx(grams), capacity)


@pytest.mark.parametrize(("series", "key"), [("2.0", "rocket_lift_weight"), ("2.1", "default_rocket_lift_weight")])
def test_a_mod_can_change_what_a_rocket_lifts(series, key):
    game = mod(f'{HELPERS} data:extend{{{{type="utility-constants", name="default", {key}=5000}}}}', series=series)
    assert rocket_capacity(game, Ref("item", "plate")) == 5


def test_nothing_has_a_weight_before_2_0():
    assert rocket_capacity(vanilla("1.1"), Ref("item", "iron-plate")) is None


def test_a_dump_has_the_capacity_and_a_diff_names_only_the_weight_that_was_changed(tmp_path):
    lua = HELPERS + 'recipe("frame", "plate", 600, "frame")'
    saved = tmp_path / "before.json"
    saved.write_text(run("dump", write_mod(tmp_path / "a", data=lua), "--game", "none").stdout, encoding="utf-8")
    assert json.loads(saved.read_bytes())["items"]["frame"]["rocket_capacity"] == 3
    after = write_mod(tmp_path / "b", data=lua + ' item("plate", 2000)')
    report = run("diff", after, "--game", "none", "--against", saved).stdout
    assert ("Plate" in report, "Frame" in report) == (True, False)
