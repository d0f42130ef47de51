"""A mod's text stays text, wherever it is written."""

import json
from html.parser import HTMLParser

import pytest

from tests.support.inline import write_mod
from tests.support.sites import build_site, dead_links, read, run, words

TEXT = """<x-evil onx="1">&amp; {{ 7*7 }} {% raw %} *b* [l](m) " ' --> </script></title></svg>"""
NAME = """../<x-evil> "a" {{b}}#?%20|"""
DATA = f"""
local text, name = [==[{TEXT}]==], [==[{NAME}]==]
local shared = {{name=name, localised_name=text, localised_description=text}}
local function add(prototype) for key, value in pairs(shared) do prototype[key] = value end data:extend{{prototype}} end
local one = {{{{type="item", name=name, amount=1}}}}
add{{type="tool", stack_size=1, subgroup=name, place_result=name, fuel_value="1J", fuel_category=text}}
add{{type="item-group"}}
add{{type="item-subgroup", group=name}}
add{{type="assembling-machine", crafting_categories={{text}}, energy_usage="1W",
    energy_source={{type="burner", fuel_categories={{text}}, emissions_per_minute={{[text]=1}}}}}}
add{{type="recipe", category=text, ingredients=one, results=one, allowed_module_categories={{text}}}}
add{{type="technology", unit={{count=1, time=1, ingredients={{{{name, 1}}}}}},
    effects={{{{type="unlock-recipe", recipe=name}}, {{type="nothing", effect_description=text}}, {{type=text}}}}}}
add{{type="damage-type"}}
local shot = {{action={{action_delivery={{target_effects={{type="damage", damage={{amount=1, type=name}}}}}}}}}}
data:extend{{{{type="ammo", name="shot", localised_name=text, stack_size=1, ammo_category=text, ammo_type=shot}},
    {{type="gun", name="gun", localised_name=text, stack_size=1, attack_parameters={{ammo_category=text}}}},
    {{type="armor", name="coat", stack_size=1, resistances={{{{type=name, percent=5}}}}}},
    {{type="technology", name="deed", research_trigger={{type="craft-item", item=name}}, prerequisites={{name}}}}}}
data:extend{{{{type="technology", name="next", prerequisites={{name}}, research_trigger={{type=text}}}}}}
"""
SETTINGS = f"""data:extend{{{{type="string-setting", name=[==[{NAME}]==], setting_type="startup",
                         default_value=[==[{TEXT}]==], localised_name=[==[{TEXT}]==]}}}}"""


class Tags(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.names = set()
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.names |= {tag, *(name for name, _ in attrs)}


@pytest.fixture(scope="module")
def arguments(tmp_path_factory):
    info = dict.fromkeys(("title", "author", "description"), TEXT) | {"homepage": "javascript:alert(1)"}
    files = {"changelog.txt": f"{'-' * 99}\nVersion: {TEXT}\nDate: {TEXT}\n  {TEXT}:\n    - {TEXT}\n"}
    folder = write_mod(tmp_path_factory.mktemp("new"), data=DATA, settings=SETTINGS, files=files, **info)
    earlier = write_mod(
        tmp_path_factory.mktemp("old"), data=DATA.replace("amount=1", "amount=2").replace("next", "old")
    )
    return [folder, "--game", "none", "--checks-page", "--against", earlier]


def test_in_html(arguments):
    site = build_site(*arguments)
    pages = list(site.rglob("*.html"))
    assert len(pages) > 10
    for page in pages:
        html = page.read_text(encoding="utf-8")
        assert not Tags(html).names & {"x-evil", "onx"}, page
        assert "javascript:alert" not in html
    (recipe,) = (page for page in (site / "recipes").iterdir() if page.name != "index.html")
    assert words(site, f"recipes/{recipe.name}").startswith(TEXT)
    assert TEXT in [row[0] for row in json.loads(read(site, "assets/search-index.js").partition("(")[2][:-1])["rows"]]
    assert f"Damage 1 {TEXT.lower()}" in words(site, "items/shot.html")
    assert f"Fires {TEXT}" in words(site, "items/gun.html")
    assert f"Resistances {TEXT} 5%" in words(site, "items/coat.html")
    assert dead_links(site) == []


def test_in_exported_markdown(arguments, tmp_path):
    run("export", *arguments, "--out", tmp_path)
    for page in tmp_path.rglob("*.md"):
        markdown = page.read_text(encoding="utf-8")
        assert "<x-evil" not in markdown and "{{" not in markdown and "{%" not in markdown, page
