"""This module lists the files that we wrote into an output folder, which are all that a later run may replace."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from mkdocs_factorio.disk.paths import atomic_write, long_path

MANIFEST = ".mkdocs-factorio.json"
# Held while a run changes the folder.
LOCK = ".mkdocs-factorio.lock"
# The name of any file until it is whole.
PARTIAL = f"{MANIFEST}.partial"
BOOKKEEPING = (MANIFEST, LOCK, PARTIAL)

# Each file's path, with the digests that its content may have as we wrote it. Only an export records digests.
Manifest = Mapping[str, Sequence[str]]


def files_in(folder: Path) -> list[str]:
    """Return the sorted relative paths, with `/`, of all files below a folder, apart from our own bookkeeping."""
    root = str(long_path(folder))
    paths = []
    for parent, _folders, names in os.walk(root):
        for name in names:
            paths.append(f"{parent}/{name}"[len(root) + 1 :].replace(os.sep, "/"))
    return sorted(path for path in paths if path not in BOOKKEEPING)


def file_digest(file: Path) -> str:
    """Return a hash of a file's content that stays the same when git on Windows changes the line ends."""
    return hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def read_manifest(folder: Path) -> Manifest | None:
    """Return a folder's list of our files, or None if it has no readable one. Paths that lead outside are dropped."""
    folder = long_path(folder)
    try:
        stored = json.loads((folder / MANIFEST).read_bytes())
        paths = {PurePosixPath(path): list(stored.get("digests", {}).get(path, ())) for path in stored["files"]}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None
    real = folder.resolve()
    parents = {path.parent for path in paths}
    inside = {
        parent for parent in parents if ".." not in parent.parts and (folder / parent).resolve().is_relative_to(real)
    }
    return {
        str(path): digests
        for path, digests in paths.items()
        # Windows would read a backslash as a folder, and a colon as a drive.
        if path.parent in inside and path.name not in ("", "..") and (folder / path).name == path.name
    }


def write_manifest(folder: Path, manifest: Manifest) -> None:
    """Write the list of our files, with their digests, into the folder."""
    files = sorted(manifest)
    digests = {path: manifest[path] for path in files if manifest[path]}
    stored = {"files": files, "digests": digests} if digests else {"files": files}
    with atomic_write(folder / MANIFEST, temporary=folder / PARTIAL) as temporary:
        temporary.write_text(json.dumps(stored, indent=0), encoding="utf-8", newline="\n")
