"""Machines for a rate, against figures worked out by hand."""

import pytest
from playwright.sync_api import expect

from tests.support.browsers import PHONE, accessibility_faults
from tests.support.games import game_folder
from tests.support.inline import write_mod
from tests.support.sites import build_site

# On top of the base game.
DATA = """
local function item(name, amount) return {type = "item", name = name, amount = amount} end
local function fluid(name, amount, more)
  return util.merge{{type = "fluid", name = name, amount = amount}, more or {}}
end
local function add(name, category, seconds, ingredients, results, technology)
  data:extend{
    {type = "item", name = name, stack_size = 1},
    {type = "recipe", name = name, category = category, energy_required = seconds, ingredients = ingredients,
     results = results or {item(name, 1)}, main_product = not results and name or nil, enabled = not technology}}
  if technology then table.insert(data.raw.technology[technology].effects, {type = "unlock-recipe", recipe = name}) end
end
local function machine(name, like, changes)
  local made = table.deepcopy(data.raw["assembling-machine"][like])
  made.name, made.next_upgrade, made.minable = name, nil, nil
  for key, value in pairs(changes) do made[key] = value end
  data:extend{made, {type = "item", name = name, stack_size = 1, place_result = name},
    {type = "recipe", name = name, enabled = false, ingredients = {item("wood", 1)}, results = {item(name, 1)}}}
  table.insert(data.raw.technology["rocket-silo"].effects, {type = "unlock-recipe", recipe = name})
end
local plus_half = {base_effect = {productivity = 0.5}}
machine("fine-assembler", "assembling-machine-2", {crafting_speed = 1, effect_receiver = plus_half,
  localised_name = "<img src=x onerror=alert(1)>'&amp;"})
machine("fine-plant", "chemical-plant", {effect_receiver = plus_half})
machine("fine-centrifuge", "centrifuge", {effect_receiver = plus_half})

add("flasks", "crafting", 1, {item("automation-science-pack", 1), item("logistic-science-pack", 1)}, nil, "engine")
add("board", "crafting", 1, {item("electronic-circuit", 1)})
add("gas", "chemistry", 1, {fluid("petroleum-gas", 390)}, nil, "advanced-oil-processing")
add("core", "crafting", 1, {item("uranium-235", 1)}, nil, "kovarex-enrichment-process")
add("capped", "crafting", 1, {item("iron-ore", 11)})
data.raw.recipe.capped.maximum_productivity = 0.1
add("sink", "crafting", 2, {item("iron-ore", 3)}, {})
add("tea", "chemistry", 1, {fluid("steam", 60, {minimum_temperature = 300})}, nil, "oil-processing")
add("reheat", "chemistry", 2, {fluid("steam", 30, {maximum_temperature = 200})},
  {fluid("steam", 30, {temperature = 400})}, "oil-processing")
add("crop", "crafting", 1, {item("seed", 1), item("stone", 1)}, {item("crop", 4)})
add("seed", "crafting", 1, {item("crop", 2)})
add("first-seed", "crafting", 1, {item("coal", 1000)}, {item("seed", 1)})
add("bread", "crafting", 1, {item("crop", 10)})

-- A kiln's typical fuel is the briquette, which comes later than peat.
data:extend{{type = "fuel-category", name = "peat"}, {type = "recipe-category", name = "firing"},
  {type = "item", name = "cinder", stack_size = 1}}
machine("kiln", "assembling-machine-1", {crafting_speed = 1, energy_usage = "500kW", crafting_categories = {"firing"},
  energy_source = {type = "burner", fuel_categories = {"peat"}, fuel_inventory_size = 1, burnt_inventory_size = 1}})
data.raw.recipe.kiln.enabled = true
add("briquette", "crafting", 1, {item("coal", 1)}, nil, "rocket-silo")
add("peat", "crafting", 1, {item("coal", 1)})
for name, energy in pairs{briquette = "5MJ", peat = "1MJ"} do
  local fuel = data.raw.item[name]
  fuel.fuel_value, fuel.fuel_category, fuel.burnt_result = energy, "peat", "cinder"
end
add("pot", "firing", 1, {item("stone", 1)})
"""
MARKUP = "<img src=x onerror=alert(1)>'&amp;"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = write_mod(tmp_path_factory.mktemp("mod"), data=DATA)
    return build_site(folder, "--game", game_folder("2.0"), "--scope", "mod", "--languages", "de")


@pytest.fixture
def calculate(browser, site):
    """Opens a page from disk and types a rate."""
    faults, contexts = [], []

    def typed(path, rate, site=site, **options):
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.goto((site / f"{path}.html").as_uri())
        page.locator(".fx-calculator input[name=rate]").fill(rate)
        expect(page.locator(".fx-calculator output")).not_to_be_empty()
        return page

    yield typed
    for context in contexts:
        context.close()
    assert faults == []


