"""Chooses the pictogram for a prototype or for a missing file, from internal names and never from shown ones."""

import re
from collections.abc import Iterator
from functools import cache, cached_property

from mkdocs_factorio.model.colours import read_colour
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.icons.layers import read_icon
from mkdocs_factorio.model.placing import placed_as
from mkdocs_factorio.model.prototypes import Item, Recipe, Ref, Technology
from mkdocs_factorio.site.icons.pictograms.naming import is_understood, named, names_a_thing
from mkdocs_factorio.site.icons.pictograms.pictogram import SPOT, Pictogram, colour_for, legible
from mkdocs_factorio.site.icons.pictograms.traits import Traits
from mkdocs_factorio.site.icons.pictograms.vocabulary import (
    TypeShapes,
    Words,
    palette,
    phrases,
    read,
    type_shapes,
    words_of,
)

# A file that several prototypes use shows the first of these. All other types follow.
_OWNER_ORDER = ("item", "fluid", "entity", "equipment", "space-location", "tile", "recipe", "technology")
_COLOUR_FIELDS = {"fluid": "base_color", "resource": "map_color", "tile": "map_color", "quality": "color"}
# The fields of an achievement that name what it is about.
_GOALS = {
    "item_product": "item",
    "science_pack": "item",
    "module": "item",
    "armor": "item",
    "fluid_product": "fluid",
    "to_build": "entity",
    "to_kill": "entity",
    "dont_build": "entity",
    "technology": "technology",
    "surface": "space-location",
}
# Mods put such a file first to set the size of the slot.
_BLANKS = ("empty", "blank")
# The set draws letters small.
_GLYPH_SIZE = 1.7
_PANEL = Pictogram("panel", "#565b66")


def _stem(file: str) -> str:
    return re.split(r"[/\\]", file)[-1].rsplit(".", 1)[0]


