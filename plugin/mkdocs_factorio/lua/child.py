"""This is the process that runs mods. It reads a job, and writes one JSON line for each event, then `data.raw`."""

import faulthandler
import json
import locale
import os
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.job import Job
from mkdocs_factorio.lua.stages import Stages

_MOST_LOG_LINES = 100_000
_LONGEST_LOG_LINE = 10_000
_GRACE_SECONDS = 5
_INTERPRETER_MIB = 1024


def _send(kind: str, value: object, then: bytes = b"") -> None:
    """Write an event to the parent process as one line of JSON, followed by the bytes of `then`."""
    sys.stdout.buffer.writelines([json.dumps([kind, value]).encode(), b"\n", then])
    sys.stdout.buffer.flush()


def _limit_address_space(memory_mib: int) -> None:
    """Limit this process's memory on Linux. Lua counts its own, but a mod can also make Python use some."""
    if sys.platform == "linux":
        import resource

        size = (2 * memory_mib + _INTERPRETER_MIB) * 2**20
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if (soft == resource.RLIM_INFINITY or size < soft) and size < sys.maxsize:
            resource.setrlimit(resource.RLIMIT_AS, (size, hard))


def _end_with_parent() -> NoReturn:
    """Wait until the parent process has ended, and then end this one.

    The parent holds our input open, and every system closes that when the parent dies, however it does.
    Lua runs without the interpreter's lock, so this thread wakes even during a runaway pattern.
    """
    with suppress(OSError):
        os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main(logging: bool) -> NoReturn:
    """Run the job from standard input, report on standard output, and exit. `logging` passes on the mods' log."""
    job = Job.read(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The parent ends this process on time. This ends it should the parent be suspended.
    faulthandler.dump_traceback_later(min(job.limits.seconds, 1e6) + _GRACE_SECONDS, exit=True)
    _limit_address_space(job.limits.memory_mib)
    # Lua's patterns and `string.upper` follow the C library's locale.
    locale.setlocale(locale.LC_ALL, "C")
    lines_logged = 0

    def log(message: str) -> None:
        """Send a line of the mods' log to the parent, within the limits on length and number."""
        nonlocal lines_logged
        if lines_logged < _MOST_LOG_LINES:
            lines_logged += 1
            _send("log", message[:_LONGEST_LOG_LINE])

    stages = Stages(job, lambda file: _send("started", file), log if logging else None)
    try:
        prototypes, notes = stages.run()
    except FactorioError as error:
        _send("failed", [error.message, error.file, error.line])
    else:
        _send("finished", notes, prototypes)
    os._exit(0)
