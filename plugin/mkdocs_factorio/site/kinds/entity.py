"""This module makes the page of an entity that no item places."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.exploration import ROLES
from mkdocs_factorio.analysis.rates import mining_rate
from mkdocs_factorio.model.figures import figures_of
from mkdocs_factorio.model.prototypes import Amounts, Prototype, Ref
from mkdocs_factorio.model.spawning import evolution_span, spawn_weights
from mkdocs_factorio.site.kind import HubPanel, Kind
from mkdocs_factorio.site.page import SearchEntry
from mkdocs_factorio.site.pages.facts import Fact
from mkdocs_factorio.site.pages.features import ROLE_TITLES, feature_view
from mkdocs_factorio.site.pages.figures import as_facts, placed_facts, quality_table
from mkdocs_factorio.site.pages.spawning import evolution_bands
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_
from mkdocs_factorio.text.lists import cut_short

_MOST_SPAWNERS = 12
# The figures that lead the facts of what a player fights.
_TOUGHNESS = ("health", "regeneration", "resistance")


class Spawn(NamedTuple):
    """A spawn names a spawner, and the evolution factors between which it makes a unit."""

    spawner: Ref
    start: float
    end: float


class EntityKind(Kind):
    """This kind shows resources, enemies, plants, rocks, asteroids, and the buildings that are found and not built."""

    type = scheme = "entity"
    folder = "entities"
    titles = N_("Entity"), N_("Entities"), N_("All entities")
    position = 50
    search_weight = 1
    shows_art = False

    def is_member(self, ref: Ref) -> bool:
        """Return whether the entity has a role in play, such as resource or enemy."""
        return ref in self.context.analysis.features.roles

    def is_hidden(self, prototype: Prototype) -> bool:
        """Return False, since an entity that the game hides is a member only because players need it."""
        return False

    def stand_in(self, ref: Ref) -> Ref | None:
        """Return the prototype whose page shows an entity or asteroid chunk that has none, such as its main variant."""
        features = self.context.analysis.features
        if ref.type == "asteroid-chunk":
            sources = features.sources_from.get(ref)
            return sources[0].products[0].ref if sources else None
        if ref.type != self.type:
            return None
        shown_as = features.shown_as(ref)
        if shown_as is None:
            return None if ref in features.roles else features.deposit_like(ref)
        items = self.game.placed_by.get(shown_as)
        return items[0] if items and shown_as not in self.context.directory.paths else shown_as

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for entity.html: where the entity comes from, what it gives or spawns, and its facts."""
        context, features = self.context, self.context.analysis.features
        bands = evolution_bands(self.game, ref)
        spawns = self._spawns_by_unit.get(ref, ())
        # The sentences about spawners and the chart of units name these.
        already_named = {spawn.spawner for spawn in spawns} | {band.unit for band in bands}
        comes_from = [other for other in features.comes_from.get(ref, ()) if other not in already_named]
        leaves = [other for other in features.leaves.get(ref, ()) if other not in already_named]
        harvests = [source for source in features.sources_from.get(ref, ()) if source.kind == "harvested"]
        # Only what comes of an item has a quality to speak of.
        has_quality = features.roles[ref] == "robot" or "placeable_by" in self.game.fields(ref)
        return {
            **feature_view(context, ref),
            "spawns": cut_short(spawns, _MOST_SPAWNERS),
            "bands": bands,
            "comes_from": context.few_by_title(comes_from),
            "leaves": context.few_by_title(leaves),
            "seeds": context.few_by_title(harvest.ingredients[0].ref for harvest in harvests),
            "soils": context.few_by_title(features.soils(ref)),
            "drills": self._mining_rates(ref),
            "is_infinite": self.game.fields(ref).boolean("infinite"),
            "facts": self._facts(ui, ref),
            "quality": quality_table(self.game, ui, ref) if has_quality else None,
            "makes": context.shared_lists.excerpt(ref, context.lookups.recipes_of.get(ref, ())),
        }

    def _facts(self, ui: Widgets, ref: Ref) -> list[Fact]:
        """Return an entity's facts, led by its health and resistances if players fight it."""
        facts = []
        if self.context.analysis.features.roles[ref] in ("enemy", "asteroid"):
            toughness = [figure for figure in figures_of(self.game, ref) if figure.key in _TOUGHNESS]
            facts += as_facts(self.game, ui, toughness)
        facts += placed_facts(self.context, ui, ref)
        return list(dict.fromkeys(facts))

    def _mining_rates(self, ref: Ref) -> dict[Ref, Amounts]:
        """Return what each of the earliest drills mines from a resource in a second."""
        rates: dict[Ref, Amounts] = {}
        for source in self.context.analysis.features.sources_from.get(ref, ()):
            if source.kind == "mined" and source.time > 0:
                for drill in self.context.lookups.earliest_machines(source.machines):
                    rates[drill] = mining_rate(self.game, source, self.game.machines[drill.name])
        return rates

    @cached_property
    def _spawns_by_unit(self) -> Mapping[Ref, list[Spawn]]:
        """Return the spawners that make each unit, with the range of evolution in which they do."""
        spawns: dict[Ref, list[Spawn]] = {}
        for spawner in self.context.analysis.features.roles:
            for unit, curves in spawn_weights(self.game, spawner).items():
                if span := evolution_span(curves):
                    spawns.setdefault(unit, []).append(Spawn(spawner, *span))
        return spawns

    def search_entry(self, prototype: Prototype) -> SearchEntry:
        """Return an entry that names the entity's role, such as "Enemy", in place of its kind."""
        role = self.context.analysis.features.roles[prototype.ref]
        return super().search_entry(prototype)._replace(kind=self.language.gettext(ROLE_TITLES[role].singular))

    def hub_panels(self, prototypes: list[Prototype]) -> Iterator[HubPanel]:
        """Yield a panel for each role, such as resources or enemies."""
        roles = self.context.analysis.features.roles
        in_menu_order = sorted(prototypes, key=self.game.menu_order)
        for role in ROLES:
            members = [entity for entity in in_menu_order if roles[entity.ref] == role]
            if members:
                yield HubPanel(None, self.language.gettext(ROLE_TITLES[role].plural), [members])
