"""This module holds the results of a comparison."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

from mkdocs_factorio.analysis.checks.finding import Fault
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.locale.macros import readable
from mkdocs_factorio.model.prototypes import Phrase, Ref

ChangeKind = Literal["added", "removed", "changed", "renamed"]
Subject = Literal["reachability", "tier", "raw_cost", "cumulative_cost"]
# Science packs and the research that opens them are major. Hidden and generated prototypes, and repeats, are minor.
Prominence = Literal["major", "normal", "minor"]
PROMINENCES = get_args(Prominence)
# What the amounts of a cost are for. A recipe whose yield changed is compared for one "product", or the same "yield".
CostBasis = Literal["craft", "product", "yield", "research"]
# A prerequisite, then the technology that needs it.
PrerequisiteEdge = tuple[str, str]
# The way to a value inside a field: keys, and the prototypes that entries of a list are about.
FieldPath = tuple[str | Ref, ...]


@dataclass(frozen=True, slots=True)
class FieldChange:
    """This is one difference between two records of a prototype, with values in the form that a dump has them."""

    # The field's key in the dump. For `figures`, the path starts with the figure's key and each side is a list.
    key: str
    # None where a side has no value. Both are None for what words cannot show, such as an icon.
    before: Any = None
    after: Any = None
    path: FieldPath = ()
    # With one side only: "entries" that a list gained or lost, or a "fact" about a prototype that came or went.
    form: Literal["value", "entries", "fact"] = "value"
    # In 1.1, whether it shows only in the difficulty that was not chosen.
    other_difficulty: bool = False
    # The planets that a change in map generation shows on.
    locations: tuple[Ref, ...] = ()
    # For a figure, the key of the edited field in whose place it is reported.
    stands_for: str = ""

    @property
    def dump_key(self) -> str:
        """Return the key of the record under which the edit is found in a dump."""
        return "other_difficulty" if self.other_difficulty else self.stands_for or self.key


class AmountShift(NamedTuple):
    """This says how much of one material a cost had, and has."""

    material: Ref
    before: float
    after: float


@dataclass(frozen=True, slots=True)
class ReachChange:
    """This says that a new game gained or lost the way to a prototype."""

    reachable: bool


@dataclass(frozen=True, slots=True)
class TierChange:
    """This holds the science packs that it took to get a prototype, and that it takes."""

    before: tuple[Ref, ...]
    after: tuple[Ref, ...]


@dataclass(frozen=True, slots=True)
class CostChange:
    """This holds the materials of a cost that differ, the largest difference first."""

    shifts: tuple[AmountShift, ...]
    basis: CostBasis
    # The planet or platform that it is now worked out on, if that is another than before.
    location: Ref | None = None


Outcome = ReachChange | TierChange | CostChange


@dataclass(frozen=True, slots=True, kw_only=True)
class Consequence:
    """This is what follows from the changes for one prototype."""

    ref: Ref
    what: Subject
    outcome: Outcome
    # Relative: 0.18 for 18% more or less. Sizes compare within a subject, and between the two costs.
    size: float
    # The changes that enter it, nearest first. It is empty if that is the prototype's own edit, or none was traced.
    causes: tuple[Ref, ...] = ()
    prominence: Prominence = "normal"


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """This is a prototype that came, went, or differs."""

    # The present name; the last one for what was removed.
    ref: Ref
    title: str
    kind: ChangeKind
    # The group that reports put it in: its base type, or "machine".
    group: str
    # The mod that added it; empty when that is not known.
    mod: str = ""
    # Its type in `data.raw`, where the dump has that.
    subtype: str = ""
    old_name: str = ""
    # For a removal, what a migration turns it into.
    replaced_by: Ref | None = None
    # For an addition or a removal, its main facts.
    fields: tuple[FieldChange, ...] = ()
    # The change that this one merely follows, as a recycling recipe follows the recipe that it undoes.
    follows: Ref | None = None
    # What came or went together with it, and stands for it: a building for its item and recipe, or an item for those.
    part_of: Ref | None = None
    hidden: bool = False
    # What follows for this prototype itself. `Diff.effects` has the others.
    consequences: tuple[Consequence, ...] = ()

    @property
    def keys(self) -> set[str]:
        """Return the keys of the record under which something was edited."""
        return {change.dump_key for change in self.fields}


@dataclass(frozen=True, slots=True)
class ChangedFinding:
    """This is a finding as a dump tells it. A diff lists those that only one side has."""

    rule: str
    ref: Ref
    message: str
    severity: str = "warning"
    # False for a consequence of another finding.
    root: bool = True
    # Known unless the side is a saved dump. With it, a page can word the finding in its own language.
    fault: Fault | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Unmigrated:
    """This is a removal that takes something out of players' saves."""

    ref: Ref
    # An added prototype that looks like the same thing under a new name.
    successor: Ref | None = None
    # The name that a migration leads it to, which does not exist.
    dead_end: str = ""


class Mismatch(NamedTuple):
    """This is a way in which the two sides were loaded or worked out differently."""

    what: Literal["game", "difficulty", "language", "game_locale", "methods", "variants"]
    before: str = ""
    after: str = ""


