"""This module runs work that stands alone in a second process."""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO, Literal, NamedTuple, TypeVar

from mkdocs_factorio.disk.inputs import recording

_Result = TypeVar("_Result")
_SWITCH_SECONDS = 0.0001


class _WorkerJob(NamedTuple):
    """This is one call that the worker is to make."""

    # The method of `Worker` that sent it.
    kind: Literal["submit", "hold", "ask"]
    function: Callable[..., object]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]


class Worker(Executor):
    """This executor runs our own functions, in order, in one other process.

    Not `multiprocessing`: where that spawns, it runs the caller's script again and imports from the current folder,
    which may be a stranger's mod.
    """

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._process: subprocess.Popen[bytes] | None = None
        self._usual_switch_seconds = sys.getswitchinterval()

    def submit(self, fn: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        """Call a function in the other process, and return the future of its result."""
        return self._send(_WorkerJob("submit", fn, args, kwargs))

    def hold(self, make: Callable[..., object], /, *args: Any) -> Future[None]:
        """Call `make` in the other process and keep its result there, for `ask` to use."""
        return self._send(_WorkerJob("hold", make, args, {}))

    def ask(self, method: Callable[..., _Result], /, *args: Any) -> Future[_Result]:
        """Call a method on the object that the other process holds, and return the future of its result."""
        return self._send(_WorkerJob("ask", method, args, {}))

    def _send(self, job: _WorkerJob) -> Future[Any]:
        """Queue a job, starting the process if it is the first, and return the future of its result."""
        if self._process is None:
            try:
                command = [sys.executable, "-P", "-m", __name__]
                pipe = subprocess.PIPE
                self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
            except OSError as error:
                raise BrokenExecutor from error
            # A result comes in many small reads, and before each our thread waits for its turn while the worker idles.
            sys.setswitchinterval(_SWITCH_SECONDS)
        return self._thread.submit(self._exchange, self._process, job)

    @staticmethod
    def _exchange(process: subprocess.Popen[bytes], job: _WorkerJob) -> Any:
        """Send a job to the process and return its result. What it read is recorded as an input of this process."""
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps(job))
            process.stdin.flush()
            result, inputs = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            raise BrokenExecutor from error
        inputs.add_to_open_records()
        return result

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Kill the process at once. Work that nobody has waited for is dropped."""
        if self._process:
            self._process.kill()
        self._thread.shutdown(cancel_futures=True)
        sys.setswitchinterval(self._usual_switch_seconds)
        if self._process:
            # Closes the pipes, which may hold what the process never read.
            with suppress(OSError), self._process:
                pass


def _read_jobs(source: BinaryIO, jobs: SimpleQueue[_WorkerJob]) -> None:
    """Queue each job that arrives through the pipe, and end this process when the parent's end closes it."""
    try:
        while True:
            jobs.put(pickle.load(source))
    finally:
        os._exit(0)


def _run_jobs() -> None:
    """Run jobs from standard input for ever, and write each result to standard output. This is the worker's main."""
    gc.disable()
    # On Windows, loading a library such as numpy hangs while another thread waits on standard input.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    jobs: SimpleQueue[_WorkerJob] = SimpleQueue()
    threading.Thread(target=_read_jobs, args=(source, jobs), daemon=True).start()
    held = None
    try:
        while True:
            job = jobs.get()
            arguments = (held, *job.arguments) if job.kind == "ask" else job.arguments
            with recording() as inputs:
                result = job.function(*arguments, **job.keywords)
            if job.kind == "hold":
                held, result = result, None
            sys.stdout.buffer.write(pickle.dumps((result, inputs)))
            sys.stdout.buffer.flush()
    finally:
        # An orderly exit would wait for the thread that is reading.
        os._exit(1)


if __name__ == "__main__":
    _run_jobs()
