"""This module defines a way: one craft, harvest or shipment that turns some nodes of the network into others."""

from dataclasses import dataclass
from enum import IntEnum

from mkdocs_factorio.analysis.costs.effort import Expense
from mkdocs_factorio.analysis.costs.goods import Flows
from mkdocs_factorio.analysis.progression import Reach
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.model.sources import Source


class Supply(IntEnum):
    """This says how a good is supplied. A later kind is used only for the goods that no earlier kind can supply."""

    # From the location's own resources, without end.
    LOCAL = 0
    # From another location, or from trees and fish by hand.
    BROUGHT = 1
    # Rocks, ruins, loot, and what the start of the game, a technology or a script hands out.
    RUNS_OUT = 2
    # By work that no player can do, or that gains from nothing.
    OUT_OF_REACH = 3
    MISSING = 4


@dataclass(frozen=True, slots=True, eq=False)
class Way:
    """A way is one craft on one location. With no inputs, it is the taking of one unit of a raw resource."""

    # None for a shipment, a handout, what is declared raw, and the use of a fluid where a range of heat is asked for.
    via: Recipe | Source | None
    inputs: Flows
    outputs: Flows
    expense: Expense
    supply: Supply = Supply.LOCAL
    # When a player can first do it. None means that it is at hand in every era.
    reach: Reach | None = None
    # An item is shipped in two ways: an export, which takes this share of a rocket, and then an import.
    is_shipment: bool = False
    rockets: float = 0

    @property
    def width(self) -> int:
        """Return the number of its inputs or of its outputs, whichever is larger."""
        return max(len(self.inputs), len(self.outputs))

    @property
    def first_output(self) -> int:
        """Return the first node that it gives. A shipment or a raw resource gives no other."""
        return next(iter(self.outputs))


def purpose_of(recipe: Recipe) -> Ref | None:
    """Return what a recipe is for: its main product, else the product that it is named after, else None."""
    namesakes = (product.ref for product in recipe.products if product.ref.name == recipe.name)
    return recipe.main_product or next(namesakes, None)
