"""Runs git on what a stranger made: bounded in size and time, and with no prompt, hook or token."""

import os
import re
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from mkdocs_factorio.messages import progress
from mkdocs_factorio.mods.downloads import transfer
from mkdocs_factorio.mods.downloads.addresses import without_login
from mkdocs_factorio.mods.downloads.transfer import TransferError, too_large, too_slow
from mkdocs_factorio.mods.files import list_folder
from mkdocs_factorio.mods.git_command import GitMissingError, GitStatus, run_git
from mkdocs_factorio.options import Limits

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
_NO_PROMPTS = {"GIT_ASKPASS": "", "SSH_ASKPASS": "", "SSH_ASKPASS_REQUIRE": "never", "GCM_INTERACTIVE": "never"}
_PASSING_FAULTS = ("early EOF", "RPC failed", "hung up", "reset", "Empty reply", "error: 5", "error: 408")
_NETWORK_FAULTS = ("resolve host", "Failed to connect", "unable to connect", "too slow", "timed out")
_THROTTLING = ("temporarily limiting", "retry later", "rate limit", "too many requests", "error: 429")
# git asks for a user name when the host answers 401.
_LOGIN_WANTED = ("prompts disabled", "Authentication failed", "error: 401")
_NO_REPOSITORY = re.compile(r"repository (?:'.*' )?not found|is this a git repository|error: 410", re.IGNORECASE)


def _pack_bytes(folder: Path) -> int:
    """Return the total size of the pack files in a bare repository, which is where a fetch writes."""
    total = 0
    for entry in list_folder(folder / "objects" / "pack"):
        with suppress(OSError):
            # Windows lists the size that a growing file had when it was opened.
            total += Path(entry.path).stat().st_size
    return total


def _error_for_complaint(complaint: str) -> TransferError:
    """Return the error that git's complaint stands for, with the number of retries that it is worth."""
    lines = [line for line in without_login(complaint).splitlines() if line.startswith(("fatal:", "error:"))]
    first_error = lines[0].split(": ", 1)[-1].strip() if lines else "nothing"
    cause = f'git says "{first_error[:300]}"'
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


def _setting_arguments(settings: Mapping[str, str]) -> list[str]:
    """Return git's `-c KEY=VALUE` arguments for our protective settings, followed by these."""
    stall = {"http.lowSpeedLimit": "1", "http.lowSpeedTime": str(round(3 * transfer.STALL_SECONDS))}
    arguments = []
    for key, value in {**_SETTINGS, **stall, **settings}.items():
        arguments += ["-c", f"{key}={value}"]
    return arguments


def run_guarded_git(
    folder: Path,
    *arguments: str,
    limits: Limits,
    lines: Iterable[str] = (),
    settings: Mapping[str, str] | None = None,
    protocols: str = "none",
    title: str = "Reading a repository",
) -> str:
    """Run git within the limits of size and time, and return its output. Any failure is raised as a TransferError.

    `lines` are its input, `protocols` all that it may speak, separated by colons, and `title` labels the progress bar.
    """
    deadline = time.monotonic() + limits.download_seconds
    bytes_at_start = _pack_bytes(folder)
    bytes_shown = 0

    def enforce_limits(status: GitStatus) -> None:
        """Move the progress bar, and raise an error once git is over a limit."""
        nonlocal bytes_shown
        received = _pack_bytes(folder) - bytes_at_start
        advance(received - bytes_shown)
        bytes_shown = received
        if received > limits.zip_mib * 2**20:
            raise too_large(limits)
        if status.output_bytes > _MOST_OUTPUT_BYTES:
            raise TransferError("it has more files or commits than can be read")
        if status.is_running and time.monotonic() > deadline:
            raise too_slow(limits)

    command = [*_setting_arguments(settings or {}), *arguments]
    variables = {**_NO_PROMPTS, "GIT_ALLOW_PROTOCOL": protocols}
    try:
        with progress(title) as advance:
            result = run_git(folder, *command, lines=lines, variables=variables, watch=enforce_limits)
    except GitMissingError as error:
        raise TransferError(f"{error.cause}; install it") from None
    if not result.succeeded:
        raise _error_for_complaint(result.complaint)
    return result.output
