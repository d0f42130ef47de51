"""This module makes the page of a planet, of another location in space, or of a kind of space platform."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.model.world import HOME
from mkdocs_factorio.site.diagrams.star_map import StarMap, star_map
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.site.kind import HubPanel, Kind
from mkdocs_factorio.site.pages.location_industry import industry_view
from mkdocs_factorio.site.pages.location_surface import surface_view
from mkdocs_factorio.site.pages.location_travel import travel_view
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_

# A larger map is on the hub alone.
_MOST_ON_EVERY_PAGE = 30
_PANEL_TITLES = {"planet": N_("Planets"), "space-location": N_("In space"), "surface": N_("Space platforms")}


class LocationKind(Kind):
    """This kind shows locations, with the way there, what lies there and what can be made there."""

    type = "space-location"
    scheme = "location"
    folder = "locations"
    titles = N_("Location"), N_("Locations"), N_("All locations")
    position = 5
    search_weight = 0
    large_icons = True
    shows_art = False

    @cached_property
    def names(self) -> dict[str, None]:
        """Return the names of all space locations, and of the surfaces that space platforms have."""
        return dict.fromkeys((*self.game.catalog.of(self.type), *self.game.catalog.of("surface")))

    def ref(self, name: str) -> Ref:
        """Return the reference to the space location of this name, or else to the platform's surface."""
        catalog = self.game.catalog
        is_platform = name in catalog.of("surface") and name not in catalog.of(self.type)
        return Ref("surface" if is_platform else self.type, name)

    def is_member(self, ref: Ref) -> bool:
        """Return whether the location is visible or within reach. Any other is only a placeholder."""
        return not self.game.get(ref).hidden or self.context.analysis.progression.assumed_reach(ref) is not None

    def is_hidden(self, prototype: Prototype) -> bool:
        """Return whether the location is both hidden and out of reach.

        A cave or a trench is hidden to keep it off the map, and players still look for it.
        """
        return is_hidden(prototype) and self.context.analysis.progression.assumed_reach(prototype.ref) is None

    def stand_in(self, ref: Ref) -> Ref | None:
        """Return the later end of a space connection, whose page shows that route, or None for any other prototype."""
        if ref.type != "space-connection":
            return None
        ends = filter(None, (self.game.fields(ref).reference(end, self.type) for end in ("to", "from")))
        return max(ends, key=self.context.rank, default=None)

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for location.html: the way there, what is there, and what can be made there."""
        context, whole_map = self.context, self._star_map
        is_mapped = whole_map is not None and ref in whole_map.centres and len(whole_map.centres) <= _MOST_ON_EVERY_PAGE
        return {
            "is_home": ref == HOME,
            "star_map": whole_map if is_mapped else None,
            **travel_view(context, ref),
            **surface_view(context, ui, ref),
            **industry_view(context, ref),
        }

    def introduction(self, ui: Widgets) -> str:
        """Return the HTML of the star map, which stands above the hub's lists."""
        return self.context.render("parts/star_map.html", ui.urls, star_map=self._star_map, current=None)

    @cached_property
    def _star_map(self) -> StarMap | None:
        """Return the map of all visible locations and their routes, or None if there is nothing to draw."""
        game, travel = self.game, self.context.analysis.travel
        refs = (Ref(self.type, name) for name in sorted(game.catalog.of(self.type)))
        return star_map(game, travel, [ref for ref in refs if not is_hidden(game.get(ref))])

    def hub_panels(self, prototypes: list[Prototype]) -> Iterator[HubPanel]:
        """Yield a panel each for planets, other locations in space and platforms, with the earliest members first."""
        earliest_first = sorted(prototypes, key=lambda location: self.context.rank(location.ref))
        for subtype, title in _PANEL_TITLES.items():
            members = [location for location in earliest_first if self.game.catalog.subtype(*location.ref) == subtype]
            if members:
                yield HubPanel(None, self.language.gettext(title), [members])
