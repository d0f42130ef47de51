"""Root causes that nothing explains are granted, so that what rests on them keeps a tier."""

import pytest

from mkdocs_factorio.analysis.checks import run_checks
from mkdocs_factorio.analysis.dump import make_dump
from tests.analysis.progression.test_scripts import after, analysed, findings, packs, ref, with_relic
from tests.support.edits import amounts, changed, edited, item, recipe, technology
from tests.support.models import vanilla

TWO_PACKS = ["automation-science-pack", "logistic-science-pack"]


def assumed(analysis, text):
    reach = analysis.progression.assumed_reach(ref(text))
    return reach and " ".join(pack.name.removesuffix("-science-pack") for pack in reach.packs)


def roots(analysis):
    return [root.entry for root in analysis.progression.unexplained.values()]


def test_one_missing_link_takes_the_tier_and_leaves_the_assumed_tier():
    game = vanilla("2.0")
    analysis = analysed(edited(game, changed(game, "technology", "plastics", effects=[])))
    assert (packs(analysis, "item:tank"), assumed(analysis, "item:tank")) == (
        None,
        "automation logistic military chemical",
    )
    assert roots(analysis) == ["recipe:plastic-bar"]
    warnings = [each for each in run_checks(analysis, None, everything=True) if each.rule == "never-unlocked"]
    assert [(each.ref.name, each.severity) for each in warnings] == [("plastic-bar", "warning")]
    found = analysis.progression
    assert ref("technology:tank") in found.unexplained[ref("recipe:plastic-bar")].resting
    assert found.assumed_reach(ref("item:tank")).era.grants == found.last_era.grants == {ref("recipe:plastic-bar")}
    assert 0.3 < found.unexplained_share(documented_only=False) < 0.7
    assert found.unexplained_share(documented_only=True) == 0


def test_the_dump_has_the_assumed_tier_beside_the_tier():
    items = make_dump(analysed(with_relic()), {})["items"]
    assert [items["charm"][key] for key in ("reachable", "tier", "assumed_tier")] == [False, None, []]
    assert all(record["tier"] in (None, record["assumed_tier"]) for record in items.values())
    assert items["loader"]["assumed_tier"] is None


def test_a_leftover_enters_no_tier_that_is_reached_without_it():
    leftover = recipe("leftover", ["stone"], ["processing-unit"], enabled=False)
    analysis = analysed(edited(vanilla("2.0"), leftover))
    assert (assumed(analysis, "recipe:leftover"), assumed(analysis, "item:processing-unit")) == (
        "",
        "automation logistic chemical",
    )
    reach = analysis.progression.assumed_reach(ref("recipe:leftover"))
    assert (reach.grants, reach.era.grants) == ({ref("recipe:leftover")}, frozenset())


def test_a_leftover_enters_no_tier_that_a_wider_root_cause_reaches():
    game = vanilla("2.0")
    leftover = recipe("a-leftover", ["stone"], ["processing-unit"], enabled=False)
    analysis = analysed(edited(game, leftover, changed(game, "technology", "plastics", effects=[])))
    assert assumed(analysis, "item:processing-unit") == "automation logistic chemical"
    assert analysis.progression.assumed_reach(ref("item:processing-unit")).grants == {ref("recipe:plastic-bar")}


def test_a_granted_technology_or_recipe_still_has_its_other_needs():
    lore = technology("lore", after=["military-science-pack"], packs=["military-science-pack"], enabled=False)
    analysis = analysed(edited(vanilla("2.0"), lore, recipe("cog", ["plastic-bar"], ["coal"], enabled=False)))
    assert assumed(analysis, "technology:lore") == "automation logistic military"
    assert assumed(analysis, "recipe:cog") == "automation logistic"


def test_the_opener_of_a_cycle_comes_when_its_recipe_is_unlocked():
    recipes = [recipe("egg", ["hen"], enabled=False), recipe("hen", ["egg"], enabled=False)]
    farming = technology("farming", packs=TWO_PACKS, unlocks=["egg", "hen"])
    analysis = analysed(edited(vanilla("2.0"), item("egg"), item("hen"), *recipes, farming))
    (root,) = roots(analysis)
    assert assumed(analysis, "item:egg") == assumed(analysis, "item:hen") == "automation logistic"
    assert analysis.progression.assumed_reach(ref(root)).via is None


