"""The Lua files that run during a game: each mod's `control.lua`, and all that it requires."""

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
_BRACKET = re.compile(r"""\bfunction\b|(?<![\w.:])([\w.:]++)\s*+(?=[({])|[(){}"]""")
_REQUIRE = re.compile(r"\brequire\b\s*+[(,]?\s*+")
_OTHER_MOD = re.compile(r"__(.+?)__[./](.+)")


class Literal(NamedTuple):
    """A string in a script. `start` and `end` enclose its quotes."""

    text: str
    start: int
    end: int


class Calls(NamedTuple):
    """The calls that a string stands in, by the names of their functions."""

    # The one that it is passed to, perhaps inside a table; empty if there is none.
    direct: str = ""
    # Those that take the functions around it, as `script.on_init` does.
    handlers: frozenset[str] = frozenset()


class ScriptFile:
    """One Lua file as its strings, and as its code with comments blanked and each string made `"   "`."""

    def __init__(self, mod: str, path: str, source: bytes) -> None:
        self.mod = mod
        self.path = path
        self.literals: list[Literal] = []
        self._text = source.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")
        self.code = _COMMENT_OR_STRING.sub(self._blanked, self._text)

    def _blanked(self, match: re.Match[str]) -> str:
        found = match[0]
        if found[0] not in "\"'" or len(found) < 2:
            return " " * len(found)
        self.literals.append(Literal(found[1:-1], *match.span()))
        return f'"{" " * (len(found) - 2)}"'

    @cached_property
    def text(self) -> str:
        """Its code with the strings as written."""
        ends = [0, *(literal.end for literal in self.literals)]
        between = (self.code[end : literal.start] for end, literal in zip(ends, self.literals, strict=False))
        parts = (code + self._text[each.start : each.end] for code, each in zip(between, self.literals, strict=True))
        return "".join((*parts, self.code[ends[-1] :]))

    def source_line(self, offset: int) -> str:
        return f"__{self.mod}__/{self.path}:{bisect_right(self._line_breaks, offset) + 1}"

    @cached_property
    def _line_breaks(self) -> list[int]:
        return [match.start() for match in re.finditer("\n", self._text)]

    @cached_property
    def calls(self) -> dict[int, Calls]:
        """By the start of each string."""
        found: dict[int, Calls] = {}
        stack, name = [Calls()], ""
        for match in _BRACKET.finditer(self.code):
            token, inside = match[0], stack[-1]
            if token == '"':
                found[match.start()] = inside
            elif token == "function":
                stack[-1] = Calls("", inside.handlers | {inside.direct})
            elif token in "({":
                stack.append(Calls(name or inside.direct, inside.handlers))
            elif token in ")}" and len(stack) > 1:
                stack.pop()
            name = match[1] or ""
        return found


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
    """Those that the mod's `control.lua` leads to, the files of other mods included."""
    files = []
    waiting = [(mod, "control.lua")]
    seen = {(mod.name, "control.lua")}
    for owner, path in waiting:
        if (source := owner.files.read(path)) is None:
            continue
        files.append(file := ScriptFile(owner.name, path, source))
        for other, required in _required(file, owner, mod_set):
            if (other.name, required) not in seen and not other.builtin:
                seen.add((other.name, required))
                waiting.append((other, required))
    return files


def _required(file: ScriptFile, mod: Mod, mod_set: ModSet) -> Iterator[tuple[Mod, str]]:
    """Every path that the file's `require`s may mean. Most of them do not exist."""
    at = {literal.start: literal for literal in file.literals}
    arguments = [at.get(match.end()) for match in _REQUIRE.finditer(file.code)]
    # A computed name is made of the file's own strings, with or without a folder before it.
    folders = [each.text for each in arguments if each and file.code[each.end : each.end + 40].lstrip()[:2] == ".."]
    folders += [""] if None in arguments else []
    texts = [each.text for each in arguments if each]
    texts += (folder + each.text for folder in dict.fromkeys(folders) for each in file.literals if " " not in each.text)
    for text in dict.fromkeys(texts):
        other = _OTHER_MOD.fullmatch(text)
        owner = mod_set.get(other[1]) if other else mod
        name = (other[2] if other else text).replace("\\", "/").removesuffix(".lua")
        path = (name if "/" in name else name.replace(".", "/")).lstrip("/") + ".lua"
        if owner:
            yield owner, path
            if not other:
                yield owner, posixpath.normpath(posixpath.join(posixpath.dirname(file.path), path))
