"""Puts finished files into the folder of `--out`, without harm to anything that we did not write."""

import errno
import os
import re
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from filelock import FileLock

from mkdocs_factorio.disk.paths import atomic_write, long_path
from mkdocs_factorio.disk.scratch import scratch_folder
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.pipeline import edits
from mkdocs_factorio.pipeline.manifest import (
    BOOKKEEPING,
    LOCK,
    PARTIAL,
    Manifest,
    digest,
    files_in,
    read_manifest,
    write_manifest,
)

_PAUSES_IN_SECONDS = (0, 0.05, 0.2, 0.5, 1)
# Version 0.1 made the site in such a folder, inside the output folder.
_OLD_SCRATCH = re.compile(r"\.mkdocs-factorio-[a-z0-9_]{8}")


def _written_before(out: Path) -> Manifest:
    folder = long_path(out)
    if folder.exists() and not folder.is_dir():
        raise FactorioError("--out needs a folder, and this is a file.", out)
    # In this order, because another run writes its list before its files.
    is_empty = not folder.exists() or all(entry.name in BOOKKEEPING for entry in folder.iterdir())
    manifest = read_manifest(out)
    if manifest is None and not is_empty:
        message = "this folder holds files that mkdocs-factorio did not write. Choose another --out, or empty it."
        raise FactorioError(message, out)
    return manifest or {}


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with FileLock(folder / LOCK):
        try:
            yield
        finally:
            # Windows refuses this, and there the lock removes its own file.
            with suppress(OSError):
                (folder / LOCK).unlink()


def _patiently(action: Callable[[str], object], paths: Iterable[str]) -> list[str]:
    """The paths that stay refused. Windows refuses while a virus scanner, a browser or a server has a file open."""
    refused = sorted(paths)
    for pause in _PAUSES_IN_SECONDS:
        pending, refused = refused, []
        time.sleep(pause if pending else 0)
        for path in pending:
            try:
                action(path)
            except PermissionError:
                refused.append(path)
    return refused


def _remove(folder: Path, paths: set[str]) -> list[str]:
    """The paths that could not be removed."""

    def unlink(path: str) -> None:
        if not (folder / path).is_dir():
            with suppress(FileNotFoundError, NotADirectoryError):
                (folder / path).unlink()

    refused = _patiently(unlink, paths)
    for parent in sorted({parent for path in paths for parent in PurePosixPath(path).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()
    for entry in folder.iterdir():
        if _OLD_SCRATCH.fullmatch(entry.name) and (entry / "site").is_dir():
            shutil.rmtree(entry, ignore_errors=True)
    return refused


def _replace(staged: Path, folder: Path, paths: set[str]) -> list[str]:
    """The paths that could not be written."""

    def move(path: str) -> None:
        try:
            (staged / path).replace(folder / path)
        except OSError as error:
            if error.errno != errno.EXDEV:
                raise
            # From another drive. The file still appears whole or not at all.
            with atomic_write(folder / path, temporary=folder / PARTIAL, retry=False) as temporary:
                shutil.copyfile(staged / path, temporary)

    def overwrite(path: str) -> None:
        """Most programs that keep a file from being replaced let it be written."""
        shutil.copyfile(staged / path, folder / path)

    for parent in {PurePosixPath(path).parent for path in paths}:
        (folder / parent).mkdir(parents=True, exist_ok=True)
    return _patiently(overwrite, _patiently(move, paths))


def _move_in(staged: Path, out: Path, editable: bool) -> None:
    folder, old = long_path(out), _written_before(out)
    new = {path: [digest(staged / path)] if editable else [] for path in files_in(staged)}
    stale = old.keys() - new.keys()
    folded = {path.casefold() for path in stale}
    for path in sorted(new.keys() - old.keys()):
        is_taken = path.casefold() not in folded and os.path.lexists(folder / path)
        if is_taken and not ((folder / path).is_file() and digest(folder / path) == digest(staged / path)):
            raise FactorioError("this file is not ours, and the site needs its name. Move it away.", out / path)
    kept = edits.edits_to_keep(out, old, new)
    if editable:
        edits.back_up_possible_edits(out, old, new)
    # Lists both, so that a run that is killed halfway leaves nothing unaccounted for.
    both = {
        path: [*old.get(path, ()), *new.get(path, ())] if old.get(path, True) and new.get(path, True) else []
        for path in (*old, *new)
    }
    write_manifest(out, both)
    # First, so that a name that changed only its case is free on Windows and macOS.
    left = _remove(folder, stale)
    refused = _replace(staged, folder, new.keys() - kept)
    write_manifest(out, new | {path: both[path] for path in (*left, *refused)})
    cause = "are read-only or open in another program"
    if left:
        log.warning("%s: these old files %s, so the next run will remove them: %s.", out, cause, edits.listing(left))
    if refused:
        raise FactorioError(f"these files {cause}: {edits.listing(refused)}. Free them, and run this again.", out)


@contextmanager
def staged_output(out: Path, *, editable: bool = False) -> Iterator[Path]:
    """An empty folder to fill. If the block succeeds its files replace ours in `out`; if not, `out` is as it was.

    `editable` files are ones that an author may change, and later runs watch for that.
    """
    out = out.absolute()
    _written_before(out)
    with scratch_folder() as staged:
        yield staged
        long_path(out).mkdir(parents=True, exist_ok=True)
        with _locked(long_path(out)):
            _move_in(long_path(staged), out, editable)
