"""factorio-mods.lock: the game's version, and the release or commit of each dependency."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from mkdocs_factorio.disk.paths import replace_file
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
    """What a lock file says."""

    series: str
    game: Version | None
    downloads: Sequence[Download]


def lock_path(request: Request, options: LoadOptions) -> Path:
    """Beside mkdocs.yml, or in the current folder; unless only the documented mod has one."""
    here = in_any_case(user_path(LOCK_FILE, options))
    own = [in_any_case(mod.files.location / LOCK_FILE) for mod in request.documented if len(request.documented) == 1]
    return next((path for path in (here, *own) if path.is_file()), here)


def _download(name: str, entry: Any) -> Download:
    if not isinstance(entry, dict) or not all(isinstance(value, str) for value in entry.values()):
        raise ValueError(f"the entry of {name} must be `key: value` lines")
    if (version := parse_version(entry.get("version"))) is None:
        raise ValueError(f"{name} has no version such as 1.0.0")
    if _HASH.fullmatch(entry.get("sha1", "")):
        return PortalRelease(name, version, entry["sha1"])
    if _HASH.fullmatch(entry.get("commit", "")) and entry.get("repository"):
        where = (entry["repository"], entry["commit"], entry.get("path", ""), entry.get("ref", ""))
        return GitCommit(name, version, *where, is_named=entry.get("named_by") == "mod_sources")
    raise ValueError(f"{name} has neither a whole `sha1`, nor a `repository` and a whole `commit`")


def parse_lock(data: bytes, file: str) -> Lock:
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
        if not isinstance(mods := stored.get("mods"), dict) or not isinstance(stored.get("factorio_version"), str):
            raise ValueError("it lacks `factorio_version` or `mods`")
        downloads = [_download(name, entry) for name, entry in mods.items()]
        return Lock(stored["factorio_version"], parse_version(stored.get("game")), downloads)
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        line = mark.line + 1 if mark else None
        cause = yaml_fault(text, line) or "this is not valid YAML"
    except ValueError as error:
        cause = str(error)
    raise FactorioError(f"{cause}. Run `mkdocs-factorio lock` to write it again.", file, line)


def read_lock(path: Path) -> Lock | None:
    return parse_lock(read_bytes(path), str(path)) if path.is_file() else None


def _entry(download: Download) -> dict[str, str]:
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
    stored = {
        "format": int(_FORMAT),
        "factorio_version": lock.series,
        **({"game": str(lock.game)} if lock.game else {}),
        "mods": {one.name: _entry(one) for one in sorted(lock.downloads, key=lambda one: (one.name.lower(), one.name))},
    }
    text = _HEADER + yaml.safe_dump(stored, allow_unicode=True, sort_keys=False, width=1000)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.write_bytes(text.encode())
        replace_file(partial, path)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise FactorioError(f"cannot be written: {error.strerror or error}.", path) from None
