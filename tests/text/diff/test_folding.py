from mkdocs_factorio.text.diff import as_changelog, as_markdown, as_text
from tests.support.diffs import edited

TEN_AFTER_TOOLS = 'for n = 1, 10 do tech("after" .. n, {"tools"}, "blue", 1, {}) end'
PARTS = 'for n = 1, 12 do item("part" .. n) recipe("part" .. n, true, {I("plate", n)}) end'
OVEN = """
add("furnace", "oven", {crafting_categories = {"crafting"}, energy_usage = "9kW", energy_source = {type = "heat"}})
item("oven") raw.item.oven.place_result = "oven" recipe("oven", true, {I("plate", 5)})
"""


def entries(diff):
    return [line[6:] for line in as_changelog(diff, "1.0.0").splitlines() if line.startswith("    - ")]


def test_one_cause_is_one_entry_and_an_amount_is_said_once():
    diff = edited("raw.technology.tools.unit.count = 15 raw.technology.cars.unit.time = 1", TEN_AFTER_TOOLS)
    for report in (as_text(diff), as_markdown(diff, lambda _ref: None, None)):
        effects = report.partition("Effects")[2].partition("###")[0]
        assert effects.count("Because of") == effects.count("50% more Red") == 1
        assert "; the same for After10 and 10 more" in effects


def test_a_shared_edit_is_told_once_whatever_else_changed():
    diff = edited(
        'for n = 1, 12 do raw.recipe["part" .. n].energy_required = 2 end raw.recipe.part3.enabled = false', PARTS
    )
    assert as_text(diff).count("Crafting time") == 1
    assert [line.partition(" (recipe")[2] for line in entries(diff)] == [
        "s): Crafting time changed from 0.5 s to 2 s.",
        "): Available from the start changed from yes to no.",
    ]


def test_a_field_that_changed_in_many_ways_is_one_line_of_the_changelog():
    (line,) = entries(edited('for n = 1, 12 do raw.recipe["part" .. n].ingredients[1].amount = 2 * n end', PARTS))
    assert line.endswith(" and 4 more (recipes): Ingredient Plate changed.")


def test_a_building_is_announced_once():
    diff = edited(OVEN)
    assert entries(diff) == ["Added the machine Oven."]
    text = as_text(diff)
    assert text.count("  + ") == 1
    assert (
        "Oven (oven): added with its recipe and item\n      Crafting speed: 1\n"
        "      Power: 9 kW\n      Ingredients: 5 × Plate" in text
    )


def test_removals_share_a_line_and_a_migration():
    named = 'for _, name in ipairs({"a", "b"}) do item(name) raw.item[name].localised_name = name end'
    text = as_text(edited('rename("item", "a", "x") rename("item", "b", "y")', named))
    assert text.count("with no migration, so") == 1
    assert 'put {"item": [["a", "x"], ["b", "y"]]} in' in text


def test_many_changed_noise_expressions_are_told_by_what_they_shape():
    noise = """for n = 1, 5 do add("noise-expression", "part" .. n, {expression = N}) end
    raw.resource.ore.autoplace.probability_expression = "part1 + part2 + part3 + part4 + part5" """
    text = as_text(edited(noise.replace("N", "2"), noise.replace("N", "1")))
    assert text.endswith("each changed\n      Changes the map generation of Ore\n")


def test_a_menu_that_was_sorted_anew_is_one_entry():
    text = as_text(edited('for n = 1, 12 do raw.item["part" .. n].order = "a" .. n end', PARTS))
    assert text.count("each changed") == text.count("Place in the menu changed") == 1
    assert "Sort order" not in text


def reports(diff):
    return as_text(diff), as_markdown(diff, lambda _ref: None, None)


def test_findings_that_differ_only_in_their_own_names_are_one_line():
    diff = edited('for _, n in pairs{"nut", "nut-2"} do recipe(n, false, {I("plate", 1)}, {I("gear", 1)}) end')
    for report in reports(diff):
        assert report.count("no technology unlocks it") == 1
    assert "The recipes nut and nut-2 (never-unlocked), each like the first: " in as_text(diff)


def test_additions_from_a_loop_say_once_what_they_share():
    diff = edited('for n = 1, 5 do recipe("burn" .. n, true, {I("plate", n)}, {}) end')
    for report in reports(diff):
        assert report.count("Crafting time") == 1
        assert all(f"Ingredients: {n} × " in report for n in range(1, 6))


def test_entries_that_a_list_gains_share_a_line():
    pipes = "raw.pump.p.fluid_box.pipe_connections = {{position = {0, 1}}, {position = {0, 2}}, {position = {0, 3}}}"
    report = as_text(edited(pipes, 'add("pump", "p", {fluid_box = {volume = 1}})'))
    assert report.count("pipe connections") == 1
    assert "pipe connections, 3 added: position 0, 1; position 0, 2; position 0, 3" in report


def test_a_building_that_a_migration_replaces_is_announced_once():
    gone = "raw.item.oven, raw.furnace.oven, raw.recipe.oven = nil"
    both = OVEN + OVEN.replace("oven", "kiln")
    diff = edited(gone, both, {"item": [["oven", "kiln"]], "entity": [["oven", "kiln"]]})
    assert entries(diff) == ["Replaced the machine Oven with Kiln."]
    assert "Oven (oven): removed with its recipe and item; a migration turns it into Kiln" in as_text(diff)
    apart = edited(gone, both, {"item": [["oven", "gear"]], "entity": [["oven", "kiln"]]})
    assert entries(apart) == ["Replaced the item Oven with Gear.", "Replaced the machine Oven with Kiln."]


def test_a_new_name_without_a_migration_is_described_once_and_keeps_its_findings():
    diff = edited('rename("technology", "cars", "motor-cars")', "raw.technology.cars.prerequisites = {}")
    report = as_text(diff)
    assert "(cars): removed; it seems to have become Motor cars" in report
    assert report.count("30 units") == 1
    assert "missing-prerequisite" in as_text(edited("raw.technology.cars.prerequisites = {}"))
    assert "missing-prerequisite" not in report


def test_the_changelog_shares_a_line_for_the_entries_that_a_list_gains():
    pipes = "raw.pump.p.fluid_box.pipe_connections = {{position = {0, 1}}, {position = {0, 2}}}"
    (line,) = entries(edited(pipes, 'add("pump", "p", {fluid_box = {volume = 1}})'))
    assert "pipe connections, 2 added: position 0, 1; position 0, 2" in line
