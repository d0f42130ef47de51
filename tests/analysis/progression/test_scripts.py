"""What scripts provide: declared, or assumed from their Lua."""

import functools
from dataclasses import replace

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks import run_checks
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.mods.files import FolderFiles
from mkdocs_factorio.mods.mod import Mod, Version
from mkdocs_factorio.options import AnalysisOptions
from mkdocs_factorio.text.findings import finding_message
from tests.support.edits import amounts, changed, edited, item, recipe, technology
from tests.support.inline import write_mod
from tests.support.models import vanilla
from tests.support.scratch import scratch_folder


def ref(text):
    return Ref(*text.split(":"))


def analysed(game, control="", *declared, files=None):
    """As if a mod with this `control.lua` had added all that the game itself did not."""
    folder = write_mod(scratch_folder(), files={"control.lua": control, **(files or {})})
    mod = Mod("test-mod", Version(1, 0, 0), FolderFiles(folder))
    mod_set = replace(game.mod_set, mods=(*game.mod_set.mods, mod), documented=(mod.name,))
    return Analysis(replace(credited_to_test_mod(game), mod_set=mod_set), AnalysisOptions(script_unlocks=declared))


@functools.lru_cache(maxsize=4)
def credited_to_test_mod(game):
    """Return the game with `test-mod` as the origin of each prototype that has none."""
    known = game.raw.origins
    origins = {
        kind: {name: known.get(kind, {}).get(name, "test-mod") for name in tables}
        for kind, tables in game.raw.prototypes.items()
    }
    return edited(replace(game, raw=replace(game.raw, origins=origins)))


def provided(analysis):
    return {each.entry: each.act for each in analysis.progression.provided.values()}


def packs(analysis, text):
    reach = analysis.progression.reach(ref(text))
    return reach and " ".join(pack.name.removesuffix("-science-pack") for pack in reach.packs)


def findings(analysis):
    rules = ("from-script", "no-source", "never-unlocked", "no-machine", "unreachable")
    return [each for each in run_checks(analysis, None) if each.root and each.rule in rules]


@functools.cache
def with_ruin(space_age=False):
    """Salts come from a ruin that nothing places, or late from processing units."""
    game = vanilla("2.0", space_age)
    ruin = changed(game, "assembling-machine", "assembling-machine-1", crafting_categories=["ruin"], minable=None)
    return edited(
        game,
        {"type": "recipe-category", "name": "ruin"},
        ruin | {"name": "ruin", "next_upgrade": None},
        item("salts"),
        item("tonic"),
        recipe("early-salts", ["stone"], ["salts"], category="ruin"),
        recipe("late-salts", ["processing-unit"], ["salts"]),
        recipe("tonic", ["salts"]),
    )


@functools.cache
def with_relic():
    game = vanilla("2.0")
    return edited(game, item("relic"), item("charm"), recipe("charm", ["relic"]))


PLACES_RUIN = 'game.surfaces[1].create_entity{name = "ruin", position = {0, 0}}'


@pytest.mark.parametrize("how", [(PLACES_RUIN,), ("", "entity:ruin"), ("", "ruin")])
def test_what_a_script_provides_is_there_before_a_late_way_is_taken(how):
    analysis = analysed(with_ruin(), *how)
    assert packs(analysis, "item:tonic") == ""
    assert analysis.progression.reach(ref("item:salts")).via == ref("recipe:early-salts")


def test_an_assumption_is_a_note_at_its_line_and_a_declaration_is_none():
    (note,) = findings(analysed(with_ruin(), f"-- ruins\n\n{PLACES_RUIN}"))
    assert (note.rule, note.severity, note.source_line) == ("from-script", "note", "__test-mod__/control.lua:3")
    assert "`- entity:ruin`" in finding_message(note)
    assert findings(analysed(with_ruin(), PLACES_RUIN, "entity:ruin")) == []


def test_what_no_script_names_stays_a_warning():
    analysis = analysed(with_ruin(), 'surface.create_entity{name = "explosion"}')
    assert [(each.rule, each.ref.name, each.severity) for each in findings(analysis)] == [
        ("no-source", "ruin", "warning")
    ]
    assert packs(analysis, "item:tonic") == "automation logistic chemical"


