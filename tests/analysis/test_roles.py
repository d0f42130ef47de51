import pytest

from mkdocs_factorio.analysis.roles import recipe_roles
from tests.support.costs import recipe, small_game
from tests.support.models import vanilla


def roles(*prototypes):
    return recipe_roles(small_game(*prototypes))


@pytest.mark.parametrize("game", [("1.1", False), ("2.0", False), ("2.0", True), ("2.1", True)])
def test_the_real_game(game):
    game = vanilla(*game)
    expected = {name: "barrelling" for name in game.recipes if name.endswith("-barrel") and name != "empty-barrel"}
    expected |= {
        name: "recycling" for name in game.recipes if name.endswith("-recycling") and name != "scrap-recycling"
    }
    assert recipe_roles(game) == expected


def test_any_container_that_is_filled_and_emptied_is_barrelling():
    found = roles(recipe("in", "flask, 20 ~gas -> full"), recipe("out", "full -> 0.9 flask, 20 ~gas"))
    assert found == {"in": "barrelling", "out": "barrelling"}


def test_a_container_that_is_lost_counts_only_when_it_holds_several_fluids():
    pairs = [
        each
        for fluid in "abc"
        for each in (recipe(f"in-{fluid}", f"can, ~{fluid} -> {fluid}"), recipe(f"out-{fluid}", f"{fluid} -> ~{fluid}"))
    ]
    assert roles(*pairs[:2]) == {}
    assert list(roles(*pairs).values()) == ["barrelling"] * 6


@pytest.mark.parametrize(
    ("there", "back"),
    [("10 ~water -> ice", "ice -> 10 ~water"), ("pot, ~yeast -> brew", "brew -> pot, 5 ~yeast")],
)
def test_freezing_and_growing_are_real(there, back):
    assert roles(recipe("there", there), recipe("back", back)) == {}


def test_a_recipe_that_gives_nothing_is_voiding():
    assert roles(recipe("flare", "50 ~gas ->"), recipe("offer", "gold, myrrh ->")) == {"flare": "voiding"}
    assert roles(recipe("sink", "rock -> 0 dust")) == {"sink": "voiding"}


def test_a_machine_s_only_recipe_is_no_voiding():
    wreck = {"type": "assembling-machine", "name": "wreck", "crafting_categories": ["repair"], "fixed_recipe": "repair"}
    assert roles(wreck, recipe("repair", "part ->", category="repair")) == {}


def test_a_hidden_placeholder_is_no_product():
    voids = [recipe(name, f"{name} -> nothing") for name in "abc"]
    assert list(roles({"type": "item", "name": "nothing", "hidden": True}, *voids).values()) == ["voiding"] * 3
    assert roles(*voids) == {}


def test_an_incinerator_gives_the_same_for_anything_and_a_composter_does_not():
    burnt = [recipe(f"burn-{n}", f"i{n} -> 0.2 ash", category="fire") for n in range(12)]
    rotted = [recipe(f"rot-{n}", f"i{n} -> {n + 1} soil", category="heap") for n in range(12)]
    assert roles(*burnt, *rotted) == {each["name"]: "voiding" for each in burnt}


def test_a_mod_s_own_recycler_is_told_by_what_it_returns():
    made = [recipe(name, f"plate, wire -> {name}") for name in "abc"]
    undone = [recipe(f"un-{name}", f"{name} -> 0.5 plate, 0.5 wire", category="shredding") for name in "abc"]
    junk = recipe("junk", "junk -> 0.1 plate", category="shredding")
    assert roles(*made, *undone, junk) == {each["name"]: "recycling" for each in undone}
