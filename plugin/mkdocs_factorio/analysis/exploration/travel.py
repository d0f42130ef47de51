"""Works out how a player gets to a location, and what there is to research on arrival."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from mkdocs_factorio.analysis.progression import Progression, Provision
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.launches import rocket_part_recipes
from mkdocs_factorio.model.prototypes import Ref, Technology
from mkdocs_factorio.model.world import HOME, World

_DEFAULT_LENGTH = 600
_MOST_STEPS = 14
# For a location with no science pack to work towards.
_FEW_STEPS = 6
# How far from a discovery its science pack is looked for.
_MOST_FOLLOWERS = 300


class Leg(NamedTuple):
    """A leg is a space connection, as seen from one of its ends."""

    route: Ref
    start: Ref
    end: Ref
    kilometres: float


class FirstSteps(NamedTuple):
    """This is the research that opens a location and follows it, in order, and the science pack that it leads to."""

    technologies: list[Technology]
    pack: Ref | None


class _Journey(NamedTuple):
    """This is a way from the first planet that ends with `leg`. Its fields sort the preferred way first."""

    end_rank: float
    kilometres: float
    start_rank: float
    leg: Leg


class Travel:
    """This finds the routes between locations, and the research on either side of a landing."""

    def __init__(self, game: Game, world: World, progression: Progression) -> None:
        self._game = game
        self._world = world
        self._progression = progression

    @cached_property
    def legs_from(self) -> Mapping[Ref, tuple[Leg, ...]]:
        """Return the space connections that leave each location. Each can be flown both ways."""
        legs = []
        for route, (start, end) in self._world.routes.items():
            if start != end:
                kilometres = self._game.fields(route).number("length", _DEFAULT_LENGTH)
                legs += [Leg(route, start, end, kilometres), Leg(route, end, start, kilometres)]
        return grouped((leg.start, leg) for leg in legs)

    def journey(self, location: Ref, most: int) -> list[Leg]:
        """Return the last `most` legs of the way from the first planet that opens earliest, and then is shortest."""
        legs: list[Leg] = []
        while len(legs) < most and (leg := self._arrival_legs.get(location)):
            legs.append(leg)
            location = leg.start
        return legs[::-1]

    def discoveries(self, location: Ref) -> tuple[Ref, ...]:
        """Return the technologies of which any one unlocks a location, or space platforms if it is a platform."""
        return self._discoveries.get(location if location.type == HOME.type else None, ())

    def onward(self, location: Ref) -> list[Ref]:
        """Return the other locations to which a script takes a player from this one."""
        provisions = self._provisions_by_location.get(location, ())
        return [provision.ref for provision in provisions if provision.act == "visited" and provision.ref != location]

    def is_scripted(self, location: Ref) -> bool:
        """Return whether a script takes a player to a location, or provides something there."""
        return location in self._provisions_by_location

    def starter_packs(self, platform: Ref) -> tuple[Ref, ...]:
        """Return the items that are launched to start a space platform of this kind."""
        return self._starter_packs.get(platform, ())

    @cached_property
    def rocket_parts(self) -> tuple[Ref, ...]:
        """Return the parts that the silos which launch to space platforms build their rockets from."""
        parts: list[Ref] = []
        for machine in self._game.machines.values():
            if self._game.fields(machine.ref).boolean("launch_to_space_platforms"):
                for recipe in rocket_part_recipes(self._game, machine):
                    parts += [product.ref for product in recipe.products]
        return tuple(dict.fromkeys(parts))

    def first_steps(self, location: Ref) -> FirstSteps:
        """Return the technologies from a location's discovery to its own science pack, in order, and that pack."""
        discovery = min(self.discoveries(location), key=self._rank, default=None)
        if discovery is None or location == HOME:
            return FirstSteps([], None)
        followers = self._following_research(discovery)
        for goal in followers:
            if pack := self._new_science_pack(goal, location):
                break
        else:
            return FirstSteps(followers[:_FEW_STEPS], None)
        # A trigger that is no prerequisite still tends to unlock something that the pack is made with.
        needed = {technology.name for technology in followers if self._is_early_trigger(technology, pack)}
        needed |= {goal.name, discovery.name}
        if pack_reach := self._progression.assumed_reach(pack):
            needed.update(pack_reach.technologies)
        for technology in reversed(followers):
            if technology.name in needed:
                needed.update(technology.prerequisites)
        steps = [technology for technology in followers if technology.name in needed]
        return FirstSteps(steps[:_MOST_STEPS], pack)

    def _is_early_trigger(self, technology: Technology, pack: Ref) -> bool:
        """Return whether a technology is researched by a trigger, and can be reached without this science pack."""
        reach = self._progression.assumed_reach(technology.ref)
        return bool(technology.trigger and reach and pack not in reach.packs)

    def _rank(self, ref: Ref) -> float:
        """Return a prototype's place in the order in which a player reaches things, or infinity if never."""
        reach = self._progression.assumed_reach(ref)
        return reach.rank if reach else float("inf")

    def _following_research(self, discovery: Ref) -> list[Technology]:
        """Return a technology and its descendants, earliest first, stopping at those that unlock another location."""
        followers: list[Technology] = []
        seen, waiting = {discovery.name}, [(self._rank(discovery), discovery.name)]
        while waiting and len(followers) < _MOST_FOLLOWERS:
            _, earliest = heappop(waiting)
            technology = self._game.technologies[earliest]
            if not technology.hidden:
                followers.append(technology)
            for name in self._game.leads_to.get(earliest, ()):
                ref = Ref("technology", name)
                if name not in seen and self._progression.assumed_reach(ref) and not self._unlocks_a_location(ref):
                    seen.add(name)
                    heappush(waiting, (self._rank(ref), name))
        return followers

    def _unlocks_a_location(self, technology: Ref) -> bool:
        """Return whether a technology unlocks a planet or space location that is not hidden."""
        targets = (effect.target for effect in self._game.technologies[technology.name].effects)
        return any(target and target.type == HOME.type and not self._game.get(target).hidden for target in targets)

    def _new_science_pack(self, technology: Technology, location: Ref) -> Ref | None:
        """Return the first science pack that a technology unlocks at a location and that the way there did not take."""
        arrival = self._progression.assumed_reach(location)
        for name in technology.unlocks:
            recipe = self._game.recipes.get(name)
            if recipe is None:
                continue
            for product in recipe.products:
                is_pack = product.ref in self._science_packs and product.chance == 1
                is_new = arrival is None or product.ref not in arrival.packs
                if is_pack and is_new and self._includes_location(location, self._progression.locations.of(recipe)):
                    return product.ref
        return None

    def _includes_location(self, location: Ref, others: Iterable[Ref]) -> bool:
        """Return whether one of `others` is the location, or a part of it that the same research opens."""
        return any(other == location or self.discoveries(other) == self.discoveries(location) for other in others)

    @cached_property
    def _provisions_by_location(self) -> Mapping[Ref, tuple[Provision, ...]]:
        """Return what scripts provide, by each location where they do so, and by the provided thing itself."""
        provisions = self._progression.provided.values()
        return grouped((ref, provision) for provision in provisions for ref in (provision.ref, *provision.locations))

    @cached_property
    def _science_packs(self) -> frozenset[Ref]:
        """Return the science packs of the progression, as a set."""
        return frozenset(self._progression.packs)

    @cached_property
    def _discoveries(self) -> Mapping[Ref | None, tuple[Ref, ...]]:
        """Return the technologies that unlock each location, and under None those that unlock space platforms."""
        return grouped(
            (effect.target, technology.ref)
            for technology in self._game.technologies.values()
            for effect in technology.effects
            if effect.type in ("unlock-space-location", "unlock-space-platforms")
        )

    @cached_property
    def _starter_packs(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the starter pack items of each kind of space platform."""
        packs = (item.ref for item in self._game.items.values() if item.subtype == "space-platform-starter-pack")
        return grouped((Ref("surface", self._game.fields(ref).text("surface", "space-platform")), ref) for ref in packs)

    @cached_property
    def _arrival_legs(self) -> Mapping[Ref, Leg]:
        """Return the leg by which a player who sets out from the first planet first reaches each location."""
        arrivals: dict[Ref, Leg] = {}
        waiting: list[_Journey] = []

        def queue_departures(location: Ref, kilometres: float) -> None:
            """Add to `waiting` each leg that leaves a location, which lies this far from the first planet."""
            for leg in self.legs_from.get(location, ()):
                heappush(waiting, _Journey(self._rank(leg.end), kilometres + leg.kilometres, self._rank(location), leg))

        queue_departures(HOME, 0)
        while waiting:
            journey = heappop(waiting)
            end = journey.leg.end
            if end != HOME and end not in arrivals:
                arrivals[end] = journey.leg
                queue_departures(end, journey.kilometres)
        return arrivals
