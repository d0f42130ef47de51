"""Raw costs on small made-up games."""

import math

import pytest

from mkdocs_factorio.model.prototypes import Ref
from tests.support.costs import analysed, assert_balanced, named, recipe, ref, technology

SEED = {"type": "item", "name": "seed"}


def cost_of(analysis, name, amount=1):
    for each in analysis.game.recipes.values():
        assert_balanced(analysis.costs.raw(each), each)
    return analysis.costs.raw_of({ref(name): amount})


def chosen(analysis, name):
    return analysis.costs.chosen(ref(name)).name


def test_steps_run_from_the_product_down():
    analysis = analysed(recipe("plate", "ore -> plate"), recipe("cable", "plate -> 2 cable"))
    cost = cost_of(analysis, "cable", 3)
    assert named(cost.amounts) == {"ore": 1.5}
    steps = [(step.product.name, step.via.name, step.crafts, step.amount) for step in cost.steps]
    assert steps == [("cable", "cable", 1.5, 3), ("plate", "plate", 1.5, 1.5)]


def test_a_name_that_nothing_defines_is_raw_even_with_a_recipe():
    analysis = analysed(recipe("cast", "slag -> plate"), recipe("gear", "2 plate -> gear"), outside=["plate"])
    assert named(cost_of(analysis, "gear").amounts) == {"plate": 2}
    assert analysis.costs.is_raw(ref("plate"))
    assert analysis.costs.chosen(ref("plate")) is None


def test_what_is_made_from_nothing_is_raw():
    analysis = analysed(recipe("air", "-> 100 ~air"), recipe("oxygen", "5 ~air -> ~oxygen"))
    assert named(cost_of(analysis, "~oxygen").amounts) == {"air": 5}


@pytest.mark.parametrize(
    ("later", "packs", "expected"),
    [("2 ore", "red", "early"), ("ore", "red, green", "early"), ("ore", "red", "late")],
)
def test_the_earliest_recipe_wins_unless_its_own_tier_has_one_ten_times_cheaper(later, packs, expected):
    analysis = analysed(
        recipe("late", f"{later} -> plate", enabled=False),
        recipe("early", "15 ore -> plate", enabled=False),
        technology("first", unlocks=["early"]),
        technology("second", packs, after=["first"], unlocks=["late"]),
    )
    assert chosen(analysis, "plate") == expected


def test_the_earliest_recipe_also_wins_when_none_can_be_reached():
    analysis = analysed(
        {"type": "item", "name": "ore"},
        recipe("late", "ore -> plate", enabled=False),
        recipe("early", "3 ore -> plate"),
        technology("smelting", unlocks=["late"]),
    )
    assert named(cost_of(analysis, "plate").missing) == {"ore": 3}


def test_of_equally_early_recipes_the_cheaper_wins_and_then_the_namesake():
    assert (
        chosen(analysed(recipe("plate", "3 ore -> plate"), recipe("thrifty", "2 ore -> plate")), "plate") == "thrifty"
    )
    assert chosen(analysed(recipe("other", "2 sand -> plate"), recipe("plate", "2 ore -> plate")), "plate") == "plate"


def test_a_recipe_for_it_beats_one_that_gives_it_on_the_side():
    analysis = analysed(recipe("smelt", "ore -> plate, 5 slag", main_product="plate"), recipe("grind", "stone -> slag"))
    assert chosen(analysis, "slag") == "grind"


def test_a_recipe_that_is_never_unlocked_is_the_last_resort():
    cheat = recipe("cheat", "ore -> 100 plate", enabled=False)
    assert chosen(analysed(cheat, recipe("smelt", "ore -> plate")), "plate") == "smelt"
    assert chosen(analysed(cheat), "plate") == "cheat"


