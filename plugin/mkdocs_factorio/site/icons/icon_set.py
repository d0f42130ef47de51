"""Decides what each icon of a site shows and what its file is called, and has it drawn."""

from base64 import b32hexencode
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import PIL
import resvg_py

from mkdocs_factorio.cache import Cache, digest
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.icons.files import IconFiles
from mkdocs_factorio.model.icons.layers import Icon, Layer
from mkdocs_factorio.model.icons.png import DAMAGED, LFS_POINTER, NOT_PNG, TOO_LARGE, Png, read_png
from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.site.icons.drawing import (
    DamagedLayer,
    Drawing,
    LoadedLayer,
    SlotArea,
    blank_tile,
    draw_all,
    is_backdrop,
    visible_box,
)
from mkdocs_factorio.site.icons.pictograms.chooser import PictogramChooser
from mkdocs_factorio.site.icons.pictograms.layers import LEAST_MAIN_SPAN, Layers, with_pictograms
from mkdocs_factorio.site.icons.pictograms.svg import stencils
from mkdocs_factorio.site.icons.stencils import Stencil
from mkdocs_factorio.site.page import Asset
from mkdocs_factorio.text.lists import cut_short

_CREDIT_FILE = Path(__file__).parent / "pictograms" / "credit.txt"
_PIXELS = 64
_TECHNOLOGY_PIXELS = 128
_NAME_LENGTH = 9
_BATCH = 100
_FAULTS = {
    LFS_POINTER: "A Git LFS pointer",
    NOT_PNG: "Not a PNG",
    DAMAGED: "Damaged or cut off",
    TOO_LARGE: "Larger than 4096 × 4096 pixels",
}
_FILES_NAMED = 3
# Mods put it first to set the size of the slot.
_BLANK = "__core__/graphics/empty.png"


class _RequestedIcon(NamedTuple):
    """An icon that a page has asked for, with the file that each of its layers comes from."""

    drawing: Drawing
    files: tuple[str, ...]


class _Submitted(NamedTuple):
    """The place of an icon in a batch that another process was given to draw."""

    batch: Future[list[bytes | DamagedLayer]]
    position: int


def _asset_path(key: str) -> str:
    """Return the path in the site of the icon with this digest. Base 32 keeps it short: a page names some fifty."""
    return f"assets/icons/{b32hexencode(bytes.fromhex(key)).decode()[:_NAME_LENGTH].lower()}.png"


def _covers_centre(box: SlotArea) -> bool:
    """Return whether a box holds the centre of the icon's slot."""
    return box.left < 0.5 < box.right and box.top < 0.5 < box.bottom


def _is_main_picture(layers: list[tuple[Layer, Png | None]], index: int) -> bool:
    """Return whether the layer at `index` shows what the thing is, and is no badge, overlay or backdrop.

    A layer whose file is missing has None for its picture.
    """
    layer, picture = layers[index]
    if picture is None or layer.width < LEAST_MAIN_SPAN:
        return False
    missing_below = [other for other, other_picture in layers[:index] if not other_picture]
    if any(LEAST_MAIN_SPAN <= other.width <= layer.width for other in missing_below):
        return False
    loaded = _load_layer(layer, picture.data, layer.size)
    box = visible_box(loaded)
    if box is None or not _covers_centre(box) or max(box.right - box.left, box.bottom - box.top) < LEAST_MAIN_SPAN:
        return False
    missing_above = [other for other, other_picture in layers[index:] if not other_picture]
    is_covered = any(
        _covers_centre(SlotArea(other.left, other.top, other.left + other.width, other.top + other.width))
        for other in missing_above
    )
    return not (is_covered and is_backdrop(loaded))


def _load_layer(layer: Layer, source: bytes | tuple[Stencil, ...], size: int) -> LoadedLayer:
    """Return a layer to draw, with the place and tint of `layer` and the picture of `source`."""
    return LoadedLayer(source, size, layer.left, layer.top, layer.width, layer.tint)


