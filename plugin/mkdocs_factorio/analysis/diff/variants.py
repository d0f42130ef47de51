"""This module joins the diffs of several variants, so that what they share is reported once.

Each thing that a diff reports has a key, which is equal in the diffs that report the same.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

from mkdocs_factorio.analysis.diff.result import Change, ChangedFinding, Consequence, Diff, FieldChange
from mkdocs_factorio.model.game import grouped


def _field_key(change: Change, field: FieldChange) -> Hashable:
    """Return the key of a changed field. It leaves out lists of machines and planets, which an optional mod adds to."""
    is_derived = field.key in ("made_in", "only_on", "not_on", "locations", "shapes")
    return change.ref, change.kind, field.key if is_derived else repr(field)


def _effect_key(effect: Consequence) -> Hashable:
    """Return the key of an effect. It leaves out the amounts, which differ with every setting."""
    return effect.ref, effect.what, effect.causes[:1]


def _finding_key(side: str, finding: ChangedFinding) -> Hashable:
    """Return the key of a finding, where `side` is "introduced" or "fixed"."""
    return side, finding.rule, finding.ref


def _reported_keys(diff: Diff) -> Iterator[Hashable]:
    """Yield the key of each change, field, effect, finding and removal in a diff."""
    for change in diff.changes:
        yield change.ref, change.kind
        yield from (_field_key(change, field) for field in change.fields)
        yield from map(_effect_key, change.consequences)
    yield from map(_effect_key, diff.effects)
    yield from (_finding_key("introduced", finding) for finding in diff.introduced)
    yield from (_finding_key("fixed", finding) for finding in diff.fixed)
    yield from diff.unmigrated


def _part_with_keys(diff: Diff, keys: set[Hashable]) -> Diff:
    """Return the part of a diff that has these keys. The consequences of a change that is left out become effects."""
    changes = []
    effects = [effect for effect in diff.effects if _effect_key(effect) in keys]
    for change in diff.changes:
        fields = tuple(field for field in change.fields if _field_key(change, field) in keys)
        own = tuple(effect for effect in change.consequences if _effect_key(effect) in keys)
        if fields or (change.kind != "changed" and (change.ref, change.kind) in keys):
            changes.append(replace(change, fields=fields, consequences=own))
        else:
            effects += (replace(effect, causes=effect.causes or (change.ref,)) for effect in own)
    kept = {change.ref for change in changes}
    return Diff(
        changes=tuple(
            replace(
                change,
                follows=change.follows if change.follows in kept else None,
                part_of=change.part_of if change.part_of in kept else None,
            )
            for change in changes
        ),
        effects=tuple(effects),
        introduced=tuple(finding for finding in diff.introduced if _finding_key("introduced", finding) in keys),
        fixed=tuple(finding for finding in diff.fixed if _finding_key("fixed", finding) in keys),
        unmigrated=tuple(removal for removal in diff.unmigrated if removal in keys),
        titles=diff.titles,
    )


def _without_default_effects(variant: Diff, default: Diff) -> Diff:
    """Return a variant's diff without the effects that the default options have too, under whichever cause."""
    outcomes = {(effect.ref, effect.what): effect.outcome for effect in default.effects}
    own = (effect for effect in variant.effects if outcomes.get((effect.ref, effect.what)) != effect.outcome)
    return replace(variant, effects=tuple(own))


def with_variants(default: Diff, variants: Mapping[str, Diff]) -> Diff:
    """Return the default options' diff, together with what each set of variants has and no other has."""
    variants = {name: _without_default_effects(diff, default) for name, diff in variants.items()}
    default_keys = set(_reported_keys(default))
    names_by_key = grouped((key, name) for name, diff in variants.items() for key in _reported_keys(diff))
    keys_by_names = grouped((names, key) for key, names in names_by_key.items() if key not in default_keys)
    shares = {}
    for names in sorted(keys_by_names, key=len, reverse=True):
        share = _part_with_keys(variants[names[0]], set(keys_by_names[names]))
        if not share.is_empty:
            shares[names] = share
    everywhere = (default, *variants.values())
    # A file that any variant ran was analysed.
    unseen = set.intersection(*({*diff.not_analysed, *diff.partly_analysed} for diff in everywhere))
    not_run = tuple(path for path in default.not_analysed if all(path in diff.not_analysed for diff in everywhere))
    return replace(
        default,
        variants=shares,
        dependencies=tuple(dict.fromkeys(change for diff in everywhere for change in diff.dependencies)),
        not_analysed=not_run,
        partly_analysed=tuple(sorted(unseen.difference(not_run))),
    )
