from tests.support.diffs import WORLD
from tests.support.inline import write_mod
from tests.support.sites import build_site, words

BEFORE = """
for _, name in ipairs({"a", "b"}) do item(name) raw.item[name].localised_name = "Old " .. name end
add("pump", "p", {fluid_box = {volume = 1}})
"""
EDITS = """
rename("item", "a", "x") rename("item", "b", "y")
for n = 1, 5 do recipe("burn" .. n, true, {I("plate", n)}, {}) raw.recipe["burn" .. n].energy_required = 77 end
for _, name in ipairs({"nut", "nut-2"}) do recipe(name, false, {I("plate", 1)}, {I("gear", 1)}) end
raw.pump.p.fluid_box.pipe_connections = {{position = {0, 1}}, {position = {0, 2}}, {position = {0, 3}}}
"""


def test_the_page_folds_what_the_terminal_folds(tmp_path):
    before = write_mod(tmp_path / "before", data=WORLD + BEFORE)
    after = write_mod(tmp_path / "after", data=WORLD + BEFORE + EDITS)
    page = words(build_site(after, "--game", "none", "--against", before), "changes.html")
    assert page.count("with no migration, so") == 1
    assert '{"item": [["a", "x"], ["b", "y"]]}' in page
    assert page.count("Seems to have become") == 2
    assert page.count("77 s") == 1
    assert all(f"Ingredients: {count} × " in page for count in range(1, 6))
    assert page.count("recipe, never-unlocked") == 1
    assert "pipe connections, 3 added" in page
