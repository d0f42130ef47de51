import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks import run_checks
from tests.support.models import mod, vanilla_analysis

# Each finding is expected at the line that ends in its prototype's name.
LUA = """
local seen = data.raw.technology["logistics"].effects
data.raw.technology["logistics"].localized_description = {"x"} -- logistics
data.raw.item.pipe.order = "a"
table.insert(data.raw.recipe.pipe.ingredients, {type = "item", name = "nothing", amount = 1}) -- pipe
data.raw.recipe.pipe.ingredients[1].amount = 2
local lamp = data.raw.recipe["small-lamp"]
lamp.order = "b"
lamp.energy_required = 0 -- small-lamp
lamp = data.raw.recipe.radar
lamp.energy_required = 1
local function add_prerequisite(name, other) table.insert(data.raw.technology[name].prerequisites, other) end
add_prerequisite("gate", "nowhere") -- gate
for name, fluid in pairs(data.raw.fluid) do
  if name:find("^lubr") then fluid.localised_name = {"", 1} end -- lubricant
end
for _, name in pairs{"boiler", "stone-wall"} do
  local recipe = data.raw.recipe[name]
  table.insert(recipe.ingredients, {type = "fluid", name = "water", amount = 1}) -- stone-wall
end
data:extend{
  {type = "item", name = "cog", stack_size = 1, localised_name = "Cog", icon = "__base__/graphics/icons/coal.png"},
  {
    type = "recipe",
    name = "cog",
    ingredients = {},
    results = {{type = "item", name = "cog", amount = 1}},
    energy_required = -1, -- cog
  },
}
"""
EXPECTED = {line.rpartition("-- ")[2]: number for number, line in enumerate(LUA.splitlines(), 1) if "-- " in line}


@pytest.fixture(scope="module")
def lines():
    findings = run_checks(Analysis(mod(LUA, on_game=True)), vanilla_analysis("2.0"))
    return {each.ref.name: each.source_line for each in reversed(findings) if each.root}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_finding_points_at_the_line_that_set_the_field(lines, name):
    assert lines[name] == f"__test-mod__/data.lua:{EXPECTED[name]}"
