"""This module puts a report in English words for the command line's formats, which each add their own markup."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import ChangedFinding, Consequence, Diff, Subject, Unmigrated
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff.entries import ReportEntry
from mkdocs_factorio.text.diff.folded_effects import FoldedEffects
from mkdocs_factorio.text.diff.nouns import noun
from mkdocs_factorio.text.diff.report import FoldedFindings, Report, removal_group_words, root_findings
from mkdocs_factorio.text.diff.values import joined
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.lists import cut_short, first_few

_MOST_FIELDS = 15
_MOST_NAMED = 3
_MOST_REMOVALS = 20
_SUBJECTS: dict[Subject, str] = {
    "reachability": "in reachability",
    "tier": "in science tier",
    "raw_cost": "in raw cost",
    "cumulative_cost": "in total research",
}
# These are control characters, and those that reverse the text around them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]+")


class Bullet(NamedTuple):
    """This is one point of a list, with the lines that are indented under it."""

    text: Phrase
    lines: Sequence[Phrase] = ()


class BulletList(NamedTuple):
    """This is a list of points, and the words for what it leaves out, which are empty if it is whole."""

    bullets: list[Bullet]
    left_out: str = ""


def one_line(text: str) -> str:
    """Return a mod's text as one line that is safe to print in a terminal or a workflow's log."""
    # In a workflow's log, `##[` would start a command.
    return _UNPRINTABLE.sub(" ", text).replace("##[", "## [")


def _counted(count: int, word: str) -> str:
    """Return a count with a regular English noun: `1 finding`, `2 findings`."""
    return f"{count:,} {word}" if count == 1 else f"{count:,} {word}s"


def _all_of(texts: Sequence[str]) -> str:
    """Return texts as an English list: `a, b and c`."""
    return "".join(map(str, ENGLISH.all_of(texts)))


def summary(diff: Diff) -> str:
    """Return a few sentences that count what changed, with the default options and with each variant."""
    if not diff.is_empty:
        sentences = [_count_sentences(diff)]
    elif diff.variants:
        sentences = ["No prototype changed with the default options."]
    elif diff.differs or diff.partly_analysed:
        sentences = ["No prototype changed."]
    else:
        sentences = ["No changes to the game."]
    for names, variant in diff.variants.items():
        sentences.append(f"{variants_title(names)}: {_count_sentences(variant)}")
    return " ".join(sentences)


def variants_title(names: Sequence[str]) -> str:
    """Return the heading for what shows only in these variants: `With the variants a and b`."""
    return f"With the {'variants' if len(names) > 1 else 'variant'} {_all_of(names)}"


def _count_sentences(diff: Diff) -> str:
    """Return sentences that count the changes, effects, removals and findings of a diff, without its variants."""
    clauses = []
    for kind in ("changed", "added", "renamed", "removed"):
        groups = Counter(change.group for change in diff.changes if change.kind == kind and not change.follows)
        if groups:
            counts = [f"{count:,} {noun(group, count)}" for group, count in groups.items()]
            clauses.append(f"{_all_of(counts)} {kind}")
    if followers := sum(1 for change in diff.changes if change.follows):
        clauses.append(f"{followers:,} more {'follows' if followers == 1 else 'follow'} from that")

    sentences = ["; ".join(clauses)] if clauses else []
    if affected := len({effect.ref for effect in diff.effects}):
        verb = "was" if affected == 1 else "were"
        sentences.append(f"Affects {_counted(affected, 'prototype')} that {verb} not edited")
    if diff.unmigrated:
        sentences.append(f"{_counted(len(diff.unmigrated), 'removal')} with no migration")
    if diff.introduced:
        sentences.append(f"{_counted(len(root_findings(diff.introduced)), 'finding')} introduced")
    if diff.fixed:
        sentences.append(f"{_counted(len(root_findings(diff.fixed)), 'finding')} fixed")
    return " ".join(f"{sentence}." for sentence in sentences)


def names_with_noun(refs: Sequence[Ref], group: str, most: int = _MOST_NAMED) -> Phrase:
    """Return prototypes of one group as in `the recipes A, B and 7 more`."""
    return (f"the {noun(group, len(refs))} ", *first_few(ENGLISH, refs, most))


def entry_bullet(entry: ReportEntry) -> Bullet:
    """Return what is said after the names of an entry's prototypes, and the lines under that."""
    return Bullet(_what_happened(entry), _entry_lines(entry))


def _what_happened(entry: ReportEntry) -> Phrase:
    """Return what became of an entry's prototypes: `each changed`, `added with its recipe`, `renamed from gear`."""
    change = entry.first
    text = f"renamed from {change.old_name}" if change.old_name else change.kind
    if entry.part_groups:
        text += f" with its {_all_of([noun(group) for group in entry.part_groups])}"
    if change.replaced_by:
        return (f"{text}; a migration turns it into ", change.replaced_by)
    if len(entry.changes) > 1:
        text = f"each {text}"
    if change.hidden:
        text += " (hidden)"
    return (text, "; it seems to have become ", entry.successor) if entry.successor else (text,)


