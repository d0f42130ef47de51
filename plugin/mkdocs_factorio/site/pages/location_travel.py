"""This module works out the way to a location, and the routes that leave it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mkdocs_factorio.analysis.exploration import Leg
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.spawning import asteroid_shares
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.pages.when import availability

_MOST_LEGS = 8
_MOST_ASTEROIDS = 24
_MOST_TOUGHEST = 4


class AsteroidShare(NamedTuple):
    """An asteroid's share says how many of all that are met in a place are of its sort, from 0 to 1."""

    asteroid: Ref
    share: float


class RoutePanel(NamedTuple):
    """A route panel shows a route from the page's location, with the asteroids on it."""

    leg: Leg
    asteroids: list[AsteroidShare]


def _commonest_asteroids(game: Game, place: Ref) -> list[AsteroidShare]:
    """Return the commonest asteroids at a location or on a route, in falling order of their share."""
    shares = [AsteroidShare(asteroid, share) for asteroid, share in asteroid_shares(game, place).items()]
    return sorted(shares, key=lambda entry: -entry.share)[:_MOST_ASTEROIDS]


def _toughest_asteroids(game: Game, journey: Iterable[Leg]) -> list[Ref]:
    """Return a few of the asteroids of the largest size that a platform meets on a journey, most health first."""
    health: dict[Ref, float] = {}
    for leg in journey:
        for asteroid in (*asteroid_shares(game, leg.route), *asteroid_shares(game, leg.end)):
            # Chunks are no entities, and do no damage.
            if asteroid.type == "entity":
                health[asteroid] = game.fields(asteroid).number("max_health")
    # A size of asteroid comes in several materials, whose health differs by up to a half.
    most_health = max(health.values(), default=0)
    toughest = [asteroid for asteroid in health if 2 * health[asteroid] >= most_health]
    return sorted(toughest, key=lambda asteroid: -health[asteroid])[:_MOST_TOUGHEST]


def travel_view(context: Context, ref: Ref) -> Mapping[str, object]:
    """Return the values for a location's page about the research and journey that lead there, and its routes."""
    game, travel = context.game, context.analysis.travel
    journey = travel.journey(ref, _MOST_LEGS)
    legs = sorted(travel.legs_from.get(ref, ()), key=lambda leg: context.rank(leg.end))
    discoveries = context.by_rank(travel.discoveries(ref))
    prerequisites = game.technologies[discoveries[0].name].prerequisites if discoveries else ()
    return {
        "when": availability(context, ref),
        "discoveries": context.few_by_title(discoveries),
        "prerequisites": context.few_by_title(context.by_rank(Ref("technology", name) for name in prerequisites)),
        "starter_packs": context.few_by_title(travel.starter_packs(ref)),
        "onward": context.few_by_title(travel.onward(ref)),
        "journey": journey,
        "toughest": _toughest_asteroids(game, journey),
        "orbit": _commonest_asteroids(game, ref),
        "routes": [RoutePanel(leg, _commonest_asteroids(game, leg.route)) for leg in legs],
    }
