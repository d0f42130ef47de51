"""Messages on standard error, results on standard output."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log

_COLOURS = {logging.WARNING: "yellow", logging.ERROR: "red"}
# MkDocs' remarks on its folders would name our temporary ones.
_NOISE = ("Cleaning site directory", "Building documentation to directory", "Documentation built in")


class Messages(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.warnings = 0

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        self.warnings += record.levelno == logging.WARNING
        if record.levelno in _COLOURS:
            message = f"{click.style(record.levelname.capitalize(), _COLOURS[record.levelno], bold=True)}: {message}"
        if not message.startswith(_NOISE):
            click.echo(printable(message), err=True)


def printable(message: str) -> str:
    """A message may quote a mod, whose text must not pass for a command to a CI runner."""
    return "\n".join(
        f"\N{WORD JOINER}{line}" if line.lstrip().startswith(("::", "##")) else line for line in message.splitlines()
    )


@contextmanager
def messages(quiet: bool, verbose: bool) -> Iterator[Messages]:
    handler, everything = Messages(), logging.getLogger("mkdocs")
    levels = everything.level, log.level
    everything.addHandler(handler)
    everything.setLevel(logging.WARNING if quiet else logging.INFO)
    log.setLevel(logging.DEBUG if verbose else logging.NOTSET)
    try:
        yield handler
    except FactorioError as error:
        raise click.ClickException(printable(str(error))) from None
    except (BrokenPipeError, click.ClickException, click.exceptions.Exit, click.Abort):
        raise
    except OSError as error:
        raise click.ClickException(f"{error.filename}: {error.strerror}" if error.filename else str(error)) from None
    except Exception as error:
        if verbose:
            raise
        fault = f"mkdocs-factorio or a plugin failed unexpectedly ({type(error).__name__}: {error})"
        raise click.ClickException(printable(f"{fault}. Run it again with --verbose to see where.")) from None
    finally:
        everything.removeHandler(handler)
        everything.setLevel(levels[0])
        log.setLevel(levels[1])


def write_result(text: str) -> None:
    """Always UTF-8 with line feeds, so that a saved result is the same on every system."""
    sys.stdout.buffer.write(text.removesuffix("\n").encode(errors="replace") + b"\n")
    sys.stdout.buffer.flush()