@pytest.mark.parametrize(
    ("control", "is_provided"),
    [
        ('player.insert{name = "relic", count = 1}', True),
        ("chest.get_inventory(1).insert('relic')", True),
        ('surface.spill_item_stack{position = {0, 0}, stack = {name = "relic"}}', True),
        ('local kit = {} kit["relic"] = 1 remote.call("freeplay", "set_created_items", kit)', True),
        ('remote.call("freeplay", "set_ship_items", {relic = 1})', True),
        ('for _, name in pairs{"relic"} do player.insert{name = name} end', True),
        ('require("lib.gifts")', True),
        ('for _, name in pairs{"gifts"} do require("lib/" .. name) end', True),
        ("", False),
        ('-- player.insert{name = "relic"}', False),
        ('--[==[\nplayer.insert{name = "relic"}\n]==]', False),
        ("local help = [[player.insert{name = 'relic'}]]", False),
        ('table.insert(names, "relic")', False),
        ('local names = {"relic"} player.insert{name = "wood"}', False),
        ('if stack.name == "relic" then player.insert(prize) end', False),
        ('if player.get_item_count("relic") > 0 then player.insert(prize) end', False),
        ('kit["relic"] = nil remote.call("freeplay", "set_created_items", kit)', False),
        ('commands.add_command("cheat", nil, function() game.player.insert("relic") end)', False),
        ('script.on_configuration_changed(function() chest.insert("relic") end)', False),
        ('player.insert("relic', False),
    ],
)
def test_what_counts_as_evidence(control, is_provided):
    analysis = analysed(with_relic(), control, files={"lib/gifts.lua": 'player.insert("relic")'})
    assert provided(analysis) == ({"item:relic": "given"} if is_provided else {})
    assert analysis.progression.is_reachable(ref("item:charm")) == is_provided


def test_nothing_is_assumed_that_is_not_needed():
    gifts = 'player.insert("relic") player.insert("charm") player.insert("steel-plate")'
    analysis = analysed(with_relic(), gifts)
    assert (provided(analysis), packs(analysis, "item:steel-plate")) == ({"item:relic": "given"}, "automation")


def test_an_item_that_only_a_script_gives_is_assumed_although_nothing_needs_it():
    game = edited(vanilla("2.0"), item("medal"), item("cheat", hidden=True))
    assert provided(analysed(game, 'player.insert("medal") player.insert("cheat")')) == {"item:medal": "given"}


def test_the_machine_of_a_repair_that_makes_nothing_is_assumed():
    game = edited(with_ruin(), recipe("repair", ["stone"], [], category="ruin"), without=[("recipe", "early-salts")])
    assert provided(analysed(game, PLACES_RUIN)) == {"entity:ruin": "placed"}


def test_a_locked_recipe_that_is_kept_out_of_factoriopedia_was_meant_to_go():
    old = recipe("old", ["stone"], ["coal"], enabled=False, hidden_in_factoriopedia=True)
    assert findings(analysed(edited(vanilla("2.0"), old))) == []


@pytest.mark.parametrize(("results", "needed"), [(["charm", "relic"], ""), (["charm"], "automation")])
def test_a_catalyst_of_the_kit_lasts_and_an_ingredient_does_not(results, needed):
    game = edited(with_relic(), recipe("charm", ["relic"], results), recipe("relic", ["steel-plate"]))
    assert packs(analysed(game, 'remote.call("freeplay", "set_created_items", {relic = 1})'), "item:charm") == needed


@pytest.mark.parametrize(
    "source",
    [b"\xef\xbb\xbf--\r\n\r\nx.insert('relic')", b"-- caf\xe9\r\rx.insert('relic')", b"a='\\\n'\nx.insert('relic')"],
)
def test_lines_are_counted_however_the_file_was_saved(source):
    assert analysed(with_relic(), source).progression.provided[ref("item:relic")].source_line.endswith(":3")


