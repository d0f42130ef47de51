"""Each test holds one thing that we assume of MkDocs, Material or watchdog and that their manuals do not promise.

When one fails after an upgrade, its message names the library, what has changed, and the code to adapt.
"""

import inspect
import logging
import re
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml
from markdown import Extension
from mkdocs.config import load_config
from mkdocs.exceptions import Abort, PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.structure.files import File, Files
from mkdocs.structure.nav import get_navigation
from mkdocs.structure.pages import Page

from mkdocs_factorio.api.extension import current_file
from mkdocs_factorio.cli import console
from mkdocs_factorio.cli.config_file import ConfigFile, read_mkdocs_yml
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.plugin import material_internals, mkdocs_internals, shared_scripts


@contextmanager
def relies_on(library, what, used_in):
    """Turn any failure in the block into one that names the library, the assumption and the code that makes it."""
    try:
        yield
    except Exception as error:
        raise AssertionError(f"{library} {version(library)} has changed {what}. Adapt {used_in}.") from error


def write_site(folder, **settings):
    """Write a site of one page without our plugin, and return the path of its mkdocs.yml."""
    (folder / "docs").mkdir()
    (folder / "docs" / "index.md").write_text("No heading here.")
    (folder / "mkdocs.yml").write_text(yaml.safe_dump({"site_name": "Test", **settings}))
    return str(folder / "mkdocs.yml")


@pytest.fixture
def config(tmp_path):
    return load_config(write_site(tmp_path))


@pytest.fixture(scope="module")
def material(tmp_path_factory):
    """Return the configuration and the home page of a site that Material alone has built."""
    folder = tmp_path_factory.mktemp("material")
    file = write_site(
        folder,
        theme={"name": "material", "logo": "logo.png"},
        plugins=["search", "offline"],
        repo_url="https://example.org/mod",
        extra={"alternate": [{"name": "Deutsch", "link": "mark:de", "lang": "de"}]},
    )
    with relies_on("mkdocs", "mkdocs.commands.build.build or plugins.on_startup", "mkdocs_internals.run_build"):
        config = mkdocs_internals.run_build(config_file=file)
    return SimpleNamespace(config=config, html=(folder / "site" / "index.html").read_text(encoding="utf-8"))


def new_page(config, path, page_class=Page):
    file = File(path, None, config.site_dir, config.use_directory_urls)
    file.content_string = ""
    return page_class(None, file, config)


def test_the_arguments_of_build_and_serve():
    with relies_on("mkdocs", "the parameters of commands.build.build or commands.serve.serve", "mkdocs_internals"):
        assert "serve_url" in inspect.signature(mkdocs_internals.build).parameters
        assert {"config_file", "open_in_browser", "kwargs"} <= set(inspect.signature(mkdocs_internals.serve).parameters)


def test_the_handlers_of_an_event_can_be_replaced(config):
    with relies_on("mkdocs", "PluginCollection.events", "mkdocs_internals.event_handlers"):
        handlers = mkdocs_internals.event_handlers(config, "page_context")
        assert [handler.__self__ for handler in handlers] == [config.plugins["search"]]
        handlers[0] = lambda _context, **_: "replaced"
        assert config.plugins.on_page_context({}, page=None, config=config, nav=None) == "replaced"


def test_an_abort_tells_whether_its_cause_was_logged(config, caplog):
    def fail(**_):
        raise PluginError("the cause")

    mkdocs_internals.event_handlers(config, "pre_build").append(fail)
    with relies_on("mkdocs", "Abort.message after a BuildError", "mkdocs_internals.is_already_logged"):
        with pytest.raises(Abort) as raised:
            mkdocs_internals.run_nested_build(config, None)
        assert mkdocs_internals.is_already_logged(raised.value) and "the cause" in caplog.text


