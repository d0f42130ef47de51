"""This module caches a large wiki's finished pages, so that a build of unchanged mods neither loads nor analyses."""

import json
import logging
import zlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple

from mkdocs_factorio.disk.inputs import Inputs
from mkdocs_factorio.messages import LoggedMessage, log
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


class _ByteRange(NamedTuple):
    """This is the place of one piece among the bytes that follow an entry's first line, its index in JSON."""

    start: int
    end: int


class _BodyPlace(NamedTuple):
    """This says where a page's compressed block is in the entry, and where its body is in the unpacked block."""

    block: _ByteRange
    within_block: _ByteRange


class _EntryBytes:
    """This collects the bytes of a cache entry piece by piece, and tells where each piece is."""

    def __init__(self) -> None:
        self.parts: list[bytes] = []
        self._size = 0

    def add(self, data: bytes) -> _ByteRange:
        """Append a piece, and return its place."""
        start = self._size
        self.parts.append(data)
        self._size += len(data)
        return _ByteRange(start, self._size)

    def add_assets(self, assets: Iterable[Asset]) -> list[tuple[str, _ByteRange]]:
        """Append the content of each asset, and return each one's path with its place."""
        return [(asset.path, self.add(asset.content)) for asset in assets]

    def add_bodies(self, bodies: list[str]) -> list[_BodyPlace]:
        """Append the pages' bodies in compressed blocks, and return their places. This empties the list."""
        places = []
        while bodies:
            block = _EntryBytes()
            within_block = [block.add(body.encode(errors="surrogatepass")) for body in bodies[:_PAGES_IN_A_BLOCK]]
            del bodies[:_PAGES_IN_A_BLOCK]
            block_range = self.add(zlib.compress(b"".join(block.parts), 1))
            places += [_BodyPlace(block_range, body_range) for body_range in within_block]
        return places


