"""This package traces an effect back to the edits that enter it. An effect that cannot be traced gets no cause."""

from collections.abc import Mapping
from functools import cached_property

from mkdocs_factorio.analysis.diff.causes.costs import trace_raw_costs, trace_research_costs
from mkdocs_factorio.analysis.diff.causes.progress import trace_progress
from mkdocs_factorio.analysis.diff.causes.tracing import CausesByRef
from mkdocs_factorio.analysis.diff.result import Change, Subject
from mkdocs_factorio.analysis.diff.sides import Sides
from mkdocs_factorio.model.prototypes import Ref


class Causes:
    """This finds the changes that lead to each effect of one comparison."""

    def __init__(self, sides: Sides, changes: Mapping[Ref, Change], affected: Mapping[Subject, set[Ref]]) -> None:
        self._sides = sides
        self._changes = changes
        self._affected = affected

    def causes_of(self, ref: Ref, subject: Subject) -> tuple[Ref, ...]:
        """Return the changes behind an effect on a prototype, nearest first, or none if its own edit is among them."""
        if subject == "raw_cost":
            traced = self._of_raw_costs
        elif subject == "cumulative_cost":
            traced = self._of_research_costs
        else:
            traced = self._of_progress
        causes = traced.get(ref, [])
        return () if ref in causes else tuple(causes)

    @cached_property
    def distance_ranks(self) -> Mapping[Ref, int]:
        """Return a rank for each prototype whose tier or reachability moved, which is lower nearer to a change."""
        return {ref: position for position, ref in enumerate(self._of_progress)}

    @cached_property
    def _of_progress(self) -> CausesByRef:
        """Return the causes for each prototype whose tier or reachability moved."""
        return trace_progress(self._sides, self._changes)

    @cached_property
    def _of_raw_costs(self) -> CausesByRef:
        """Return the causes for each recipe whose raw cost moved."""
        return trace_raw_costs(self._sides, self._changes, self._affected["raw_cost"], self._of_progress)

    @cached_property
    def _of_research_costs(self) -> CausesByRef:
        """Return the causes for each technology whose cumulative cost moved."""
        return trace_research_costs(self._sides, self._changes, self._affected["cumulative_cost"])
