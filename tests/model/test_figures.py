"""The figures of a page, against those of the game's tooltips."""

import pytest

from mkdocs_factorio.model.figures import figures_of
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.sources import read_sources
from mkdocs_factorio.site.compatibility import Compatibility
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.purposes import partners_label, purpose_words
from tests.support.figures import assert_shows, worded
from tests.support.models import mod, vanilla


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("fast-underground-belt", {"Belt speed": "30 items a second", "Passes under": "6 tiles"}),
        ("pipe-to-ground", {"Passes under": "9 tiles"}),
        ("long-handed-inserter", {"Rotation speed": "432° a second", "Reach": "2 tiles", "Drain": "400 W"}),
        ("steel-chest", {"Storage": "48 stacks"}),
        ("storage-tank", {"Fluid capacity": "25,000"}),
        ("small-electric-pole", {"Wire reach": "7.5 tiles", "Supply area": "5 × 5 tiles"}),
        ("steam-engine", {"Power output": "900 kW", "Fluid use": "30 Steam a second, at 165 °C"}),
        ("steam-turbine", {"Power output": "5.82 MW"}),
        ("accumulator", {"Stores": "5 MJ", "Power output": "300 kW"}),
        ("nuclear-reactor", {"Heat output": "40 MW", "Neighbour bonus": "100%"}),
        ("beacon", {"Supply area": "9 × 9 tiles"}),
        ("electric-mining-drill", {"Mining area": "5 × 5 tiles"}),
        ("roboport", {"Logistic area": "50 × 50 tiles", "Construction area": "110 × 110 tiles"}),
        ("locomotive", {"Top speed": "259.2 km/h", "Power": "600 kW, burns chemical fuel"}),
        ("laser-turret", {"Damage": "20 laser", "Range": "24 tiles", "Energy per shot": "800 kJ"}),
        ("artillery-turret", {"Range": "32–224 tiles"}),
        ("uranium-rounds-magazine", {"Damage": "24 physical", "Magazine size": "10"}),
        ("grenade", {"Damage": "35 explosion within 6.5 tiles"}),
        ("land-mine", {"Damage": "250 explosion within 6 tiles"}),
        ("rocket-silo", {"Power": "3.99 MW, electric", "Power while crafting": "250 kW"}),
        ("poison-capsule", {"Damage": "16 poison a second for 20 s within 11 tiles"}),
        ("destroyer-capsule", {"Creates": "5 × Destroyer"}),
        ("raw-fish", {"Heals": "80"}),
        ("light-armor", {"Resistances": "Physical 3 / 20%; Acid 20%; Explosion 2 / 20%; Fire 10%"}),
        ("power-armor-mk2", {"Equipment grid": "10 × 10", "Inventory bonus": "30 slots"}),
        ("exoskeleton-equipment", {"Movement speed": "+30%", "Power": "200 kW, electric"}),
        ("nuclear-fuel", {"Vehicle acceleration": "250%", "Vehicle top speed": "115%"}),
    ],
)
def test_the_base_game(series, name, expected):
    assert_shows(vanilla(series), name, expected)


@pytest.mark.parametrize("series", ["2.0", "2.1"])
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("heating-tower", {"Pollution": "100 a minute", "Power": "16 MW, burns chemical fuel", "Heat output": "40 MW"}),
        ("biolab", {"Science pack drain": "50%"}),
        ("railgun-turret", {"Energy per shot": "10 MJ", "Firing arc": "72°"}),
        ("boiler", {"Fluid use": "6 Water a second", "Fluid output": "60 Steam a second"}),
        ("fusion-reactor", {"Fuel": "100 MW, burns fusion fuel", "Power": "10 MW, electric"}),
        ("agricultural-tower", {"Planting area": "21 × 21 tiles", "Spores": "4 a minute"}),
        ("tesla-turret", {"Damage": "120 electric; 120 electric on each jump"}),
        ("small-biter", {"Damage": "7 physical", "Health": "15", "Speed": "43.2 km/h"}),
        ("biter-spawner", {"Spawn time at no evolution": "6 s", "When captured": "Captive biter spawner"}),
        ("small-metallic-asteroid", {"When destroyed": "2 × Metallic asteroid chunk"}),
    ],
)
def test_space_age(series, name, expected):
    assert_shows(vanilla(series, True), name, expected)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("assembling-machine-3", {"Crafting speed": "3.12", "Health": "1,000", "Power": "375 kW, electric"}),
        ("productivity-module-3", {"Productivity": "+25%", "Speed": "-15%"}),
        ("quality-module-3", {"Quality": "+6.2%"}),
        ("beacon", {"Effect passed on": "250%", "Power": "80 kW, electric"}),
        ("big-mining-drill", {"Resource drain": "8.33%", "Mining speed": "2.5"}),
        ("medium-electric-pole", {"Wire reach": "19 tiles", "Supply area": "17 × 17 tiles"}),
        ("accumulator", {"Stores": "30 MJ", "Power output": "750 kW"}),
        ("steel-chest", {"Storage": "120 stacks"}),
        ("cargo-wagon", {"Storage": "40 stacks"}),
        ("gun-turret", {"Range": "27 tiles"}),
        ("firearm-magazine", {"Damage": "12.5 physical"}),
        ("power-armor-mk2", {"Equipment grid": "15 × 15"}),
        ("transport-belt", {"Belt speed": "15 items a second"}),
    ],
)
def test_legendary_quality(name, expected):
    assert_shows(vanilla("2.0", True), name, expected, "legendary")


