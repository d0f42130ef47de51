"""Finds the prototypes that runtime Lua names, and how sure it is that it provides them."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.scripts.files import runtime_files
from mkdocs_factorio.model.scripts.statements import Act, NameUse, computed_acts, is_about_start, name_uses
from mkdocs_factorio.model.values import entries
from mkdocs_factorio.mods.mod import Mod

_TYPES: dict[Act, tuple[str, ...]] = {
    "given": ("item", "fluid"),
    "placed": ("entity", "tile", "asteroid-chunk"),
    "unlocked": ("recipe",),
    "enabled": ("technology",),
    "researched": ("technology",),
    "visited": ("space-location", "surface"),
}
_SHORTEST_PART = 4


class Certainty(IntEnum):
    """Certainty says how close a name stands to code that provides it. Less is surer."""

    # One statement does it to this name, or a starting kit counts it.
    STATED = 0
    # The file has the name, and does it to a name that is computed.
    SAME_FILE = 1
    # The name is in one file of the mod, and such code in another.
    SAME_MOD = 2


class Evidence(NamedTuple):
    """Evidence is a line of runtime Lua that suggests that a mod provides a prototype."""

    certainty: Certainty
    act: Act
    # `__mod__/file.lua:line`.
    source_line: str
    # Whose script it is. The line may be in a library of another mod.
    mod: str
    # Whether it is part of what a player starts with.
    at_start: bool = False
    # The planets that the same file names.
    locations: tuple[Ref, ...] = ()
    # What the script makes this name from, by adding to the name of that.
    stem: Ref | None = None


def read_evidence(game: Game) -> Mapping[Ref, tuple[Evidence, ...]]:
    """Return, for each prototype that a script seems to provide, the surest evidence of each act done to it."""

    def surest_first(entry: tuple[Ref, Evidence]) -> tuple[Ref, Certainty, bool, bool]:
        """Return a key that sorts by prototype, then certainty, then starting kits and documented mods first."""
        ref, evidence = entry
        return ref, evidence.certainty, not evidence.at_start, evidence.mod not in game.mod_set.documented

    reader = _EvidenceReader(game)
    all_evidence: list[tuple[Ref, Evidence]] = []
    for mod in game.mod_set.mods:
        if not mod.builtin:
            all_evidence += reader.evidence_in(mod)
    surest: dict[tuple[Ref, Act], Evidence] = {}
    for ref, evidence in sorted(all_evidence, key=surest_first):
        surest.setdefault((ref, evidence.act), evidence)
    return grouped((ref, evidence) for (ref, _), evidence in surest.items())


class _EvidenceReader:
    """This searches the mods' runtime scripts for the names of one game's prototypes."""

    def __init__(self, game: Game) -> None:
        self.game = game

    @cached_property
    def _known_names(self) -> frozenset[str]:
        """Return the names of all prototypes of the base types that a script can provide."""
        names: set[str] = set()
        for kinds in _TYPES.values():
            for kind in kinds:
                names.update(self.game.catalog.of(kind))
        return frozenset(names)

    def evidence_in(self, mod: Mod) -> Iterator[tuple[Ref, Evidence]]:
        """Yield (prototype, evidence) for everything that one mod's runtime scripts seem to provide."""
        # A migration mends an old save, and does nothing for a new game.
        files = [file for file in runtime_files(mod, self.game.mod_set) if "migrat" not in file.path.lower()]
        acts_by_file = {file: computed_acts(file) for file in files}
        acts_in_mod = {act for acts in acts_by_file.values() for act in acts}
        for file in files:
            uses = list(name_uses(file, self._known_names))
            planets = self._prototypes_named("visited", sorted({use.name for use in uses}))
            sets_up_start = is_about_start(file)
            for use in uses:
                for act, certainty in _likely_acts(use, acts_by_file[file], acts_in_mod):
                    # A list of names that holds a technology's is about research, although a recipe may share it.
                    if act == "unlocked" and not use.acts and use.name in self.game.technologies:
                        continue
                    at_start = use.kind == "kit" or (sets_up_start and act == "placed" and not planets)
                    for ref, stem in self._prototypes_meant(use, act):
                        line = file.source_line(use.offset)
                        yield ref, Evidence(certainty, act, line, mod.name, at_start, planets, stem)
        if any("mod_data" in file.code for file in files):
            yield from self._mod_data_evidence(mod, acts_in_mod)

    def _prototypes_named(self, act: Act, names: Iterable[str]) -> tuple[Ref, ...]:
        """Return the prototypes that have one of these names, among the base types that the act can be done to."""
        catalog = self.game.catalog
        return tuple(Ref(kind, name) for name in names for kind in _TYPES[act] if name in catalog.of(kind))

    def _prototypes_meant(self, use: NameUse, act: Act) -> Iterator[tuple[Ref, Ref | None]]:
        """Yield each prototype that a string may name, with the prototype whose name it is joined to, if any."""
        if use.kind not in ("prefix", "suffix"):
            yield from ((ref, None) for ref in self._prototypes_named(act, [use.name]))
            return
        if len(use.name) < _SHORTEST_PART:
            return
        is_prefix = use.kind == "prefix"
        completions = self._names_starting_with(use.name) if is_prefix else self._names_ending_with(use.name)
        for name in completions:
            rest = name.removeprefix(use.name) if is_prefix else name.removesuffix(use.name)
            # A part of a name must be joined to a whole name, or be followed by a number.
            if rest in self._known_names or (is_prefix and rest.isdigit()):
                for ref in self._prototypes_named(act, [name]):
                    stem = Ref(ref.type, rest) if rest in self.game.catalog.of(ref.type) else None
                    yield ref, stem

    def _names_starting_with(self, prefix: str) -> Iterable[str]:
        """Return the names of the prototypes that start with this text."""
        return _with_prefix(self._sorted_names, prefix)

    def _names_ending_with(self, suffix: str) -> Iterable[str]:
        """Return the names of the prototypes that end with this text."""
        return [backwards[::-1] for backwards in _with_prefix(self._sorted_backward_names, suffix[::-1])]

    @cached_property
    def _sorted_names(self) -> list[str]:
        """Return the known names in order, for a search by their start."""
        return sorted(self._known_names)

    @cached_property
    def _sorted_backward_names(self) -> list[str]:
        """Return the known names spelt backwards and in order, for a search by their end."""
        return sorted(name[::-1] for name in self._known_names)

    def _mod_data_evidence(self, mod: Mod, acts: set[Act]) -> Iterator[tuple[Ref, Evidence]]:
        """Yield weak evidence for each prototype that the mod's `mod-data` names, since only scripts read that."""
        catalog = self.game.catalog
        for name, table in sorted(catalog.of("mod-data").items()):
            if catalog.origin("mod-data", name) != mod.name:
                continue
            values = [table.get("data")]
            for value in values:  # The list grows as it is walked.
                values += entries(value)
                if isinstance(value, dict):
                    values += value.keys()
            names = sorted({value for value in values if isinstance(value, str)})
            line = catalog.source_line("mod-data", name)
            for act in sorted(acts):
                yield from (
                    (ref, Evidence(Certainty.SAME_MOD, act, line, mod.name))
                    for ref in self._prototypes_named(act, names)
                )


def _with_prefix(sorted_names: list[str], prefix: str) -> Iterator[str]:
    """Yield the names in a sorted list that start with the prefix, found by bisection."""
    index = bisect_left(sorted_names, prefix)
    while index < len(sorted_names) and sorted_names[index].startswith(prefix):
        yield sorted_names[index]
        index += 1


def _likely_acts(use: NameUse, in_file: set[Act], in_mod: set[Act]) -> Iterator[tuple[Act, Certainty]]:
    """Yield each act that a script may do to a name, and how sure that is.

    These are the acts of its own statement, or else those that its file or mod does to computed names.
    """
    if use.acts:
        certainty = Certainty.STATED if use.kind == "stated" else Certainty.SAME_FILE
        yield from ((act, certainty) for act in use.acts)
        return
    for act in sorted(in_mod | in_file):
        if use.kind == "kit" and act == "given":
            yield act, Certainty.STATED
        # A script has to look a surface up before it can send a player there.
        elif use.kind != "read" or act == "visited":
            yield act, Certainty.SAME_FILE if act in in_file else Certainty.SAME_MOD
