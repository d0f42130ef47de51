"""How templates and scripts get their words."""

import json

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.options import LoadOptions, SiteOptions
from mkdocs_factorio.pipeline.loading import load_game
from mkdocs_factorio.site.context import Comparisons
from mkdocs_factorio.site.script_texts import search_texts
from mkdocs_factorio.site.templating import template_environment
from mkdocs_factorio.site.wiki import Wiki
from tests.support.games import EXAMPLE_MOD
from tests.text.test_language import language


@pytest.fixture(scope="module")
def analysis():
    return Analysis(load_game(LoadOptions(mods=(EXAMPLE_MOD,), game="none")))


def bodies(analysis, **language):
    wiki = Wiki(analysis, SiteOptions(), comparisons=Comparisons(), **language)
    return {page.path: f"{page.title} {wiki.body(page.path, '.html')}" for page in wiki.pages}


def test_wikis_in_two_languages_share_one_analysis(analysis):
    german = bodies(analysis, language=language("en", {"How to make it": "Herstellung"}))["recipes/honeycomb"]
    english = bodies(analysis)["recipes/honeycomb"]
    assert "Herstellung" in german and german.replace("Herstellung", "How to make it") == english


def test_a_templates_arguments_are_escaped_and_its_counts_formatted():
    template = "{% trans count=n %}<b>{{ name }}</b>{% pluralize %}<b>{{ name }}</b>,\n {{ count }} times{% endtrans %}"
    html = template_environment().from_string(template).render(n=1200, name="<i>")
    assert html == "<b>&lt;i&gt;</b>, 1,200 times"


def test_scripts_get_the_plural_forms_of_the_language():
    forms = ("%(count)s результат", "%(count)s результата", "%(count)s результатов")
    texts = search_texts(language("ru", {("%(count)s result", "%(count)s results"): forms}))
    table = json.loads(json.dumps(texts))["count"]
    assert tuple(table["forms"][int(table["choices"][count])] for count in (121, 3, 111)) == forms
