"""This module protects what an author has changed in exported files."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.pipeline.manifest import MANIFEST, Manifest, file_digest
from mkdocs_factorio.text.lists import cut_short

_MOST_NAMED = 10


def list_paths(paths: Sequence[str]) -> str:
    """Return the first ten paths for a message, with commas and a count of the rest."""
    few = cut_short(paths, _MOST_NAMED)
    return ", ".join(few.shown) + (f" and {few.more:,} more" if few.more else "")


def edits_to_keep(out: Path, old: Manifest, new: Manifest) -> set[str]:
    """Return the edited files for which this run has nothing new. Raise if it would replace or remove any other."""
    folder = long_path(out)
    on_disk = {path: file_digest(folder / path) for path in old if old[path] and (folder / path).is_file()}
    edited = sorted(path for path in on_disk if on_disk[path] not in (*old[path], *new.get(path, ())))
    lost = [path for path in edited if set(new.get(path, ())).isdisjoint(old[path])]
    if lost:
        raise FactorioError(
            f"these exported files were edited, and this run would replace or remove them: {list_paths(lost)}. "
            "Nothing was changed. Move your words into your own pages (--docs) and delete the files, "
            "or choose another --out.",
            out,
        )
    if edited:
        log.warning("%s: kept your edits to %s.", out, list_paths(edited))
    return set(edited)


def back_up_possible_edits(out: Path, old: Manifest, new: Manifest) -> None:
    """Copy the files that may be edited, but have no digest to prove it, to a new folder beside `out`, and warn.

    The list of files was written last, so a file that is newer than it may well hold an edit.
    """
    folder = long_path(out)
    unproven = [path for path in sorted(old) if not old[path] and (folder / path).is_file()]
    newer = [path for path in unproven if (folder / path).stat().st_mtime > (folder / MANIFEST).stat().st_mtime]
    suspects = [path for path in newer if file_digest(folder / path) not in new.get(path, ())]
    if suspects:
        backup = Path(tempfile.mkdtemp(prefix=f"{out.name}-edited-", dir=out.parent))
        for path in suspects:
            long_path(backup / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(folder / path, long_path(backup / path))
        log.warning("%s: these files seem edited, so copies are in %s: %s.", out, backup, list_paths(suspects))
