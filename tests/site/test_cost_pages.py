"""What pages say about costs."""

import pytest

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.pages.costs import _without_traces
from tests.support.games import game_folder
from tests.support.inline import write_mod
from tests.support.sites import build_site, words

DATA = """
local function entry(name, amount) return {type="item", name=name, amount=amount} end
data:extend{
  {type="item", name="magic", hidden=true, stack_size=1, icon="__base__/graphics/icons/wood.png"},
  {type="item", name="wand", stack_size=1, icon="__base__/graphics/icons/wood.png"},
  {type="recipe", name="wand", hidden=true, auto_recycle=false,
   ingredients={entry("magic", 2), entry("iron-plate", 1)}, results={entry("wand", 1)}},
  {type="item", name="peg", stack_size=1, icon="__base__/graphics/icons/wood.png"},
  {type="recipe", name="peg", ingredients={entry("iron-plate", 1)}, results={entry("peg", 1)}},
  {type="recipe", name="copper-peg", localised_name="Copper peg",
   ingredients={entry("copper-plate", 2)}, results={entry("peg", 1)}},
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = write_mod(tmp_path_factory.mktemp("mods"), series="2.0", data=DATA)
    unread = [f"--exclude={pattern}" for pattern in ("technology:*", "entity:*", "tile:*", "*-recycling", "*-*-*-*")]
    return build_site(folder, "--game", game_folder("2.0"), "--with", "space-age", "--with", "quality", *unread)


@pytest.mark.parametrize(
    ("page", "phrase"),
    [
        ("recipes/cryogenic-science-pack", "Imports to Aquilo From Fulgora 0.212 Holmium plate"),
        ("recipes/cryogenic-science-pack", "Raw resources, with those of the imports 8.48 Scrap"),
        ("items/iron-plate", "Raw resources on Nauvis 1 Iron ore"),
        ("items/iron-plate", "Raw resources on Vulcanus 0.04 Calcite 20 Lava"),
        ("recipes/plastic-bar", "On Nauvis with later research 1 Coal 20.51 Crude oil"),
        ("recipes/plastic-bar", "Thanks to Advanced oil processing"),
        # A plate takes 144 kJ in a steel furnace, and a peg 155 kJ in assembling machine 3.
        ("items/peg", "1 Iron ore Its steps take 299 kJ, or 299 kW at one a second."),
        ("items/peg", "A second way 2 Copper ore Make Peg by the recipe Copper peg. Its steps take 443 kJ"),
        ("recipes/spidertron", "Steps to common intermediates"),
        ("recipes/wand", "No recipe makes Magic, and it is not mined, pumped or harvested. 2 Magic"),
        ("recipes/wand", "Every recipe counts here"),
    ],
)
def test_a_page_says(site, page, phrase):
    text = words(site, f"{page}.html")
    assert phrase in text, text[text.find("Cost of one") :][:700]


def test_steps_are_grouped_under_the_machines_that_a_player_has_by_then(site):
    steps = words(site, "recipes/chemical-science-pack.html").partition("Steps to raw resources")[2]
    assert "Steel furnace" in steps and "Stone furnace" not in steps


def test_a_long_list_beside_the_first_cost_only_counts_its_traces():
    amounts = {Ref("item", f"ore-{number}"): 10.0**-number for number in range(6)} | {Ref("fluid", "water"): 0.001}
    few = _without_traces(amounts)
    assert ([ref.name for ref, _ in few.shown], few.more) == (["ore-0", "ore-1", "water"], 4)