def test_the_loggers_and_messages_of_a_build(tmp_path, caplog):
    config = load_config(write_site(tmp_path, nav=["index.md", "absent.md"]))
    (tmp_path / "docs" / "index.md").write_text("[link](absent.md)")
    with caplog.at_level(logging.INFO, "mkdocs"):
        mkdocs_internals.run_nested_build(config, None)
    with relies_on("mkdocs", "the names of its loggers", "mkdocs_internals.build_loggers"):
        names = {record.name for record in caplog.records}
        assert {logger.name for logger in mkdocs_internals.build_loggers()} <= names
    with relies_on("mkdocs", "its messages about the site's folder", "_NOISE in cli/console.py"):
        assert [start for start in console._NOISE if start not in caplog.text] == []


def test_a_markdown_extension_can_be_an_instance_and_finds_the_page(config):
    parsers = []

    class Spy(Extension):
        def extendMarkdown(self, md):
            parsers.append(md)

    with relies_on("mkdocs", "config.markdown_extensions", "mkdocs_internals.add_markdown_extension"):
        mkdocs_internals.add_markdown_extension(config, Spy())
        mkdocs_internals.run_nested_build(config, None)
        assert len(parsers) == 1
    with relies_on("mkdocs", "the `file` of its tree processor `relpath`", "current_file in api/extension.py"):
        assert current_file(parsers[0]).src_uri == "index.md"


def test_a_page_of_our_class_takes_the_place_of_the_usual_one(config):
    with relies_on("mkdocs", "Page.__init__, File.page or Page.render", "mkdocs_internals.PageWithoutMarkdown"):
        page = new_page(config, "items/gear.md", mkdocs_internals.PageWithoutMarkdown)
        files = Files([page.file])
        assert get_navigation(files, config).pages[0] is page
        page.read_source(config)
        page.render(config, files)
        assert page.content == ""


def test_an_open_page_makes_its_hub_active(config):
    page, hub = new_page(config, "items/gear.md"), new_page(config, "items/index.md")
    with relies_on("mkdocs", "Page.parent or Page.active", "mkdocs_internals.put_under_hub"):
        mkdocs_internals.put_under_hub(page, hub)
        page.active = True
        assert hub.active


def test_links_to_the_anchors_of_a_page_can_go_unchecked(config, caplog):
    page, target = new_page(config, "guide.md"), new_page(config, "gear.md")
    files = Files([page.file, target.file])
    page.markdown, target.markdown = "[link](gear.md#unknown)", "Text"
    with relies_on("mkdocs", "Page.present_anchor_ids", "mkdocs_internals.accept_any_anchor"):
        page.render(config, files)
        target.render(config, files)
        page.validate_anchor_links(files=files, log_level=logging.WARNING)
        assert "#unknown" in caplog.text
        caplog.clear()
        mkdocs_internals.accept_any_anchor(target)
        page.validate_anchor_links(files=files, log_level=logging.WARNING)
        assert not caplog.text


def test_the_attributes_in_which_pages_differ(tmp_path):
    config = load_config(write_site(tmp_path, site_url="https://example.org/"))
    first, second = (vars(new_page(config, f"items/{name}.md")) for name in ("gear", "plate"))
    with relies_on("mkdocs", "the attributes of Page", "mkdocs_internals.OWN_ATTRIBUTES_OF_A_PAGE"):
        differing = {name for name in first if first[name] != second[name]}
        assert differing <= set(mkdocs_internals.OWN_ATTRIBUTES_OF_A_PAGE) <= set(first)


def test_the_attributes_that_lead_from_the_configuration_to_a_page(config):
    holders = set()

    def note_holders(_context, *, page, config, **_):
        holders.update(name for name, value in vars(config).items() if value is page)

    mkdocs_internals.event_handlers(config, "page_context").append(note_holders)
    mkdocs_internals.run_nested_build(config, None)
    with relies_on("mkdocs", "MkDocsConfig._current_page", "mkdocs_internals.STATEFUL_ATTRIBUTES_OF_CONFIG"):
        assert holders and holders <= mkdocs_internals.STATEFUL_ATTRIBUTES_OF_CONFIG