class IconSet:
    """The icon files of one site. Only those whose path a page has asked for are drawn."""

    def __init__(self, game: Game, *, game_art: bool) -> None:
        self._dump = game.dump
        self._game_art = game_art
        self._files = IconFiles(game)
        self._cache = Cache("icons", "site/icons/drawing.py", "site/icons/stencils.py")
        self._paths: dict[Ref, str] = {}
        self.asked_for: list[Ref] = []
        self._chooser = PictogramChooser(game)
        self._dumped_icon = cache(self._read_dumped_icon)
        self._has_main_picture = cache(self._check_for_main_picture)
        # These three are by the digest of what is drawn.
        self._requested: dict[str, _RequestedIcon] = {}
        self._drawn: dict[str, bytes] = {}
        self._submitted: dict[str, _Submitted] = {}
        # Why each unusable file is so.
        self._faults: dict[str, str] = {}
        self._wanted_game_art = False
        self._found_game_art = False

    def path(self, prototype: Prototype) -> str:
        """Return the path in the site of a prototype's icon, and note that it has to be drawn."""
        if prototype.ref not in self._paths:
            pixels = _TECHNOLOGY_PIXELS if prototype.ref.type == "technology" else _PIXELS
            layers = self._dumped_icon(prototype) or self._layers_to_draw(prototype)
            self._paths[prototype.ref] = self._request_drawing(layers, pixels)
            self.asked_for.append(prototype.ref)
        return self._paths[prototype.ref]

    def has_art(self, prototype: Prototype) -> bool:
        """Return whether the main picture of a prototype's icon is the real one, and no pictogram."""
        return bool(self._dumped_icon(prototype)) or (
            prototype.icon is not None and self._has_main_picture(prototype.icon)
        )

    def _read_dumped_icon(self, prototype: Prototype) -> Layers | None:
        """Return the finished icon from the game's own dump as one layer, or None if there is none that may be used."""
        if self._dump is None:
            return None
        if not self._game_art and (prototype.icon is None or any(map(self._files.is_game_art, prototype.icon.files))):
            return None
        file = f"{prototype.ref.type}/{prototype.name}.png"
        try:
            data = self._dump.icon(*prototype.ref)
        except FactorioError:
            data = b""
        if data is None:
            return None
        picture = read_png(data)
        if isinstance(picture, str):
            self._faults[file] = picture
            return None
        return [(Layer(file, picture.height), picture)]

    def _read_picture(self, file: str) -> Png | None:
        """Return an icon file, or None if it is missing, unusable or not to be shown. Note a fault for `summary`."""
        is_game_art = self._files.is_game_art(file)
        if is_game_art and not self._game_art:
            return None
        picture = self._files.read(file)
        if is_game_art:
            self._wanted_game_art = True
            self._found_game_art |= isinstance(picture, Png)
        elif isinstance(picture, str) and self._files.is_expected(file):
            self._faults[file] = picture
        return picture if isinstance(picture, Png) else None

    def _read_layers(self, icon: Icon) -> list[tuple[Layer, Png | None]]:
        """Return each layer of an icon with its picture, or with None if that is not to be had."""
        return [(layer, self._read_picture(layer.file)) for layer in icon.layers if layer.file != _BLANK]

    def _check_for_main_picture(self, icon: Icon) -> bool:
        """Return whether the files that we have of an icon are enough to show what the thing is."""
        layers = self._read_layers(icon)
        is_whole = bool(layers) and all(picture for _, picture in layers)
        return is_whole or any(_is_main_picture(layers, index) for index in range(len(layers)))

    def _layers_to_draw(self, prototype: Prototype) -> Layers:
        """Return the layers of a prototype's icon, with pictograms in place of the missing files."""
        icon = prototype.icon
        if icon is None:
            return with_pictograms(self._chooser, prototype, [], has_main_picture=False)
        layers = self._read_layers(icon)
        return with_pictograms(self._chooser, prototype, layers, has_main_picture=self._has_main_picture(icon))

    def _request_drawing(self, layers: Layers, pixels: int) -> str:
        """Note that these layers have to be drawn, and return the icon's path. Icons that look alike share one."""
        loaded: list[LoadedLayer] = []
        appearance: list[str] = []
        for layer, picture in layers:
            placement = (layer.left, layer.top, layer.width, layer.tint)
            if isinstance(picture, Png):
                loaded.append(_load_layer(layer, picture.data, layer.size))
                appearance.append(f"{picture.digest}{(layer.size, *placement)}")
            else:
                loaded.append(_load_layer(layer, stencils(picture), pixels))
                appearance += [f"{stencil.lit}{(stencil.main, stencil.accent)}" for stencil in stencils(picture)]
                appearance.append(str(placement))
        key = digest(str(pixels), *appearance)
        if key not in self._requested:
            files = tuple(layer.file for layer, _ in layers)
            self._requested[key] = _RequestedIcon(Drawing(tuple(loaded), pixels), files)
        return _asset_path(key)

    def _cache_key(self, key: str) -> str:
        """Return an icon's key in the cache: its digest, and the versions of the libraries that draw it."""
        return f"{key}-{PIL.__version__}-{resvg_py.__version__}"

    def _unstarted(self) -> list[str]:
        """Return the digests of the requested icons that are neither drawn nor handed to another process."""
        return [key for key in self._requested if key not in self._drawn and key not in self._submitted]

    def _load_from_cache(self) -> None:
        """Take each requested icon that the cache has as drawn."""
        for key in self._unstarted():
            if cached := self._cache.get(self._cache_key(key)):
                self._drawn[key] = cached

    def start(self, executor: Executor) -> None:
        """Have the executor draw what was asked for so far, from the end. `assets` draws what it has not begun."""
        self._load_from_cache()
        waiting = self._unstarted()
        with suppress(BrokenExecutor):
            for first in reversed(range(0, len(waiting), _BATCH)):
                keys = waiting[first : first + _BATCH]
                batch = executor.submit(draw_all, [self._requested[key].drawing for key in keys])
                for position, key in enumerate(keys):
                    self._submitted[key] = _Submitted(batch, position)

    def _finish_drawing(self, key: str) -> bytes:
        """Return and cache an icon's PNG. It is drawn here, unless the other process has begun it."""
        icon = self._requested[key]
        submitted = self._submitted.pop(key, None)
        if submitted is None or submitted.batch.cancel() or isinstance(submitted.batch.exception(), BrokenExecutor):
            result = draw_all([icon.drawing])[0]
        else:
            result = submitted.batch.result()[submitted.position]
        if isinstance(result, DamagedLayer):
            # Its checksums were right, so pages already point at it.
            self._faults[icon.files[result.position]] = DAMAGED
            return blank_tile(icon.drawing.pixels)
        self._cache.put(self._cache_key(key), result)
        return result

    def assets(self) -> list[Asset]:
        """Draw and return every icon that `path` has named, with the credit that the pictograms' licence asks for."""
        self._load_from_cache()
        # Drawn in the order asked for, in which neighbours tend to share layers.
        for key in self._requested:
            if key not in self._drawn:
                self._drawn[key] = self._finish_drawing(key)
        credit = Asset("assets/icons/credit.txt", _CREDIT_FILE.read_text("utf-8").encode())
        return [*(Asset(_asset_path(key), self._drawn[key]) for key in sorted(self._drawn)), credit]

    def summary(self) -> str | None:
        """Return one message on all the files that could not be used, or None. Call it after `assets`."""
        sentences = []
        for fault in sorted(set(self._faults.values())):
            files = sorted(file for file, its_fault in self._faults.items() if its_fault == fault)
            few = cut_short(files, _FILES_NAMED)
            more = f" and {few.more:,} more" if few.more else ""
            sentences.append(f"{_FAULTS.get(fault) or fault.capitalize()}: {', '.join(few.shown)}{more}.")
        if sentences:
            count = "1 icon file" if len(self._faults) == 1 else f"{len(self._faults):,} icon files"
            sentences.insert(0, f"{count} could not be used, so pictograms stand in.")
        if LFS_POINTER in self._faults.values():
            sentences.append("Run `git lfs pull`, or set `lfs: true` on actions/checkout.")
        if self._wanted_game_art and not self._found_game_art:
            sentences.append("The game's art was asked for, but this copy has none. Point --game at an install.")
        return " ".join(sentences) or None
