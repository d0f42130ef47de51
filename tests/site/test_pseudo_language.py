"""In a language whose every text is a sign, any Latin word on a page is English that no catalogue can reach."""

import json
import re
import shutil
from html import unescape

import pytest
from babel.messages.pofile import write_po

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.silencing import RULES
from mkdocs_factorio.model.locale import names
from mkdocs_factorio.model.locale.files import Locale
from mkdocs_factorio.model.readers import materials, recipes, technologies
from mkdocs_factorio.options import LoadOptions, SiteOptions
from mkdocs_factorio.pipeline.catalogues import extract_messages
from mkdocs_factorio.pipeline.loading import load_game
from mkdocs_factorio.site.context import Comparisons
from mkdocs_factorio.site.kinds import find_kinds
from mkdocs_factorio.site.templating import THEME
from mkdocs_factorio.site.wiki import Wiki
from mkdocs_factorio.text.catalogue import load_language
from mkdocs_factorio.text.po_file import forms
from mkdocs_factorio.text.property_labels import PROPERTY_LABELS
from tests.support.api import array, entry, literal, struct, union, write_api
from tests.support.games import EXAMPLE_MOD, game_folder
from tests.support.inline import write_mod
from tests.support.sites import build_site, read

# Material has it and we do not, so the theme's own words are no Latin ones either.
CODE = "ja"
_WORD = re.compile(r"[A-Za-z][\w./-]*[A-Za-z]")
_CODE = re.compile(r"<(script|style|pre|code|small)\b.*?</\1>|<!--.*?-->", re.DOTALL)
_SPOKEN = re.compile(r'\s(?:title|alt|aria-label|placeholder|label|data-label|data-text|data-title)="([^"]*)"')
_DESCRIPTION = re.compile(r'<meta name="description" content="([^"]*)"')
_PROPER_NAMES = {"Factorio", "English", "Material", "Design", "Icons"}

CHANGES = """
data.raw.recipe["brass-gear"].ingredients[1].amount = 9
data.raw.item["brass-gear"].stack_size = 7
data.raw.technology["queen-rearing"] = nil
data:extend{
  {type="technology", name="mead", prerequisites={"beekeeping"}, unit={count=1, time=1, ingredients={}}},
  {type="item", name="relic", stack_size=1, stak_size=1},
  {type="item", name="myth", stack_size=1},
  {type="recipe", name="myth", ingredients={{type="item", name="myth", amount=1}},
   results={{type="item", name="myth", amount=2}}},
}
"""
# A mod for the game itself, which has a page of assumptions and one of changes to the base game.
ON_THE_GAME = """
data.raw.recipe["iron-gear-wheel"].energy_required = 2
data.raw["assembling-machine"]["assembling-machine-1"].crafting_speed = 3
data:extend{{type="item", name="relic", stack_size=1},
  {type="recipe", name="relic-pipe", ingredients={{type="item", name="relic", amount=1}},
   results={{type="item", name="pipe", amount=1}}}}
"""


class EveryText(dict):
    def get(self, key):
        return "§"


@pytest.fixture(scope="module")
def translations(tmp_path_factory):
    """A catalogue that keeps of each message only its arguments and tags."""
    folder, catalogue = tmp_path_factory.mktemp("translations"), extract_messages()
    catalogue.locale = CODE
    for message in (message for message in catalogue if message.id):
        text = " ".join(("§", *re.findall(r"%\(\w+\)s|<[^>]*>", forms(message.id)[-1])))
        message.string = (text,) if message.pluralizable else text
    with (folder / f"{CODE}.po").open("wb") as file:
        write_po(file, catalogue)
    return folder


@pytest.fixture(autouse=True)
def every_name(monkeypatch):
    """The mods have all their texts in it too. The analysis is of the English game, whose names must not show."""
    read_locale = names.read_locale

    def read(mods, language):
        return Locale(EveryText(), {mod.name for mod in mods.mods}) if language == CODE else read_locale(mods, language)

    monkeypatch.setattr(names, "read_locale", read)


def english_in(pages, own):
    """Each Latin word that is not among `own`, with a page that has it."""
    left = {}
    for path, html in pages.items():
        html = _CODE.sub(" ", html)
        texts = (re.sub(r"<[^>]*>", " ", html), *_SPOKEN.findall(html), *_DESCRIPTION.findall(html))
        words = _WORD.findall(re.sub(r"%\(\w+\)s", "", unescape(" ".join(texts))))
        left |= dict.fromkeys(set(words) - own - _PROPER_NAMES, path)
    return left


def words_of(*texts):
    return {word for text in texts for word in _WORD.findall(text)}


def pages_of(site):
    return {file.relative_to(site).as_posix(): read(site, file) for file in site.rglob("*.html")}


