"""Starts git. Every git process of the package comes from here."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from mkdocs_factorio.errors import FactorioError

_POLL_SECONDS = 0.2
# A hook sets these for its own repository, whichever one we look at.
_HOOK_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_OBJECT_DIRECTORY")
_WITHHELD_VARIABLES = (*_HOOK_VARIABLES, "FACTORIO_TOKEN")
_FIXED_VARIABLES = {"LC_ALL": "C", "GIT_OPTIONAL_LOCKS": "0", "GIT_TERMINAL_PROMPT": "0"}


class GitMissingError(FactorioError):
    """git is not installed, or cannot be started."""

    def __init__(self, error: OSError) -> None:
        self.cause = f"git cannot be run ({error.strerror})"
        super().__init__(f"{self.cause}. Install it, or give a folder or zip.")


class GitResult(NamedTuple):
    """This is the outcome of one git command. `complaint` is its standard error."""

    succeeded: bool
    output: str
    complaint: str


class GitStatus(NamedTuple):
    """This tells a watcher whether a git command still runs, and how many bytes its longer output has."""

    is_running: bool
    output_bytes: int


def start_git(
    folder: Path,
    arguments: Sequence[str],
    *,
    stdin: IO[bytes] | int,
    stdout: IO[bytes] | int,
    stderr: IO[bytes] | int,
    variables: Mapping[str, str] | None = None,
    is_detached: bool = False,
) -> subprocess.Popen[bytes]:
    """Start git in a folder, in English and without the portal's token, and return the running process.

    `variables` are added to its environment. A detached process has no terminal, so ssh cannot ask for a password.
    """
    command = ["git", "-C", str(folder)]
    if (folder / "HEAD").is_file() and (folder / "objects").is_dir():
        # The git folder of a removed submodule still names its work tree, and git would fail to enter that.
        command += ["--git-dir=.", "--work-tree=."]
    inherited = {name: value for name, value in os.environ.items() if name not in _WITHHELD_VARIABLES}
    try:
        return subprocess.Popen(
            [*command, *arguments],
            stdin=stdin,
            stdout=stdout,
            stderr=stderr,
            env={**inherited, **_FIXED_VARIABLES, **(variables or {})},
            start_new_session=is_detached,
        )
    except OSError as error:
        raise GitMissingError(error) from None


def _kill_with_children(process: subprocess.Popen[bytes]) -> None:
    """Kill a detached git and the processes that it started, one of which does the transfer."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    else:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)


def _wait_and_watch(
    process: subprocess.Popen[bytes], outputs: Sequence[IO[bytes]], watch: Callable[[GitStatus], None]
) -> None:
    """Wait for a detached git to end, calling `watch` meanwhile. If that raises, git is killed."""
    try:
        while process.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)
            output_bytes = max(os.fstat(file.fileno()).st_size for file in outputs)
            watch(GitStatus(process.returncode is None, output_bytes))
    finally:
        if process.returncode is None:
            _kill_with_children(process)


def run_git(
    folder: Path,
    *arguments: str,
    lines: Iterable[str] = (),
    variables: Mapping[str, str] | None = None,
    watch: Callable[[GitStatus], None] | None = None,
) -> GitResult:
    """Run a git command to its end, with `lines` as its input, and return its outcome. A failure is not raised.

    With `watch`, git runs detached. `watch` is called several times a second and at the end, and raises to stop git.
    """
    # Unlike a pipe, a file can be measured while git writes, and never makes git wait.
    with tempfile.TemporaryFile() as stdin, tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        stdin.writelines(os.fsencode(f"{line}\n") for line in lines)
        stdin.seek(0)
        is_detached = watch is not None
        with start_git(
            folder, arguments, stdin=stdin, stdout=stdout, stderr=stderr, variables=variables, is_detached=is_detached
        ) as process:
            if watch:
                _wait_and_watch(process, (stdout, stderr), watch)
        stdout.seek(0)
        stderr.seek(0)
        return GitResult(process.returncode == 0, os.fsdecode(stdout.read()), stderr.read().decode("utf-8", "replace"))
