"""This module words figures, with their labels and units."""

from collections.abc import Iterable
from typing import NamedTuple

from mkdocs_factorio.model.figures import Figure, Unit
from mkdocs_factorio.model.figures.triggers import Outcome
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import EnergySource, Phrase, Ref
from mkdocs_factorio.text.figure_labels import LABELS
from mkdocs_factorio.text.language import N_, Language
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text.wording import CELSIUS, bounds_words

_MOST_OUTCOMES = 6
_MOST_LINES = 24
_MESSAGES = {
    Unit.CELSIUS: CELSIUS,
    Unit.KM_PER_HOUR: N_("%(value)s km/h"),
    Unit.PER_SECOND: N_("%(value)s a second"),
    Unit.PER_MINUTE: N_("%(value)s a minute"),
    Unit.DEGREES: N_("%(value)s°"),
    Unit.DEGREES_PER_SECOND: N_("%(value)s° a second"),
    Unit.TILE_AREA: N_("%(value)s × %(detail)s tiles"),
    Unit.CHUNK_AREA: N_("%(value)s × %(detail)s chunks"),
    Unit.GRID: N_("%(value)s × %(detail)s"),
}
_SOURCES = {
    "electric": N_("%(power)s, electric"),
    "burner": N_("%(power)s, burns %(fuel)s fuel"),
    "heat": N_("%(power)s, heat"),
    "fluid": N_("%(power)s, from a fluid"),
}
# These have no page or picture, so they are named in the running text.
_WORDS = ("damage-type", "airborne-pollutant", "fuel-category", "ammo-category", "module-category", "effect")


class FigureRow(NamedTuple):
    """This is one row of a table of figures: those that share a label, such as all the resistances."""

    key: str
    label: str
    lines: tuple[Phrase, ...]


def _tiles(language: Language, count: float, least: float = 0) -> str:
    """Return a distance as `5 tiles`, or as a range from `least` if that is not 0."""
    if least:
        return language.ngettext(
            "%(least)s–%(count)s tile", "%(least)s–%(count)s tiles", count, least=language.number(least)
        )
    return language.ngettext("%(count)s tile", "%(count)s tiles", count)


def _amount(language: Language, figure: Figure) -> str:
    """Return a figure's number with its unit, such as `75 kW`."""
    value = figure.value
    # Some units have a second number, such as the height of an area.
    second = figure.detail if isinstance(figure.detail, int | float) else 0
    if figure.unit in _MESSAGES:
        return language.gettext(_MESSAGES[figure.unit], value=language.number(value), detail=language.number(second))
    match figure.unit:
        case Unit.FRACTION | Unit.BONUS:
            return language.percent(value, signed=figure.unit is Unit.BONUS)
        case Unit.WATTS | Unit.JOULES:
            return language.quantity(value, "W" if figure.unit is Unit.WATTS else "J")
        case Unit.JOULES_PER_DEGREE:
            return language.gettext("%(energy)s per °C", energy=language.quantity(value, "J"))
        case Unit.SECONDS:
            return language.duration(value)
        case Unit.GRAMS:
            return language.gettext("%(value)s kg", value=language.number(value / 1000))
        case Unit.STACKS:
            return language.ngettext("%(count)s stack", "%(count)s stacks", value)
        case Unit.SLOTS:
            return language.ngettext("%(count)s slot", "%(count)s slots", value)
        case Unit.ITEMS_PER_SECOND:
            return language.ngettext("%(count)s item a second", "%(count)s items a second", value)
        case Unit.TILES:
            return _tiles(language, value, second)
        case Unit.STATIONS:
            power = language.quantity(value / second, "W")
            return language.gettext("%(count)s × %(thing)s", count=language.number(second), thing=power)
        case Unit.RESISTANCE:
            flat = language.number(second) if second else ""
            share = language.percent(value) if value else ""
            return f"{flat} / {share}" if flat and share else flat or share
        case Unit.YES_NO:
            return language.gettext("Yes") if value else language.gettext("No")
    return language.number(value)


def _name(language: Language, game: Game | None, ref: Ref) -> str | Ref:
    """Return a reference to link, or the title as plain text for a prototype that has no page or picture."""
    if game is None or ref.type not in _WORDS:
        return ref
    title = language.gettext(LABELS[f"module-{ref.name}"]) if ref.type == "effect" else game.get(ref).title
    # Other languages have their own rules for capitals.
    return title.lower() if language.code == "en" else title


