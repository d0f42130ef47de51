"""Folders that last until the process ends, for what several tests share."""

import tempfile
from pathlib import Path

# Windows refuses to remove a file that is still open.
_ROOT = tempfile.TemporaryDirectory(prefix="factorio-tests-", ignore_cleanup_errors=True)


def scratch_folder():
    """Return a new, empty folder by its real path. The usual one is a link on macOS, and abbreviated on Windows."""
    return Path(tempfile.mkdtemp(dir=_ROOT.name)).resolve()
