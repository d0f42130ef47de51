"""This module makes the page of a tile that no item places."""

from collections.abc import Iterator, Mapping

from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.site.kind import HubPanel, Kind
from mkdocs_factorio.site.pages.features import feature_view
from mkdocs_factorio.site.pages.figures import figure_facts
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_


class TileKind(Kind):
    """This kind shows the ground and the waters that matter to play."""

    type = scheme = "tile"
    folder = "tiles"
    titles = N_("Tile"), N_("Tiles"), N_("All tiles")
    position = 60
    search_weight = 3
    shows_art = False

    def is_member(self, ref: Ref) -> bool:
        """Return whether the tile matters to play, and no item places it."""
        return ref in self.context.analysis.features.tiles

    def stand_in(self, ref: Ref) -> Ref | None:
        """Return the item that places a tile. For a variant of another tile, return that tile or its item."""
        if ref.type != self.type:
            return None
        features = self.context.analysis.features
        tile = ref if ref in features.tile_items else features.shown_as(ref)
        if tile is not None and tile in features.tile_items:
            return features.tile_items[tile][0]
        return tile

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for tile.html: where the tile is, what it gives, what grows on it and what covers it."""
        context, features = self.context, self.context.analysis.features
        return {
            **feature_view(context, ref),
            "comes_from": context.few_by_title(features.comes_from.get(ref, ())),
            "soil_for": context.few_by_title(features.soil_for.get(ref, ())),
            "covers": context.few_by_title(context.by_rank(features.covers.get(ref, ()))),
            "facts": figure_facts(self.game, ui, ref),
        }

    def hub_panels(self, prototypes: list[Prototype]) -> Iterator[HubPanel]:
        """Yield a panel for each location with the tiles that a player meets there first, and one for all others."""
        by_location: dict[Ref, list[Prototype]] = {}
        others = []
        for tile in sorted(prototypes, key=self.game.menu_order):
            locations = self.context.analysis.features.found_on.get(tile.ref, ())
            first = min(locations, key=self.context.rank, default=None)
            if first and self.game.get(first).loaded:
                by_location.setdefault(first, []).append(tile)
            else:
                others.append(tile)
        for location in self.context.by_rank(by_location):
            yield HubPanel(location, self.game.get(location).title, [by_location[location]])
        if others:
            yield HubPanel(None, self.language.gettext("Other tiles") if by_location else self.plural, [others])
