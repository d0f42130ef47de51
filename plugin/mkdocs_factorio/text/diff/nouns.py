"""This module says what players call each group of prototypes."""

from typing import NamedTuple

from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.wording import readable


class _GroupName(NamedTuple):
    """This is the English for one prototype of a group and for several, and the heading of a page's section."""

    singular: str
    plural: str
    heading: str


# Other types go by their own name.
_GROUPS = {
    "recipe": _GroupName("recipe", "recipes", N_("Recipes")),
    "technology": _GroupName("technology", "technologies", N_("Technologies")),
    "item": _GroupName("item", "items", N_("Items")),
    "fluid": _GroupName("fluid", "fluids", N_("Fluids")),
    "machine": _GroupName("machine", "machines", N_("Machines")),
    "mod-setting": _GroupName("setting", "settings", N_("Settings")),
    "entity": _GroupName("entity", "entities", N_("Entities")),
    "equipment": _GroupName("equipment", "equipment", N_("Equipment")),
    "equipment-grid": _GroupName("equipment grid", "equipment grids", N_("Equipment grids")),
    "quality": _GroupName("quality", "qualities", N_("Qualities")),
    "space-location": _GroupName("space location", "space locations", N_("Space locations")),
    "space-connection": _GroupName("space connection", "space connections", N_("Space connections")),
    "asteroid-chunk": _GroupName("asteroid chunk", "asteroid chunks", N_("Asteroid chunks")),
    "tile": _GroupName("tile", "tiles", N_("Tiles")),
    "achievement": _GroupName("achievement", "achievements", N_("Achievements")),
    "tips-and-tricks-item": _GroupName("tip", "tips", N_("Tips")),
    "map-settings": _GroupName("set of map settings", "sets of map settings", N_("Map settings")),
    "map-gen-presets": _GroupName("set of map presets", "sets of map presets", N_("Map presets")),
    "utility-constants": _GroupName("set of game constants", "sets of game constants", N_("Game constants")),
    "mod-data": _GroupName("table of mod data", "tables of mod data", N_("Mod data")),
    "noise-expression": _GroupName("noise expression", "noise expressions", N_("Map generation")),
}
# The headings that follow from the names of other types, for the catalogues.
_HEADINGS = (
    *(N_("Recipe categories"), N_("Resource categories"), N_("Fuel categories"), N_("Ammo categories")),
    *(N_("Module categories"), N_("Equipment categories"), N_("Item groups"), N_("Item subgroups")),
    *(N_("Damage types"), N_("Surfaces"), N_("Surface properties"), N_("Airborne pollutants")),
    *(N_("Autoplace controls"), N_("Collision layers"), N_("Active triggers"), N_("Virtual signals"), N_("Shortcuts")),
)


def noun(group: str, count: int = 1) -> str:
    """Return the English noun for so many prototypes of a group, for the command line's reports."""
    if group in _GROUPS:
        return _GROUPS[group].singular if count == 1 else _GROUPS[group].plural
    word = readable(group).lower()
    if count == 1 or word.endswith(("s", "data")):
        return word
    return f"{word[:-1]}ies" if word.endswith("y") else f"{word}s"


def heading(language: Language, group: str) -> str:
    """Return the translated heading of the section that lists a group of prototypes."""
    english = _GROUPS[group].heading if group in _GROUPS else noun(group, 2).capitalize()
    return language.translations.gettext(english)