class _StoredWiki(Edition):
    """This is the wiki in one language, read from a cache entry."""

    def __init__(self, wikis: "StoredWikis", language: Language, stored: dict[str, Any]) -> None:
        self._wikis, self._stored = wikis, stored
        self.language = language
        self.subject, self.has_thumbnail, self.to_icons = stored["subject"], stored["has_thumbnail"], stored["to_icons"]
        self.api_links = api_links(wikis.project.mod_set, wikis.project.api)
        self.pages = [
            PageSpec(
                path,
                title,
                partial(self._stored_body, *spans),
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
        """Return the context for an author's links. The first call loads the mods, which stored pages do not need."""
        if self._context is None:
            project, first = self._wikis.project, self._wikis.first.context if self.to_icons else None
            analysis, options = project.analysis, project.config.site
            self._context = Context(
                analysis, options, find_kinds(), self.language, project.api, None, first, self.to_icons
            )
        return self._context

    def _stored_body(self, block: _ByteRange, span: _ByteRange, _urls: Urls) -> str:
        """Return the body at this place of a compressed block. Its links are final, so the addresses are ignored."""
        return self._wikis.block(*block)[slice(*span)].decode(errors="surrogatepass")

    def body(self, path: str, suffix: str) -> str:
        """Return the stored HTML body of the page at this path."""
        return self._by_path[path].render(_ANYWHERE)

    @property
    def shared_assets(self) -> Sequence[Asset]:
        """Return the stored files that all pages use, such as the style sheet."""
        return self._wikis.assets(self._stored["assets"])

    def icons(self) -> list[Asset]:
        """Return the stored icons, and those that an author's pages have asked for since."""
        linked = self._context.icons.assets() if self._context else ()
        return list({icon.path: icon for icon in (*self._wikis.icons, *linked)}.values())

    def icon_summary(self) -> str | None:
        """Return the stored message about the icon files that could not be used, or None if there were none."""
        summary: str | None = self._stored["icon_summary"]
        return summary


# A stored body has its links already.
_ANYWHERE = Urls("")


class StoredWikis(Editions):
    """This holds the wikis of an earlier build, read from its cache entry. Making it logs that build's messages."""

    def __init__(self, project: Project, entry: bytes) -> None:
        end = entry.index(b"\n")
        self._index, self._data = json.loads(entry[:end]), memoryview(entry)[end + 1 :]
        self.project = project
        # Pages are asked for in the order in which they are stored.
        self.block: Callable[[int, int], bytes] = lru_cache(2)(self._unpack_block)
        self._languages = site_languages(project)
        self.codes = list(self._languages)
        self._editions: dict[str, Edition] = {}
        for level, message in self._index["messages"]:
            log.log(level, "%s", message)

    def get(self, code: str) -> Edition:
        """Return the stored wiki in this language."""
        if code not in self._editions:
            self._editions[code] = _StoredWiki(self, self._languages[code], self._index["languages"][code])
        return self._editions[code]

    def forget(self, code: str) -> None:
        """Free the wiki of a further language. That of the first language stays."""
        if self.folder(code):
            self._editions.pop(code, None)

    def _unpack_block(self, start: int, end: int) -> bytes:
        """Return the decompressed bytes of the block at this place of the entry."""
        return zlib.decompress(self._data[start:end])

    def assets(self, stored: Iterable[tuple[str, _ByteRange]]) -> tuple[Asset, ...]:
        """Return the files with these paths, whose content is at these places of the entry."""
        return tuple(Asset(path, bytes(self._data[start:end])) for path, (start, end) in stored)

    @cached_property
    def icons(self) -> tuple[Asset, ...]:
        """Return the icon files that all languages share."""
        return self.assets(self._index["icons"])


class WikiStore:
    """This reads and writes the cache entry of one project's wikis, whose links end in `suffix`."""

    def __init__(self, project: Project, suffix: str) -> None:
        self._project, self._suffix = project, suffix
        config = project.config
        # Messages are stored too, and there are fewer with --quiet.
        self._stored = StoredResult("wikis", project, [config, suffix, log.isEnabledFor(logging.INFO)])
        self._is_wanted = not (config.against or config.load.from_dump)
        self._inputs = Inputs()
        self._entry = _EntryBytes()
        self._index: dict[str, Any] = {"messages": [], "languages": {}}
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
        """Give up storing if an author's page has asked for a new icon, which would pass for one of the wiki's own.

        Call it before a further language is rendered.
        """
        if len(wiki.context.icons.asked_for) != self._icons_shown:
            self._is_wanted = False

    def add(self, wiki: Wiki, messages: Sequence[LoggedMessage], *, is_last: bool) -> None:
        """Add a rendered language and its messages to the entry, which is written after the last. Skip a small wiki."""
        if len(wiki.pages) < _FEWEST_PAGES:
            self._is_wanted = False
        if not self._is_wanted:
            return
        assets, icons = wiki.shared_assets, wiki.icons()
        self._icons_shown = len(wiki.context.icons.asked_for)
        self._index["messages"] += messages
        stored = {
            "subject": wiki.subject,
            "has_thumbnail": wiki.has_thumbnail,
            "to_icons": wiki.to_icons,
            "icon_summary": wiki.icon_summary(),
        }
        self._index["languages"][wiki.language.code] = stored
        bodies = [wiki.body(page.path, self._suffix) for page in wiki.pages]
        self._work.append(self._thread.submit(self._pack_language, stored, wiki.pages, bodies, assets))
        if is_last:
            self._work.append(self._thread.submit(self._write_entry, icons))

    def _pack_language(
        self, stored: dict[str, Any], pages: Sequence[PageSpec], bodies: list[str], assets: Iterable[Asset]
    ) -> None:
        """Append one language's bodies and files to the entry, and note their places and its pages in `stored`."""
        entry = self._entry
        stored["bodies"], stored["assets"] = entry.add_bodies(bodies), entry.add_assets(assets)
        stored["pages"] = [
            (page.path, page.title, page.hub, page.search, page.summary, entry.add_assets(page.files)) for page in pages
        ]

    def _write_entry(self, icons: Iterable[Asset]) -> None:
        """Append the icons, and write the finished entry into the cache."""
        self._index["icons"] = self._entry.add_assets(icons)
        self._stored.write(self._inputs, json.dumps(self._index).encode(), b"\n", *self._entry.parts)

    def close(self) -> None:
        """Stop recording inputs, and wait until the entry is written."""
        self._inputs.stop()
        self._thread.shutdown()
        for work in self._work:
            work.result()
