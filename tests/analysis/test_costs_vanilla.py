"""Known costs of the real game."""

import json

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.options import AnalysisOptions
from tests.support.costs import assert_balanced, named, ref
from tests.support.games import reference
from tests.support.models import vanilla, vanilla_analysis

GAMES = [("1.1", False), ("2.0", False), ("2.0", True), ("2.1", False), ("2.1", True)]
# The wiki's titles that are not the internal name with spaces.
WIKI_NAMES = {
    "Personal battery": "battery-equipment",
    "Personal battery MK2": "battery-mk2-equipment",
    "Energy shield MK2": "energy-shield-mk2-equipment",
    "Personal roboport MK2": "personal-roboport-mk2-equipment",
    "Portable fusion reactor": "fusion-reactor-equipment",
    "Portable fission reactor": "fission-reactor-equipment",
    "Portable solar panel": "solar-panel-equipment",
    "Nightvision": "night-vision-equipment",
    "Lamp": "small-lamp",
    "Wall": "stone-wall",
}


def raw(analysis, name):
    return analysis.costs.raw(analysis.game.recipes[name])


@pytest.mark.parametrize("game", GAMES)
def test_circuits_and_green_science(game):
    analysis = vanilla_analysis(*game)
    by_hand = analysis.costs.by_hand(analysis.game.recipes["advanced-circuit"])
    assert {each.name: amount for each, amount in by_hand.amounts.items()} == {
        "copper-plate": 5,
        "iron-plate": 2,
        "plastic-bar": 2,
    }
    assert by_hand.time == 9.5
    assert raw(analysis, "logistic-science-pack").amounts == {ref("iron-ore"): 5.5, ref("copper-ore"): 1.5}
    assert analysis.costs.raw_of({ref("iron-plate"): 1}).amounts == {ref("iron-ore"): 1}
    assert named(raw(analysis, "plastic-bar").amounts) == {"coal": 1, "crude-oil": 20 * 100 / 45}


@pytest.mark.parametrize("game", GAMES)
def test_every_recipe_balances_and_every_reachable_one_is_complete(game):
    analysis = vanilla_analysis(*game)
    for recipe in analysis.game.recipes.values():
        cost = assert_balanced(analysis.costs, recipe)
        assert cost.complete or not analysis.progression.is_reachable(recipe.ref), recipe.name
        for step in analysis.costs.plan(cost).steps:
            role = analysis.roles.get(getattr(step.via, "name", ""))
            assert role != "voiding"
            # Players also recycle nutrients, for their spoilage.
            if role == "recycling" and step.via.name != "nutrients-recycling":
                assert step.location.name == "fulgora", (recipe.name, step.via.name)


@pytest.mark.parametrize(("series", "water"), [("1.1", 50), ("2.0", 5)])
def test_catalysts_cost_only_what_is_used_up(series, water):
    analysis = vanilla_analysis(series)
    assert named(raw(analysis, "coal-liquefaction").amounts) == {"coal": 10, "water": water}
    assert named(raw(analysis, "kovarex-enrichment-process").amounts) == {"uranium-ore": 3 / 0.993 * 10}


def test_kovarex_as_the_preferred_recipe_counts_what_processing_gives_too():
    options = AnalysisOptions(preferred_recipes={"uranium-235": "kovarex-enrichment-process"})
    costs = Analysis(vanilla("2.0"), options).costs
    cost = costs.unit(ref("uranium-235"))
    assert named(cost.amounts) == {"uranium-ore": 10 * 3 / (0.993 + 3 * 0.007)}
    assert not costs.plan(cost).leftovers


def test_a_fuel_cell_leaves_uranium_238_over():
    cost = raw(vanilla_analysis("2.0"), "uranium-fuel-cell")
    assert named(cost.amounts) == {"iron-ore": 10, "uranium-ore": 10 / 0.007}
    assert named(vanilla_analysis("2.0").costs.plan(cost).leftovers) == {"uranium-238": 0.993 / 0.007 - 19}


