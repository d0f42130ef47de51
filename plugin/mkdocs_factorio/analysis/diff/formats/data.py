"""The report as JSON, with nothing folded or left out."""

from typing import Any

from mkdocs_factorio.analysis.diff.formats.outline import summary
from mkdocs_factorio.analysis.diff.result import Change, ChangedFinding, Consequence, Diff
from mkdocs_factorio.analysis.dump.values import plain

_FORMAT = 1


def as_json(diff: Diff) -> dict[str, Any]:
    return {
        "format": _FORMAT,
        "summary": summary(diff),
        "notes": list(diff.notes),
        "changes": [_change(diff, change) for change in diff.changes],
        "effects": [_consequence(diff, effect) for effect in diff.effects],
        "unmigrated": [
            plain(one.ref)
            | {
                "successor": plain(one.successor),
                "message": f"The {one.ref.type} {one.ref.name} {diff.plain(one.words)}",
            }
            for one in diff.unmigrated
        ],
        "findings": {"introduced": list(map(_finding, diff.introduced)), "fixed": list(map(_finding, diff.fixed))},
    }


def _change(diff: Diff, change: Change) -> dict[str, Any]:
    return {
        **plain(change.ref),
        "kind": change.kind,
        "title": change.title,
        "old_name": change.old_name or None,
        "replaced_by": plain(change.replaced_by),
        "follows": plain(change.follows),
        "hidden": change.hidden,
        "fields": [
            {
                "field": field.key,
                "label": diff.plain(field.label),
                "before": diff.plain(field.before) or None,
                "after": diff.plain(field.after) or None,
            }
            for field in change.fields
        ],
        "effects": [_consequence(diff, consequence) for consequence in change.consequences],
    }


def _consequence(diff: Diff, effect: Consequence) -> dict[str, Any]:
    return {
        **plain(effect.ref),
        "title": effect.title,
        "effect": effect.what,
        "message": f"{effect.title} {diff.plain(effect.words)}",
        "before": diff.plain(effect.before),
        "after": diff.plain(effect.after),
        "size": effect.size,
        "prominence": effect.prominence,
        "causes": plain(effect.causes),
    }


def _finding(finding: ChangedFinding) -> dict[str, Any]:
    return {"rule": finding.rule, **plain(finding.ref), "message": finding.message, "severity": finding.severity}
