import pytest

from mkdocs_factorio.text.diff import as_changelog, as_text
from tests.support.diffs import edited, told

PLANETS = """
add("surface-property", "pressure", {default_value = 1000})
add("planet", "nauvis", {map_gen_settings = {autoplace_settings = {entity = {settings = {ore = {}}}}}})
add("planet", "frost", {surface_properties = {pressure = 300}, map_gen_settings = {}})
add("planet", "moon", {surface_properties = {pressure = 1}})
add("noise-expression", "ore-patches", {expression = "spots{density = 10, size = 3} * patch_scale"})
add("noise-expression", "patch_scale", {expression = "2"})
raw.resource.ore.autoplace.probability_expression = "var('ore-patches')"
raw.lab.lab.surface_conditions = {{property = "pressure", min = 500}}
raw.recipe.car.surface_conditions = {{property = "pressure", min = 100}}
"""
TOWER = 'add("agricultural-tower", "tower", {energy_source = {type = "void"}}) tower = raw["agricultural-tower"].tower'
ASTEROIDS = """
local function points(chance) return {{distance = 0.1, probability = chance, speed = 1},
  {distance = 0.5, probability = 2 * chance, speed = 1}, {distance = 0.9, probability = chance, speed = 1}} end
add("space-connection", "route", {asteroid_spawn_definitions = {
  {asteroid = "icy", spawn_points = points(0.01)}, {asteroid = "rocky", spawn_points = points(0.02)},
  {type = "asteroid-chunk", asteroid = "crumb", spawn_points = points(0.03)}}})
spawns = raw["space-connection"].route.asteroid_spawn_definitions
"""
GUNS = 'add("mod-data", "guns", {data = {{id = "a", range = 1}, {id = "b", range = 2}, {id = "c", range = 3}}})'
EVOLUTION = 'add("map-settings", "map-settings", {enemy_evolution = {time_factor = 0.000004}})'


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            EVOLUTION,
            'raw["map-settings"]["map-settings"].enemy_evolution.time_factor = 0.00004',
            "map-settings map-settings: Evolution from time: 0.000004 → 0.00004",
        ),
        ('add("weather", "rain", {strength = 1})', "raw.weather.rain.strength = 2", "weather rain: Strength: 1 → 2"),
        (
            PLANETS,
            "raw.lab.lab.surface_conditions[1].min = 300",
            "entity lab: Can now be placed on Frost; Surface conditions: Pressure at least 500 → Pressure at least 300",
        ),
        (
            PLANETS,
            "raw.recipe.car.surface_conditions[1].max = 500",
            "recipe car: Can no longer be crafted on Nauvis; "
            "Surface conditions: Pressure at least 100 → Pressure 100–500",
        ),
        (
            PLANETS,
            "raw.planet.moon.surface_properties.pressure = 600",
            "space-location moon: Pressure: 1 → 600; Car can now be crafted there; Lab can now be placed there",
        ),
        ("", "raw.resource.ore.autoplace = nil", "entity ore: No longer generated on maps"),
        (
            PLANETS,
            "raw.planet.frost.map_gen_settings.autoplace_settings = {entity = {settings = {ore = {}}}}",
            "space-location frost: Its map now has Ore",
        ),
        (
            PLANETS,
            'raw["noise-expression"].patch_scale.expression = "3"',
            "noise-expression patch_scale: Expression: 2 → 3; Changes the map generation of Ore on Nauvis",
        ),
        (
            PLANETS,
            "raw.resource.ore.autoplace.richness_expression = 5",
            "entity ore: Map generation on Nauvis › richness expression: default → 5",
        ),
        (
            ASTEROIDS,
            "spawns[1].spawn_points[1].probability = 0.5 spawns[1].spawn_points[3].probability = 0.001"
            " spawns[2].spawn_points[2].probability = 0.4 spawns[1], spawns[3] = spawns[3], spawns[1]",
            "space-connection route: Chance of Icy by distance: (0.1: 1%), (0.9: 1%) → (0.1: 50%), (0.9: 0.1%); "
            "Chance of Rocky by distance: (0.5: 4%) → (0.5: 40%)",
        ),
        (
            ASTEROIDS,
            "table.remove(spawns[3].spawn_points, 1)",
            "space-connection route: Asteroid spawn definitions › Crumb › spawn points: "
            "distance 0.1, probability 0.03, speed 1 → none",
        ),
        (
            GUNS,
            'raw["mod-data"].guns.data = {{id = "c", range = 1}, {id = "b", range = 2}, {id = "a", range = 3}}',
            "mod-data guns: Data › a › range: 1 → 3; Data › c › range: 3 → 1",
        ),
        (TOWER, 'tower.accepted_seeds = {"ore"}', "entity tower: Accepted seeds: any → Ore"),
        (TOWER, "tower.accepted_seeds = {}", "entity tower: Accepted seeds: any → none"),
    ],
)
def test_a_change_is_told_by_what_it_means(old, new, expected):
    assert told(edited(new, old)) == [expected]


@pytest.mark.parametrize(
    "edit",
    [
        'add("sprite", "logo", {size = 8}) add("sound", "ding", {})'
        ' add("shortcut", "tool", {action = "lua", localised_name = "Tool"})',
        'raw["noise-expression"]["ore-patches"].expression = "spots{density=10,\\n  size=3}*patch_scale"',
    ],
)
def test_art_interface_and_layout_are_no_change(edit):
    assert edited(edit, PLANETS).is_empty


def test_an_added_recipe_says_where_it_is_made():
    edit = 'recipe("ice", true, {}) raw.recipe.ice.surface_conditions = {{property = "pressure", max = 1}}'
    assert "      Made in Character\n      Only on Moon\n" in as_text(edited(edit, PLANETS))


def test_the_changelog_names_the_resource_and_not_the_expression():
    draft = as_changelog(edited('raw["noise-expression"].patch_scale.expression = "3"', PLANETS), "1.0.0")
    assert draft.splitlines()[3:] == ["    - Changed the map generation of Ore on Nauvis."]