class DependencyChange(NamedTuple):
    """This is a changed entry in the info.json of the mod `owner` or, with no owner, a dependency's loaded version."""

    name: str
    owner: str | None
    before: str | None
    after: str | None


@dataclass(frozen=True, kw_only=True)
class Diff:
    """This holds all that differs between two dumps."""

    changes: tuple[Change, ...] = ()
    # For prototypes that were not edited, largest first.
    effects: tuple[Consequence, ...] = ()
    introduced: tuple[ChangedFinding, ...] = ()
    fixed: tuple[ChangedFinding, ...] = ()
    unmigrated: tuple[Unmigrated, ...] = ()
    added_edges: tuple[PrerequisiteEdge, ...] = ()
    removed_edges: tuple[PrerequisiteEdge, ...] = ()
    mismatches: tuple[Mismatch, ...] = ()
    dependencies: tuple[DependencyChange, ...] = ()
    # Changed Lua files that were not run, and those that ran but whose changed code may not have.
    not_analysed: tuple[str, ...] = ()
    partly_analysed: tuple[str, ...] = ()
    # What shows only with other settings or mods, by the names of the variants that share it.
    variants: "Mapping[tuple[str, ...], Diff]" = field(default_factory=dict)
    # Of both sides.
    titles: Mapping[Ref, str] = field(default_factory=dict, compare=False, repr=False)

    @property
    def is_empty(self) -> bool:
        """Return whether the prototypes are the same, with the default options."""
        return not (self.changes or self.effects or self.introduced or self.fixed)

    @property
    def differs(self) -> bool:
        """Return whether anything at all is known to differ."""
        return not self.is_empty or bool(self.variants or self.not_analysed or self.dependencies)

    def title(self, ref: Ref) -> str:
        """Return the shown name of a prototype of either side."""
        return self.titles.get(ref) or readable(ref.name)

    @cached_property
    def _title_uses(self) -> Counter[tuple[str, str]]:
        """Return how many prototypes have each pair of a type and a title."""
        return Counter((ref.type, title) for ref, title in self.titles.items())

    def distinct_title(self, ref: Ref) -> str:
        """Return a prototype's title, with its internal name if another of its type has the same title."""
        title = self.title(ref)
        return f"{title} ({ref.name})" if self._title_uses[ref.type, title] > 1 else title

    def plain(self, phrase: Phrase) -> str:
        """Return a phrase as text, with a distinct title for each reference."""
        return "".join(self.distinct_title(part) if isinstance(part, Ref) else part for part in phrase)

    @cached_property
    def change_of(self) -> Mapping[Ref, Change]:
        """Return the change of each prototype that has one."""
        # Where a name was given up and taken again, the prototype that exists now wins.
        return {change.ref: change for change in sorted(self.changes, key=lambda change: change.kind != "removed")}

    @cached_property
    def followers(self) -> Mapping[Ref, list[Change]]:
        """Return the changes to fold under each change."""
        return _group_by_leader((change.follows, change) for change in self.changes)

    @cached_property
    def parts(self) -> Mapping[Ref, list[Change]]:
        """Return what came or went together with each change."""
        return _group_by_leader((change.part_of, change) for change in self.changes)

    @cached_property
    def effects_by_cause(self) -> Mapping[Ref | None, tuple[Consequence, ...]]:
        """Return the effects by their nearest cause, the largest first, and the causes with major effects first."""
        effects = list(self.effects)
        for change in self.changes:
            effects += [effect for effect in change.consequences if effect.causes]
        ranks = {"reachability": 0, "tier": 1}
        effects.sort(key=lambda effect: (ranks.get(effect.what, 2), -effect.size))
        by_cause = grouped((effect.causes[0] if effect.causes else None, effect) for effect in effects)

        def best_prominence(cause: Ref | None) -> int:
            return min(PROMINENCES.index(effect.prominence) for effect in by_cause[cause])

        return {cause: by_cause[cause] for cause in sorted(by_cause, key=best_prominence)}


def _group_by_leader(pairs: Iterable[tuple[Ref | None, Change]]) -> dict[Ref, list[Change]]:
    """Return the changes by the leader that each is paired with, without those that have none."""
    by_leader: dict[Ref, list[Change]] = {}
    for leader, change in pairs:
        if leader:
            by_leader.setdefault(leader, []).append(change)
    return by_leader


def leading_effects(effects: Sequence[Consequence], most: int) -> list[Consequence]:
    """Return up to `most` effects for a short report, in their order: major ones, and the largest others."""
    major = [effect for effect in effects if effect.prominence == "major"]
    normal = [effect for effect in effects if effect.prominence == "normal"]
    chosen = _pick_subjects_in_turn(major, max(most - most // 3, most - len(normal)))
    chosen |= _pick_subjects_in_turn(normal, most - len(chosen))
    return [effect for effect in effects if effect in chosen] or list(effects[:1])


def _pick_subjects_in_turn(effects: list[Consequence], most: int) -> set[Consequence]:
    """Return up to `most` effects: the first of each subject, then the second of each, and so on."""
    seen: Counter[str] = Counter()
    turns = []
    for position, effect in enumerate(effects):
        turns.append((seen[effect.what], position))
        seen[effect.what] += 1
    return {effects[position] for _, position in sorted(turns)[:most]}
