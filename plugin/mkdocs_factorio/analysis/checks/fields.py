"""The rule for fields that the game version does not know."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from mkdocs_factorio.analysis.checks.finding import Fault, Finding, finding
from mkdocs_factorio.analysis.checks.scope import Scope
from mkdocs_factorio.api.fields import UnknownField, unknown_fields
from mkdocs_factorio.api.index import ApiIndex, api_index, index_for, version_key
from mkdocs_factorio.api.model import Api
from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref

# A field that is indexed and not assigned to, as in `if recipe.flags then`.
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


def unknown_field_findings(scope: Scope, api: Api | None) -> Iterator[Finding]:
    game = scope.analysis.game
    index, version = index_for(game.series, api), game.mod_set.game_version
    newer_game = str(version) if version and version > version_key(index.game_version) else ""
    found = list(_strays(scope, index))
    if not found:
        return
    # The game's own stray fields come along with every copy of its prototypes.
    subtypes = {subtype for subtype, _, _ in found}
    inherited = _strays_of_the_game((scope.baseline or scope.analysis).game, subtypes, index)
    found = [(subtype, ref, stray) for subtype, ref, stray in found if _kin(subtype, stray) not in inherited]
    read = _fields_that_lua_reads(game) if any(stray.cause == "unknown" for *_, stray in found) else set()
    reported = (
        ((ref, each.field), each) for _, ref, each in found if each.cause != "unknown" or each.field not in read
    )
    for (ref, field), (stray, *more) in grouped(reported).items():
        fault = UnreadField(stray, len(more), game.series, index.game_version, newer_game)
        # An old field deep in the graphics changes at most the look.
        matters = stray.cause in ("replaced", "typo") or (stray.cause != "unknown" and field in ("normal", "expensive"))
        yield finding(
            game, "unknown-field", ref, fault, "warning" if matters else "note", topic=field, fields=(stray.top_field,)
        )


def _kin(subtype: str, stray: UnknownField) -> tuple[str, str, str]:
    return subtype, stray.owner, stray.field


def _tables(game: Game, subtypes: Iterable[str]) -> Iterator[tuple[str, Ref, Table]]:
    for subtype in subtypes:
        kind, tables = api_index(game.series).base_type(subtype), game.raw.prototypes.get(subtype)
        for name, table in tables.items() if isinstance(tables, dict) else ():
            if isinstance(table, dict):
                yield subtype, Ref(kind, name), table


def _strays(scope: Scope, index: ApiIndex) -> Iterator[tuple[str, Ref, UnknownField]]:
    game = scope.analysis.game
    builtin = {mod.name for mod in game.mod_set.mods if mod.builtin}
    for subtype, ref, table in _tables(game, game.raw.prototypes):
        before = scope.baseline.game.catalog.get(*ref) if scope.baseline else None
        if scope.baseline is None and game.catalog.origin(*ref) in builtin:
            continue
        if scope.owns(ref):
            yield from ((subtype, ref, stray) for stray in unknown_fields(index, subtype, table))
        elif scope.baseline and table != before:
            strays = list(unknown_fields(index, subtype, table))
            old = set(unknown_fields(index, subtype, before)) if strays and before else set()
            yield from ((subtype, ref, stray) for stray in strays if stray not in old)


def _strays_of_the_game(game: Game, subtypes: Iterable[str], index: ApiIndex) -> set[tuple[str, str, str]]:
    builtin = {mod.name for mod in game.mod_set.mods if mod.builtin}
    return {
        _kin(subtype, stray)
        for subtype, ref, table in _tables(game, subtypes)
        if game.catalog.origin(*ref) in builtin
        for stray in unknown_fields(index, subtype, table)
    }


def _fields_that_lua_reads(game: Game) -> set[str]:
    """Mods leave notes for one another on prototypes. A field that some mod looks at is such a note."""
    found: set[tuple[bytes, bytes]] = set()
    for mod in game.mod_set.mods:
        for path in () if mod.builtin else mod.files.paths(".lua"):
            if path.endswith(".lua"):
                found.update(_READ.findall(_COMMENT.sub(b"", mod.files.read(path) or b"")))
    return {(dotted or quoted).decode() for dotted, quoted in found}
