"""This package turns a Factorio mod into its wiki. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from mkdocs_factorio.errors import FactorioError

if TYPE_CHECKING:
    from mkdocs_factorio.model.game import Game
    from mkdocs_factorio.model.prototypes import Fluid, Item, Machine, Recipe, Ref, Technology
    from mkdocs_factorio.pipeline.scripting import dump, load

__all__ = ["FactorioError", "Fluid", "Game", "Item", "Machine", "Recipe", "Ref", "Technology", "dump", "load"]

_MODULES = {"Game": "model.game", "dump": "pipeline.scripting", "load": "pipeline.scripting"}


def __getattr__(name: str) -> object:
    """Import a public name at its first use, so that the process that runs Lua starts without the other modules."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES.get(name, 'model.prototypes')}"), name)
