"""What progression says about one thing, and about one stage of the game."""

from dataclasses import dataclass
from typing import Literal

from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.model.sources import Source

CauseKind = Literal["never-unlocked", "no-machine", "no-lab", "no-source", "unreachable"]


@dataclass(frozen=True, slots=True)
class Reach:
    # A total order of how early it is; anything comes after what it needs.
    rank: int
    # The science packs needed to get there, in the order a player gets them. A technology's include its own.
    packs: tuple[Ref, ...]
    # The last technologies that it waits for.
    technologies: tuple[str, ...]
    # How an item or fluid is first obtained: a recipe, a technology that gives it, or a source. None at the start.
    via: Ref | Source | None = None
    # When not empty, the prototypes alone give no way there, and this is an estimate that holds if a script
    # provides these things. `Progression.why_not` then says what is missing, and a page should say so too.
    assumes: tuple[Ref, ...] = ()


@dataclass(frozen=True, slots=True)
class Tier:
    """What opens with one more science pack. Hidden things are left out, and the rest is in order of rank."""

    # Those that everything in the tier needs.
    packs: tuple[Ref, ...]
    new_packs: tuple[Ref, ...]
    technologies: tuple[str, ...]
    recipes: tuple[str, ...]
    # Items and fluids.
    items: tuple[Ref, ...]


@dataclass(frozen=True, slots=True)
class Cause:
    """Something that nothing provides, and that is not held up by another such thing."""

    kind: CauseKind
    ref: Ref
    phrase: Phrase
