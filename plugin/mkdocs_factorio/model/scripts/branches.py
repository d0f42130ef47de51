"""Finds the branches of a Lua file that the loaded mods and settings rule out. Lua is read as text, and not run."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.scripts.files import ScriptFile

_KEY = r"""\s*(?:\.(\w+)|\[\s*["']([^"']+)["']\s*\])"""
_TEST = re.compile(
    rf"""(mods|feature_flags|settings\.startup){_KEY}(\.value)?(?:\s*([=~]=)\s*("[^"]*"|'[^']*'|true|false|nil))?"""
)
_CONDITION = re.compile(r"\b(?:else)?if\b(.{1,600}?)\bthen\b", re.DOTALL)
_LOGIC = re.compile(r"[()]|\b(?:and|or)\b")
_RETURNS = re.compile(r"\s*return\b[^\n]{0,20}?\s*end\b")
_KEYWORD = re.compile(r"\b(?:if|do|function|end|else|elseif)\b")
_CONSTANTS = {"true": True, "false": False, "nil": None}


class CodeSpan(NamedTuple):
    """This is a stretch of a Lua file, as offsets into its text."""

    start: int
    end: int


class Branches:
    """This decides the `if` conditions of Lua files that depend only on the loaded mods and startup settings."""

    def __init__(self, game: Game) -> None:
        mods = self._mod_set = game.mod_set
        self._values: dict[str, dict[str, object]] = {
            "mods": dict.fromkeys(("base", *(mod.name for mod in mods.mods)), True),
            "feature_flags": {flag: True for mod in mods.mods for flag in mod.feature_flags},
            "settings.startup": dict(game.raw.setting_values),
        }

    def skipped(self, file: ScriptFile) -> Iterator[CodeSpan]:
        """Yield the stretches of a file that cannot have run, in order, each from the keyword that leads to it."""
        if not any(word in file.code for word in self._values):
            return
        ends, outermost = _branch_ends(file.code)
        spans = []
        for condition in _CONDITION.finditer(file.code):
            start = condition.start()
            holds = self._evaluate(file.text[condition.start(1) : condition.end(1)].strip(), file.mod)
            if holds is None or start not in ends:
                continue
            if not holds:
                spans.append(CodeSpan(start, ends[start]))
            elif start in outermost and _RETURNS.match(file.code, condition.end()):
                spans.append(CodeSpan(start, len(file.code)))
            elif ends[start] in ends:
                # This branch ran, so none of the `elseif` and `else` after it did.
                end = ends[start]
                while end in ends:
                    end = ends[end]
                spans.append(CodeSpan(ends[start], end))
        covered_to = 0
        for span in sorted(spans):
            if span.start >= covered_to:
                covered_to = span.end
                yield span

    def _evaluate(self, condition: str, mod: str) -> bool | None:
        """Return whether a Lua condition holds in this load, or None if it depends on more than mods and settings."""
        for word, decisive in (("or", True), ("and", False)):
            if len(parts := _split_at_operator(condition, word)) > 1:
                verdicts = [self._evaluate(part.strip(), mod) for part in parts]
                if decisive in verdicts:
                    return decisive
                return None if None in verdicts else not decisive
        if re.match(r"not\b", condition) and not re.search(r"[=~]=[^)]*$", condition):
            inner = self._evaluate(condition[3:].strip(), mod)
            return None if inner is None else not inner
        if condition.startswith("(") and condition.endswith(")"):
            return self._evaluate(condition[1:-1].strip(), mod)
        return self._evaluate_test(test, mod) if (test := _TEST.fullmatch(condition)) else None

    def _evaluate_test(self, test: re.Match[str], mod: str) -> bool | None:
        """Return whether one test such as `mods["x"]` holds in a file of `mod`, or None if it compares versions."""
        table, dotted_key, quoted_key, reads_value, operator, operand = test.groups()
        key = dotted_key or quoted_key
        value = self._values[table].get(key, False if table == "feature_flags" else None)
        if table == "mods" and key in self._mod_set.missing_for(mod):
            value = True
        if table == "settings.startup" and not reads_value and value is not None:
            value = True
        if operator is None:
            return value is not None and value is not False
        if table == "mods" and operand != "nil":
            return None
        is_equal = bool(value == _CONSTANTS.get(operand, operand[1:-1]))
        return is_equal if operator == "==" else not is_equal


def _split_at_operator(condition: str, operator: str) -> list[str]:
    """Split a condition at each `and`, or at each `or`, that stands outside all brackets."""
    # A key such as ["cats-and-dogs"] is blanked, and keeps its length.
    blanked = re.sub(r"\[[^\]]*\]", lambda key: "_" * len(key[0]), condition)
    parts, depth, start = [], 0, 0
    for token in _LOGIC.finditer(blanked):
        if token[0] == "(":
            depth += 1
        elif token[0] == ")":
            depth -= 1
        elif depth == 0 and token[0] == operator:
            parts.append(condition[start : token.start()])
            start = token.end()
    return [*parts, condition[start:]]


def _branch_ends(code: str) -> tuple[dict[int, int], set[int]]:
    """Return the offset at which each block or branch ends, by its start, and the starts of the outermost ones."""
    ends: dict[int, int] = {}
    outermost: set[int] = set()
    open_blocks: list[int] = []
    for keyword in _KEYWORD.finditer(code):
        if keyword[0] in ("end", "else", "elseif") and open_blocks:
            ends[open_blocks.pop()] = keyword.start()
        elif not open_blocks:
            outermost.add(keyword.start())
        if keyword[0] != "end":
            open_blocks.append(keyword.start())
    return ends, outermost
