"""This module makes an item's page."""

from collections.abc import Mapping

from mkdocs_factorio.analysis.roles import totals
from mkdocs_factorio.analysis.weights import cargo_figures
from mkdocs_factorio.model.launches import launch_of
from mkdocs_factorio.model.placing import placed_as
from mkdocs_factorio.model.prototypes import Item, Ref
from mkdocs_factorio.site.kind import Kind
from mkdocs_factorio.site.pages.facts import Fact
from mkdocs_factorio.site.pages.figures import as_facts, figure_facts, placed_facts, quality_table
from mkdocs_factorio.site.pages.material import material_view, namesake_of_deposit
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_


class ItemKind(Kind):
    """This kind shows items, each with the entity, equipment or tile that it places."""

    type = scheme = "item"
    folder = "items"
    titles = N_("Item"), N_("Items"), N_("All items")
    position = 10
    search_weight = 0

    def stand_in(self, ref: Ref) -> Ref | None:
        """Return the first item that places `ref`, or the item that a deposit is named after, or else None."""
        builders = self.game.placed_by.get(ref)
        return builders[0] if builders else namesake_of_deposit(self, ref)

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for item.html: how to get the item, its uses and cost, and the facts of what it places."""
        context, item = self.context, self.game.items[ref.name]
        placed = placed_as(self.game, item)
        subjects = [ref, placed] if placed else [ref]
        makes = context.shared_lists.excerpt(placed, context.lookups.recipes_of.get(placed, ())) if placed else None
        return {
            **material_view(context, item, ui),
            "facts": self._facts(ui, item, placed),
            "makes": makes,
            "quality": quality_table(self.game, ui, *subjects),
        }

    def _facts(self, ui: Widgets, item: Item, placed: Ref | None) -> list[Fact]:
        """Return the item's figures and what it turns into, then the facts of what it places, then those as cargo."""
        gettext = self.language.gettext
        facts = figure_facts(self.game, ui, item.ref)
        if item.burnt_result:
            facts.append(Fact(gettext("Burns to"), ui.link(item.burnt_result)))
        if item.spoil_result:
            facts.append(Fact(gettext("Spoils to"), ui.link(item.spoil_result)))
        if launch := launch_of(self.game, self.context.analysis.world, item):
            facts.append(Fact(gettext("Launch gives"), ui.tally(totals(launch.products))))
        if item.plant_result:
            facts.append(Fact(gettext("Grows into"), ui.link(item.plant_result)))
        if placed:
            facts += placed_facts(self.context, ui, placed)
        facts += as_facts(self.game, ui, cargo_figures(self.game, item))
        # Mods often give an item and its entity the same tooltip fields.
        return list(dict.fromkeys(facts))
