"""The answers that `Costs` gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.model.prototypes import Amounts, Phrase, Recipe, Ref
from mkdocs_factorio.model.sources import Source

# So many steps of each cost are kept at hand; asking for more works the cost out again.
QUICK_STEPS = 30


@dataclass(frozen=True, slots=True)
class HandCost:
    amounts: Amounts
    time: float


class Step(NamedTuple):
    # What the recipe was chosen for.
    product: Ref
    via: Recipe | Source
    crafts: float
    # Of the product, less what the same crafts use of it.
    amount: float


@dataclass(frozen=True)
class RawCost:
    """`amounts` and `missing`, put through the steps, give what was asked for and the `leftovers`."""

    amounts: Amounts
    # What could not be traced to raw resources, and why; both are empty for a complete cost.
    missing: Amounts = field(default_factory=dict)
    reason: Phrase = ()
    leftovers: Amounts = field(default_factory=dict)
    step_count: int = 0
    _first_steps: Callable[[int], tuple[Step, ...]] = field(default=lambda _most: (), compare=False, repr=False)

    @property
    def complete(self) -> bool:
        return not self.missing

    def first_steps(self, most: int = QUICK_STEPS) -> tuple[Step, ...]:
        """The start of `steps`, and much quicker on a long chain."""
        return self._first_steps(most)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Nearest the product first."""
        return self._first_steps(self.step_count)
