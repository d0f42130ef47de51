"""This module writes the index behind the search box: every name, and the text of the author's pages."""

import json
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from typing import NamedTuple

from mkdocs_factorio.site.page import Asset, SearchEntry
from mkdocs_factorio.text.language import Language

_GUIDE_WEIGHT = 2
_HEADINGS = ("h1", "h2", "h3")
_UNREAD = ("script", "style", "svg")


class _WrittenSection(NamedTuple):
    """A written section holds the pieces of text in and below one heading of an author's page."""

    anchor: str
    heading: list[str]
    text: list[str]


class _SectionParser(HTMLParser):
    """This parser splits the readable text of a page into `sections`, at each heading that has an anchor."""

    def __init__(self) -> None:
        super().__init__()
        self.sections = [_WrittenSection("", [], [])]
        self._in_heading = False
        # The tag of the open element whose text is not for reading.
        self._skipping = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Start a section at a heading, or start to skip an element such as a script."""
        attributes = dict(attrs)
        if tag in _UNREAD or attributes.get("class") == "headerlink":
            self._skipping = self._skipping or tag
        elif tag in _HEADINGS:
            self._in_heading = True
            anchor = attributes.get("id")
            if anchor and tag != "h1":
                self.sections.append(_WrittenSection(anchor, [], []))

    def handle_endtag(self, tag: str) -> None:
        """Note the end of a heading or of a skipped element."""
        if tag == self._skipping:
            self._skipping = ""
        if tag in _HEADINGS:
            self._in_heading = False

    def handle_data(self, data: str) -> None:
        """Add text to the heading or the body of the current section, unless it is being skipped."""
        if self._skipping:
            return
        if self._in_heading:
            self.sections[-1].heading.append(data)
        else:
            self.sections[-1].text.append(data)


def _on_one_line(pieces: Iterable[str]) -> str:
    """Return the pieces of a text joined, with one space for each run of white space."""
    return " ".join("".join(pieces).split())


def written_entries(language: Language, title: str, html: str) -> Iterator[SearchEntry]:
    """Yield a search entry for each section of a page that the author wrote."""
    parser = _SectionParser()
    parser.feed(html)
    for anchor, heading, text in parser.sections:
        name = f"{title}: {_on_one_line(heading)}" if anchor else title
        yield SearchEntry(name, language.gettext("Guide"), anchor=anchor, text=_on_one_line(text), weight=_GUIDE_WEIGHT)


def search_index(entries: Iterable[tuple[str, SearchEntry]], root: str, to_icons: str) -> Asset:
    """Return the script that hands all entries to the search box.

    Each entry comes with its address from the top of the site, and `root` leads there from the assets.
    """
    kind_numbers: dict[tuple[str, int], int] = {}
    rows = []
    for address, entry in entries:
        kind_number = kind_numbers.setdefault((entry.kind, entry.weight), len(kind_numbers))
        row = [entry.title, kind_number, address, entry.keywords, entry.icon]
        # Most rows need neither of the last two fields, and are shorter without them.
        if entry.text or entry.english:
            row.append(entry.text)
        if entry.english:
            row.append(entry.english)
        rows.append(row)
    index = {"root": root, "icons": f"../{to_icons}", "kinds": list(kind_numbers), "rows": rows}
    script = f"factorioSearchIndex({json.dumps(index, ensure_ascii=False, separators=(',', ':'))})"
    return Asset("assets/search-index.js", script.encode(errors="backslashreplace"))