def _entry_lines(entry: ReportEntry) -> list[Phrase]:
    """Return the lines under an entry: its fields, its own effects, its followers, and each member of a family."""
    fields = cut_short(entry.lines, _MOST_FIELDS)
    lines = [line.text for line in fields.shown]
    if fields.more:
        lines.append((f"and {_counted(fields.more, 'more field')}",))
    if len(entry.changes) == 1:
        lines += [("It ", *shared.words) for shared in entry.effects.leading]
    else:
        lines += _effect_lines(entry.effects)
    if entry.followers:
        followers = [(f"{noun(change.group)} ", change.ref) for change in entry.followers]
        lines.append(("With it: ", *first_few(ENGLISH, followers, _MOST_NAMED)))
    for member in entry.members:
        if own_lines := _entry_lines(member):
            lines.append((member.first.ref, " – ", *joined(own_lines, "; ")))
    return lines


def _effect_lines(effects: FoldedEffects) -> list[Phrase]:
    """Return a line for each leading effect, which names the prototypes that it is on, and one that counts the rest."""
    lines = []
    for shared in effects.leading:
        first, *others = [effect.ref for effect in shared.effects]
        line: Phrase = (first, f" ({first.type}) ", *shared.words)
        if others:
            line += ("; the same for ", *first_few(ENGLISH, others, 1))
        lines.append(line)
    if effects.rest:
        lines.append((_count_by_subject(effects.rest),))
    return lines


def _count_by_subject(effects: Sequence[Consequence]) -> str:
    """Return effects that are left out as in `and 5 more: 2 in science tier and 3 in raw cost`."""
    counts = Counter(effect.what for effect in effects)
    if len(counts) == 1:
        return f"and {len(effects):,} more {_SUBJECTS[effects[0].what]}"
    parts = [f"{counts[subject]:,} {words}" for subject, words in _SUBJECTS.items() if counts[subject]]
    return f"and {len(effects):,} more: {_all_of(parts)}"


def cause_bullets(report: Report) -> BulletList:
    """Return a point for each main cause with its effects under it, and a count of the other causes' effects."""
    bullets = []
    left_out = []
    for cause in report.causes:
        if cause.is_main:
            bullets.append(Bullet(_cause_heading(report.diff, cause.causes), _effect_lines(cause.effects)))
        else:
            left_out += cause.effects.unfolded()
    return BulletList(bullets, f"{_count_by_subject(left_out)}, from other changes" if left_out else "")


def _cause_heading(diff: Diff, causes: Sequence[Ref]) -> Phrase:
    """Return `Because of the recipes A and B`. Causes of other types than the first are its parts, left unnamed."""
    if not causes:
        return ("From no single change",)
    first = causes[0]
    group = diff.change_of[first].group if first in diff.change_of else first.type
    return ("Because of ", *names_with_noun([cause for cause in causes if cause.type == first.type], group))


def removal_sentences(removals: Sequence[Unmigrated]) -> Phrase:
    """Return what saves lose through one group of removals, by their internal names, and how to prevent it."""
    first = removals[0].ref
    subject: Phrase = (f"The {first.type} ", first.name)
    if len(removals) > 1:
        names = first_few(ENGLISH, [removal.ref.name for removal in removals], _MOST_REMOVALS)
        subject = (f"Each of the {noun(first.type, len(removals))} ", *names)
    return removal_group_words(ENGLISH, removals, subject)


def removal_bullets(report: Report, most: int) -> BulletList:
    """Return a point for each of the first `most` groups of removals that have no migration."""
    groups = cut_short(report.removals, most)
    bullets = [Bullet(removal_sentences(group)) for group in groups.shown]
    return BulletList(bullets, f"and {groups.more:,} more" if groups.more else "")


def finding_bullets(findings: FoldedFindings, most: int) -> BulletList:
    """Return a point for each of the first `most` groups of findings, and a count of the other findings."""
    groups = cut_short(findings.groups, most)
    bullets = [Bullet(_finding_line(group)) for group in groups.shown]
    if groups.more:
        left_out = findings.total - sum(len(group) for group in groups.shown)
        return BulletList(bullets, f"and {left_out:,} more")
    unnamed = {finding.ref for finding in findings.following}
    for group in findings.groups:
        unnamed -= {finding.ref for finding in group}
    if not unnamed:
        return BulletList(bullets)
    verb = "follows" if len(unnamed) == 1 else "follow"
    return BulletList(bullets, f"and {len(unnamed):,} more that {verb} from that")


def _finding_line(group: Sequence[ChangedFinding]) -> Phrase:
    """Return one line for findings that read alike: their prototypes, the rule, and the message of the first."""
    first = group[0]
    names = first_few(ENGLISH, [finding.ref.name for finding in group], _MOST_NAMED)
    remark = ", each like the first" if any(finding.message != first.message for finding in group) else ""
    return (f"The {noun(first.ref.type, len(group))} ", *names, f" ({first.rule}){remark}: ", first.message)
