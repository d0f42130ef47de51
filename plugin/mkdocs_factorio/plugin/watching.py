"""This module makes `serve` build again when something that the wiki was made from has changed."""

import os
import threading
import time
from collections.abc import Callable
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.livereload import LiveReloadServer

from mkdocs_factorio.disk.inputs import Inputs, Stamp, stamp_of
from mkdocs_factorio.plugin.mkdocs_internals import request_rebuild

_SHORTEST_PAUSE_SECONDS = 0.05
_LONGEST_PAUSE_SECONDS = 1.0
# The share of one core that looking for changes may take.
_BUSY_SHARE = 0.05


def _stamps_below(folder: str) -> dict[str, Stamp | None]:
    """Return the stamp of every file in a folder and its subfolders."""
    stamps = {}
    for parent, _folders, names in os.walk(folder, followlinks=True):
        for name in names:
            path = str(Path(parent, name))
            stamps[path] = stamp_of(path)
    return stamps


class Watcher:
    """This runs a thread that looks for changes in the wiki's inputs and at the author's pages.

    It takes the pages over from MkDocs, which gives a folder up for good once `git checkout` has removed it.
    """

    def __init__(self, server: LiveReloadServer, config: MkDocsConfig, latest_inputs: Callable[[], Inputs]) -> None:
        self._server = server
        self._docs_folder = config.docs_dir
        self._latest_inputs = latest_inputs
        self._page_stamps = _stamps_below(self._docs_folder)
        self._outdated_inputs: Inputs | None = None
        self._stopped = threading.Event()
        # MkDocs has to go on watching something, for `request_rebuild`.
        self._watched_by_mkdocs = config.config_file_path or config.docs_dir
        if config.config_file_path:
            server.unwatch(config.docs_dir)
        threading.Thread(target=self._poll, daemon=True).start()

    def _poll(self) -> None:
        """Ask for a rebuild at each change until stopped, and pause so that looking takes a small share of a core."""
        pause = _SHORTEST_PAUSE_SECONDS
        while not self._stopped.wait(pause):
            started = time.thread_time()
            if self._sees_change():
                request_rebuild(self._server, self._watched_by_mkdocs)
            pause = (time.thread_time() - started) / _BUSY_SHARE
            pause = min(max(pause, _SHORTEST_PAUSE_SECONDS), _LONGEST_PAUSE_SECONDS)

    def _sees_change(self) -> bool:
        """Return whether there is a change that no rebuild has been asked for yet."""
        stamps_before, self._page_stamps = self._page_stamps, _stamps_below(self._docs_folder)
        inputs = self._latest_inputs()
        if inputs is not self._outdated_inputs and not inputs.is_current():
            self._outdated_inputs = inputs
            return True
        return self._page_stamps != stamps_before

    def stop(self) -> None:
        """End the thread."""
        self._stopped.set()
