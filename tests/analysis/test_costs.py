"""Raw costs on small made-up games."""

import math

import pytest

from mkdocs_factorio.model.prototypes import Ref
from tests.support.costs import analysed, assert_balanced, named, reason, recipe, ref, technology

SEED = {"type": "item", "name": "seed"}


def cost_of(analysis, name):
    for each in analysis.game.recipes.values():
        assert_balanced(analysis.costs, each)
    return analysis.costs.unit(ref(name))


def left_over(analysis, cost):
    return named(analysis.costs.plan(cost).leftovers)


def chosen(analysis, name):
    return analysis.costs.chosen(ref(name)).name


def test_steps_run_from_the_product_down():
    analysis = analysed(recipe("plate", "ore -> plate"), recipe("cable", "plate -> 2 cable"))
    cost = cost_of(analysis, "cable")
    assert named(cost.amounts) == {"ore": 0.5}
    steps = [(step.product.name, step.via.name, step.crafts, step.amount) for step in analysis.costs.steps(cost).steps]
    assert steps == [("cable", "cable", 0.5, 1), ("plate", "plate", 0.5, 0.5)]


def test_a_name_that_nothing_defines_is_raw_even_with_a_recipe():
    analysis = analysed(recipe("cast", "slag -> plate"), recipe("gear", "2 plate -> gear"), outside=["plate"])
    assert named(cost_of(analysis, "gear").amounts) == {"plate": 2}
    assert analysis.costs.is_raw(ref("plate"))
    assert analysis.costs.chosen(ref("plate")) is None


def test_what_is_made_from_nothing_is_raw():
    analysis = analysed(recipe("air", "-> 100 ~air"), recipe("oxygen", "5 ~air -> ~oxygen"))
    assert named(cost_of(analysis, "~oxygen").amounts) == {"air": 5}


@pytest.mark.parametrize(("packs", "ore"), [("red, green", 3), ("red", 2)])
def test_the_cheapest_recipe_of_its_own_science_tier_wins(packs, ore):
    analysis = analysed(
        recipe("late", "2 ore -> plate", enabled=False),
        recipe("early", "3 ore -> plate", enabled=False),
        recipe("armour", "plate -> armour", enabled=False),
        technology("first", unlocks=["early"]),
        technology("second", packs, after=["first"], unlocks=["late"]),
        technology("third", "red, green", after=["first"], unlocks=["armour"]),
    )
    assert named(cost_of(analysis, "plate").amounts) == {"ore": ore}
    assert named(cost_of(analysis, "armour").amounts) == {"ore": 2}


def test_of_equally_early_recipes_the_cheaper_wins_and_then_the_namesake():
    assert (
        chosen(analysed(recipe("plate", "3 ore -> plate"), recipe("thrifty", "2 ore -> plate")), "plate") == "thrifty"
    )
    assert chosen(analysed(recipe("other", "2 sand -> plate"), recipe("plate", "2 ore -> plate")), "plate") == "plate"


def test_a_recipe_that_is_never_unlocked_is_the_last_resort():
    cheat = recipe("cheat", "ore -> 100 plate", enabled=False)
    assert chosen(analysed(cheat, recipe("smelt", "ore -> plate")), "plate") == "smelt"
    assert chosen(analysed(cheat), "plate") == "cheat"


def test_by_products_are_used_before_more_is_made():
    analysis = analysed(
        recipe("refine", "10 ~crude -> 2 ~heavy, 5 ~gas", main_product="heavy"),
        recipe("gas", "15 ~crude -> 10 ~gas"),
        recipe("little", "2 ~heavy, 3 ~gas -> little"),
        recipe("much", "2 ~heavy, 8 ~gas -> much"),
    )
    little, much = cost_of(analysis, "little"), cost_of(analysis, "much")
    assert (named(little.amounts), left_over(analysis, little)) == ({"crude": 10}, {"gas": 2})
    assert (named(much.amounts), left_over(analysis, much)) == ({"crude": 14.5}, {})


def test_one_recipe_for_two_products_runs_for_the_scarcer():
    analysis = analysed(recipe("sort", "ore -> 2 iron, tin"), recipe("alloy", "3 iron, 4 tin -> alloy"))
    cost = cost_of(analysis, "alloy")
    assert (named(cost.amounts), left_over(analysis, cost)) == ({"ore": 4}, {"iron": 5})
    assert analysis.costs.steps(cost).steps[1].product == ref("tin")


def test_a_container_that_comes_back_costs_nothing():
    analysis = analysed(
        recipe("frame", "5 steel -> frame"),
        recipe("filter", "frame, coal -> filter"),
        recipe("sludge", "filter, slag -> sludge, frame"),
    )
    assert named(cost_of(analysis, "sludge").amounts) == {"coal": 1, "slag": 1}
    assert named(cost_of(analysis, "filter").amounts) == {"coal": 1, "steel": 5}


