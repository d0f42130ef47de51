"""Which change an effect is laid to, and which it is not."""

import copy
from dataclasses import replace

from mkdocs_factorio.analysis.diff import compare
from mkdocs_factorio.analysis.diff.variants import with_variants
from mkdocs_factorio.model.migrations import read_renames
from mkdocs_factorio.model.prototypes import Ref
from tests.support.diffs import dump_of, edited, world


def causes(diff, name, subject, base_type="recipe"):
    (effect,) = (effect for effect in diff.effects if (effect.ref, effect.what) == (Ref(base_type, name), subject))
    return [cause.name for cause in effect.causes]


def test_an_effect_that_no_edit_enters_has_no_cause():
    game = world("raw.item.gear.stack_size = 7 raw.recipe.plate.energy_required = 3")
    before, after = dump_of(world()), copy.deepcopy(dump_of(game))
    after["recipes"]["car"]["raw_cost"][0]["amount"] *= 2
    assert causes(compare(before, after, read_renames(game.mod_set)), "car", "raw_cost") == []


def test_a_cost_rises_because_a_by_product_is_lost_and_not_because_of_a_rock():
    scrap = """
    item("dust") raw.recipe.gear.results[2] = I("dust", 1) raw.recipe.gear.main_product = "gear"
    recipe("reclaim", true, {I("dust", 1)}, {I("gear", 1)})
    add("simple-entity", "rock", {autoplace = {probability_expression = "1"},
      minable = {mining_time = 3, result = "engine"}})
    """
    diff = edited('raw.recipe.reclaim.enabled = false raw["simple-entity"].rock.minable.mining_time = 1', scrap)
    assert causes(diff, "engine", "raw_cost") == ["reclaim"]
    assert all(Ref("entity", "rock") not in effect.causes for effect in diff.effects)


def test_a_recipe_that_a_cost_does_not_use_is_no_cause():
    wasteful = 'recipe("wasteful", true, {I("ore", 50)}, {I("gear", 1)})'
    diff = edited("raw.recipe.wasteful.results[1].amount = 2 raw.recipe.plate.ingredients[1].amount = 2", wasteful)
    assert causes(diff, "car", "raw_cost") == ["plate"]


def test_a_larger_batch_at_the_same_rate_is_no_cause():
    batch = "raw.recipe.gear.ingredients[1].amount = 4 raw.recipe.gear.results[1].amount = 2"
    assert causes(edited(f"{batch} raw.recipe.plate.ingredients[1].amount = 2"), "car", "raw_cost") == ["plate"]


def test_a_cost_of_more_steps_than_a_dump_lists_is_traced_to_its_start():
    chain = 'item("p0") recipe("p0", true, {I("ore", 1)})'
    chain += ' for n = 1, 40 do item("p" .. n) recipe("p" .. n, true, {I("p" .. n - 1, 1)}) end'
    assert causes(edited("raw.recipe.p0.ingredients[1].amount = 2", chain), "p40", "raw_cost") == ["p0"]


def test_an_amount_is_no_cause_of_a_tier():
    diff = edited(
        'raw.technology.cars.unit.ingredients = {{"red", 1}} raw.technology.cars.prerequisites = {}'
        " raw.recipe.engine.enabled = true raw.recipe.car.ingredients[2].amount = 5"
    )
    assert sorted(causes(diff, "car", "tier", "item")) == ["cars", "engine"]


def test_a_variant_does_not_repeat_an_effect_under_another_cause():
    default = edited("raw.technology.tools.unit.count = 500")
    other = tuple(replace(effect, causes=(Ref("item", "gear"),)) for effect in default.effects)
    assert other
    assert with_variants(default, {"hard": replace(default, effects=other)}).variants == {}