def test_by_products_are_used_before_more_is_made():
    analysis = analysed(
        recipe("refine", "10 ~crude -> 2 ~heavy, 5 ~gas", main_product="heavy"),
        recipe("gas", "2 ~crude -> ~gas"),
        recipe("little", "2 ~heavy, 3 ~gas -> little"),
        recipe("much", "2 ~heavy, 8 ~gas -> much"),
    )
    little, much = cost_of(analysis, "little"), cost_of(analysis, "much")
    assert (named(little.amounts), named(little.leftovers)) == ({"crude": 10}, {"gas": 2})
    assert (named(much.amounts), named(much.leftovers)) == ({"crude": 16}, {})


def test_one_recipe_for_two_products_runs_for_the_scarcer():
    analysis = analysed(recipe("sort", "ore -> 2 iron, tin"), recipe("alloy", "3 iron, 4 tin -> alloy"))
    cost = cost_of(analysis, "alloy")
    assert (named(cost.amounts), named(cost.leftovers)) == ({"ore": 4}, {"iron": 5})
    assert cost.steps[1].product == ref("tin")


def test_a_container_that_comes_back_costs_nothing():
    analysis = analysed(
        recipe("frame", "5 steel -> frame"),
        recipe("filter", "frame, coal -> filter"),
        recipe("sludge", "filter, slag -> sludge, frame"),
    )
    assert named(cost_of(analysis, "sludge").amounts) == {"coal": 1, "slag": 1}
    assert named(cost_of(analysis, "filter").amounts) == {"coal": 1, "steel": 5}


@pytest.mark.parametrize("seeds", ["2 plant -> seed", "10 plant -> 5 seed"])
def test_a_loop_with_no_start_is_solved(seeds):
    analysis = analysed(recipe("grow", "seed, 10 ~water -> 4 plant"), recipe("seeds", seeds))
    cost = cost_of(analysis, "plant")
    assert cost.complete
    assert named(cost.amounts) == {"water": 5}
    assert {step.via.name: step.crafts for step in cost.steps}["grow"] == 0.5


def test_breeding_takes_over_from_the_recipe_for_the_first_animal():
    analysis = analysed(
        recipe("clone", "100 ore -> cow"), recipe("calve", "2 cow, hay -> 4 calf"), recipe("raise", "calf, hay -> cow")
    )
    assert named(cost_of(analysis, "cow").amounts) == {"hay": 2.5}


def test_seeds_from_a_by_product_leave_their_surplus():
    analysis = analysed(recipe("grow", "seed, ~water -> 2 plant"), recipe("fibre", "plant -> fibre, 0.6 seed"))
    cost = cost_of(analysis, "fibre")
    assert (named(cost.amounts), named(cost.leftovers)) == ({"water": 0.5}, {"seed": 0.1})


def test_a_loop_that_gains_only_with_both_products_of_a_recipe():
    analysis = analysed(recipe("split", "2 cell -> left, right"), recipe("join", "left, right, ore -> 3 cell"))
    cost = cost_of(analysis, "cell")
    assert cost.complete
    assert named(cost.amounts) == {"ore": 1}


def test_a_losing_loop_is_passed_over_for_one_that_gains():
    analysis = analysed(
        recipe("a-waste", "seed -> plant"), recipe("grow", "seed, soil -> 4 plant"), recipe("seed", "2 plant -> seed")
    )
    cost = cost_of(analysis, "plant")
    assert (cost.complete, named(cost.amounts)) == (True, {"soil": 0.5})


@pytest.mark.parametrize("back", ["a -> b", "2 a -> b"])
def test_a_loop_that_does_not_gain_says_so(back):
    analysis = analysed(recipe("a", "b, ore -> a"), recipe("b", back), recipe("c", "a, wood -> c"))
    cost = cost_of(analysis, "c")
    assert not cost.complete
    assert ref("wood") in cost.amounts
    assert "only comes from a loop" in analysis.game.plain(cost.reason)


