"""This module puts finished files into the folder of `--out`, without harm to anything that we did not write."""

import errno
import os
import re
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from filelock import FileLock

from mkdocs_factorio.disk.paths import RETRY_PAUSES_IN_SECONDS, atomic_write, long_path
from mkdocs_factorio.disk.scratch import scratch_folder
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.pipeline import edits
from mkdocs_factorio.pipeline.manifest import (
    BOOKKEEPING,
    LOCK,
    PARTIAL,
    Manifest,
    file_digest,
    files_in,
    read_manifest,
    write_manifest,
)

# Version 0.1 made the site in such a folder, inside the output folder.
_OLD_SCRATCH = re.compile(r"\.mkdocs-factorio-[a-z0-9_]{8}")


def _manifest_of_output(out: Path) -> Manifest:
    """Return the list of the files that we wrote into `out` before. Raise if it is a file or somebody else's folder."""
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
    """Keep other runs out of the folder during the block, and remove the lock's file afterwards."""
    with FileLock(folder / LOCK):
        try:
            yield
        finally:
            # Windows refuses this, and there the lock removes its own file.
            with suppress(OSError):
                (folder / LOCK).unlink()


def _retry_refused(action: Callable[[str], object], paths: Iterable[str]) -> list[str]:
    """Run the action on each path, repeat it after pauses where permission is denied, and return those still denied.

    Windows denies it while a virus scanner, a browser or a server has a file open. All paths share the same pauses.
    """
    refused = sorted(paths)
    for pause in (0, *RETRY_PAUSES_IN_SECONDS):
        if not refused:
            break
        time.sleep(pause)
        pending, refused = refused, []
        for path in pending:
            try:
                action(path)
            except PermissionError:
                refused.append(path)
    return refused


def _remove_files(folder: Path, paths: set[str]) -> list[str]:
    """Remove these files, the folders that this empties and what version 0.1 left. Return the files that stay."""

    def unlink(path: str) -> None:
        """Remove the file, unless it is gone or has become a folder."""
        if not (folder / path).is_dir():
            with suppress(FileNotFoundError, NotADirectoryError):
                (folder / path).unlink()

    refused = _retry_refused(unlink, paths)
    parents: set[PurePosixPath] = set()
    for path in paths:
        parents.update(PurePosixPath(path).parents[:-1])
    for parent in sorted(parents, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()
    for entry in folder.iterdir():
        if _OLD_SCRATCH.fullmatch(entry.name) and (entry / "site").is_dir():
            shutil.rmtree(entry, ignore_errors=True)
    return refused


def _move_files(staged: Path, folder: Path, paths: set[str]) -> list[str]:
    """Move these files from `staged` over those in `folder`, and return the ones that could not be written."""

    def move(path: str) -> None:
        """Put a staged file in its place in one step."""
        try:
            (staged / path).replace(folder / path)
        except OSError as error:
            if error.errno != errno.EXDEV:
                raise
            # From another drive. The file still appears whole or not at all.
            with atomic_write(folder / path, temporary=folder / PARTIAL, retry=False) as temporary:
                shutil.copyfile(staged / path, temporary)

    def overwrite(path: str) -> None:
        """Copy a staged file into the old one. Most programs that keep a file from being replaced allow that."""
        shutil.copyfile(staged / path, folder / path)

    for parent in {PurePosixPath(path).parent for path in paths}:
        (folder / parent).mkdir(parents=True, exist_ok=True)
    not_moved = _retry_refused(move, paths)
    return _retry_refused(overwrite, not_moved)


def _check_names_are_free(staged: Path, out: Path, old: Manifest, new: Manifest) -> None:
    """Raise if a new file would overwrite a different one that we did not write."""
    folder = long_path(out)
    # On Windows and macOS, an old file of ours also answers to its name in another case.
    stale_in_any_case = {path.casefold() for path in old.keys() - new.keys()}
    for path in sorted(new.keys() - old.keys()):
        if path.casefold() in stale_in_any_case or not os.path.lexists(folder / path):
            continue
        is_identical = (folder / path).is_file() and file_digest(folder / path) == file_digest(staged / path)
        if not is_identical:
            raise FactorioError("this file is not ours, and the site needs its name. Move it away.", out / path)


def _merge_manifests(old: Manifest, new: Manifest) -> Manifest:
    """Return a list of the files of both, with the digests of both. A file that either lists without any gets none."""
    merged = {}
    for path in (*old, *new):
        lacks_digest = (path in old and not old[path]) or (path in new and not new[path])
        merged[path] = [] if lacks_digest else [*old.get(path, ()), *new.get(path, ())]
    return merged


def _update_output(staged: Path, out: Path, editable: bool) -> None:
    """Replace our files in `out` with the staged ones, remove those that are gone, and keep the list of them right."""
    folder = long_path(out)
    old = _manifest_of_output(out)
    new = {path: [file_digest(staged / path)] if editable else [] for path in files_in(staged)}
    _check_names_are_free(staged, out, old, new)
    edited = edits.edits_to_keep(out, old, new)
    if editable:
        edits.back_up_possible_edits(out, old, new)
    # With both listed, a run that is killed halfway leaves nothing unaccounted for.
    both = _merge_manifests(old, new)
    write_manifest(out, both)
    # Removing comes first, so that a name that changed only its case is free on Windows and macOS.
    not_removed = _remove_files(folder, old.keys() - new.keys())
    not_written = _move_files(staged, folder, new.keys() - edited)
    write_manifest(out, {**new, **{path: both[path] for path in (*not_removed, *not_written)}})
    cause = "are read-only or open in another program"
    if not_removed:
        names = edits.list_paths(not_removed)
        log.warning("%s: these old files %s, so the next run will remove them: %s.", out, cause, names)
    if not_written:
        names = edits.list_paths(not_written)
        raise FactorioError(f"these files {cause}: {names}. Free them, and run this again.", out)


@contextmanager
def staged_output(out: Path, *, editable: bool = False) -> Iterator[Path]:
    """Yield an empty folder to fill. If the block succeeds, its files replace ours in `out`; if not, nothing does.

    `editable` files are ones that an author may change, and later runs watch for that.
    """
    out = out.absolute()
    # A wrong --out is reported before the work is done.
    _manifest_of_output(out)
    with scratch_folder() as staged:
        yield staged
        long_path(out).mkdir(parents=True, exist_ok=True)
        with _locked(long_path(out)):
            _update_output(long_path(staged), out, editable)
