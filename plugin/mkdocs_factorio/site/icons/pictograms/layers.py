"""Puts pictograms into the layers of an icon whose files are missing."""

from mkdocs_factorio.model.icons.layers import WHITE, Layer
from mkdocs_factorio.model.icons.png import Png
from mkdocs_factorio.model.prototypes import Prototype, Technology
from mkdocs_factorio.site.icons.pictograms.chooser import PictogramChooser
from mkdocs_factorio.site.icons.pictograms.pictogram import SPOT, Pictogram, is_grey, legible_colour
from mkdocs_factorio.site.icons.pictograms.svg import is_overlay
from mkdocs_factorio.site.icons.pictograms.vocabulary import read_words, words_of

Layers = list[tuple[Layer, Png | Pictogram]]

# A narrower layer is a badge on some other picture.
LEAST_MAIN_SPAN = 0.55
# A wider layer hides what is under it.
_WIDEST_BADGE = 0.85
_WHOLE_SLOT = Layer("", 0)
_NOTHING = "nothing"


def _move_tint_to_pictogram(layer: Layer, pictogram: Pictogram) -> tuple[Layer, Pictogram]:
    """Return a layer and its pictogram with the layer's tint, unless it is grey, made the pictogram's colour.

    A tint is meant for pale art, and multiplying two colours would give mud.
    """
    red, green, blue, _ = layer.tint
    if is_grey(red, green, blue):
        return layer, pictogram
    return layer._replace(tint=WHITE), pictogram._replace(colour=legible_colour(red, green, blue))


def _pictogram_for_layer(chooser: PictogramChooser, layer: Layer, *, is_on_top: bool) -> Pictogram | None:
    """Return the pictogram for a layer whose file is missing, or None if it is unknown or only marks another."""
    pictogram = chooser.of_file(layer.file)
    if pictogram.shape in ("", _NOTHING):
        return None
    # A file that is no thing's picture and would hide all under it must be clear but for a mark.
    is_mark = is_on_top and layer.width > _WIDEST_BADGE and not chooser.is_owned(layer.file)
    return None if is_mark and not is_overlay(pictogram.shape) else pictogram


def _layer_as_mark(chooser: PictogramChooser, layer: Layer) -> Pictogram:
    """Return a missing layer reduced to a badge or a tier. For a shadow or a mask, the result has neither."""
    pictogram = chooser.of_file(layer.file)
    if pictogram.shape not in ("", _NOTHING):
        return Pictogram(badge=pictogram, tier=pictogram.tier)
    if pictogram.shape == _NOTHING or pictogram.badge or pictogram.tier or not pictogram.colour:
        return Pictogram(badge=pictogram.badge, tier=pictogram.tier)
    return Pictogram(badge=Pictogram(SPOT, pictogram.colour))


def with_pictograms(
    chooser: PictogramChooser, prototype: Prototype, pictures: list[tuple[Layer, Png | None]], *, has_main_picture: bool
) -> Layers:
    """Return the layers to draw, at least one, with pictograms in place of the pictures that are None."""
    layers: Layers = []
    left_out: list[Layer] = []
    is_on_top = False
    for layer, picture in pictures:
        is_large = layer.width >= LEAST_MAIN_SPAN
        if picture:
            layers.append((layer, picture))
        elif pictogram := _pictogram_for_layer(chooser, layer, is_on_top=is_on_top):
            layers.append(_move_tint_to_pictogram(layer, pictogram))
            has_main_picture |= is_large
        else:
            left_out.append(layer)
            continue
        is_on_top |= is_large

    # Small pictures side by side, as of a recipe's products, need nothing under them.
    bottom_layer = pictures[0][0] if pictures else None
    lacks_base = bool(left_out) and left_out[0] is bottom_layer and not chooser.of_file(left_out[0].file).shape
    if lacks_base and not has_main_picture:
        layers.insert(0, _move_tint_to_pictogram(left_out.pop(0), chooser.of_prototype(prototype.ref)))
    elif not layers:
        layers.append((_WHOLE_SLOT, chooser.of_prototype(prototype.ref)))

    for layer in left_out:
        mark = _layer_as_mark(chooser, layer)
        if mark.badge or mark.tier:
            layers.append((_WHOLE_SLOT, mark))

    # The levels of a technology share a file, so the tier comes from the technology itself.
    first, main = layers[0]
    if isinstance(prototype, Technology) and isinstance(main, Pictogram):
        is_numbered = prototype.name.endswith(f"-{prototype.level}")
        tier = prototype.level if is_numbered else read_words(words_of(prototype.name)).tier
        layers[0] = first, main._replace(tier=tier)
    return layers
