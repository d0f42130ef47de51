"""Holds all that a load depends on, in a form that can be hashed and handed to the process that runs it."""

import json
import sys
from dataclasses import asdict, dataclass
from typing import IO

from mkdocs_factorio.options import Limits, SettingValue


@dataclass(frozen=True)
class JobMod:
    """This is what the Lua process needs to know of one mod."""

    name: str
    version: str
    builtin: bool
    # Folders of the game's art that this copy of it comes without.
    lacks: list[str]
    # Its optional dependencies that are not loaded.
    goes_without: list[str]
    # The mods that it requires and that are left out. Only for it do they count as present.
    takes_for_present: list[str]


@dataclass(frozen=True)
class Job:
    """One load: the mods, their Lua, the settings and the limits."""

    series: str
    # None when our own core stands in for the game.
    game_version: str | None
    # In load order, core first.
    mods: list[JobMod]
    # Required mods that we have no files of, with their versions.
    missing: dict[str, str]
    feature_flags: list[str]
    stored_settings: dict[str, SettingValue]
    chosen_settings: dict[str, SettingValue]
    ignore_unknown_settings: bool
    limits: Limits
    # By `__mod__/path.lua`, and `defines.lua`.
    files: dict[str, bytes]

    @property
    def memory_bytes(self) -> int:
        """Return the limit on memory in bytes, within what this platform's sizes can hold."""
        return min(self.limits.memory_mib * 2**20, sys.maxsize)

    def encode(self) -> list[bytes]:
        """Return the job as pieces to send or hash: one line of JSON, then the content of each file."""
        header = {**vars(self), "files": {name: len(source) for name, source in self.files.items()}}
        return [json.dumps(header, default=asdict).encode() + b"\n", *self.files.values()]

    @classmethod
    def read(cls, stream: IO[bytes]) -> "Job":
        """Read a job from a stream that holds what `encode` returned."""
        header = json.loads(stream.readline())
        header["mods"] = [JobMod(**mod) for mod in header["mods"]]
        header["limits"] = Limits(**header["limits"])
        header["files"] = {name: stream.read(size) for name, size in header["files"].items()}
        return cls(**header)


def file_name(mod: str, path: str) -> str:
    """Return the game's name for a file of a mod: `__mod__/path`."""
    return f"__{mod}__/{path}"


def split_file_name(file: str) -> tuple[str, str]:
    """Return the mod and the path inside it, for a name such as `__mod__/path`."""
    mod, _, path = file.removeprefix("__").partition("__/")
    return mod, path
