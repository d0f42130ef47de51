"""This module writes a diff as the data of its JSON, with nothing folded or left out."""

from typing import Any

from mkdocs_factorio.analysis.diff.result import Change, ChangedFinding, Consequence, Diff, FieldChange, Unmigrated
from mkdocs_factorio.analysis.dump.values import plain
from mkdocs_factorio.text.diff.effects import effect_words
from mkdocs_factorio.text.diff.fields import field_words
from mkdocs_factorio.text.diff.notes import note_words
from mkdocs_factorio.text.diff.outline import removal_sentences, summary
from mkdocs_factorio.text.diff.values import value_words
from mkdocs_factorio.text.language import ENGLISH

_FORMAT = 1


def as_json(diff: Diff) -> dict[str, Any]:
    """Return a diff and its variants as plain data, ready for `json.dumps`."""
    return {
        "format": _FORMAT,
        "summary": summary(diff),
        "notes": list(note_words(ENGLISH, diff)),
        "dependencies": [dependency._asdict() for dependency in diff.dependencies],
        "not_analysed": list(diff.not_analysed),
        "partly_analysed": list(diff.partly_analysed),
        **_results_json(diff),
        "variants": [{"names": list(names), **_results_json(variant)} for names, variant in diff.variants.items()],
    }


def _results_json(diff: Diff) -> dict[str, Any]:
    """Return the keys that a diff and each of its variants have alike: changes, effects, removals and findings."""
    return {
        "changes": [_change_json(diff, change) for change in diff.changes],
        "effects": [_effect_json(diff, effect) for effect in diff.effects],
        "unmigrated": [_removal_json(diff, removal) for removal in diff.unmigrated],
        "findings": {
            "introduced": [_finding_json(finding) for finding in diff.introduced],
            "fixed": [_finding_json(finding) for finding in diff.fixed],
        },
    }


def _change_json(diff: Diff, change: Change) -> dict[str, Any]:
    return {
        **plain(change.ref),
        "kind": change.kind,
        "title": change.title,
        "old_name": change.old_name or None,
        "replaced_by": plain(change.replaced_by),
        "follows": plain(change.follows),
        "hidden": change.hidden,
        "part_of": plain(change.part_of),
        "fields": [_field_json(diff, change, field) for field in change.fields],
        "effects": [_effect_json(diff, effect) for effect in change.consequences],
    }


def _field_json(diff: Diff, change: Change, field: FieldChange) -> dict[str, Any]:
    """Return a changed field's key, with its label and both its values in English words."""
    words = field_words(ENGLISH, change, field)
    before, after = words.before, words.after
    # A sentence names only the first few. But every machine for every new recipe would be too much even here.
    is_sentence = words.label == words.line
    if is_sentence and (field.key, field.form) != ("made_in", "fact"):
        before = () if field.before is None else value_words(ENGLISH, field.before)
        after = () if field.after is None else value_words(ENGLISH, field.after)
    return {
        "field": field.dump_key,
        "label": diff.plain(words.label),
        "before": diff.plain(before) or None,
        "after": diff.plain(after) or None,
    }


def _effect_json(diff: Diff, effect: Consequence) -> dict[str, Any]:
    words = effect_words(ENGLISH, effect)
    return {
        **plain(effect.ref),
        "title": diff.title(effect.ref),
        "effect": effect.what,
        "message": f"{diff.title(effect.ref)} {diff.plain(words.words)}",
        "before": diff.plain(words.before),
        "after": diff.plain(words.after),
        "size": effect.size,
        "prominence": effect.prominence,
        "causes": plain(effect.causes),
    }


def _removal_json(diff: Diff, removal: Unmigrated) -> dict[str, Any]:
    return {
        **plain(removal.ref),
        "successor": plain(removal.successor),
        "message": diff.plain(removal_sentences([removal])),
    }


def _finding_json(finding: ChangedFinding) -> dict[str, Any]:
    return {"rule": finding.rule, **plain(finding.ref), "message": finding.message, "severity": finding.severity}
