from dataclasses import replace

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.loader import run_stages
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions

SETTINGS = """local function add(kind, name, default, setting)
  setting = setting or {}
  setting.type, setting.name, setting.default_value = kind .. "-setting", name, default
  setting.setting_type = setting.setting_type or "startup"
  data:extend {setting}
end
add("bool", "hard", false)
add("bool", "forced", false, {hidden = true, forced_value = true})
add("bool", "shown", false, {forced_value = true})
add("int", "count", 3, {minimum_value = 1, maximum_value = 10})
add("double", "ratio", 0.5, {maximum_value = math.huge})
add("string", "mode", "easy", {allowed_values = {"easy", "expert"}})
add("string", "only", "a", {allowed_values = {"b"}})
add("color", "tint", {r = 255, g = 51})
add("int", "runtime", 1, {setting_type = "runtime-global"})
"""
DEFAULTS = {
    "hard": False,
    "forced": True,
    "shown": False,
    "count": 3,
    "ratio": 0.5,
    "mode": "easy",
    "only": "b",
    "tint": {"r": 1, "g": 0.2, "b": 0, "a": 1},
}


@pytest.fixture
def configurable(mod):
    return mod(settings=SETTINGS, data="data:extend {{type = 't', name = 't', seen = settings}}")


def test_b6_the_data_stage_sees_only_startup_values(load, configurable):
    raw = load(configurable)
    assert raw.prototypes["t"]["t"]["seen"] == {"startup": {name: {"value": value} for name, value in DEFAULTS.items()}}
    assert (raw.setting_values, raw.warnings) == (DEFAULTS, ())
    assert (raw.settings["runtime"]["type"], raw.setting_origins["runtime"]) == ("int-setting", "test-mod")


@pytest.mark.parametrize(
    ("stored", "changed"),
    [
        ({"hard": True, "count": 7.0, "ratio": 2, "mode": "expert"}, True),
        ({"hard": 1, "forced": False, "count": 11, "ratio": "2", "mode": "gone", "only": "a", "stranger": 1}, False),
    ],
)
def test_stored_values_count_only_when_valid(configurable, stored, changed):
    mod_set = replace(resolve_mods(LoadOptions((configurable,), "none")), stored_settings=stored)
    assert run_stages(mod_set).setting_values == DEFAULTS | (stored if changed else {})


def test_chosen_text_takes_the_settings_type(load, configurable):
    chosen = {"hard": "true", "count": "4", "ratio": "1e2", "mode": "expert", "tint": "#ff000033"}
    expected = {"hard": True, "count": 4, "ratio": 100, "mode": "expert", "tint": {"r": 1, "g": 0, "b": 0, "a": 0.2}}
    assert load(configurable, settings=chosen).setting_values == DEFAULTS | expected


def test_every_bad_choice_is_reported_at_once(load, configurable):
    chosen = {"cuont": 1, "count": 2.5, "hard": "maybe", "mode": "exprt", "forced": False, "runtime": 2, "tint": "red"}
    with pytest.raises(FactorioError) as caught:
        load(configurable, settings=chosen)
    hints = [
        "Did you mean 'count'?",
        "whole number",
        "true or false",
        "Did you mean 'expert'?",
        "forces it",
        "not a startup",
    ]
    assert [hint for hint in ["7 problems", *hints] if hint not in str(caught.value)] == []


def test_a_baseline_passes_over_settings_that_it_lacks(load, configurable):
    raw = load(configurable, settings={"stranger": 1, "count": "5"}, ignore_unknown_settings=True)
    assert raw.setting_values == DEFAULTS | {"count": 5}


def test_bad_defaults(mod, load):
    declare = "data:extend {{type = 'int-setting', name = 'n', setting_type = 'startup', %s}}"
    [warning] = load(mod(settings=declare % "default_value = 0, minimum_value = 1")).warnings
    assert "'n' of the mod 'test-mod': its minimum is 1" in warning
    with pytest.raises(FactorioError, match="'n' of the mod 'test-mod' needs a valid default_value"):
        load(mod(settings=declare % ""))
