"""Finds the branches of a Lua file that the loaded mods and settings rule out. Lua is read as text, and not run."""

import re
from collections.abc import Iterator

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


class Branches:
    """Knows which conditions hold in one load."""

    def __init__(self, game: Game) -> None:
        mods = self._mod_set = game.mod_set
        self._values: dict[str, dict[str, object]] = {
            "mods": dict.fromkeys(("base", *(mod.name for mod in mods.mods)), True),
            "feature_flags": {flag: True for mod in mods.mods for flag in mod.feature_flags},
            "settings.startup": dict(game.raw.setting_values),
        }

    def skipped(self, file: ScriptFile) -> Iterator[tuple[int, int]]:
        """The stretches that cannot have run, each from the keyword that leads to it."""
        if not any(word in file.code for word in self._values):
            return
        ends, outermost = _branch_ends(file.code)
        found: list[tuple[int, int]] = []
        for condition in _CONDITION.finditer(file.code):
            start = condition.start()
            holds = self._holds(file.text[slice(*condition.span(1))].strip(), file.mod)
            if holds is None or start not in ends:
                continue
            if not holds:
                found.append((start, ends[start]))
            elif start in outermost and _RETURNS.match(file.code, condition.end()):
                found.append((start, len(file.code)))
            elif (other := ends[start]) in ends:
                end = other
                while end in ends:
                    end = ends[end]
                found.append((other, end))
        done = 0
        for start, end in sorted(found):
            if start >= done:
                yield start, (done := end)

    def _holds(self, condition: str, mod: str) -> bool | None:
        """None where it depends on anything else."""
        for word, decisive in (("or", True), ("and", False)):
            if len(parts := _split(condition, word)) > 1:
                verdicts = [self._holds(part.strip(), mod) for part in parts]
                return decisive if decisive in verdicts else None if None in verdicts else not decisive
        if re.match(r"not\b", condition) and not re.search(r"[=~]=[^)]*$", condition):
            inner = self._holds(condition[3:].strip(), mod)
            return None if inner is None else not inner
        if condition.startswith("(") and condition.endswith(")"):
            return self._holds(condition[1:-1].strip(), mod)
        return self._test(test, mod) if (test := _TEST.fullmatch(condition)) else None

    def _test(self, test: re.Match[str], mod: str) -> bool | None:
        table, dotted, quoted, of_value, operator, other = test.groups()
        value = self._values[table].get(dotted or quoted, False if table == "feature_flags" else None)
        if table == "mods" and (dotted or quoted) in self._mod_set.missing_for(mod):
            value = True
        if table == "settings.startup" and not of_value and value is not None:
            value = True
        if operator is None:
            return value is not None and value is not False
        if table == "mods" and other != "nil":
            return None
        return bool((value == _CONSTANTS.get(other, other[1:-1])) == (operator == "=="))


def _split(condition: str, word: str) -> list[str]:
    """At each `and` or `or` outside brackets and strings."""
    parts, depth, start = [], 0, 0
    for token in _LOGIC.finditer(re.sub(r"\[[^\]]*\]", lambda key: "_" * len(key[0]), condition)):
        depth += (token[0] == "(") - (token[0] == ")")
        if depth == 0 and token[0] == word:
            parts.append(condition[start : token.start()])
            start = token.end()
    return [*parts, condition[start:]]


def _branch_ends(code: str) -> tuple[dict[int, int], set[int]]:
    """From each `if`, `elseif` and `else` to the keyword that ends its branch; and the `if`s that are in no block."""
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
