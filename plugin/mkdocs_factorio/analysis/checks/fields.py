"""The rule for fields that the game version does not know."""

import re
from collections.abc import Iterable, Iterator

from mkdocs_factorio.analysis.checks.finding import Finding, finding
from mkdocs_factorio.analysis.checks.scope import Scope
from mkdocs_factorio.api.fields import UnknownField, unknown_fields
from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref

# A field that is indexed and not assigned to, as in `if recipe.flags then`.
_READ = re.compile(rb"""(?:\.(\w++)|\[["']([\w-]++)["']\])(?!\s*+=(?!=))""")
_COMMENT = re.compile(rb"--[^\n]*")


def unknown_field_findings(scope: Scope) -> Iterator[Finding]:
    game = scope.analysis.game
    found = list(_strays(scope))
    if not found:
        return
    # The game's own stray fields come along with every copy of its prototypes.
    inherited = _strays_of_the_game((scope.baseline or scope.analysis).game, {subtype for subtype, _, _ in found})
    found = [(subtype, ref, stray) for subtype, ref, stray in found if _kin(subtype, stray) not in inherited]
    read = _fields_that_lua_reads(game) if any(stray.cause == "unknown" for *_, stray in found) else set()
    reported = (
        ((ref, each.field), each) for _, ref, each in found if each.cause != "unknown" or each.field not in read
    )
    for (ref, field), (stray, *more) in grouped(reported).items():
        elsewhere = f" and {len(more)} more like it" if more else ""
        text = f"Factorio {game.series} ignores `{stray.path}`{elsewhere}. {stray.hint}".rstrip()
        # An old field deep in the graphics changes at most the look.
        matters = stray.cause in ("replaced", "typo") or (stray.cause != "unknown" and field in ("normal", "expensive"))
        yield finding(game, "unknown-field", ref, (text,), "warning" if matters else "note", topic=field)


def _kin(subtype: str, stray: UnknownField) -> tuple[str, str, str]:
    return subtype, stray.owner, stray.field


def _tables(game: Game, subtypes: Iterable[str]) -> Iterator[tuple[str, Ref, Table]]:
    for subtype in subtypes:
        kind, tables = api_index(game.series).base_type(subtype), game.raw.prototypes.get(subtype)
        for name, table in tables.items() if isinstance(tables, dict) else ():
            if isinstance(table, dict):
                yield subtype, Ref(kind, name), table


def _strays(scope: Scope) -> Iterator[tuple[str, Ref, UnknownField]]:
    game, index = scope.analysis.game, api_index(scope.analysis.game.series)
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


def _strays_of_the_game(game: Game, subtypes: Iterable[str]) -> set[tuple[str, str, str]]:
    builtin = {mod.name for mod in game.mod_set.mods if mod.builtin}
    return {
        _kin(subtype, stray)
        for subtype, ref, table in _tables(game, subtypes)
        if game.catalog.origin(*ref) in builtin
        for stray in unknown_fields(api_index(game.series), subtype, table)
    }


def _fields_that_lua_reads(game: Game) -> set[str]:
    """Mods leave notes for one another on prototypes. A field that some mod looks at is such a note."""
    found: set[tuple[bytes, bytes]] = set()
    for mod in game.mod_set.mods:
        for path in () if mod.builtin else mod.files.paths():
            if path.endswith(".lua"):
                found.update(_READ.findall(_COMMENT.sub(b"", mod.files.read(path) or b"")))
    return {(dotted or quoted).decode() for dotted, quoted in found}
