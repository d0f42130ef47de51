"""This module folds a diff into a report, once for the terminal, Markdown, the changelog and the pages."""

import json
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.result import Change, ChangedFinding, Diff, Unmigrated
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff.entries import ReportEntry, fold_changes
from mkdocs_factorio.text.diff.folded_effects import CauseEffects, effects_by_cause
from mkdocs_factorio.text.diff.notes import removal_words
from mkdocs_factorio.text.diff.values import joined
from mkdocs_factorio.text.language import Language


class FoldedFindings(NamedTuple):
    """This holds findings in two parts: the root causes, grouped where they read alike, and what follows from them."""

    groups: list[tuple[ChangedFinding, ...]]
    following: list[ChangedFinding]

    @property
    def total(self) -> int:
        """Return the number of findings in both parts."""
        return sum(len(group) for group in self.groups) + len(self.following)


class Report:
    """This is a diff with everything that reads alike gathered. A format chooses how much to show, and adds markup.

    With `changes`, the entries are made of those in place of all the diff's changes.
    """

    def __init__(self, language: Language, diff: Diff, changes: Iterable[Change] | None = None) -> None:
        self.diff = diff
        self._language = language
        # A part, such as a new machine's item, is told in the entry of its whole.
        self._changes = [change for change in (diff.changes if changes is None else changes) if not change.part_of]

    @cached_property
    def sections(self) -> dict[str, list[ReportEntry]]:
        """Return the entries by group of prototypes. A change that merely follows another has none here."""
        return fold_changes(self._language, self.diff, [change for change in self._changes if not change.follows])

    @cached_property
    def follower_sections(self) -> dict[str, list[ReportEntry]]:
        """Return the entries of the changes that merely follow another, such as recycling recipes, by group."""
        return fold_changes(self._language, self.diff, [change for change in self._changes if change.follows])

    @cached_property
    def causes(self) -> list[CauseEffects]:
        """Return the effects on other prototypes by their cause. Changes that share an entry are one cause."""
        entries: list[ReportEntry] = []
        for section in self.sections.values():
            for entry in section:
                entries += entry.members or [entry]
        same_cause: dict[Ref, Ref] = {}
        # A change that is in several entries goes with the shortest.
        for entry in sorted(entries, key=lambda entry: len(entry.changes), reverse=True):
            for ref in entry.refs:
                parts = [part.ref for part in self.diff.parts.get(ref, ())]
                same_cause |= dict.fromkeys([ref, *parts], entry.first.ref)
        return effects_by_cause(self._language, self.diff, same_cause)

    @cached_property
    def removals(self) -> list[list[Unmigrated]]:
        """Return the removals that have no migration, grouped where one sentence and one migration serve several."""
        groups: dict[Hashable, list[Unmigrated]] = {}
        for removal in self.diff.unmigrated:
            needs_own_sentence = removal.dead_end or removal.ref.type == "mod-setting"
            key = removal if needs_own_sentence else (removal.ref.type, bool(removal.successor))
            groups.setdefault(key, []).append(removal)
        return list(groups.values())

    @cached_property
    def introduced(self) -> FoldedFindings:
        """Return the findings that only the new side has."""
        return _fold_findings(self.diff.introduced)

    @cached_property
    def fixed(self) -> FoldedFindings:
        """Return the findings that are gone, each message cut to its first sentence, since they need no advice."""
        shortened = [replace(finding, message=_first_sentence(finding.message)) for finding in self.diff.fixed]
        return _fold_findings(shortened)


def root_findings(findings: Sequence[ChangedFinding]) -> Sequence[ChangedFinding]:
    """Return the findings that follow from no other, or all of them if there are no such ones."""
    return [finding for finding in findings if finding.root] or findings


def removal_group_words(language: Language, removals: Sequence[Unmigrated], subject: Phrase = ()) -> Phrase:
    """Return what saves lose through a group of `Report.removals`, and advice. A `subject` replaces their titles."""
    titles = language.all_of(removal.ref for removal in removals)
    if len(removals) == 1:
        return removal_words(language, removals[0], subject or titles)
    subject = subject or language.phrase("Each of %(names)s", names=titles)
    words = removal_words(language, Unmigrated(removals[0].ref), subject)
    renames = [[removal.ref.name, removal.successor.name] for removal in removals if removal.successor]
    if not renames:
        return words
    # It is in pieces, so that a format which shortens long texts leaves the migration whole.
    pieces = joined((json.dumps(rename, ensure_ascii=False),) for rename in renames)
    advice = language.phrase(
        "If they became the added ones that look like them, put %(migration)s in a JSON file in migrations/.",
        migration=(f'{{"{removals[0].ref.type}": [', *pieces, "]}"),
    )
    return (*words, " ", *advice)


def _first_sentence(message: str) -> str:
    return re.split(r"(?<=\.) ", message)[0]


def _fold_findings(findings: Sequence[ChangedFinding]) -> FoldedFindings:
    """Group the root causes whose messages differ only in naming their own prototypes, and set the others apart."""
    roots = root_findings(findings)
    groups = grouped(((finding.ref.type, finding.rule, _message_without_name(finding)), finding) for finding in roots)
    is_root = set(roots)
    return FoldedFindings(list(groups.values()), [finding for finding in findings if finding not in is_root])


def _message_without_name(finding: ChangedFinding) -> tuple[str, ...]:
    """Return the words and signs of a finding's message, with a blank wherever it names its own prototype."""
    pieces = re.findall(r"[\w-]+|.", finding.message)
    return tuple("" if piece == finding.ref.name else piece for piece in pieces)
