import functools

import pytest

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.world import HOME
from tests.support.models import vanilla_analysis


@functools.cache
def space_age():
    return vanilla_analysis("2.0", True)


def names(refs):
    return " ".join(ref.name.removesuffix("-science-pack") for ref in refs)


@pytest.mark.parametrize("series", ["1.1", "2.0"])
def test_before_space_age_there_is_one_location(series):
    analysis = vanilla_analysis(series)
    locations = analysis.progression.locations
    assert locations.reached == (HOME,)
    assert locations.of(analysis.game.recipes["plastic-bar"]) == (HOME,)
    assert {locations.of(each) for each in analysis.sources if each.kind == "mined"} == {(HOME,)}


def test_locations_come_in_the_order_of_a_game():
    order = names(space_age().progression.locations.reached).split()
    assert (order[:2], order[-1], len(order)) == (["nauvis", "space-platform"], "aquilo", 6)


@pytest.mark.parametrize(
    ("recipe", "where"),
    [
        ("metallurgic-science-pack", {"vulcanus"}),
        ("metallic-asteroid-crushing", {"space-platform"}),
        ("rocket-part", {"nauvis", "vulcanus", "gleba", "fulgora", "aquilo"}),
    ],
)
def test_a_recipe_is_held_to_its_own_conditions_and_its_machines(recipe, where):
    analysis = space_age()
    assert {each.name for each in analysis.progression.locations.of(analysis.game.recipes[recipe])} == where


@pytest.mark.parametrize(
    ("kind", "origin", "where"),
    [
        ("mined", "stone", "nauvis gleba"),
        ("pumped", "lava", "vulcanus"),
        ("harvested", "yumako-tree", "gleba"),
        ("collected", "metallic-asteroid-chunk", "space-platform"),
    ],
)
def test_where_a_source_is_worked(kind, origin, where):
    (source,) = (each for each in space_age().sources if (each.kind, each.origin.name) == (kind, origin))
    assert names(space_age().progression.locations.of(source)) == where


def test_the_packs_for_a_location_include_getting_there():
    locations, recipes = space_age().progression.locations, space_age().game.recipes
    assert locations.packs_at(recipes["iron-plate"], HOME) == ()
    there = locations.packs_at(recipes["iron-plate"], Ref("space-location", "gleba"))
    assert names(there) == "automation logistic chemical space"
    assert locations.packs_at(recipes["metallurgic-science-pack"], HOME) is None