def counts(page):
    """The machine count of each step, by the name of its recipe or product."""
    script = """rows => rows.map(row => [
        row.querySelector("small, .fx-ref").textContent, row.querySelector("[data-slot=count]")?.textContent])"""
    return dict(page.locator(".fx-stages tbody tr").evaluate_all(script))


def total(page, name):
    return page.locator(f".fx-calculator ul[data-slot={name}] li").all_text_contents()


def pick(page, step, machine):
    page.get_by_label(f"Machine for {step}", exact=True).select_option(label=machine)


def test_five_assemblers_of_red_science_go_with_six_of_green(calculate):
    # 5 s and 6 s for a pack at speed 0.75.
    found = counts(calculate("items/flasks", "0.75"))
    assert (found["Automation science pack"], found["Logistic science pack"]) == ("5", "6")


def test_a_line_of_circuits_with_its_power_and_fuel(calculate):
    page = calculate("recipes/board", "2")
    # At speed 0.5, 2 circuits and 3 crafts of cable take a machine each. A plate takes 3.2 s, and an ore 2 s.
    assert counts(page) == {
        "Board": "4",
        "Electronic circuit": "2",
        "Copper cable": "3",
        "Copper plate": "9.6",
        "Iron plate": "6.4",
        "Copper ore": "12",
        "Iron ore": "8",
    }
    pick(page, "Iron ore", "Electric mining drill")
    assert total(page, "machines") == ["9 Assembling machine 1", "17 Stone furnace", "10 Electric mining drill"]
    # 9 * 77.5 kW + 10 * 90 kW, and 16 * 90 kW of coal at 4 MJ.
    assert total(page, "energy") == ["1.6 MW Electricity", "0.36/s Coal"]
    assert sorted(total(page, "inputs")) == ["2/s Iron ore", "3/s Copper ore"]
    expect(page.locator(".fx-calculator output")).to_have_text("Machines: 36. Electricity: 1.6 MW.")


def test_a_burner_takes_the_fuel_of_its_time_and_leaves_its_ash(calculate):
    page = calculate("recipes/pot", "2")
    # Two kilns of 500 kW.
    assert "1/s Peat" in total(page, "energy") and total(page, "leftovers") == ["1/s Cinder"]


def test_a_rate_per_minute_and_the_drain_of_a_machine_that_waits(calculate):
    page = calculate("items/capped", "3")
    page.get_by_label("Unit of time").select_option(label="per minute")
    assert counts(page)["Capped"] == "0.1" and total(page, "inputs") == ["33/min Iron ore"]
    # A tenth of 75 kW, and all of 2.5 kW.
    expect(page.locator("[data-slot=stages] [data-slot=power]").first).to_have_text("10 kW")


def test_productivity_lowers_every_step_upstream(calculate):
    page = calculate("recipes/board", "27")
    pick(page, "Board", MARKUP)
    # 18 crafts of boards, 12 of circuits, and 12 of cable for 36 cables.
    found = counts(page)
    assert [found[name] for name in ("Board", "Electronic circuit", "Copper cable")] == ["18", "6", "6"]
    assert sorted(total(page, "inputs")) == ["12/s Copper ore", "12/s Iron ore"]
    assert total(page, "machines")[0] == f"30 {MARKUP}"


def test_a_machine_can_be_picked_for_one_step_alone(calculate):
    page = calculate("recipes/board", "3")
    page.get_by_role("checkbox", name="Use a machine that I pick").uncheck()
    pick(page, "Electronic circuit", MARKUP)
    found = counts(page)
    assert [found[name] for name in ("Board", "Electronic circuit", "Copper cable")] == ["6", "1", "3"]


def test_productivity_stops_at_the_recipes_maximum(calculate):
    page = calculate("items/capped", "1")
    pick(page, "Capped", MARKUP)
    assert total(page, "inputs") == ["10/s Iron ore"]


def test_oil_is_cracked_in_the_known_ratio_and_again_with_productivity(calculate):
    steps = ("Advanced oil processing", "Heavy oil cracking", "Light oil cracking")
    page = calculate("recipes/gas", "1")
    # 400 crude oil from wells of 10 a second, and 530 water from a pump of 1,200.
    assert [counts(page)[name] for name in (*steps, "Crude oil", "Water")] == ["20", "5", "17", "40", "0.442"]
    pick(page, "Light oil cracking", "Fine plant")
    # A craft of the refinery now ends as 55 + 45 + 25 * 45 / 40 = 128.125 gas, and 260 are needed.
    assert [counts(page)[name] for name in steps] == ["10.15", "2.54", "9.89"]
    assert total(page, "leftovers") == []


