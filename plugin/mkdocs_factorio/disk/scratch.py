"""This module makes temporary folders that even a killed run does not leave for long."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from mkdocs_factorio.disk.inputs import forget_inputs_in
from mkdocs_factorio.disk.paths import long_path

_PREFIX = "mkdocs-factorio-scratch-"
_LOCK = "lock"
_FILES = "files"


def _remove_folder(folder: Path) -> None:
    shutil.rmtree(long_path(folder), ignore_errors=True)


def _remove_abandoned() -> None:
    """Remove the scratch folders of runs that have ended, which are those that have files and a free lock."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            # A folder gets its files only once it is locked.
            if not folder.is_symlink() and (folder / _FILES).is_dir():
                with FileLock(folder / _LOCK, timeout=0):
                    pass
                _remove_folder(folder)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yield an empty temporary folder, where nothing would publish or commit it, and remove it after the block."""
    _remove_abandoned()
    folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    try:
        with FileLock(folder / _LOCK):
            (folder / _FILES).mkdir()
            yield folder / _FILES
    finally:
        forget_inputs_in(folder)
        _remove_folder(folder)
