"""This module words the values of the gameplay fields that a dump knows only by their names in the prototype API."""

import re
from difflib import SequenceMatcher
from typing import Any

from mkdocs_factorio.analysis.diff.properties import (
    ANY_BY_DEFAULT,
    CURVE_MARK,
    LISTS_WITH_A_DEFAULT,
    differences,
    is_table,
)
from mkdocs_factorio.analysis.diff.result import FieldChange, FieldPath
from mkdocs_factorio.analysis.dump.properties import boolean_defaults
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.diff.labels import number_wording, path_words
from mkdocs_factorio.text.diff.values import WordedSides, distinct_sides, none_words, value_words
from mkdocs_factorio.text.language import Language

LONGEST_TEXT = 60
_ZERO_BY_DEFAULT = ("amount", "decrease", "percent")
_TOKEN = re.compile(r"\s*(?:[\w.]+|.)", re.DOTALL)


def property_sides(language: Language, field: FieldChange) -> WordedSides:
    """Return a changed property's two values in words, with a word such as "default" for a side that lacks it."""
    old, new = field.before, field.after
    unset = _unset_words(language, field.path, new if old is None else old)
    if isinstance(old, str) and isinstance(new, str) and max(len(old), len(new)) > LONGEST_TEXT:
        return differing_stretches(old, new)
    return distinct_sides(language, old, new, lambda _, value: _property_words(language, field.path, value), unset)


def differing_stretches(old: str, new: str) -> WordedSides:
    """Return two long texts cut down to the stretches that differ, each with a word or so around it."""
    old_tokens, new_tokens = _TOKEN.findall(old), _TOKEN.findall(new)
    old_stretches, new_stretches = [], []
    for edits in SequenceMatcher(None, old_tokens, new_tokens).get_grouped_opcodes(2):
        _, old_start, _, new_start, _ = edits[0]
        _, _, old_end, _, new_end = edits[-1]
        old_stretches.append("".join(old_tokens[old_start:old_end]))
        new_stretches.append("".join(new_tokens[new_start:new_end]))
    return WordedSides((_shortened(f"…{'…'.join(old_stretches)}…"),), (_shortened(f"…{'…'.join(new_stretches)}…"),))


def _shortened(text: str) -> str:
    """Return a text, cut off with an ellipsis if it would fill more than a line."""
    return text if len(text) <= 2 * LONGEST_TEXT else f"{text[: 2 * LONGEST_TEXT]}…"


def _unset_words(language: Language, path: FieldPath, other: Any) -> Phrase:
    """Return what it means that a side lacks a property whose value is `other` on the other side."""
    if path[-1] in ANY_BY_DEFAULT:
        return language.phrase("any")
    if path[-1] in LISTS_WITH_A_DEFAULT:
        return language.phrase("default")
    if isinstance(other, dict | list) or path[-1] in _ZERO_BY_DEFAULT:
        return none_words(language)
    is_flipped = isinstance(other, bool) and (path[-1], not other) in boolean_defaults()
    return value_words(language, not other) if is_flipped else language.phrase("default")


def _is_pair_of_numbers(value: object) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(type(part) in (int, float) for part in value)


def _property_words(language: Language, path: FieldPath, value: Any) -> Phrase:
    """Return a property's value in words: a number with its unit, and a table as a list of its innermost values."""
    if type(value) in (int, float):
        return number_wording(path)(language, value)
    if isinstance(value, str):
        return (_shortened(value),) if value else none_words(language)
    if isinstance(value, list) and CURVE_MARK in str(path[-1]) and all(map(_is_pair_of_numbers, value)):
        wording = number_wording(path)
        points = ((language.number(place), ": ", *wording(language, height)) for place, height in value)
        return language.joined(("(", *point, ")") for point in points)
    if not is_table(value):
        return value_words(language, value)
    parts = []
    for inner_path, _, inner_value in differences(None, value):
        words = _property_words(language, inner_path, inner_value)
        if inner_path[-1] == "percent":
            # Its sign says what it is.
            parts.append(words)
        elif inner_path[-1] != "type":
            name = [step for step in inner_path if step][-1:]
            parts.append((*path_words(language, tuple(name)), " ", *words))
    return language.joined(parts) or value_words(language, value)
