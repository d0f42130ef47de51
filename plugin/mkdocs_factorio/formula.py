"""Parses and evaluates the game's arithmetic, as in `count_formula` and `helpers.evaluate_expression`."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options import Limits

_Variables = Mapping[str, float]
_Expression = Callable[[_Variables], float]
_Operation = Callable[[float, float], float]

_MAX_DEPTH = 100
_NUMBER = r"0[xX][0-9a-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_TOKEN = re.compile(rf"\s*(?:(?P<number>{_NUMBER})|(?P<name>[A-Za-z_]\w*)|(?P<symbol>\S))", re.ASCII)
# 1.1 knows one variable, so `L2` and `LL` are products there.
_TOKEN_1_1 = re.compile(r"(?:(?P<number>\d+\.?\d*|\.\d+)|(?P<name>[Ll])|(?P<symbol>\S))", re.ASCII)


def _divide(left: float, right: float) -> float:
    """Divide as the game's doubles do: dividing by zero gives infinity or NaN, and no error."""
    return left / right if right else left * math.inf


def _power(base: float, exponent: float) -> float:
    """Raise to a power as the game's doubles do: with infinity or NaN where Python would raise an error."""
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return -math.inf if base < 0 and exponent % 2 == 1 else math.inf
    except ValueError:
        return math.inf if base == 0 else math.nan


def _log2(value: float) -> float:
    """Return the logarithm to base 2: minus infinity for zero, and NaN for a negative number."""
    if value > 0:
        return math.log2(value)
    return -math.inf if value == 0 else math.nan


def _sign(value: float) -> float:
    """Return 1, -1 or 0 for a number that is positive, negative or neither."""
    if value > 0:
        return 1.0
    return -1.0 if value < 0 else 0.0


class _Function(NamedTuple):
    """A function that a formula may call."""

    compute: Callable[..., float]
    fewest_arguments: int
    most_arguments: int


class _Token(NamedTuple):
    """A piece of a formula's text. Its kind is "number", "name", "symbol" or "end"."""

    kind: str
    text: str


_FUNCTIONS = {
    "abs": _Function(abs, 1, 1),
    "log2": _Function(_log2, 1, 1),
    "sign": _Function(_sign, 1, 1),
    "min": _Function(min, 2, 255),
    "max": _Function(max, 2, 255),
}


@dataclass(frozen=True)
class Formula:
    """A parsed formula. As in the game, a result too large is infinity, and one with no meaning is NaN."""

    text: str
    variables: frozenset[str]
    _root: _Expression = field(compare=False, repr=False)

    def evaluate(self, variables: _Variables) -> float:
        """Return the formula's value for these variables. Raise `FactorioError` if it uses any other."""
        unknown = sorted(self.variables - variables.keys())
        if unknown:
            raise FactorioError(f"formula '{self.text}' uses the unknown variable '{unknown[0]}'")
        return self._root(variables)


@lru_cache(maxsize=4096)
def parse_formula(text: str, *, legacy: bool = False, max_length: int = Limits.formula_length) -> Formula:
    """Return the parsed formula, or raise `FactorioError` if the text is too long or cannot be read.

    `legacy` reads the 1.1 syntax, which ignores all spaces and has no functions, hex or exponents.
    """
    if len(text) > max_length:
        raise FactorioError(f"a formula of {len(text)} characters is over the limit formula_length ({max_length})")
    parser = _FormulaParser(text, legacy)
    root = parser.parse_sum(0)
    if parser.upcoming:
        raise parser.error(f"unexpected '{parser.upcoming}'")
    return Formula(text, frozenset(parser.variables), root)


def _chain(first: _Expression, rest: list[tuple[_Operation, _Expression]]) -> _Expression:
    """Return an expression that starts with `first`, and applies each operation with its operand in turn.

    It is a loop and not nested closures, so that a long sum cannot exhaust the stack.
    """

    def evaluate(variables: _Variables) -> float:
        value = first(variables)
        for operation, operand in rest:
            value = operation(value, operand(variables))
        return value

    return evaluate if rest else first


