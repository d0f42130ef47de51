import pytest
from playwright.sync_api import Error, expect

from tests.support.browsers import PHONE, accessibility_faults, keep_axe_loaded, serious_accessibility_faults
from tests.support.games import EXAMPLE_MOD, reference
from tests.support.serving import served
from tests.support.sites import build_site

PAGES = [
    *("index", "items/index", "items/wildflower", "recipes/clockwork-bee", "technologies/honeycomb-productivity"),
    *("tech-tree", "progression", "settings", "changelog", "guide", "tips", "achievements"),
    *("compare/index", "compare/assembling-machine"),
    *("locations/index", "locations/heathermoor", "entities/wasp-nest", "entities/amber-vein", "tiles/pond"),
]


def test_search_tells_kinds_apart_and_works_by_keyboard(open_page, address):
    page = open_page("items/candle")
    page.keyboard.press("/")
    page.keyboard.type("honey science")
    expect(page.locator(".fx-hit em")).to_have_text(["Item", "Technology", "Recipe"])
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.wait_for_url(address("technologies/honey-science-pack"))


@pytest.mark.parametrize(("query", "title"), [("zorblax", "Keeping bees: Winter"), ("queen-bee", "Queen bee")])
def test_search_finds_the_authors_words_and_internal_names(open_page, query, title):
    page = open_page("index")
    page.get_by_role("combobox", name="Search").fill(query)
    expect(page.locator(".fx-hit").first).to_contain_text(title)


def test_search_puts_the_game_before_the_api(browser):
    site = build_site(EXAMPLE_MOD, "--game", "none", "--api", reference("api/2.0.77"))
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((site / "index.html").as_uri())
        for query, first in (("productivity", "Technology"), ("energy_required", "Property of RecipePrototype")):
            page.get_by_role("combobox", name="Search").fill(query)
            expect(page.locator(".fx-hit em").first).to_have_text(first)


def test_a_diagram_node_is_a_link(open_page, address):
    page = open_page("technologies/clockwork-bees")
    page.locator("svg a", has_text="Waterworks").click()
    page.wait_for_url(address("technologies/waterworks"))


def test_the_map_of_the_system_links_its_locations(open_page, address):
    page = open_page("locations/nauvis")
    page.get_by_role("group", name="Map of the system").get_by_role("link", name="Heathermoor").click()
    page.wait_for_url(address("locations/heathermoor"))


def test_a_hub_is_filtered_by_text_and_science(open_page):
    page = open_page("items/index")
    shown = page.locator(".fx-entry:visible")
    page.get_by_label("Filter by name").fill("brass")
    expect(shown).to_have_text(["Brass ore", "Brass plate", "Brass gear"])
    page.get_by_label("Filter by name").fill("")
    page.get_by_label("Science pack", exact=True).select_option(label="Needs Honey science pack")
    expect(shown.filter(has_text="Clockwork bee")).to_have_count(1)
    expect(shown.filter(has_text="Wildflower")).to_have_count(0)


def test_the_tree_shows_an_ancestry_and_pans_zooms_and_finds(open_page, address):
    page = open_page("technologies/clockwork-bees")
    page.get_by_text("See the full ancestry").click()
    expect(page.locator(".fx-node:visible")).to_have_count(8)
    page.get_by_label("Only its path").uncheck()
    expect(page.locator(".fx-node:visible")).to_have_count(16)
    page.get_by_label("Find a technology").fill("waterw")
    expect(page.locator(".fx-current")).to_contain_text("Waterworks")

    def view():
        return [float(number) for number in page.locator(".fx-diagram svg").get_attribute("viewBox").split()]

    start = view()
    page.get_by_label("Zoom in").click()
    zoomed = view()
    page.mouse.move(700, 400)
    page.mouse.down()
    page.mouse.move(660, 400)
    page.mouse.up()
    assert zoomed[2] < start[2] and view()[0] > zoomed[0]
    page.get_by_role("button", name="Fit").click()
    page.locator(".fx-current").click()
    page.wait_for_url(address("technologies/waterworks"))


def test_an_icon_is_named_at_once_to_the_mouse_and_the_keyboard(open_page):
    page = open_page("technologies/clockwork-bees")
    icon, tip = (
        page.get_by_role("link", name="Meadow science pack").and_(page.locator(".fx-bare")),
        page.locator(".fx-tip"),
    )
    icon.first.hover()
    expect(tip).to_have_text("Meadow science pack")
    page.mouse.move(0, 0)
    expect(tip).to_have_count(0)
    icon.first.focus()
    expect(tip).to_have_text("Meadow science pack")
    page.keyboard.press("Escape")
    expect(tip).to_have_count(0)


def test_a_phone_opens_the_tree_on_technologies(open_page):
    page = open_page("tech-tree", viewport=PHONE)
    frame = page.locator(".fx-diagram").bounding_box()
    boxes = [node.bounding_box() for node in page.locator(".fx-node").all()]
    inside = [box for box in boxes if 0 <= box["x"] - frame["x"] <= frame["width"] - box["width"]]
    assert inside and all(box["width"] > 120 for box in inside)


def test_pages_read_without_scripts(open_page):
    page = open_page("items/index", java_script_enabled=False)
    expect(page.get_by_label("Filter by name")).to_be_hidden()
    page.get_by_role("link", name="Honeycomb").click()
    expect(page.locator(".fx-card")).to_contain_text("Wildflower")


@pytest.mark.parametrize("path", ["items/beehive", "recipes/pollination", "technologies/clockwork-bees"])
def test_the_answers_need_no_scrolling(open_page, path):
    answers = open_page(path).locator(".fx-answers, .fx-panels").first.bounding_box()
    assert answers["y"] + answers["height"] <= 720


@pytest.mark.parametrize("options", [{"color_scheme": "light"}, {"color_scheme": "dark", "viewport": PHONE}])
def test_pages_fit_their_screen_and_have_no_serious_accessibility_fault(open_page, address, options):
    page, faults = open_page("index", **options), []
    keep_axe_loaded(page)
    for path in PAGES:
        page.goto(address(path))
        page.evaluate("document.querySelectorAll('.fx details').forEach(fold => fold.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
        faults += [(path, fault) for fault in serious_accessibility_faults(page)]
    assert faults == []


def test_axe_finds_a_fault_that_is_there(browser):
    with browser.new_page() as page:
        page.set_content('<main><p style="color: #eee">Faint</p></main><button></button>')
        assert {"color-contrast", "button-name"} <= {fault["id"] for fault in serious_accessibility_faults(page)}
        assert [fault["id"] for fault in accessibility_faults(page, "main")] == ["color-contrast"]


def test_the_browser_looks_up_no_name_not_even_that_of_our_own_server(browser, tmp_path):
    with served(tmp_path) as root, browser.new_page() as page:
        assert page.goto(root).ok
        with pytest.raises(Error, match="ERR_NAME_NOT_RESOLVED"):
            page.goto(root.replace("127.0.0.1", "localhost"))
