"""This module has the public functions for authors' scripts."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from mkdocs_factorio.messages import log
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.options import Config
from mkdocs_factorio.pipeline.config import read_config
from mkdocs_factorio.pipeline.loading import load_game, load_warnings, problem_warnings
from mkdocs_factorio.pipeline.project import Project


def _config_from_arguments(mods: Sequence[str | Path], options: Mapping[str, object]) -> Config:
    """Return the typed options of a call from a script. `with` is a keyword, so there it is `with_mods`."""
    named = {"with" if key == "with_mods" else key: value for key, value in options.items()}
    return read_config(Path.cwd(), {"mods": mods, **named})


def load(*mods: str | Path, **options: Any) -> Game:
    """Run the mods and return their prototypes. Raises `FactorioError` when they cannot be loaded."""
    game = load_game(_config_from_arguments(mods, options).load)
    for warning in (*load_warnings(game), *problem_warnings(game)):
        log.warning("%s", warning)
    return game


def dump(*mods: str | Path, **options: Any) -> dict[str, Any]:
    """Return what `mkdocs-factorio dump` prints: the prototypes with their costs and progression, as plain data."""
    project = Project(_config_from_arguments(mods, options))
    project.warn()
    return project.dump()
