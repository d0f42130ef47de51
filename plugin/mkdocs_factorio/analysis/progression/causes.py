"""Why something is out of reach, as values. text/progression.py has their words."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mkdocs_factorio.analysis.progression.graph import NeedKind
from mkdocs_factorio.model.prototypes import Ingredient, Ref, SurfaceCondition
from mkdocs_factorio.model.sources import SourceKind

CauseKind = Literal["never-unlocked", "no-machine", "no-lab", "no-source", "unreachable"]
Link = (
    NeedKind
    | SourceKind
    | Literal["needs", "made", "given", "built", "left", "found", "granted", "pumped-by", "several-steps"]
)


class Ability(NamedTuple):
    """What a technology's effect lets a player do, by the type of that effect."""

    effect: str


# An ingredient stands for a fluid at a temperature.
Thing = Ref | Ingredient | Ability


class ExplanationStep(NamedTuple):
    """This is one step of an explanation: `subject` waits for `needed`, in the way that `link` names."""

    subject: Thing
    link: Link
    needed: Thing


@dataclass(frozen=True)
class Cycle:
    """It waits for itself."""

    steps: tuple[ExplanationStep, ...]


@dataclass(frozen=True)
class Lack:
    """Nothing in the game meets one of its needs."""

    need: NeedKind | Literal["hidden", "burner", "starter-pack", "definition"]


@dataclass(frozen=True)
class NotPlaced:
    """Neither the map nor an item puts the entity or tile anywhere."""

    # It has an `autoplace` that no planet lists.
    unlisted: bool = False


@dataclass(frozen=True)
class NotMade:
    """No recipe or source gives the item or fluid. These would, if a new game had them."""

    origins: tuple[Ref, ...] = ()
    hidden_recipes: tuple[Ref, ...] = ()
    only_from_itself: bool = False
    unlisted: bool = False


@dataclass(frozen=True)
class WrongTemperature:
    """Nothing gives the fluid as hot or cold as it is wanted."""

    wanted: Ingredient


@dataclass(frozen=True)
class NoLocation:
    """No planet or platform meets its surface conditions, each of which comes with its property."""

    conditions: tuple[SurfaceCondition, ...]


@dataclass(frozen=True)
class NoLab:
    """No one lab takes all of a technology's packs. No lab at all takes the strays."""

    packs: tuple[Ref, ...]
    strays: tuple[Ref, ...]


@dataclass(frozen=True)
class NoMachine:
    """No machine can craft the recipe."""

    categories: tuple[str, ...]
    obstacle: Literal["category", "fixed", "slots", "hidden", "conditions"]


Reason = Cycle | Lack | NotPlaced | NotMade | WrongTemperature | NoLocation | NoLab | NoMachine


@dataclass(frozen=True, slots=True)
class Cause:
    """Something that nothing provides, and that is not held up by another such thing."""

    kind: CauseKind
    ref: Ref
    reason: Reason


@dataclass(frozen=True, slots=True)
class Explanation:
    """The steps from something that is out of reach to its nearest root cause."""

    steps: tuple[ExplanationStep, ...]
    # False when the last steps are left out.
    is_whole: bool
    cause: Cause
