"""This module makes the lines of a report that tell how fields changed."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import Change, FieldChange
from mkdocs_factorio.model.prototypes import Phrase
from mkdocs_factorio.text.diff.fields import FieldWords, field_words
from mkdocs_factorio.text.diff.values import joined
from mkdocs_factorio.text.language import Language


class FieldLine(NamedTuple):
    """This is one changed field in words, with a change that has it."""

    change: Change
    field: FieldChange
    words: FieldWords

    @property
    def text(self) -> Phrase:
        """Return the whole line. Two edits count as the same if this is equal."""
        return self.words.line


def field_line(language: Language, change: Change, field: FieldChange) -> FieldLine:
    return FieldLine(change, field, field_words(language, change, field))


def merge_list_lines(language: Language, lines: Iterable[FieldLine]) -> tuple[FieldLine, ...]:
    """Return the lines without repeats, and with one line for all the tables that the same list gained, or lost."""
    groups: dict[Hashable, list[FieldLine]] = {}
    for position, line in enumerate(lines):
        key: Hashable = position
        if _adds_or_removes_a_table(line.field):
            key = (line.change.ref, line.field.path, line.field.after is None)
        groups.setdefault(key, []).append(line)
    merged: dict[Phrase, FieldLine] = {}
    for group in groups.values():
        line = _list_line(language, group) if len(group) > 1 else group[0]
        merged.setdefault(line.text, line)
    return tuple(merged.values())


def _adds_or_removes_a_table(field: FieldChange) -> bool:
    """Return whether a property is a table on one side and absent on the other."""
    return field.key == "properties" and {type(field.before), type(field.after)} == {dict, type(None)}


def _list_line(language: Language, lines: Sequence[FieldLine]) -> FieldLine:
    """Return one line for several tables that a list gained or lost: `Pipe connections, 3 added: a; b; c`."""
    first, count = lines[0], len(lines)
    name = first.words.label
    before: Phrase = ()
    after: Phrase = ()
    if first.field.after is None:
        label = language.nphrase("%(field)s, %(count)s removed", "%(field)s, %(count)s removed", count, field=name)
        before = joined([line.words.before for line in lines], "; ")
    else:
        label = language.nphrase("%(field)s, %(count)s added", "%(field)s, %(count)s added", count, field=name)
        after = joined([line.words.after for line in lines], "; ")
    text = language.phrase("%(field)s: %(value)s", field=label, value=before or after)
    return first._replace(words=FieldWords(label, before, after, text))
