"""Lays out the star map. Locations start where the game's own map has them, and Graphviz moves them apart."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mkdocs_factorio.analysis.exploration import Travel
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.diagrams.layout import PlacedBox, spread_out

# A name may be wider: the gaps between locations have room for it.
_LOCATION_SIZE = 68
_SUN_SIZE = 44
# Orbits are evenly spaced, in their true order: to scale, the inner planets would be one dot.
_FIRST_ORBIT, _ORBIT_STEP, _LAST_ORBIT = 120, 72, 640
# The orbits are seen at a slant, so that the map is wider than high.
_SLANT = 0.62
_MOST_LOCATIONS = 150
_MOST_ROUTES = 600


class RouteLine(NamedTuple):
    """The line between two locations, with its SVG path data."""

    start: Ref
    end: Ref
    path: str


class StarMap(NamedTuple):
    """A star map says where the sun, the locations and their routes go, in pixels."""

    width: int
    height: int
    sun: tuple[int, int]
    # Half the width and half the height of each.
    orbits: list[tuple[int, int]]
    centres: dict[Ref, tuple[int, int]]
    routes: list[RouteLine]


def _starting_boxes(game: Game, locations: Sequence[Ref]) -> Iterator[PlacedBox]:
    """Yield a box for each location, placed around the sun by its distance and orientation. They may overlap."""
    distances = sorted({game.fields(ref).number("distance") for ref in locations})
    step = min(_ORBIT_STEP, (_LAST_ORBIT - _FIRST_ORBIT) / len(distances))
    for index, fields in enumerate(map(game.fields, locations)):
        radius = _FIRST_ORBIT + step * distances.index(fields.number("distance"))
        # An orientation runs clockwise from north.
        angle = fields.number("orientation") % 1 * math.tau
        x, y = round(radius * math.sin(angle)), round(-radius * math.cos(angle) * _SLANT)
        # Copies of one planet must not start on one point.
        nudge_y, nudge_x = divmod(index, 7)
        yield PlacedBox(x + nudge_x, y + nudge_y, _LOCATION_SIZE, _LOCATION_SIZE)


def star_map(game: Game, travel: Travel, locations: Sequence[Ref]) -> StarMap | None:
    """Return the map of these locations and the routes between them, or None if there is no route or far too many."""
    # The sun is number 0.
    numbers = {ref: number for number, ref in enumerate(locations, 1)}
    route_ends: dict[tuple[Ref, Ref], None] = {}
    for ref in locations:
        for leg in travel.legs_from.get(ref, ()):
            if leg.end in numbers and numbers[leg.start] < numbers[leg.end]:
                route_ends[leg.start, leg.end] = None
    if not route_ends or len(locations) > _MOST_LOCATIONS or len(route_ends) > _MOST_ROUTES:
        return None

    boxes = [PlacedBox(0, 0, _SUN_SIZE, _SUN_SIZE), *_starting_boxes(game, locations)]
    layout = spread_out(boxes, tuple((numbers[start], numbers[end]) for start, end in route_ends))
    sun_left, sun_top = layout.corners[0]
    sun_x, sun_y = sun_left + _SUN_SIZE // 2, sun_top + _SUN_SIZE // 2
    centres = {}
    orbits = []
    for ref, (left, top) in zip(locations, layout.corners[1:], strict=True):
        x, y = left + _LOCATION_SIZE // 2, top + _LOCATION_SIZE // 2
        centres[ref] = x, y
        if game.fields(ref).boolean("draw_orbit", True):
            radius = math.hypot(x - sun_x, (y - sun_y) / _SLANT)
            orbits.append((round(radius), round(radius * _SLANT)))
    routes = [RouteLine(start, end, path) for (start, end), path in zip(route_ends, layout.paths, strict=True)]
    return StarMap(layout.width, layout.height, (sun_x, sun_y), orbits, centres, routes)
