"""Which file a `require` means."""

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


def _paths(name: str) -> list[str]:
    """The paths that a name may stand for, likeliest first."""
    if "/" not in name:
        return list(
            dict.fromkeys(spelling.replace(".", "/") + ".lua" for spelling in (name.removesuffix(".lua"), name))
        )
    name = re.sub("/+", "/", name) if "//" in name else name
    return list(dict.fromkeys([posixpath.splitext(name)[0] + ".lua", name + ".lua"]))


def _stand_in(path: str) -> str:
    return next((kind for kind, pattern in _STAND_INS.items() if pattern.search(path)), "sprite")


class Modules:
    """Searches the files of a job as the game's `require` does."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._lacks = {mod.name: mod.lacks for mod in job.mods}
        self._takes_for_present = {mod.name: mod.takes_for_present for mod in job.mods}
        self._running_mod = "core"
        self.last_of_missing_mod: str | None = None

    def start(self, mod: str) -> None:
        """Note that the game starts a file of this mod."""
        self._running_mod = mod
        self.last_of_missing_mod = None

    def _has_stand_ins(self, mod: str, caller: str | None) -> bool:
        """Return whether `mod` is left out, and required by the running mod or by the one whose file asks."""
        askers = [self._running_mod, split_file_name(caller or "")[0]]
        return any(mod in self._takes_for_present.get(asker, ()) for asker in askers)

    def find(self, name: str, caller: str | None) -> Module:
        """`caller` is the file that holds the call."""
        candidates = self._candidates(name, caller)
        for file in candidates:
            if file in self._job.files:
                return Module(file)
        for file in candidates:
            mod, path = split_file_name(file)
            if path.partition("/")[0] in self._lacks.get(mod, ()):
                return Module(file, _stand_in(path))
            if self._has_stand_ins(mod, caller):
                self.last_of_missing_mod = file
                return Module(file, _stand_in(path))
        raise ModuleNotFound(f"module {name} not found; {self._explain(candidates)}")

    def _candidates(self, written: str, caller: str | None) -> list[str]:
        name = written.replace("\\", "/")
        if self._job.series == "1.1":
            name = re.sub(r"^\./|^\.(?!\.)", "", name)
        if ".." in name or name.startswith(".") or "/./" in name:
            raise ModuleNotFound(f"module {written} not found; a path in require may not contain '..' or '.'")
        other = _OTHER_MOD.fullmatch(name)
        if other and other[2] != "lua":
            paths = (_paths("/" + other[2]) if "/" in name else []) + _paths(other[2])
            return list(dict.fromkeys(file_name(other[1], path.lstrip("/")) for path in paths))
        roots = [_LUALIB]
        if caller:
            own_root = file_name(split_file_name(caller)[0], "")
            roots = [own_root] if name.startswith("/") else [posixpath.dirname(caller) + "/", own_root, _LUALIB]
        return list(dict.fromkeys(root + path.lstrip("/") for path in _paths(name) for root in roots))

    def _explain(self, candidates: list[str]) -> str:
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
