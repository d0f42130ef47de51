"""Reads and writes factorio-mods.lock: the game's version, and the release or commit of each dependency."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from mkdocs_factorio.disk.paths import atomic_write
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.mods.mod import Download, GitCommit, PortalRelease, Version
from mkdocs_factorio.mods.request import Request, user_path
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.text_files import decode_text, read_bytes, yaml_fault

LOCK_FILE = "factorio-mods.lock"
_FORMAT = "1"
_HEADER = "# Written by `mkdocs-factorio lock`. Commit it, and run that again to take newer versions.\n"
_HASH = re.compile("[0-9a-f]{40}")


@dataclass(frozen=True)
class Lock:
    """This is what a lock file says."""

    series: str
    game: Version | None
    downloads: Sequence[Download]


def lock_path(request: Request, options: LoadOptions) -> Path:
    """Return where the lock file is or will be: in the project's folder, unless only the one documented mod has one."""
    in_project = in_any_case(user_path(LOCK_FILE, options))
    if len(request.documented) == 1:
        in_mod = in_any_case(request.documented[0].files.location / LOCK_FILE)
        if not in_project.is_file() and in_mod.is_file():
            return in_mod
    return in_project


def _parse_entry(name: str, entry: Any) -> Download:
    """Return the download that a mod's entry in the lock file names. Raise ValueError if it is malformed."""
    if not isinstance(entry, dict) or not all(isinstance(value, str) for value in entry.values()):
        raise ValueError(f"the entry of {name} must be `key: value` lines")
    if (version := parse_version(entry.get("version"))) is None:
        raise ValueError(f"{name} has no version such as 1.0.0")
    if _HASH.fullmatch(entry.get("sha1", "")):
        return PortalRelease(name, version, entry["sha1"])
    if _HASH.fullmatch(entry.get("commit", "")) and entry.get("repository"):
        return GitCommit(
            name,
            version,
            repository=entry["repository"],
            commit=entry["commit"],
            path=entry.get("path", ""),
            ref=entry.get("ref", ""),
            is_named=entry.get("named_by") == "mod_sources",
        )
    raise ValueError(f"{name} has neither a whole `sha1`, nor a `repository` and a whole `commit`")


def parse_lock(data: bytes, file: str) -> Lock:
    """Return the lock that these bytes hold, or raise an error that names `file` and the fault."""
    try:
        text = decode_text(data, file)
    except FactorioError as error:
        advice = "Or run `mkdocs-factorio lock` to write it again."
        raise FactorioError(f"{error.message} {advice}", file, error.line) from None
    line = None
    try:
        # This loader leaves every value as text, so that 2.0 and a hash of digits stay as they are written.
        stored = yaml.load(text, yaml.BaseLoader)
        if not isinstance(stored, dict) or "format" not in stored:
            raise ValueError("this is no lock file of mkdocs-factorio")
        if stored["format"] != _FORMAT:
            raise FactorioError("a newer mkdocs-factorio wrote this. Upgrade, or run `mkdocs-factorio lock`.", file)
        mods = stored.get("mods")
        if not isinstance(mods, dict) or not isinstance(stored.get("factorio_version"), str):
            raise ValueError("it lacks `factorio_version` or `mods`")
        downloads = [_parse_entry(name, entry) for name, entry in mods.items()]
        return Lock(stored["factorio_version"], parse_version(stored.get("game")), downloads)
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else None
        cause = yaml_fault(text, line) or "this is not valid YAML"
    except ValueError as error:
        cause = str(error)
    raise FactorioError(f"{cause}. Run `mkdocs-factorio lock` to write it again.", file, line)


def read_lock(path: Path) -> Lock | None:
    """Return what the lock file at a path says, or None if there is no such file."""
    return parse_lock(read_bytes(path), str(path)) if path.is_file() else None


def _format_entry(download: Download) -> dict[str, str]:
    """Return the keys and values under which the lock file stores a download."""
    if isinstance(download, PortalRelease):
        return {"version": str(download.version), "sha1": download.sha1}
    entry = {
        "version": str(download.version),
        "repository": download.repository,
        "named_by": "mod_sources" if download.is_named else "portal",
        "ref": download.ref,
        "commit": download.commit,
        "path": download.path,
    }
    return {key: value for key, value in entry.items() if value}


def write_lock(path: Path, lock: Lock) -> None:
    """Write a lock file, whole or not at all, with its mods sorted by name."""
    stored: dict[str, object] = {"format": int(_FORMAT), "factorio_version": lock.series}
    if lock.game:
        stored["game"] = str(lock.game)
    downloads = sorted(lock.downloads, key=lambda download: (download.name.lower(), download.name))
    stored["mods"] = {download.name: _format_entry(download) for download in downloads}
    text = _HEADER + yaml.safe_dump(stored, allow_unicode=True, sort_keys=False, width=1000)
    try:
        with atomic_write(path) as temporary:
            temporary.write_bytes(text.encode())
    except OSError as error:
        raise FactorioError(f"cannot be written: {error.strerror or error}.", path) from None
