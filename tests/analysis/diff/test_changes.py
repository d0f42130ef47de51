import pytest

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.diff import as_text
from tests.support.diffs import diff_of, edited, told, world
from tests.support.models import mod
from tests.support.pictures import png

MIXING = 'recipe("mix", true, {F("water", 10), F("steam", 5), I("ore", 1)}, {F("steam", 1)})'
ENDLESS = """
tech("speed-1", {}, "red", nil,
  {{type = "laboratory-speed", modifier = 0.1}, {type = "worker-robot-storage", modifier = 1}})
speed = raw.technology["speed-1"] speed.max_level = "infinite" speed.unit.count_formula = "2^L*100"
"""
AMMO = """
add("ammo", "bullet", {stack_size = 1, ammo_type = {action = {type = "direct", action_delivery = {type = "instant",
  target_effects = {{type = "damage", damage = {amount = 5, type = "physical"}}}}}}})
ammo = raw.ammo.bullet.ammo_type
"""
BELT = 'belt = raw["transport-belt"].belt'
WIRED = 'raw.lab.lab.energy_source.type = "electric"'

# What both sides have, the edit, and the report.
CHANGES = [
    ("", "raw.recipe.gear.ingredients[1].amount = 3", "recipe gear: Ingredient Plate: 2 → 3"),
    ("", 'raw.recipe.gear.ingredients = {I("ore", 4)}', "recipe gear: Ingredient: 2 × Plate → 4 × Ore"),
    ("", 'raw.recipe.gear.ingredients[2] = I("ore", 1)', "recipe gear: Ingredient added: 1 × Ore"),
    ("", "raw.recipe.car.results[1].probability = 0.5", "recipe car: Product Car: 1 → 0.5 (50% chance of 1)"),
    (
        "",
        'raw.recipe.car.results = {I("car", nil, {amount_min = 0, amount_max = 2})}',
        "recipe car: Product Car: 1 → 1 (0–2)",
    ),
    ("", "raw.recipe.car.energy_required = 2", "recipe car: Crafting time: 0.5 s → 2 s"),
    ("", "raw.recipe.car.energy_required = 0.50001", "recipe car: Crafting time: 0.5 → 0.50001"),
    ("", "raw.recipe.car.enabled = true", "recipe car: Available from the start: no → yes"),
    ("", "raw.recipe.car.hidden = true", "recipe car: Hidden: no → yes"),
    (
        "",
        'raw.recipe.car.category = "smelting"',
        "recipe car: Can no longer be made in Character; Crafting category: crafting → smelting",
    ),
    (
        "",
        'raw.recipe.car.surface_conditions = {{property = "gravity", min = 1}}',
        "recipe car: Surface conditions: anywhere → Gravity at least 1",
    ),
    (
        MIXING,
        "raw.recipe.mix.ingredients[2].minimum_temperature = 500",
        "recipe mix: Ingredient Steam: 5 → 5 (at least 500 °C)",
    ),
    (
        MIXING,
        'raw.recipe.mix.ingredients = {F("steam", 5), F("water", 10), I("ore", 1)}',
        "recipe mix: Order of input pipes: Water, Steam → Steam, Water",
    ),
    ("", "raw.technology.cars.unit.count = 60", "technology cars: Research units: 30 → 60"),
    (
        "",
        'raw.technology.cars.prerequisites = {"tools"}',
        "technology cars: Prerequisites removed: Engines; Prerequisites added: Tools",
    ),
    ("", "raw.technology.cars.effects = {}", "technology cars: Unlocks removed: Car"),
    (
        "",
        'raw.technology.cars.unit = nil raw.technology.cars.research_trigger = {type = "craft-item", item = "gear"}',
        "technology cars: Cost: 30 units of 1 × Blue at 10 s each → Craft Gear",
    ),
    (
        ENDLESS,
        'speed.unit.count_formula = "200*L"',
        "technology speed-1: Research units: 2^L*100 (at first 200) → 200*L (at first 200)",
    ),
    (ENDLESS, "speed.max_level = 5", "technology speed-1: Highest level: infinite → 5"),
    (
        ENDLESS,
        "speed.effects[1].modifier = 0.2",
        "technology speed-1: Effect: Lab research speed +10% → Lab research speed +20%",
    ),
    ("", "raw.recipe.car.allow_decomposition = false", "recipe car: Allow decomposition: yes → no"),
    ("", "raw.item.car.stack_size = 1", "item car: Stack size: 50 → 1"),
    ("", 'raw.item.ore.fuel_value = "4MJ"', "item ore: Fuel value: none → 4 MJ"),
    ("", 'raw.item.ore.localised_name = "Rock"', 'item ore: Name: "Ore" → "Rock"'),
    ("", 'raw.item.ore.localised_description = "Heavy."', 'item ore: Description: none → "Heavy."'),
    ("", "raw.fluid.steam.default_temperature = 100", "fluid steam: Temperature: 15 °C → 100 °C"),
    (WIRED, 'raw.lab.lab.energy_usage = "1MW"', "entity lab: Power: 60 kW → 1 MW"),
    ("", 'raw.lab.lab.energy_usage = "1MW"', "entity lab: Stated power: 60 kW → 1 MW"),
    ("", "raw.lab.lab.researching_speed = 2", "entity lab: Research speed: 1 → 2"),
    (BELT, "belt.speed = 0.0625", "entity belt: Belt speed: 15 items a second → 30 items a second"),
    (BELT, "belt.resistances[1].percent = 50", "entity belt: Resistance to Fire: 90% → 50%"),
    (BELT, "belt.resistances[2] = nil", "entity belt: Resistance to Acid: 10% → none"),
    (BELT, 'belt.flags = {"not-rotatable"}', "entity belt: Flags added: not-rotatable"),
    (
        BELT + " belt.collision_mask = {layers = {floor = true}}",
        "belt.collision_mask.layers = {floor = true, object = true, player = true}",
        "entity belt: Collision mask › layers added: object, player",
    ),
    (
        'raw.item.car.place_as_tile = {result = "road", condition_size = 1, tile_condition = {"mud", "sand"}}',
        'table.insert(raw.item.car.place_as_tile.tile_condition, "snow")',
        "item car: Tiles that it can cover added: Snow",
    ),
    (
        AMMO,
        "ammo.action.action_delivery.target_effects[1].damage.amount = 8",
        "item bullet: Damage: 5 Physical → 8 Physical",
    ),
    ("", "raw.resource.ore.minable.count = 2", "entity ore: Mined for: 1 × Ore → 2 × Ore"),
    (
        "",
        'raw.resource.ore.autoplace.probability_expression = "2"',
        "entity ore: Map generation › probability expression: 1 → 2",
    ),
    ("", 'item("bolt")', "item bolt: Added"),
    ("", "raw.fluid.steam = nil", "fluid steam: Removed"),
]