def test_a_loop_that_lacks_something_names_that():
    analysis = analysed(
        {"type": "item", "name": "magic"}, recipe("grow", "seed, 9 magic -> 4 plant"), recipe("seed", "2 plant -> seed")
    )
    cost = cost_of(analysis, "plant")
    assert named(cost.missing) == {"magic": 4.5}
    assert analysis.game.plain(cost.reason) == "No recipe makes Magic, and it is not mined, pumped or harvested."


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
    reason = cost_of(analysis, "hotter").reason
    assert analysis.game.plain(reason) == "Nothing gives Steam at a temperature of at least 900 °C."


def test_a_temperature_that_needs_the_fluid_itself_is_passed_over():
    analysis = analysed(
        recipe("boil", "coal -> ~steam@165"), recipe("soak", "~steam -> wet"), recipe("wring", "wet -> ~steam@20")
    )
    assert named(cost_of(analysis, "wet").amounts) == {"coal": 1}


def test_a_barrel_is_emptied_only_when_nothing_else_gives_the_fluid():
    barrels = [
        recipe("fill", "barrel, 50 ~milk -> churn"),
        recipe("empty", "churn -> barrel, 50 ~milk"),
        recipe("barrel", "steel -> barrel"),
        recipe("cow", "barrel, hay -> churn"),
    ]
    assert named(cost_of(analysed(*barrels), "~milk", 50).amounts) == {"hay": 1}
    assert chosen(analysed(*barrels, recipe("soy", "900 bean -> ~milk")), "~milk") == "soy"


SMELTING = [recipe("plate", "ore -> plate"), recipe("cast", "2 lava -> plate"), recipe("gear", "2 plate -> gear")]


def test_the_author_can_prefer_a_recipe_or_declare_something_raw():
    assert named(cost_of(analysed(*SMELTING, preferred_recipes={"plate": "cast"}), "gear").amounts) == {"lava": 4}
    assert named(cost_of(analysed(*SMELTING, raw_resources=("item:plate",)), "gear").amounts) == {"plate": 2}


def test_a_preferred_recipe_that_makes_a_losing_loop_is_reported():
    analysis = analysed(*SMELTING, recipe("melt", "gear -> plate"), preferred_recipes={"plate": "melt"})
    cost = cost_of(analysis, "gear")
    assert not cost.complete
    assert "uses up at least as much" in analysis.game.plain(cost.reason)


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
    assert cost.step_count == len(cost.steps) == 2999
    assert cost.first_steps(5) == cost.steps[:5]
    assert cost.first_steps(40) == cost.steps[:40]


def test_amounts_beyond_a_double_are_reported_and_not_infinite():
    analysis = chain(120, 1000)
    last = analysis.game.recipes["r119"]
    cost = analysis.costs.raw(last)
    assert (cost.amounts, cost.missing) == ({}, {ref("i119"): 1000})
    assert "too large" in analysis.game.plain(cost.reason)
    by_hand = analysis.costs.by_hand(last)
    assert all(map(math.isfinite, (by_hand.time, *by_hand.amounts.values())))


def test_nothing_costs_nothing_and_an_unknown_name_is_missing():
    costs = analysed(*SMELTING).costs
    assert costs.raw_of({}).complete
    assert costs.raw_of({Ref("item", "unheard-of"): 2}).missing == {ref("unheard-of"): 2}


def test_a_machine_that_copies_items_does_not_make_them_raw():
    analysis = analysed(recipe("gear", "20 plate -> gear"), recipe("copy", "gear -> 2 gear"))
    assert named(cost_of(analysis, "gear").amounts) == {"plate": 20}


def test_a_loop_too_large_to_solve_says_so(monkeypatch):
    monkeypatch.setattr("mkdocs_factorio.analysis.costs.choice._LARGEST_LOOP", 4)
    ring = [recipe(f"part-{n}", f"part-{(n + 1) % 5}, ore -> 2 part-{n}") for n in range(5)]
    assert "too large to solve" in cost_of(analysed(*ring), "part-0").reason[1]