@pytest.mark.parametrize("series", ["2.0", "2.1"])
def test_a_science_pack_gives_more_research_by_quality(series):
    game = vanilla(series, True)
    qualities = ("normal", "uncommon", "rare", "epic", "legendary")
    found = [worded(game, "automation-science-pack", quality)["Research capacity"] for quality in qualities]
    assert found == ["100%", "200%", "300%", "400%", "600%"]
    assert "Research capacity" not in worded(game, "iron-plate", "legendary")


def test_in_2_1_any_item_that_a_lab_takes_has_a_research_capacity():
    game = mod(
        """data:extend{
          {type="item", name="notes", stack_size=1, science_capacity=2},
          {type="tool", name="probe", stack_size=1, durability=3, science_capacity=2},
          {type="lab", name="desk", inputs={"notes", "probe"}},
          {type="quality", name="fine", level=1, tool_durability_multiplier=4},
          {type="quality", name="keen", level=1, science_capacity_multiplier=1.5},
        }""",
        series="2.1",
    )
    assert_shows(game, "notes", {"Research capacity": "800%"}, "fine")
    assert_shows(game, "notes", {"Research capacity": "300%"}, "keen")
    assert_shows(game, "probe", {"Research capacity": "600%"}, "keen")


def test_a_mods_quality_and_a_machines_own_multipliers():
    game = mod("""data:extend{
      {type="quality", name="fine", level=2, default_multiplier=3, crafting_machine_module_slots_bonus=1},
      {type="furnace", name="kiln", crafting_speed=1, max_health=10, module_slots=1, quality_affects_module_slots=true,
       crafting_speed_quality_multiplier={fine=1.5}}}""")
    assert_shows(game, "kiln", {"Crafting speed": "1.5", "Health": "30", "Module slots": "2"}, "fine")


SHOTS = """
  local function shot(name) return {type="direct", action_delivery={type="projectile", projectile=name}} end
  local function hit(amount, chance)
    local damage = {type="damage", damage={amount=amount, type="cold"}}
    return {type="direct", probability=chance, action_delivery={type="instant", target_effects=damage}}
  end
  local function ammo(action) data:extend{{type="ammo", name="ice", stack_size=1, ammo_type={action=action}}} end
  data:extend{{type="projectile", name="shard", action=hit(200)}}
"""


@pytest.mark.parametrize(
    ("action", "damage"),
    [
        ('{shot("shard"), shot("shard")}', "2 × 200 cold"),
        ("{hit(5), hit(500, 0.01)}", "5 cold; 1% chance of 500 cold"),
        (
            '{type="area", radius=9, repeat_count=4, action_delivery=shot("shard").action_delivery}',
            "4 × 200 cold within 9 tiles",
        ),
    ],
)
def test_every_hit_of_a_shot_counts(action, damage):
    assert_shows(mod(f"{SHOTS} ammo({action})"), "ice", {"Damage": damage})


def test_a_sticker_that_is_put_on_twice_burns_once():
    game = mod(f"""{SHOTS}
      data:extend{{{{type="sticker", name="frost", duration_in_ticks=120, damage_interval=30,
                    damage_per_tick={{amount=4, type="cold"}}}}}}
      ammo{{repeat_count=2, action_delivery={{target_effects={{type="create-sticker", sticker="frost"}}}}}}""")
    assert_shows(game, "ice", {"Damage": "8 cold a second for 2 s"})


def test_projectiles_that_double_without_end_are_followed_quickly():
    game = mod(f"""{SHOTS}
      for n = 1, 2000 do
        data:extend{{{{type="projectile", name="p" .. n, action={{hit(n), shot("p" .. n + 1), shot("p" .. n + 1)}}}}}}
      end
      ammo(shot("p1"))""")
    assert worded(game, "ice")["Damage"].endswith("and 26 more")


