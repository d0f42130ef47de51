"""Keeps a large wiki's finished pages in the cache, so that a build of unchanged mods neither loads nor analyses."""

import json
import logging
import zlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property, lru_cache, partial
from typing import Any

from mkdocs_factorio.disk.inputs import Inputs
from mkdocs_factorio.messages import Message, log
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.publishing import Editions, site_languages
from mkdocs_factorio.pipeline.stored_results import StoredResult
from mkdocs_factorio.site.context import Context, api_links
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.kinds import find_kinds
from mkdocs_factorio.site.page import Asset, PageSpec, SearchEntry
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.site.wiki import Wiki
from mkdocs_factorio.text.language import Language

# A smaller wiki is made again in about the time that MkDocs takes to start.
_FEWEST_PAGES = 300
_PAGES_IN_A_BLOCK = 100

# An entry is one line of JSON and then bytes, which the JSON names by their start and end.
_Span = tuple[int, int]


def _encoded(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


class _Entry:
    """An entry that is being written."""

    def __init__(self) -> None:
        self.parts: list[bytes] = []
        self._size = 0

    def add(self, data: bytes) -> _Span:
        self.parts.append(data)
        self._size += len(data)
        return self._size - len(data), self._size

    def add_assets(self, assets: Iterable[Asset]) -> list[tuple[str, _Span]]:
        return [(asset.path, self.add(asset.content)) for asset in assets]

    def add_bodies(self, bodies: list[str]) -> list[tuple[_Span, _Span]]:
        """Where each one's block is, and where it is in that. Empties the list as it goes."""
        spans = []
        while bodies:
            block = _Entry()
            inner = [block.add(_encoded(body)) for body in bodies[:_PAGES_IN_A_BLOCK]]
            del bodies[:_PAGES_IN_A_BLOCK]
            outer = self.add(zlib.compress(b"".join(block.parts), 1))
            spans += [(outer, span) for span in inner]
        return spans


class _StoredWiki(Edition):
    """One language of an entry."""

    def __init__(self, wikis: "StoredWikis", language: Language, stored: dict[str, Any]) -> None:
        self._wikis, self._stored = wikis, stored
        self.language = language
        self.subject, self.has_thumbnail, self.to_icons = stored["subject"], stored["has_thumbnail"], stored["to_icons"]
        self.api_links = api_links(wikis.project.mod_set, wikis.project.api)
        self.pages = [
            PageSpec(
                path,
                title,
                partial(self._body, *spans),
                hub,
                tuple(SearchEntry(*entry) for entry in search),
                summary=summary,
                files=wikis.assets(files),
            )
            for (path, title, hub, search, summary, files), spans in zip(stored["pages"], stored["bodies"], strict=True)
        ]
        self._by_path = {page.path: page for page in self.pages}
        self._context: Context | None = None

    @property
    def context(self) -> Context:
        if self._context is None:
            project, first = self._wikis.project, self._wikis.first.context if self.to_icons else None
            analysis, options = project.analysis, project.config.site
            self._context = Context(
                analysis, options, find_kinds(), self.language, project.api, None, first, self.to_icons
            )
        return self._context

    def _body(self, block: _Span, span: _Span, _urls: Urls) -> str:
        return self._wikis.block(*block)[slice(*span)].decode(errors="surrogatepass")

    def body(self, path: str, suffix: str) -> str:
        return self._by_path[path].render(_ANYWHERE)

    @property
    def shared_assets(self) -> Sequence[Asset]:
        return self._wikis.assets(self._stored["assets"])

    def icons(self) -> list[Asset]:
        linked = self._context.icons.assets() if self._context else ()
        return list({icon.path: icon for icon in (*self._wikis.icons, *linked)}.values())

    def icon_summary(self) -> str | None:
        summary: str | None = self._stored["icon_summary"]
        return summary


# A stored body has its links already.
_ANYWHERE = Urls("")


class StoredWikis(Editions):
    """The wikis of an earlier build."""

    def __init__(self, project: Project, entry: bytes) -> None:
        end = entry.index(b"\n")
        self._head, self._data = json.loads(entry[:end]), memoryview(entry)[end + 1 :]
        self.project = project
        self.block: Callable[[int, int], bytes] = lru_cache(2)(lambda *span: zlib.decompress(self._data[slice(*span)]))
        self._languages = site_languages(project)
        self.codes = list(self._languages)
        self._made: dict[str, Edition] = {}
        for level, message in self._head["messages"]:
            log.log(level, "%s", message)

    def get(self, code: str) -> Edition:
        if code not in self._made:
            self._made[code] = _StoredWiki(self, self._languages[code], self._head["languages"][code])
        return self._made[code]

    def forget(self, code: str) -> None:
        if self.folder(code):
            self._made.pop(code, None)

    def assets(self, stored: Iterable[tuple[str, _Span]]) -> tuple[Asset, ...]:
        return tuple(Asset(path, bytes(self._data[slice(*span)])) for path, span in stored)

    @cached_property
    def icons(self) -> tuple[Asset, ...]:
        return self.assets(self._head["icons"])


class WikiStore:
    """The cache entry of one project's wikis, with links that end in `suffix`."""

    def __init__(self, project: Project, suffix: str) -> None:
        self._project, self._suffix = project, suffix
        config = project.config
        # Messages are stored too, and there are fewer with --quiet.
        self._stored = StoredResult("wikis", project, [config, suffix, log.isEnabledFor(logging.INFO)])
        self._is_wanted = not (config.against or config.load.from_dump)
        self._inputs = Inputs()
        self._entry = _Entry()
        self._head: dict[str, Any] = {"messages": [], "languages": {}}
        self._icons_shown = 0
        # MkDocs leaves the other core idle.
        self._thread = ThreadPoolExecutor(1)
        self._work: list[Future[None]] = []

    def read(self) -> StoredWikis | None:
        """Return the wikis of an earlier build. If there are none, what this build reads is recorded until `close`."""
        entry = self._stored.read() if self._is_wanted else None
        if entry:
            return StoredWikis(self._project.without_baseline(), entry)
        self._inputs.start()
        return None

    def check_icons(self, wiki: Wiki) -> None:
        """Before a further language is rendered. An icon that only an author's page has shown is not the wiki's."""
        if len(wiki.context.icons.asked_for) != self._icons_shown:
            self._is_wanted = False

    def add(self, wiki: Wiki, messages: Sequence[Message], *, is_last: bool) -> None:
        """Each language as soon as it is rendered, with what was logged meanwhile."""
        if len(wiki.pages) < _FEWEST_PAGES:
            self._is_wanted = False
        if not self._is_wanted:
            return
        assets, icons = wiki.shared_assets, wiki.icons()
        self._icons_shown = len(wiki.context.icons.asked_for)
        self._head["messages"] += messages
        stored = self._head["languages"][wiki.language.code] = {
            "subject": wiki.subject,
            "has_thumbnail": wiki.has_thumbnail,
            "to_icons": wiki.to_icons,
            "icon_summary": wiki.icon_summary(),
        }
        bodies = [wiki.body(page.path, self._suffix) for page in wiki.pages]
        self._work.append(self._thread.submit(self._pack, stored, wiki.pages, bodies, assets))
        if is_last:
            self._work.append(self._thread.submit(self._write, icons))

    def _pack(
        self, stored: dict[str, Any], pages: Sequence[PageSpec], bodies: list[str], assets: Iterable[Asset]
    ) -> None:
        entry = self._entry
        stored["bodies"], stored["assets"] = entry.add_bodies(bodies), entry.add_assets(assets)
        stored["pages"] = [
            (page.path, page.title, page.hub, page.search, page.summary, entry.add_assets(page.files)) for page in pages
        ]

    def _write(self, icons: Iterable[Asset]) -> None:
        self._head["icons"] = self._entry.add_assets(icons)
        self._stored.write(self._inputs, json.dumps(self._head).encode(), b"\n", *self._entry.parts)

    def close(self) -> None:
        """Waits for the entry to be written."""
        self._inputs.stop()
        self._thread.shutdown()
        for work in self._work:
            work.result()
