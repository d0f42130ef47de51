"""This module finds the line of a documented mod that set the field which a finding is about.

A load notes only where each prototype was added, since watching every assignment would slow it down. So the Lua that
ran is read as text: where it names the prototype, and what it does to it there.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import IntEnum
from functools import cache, cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.checks.finding import Finding
from mkdocs_factorio.analysis.checks.prototypes import Refused
from mkdocs_factorio.lua.job import split_file_name
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.scripts.branches import Branches
from mkdocs_factorio.model.scripts.files import ScriptFile
from mkdocs_factorio.model.scripts.loaded import script_file

# These limits are in characters.
_VARIABLE_REACH = 4000
_LOOP_REACH = 1000
_LONGEST_TABLE = 40_000
_LONGEST_TABLE_START = 500
_LONGEST_LINE = 200
_STATEMENT_REACH = 300

_BRACKET = re.compile(r"[(){}]")
# `.KEY` or `["KEY"]`, to be filled with a pattern for the key.
_KEY = r"""(?:\.\s*({0})\b|\[\s*["']({0})["']\s*\])"""
# These match the text before a prototype's name: `data.raw.item[`, `local x = data.raw.item[`, `f(`, `{` and `name =`.
_LAST_KEY = re.compile(_KEY.format(r"[\w-]+") + r"\s*[.\[]\s*$")
_ALIAS = re.compile(r"\b(\w+)\s*=\s*[\w.]+(?:\[[^\]]*\])?\s*[.\[]\s*$")
_CALLED = re.compile(r"([\w.:]+)\s*\(\s*$")
_IN_LIST = re.compile(r"(?:^|[{,])\s*$")
_NAME_ENTRY = re.compile(r"\bname\s*=\s*$")
# A chain of keys, such as `.unit.ingredients[1]`, and one that is assigned to.
_KEYS = re.compile(r"(?:\.\w+|\[[^\]\n]*\])*")
_WRITES = re.compile(_KEYS.pattern + r"\s*=(?!=)")
_DOTTED = re.compile(r"\.(\w+)")
_TYPE = re.compile(r"""\btype\s*=\s*["']([\w-]+)""")
_LIST_EDIT = re.compile(r"\b(?:insert|remove)\s*\([^,()]*$")
# Helper functions call a field this, where they do not use the start of its name.
_HELPER_WORDS = {"effects": "unlock", "unit": "pack", "results": "product"}


class _Evidence(IntEnum):
    """This says how surely a place in the Lua is the one that set a field. The surest comes last."""

    NAMED = 1
    SET_SOMEWHERE = 2
    SET_IN_LOOP = 3
    DEFINED = 4
    PASSED_TO_HELPER = 5
    ASSIGNED = 6


class _NameInFile(NamedTuple):
    """This is a place where a Lua file has a prototype's name, as a string or as a key after a dot."""

    file: ScriptFile
    start: int
    end: int


class _Candidate(NamedTuple):
    """This is a place in a Lua file that may have caused a finding."""

    evidence: _Evidence
    file: ScriptFile
    offset: int


def with_source_lines(game: Game, findings: Iterable[Finding]) -> Iterator[Finding]:
    """Yield every finding, with the line that set its field in place of the one that added its prototype if known."""
    findings = list(findings)
    search = _LineSearch(game, {finding.ref.name for finding in findings if _needs_search(game, finding)})
    for finding in findings:
        line = search.line_of(finding) if _needs_search(game, finding) else ""
        yield replace(finding, source_line=line) if line else finding


def _needs_search(game: Game, finding: Finding) -> bool:
    """Return whether to look for a better line for a finding than the one that added its prototype."""
    if finding.source_line != game.catalog.source_line(*finding.ref):
        return False
    # A mod's own prototype has a line in that mod already, which will do for a consequence or a repeat.
    return not _is_own(game, finding) or (finding.root and bool(finding.fields))


def _is_own(game: Game, finding: Finding) -> bool:
    """Return whether a documented mod added the finding's prototype."""
    return game.catalog.origin(*finding.ref) in game.mod_set.documented


class _LineSearch:
    """This searches the documented mods' files that ran for the lines behind findings on the prototypes in `names`."""

    def __init__(self, game: Game, names: set[str]) -> None:
        self._game = game
        self._names = names
        branches = Branches(game)
        self._skipped_spans = cache(lambda file: list(branches.skipped(file)))
        self._write_in_loop = cache(self._find_write_in_loop)
        self._only_write = cache(self._find_only_write)

    @cached_property
    def _files(self) -> list[ScriptFile]:
        """Return the documented mods' Lua files that ran, roughly in the order in which they did."""
        mod_set = self._game.mod_set
        mods = {mod.name: mod for mod in mod_set.mods if not mod.builtin and mod.name in mod_set.documented}
        ran = sorted((split_file_name(name) for name in self._game.raw.files_run), key=_stage_order)
        return [script_file(self._game, mods[mod], path) for mod, path in ran if mod in mods]

    @cached_property
    def _mentions(self) -> dict[str, list[_NameInFile]]:
        """Return the places where the files have each of the names that are searched for."""
        mentions: dict[str, list[_NameInFile]] = {name: [] for name in self._names}
        for file in self._files:
            for name, start, end in file.literals:
                if name in self._names:
                    mentions[name].append(_NameInFile(file, start, end))
            for name in self._names.intersection(_DOTTED.findall(file.code)):
                for key in re.finditer(rf"\.({name})\b", file.code):
                    mentions[name].append(_NameInFile(file, *key.span(1)))
        return mentions

    def line_of(self, finding: Finding) -> str:
        """Return the likeliest `__mod__/file.lua:line` for a finding, or "" if none beats its prototype's own line."""
        is_own = _is_own(self._game, finding)
        candidates = [candidate for candidate in self._candidates(finding, is_own) if self._has_run(candidate)]
        culprit = dict(finding.fault.problem.details).get("name") if isinstance(finding.fault, Refused) else None

        def likelihood(candidate: _Candidate) -> tuple[bool, _Evidence]:
            """Return a key that is highest for a write which has the faulty name, and then for the surest evidence."""
            statement = candidate.file.text[candidate.offset : candidate.offset + _STATEMENT_REACH]
            return candidate.evidence >= _Evidence.DEFINED and f'"{culprit}"' in statement, candidate.evidence

        # Of equal ones, the last to run has the last word.
        best = max(reversed(candidates), key=likelihood, default=None)
        if best is None or (is_own and best.evidence == _Evidence.NAMED):
            return ""
        return best.file.source_line(best.offset)

    def _has_run(self, candidate: _Candidate) -> bool:
        """Return whether a place is outside all the branches that are known to be skipped."""
        return not any(start <= candidate.offset < end for start, end in self._skipped_spans(candidate.file))

    def _candidates(self, finding: Finding, is_own: bool) -> list[_Candidate]:
        """Return all the places that may have caused a finding. `is_own` says if the mods added its prototype."""
        subtype = self._game.catalog.subtype(*finding.ref)
        # An unknown field may lie deep inside one of the prototype's own.
        fields = (finding.topic, *finding.fields) if finding.rule == "unknown-field" else finding.fields
        candidates: list[_Candidate] = []
        for mention in self._mentions[finding.ref.name]:
            before = _line_before(mention.file.text, mention.start)
            if before.rstrip().endswith(("[", ".")):
                if not self._indexes_another_type(before, subtype):
                    candidates.append(_Candidate(_Evidence.NAMED, mention.file, mention.start))
                    candidates += _assignments(mention, before, fields)
                continue
            if _IN_LIST.search(before) and not is_own:
                candidates += _uses_of_listed_name(mention, subtype, fields)
            candidates += _call_or_definition(mention, before, subtype, fields)
        if finding.fields and not is_own and (in_loop := self._write_in_loop(subtype, finding.fields)):
            candidates.append(in_loop)
        if finding.rule == "unknown-field" and (only := self._only_write(finding.topic)):
            candidates.append(only)
        return candidates

    def _indexes_another_type(self, before: str, subtype: str) -> bool:
        """Return whether the text before a name looks it up among the prototypes of another type than `subtype`."""
        outer = _LAST_KEY.search(before)
        if outer is None:
            return False
        key = outer[1] or outer[2]
        return key != subtype and key in self._game.raw.prototypes

    def _find_write_in_loop(self, subtype: str, fields: tuple[str, ...]) -> _Candidate | None:
        """Return the first place where a loop over all prototypes of a type writes to one of the fields, or None."""
        loop_pattern = re.compile(r"pairs\s*\(\s*data\.raw" + _KEY.format(re.escape(subtype)) + r"\s*\)")
        for file in self._files:
            if "pairs" not in file.code:
                continue
            for loop in loop_pattern.finditer(file.text):
                if write := _first_write(file.text, fields, loop.end(), loop.end() + _LOOP_REACH):
                    return _Candidate(_Evidence.SET_IN_LOOP, file, write.start())
        return None

    def _find_only_write(self, field: str) -> _Candidate | None:
        """Return the place that sets a field if there is just one, as in a helper for many prototypes; else None."""
        # A pattern that starts with plain text is searched for many times faster.
        pattern = re.compile(rf"{re.escape(field)}(?<!\w{re.escape(field)})\s*=(?!=)")
        only = None
        for file in self._files:
            for write in pattern.finditer(file.code):
                if only:
                    return None
                only = _Candidate(_Evidence.SET_SOMEWHERE, file, write.start())
        return only


def _stage_order(mod_and_path: tuple[str, str]) -> tuple[bool, bool, str, str]:
    """Return the key that sorts a Lua file by the stage that its path suggests: data, updates, final fixes."""
    mod, path = mod_and_path
    return "final" in path, "update" in path, mod, path


@cache
def _access_pattern(fields: tuple[str, ...]) -> re.Pattern[str]:
    """Return a pattern for `.field` or `["field"]`, with any of the fields."""
    return re.compile(_KEY.format("|".join(re.escape(field) for field in fields)))


@cache
def _table_entry_pattern(field: str) -> re.Pattern[str]:
    """Return a pattern for `field =` as an entry of a table."""
    return re.compile(rf"(?<![\w.]){re.escape(field)}\s*=(?!=)")


@cache
def _lookup_pattern(subtype: str) -> re.Pattern[str]:
    """Return a pattern for taking a prototype of a type by a variable, as in `.recipe[name]`."""
    return re.compile(_KEY.format(re.escape(subtype)) + r"\s*\[\s*\w+\s*\]")


def _line_before(text: str, offset: int) -> str:
    """Return the part of a line that comes before an offset, or the end of that part if it is very long."""
    return text[max(0, offset - _LONGEST_LINE) : offset].rpartition("\n")[2]


def _is_written(text: str, access: re.Match[str]) -> bool:
    """Return whether a field is assigned to at this access, or is the list of an `insert` or a `remove`."""
    return bool(_WRITES.match(text, access.end()) or _LIST_EDIT.search(_line_before(text, access.start())))


def _first_write(text: str, fields: tuple[str, ...], start: int, end: int) -> re.Match[str] | None:
    """Return the first access between two offsets that writes to one of the fields, or None."""
    for access in _access_pattern(fields).finditer(text, start, end):
        if _is_written(text, access):
            return access
    return None


def _enclosing_brackets(mention: _NameInFile) -> tuple[int, int] | None:
    """Return the offsets of the brackets of the table or call that a name stands in, or None if they are too far."""
    code = mention.file.code
    earlier = list(_BRACKET.finditer(code, max(0, mention.start - _LONGEST_TABLE_START), mention.start))
    start = _first_unpaired(reversed(earlier), "({")
    end = _first_unpaired(_BRACKET.finditer(code, mention.end, mention.end + _LONGEST_TABLE), ")}")
    return None if start is None or end is None else (start, end)


def _first_unpaired(brackets: Iterable[re.Match[str]], wanted: str) -> int | None:
    """Return the offset of the first bracket in `wanted` that no earlier one of the brackets pairs with, or None."""
    depth = 0
    for bracket in brackets:
        depth += -1 if bracket[0] in wanted else 1
        if depth < 0:
            return bracket.start()
    return None


def _call_or_definition(
    mention: _NameInFile, before: str, subtype: str, fields: tuple[str, ...]
) -> Iterator[_Candidate]:
    """Yield the call that is given a name first, and where that call or the prototype's own table sets a field."""
    file = mention.file
    called = _CALLED.search(before)
    if called:
        function = called[1].lower()
        is_helper = any(field[:6] in function or _HELPER_WORDS.get(field, field) in function for field in fields)
        yield _Candidate(_Evidence.PASSED_TO_HELPER if is_helper else _Evidence.NAMED, file, mention.start)
    elif not _NAME_ENTRY.search(before):
        return
    span = _enclosing_brackets(mention)
    if span is None:
        return
    written_type = _TYPE.search(file.text, *span)
    if called or (written_type and written_type[1] == subtype):
        for field in fields:
            if entry := _table_entry_pattern(field).search(file.code, *span):
                yield _Candidate(_Evidence.DEFINED, file, entry.start())
                return


def _uses_of_listed_name(mention: _NameInFile, subtype: str, fields: tuple[str, ...]) -> Iterator[_Candidate]:
    """Yield where a loop soon after a list of names takes each prototype by a variable, and where it writes a field."""
    file, limit = mention.file, mention.end + _LOOP_REACH
    lookup = _lookup_pattern(subtype).search(file.text, mention.end, limit)
    if lookup is None:
        return
    yield _Candidate(_Evidence.NAMED, file, lookup.start())
    if fields and (write := _first_write(file.text, fields, lookup.end(), limit)):
        yield _Candidate(_Evidence.SET_IN_LOOP, file, write.start())


def _assignments(mention: _NameInFile, before: str, fields: tuple[str, ...]) -> Iterator[_Candidate]:
    """Yield where the fields are written: straight after the prototype's name, or through a variable that holds it."""
    if not fields:
        return
    text = mention.file.text
    end = text.find("]", mention.end) + 1 if before.rstrip().endswith("[") else mention.end
    # Keys that index the prototype may start at each of these offsets.
    starts = [end]
    alias = _ALIAS.search(before)
    if alias and text[end : end + 1] not in (".", "["):
        for use in re.compile(rf"(?<![\w.]){alias[1]}\b(\s*=(?!=))?").finditer(text, end, end + _VARIABLE_REACH):
            is_reassigned = bool(use[1])
            if is_reassigned:
                break
            starts.append(use.end())
    for start in starts:
        keys = _KEYS.match(text, start)
        access = _access_pattern(fields).search(text, *keys.span()) if keys else None
        if access and _is_written(text, access):
            yield _Candidate(_Evidence.ASSIGNED, mention.file, access.start())
