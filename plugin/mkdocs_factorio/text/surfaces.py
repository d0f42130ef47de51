"""This module words the properties of a planet or platform, with their units."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Ref
from mkdocs_factorio.text.language import N_, Language

# For the game's own properties, when its locale is not at hand.
_UNITS = {
    "gravity": N_("%(value)s m/s²"),
    "pressure": N_("%(value)s hPa"),
    "magnetic-field": N_("%(value)s%%"),
    "solar-power": N_("%(value)s%%"),
}


def property_value_words(language: Language, game: Game, ref: Ref, value: float) -> str:
    """Return a value of a surface property with its unit, such as `10 m/s²`. It may hold the game's rich text."""
    fields, number = game.fields(ref), language.number(value)
    if fields.boolean("is_time"):
        return language.duration(value / TICKS_PER_SECOND)
    key = fields.text("localised_unit_key", f"surface-property-unit.{ref.name}")
    if (own := game.names.look_up(key, number)) is not None:
        return own
    return language.gettext(_UNITS[ref.name], value=number) if ref.name in _UNITS else number
