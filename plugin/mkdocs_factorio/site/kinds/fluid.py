"""This module makes a fluid's page."""

from collections.abc import Mapping

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.kind import Kind
from mkdocs_factorio.site.pages.figures import figure_facts
from mkdocs_factorio.site.pages.material import material_view, namesake_of_deposit
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_


class FluidKind(Kind):
    """This kind shows fluids, with what makes them and what they are for."""

    type = scheme = "fluid"
    folder = "fluids"
    titles = N_("Fluid"), N_("Fluids"), N_("All fluids")
    position = 20
    search_weight = 0

    def stand_in(self, ref: Ref) -> Ref | None:
        """Return the fluid that a deposit is named after, or None for any other prototype."""
        return namesake_of_deposit(self, ref)

    def view(self, ref: Ref, ui: Widgets) -> Mapping[str, object]:
        """Return the values for fluid.html: how to get the fluid, its uses, its cost and its facts."""
        fluid = self.game.fluids[ref.name]
        facts = figure_facts(self.game, ui, ref)
        return {**material_view(self.context, fluid, ui), "facts": facts, "makes": None, "quality": None}
