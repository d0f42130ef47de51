"""Planets and space, and what is found there."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Ref, SurfaceCondition
from mkdocs_factorio.model.readers.materials import read_surface_conditions
from mkdocs_factorio.model.triggers import TRIGGER_FIELDS, brought_about
from mkdocs_factorio.model.values import Fields, names

# Where a new game starts. In 1.1, and without the base game, no prototype has this name.
HOME = Ref("space-location", "nauvis")


def surfaces(game: Game) -> tuple[Ref, ...]:
    """Everywhere that one can build: planets, then kinds of space platform."""
    catalog = game.catalog
    planets = (name for name in catalog.of("space-location") if catalog.subtype("space-location", name) == "planet")
    return (*(Ref("space-location", name) for name in planets), *(Ref("surface", n) for n in catalog.of("surface")))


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


def _never(probability: object) -> bool:
    if isinstance(probability, dict):
        probability = probability.get("literal_value")
    return probability in (0, "0")


class World:
    """What lies on each planet and route, and what those things spawn or leave behind."""

    def __init__(self, game: Game) -> None:
        self._game = game

    @cached_property
    def generated_on(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Where the game itself puts each entity, tile and asteroid chunk: planets, space locations and routes."""
        return grouped((*self._generated(), *self._asteroids()))

    @cached_property
    def left_by(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """What brings each thing about by spawning it, dying, or being mined, fired, thrown or worn."""
        return grouped((made, maker) for maker, all_made in self._leaves.items() for made in all_made)

    @cached_property
    def found_on(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """As `generated_on`, with what those things spawn or leave behind."""
        return self.found_with(())

    def found_with(self, others: Iterable[tuple[Ref, Ref]]) -> Mapping[Ref, tuple[Ref, ...]]:
        """As `found_on`, were these things put on these locations too."""
        generated = ((thing, location) for thing, locations in self.generated_on.items() for location in locations)
        return self.with_remains((*generated, *others))

    def with_remains(self, things: Iterable[tuple[Ref, Ref]]) -> Mapping[Ref, tuple[Ref, ...]]:
        """Where these things on these locations are, and all that they spawn or leave behind."""
        found = dict.fromkeys(things)
        waiting = deque(found)
        while waiting:
            thing, location = waiting.popleft()
            for made in self._leaves.get(thing, ()):
                if (made, location) not in found and self._can_be_on(made, location):
                    found[made, location] = None
                    waiting.append((made, location))
        return grouped(found)

    @cached_property
    def routes(self) -> Mapping[Ref, tuple[Ref, Ref]]:
        """The two ends of each space connection."""
        connections = (self._game.fields(Ref("space-connection", n)) for n in self._game.catalog.of("space-connection"))
        return {
            each.ref: (Ref("space-location", each.text("from")), Ref("space-location", each.text("to")))
            for each in connections
        }

    def _can_be_on(self, thing: Ref, location: Ref) -> bool:
        conditions = read_surface_conditions(self._game.fields(thing))
        if not conditions or location not in surfaces(self._game):
            return True
        return location in locations_meeting(self._game, conditions)

    def entities(self, *subtypes: str) -> list[Fields]:
        return [self._game.fields(ref) for subtype in subtypes for ref in self._by_subtype.get(subtype, ())]

    @cached_property
    def _by_subtype(self) -> Mapping[str, tuple[Ref, ...]]:
        catalog = self._game.catalog
        return grouped((catalog.subtype("entity", name), Ref("entity", name)) for name in catalog.of("entity"))

    @cached_property
    def _leaves(self) -> Mapping[Ref, tuple[Ref, ...]]:
        catalog = self._game.catalog
        return grouped(
            (Ref(kind, name), made)
            for kind in TRIGGER_FIELDS
            for name, table in catalog.of(kind).items()
            for made in brought_about(kind, table)
        )

    def _generated(self) -> Iterator[tuple[Ref, Ref]]:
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
                if not locations and not has_home and _on_by_default(autoplace):
                    locations = [HOME]
                yield from ((ref, location) for location in locations)
        for settings in planets:
            cliff = settings.child("cliff_settings").table.get("name")
            for name in (*names(settings.child("territory_settings").table.get("units")), *names([cliff])):
                yield Ref("entity", name), settings.ref

    def _asteroids(self) -> Iterator[tuple[Ref, Ref]]:
        for kind in ("space-location", "space-connection"):
            for name in self._game.catalog.of(kind):
                location = self._game.fields(Ref(kind, name))
                for spawn in location.children("asteroid_spawn_definitions"):
                    asteroid = spawn.text("asteroid") or spawn.text("1")
                    yield Ref(spawn.text("type", "entity"), asteroid), location.ref


def _on_by_default(autoplace: Fields) -> bool:
    chances = (autoplace.table.get("probability_expression"), autoplace.table.get("max_probability"))
    return autoplace.boolean("default_enabled", True) and not any(map(_never, chances))


def _generates(settings: Fields, autoplace: Fields) -> bool:
    """Whether a planet's map settings place the prototype that has this autoplace specification."""
    kind, name = autoplace.ref
    overridden = settings.child("property_expression_names").table.get(f"{kind}:{name}:probability")
    if _never(autoplace.table.get("probability_expression") if overridden is None else overridden):
        return False
    of_kind = settings.child("autoplace_settings").child(kind)
    return (
        name in of_kind.child("settings")
        or autoplace.text("control") in settings.child("autoplace_controls")
        or (of_kind.boolean("treat_missing_as_default") and _on_by_default(autoplace))
    )