def test_a_kit_breaks_a_cycle_and_a_mere_mention_does_not():
    game = edited(vanilla("2.0"), item("egg"), item("hen"), recipe("egg", ["hen"]), recipe("hen", ["egg", "wood"]))
    kit = 'local starting_items = {["egg"] = 2, ["hen"] = 1} player.insert(stack)'
    assert len(provided(analysed(game, kit))) == 1
    assert provided(analysed(game, 'local foods = {"egg"} player.insert(stack)')) == {}


def test_a_script_about_a_building_does_not_excuse_its_locked_recipe():
    game = edited(vanilla("2.0"), item("cog"), recipe("cog", ["wood"], enabled=False))
    files = {"reset.lua": "force.recipes[effect.recipe].enabled = true"}
    assert provided(analysed(game, 'require "reset" local own = {"cog"}', files=files)) == {}
    assert provided(analysed(game, 'force.recipes["cog"].enabled = false')) == {}
    assert provided(analysed(game, "force.recipes.cog.enabled = true")) == {"recipe:cog": "unlocked"}


def test_a_recipe_that_a_script_unlocks_is_blamed_on_its_ingredient():
    game = edited(vanilla("2.0"), item("cog"), item("relic"), recipe("cog", ["relic"], enabled=False))
    found = findings(analysed(game, 'force.recipes["cog"].enabled = true'))
    assert [(each.ref.name, each.severity) for each in found] == [("relic", "warning"), ("cog", "note")]


def test_a_script_can_do_the_work_of_a_machine():
    transmute = recipe("transmute", ["steel-plate"], ["relic"], category="nowhere")
    game = edited(with_relic(), {"type": "recipe-category", "name": "nowhere"}, transmute)
    analysis = analysed(game, 'chest.insert{name = "relic"}')
    assert (provided(analysis), packs(analysis, "item:charm")) == ({"recipe:transmute": "crafted"}, "automation")


def test_research_that_an_overhaul_removed_is_never_assumed_and_is_no_warning():
    game = vanilla("2.0")
    game = edited(
        game, *(changed(game, "technology", name, enabled=False) for name in ("laser", *after(game, "laser")))
    )
    analysis = analysed(game, 'for _, name in pairs{"laser"} do force.technologies[name].enabled = on end')
    assert (provided(analysis), packs(analysis, "technology:laser")) == ({}, None)
    assert {each.severity for each in run_checks(analysis, None, everything=True) if each.rule == "unreachable"} == {
        "note"
    }


def test_the_games_research_that_a_mod_disables_is_assumed_only_on_a_statement():
    game = vanilla("2.0")
    game = edited(game, changed(game, "technology", "spidertron", enabled=False))
    analysis = analysed(game, 'force.technologies["spidertron"].enabled = true')
    assert provided(analysis) == {"technology:spidertron": "enabled"}


def after(game, name):
    return {later for each in game.leads_to.get(name, ()) for later in (each, *after(game, each))}


def test_a_script_enables_or_completes_research():
    game = edited(vanilla("2.0"), technology("secret", enabled=False), technology("gift", packs=["wood"]))
    control = 'force.technologies["secret"].enabled = true force.technologies["gift"].researched = true'
    for analysis in (analysed(game, control), analysed(game, "", "secret", "gift")):
        assert provided(analysis) == {"technology:secret": "enabled", "technology:gift": "researched"}
        assert (packs(analysis, "technology:secret"), packs(analysis, "technology:gift")) == ("automation", "")


def test_a_deposit_that_a_script_places_counts_although_a_late_recipe_gives_its_ore():
    game = vanilla("2.0")
    tin = changed(game, "resource", "coal", autoplace=None, minable={"mining_time": 1, "result": "tin"})
    game = edited(game, tin | {"name": "tin-ore"}, item("tin"), recipe("tin", ["processing-unit"]))
    assert packs(analysed(game, 'surface.create_entity{name = "tin-ore"}'), "item:tin") == ""


def test_one_wreck_is_no_supply_of_what_it_is_mined_for():
    game = with_ruin()
    ruin = changed(game, "assembling-machine", "ruin", minable={"mining_time": 1, "result": "steel-plate"})
    assert packs(analysed(edited(game, ruin), PLACES_RUIN), "item:steel-plate") == "automation"


