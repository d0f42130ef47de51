"""This module lines two dumps up by prototype, with the earlier one under the later one's names."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from mkdocs_factorio.analysis.diff.result import Mismatch
from mkdocs_factorio.analysis.dump.keys import RECORD_KEYS
from mkdocs_factorio.analysis.dump.methods import comparable_record, differing_parts, incomparable_keys, is_same_game
from mkdocs_factorio.analysis.dump.values import SECTIONS, Dump, Record, is_ref, ref_of
from mkdocs_factorio.model.migrations import Renames
from mkdocs_factorio.model.prototypes import Ref

Records = Mapping[Ref, Record]

_TRANSLATED_KEYS = frozenset({"title", "description", "factoriopedia_description"})


@dataclass(frozen=True)
class Sides:
    """This holds the records of the base and of the present, ready to be compared."""

    before: Records
    after: Records
    # The earlier name of each renamed prototype, by its present one.
    old_names: Mapping[Ref, str]
    # What a migration turns into a prototype that has a past of its own.
    replaced: Mapping[Ref, Ref]
    # Keys whose values differ through how the sides were loaded.
    ignored: frozenset[str]
    mismatches: tuple[Mismatch, ...]
    # The present name of each renamed prototype, also of those that only occur in references.
    renamed: Mapping[Ref, Ref]
    # The surface properties of each planet and kind of platform, now and at the base.
    surfaces: dict[Ref, dict[str, float]]
    old_surfaces: dict[Ref, dict[str, float]]

    def latest(self, ref: Ref) -> Record:
        """Return a prototype's present record, its earlier one if it was removed, or else an empty one."""
        return self.after.get(ref) or self.before.get(ref) or {}

    def both(self, ref: Ref) -> list[Record]:
        """Return a prototype's present record and then its earlier one, as far as they exist."""
        return [side[ref] for side in (self.after, self.before) if ref in side]

    def group(self, ref: Ref) -> str:
        """Return the group that reports put a prototype in: its base type, or "machine"."""
        return "machine" if "energy_usage" in self.latest(ref) else ref.type


class _Migrated(NamedTuple):
    """This says where migrations lead the prototypes that are gone."""

    # These go to a name that is new or was freed, and those to a prototype that was there already.
    renamed: dict[Ref, Ref]
    replaced: dict[Ref, Ref]


def line_up(before: Dump, after: Dump, renames: Renames) -> Sides:
    """Return the comparable records of two dumps, with the renames of the mods' migrations applied to the earlier."""
    sections = [key for key in (*SECTIONS, "others") if key in before and key in after]
    old, new = _comparable_records(before, after, sections), _comparable_records(after, before, sections)
    old_refs, new_refs = dict.fromkeys(old), dict.fromkeys(new)
    if "items" not in sections or not before.get("game"):
        # Such a side knows some items and fluids only as names in its recipes.
        old_refs |= dict.fromkeys(_materials_in(old))
        new_refs |= dict.fromkeys(_materials_in(new))
    renamed, replaced = _follow_migrations(old_refs, new_refs, renames)
    if renamed:
        old = {renamed.get(ref, ref): _with_new_names(record, renamed) for ref, record in old.items()}
    mismatches = tuple(_mismatches(before, after))
    has_other_words = any(mismatch.what in ("language", "game_locale") for mismatch in mismatches)
    return Sides(
        before=old,
        after=new,
        old_names={present: earlier.name for earlier, present in renamed.items()},
        replaced=replaced,
        ignored=_TRANSLATED_KEYS if has_other_words else frozenset(),
        mismatches=mismatches,
        renamed=renamed,
        surfaces=_surface_properties(after),
        old_surfaces=_surface_properties(before),
    )


def _comparable_records(dump: Dump, other: Dump, sections: list[str]) -> dict[Ref, Record]:
    """Return a dump's records without what the other dump could not hold, or worked out by another method."""
    left_out = incomparable_keys(dump, other)
    records = {}
    for ref, whole in _records_in(dump, sections):
        record = comparable_record(ref, whole, other)
        if record is not None:
            records[ref] = {key: value for key, value in record.items() if key not in left_out} if left_out else record
    return records


