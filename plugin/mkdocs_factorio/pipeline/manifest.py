"""The list of the files that we wrote into an output folder, which are all that a later run may replace or remove."""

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
    """Relative paths, with `/`."""
    root = str(long_path(folder))
    found = (f"{parent}/{name}"[len(root) + 1 :] for parent, _, names in os.walk(root) for name in names)
    return sorted(path.replace(os.sep, "/") for path in found if path not in BOOKKEEPING)


def digest(file: Path) -> str:
    """The same after git on Windows has changed the line ends."""
    return hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]


def read_manifest(folder: Path) -> Manifest | None:
    """None where there is none that can be read. Paths that lead out of the folder are left out."""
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
    files = sorted(manifest)
    digests = {path: manifest[path] for path in files if manifest[path]}
    stored = {"files": files, "digests": digests} if digests else {"files": files}
    with atomic_write(folder / MANIFEST, temporary=folder / PARTIAL) as temporary:
        temporary.write_text(json.dumps(stored, indent=0), encoding="utf-8", newline="\n")
