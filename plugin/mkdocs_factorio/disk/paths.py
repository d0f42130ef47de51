"""Opens long paths and replaces files in ways that also work on Windows."""

import ntpath
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_IS_WINDOWS = sys.platform == "win32"
# Windows refuses to rename a file while a virus scanner or a browser has it open, which is seldom for long.
RETRY_PAUSES_IN_SECONDS = (0.01, 0.05, 0.2, 0.5, 1.0)


def extended_length(path: str) -> str:
    """Return a Windows path in the form to which the limit of 260 characters does not apply."""
    if path.startswith(("\\\\?\\", "\\\\.\\")):
        return path
    # Windows takes this form literally, so `..` and `/` must be gone.
    path = ntpath.abspath(path)
    is_network_share = path.startswith("\\\\")
    return f"\\\\?\\UNC{path[1:]}" if is_network_share else f"\\\\?\\{path}"


def long_path(path: Path) -> Path:
    """Return a spelling of the path below which Windows allows any length. Open files with it, but never show it."""
    return Path(extended_length(str(path))) if _IS_WINDOWS else path


def replace_file(source: Path, target: Path) -> None:
    """Rename a file or folder over the target, and try again for about two seconds while that is refused."""
    source, target = long_path(source), long_path(target)
    for pause in RETRY_PAUSES_IN_SECONDS:
        try:
            source.replace(target)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    source.replace(target)


@contextmanager
def atomic_write(target: Path, *, temporary: Path | None = None, retry: bool = True) -> Iterator[Path]:
    """Yield a temporary path beside the target for the block to write, and then rename it over the target.

    Readers see the old file or the whole new one. After an error, the target is as it was and the temporary file is
    gone. The folder must exist.

    A caller that holds a lock may give a fixed `temporary` path, by which it knows what a killed run left behind.
    One that repeats refused writes by itself turns `retry` off.
    """
    target = long_path(target)
    temporary = long_path(temporary or target.with_name(f".partial-{uuid.uuid4().hex}"))
    try:
        yield temporary
        if retry:
            replace_file(temporary, target)
        else:
            temporary.replace(target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