@pytest.mark.parametrize("seeds", ["2 plant -> seed", "10 plant -> 5 seed"])
def test_a_cycle_with_no_start_is_solved(seeds):
    analysis = analysed(recipe("grow", "seed, 10 ~water -> 4 plant"), recipe("seeds", seeds))
    cost = cost_of(analysis, "plant")
    assert cost.complete
    assert named(cost.amounts) == {"water": 5}
    assert {step.via.name: step.crafts for step in analysis.costs.steps(cost).steps}["grow"] == 0.5


def test_breeding_takes_over_from_the_recipe_for_the_first_animal():
    analysis = analysed(
        recipe("clone", "100 ore -> cow"), recipe("calve", "2 cow, hay -> 4 calf"), recipe("raise", "calf, hay -> cow")
    )
    assert named(cost_of(analysis, "cow").amounts) == {"hay": 2.5}


def test_seeds_from_a_by_product_leave_their_surplus():
    analysis = analysed(recipe("grow", "seed, ~water -> 2 plant"), recipe("fibre", "plant -> fibre, 0.6 seed"))
    cost = cost_of(analysis, "fibre")
    assert (named(cost.amounts), left_over(analysis, cost)) == ({"water": 0.5}, {"seed": 0.1})


def test_a_cycle_that_gains_only_with_both_products_of_a_recipe():
    analysis = analysed(recipe("split", "2 cell -> left, right"), recipe("join", "left, right, ore -> 3 cell"))
    cost = cost_of(analysis, "cell")
    assert cost.complete
    assert named(cost.amounts) == {"ore": 1}


def test_a_losing_cycle_is_passed_over_for_one_that_gains():
    analysis = analysed(
        recipe("a-waste", "seed -> plant"), recipe("grow", "seed, soil -> 4 plant"), recipe("seed", "2 plant -> seed")
    )
    cost = cost_of(analysis, "plant")
    assert (cost.complete, named(cost.amounts)) == (True, {"soil": 0.5})


@pytest.mark.parametrize("back", ["a -> b", "2 a -> b"])
def test_a_cycle_that_does_not_gain_stops_at_what_is_granted(back):
    analysis = analysed(recipe("a", "b, ore -> a"), recipe("b", back), recipe("c", "a, wood -> c"))
    cost = cost_of(analysis, "c")
    assert cost.unexplained in ((ref("a"),), (ref("b"),))
    assert {ref("wood"), *cost.unexplained} <= cost.amounts.keys()


def test_a_cycle_that_lacks_something_names_that():
    analysis = analysed(
        {"type": "item", "name": "magic"}, recipe("grow", "seed, 9 magic -> 4 plant"), recipe("seed", "2 plant -> seed")
    )
    cost = cost_of(analysis, "plant")
    assert ref("magic") in cost.amounts.keys() & cost.unexplained


def test_what_a_hidden_recipe_lacks_is_missing():
    analysis = analysed(
        {"type": "item", "name": "magic", "hidden": True},
        recipe("wish", "9 magic -> plant", hidden=True, enabled=False),
    )
    cost = analysis.costs.raw(analysis.game.recipes["wish"])
    assert named(cost.missing) == {"magic": 9}
    assert reason(analysis, cost) == "No recipe makes Magic, and it is not mined, pumped or harvested."


def test_what_a_script_provides_is_raw():
    analysis = analysed(SEED, recipe("grow", "seed -> plant"), script_unlocks=("seed",))
    cost = cost_of(analysis, "plant")
    assert (cost.complete, named(cost.amounts)) == (True, {"seed": 1})


def test_a_fluid_comes_at_a_temperature_that_fits():
    analysis = analysed(
        recipe("warm", "coal -> 10 ~steam@165"),
        recipe("heat", "10 ~steam, 3 coal -> 10 ~steam@500"),
        recipe("any", "10 ~steam -> any"),
        recipe("hot", "10 ~steam>400 -> hot"),
        recipe("hotter", "10 ~steam>900 -> hotter"),
    )
    assert named(cost_of(analysis, "any").amounts) == {"coal": 1}
    assert named(cost_of(analysis, "hot").amounts) == {"coal": 4}
    assert reason(analysis, cost_of(analysis, "hotter")) == "Nothing gives Steam at a temperature of at least 900 °C."


def test_a_temperature_that_needs_the_fluid_itself_is_passed_over():
    analysis = analysed(
        recipe("boil", "coal -> ~steam@165"), recipe("soak", "~steam -> wet"), recipe("wring", "wet -> ~steam@20")
    )
    assert named(cost_of(analysis, "wet").amounts) == {"coal": 1}


def test_a_barrel_is_emptied_when_that_is_the_cheapest_way_to_the_fluid():
    barrels = [
        recipe("fill", "barrel, 50 ~milk -> churn"),
        recipe("empty", "churn -> barrel, 50 ~milk"),
        recipe("barrel", "steel -> barrel"),
        recipe("cow", "barrel, hay -> churn"),
    ]
    assert named(cost_of(analysed(*barrels), "~milk").amounts) == {"hay": 0.02}
    assert chosen(analysed(*barrels, recipe("soy", "bean -> 100 ~milk")), "~milk") == "soy"


