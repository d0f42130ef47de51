"""Log and progress output, all of it on standard error."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Under MkDocs' own logger, so that `--strict` counts our warnings.
log = logging.getLogger("mkdocs.plugins.factorio")

Advance = Callable[[int], None]


@contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Advance]:
    """Show a bar while the block runs, on a terminal only. The block reports each amount of work done."""
    if not sys.stderr.isatty() or not log.isEnabledFor(logging.INFO):
        yield lambda _amount: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = (escape(description).replace("{", "{{").replace("}", "}}"), BarColumn(), TaskProgressColumn())
    with Progress(*columns, TimeElapsedColumn(), console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda amount: bar.advance(task, amount)