def test_a_rebuild_can_be_requested(tmp_path):
    # This server never listens: it binds its address only in `serve`.
    server = LiveReloadServer(builder=lambda: None, host="127.0.0.1", port=0, root=str(tmp_path))
    with server:
        with relies_on("mkdocs", "LiveReloadServer.observer", "mkdocs_internals.request_rebuild"):
            server.watch(str(tmp_path))
            server.observer.start()
        try:
            with relies_on("watchdog", "observer.emitters or emitter.queue_event", "mkdocs_internals.request_rebuild"):
                mkdocs_internals.request_rebuild(server, str(tmp_path / "mkdocs.yml"))
            with (
                relies_on("mkdocs", "how an event sets _want_rebuild", "mkdocs_internals.request_rebuild"),
                server._rebuild_cond,
            ):
                assert server._rebuild_cond.wait_for(lambda: server._want_rebuild, timeout=30)
        finally:
            server.observer.stop()


def test_an_open_configuration_is_rewound_for_each_build(tmp_path):
    file = Path(write_site(tmp_path))
    stream = ConfigFile(file)
    with relies_on("mkdocs", "how load_config treats an open file", "ConfigFile in cli/config_file.py"):
        assert load_config(stream).site_name == "Test"
        file.write_text("site_name: Changed", encoding="utf-16")
        assert load_config(stream).site_name == "Changed"


def test_the_line_of_a_fault_in_yaml_can_be_found(tmp_path):
    (tmp_path / "mkdocs.yml").write_text("site_name: Test\nnav: a: b\n")
    with relies_on("mkdocs", "utils.yaml.yaml_load or get_yaml_loader", "read_mkdocs_yml in cli/config_file.py"):
        with pytest.raises(FactorioError) as raised:
            read_mkdocs_yml(tmp_path / "mkdocs.yml")
        assert raised.value.line == 2


def test_materials_defaults(material):
    theme = material.config.theme
    with relies_on("mkdocs-material", "the default of theme.font or theme.favicon", "material_internals"):
        assert theme.get("font") in (None, material_internals.DEFAULT_FONTS)
        assert theme["favicon"] == material_internals.DEFAULT_FAVICON
    with relies_on("mkdocs-material", "extra.polyfills of its offline plugin", "material_internals.SEARCH_SHIM"):
        assert material_internals.SEARCH_SHIM in str(material.config.extra["polyfills"][0])
    with relies_on("mkdocs-material", "the folder partials/languages", "material_internals.language_codes"):
        assert {"en", "de"} <= material_internals.language_codes(map(Path, theme.dirs))


def test_materials_content(material):
    with relies_on("mkdocs-material", "the <article> around the content", "material_internals.edit_around_content"):
        content = material_internals.edit_around_content(material.html, lambda _part: "").partition("</head>")[2]
        assert "No heading here." in content and "md-nav" not in content and "md-footer" not in content
    with relies_on("mkdocs-material", "when partials/content.html adds a heading", "material_internals.has_heading"):
        environment = material.config.theme.get_env()
        source = environment.loader.get_source(environment, "partials/content.html")[0]
        assert re.search(r'h1" not in page\.content', source)


def test_the_blocks_and_partials_that_we_override(material):
    environment = material.config.theme.get_env()
    with relies_on("mkdocs-material", "the block `config` of base.html", "shared_scripts.OVERRIDES"):
        assert "config" in environment.get_template("base.html").blocks
    includers = [environment.loader.get_source(environment, name)[0] for name in ("base.html", "partials/header.html")]
    for name in shared_scripts.OVERRIDES.keys() - {"main.html"}:
        with relies_on("mkdocs-material", f"where it includes {name}", "shared_scripts.OVERRIDES"):
            assert f'include "{name}"' in "".join(includers)


def test_materials_header(material):
    html = material.html
    with relies_on("mkdocs-material", 'alt="logo" in partials/logo.html', "material_internals.with_logo_text"):
        assert material_internals.with_logo_text(html, "Zeichen").count('alt="Zeichen"') == html.count("logo.png")
    with relies_on("mkdocs-material", "partials/source.html", "material_internals.without_repository_facts"):
        assert material_internals.without_repository_facts(html) != html
    with relies_on("mkdocs-material", "the links of extra.alternate", "material_internals.with_language_addresses"):
        linked = material_internals.with_language_addresses(html, "mark:", {"de": "de/index.html"})
        assert "mark:" not in linked and linked.count('href="de/index.html"') == 1
