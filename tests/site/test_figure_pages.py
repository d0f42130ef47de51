"""Figures, tooltip fields and the table of qualities, as a page shows them."""

import ast
from pathlib import Path

import pytest

from mkdocs_factorio.model import figures
from mkdocs_factorio.text.figure_labels import LABELS
from tests.support.inline import write_mod
from tests.support.sites import build_site, words

DATA = """data:extend{
  {type="quality", name="normal", level=0}, {type="quality", name="fine", level=2},
  {type="fluid", name="steam", default_temperature=15, max_temperature=165, heat_capacity="200J"},
  {type="item", name="press", stack_size=1, place_result="press", weight=2e6, custom_tooltip_fields={
    {name="Noise", value="<b>loud", quality_values={fine="quiet"}},
    {name="Smell", value={"", "like ", "[item=press]"}, order=1},
    {name="Secret", value="1", show_in_tooltip=false, show_in_factoriopedia=false}}},
  {type="furnace", name="press", crafting_speed=1, crafting_categories={"crafting"}, result_inventory_size=1,
   energy_usage="300kW", energy_source={type="fluid", fluid_box={filter="steam"}}},
  {type="recipe", name="press", energy_required=1, results={{type="item", name="press", amount=1}},
   custom_tooltip_fields={{name="Heat", value="high"}}}}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build_site(write_mod(tmp_path_factory.mktemp("mod"), series="2.0", data=DATA), "--game", "none")


@pytest.mark.parametrize(
    ("page", "phrase"),
    [
        ("items/press", "Smell like"),
        ("items/press", "Noise <b>loud Crafting speed 1"),
        ("items/press", "Weight 2,000 kg Rocket capacity 0, too heavy"),
        ("items/press", "By quality Normal Fine Noise <b>loud quiet Crafting speed 1 1.6 Health 10 16"),
        ("recipes/press", "300 kJ = 10 at 165 °C"),
        ("recipes/press", "Heat high"),
    ],
)
def test_a_page_says(site, page, phrase):
    assert phrase in words(site, f"{page}.html")


def test_a_field_that_the_game_hides_is_not_a_fact(site):
    assert "Secret 1" not in words(site, "items/press.html")


def test_every_figure_has_a_label():
    makers = ("Figure", "from_field", "from_ticks", "from_flag", "square_figure", "name_figures", "_from_trigger")
    trees = (ast.parse(file.read_bytes()) for file in Path(figures.__file__).parent.glob("*.py"))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    keys = {
        call.args[0].value
        for call in calls
        if getattr(call.func, "id", "") in makers and isinstance(call.args[0], ast.Constant)
    }
    assert len(keys) > 100
    assert keys - set(LABELS) == set()
