"""This module writes a report as plain text for a terminal."""

from collections.abc import Iterator

from mkdocs_factorio.analysis.diff.result import Diff
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.diff import outline
from mkdocs_factorio.text.diff.entries import ReportEntry
from mkdocs_factorio.text.diff.notes import note_words
from mkdocs_factorio.text.diff.nouns import heading
from mkdocs_factorio.text.diff.report import Report
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.lists import cut_short

_SIGNS = {"added": "+", "removed": "-", "changed": "~", "renamed": ">"}
_MOST_FINDINGS = 50
_MOST_REPEATED_NAMES = 12


def as_text(diff: Diff) -> str:
    """Return the report of a diff and its variants for a terminal."""
    lines = [outline.summary(diff), *note_words(ENGLISH, diff), *_report_lines(Report(ENGLISH, diff))]
    for names, variant in diff.variants.items():
        lines += ["", f"== {outline.variants_title(names)} ==", *_report_lines(Report(ENGLISH, variant))]
    return "".join(f"{outline.one_line(line).rstrip()}\n" for line in lines)


def _report_lines(report: Report) -> Iterator[str]:
    """Yield the lines of every section: the changes by group, then effects, removals and findings."""
    diff = report.diff
    named_before: set[Ref] = set()
    for group, entries in report.sections.items():
        yield from ("", heading(ENGLISH, group))
        for entry in entries:
            yield from _entry_lines(diff, entry, named_before)
            named_before.update(entry.refs)
    yield from _list_lines(diff, "Effects", "*", outline.cause_bullets(report))
    yield from _list_lines(diff, "No migration", "!", outline.removal_bullets(report, len(report.removals)))
    yield from _list_lines(diff, "Findings introduced", "!", outline.finding_bullets(report.introduced, _MOST_FINDINGS))
    yield from _list_lines(diff, "Findings fixed", "*", outline.finding_bullets(report.fixed, _MOST_FINDINGS))


def _entry_lines(diff: Diff, entry: ReportEntry, named_before: set[Ref]) -> Iterator[str]:
    """Yield a line for each prototype of an entry, then its details. A long list only counts those named before."""
    changes = cut_short(entry.changes, _MOST_REPEATED_NAMES)
    listed = [*changes.shown, *(change for change in changes.rest if change.ref not in named_before)]
    names = [f"  {_SIGNS[change.kind]} {change.title} ({change.ref.name})" for change in listed]
    if len(listed) < changes.total:
        names.append(f"    and {changes.total - len(listed):,} more of those above")
    bullet = outline.entry_bullet(entry)
    for name in names[:-1]:
        yield f"{name},"
    yield f"{names[-1]}: {diff.plain(bullet.text)}"
    for line in bullet.lines:
        yield f"      {diff.plain(line)}"


def _list_lines(diff: Diff, title: str, sign: str, points: outline.BulletList) -> Iterator[str]:
    """Yield a title and the points under it, each marked with `sign`. An empty list yields nothing."""
    if not points.bullets:
        return
    yield from ("", title)
    for bullet in points.bullets:
        yield f"  {sign} {diff.plain(bullet.text)}"
        for line in bullet.lines:
            yield f"      {diff.plain(line)}"
    if points.left_out:
        yield f"  {points.left_out}; --format json lists them"
