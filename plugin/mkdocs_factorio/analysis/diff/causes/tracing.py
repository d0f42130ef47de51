"""This module passes causes on from the prototypes where they start to all that depends on those."""

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.links import Dependency
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref

# Each prototype's causes are listed nearest first, and the prototypes are in the order of their distance from a change.
CausesByRef = dict[Ref, list[Ref]]

_MOST_CAUSES = 3


class Impact(NamedTuple):
    """This says that the change to the prototype `cause` acts on the prototype `target`."""

    cause: Ref
    target: Ref


def spread_causes(
    first_impacts: Iterable[Impact], dependencies: Iterable[Dependency], is_affected: Callable[[Ref], bool]
) -> CausesByRef:
    """Return the nearest few causes of each prototype that the impacts reach through affected prototypes alone."""
    dependents = grouped(dependencies)
    causes_by_ref: CausesByRef = {}
    waiting = deque(first_impacts)
    while waiting:
        cause, target = waiting.popleft()
        causes = causes_by_ref.setdefault(target, [])
        if cause not in causes and len(causes) < _MOST_CAUSES:
            causes.append(cause)
            waiting.extend(Impact(cause, ref) for ref in dependents.get(target, ()) if is_affected(ref))
    return causes_by_ref
