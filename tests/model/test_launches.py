import pytest

from mkdocs_factorio.model.launches import launch_of, rocket_ingredients
from mkdocs_factorio.model.world import World
from tests.support.edits import amounts, changed, edited, item
from tests.support.models import vanilla

KG = 1000


def by_name(entries):
    return {entry.ref.name: pytest.approx(entry.amount) for entry in entries}


def launched(game, name):
    """Return what one launched item gives and how many rocket parts it is charged, or None."""
    launch = launch_of(game, World(game), game.items[name])
    return launch and (by_name(launch.products), by_name(launch.rocket_parts)["rocket-part"])


def with_pod(game, silo=None, gives=("relic",), **fields):
    pod = item("pod", rocket_launch_products=amounts(gives), send_to_orbit_mode="manual") | fields
    silo = changed(game, "rocket-silo", "rocket-silo", **(silo or {}))
    return edited(game, item("relic"), item("dust"), pod, silo)


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_a_satellite_takes_a_whole_rocket(series):
    assert launched(vanilla(series), "satellite") == ({"space-science-pack": 1000}, 100)


def test_as_many_packs_are_launched_as_the_silo_has_room_for_fish():
    assert launched(vanilla("1.1"), "space-science-pack") == ({"raw-fish": 1}, 1)


@pytest.mark.parametrize(
    ("series", "space_age", "silo", "weight", "parts"),
    [
        # One slot holds ten, and a silo that supplies no platform weighs nothing.
        ("1.1", False, {}, None, 100 / 10),
        ("2.0", False, {}, 500 * KG, 100 / 10),
        ("2.1", False, {"to_be_inserted_to_rocket_inventory_size": 2}, 500 * KG, 100 / 20),
        ("2.0", True, {}, 100 * KG, 50 / 10),
        ("2.0", True, {}, 300 * KG, 50 / 3),
        # Twenty slots are full before the tonne is, but 2.1 has no slots.
        ("2.0", True, {}, 2 * KG, 50 / 200),
        ("2.1", True, {}, 2 * KG, 50 / 500),
        ("2.1", True, {"lift_weight": 4000 * KG}, 2000 * KG, 50 / 2),
        # The landing pad holds 80 stacks of ten.
        ("2.1", True, {}, 0, 50 / 800),
    ],
)
def test_the_items_that_fit_share_a_rocket(series, space_age, silo, weight, parts):
    game = with_pod(vanilla(series, space_age), silo, weight=weight)
    assert launched(game, "pod") == ({"relic": 1}, parts)


def test_what_no_rocket_carries_or_no_slot_takes_back_gives_nothing():
    assert launched(with_pod(vanilla("2.0", True), weight=1001 * KG), "pod") is None
    assert launched(with_pod(vanilla("2.0"), {"to_be_inserted_to_rocket_inventory_size": None}), "pod") is None
    assert launched(with_pod(vanilla("1.1"), {"rocket_result_inventory_size": None}), "pod") is None


@pytest.mark.parametrize(
    ("slots", "gives", "kept", "parts"),
    [
        (1, [("relic", 25)], {"relic": 10}, 100),
        (1, ["relic", "dust"], {"relic": 1}, 100),
        (3, [("relic", 4), ("dust", 2)], {"relic": 4, "dust": 2}, 100 / 5),
    ],
)
def test_no_more_comes_back_than_the_silo_holds(slots, gives, kept, parts):
    game = with_pod(vanilla("1.1"), {"rocket_result_inventory_size": slots}, gives)
    assert launched(game, "pod") == (kept, parts)


def test_a_silo_without_a_fixed_recipe_still_builds_its_rocket():
    game = with_pod(vanilla("2.0"), {"fixed_recipe": None}, stack_size=1)
    assert launched(game, "pod") == ({"relic": 1}, 100)
    assert by_name(rocket_ingredients(game)) == {"rocket-part": 100}


def test_a_part_recipe_without_a_product_is_paid_for_by_its_ingredients():
    game = vanilla("2.0")
    game = edited(game, changed(game, "recipe", "rocket-part", ingredients=amounts([("stone", 2)]), results=[]))
    assert by_name(rocket_ingredients(game)) == {"stone": 200}