class _FormulaParser:
    """This parses a formula by recursive descent, into a function of its variables."""

    def __init__(self, text: str, legacy: bool) -> None:
        self.text = text
        self.variables: set[str] = set()
        matches = _TOKEN_1_1.finditer("".join(text.split())) if legacy else _TOKEN.finditer(text)
        tokens = [_Token(match.lastgroup or "", match.group().strip()) for match in matches]
        # The next token is the last.
        self._tokens = [_Token("end", ""), *reversed(tokens)]

    @property
    def upcoming(self) -> str:
        """Return the text of the next token without consuming it. It is empty at the end."""
        return self._tokens[-1].text

    def error(self, cause: str) -> FactorioError:
        """Return the error to raise when the formula cannot be read for this cause."""
        return FactorioError(f"formula '{self.text}' cannot be read: {cause}")

    def _take(self, *symbols: str) -> str | None:
        """Consume and return the next token if it is one of these symbols. Otherwise return None."""
        return self._tokens.pop().text if self.upcoming in symbols else None

    def _expect_closing(self) -> None:
        """Consume a closing parenthesis, or raise an error if none comes next."""
        if not self._take(")"):
            raise self.error("a ')' is missing")

    def parse_sum(self, depth: int) -> _Expression:
        """Parse terms that are joined by `+` and `-`. `depth` is how deeply they are nested."""
        first = self._parse_product(depth)
        rest: list[tuple[_Operation, _Expression]] = []
        while symbol := self._take("+", "-"):
            rest.append((operator.add if symbol == "+" else operator.sub, self._parse_product(depth)))
        return _chain(first, rest)

    def _parse_product(self, depth: int) -> _Expression:
        """Parse factors that are joined by `*`, by `/`, or by nothing as in `2L`."""
        first = self._parse_factor(depth)
        rest: list[tuple[_Operation, _Expression]] = []
        while self.upcoming in ("*", "/", "(") or self._tokens[-1].kind in ("name", "number"):
            operation = _divide if self._take("*", "/") == "/" else operator.mul
            rest.append((operation, self._parse_factor(depth)))
        return _chain(first, rest)

    def _parse_factor(self, depth: int) -> _Expression:
        """Parse one factor: an atom with any signs before it and any `^` exponent after it."""
        if depth > _MAX_DEPTH:
            raise self.error(f"it nests more than {_MAX_DEPTH} deep")
        if symbol := self._take("+", "-"):
            operand = self._parse_factor(depth + 1)
            return operand if symbol == "+" else lambda variables: -operand(variables)
        base = self._parse_atom(depth)
        return _chain(base, [(_power, self._parse_factor(depth + 1))]) if self._take("^") else base

    def _parse_atom(self, depth: int) -> _Expression:
        """Parse a number, a variable, a function call or a sum in parentheses."""
        if not self.upcoming:
            raise self.error("it ends too early")
        kind, token = self._tokens.pop()
        if kind == "number":
            value = self._number_value(token)
            return lambda _variables: value
        if token in _FUNCTIONS and self._take("("):
            return self._parse_call(token, depth + 1)
        if kind == "name":
            self.variables.add(token)
            return lambda variables: float(variables[token])
        if token != "(":
            raise self.error(f"unexpected '{token}'")
        inner = self.parse_sum(depth + 1)
        self._expect_closing()
        return inner

    @staticmethod
    def _number_value(token: str) -> float:
        """Return the value of a decimal or hexadecimal number. One that is too large is infinity."""
        try:
            return float.fromhex(token) if token[:2].lower() == "0x" else float(token)
        except OverflowError:
            return math.inf

    def _parse_call(self, name: str, depth: int) -> _Expression:
        """Parse the arguments of a call to the function `name`, whose opening parenthesis is consumed already."""
        function, fewest, most = _FUNCTIONS[name]
        arguments = [self.parse_sum(depth)]
        while self._take(","):
            arguments.append(self.parse_sum(depth))
        self._expect_closing()
        if not fewest <= len(arguments) <= most:
            raise self.error(f"{name} does not take {len(arguments)} argument(s)")
        return lambda variables: function(*(argument(variables) for argument in arguments))