class Chooser:
    """The pictograms of one game."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._catalog = game.catalog
        self._traits = Traits(game)
        self.of_prototype = cache(self._of_prototype)
        self.of_file = cache(self._of_file)

    def _files(self, ref: Ref) -> tuple[str, ...]:
        icon = read_icon(self._catalog.get(*ref) or {}, ref.type, self._game.series)
        return icon.files if icon else ()

    @cached_property
    def _owners(self) -> dict[str, Ref]:
        """What each file is a picture of: the prototype that it is named after, or else one whose whole icon it is."""
        namesakes: dict[str, Ref] = {}
        users: dict[str, Ref] = {}
        for kind in (*_OWNER_ORDER, *sorted(self._catalog.kinds.difference(_OWNER_ORDER))):
            for name, table in self._catalog.of(kind).items():
                files = self._files(Ref(kind, name)) if "icon" in table or "icons" in table else ()
                for file in files:
                    if len(files) == 1:
                        users.setdefault(file, Ref(kind, name))
                    if f"-{name}".endswith(f"-{_stem(file)}") and file == files[0]:
                        namesakes.setdefault(file, Ref(kind, name))
        # The icon of a recipe or technology that is named after an item's file does not make the file its own.
        return users | {file: ref for file, ref in namesakes.items() if users.get(file, ref).type == ref.type}

    def _own_colour(self, ref: Ref) -> str:
        field = _COLOUR_FIELDS.get(self._catalog.subtype(*ref))
        found = read_colour((self._catalog.get(*ref) or {}).get(field)) if field else None
        return legible(*found[:3]) if found else ""

    @cached_property
    def _deposits(self) -> list[Ref]:
        entities = (Ref("entity", name) for name in self._catalog.of("entity"))
        return [ref for ref in entities if self._catalog.subtype(*ref) == "resource"]

    @cached_property
    def _mined(self) -> set[Ref]:
        """The items that are named after a deposit."""
        return {Ref("item", deposit.name) for deposit in self._deposits}

    @cached_property
    def _colours(self) -> dict[str, str]:
        """Of the substances that only the mods know, from the deposits and fluids that are named after them."""
        colours: dict[str, str] = {}
        for ref in (*self._deposits, *(Ref("fluid", name) for name in self._game.fluids)):
            unknown = read(self._words(ref, ref.name)).unknown
            if len(unknown) == 1 and (own := self._own_colour(ref)):
                colours.setdefault(unknown[0], own)
        return colours

    def _words(self, ref: Ref, name: str) -> Words:
        """Without the name of its mod, which many put before all that they add."""
        words = words_of(name)
        of_mod = set(words_of(self._catalog.origin(*ref))).intersection(read(words).unknown)
        return tuple(word for word in words if word not in of_mod) or words

    @cached_property
    def _materials(self) -> dict[str, Pictogram]:
        """By file. Items and fluids stand side by side, so one that would repeat an earlier one is marked."""
        found: dict[str, Pictogram] = {}
        taken: set[Pictogram] = set()
        of_game = {mod.name for mod in self._game.mod_set.mods if mod.builtin}
        owned = ((file, ref) for file, ref in self._owners.items() if ref.type in ("item", "fluid"))
        for file, ref in sorted(owned, key=lambda entry: self._catalog.origin(*entry[1]) not in of_game):
            pictogram = self._choose(ref, _stem(file))
            if pictogram in taken:
                own = colour_for(ref.name)
                pictogram = (
                    pictogram._replace(colour=own)
                    if pictogram.badge
                    else pictogram._replace(badge=Pictogram(SPOT, own))
                )
            if not self._game.get(ref).hidden:
                taken.add(pictogram)
            found[file] = pictogram
        return found

    def _of_file(self, file: str) -> Pictogram:
        """Its shape is empty when nothing tells what the file shows."""
        if _stem(file).lower() in _BLANKS:
            return phrases()["transparent"]
        if owner := self._owners.get(file):
            return self._materials.get(file) or self._choose(owner, _stem(file))
        return named(words_of(_stem(file)), self._colours)

    def is_owned(self, file: str) -> bool:
        """Whether the file is the picture of a prototype, rather than a frame, a mask or a mark."""
        return file in self._owners

    def _of_prototype(self, ref: Ref) -> Pictogram:
        files = self._files(ref)
        own = self.of_file(files[0]) if files and self._owners.get(files[0]) == ref else None
        return own if own and own.shape != phrases()["transparent"].shape else self._choose(ref, ref.name)

    def _choose(self, ref: Ref, stem: str) -> Pictogram:
        prototype = self._game.get(ref)
        subject = (isinstance(prototype, Item) and placed_as(self._game, prototype)) or ref
        if subject.type == "tile" or self._catalog.subtype(*subject) == "plant":
            # A brick is no floor, and a seed no tree.
            subject = ref
        kind = self._catalog.subtype(*subject)
        shapes = type_shapes().get(kind) or type_shapes().get(subject.type)
        by_file, by_name = self._words(ref, stem), self._words(ref, ref.name)
        is_known = is_understood(by_file) and names_a_thing(by_file, shapes)
        has_better_file = is_known or (names_a_thing(by_file, shapes) and not names_a_thing(by_name, shapes))
        words = by_file if has_better_file else by_name
        if ref.type == "virtual-signal" or prototype.parameter:
            return self._signal(words)
        if not is_known and (borrowed := self._borrowed(ref, words)):
            return borrowed
        pictogram = named(words, self._colours, shapes or TypeShapes(phrases()["unknown"], None))
        if (kind == "tile" or not is_known or len(read(words).meanings) > 1) and (own := self._own_colour(ref)):
            pictogram = pictogram._replace(colour=own, badge=None if kind == "tile" else pictogram.badge)
        if ref in self._mined and pictogram.shape == phrases()["box"].shape:
            pictogram = pictogram._replace(shape=phrases()["ore"].shape)
        if ref.type == "achievement":
            # Their names are jokes, whose other words say nothing about colour.
            nouns = (meaning for meaning in read(words).meanings if meaning.shape)
            return self._medal(ref, next(nouns, phrases()["trophy"])._replace(tier=pictogram.tier))
        pictogram = pictogram._replace(tier=pictogram.tier or self._tier_of(ref))
        return self._traits.applied(subject, pictogram, read(words))

    def _tier_of(self, ref: Ref) -> int:
        # The levels of a technology share a file.
        return 0 if ref.type == "technology" else read(words_of(ref.name)).tier

    def _borrowed(self, ref: Ref, words: Words) -> Pictogram | None:
        """A recipe looks like what it makes, and a technology like what it unlocks."""
        prototype = self._game.get(ref)
        if isinstance(prototype, Recipe):
            product = prototype.main_product or next((made.ref for made in prototype.products), None)
            used = next((self.of_prototype(one.ref) for one in prototype.ingredients), None)
            if product is None:
                return used._replace(badge=phrases()["void"]) if used else None
            pictogram = self.of_prototype(product)
            return pictogram._replace(badge=used) if used and product.name != ref.name else pictogram
        if isinstance(prototype, Technology):
            for kind in ("item", "fluid", "space-location"):
                for name in (ref.name, ref.name.removeprefix("planet-discovery-")):
                    if self._catalog.get(kind, name) is not None:
                        return self.of_prototype(Ref(kind, name))
            if not names_a_thing(words):
                unlocked = (self._game.recipes.get(name) for name in prototype.unlocks)
                products = (recipe.products[0].ref for recipe in unlocked if recipe and recipe.products)
                return next(map(self.of_prototype, products), None)
        return None

    def _signal(self, words: Words) -> Pictogram:
        last = words[-1] if words else ""
        sign = named(tuple(word for word in words if word not in ("signal", "virtual")), self._colours)
        if len(last) == 1 and last.isascii() and (not sign.shape or words[0] == "parameter"):
            glyph = f"@numeric-{last}" if last.isdigit() else f"@alpha-{last}"
            # Digits are yellow, or 0 would be O.
            paint = sign.colour or palette()["yellow" if last.isdigit() else "white"]
            sign = Pictogram(glyph, paint, size=_GLYPH_SIZE)
        if not sign.shape:
            return _PANEL._replace(colour=sign.colour or _PANEL.colour)
        return sign._replace(backing=_PANEL)

    def _goals(self, achievement: Ref) -> Iterator[Ref]:
        table = self._catalog.get(*achievement) or {}
        for field, kind in _GOALS.items():
            value = table.get(field)
            name = value[0] if isinstance(value, list) and value else value
            if isinstance(name, str) and self._catalog.get(kind, name) is not None:
                yield Ref(kind, name)

    def _medal(self, achievement: Ref, by_name: Pictogram) -> Pictogram:
        sign = next(map(self.of_prototype, self._goals(achievement)), by_name)
        return sign._replace(tier=by_name.tier, size=1, badge=None, backing=Pictogram("medal"))
