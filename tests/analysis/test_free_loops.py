"""The loops that `check` warns of are the ones that costs cut open."""

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.loops import free_loops
from mkdocs_factorio.model.prototypes import Ref
from tests.support import costs
from tests.support.edits import changed, edited, item, recipe
from tests.support.models import vanilla, vanilla_analysis

ON_FULGORA = [{"property": "magnetic-field", "min": 99}]


def warned(analysis):
    return {finding.ref.name: finding.fault for finding in free_loops(analysis, lambda _: True)}


def cost(analysis, name):
    return costs.named(analysis.costs.raw(analysis.game.recipes[name]).amounts)


def with_slush(*prototypes):
    """Return Space Age with an item that is made of 100 water on Fulgora, where water comes from scrap."""
    slush = recipe("slush", [("fluid:water", 100)], category="crafting-with-fluid", surface_conditions=ON_FULGORA)
    return Analysis(edited(vanilla("2.0", True), item("slush"), slush, *prototypes))


@pytest.mark.parametrize("series", ["2.0", "2.1"])
def test_space_age_has_no_loop(series):
    assert warned(vanilla_analysis(series, True)) == {}


@pytest.mark.parametrize(("coldest", "culprits"), [(None, ["turbine"]), (600, [])])
def test_a_turbine_that_gives_a_boiler_its_steam_back_as_water_does_not_make_water_free(coldest, culprits):
    boxes = {"input_fluid_box": {"filter": "steam"}, "output_fluid_box": {"filter": "water"}}
    if coldest:
        boxes["input_fluid_box"]["minimum_temperature"] = coldest
    turbine = changed(vanilla("2.0", True), "fusion-generator", "fusion-generator", **boxes) | {"name": "turbine"}
    analysis = with_slush(turbine, item("turbine", place_result="turbine"), recipe("turbine", ["iron-plate"]))
    faults = warned(analysis)
    assert list(faults) == culprits
    assert all(fault.others == (Ref("entity", "boiler"),) for fault in faults.values())
    assert cost(analysis, "slush") == {"scrap": 100}


def test_recipes_that_multiply_water_do_not_make_it_free_on_a_dry_planet():
    analysis = with_slush(
        recipe("evaporate", ["fluid:water"], ["fluid:ammonia"], category="chemistry"),
        recipe("rain", ["fluid:ammonia"], [("fluid:water", 2)], category="chemistry"),
    )
    assert len(warned(analysis)) == 1
    assert cost(analysis, "slush") == {"scrap": 100}


def test_a_loop_through_spoiling_is_found():
    prototypes = (
        item("dough", spoil_ticks=60, spoil_result="crust"),
        item("crust"),
        recipe("dough", ["iron-plate"]),
        recipe("scrape", ["crust"], [("iron-plate", 2)]),
    )
    analysis = Analysis(edited(vanilla("2.0", True), *prototypes))
    assert warned(analysis)["scrape"].surplus == ((Ref("item", "iron-plate"), pytest.approx(1)),)
    assert cost(analysis, "iron-gear-wheel") == {"iron-ore": 2}


def test_a_loop_is_cut_at_the_step_that_leads_back_and_blamed_on_the_one_that_gains():
    analysis = costs.analysed(
        costs.recipe("smelt", "ore -> plate"),
        costs.recipe("press", "plate -> 3 sheet"),
        costs.recipe("melt", "2 sheet -> plate"),
        costs.recipe("can", "3 sheet -> can"),
    )
    (loop,) = analysis.free_loops.plain
    assert (loop.culprit.name, loop.closer.name, list(warned(analysis))) == ("press", "melt", ["press"])
    assert cost(analysis, "can") == {"ore": 1}


@pytest.mark.parametrize(("temperature", "culprits"), [(500, ["release"]), (100, [])])
def test_a_fluid_must_come_back_as_hot_as_it_is_taken(temperature, culprits):
    analysis = costs.analysed(
        costs.recipe("heat", "coal -> ~gas@500"),
        costs.recipe("bottle", "~gas>400 -> flask"),
        costs.recipe("release", f"flask -> 2 ~gas@{temperature}"),
    )
    assert list(warned(analysis)) == culprits


def test_a_cycle_that_gains_only_what_nothing_else_makes_is_no_loop():
    analysis = costs.analysed(
        costs.recipe("cell", "glass -> cell"),
        costs.recipe("compute", "cell -> solved"),
        costs.recipe("read", "solved -> cell, 60 ~data"),
    )
    assert warned(analysis) == {}


def test_every_loop_is_found_where_there_are_hundreds():
    game = vanilla("2.0", True)
    generous = []
    for table in game.raw.prototypes["recipe"].values():
        if table.get("results") and table.get("category") != "recycling":
            results = [entry | {"amount": entry["amount"] * 8} for entry in table["results"]]
            generous.append(table | {"results": results})
    loops = Analysis(edited(game, *generous)).free_loops
    assert len(loops.plain) > 100
    assert [loop.culprit for loop in loops.productive if not loop.machines] == []
