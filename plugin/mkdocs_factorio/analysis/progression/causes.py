"""This module has the values that say why something is out of reach. text/progression.py has their words."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mkdocs_factorio.model.prototypes import Ingredient, Ref, SurfaceCondition
from mkdocs_factorio.model.sources import SourceKind

NeedKind = Literal[
    "ability",
    "capture",
    "electricity",
    "enabled",
    "fuel",
    "heat",
    "kit",
    "lab",
    "launch",
    "location",
    "machine",
    "pack",
    "platform",
    "route",
    "shipping",
    "site",
    "temperature",
    "thruster",
    "trigger",
    "unlock",
    "working",
]
CauseKind = Literal["never-unlocked", "no-machine", "no-lab", "no-source", "unreachable"]
# A link says in which way one thing waits for another.
Link = (
    NeedKind
    | SourceKind
    | Literal["needs", "made", "given", "built", "left", "found", "granted", "pumped-by", "several-steps"]
)


class Ability(NamedTuple):
    """An ability is what a technology's effect lets a player do. It is known by the type of that effect."""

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
    """This reason says that something waits for itself, by these steps."""

    steps: tuple[ExplanationStep, ...]


@dataclass(frozen=True)
class Lack:
    """This reason says that nothing in the game meets one of a thing's needs."""

    need: NeedKind | Literal["hidden", "burner", "starter-pack", "definition", "barrel", "rocket"]


@dataclass(frozen=True)
class NotPlaced:
    """This reason says that neither the map nor an item puts an entity or tile anywhere."""

    # It has an `autoplace` that no planet lists.
    unlisted: bool = False


@dataclass(frozen=True)
class NotMade:
    """This reason says that no recipe or source gives an item or fluid, and names those that would if they could."""

    origins: tuple[Ref, ...] = ()
    hidden_recipes: tuple[Ref, ...] = ()
    only_from_itself: bool = False
    unlisted: bool = False


@dataclass(frozen=True)
class WrongTemperature:
    """This reason says that nothing gives a fluid as hot or cold as it is wanted."""

    wanted: Ingredient


@dataclass(frozen=True)
class NoLocation:
    """This reason says that no planet or platform meets these surface conditions."""

    conditions: tuple[SurfaceCondition, ...]


@dataclass(frozen=True)
class NoLab:
    """This reason says that no one lab takes all of a technology's packs."""

    packs: tuple[Ref, ...]
    # No lab at all takes these.
    refused_packs: tuple[Ref, ...]


@dataclass(frozen=True)
class NoMachine:
    """This reason says that no machine can craft a recipe, and what stands in the way."""

    categories: tuple[str, ...]
    obstacle: Literal["category", "fixed", "slots", "hidden", "conditions"]


Reason = Cycle | Lack | NotPlaced | NotMade | WrongTemperature | NoLocation | NoLab | NoMachine


@dataclass(frozen=True, slots=True)
class Cause:
    """A cause is something that nothing provides and that no other such thing holds up, with the reason why."""

    kind: CauseKind
    ref: Ref
    reason: Reason


@dataclass(frozen=True, slots=True)
class Explanation:
    """An explanation has the steps from something that is out of reach to its nearest root cause."""

    steps: tuple[ExplanationStep, ...]
    # False when the last steps are left out.
    is_whole: bool
    cause: Cause
