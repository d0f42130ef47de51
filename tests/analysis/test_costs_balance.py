"""Mass balance and stability, on generated recipe graphs and on the corpus."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.model.prototypes import Ref
from tests.corpus.lay_out import SETS
from tests.support.costs import analysed, assert_balanced, recipe
from tests.support.models import corpus_project

SEEDS = st.integers(0, 2**32)


def random_recipes(seed):
    """Dense enough for loops, catalysts, by-products and dead ends, and at times for more than are solved together."""
    chance = random.Random(seed)
    size = chance.choice([3, 5, 8, 15, 60])
    made = [f"i{n}" for n in range(size)] + ["~f0", "~f1"]

    def side(names, most):
        return ", ".join(f"{chance.choice([1, 1, 2, 3, 10])} {name}" for name in chance.sample(names, most))

    recipes = []
    for number in range(chance.randint(size, 2 * size)):
        taken = side([*made, *["ore", "coal", "~water"], *(f"ore{n}" for n in range(size // 3))], chance.randint(1, 3))
        given = side(made, chance.choice([1, 1, 1, 2, 3])).replace("~f1", chance.choice(["~f1", "~f1@100"]))
        recipes.append(recipe(f"r{number}", f"{taken} -> {given}", enabled=chance.random() < 0.9))
    return recipes


@settings(derandomize=True, max_examples=80, deadline=None)
@given(SEEDS)
def test_generated_graphs_balance(seed):
    analysis = analysed(*random_recipes(seed))
    for each in analysis.game.recipes.values():
        cost = assert_balanced(analysis.costs, each)
        assert all(analysis.costs.is_raw(ref) for ref in cost.amounts)
        assert cost.complete or not analysis.progression.is_reachable(each.ref)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(SEEDS)
def test_the_order_of_prototypes_and_ingredients_changes_nothing(seed):
    recipes = random_recipes(seed)
    turned = [each | {key: each[key][::-1] for key in ("ingredients", "results")} for each in reversed(recipes)]
    first, second = analysed(*recipes), analysed(*turned)
    for name, each in first.game.recipes.items():
        one, other = first.costs.raw(each), second.costs.raw(second.game.recipes[name])
        assert (one.amounts, one.missing) == (other.amounts, other.missing)
        assert first.costs.by_hand(each) == second.costs.by_hand(second.game.recipes[name])


def amounts_by_name(analysis, names):
    costs = {name: analysis.costs.raw(analysis.game.recipes[name]) for name in names}
    return {name: cost.amounts | cost.missing for name, cost in costs.items()}


def assert_same(one, other):
    assert one == {name: pytest.approx(amounts, rel=1e-8) for name, amounts in other.items()}


@settings(derandomize=True, max_examples=30, deadline=None)
@given(SEEDS)
def test_the_order_of_solving_changes_nothing(seed):
    recipes = random_recipes(seed)
    names = [each["name"] for each in recipes]
    shuffled = random.Random(seed).sample(names, len(names))
    assert_same(amounts_by_name(analysed(*recipes), names), amounts_by_name(analysed(*recipes), shuffled))


@settings(derandomize=True, max_examples=30, deadline=None)
@given(SEEDS)
def test_an_unrelated_edit_changes_nothing(seed):
    # Twins from other ores are equally good, so only the tie-break keeps the choice steady.
    recipes = random_recipes(seed)
    for each in list(recipes):
        others = [entry | {"name": entry["name"].replace("ore", "rock")} for entry in each["ingredients"]]
        recipes.append(each | {"name": f"twin-{each['name']}", "ingredients": others})
    # Where a cycle has to be opened by a grant, a new use may make another of its members the better one to grant.
    progression = analysed(*recipes).progression
    names = [each["name"] for each in recipes if progression.is_reachable(Ref("recipe", each["name"]))]
    added = [recipe("a-new", "i0, 2 a-ore -> a-thing, a-waste"), recipe("a-use", "a-waste, i1 -> a-thing")]
    assert_same(amounts_by_name(analysed(*recipes), names), amounts_by_name(analysed(*added, *recipes), names))


@pytest.mark.parametrize("name", SETS)
def test_every_recipe_of_the_corpus_balances(name):
    analysis = corpus_project(name).analysis
    complete = []
    for each in analysis.game.recipes.values():
        # A known fault: the cost of a few hidden recipes of this set cannot be computed, so they have no steps.
        may_lack_a_cost = name == "nullius-1.1" and each.hidden
        if may_lack_a_cost and any(gap.cause == "too-large" for gap in analysis.costs.raw(each).gaps):
            continue
        cost = assert_balanced(analysis.costs, each)
        if analysis.progression.reach(each.ref):
            complete.append(cost.complete)
    assert sum(complete) >= 0.99 * len(complete) > 0
