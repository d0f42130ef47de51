"""This module writes a report as a draft section for changelog.txt, in the format that the game insists on."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import Change, Diff
from mkdocs_factorio.analysis.dump.generation import NOISE_TYPES
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff.entries import ReportEntry, shaped_by
from mkdocs_factorio.text.diff.field_lines import FieldLine
from mkdocs_factorio.text.diff.fields import topic_words
from mkdocs_factorio.text.diff.nouns import noun
from mkdocs_factorio.text.diff.outline import names_with_noun, one_line, variants_title
from mkdocs_factorio.text.diff.players import explained_keys
from mkdocs_factorio.text.diff.report import Report
from mkdocs_factorio.text.diff.values import joined
from mkdocs_factorio.text.diff.world import shaped_words
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.lists import first_few

_SEPARATOR = "-" * 99
# The game lists these in this order.
_CATEGORIES = ("Features", "Graphics", "Balancing", "Changes", "Locale")
_CATEGORY_OF_FIELD = (
    dict.fromkeys(("icon", "colour"), "Graphics")
    | dict.fromkeys(("title", "description", "factoriopedia_description"), "Locale")
    | dict.fromkeys(
        ("subgroup", "order", "menu_position", "hidden", "hidden_in_factoriopedia", "fluid_order"), "Changes"
    )
)
# A player would not read the values of these fields.
_WITHOUT_VALUES = ("description", "factoriopedia_description", "subgroup", "order", "generation")
_MOST_EFFECTS = 5
_MOST_NAMED = 8
# A field that changed in more ways than this is told without its values.
_MOST_VALUES = 4


class _ChangelogLine(NamedTuple):
    """This is one sentence of the changelog, and the category that it stands under."""

    category: str
    sentence: Phrase


class _FieldEdit(NamedTuple):
    """This is one line of a report's entry, with the prototypes that the entry lists."""

    line: FieldLine
    refs: list[Ref]


def as_changelog(diff: Diff, version: str) -> str:
    """Return a section of changelog.txt for this version, with what players would notice of a diff and its variants."""
    diffs_by_opening = {"": diff}
    for names, variant in diff.variants.items():
        diffs_by_opening[f"{variants_title(names)}: "] = variant

    texts: dict[str, list[str]] = {category: [] for category in _CATEGORIES}
    for opening, part in diffs_by_opening.items():
        for category, sentence in _report_lines(Report(ENGLISH, part)):
            text = one_line(opening + part.plain(sentence))
            texts[category].append(" ".join(text.split()))

    lines = [_SEPARATOR, f"Version: {version}"]
    for category in _CATEGORIES:
        if texts[category]:
            lines.append(f"  {category}:")
            # The game refuses a line that occurs twice in a category.
            lines += [f"    - {text}" for text in dict.fromkeys(texts[category])]
    return "\n".join(lines) + "\n"


def _report_lines(report: Report) -> Iterator[_ChangelogLine]:
    """Yield the lines for the visible prototypes, then for map generation, then for the major effects."""
    for group, entries in report.sections.items():
        if group not in NOISE_TYPES:
            visible = [entry for entry in entries if not entry.first.hidden]
            yield from _name_lines(group, visible)
            yield from _edit_lines(group, [entry for entry in visible if entry.kind in ("changed", "renamed")])
    if shaped := shaped_by(report.diff.changes):
        yield _ChangelogLine("Balancing", ("Changed the map generation of ", *shaped_words(ENGLISH, shaped), "."))
    yield from _effect_lines(report)


def _effect_lines(report: Report) -> Iterator[_ChangelogLine]:
    """Yield a line for the first major effect of each cause, up to a limit. The same words are used only once."""
    subjects: dict[Phrase, Ref] = {}
    for cause in report.causes:
        major = [shared for shared in cause.effects.leading if shared.first.prominence == "major"]
        if major:
            subjects.setdefault(major[0].words, major[0].first.ref)
    for words, ref in list(subjects.items())[:_MOST_EFFECTS]:
        yield _ChangelogLine("Balancing", (f"As a result, the {ref.type} ", ref, " ", *words, "."))


