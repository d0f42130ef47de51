import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from tests.support.costs import analysed, named, recipe
from tests.support.models import vanilla


def by_hand(*prototypes, **options):
    analysis = analysed(*prototypes, **options)
    cost = analysis.costs.by_hand(analysis.game.recipes["top"])
    return named(cost.amounts), cost.time


TOP = recipe("top", "3 gear -> top", energy_required=2)


def test_amounts_stay_fractional_and_times_add_up():
    assert by_hand(TOP, recipe("gear", "plate -> 2 gear", energy_required=1)) == ({"plate": 1.5}, 3.5)


@pytest.mark.parametrize(
    "gear",
    [
        recipe("gear", "plate -> gear", category="smelting"),
        recipe("gear", "plate, ~oil -> gear"),
        recipe("gear", "plate -> gear", allow_decomposition=False),
        recipe("gear", "plate -> gear", allow_as_intermediate=False),
    ],
)
def test_it_stops_at_what_a_character_would_not_craft_on_the_way(gear):
    assert by_hand(TOP, gear) == ({"gear": 3}, 2)


def test_a_recipe_without_intermediates_keeps_its_ingredients():
    gear = recipe("gear", "rod -> gear", allow_intermediates=False)
    assert by_hand(TOP, gear, recipe("rod", "plate -> rod")) == ({"rod": 3}, 3.5)
    assert by_hand(TOP | {"allow_intermediates": False}, gear) == ({"gear": 3}, 2)


def test_the_character_says_which_categories_are_by_hand():
    character = {"type": "character", "name": "character", "crafting_categories": ["whittling"]}
    gear, rod = recipe("gear", "rod -> gear", category="whittling"), recipe("rod", "plate -> rod")
    assert by_hand(TOP, gear, rod, character) == ({"rod": 3}, 3.5)


def test_packing_and_unpacking_stops_at_what_a_machine_makes():
    recipes = [
        recipe("top", "block -> top"),
        recipe("plate", "ore -> plate", category="smelting"),
        recipe("block", "9 plate -> block"),
        recipe("unpack", "block -> 9 plate"),
    ]
    assert by_hand(*recipes) == ({"plate": 9}, 1)


def test_it_stops_at_what_is_declared_raw():
    assert by_hand(TOP, recipe("gear", "plate -> gear"), raw_resources=("gear",)) == ({"gear": 3}, 2)


def test_the_other_difficulty_has_its_own_intermediates():
    game = vanilla("1.1")
    cost = Analysis(game).costs.by_hand(game.recipes["advanced-circuit"].other_difficulty)
    assert (named(cost.amounts), cost.time) == ({"copper-plate": 12, "iron-plate": 4, "plastic-bar": 4}, 13)


@pytest.mark.parametrize("series", ["2.0", "2.1"])
def test_steel_is_not_broken_down_into_scrap_though_a_character_can_sort_that(series):
    game = vanilla(series, space_age=True)
    assert named(Analysis(game).costs.by_hand(game.recipes["barrel"]).amounts) == {"steel-plate": 1}


def test_a_lucky_find_stays_whole_even_if_nothing_else_gives_it():
    assert by_hand(TOP, recipe("sort", "scrap -> 0.02 gear, 2 rod")) == ({"gear": 3}, 2)
    assert by_hand(TOP, recipe("gear", "scrap -> 0.25 gear")) == ({"scrap": 12}, 8)
