import subprocess
import sys

import markdown
import pytest
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from mkdocs_factorio.api.extension import ApiLinksExtension, current_file
from mkdocs_factorio.api.links import LinkResolver
from mkdocs_factorio.api.source import read_api
from mkdocs_factorio.errors import FactorioError
from tests.support.api import write_api

RESULTS = "https://lua-api.factorio.com/2.0.77/prototypes/RecipePrototype.html#results"


def convert(text, **config):
    configs = {"factorio_api": {"game": "2.0.77", **config}}
    return markdown.markdown(text, extensions=["factorio_api", "extra"], extension_configs=configs)


@pytest.mark.parametrize(
    "text",
    [
        "[a](prototype:RecipePrototype::results)",
        "[a](<prototype:RecipePrototype::results>)",
        "[a][b]\n\n[b]: prototype:RecipePrototype::results",
        "| x |\n|---|\n| *[a](prototype:RecipePrototype::results)* |",
        "x[^1]\n\n[^1]: [a](prototype:RecipePrototype::results)",
    ],
)
def test_inline_and_reference_links(text, caplog):
    assert f'<a href="{RESULTS}">a</a>' in convert(text)
    assert caplog.messages == []


@pytest.mark.parametrize("text", ["`[a](prototype:No)`", "    [a](prototype:No)", "```\n[a](prototype:No)\n```"])
def test_code_is_left_alone(text, caplog):
    assert "[a](prototype:No)" in convert(text)
    assert caplog.messages == []


def test_backslash_escapes_in_an_address():
    assert 'events.html#on_tick"' in convert(r"[a](runtime:on\_tick)")


def test_a_link_without_text_shows_its_name():
    assert (
        convert("[](prototype:RecipePrototype::results)") == f'<p><a href="{RESULTS}">RecipePrototype::results</a></p>'
    )


def test_a_series_that_yaml_reads_as_a_number():
    assert "/1.1.110/" in convert("[a](prototype:Color)", game=1.1)


def test_a_game_that_is_no_version():
    with pytest.raises(FactorioError, match="'game' is 'latest'"):
        convert("", game="latest")


def test_names_can_come_from_json(tmp_path, caplog):
    assert "/prototypes/KettlePrototype.html" in convert("[a](prototype:KettlePrototype)", api=write_api(tmp_path))
    assert caplog.messages == []


def test_a_host_supplies_local_addresses_and_takes_the_warnings(tmp_path):
    warnings = []
    resolver = LinkResolver("2.0", None, read_api(write_api(tmp_path)), local=True)
    extension = ApiLinksExtension(resolver, lambda page: f"../{page}.html", warnings.append)
    html = markdown.markdown("[a](prototype:KettlePrototype::lid)", extensions=[extension])
    assert 'href="../api/prototypes/KettlePrototype.html"' in html
    assert warnings == ["the link 'prototype:KettlePrototype::lid' names 'lid', which KettlePrototype does not have."]


def test_mkdocs_still_tells_an_extension_its_page(tmp_path):
    class Spy(markdown.Extension):
        def extendMarkdown(self, md):
            self.md = md

    spy, config = Spy(), MkDocsConfig()
    config.load_dict({"site_name": "x", "markdown_extensions": [spy], "mdx_configs": {}})
    file = File("guide.md", str(tmp_path), str(tmp_path / "site"), use_directory_urls=False)
    page = Page(None, file, config)
    page.markdown = "Text"
    page.render(config, Files([file]))
    assert current_file(spy.md) is file, "MkDocs changed its private 'relpath' processor: mend current_file"
    assert current_file(markdown.Markdown()) is None


def test_mkdocs_without_the_plugin_names_the_file_and_fails_when_strict(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/index.md").write_text("[a](prototype:Colour)")
    (tmp_path / "mkdocs.yml").write_text("site_name: x\nmarkdown_extensions: [factorio_api]")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "index.md: the link 'prototype:Colour'" in result.stderr
    assert "Did you mean 'Color'?" in result.stderr