def _bare_outcome(language: Language, game: Game | None, outcome: Outcome) -> Phrase:
    """Return what an attack does, such as `8 physical`, without how often, how long or how far."""
    name = _name(language, game, outcome.ref) if outcome.ref else ""
    amount = language.number(outcome.amount)
    if outcome.kind == "creation":
        return (name,)
    if outcome.kind == "slowdown":
        return (language.percent(outcome.amount),)
    if outcome.kind != "damage":
        return (amount,)
    if not name:
        return language.phrase("%(value)s a second", value=amount) if outcome.seconds else (amount,)
    if outcome.faded is not None:
        amount = bounds_words(language, min(outcome.faded, outcome.amount), max(outcome.faded, outcome.amount))
    message = N_("%(amount)s %(damage_type)s a second") if outcome.seconds else N_("%(amount)s %(damage_type)s")
    return language.phrase(message, amount=amount, damage_type=name)


def _outcome(language: Language, game: Game | None, outcome: Outcome) -> Phrase:
    """Return one outcome of an attack in words, with its repeats, duration, reach and chance."""
    words = _bare_outcome(language, game, outcome)
    if outcome.times != 1:
        words = language.phrase("%(count)s × %(thing)s", count=language.number(outcome.times), thing=words)
    if outcome.seconds:
        words = language.phrase("%(effect)s for %(time)s", effect=words, time=language.duration(outcome.seconds))
    if outcome.radius:
        words = language.phrase(
            "%(effect)s within %(distance)s", effect=words, distance=_tiles(language, outcome.radius)
        )
    elif outcome.length:
        words = language.phrase(
            "%(effect)s along %(distance)s", effect=words, distance=_tiles(language, outcome.length)
        )
    if outcome.on_jump:
        words = language.phrase("%(effect)s on each jump", effect=words)
    if outcome.chance != 1:
        words = language.phrase(
            "%(chance)s chance of %(amount)s", chance=language.percent(outcome.chance), amount=words
        )
    return words


def figure_label(language: Language, game: Game, figure: Figure) -> str:
    """Return the label that stands before a figure. That of an emission is the pollutant's name."""
    if figure.key == "emissions" and figure.of:
        return game.get(figure.of).title
    return language.gettext(LABELS[figure.key])


def figure_words(language: Language, game: Game | None, figure: Figure) -> Phrase:
    """Return a figure's value with its unit, and with what it is about unless the label says that.

    Without a game, as for a figure from a dump, every prototype stays a reference and no energy source is named.
    """
    detail, amount = figure.detail, _amount(language, figure)
    if isinstance(detail, Outcome):
        return _outcome(language, game, detail)
    if game and isinstance(detail, EnergySource):
        categories = [Ref("fuel-category", name) for name in detail.fuel_categories]
        # A category's own name is a noun, such as "Burnable fuel". Its internal name is only an adjective.
        is_named = any(game.get(category).localised for category in categories)
        message = N_("%(power)s, from %(fuel)s") if is_named else _SOURCES[detail.type]
        fuel = language.any_of(_name(language, game, category) for category in categories)
        return language.phrase(message, power=amount, fuel=fuel)
    if figure.key == "rocket-capacity" and not figure.value:
        return language.phrase("0, too heavy for a rocket")
    if figure.of is None or figure.key == "emissions":
        if figure.unit is Unit.PER_SECOND and detail:
            return language.phrase("%(amount)s, at %(value)s °C", amount=amount, value=language.number(detail))
        return (amount,)
    name = _name(language, game, figure.of)
    if figure.unit is Unit.NAME:
        return (name,)
    if game and figure.unit is Unit.RESISTANCE:
        return language.phrase(
            "%(damage_type)s %(resistance)s", damage_type=game.get(figure.of).title, resistance=amount
        )
    if figure.unit is Unit.PER_SECOND:
        message = (
            N_("%(amount)s %(fluid)s a second, at %(degrees)s °C") if detail else N_("%(amount)s %(fluid)s a second")
        )
        return language.phrase(
            message, amount=language.number(figure.value), fluid=name, degrees=language.number(detail or 0)
        )
    return language.phrase("%(amount)s (%(thing)s)", amount=amount, thing=name)


def figure_rows(language: Language, game: Game, figures: Iterable[Figure]) -> list[FigureRow]:
    """Return a row for each label among the figures. A row with too many lines keeps the largest values."""
    groups: dict[tuple[str, str], list[Figure]] = {}
    for figure in figures:
        groups.setdefault((figure.key, figure_label(language, game, figure)), []).append(figure)
    rows = []
    for (key, label), group in groups.items():
        unit = group[0].unit
        most = _MOST_OUTCOMES if unit is Unit.OUTCOME else _MOST_LINES
        if len(group) > most:
            # What does the most is what a player must not miss.
            group.sort(key=lambda figure: -figure.value)
        few = cut_short(group, most)
        lines = [figure_words(language, game, figure) for figure in few.shown]
        if few.more:
            lines.append(language.nphrase("and %(count)s more", "and %(count)s more", few.more))
        rows.append(FigureRow(key, label, (language.joined(lines),) if unit is Unit.NAME else tuple(lines)))
    return rows
