"""This module has the base class of the kinds of page in kinds/."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.directory import Membership
from mkdocs_factorio.site.page import PageSpec, SearchEntry
from mkdocs_factorio.site.widgets import Widgets


class HubPanel(NamedTuple):
    """A panel holds the members that a hub shows under one heading, such as an item group."""

    icon: Ref | None
    title: str
    # Each starts a new line, as a subgroup does in the crafting menu.
    rows: list[list[Prototype]]

    @property
    def refs(self) -> list[Ref]:
        """Return the members of all rows."""
        return [prototype.ref for row in self.rows for prototype in row]


class Kind(Membership, ABC):
    """A kind gives each of its members a page, from the template `SCHEME.html`, and lists them all on a hub."""

    # Messages for one member, for the hub, and for the hub's whole list.
    titles: tuple[str, str, str]
    # Lower comes first in the navigation and on the home page.
    position: int
    # Of two matches that are as good, the lighter comes first.
    search_weight: int
    # Whether the hub has large icons, with their names.
    large_icons = False
    # Whether the Lua on its pages keeps its pictures and sounds.
    shows_art = True

    def __init__(self, context: Context) -> None:
        super().__init__(context.game)
        self.context = context
        self.language = context.language
        self.singular, self.plural, self.list_title = map(self.language.gettext, self.titles)

    @abstractmethod
    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for a member's template, besides those that prototype.html has."""

    def further_reading(self, ref: Ref) -> Sequence[Ref]:
        """Return the members that the page of `ref`, a prototype of any type, should link to as further reading."""
        return ()

    def embed(self, ref: Ref, ui: Widgets, scheme: str) -> str:
        """Return the HTML for `![](scheme:name)` in an author's Markdown."""
        return ui.badge(ref)

    def search_entry(self, prototype: Prototype) -> SearchEntry:
        """Return what the search box shows for a member."""
        return SearchEntry(prototype.title, self.singular, prototype.name, weight=self.search_weight)

    def hub_panels(self, prototypes: list[Prototype]) -> Iterator[HubPanel]:
        """Yield the hub's panels for these members. By default they are the item groups of the crafting menu."""
        in_menu_order = sorted(prototypes, key=self.game.menu_order)
        for group, members in groupby(in_menu_order, key=self.game.group_of):
            rows = [list(row) for _, row in groupby(members, key=attrgetter("subgroup"))]
            yield HubPanel(group.ref, group.title, rows)

    def introduction(self, ui: Widgets) -> str:
        """Return the HTML that stands above the hub's lists."""
        return ""

    def folded_under(self, prototype: Prototype) -> str:
        """Return the title of the hub's closed section that holds this member, or "" if it is in plain view."""
        return ""

    def overview_pages(self) -> Iterable[PageSpec]:
        """Return the further pages that the navigation gets if this kind has members, such as the technology tree."""
        return ()


def kinds_of(context: Context) -> dict[str, Kind]:
    """Return a wiki's kinds by their scheme, in the order of the navigation."""
    return {kind.scheme: kind for kind in context.directory.kinds if isinstance(kind, Kind)}
