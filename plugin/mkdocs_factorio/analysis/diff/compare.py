"""This module holds two dumps against each other."""

from dataclasses import replace

from mkdocs_factorio.analysis.diff.changes import find_changes
from mkdocs_factorio.analysis.diff.dependencies import dependency_changes
from mkdocs_factorio.analysis.diff.effects import find_consequences
from mkdocs_factorio.analysis.diff.findings import findings_of, fixed_findings, unmatched
from mkdocs_factorio.analysis.diff.lua_files import changed_and_partly_run, changed_but_not_run
from mkdocs_factorio.analysis.diff.result import Diff, PrerequisiteEdge
from mkdocs_factorio.analysis.diff.saves import find_unmigrated
from mkdocs_factorio.analysis.diff.sides import Records, line_up, titles_of
from mkdocs_factorio.analysis.dump.methods import differing_parts
from mkdocs_factorio.analysis.dump.values import Dump
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.migrations import Renames


def compare(before: Dump, after: Dump, renames: Renames) -> Diff:
    """Return all that differs between two dumps, and what follows from it. Only what both hold is compared."""
    sides = line_up(before, after, renames)
    changes = find_changes(sides)
    consequences = find_consequences(sides, changes)
    own_consequences = grouped((effect.ref, effect) for effect in consequences if effect.ref in changes)
    unmigrated = tuple(find_unmigrated(sides, changes, renames))
    # A finding that moves to a new name is no news, whether or not a migration says so.
    present_names = {lost.ref: lost.successor for lost in unmigrated if lost.successor} | dict(sides.renamed)
    old_findings, new_findings = [], []
    if "findings" in before and "findings" in after and "findings" not in differing_parts(before, after):
        old_findings = [replace(old, ref=present_names.get(old.ref, old.ref)) for old in findings_of(before)]
        new_findings = findings_of(after)
    old_edges, new_edges = _prerequisite_edges(sides.before), _prerequisite_edges(sides.after)
    return Diff(
        changes=tuple(replace(change, consequences=own_consequences.get(ref, ())) for ref, change in changes.items()),
        effects=tuple(effect for effect in consequences if effect.ref not in changes),
        introduced=tuple(unmatched(new_findings, old_findings)),
        fixed=tuple(fixed_findings(old_findings, new_findings, sides.after)),
        unmigrated=unmigrated,
        added_edges=tuple(sorted(new_edges - old_edges)),
        removed_edges=tuple(sorted(old_edges - new_edges)),
        mismatches=sides.mismatches,
        dependencies=tuple(dependency_changes(before, after)),
        not_analysed=changed_but_not_run(before, after),
        partly_analysed=changed_and_partly_run(before, after, without_effect=not changes),
        titles={ref: title for ref, title in titles_of(before).items() if ref not in sides.renamed} | titles_of(after),
    )


def _prerequisite_edges(records: Records) -> set[PrerequisiteEdge]:
    """Return every arrow of a dump's technology tree."""
    technologies = (ref for ref in records if ref.type == "technology")
    return {(needed, ref.name) for ref in technologies for needed in records[ref].get("prerequisites", ())}
