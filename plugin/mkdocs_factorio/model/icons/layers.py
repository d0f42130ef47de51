"""Reads a prototype's icon as layers."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.colours import read_colour
from mkdocs_factorio.mods.mod import Series

Tint = tuple[float, float, float, float]

WHITE: Tint = (1.0, 1.0, 1.0, 1.0)
_DEFAULT_SIZE = 64
_MOST_LAYERS = 64
# Beyond this a size, scale or shift is junk, and sums of such numbers could overflow.
_LARGEST_NUMBER = 1e6
# From 2.0, the width of a layer that has no scale, in the unit of `shift`. It is 32 for all other types.
_FULL_WIDTHS = {"technology": 128, "item-group": 64, "achievement": 64, "shortcut": 16}


class Layer(NamedTuple):
    """A layer is one picture of an icon, with its place, size and tint."""

    file: str
    # The side in pixels of the file's top left square, which is the picture. Mipmaps lie to its right.
    size: int
    # Where it goes, in a slot that runs from 0 to 1.
    left: float = 0.0
    top: float = 0.0
    width: float = 1.0
    tint: Tint = WHITE


@dataclass(frozen=True, slots=True)
class Icon:
    """An icon is a stack of layers. Two are equal exactly when they are drawn alike from the same files."""

    # From the bottom up.
    layers: tuple[Layer, ...]

    @property
    def files(self) -> tuple[str, ...]:
        """Return the path of each layer's picture, from the bottom up."""
        return tuple(layer.file for layer in self.layers)


def _number_or(value: Any, default: float) -> float:
    """Return a value as a float, or the default if it is no number or absurdly large."""
    if value is None:
        return default
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return default
    return number if abs(number) <= _LARGEST_NUMBER else default


def _read_shift(value: object) -> tuple[float, float]:
    """Return x and y of a vector, whether they are named or positional. A missing one is 0."""
    if isinstance(value, list):
        value = dict(zip("xy", value, strict=False))
    if not isinstance(value, dict):
        return 0, 0
    return _number_or(value.get("x", value.get("1")), 0), _number_or(value.get("y", value.get("2")), 0)


def _read_tint(value: object) -> Tint:
    """Return a layer's tint to four decimals, or white if it has none."""
    colour = read_colour(value)
    if colour is None:
        return WHITE
    return round(colour.red, 4), round(colour.green, 4), round(colour.blue, 4), round(colour.alpha, 4)


def _icon_size(table: Table, default: int) -> int:
    """Return a table's `icon_size` in pixels, or the default if it is absent or not above zero."""
    size = int(_number_or(table.get("icon_size"), default))
    return size if size > 0 else default


def _read_layer(entry: Table, size: int, kind: str, series: Series) -> Layer:
    """Return one entry of `icons` as a layer, placed around the icon's centre in the unit of `shift`."""
    unscaled = _FULL_WIDTHS.get(kind, 32) if series != "1.1" else 32
    if series == "1.1" and kind == "technology":
        # The documented 256 would make the base game's badges as large as the picture under them.
        unscaled = size
    width = _number_or(entry.get("scale"), unscaled / size) * size
    x, y = _read_shift(entry.get("shift"))
    return Layer(entry["icon"], size, x - width / 2, y - width / 2, width, _read_tint(entry.get("tint")))


def _fit_to_slot(layers: list[Layer], frame: list[Layer]) -> tuple[Layer, ...]:
    """Return the layers scaled and moved so that those in `frame` just fill a slot that runs from 0 to 1."""
    left, right = min(layer.left for layer in frame), max(layer.left + layer.width for layer in frame)
    top, bottom = min(layer.top for layer in frame), max(layer.top + layer.width for layer in frame)
    side = max(right - left, bottom - top)
    left, top = (left + right - side) / 2, (top + bottom - side) / 2
    fitted = []
    for layer in layers:
        # Adding 0 turns -0.0 into 0.0, which prints alike for equal icons.
        x, y = round((layer.left - left) / side, 4) + 0, round((layer.top - top) / side, 4) + 0
        fitted.append(Layer(layer.file, layer.size, x, y, round(layer.width / side, 4), layer.tint))
    return tuple(fitted)


def read_icon(table: Table, kind: str, series: Series) -> Icon | None:
    """Return the icon in a prototype's own `icons` or `icon`, or None if it has none. `kind` is its base type."""
    written = table.get("icons")
    if isinstance(written, dict):
        written = list(written.values())
    elif not isinstance(written, list):
        written = []
    inherited = _icon_size(table, _DEFAULT_SIZE) if series == "1.1" else _DEFAULT_SIZE
    layers, frame = [], []
    for entry in written[:_MOST_LAYERS]:
        if isinstance(entry, dict) and isinstance(entry.get("icon"), str):
            layer = _read_layer(entry, _icon_size(entry, inherited), kind, series)
            if layer.width >= 1 / _LARGEST_NUMBER:
                layers.append(layer)
                if entry.get("floating") is not True:
                    frame.append(layer)
    if not layers:
        file = table.get("icon")
        return Icon((Layer(file, _icon_size(table, _DEFAULT_SIZE)),)) if isinstance(file, str) and file else None
    if series == "1.1":
        # The first layer's size is the slot's, but its shift moves only itself.
        first = layers[0]
        frame = [first._replace(left=-first.width / 2, top=-first.width / 2)]
    return Icon(_fit_to_slot(layers, frame or layers))