SMELTING = [recipe("plate", "ore -> plate"), recipe("cast", "2 lava -> plate"), recipe("gear", "2 plate -> gear")]


def test_the_author_can_prefer_a_recipe_or_declare_something_raw():
    assert named(cost_of(analysed(*SMELTING, preferred_recipes={"plate": "cast"}), "gear").amounts) == {"lava": 4}
    assert named(cost_of(analysed(*SMELTING, raw_resources=("item:plate",)), "gear").amounts) == {"plate": 2}


def test_a_preferred_recipe_that_makes_a_losing_cycle_is_reported():
    analysis = analysed(*SMELTING, recipe("melt", "gear -> plate"), preferred_recipes={"plate": "melt"})
    cost = cost_of(analysis, "gear")
    assert not cost.complete
    assert "uses up at least as much" in reason(analysis, cost)


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({"raw_resources": ("plates",)}, "there is no item or fluid 'plates'. Did you mean 'plate'?"),
        ({"raw_resources": ("fluid:plate",)}, "there is no fluid 'plate'."),
        ({"preferred_recipes": {"plate": "casts"}}, "there is no recipe 'casts'. Did you mean 'cast'?"),
        ({"preferred_recipes": {"plate": "gear"}}, "does not make 'plate'. Recipes that do: cast, plate."),
        ({"preferred_recipes": {"ore": "plate"}}, "the recipe 'plate' does not make 'ore'."),
        ({"preferred_recipes": {"gear": "gear"}, "raw_resources": ("gear",)}, "is also in raw_resources"),
    ],
)
def test_a_wrong_override_is_a_warning(options, warning):
    analysis = analysed(*SMELTING, **options)
    assert [warning in each for each in analysis.costs.warnings] == [True]
    assert named(cost_of(analysis, "plate").amounts) == {"ore": 1}


def chain(length, count):
    return analysed(*(recipe(f"r{n}", f"{count} i{n} -> i{n + 1}") for n in range(length)))


def test_a_long_chain_needs_no_recursion():
    analysis = chain(3000, 1)
    last = analysis.game.recipes["r2999"]
    cost = analysis.costs.raw(last)
    assert named(cost.amounts) == named(analysis.costs.by_hand(last).amounts).expected == {"i0": 1}
    assert len(analysis.costs.plan(cost).steps) == 2999
    shown = analysis.costs.steps(cost)
    assert (len(shown.steps), named(shown.inputs), shown.whole) == (12, {"i2987": 1}, False)


def test_amounts_beyond_a_double_are_reported_and_not_infinite():
    analysis = chain(120, 1000)
    last = analysis.game.recipes["r119"]
    cost = analysis.costs.raw(last)
    assert (cost.amounts, cost.missing) == ({}, {ref("i119"): 1000})
    assert "too large" in reason(analysis, cost)
    by_hand = analysis.costs.by_hand(last)
    assert all(map(math.isfinite, (by_hand.time, *by_hand.amounts.values())))


def test_nothing_costs_nothing_and_an_unknown_name_is_missing():
    costs = analysed(*SMELTING).costs
    assert costs.raw_of({}).complete
    assert costs.raw_of({Ref("item", "unheard-of"): 2}).missing == {ref("unheard-of"): 2}


def test_a_machine_that_copies_items_does_not_make_them_raw():
    analysis = analysed(recipe("gear", "20 plate -> gear"), recipe("copy", "gear -> 2 gear"))
    assert named(cost_of(analysis, "gear").amounts) == {"plate": 20}


def test_a_cycle_of_many_recipes_is_solved():
    ring = [recipe(f"part-{n}", f"part-{(n + 1) % 300}, ore -> 2 part-{n}") for n in range(300)]
    assert analysed(*ring).costs.unit(ref("part-0")).amounts == {ref("ore"): pytest.approx(1, rel=1e-6)}


def test_a_cycle_that_only_gains_what_nothing_else_makes_is_a_generator():
    analysis = analysed(
        recipe("cell", "glass -> cell"),
        recipe("compute", "cell -> solved"),
        recipe("read", "solved -> cell, 60 ~data"),
        recipe("model", "60 ~data, chip -> model"),
    )
    assert named(cost_of(analysis, "model").amounts) == {"chip": 1}


def test_a_very_large_network_is_solved_one_good_at_a_time(monkeypatch):
    monkeypatch.setattr("mkdocs_factorio.analysis.costs.factory._MOST_SOLVED_TOGETHER", 1)
    analysis = analysed(
        recipe("split", "~water -> 2 ~hydrogen, ~oxygen"), recipe("fuel", "3 ~hydrogen, ~oxygen -> fuel")
    )
    assert named(cost_of(analysis, "fuel").amounts) == {"water": 1.5}
