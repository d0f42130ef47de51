"""Runs a test's Lua in the test's own process, which takes a fifth of the time of starting another."""

import json
import locale
import logging
import threading
from contextlib import contextmanager

from mkdocs_factorio.lua import process
from mkdocs_factorio.lua.stages import Stages
from mkdocs_factorio.messages import log
from mkdocs_factorio.options import Limits

_LOCALE_IN_USE = threading.Lock()


@contextmanager
def _c_locale():
    """Make Lua's patterns read bytes as they do in the child process. The locale is shared by all threads."""
    with _LOCALE_IN_USE:
        usual = locale.setlocale(locale.LC_CTYPE)
        locale.setlocale(locale.LC_CTYPE, "C")
        try:
            yield
        finally:
            locale.setlocale(locale.LC_CTYPE, usual)


def run_job_in_process(job):
    """Return what `run_job` would. A job with its own limits, or with --verbose, still gets the real child process."""
    if job.limits != Limits() or log.isEnabledFor(logging.DEBUG):
        return process.run_job(job)
    with _c_locale():
        prototypes, notes = Stages(job, lambda _file: None, None).run()
    return json.dumps(notes).encode() + b"\n" + prototypes
