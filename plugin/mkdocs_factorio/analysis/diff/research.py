"""This module compares the cost and the effects in two records of a technology."""

import math
from collections.abc import Iterator

from mkdocs_factorio.analysis.diff.properties import set_changes
from mkdocs_factorio.analysis.diff.result import FieldChange
from mkdocs_factorio.analysis.dump.values import Record, ref_of
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.formula import parse_formula
from mkdocs_factorio.model.prototypes import Ref

_LEVELS_COMPARED = 30
_COST_KEYS = ("trigger", "count", "count_formula", "level", "max_level", "ingredients", "time")


def research_cost(technology: Record) -> Record:
    """Return those keys of a technology's record that say what it takes to research."""
    return {key: technology[key] for key in _COST_KEYS if key in technology}


def research_cost_changes(before: Record, after: Record, differing_keys: set[str]) -> Iterator[FieldChange]:
    """Yield a change if a technology's trigger, or else its count of units at some level, is another than before."""
    if before.get("trigger") or after.get("trigger"):
        if "trigger" in differing_keys and _shown_trigger(before) != _shown_trigger(after):
            yield FieldChange("trigger", research_cost(before), research_cost(after))
    elif differing_keys & {"count", "count_formula"} and not _have_same_counts(before, after):
        yield FieldChange("count", unit_count(before), unit_count(after))


def unit_count(technology: Record) -> Record:
    """Return a technology's `count`, and its `count_formula` if there are further levels for that to apply to."""
    has_levels = technology.get("max_level") != technology.get("level")
    return {"count": technology.get("count"), "count_formula": technology.get("count_formula") if has_levels else None}


def _shown_trigger(technology: Record) -> Record | None:
    """Return a technology's trigger, without its description if it has a target: the game then does not show that."""
    trigger: Record | None = technology["trigger"]
    return trigger | {"description": ""} if trigger and trigger["targets"] else trigger


def _have_same_counts(before: Record, after: Record) -> bool:
    """Return whether two records of a technology take equally many units at each of its first levels."""
    if before.get("count") != after.get("count"):
        return False
    if "count_formula" not in before or "count_formula" not in after:
        return True
    first = int(after.get("level", 1))
    last = first + _LEVELS_COMPARED
    for record in (before, after):
        if isinstance(record.get("max_level"), int | float):
            last = min(last, int(record["max_level"]))
    levels = range(first + 1, last + 1)
    try:
        return all(math.isclose(_count_at(before, level), _count_at(after, level), rel_tol=1e-12) for level in levels)
    except FactorioError:
        return False


def _count_at(technology: Record, level: int) -> float:
    """Return the units that a level of a technology takes, unrounded."""
    text = technology["count_formula"]
    if text is None:
        return float(technology.get("count") or 0)
    variables = {"L": level, "l": level}
    try:
        return parse_formula(text).evaluate(variables)
    except FactorioError:
        return parse_formula(text, legacy=True).evaluate(variables)


def shown_effects(technology: Record) -> list[Record]:
    """Return a technology's effects as the game shows them: only a placeholder has a description, and needs one."""
    effects = []
    for effect in technology.get("effects", ()):
        if effect["type"] != "nothing":
            effects.append(effect | {"description": ""})
        elif effect["description"]:
            effects.append(effect)
    return effects


def effect_changes(before: Record, after: Record) -> Iterator[FieldChange]:
    """Yield the effects of a technology whose value changed, and then those that went and those that came."""
    old, new = _effects_by_subject(before), _effects_by_subject(after)
    removed, added = [], []
    for subject in sorted(old.keys() | new.keys(), key=str):
        if subject not in new:
            removed += old[subject]
        elif subject not in old:
            added += new[subject]
        elif old[subject] != new[subject]:
            yield FieldChange("effects", old[subject], new[subject])
    yield from set_changes("effects", removed, added)


def _effects_by_subject(technology: Record) -> dict[tuple[str, Ref | None], list[Record]]:
    """Return a technology's shown effects by their type and target, in an order that the Lua does not decide."""
    by_subject: dict[tuple[str, Ref | None], list[Record]] = {}
    for effect in sorted(shown_effects(technology), key=lambda effect: (effect["value"] or 0, effect["description"])):
        target = ref_of(effect["target"]) if effect["target"] else None
        by_subject.setdefault((effect["type"], target), []).append(effect)
    return by_subject
