"""This module holds what we know of Material's files and HTML beyond its documented settings, blocks and partials.

tests/plugin/test_library_internals.py has a test for each assumption, which names it when a new version breaks it.
"""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

DEFAULT_FONTS = {"text": "Roboto", "code": "Roboto Mono"}
DEFAULT_FAVICON = "assets/images/favicon.png"
# A part of the address of the script that the `offline` plugin loads from a CDN.
SEARCH_SHIM = "iframe-worker"

_AROUND_ARTICLE = re.compile(r"(?:<body\b|</article>).*?(?=<article\b|\Z)", re.DOTALL)


def language_codes(theme_folders: Iterable[Path]) -> set[str]:
    """Return the codes of the languages that Material has in these folders. For another theme there are none."""
    codes: set[str] = set()
    for folder in theme_folders:
        codes.update(file.stem for file in folder.glob("partials/languages/*.html"))
    return codes


def as_heading(text: str) -> str:
    """Return a stand-in for a page's content as a heading, since Material adds one to content that has none."""
    return f"<h1>{text}</h1>"


def has_heading(content: str) -> bool:
    """Return whether Material leaves this content as it is, rather than putting the page's title above it."""
    return "<h1" in content


def edit_around_content(html: str, edit: Callable[[str], str]) -> str:
    """Return a finished page with `edit` applied to the parts of its body before and after the content."""
    return _AROUND_ARTICLE.sub(lambda part: edit(part[0]), html)


def without_repository_facts(html: str) -> str:
    """Return a finished page that does not ask the repository's host for its stars."""
    return html.replace(' data-md-component="source"', "")


def with_logo_text(html: str, escaped_text: str) -> str:
    """Return a finished page whose two logos have this alternative text. Material has that word in English alone."""
    return html.replace(' alt="logo"', f' alt="{escaped_text}"', 2)


def with_language_addresses(html: str, scheme: str, addresses: dict[str, str]) -> str:
    """Return a finished page whose language menu has each language's address where it had `scheme` and the code.

    The same links in the page's head are removed, because Material would fetch a sitemap from beside each.
    """
    before, start, content = html.partition("<article")
    before = re.sub(rf'\s*<link rel="alternate" href="{scheme}[^>]*>', "", before)
    before = re.sub(rf'(?<=href="){scheme}([\w-]+)', lambda link: addresses[link[1]], before)
    return before + start + content
