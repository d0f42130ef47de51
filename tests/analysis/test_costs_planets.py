"""Where things are costed, and what is shipped there."""

import functools

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from tests.support.costs import assert_balanced, named, ref
from tests.support.edits import edited, item, recipe, technology
from tests.support.models import vanilla, vanilla_analysis


@functools.cache
def space_age():
    return vanilla_analysis("2.0", space_age=True)


def cost_of(name, analysis=None):
    analysis = analysis or space_age()
    return assert_balanced(analysis.costs, analysis.game.recipes[name])


def origins(cost):
    return {each.name: origin.name for each, origin in cost.origins.items()}


@pytest.mark.parametrize(
    ("name", "location", "raw"),
    [
        ("logistic-science-pack", "nauvis", {"iron-ore": 5.5, "copper-ore": 1.5}),
        (
            "metallurgic-science-pack",
            "vulcanus",
            {"lava": 440, "tungsten-ore": 14, "coal": 6, "sulfuric-acid": 90, "calcite": 0.88},
        ),
        ("agricultural-science-pack", "gleba", {"yumako": 8.90625, "jellynut": 3.5625, "water": 60}),
        ("electromagnetic-plant", "fulgora", {"scrap": 6000}),
    ],
)
def test_a_recipe_is_costed_where_it_is_made(name, location, raw):
    cost = cost_of(name)
    assert (cost.location.name, named(cost.amounts), cost.imports) == (location, raw, {})


def test_the_recycler_comes_from_scrap():
    assert cost_of("recycler").amounts == {ref("scrap"): pytest.approx(350, abs=1)}


def test_an_import_is_listed_with_its_origin_and_costs_what_it_costs_there():
    cost = cost_of("cryogenic-science-pack")
    assert (cost.location.name, origins(cost)) == ("aquilo", {"holmium-plate": "fulgora"})
    assert cost.amounts[ref("scrap")] == pytest.approx(40 * cost.imports[ref("holmium-plate")])


def test_the_steps_on_a_page_stop_at_imports():
    cost = cost_of("cryogenic-science-pack")
    plan = space_age().costs.steps(cost)
    assert {step.location.name for step in plan.steps} == {"aquilo"}
    assert plan.inputs[ref("holmium-plate")] == pytest.approx(cost.imports[ref("holmium-plate")])


def test_the_ingredient_that_must_come_is_shipped_and_not_the_turret_or_the_fruit():
    cost = cost_of("spidertron")
    assert (cost.location.name, named(cost.imports)) == ("nauvis", {"carbon-fiber": 20})


def test_an_intermediate_that_is_mostly_local_is_crafted_on_the_spot():
    only_at_home = [{"property": "pressure", "min": 1000, "max": 1000}]
    game = edited(
        vanilla("2.0", space_age=True),
        item("panel"),
        item("hull"),
        recipe("panel", [("steel-plate", 50), "carbon-fiber"], allow_productivity=True, enabled=False),
        recipe("hull", ["panel"], surface_conditions=only_at_home, enabled=False),
        technology("hulls", after=["carbon-fiber"], unlocks=["panel", "hull"]),
    )
    assert named(cost_of("hull", Analysis(game)).imports) == {"carbon-fiber": 1}


def test_what_a_planet_can_make_is_never_imported_though_it_is_cheaper_elsewhere():
    cost = cost_of("productivity-module-3")
    assert (cost.location.name, cost.imports) == ("nauvis", {})
    assert ref("~lava") not in cost.amounts


def test_an_item_is_costed_on_each_location_that_can_make_it():
    found = {cost.location.name: cost for cost in space_age().costs.by_location(ref("iron-plate"))}
    assert found.keys() == {"nauvis", "space-platform", "vulcanus", "gleba", "fulgora"}
    assert named(found["vulcanus"].amounts) == {"lava": 20, "calcite": 0.04}
    assert found["fulgora"].amounts.keys() == {ref("scrap")}
    assert not any(cost.imports for cost in found.values())


def test_a_game_without_planets_names_no_location():
    analysis = vanilla_analysis("1.1")
    assert cost_of("plastic-bar", analysis).location is None
    assert analysis.costs.by_location(ref("plastic-bar")) == ()
