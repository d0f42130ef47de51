"""This module feeds the site's one search box: ours, or that of a search plugin."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, wraps
from html import escape
from inspect import unwrap
from urllib.parse import quote

from markupsafe import Markup
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files
from mkdocs.structure.pages import Page

from mkdocs_factorio.plugin.mkdocs_internals import event_handlers
from mkdocs_factorio.site.page import Asset, PageSpec, SearchEntry
from mkdocs_factorio.site.search import search_index, written_entries
from mkdocs_factorio.text.language import Language


def search_plugins(config: MkDocsConfig) -> list[object]:
    """Return the site's search plugins that are enabled, whether MkDocs' or a theme's."""
    plugins = (plugin for name, plugin in config.plugins.items() if name.rpartition("/")[2] == "search")
    return [plugin for plugin in plugins if plugin.config.get("enabled", True)]


class SearchCollector:
    """This collects what can be searched for in one build."""

    def __init__(self) -> None:
        # By source path: the sections that the author wrote, and the pages that we generated.
        self._written: dict[str, list[SearchEntry]] = {}
        self._generated: dict[str, PageSpec] = {}
        self._is_english = True

    def add(self, page: Page, written: str, generated: PageSpec | None, language: Language) -> None:
        """Note a page for the search: the HTML that the author has `written`, and the `generated` page if any."""
        self._is_english = language.code == "en"
        if (page.meta.get("search") or {}).get("exclude"):
            written = ""
            generated = replace(generated, search=()) if generated else None
        if generated:
            self._generated[page.file.src_uri] = generated
        if written:
            entries = written_entries(language, Markup(page.title or "").striptags(), written)
            self._written[page.file.src_uri] = [entry for entry in entries if entry.text or not generated]

    def _entries_with_urls(self, files: Files) -> Iterator[tuple[str, SearchEntry]]:
        """Yield each search entry with the address that it leads to, those of generated pages first."""
        generated = [(path, list(spec.search)) for path, spec in self._generated.items()]
        for path, entries in (*generated, *self._written.items()):
            page_url = files.src_uris[path].url
            for entry in entries:
                url = f"{page_url}#{quote(entry.anchor)}" if entry.anchor else page_url
                yield url, entry

    def index(self, files: Files, prefix: str, to_icons: str) -> Asset:
        """Return the script that holds the index of our own search box."""
        return search_index(self._entries_with_urls(files), "../" * (prefix.count("/") + 1), quote(to_icons))

    def feed_plugins(self, config: MkDocsConfig) -> None:
        """Wrap the search plugins' handlers, so that they alone see a generated page as just its names."""
        plugins, handlers = search_plugins(config), event_handlers(config, "page_context")
        for index, handler in enumerate(map(unwrap, handlers)):
            if getattr(handler, "__self__", None) in plugins:
                handlers[index] = wraps(handler)(partial(self._call_with_names_only, handler))

    def _call_with_names_only(
        self, handler: Callable[..., object], context: object, /, *, page: Page, **rest: object
    ) -> object:
        """Call a search plugin's handler while a generated page's content is only its names and the author's words."""
        spec = self._generated.get(page.file.src_uri)
        if spec is None:
            return handler(context, page=page, **rest)
        original = page.content, page.meta
        title = str(page.meta.get("title", page.title))
        if spec.hub and spec.search:
            kind = spec.search[0].kind
            title += escape(f" ({kind.lower() if self._is_english else kind})")
        words: list[str] = []
        for entry in spec.search:
            words += filter(None, (entry.title, entry.keywords, entry.english))
        words += [entry.text for entry in self._written.get(page.file.src_uri, ())]
        page.content, page.meta = f"<h1>{title}</h1><p>{escape(' '.join(words))}</p>", {**page.meta, "title": title}
        try:
            return handler(context, page=page, **rest)
        finally:
            page.content, page.meta = original
