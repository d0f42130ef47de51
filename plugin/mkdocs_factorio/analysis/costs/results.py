"""This module defines the answers that `Costs` gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.model.prototypes import Amounts, Ingredient, Recipe, Ref
from mkdocs_factorio.model.sources import Source

GapCause = Literal["cycle", "elsewhere", "no-source", "preferred", "temperature", "too-large", "used-up"]


@dataclass(frozen=True, slots=True)
class HandCost:
    """This is what a character needs for one craft and its intermediates, and the seconds that those crafts take."""

    amounts: Amounts
    time: float


class Gap(NamedTuple):
    """A gap says why an item or fluid could not be traced to raw resources."""

    ingredient: Ingredient
    cause: GapCause


class Demand(NamedTuple):
    """A demand is the question that a cost answers: so much of these nodes, with what a player has in this era."""

    # A negative amount is at hand for nothing.
    amounts: tuple[tuple[int, float], ...] = ()
    # None stands for all that the game holds, within reach or not.
    era: Era | None = None


@dataclass(frozen=True, slots=True)
class RawCost:
    """A raw cost holds the raw resources that something takes. With what is `missing`, they feed its whole plan."""

    # They count wherever they are taken from the world, so those that go into the imports are among them.
    amounts: Amounts = field(default_factory=dict)
    missing: Amounts = field(default_factory=dict)
    gaps: tuple[Gap, ...] = ()
    # Those of the amounts that are raw only because progression grants them with no explanation.
    unexplained: tuple[Ref, ...] = ()
    # This is None in a game without planets, and for a sum of costs.
    location: Ref | None = None
    imports: Amounts = field(default_factory=dict)
    # Where each import is made.
    origins: Mapping[Ref, Ref] = field(default_factory=dict)
    # The energy of all its steps, each in its thriftiest machine. That of drills and pumps is not in it.
    joules: float = 0
    demand: Demand = Demand()  # noqa: RUF009

    @property
    def complete(self) -> bool:
        """Return whether everything could be traced to raw resources."""
        return not self.missing


class Step(NamedTuple):
    """A step is a recipe or source, run so often for one craft or one unit of what is costed."""

    # What it is run for, and how much of that it gives.
    product: Ref
    via: Recipe | Source
    crafts: float
    amount: float
    # These are for all its crafts, less what they give straight back. A launch takes its rocket's parts too.
    inputs: Amounts
    outputs: Amounts
    location: Ref | None


@dataclass(frozen=True, slots=True)
class Plan:
    """A plan's `inputs`, put through its steps, give what was asked for and the `leftovers`."""

    # The step nearest the product comes first.
    steps: tuple[Step, ...]
    inputs: Amounts
    leftovers: Amounts
    # This is False when it stops at intermediates, and not only at raw resources, imports and what is missing.
    whole: bool


class Saving(NamedTuple):
    """A saving is a much lower cost once all research is done, with the later recipes that do the most for it."""

    cost: RawCost
    recipes: tuple[Ref, ...]


class SecondWay(NamedTuple):
    """A second way is the cost of the same thing, at the same time and place, with one product made differently."""

    cost: RawCost
    product: Ref
    via: Recipe | Source
