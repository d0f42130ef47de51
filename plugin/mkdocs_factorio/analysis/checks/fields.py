"""This module has the rule for fields that the game version does not know."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mkdocs_factorio.analysis.checks.finding import Fault, Finding, Severity, make_finding
from mkdocs_factorio.analysis.checks.scope import Scope
from mkdocs_factorio.api.fields import UnknownField, unknown_fields
from mkdocs_factorio.api.index import ApiIndex, api_index, index_for, version_key
from mkdocs_factorio.api.model import Api
from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref

# It matches a field that is indexed and not assigned to, as in `if recipe.flags then`.
_READ = re.compile(rb"""(?:\.(\w++)|\[["']([\w-]++)["']\])(?!\s*+=(?!=))""")
_COMMENT = re.compile(rb"--[^\n]*")


@dataclass(frozen=True)
class UnreadField(Fault):
    """A prototype has a field that the API of its game does not list."""

    field: UnknownField
    # How many more times the prototype has a field of that name.
    repeats: int
    series: str
    api_version: str
    # The game's version if that is later than the API's. Such a game may have gained the field.
    newer_game: str


class _FieldUse(NamedTuple):
    """This is an unknown field in one prototype."""

    subtype: str
    ref: Ref
    unknown: UnknownField

    @property
    def key(self) -> tuple[str, str, str]:
        """Return what is equal for the same field, in the same kind of table, in any prototype of this type."""
        return self.subtype, self.unknown.owner, self.unknown.field


def unknown_field_findings(scope: Scope, api: Api | None) -> Iterator[Finding]:
    """Yield a finding for each prototype and name of a field that the mods set and the game's API does not list."""
    game = scope.analysis.game
    index, version = index_for(game.series, api), game.mod_set.game_version
    newer_game = str(version) if version and version > version_key(index.game_version) else ""
    uses = list(_set_by_the_mods(scope, index))
    if not uses:
        return
    # The game's own unknown fields come along with every copy of its prototypes.
    subtypes = {use.subtype for use in uses}
    inherited = {use.key for use in _set_by_the_game((scope.baseline or scope.analysis).game, subtypes, index)}
    uses = [use for use in uses if use.key not in inherited]
    # Mods leave notes for one another on prototypes. A field that some mod looks at is such a note.
    if any(use.unknown.cause == "unknown" for use in uses):
        read = _fields_that_lua_reads(game)
        uses = [use for use in uses if use.unknown.cause != "unknown" or use.unknown.field not in read]

    by_name = grouped(((use.ref, use.unknown.field), use.unknown) for use in uses)
    for (ref, name), (first, *repeats) in by_name.items():
        fault = UnreadField(first, len(repeats), game.series, index.game_version, newer_game)
        yield make_finding(game, "unknown-field", ref, fault, _severity(first), topic=name, fields=(first.top_field,))


def _severity(unknown: UnknownField) -> Severity:
    """Return "warning" for an unknown field that was surely meant to change the game, and "note" for any other."""
    # An old field deep in the graphics changes at most the look.
    is_old_difficulty = unknown.cause != "unknown" and unknown.field in ("normal", "expensive")
    return "warning" if is_old_difficulty or unknown.cause in ("replaced", "typo") else "note"


def _prototype_tables(game: Game, subtypes: Iterable[str]) -> Iterator[tuple[str, Ref, Table]]:
    """Yield the type in `data.raw`, the reference and the Lua table of each prototype of these types."""
    for subtype in subtypes:
        tables = game.raw.prototypes.get(subtype)
        if not isinstance(tables, dict):
            continue
        base_type = api_index(game.series).base_type(subtype)
        for name, table in tables.items():
            if isinstance(table, dict):
                yield subtype, Ref(base_type, name), table


def _set_by_the_mods(scope: Scope, index: ApiIndex) -> Iterator[_FieldUse]:
    """Yield the unknown fields of the documented mods' prototypes, and those that the mods added to other ones."""
    game, baseline = scope.analysis.game, scope.baseline
    builtin = {mod.name for mod in game.mod_set.mods if mod.builtin}
    for subtype, ref, table in _prototype_tables(game, game.raw.prototypes):
        if baseline is None and game.catalog.origin(*ref) in builtin:
            continue
        before = None
        if not scope.owns(ref):
            if baseline is None:
                continue
            before = baseline.game.catalog.get(*ref)
            if table == before:
                continue
        present = list(unknown_fields(index, subtype, table))
        old = set(unknown_fields(index, subtype, before)) if present and before else set()
        for unknown in present:
            if unknown not in old:
                yield _FieldUse(subtype, ref, unknown)


def _set_by_the_game(game: Game, subtypes: Iterable[str], index: ApiIndex) -> Iterator[_FieldUse]:
    """Yield the unknown fields in the prototypes of these types that the game and its expansions add."""
    builtin = {mod.name for mod in game.mod_set.mods if mod.builtin}
    for subtype, ref, table in _prototype_tables(game, subtypes):
        if game.catalog.origin(*ref) in builtin:
            for unknown in unknown_fields(index, subtype, table):
                yield _FieldUse(subtype, ref, unknown)


def _fields_that_lua_reads(game: Game) -> set[str]:
    """Return the name of every field that the Lua of some mod reads from any table."""
    matches: set[tuple[bytes, bytes]] = set()
    for mod in game.mod_set.mods:
        if mod.builtin:
            continue
        for path in mod.files.paths(".lua"):
            if path.endswith(".lua"):
                code = _COMMENT.sub(b"", mod.files.read(path) or b"")
                matches.update(_READ.findall(code))
    return {(dotted or quoted).decode() for dotted, quoted in matches}
