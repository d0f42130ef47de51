"""This module renders the theme once for thousands of pages that differ only in title, address and content.

What the theme puts around the content is the page's frame. A slot is a place in it for one of those values.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from jinja2 import ChoiceLoader, DictLoader, Environment, pass_context
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.pages import Page

from mkdocs_factorio.plugin.material_internals import as_heading
from mkdocs_factorio.plugin.shared_scripts import SharedScripts
from mkdocs_factorio.plugin.theme_inputs import InspectingLoader, ThemeInputs, has_other_handlers, has_stock_filters

_Context = dict[str, Any]
_TEMPLATE = "factorio-frame.html"
_THEME_TEMPLATE = "main.html"
_SLOTS = ("title", "description", "content", "canonical_url")
_SLOT = re.compile(rf"\x02factorio-({'|'.join(_SLOTS)})\x03")
_CONTENT_SLOT = "\x02factorio-content\x03"
_CONTENT_MARK = as_heading(_CONTENT_SLOT)
_INDENTATION = re.compile(r"\s*\n\s*")
# Some stock templates print a page's address or encode its title, which shows in the first pages that we compare.
_CHECKS = 2


def _slot_values(page: Page) -> dict[str, str]:
    """Return the page's title, description, content and canonical address by slot name, as far as it has them."""
    given = (page.meta.get("title"), page.meta.get("description"), page.content, page.canonical_url)
    return {slot: value for slot, value in zip(_SLOTS, given, strict=True) if value and isinstance(value, str)}


@contextmanager
def _marks_in_slots(page: Page) -> Iterator[None]:
    """Replace the page's own values with marks during the block, so that the theme's output shows where they go."""
    original = page.meta, page.content, page.canonical_url
    marks = {slot: f"\x02factorio-{slot}\x03" for slot in _slot_values(page)}
    page.meta = {**page.meta, **{slot: marks[slot] for slot in ("title", "description") if slot in marks}}
    page.content, page.canonical_url = _CONTENT_MARK, marks.get("canonical_url")
    try:
        yield
    finally:
        page.meta, page.content, page.canonical_url = original


def _fill_slots(parts: list[str], values: dict[str, str]) -> str:
    """Return a page from a frame's parts, which are text and slot names by turns, and the values for the slots."""
    return "".join(values.get(part, "") if index % 2 else part for index, part in enumerate(parts))


def _without_indentation(html: str) -> str:
    """Return the HTML without indentation and empty lines, unless it has an element in which those count."""
    return html if "<pre" in html or "<textarea" in html else _INDENTATION.sub("\n", html)


@dataclass
class _Frame:
    """This is the theme's output for all pages with one key, cut at the slots."""

    # Text and slot names by turns; the same without indentation.
    parts: list[str]
    compact: list[str]
    # How many pages it has given exactly as the theme does, and whether it ever did not.
    checks: int = 0
    failed: bool = False


class ThemeCache:
    """This stands in for the theme's template, and runs that for any page that it could treat differently."""

    def __init__(self, environment: Environment, config: MkDocsConfig, scripts: SharedScripts | None = None) -> None:
        """Add the template that renders through this cache. With `scripts`, pages share parts of the theme as files."""
        self._inputs = ThemeInputs(environment, config)
        self._is_usable = environment.loader is not None and has_stock_filters(environment)
        # Another plugin may look in the finished page for the theme's exact text.
        self._is_exact = has_other_handlers(config, "post_page")
        self._frames: dict[bytes, _Frame] = {}
        self._seen: set[bytes] = set()
        if environment.loader:
            self._loader = InspectingLoader(environment.loader)
            # With a cache of its own, so that the loader sees all the templates that these pages use, and no others.
            if scripts and not self._is_exact:
                self._environment = scripts.overriding(environment, self._loader)
            else:
                self._environment = environment.overlay(loader=self._loader)
            environment.loader = ChoiceLoader([environment.loader, DictLoader({_TEMPLATE: "{{ factorio_frame() }}"})])
            environment.globals["factorio_frame"] = pass_context(lambda context: self._render(context.get_all()))

    def use_for(self, pages: Iterable[Page]) -> None:
        """Have MkDocs render these pages through the cache, apart from those that name a template of their own."""
        if self._is_usable:
            for page in pages:
                page.meta.setdefault("template", _TEMPLATE)

    def _render_theme(self, context: _Context) -> str:
        """Return the page as the theme's own template renders it."""
        return self._environment.get_template(_THEME_TEMPLATE).render(context)

    def _compact(self, html: str, content: str | None) -> str:
        """Return a page without the theme's indentation, and with its content untouched."""
        before, found, after = html.partition(content) if content else (html, "", "")
        if self._is_exact or not found:
            return html
        return _without_indentation(before) + found + _without_indentation(after)

    def _shared_frame(self, context: _Context, values: dict[str, str]) -> _Frame | None:
        """Return the frame that this page shares with others, or None if it is the first to have it or cannot share."""
        key = self._inputs.key(context, values)
        if key is None or self._loader.tells_pages_apart:
            return None
        if key not in self._seen:
            self._seen.add(key)
            return None
        if key not in self._frames:
            with _marks_in_slots(context["page"]):
                html = self._render_theme(context).replace(_CONTENT_MARK, _CONTENT_SLOT)
            self._frames[key] = _Frame(_SLOT.split(html), _SLOT.split(self._compact(html, _CONTENT_SLOT)))
        return self._frames[key]

    def _render(self, context: _Context) -> str:
        """Return a finished page: from a shared frame once that has proved right, and otherwise from the theme."""
        page = context["page"]
        if not isinstance(page, Page):
            return self._render_theme(context)
        values = _slot_values(page)
        frame = self._shared_frame(context, values)
        if frame is None or frame.failed:
            return self._compact(self._render_theme(context), page.content)
        if frame.checks < _CHECKS:
            themed = self._render_theme(context)
            if themed != _fill_slots(frame.parts, values):
                frame.failed = True
                return self._compact(themed, page.content)
            frame.checks += 1
        return _fill_slots(frame.compact, values)
