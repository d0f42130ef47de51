"""Models for tests: from a few inline lines, from Wube's Lua, or from the game's own dumps."""

import functools

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.cli.commands import dump
from mkdocs_factorio.cli.settings import read_settings
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from mkdocs_factorio.pipeline.project import Project
from tests.support.games import corpus_arguments, game_folder, reference
from tests.support.inline import write_mod
from tests.support.scratch import scratch_folder


def mod(data="", *, series="2.0", on_game=False, options=None, **details):
    """One inline mod, alone or on the base game. `details` go to `write_mod`, `options` to `LoadOptions`."""
    # A model reads locale and icons lazily, so its mod has to stay on disk.
    folder = write_mod(scratch_folder(), series=series, data=data, **details)
    game = str(game_folder(series)) if on_game else "none"
    return load_game(LoadOptions(mods=(folder,), game=game, **(options or {})))


def vanilla(series, space_age=False):
    """Return the unmodified game. It is loaded once, however the arguments are written."""
    return _vanilla(series, space_age)


def vanilla_analysis(series, space_age=False):
    """Return the one analysis of the unmodified game that all tests share."""
    return _analysis(vanilla(series, space_age))


_analysis = functools.cache(Analysis)


@functools.cache
def _vanilla(series, space_age):
    with_mods = ("space-age", "quality", "elevated-rails") if space_age else ()
    return load_game(LoadOptions(game=str(game_folder(series)), with_mods=with_mods, folder=scratch_folder()))


@functools.cache
def real_dump(name):
    """`1.1.101-base` or `2.0.34-space-age`."""
    file = reference(f"game/dump-{name}.json.gz")
    return load_game(LoadOptions(from_dump=file, game="none", folder=scratch_folder()))


def corpus_project(name):
    flags = dump.make_context("dump", corpus_arguments(name)).params
    options = {key: value for key, value in flags.items() if key not in ("raw", "strict", "quiet", "verbose")}
    return Project(read_settings(options).config)
