"""Keeps the text of the mods' Lua files that a load ran."""

from weakref import WeakKeyDictionary

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.scripts.files import ScriptFile
from mkdocs_factorio.mods.mod import Mod

_READ: WeakKeyDictionary[Game, dict[tuple[str, str], ScriptFile]] = WeakKeyDictionary()


def script_file(game: Game, mod: Mod, path: str) -> ScriptFile:
    """Return one Lua file of a mod. It is kept with the game, because both `check` and `dump` read most files."""
    known = _READ.setdefault(game, {})
    if (mod.name, path) not in known:
        known[mod.name, path] = ScriptFile(mod.name, path, mod.files.read(path) or b"")
    return known[mod.name, path]