def test_the_twin_of_a_building_comes_no_sooner_than_the_building():
    game = with_ruin()
    twin = changed(game, "assembling-machine", "chemical-plant", crafting_categories=["ruin", "chemistry"])
    game = edited(game, twin | {"name": "chemical-plant-deep"})
    analysis = analysed(game, 'surface.create_entity{name = entity.name .. "-deep"}')
    assert provided(analysis) == {"entity:chemical-plant-deep": "placed"}
    assert packs(analysis, "item:tonic") == "automation logistic"


def test_a_script_acts_on_the_planet_that_it_names():
    analysis = analysed(with_ruin(True), f'if surface.name ~= "gleba" then return end {PLACES_RUIN}')
    where = analysis.progression.locations.of(analysis.game.recipes["early-salts"])
    assert (where, packs(analysis, "recipe:early-salts")) == (
        (ref("space-location:gleba"),),
        "automation logistic chemical space",
    )


def test_the_chunks_of_an_asteroid_that_a_script_drops_on_a_planet_are_had_there():
    game = vanilla("2.0", True)
    meteor = changed(game, "asteroid", "small-oxide-asteroid") | {"name": "meteor"}
    control = 'if surface.name == "gleba" then surface.create_entity{name = "meteor", position = {0, 0}} end'
    analysis = analysed(edited(game, meteor), control)
    chunks = {each.origin.name: each for each in analysis.sources if each.kind == "collected"}
    platform, gleba = ref("surface:space-platform"), ref("space-location:gleba")
    assert analysis.progression.locations.of(chunks["oxide-asteroid-chunk"]) == (platform, gleba)
    assert analysis.progression.locations.of(chunks["metallic-asteroid-chunk"]) == (platform,)


def test_a_planet_mod_acts_on_its_planet_unless_the_way_there_needs_it():
    game = with_ruin(True)
    moon = changed(game, "planet", "gleba") | {"name": "moon"}
    route = changed(game, "space-connection", "nauvis-gleba", to="moon") | {"name": "nauvis-moon"}
    effects = [{"type": "unlock-space-location", "space_location": "moon"}]
    lab = changed(game, "lab", "lab")
    lab["inputs"] = [*lab["inputs"], "tonic"]

    def locations(*packs):
        parts = (moon, route, lab, technology("moon", effects=effects, packs=packs))
        analysis = analysed(edited(game, *parts, without=[("recipe", "late-salts")]), PLACES_RUIN)
        assert analysis.progression.is_reachable(ref("space-location:moon"))
        return analysis.progression.provided[ref("entity:ruin")].locations

    assert locations("automation-science-pack") == (ref("space-location:moon"),)
    assert locations("tonic") == ()


def test_script_unlocks():
    game = edited(with_relic(), recipe("shrine", ["steel-plate"], ["coal"], enabled=False))
    analysis = analysed(game, "", "item:rel*", "shrine", "item:steel-plate", "shrien")
    assert (packs(analysis, "item:charm"), packs(analysis, "recipe:shrine")) == ("", "automation")
    assert analysis.progression.warnings == (
        "script_unlocks: 'shrien' names no recipe, technology, item, fluid or entity. Did you mean 'shrine'?",
    )


def test_a_wreck_with_a_stock_of_one_building_is_no_variant_of_that_building():
    game = vanilla("2.0")
    sniffer = changed(game, "assembling-machine", "assembling-machine-2", crafting_categories=["sniffing"])
    salvage = {"mining_time": 1, "results": amounts([("sniffer", 5)])}
    game = edited(
        game,
        {"type": "recipe-category", "name": "sniffing"},
        sniffer | {"name": "sniffer", "minable": {"mining_time": 1, "result": "sniffer"}, "next_upgrade": None},
        changed(game, "simple-entity", "big-rock", autoplace=None, minable=salvage) | {"name": "hulk"},
        item("sniffer", place_result="sniffer"),
        item("mist"),
        recipe("mist", ["stone"], category="sniffing"),
        recipe("sniffer", [("mist", 5)]),
    )
    analysis = analysed(game, 'surface.create_entity{name = "hulk"}')
    assert (packs(analysis, "item:mist"), provided(analysis)) == ("", {"entity:hulk": "placed"})
    assert analysis.progression.unexplained == {}