def test_a_whole_site_has_no_english(tmp_path, translations):
    mod = shutil.copytree(EXAMPLE_MOD, tmp_path / "mod")
    (mod / "data-final-fixes.lua").write_text(CHANGES)
    lid = entry("lid", union(literal("on"), array("Lid")), optional=True, default=literal("on"))
    kettles = [
        entry("Pot", abstract=True, properties=[lid]),
        entry("KettlePrototype", typename="kettle", parent="Pot", instance_limit=3, deprecated=True),
    ]
    api = write_api(tmp_path / "api", kettles, [struct("Lid", entry("knob", "string"), examples=["`1`"])])
    options = ("--against", EXAMPLE_MOD, "--checks-page", "--api", api, "--translations", translations)
    site = build_site(mod, "--game", "none", "--languages", CODE, *options) / CODE
    pages = pages_of(site)

    assert {kind.folder for kind in find_kinds()} <= {re.split(r"[/.]", path)[0] for path in pages}
    assert {"changes.html", "checks.html", "api/types/Lid.html", "settings.html", "tech-tree.html"} <= pages.keys()
    # An author writes these in one language, and internal names are in none.
    untranslatable = [file.read_text(encoding="utf-8") for file in (*mod.glob("*.txt"), *mod.glob("*.md"), api)]
    info = json.loads((mod / "info.json").read_text(encoding="utf-8"))
    lua = "".join(file.read_text(encoding="utf-8") for file in mod.rglob("*.lua"))
    own = words_of(*untranslatable, info["author"], *re.findall(r'"([a-z\d_-]+)"', lua), *RULES)
    own |= {"item-name", "technology-name"}
    assert not (left := english_in(pages, own)), str(left)

    texts, index = read(site, "assets/search.js").partition("\n")[0], read(site, "assets/search-index.js")
    kinds = json.loads(index.removeprefix("factorioSearchIndex(")[:-1])["kinds"]
    spoken = re.findall(r'"([^"]*)"(?!:)[,\]}]', texts) + [name for name, _ in kinds]
    spoken += re.findall(r'"name":"([^"]*)"', read(site, "assets/calculator-machines.js"))
    assert spoken and english_in({"search": " ".join(spoken).replace("\\u00a7", "")}, own) == {}


def test_the_pages_about_the_base_game_have_no_english(tmp_path, translations):
    mod = write_mod(tmp_path, data=ON_THE_GAME, files={"control.lua": 'player.insert("relic")'})
    options = ("--scope", "mod", "--languages", CODE, "--translations", translations)
    pages = pages_of(build_site(mod, "--game", game_folder("2.0"), *options) / CODE)
    assert {"assumptions.html", "base-game-changes.html"} <= pages.keys()
    assert not (left := english_in(pages, {"tests", "relic", "relic-pipe", "crafting"})), str(left)


@pytest.mark.parametrize(("series", "expansions"), [("1.1", ()), ("2.1", ("space-age",))])
def test_no_type_of_prototype_in_the_game_shows_english(translations, series, expansions):
    game = load_game(LoadOptions(game=str(game_folder(series)), with_mods=expansions))
    wiki = Wiki(Analysis(game), SiteOptions(), comparisons=Comparisons(), language=load_language(CODE, translations))
    paths = wiki.context.directory.paths
    # Every few of the many recipes, technologies and plain items, and one of each other type.
    sample = {
        (game.catalog.subtype(*ref), index % 12 * (ref.type != "entity")): path
        for index, (ref, path) in enumerate(paths.items())
    }
    chosen = {*sample.values(), *(page.path for page in wiki.pages if page.path not in paths.values())}
    pages = {path: wiki.body(path, ".html") for path in chosen}
    internal = {name for kind in game.catalog.kinds for name in game.catalog.of(kind)}
    assert not (left := english_in(pages, internal)), str(left)


def test_every_property_that_a_page_lists_has_a_label():
    tables = (recipes._PROPERTIES, materials._INGREDIENT, materials._PRODUCT, {"": technologies._PROPERTIES})
    listed = {key for by_series in tables for table in by_series.values() for key in table}
    assert listed | {"ignored_by_stats"} == PROPERTY_LABELS.keys()


def test_the_scripts_and_styles_have_no_words_of_their_own():
    sources = {file.name: file.read_text(encoding="utf-8") for file in THEME.rglob("*.*") if file.suffix != ".html"}
    shown = r'(?:textContent|innerText|title|placeholder|ariaLabel|\bcontent)\s*[:=]\s*["`][^"`$\\]*[A-Za-z]{2}'
    assert [(name, found) for name, text in sources.items() for found in re.findall(shown, text)] == []
