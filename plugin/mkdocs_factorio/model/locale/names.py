"""Works out the name and description of a prototype, by the game's rules."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.locale.files import read_locale
from mkdocs_factorio.model.locale.localised_string import LocaleGap, Text, Translator, split_level
from mkdocs_factorio.model.locale.macros import LONGEST_TEXT, LONGEST_TITLE, control_text, readable, shortened
from mkdocs_factorio.model.locale.rich_text import plain_text
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.values import as_table, entries
from mkdocs_factorio.mods.game_dump import GameDump, Texts
from mkdocs_factorio.mods.mod import ModSet

# Names can mention names that mention names.
_LONGEST_CHAIN = 6
# A title with its tags.
_LONGEST_LABEL = 1000
# The game has no key bindings while it dumps its locale.
_UNBOUND_CONTROL = re.compile(r'Unknown control sequence: "([^"]*)"')
# Their internal names are everyday words, which a catalogue can translate when no locale file does.
_LABEL_KINDS = ("surface-property", "damage-type", "airborne-pollutant", "fuel-category", "quality", "item-group")
# The kinds whose names are not in the section `KIND-name` of a locale file.
_SECTIONS = {"autoplace-control": "autoplace-control-names", "custom-input": "controls"}


def name_section(kind: str) -> str:
    """Return the section of a locale file that holds the names of a base type."""
    return _SECTIONS.get(kind, f"{kind}-name")


class Name(NamedTuple):
    """This is what players see a prototype called."""

    # As plain text on one line, and with its rich text tags.
    title: str
    label: str
    # False when it was made up from internal names, for want of a locale entry.
    localised: bool


class Names:
    """This gives the names and descriptions of all prototypes in one language, by the game's rules."""

    def __init__(
        self,
        catalog: Catalog,
        mods: ModSet,
        language: str,
        dump: GameDump | None = None,
        stand_ins: Mapping[str, str] | None = None,
        is_dump_foreign: bool = False,
    ) -> None:
        """Read the locale files of all mods for one language.

        `stand_ins` translates our English for texts of the game. A dump in another language only fills gaps.
        """
        self.language = language
        locale = read_locale(mods, language)
        self.warnings, self.absence = locale.warnings, locale.absence
        self._catalog = catalog
        self._mods = mods
        self._builtin = {mod.name for mod in mods.mods if mod.builtin}
        self._dumped_names: Texts = dump.names if dump else {}
        self._dumped_descriptions: Texts = dump.descriptions if dump else {}
        self._is_dump_foreign = is_dump_foreign
        self._translate_stand_in: Callable[[str], str] = lambda english: (stand_ins or {}).get(english, english)
        self._translator = Translator(catalog, mods, locale, self._name_text, self._translate_stand_in)
        self._name_texts: dict[tuple[str, str, tuple[str, str] | None], Text] = {}
        self._icon_titles: dict[Ref, str] = {}
        self._resolving: list[tuple[str, str]] = []

    def name(self, kind: str, name: str, main_product: tuple[str, str] | None = None) -> Name:
        """Return what players see a prototype called, loaded or not. For a recipe, pass its only or main product."""
        label, gap, written = self._name_text(kind, name, main_product)
        title = " ".join(self.plain(label).split())
        if len(title) > LONGEST_TITLE or len(label) > _LONGEST_LABEL:
            title = label = shortened(title)
        if not title:
            return Name(readable(name), readable(name), gap is LocaleGap.NONE)
        if gap is not LocaleGap.NONE and self._catalog.origin(kind, name) in self._builtin:
            return Name(title, label.strip(), False)
        # A mod is not to blame for the game's text that we lack.
        return Name(title, label.strip(), gap <= LocaleGap.GAME_TEXT or (gap is LocaleGap.UNSURE and written))

    @property
    def game_has_text(self) -> bool:
        """Return whether the game's own locale files are loaded."""
        return self._translator.game_has_text

    def lacks_name(self, kind: str, name: str, main_product: tuple[str, str] | None = None) -> bool:
        """Return whether players surely see "Unknown key" for its name. A dump's names are sure for their kinds."""
        gap = self._name_text(kind, name, main_product).gap
        return gap is LocaleGap.UNKNOWN_KEY or (gap is LocaleGap.UNSURE and kind in self._dumped_names)

    def has_unknown_key(self, localised: object) -> bool:
        """Return whether a LocalisedString has a key that is surely in no locale file."""
        return self._translator.translate(localised).gap is LocaleGap.UNKNOWN_KEY

    def description(self, kind: str, name: str) -> str:
        """Return a prototype's description with its rich text tags, or "" when it has none."""
        dumped = self._dumped_text(self._dumped_descriptions, kind, name).strip()
        if dumped and not self._is_dump_foreign:
            return dumped
        return self._description_from_locale(kind, name) or dumped

    def _description_from_locale(self, kind: str, name: str) -> str:
        """Return a prototype's description from the locale files, or else that of what the item places, or ""."""
        table = self._catalog.get(kind, name) or {}
        if "localised_description" in table:
            return self.translate(table["localised_description"]) or ""
        keys = [name, split_level(name).stem] if kind == "technology" else [name]
        for key in keys:
            if found := self._translator.look_up(f"{kind}-description.{key}"):
                return found.text.strip()
        if kind == "mod" and (mod := self._mods.get(name)):
            return self.translate(mod.description) or ""
        placed = self._placed_entity_or_equipment(table) if kind == "item" else None
        return self.description(*placed) if placed else ""

    def translate(self, localised: object) -> str | None:
        """Return the rich text of any LocalisedString, or None if its keys are missing and nobody wrote any of it."""
        text, gap, written = self._translator.translate(localised)
        return text.strip() if written or gap <= LocaleGap.GAME_TEXT else None

    def look_up(self, key: str, *parameters: str) -> str | None:
        """Return the text of one locale key, or None when no locale file has it."""
        found = self._translator.look_up(key, parameters)
        return found.text.strip() if found else None

    def plain(self, text: str) -> str:
        """Return a text without its rich text tags. An icon that stands in for a word becomes that word."""
        return plain_text(text, self._title_for_icon)

    def _title_for_icon(self, ref: Ref) -> str:
        """Return the plain title that replaces a prototype's icon in plain text."""
        if ref not in self._icon_titles:
            title = plain_text(self._name_text(*ref).text, lambda inner: readable(inner.name))
            self._icon_titles[ref] = shortened(title.strip()) or readable(ref.name)
        return self._icon_titles[ref]

    def _dumped_text(self, texts: Texts, kind: str, name: str) -> str:
        """Return a prototype's text from the game's own dump of its locale, or "" if that has none."""
        text = texts[kind].get(name, "") if kind in texts else ""
        if not text or "Unknown key: " in text:
            return ""
        return _UNBOUND_CONTROL.sub(
            lambda match: control_text(self._catalog, match[1], self._translate_stand_in), text[:LONGEST_TEXT]
        )

    def _name_text(self, kind: str, name: str, main_product: tuple[str, str] | None = None) -> Text:
        """Return a prototype's name as rich text, worked out once. A name that mentions itself gets a guess there."""
        key = (kind, name, main_product)
        if key not in self._name_texts:
            if (kind, name) in self._resolving or len(self._resolving) >= _LONGEST_CHAIN:
                return self._own_name(kind, name, look_up=False)
            self._resolving.append((kind, name))
            self._name_texts[key] = self._name_from_dump_or_locale(kind, name, main_product)
            self._resolving.pop()
        return self._name_texts[key]

    def _own_name(self, kind: str, name: str, *, look_up: bool = True) -> Text:
        """Return the text of a prototype's own locale key. Without one, or without `look_up`, guess from its name."""
        found = self._translator.look_up(f"{name_section(kind)}.{name}") if look_up else None
        guess = self._translate_stand_in(readable(name)) if kind in _LABEL_KINDS else readable(name)
        return found or Text(guess, self._translator.gap_of(kind, name), False)

    def _name_from_dump_or_locale(self, kind: str, name: str, main_product: tuple[str, str] | None) -> Text:
        """Return a prototype's name from the game's dump if that is in this language, or else from the locale files."""
        dumped = self._dumped_text(self._dumped_names, kind, name)
        if dumped and not self._is_dump_foreign:
            return Text(dumped)
        text = self._name_from_locale(kind, name, main_product)
        return Text(dumped) if dumped and text.gap else text

    def _name_from_locale(self, kind: str, name: str, main_product: tuple[str, str] | None) -> Text:
        """Return a prototype's name from its `localised_name`, or else by the game's rule for its base type."""
        table = self._catalog.get(kind, name) or {}
        if "localised_name" in table:
            text = self._translator.translate(table["localised_name"])
            # The keys that the game's own prototypes use are surely in its locale.
            is_game_text = text.gap is LocaleGap.UNSURE and self._catalog.origin(kind, name) in self._builtin
            return text._replace(gap=LocaleGap.GAME_TEXT) if is_game_text else text
        if kind == "technology":
            return self._technology_name(name, table)
        own = self._own_name(kind, name)
        if kind == "item":
            return self._item_name(own, table)
        if kind == "recipe":
            return self._recipe_name(own, name, main_product or self._main_product(table))
        if kind == "mod" and own.gap and (mod := self._mods.get(name)) and mod.title:
            return self._translator.translate(mod.title)
        return own

    def _placed_entity_or_equipment(self, item: Table) -> Ref | None:
        """Return the entity or equipment that an item's table places, if any."""
        for key, kind in (("place_result", "entity"), (self._catalog.equipment_field, "equipment")):
            if isinstance(name := item.get(key), str) and name:
                return Ref(kind, name)
        return None

    def _item_name(self, own: Text, table: Table) -> Text:
        """Return an item's name: that of the entity or equipment that it places, else its own, else its tile's."""
        if placed := self._placed_entity_or_equipment(table):
            return _borrowed_or_own(self._name_text(*placed), own)
        tile = as_table(table.get("place_as_tile")).get("result")
        if own.gap > LocaleGap.GAME_TEXT and isinstance(tile, str):
            return _borrowed_or_own(self._name_text("tile", tile), own)
        return own

    def _recipe_name(self, own: Text, name: str, product: tuple[str, str] | None) -> Text:
        """Return a recipe's name: that of its main product, from 2.0 only if they share a name, or else its own."""
        if product is None or (self._catalog.series != "1.1" and product[1] != name):
            return own
        borrowed = self._name_text(*product)
        if borrowed.gap is LocaleGap.UNSURE and self._catalog.get(*product) is None:
            borrowed = borrowed._replace(gap=LocaleGap.GAME_TEXT)
        return _borrowed_or_own(borrowed, own)

    def _main_product(self, recipe: Table) -> Ref | None:
        """Return the main or only product in a recipe's Lua table, for a recipe that the model has not read yet."""
        if self._catalog.series == "1.1":
            recipe = as_table(recipe.get("normal") or recipe.get("expensive") or recipe)
        products = list(_product_refs(recipe))
        if "main_product" in recipe:
            return next((product for product in products if product.name == recipe["main_product"]), None)
        return products[0] if len(products) == 1 else None

    def _technology_name(self, name: str, table: Table) -> Text:
        """Return a technology's name, with its level added unless it spans several levels."""
        stem, level = split_level(name)
        if self._catalog.series == "1.1":
            table = as_table(table.get("normal") or table.get("expensive") or table)
        # Research that spans several levels is shown without one.
        shown = str(level) if level is not None and table.get("max_level", level) in (level, str(level)) else ""
        if found := self._translator.look_up(f"technology-name.{name}", (shown,)):
            return found
        # Some texts have a parameter where the level goes.
        key = f"technology-name.{stem}"
        found = self._translator.look_up(key, (shown,))
        if found and found != self._translator.look_up(key, ("",)):
            return found
        text = found or Text(readable(stem), self._translator.gap_of("technology", name), False)
        return text._replace(text=f"{text.text.rstrip()} {shown}".rstrip())


def _borrowed_or_own(borrowed: Text, own: Text) -> Text:
    """Return the name that a prototype borrows from another, as the game does, or its own if that has no text."""
    if borrowed.gap <= LocaleGap.GAME_TEXT or (borrowed.written and own.gap):
        return borrowed
    return own._replace(gap=min(own.gap, borrowed.gap))


def _product_refs(recipe: Table) -> Iterator[Ref]:
    """Yield the item or fluid of each product in a recipe's Lua table."""
    for entry in map(as_table, entries(recipe.get("results", [[recipe.get("result")]]))):
        if isinstance(name := entry.get("name", entry.get("1")), str):
            yield Ref("fluid" if entry.get("type") == "fluid" else "item", name)
