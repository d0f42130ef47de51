"""This module has the one error that users see, and helps to word it."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class FactorioError(Exception):
    """This error reports bad input, or a mod that cannot be loaded. `str()` of it is a complete message."""

    def __init__(self, message: str, file: str | Path | None = None, line: int | None = None) -> None:
        super().__init__(message, file, line)
        self.message = message
        self.file = None if file is None else str(file)
        self.line = line

    def __str__(self) -> str:
        if self.file is None:
            return self.message
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.message}"


def raise_all(problems: Iterable[str], advice: Iterable[str] = ()) -> None:
    """Raise one error that lists every problem and then the advice, each once. Do nothing if there is no problem."""
    distinct = list(dict.fromkeys(problems))
    ending = "".join(f"\n{line}" for line in dict.fromkeys(advice))
    if len(distinct) == 1:
        raise FactorioError(distinct[0] + ending)
    if distinct:
        bullets = "".join(f"\n- {problem}" for problem in distinct)
        raise FactorioError(f"{len(distinct)} problems:{bullets}{ending}")


def suggestion(name: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """Return " Did you mean 'x'?" with the closest known name, to append to a message, or "" if none is close."""
    matches = get_close_matches(name, list(known), n=1, cutoff=likeness)
    return f" Did you mean '{matches[0]}'?" if matches else ""
