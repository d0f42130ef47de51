"""This module notes how much of each Lua file a load saw, so that a diff can say what it cannot see."""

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
# What may stand before a test that rules out a whole file.
_PREAMBLE = re.compile(r"(?>(?:\s*+local\b[^\n]*+)*)\s*+")


def lua_file_records(game: Game) -> dict[str, dict[str, Record]]:
    """Return each Lua file's digest and whether it ran, by mod and path. The game's own files are left out."""
    mods = [mod for mod in game.mod_set.mods if not mod.builtin]
    branches = Branches(game)
    runtime_paths = {(file.mod, file.path) for mod in mods for file in runtime_files(mod, game.mod_set)}
    records: dict[str, dict[str, Record]] = {mod.name: {} for mod in mods}
    for mod in mods:
        for path in mod.files.paths(".lua"):
            if not path.endswith(".lua"):
                continue
            source = (mod.files.read(path) or b"").replace(b"\r\n", b"\n")
            record = {"digest": digest(source), "run": False}
            is_runtime = (mod.name, path) in runtime_paths
            # The game's own dump does not say what it ran.
            may_have_run = game.dump is not None and not is_runtime and not path.startswith("migrations/")
            if may_have_run or file_name(mod.name, path) in game.raw.files_run:
                record |= _how_much_ran(script_file(game, mod, path), branches, is_runtime)
            records[mod.name][path] = record
    return records


def _how_much_ran(file: ScriptFile, branches: Branches, is_runtime_too: bool) -> Record:
    """Return the keys `run`, `skipped` and `conditional` for a loaded file, or none if a test ruled out all of it."""

    def code_between(start: int, end: int) -> str:
        return "".join(file.text[start:end].split())

    skipped = list(branches.skipped(file))
    record: Record = {"run": True}
    if skipped:
        start, end = skipped[0]
        if _PREAMBLE.fullmatch(file.code, 0, start) and code_between(end, len(file.code)) in ("", "end"):
            return {}
        record["skipped"] = digest(*(code_between(*span) for span in skipped))
    if is_runtime_too or _CONDITIONAL.search(file.code):
        record["conditional"] = digest(code_between(0, len(file.code)))
    return record
