"""This module describes what a site is made of, before any site generator has seen it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.urls import Urls

# For search entries that players seldom want, such as those of the API.
HEAVIEST = 5


class SearchEntry(NamedTuple):
    """A search entry is one thing that the search box finds."""

    title: str
    # Shown beside the title, such as `Recipe` or `Property of ItemPrototype`.
    kind: str
    # Further words that find it, such as the internal name.
    keywords: str = ""
    anchor: str = ""
    # The path of an asset.
    icon: str = ""
    # Running text that finds it.
    text: str = ""
    # Of two matches that are as good, the lighter comes first.
    weight: int = HEAVIEST
    # The English title, on a site in another language.
    english: str = ""


class Asset(NamedTuple):
    """An asset is a file of the site that is not a page."""

    # Under the wiki's prefix, with its extension.
    path: str
    content: bytes


class HubCard(NamedTuple):
    """A hub card leads to a page that lists many prototypes, and shows how many with a sample of their icons."""

    title: str
    href: str
    size: int
    # How many of them the documented mods add.
    own_size: int
    sample: list[Ref]


@dataclass(frozen=True, slots=True)
class PageSpec:
    """A page spec holds a page's address and title, and the function that renders it."""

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
    # A mod's pictures that it shows.
    files: tuple[Asset, ...] = ()
