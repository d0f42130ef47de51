"""Which of the world's sources costs stop at, on edits of the real game."""

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.loops import free_loops
from mkdocs_factorio.analysis.costs import raw_costs
from mkdocs_factorio.analysis.costs.prices import Prices
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from tests.benchmarks.growth import SHAPES, example_with
from tests.support.costs import assert_balanced, named
from tests.support.edits import amounts, changed, edited, item, recipe, technology
from tests.support.models import vanilla


def raw(analysis, name):
    return named(analysis.costs.raw_of({Ref("item", name): 1}).amounts)


def test_an_ore_of_the_home_planet_is_raw_though_a_trade_gives_it_sooner():
    game = edited(vanilla("2.0"), recipe("trade", [("stone", 5)], ["uranium-ore"]))
    assert raw(Analysis(game), "uranium-ore") == {"uranium-ore": 1}


def test_a_recipe_beats_a_rock_but_not_a_tree():
    base = vanilla("2.0")
    game = edited(
        base,
        item("quartz"),
        changed(base, "simple-entity", "big-rock", minable={"mining_time": 1, "results": amounts(["quartz"])}),
        recipe("quartz", [("stone", 30)], enabled=False),
        recipe("wood", [("coal", 2)], enabled=False),
        technology("synthesis", unlocks=["quartz", "wood"]),
    )
    analysis = Analysis(game)
    assert (raw(analysis, "quartz"), raw(analysis, "wood")) == ({"stone": 30}, {"wood": 1})


def test_late_scrap_that_may_hold_spoilage_is_no_recipe_for_it():
    finds = ("spoilage", "ice", "stone", "pipe", "battery")
    game = edited(
        vanilla("2.0", space_age=True),
        recipe("sort", ["scrap"], [entry | {"probability": 0.1} for entry in amounts(finds)], enabled=False),
        technology("sorting", after=["promethium-science-pack"], unlocks=["sort"]),
    )
    assert Analysis(game).costs.unit(Ref("item", "spoilage")).location.name == "gleba"


def test_a_far_planets_tree_that_can_be_built_at_home_is_not_free_there():
    game = edited(
        vanilla("2.0", space_age=True),
        item("ornament", place_result="ashland-lichen-tree"),
        recipe("ornament", [("wood", 40)]),
        item("coke"),
        recipe("coke", [("coal", 3)]),
        recipe("coke-from-carbon", ["carbon"], ["coke"]),
    )
    analysis = Analysis(game)
    assert analysis.progression.reach(Ref("item", "carbon")).via.ingredients[0].ref.name == "ornament"
    assert raw(analysis, "carbon") == {"carbonic-asteroid-chunk": 0.08}
    assert raw(analysis, "coke") == {"coal": 3}


def test_a_depot_that_lists_every_item_as_an_endless_recipe_makes_none_of_them():
    base = vanilla("2.0")
    menu = [recipe(f"request-{name}", ["iron-chest"], [(name, 60000)], energy_required=2**50) for name in base.items]
    analysis = Analysis(edited(base, *menu))
    assert raw(analysis, "logistic-science-pack") == {"iron-ore": 5.5, "copper-ore": 1.5}
    assert len(analysis.progression.reach(Ref("item", "processing-unit")).packs) == 3
    assert list(free_loops(analysis, lambda _: True)) == []


def test_a_used_filter_is_washed():
    washed = amounts(["filter"])[0] | {"probability": 0.95}
    game = edited(
        vanilla("2.0"),
        *map(item, ("filter", "dirty-filter", "clean-sand")),
        recipe("filter", [("steel-plate", 2)]),
        recipe("clean-sand", ["stone", "filter"], ["clean-sand", "dirty-filter"], main_product="clean-sand"),
        recipe("wash-filter", ["dirty-filter"], [washed]),
    )
    analysis = Analysis(game)
    assert raw(analysis, "clean-sand") == {"iron-ore": 0.5, "stone": 1}
    assert named(assert_balanced(analysis.costs, game.recipes["clean-sand"]).amounts) == {"iron-ore": 0.5, "stone": 1}
    assert raw(analysis, "filter") == {"iron-ore": 10}


def test_a_free_loop_does_not_make_everything_free():
    game = edited(
        vanilla("2.0"),
        item("slab"),
        recipe("slab", [("iron-plate", 4)]),
        recipe("unslab", ["slab"], [("iron-plate", 5)]),
    )
    assert raw(Analysis(game), "logistic-science-pack") == {"iron-ore": 5.5, "copper-ore": 1.5}


def test_a_ruin_that_holds_an_item_does_not_replace_a_recipe_that_needs_wood():
    base = vanilla("2.0")
    game = edited(
        base,
        item("board"),
        changed(base, "simple-entity", "big-rock", minable={"mining_time": 1, "results": amounts(["board"])}),
        recipe("board", [("copper-plate", 40), "wood"]),
    )
    assert raw(Analysis(game), "board") == {"copper-ore": 40, "wood": 1}


def test_what_waits_for_a_late_pack_is_not_priced_with_each_pack_before_it(tmp_path, monkeypatch):
    folder = example_with(tmp_path / "mod", SHAPES["many packs"].lua, 200)
    analysis, tiers = Analysis(load_game(LoadOptions(mods=(folder,), game="none"))), []
    monkeypatch.setattr(raw_costs, "Prices", lambda tables, tier: tiers.append(tier) or Prices(tables, tier))
    assert all(analysis.costs.unit(fluid.ref).complete for fluid in analysis.game.fluids.values())
    assert len(tiers) < 40
