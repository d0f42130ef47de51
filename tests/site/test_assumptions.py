import re

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.pipeline.unexplained import unexplained_warning
from tests.support.games import game_folder
from tests.support.inline import write_mod
from tests.support.models import mod
from tests.support.sites import article, build_site, dead_links, example_site, words

DATA = """data:extend{
  {type = "item", name = "relic", stack_size = 1},
  {type = "item", name = "charm", stack_size = 1},
  {type = "recipe", name = "charm", ingredients = {{type = "item", name = "relic", amount = 1}},
   results = {{type = "item", name = "charm", amount = 1}}},
}"""


def test_an_assumption_is_said_on_its_own_page_and_where_the_thing_appears(tmp_path):
    folder = write_mod(tmp_path, data=DATA, files={"control.lua": '\nplayer.insert("relic")'})
    site = build_site(folder, "--game", game_folder("2.0"), "--scope", "mod")
    assert "A script hands out" in words(site, "assumptions.html")
    assert "__test-mod__/control.lua:2" in words(site, "assumptions.html")
    assert "script_unlocks:\n  - item:relic\n" in article(site, "assumptions.html")
    assert "A script hands out" in words(site, "items/relic.html")
    assert "script" not in words(site, "items/charm.html") + words(site, "recipes/charm.html")
    assert not dead_links(site)


def test_a_mod_without_scripts_has_no_such_page():
    assert not list(example_site().glob("assumptions*"))


def test_only_its_own_page_and_the_assumptions_say_that_a_root_is_unexplained(tmp_path, caplog):
    data = (
        DATA
        + """
    data.raw.recipe.charm.enabled = false
    table.insert(data.raw.technology.engine.effects, {type = "unlock-recipe", recipe = "charm"})"""
    )
    site = build_site(write_mod(tmp_path, data=data), "--game", game_folder("2.0"), "--scope", "mod")
    lines_to_paste = "script_unlocks:\n  - item:relic"
    for page in ("items/relic.html", "assumptions.html"):
        assert "Unexplained" in words(site, page) and "Nothing makes Relic" in words(site, page)
        assert lines_to_paste in article(site, page)
    assert "1 recipe or technology rests on it" in words(site, "items/relic.html")
    assert "From the start" not in words(site, "items/relic.html")
    for page in ("items/charm.html", "recipes/charm.html"):
        text = words(site, page)
        assert "Logistic science pack" in text.partition("Science needed")[2]
        assert not re.search("Unexplained|Out of reach|Every recipe counts", text)
    assert not dead_links(site)
    assert "100% of the documented recipes" in caplog.text and lines_to_paste in caplog.text


@pytest.mark.parametrize(("sound_recipes", "warns"), [(8, True), (9, False)])
def test_a_build_warns_when_more_than_a_tenth_is_unexplained(sound_recipes, warns):
    data = f"""{DATA}
    for number = 1, {sound_recipes} do
      local copy = table.deepcopy(data.raw.recipe["iron-gear-wheel"])
      copy.name = "gear-" .. number
      data:extend{{copy}}
    end"""
    assert (unexplained_warning(Analysis(mod(data, on_game=True))) is not None) == warns


def test_the_assumptions_name_a_declared_condition(tmp_path):
    declared = ("--script-unlock", "item:relic after technology:engine")
    site = build_site(write_mod(tmp_path, data=DATA), "--game", game_folder("2.0"), "--scope", "mod", *declared)
    assert "After Engine" in words(site, "assumptions.html")
    assert "Unexplained" not in words(site, "assumptions.html")
    assert "Logistic science pack" in words(site, "items/relic.html").partition("Science needed")[2]
