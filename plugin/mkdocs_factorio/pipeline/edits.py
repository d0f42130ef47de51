"""Protects what an author has changed in exported files."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.pipeline.manifest import MANIFEST, Manifest, digest

_MOST_NAMED = 10


def listing(paths: Sequence[str]) -> str:
    more = f" and {len(paths) - _MOST_NAMED:,} more" if len(paths) > _MOST_NAMED else ""
    return ", ".join(paths[:_MOST_NAMED]) + more


def edits_to_keep(out: Path, old: Manifest, new: Manifest) -> set[str]:
    """Edited files for which this run has nothing new. If it would replace or remove an edited file, it stops."""
    folder = long_path(out)
    found = {path: digest(folder / path) for path in old if old[path] and (folder / path).is_file()}
    edited = sorted(path for path in found if found[path] not in (*old[path], *new.get(path, ())))
    if lost := [path for path in edited if not set(new.get(path, ())).intersection(old[path])]:
        raise FactorioError(
            f"these exported files were edited, and this run would replace or remove them: {listing(lost)}. "
            "Nothing was changed. Move your words into your own pages (--docs) and delete the files, "
            "or choose another --out.",
            out,
        )
    if edited:
        log.warning("%s: kept your edits to %s.", out, listing(edited))
    return set(edited)


def back_up_possible_edits(out: Path, old: Manifest, new: Manifest) -> None:
    """A list without digests cannot prove an edit. It was written last, so a newer file may well hold one."""
    folder = long_path(out)
    unproven = [path for path in sorted(old) if not old[path] and (folder / path).is_file()]
    newer = [path for path in unproven if (folder / path).stat().st_mtime > (folder / MANIFEST).stat().st_mtime]
    if suspects := [path for path in newer if digest(folder / path) not in new.get(path, ())]:
        backup = Path(tempfile.mkdtemp(prefix=f"{out.name}-edited-", dir=out.parent))
        for path in suspects:
            long_path(backup / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(folder / path, long_path(backup / path))
        log.warning("%s: these files seem edited, so copies are in %s: %s.", out, backup, listing(suspects))
