"""Offers the API's links as a Python-Markdown extension, which needs neither MkDocs nor the plugin."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from markdown.treeprocessors import Treeprocessor, UnescapeTreeprocessor

from mkdocs_factorio.api.index import SERIES, series_of
from mkdocs_factorio.api.links import LinkResolver, is_api_address
from mkdocs_factorio.api.source import read_api
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log

# After inline links are parsed (20), and before MkDocs checks them (0).
_PRIORITY = 7


def unescaped(address: str) -> str:
    """Return an address with its backslash-escaped characters put back, for which Markdown left placeholders."""
    return UnescapeTreeprocessor().unescape(address)


def current_file(md: Markdown) -> Any:
    """Return MkDocs' `File` of the page that is being rendered, or None outside MkDocs.

    MkDocs tells an extension this in no public way, so we ask its private link processor. Nothing else may do so.
    """
    return getattr(md.treeprocessors["relpath"], "file", None) if "relpath" in md.treeprocessors else None


class ApiLinksExtension(Extension):
    """The Markdown extension that resolves links to the API."""

    def __init__(
        self,
        resolver: LinkResolver | None = None,
        local_url: Callable[[str], str] = str,
        warn: Callable[[str], None] | None = None,
        **config: Any,
    ) -> None:
        """Take the options `game` and `api`, or else a ready `resolver`.

        A host that builds the local reference passes its own resolver, and `local_url` to say where each page is.
        """
        self.config = {
            "game": ["", "The game version, such as 2.0.77, or its series, such as 2.0. Default: the newest series."],
            "api": ["", "prototype-api.json or its folder, to check names against. Default: the shipped names."],
        }
        super().__init__(**config)
        self._resolver = resolver or _resolver_for_options(
            str(self.getConfig("game") or ""), str(self.getConfig("api") or "")
        )
        self._local_url = local_url
        self._warn = warn

    def extendMarkdown(self, md: Markdown) -> None:
        """Register the processor that resolves the API's links."""
        links = _ApiLinkProcessor(
            md, self._resolver, self._local_url, self._warn or (lambda problem: _log_problem(md, problem))
        )
        md.treeprocessors.register(links, "factorio_api", _PRIORITY)


class _ApiLinkProcessor(Treeprocessor):
    """This processor of a parsed page turns the API's addresses into URLs."""

    def __init__(
        self, md: Markdown, resolver: LinkResolver, local_url: Callable[[str], str], warn: Callable[[str], None]
    ) -> None:
        super().__init__(md)
        self._resolver = resolver
        self._local_url = local_url
        self._warn = warn

    def run(self, root: Element) -> None:
        """Resolve each link to the API in a page, and warn of unknown names. A link with no text gets its name."""
        for element in root.iter("a"):
            address = unescaped(element.get("href", ""))
            if not is_api_address(address):
                continue
            link = self._resolver.resolve(address)
            if link.problem:
                self._warn(link.problem)
            element.set("href", link.href(self._local_url))
            if not element.text and len(element) == 0:
                element.text = address.partition(":")[2]


@cache
def _resolver_for_options(game: str, api: str) -> LinkResolver:
    """Return the resolver for the options `game` and `api`. It is cached, as the extension is made for every page."""
    if game and not re.fullmatch(r"\d+\.\d+(\.\d+)?", game):
        raise FactorioError(f"factorio_api: 'game' is '{game}', not a version such as 2.0 or 2.0.77.")
    return LinkResolver(series_of(game) or SERIES[-1], game or None, read_api(Path(api)) if api else None)


def _log_problem(md: Markdown, problem: str) -> None:
    """Log a warning about a link, behind the name of the page if that is known."""
    name = getattr(current_file(md), "src_uri", None)
    log.warning("%s", f"{name}: {problem}" if name else problem)