def _name_lines(group: str, entries: Iterable[ReportEntry]) -> Iterator[_ChangelogLine]:
    """Yield the lines that say which prototypes of a group were added, removed, replaced and renamed."""
    changes: list[Change] = []
    for entry in entries:
        changes += entry.changes
    for kind, category in (("added", "Features"), ("removed", "Changes")):
        refs = [change.ref for change in changes if change.kind == kind and not change.replaced_by]
        if refs:
            yield _ChangelogLine(category, (f"{kind.capitalize()} ", *names_with_noun(refs, group, _MOST_NAMED), "."))
    for change in changes:
        if change.replaced_by:
            replaced = names_with_noun([change.ref], group)
            yield _ChangelogLine("Changes", ("Replaced ", *replaced, " with ", change.replaced_by, "."))
    renames = [f"{change.old_name} to {change.ref.name}" for change in changes if change.old_name]
    if renames:
        listed = first_few(ENGLISH, renames, _MOST_NAMED)
        yield _ChangelogLine("Changes", (f"Renamed the {noun(group, len(renames))} ", *listed, "."))


def _edit_lines(group: str, entries: Iterable[ReportEntry]) -> Iterator[_ChangelogLine]:
    """Yield one line for each category and list of prototypes, with a clause for each of their edits."""
    edits_by_topic: dict[tuple[str, Phrase], list[_FieldEdit]] = {}
    for entry in entries:
        explained = explained_keys({line.field.key for line in entry.lines})
        for line in entry.lines:
            if line.field.key not in explained:
                topic = topic_words(ENGLISH, line.change, line.field)
                edits_by_topic.setdefault((_category(line), topic), []).append(_FieldEdit(line, entry.refs))

    clauses_by_subject: dict[tuple[str, tuple[Ref, ...]], list[Phrase]] = {}
    for (category, topic), edits in edits_by_topic.items():
        for clause, refs in _refs_by_clause(topic, edits).items():
            clauses_by_subject.setdefault((category, tuple(dict.fromkeys(refs))), []).append(clause)

    for (category, subjects), clauses in clauses_by_subject.items():
        names = first_few(ENGLISH, subjects, _MOST_NAMED)
        yield _ChangelogLine(category, (*names, f" ({noun(group, len(subjects))}): ", *joined(clauses, "; "), "."))


def _refs_by_clause(topic: Phrase, edits: Sequence[_FieldEdit]) -> dict[Phrase, list[Ref]]:
    """Return the clauses for the edits of one field, each with its prototypes. Too many become one without values."""
    clauses = [_clause(edit.line) for edit in edits]
    if len(set(clauses)) > _MOST_VALUES:
        labels = {edit.line.words.label for edit in edits}
        is_one_value = len(labels) == 1 and edits[0].line.field.form == "value"
        subject = labels.pop() if is_one_value else topic
        clauses = [(*subject, " changed")] * len(edits)
    refs_by_clause: dict[Phrase, list[Ref]] = {}
    for clause, edit in zip(clauses, edits, strict=True):
        refs_by_clause.setdefault(clause, []).extend(edit.refs)
    return refs_by_clause


def _category(line: FieldLine) -> str:
    """Return the changelog's category for an edit, such as Balancing or Locale."""
    default = "Changes" if line.change.group == "mod-setting" else "Balancing"
    return _CATEGORY_OF_FIELD.get(line.field.dump_key, default)


def _clause(line: FieldLine) -> Phrase:
    """Return an edit as a changelog words it: `Stack size changed from 50 to 100`."""
    words = line.words
    if line.field.key in _WITHOUT_VALUES and words.label != words.line:
        return (*topic_words(ENGLISH, line.change, line.field), " changed")
    if words.before and words.after:
        return (*words.label, " changed from ", *words.before, " to ", *words.after)
    return words.line
