"""This module looks at all that a theme can see of a page, to tell which pages it is bound to treat alike."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any

import material  # type: ignore[import-untyped]
import mkdocs
from jinja2 import BaseLoader, Environment, meta, nodes
from jinja2.filters import FILTERS
from jinja2.tests import TESTS
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure import StructureItem
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import AnchorLink, TableOfContents

from mkdocs_factorio.plugin.material_internals import has_heading
from mkdocs_factorio.plugin.mkdocs_internals import (
    OWN_ATTRIBUTES_OF_A_PAGE,
    STATEFUL_ATTRIBUTES_OF_CONFIG,
    event_handlers,
)

# Their templates only copy a page's title, description, content and canonical address, and do not test them.
_STOCK_THEMES = tuple(Path(str(package.__file__)).parent for package in (material, mkdocs))
_STOCK_FILTERS = {*FILTERS, "url", "script_tag"} - {"random"}
_STOCK_CODE = ("builtins", "_operator", "jinja2", "markupsafe", "material", "mkdocs", "mkdocs_factorio", "properdocs")
# What an author's template may use and still give the same for all pages.
_SITE_VALUES = {"base_url", "build_date_utc", "config", "extra_css", "extra_javascript", "mkdocs_version", "nav"}
_SITE_VALUES |= {"features", "lang", "super"}
_PLAIN = (str, int, float, date, type(None))
_SEQUENCES = (list, tuple, TableOfContents)


class _OpaqueError(Exception):
    """This is raised for a value that may have changed inside, with no way to tell."""


def _is_stock(function: object) -> bool:
    """Return whether a function comes with Python, Jinja, MkDocs, Material or us, rather than another plugin."""
    return str(getattr(function, "__module__", "")).partition(".")[0] in _STOCK_CODE


def has_stock_filters(environment: Environment) -> bool:
    """Return whether no other plugin or hook has replaced one of the usual filters or tests of Jinja."""
    filters = (environment.filters[name] for name in _STOCK_FILTERS if name in environment.filters)
    return all(map(_is_stock, (*filters, *(environment.tests[name] for name in TESTS))))


def _may_tell_pages_apart(template: nodes.Template) -> bool:
    """Return whether a parsed template uses anything through which it could treat one page differently from another."""
    words = {node.attr for node in template.find_all(nodes.Getattr)}
    words |= {node.value for node in template.find_all(nodes.Const) if isinstance(node.value, str)}
    return bool(
        meta.find_undeclared_variables(template) - _SITE_VALUES
        # Jinja does not count the functions and values that a plugin has made global.
        or any(node.name in template.environment.globals for node in template.find_all(nodes.Name))  # type: ignore[union-attr]
        or words & STATEFUL_ATTRIBUTES_OF_CONFIG
        or any(node.name not in _STOCK_FILTERS for node in template.find_all(nodes.Filter))
        or any(node.name not in TESTS for node in template.find_all(nodes.Test))
        or any(template.find_all((nodes.ExtensionAttribute, nodes.ContextReference)))
    )


class InspectingLoader(BaseLoader):
    """This loads what another loader does, and notes whether any of it could treat some page specially."""

    def __init__(self, loader: BaseLoader) -> None:
        self._loader = loader
        self.tells_pages_apart = False

    def get_source(self, environment: Environment, template: str) -> tuple[str, str | None, Callable[[], bool] | None]:
        """Return the other loader's template, and set `tells_pages_apart` if it is no stock one and could do that."""
        source, file, is_current = self._loader.get_source(environment, template)
        if not (file and any(map(Path(file).is_relative_to, _STOCK_THEMES))):
            self.tells_pages_apart |= _may_tell_pages_apart(environment.parse(source, template, file))
        return source, file, is_current


def _as_plain_data(value: object) -> object:
    """Return the value as plain data whose `repr` tells it from any other, or raise `_OpaqueError`."""
    if isinstance(value, _PLAIN):
        return value
    if isinstance(value, dict):
        return {key: entry if isinstance(entry, _PLAIN) else _as_plain_data(entry) for key, entry in value.items()}
    if isinstance(value, _SEQUENCES):
        return [_as_plain_data(entry) for entry in value]
    if isinstance(value, AnchorLink):
        return _as_plain_data(vars(value))
    if isinstance(value, StructureItem):
        return id(value), value.title
    raise _OpaqueError


def _navigation_state(items: Iterable[Any]) -> list[object]:
    """Return all that a theme shows of these navigation items and their children, as nested data to compare."""
    return [
        (
            item.title,
            item.active,
            getattr(item, "url", ""),
            getattr(item, "meta", ""),
            _navigation_state(item.children or ()),
        )
        for item in items
    ]


def has_other_handlers(config: MkDocsConfig, *events: str) -> bool:
    """Return whether a hook, or a plugin that comes with neither MkDocs nor Material, handles one of the events."""
    handlers = []
    for event in events:
        handlers += event_handlers(config, event)
    return not all(map(_is_stock, handlers))


class ThemeInputs:
    """This gives two pages the same key only if they differ in no more than title, description, content and name."""

    def __init__(self, environment: Environment, config: MkDocsConfig) -> None:
        self._globals = environment.globals
        # Only these events come between one page and the next.
        self._site_may_change = has_other_handlers(config, "page_context", "post_page")

    def key(self, context: Mapping[str, Any], slots: Iterable[str]) -> bytes | None:
        """Return a hash of all that the theme sees of a page apart from its `slots`, or None if that cannot be told."""
        page, config, nav = context.get("page"), context.get("config"), context.get("nav")
        if not isinstance(page, Page) or config is None or nav is None:
            return None
        values = {
            name: value
            for name, value in context.items()
            if name not in ("page", "pages", "config", "nav")
            and not (callable(value) and value is self._globals.get(name))
        }
        if isinstance(now := values.get("build_date_utc"), datetime):
            # MkDocs reads the clock for each page.
            values["build_date_utc"] = now.date()
        attributes = {name: value for name, value in vars(page).items() if name not in OWN_ATTRIBUTES_OF_A_PAGE}
        front_matter = {name: value for name, value in page.meta.items() if name not in slots}
        try:
            state = [_as_plain_data([values, attributes, front_matter]), list(slots), type(page), id(config), id(nav)]
        except _OpaqueError:
            return None
        state += [page.url.rstrip("/").rpartition("/")[0], page.is_index, has_heading(page.content or "")]
        if self._site_may_change:
            state += [dict(config), _navigation_state(nav)]
        return hashlib.sha256(repr(state).encode(errors="backslashreplace")).digest()