SAME_MEANING = [
    ("", 'raw.recipe.blue.ingredients = {I("plate", 8), I("gear", 1)}'),
    (
        "",
        'r = raw.recipe.gear r.energy_required = 0.5 r.category = "crafting" r.main_product = "gear" r.hidden = false',
    ),
    ("", 'raw.recipe.gear.results = {I("gear", nil, {amount_min = 1, amount_max = 1, probability = 1})}'),
    ("", "raw.recipe.gear.ingredients[1].amount = 2.9"),
    (MIXING, 'raw.recipe.mix.ingredients = {I("ore", 1), F("water", 10), F("steam", 5)}'),
    (MIXING, "raw.recipe.mix.results[1].temperature = 15"),
    ("", 'raw.technology.cars.unit.count = nil raw.technology.cars.unit.count_formula = "10*3"'),
    (ENDLESS, 'speed.unit.count_formula = "200 * 2^(l - 1)" speed.effects = {speed.effects[2], speed.effects[1]}'),
    ('raw.technology.cars.prerequisites[2] = "tools"', 'raw.technology.cars.prerequisites = {"tools", "engines"}'),
    ("", 'raw.lab.lab.energy_usage = "0.06MW" raw.lab.lab.inputs = {"blue", "red"}'),
    ("", 'raw.resource.ore.minable = {mining_time = 1, results = {I("ore", 1)}}'),
    (BELT, "belt.collision_box = {left_top = {x = -0.4, y = -0.4}, right_bottom = {0.4, 0.4}}"),
    (BELT, "belt.resistances = {belt.resistances[2], belt.resistances[1]} belt.allow_copy_paste = true"),
    (BELT, 'belt.working_sound = {filename = "a.ogg"} belt.animation_speed_coefficient = 32 belt.not_a_field = 1'),
    (
        AMMO,
        'table.insert(ammo.action.action_delivery.target_effects, {type = "play-sound"}) ammo.action = {ammo.action}',
    ),
    ("", "local gear = raw.recipe.gear raw.recipe.gear = nil data:extend({gear})"),
]


