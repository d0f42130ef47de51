"""This module logs and shows progress on standard error, and makes a mod's text safe to print."""

import logging
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

# Under MkDocs' own logger, so that `--strict` counts our warnings.
log = logging.getLogger("mkdocs.plugins.factorio")

Advance = Callable[[int], None]


class LoggedMessage(NamedTuple):
    """This is a message that was logged, in a form that can be stored and logged again."""

    level: int
    text: str


# Control codes, and characters that reorder text or that a CI runner overlooks. Some scripts need the two joiners.
_UNSEEN = re.compile(
    "[\0-\x08\x0b-\x1f\x7f-\x9f\xad\u200b-\u200f\u2028-\u202e\u2060-\u2069\ud800-\udfff\ufeff]"
    "(?<![^\0-\x7f][\u200c\u200d])"
)
# `##[error]` and `##vso[task...]` count anywhere in a line, and `::error::` at its start, where wrapping may put it.
_BRACKET_COMMAND = re.compile(r"(##[A-Za-z]*)\[")
_COLON_COMMAND = re.compile(r"::(?<!\S::)")
_COLOUR = re.compile(r"(\x1b\[[0-9;]*m)")


def printable(text: str, *, annotations: bool = False) -> str:
    """Return the text with all escaped that a terminal or a CI runner would take for a command.

    With `annotations`, lines may start with `::`. The escapes are those of JSON, so JSON keeps its value.
    """
    text = _UNSEEN.sub(lambda match: f"\\u{ord(match[0]):04x}", text.replace("\r\n", "\n"))
    text = _BRACKET_COMMAND.sub(r"\1\\u005b", text)
    return text if annotations else _COLON_COMMAND.sub(r"\\u003a:", text)


def _make_printable(record: logging.LogRecord) -> bool:
    """Escape a log record's message in place with `printable`. As a logging filter, it lets every record pass."""
    message = record.getMessage()
    # Other plugins colour their messages. All that they may quote of a mod is a file name, which has no escape code.
    pieces = [message] if record.name == log.name else _COLOUR.split(message)
    record.msg = "".join(piece if index % 2 else printable(piece) for index, piece in enumerate(pieces))
    record.args = ()
    return True


log.addFilter(_make_printable)


@contextmanager
def recorded_messages() -> Iterator[list[LoggedMessage]]:
    """Yield a list that fills with what we log inside the block, apart from debugging messages."""
    messages: list[LoggedMessage] = []

    def remember(record: logging.LogRecord) -> bool:
        """Add the record to the list, and let it pass."""
        if record.levelno >= logging.INFO:
            messages.append(LoggedMessage(record.levelno, record.getMessage()))
        return True

    log.addFilter(remember)
    try:
        yield messages
    finally:
        log.removeFilter(remember)


def guard_handlers() -> None:
    """Make MkDocs' log handlers escape all that they print, since its messages name pages, and so prototypes."""
    for generator in ("mkdocs", "properdocs"):
        for handler in logging.getLogger(generator).handlers:
            handler.addFilter(_make_printable)


@contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Advance]:
    """Show a progress bar while the block runs, on a terminal only. Yield a function that advances it by an amount."""
    if not sys.stderr.isatty() or not log.isEnabledFor(logging.INFO):
        yield lambda _amount: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    # Rich reads a column's text as markup and as a format string.
    label = escape(printable(description)).replace("{", "{{").replace("}", "}}")
    columns = (label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda amount: bar.advance(task, amount)
