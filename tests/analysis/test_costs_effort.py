"""What a cost counts beside raw resources, and what a player has by then, on edits of the real game."""

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.options import AnalysisOptions
from tests.support.costs import analysed, assert_balanced, named, ref
from tests.support.costs import recipe as plain_recipe
from tests.support.edits import changed, edited, item, recipe, technology
from tests.support.models import vanilla, vanilla_analysis

ON_VULCANUS = [{"property": "pressure", "min": 4000, "max": 4000}]


def fluid_amount(name, amount):
    return {"type": "fluid", "name": name, "amount": amount}


def forge_game(power):
    """Iron can also be made from water, in a forge that takes this much power."""
    base = vanilla("2.0")
    fields = {"name": "forge", "crafting_categories": ["forging"], "energy_usage": power, "next_upgrade": None}
    return edited(
        base,
        {"type": "recipe-category", "name": "forging"},
        changed(base, "assembling-machine", "assembling-machine-2") | fields,
        item("forge", place_result="forge"),
        item("cog"),
        recipe("forge", [("steel-plate", 50)]),
        recipe(
            "water-iron", [fluid_amount("water", 2600)], [("iron-plate", 100)], category="forging", energy_required=1
        ),
        recipe("cog", [("iron-plate", 10)], category="forging"),
    )


def test_power_decides_between_ore_and_water():
    assert named(Analysis(forge_game("1GW")).costs.unit(ref("cog")).amounts) == {"iron-ore": 10}
    assert named(Analysis(forge_game("1MW")).costs.unit(ref("cog")).amounts) == {"water": 260}


def test_a_second_way_comes_with_its_energy():
    analysis = Analysis(forge_game("600MW"))
    cost = analysis.costs.raw(analysis.game.recipes["cog"])
    second = analysis.costs.second_way(cost)
    # A stone or steel furnace takes 90 kW, and the steel one needs 1.6 seconds for a plate.
    assert (named(cost.amounts), cost.joules) == ({"iron-ore": 10}, pytest.approx(10 * 90e3 * 1.6))
    assert (second.product, second.via.name, named(second.cost.amounts)) == (
        ref("iron-plate"),
        "water-iron",
        {"water": 260},
    )
    # The forge has speed 0.75, and drains a thirtieth of its power.
    assert second.cost.joules == pytest.approx(0.1 * 600e6 * 31 / 30 / 0.75)


def test_a_far_dearer_way_is_no_second_way():
    analysis = Analysis(forge_game("100GW"))
    assert analysis.costs.second_way(analysis.costs.raw(analysis.game.recipes["cog"])) is None


def test_machine_time_counts():
    slow = plain_recipe("slow", "ore -> plate", energy_required=600)
    assert analysed(slow, plain_recipe("quick", "3 ore -> plate")).costs.chosen(ref("plate")).name == "quick"


def test_what_is_thrown_away_counts():
    dirty = plain_recipe("dirty", "ore -> plate, 100 slag", main_product="plate")
    assert analysed(dirty, plain_recipe("clean", "3 ore -> plate")).costs.chosen(ref("plate")).name == "clean"


def test_a_machine_of_an_unvisited_planet_is_not_used():
    base = vanilla("2.0", space_age=True)
    game = edited(
        base,
        item("soot"),
        item("trinket"),
        recipe("soot", [("tungsten-ore", 6)]),
        recipe("composting", ["calcite"], ["soot"], category="organic"),
        recipe("trinket", ["soot"], surface_conditions=ON_VULCANUS),
    )
    assert named(Analysis(game).costs.unit(ref("trinket")).amounts) == {"tungsten-ore": 6}


def test_nothing_local_comes_from_an_import_even_beside_another_product():
    game = edited(
        vanilla("2.0", space_age=True),
        *map(item, ("glim", "dross", "gadget")),
        recipe("glim", [("tungsten-ore", 50)], surface_conditions=ON_VULCANUS),
        recipe("splitting", ["uranium-ore"], ["glim", "dross"], surface_conditions=ON_VULCANUS),
        recipe("gadget", ["glim"], surface_conditions=ON_VULCANUS),
    )
    analysis = Analysis(game)
    # Solving for the other product first puts the recipe into the programme.
    assert named(analysis.costs.unit(ref("dross")).imports) == {"uranium-ore": 1}
    cost = assert_balanced(analysis.costs, game.recipes["gadget"])
    assert (named(cost.amounts), cost.imports) == ({"tungsten-ore": 50}, {})


@pytest.mark.parametrize(("kilograms", "shipped"), [(1, "ingot"), (500, "uranium-ore")])
def test_freight_decides_what_is_shipped(kilograms, shipped):
    game = edited(
        vanilla("2.0", space_age=True),
        item("ingot", weight=kilograms * 1000),
        item("idol"),
        recipe("ingot", [("uranium-ore", 10)]),
        recipe("idol", ["ingot"], surface_conditions=ON_VULCANUS),
    )
    assert Analysis(game).costs.raw(game.recipes["idol"]).imports.keys() == {ref(shipped)}


