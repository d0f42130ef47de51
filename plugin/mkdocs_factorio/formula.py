"""The game's arithmetic expressions, as in `count_formula` and `helpers.evaluate_expression`."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options import Limits

_Variables = Mapping[str, float]
_Node = Callable[[_Variables], float]
_Operation = Callable[[float, float], float]

_MAX_DEPTH = 100
_NUMBER = r"0[xX][0-9a-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_TOKEN = re.compile(rf"\s*(?:(?P<number>{_NUMBER})|(?P<name>[A-Za-z_]\w*)|(?P<symbol>\S))", re.ASCII)
# 1.1 knows one variable, so `L2` and `LL` are products there.
_TOKEN_1_1 = re.compile(r"(?:(?P<number>\d+\.?\d*|\.\d+)|(?P<name>[Ll])|(?P<symbol>\S))", re.ASCII)


def _divide(left: float, right: float) -> float:
    return left / right if right else left * math.inf


def _power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return -math.inf if base < 0 and exponent % 2 == 1 else math.inf
    except ValueError:
        return math.inf if base == 0 else math.nan


def _log2(value: float) -> float:
    return math.log2(value) if value > 0 else -math.inf if value == 0 else math.nan


# Name: function, fewest and most arguments.
_FUNCTIONS: dict[str, tuple[Callable[..., float], int, int]] = {
    "abs": (abs, 1, 1),
    "log2": (_log2, 1, 1),
    "sign": (lambda value: float((value > 0) - (value < 0)), 1, 1),
    "min": (min, 2, 255),
    "max": (max, 2, 255),
}


@dataclass(frozen=True)
class Formula:
    """Evaluates in doubles, as the game does: a result too large is infinity, and one with no meaning is NaN."""

    text: str
    variables: frozenset[str]
    _root: _Node = field(compare=False, repr=False)

    def evaluate(self, variables: _Variables) -> float:
        unknown = sorted(self.variables - variables.keys())
        if unknown:
            raise FactorioError(f"formula '{self.text}' uses the unknown variable '{unknown[0]}'")
        return self._root(variables)


@lru_cache(maxsize=4096)
def parse_formula(text: str, *, legacy: bool = False, max_length: int = Limits.formula_length) -> Formula:
    """`legacy` reads the 1.1 syntax, which ignores all spaces and has no functions, hex or exponents."""
    if len(text) > max_length:
        raise FactorioError(f"a formula of {len(text)} characters is over the limit formula_length ({max_length})")
    parser = _Parser(text, legacy)
    root = parser.sum(0)
    if parser.upcoming:
        raise parser.error(f"unexpected '{parser.upcoming}'")
    return Formula(text, frozenset(parser.variables), root)


def _chain(first: _Node, rest: list[tuple[_Operation, _Node]]) -> _Node:
    """A loop, not nested closures: a long sum must not exhaust the stack."""

    def evaluate(variables: _Variables) -> float:
        value = first(variables)
        for operation, operand in rest:
            value = operation(value, operand(variables))
        return value

    return evaluate if rest else first


class _Parser:
    def __init__(self, text: str, legacy: bool) -> None:
        self.text = text
        self.variables: set[str] = set()
        matches = _TOKEN_1_1.finditer("".join(text.split())) if legacy else _TOKEN.finditer(text)
        tokens = [(match.lastgroup or "", match.group().strip()) for match in matches]
        self._tokens = [("end", ""), *reversed(tokens)]

    @property
    def upcoming(self) -> str:
        return self._tokens[-1][1]

    def error(self, cause: str) -> FactorioError:
        return FactorioError(f"formula '{self.text}' cannot be read: {cause}")

    def _take(self, *symbols: str) -> str | None:
        return self._tokens.pop()[1] if self.upcoming in symbols else None

    def _close(self) -> None:
        if not self._take(")"):
            raise self.error("a ')' is missing")

    def sum(self, depth: int) -> _Node:
        first = self._product(depth)
        rest: list[tuple[_Operation, _Node]] = []
        while symbol := self._take("+", "-"):
            rest.append((operator.add if symbol == "+" else operator.sub, self._product(depth)))
        return _chain(first, rest)

    def _product(self, depth: int) -> _Node:
        first = self._signed(depth)
        rest: list[tuple[_Operation, _Node]] = []
        while (symbol := self._take("*", "/")) or self.upcoming == "(" or self._tokens[-1][0] in ("name", "number"):
            rest.append((_divide if symbol == "/" else operator.mul, self._signed(depth)))
        return _chain(first, rest)

    def _signed(self, depth: int) -> _Node:
        if depth > _MAX_DEPTH:
            raise self.error(f"it nests more than {_MAX_DEPTH} deep")
        if symbol := self._take("+", "-"):
            operand = self._signed(depth + 1)
            return operand if symbol == "+" else lambda variables: -operand(variables)
        base = self._atom(depth)
        return _chain(base, [(_power, self._signed(depth + 1))]) if self._take("^") else base

    def _atom(self, depth: int) -> _Node:
        if not self.upcoming:
            raise self.error("it ends too early")
        kind, token = self._tokens.pop()
        if kind == "number":
            value = self._number(token)
            return lambda _variables: value
        if token in _FUNCTIONS and self._take("("):
            return self._call(token, depth + 1)
        if kind == "name":
            self.variables.add(token)
            return lambda variables: float(variables[token])
        if token != "(":
            raise self.error(f"unexpected '{token}'")
        inner = self.sum(depth + 1)
        self._close()
        return inner

    @staticmethod
    def _number(token: str) -> float:
        try:
            return float.fromhex(token) if token[:2].lower() == "0x" else float(token)
        except OverflowError:
            return math.inf

    def _call(self, name: str, depth: int) -> _Node:
        function, fewest, most = _FUNCTIONS[name]
        arguments = [self.sum(depth)]
        while self._take(","):
            arguments.append(self.sum(depth))
        self._close()
        if not fewest <= len(arguments) <= most:
            raise self.error(f"{name} does not take {len(arguments)} argument(s)")
        return lambda variables: function(*(argument(variables) for argument in arguments))
