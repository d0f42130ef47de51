"""Finds the file that a `require` means."""

import posixpath
import re
from typing import NamedTuple

from mkdocs_factorio.errors import suggestion
from mkdocs_factorio.lua.job import Job, file_name, split_file_name
from mkdocs_factorio.mods.releases import how_to_supply

GAME_MODS = ("base", "core", "elevated-rails", "quality", "recycler", "space-age")

_OTHER_MOD = re.compile(r"__(.+?)__[./](.+)", re.DOTALL)
_STAND_INS = {
    "track": re.compile(r"^sound/ambient/"),
    "simulations": re.compile(r"menu-simulations"),
    "signal": re.compile(r"-signal-(ground|elevated)\.lua$"),
    "connections": re.compile(r"/connections/[^/]*-connections\.lua$"),
    "build_animations": re.compile(r"-build-animations\.lua$"),
}
_LUALIB = file_name("core", "lualib/")


class ModuleNotFound(Exception):
    """A `require` names no file. The message is the one that the mod gets."""


class Module(NamedTuple):
    """The file that a `require` found."""

    file: str
    # For a file that we go without: which of the stand-ins in runtime/stand_ins.lua is used.
    stand_in: str | None = None


def _possible_paths(name: str) -> list[str]:
    """Return the paths of Lua files that a name in `require` may stand for, likeliest first."""
    if "/" in name:
        name = re.sub("/+", "/", name) if "//" in name else name
        stems = [posixpath.splitext(name)[0], name]
    else:
        stems = [name.removesuffix(".lua").replace(".", "/"), name.replace(".", "/")]
    return [f"{stem}.lua" for stem in dict.fromkeys(stems)]


def _stand_in_kind(path: str) -> str:
    """Return which kind of stand-in suits a missing file, going by its path. The default is "sprite"."""
    return next((kind for kind, pattern in _STAND_INS.items() if pattern.search(path)), "sprite")


class ModuleFinder:
    """Searches the files of a job as the game's `require` does."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._lacks = {mod.name: mod.lacks for mod in job.mods}
        self._takes_for_present = {mod.name: mod.takes_for_present for mod in job.mods}
        self._running_mod = "core"
        self.last_of_missing_mod: str | None = None

    def start_file_of(self, mod: str) -> None:
        """Note that the game starts a file of this mod."""
        self._running_mod = mod
        self.last_of_missing_mod = None

    def _has_stand_ins(self, mod: str, caller: str | None) -> bool:
        """Return whether `mod` is left out, and required by the running mod or by the one whose file asks."""
        askers = [self._running_mod, split_file_name(caller or "")[0]]
        return any(mod in self._takes_for_present.get(asker, ()) for asker in askers)

    def find(self, name: str, caller: str | None) -> Module:
        """Return the file that `require(name)` means in the file `caller`, or raise `ModuleNotFound`.

        A file of the game's art or of a left-out mod is found with a stand-in.
        """
        candidates = self._candidates(name, caller)
        for file in candidates:
            if file in self._job.files:
                return Module(file)
        for file in candidates:
            mod, path = split_file_name(file)
            if path.partition("/")[0] in self._lacks.get(mod, ()):
                return Module(file, _stand_in_kind(path))
            if self._has_stand_ins(mod, caller):
                self.last_of_missing_mod = file
                return Module(file, _stand_in_kind(path))
        raise ModuleNotFound(f"module {name} not found; {self._why_not_found(candidates)}")

    def _candidates(self, written: str, caller: str | None) -> list[str]:
        """Return the files that `require(written)` could mean, in the order in which the game tries them."""
        name = written.replace("\\", "/")
        if self._job.series == "1.1":
            name = re.sub(r"^\./|^\.(?!\.)", "", name)
        if ".." in name or name.startswith(".") or "/./" in name:
            raise ModuleNotFound(f"module {written} not found; a path in require may not contain '..' or '.'")
        in_other_mod = _OTHER_MOD.fullmatch(name)
        if in_other_mod and in_other_mod[2] != "lua":
            mod, name_in_mod = in_other_mod.groups()
            paths = _possible_paths(name_in_mod)
            if "/" in name:
                paths = _possible_paths("/" + name_in_mod) + paths
            return list(dict.fromkeys(file_name(mod, path.lstrip("/")) for path in paths))
        roots = [_LUALIB]
        if caller:
            own_root = file_name(split_file_name(caller)[0], "")
            roots = [own_root] if name.startswith("/") else [posixpath.dirname(caller) + "/", own_root, _LUALIB]
        files = []
        for path in _possible_paths(name):
            files += [root + path.lstrip("/") for root in roots]
        return list(dict.fromkeys(files))

    def _why_not_found(self, candidates: list[str]) -> str:
        """Return why none of the candidate files was found, with advice on what to do."""
        mod, supply = split_file_name(candidates[0])[0], how_to_supply(self._job.series)
        if self._job.game_version is None and mod in GAME_MODS:
            return f"it is part of the game, and no game is loaded. This mod needs the game. {supply}"
        if mod not in self._lacks:
            return f"the mod '{mod}' is not loaded. Add it with --with.{suggestion(mod, self._lacks)}"
        wanted = {file.lower() for file in candidates}
        for file in self._job.files:
            if file.lower() in wanted:
                return f"the file is spelled {file}, and letter case matters."
        looked = f"no such file as {' or '.join(candidates)}."
        if self._job.game_version is None:
            return f"{looked} No game is loaded. It may be one of the game's libraries. {supply}"
        return looked
