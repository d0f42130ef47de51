"""This module makes file names for prototypes, and relative links between pages."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

# Besides what file systems refuse: the escape character itself, and what MkDocs would hide or Windows would trim.
_UNSAFE = re.compile(r'[<>:"/\\|?*~\x00-\x1f\x7f\ud800-\udfff]|^[. ]|[. ]$')
_DEVICES = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³])(\..*)?", re.IGNORECASE)
# MkDocs takes these for the page of their folder.
_FOLDER_PAGES = ("index", "readme")
_LONGEST_NAME_BYTES = 200
# The assets that a site has once, however many languages it has.
ICONS = "assets/icons/"


def _hex_escaped(text: str) -> str:
    """Return each byte of the text as `~` and two hex digits."""
    return "".join(f"~{byte:02x}" for byte in text.encode("utf-8", "surrogatepass"))


def _file_name(name: str, *, escape_capitals: bool) -> str:
    """Return a name as a file name that every system and MkDocs accept, and that no other name gets."""
    safe = _UNSAFE.sub(lambda match: _hex_escaped(match[0]), name) or "~"
    if escape_capitals:
        safe = "".join(_hex_escaped(letter) if letter != letter.casefold() else letter for letter in safe)
    if _DEVICES.fullmatch(safe) or safe.casefold() in _FOLDER_PAGES:
        safe = _hex_escaped(safe[0]) + safe[1:]
    encoded = safe.encode()
    if len(encoded) > _LONGEST_NAME_BYTES:
        start = encoded[: _LONGEST_NAME_BYTES - 20].decode(errors="ignore")
        return f"{start}~~{hashlib.sha256(encoded).hexdigest()[:16]}"
    return safe


def file_names(names: Iterable[str]) -> dict[str, str]:
    """Return a file name for each name of one folder: the name itself, with `~` and hex for bytes that need it.

    Of names that differ only in case, the one with the fewest capitals is kept as it is.
    """
    by_folded_name: dict[str, list[str]] = defaultdict(list)
    for name in names:
        by_folded_name[name.casefold()].append(name)
    files = {}
    for spellings in by_folded_name.values():
        # Small letters sort after capitals.
        kept = max(spellings)
        for name in spellings:
            files[name] = _file_name(name, escape_capitals=name != kept)
    return files


@lru_cache(maxsize=65536)
def _page_address(path: str, suffix: str) -> str:
    """Return the URL of a page, relative to the wiki's prefix."""
    is_folder_page = suffix == "/" and path.rpartition("/")[2] == "index"
    return quote(path.removesuffix("index") if is_folder_page else path + suffix)


class Urls(NamedTuple):
    """This writes links as one page needs them. They are relative, so a site works under any path and from disk."""

    # Leads from the page to the wiki's prefix: empty, or ending in a slash.
    root: str
    # What follows a page's path: `.html`, `/` for directory URLs, or `.md`.
    suffix: str = ".html"
    # Leads from the wiki's prefix to that of the first language, which has the icons for all.
    to_icons: str = ""

    @classmethod
    def of_page(cls, path: str, suffix: str = ".html", to_icons: str = "") -> "Urls":
        """Return the `Urls` that writes the links of the page at `path`."""
        depth = _page_address(path, suffix).count("/")
        return cls("../" * depth, suffix, to_icons)

    def page(self, path: str, anchor: str = "") -> str:
        """Return the link to the page with this `PageSpec.path`. The result needs no HTML escaping."""
        address = (self.root + _page_address(path, self.suffix)) or "./"
        return f"{address}#{quote(anchor, safe=':')}" if anchor else address

    def asset(self, path: str) -> str:
        """Return the link to the file with this `Asset.path`."""
        if path.startswith(ICONS):
            path = self.to_icons + path
        return self.root + quote(path)
