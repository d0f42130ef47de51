"""What the site is made of, before any site generator has seen it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from mkdocs_factorio.site.urls import Urls


class SearchEntry(NamedTuple):
    title: str
    # Shown beside the title, such as `Recipe` or `Property of ItemPrototype`.
    kind: str
    # Further words that find it, such as the internal name.
    keywords: str = ""
    anchor: str = ""
    # The path of an asset, or a placeholder's letters, hue and saturation.
    icon: str | tuple[str, int, int] = ""
    # Running text that finds it.
    text: str = ""


class Asset(NamedTuple):
    # Under the wiki's prefix, with its extension.
    path: str
    content: bytes


@dataclass(frozen=True, slots=True)
class PageSpec:
    # Under the wiki's prefix, without extension, each name passed through `urls.file_names`: `api/types/Color`.
    # A folder's own page is `api/index`.
    path: str
    # Plain text.
    title: str
    # The HTML inside the theme's content area, its `<h1>` included.
    render: Callable[[Urls], str]
    # The page that the navigation highlights while this one is open; empty for a page that is in the navigation.
    hub: str = ""
    search: tuple[SearchEntry, ...] = ()
    # Style sheets and scripts in theme_overrides/assets that only this page needs.
    assets: tuple[str, ...] = ()
    # Plain text for link previews.
    summary: str = ""