@pytest.mark.parametrize(
    ("entity", "expected"),
    [
        ('type="container", inventory_size=1', {"Storage": "1 stack"}),
        ('type="lab", science_pack_drain_rate_percent=25', {"Science pack drain": "25%"}),
        ('type="transport-belt", speed=0.1', {"Belt speed": "46.88 items a second"}),
        ('type="wall", energy_usage="1kW", energy_source={type="electric"}', {"Power": None, "Health": "10"}),
        ('type="offshore-pump", energy_usage="30kW", energy_source={type="electric"}', {"Drain": "1 kW"}),
        ('type="inserter", energy_source={type="burner", emissions_per_minute={pollution=1}}', {"Pollution": None}),
        (
            'type="burner-generator", max_power_output="1MW", '
            "burner={effectivity=0.5, emissions_per_minute={pollution=90}}",
            {"Pollution": "90 a minute", "Efficiency": "50%", "Power": "2 MW, burns chemical fuel"},
        ),
    ],
)
def test_a_mods_entity(entity, expected):
    assert_shows(mod(f'data:extend{{{{name="thing", {entity}}}}}'), "thing", expected)


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_ammunition_and_weapons_name_each_other(series):
    game = vanilla(series)

    def partners(name):
        return {
            partners_label(ENGLISH, kind, are_supplies=are_supplies): {ref.name for *_, refs in shares for ref in refs}
            for kind, are_supplies, shares in Compatibility(game).partners(game.items[name])
        }

    assert partners("artillery-shell") == {"Fired by": {"artillery-turret", "artillery-wagon"}}
    assert partners("shotgun") == {"Fires": {"shotgun-shell", "piercing-shotgun-shell"}}
    assert partners("nuclear-reactor") == {"Burns": {"uranium-fuel-cell"}}
    assert partners("laser-turret") == {}


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_the_atomic_bomb_reaches_as_far_as_its_wave(series):
    assert "1,000 × 40–400 explosion within 35 tiles" in worded(vanilla(series), "atomic-bomb")["Damage"]


def test_a_projectile_that_scatters_itself_is_counted_once():
    game = mod("""
      local fire = {type="direct", repeat_count=3, action_delivery={type="projectile", projectile="shard"}}
      local hurt = {type="direct", action_delivery={target_effects={type="damage", damage={amount=2, type="cold"}}}}
      data:extend{{type="projectile", name="shard", action={hurt, fire}},
                  {type="ammo", name="ice", stack_size=1, ammo_type={action=fire}}}""")
    assert worded(game, "ice")["Damage"] == "3 × 2 cold"


@pytest.mark.parametrize("value", ['"text"', "true", "{{}}", "{1}", "1e308", "-1", "math.huge"])
def test_values_of_the_wrong_kind_break_nothing(value):
    game = mod(f"""
      for _, kind in pairs{{"mining-drill", "inserter", "roboport", "land-mine", "generator", "car", "radar"}} do
        local entity = {{type=kind, name=kind}}
        for key in ([[resource_searching_radius pickup_position charging_offsets charging_station_count action guns
            fluid_box attack_parameters resistances equipment_grid max_distance_of_sector_revealed]]):gmatch("%S+") do
          entity[key] = {value}
        end
        data:extend{{entity, {{type="item", name=kind, stack_size=1, place_result=kind}}}}
      end""")
    for item in game.items.values():
        assert all(worded(game, item.name).values())
        assert purpose_words(ENGLISH, game, item) and Compatibility(game).partners(item) == []


@pytest.mark.parametrize("brine", ["", '{type="fluid", name="brine", default_temperature=15, heat_capacity="0J"},'])
def test_a_boiler_gives_the_same_fluid_in_its_figures_as_in_its_source(brine):
    game = mod(f"""data:extend{{{brine}
      {{type="fluid", name="sap", default_temperature=15, heat_capacity="1kJ"}},
      {{type="boiler", name="still", mode="output-to-separate-pipe", target_temperature=115, energy_consumption="1MW",
        fluid_box={{filter="sap"}}, output_fluid_box={{filter="brine"}}}}}}""")
    [output] = [figure for figure in figures_of(game, Ref("entity", "still")) if figure.key == "fluid-output"]
    [product] = [source.products[0] for source in read_sources(game) if source.kind == "boiled"]
    assert (output.of, output.value) == (Ref("fluid", "brine"), pytest.approx(10))
    assert (product.ref, product.amount) == (Ref("fluid", "brine"), 1)
