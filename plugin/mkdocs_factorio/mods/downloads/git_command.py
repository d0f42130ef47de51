"""Runs git on what a stranger made: bounded in size and time, and with no prompt, hook or token."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from mkdocs_factorio.messages import progress
from mkdocs_factorio.mods.downloads import transfer
from mkdocs_factorio.mods.downloads.addresses import without_login
from mkdocs_factorio.mods.downloads.transfer import TransferError, too_large, too_slow
from mkdocs_factorio.mods.files import list_folder
from mkdocs_factorio.mods.git import git_command, git_environment
from mkdocs_factorio.options import Limits

_POLL_SECONDS = 0.2
_MOST_OUTPUT_BYTES = 256 * 2**20
_SETTINGS = {
    "core.hooksPath": os.devnull,
    "core.fsmonitor": "false",
    "core.longpaths": "true",
    "core.askPass": "",
    "credential.interactive": "false",
    "gc.auto": "0",
    "maintenance.auto": "false",
    # Everything stays in packs, whose growth is quick to measure.
    "fetch.unpackLimit": "1",
}
_PROMPTS = {"GIT_ASKPASS": "", "SSH_ASKPASS": "", "SSH_ASKPASS_REQUIRE": "never", "GCM_INTERACTIVE": "never"}
_PASSING_FAULTS = ("early EOF", "RPC failed", "hung up", "reset", "Empty reply", "error: 5", "error: 408")
_NETWORK_FAULTS = ("resolve host", "Failed to connect", "unable to connect", "too slow", "timed out")
_THROTTLING = ("temporarily limiting", "retry later", "rate limit", "too many requests", "error: 429")
# git asks for a user name when the host answers 401.
_LOGIN_WANTED = ("prompts disabled", "Authentication failed", "error: 401")
_NO_REPOSITORY = re.compile(r"repository (?:'.*' )?not found|is this a git repository|error: 410", re.IGNORECASE)


def _end(process: subprocess.Popen[bytes]) -> None:
    """With its children, one of which does the transfer."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    else:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _pack_bytes(folder: Path) -> int:
    total = 0
    for entry in list_folder(folder / "objects" / "pack"):
        with suppress(OSError):
            # Windows lists the size that a growing file had when it was opened.
            total += Path(entry.path).stat().st_size
    return total


def _failure(complaint: str) -> TransferError:
    """Return the error that git's complaint stands for, with the number of retries that it is worth."""
    lines = [line for line in without_login(complaint).splitlines() if line.startswith(("fatal:", "error:"))]
    cause = f'git says "{(lines or ["nothing"])[0].split(": ", 1)[-1].strip()[:300]}"'
    if any(f"returned error: {status}" in complaint for status in (301, 302, 303, 307, 308)):
        return TransferError("it has moved", status=301)
    every_retry, long_pause = len(transfer.PAUSES_IN_SECONDS), 2 * transfer.PAUSES_IN_SECONDS[-1]
    if any(sign in complaint.lower() for sign in _THROTTLING):
        cause = f"the host is limiting downloads for now, so try again later ({cause})"
        return TransferError(cause, retries=every_retry, status=429, pause=long_pause)
    if any(fault in complaint for fault in _NETWORK_FAULTS):
        return TransferError(f"{cause}; check the network", retries=1)
    if _NO_REPOSITORY.search(complaint):
        return TransferError(f"it does not exist, or is private ({cause})", status=404)
    if any(sign in complaint for sign in (*_LOGIN_WANTED, "error: 403")):
        # GitHub gives the same answer for a repository that is not public and to a client that it throttles.
        cause = f"the host wants a login: it is limiting downloads for now, or the repository is not public ({cause})"
        return TransferError(cause, retries=every_retry, status=401, pause=long_pause)
    is_passing = any(fault in complaint for fault in _PASSING_FAULTS)
    return TransferError(cause, retries=every_retry if is_passing else 0)


def run_git(
    folder: Path,
    *arguments: str,
    limits: Limits,
    lines: Iterable[str] = (),
    settings: Mapping[str, str] | None = None,
    protocols: str = "none",
    title: str = "Reading a repository",
) -> str:
    """Its output. `lines` are its input, and `protocols` all that it may speak, separated by colons."""
    stall = {"http.lowSpeedLimit": "1", "http.lowSpeedTime": str(round(3 * transfer.STALL_SECONDS))}
    configured = (
        part for pair in {**_SETTINGS, **stall, **(settings or {})}.items() for part in ("-c", "=".join(pair))
    )
    command = git_command(folder, *configured, *arguments)
    environment = {**git_environment(), **_PROMPTS, "GIT_ALLOW_PROTOCOL": protocols}
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        given.writelines(os.fsencode(f"{line}\n") for line in lines)
        given.seek(0)
        deadline, at_start, received = time.monotonic() + limits.download_seconds, _pack_bytes(folder), 0
        try:
            # In a session of its own, ssh has no terminal to ask on.
            process = subprocess.Popen(
                command, stdin=given, stdout=output, stderr=errors, env=environment, start_new_session=True
            )
        except OSError as error:
            raise TransferError(f"git cannot be run ({error.strerror}); install it") from None
        try:
            with progress(title) as advance:
                while process.returncode is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_POLL_SECONDS)
                    advance(-received + (received := _pack_bytes(folder) - at_start))
                    if received > limits.zip_mib * 2**20:
                        raise too_large(limits)
                    if any(os.fstat(file.fileno()).st_size > _MOST_OUTPUT_BYTES for file in (output, errors)):
                        raise TransferError("it has more files or commits than can be read")
                    if process.returncode is None and time.monotonic() > deadline:
                        raise too_slow(limits)
        finally:
            if process.returncode is None:
                _end(process)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise _failure(errors.read().decode("utf-8", "replace"))
        return os.fsdecode(output.read())
