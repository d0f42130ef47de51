"""What pages hand to "Machines for a rate". tests/browser has what it makes of that."""

import functools

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.production_line import ProductionLines
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.lookups import Lookups
from tests.support.models import mod, vanilla_analysis


@functools.cache
def space_age():
    analysis = vanilla_analysis("2.0", space_age=True)
    return analysis, Lookups(analysis).machine_choices


def line_of(analysis, lines, name):
    recipe = analysis.game.recipes[name]
    cost = analysis.costs.raw(recipe)
    return cost, lines.line_for(cost, analysis.costs.steps(cost), recipe)


@pytest.mark.parametrize(
    ("recipe", "product", "machine"),
    [
        ("automation-science-pack", "iron-gear-wheel", "assembling-machine-1"),
        ("logistic-science-pack", "iron-ore", "electric-mining-drill"),
        ("chemical-science-pack", "iron-plate", "steel-furnace"),
        # Its packs would give Fulgora's and Vulcanus's machines, but nobody has been there yet.
        ("thruster", "electronic-circuit", "assembling-machine-2"),
        ("thruster", "iron-ore", "electric-mining-drill"),
        ("metallurgic-science-pack", "tungsten-ore", "big-mining-drill"),
        ("metallurgic-science-pack", "calcite", "big-mining-drill"),
        ("electromagnetic-science-pack", "accumulator", "electromagnetic-plant"),
        # Nothing burns in space.
        ("space-science-pack", "iron-plate", "electric-furnace"),
    ],
)
def test_the_first_pick_is_the_best_machine_that_a_player_has_there_by_then(recipe, product, machine):
    analysis, choices = space_age()
    cost, line = line_of(analysis, choices.lines, recipe)
    (stage,) = (one for one in (*line.stages, *line.extractions) if one.flows[0].stream.ref.name == product)
    choice = choices.for_work(stage.work)
    assert choice.machines[choices.default_position(choice, cost.demand.era, cost.location)].name == machine
    assert choice in choices.all_choices()


LUA = """
local function entry(name, amount, more)
  more = more or {}
  more.type, more.name, more.amount = name == "steam" and "fluid" or "item", name, amount
  if not (data.raw.item or {})[name] and more.type == "item" and name ~= "ore" then
    data:extend{{type = "item", name = name, stack_size = 1}}
  end
  return more
end
local function recipe(name, ingredients, results)
  data:extend{{type = "recipe", name = name, category = "chemistry", ingredients = ingredients, results = results}}
end
data:extend{{type = "fluid", name = "steam", default_temperature = 15}}
"""


def made(lua, name):
    analysis = Analysis(mod(LUA + lua))
    return line_of(analysis, ProductionLines(analysis), name)[1]


def test_a_recipe_that_is_also_one_of_its_own_steps_feeds_the_line():
    lua = """recipe("seed", {entry("wood", 1)}, {entry("seed", 5)})
             recipe("wood", {entry("seed", 10), entry("ore", 1)}, {entry("wood", 15)})"""
    line = made(lua, "seed")
    assert [stage.work.name for stage in line.stages].count("seed") == 2
    assert [stream.ref for stream in line.inputs] == [Ref("item", "ore")] and line.leftovers == []


def test_a_container_that_the_costed_recipe_returns_is_filled_again():
    lua = """recipe("frame", {entry("ore", 9)}, {entry("frame", 1)})
             recipe("filter", {entry("frame", 1), entry("ore", 1)}, {entry("filter", 1)})
             recipe("sludge", {entry("filter", 1)}, {entry("sludge", 5), entry("frame", 1)})"""
    line = made(lua, "sludge")
    assert [stream.ref for stream in line.inputs] == [Ref("item", "ore")] and line.leftovers == []


def test_temperatures_that_suit_the_same_steps_are_one_stream():
    lua = """recipe("ash", {entry("ore", 1)}, {entry("ash", 1), entry("steam", 10, {temperature = 200})})
             recipe("steam", {entry("ore", 1)}, {entry("steam", 30, {temperature = 300})})
             recipe("soap", {entry("ash", 1), entry("steam", 25, {minimum_temperature = 100})}, {entry("soap", 1)})"""
    line = made(lua, "soap")
    assert len(line.stages) == 3
    assert [stream.ref for stream in line.inputs] == [Ref("item", "ore")] and line.leftovers == []


@pytest.mark.parametrize(("products", "has_line"), [(47, True), (48, False)])
def test_a_very_wide_recipe_has_no_line(products, has_line):
    lua = f"""local all = {{}}
              for n = 1, {products} do all[n] = entry("find" .. n, 1) end
              recipe("sort", {{entry("ore", 1)}}, all)"""
    assert (made(lua, "sort") is not None) == has_line
