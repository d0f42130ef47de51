"""Defines a mod, its dependencies, and a set of mods that is ready to load."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

from mkdocs_factorio.options import SettingValue

Series = Literal["1.1", "2.0", "2.1"]


class Version(NamedTuple):
    """This is the version of a mod or of the game."""

    major: int
    minor: int
    patch: int

    def __str__(self) -> str:
        return f"{self.major}.{self.minor}.{self.patch}"


@dataclass(frozen=True)
class Dependency:
    """This is one entry of `dependencies` in info.json, such as `? flib >= 0.15.0`."""

    name: str
    prefix: Literal["", "~", "?", "(?)", "+", "!"] = ""
    operator: Literal["<", "<=", "=", ">=", ">"] | None = None
    version: Version | None = None

    @property
    def is_required(self) -> bool:
        """Return whether the mod cannot load without the other one."""
        return self.prefix in ("", "~")

    @property
    def is_optional(self) -> bool:
        """Return whether the prefix is `?` or `(?)`: the mod works with the other one, and without it."""
        return self.prefix in ("?", "(?)")

    @property
    def is_recommended(self) -> bool:
        """Return whether the prefix is `+`: the other mod is optional, but is loaded if it can be."""
        return self.prefix == "+"

    @property
    def is_incompatibility(self) -> bool:
        """Return whether the prefix is `!`: the two mods cannot be loaded together."""
        return self.prefix == "!"


@dataclass(frozen=True)
class PortalRelease:
    """This names a mod's zip on the mod portal."""

    name: str
    version: Version
    sha1: str


@dataclass(frozen=True)
class GitCommit:
    """This names a mod's folder in one commit of a git repository."""

    name: str
    version: Version
    repository: str
    commit: str
    # Empty for the repository's root.
    path: str
    # The branch, tag or commit that the author pinned, if any.
    ref: str
    # Whether the author named the repository. Else the portal did, on a stranger's word.
    is_named: bool


Download = PortalRelease | GitCommit


class ModFiles(Protocol):
    """Gives the files of one mod, by `/`-separated path from its root. Nothing outside the mod can be reached."""

    @property
    def location(self) -> Path:
        """Return the mod's folder or zip."""

    def read(self, path: str) -> bytes | None:
        """Return the bytes of a file, or None if the mod has no such file."""

    def paths(self, *endings: str) -> list[str]:
        """Return the sorted paths of the files with one of these lower-case endings, or of all files.

        Hidden folders, tools' folders, a built site and the pages under docs/ are left out. Name the endings
        where you can: then another new file, such as an editor's backup, does not outdate the build.
        """


@dataclass(frozen=True)
class Mod:
    """This is one copy of a mod: what its info.json says, and its files."""

    name: str
    version: Version
    files: ModFiles = field(compare=False, repr=False)
    title: str = ""
    author: str = ""
    description: str = ""
    homepage: str = ""
    factorio_version: str = ""
    dependencies: tuple[Dependency, ...] = ()
    # The `<flag>_required` fields that are true, by flag.
    feature_flags: frozenset[str] = frozenset()
    # Part of the game: core, base or an expansion.
    builtin: bool = False


@dataclass(frozen=True)
class ModSet:
    """This holds the game and the mods to load, with all their dependencies, in load order."""

    series: Series
    # None when there is no game, and our own small core stands in.
    game_version: Version | None
    # In load order. With a game, core is first; without one, neither core nor base is listed.
    mods: tuple[Mod, ...]
    # The mods that the wiki is about; the game's own when it is about the game.
    documented: tuple[str, ...]
    # Required mods that we go without, with a version that satisfies those who ask for them.
    missing: Mapping[str, Version] = field(default_factory=dict)
    # Startup values from mod-settings.dat.
    stored_settings: Mapping[str, SettingValue] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    # Where the mods that were downloaded came from, by name.
    downloads: Mapping[str, Download] = field(default_factory=dict)
    # Why each mod cannot be had that `--download` goes without, by name. Those that a mod requires are in `missing`.
    unavailable: Mapping[str, str] = field(default_factory=dict)

    def missing_for(self, name: str) -> dict[str, Version]:
        """Return the missing mods that count as present for this mod, which are those that it requires."""
        mod = self.get(name)
        required = {dependency.name for dependency in mod.dependencies if dependency.is_required} if mod else set()
        return {other: version for other, version in self.missing.items() if other in required}

    @property
    def documented_mods(self) -> list[Mod]:
        """Return the mods that the wiki is about, in load order, without those that are part of the game."""
        return [mod for mod in self.mods if mod.name in self.documented and not mod.builtin]

    def get(self, name: str) -> Mod | None:
        """Return the loaded mod of this name, or None."""
        return next((mod for mod in self.mods if mod.name == name), None)
