import pytest

from mkdocs_factorio.api.index import SERIES, api_index
from mkdocs_factorio.api.references import references_in


def named(series, typename, **table):
    found = references_in(api_index(series), typename, table)
    return [f"{'.'.join(each.fields)} {'|'.join(each.kinds)}:{each.name}" for each in found]


@pytest.mark.parametrize("series", SERIES)
def test_every_type_of_name_has_one_kind_of_prototype(series):
    index = api_index(series)
    types = [name for name, each in index.definitions.items() if name.endswith("ID") and each.type == "string"]
    assert len(types) > 20
    assert [name for name in types if len(index.kinds_named_by(name)) != 1] == []


@pytest.mark.parametrize("series", SERIES)
def test_names_are_found_at_any_depth_and_in_one_or_many(series):
    effects = [{"type": "damage", "damage": {"type": "frost"}}, {"type": "create-entity", "entity_name": "puff"}]
    action = {"type": "direct", "action_delivery": [{"type": "instant", "target_effects": effects}]}
    expected = [
        "action.action_delivery.target_effects.damage.type damage-type:frost",
        "action.action_delivery.target_effects.entity_name entity:puff",
    ]
    assert named(series, "projectile", action=action) == expected
    assert named(series, "projectile", action=[action, action]) == expected * 2


def test_a_list_is_read_whatever_its_keys_are():
    prerequisites = {"3": "a", "last": "b", "9" * 5000: "c"}
    assert named("2.0", "technology", prerequisites=prerequisites) == [f"prerequisites technology:{x}" for x in "abc"]


def test_the_keys_of_a_dictionary_are_names():
    table = {"collision_mask": {"layers": {"mud": True}}, "emissions_per_second": {"smog": 1}}
    assert named("2.0", "wall", **table) == [
        "collision_mask.layers collision-layer:mud",
        "emissions_per_second airborne-pollutant:smog",
    ]


def test_a_type_chooses_the_kind():
    ingredients = [["cog", "5"], {"name": "rod"}, {"type": "fluid", "name": "oil"}]
    assert named("1.1", "recipe", ingredients=ingredients) == [
        "ingredients item:cog",
        "ingredients.name item:rod",
        "ingredients.name fluid:oil",
    ]
    signal = {"type": "virtual", "name": "coal"}
    assert named("2.0", "wall", default_output_signal=signal) == ["default_output_signal.name virtual-signal:coal"]


def test_names_that_the_api_types_as_strings():
    assert named("2.0", "wall", impact_category="jelly", factoriopedia_alternative="fence") == [
        "impact_category impact-category:jelly",
        "factoriopedia_alternative entity:fence",
    ]


@pytest.mark.parametrize(
    ("series", "typename", "table"),
    [
        ("2.0", "wall", {"next_upgrade": ""}),
        ("2.0", "wall", {"fixed_recipe": "of-another-type"}),
        ("2.0", "wall", {"minable": {"result": "old", "results": []}}),
        ("2.0", "assembling-machine", {"fixed_quality": "fine"}),
        ("2.0", "blueprint", {"select": {"entity_filters": ["gone"]}}),
        ("2.0", "tips-and-tricks-item", {"category": "free-text"}),
        ("2.1", "technology", {"effects": [{"type": "of-a-newer-game", "recipe": "odd"}]}),
        ("1.1", "recipe", {"result": "old", "ingredients": [["old", 1]], "normal": {}}),
    ],
)
def test_what_the_game_does_not_read_names_nothing(series, typename, table):
    assert named(series, typename, **table) == []
