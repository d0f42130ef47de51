"""Runs a job in a child process, which can be ended whatever its Lua is doing."""

import importlib.util
import json
import logging
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.job import Job, split_file_name
from mkdocs_factorio.messages import Advance, log, progress

# Isolated, so that nothing comes from the current folder or the environment. The package's own `__init__` is skipped,
# since the child needs none of what that imports.
_BOOTSTRAP = """
import sys, types
package, logging, *folders = sys.argv[1:]
sys.path += folders
sys.modules["mkdocs_factorio"] = types.ModuleType("mkdocs_factorio")
sys.modules["mkdocs_factorio"].__path__ = [package]
from mkdocs_factorio.lua.child import main
main(logging == "True")
"""
_LIBRARIES = ("lupa", "platformdirs")
_STAGE_FILES = frozenset(
    f"{stage}{round}.lua" for stage in ("settings", "data") for round in ("", "-updates", "-final-fixes")
)
_bar_in_use = threading.Lock()


def _command() -> list[str]:
    """Return the command line that starts the child process, with only the libraries that it needs."""
    specs = [importlib.util.find_spec(name) for name in _LIBRARIES]
    folders = [str(Path(spec.origin).parents[1]) for spec in specs if spec and spec.origin]
    package = str(Path(__file__).parents[1])
    return [sys.executable, "-I", "-S", "-c", _BOOTSTRAP, package, str(log.isEnabledFor(logging.DEBUG)), *folders]


def run_job(job: Job) -> bytes:
    """Run a job in a child process, and return a line of JSON with notes on the load, then `data.raw` as JSON.

    Raise `FactorioError` if a mod fails, a limit is reached, or the process dies.
    """
    with tempfile.TemporaryFile() as errors:
        try:
            child = subprocess.Popen(_command(), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors)
        except OSError as error:
            raise FactorioError(f"Python ({sys.executable}) could not be started to run the mods: {error}") from None
        timed_out = threading.Event()

        def kill_on_timeout() -> None:
            timed_out.set()
            child.kill()

        timer = threading.Timer(min(job.limits.seconds, threading.TIMEOUT_MAX), kill_on_timeout)
        timer.start()
        assert child.stdin and child.stdout
        try:
            # The pipe stays open: the child ends itself when it closes.
            with suppress(OSError):
                child.stdin.writelines(job.encode())
                child.stdin.flush()
            with child.stdout:
                result, running = _read_events(child.stdout, job)
            if child.wait() == 0 and result is not None:
                return result
        finally:
            timer.cancel()
            child.kill()
            child.wait()
            with suppress(OSError):
                child.stdin.close()
        if timed_out.is_set():
            excess = f"was still running at the limit of {job.limits.seconds:g} s for loading (seconds)"
            raise FactorioError(f"{_culprit(running)} {excess}. Look for an endless loop, or raise the limit.", running)
        errors.seek(0)
        raise _crash_error(errors.read(), child.returncode, running)


def _culprit(running: str | None) -> str:
    """Return whom a message blames: the mod whose file was running, or "loading" if none was."""
    return f"the mod '{split_file_name(running)[0]}'" if running else "loading"


def _crash_error(error_output: bytes, status: int, running: str | None) -> FactorioError:
    """Return the error for a child process that ended with no result while it ran the file `running`."""
    last_line = error_output.decode(errors="replace").strip().rpartition("\n")[2][:300]
    if last_line == "MemoryError":
        excess = "used more memory than this machine or the limit memory_mib allows"
        return FactorioError(f"{_culprit(running)} {excess}.", running)
    cause = last_line or (f"signal {-status}" if status < 0 else f"status {status}")
    return FactorioError(f"the process that runs Lua ended unexpectedly ({cause}).", running)


@contextmanager
def _progress_bar_if_free(total: int) -> Iterator[Advance]:
    """Show a progress bar, unless another load already shows one, and yield the function that advances it."""
    if not _bar_in_use.acquire(blocking=False):
        yield lambda _amount: None
        return
    try:
        with progress("Running the mods' Lua", total) as advance:
            yield advance
    finally:
        _bar_in_use.release()


def _read_events(events: IO[bytes], job: Job) -> tuple[bytes | None, str | None]:
    """Follow the child's events to their end. Return its result if one came, and the last file that it started.

    A failure that the child reports is raised as `FactorioError`.
    """
    running = None
    # Each of the two stages also starts the game's data loader.
    total = sum(split_file_name(file)[1] in _STAGE_FILES for file in job.files) + 2
    with _progress_bar_if_free(total) as advance:
        while (line := events.readline()).endswith(b"\n"):
            kind, value = json.loads(line)
            if kind == "started":
                running = value
                advance(1)
            elif kind == "log":
                log.debug("%s: %s", running, value)
            elif kind == "failed":
                raise FactorioError(*value)
            else:
                return json.dumps(value).encode() + b"\n" + events.read(), running
    return None, running
