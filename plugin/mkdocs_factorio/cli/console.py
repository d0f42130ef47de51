"""This module prints messages on standard error, and results on standard output."""

import logging
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

import click

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import guard_handlers, log, printable

_COLOURS = {logging.WARNING: "yellow", logging.ERROR: "red"}
# MkDocs' remarks on its folders would name our temporary ones.
_NOISE = ("Cleaning site directory", "Building documentation to directory", "Documentation built in")


class ConsoleHandler(logging.Handler):
    """This prints log records on standard error, and counts the warnings among them."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings = 0

    def emit(self, record: logging.LogRecord) -> None:
        """Print a record, a warning or error with its level in colour, unless it is MkDocs' talk of its folders."""
        message = record.getMessage()
        if record.levelno == logging.WARNING:
            self.warnings += 1
        if record.levelno in _COLOURS:
            message = f"{click.style(record.levelname.capitalize(), _COLOURS[record.levelno], bold=True)}: {message}"
        if not message.startswith(_NOISE):
            click.echo(message, err=True)


@contextmanager
def console_messages(quiet: bool, verbose: bool) -> Iterator[ConsoleHandler]:
    """Print log messages during the block, and turn any error in it into a plain message. Yield the handler."""
    handler, mkdocs_log = ConsoleHandler(), logging.getLogger("mkdocs")
    mkdocs_level, our_level = mkdocs_log.level, log.level
    mkdocs_log.addHandler(handler)
    guard_handlers()
    mkdocs_log.setLevel(logging.WARNING if quiet else logging.INFO)
    log.setLevel(logging.DEBUG if verbose else logging.NOTSET)
    try:
        yield handler
    except FactorioError as error:
        raise click.ClickException(printable(str(error))) from None
    except (BrokenPipeError, click.ClickException, click.exceptions.Exit, click.Abort):
        raise
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        raise click.ClickException(printable(cause)) from None
    except Exception as error:
        if verbose:
            # Python would print the error's text as it is.
            click.echo(printable(traceback.format_exc()), err=True, nl=False)
            raise click.exceptions.Exit(1) from None
        fault = f"mkdocs-factorio or a plugin failed unexpectedly ({type(error).__name__}: {error})"
        raise click.ClickException(printable(f"{fault}. Run it again with --verbose to see where.")) from None
    finally:
        mkdocs_log.removeHandler(handler)
        mkdocs_log.setLevel(mkdocs_level)
        log.setLevel(our_level)


def write_result(text: str, *, annotations: bool = False) -> None:
    """Print a result safely on standard output, as UTF-8 with line feeds, so that it is the same on every system."""
    text = printable(text, annotations=annotations)
    sys.stdout.buffer.write(text.removesuffix("\n").encode(errors="replace") + b"\n")
    sys.stdout.buffer.flush()