@pytest.mark.parametrize(("old", "new", "expected"), CHANGES, ids=[case[2] for case in CHANGES])
def test_an_edit_is_told_in_a_players_words(old, new, expected):
    assert told(edited(new, old)) == [expected]


@pytest.mark.parametrize(("old", "new"), SAME_MEANING)
def test_the_same_meaning_in_another_form_is_no_change(old, new):
    diff = edited(new, old)
    assert (told(diff), diff.effects) == ([], ())


def recipe_1_1(fields):
    return mod(f'data:extend({{{{type = "recipe", name = "gear", {fields}}}}})', series="1.1")


def test_the_forms_of_1_1():
    block = '{ingredients = {{type = "item", name = "plate", amount = 2}}, results = {{"gear", 1}}}'
    short = recipe_1_1('ingredients = {{"plate", 2}}, result = "gear"')
    assert diff_of(short, recipe_1_1(f"normal = {block}, expensive = {block}")).is_empty
    dearer = recipe_1_1(f"normal = {block}, expensive = {block.replace('= 2', '= 4')}")
    assert told(diff_of(short, dearer)) == ["recipe gear: Other difficulty › Ingredient Plate: 2 → 4"]


def test_settings():
    def with_setting(name, default):
        fields = f'type = "int-setting", setting_type = "startup", name = "{name}", localised_name = "Size"'
        return mod(settings=f"data:extend({{{{{fields}, default_value = {default}}}}})")

    before = with_setting("size", 1)
    assert told(diff_of(before, with_setting("size", 2))) == ["mod-setting size: Default: 1 → 2"]
    (lost,) = diff_of(before, with_setting("bigness", 1)).unmigrated
    assert lost.successor == Ref("mod-setting", "bigness")


def test_an_icon_counts_by_its_picture_and_a_recipe_follows_its_product():
    def with_icon(path, colour):
        gear = f'{{type = "item", name = "gear", stack_size = 1, icon = "__test-mod__/{path}"}}'
        recipe = '{type = "recipe", name = "gear", results = {{type = "item", name = "gear", amount = 1}}}'
        return mod(f"data:extend({{{gear}, {recipe}}})", files={path: png(colour)})

    before = with_icon("a.png", "red")
    assert diff_of(before, with_icon("moved.png", "red")).is_empty
    diff = diff_of(before, with_icon("a.png", "blue"))
    assert told(diff) == ["recipe gear: Icon changed", "item gear: Icon changed"]
    assert [change.follows for change in diff.changes] == [Ref("item", "gear"), None]


def test_prerequisite_edges():
    diff = edited('raw.technology.cars.prerequisites = {"tools"}')
    assert (diff.added_edges, diff.removed_edges) == ((("tools", "cars"),), (("engines", "cars"),))


def test_generated_recipes_are_folded_under_what_they_follow():
    def on_quality(data):
        return mod(data, on_game=True, options={"with_mods": ("quality",)})

    edits = """
    data.raw.recipe["pipe-to-ground"].ingredients[1].amount = 20
    local brine = table.deepcopy(data.raw.fluid.water) brine.name = "brine" data:extend({brine})
    """
    diff = diff_of(on_quality(""), on_quality(edits))
    leaders = {change.ref for change in diff.changes if not change.follows}
    assert leaders == {Ref("recipe", "pipe-to-ground"), Ref("fluid", "brine")}
    assert [change.ref.name for change in diff.followers[Ref("recipe", "pipe-to-ground")]] == [
        "pipe-to-ground-recycling"
    ]
    assert {"brine-barrel", "empty-brine-barrel", "fluid-handling"} <= {
        change.ref.name for change in diff.followers[Ref("fluid", "brine")]
    }


def test_names_are_not_compared_across_languages():
    german = mod(
        'data:extend({{type = "item", name = "ore", stack_size = 50}})',
        files={"locale/de/a.cfg": "[item-name]\nore=Erz"},
        options={"language": "de"},
    )
    diff = diff_of(german, world())
    assert Ref("item", "ore") not in diff.change_of
    assert "another language" in as_text(diff)