def test_kovarex_gains_nothing_on_its_catalyst(calculate):
    steps = ("Kovarex enrichment process", "Uranium processing")
    page = calculate("recipes/core", "1")
    # k + 0.007 p = 1 and 3 k = 0.993 p, at 60 s and 12 s.
    assert [counts(page)[name] for name in steps] == ["58.76", "35.5"]
    pick(page, "Uranium processing", "Fine centrifuge")
    # 1.5 k + 0.0105 p = 1 and 3 k = 1.4895 p.
    assert [counts(page)[name] for name in steps] == ["39.44", "15.89"]
    assert total(page, "inputs") == ["13.24/s Uranium ore", "13.24/s Sulfuric acid"]


def test_a_cycle_gains_twice_from_productivity(calculate):
    page = calculate("recipes/bread", "1")
    # 4 c = 10 + 2 s and s = c.
    assert total(page, "inputs") == ["5/s Stone"]
    pick(page, "Bread", MARKUP)
    # 6 c = 10 / 1.5 + 2 s and 1.5 s = c.
    assert total(page, "inputs") == ["1.43/s Stone"]


def test_a_fluid_at_two_temperatures_is_two_flows(calculate):
    # A boiler gives 60 steam a second.
    found = counts(calculate("recipes/tea", "1"))
    assert (found["Reheat"], found["Steam"]) == ("4", "1")


def test_a_recipe_that_gives_nothing_is_counted_in_crafts(calculate):
    page = calculate("recipes/sink", "2")
    assert counts(page)["Sink"] == "8" and total(page, "inputs") == ["6/s Iron ore"]


def test_in_1_1_only_crafting_is_held_to_one_craft_in_a_tick(calculate, tmp_path):
    data = """data:extend{
      {type = "item", name = "drop", stack_size = 1},
      {type = "recipe", name = "drop", category = "chemistry", energy_required = 0.002, result = "drop",
       ingredients = {{type = "fluid", name = "water", amount = 20}}}}"""
    old = build_site(write_mod(tmp_path, series="1.1", data=data), "--game", game_folder("1.1"), "--scope", "mod")
    assert counts(calculate("items/drop", "120", site=old)) == {"Drop": "2", "Water": "2"}


@pytest.mark.parametrize(
    ("path", "rate", "taken"),
    [("de/", "1,5", "16,5"), ("de/", "1.5", "16,5"), ("de/", "1.000", "11.000"), ("", "1,000", "11,000")],
)
def test_numbers_are_read_and_written_in_the_pages_language(calculate, path, rate, taken):
    assert calculate(f"{path}items/capped", rate).locator("[data-slot=inputs] b").text_content().startswith(f"{taken}/")


@pytest.mark.parametrize("rate", ["-1", "many", "1.2.3", "9" * 400])
def test_what_is_no_rate_is_refused_until_it_is_mended(calculate, rate):
    page = calculate("items/capped", rate)
    expect(page.locator(".fx-calculator output")).to_have_text("Type a number above zero.")
    expect(page.locator(".fx-stages")).to_be_hidden()
    page.get_by_label("Machines for a rate").fill("1")
    expect(page.locator(".fx-stages")).to_be_visible()


def test_it_works_by_keyboard(calculate):
    page = calculate("items/capped", "1")
    for key in ("Tab", "ArrowDown"):
        page.keyboard.press(key)
    assert total(page, "inputs") == ["11/min Iron ore"]
    page.get_by_label("Machine for Capped").focus()
    page.keyboard.press("ArrowDown")
    assert total(page, "machines")[0] == "1 Assembling machine 2"
    expect(page.get_by_label("Machine for Capped")).to_be_focused()


@pytest.mark.parametrize("options", [{"color_scheme": "light"}, {"color_scheme": "dark", "viewport": PHONE}])
def test_it_is_accessible_and_fits_the_screen(calculate, options):
    page = calculate("recipes/core", "1", **options)
    assert accessibility_faults(page, ".fx-calculator") == []
    assert page.locator(".fx-calculator .fx-scroll").evaluate("box => box.scrollWidth <= box.clientWidth")


def test_without_scripts_the_page_shows_only_its_steps(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((site / "recipes/board.html").as_uri())
        expect(page.get_by_text("Steps to raw resources")).to_be_visible()
        expect(page.get_by_text("Machines for a rate")).to_be_hidden()


def test_it_finds_its_machines_from_any_address(open_page):
    page = open_page("recipes/clockwork-bee")
    page.get_by_label("Machines for a rate").fill("1")
    icon = page.locator(".fx-pick img").first
    expect(icon).not_to_have_js_property("naturalWidth", 0)
