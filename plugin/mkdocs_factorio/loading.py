"""From options to the model."""

from mkdocs_factorio.lua.loader import run_stages
from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.read import read_game
from mkdocs_factorio.mods.game_dump import read_game_dump
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions


def load_game(options: LoadOptions) -> Game:
    mod_set = resolve_mods(options)
    if options.from_dump:
        dump = read_game_dump(options.folder / options.from_dump)
        return read_game(RawData(dump.prototypes), mod_set, options, dump)
    return read_game(run_stages(mod_set, settings=options.settings, limits=options.limits), mod_set, options)
