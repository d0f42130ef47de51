"""This module resolves links such as `recipe:NAME` in an author's Markdown, and what can be embedded there."""

import re
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import quote, unquote
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from markdown.treeprocessors import Treeprocessor

from mkdocs_factorio.api.extension import unescaped
from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.inert import inert_stash
from mkdocs_factorio.site.kind import kinds_of
from mkdocs_factorio.site.kinds import find_kinds
from mkdocs_factorio.site.urls import Urls

_ADDRESS = re.compile(r"([^:]*):([^#]*)(?:#(.*))?", re.DOTALL)
# After inline links are parsed (20), and before the table of contents (5) and MkDocs' check of links (0).
_PRIORITY = 8


class CurrentPage(NamedTuple):
    """This describes the author's page that Markdown is converting: how it writes links, and where warnings go."""

    # For HTML, which no site generator touches, and for Markdown links, which it checks and rewrites.
    urls: Urls
    source_urls: Urls
    warn: Callable[[str], None]


class LinkTarget(NamedTuple):
    """A link target is the prototype that an address such as `recipe:NAME#anchor` names."""

    scheme: str
    ref: Ref
    anchor: str
    # Whether the game or a mod defines the prototype.
    known: bool


def _is_from_missing_game(context: Context, ref: Ref) -> bool:
    """Return whether the wiki is built without the base game, and the mods use this prototype without defining it."""
    game = context.game
    if game.has_base_game:
        return False
    if ref.type == "technology" and ref.name in game.leads_to:
        return True
    return ref in game.used_in or ref in game.made_by or ref in context.lookups.researched_with


def find_target(context: Context, address: str, warn: Callable[[str], None]) -> LinkTarget | None:
    """Return the prototype that an address names, and warn if there is no such prototype.

    Return None for an address whose scheme is not one of the wiki's.
    """
    match = _ADDRESS.fullmatch(address)
    if match is None or match[1] not in context.directory.schemes:
        return None
    scheme, name = match[1], unquote(match[2])
    kind = context.directory.schemes[scheme]
    ref, known = kind.ref(name), name in kind.names
    if not known and not _is_from_missing_game(context, ref):
        schemes = [other.scheme for other in context.directory.kinds if name in other.names]
        hint = f" Did you mean '{schemes[0]}:{name}'?" if schemes else suggestion(name, kind.names)
        warn(f"the link '{address}' names no {kind.scheme}.{hint}")
    return LinkTarget(scheme, ref, match[3] or "", known)


def link_address(context: Context, target: LinkTarget, urls: Urls) -> str:
    """Return the URL of the target's page, with any anchor, or "" if it has no page."""
    path = context.directory.path(target.ref)
    if path is None:
        return ""
    if target.anchor:
        anchor = target.anchor
    elif target.scheme in context.directory.schemes[target.scheme].section_schemes:
        anchor = target.scheme
    else:
        anchor = quote(context.directory.anchors.get(target.ref, ""))
    return urls.page(path) + (f"#{quote(unquote(anchor))}" if anchor else "")


def embed(context: Context, target: LinkTarget, urls: Urls) -> str:
    """Return the HTML that an author's `![](scheme:name)` shows, such as a recipe's card."""
    ui = context.ui(urls)
    # The target's scheme may be that of a section, such as `chain`.
    kind = kinds_of(context)[context.directory.schemes[target.scheme].scheme]
    return kind.embed(target.ref, ui, target.scheme) if target.known else ui.link(target.ref)


class WikiLinksExtension(Extension):
    """This Python-Markdown extension resolves links to prototypes, and embeds."""

    def __init__(self, wiki: Edition, current_page: Callable[[], CurrentPage]) -> None:
        super().__init__()
        self._wiki = wiki
        self._current_page = current_page

    def extendMarkdown(self, md: Markdown) -> None:
        """Register the processor that resolves the links."""
        md.treeprocessors.register(_WikiLinks(md, self._wiki, self._current_page), "factorio_wiki", _PRIORITY)


class _WikiLinks(Treeprocessor):
    """This processor rewrites the links and images of a parsed page whose address names a prototype."""

    def __init__(self, md: Markdown, wiki: Edition, current_page: Callable[[], CurrentPage]) -> None:
        super().__init__(md)
        self._wiki = wiki
        self._current_page = current_page

    def run(self, root: Element) -> None:
        """Point each link to a prototype at its page, give empty links a name and icon, and turn images into embeds."""
        page = self._current_page()
        schemes = {scheme for kind in find_kinds() for scheme in (kind.scheme, *kind.section_schemes)}
        links = [(parent, child) for parent in root.iter() for child in parent if child.tag in ("a", "img")]
        for parent, element in links:
            written = unescaped(element.get("href" if element.tag == "a" else "src", ""))
            if written.partition(":")[0] not in schemes:
                continue
            context = self._wiki.context
            target = find_target(context, written, page.warn)
            if target is None:
                continue
            if element.tag == "img":
                self._replace(parent, element, embed(context, target, page.urls))
            elif not (element.text or "").strip() and len(element) == 0:
                self._replace(parent, element, context.ui(page.urls).link(target.ref))
            elif address := link_address(context, target, page.source_urls):
                element.set("href", address)
            else:
                element.tag = "span"
                del element.attrib["href"]

    def _replace(self, parent: Element, element: Element, html: str) -> None:
        """Put raw HTML in the place of an element.

        The HTML is stashed past the reach of Markdown, so a mod's text in it stays as it is.
        """
        text = self.md.htmlStash.store(inert_stash(html)) + (element.tail or "")
        position = list(parent).index(element)
        if position:
            parent[position - 1].tail = (parent[position - 1].tail or "") + text
        else:
            parent.text = (parent.text or "") + text
        parent.remove(element)