def test_no_item_is_costed_as_an_import_of_itself():
    in_space = [{"property": "gravity", "min": 0, "max": 0}]
    game = edited(
        vanilla("2.0", space_age=True), item("orb"), recipe("orb", ["uranium-ore"], surface_conditions=in_space)
    )
    cost = Analysis(game).costs.unit(ref("orb"))
    assert (cost.location.name, named(cost.imports)) == ("space-platform", {"uranium-ore": 1})


def test_no_location_imports_what_it_can_make():
    analysis = vanilla_analysis("2.0", space_age=True)
    costs = [analysis.costs.raw(each) for each in analysis.game.recipes.values() if not each.hidden]
    imports = [(imported, cost.demand.era, cost.location) for cost in costs for imported in cost.imports]
    assert len(imports) > 20
    assert [each for each in imports if analysis.costs.local_effort(*each) is not None] == []


def test_a_granted_recipe_enters_no_cost_that_does_without_it():
    game = edited(
        vanilla("2.0"),
        *map(item, ("slab", "chip", "relic", "idol")),
        recipe("slab", [("stone", 10)]),
        recipe("old-way", ["stone"], ["slab", "chip"], enabled=False),
        recipe("relic", ["slab"], enabled=False),
        recipe("idol", ["relic", "slab"], enabled=False),
        technology("idols", unlocks=["idol"]),
    )
    costs = Analysis(game).costs
    assert named(costs.unit(ref("slab")).amounts) == {"stone": 10}
    assert named(costs.unit(ref("chip")).amounts) == {"stone": 1}
    assert named(costs.unit(ref("idol")).amounts) == {"stone": 20}


@pytest.mark.parametrize(("coke", "way"), [(11, "gas"), (20, "silicon")])
def test_a_recipe_is_run_for_its_by_product_only_if_that_saves_much(coke, way):
    analysis = analysed(
        plain_recipe("silicon", "10 coke -> silicon, 20 ~gas"),
        plain_recipe("gas", f"{coke} coke -> 20 ~gas"),
        plain_recipe("acid", "100 ~gas -> acid"),
    )
    assert [step.via.name for step in analysis.costs.plan(analysis.costs.unit(ref("acid"))).steps] == ["acid", way]


@pytest.mark.parametrize(("nickel", "ore"), [(19, "iron-ore"), (10, "stone")])
def test_a_later_recipe_is_taken_only_if_it_saves_much(nickel, ore):
    game = edited(
        vanilla("2.0"),
        *map(item, ("shaft", "lathe")),
        recipe("shaft-of-iron", [("iron-ore", 20)], ["shaft"]),
        recipe("shaft-of-stone", [("stone", nickel)], ["shaft"], enabled=False),
        recipe("lathe", ["shaft"], enabled=False),
        technology("turning", unlocks=["shaft-of-stone", "lathe"]),
    )
    assert Analysis(game).costs.unit(ref("lathe")).amounts.keys() == {ref(ore)}


@pytest.mark.parametrize(("minutes", "ore"), [(5, "stone"), (300, "iron-ore")])
def test_hours_of_spoiling_count(minutes, ore):
    game = edited(
        vanilla("2.0"),
        item("paste", spoil_ticks=minutes * 3600, spoil_result="ceramic"),
        item("ceramic"),
        recipe("paste", ["stone"]),
        recipe("ceramic", [("iron-ore", 10)]),
    )
    assert Analysis(game).costs.unit(ref("ceramic")).amounts.keys() == {ref(ore)}


def test_a_metal_is_not_got_by_disposing_of_its_acid():
    analysis = analysed(
        plain_recipe("metal", "ore -> metal"),
        plain_recipe("acid", "5 metal, 5 salt -> 100 ~acid"),
        plain_recipe("neutralise", "100 ~acid -> 8 metal, 100 ~fumes"),
        plain_recipe("alloy", "10 metal, 100 ~fumes -> alloy"),
    )
    assert named(analysis.costs.unit(ref("alloy")).amounts) == {"ore": 15, "salt": 5}


def test_an_ore_is_mined_though_a_trade_gives_it_for_less():
    game = edited(vanilla("2.0"), recipe("transmute", ["stone"], [("iron-ore", 20)]))
    assert named(Analysis(game).costs.unit(ref("iron-gear-wheel")).amounts) == {"iron-ore": 2}
    options = AnalysisOptions(preferred_recipes={"iron-ore": "transmute"})
    assert named(Analysis(game, options).costs.unit(ref("iron-gear-wheel")).amounts) == {"stone": 0.1}
