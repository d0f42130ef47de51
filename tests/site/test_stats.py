"""The infobox's numbers, against those of the game's tooltips."""

import pytest

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.stats import stats_of
from mkdocs_factorio.site.purposes import Fits, placed_as, purpose_words
from tests.support.models import mod, vanilla


def stats(game, name):
    item = game.items[name]
    refs = filter(None, (item.ref, placed_as(game, item)))
    return {label: "; ".join(lines) for ref in refs for label, lines in stats_of(game, ref)}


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
        ("steam-engine", {"Power output": "900 kW", "Fluid use": "30 a second"}),
        ("steam-turbine", {"Power output": "5.82 MW"}),
        ("accumulator", {"Stores": "5 MJ", "Power output": "300 kW"}),
        ("nuclear-reactor", {"Heat output": "40 MW", "Neighbour bonus": "100%"}),
        ("beacon", {"Supply area": "9 × 9 tiles"}),
        ("electric-mining-drill", {"Mining area": "5 × 5 tiles"}),
        ("roboport", {"Logistic area": "50 × 50 tiles", "Construction area": "110 × 110 tiles"}),
        ("locomotive", {"Top speed": "259.2 km/h", "Power": "600 kW"}),
        ("laser-turret", {"Damage": "20 laser", "Range": "24 tiles", "Energy per shot": "800 kJ"}),
        ("artillery-turret", {"Range": "32–224 tiles"}),
        ("uranium-rounds-magazine", {"Damage": "24 physical", "Magazine size": "10"}),
        ("grenade", {"Damage": "35 explosion within 6.5 tiles"}),
        ("land-mine", {"Damage": "250 explosion within 6 tiles"}),
        ("raw-fish", {"Heals": "80"}),
        ("light-armor", {"Resistances": "Physical 3 / 20%; Acid 20%; Explosion 2 / 20%; Fire 10%"}),
        ("power-armor-mk2", {"Equipment grid": "10 × 10", "Inventory bonus": "30 slots"}),
        ("exoskeleton-equipment", {"Movement speed": "+30%", "Power": "200 kW"}),
        ("nuclear-fuel", {"Vehicle acceleration": "250%", "Vehicle top speed": "115%"}),
    ],
)
def test_the_base_game(series, name, expected):
    found = stats(vanilla(series), name)
    assert {label: found.get(label) for label in expected} == expected


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_ammunition_and_weapons_name_each_other(series):
    game = vanilla(series)

    def partners(name):
        return {label: {ref.name for ref in refs} for label, refs in Fits(game).partners(game.items[name])}

    assert partners("artillery-shell") == {"Fired by": {"artillery-turret", "artillery-wagon"}}
    assert partners("shotgun") == {"Fires": {"shotgun-shell", "piercing-shotgun-shell"}}
    assert partners("nuclear-reactor") == {"Burns": {"uranium-fuel-cell"}}
    assert partners("laser-turret") == {}


def test_a_projectile_that_scatters_itself_is_counted_once():
    game = mod("""
      local fire = {type="direct", repeat_count=3, action_delivery={type="projectile", projectile="shard"}}
      local hurt = {type="direct", action_delivery={target_effects={type="damage", damage={amount=2, type="cold"}}}}
      data:extend{{type="projectile", name="shard", action={hurt, fire}},
                  {type="ammo", name="ice", stack_size=1, ammo_type={action=fire}}}""")
    assert stats(game, "ice") == {"Damage": "3 × 2 cold"}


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
        assert all(stat.lines for stat in stats_of(game, Ref("entity", item.name)))
        assert purpose_words(game, item) and Fits(game).partners(item) == []
