"""Works out where one can build, and what is found on each planet and in space."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref, SurfaceCondition
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.spawning import spawned_asteroid
from mkdocs_factorio.model.triggers import TRIGGER_FIELDS, brought_about
from mkdocs_factorio.model.values import Fields, names

# Where a new game starts. In 1.1, and without the base game, no prototype has this name.
HOME = Ref("space-location", "nauvis")


def surfaces(game: Game) -> tuple[Ref, ...]:
    """Return everywhere that one can build: the planets, then the kinds of space platform."""
    locations = [Ref("space-location", name) for name in game.catalog.of("space-location")]
    planets = [location for location in locations if game.catalog.subtype(*location) == "planet"]
    platforms = [Ref("surface", name) for name in game.catalog.of("surface")]
    return (*planets, *platforms)


def surface_property(game: Game, surface: Ref, name: str) -> float:
    """Return the value of a surface property on a planet or kind of platform, or else the property's default."""
    default = game.fields(Ref("surface-property", name)).number("default_value")
    return game.fields(surface).child("surface_properties").number(name, default)


def locations_meeting(game: Game, conditions: Iterable[SurfaceCondition]) -> tuple[Ref, ...]:
    """Return the planets and space platforms whose properties meet all the conditions."""
    conditions = tuple(conditions)
    return tuple(
        surface
        for surface in surfaces(game)
        if all(condition.allows(surface_property(game, surface, condition.property)) for condition in conditions)
    )


def soil_tiles(plant: Fields) -> list[Ref]:
    """Return the tiles that a plant is restricted to, or none if it grows on any."""
    return [Ref("tile", name) for name in names(plant.child("autoplace").table.get("tile_restriction"))]


def _is_zero_probability(probability: object) -> bool:
    """Return whether a noise expression is the constant 0, so that nothing is ever placed by it."""
    if isinstance(probability, dict):
        probability = probability.get("literal_value")
    return probability in (0, "0")


class World:
    """The world knows what lies on each planet and route, and what those things spawn or leave behind."""

    def __init__(self, game: Game) -> None:
        self._game = game

    @cached_property
    def generated_on(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the planets, space locations and routes where the game itself puts each entity, tile and chunk."""
        return grouped((*self._generated_on_planets(), *self._asteroids_in_space()))

    @cached_property
    def left_by(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return what brings each thing about by spawning it, dying, or being mined, fired, thrown or worn."""
        return grouped((made, maker) for maker, all_made in self._brought_about_by.items() for made in all_made)

    @cached_property
    def found_on(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the locations of each thing that the game generates, or that such things spawn or leave behind."""
        return self.found_with(())

    def found_with(self, others: Iterable[tuple[Ref, Ref]]) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return what `found_on` would be if these (thing, location) pairs were generated too."""
        generated = ((thing, location) for thing, locations in self.generated_on.items() for location in locations)
        return self.with_remains((*generated, *others))

    def with_remains(self, things: Iterable[tuple[Ref, Ref]]) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the locations of each thing in these (thing, location) pairs, and of all that they spawn or leave."""
        found = dict.fromkeys(things)
        waiting = deque(found)
        while waiting:
            thing, location = waiting.popleft()
            for made in self._brought_about_by.get(thing, ()):
                if (made, location) not in found and self._can_be_on(made, location):
                    found[made, location] = None
                    waiting.append((made, location))
        return grouped(found)

    @cached_property
    def routes(self) -> Mapping[Ref, tuple[Ref, Ref]]:
        """Return the locations at the start and at the end of each space connection."""
        routes = {}
        for name in self._game.catalog.of("space-connection"):
            route = self._game.fields(Ref("space-connection", name))
            routes[route.ref] = Ref("space-location", route.text("from")), Ref("space-location", route.text("to"))
        return routes

    def _can_be_on(self, thing: Ref, location: Ref) -> bool:
        """Return whether a thing's surface conditions allow it on a location. Open space rules out nothing."""
        conditions = read_surface_conditions(self._game.fields(thing))
        if not conditions or location not in surfaces(self._game):
            return True
        return location in locations_meeting(self._game, conditions)

    def entities(self, *subtypes: str) -> list[Fields]:
        """Return a reader of the table of every entity of these types, such as "boiler", found in the world or not."""
        return [self._game.fields(ref) for subtype in subtypes for ref in self._by_subtype.get(subtype, ())]

    @cached_property
    def _by_subtype(self) -> Mapping[str, tuple[Ref, ...]]:
        """Return all entities by their type in `data.raw`."""
        catalog = self._game.catalog
        return grouped((catalog.subtype("entity", name), Ref("entity", name)) for name in catalog.of("entity"))

    @cached_property
    def _brought_about_by(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return, for each prototype, what it directly creates, spawns or leaves behind."""
        pairs: list[tuple[Ref, Ref]] = []
        for kind in TRIGGER_FIELDS:
            for name, table in self._game.catalog.of(kind).items():
                pairs += [(Ref(kind, name), made) for made in brought_about(kind, table)]
        return grouped(pairs)

    def _generated_on_planets(self) -> Iterator[tuple[Ref, Ref]]:
        """Yield (thing, planet) for each entity and tile that a planet's map generator places."""
        game = self._game
        planets = [game.fields(ref).child("map_gen_settings") for ref in surfaces(game) if ref.type == HOME.type]
        has_home = game.catalog.get(*HOME) is not None
        for kind in ("entity", "tile"):
            for name, table in game.catalog.of(kind).items():
                if not isinstance(table.get("autoplace"), dict):
                    continue
                ref = Ref(kind, name)
                autoplace = game.fields(ref).child("autoplace")
                locations = [settings.ref for settings in planets if _generates(settings, autoplace)]
                if not locations and not has_home and _is_placed_by_default(autoplace):
                    locations = [HOME]
                yield from ((ref, location) for location in locations)
        for settings in planets:
            cliff = settings.child("cliff_settings").table.get("name")
            for name in (*names(settings.child("territory_settings").table.get("units")), *names([cliff])):
                yield Ref("entity", name), settings.ref

    def _asteroids_in_space(self) -> Iterator[tuple[Ref, Ref]]:
        """Yield (asteroid, location) for each asteroid or chunk that appears at a space location or on a route."""
        for kind in ("space-location", "space-connection"):
            for name in self._game.catalog.of(kind):
                location = self._game.fields(Ref(kind, name))
                for definition in location.children("asteroid_spawn_definitions"):
                    yield spawned_asteroid(definition), location.ref


def _is_placed_by_default(autoplace: Fields) -> bool:
    """Return whether an autoplace specification places its prototype on a map whose settings do not name it."""
    chances = (autoplace.table.get("probability_expression"), autoplace.table.get("max_probability"))
    return autoplace.boolean("default_enabled", True) and not any(map(_is_zero_probability, chances))


def _generates(settings: Fields, autoplace: Fields) -> bool:
    """Return whether a planet's map settings place the prototype that has this autoplace specification."""
    kind, name = autoplace.ref
    overridden = settings.child("property_expression_names").table.get(f"{kind}:{name}:probability")
    if _is_zero_probability(autoplace.table.get("probability_expression") if overridden is None else overridden):
        return False
    of_kind = settings.child("autoplace_settings").child(kind)
    return (
        name in of_kind.child("settings")
        or autoplace.text("control") in settings.child("autoplace_controls")
        or (of_kind.boolean("treat_missing_as_default") and _is_placed_by_default(autoplace))
    )
