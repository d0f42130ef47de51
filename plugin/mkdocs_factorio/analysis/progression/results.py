"""This module has what progression says about one thing, and about one stage of the game."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mkdocs_factorio.analysis.progression.causes import Cause
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.scripts import Act
from mkdocs_factorio.model.sources import Source


class Era(NamedTuple):
    """An era is what a player has by some time: science packs, visited locations, and all that those let them do."""

    packs: frozenset[Ref] = frozenset()
    # The planets and kinds of platform that can be built on. The starting planet is among them in any real era.
    locations: frozenset[Ref] = frozenset()
    # The granted root causes on which much of the game rests, such as a starting kit.
    grants: frozenset[Ref] = frozenset()

    def includes(self, other: "Era") -> bool:
        """Return whether a player in this era has all that one in the other has."""
        return other.packs <= self.packs and other.locations <= self.locations and other.grants <= self.grants

    def joined_with(self, other: "Era") -> "Era":
        """Return the era that has all that either of the two has."""
        return Era(self.packs | other.packs, self.locations | other.locations, self.grants | other.grants)


@dataclass(frozen=True, slots=True)
class Reach:
    """A reach says how early a player gets something."""

    # A total order of how early it is; anything comes after what it needs.
    rank: int
    # The science packs needed to get there, in the order a player gets them. A technology's include its own.
    packs: tuple[Ref, ...]
    # The last technologies that it waits for.
    technologies: tuple[str, ...]
    # How an item or fluid is first obtained: a recipe, a technology that gives it, or a source.
    # None for what is there at the start, is handed out by a script, or is granted.
    via: Ref | Source | None = None
    era: Era = Era()  # noqa: RUF009
    # All the granted root causes that it rests on, explained or not. What is declared is none.
    grants: frozenset[Ref] = frozenset()


@dataclass(frozen=True, slots=True)
class Tier:
    """A tier holds the shown things that one more science pack opens, in the order of a game."""

    # Those that everything in the tier needs.
    packs: tuple[Ref, ...]
    new_packs: tuple[Ref, ...]
    technologies: tuple[str, ...]
    recipes: tuple[str, ...]
    # Items and fluids.
    items: tuple[Ref, ...]


@dataclass(frozen=True, slots=True)
class Provision:
    """A provision is something that a mod's script does for a player, and that the prototypes do not show."""

    ref: Ref
    # A recipe is `crafted` where the script does the work of a machine.
    act: Act | Literal["crafted"]
    # True when it is listed under `script_unlocks`; otherwise it is assumed, from the source line.
    declared: bool = False
    # `__mod__/file.lua:line`; empty when no script is known to name it.
    source_line: str = ""
    # Whose script does it.
    mod: str = ""
    # Where it happens. Empty for what happens where a game starts, or nowhere in particular.
    locations: tuple[Ref, ...] = ()
    # Whether it is part of what a player starts with.
    at_start: bool = False
    # What the author says that it comes after.
    conditions: tuple[Ref, ...] = ()

    @property
    def entry(self) -> str:
        """Return the entry that declares it under `script_unlocks`."""
        return f"{self.ref.type}:{self.ref.name}"


class UnexplainedRoot(NamedTuple):
    """This is a root cause that is granted although no script is seen to provide it."""

    cause: Cause
    # The entry of `script_unlocks` that would declare it, such as `item:star-dust`.
    entry: str
    # The shown recipes and technologies that rest on it.
    resting: tuple[Ref, ...]
