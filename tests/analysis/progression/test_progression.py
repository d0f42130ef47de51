import functools

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.options import AnalysisOptions
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.progression import explanation_words
from tests.support.edits import amounts, changed, edited, item, recipe, technology
from tests.support.models import mod, vanilla, vanilla_analysis


@functools.cache
def of_game(series, space_age=False):
    return vanilla_analysis(series, space_age).progression


def progression(game, *script_unlocks):
    return Analysis(game, AnalysisOptions(script_unlocks=script_unlocks)).progression


def ref(text):
    return Ref(*text.split(":"))


def short(packs):
    return " ".join(pack.name.removesuffix("-science-pack") for pack in packs)


def reasons(found, text):
    phrases = explanation_words(ENGLISH, found.why_not(ref(text)))
    return ["".join(getattr(part, "name", part) for part in phrase) for phrase in phrases]


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
@pytest.mark.parametrize(
    ("thing", "packs"),
    [
        ("item:iron-plate", ""),
        ("item:automation-science-pack", ""),
        ("item:steel-plate", "automation"),
        ("fluid:crude-oil", "automation logistic"),
        ("item:chemical-science-pack", "automation logistic"),
        ("technology:advanced-oil-processing", "automation logistic chemical"),
        ("item:tank", "automation logistic military chemical"),
        ("item:space-science-pack", "automation logistic chemical production utility"),
    ],
)
def test_packs_in_the_base_game(series, thing, packs):
    assert short(of_game(series).reach(ref(thing)).packs) == packs


@pytest.mark.parametrize("series", ["2.0", "2.1"])
def test_space_age(series):
    found = of_game(series, True)
    assert short(found.packs) == (
        "automation logistic military chemical production utility space "
        "metallurgic agricultural electromagnetic cryogenic promethium"
    )
    assert short(found.reach(ref("item:space-science-pack")).packs) == "automation logistic chemical"
    assert short(found.reach(ref("item:tungsten-ore")).packs) == "automation logistic chemical space"
    assert short(found.reach(ref("fluid:lava")).packs) == "automation logistic chemical space"
    assert found.reach(ref("space-location:vulcanus")).technologies == ("planet-discovery-vulcanus",)
    assert found.reach(ref("item:holmium-plate")).technologies == ("holmium-processing",)
    assert "agricultural" in short(found.reach(ref("item:biter-egg")).packs)
    assert found.reach(ref("item:iron-plate")).via == ref("recipe:iron-plate")


def test_how_and_when_a_thing_is_first_had():
    found = of_game("2.0")
    assert found.reach(ref("item:iron-ore")).via.kind == "mined"
    assert found.reach(ref("item:stone-furnace")).via == ref("recipe:stone-furnace")
    assert found.reach(ref("fluid:petroleum-gas")).via == ref("recipe:basic-oil-processing")
    assert found.reach(ref("item:steel-plate")).technologies == ("steel-processing",)
    assert found.reach(ref("technology:steel-processing")).technologies == ("automation-science-pack",)
    assert found.why_not(ref("item:steel-plate")) is None


def test_the_last_research_leaves_out_what_the_rest_unlocks_too():
    """Iron sticks come first with the circuit network, but the railway has them as well."""
    found, pack = of_game("2.0"), ref("item:production-science-pack")
    assert "circuit-network" in found.reach(pack).technologies
    assert found.last_research(pack) == [ref("technology:production-science-pack")]
    parts = [item("both"), recipe("both", ["steel-plate", "small-lamp"])]
    both = progression(edited(vanilla("2.0"), *parts)).last_research(ref("item:both"))
    assert sorted(each.name for each in both) == ["lamp", "steel-processing"]


def test_a_trigger_can_hand_over_an_item():
    effect = {"type": "direct", "action_delivery": {"source_effects": {"type": "insert-item", "item": "shell"}}}
    game = vanilla("2.0")
    game = edited(game, item("shell"), changed(game, "projectile", "grenade", action=effect))
    assert short(progression(game).reach(ref("item:shell")).packs) == "automation logistic"


def test_everything_ranks_after_what_it_needs():
    game, found = vanilla("2.0", True), of_game("2.0", True)
    ranks = []
    for each in (*game.recipes.values(), *game.technologies.values()):
        if reach := found.reach(each.ref):
            ranks.append(reach.rank)
            if each.ref.type == "recipe":
                needs = [entry.ref for entry in each.ingredients]
            else:
                needs = [*each.packs, *(Ref("technology", name) for name in each.prerequisites)]
            assert all(found.reach(need).rank < reach.rank for need in needs)
    assert len(set(ranks)) == len(ranks) > 800


