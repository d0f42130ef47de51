"""No number that Lua can hold stops a page, a table, a dump or a diff."""

import json
import shutil
from dataclasses import dataclass

import pytest

from mkdocs_factorio.analysis.costs.cycles import gaining_cycles
from tests.support.games import EXAMPLE_MOD
from tests.support.sites import article, build_site, run, words

# Gives a share of all numbers a value. The choice is the same on every run.
SPREAD = """
local state = %d
local function visit(values)
  for key, value in pairs(values) do
    state = state * 16807 %% 2147483647
    if type(value) == "table" then visit(value)
    elseif type(value) == "number" and state / 2147483647 < %s then values[key] = %s end
  end
end
visit(data.raw)
"""


def example_with(folder, lua):
    mod = shutil.copytree(EXAMPLE_MOD, folder / "mod")
    (mod / "data-final-fixes.lua").write_text(lua)
    return mod


def test_the_largest_speed_fills_its_bar(tmp_path):
    mod = example_with(tmp_path, 'data.raw["assembling-machine"].workbench.crafting_speed = 1e308')
    site = build_site(mod, "--game", "none")
    assert "1×10³⁰⁸" in words(site, "compare/assembling-machine.html")
    assert 'data-v="1e+308" style="--share:100%"' in article(site, "compare/assembling-machine.html")


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    ("value", "share"), [("1e308", 1), ("-1e308", 0.3), ("math.huge", 0.3), ("0/0", 0.3), ("5e-324", 0.3)]
)
def test_every_output_is_written(tmp_path, value, share):
    mod = example_with(tmp_path, SPREAD % (12345, share, value))
    assert "candle" in json.loads(run("dump", mod, "--game", "none").stdout)["recipes"]
    assert "changed" in run("diff", mod, "--game", "none", "--against", EXAMPLE_MOD).stdout
    site = build_site(mod, "--game", "none", "--checks-page", "--against", EXAMPLE_MOD)
    assert "Candle" in words(site, "recipes/candle.html")


@dataclass(eq=False)
class Way:
    inputs: dict
    outputs: dict


def test_the_search_for_free_loops_ends_when_a_gain_is_beyond_the_solver():
    multiplying, returning = Way({0: 1}, {1: 1e160}), Way({1: 1}, {0: 1})
    assert list(gaining_cycles([multiplying, returning], {0, 1}, lambda cycle: cycle[-1])) == []
