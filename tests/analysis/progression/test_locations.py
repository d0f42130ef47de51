import functools

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks import run_checks
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.world import HOME
from mkdocs_factorio.text.findings import finding_message
from tests.support.edits import changed, edited, item, recipe
from tests.support.models import vanilla, vanilla_analysis

GLEBA, VULCANUS = Ref("space-location", "gleba"), Ref("space-location", "vulcanus")
PLATFORM = Ref("surface", "space-platform")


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


def test_the_reach_on_a_location_includes_getting_there():
    found, plate = space_age().progression, Ref("recipe", "iron-plate")
    assert found.reach_at(plate, HOME).era == Era(locations=frozenset([HOME]))
    there = found.reach_at(plate, GLEBA)
    assert names(there.packs) == "automation logistic chemical space"
    assert there.era.locations == {HOME, PLATFORM, GLEBA}
    assert found.last_era.includes(there.era)
    assert found.reach_at(Ref("recipe", "metallurgic-science-pack"), HOME) is None


def test_a_machine_works_where_it_can_stand_and_has_power():
    found = space_age().progression
    assert found.reach_at(Ref("entity", "stone-furnace"), PLATFORM) is None
    assert found.reach_at(Ref("entity", "character"), PLATFORM) is None
    assert found.reach_at(Ref("entity", "foundry"), GLEBA).era.locations == {HOME, PLATFORM, GLEBA, VULCANUS}
    assert found.locations.of_entity(Ref("entity", "crusher")) == (PLATFORM,)


def only_on(planet):
    pressure = {"vulcanus": 4000, "gleba": 2000}[planet]
    return {"surface_conditions": [{"property": "pressure", "min": pressure, "max": pressure}]}


def carving(ingredient, *parts):
    """Return the analysis of Space Age with an idol that is carved from the ingredient, on Gleba only."""
    return Analysis(
        edited(vanilla("2.0", True), item("idol"), recipe("idol", [ingredient], **only_on("gleba")), *parts)
    )


def warnings(analysis):
    findings = [each for each in run_checks(analysis, None) if each.root and each.rule in ("no-source", "unreachable")]
    return [(each.ref.name, each.severity, finding_message(each)) for each in findings]


@pytest.mark.parametrize(("kilograms", "is_shipped"), [(1000, True), (2000, False)])
def test_an_item_that_fits_no_rocket_stays_on_its_planet(kilograms, is_shipped):
    ingot = [item("ingot", weight=1000 * kilograms), recipe("ingot", ["tungsten-ore"], **only_on("vulcanus"))]
    analysis = carving("ingot", *ingot)
    found = analysis.progression
    assert found.is_reachable(Ref("item", "ingot"))
    assert found.is_reachable(Ref("item", "idol")) == is_shipped
    assert found.assumed_reach(Ref("item", "idol")).era.locations == {HOME, PLATFORM, GLEBA, VULCANUS}
    expected = "'ingot' cannot be made where it is needed, and it is too heavy for a rocket."
    assert warnings(analysis) == ([] if is_shipped else [("ingot", "warning", expected)])


def test_a_heavy_item_can_be_made_where_it_is_needed():
    analysis = carving("ingot", item("ingot", weight=2e6), recipe("ingot", ["tungsten-ore"]))
    assert analysis.progression.is_reachable(Ref("item", "idol"))


def test_a_fluid_travels_only_in_a_barrel():
    assert carving("fluid:crude-oil").progression.is_reachable(Ref("item", "idol"))
    expected = "'lava' cannot be made where it is needed, and no barrel can bring it there."
    assert warnings(carving("fluid:lava")) == [("lava", "warning", expected)]
    lava_recipe = space_age().game.recipes["molten-iron-from-lava"]
    assert space_age().progression.locations.of(lava_recipe) == (VULCANUS,)


def test_a_recipe_whose_only_machine_stands_on_another_planet_is_a_root_cause():
    game = vanilla("2.0", True)
    autoplace = {"control": "calcite", "probability_expression": 1}
    ruin = changed(game, "assembling-machine", "assembling-machine-1", crafting_categories=["ruin"], minable=None)
    ruin |= {"name": "ruin", "next_upgrade": None, "autoplace": autoplace}
    idol = recipe("idol", ["stone"], category="ruin", **only_on("gleba"))
    analysis = carving("stone", {"type": "recipe-category", "name": "ruin"}, ruin, idol)
    expected = "The recipe 'idol' needs things that no one planet or platform has together."
    assert warnings(analysis) == [("idol", "warning", expected)]
    assert analysis.progression.locations.of(analysis.game.recipes["idol"]) == (GLEBA,)


def test_the_era_of_a_recipe_has_only_the_planets_that_it_needs():
    found = space_age().progression
    on_vulcanus = found.reach(Ref("recipe", "tungsten-plate")).era
    assert on_vulcanus.locations == {HOME, PLATFORM, VULCANUS}
    assert not on_vulcanus.includes(found.reach_at(Ref("entity", "biochamber"), VULCANUS).era)
