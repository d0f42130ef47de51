"""This module has the things that a graph's nodes stand for, and the rules that join them."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mkdocs_factorio.analysis.progression.causes import NeedKind
from mkdocs_factorio.analysis.progression.results import Provision
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.sources import Source


class Need(NamedTuple):
    """A need is something to be had that is no prototype, such as electricity or a lab for some packs."""

    kind: NeedKind
    # A need that nothing can meet always has a subject, which is the prototype to report.
    subject: Ref | None = None
    # It tells apart needs of one kind and subject.
    detail: Hashable = None


Key = Ref | Source | Need


class OnLocation(NamedTuple):
    """This stands for having or doing something on one planet or kind of platform. A bare key means on any."""

    key: Key
    location: Ref


class Rule(NamedTuple):
    """A rule says that its target is had on a location once all its needs are had there."""

    target: Key
    needs: tuple[Key, ...] = ()
    # These may be had on any location, and need not be brought.
    needs_anywhere: tuple[Key, ...] = ()
    # Where it applies. None stands for every location.
    locations: tuple[Ref, ...] | None = None
    # It takes something apart to get back what that was made of, as recycling does.
    is_reversal: bool = False
    # It can bring its target to another location and never gives the first of it, as emptying a barrel does.
    only_carries: bool = False
    # The rule holds only if this is granted.
    grant: "Grant | None" = None


class Root(NamedTuple):
    """A root cause is something that nothing provides, and that waits for no other such thing."""

    key: Key
    # If it waits for itself, this is the chain of needs from it back to it.
    cycle: tuple[Key, ...] = ()
    # The technologies that a player has researched when this stops them.
    researched: tuple[Key, ...] = ()


# Why something is granted:
# - "fact": a script plainly adds it to the map or to the starting kit;
# - "declared": `script_unlocks` lists it;
# - "evidence": a script seems to provide it;
# - "last-resort": a prototype provides it in a way that is no supply, such as the salvage of one wreck;
# - "unexplained": shown content needs it, and nothing is seen to provide it;
# - "withdrawn": the same, for something that a mod hid or removed.
Basis = Literal["fact", "declared", "evidence", "last-resort", "unexplained", "withdrawn"]


@dataclass(frozen=True, eq=False, slots=True)
class Grant:
    """A grant supposes that something is provided although the prototypes do not say so. Rules name their grant."""

    subject: Ref
    basis: Basis
    # Of grants that would do alike, the one that sorts first is kept.
    preference: tuple[int, ...] = ()
    # What a script does, for a fact and for what is declared or has evidence.
    provision: Provision | None = None
    # What it stands in for, if nothing explains it.
    root: Root | None = None
    # It holds even if nothing would be out of reach without it.
    is_certain: bool = False
    # It is a second choice, for the case that the way to these conditions of the first needs the subject itself.
    skipped_conditions: tuple[Key, ...] = ()

    @property
    def is_explained(self) -> bool:
        """Return whether what rests on it counts as reachable."""
        return self.basis not in ("unexplained", "withdrawn")


NodeKey = Key | OnLocation | Grant


def without_location(key: NodeKey) -> Key | Grant:
    """Return what a node stands for, whichever location it is on."""
    return key.key if isinstance(key, OnLocation) else key


def subject_of(key: NodeKey) -> Ref | None:
    """Return the prototype that a node is about, or None for a need that many share."""
    key = without_location(key)
    if isinstance(key, Ref):
        return key
    return key.origin if isinstance(key, Source) else key.subject


def kind_of(key: NodeKey) -> str:
    """Return the base type of a prototype, the kind of a source or need, or "grant"."""
    key = without_location(key)
    if isinstance(key, Ref):
        return key.type
    return "grant" if isinstance(key, Grant) else key.kind
