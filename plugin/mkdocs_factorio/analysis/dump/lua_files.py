"""Notes each mod's Lua files and how much of each a load saw, so that a diff can say what it cannot see."""

import re

from mkdocs_factorio.analysis.dump.values import Record
from mkdocs_factorio.cache import digest
from mkdocs_factorio.lua.job import file_name
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.scripts.branches import Branches
from mkdocs_factorio.model.scripts.files import ScriptFile, runtime_files
from mkdocs_factorio.model.scripts.loaded import script_file

# Code that may do something else with other settings or mods, or that hands values to code that may.
_CONDITIONAL = re.compile(r"\b(?:if|function|return|settings|mods|feature_flags)\b")
_PREAMBLE = re.compile(r"(?:\s*+local\b[^\n]*+)*+\s*+")


def lua_files(game: Game) -> dict[str, dict[str, Record]]:
    """By mod and path. The game's own are left out."""
    mods = [mod for mod in game.mod_set.mods if not mod.builtin]
    branches = Branches(game)
    during_a_game = {(file.mod, file.path) for mod in mods for file in runtime_files(mod, game.mod_set)}
    found: dict[str, dict[str, Record]] = {mod.name: {} for mod in mods}
    for mod in mods:
        for path in (path for path in mod.files.paths(".lua") if path.endswith(".lua")):
            source = (mod.files.read(path) or b"").replace(b"\r\n", b"\n")
            record = found[mod.name][path] = {"digest": digest(source), "run": False}
            is_runtime = (mod.name, path) in during_a_game
            # The game's own dump does not say what it ran.
            may_have_run = game.dump is not None and not is_runtime and not path.startswith("migrations/")
            if may_have_run or file_name(mod.name, path) in game.raw.files_run:
                record |= _of_run_file(script_file(game, mod, path), branches, is_runtime)
    return found


def _of_run_file(file: ScriptFile, branches: Branches, is_shared: bool) -> Record:
    def code(start: int, end: int) -> str:
        return "".join(file.text[start:end].split())

    skipped = list(branches.skipped(file))
    if (
        skipped
        and _PREAMBLE.fullmatch(file.code, 0, skipped[0][0])
        and code(skipped[0][1], len(file.code)) in ("", "end")
    ):
        return {}
    record: Record = {"run": True}
    if skipped:
        record["skipped"] = digest(*(code(*span) for span in skipped))
    if is_shared or _CONDITIONAL.search(file.code):
        record["conditional"] = digest(code(0, len(file.code)))
    return record