def test_a_launch_costs_its_rocket():
    costs = vanilla_analysis("1.1").costs
    made = {step.product.name: step.amount for step in costs.plan(costs.unit(ref("space-science-pack"))).steps}
    assert (made["satellite"], made["rocket-part"]) == (0.001, 0.1)


@pytest.mark.parametrize("series", ["2.0", "2.1"])
def test_space_age_choices(series):
    analysis = vanilla_analysis(series, True)
    expected = {
        "~sulfuric-acid": "sulfuric-acid",
        "~heavy-oil": "advanced-oil-processing",
        "holmium-ore": "scrap-recycling",
        "low-density-structure": "low-density-structure",
        "nutrients": "nutrients-from-bioflux",
        "pentapod-egg": "pentapod-egg",
    }
    assert {name: analysis.costs.chosen(ref(name)).name for name in expected} == expected
    assert named(raw(analysis, "bioflux").amounts) == {"yumako": 7.5, "jellynut": 3}
    assert named(raw(analysis, "holmium-plate").amounts) == {"scrap": 40}


def wiki_recipe(game, title):
    name = WIKI_NAMES.get(title, title.lower().replace(" ", "-"))
    spellings = [name, f"{name}-equipment", name.removesuffix("s"), name.replace("efficiency", "effectivity")]
    return next(game.recipes[each] for each in [*spellings, f"logistic-chest-{name[:-6]}"] if each in game.recipes)


@pytest.mark.parametrize(("series", "version"), [("1.1", "1.1.110"), ("2.0", "2.0.66")])
def test_hand_costs_match_the_official_wiki(series, version):
    analysis = vanilla_analysis(series)
    compared = 0
    for title, entry in json.loads(reference(f"wiki/recipes-{version}.json").read_text("utf-8")).items():
        for key in entry.keys() & {"total-raw", "expensive-total-raw"}:
            theirs = {name.lower().replace(" ", "-"): amount for name, amount in entry[key]}
            # The one difference: for 1.1 the wiki leaves the barrel whole, though a character can craft it.
            if barrels := theirs.pop("empty-barrel", 0):
                theirs |= {"steel-plate": barrels, "time": theirs["time"] + barrels}
            ours = analysis.costs.by_hand(wiki_recipe(analysis.game, title), other_difficulty=key != "total-raw")
            assert theirs.pop("time") == pytest.approx(ours.time), (title, key)
            assert theirs == named(ours.amounts), (title, key)
            compared += 1
    assert compared > 200


@pytest.mark.parametrize(
    ("name", "resource", "amount"),
    [
        ("rocket-fuel", "~crude-oil", 120.5),
        ("utility-science-pack", "~crude-oil", 320.5),
        ("atomic-bomb", "uranium-ore", 887.6),
        ("plastic-bar", "~crude-oil", 44.4),
    ],
)
def test_a_recipe_is_costed_with_what_a_player_has_by_then(name, resource, amount):
    assert raw(vanilla_analysis("2.0"), name).amounts[ref(resource)] == pytest.approx(amount, abs=0.05)


def test_later_research_is_mentioned_only_where_it_saves_much():
    analysis = vanilla_analysis("2.0")
    saving = analysis.costs.saving(raw(analysis, "plastic-bar"))
    assert saving.cost.amounts[ref("~crude-oil")] == pytest.approx(20 * 100 / 97.5)
    assert saving.recipes[0].name == "advanced-oil-processing"
    assert analysis.costs.saving(raw(analysis, "logistic-science-pack")) is None


def test_no_rocket_is_launched_for_a_fish():
    assert raw(vanilla_analysis("2.0"), "spidertron").amounts[ref("raw-fish")] == 1


def test_a_long_plan_stops_at_common_intermediates():
    analysis = vanilla_analysis("2.0")
    cost = raw(analysis, "spidertron")
    plan = analysis.costs.steps(cost)
    assert len(plan.steps) <= 12 < len(analysis.costs.plan(cost).steps)
    assert {ref("processing-unit"), ref("steel-plate")} <= plan.inputs.keys()
