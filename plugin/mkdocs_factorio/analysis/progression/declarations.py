"""This module reads the entries of the option `script_unlocks`."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.patterns import matching
from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.scripts import Act

# This is what an entry may mean, by the base type of what it names.
ACTS_BY_TYPE: Mapping[str, tuple[Act, ...]] = {
    "recipe": ("unlocked",),
    "technology": ("enabled", "researched"),
    "item": ("given",),
    "fluid": ("given",),
    "entity": ("placed",),
    "tile": ("placed",),
    "space-location": ("visited",),
    "surface": ("visited",),
}
_AFTER = re.compile(r"\s+after(?:\s+|$)")


class Declaration(NamedTuple):
    """A declaration is an author's word that a script provides one prototype."""

    ref: Ref
    # Whether the entry gave the type. A bare name may be meant for another prototype of that name.
    has_type: bool
    # The script acts once a player has all of these.
    conditions: tuple[Ref, ...]


class Declarations:
    """This holds what the entries of `script_unlocks` declare, and a warning for each name that matches nothing."""

    def __init__(self, game: Game, entries: Sequence[str]) -> None:
        self._game = game
        self.warnings: list[str] = []
        declared = [declaration for entry in entries for declaration in self._read(entry)]
        # An entry with conditions is more exact than one without, such as a wildcard that also matches.
        with_conditions = {declaration.ref for declaration in declared if declaration.conditions}
        self.all = sorted({each for each in declared if each.conditions or each.ref not in with_conditions})
        self.refs = {declaration.ref for declaration in declared}

    def _read(self, entry: str) -> list[Declaration]:
        """Return a declaration for each prototype that an entry names."""
        pattern, conditions_text = self._split(entry)
        refs = self._named_by(pattern)
        if not refs:
            self.warnings.append(
                f"script_unlocks: '{pattern}' names no recipe, technology, item, fluid or entity.{self._hint(pattern)}"
            )
        conditions = () if conditions_text is None else self._conditions(entry, conditions_text)
        return [Declaration(ref, pattern.startswith(f"{ref.type}:"), conditions) for ref in refs]

    def _split(self, entry: str) -> tuple[str, str | None]:
        """Return the pattern of an entry, and its text after ` after `, or None if it has no conditions."""
        splits = [(entry[: match.start()], entry[match.end() :]) for match in _AFTER.finditer(entry)]
        # A name may itself hold the word, so the longest pattern that names something is the one meant.
        if not splits or self._named_by(entry):
            return entry, None
        return next((split for split in reversed(splits) if self._named_by(split[0])), splits[0])

    def _conditions(self, entry: str, text: str) -> tuple[Ref, ...]:
        """Return the prototypes in a list of `TYPE:NAME` with commas, and warn of each part that names none."""
        conditions = []
        parts = text.split(",")
        while parts:
            # A name may itself hold commas, so the longest run of parts that names something is taken.
            runs = [",".join(parts[:count]).strip() for count in range(len(parts), 0, -1)]
            condition = next((run for run in runs if run in self._by_typed_name), runs[-1])
            del parts[: condition.count(",") + 1]
            if condition in self._by_typed_name:
                conditions.append(self._by_typed_name[condition])
            else:
                self.warnings.append(
                    f"script_unlocks: the condition '{condition}' in '{entry}' is left out, since it is not the "
                    f"TYPE:NAME of a technology, recipe, item, fluid, entity or location.{self._typed_hint(condition)}"
                )
        return tuple(conditions)

    def _named_by(self, pattern: str) -> Sequence[Ref]:
        """Return the prototypes that `NAME` or `TYPE:NAME` matches, where `*` stands for any text."""
        if "*" in pattern:
            return matching(pattern, self._by_typed_name.values())
        return [self._by_typed_name[pattern]] if pattern in self._by_typed_name else self._by_name.get(pattern, ())

    def _hint(self, pattern: str) -> str:
        """Return a sentence that suggests the name closest to a misspelt one, or "" if none is close."""
        return suggestion(pattern.rpartition(":")[2], self._by_name)

    def _typed_hint(self, condition: str) -> str:
        """Return a sentence that suggests the `TYPE:NAME` closest to a faulty condition, or "" if none is close."""
        # A bare name is most likely meant for a technology.
        return suggestion(condition if ":" in condition else f"technology:{condition}", self._by_typed_name)

    @cached_property
    def _by_typed_name(self) -> dict[str, Ref]:
        """Return every prototype that a script can provide, by its `TYPE:NAME`."""
        return {f"{kind}:{name}": Ref(kind, name) for kind in ACTS_BY_TYPE for name in self._game.catalog.of(kind)}

    @cached_property
    def _by_name(self) -> dict[str, tuple[Ref, ...]]:
        """Return the prototypes that a script can provide, by their bare name."""
        return grouped((ref.name, ref) for ref in self._by_typed_name.values())