def test_items_whose_names_a_script_puts_together_are_handed_out():
    game = edited(vanilla("2.0"), item("portal-1"), item("portal-2"))
    analysis = analysed(game, 'storage.kind = "portal-" .. level player.insert{name = storage.kind}')
    assert provided(analysis) == {"item:portal-1": "given", "item:portal-2": "given"}
    assert packs(analysis, "item:portal-2") == ""


def test_a_list_of_technologies_unlocks_no_recipe_and_a_command_hands_out_nothing():
    old_way = recipe("old-way", ["stone"], ["slab", "chip"], enabled=False)
    parts = [item("slab"), item("chip"), item("wand"), recipe("slab", [("stone", 10)]), old_way, technology("old-way")]
    control = """local techs = {"automation", "old-way"}
    local function choose(force, name) force.recipes[name].enabled = true end
    script.on_event(defines.events.on_console_command, function() player.insert{name = "wand"} end)"""
    analysis = analysed(edited(vanilla("2.0"), *parts), control)
    assert (provided(analysis), packs(analysis, "recipe:old-way"), packs(analysis, "item:wand")) == ({}, None, None)
    assert analysis.progression.reach(ref("item:slab")).via == ref("recipe:slab")


def test_a_deposit_that_a_script_places_on_a_planet_is_a_fact_and_no_grant():
    control = 'if surface.name == "gleba" then surface.create_entity{name = "calcite"} end'
    analysis = analysed(vanilla("2.0", True), control)
    (mining,) = (each for each in analysis.sources if each.origin == ref("entity:calcite"))
    assert analysis.progression.reach_at(mining, ref("space-location:gleba")).grants == frozenset()


def test_an_entry_can_say_when_the_script_acts():
    locked = recipe("shrine", ["stone"], ["coal"], enabled=False)
    game = edited(with_relic(), technology("lore", enabled=False), locked)
    analysis = analysed(
        game,
        'silo.insert{name = "relic"}',
        "item:rel*",
        "item:relic after technology:rocket-silo",
        "technology:lore after technology:advanced-oil-processing",
        "recipe:shrine after item:steel-plate, technology:military-2",
    )
    assert packs(analysis, "item:charm") == packs(analysis, "technology:rocket-silo")
    assert packs(analysis, "technology:lore") == "automation logistic chemical"
    assert packs(analysis, "recipe:shrine") == "automation logistic"
    relic = analysis.progression.reach(ref("item:relic"))
    assert (relic.via, relic.grants, relic.technologies) == (None, frozenset(), ("rocket-silo",))
    assert (findings(analysis), analysis.progression.warnings) == ([], ())


def test_the_names_of_an_entry_may_hold_spaces_commas_and_the_word_after():
    lore = technology("bits, bobs after all", packs=["automation-science-pack", "logistic-science-pack"])
    game = edited(vanilla("2.0"), lore, item("day after day"), item("ever after"))
    entry = "item:day after day after technology:bits, bobs after all,technology:optics"
    analysis = analysed(edited(game, technology("optics")), "", entry, "item:ever after")
    assert (packs(analysis, "item:day after day"), packs(analysis, "item:ever after")) == ("automation logistic", "")
    assert analysis.progression.warnings == ()


@pytest.mark.parametrize("condition", ["technology:rocket-slio", "rocket-silo"])
def test_a_condition_that_names_nothing_is_a_warning(condition):
    analysis = analysed(with_relic(), "", f"item:relic after {condition}, item:steel-plate")
    (warning,) = analysis.progression.warnings
    assert f"the condition '{condition}'" in warning and warning.endswith("Did you mean 'technology:rocket-silo'?")
    assert packs(analysis, "item:relic") == "automation"


def test_a_condition_that_is_out_of_reach_is_blamed_and_not_what_is_declared():
    game = edited(with_relic(), recipe("shrine", ["stone"], ["coal"], enabled=False))
    analysis = analysed(game, "", "recipe:shrine after item:charm")
    assert [each.ref for each in findings(analysis)] == [ref("item:relic")]
