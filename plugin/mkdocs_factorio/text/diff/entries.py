"""This module folds the changes of a diff into entries, so that a report says each thing once."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.fields import LOOKS
from mkdocs_factorio.analysis.diff.result import Change, ChangeKind, Consequence, Diff, FieldChange
from mkdocs_factorio.analysis.dump.generation import NOISE_TYPES
from mkdocs_factorio.analysis.dump.values import Record, plain, ref_of
from mkdocs_factorio.model.prototypes import Phrase, Ref
from mkdocs_factorio.text.diff.field_lines import FieldLine, field_line, merge_list_lines
from mkdocs_factorio.text.diff.folded_effects import FoldedEffects, own_effects
from mkdocs_factorio.text.language import Language

# An edit that this many prototypes share gets an entry of its own, whatever else happened to each.
_FEWEST_SHARING = 3
_MOST_NOISE_EXPRESSIONS = 4
_SMALLEST_FAMILY = 4


class _BulkEdit(NamedTuple):
    """This describes fields that mods edit in bulk, such as when they sort a menu anew."""

    keys: set[str]
    # The key of the one line, without values, that replaces them.
    shown_as: str
    # Up to this many different edits are still told one by one.
    most_told: int


_BULK_EDITS = (
    _BulkEdit({"order", "subgroup"}, "menu_position", 4),
    _BulkEdit({"title"}, "title", 30),
    _BulkEdit({"description"}, "description", 30),
)


@dataclass(frozen=True)
class ReportEntry:
    """This is one point of a report: a change, or several of one kind, with the lines that hold for all of them."""

    changes: tuple[Change, ...]
    lines: tuple[FieldLine, ...]
    # A change may be listed in several entries. Its own effects and its followers are in only one of them.
    effects: FoldedEffects
    followers: tuple[Change, ...]
    # The groups of what came or went together with it, such as a machine's recipe and item.
    part_groups: tuple[str, ...] = ()
    # The added prototype that this removed one seems to have become.
    successor: Ref | None = None
    # In a family of similar additions, what each member has besides the lines that all share.
    members: "tuple[ReportEntry, ...]" = ()

    @property
    def first(self) -> Change:
        """Return the first change, whose kind, group and visibility the others share."""
        return self.changes[0]

    @property
    def kind(self) -> ChangeKind:
        return self.first.kind

    @property
    def refs(self) -> list[Ref]:
        return [change.ref for change in self.changes]


def fold_changes(language: Language, diff: Diff, changes: Iterable[Change]) -> dict[str, list[ReportEntry]]:
    """Return the entries for these changes by group of prototypes, with the hidden ones last in each group."""
    by_group: dict[str, list[Change]] = {}
    for change in changes:
        by_group.setdefault(change.group, []).append(change)
    builder = _EntryBuilder(language, diff)
    successors = {removal.ref: removal.successor for removal in diff.unmigrated if removal.successor}
    sections = {}
    for group, in_group in by_group.items():
        entries = builder.entries([change for change in in_group if not change.hidden])
        entries += builder.entries([change for change in in_group if change.hidden])
        sections[group] = _merge_families(_link_successors(entries, successors))
    return sections


def shaped_by(changes: Iterable[Change]) -> list[Record]:
    """Return what these changes to noise expressions shape on the map, as the entries of their field `shapes`."""
    shaped = []
    for change in changes:
        for field in change.fields:
            if field.key == "shapes":
                shaped += field.after
    return shaped


class _EntryBuilder:
    """This makes entries of the changes of one diff, in one language."""

    def __init__(self, language: Language, diff: Diff) -> None:
        self._language = language
        self._diff = diff

    def entries(self, changes: Sequence[Change]) -> list[ReportEntry]:
        """Return the entries for changes of one group: first what was removed, renamed or added, then the edits."""
        edits = [self._without_looks_of_item(change) for change in changes if change.kind == "changed"]
        entries = self._entries_of_names([change for change in changes if change.kind != "changed"])
        if len(edits) > _MOST_NOISE_EXPRESSIONS and edits[0].group in NOISE_TYPES:
            return [*entries, self._noise_entry(edits)]
        return entries + self._entries_of_edits(_without_bulk_values(edits))

    def _entry(self, changes: Iterable[Change], lines: Iterable[FieldLine], owners: Iterable[Change]) -> ReportEntry:
        """Return an entry that also holds the own effects and the followers of the changes in `owners`."""
        changes = tuple(changes)
        consequences: list[Consequence] = []
        followers = []
        for owner in owners:
            consequences += owner.consequences
            followers += [change for change in self._diff.followers.get(owner.ref, ()) if not change.part_of]
        parts = self._diff.parts.get(changes[0].ref, ()) if len(changes) == 1 else ()
        return ReportEntry(
            changes=changes,
            lines=merge_list_lines(self._language, lines),
            effects=own_effects(self._language, consequences, keep_all=len(changes) == 1),
            followers=tuple(followers),
            part_groups=tuple(part.group for part in parts),
        )

    def _with_parts(self, changes: Iterable[Change]) -> list[Change]:
        """Return the changes, each followed by those that came or went as a part of it."""
        listed = []
        for change in changes:
            listed += [change, *self._diff.parts.get(change.ref, ())]
        return listed

    def _entries_of_names(self, changes: Sequence[Change]) -> list[ReportEntry]:
        """Return the entries for prototypes that were added, removed or renamed."""
        entries = []
        gone = [change for change in changes if change.kind == "removed" and not change.replaced_by]
        if len(gone) >= _FEWEST_SHARING:
            # What each of many was is of little use once it is gone.
            entries.append(self._entry(gone, (), self._with_parts(gone)))
            changes = [change for change in changes if change.kind != "removed" or change.replaced_by]
        added_without_facts = []
        for change in changes:
            parts = self._with_parts([change])
            if change.kind == "added" and not change.fields and len(parts) == 1:
                added_without_facts.append(change)
            else:
                entries.append(self._entry([change], self._lines_of_parts(parts), parts))
        if added_without_facts:
            entries.append(self._entry(added_without_facts, (), added_without_facts))
        return entries

    def _lines_of_parts(self, parts: Sequence[Change]) -> list[FieldLine]:
        """Return the lines of a prototype and its parts, leaving out that its own recipe makes one of it."""
        lines = []
        for part in parts:
            for field in part.fields:
                if len(parts) == 1 or not _is_single_plain_product(field):
                    lines.append(field_line(self._language, part, field))
        return lines

    def _without_looks_of_item(self, change: Change) -> Change:
        """Return a change without the name, description or icon that it has from the item of the same name.

        A change that would have no field left is returned as it is.
        """
        item = self._diff.change_of.get(Ref("item", change.ref.name))
        if item is None or change.ref == item.ref:
            return change
        own_fields = tuple(field for field in change.fields if field.key not in LOOKS or field not in item.fields)
        return replace(change, fields=own_fields or change.fields)

    def _noise_entry(self, changes: Sequence[Change]) -> ReportEntry:
        """Return one entry for many edited noise expressions, which says only what they shape on the map."""
        # Adding one resource renumbers the expressions of all the others.
        lines = []
        if shaped := shaped_by(changes):
            lines.append(field_line(self._language, changes[0], FieldChange("shapes", after=shaped, form="fact")))
        return self._entry(changes, lines, changes)

    def _entries_of_edits(self, changes: Sequence[Change]) -> list[ReportEntry]:
        """Return an entry for the edits that several prototypes share, and one for what is left of each change."""
        lines_of_change: list[dict[Phrase, FieldLine]] = []
        for change in changes:
            lines = [field_line(self._language, change, field) for field in change.fields]
            lines_of_change.append({line.text: line for line in lines})
        texts_by_positions = _group_shared_texts([list(lines) for lines in lines_of_change])

        # A change's own effects and followers go in the shortest list that it is in.
        shortest_list: dict[int, tuple[int, ...]] = {}
        for positions in sorted(texts_by_positions, key=len, reverse=True):
            shortest_list |= dict.fromkeys(positions, positions)

        entries = []
        for positions in sorted(texts_by_positions, key=lambda positions: (positions[0], -len(positions))):
            listed = [changes[position] for position in positions]
            lines = [lines_of_change[positions[0]][text] for text in texts_by_positions[positions]]
            owners = [changes[position] for position in positions if shortest_list[position] is positions]
            entries.append(self._entry(listed, lines, owners))
        return entries


def _group_shared_texts(texts_of_change: Sequence[Sequence[Phrase]]) -> dict[tuple[int, ...], list[Phrase]]:
    """Return the lines to tell together, keyed by the positions of the changes that have them.

    A line that enough changes share lists all of those. A change's other lines stay together, and list the changes
    that are left with exactly the same ones.
    """
    positions_of_text: dict[Phrase, list[int]] = {}
    for position, texts in enumerate(texts_of_change):
        for text in texts:
            positions_of_text.setdefault(text, []).append(position)

    groups: dict[tuple[int, ...], list[Phrase]] = {}
    for text, positions in positions_of_text.items():
        if len(positions) >= _FEWEST_SHARING:
            groups.setdefault(tuple(positions), []).append(text)

    positions_of_rest: dict[tuple[Phrase, ...], list[int]] = {}
    for position, texts in enumerate(texts_of_change):
        rest = tuple(text for text in texts if len(positions_of_text[text]) < _FEWEST_SHARING)
        if rest:
            positions_of_rest.setdefault(rest, []).append(position)
    for rest, positions in positions_of_rest.items():
        groups[tuple(positions)] = list(rest)
    return groups


def _without_bulk_values(changes: Sequence[Change]) -> list[Change]:
    """Return the changes, with a line without values in place of fields that were edited in too many ways to read."""
    result = list(changes)
    for bulk in _BULK_EDITS:
        edits: set[tuple[object, object]] = set()
        for change in changes:
            edits.update((field.before, field.after) for field in change.fields if field.key in bulk.keys)
        if len(edits) <= bulk.most_told:
            continue
        for position, change in enumerate(result):
            if change.keys & bulk.keys:
                kept = [field for field in change.fields if field.key not in bulk.keys]
                result[position] = replace(change, fields=(*kept, FieldChange(bulk.shown_as)))
    return result


def _is_single_plain_product(field: FieldChange) -> bool:
    """Return whether a field says that a recipe makes exactly one of one thing, and nothing more."""
    if field.key != "products":
        return False
    products = field.after or field.before
    return len(products) == 1 and products[0] == plain(ref_of(products[0])) | {"amount": 1}


def _link_successors(entries: Sequence[ReportEntry], successors: Mapping[Ref, Ref]) -> list[ReportEntry]:
    """Return the entries, with each removal naming its likely successor and lacking the lines that this one has."""
    additions = {entry.first.ref: entry for entry in entries if entry.kind == "added"}
    linked = []
    for entry in entries:
        successor = successors.get(entry.first.ref)
        if len(entry.changes) == 1 and successor and successor in additions:
            inherited = {line.text for line in additions[successor].lines}
            own_lines = tuple(line for line in entry.lines if line.text not in inherited)
            entry = replace(entry, lines=own_lines, successor=successor)
        linked.append(entry)
    return linked


def _merge_families(entries: Sequence[ReportEntry]) -> list[ReportEntry]:
    """Return the entries, with one for each family: additions that are more alike than not, as a loop makes them."""
    additions = {
        position: entry for position, entry in enumerate(entries) if entry.kind == "added" and len(entry.changes) == 1
    }
    uses: Counter[Phrase] = Counter()
    for entry in additions.values():
        uses.update(line.text for line in entry.lines)

    families: dict[Hashable, list[int]] = {}
    for position, entry in additions.items():
        common = tuple(line.text for line in entry.lines if uses[line.text] >= _SMALLEST_FAMILY)
        if common and 2 * len(common) >= len(entry.lines):
            families.setdefault((common, entry.part_groups, entry.first.hidden), []).append(position)

    merged = dict(enumerate(entries))
    for positions in families.values():
        if len(positions) >= _SMALLEST_FAMILY:
            merged[positions[0]] = _family_entry([merged.pop(position) for position in positions])
    return [merged[position] for position in sorted(merged)]


def _family_entry(members: Sequence[ReportEntry]) -> ReportEntry:
    """Return one entry with the lines that all the members have. Each member keeps the rest of its own."""
    shared = set.intersection(*({line.text for line in member.lines} for member in members))
    remainders = []
    for member in members:
        remainders.append(replace(member, lines=tuple(line for line in member.lines if line.text not in shared)))
    return ReportEntry(
        changes=tuple(member.first for member in members),
        lines=tuple(line for line in members[0].lines if line.text in shared),
        effects=FoldedEffects(),
        followers=(),
        part_groups=members[0].part_groups,
        members=tuple(remainders),
    )
