"""This module works out a location's properties, and what lies on its surface."""

from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from mkdocs_factorio.analysis.exploration import ROLES
from mkdocs_factorio.analysis.progression.visibility import is_builtin
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.pages.facts import Fact
from mkdocs_factorio.site.pages.features import ROLE_TITLES
from mkdocs_factorio.site.pages.figures import tooltip_facts
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.lists import Few, cut_short
from mkdocs_factorio.text.surfaces import property_value_words

_MOST_CARDS = 48
_MOST_PRODUCTS = 5
_MOST_TILES = 2
_MOST_PROPERTIES = 40


class FeatureCard(NamedTuple):
    """A feature card shows one entity or fluid that is found on a location."""

    ref: Ref
    # What it gives; for a fluid, the tiles that give it.
    related: Few[Ref]
    health: float = 0


class FeatureShelf(NamedTuple):
    """A feature shelf holds the cards of one sort, such as a location's resources."""

    title: str
    cards: Few[FeatureCard]


def _surface_property_facts(game: Game, ui: Widgets, ref: Ref) -> Iterator[Fact]:
    """Yield a location's surface properties, such as gravity. A zero is shown only if the location sets it."""
    values = game.fields(ref).child("surface_properties")
    shown = []
    for name in game.catalog.of("surface-property"):
        prototype = game.get(Ref("surface-property", name))
        # Mods keep notes to themselves in properties that have no name.
        if not prototype.hidden and (prototype.localised or is_builtin(game, prototype.ref)):
            shown.append(prototype)
    for prototype in sorted(shown, key=attrgetter("order"))[:_MOST_PROPERTIES]:
        fields = game.fields(prototype.ref)
        value = values.number(prototype.name, fields.number("default_value"))
        if value or (prototype.name in values and not fields.boolean("is_time")):
            yield Fact(ui.rich(prototype.label), ui.rich(property_value_words(ui.language, game, prototype.ref, value)))


def _location_facts(game: Game, ui: Widgets, ref: Ref) -> Iterator[Fact]:
    """Yield the conditions on a location: its surface properties, solar power, pollutant and frost."""
    language, fields, subtype = ui.language, game.fields(ref), game.catalog.subtype(*ref)
    if subtype != "space-location":
        yield from _surface_property_facts(game, ui, ref)
    if "solar_power_in_space" in fields:
        share = language.percent(fields.number("solar_power_in_space") / 100)
        yield Fact(language.gettext("Solar power in space"), share)
    if subtype == "planet":
        pollutant = fields.reference("pollutant_type", "airborne-pollutant")
        yield Fact(language.gettext("Pollutant"), game.get(pollutant).title if pollutant else language.gettext("None"))
        if fields.boolean("entities_require_heating"):
            yield Fact(language.gettext("Buildings"), language.gettext("Freeze without heat"))
    yield from tooltip_facts(game, ui, ref)


def _entity_shelf(context: Context, title: str, refs: Sequence[Ref], *, with_health: bool) -> FeatureShelf:
    """Return a shelf with a card for each entity and what it gives. Variants that would read alike are shown once."""
    game, features = context.game, context.analysis.features
    cards: dict[object, FeatureCard] = {}
    for entity in sorted(map(game.get, refs), key=game.menu_order):
        sources = [source for source in features.sources_from.get(entity.ref, ()) if source.kind != "boiled"]
        gives = context.few_by_title((product.ref for source in sources for product in source.products), _MOST_PRODUCTS)
        health = game.fields(entity.ref).number("max_health") if with_health else 0
        cards.setdefault((entity.title, health, *gives.shown), FeatureCard(entity.ref, gives, health))
    return FeatureShelf(title, cut_short(cards.values(), _MOST_CARDS))


def _fluid_shelf(context: Context, location: Ref) -> FeatureShelf:
    """Return a shelf with a card for each fluid that can be pumped on a location, and the tiles that give it."""
    features = context.analysis.features
    sources = [source for tile in features.tiles_on(location) for source in features.sources_from.get(tile, ())]
    tiles_by_fluid = grouped((source.products[0].ref, source.origin) for source in sources if source.kind == "pumped")
    cards = [FeatureCard(fluid, context.few_by_title(tiles, _MOST_TILES)) for fluid, tiles in tiles_by_fluid.items()]
    return FeatureShelf(context.language.gettext("Fluids to pump"), cut_short(cards, _MOST_CARDS))


def _feature_shelves(context: Context, location: Ref) -> Iterator[FeatureShelf]:
    """Yield a shelf for each sort of thing that a location has: resources, fluids, plants, enemies and so on."""
    entities_by_role = context.analysis.features.by_role_on(location)
    fluids = _fluid_shelf(context, location)
    for role in ROLES:
        if role in entities_by_role:
            title = context.language.gettext(ROLE_TITLES[role].plural)
            yield _entity_shelf(context, title, entities_by_role[role], with_health=role in ("enemy", "asteroid"))
        if role == "resource" and fluids.cards.shown:
            yield fluids


def surface_view(context: Context, ui: Widgets, ref: Ref) -> Mapping[str, object]:
    """Return the values for a location's page about its conditions, and the entities and tiles that it has."""
    return {
        "facts": list(_location_facts(context.game, ui, ref)),
        "shelves": list(_feature_shelves(context, ref)),
        "ground": context.few_by_title(context.analysis.features.tiles_on(ref), _MOST_CARDS),
    }
