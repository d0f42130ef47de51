"""From options to the model."""

from collections.abc import Iterator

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
from mkdocs_factorio.text.problems import problem_words

_MOST_PROBLEMS = 50


def load_raw(mod_set: ModSet, options: LoadOptions) -> tuple[RawData, GameDump | None]:
    if options.from_dump:
        dump = read_game_dump(user_path(options.from_dump, options))
        return RawData(dump.prototypes), dump
    return run_stages(mod_set, settings=options.settings, limits=options.limits), None


def load_game(options: LoadOptions) -> Game:
    mod_set = resolve_mods(options)
    raw, dump = load_raw(mod_set, options)
    return read_game(raw, mod_set, options, dump)


def _problem_warning(game: Game, problem: Problem) -> str:
    source_line = game.catalog.source_line(*problem.ref)
    subject = f"the game would refuse the {problem.ref.type} '{problem.ref.name}'"
    return f"{f'{source_line}: ' if source_line else ''}{subject}: {problem_words(ENGLISH, problem)}"


def load_warnings(game: Game) -> Iterator[str]:
    yield from (*game.mod_set.warnings, *game.raw.warnings, *game.names.warnings)
    yield from conflict_warnings(game.mod_set)
    if game.raw.random_mods:
        log.info("These mods use math.random, whose numbers are not the game's: %s.", ", ".join(game.raw.random_mods))


def problem_warnings(game: Game) -> Iterator[str]:
    yield from (_problem_warning(game, problem) for problem in game.problems[:_MOST_PROBLEMS])
    if len(game.problems) > _MOST_PROBLEMS:
        yield f"{len(game.problems) - _MOST_PROBLEMS} more such problems; `mkdocs-factorio check` lists them all."
