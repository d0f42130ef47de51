import pytest

from mkdocs_factorio.model.prototypes import Ref, SurfaceCondition
from mkdocs_factorio.model.sources import read_sources
from mkdocs_factorio.model.world import locations_meeting
from tests.support.edits import changed, edited
from tests.support.models import vanilla


def source(game, kind, origin):
    (found,) = (each for each in read_sources(game) if (each.kind, each.origin.name) == (kind, origin))
    return found


def amounts(entries):
    return {entry.ref.name: entry.amount for entry in entries}


def names(refs):
    return [ref.name for ref in refs]


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_uranium_takes_one_acid_for_each_ore_and_a_drill_with_a_pipe(series):
    uranium = source(vanilla(series), "mined", "uranium-ore")
    assert amounts(uranium.ingredients) == {"sulfuric-acid": 1}
    assert names(uranium.machines) == ["electric-mining-drill"]
    assert (uranium.time, uranium.natural) == (2, True)
    assert names(uranium.locations) == ([] if series == "1.1" else ["nauvis"])


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_the_base_game_has_ore_water_wood_steam_and_space_science(series):
    game = vanilla(series)
    assert "character" in names(source(game, "mined", "iron-ore").machines)
    assert names(source(game, "mined", "crude-oil").machines) == ["pumpjack"]
    assert amounts(source(game, "pumped", "offshore-pump" if series == "1.1" else "water").products) == {"water": 1}
    assert source(game, "gathered", "tree-01").natural
    (steam,) = source(game, "boiled", "boiler").products
    assert (steam.amount, steam.temperature) == (1 if series == "1.1" else 10, 165)
    assert amounts(source(game, "launched", "satellite").products) == {"space-science-pack": 1000}
    assert names(source(game, "burnt", "uranium-fuel-cell").machines) == ["nuclear-reactor"]


@pytest.mark.parametrize("series", ["2.0", "2.1"])
def test_space_age_has_plants_loot_asteroids_and_spoilage(series):
    game = vanilla(series, True)
    yumako = source(game, "harvested", "yumako-tree")
    assert (amounts(yumako.ingredients), amounts(yumako.products)) == ({"yumako-seed": 1}, {"yumako": 50})
    assert (names(yumako.locations), yumako.time) == (["gleba"], 300)
    assert amounts(source(game, "loot", "gleba-spawner-small").products) == {"pentapod-egg": 2}
    assert names(source(game, "gathered", "small-demolisher-corpse").locations) == ["vulcanus"]
    assert "shattered-planet" in names(source(game, "collected", "promethium-asteroid-chunk").locations)[-1]
    assert amounts(source(game, "spoiled", "iron-bacteria").products) == {"iron-ore": 1}
    assert amounts(source(game, "boiled", "fusion-generator").products) == {"fluoroketone-hot": 1}
    assert names(source(game, "pumped", "lava").locations) == ["vulcanus"]


def test_an_ore_that_no_planet_lists_is_not_natural():
    game = vanilla("2.0")
    game = edited(game, changed(game, "resource", "iron-ore") | {"name": "tin-ore"})
    assert not source(game, "mined", "tin-ore").natural


def test_equipment_can_burn_a_fuel():
    game = vanilla("2.0")
    burner = {"type": "burner", "fuel_categories": ["nuclear"], "fuel_inventory_size": 1, "burnt_inventory_size": 1}
    game = edited(game, changed(game, "generator-equipment", "fission-reactor-equipment", burner=burner))
    assert Ref("equipment", "fission-reactor-equipment") in source(game, "burnt", "uranium-fuel-cell").machines


def test_buildings_are_no_source_of_their_own_item():
    assert not [each for each in read_sources(vanilla("2.0")) if each.origin.name in ("iron-chest", "straight-rail")]


def test_conditions_use_the_default_of_a_property_that_a_planet_leaves_out():
    game = vanilla("2.0", True)
    assert locations_meeting(game, [SurfaceCondition("pressure", 1000, 1000)]) == (Ref("space-location", "nauvis"),)
    assert locations_meeting(game, [SurfaceCondition("gravity", maximum=0)]) == (Ref("surface", "space-platform"),)
    assert locations_meeting(game, [SurfaceCondition("gravity", 40), SurfaceCondition("pressure", maximum=1)]) == ()


def test_only_what_machines_can_do_is_a_bulk_supply():
    game = vanilla("2.0", True)
    kinds = [("mined", "coal"), ("harvested", "yumako-tree"), ("gathered", "huge-rock"), ("loot", "gleba-spawner")]
    assert [source(game, *each).bulk for each in kinds] == [True, True, False, False]


