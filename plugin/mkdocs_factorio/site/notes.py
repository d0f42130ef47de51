"""This module merges an author's Markdown into the generated page at its path."""

import re
from html import unescape

from mkdocs_factorio.site.context import NOTES_MARK

_TITLE = re.compile(r"<h1\b([^>]*)>(.*?)</h1>", re.DOTALL)
_TAG = re.compile(r'<a class="headerlink".*?</a>|<[^>]*>', re.DOTALL)
_README = re.compile(r"<!--factorio-readme-->.*?<!--/factorio-readme-->", re.DOTALL)
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)


def has_words(notes: str) -> bool:
    """Return whether Markdown or HTML holds anything but comments and white space."""
    return bool(_COMMENT.sub("", notes).strip())


def without_readme(body: str, notes: str) -> str:
    """Return the page's body without the mod's README if the author's notes have words, or else unchanged."""
    return _README.sub("", body) if has_words(notes) else body


def has_title(html: str) -> bool:
    """Return whether the HTML has an <h1>."""
    return _TITLE.search(html) is not None


def merge_notes(body: str, title: str, notes: str) -> str:
    """Return a generated page's body with the HTML of the author's notes in the place that is marked for them.

    The page has its `title` already, so the author's is dropped where it repeats that, and else becomes a heading.
    """

    def demote(heading: re.Match[str]) -> str:
        """Return an <h1> as an <h2>, or only its anchor if it repeats the page's title."""
        attributes, content = heading.groups()
        repeats_title = unescape(_TAG.sub("", content)).strip().casefold() == title.casefold()
        return f"<span{attributes}></span>" if repeats_title else f"<h2{attributes}>{content}</h2>"

    if not notes.strip():
        return body.replace(NOTES_MARK, "", 1)
    body = without_readme(body, notes)
    notes = f'<div class="fx-notes">{_TITLE.sub(demote, notes)}</div>'
    return body.replace(NOTES_MARK, notes, 1) if NOTES_MARK in body else body + notes
