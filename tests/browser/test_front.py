"""Comparison tables, tips and the mod's part of the tree."""

import pytest
from playwright.sync_api import expect

from tests.support.browsers import serious_accessibility_faults
from tests.support.inline import write_mod
from tests.support.pictures import plain_picture
from tests.support.sites import build_site

BELOW = """
local function research(name, ...)
  data:extend{{type = "technology", name = name, prerequisites = {...}, unit = {count = 1, time = 1, ingredients = {}}}}
end
for name, value in pairs(%s) do
  data:extend{{type = "item", name = name, order = name, stack_size = 1, fuel_value = value, fuel_category = "chemical",
               fuel_emissions_multiplier = name == "peat" and 3 or nil}}
end
%s
"""
GAME = BELOW % (
    '{coal = "4MJ", wood = "900kJ"}',
    'research("fire") research("iron", "fire") research("steel", "iron") research("glass", "fire")',
)
OWN = BELOW % ('{peat = "1.5GJ"}', 'research("bogs", "steel") research("kilns", "bogs")')
README = f"""
[![Chat](https://example.invalid/badge.svg)](https://example.invalid) ![](https://example.invalid/a.png)
[![](shot.png)](https://example.invalid)

```
{"a long line " * 30}
```

{"| a_wide_heading " * 9}|
{"|---" * 9}|

{"Words. " * 120}

#### More

{"Words. " * 120}
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("front")
    below = write_mod(folder, "below", data=GAME)
    files = {"README.md": README, "shot.png": plain_picture(size=(900, 60))}
    own = write_mod(folder, title="Peat", data=OWN, dependencies=["below"], files=files)
    return build_site(own, "--game", "none", "--with", below)


@pytest.fixture
def from_disk(browser, site):
    contexts, outside = [], []

    def opened(path, **options):
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("request", lambda request: request.url.startswith("file:") or outside.append(request.url))
        page.on("pageerror", outside.append)
        page.goto((site / f"{path}.html").as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert outside == []


def test_a_table_is_sorted_by_keyboard_and_by_value(from_disk):
    page = from_disk("compare/fuel")
    names, heading = page.locator("tbody th:visible"), page.get_by_role("columnheader", name="Fuel value")
    heading.get_by_role("button").focus()
    for key, order, expected in (("Enter", "descending", "Peat Coal Wood"), ("Space", "ascending", "Wood Coal Peat")):
        page.keyboard.press(key)
        expect(names).to_have_text(expected.split())
        expect(heading).to_have_attribute("aria-sort", order)
    page.keyboard.press("Enter")
    expect(names).to_have_text(["Coal", "Peat", "Wood"])
    # Rows with no such figure stay last, whichever way.
    page.keyboard.press("Tab")
    for _ in range(2):
        page.keyboard.press("Enter")
        expect(names).to_have_text(["Peat", "Coal", "Wood"])
    expect(page.locator("[aria-sort]")).to_have_count(1)
    page.get_by_label("Only Peat").check()
    expect(names).to_have_text(["Peat"])


def test_a_member_leads_to_its_row_which_reads_without_scripts(from_disk):
    page = from_disk("items/wood", java_script_enabled=False)
    page.get_by_role("link", name="Fuels").click()
    expect(page.locator("tr:target")).to_contain_text("900 kJ")
    expect(page.locator(".fx :is(button, input):visible")).to_have_count(0)


def test_the_tree_opens_on_the_mods_part(from_disk):
    page = from_disk("tech-tree")
    shown = page.locator(".fx-node:visible")
    assert sorted(node.get_attribute("data-name") for node in shown.all()) == ["bogs", "kilns", "steel"]
    for node in shown.all():
        expect(node).to_be_in_viewport()
    page.get_by_label("Find a technology").fill("glass")
    expect(page.get_by_label("Only Peat")).not_to_be_checked()
    expect(shown).to_have_count(6)
    page.get_by_label("Only Peat").check()
    expect(shown).to_have_count(3)


@pytest.mark.parametrize("path", ["index", "compare/fuel", "progression"])
def test_pages_fit_a_phone_and_have_no_serious_accessibility_fault(from_disk, path):
    page = from_disk(path, viewport={"width": 375, "height": 700}, color_scheme="dark")
    page.evaluate("document.querySelectorAll('.fx details').forEach(fold => fold.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert serious_accessibility_faults(page) == []


def test_search_finds_a_tip(open_page, address):
    page = open_page("index")
    page.get_by_role("combobox", name="Search").fill("packing for")
    expect(page.locator(".fx-hit").first).to_contain_text("Packing for the moor")
    page.keyboard.press("Enter")
    expect(page.locator(":target")).to_contain_text("There is no brass")