def test_a_corpse_is_mined_where_its_owner_lives():
    game = vanilla("2.0")
    minable = {"mining_time": 1, "result": "wood", "count": 10}
    corpse = source(
        edited(game, changed(game, "corpse", "biter-spawner-corpse", minable=minable)),
        "gathered",
        "biter-spawner-corpse",
    )
    assert (amounts(corpse.products), names(corpse.locations), corpse.bulk) == ({"wood": 10}, ["nauvis"], False)


def test_a_tile_of_the_map_can_be_mined():
    game = vanilla("2.0")
    game = edited(game, changed(game, "tile", "sand-1", minable={"mining_time": 1, "result": "stone"}))
    assert names(source(game, "gathered", "sand-1").locations) == ["nauvis"]


@pytest.mark.parametrize(("mode", "sent"), [(None, False), ("not-sendable", False), ("manual", True)])
def test_only_what_can_be_sent_to_orbit_gives_launch_products(mode, sent):
    game = vanilla("2.0")
    game = edited(game, changed(game, "item", "satellite", send_to_orbit_mode=mode))
    assert any(each.origin.name == "satellite" for each in read_sources(game)) == sent


def test_a_boiler_without_a_filter_heats_any_fluid_that_is_wanted_hot():
    game = vanilla("2.0")
    boiler = changed(game, "boiler", "boiler", fluid_box={}, output_fluid_box={}) | {"name": "heater"}
    hot_oil = {"type": "fluid", "name": "crude-oil", "amount": 1, "minimum_temperature": 100}
    game = edited(game, boiler, changed(game, "recipe", "basic-oil-processing", ingredients=[hot_oil]))
    heated = [each.products[0] for each in read_sources(game) if each.origin.name == "heater"]
    assert {(each.ref.name, each.temperature) for each in heated} == {("crude-oil", 165), ("steam", 165)}


def test_a_machine_that_runs_on_a_fluid_can_give_back_a_spent_one():
    game = vanilla("2.1")
    engine = {"type": "fluid", "burns_fluid": True, "fluid_box": {"filter": "light-oil"}, "output_fluid_box": {}}
    engine["spent_fluid"] = {"name": "water", "amount": 0.5}
    game = edited(game, changed(game, "furnace", "steel-furnace", energy_source=engine))
    spent = source(game, "boiled", "steel-furnace")
    assert (amounts(spent.ingredients), amounts(spent.products)) == ({"light-oil": 1}, {"water": 0.5})


WARM = {"minimum_temperature": 200, "maximum_temperature": 300}


@pytest.mark.parametrize(
    ("kind", "box"),
    [("boiler", "fluid_box"), ("fusion-reactor", "input_fluid_box"), ("fusion-generator", "input_fluid_box")],
)
def test_a_converter_takes_its_fluid_within_the_temperatures_of_its_box(kind, box):
    game = vanilla("2.0", True)
    game = edited(game, changed(game, kind, kind, **{box: {"filter": "steam", **WARM}}))
    assert source(game, "boiled", kind).ingredients[0].temperatures == (200, 300)


@pytest.mark.parametrize("burns_fluid", [True, False])
def test_a_spent_fluid_comes_only_from_fuel_within_the_temperatures_of_the_box(burns_fluid):
    game = vanilla("2.1")
    spends = {"burns_fluid": burns_fluid, "fluid_box": {"filter": "steam", **WARM}, "output_fluid_box": {}}
    spends["spent_fluid"] = {"name": "water"}
    furnace = changed(game, "furnace", "steel-furnace", energy_source={"type": "fluid", **spends})
    game = edited(game, furnace, changed(game, "generator", "steam-engine", **spends))
    for name in ("steel-furnace", "steam-engine"):
        assert source(game, "boiled", name).ingredients[0].temperatures == (200, 300)


def test_a_box_without_a_filter_has_no_bounds():
    game = vanilla("2.0")
    game = edited(game, changed(game, "boiler", "boiler", fluid_box=WARM))
    (water,) = source(game, "boiled", "boiler").ingredients
    assert (water.ref.name, water.minimum_temperature, water.maximum_temperature) == ("water", None, None)


@pytest.mark.parametrize(
    ("kind", "model", "count", "is_salvage"),
    [
        ("container", "iron-chest", 1, True),
        ("lab", "lab", 5, True),
        ("lab", "lab", 1, False),
        ("radar", "radar", 1, False),
    ],
)
def test_a_wreck_that_holds_one_kind_of_building_is_no_variant_of_it(kind, model, count, is_salvage):
    game = vanilla("2.0")
    minable = {"mining_time": 1, "result": "radar", "count": count}
    game = edited(game, changed(game, kind, model, minable=minable) | {"name": "hulk"})
    assert any(each.origin.name == "hulk" for each in read_sources(game)) == is_salvage
