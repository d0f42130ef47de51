"""The one error that users see."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class FactorioError(Exception):
    """Bad input, or a mod that cannot be loaded. `str()` of it is a complete message."""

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


def raise_all(problems: Iterable[str]) -> None:
    """Report every problem in one error, so that the user need not fix them one run at a time."""
    found = list(dict.fromkeys(problems))
    if len(found) == 1:
        raise FactorioError(found[0])
    if found:
        raise FactorioError(f"{len(found)} problems:" + "".join(f"\n- {problem}" for problem in found))


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, with its leading space; empty when nothing is close."""
    matches = get_close_matches(name, list(known), n=1)
    return f" Did you mean '{matches[0]}'?" if matches else ""
