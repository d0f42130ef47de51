"""This module holds what we need of MkDocs and watchdog beyond their documented interface for plugins.

tests/plugin/test_library_internals.py has a test for each assumption, which names it when a new version breaks it.
Only the reading of mkdocs.yml is elsewhere, in `cli/config_file.py`, so that other commands need not import the plugin.
"""

import logging
from collections.abc import Callable
from typing import Any, cast

from markdown import Extension
from mkdocs.commands.build import build
from mkdocs.commands.serve import serve
from mkdocs.config import load_config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import Abort
from mkdocs.livereload import LiveReloadServer
from mkdocs.structure.files import Files
from mkdocs.structure.nav import Section
from mkdocs.structure.pages import Page
from watchdog.events import FileModifiedEvent

# The attributes of a page that hold its own text or address. Any other must be equal for pages to share a frame.
OWN_ATTRIBUTES_OF_A_PAGE = ("meta", "content", "canonical_url", "abs_url", "file")
# The attributes of the configuration that lead a template to the current page, or to a plugin's state.
STATEFUL_ATTRIBUTES_OF_CONFIG = frozenset({"_current_page", "plugins", "hooks"})


def run_build(**arguments: Any) -> MkDocsConfig:
    """Do what `mkdocs build` does, with these arguments for `load_config`, and return the configuration."""
    config = load_config(**arguments)
    config.plugins.on_startup(command="build", dirty=False)
    try:
        build(config)
    finally:
        config.plugins.on_shutdown()
    return config


def run_nested_build(config: MkDocsConfig, serve_url: str | None) -> None:
    """Build another site in the middle of a build, without telling the plugins of a start or an end."""
    build(config, serve_url=serve_url)


def run_server(address: str | None, open_browser: bool, **arguments: Any) -> None:
    """Do what `mkdocs serve` does, with these arguments for `load_config`, until it is interrupted."""
    serve(**arguments, dev_addr=address, open_in_browser=open_browser)


def is_already_logged(error: Abort) -> bool:
    """Return whether MkDocs has logged the cause of this abort, as it does for a plugin's error."""
    return "BuildError" in error.message


def build_loggers() -> list[logging.Logger]:
    """Return the loggers through which MkDocs reports on a build, its pages and its navigation."""
    names = ("mkdocs.commands.build", "mkdocs.structure.pages", "mkdocs.structure.nav")
    return [logging.getLogger(name) for name in names]


def event_handlers(config: MkDocsConfig, event: str) -> list[Callable[..., Any]]:
    """Return the very list of the handlers that MkDocs calls for an event, so that a change to it takes effect."""
    return config.plugins.events[event]


def add_markdown_extension(config: MkDocsConfig, extension: Extension) -> None:
    """Have MkDocs use this instance for every page. It declares a list of names, but hands it to Markdown as it is."""
    cast(list[object], config.markdown_extensions).append(extension)


def request_rebuild(server: LiveReloadServer, watched_path: str) -> None:
    """Make `serve` build again. It has no call for that, so its watches are told that a path has changed."""
    for emitter in list(server.observer.emitters):
        emitter.queue_event(FileModifiedEvent(watched_path))


def put_under_hub(page: Page, hub: Page) -> None:
    """Make the hub count as active while the page is open, which is how themes highlight it in the navigation."""
    page.parent = cast(Section, hub)


def accept_any_anchor(page: Page) -> None:
    """Stop MkDocs from checking links to this page's anchors, since it knows only those that its Markdown has."""
    page.present_anchor_ids = None


class PageWithoutMarkdown(Page):
    """This page skips Markdown while it has none, since setting that up costs more than all else that is done to it.

    Making one attaches it to its file, and MkDocs then makes no page of its own for that file.
    """

    def render(self, config: MkDocsConfig, files: Files) -> None:
        """Turn the page's Markdown into its content, which is empty if there is no Markdown."""
        if self.markdown:
            super().render(config, files)
        else:
            self.content = ""
