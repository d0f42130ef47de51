"""This module makes the hubs: the icon grids that lead to every page of a kind."""

from functools import partial
from typing import NamedTuple

from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.kind import HubPanel, Kind
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.pages.figure_tables import links_to_tables_of_type
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.lists import cut_short

# With fewer entries, there is room for names.
_FEWEST_FOR_A_GRID = 40
# The filter offers the earliest; the later ones share one number, which it does not offer.
_MOST_PACKS = 60
_MOST_TABLE_LINKS = 6


class HubSection(NamedTuple):
    """A section of a hub holds several panels under one title, such as what the documented mods add."""

    title: str
    size: int
    folded: bool
    panels: list[HubPanel]


def _hub_sections(context: Context, kind: Kind, listed: list[Prototype]) -> list[HubSection]:
    """Split a hub's members into sections: the documented mods', the others, and those that the kind folds away."""
    own: list[Prototype] = []
    others: list[Prototype] = []
    folded: dict[str, list[Prototype]] = {}
    for prototype in listed:
        if title := kind.folded_under(prototype):
            folded.setdefault(title, []).append(prototype)
        elif context.game.is_documented(prototype):
            own.append(prototype)
        else:
            others.append(prototype)

    def section(title: str, members: list[Prototype], *, is_folded: bool) -> HubSection:
        """Return a section with its members sorted into the kind's panels."""
        return HubSection(title, len(members), is_folded, list(kind.hub_panels(members)))

    gettext = context.language.gettext
    sections = []
    if own:
        own_title = gettext("From %(mod)s", mod=context.subject) if others else kind.list_title
        sections.append(section(own_title, own, is_folded=False))
    if others:
        sections.append(section(gettext("From the game and other mods"), others, is_folded=False))
    return sections + [section(title, members, is_folded=True) for title, members in folded.items()]


def _render_hub(context: Context, kind: Kind, urls: Urls) -> str:
    """Return the HTML of a kind's hub."""
    progression = context.analysis.progression
    listed = context.directory.listed(kind.scheme)
    mods = sorted({context.mod_title(prototype.mod) for prototype in listed if prototype.mod})
    number_of_pack = {pack: number for number, pack in enumerate(progression.packs[:_MOST_PACKS])}

    def pack_numbers(ref: Ref) -> str | None:
        """Return the numbers by which the filter knows a member's science packs, or None if it is out of reach."""
        reach = progression.assumed_reach(ref)
        if reach is None:
            return None
        numbers = dict.fromkeys(number_of_pack.get(pack, _MOST_PACKS) for pack in reach.packs[: _MOST_PACKS + 1])
        return " ".join(map(str, numbers))

    refs = [prototype.ref for prototype in listed]
    shown_first = [ref for ref in refs if context.is_own(ref)] or refs
    as_grid = len(shown_first) >= _FEWEST_FOR_A_GRID and context.ui(urls).most_have_art(shown_first)
    return context.render(
        "hub.html",
        urls,
        kind=kind,
        count=len(listed),
        tables=cut_short(links_to_tables_of_type(context, urls, kind.type), _MOST_TABLE_LINKS),
        sections=_hub_sections(context, kind, listed),
        mods={title: number for number, title in enumerate(mods)},
        packs=[context.game.get(pack).title for pack in number_of_pack],
        pack_numbers=pack_numbers,
        with_names=kind.large_icons or not as_grid,
    )


def hub_page(context: Context, kind: Kind) -> PageSpec:
    """Return the page that lists all members of a kind."""
    return context.page(kind.hub, kind.plural, partial(_render_hub, context, kind))
