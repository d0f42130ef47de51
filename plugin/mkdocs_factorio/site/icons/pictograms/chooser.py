"""Chooses the pictogram for a prototype or for a missing file, from internal names and never from shown ones."""

import re
from functools import cache, cached_property

from mkdocs_factorio.model.colours import read_colour
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.icons.layers import read_icon
from mkdocs_factorio.model.placing import placed_as
from mkdocs_factorio.model.prototypes import Item, Recipe, Ref, Technology
from mkdocs_factorio.site.icons.pictograms.naming import is_understood, names_a_thing, pictogram_from_words
from mkdocs_factorio.site.icons.pictograms.pictogram import SPOT, Pictogram, arbitrary_colour, legible_colour
from mkdocs_factorio.site.icons.pictograms.traits import FieldCorrections
from mkdocs_factorio.site.icons.pictograms.vocabulary import (
    Reading,
    TypeShapes,
    Words,
    palette,
    phrases,
    read_words,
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
    """Return a file's name without its folders and its extension."""
    return re.split(r"[/\\]", file)[-1].rsplit(".", 1)[0]


class PictogramChooser:
    """This chooses the pictograms of one game. `of_prototype` and `of_file` give them, and remember each."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self._catalog = game.catalog
        self._corrections = FieldCorrections(game)
        self.of_prototype = cache(self._choose_for_prototype)
        self.of_file = cache(self._choose_for_file)

    def _icon_files(self, ref: Ref) -> tuple[str, ...]:
        """Return the files of a prototype's own icon, from the bottom layer up."""
        icon = read_icon(self._catalog.get(*ref) or {}, ref.type, self._game.series)
        return icon.files if icon else ()

    @cached_property
    def _owners(self) -> dict[str, Ref]:
        """Return the prototype that each icon file pictures: the one it is named after, or whose whole icon it is."""
        namesakes: dict[str, Ref] = {}
        owners: dict[str, Ref] = {}
        for kind in (*_OWNER_ORDER, *sorted(self._catalog.kinds.difference(_OWNER_ORDER))):
            for name, table in self._catalog.of(kind).items():
                if "icon" not in table and "icons" not in table:
                    continue
                ref = Ref(kind, name)
                files = self._icon_files(ref)
                if len(files) == 1:
                    owners.setdefault(files[0], ref)
                if files and f"-{name}".endswith(f"-{_stem(files[0])}"):
                    namesakes.setdefault(files[0], ref)
        for file, namesake in namesakes.items():
            # The icon of a recipe or technology that is named after an item's file does not make the file its own.
            if owners.get(file, namesake).type == namesake.type:
                owners[file] = namesake
        return owners

    def _own_colour(self, ref: Ref) -> str:
        """Return the colour that a fluid, resource, tile or quality states in its fields, or else an empty string."""
        field = _COLOUR_FIELDS.get(self._catalog.subtype(*ref))
        rgba = read_colour((self._catalog.get(*ref) or {}).get(field)) if field else None
        return legible_colour(*rgba[:3]) if rgba else ""

    @cached_property
    def _deposits(self) -> list[Ref]:
        """Return the entities that are resources."""
        entities = (Ref("entity", name) for name in self._catalog.of("entity"))
        return [ref for ref in entities if self._catalog.subtype(*ref) == "resource"]

    @cached_property
    def _mined_items(self) -> set[Ref]:
        """Return the items that are named after a deposit."""
        return {Ref("item", deposit.name) for deposit in self._deposits}

    @cached_property
    def _word_colours(self) -> dict[str, str]:
        """Return a colour for each unknown word that names a deposit or a fluid, taken from that prototype."""
        colours: dict[str, str] = {}
        for ref in (*self._deposits, *(Ref("fluid", name) for name in self._game.fluids)):
            unknown = read_words(self._words_without_mod(ref, ref.name)).unknown
            if len(unknown) == 1 and (own := self._own_colour(ref)):
                colours.setdefault(unknown[0], own)
        return colours

    def _words_without_mod(self, ref: Ref, name: str) -> Words:
        """Return the words of a name without those of the prototype's mod, which many put before all that they add."""
        words = words_of(name)
        mod_words = set(words_of(self._catalog.origin(*ref))).intersection(read_words(words).unknown)
        return tuple(word for word in words if word not in mod_words) or words

    @cached_property
    def _item_and_fluid_pictograms(self) -> dict[str, Pictogram]:
        """Return the pictogram for each icon file of an item or a fluid.

        Those stand side by side, so one that would repeat an earlier one gets a spot or another colour.
        """
        by_file: dict[str, Pictogram] = {}
        taken: set[Pictogram] = set()
        builtin_mods = {mod.name for mod in self._game.mod_set.mods if mod.builtin}
        files = [file for file, ref in self._owners.items() if ref.type in ("item", "fluid")]
        # The game's own come first, and so stay unmarked.
        files.sort(key=lambda file: self._catalog.origin(*self._owners[file]) not in builtin_mods)
        for file in files:
            ref = self._owners[file]
            pictogram = self._choose(ref, _stem(file))
            if pictogram in taken:
                if pictogram.badge:
                    pictogram = pictogram._replace(colour=arbitrary_colour(ref.name))
                else:
                    pictogram = pictogram._replace(badge=Pictogram(SPOT, arbitrary_colour(ref.name)))
            if not self._game.get(ref).hidden:
                taken.add(pictogram)
            by_file[file] = pictogram
        return by_file

    def _choose_for_file(self, file: str) -> Pictogram:
        """Return the pictogram that stands in for an icon file. Its shape is empty if nothing tells what that shows."""
        if _stem(file).lower() in _BLANKS:
            return phrases()["transparent"]
        if owner := self._owners.get(file):
            return self._item_and_fluid_pictograms.get(file) or self._choose(owner, _stem(file))
        return pictogram_from_words(words_of(_stem(file)), self._word_colours)

    def is_owned(self, file: str) -> bool:
        """Return whether a file is the picture of a prototype, rather than a frame, a mask or a mark."""
        return file in self._owners

    def _choose_for_prototype(self, ref: Ref) -> Pictogram:
        """Return the pictogram for a prototype: that of its own icon file, or else one chosen from its name."""
        files = self._icon_files(ref)
        if files and self._owners.get(files[0]) == ref:
            pictogram = self.of_file(files[0])
            if pictogram.shape != phrases()["transparent"].shape:
                return pictogram
        return self._choose(ref, ref.name)

    def _subject(self, ref: Ref) -> Ref:
        """Return what a prototype should look like: the entity or equipment that an item places, or else itself."""
        prototype = self._game.get(ref)
        placed = placed_as(self._game, prototype) if isinstance(prototype, Item) else None
        # A brick is no floor, and a seed no tree.
        if placed is None or placed.type == "tile" or self._catalog.subtype(*placed) == "plant":
            return ref
        return placed

    def _choose(self, ref: Ref, file_stem: str) -> Pictogram:
        """Return a pictogram for a prototype, from its type, its fields, and its name or that of its icon file."""
        subject = self._subject(ref)
        kind = self._catalog.subtype(*subject)
        shapes = type_shapes().get(kind) or type_shapes().get(subject.type)
        file_words, name_words = self._words_without_mod(ref, file_stem), self._words_without_mod(ref, ref.name)
        file_names_a_thing = names_a_thing(file_words, shapes)
        is_file_understood = file_names_a_thing and is_understood(file_words)
        file_tells_more = is_file_understood or (file_names_a_thing and not names_a_thing(name_words, shapes))
        words = file_words if file_tells_more else name_words
        if ref.type == "virtual-signal" or self._game.get(ref).parameter:
            return self._signal(words)
        if not is_file_understood and (borrowed := self._borrowed(ref, words)):
            return borrowed

        reading = read_words(words)
        pictogram = pictogram_from_words(words, self._word_colours, shapes or TypeShapes(phrases()["unknown"], None))
        if own_colour := self._own_colour(ref):
            if kind == "tile":
                pictogram = pictogram._replace(colour=own_colour, badge=None)
            elif not is_file_understood or len(reading.meanings) > 1:
                pictogram = pictogram._replace(colour=own_colour)
        if ref in self._mined_items and pictogram.shape == phrases()["box"].shape:
            pictogram = pictogram._replace(shape=phrases()["ore"].shape)
        if ref.type == "achievement":
            return self._medal(ref, reading, pictogram.tier)
        # The levels of a technology share a file, which can have no tier.
        if not pictogram.tier and ref.type != "technology":
            pictogram = pictogram._replace(tier=read_words(words_of(ref.name)).tier)
        return self._corrections.correct(subject, pictogram, reading)

    def _borrowed(self, ref: Ref, words: Words) -> Pictogram | None:
        """Return the pictogram of what a recipe makes or a technology unlocks, or None if there is no such thing."""
        prototype = self._game.get(ref)
        if isinstance(prototype, Recipe):
            return self._borrowed_by_recipe(prototype)
        if isinstance(prototype, Technology):
            return self._borrowed_by_technology(prototype, words)
        return None

    def _borrowed_by_recipe(self, recipe: Recipe) -> Pictogram | None:
        """Return the pictogram of a recipe's product, with the first ingredient as a badge if their names differ.

        A recipe that makes nothing shows its first ingredient, marked as voided.
        """
        product = recipe.main_product or (recipe.products[0].ref if recipe.products else None)
        ingredient = self.of_prototype(recipe.ingredients[0].ref) if recipe.ingredients else None
        if product is None:
            return ingredient._replace(badge=phrases()["void"]) if ingredient else None
        pictogram = self.of_prototype(product)
        return pictogram._replace(badge=ingredient) if ingredient and product.name != recipe.name else pictogram

    def _borrowed_by_technology(self, technology: Technology, words: Words) -> Pictogram | None:
        """Return the pictogram of a technology's namesake. If its words name nothing, return its first product's."""
        for kind in ("item", "fluid", "space-location"):
            for name in (technology.name, technology.name.removeprefix("planet-discovery-")):
                if self._catalog.get(kind, name) is not None:
                    return self.of_prototype(Ref(kind, name))
        if not names_a_thing(words):
            for name in technology.unlocks:
                recipe = self._game.recipes.get(name)
                if recipe and recipe.products:
                    return self.of_prototype(recipe.products[0].ref)
        return None

    def _signal(self, words: Words) -> Pictogram:
        """Return the pictogram of a virtual signal or a parameter: a panel with the sign, letter or digit it names."""
        last = words[-1] if words else ""
        sign = pictogram_from_words(
            tuple(word for word in words if word not in ("signal", "virtual")), self._word_colours
        )
        if len(last) == 1 and last.isascii() and (not sign.shape or words[0] == "parameter"):
            glyph = f"@numeric-{last}" if last.isdigit() else f"@alpha-{last}"
            # Digits are yellow, or 0 would be O.
            paint = sign.colour or palette()["yellow" if last.isdigit() else "white"]
            sign = Pictogram(glyph, paint, size=_GLYPH_SIZE)
        if not sign.shape:
            return _PANEL._replace(colour=sign.colour or _PANEL.colour)
        return sign._replace(backing=_PANEL)

    def _goal(self, achievement: Ref) -> Ref | None:
        """Return the prototype that an achievement is about, such as the item to produce, or None."""
        table = self._catalog.get(*achievement) or {}
        for field, kind in _GOALS.items():
            value = table.get(field)
            name = value[0] if isinstance(value, list) and value else value
            if isinstance(name, str) and self._catalog.get(kind, name) is not None:
                return Ref(kind, name)
        return None

    def _medal(self, achievement: Ref, reading: Reading, tier: int) -> Pictogram:
        """Return the pictogram of an achievement: a medal with its goal, or else the first thing that it names."""
        if goal := self._goal(achievement):
            sign = self.of_prototype(goal)
        else:
            # Their names are jokes, whose other words say nothing about colour.
            nouns = (meaning for meaning in reading.meanings if meaning.shape)
            sign = next(nouns, phrases()["trophy"])
        return sign._replace(tier=tier, size=1, badge=None, backing=Pictogram("medal"))