def test_what_comes_too_late_is_granted_where_a_player_is_stuck():
    game = vanilla("2.0")
    analysis = analysed(edited(game, changed(game, "recipe", "plastic-bar", ingredients=amounts(["fluid:lubricant"]))))
    assert (roots(analysis), assumed(analysis, "fluid:lubricant")) == (["fluid:lubricant"], "automation logistic")


def test_an_item_that_nothing_makes_comes_with_its_first_use():
    charm = recipe("charm", ["relic"], enabled=False)
    analysis = analysed(edited(with_relic(), charm, technology("charms", packs=TWO_PACKS, unlocks=["charm"])))
    assert assumed(analysis, "item:relic") == "automation logistic"


def test_an_item_that_nothing_makes_or_needs_has_an_assumed_tier_and_no_finding():
    analysis = analysed(edited(vanilla("2.0"), item("medal"), item("cheat", hidden=True)))
    assert (assumed(analysis, "item:medal"), assumed(analysis, "item:cheat"), findings(analysis)) == ("", None, [])


def test_removed_research_and_what_it_unlocks_is_not_granted():
    game = vanilla("2.0")
    removed = (changed(game, "technology", name, enabled=False) for name in ("laser", *after(game, "laser")))
    analysis = analysed(edited(game, *removed))
    assert (assumed(analysis, "technology:laser"), assumed(analysis, "recipe:laser-turret")) == (None, None)
    assert roots(analysis) == []


def test_a_recipe_goes_with_the_technology_that_its_mod_hid_and_disabled():
    old = technology("old", unlocks=["old"], enabled=False, hidden=True)
    analysis = analysed(edited(vanilla("2.0"), old, recipe("old", ["stone"], ["coal"], enabled=False)))
    assert (assumed(analysis, "technology:old"), assumed(analysis, "recipe:old")) == (None, None)


def test_what_waits_for_a_hidden_thing_keeps_its_tier_and_that_thing_gets_none():
    gone = technology("gone", packs=TWO_PACKS, enabled=False, hidden=True)
    analysis = analysed(edited(vanilla("2.0"), gone, technology("heir", after=["gone"])))
    assert (assumed(analysis, "technology:gone"), assumed(analysis, "technology:heir")) == (None, "automation logistic")
    assert [each.ref for each in findings(analysis)] == [ref("technology:gone")]


@pytest.mark.parametrize(
    ("pack", "tank"), [("military", None), ("automation", "automation logistic military chemical")]
)
def test_the_games_research_goes_with_a_hidden_pack_unless_that_is_most_of_the_game(pack, tank):
    game, name = vanilla("2.0"), f"{pack}-science-pack"
    hidden = [changed(game, kind, name, hidden=True) for kind in ("tool", "recipe")]
    trigger = changed(game, "technology", "automation-science-pack", effects=[])
    analysis = analysed(edited(game, *hidden, *([trigger] if pack == "automation" else [])))
    assert (assumed(analysis, f"item:{name}"), assumed(analysis, "technology:tank")) == (None, tank)


def test_of_two_ways_into_a_cycle_the_one_with_evidence_is_granted():
    game = edited(vanilla("2.0"), item("egg"), item("hen"), recipe("egg", ["hen"]), recipe("hen", ["egg", "wood"]))
    for name in ("egg", "hen"):
        found = analysed(game, f'player.insert("{name}")').progression
        assert (found.unexplained, found.reach(ref("recipe:hen")).grants) == ({}, {ref(f"item:{name}")})


def test_what_goes_with_a_hidden_pack_is_blamed_on_that_pack_and_not_on_its_hidden_recipe():
    game, name = vanilla("2.0"), "military-science-pack"
    hidden = [changed(game, kind, name, hidden=True) for kind in ("tool", "recipe")]
    found = analysed(edited(game, *hidden)).progression
    assert [cause.ref for cause in found.all_causes_of([ref("technology:tank")])] == [ref(f"item:{name}")]
