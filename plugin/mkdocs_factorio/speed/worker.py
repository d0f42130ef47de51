"""A second process for work that stands alone."""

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
from typing import Any, BinaryIO, TypeVar

from mkdocs_factorio.disk.inputs import recording

_Result = TypeVar("_Result")
_SWITCH_SECONDS = 0.0001


class Worker(Executor):
    """Runs our own functions, in order, in one other process.

    Not `multiprocessing`: where that spawns, it runs the caller's script again and imports from the current folder,
    which may be a stranger's mod.
    """

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._process: subprocess.Popen[bytes] | None = None
        self._usual_switch_seconds = sys.getswitchinterval()

    def submit(self, fn: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        return self._send(("call", fn, args, kwargs))

    def hold(self, make: Callable[..., object], /, *args: Any) -> Future[None]:
        """Makes an object that stays in the other process."""
        return self._send(("hold", make, args, {}))

    def ask(self, method: Callable[..., _Result], /, *args: Any) -> Future[_Result]:
        """Calls a method of the object that is held."""
        return self._send(("ask", method, args, {}))

    def _send(self, job: object) -> Future[Any]:
        if self._process is None:
            try:
                command = [sys.executable, "-P", "-m", __name__]
                pipe = subprocess.PIPE
                self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
            except OSError as error:
                raise BrokenExecutor from error
            # A result comes in many small reads, and before each our thread waits for its turn while the worker idles.
            sys.setswitchinterval(_SWITCH_SECONDS)
        return self._thread.submit(self._call, self._process, job)

    @staticmethod
    def _call(process: subprocess.Popen[bytes], job: object) -> Any:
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
        """Work that nobody has waited for is dropped."""
        if self._process:
            self._process.kill()
        self._thread.shutdown(cancel_futures=True)
        sys.setswitchinterval(self._usual_switch_seconds)
        if self._process:
            # Closes the pipes, which may hold what the process never read.
            with suppress(OSError), self._process:
                pass


def _read_jobs(source: BinaryIO, jobs: SimpleQueue[Any]) -> None:
    """The pipe closes when the parent ends, even by a kill, and then no job is worth finishing."""
    try:
        while True:
            jobs.put(pickle.load(source))
    finally:
        os._exit(0)


def _serve() -> None:
    gc.disable()
    # On Windows, loading a library such as numpy hangs while another thread waits on standard input.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    jobs: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_read_jobs, args=(source, jobs), daemon=True).start()
    held = None
    try:
        while True:
            verb, function, arguments, keywords = jobs.get()
            with recording() as inputs:
                result = function(held, *arguments) if verb == "ask" else function(*arguments, **keywords)
            if verb == "hold":
                held, result = result, None
            sys.stdout.buffer.write(pickle.dumps((result, inputs)))
            sys.stdout.buffer.flush()
    finally:
        # An orderly exit would wait for the thread that is reading.
        os._exit(1)


if __name__ == "__main__":
    _serve()
