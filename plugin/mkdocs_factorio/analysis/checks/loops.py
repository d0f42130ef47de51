"""This module has the rule `free-loop`: recipes and entities that together give more than they take."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Fault, Finding, make_finding
from mkdocs_factorio.model.prototypes import Ref

_FEWEST_FOLDED = 10


@dataclass(frozen=True)
class FreeLoop(Fault):
    """A recipe or an entity gives more than it takes, alone or with others."""

    # The other members of the loop: recipes, entities such as boilers, and items that spoil, burn or are launched.
    others: tuple[Ref, ...]
    # What is left over for each craft of the recipe, or for each unit that the entity takes.
    surplus: tuple[tuple[Ref, float], ...] = field(compare=False)
    # The machines whose built-in productivity it takes.
    machines: tuple[Ref, ...] = field(default=(), compare=False)
    # Whether the finding is about a recipe, which has crafts.
    is_recipe: bool = field(default=True, compare=False)


def free_loops(analysis: Analysis, _wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    """Yield a finding for each recipe or entity that is to blame for a loop which makes something from nothing."""
    game = analysis.game
    faults: dict[Ref, FreeLoop] = {}
    for loop in (*analysis.free_loops.plain, *analysis.free_loops.productive):
        fault = FreeLoop(loop.others, tuple(loop.surplus.items()), loop.machines, loop.culprit.type == "recipe")
        faults.setdefault(loop.culprit, fault)

    # A machine that copies any item is one decision, however many recipes it takes.
    lone_recipes = [ref for ref, fault in faults.items() if ref.type == "recipe" and not fault.others]
    categories = {ref: game.recipes[ref.name].categories[0] for ref in lone_recipes}
    sizes = Counter(categories.values())
    for ref, fault in faults.items():
        category = categories.get(ref, "")
        topic = category if sizes[category] >= _FEWEST_FOLDED else ""
        yield make_finding(game, "free-loop", ref, fault, topic=topic, fields=("results", "ingredients"))
