"""Finds the Lua files that run during a game: each mod's `control.lua`, and all that it requires."""

import posixpath
import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.disk.merge_conflicts import MERGE_CONFLICT, conflict_line
from mkdocs_factorio.mods.mod import Mod, ModSet

_COMMENT_OR_STRING = re.compile(
    r"""--(?:\[(=*)\[.*?(?:\]\1\]|\Z)|[^\n]*)|\[(=*)\[.*?(?:\]\2\]|\Z)|"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?""",
    re.DOTALL,
)
_BRACKET = re.compile(r"""\bfunction\b|(?<![\w.:])([\w.:]++)\s*+(?=[({])|\(\s*+defines\.events\.(\w++)\s*+,|[(){}]""")
_REQUIRE = re.compile(r"\brequire\b\s*+[(,]?\s*+")
_OTHER_MOD = re.compile(r"__(.+?)__[./](.+)")


class StringLiteral(NamedTuple):
    """This is a string in a script. `start` and `end` enclose its quotes."""

    text: str
    start: int
    end: int


class EnclosingCalls(NamedTuple):
    """This names the functions of the calls that a place in a script stands in."""

    # The one that it is passed to, perhaps inside a table; empty if there is none.
    direct: str = ""
    # Those that take the functions around it, as `script.on_init` does, and the events that those handle.
    handlers: frozenset[str] = frozenset()


class ScriptFile:
    """This is one Lua file as its strings, and as its `code`, in which comments and strings are blanked."""

    def __init__(self, mod: str, path: str, source: bytes) -> None:
        self.mod = mod
        self.path = path
        self.literals: list[StringLiteral] = []
        self._text = source.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")
        self.code = _COMMENT_OR_STRING.sub(self._blank_and_record, self._text)

    def _blank_and_record(self, match: re.Match[str]) -> str:
        """Return spaces in place of a comment or a string's content, and add a quoted string to `literals`."""
        written = match[0]
        if written[0] not in "\"'" or len(written) < 2:
            return " " * len(written)
        self.literals.append(StringLiteral(written[1:-1], *match.span()))
        return '"' + " " * (len(written) - 2) + '"'

    @cached_property
    def text(self) -> str:
        """Return the code with its comments blanked, but its quoted strings as written."""
        parts = []
        position = 0
        for literal in self.literals:
            parts += [self.code[position : literal.start], self._text[literal.start : literal.end]]
            position = literal.end
        return "".join(parts) + self.code[position:]

    def source_line(self, offset: int) -> str:
        """Return the place of an offset in the file, as `__mod__/file.lua:line`."""
        return f"__{self.mod}__/{self.path}:{bisect_right(self._line_breaks, offset) + 1}"

    @cached_property
    def _line_breaks(self) -> list[int]:
        """Return the offset of every line break in the file."""
        return [match.start() for match in re.finditer("\n", self._text)]

    def calls_around(self, offset: int) -> EnclosingCalls:
        """Return the function calls that enclose an offset in the file."""
        offsets, calls = self._calls_from_offsets
        return calls[bisect_right(offsets, offset) - 1]

    @cached_property
    def _calls_from_offsets(self) -> tuple[list[int], list[EnclosingCalls]]:
        """Return the offsets at which the enclosing calls may change, and the calls that hold from each."""
        stack, name = [EnclosingCalls()], ""
        offsets, calls = [0], [stack[0]]
        for match in _BRACKET.finditer(self.code):
            token, event, inside = match[0], match[2], stack[-1]
            if token == "function":
                stack[-1] = EnclosingCalls("", inside.handlers | {inside.direct})
            elif event:
                stack.append(EnclosingCalls(name or inside.direct, inside.handlers | {event}))
            elif token in "({":
                stack.append(EnclosingCalls(name or inside.direct, inside.handlers))
            elif token in ")}" and len(stack) > 1:
                stack.pop()
            name = match[1] or ""
            offsets.append(match.end())
            calls.append(stack[-1])
        return offsets, calls


def conflict_warnings(mod_set: ModSet) -> Iterator[str]:
    """Yield a warning for each script of the documented mods that has a merge conflict outside comments and strings."""
    for mod in mod_set.mods:
        paths = mod.files.paths(".lua") if mod.name in mod_set.documented and not mod.builtin else []
        for path in paths:
            source = (mod.files.read(path) or b"") if path.endswith(".lua") else b""
            if not conflict_line(source.decode(errors="replace").replace("\r\n", "\n")):
                continue
            file = ScriptFile(mod.name, path, source)
            if line := conflict_line(file.code):
                # Blanking a long comment drops its line breaks, but keeps every offset.
                offset = sum(len(text) + 1 for text in file.code.split("\n")[: line - 1])
                yield f"{file.source_line(offset)}: {MERGE_CONFLICT}"


def runtime_files(mod: Mod, mod_set: ModSet) -> list[ScriptFile]:
    """Return the mod's `control.lua` and every file that it leads to by `require`, those of other mods included."""
    files = []
    waiting = [(mod, "control.lua")]
    seen = {(mod.name, "control.lua")}
    for owner, path in waiting:  # The list grows as it is walked.
        if (source := owner.files.read(path)) is None:
            continue
        file = ScriptFile(owner.name, path, source)
        files.append(file)
        for other, required in _required_paths(file, owner, mod_set):
            if (other.name, required) not in seen and not other.builtin:
                seen.add((other.name, required))
                waiting.append((other, required))
    return files


def _required_modules(file: ScriptFile) -> list[str]:
    """Return the module names that a file passes to `require`, with guesses for those that it computes."""
    literal_at = {literal.start: literal for literal in file.literals}
    modules, folders = [], []
    has_variable_argument = False
    for call in _REQUIRE.finditer(file.code):
        argument = literal_at.get(call.end())
        if argument is None:
            has_variable_argument = True
            continue
        modules.append(argument.text)
        if file.code[argument.end : argument.end + 40].lstrip().startswith(".."):
            folders.append(argument.text)
    if has_variable_argument:
        folders.append("")
    # A computed name is made of the file's own strings, with or without a folder before it.
    for folder in dict.fromkeys(folders):
        modules += [folder + literal.text for literal in file.literals if " " not in literal.text]
    return list(dict.fromkeys(modules))


def _required_paths(file: ScriptFile, mod: Mod, mod_set: ModSet) -> Iterator[tuple[Mod, str]]:
    """Yield (mod, path) for every file that this file's `require`s may mean. Most of them do not exist."""
    for module in _required_modules(file):
        in_other_mod = _OTHER_MOD.fullmatch(module)
        owner = mod_set.get(in_other_mod[1]) if in_other_mod else mod
        name = (in_other_mod[2] if in_other_mod else module).replace("\\", "/").removesuffix(".lua")
        path = (name if "/" in name else name.replace(".", "/")).lstrip("/") + ".lua"
        if owner:
            yield owner, path
            if not in_other_mod:
                yield owner, posixpath.normpath(posixpath.join(posixpath.dirname(file.path), path))
