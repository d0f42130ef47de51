"""This module keeps the garbage collector from walking objects that are going to stay."""

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_IDLE_SECONDS = 1


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """Pause the garbage collector during the block.

    A large mod is millions of objects that all stay. Walking them again and again takes a tenth of a build's CPU time.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            # Puts them straight into the oldest generation, which is seldom walked.
            gc.freeze()
            gc.unfreeze()
            gc.enable()


@contextmanager
def collector_of_new_garbage() -> Iterator[Callable[[], object]]:
    """Yield a function that frees the garbage made inside the block, without walking all that was there before."""
    gc.freeze()
    try:
        yield gc.collect
    finally:
        gc.unfreeze()


def collect_garbage_later() -> None:
    """Run the garbage collector a second from now, so that `serve` frees earlier wikis after answering the browser."""
    timer = threading.Timer(_IDLE_SECONDS, gc.collect)
    timer.daemon = True
    timer.start()
