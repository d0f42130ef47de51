"""The machine and the fuel that a player would use at a time and place."""

import functools

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.costs.results import Demand, RawCost
from mkdocs_factorio.analysis.rates import at_work
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.options import AnalysisOptions
from tests.support.models import mod, vanilla_analysis

# On top of the base game.
DATA = """
local function entry(name, amount) return {type = "item", name = name, amount = amount or 1} end
local function item(name, more) data:extend{util.merge{{type = "item", name = name, stack_size = 1}, more or {}}} end
local function recipe(name, ingredients, more)
  local made = {type = "recipe", name = name, ingredients = ingredients, results = {entry(name)}}
  data:extend{util.merge{made, more or {}}}
end
local function machine(name, category, speed, source, enabled)
  local made = table.deepcopy(data.raw["assembling-machine"]["assembling-machine-1"])
  made.name, made.next_upgrade, made.minable = name, nil, nil
  made.crafting_categories, made.crafting_speed, made.energy_usage = {category}, speed, "500kW"
  made.energy_source = source or made.energy_source
  data:extend{made, {type = "recipe-category", name = category}}
  item(name, {place_result = name})
  recipe(name, {entry("iron-plate")}, {enabled = enabled})
end
local function burner(category, more)
  data:extend{{type = "fuel-category", name = category}}
  return util.merge{{type = "burner", fuel_categories = {category}, fuel_inventory_size = 1}, more or {}}
end

-- Logs are cut by hand, so the slower electric oven is the one to build.
item("log", {fuel_value = "2MJ", fuel_category = "log"})
recipe("log", {entry("wood")})
machine("log-oven", "baking", 2, burner("log"))
machine("electric-oven", "baking", 1)
item("bun")
recipe("bun", {entry("stone")}, {category = "baking"})

-- The typical fuel comes late. Of the others, peat gives the most for its effort.
for name, coal in pairs{briquette = 1, peat = 1, turf = 3} do
  item(name, {fuel_value = "1MJ", fuel_category = "peat", burnt_result = "stone"})
  recipe(name, {entry("coal", coal)}, {enabled = name ~= "briquette"})
end
table.insert(data.raw.technology["rocket-silo"].effects, {type = "unlock-recipe", recipe = "briquette"})
machine("kiln", "firing", 1, burner("peat", {burnt_inventory_size = 1}))
item("pot")
recipe("pot", {entry("stone")}, {category = "firing"})

-- The fast press is researched with the pack that both presses make.
machine("slow-press", "pressing", 1)
machine("fast-press", "pressing", 2, nil, false)
item("pressed-pack", {type = "tool", durability = 1})
recipe("pressed-pack", {entry("stone")}, {category = "pressing"})
table.insert(data.raw.lab.lab.inputs, "pressed-pack")
data:extend{{type = "technology", name = "fast-press", effects = {{type = "unlock-recipe", recipe = "fast-press"}},
  unit = {count = 1, time = 1, ingredients = {{"pressed-pack", 1}}}}}
"""


@functools.cache
def modded():
    return Analysis(mod(DATA, on_game=True))


def picked(analysis, name):
    recipe = analysis.game.recipes[name]
    cost = analysis.costs.raw(recipe)
    era = analysis.default_machines.era_for(recipe, cost)
    return analysis.default_machines.machine(analysis.game.machines_for(recipe), era, cost.location)


def test_a_machine_that_can_be_fuelled_goes_before_a_faster_one():
    assert picked(modded(), "bun").name == "electric-oven"


def test_a_pack_is_not_made_in_a_machine_that_is_researched_with_it():
    analysis, pack = modded(), Ref("item", "pressed-pack")
    assert picked(analysis, "pressed-pack").name == "slow-press"
    # A cost waits for a later era if an ingredient is at first only handed out.
    late_cost = RawCost(demand=Demand(era=analysis.progression.last_era))
    era = analysis.default_machines.era_for(pack, late_cost)
    assert analysis.progression.last_era.packs - era.packs == {pack}


def test_a_machine_that_can_be_crafted_goes_before_a_faster_one_that_is_handed_out():
    data = DATA + 'machine("old-press", "pressing", 3) data.raw.recipe["old-press"] = nil'
    analysis = Analysis(mod(data, on_game=True), AnalysisOptions(script_unlocks=("item:old-press",)))
    assert analysis.progression.is_reachable(Ref("entity", "old-press"))
    assert picked(analysis, "pressed-pack").name == "slow-press"


def test_the_fuel_is_the_cheapest_that_a_player_has_by_then():
    analysis = modded()
    kiln, cost = analysis.game.machines["kiln"], analysis.costs.unit(Ref("item", "pot"))
    assert at_work(analysis.game, kiln).fuel.name == "briquette"
    fuel = analysis.default_machines.fuel(kiln, cost.demand.era, cost.location)
    working = at_work(analysis.game, kiln, fuel)
    assert (fuel.name, working.fuel_per_second, working.burnt_result.name) == ("peat", 0.5, "stone")


@pytest.mark.parametrize(
    ("planet", "machine", "fuel"),
    [
        ("nauvis", "steel-furnace", "coal"),
        ("vulcanus", "steel-furnace", "coal"),
        ("fulgora", "steel-furnace", "solid-fuel"),
        ("gleba", "biochamber", "nutrients"),
        ("nauvis", "electric-furnace", None),
    ],
)
def test_each_planet_burns_what_it_has(planet, machine, fuel):
    analysis = vanilla_analysis("2.0", space_age=True)
    location, era = Ref("space-location", planet), analysis.progression.last_era
    found = analysis.default_machines.fuel(analysis.game.machines[machine], era, location)
    assert (found and found.name) == fuel
