"""Finds the PNG files that icons name, and what is wrong with them."""

import re
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mkdocs_factorio.cache import digest
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.icons.png import UNREADABLE, Png, read_png
from mkdocs_factorio.model.prototypes import Prototype, Recipe
from mkdocs_factorio.mods.game_install import EXPANSIONS

_MOD_PATH = re.compile(r"__([^/\\]+)__[/\\](.*)", re.DOTALL)
_NEED_AN_ICON = ("item", "fluid", "recipe", "technology", "item-group")


class IconProblem(NamedTuple):
    """This says why the game could not show an icon."""

    # A fault of model/icons/png.py, or `no-icon`, `no-mod`, `mod-not-loaded` or `too-small`.
    fault: str
    file: str = ""
    mod: str = ""
    # For `too-small`: the picture's width and height, and the size that the layer asks for.
    pixels: tuple[int, int, int] = (0, 0, 0)


class _ModPath(NamedTuple):
    """This is a file's path inside a mod."""

    mod: str
    path: str


def _split_mod_path(file: str) -> _ModPath:
    """Split `__mod__/path` into the mod's name and the path. The name is empty if the file names no mod."""
    match = _MOD_PATH.fullmatch(file)
    return _ModPath(match[1], match[2]) if match else _ModPath("", file)


class IconFiles:
    """This reads the PNG files of the loaded mods, each only once."""

    def __init__(self, game: Game) -> None:
        mods = game.mod_set
        self._mods = {mod.name: mod for mod in mods.mods}
        self._game_mods = {"core", "base", *EXPANSIONS, *(mod.name for mod in mods.mods if mod.builtin)}
        self._missing = mods.missing
        self._from_dump = game.dump is not None
        self._files: dict[str, Png | str] = {}

    def is_game_art(self, file: str) -> bool:
        """Return whether the file belongs to the game or one of its expansions, and not to a mod."""
        return _split_mod_path(file).mod in self._game_mods

    def is_expected(self, file: str) -> bool:
        """Return whether the file ought to be at hand, so that its absence is a mistake."""
        mod = _split_mod_path(file).mod
        return mod not in self._game_mods and mod not in self._missing and (mod in self._mods or not self._from_dump)

    def read(self, file: str) -> Png | str:
        """Return the picture in a file, or the name of what is wrong with it, such as "missing"."""
        if file not in self._files:
            mod, path = _split_mod_path(file)
            try:
                self._files[file] = read_png(self._mods[mod].files.read(path) if mod in self._mods else None)
            except FactorioError:
                self._files[file] = UNREADABLE
        return self._files[file]

    def problem(self, file: str, fault: str) -> IconProblem:
        """Return the problem of a file that failed with `fault`, or of its path if that names no loaded mod."""
        mod = _split_mod_path(file).mod
        if mod not in self._mods:
            fault = "mod-not-loaded" if mod else "no-mod"
        return IconProblem(fault, file, mod)


_files_by_game: WeakKeyDictionary[Game, IconFiles] = WeakKeyDictionary()


def _icon_files_of(game: Game) -> IconFiles:
    """Return the one reader of icon files that is kept for this game."""
    if game not in _files_by_game:
        _files_by_game[game] = IconFiles(game)
    return _files_by_game[game]


def icon_digest(game: Game, prototype: Prototype) -> str:
    """Return a hash of an icon's layers and pictures, which stays when a file only moves, or "" without an icon."""
    if prototype.icon is None:
        return ""
    files = _icon_files_of(game)
    parts = []
    for layer in prototype.icon.layers:
        # The game's art goes by its path, so that copies of the game with and without it agree.
        picture = None if files.is_game_art(layer.file) else files.read(layer.file)
        parts += [picture.digest if isinstance(picture, Png) else layer.file, repr(layer[1:])]
    return digest(*parts)


def icon_problem(game: Game, prototype: Prototype) -> IconProblem | None:
    """Return the first reason why the game could not show a prototype's icon, or None if there is none."""
    declares_one = "icon" in prototype.table or "icons" in prototype.table
    if not prototype.loaded or (isinstance(prototype, Recipe) and prototype.main_product and not declares_one):
        # Any fault in a borrowed icon is the product's.
        return None
    if prototype.icon is None:
        return IconProblem("no-icon") if prototype.ref.type in _NEED_AN_ICON else None
    files = _icon_files_of(game)
    for layer in prototype.icon.layers:
        if not files.is_expected(layer.file):
            continue
        picture = files.read(layer.file)
        if isinstance(picture, str):
            return files.problem(layer.file, picture)
        if layer.size > min(picture.width, picture.height):
            return IconProblem("too-small", layer.file, pixels=(picture.width, picture.height, layer.size))
    return None