def test_tiers_hold_each_shown_technology_once():
    game, tiers = vanilla("2.0"), of_game("2.0").tiers
    assert [short(tier.new_packs) for tier in tiers] == ["", *short(of_game("2.0").packs).split()]
    assert short(tiers[4].packs) == "automation logistic chemical"
    assert sorted(name for tier in tiers for name in tier.technologies) == sorted(game.technologies)
    assert "loader" not in [name for tier in tiers for name in tier.recipes]
    assert ref("item:plastic-bar") in tiers[2].items


@pytest.mark.parametrize(
    ("wanted", "packs"),
    [
        ({"temperature": 165}, ""),
        ({"minimum_temperature": 400}, "automation logistic chemical"),
        ({"minimum_temperature": 200, "maximum_temperature": 300}, "automation logistic chemical"),
        ({"minimum_temperature": 600}, None),
    ],
)
def test_fluid_temperatures(wanted, packs):
    steam = {"type": "fluid", "name": "steam", "amount": 1, **wanted}
    game = vanilla("2.0")
    cooker = changed(game, "assembling-machine", "chemical-plant", energy_source={"type": "void"}) | {"name": "cooker"}
    parts = [cooker, item("cooker", place_result="cooker"), recipe("cooker", ["stone"])]
    found = progression(edited(game, *parts, recipe("cook", [steam], ["wood"], category="chemistry")))
    reach = found.reach(ref("recipe:cook"))
    assert (short(reach.packs) if reach else None) == packs
    if reach is None:
        assert reasons(found, "recipe:cook")[-1] == "Nothing gives steam of at least 600 °C."


def test_a_machine_needs_fuel_of_its_kind():
    game = vanilla("2.0")
    burner = {"type": "burner", "fuel_categories": ["nuclear"], "fuel_inventory_size": 1}
    kiln = changed(game, "furnace", "stone-furnace", energy_source=burner, crafting_categories=["firing"])
    parts = [kiln | {"name": "kiln"}, item("kiln", place_result="kiln"), recipe("kiln", ["stone"])]
    found = progression(edited(game, *parts, recipe("fire", ["stone"], ["coal"], category="firing")))
    assert found.reach(ref("recipe:fire")).technologies == ("nuclear-power",)


def test_a_technology_can_give_an_item():
    gift = technology("gift", effects=[{"type": "give-item", "item": "relic"}])
    assert progression(edited(vanilla("2.0"), item("relic"), gift)).reach(ref("item:relic")).via == ref(
        "technology:gift"
    )


def test_a_recipe_waits_for_a_planet_that_meets_its_conditions():
    heavy = recipe("press", ["stone"], ["coal"], surface_conditions=[{"property": "gravity", "min": 40}])
    nowhere = recipe("crush", ["stone"], ["coal"], surface_conditions=[{"property": "gravity", "min": 400}])
    found = progression(edited(vanilla("2.0", True), heavy, nowhere))
    assert found.reach(ref("recipe:press")).technologies == ("planet-discovery-vulcanus",)
    assert "no planet or platform has" in reasons(found, "recipe:crush")[0]


def test_a_planet_without_a_route_holds_up_all_that_is_on_it():
    game = vanilla("2.0", True)
    routes = [("space-connection", name) for name in game.raw.prototypes["space-connection"] if "vulcanus" in name]
    found = progression(edited(game, without=routes))
    assert found.reach(ref("item:tungsten-plate")) is None
    assert reasons(found, "item:tungsten-ore")[-1] == "vulcanus has no space connection."


def test_the_explanation_leads_past_barrels_and_recycling_to_the_root():
    game = vanilla("2.0", True)
    found = progression(edited(game, changed(game, "technology", "lubricant", effects=[])))
    assert reasons(found, "recipe:electric-engine-unit") == [
        "The recipe electric-engine-unit needs lubricant.",
        "The recipe lubricant is locked at the start, and no technology unlocks it.",
    ]


def test_a_hidden_recipe_is_named_although_recycling_would_give_its_product():
    game = vanilla("2.0", True)
    found = progression(edited(game, changed(game, "recipe", "inserter", hidden=True)))
    assert reasons(found, "recipe:fast-inserter")[-1] == (
        "Nothing makes inserter. It would come from the hidden recipe inserter, which cannot run."
    )


def test_an_ore_that_is_not_on_the_map_is_named():
    game = vanilla("2.0")
    found = progression(edited(game, changed(game, "resource", "copper-ore", autoplace=None)))
    assert reasons(found, "recipe:copper-plate") == [
        "The recipe copper-plate needs copper-ore.",
        "Nothing makes copper-ore. It would come from copper-ore, which a new game does not have.",
    ]