def _surface_properties(dump: Dump) -> dict[Ref, dict[str, float]]:
    """Return the surface properties of each planet and kind of platform in a dump."""
    return {ref_of(surface): surface["properties"] for surface in dump.get("surfaces", ())}


def titles_of(dump: Dump) -> dict[Ref, str]:
    """Return the shown name of each prototype in a dump."""
    records = _records_in(dump, [key for key in (*SECTIONS, "others") if key in dump])
    return {ref: record["title"] for ref, record in records if record.get("title")}


def _records_in(dump: Dump, sections: list[str]) -> Iterator[tuple[Ref, Record]]:
    """Yield each prototype in these sections of a dump, with its record."""
    for section in sections:
        by_type = dump["others"] if section == "others" else {SECTIONS[section]: dump[section]}
        for base_type, records in by_type.items():
            yield from ((Ref(base_type, name), record) for name, record in records.items())


def _materials_in(records: Records) -> Iterator[Ref]:
    """Yield the item or fluid of every ingredient and product in the records."""
    for record in records.values():
        yield from map(ref_of, (*record.get("ingredients", ()), *record.get("products", ())))


def _follow_migrations(old: Mapping[Ref, None], new: Mapping[Ref, None], renames: Renames) -> _Migrated:
    """Return what became of the old prototypes that are not among the new ones.

    Migrations stay in a mod for ever, so one counts only where it explains a name that is gone.
    """
    migrated = _Migrated({}, {})
    destinations = {ref: target for ref, target in renames.destinations(new.__contains__).items() if target in new}
    # Each of these is taken, or leads to no name that is free.
    visited: set[Ref] = set()
    for gone in old:
        if gone in new or gone not in destinations:
            continue
        # When tiers shift, each takes the name of the next, and only the last name is new.
        chain = [gone]
        while (target := destinations.get(chain[-1])) and target not in visited:
            chain.append(target)
            visited.add(target)
            if target not in old:
                migrated.renamed.update(pairwise(chain))
                break
        if gone not in migrated.renamed:
            migrated.replaced[gone] = destinations[gone]
    return migrated


def _with_new_names(record: Record, renamed: Mapping[Ref, Ref]) -> Record:
    """Return a copy of a record in which every reference and bare name of a renamed prototype has the new name."""

    def new_name(base_type: str, name: str) -> str:
        ref = Ref(base_type, name)
        return renamed.get(ref, ref).name

    def with_new_refs(value: Any) -> Any:
        if isinstance(value, list):
            return [with_new_refs(entry) for entry in value]
        if is_ref(value):
            return value | {"name": new_name(*ref_of(value))}
        if isinstance(value, dict):
            return {key: with_new_refs(entry) for key, entry in value.items()}
        return value

    copy: Record = with_new_refs(record)
    for key, value in record.items():
        base_type = RECORD_KEYS[key].names if key in RECORD_KEYS else ""
        if base_type and isinstance(value, list):
            copy[key] = [new_name(base_type, name) for name in value]
        elif base_type and value:
            copy[key] = new_name(base_type, value)
    if record.get("other_difficulty"):
        copy["other_difficulty"] = _with_new_names(record["other_difficulty"], renamed)
    return copy


def _mismatches(before: Dump, after: Dump) -> Iterator[Mismatch]:
    """Yield each way in which two dumps were loaded or worked out differently."""

    def differs(key: str) -> bool:
        return key in before and key in after and before[key] != after[key]

    if differs("game") and not is_same_game(before, after):
        yield Mismatch("game", before["game"] or "", after["game"] or "")
    if differs("difficulty"):
        yield Mismatch("difficulty", before["difficulty"], after["difficulty"])
    if differs("language"):
        yield Mismatch("language")
    elif differs("game_locale"):
        yield Mismatch("game_locale")
    if differing_parts(before, after):
        yield Mismatch("methods")
