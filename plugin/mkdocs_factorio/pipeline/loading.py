"""This module loads the model of the game from the options, and words the warnings about that load."""

from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.lua.loader import run_stages
from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.messages import log
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Problem
from mkdocs_factorio.model.readers.game import read_game
from mkdocs_factorio.model.scripts.files import conflict_warnings
from mkdocs_factorio.mods.game_dump import GameDump, read_game_dump
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.mods.request import user_path
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text.problems import problem_words

_MOST_PROBLEMS = 50


class RawLoad(NamedTuple):
    """This holds the mods' `data.raw`, and the game's own dump if it was read from one."""

    raw: RawData
    game_dump: GameDump | None


def load_raw(mod_set: ModSet, options: LoadOptions) -> RawLoad:
    """Return `data.raw` from running the mods' Lua, or from the game's own dump if the options name one."""
    if options.from_dump:
        dump = read_game_dump(user_path(options.from_dump, options))
        return RawLoad(RawData(dump.prototypes), dump)
    return RawLoad(run_stages(mod_set, settings=options.settings, limits=options.limits), None)


def load_game(options: LoadOptions) -> Game:
    """Find the mods that the options name, load them, and return the model of their prototypes."""
    mod_set = resolve_mods(options)
    raw, dump = load_raw(mod_set, options)
    return read_game(raw, mod_set, options, dump)


def _problem_warning(game: Game, problem: Problem) -> str:
    """Return the warning that the game would refuse a prototype, led by its file and line where those are known."""
    source_line = game.catalog.source_line(*problem.ref)
    subject = f"the game would refuse the {problem.ref.type} '{problem.ref.name}'"
    place = f"{source_line}: " if source_line else ""
    return f"{place}{subject}: {problem_words(ENGLISH, problem)}"


def load_warnings(game: Game) -> Iterator[str]:
    """Yield the warnings from finding the mods, running them and reading their locale. Log which use math.random."""
    yield from (*game.mod_set.warnings, *game.raw.warnings, *game.names.warnings)
    yield from conflict_warnings(game.mod_set)
    if game.raw.random_mods:
        log.info("These mods use math.random, whose numbers are not the game's: %s.", ", ".join(game.raw.random_mods))


def problem_warnings(game: Game) -> Iterator[str]:
    """Yield a warning for each of the first 50 faults for which the game would refuse to start, and count the rest."""
    problems = cut_short(game.problems, _MOST_PROBLEMS)
    for problem in problems.shown:
        yield _problem_warning(game, problem)
    if problems.more:
        yield f"{problems.more} more such problems; `mkdocs-factorio check` lists them all."