def test_an_ore_that_no_planet_lists_gets_advice():
    game = vanilla("2.0")
    tin = changed(game, "resource", "iron-ore", minable={"mining_time": 1, "result": "tin"}) | {"name": "tin-ore"}
    assert reasons(progression(edited(game, tin, item("tin"))), "item:tin")[-1].endswith("`map_gen_settings` list it.")


def test_a_cycle_is_blamed_on_what_comes_too_late():
    game = vanilla("2.0")
    found = progression(edited(game, changed(game, "recipe", "plastic-bar", ingredients=amounts(["fluid:lubricant"]))))
    cycle = reasons(found, "technology:rocket-silo")[-1]
    assert cycle.startswith("lubricant can only be had by having it already. lubricant is unlocked by the technology")
    assert cycle.endswith("plastic-bar needs lubricant.")


def test_a_cycle_is_followed_through_the_recipe_that_a_player_has():
    """Scrap and other planets would give the same things later, and recycling puts all of them in cycles."""
    game = vanilla("2.0", True)
    structure = changed(game, "recipe", "low-density-structure", ingredients=amounts(["stack-inserter"]))
    found = progression(edited(game, structure))
    (cause,) = found.all_causes_of(each.ref for each in game.technologies.values())
    assert cause.ref == ref("item:stack-inserter")
    assert ref("item:low-density-structure") in [step.subject for step in cause.reason.steps]


def test_a_cycle_is_blamed_on_the_spawner_that_would_be_a_way_into_it():
    game = vanilla("2.0")
    unit = changed(game, "unit", "small-biter", loot=[{"item": "data"}]) | {"name": "drone"}
    nest = changed(game, "unit-spawner", "biter-spawner", autoplace=None, result_units=[["drone", [[0, 1]]]])
    parts = [item("data"), item("chip"), recipe("chip", ["data"]), recipe("data", ["chip", "coal"])]
    found = progression(edited(game, unit, nest | {"name": "nest"}, *parts))
    assert reasons(found, "recipe:chip")[-2:] == [
        "drone comes from nest.",
        "The map does not place nest, and no item builds it.",
    ]


@pytest.mark.parametrize(("product", "is_reached"), [("coal", True), ("wood", False)])
def test_a_resource_that_lies_nowhere_is_mined_by_mining_its_product(product, is_reached):
    game = vanilla("2.0")
    dummy = changed(game, "resource", "coal", autoplace=None, minable={"mining_time": 1, "result": product})
    digging = technology("digging", unit=None, research_trigger={"type": "mine-entity", "entity": "dummy"})
    found = progression(edited(game, dummy | {"name": "dummy"}, digging))
    assert found.is_reachable(ref("technology:digging")) == is_reached


def test_results_do_not_depend_on_the_order_in_which_prototypes_were_added():
    game = vanilla("2.0", True)
    game = edited(game, changed(game, "recipe", "plastic-bar", ingredients=amounts(["stack-inserter"])))

    def results(game):
        found = progression(game)
        refs = [each.ref for each in (*game.recipes.values(), *game.technologies.values(), *game.items.values())]
        reaches = {each: reach for each in refs if (reach := found.reach(each))}
        ways = {each: (r.rank, r.packs, r.technologies, getattr(r.via, "origin", r.via)) for each, r in reaches.items()}
        return ways, {each: found.cause_of(each) for each in refs}

    tables = [(kind, name, table) for kind, each in game.raw.prototypes.items() for name, table in each.items()]
    emptied = edited(game, without=[(kind, name) for kind, name, _ in tables])
    assert results(edited(emptied, *(table for _, _, table in reversed(tables)))) == results(game)


def test_without_the_game_its_names_are_available():
    found = progression(
        mod("""data:extend{
          {type = "item", name = "cog", stack_size = 1},
          {type = "recipe-category", name = "own"},
          {type = "recipe", name = "cog", enabled = false, category = "smelting",
           ingredients = {{type = "item", name = "iron-plate", amount = 1}},
           results = {{type = "item", name = "cog", amount = 1}}},
          {type = "recipe", name = "stuck", category = "own", ingredients = {}, results = {}},
          {type = "technology", name = "cogs", prerequisites = {"automation"},
           effects = {{type = "unlock-recipe", recipe = "cog"}},
           unit = {count = 1, time = 1, ingredients = {{"red-science-pack", 1}, {"green-science-pack", 1}}}},
        }""")
    )
    assert (short(found.reach(ref("item:cog")).packs), found.reach(ref("item:cog")).technologies) == (
        "red green",
        ("cogs",),
    )
    assert found.reach(ref("recipe:stuck")) is None
