"""Works out what a spawner makes at each evolution factor, and which asteroids appear in space."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.values import Fields


class CurvePoint(NamedTuple):
    """This is the weight at one position, which is an evolution factor or a share of a route's length."""

    position: float
    weight: float


class Interval(NamedTuple):
    """An interval runs from one position on a curve to a later one."""

    start: float
    end: float


class Curve(NamedTuple):
    """A curve is a weight that runs in straight lines between points, and stays level before and after them."""

    points: Sequence[CurvePoint]

    def weight_at(self, position: float) -> float:
        """Return the weight at a position, interpolated between the points on either side."""
        if position <= self.points[0].position:
            return self.points[0].weight
        for (start, start_weight), (end, end_weight) in pairwise(self.points):
            if start < position <= end:
                return start_weight + (end_weight - start_weight) * (position - start) / (end - start)
        return self.points[-1].weight

    def positive_intervals(self) -> list[Interval]:
        """Return the intervals between its points, within 0 to 1, in which the weight is above zero."""
        positions = sorted({0.0, 1.0, *(point.position for point in self.points if 0 < point.position < 1)})
        return [Interval(start, end) for start, end in pairwise(positions) if self.weight_at((start + end) / 2) > 0]

    def area(self) -> float:
        """Return the area under the curve, from its first point to its last."""
        return sum(
            (right.position - left.position) * (left.weight + right.weight) / 2 for left, right in pairwise(self.points)
        )


def spawn_weights(game: Game, spawner: Ref) -> Mapping[Ref, Sequence[Curve]]:
    """Return the curves of weight against evolution for each unit of a spawner, one for each time it is listed."""
    curves: dict[Ref, list[Curve]] = {}
    for entry in game.fields(spawner).children("result_units"):
        points = [
            CurvePoint(point.component("evolution_factor", 1), max(0, point.component("spawn_weight", 2)))
            for point in _spawn_points(entry)
        ]
        name = entry.text("unit") or entry.text("1")
        if points and name:
            curves.setdefault(Ref("entity", name), []).append(Curve(points))
    return curves


def spawn_shares(weights: Mapping[Ref, Sequence[Curve]], evolution: float) -> dict[Ref, float]:
    """Return each unit's share, from 0 to 1, of what a spawner makes at an evolution factor."""
    totals = {}
    for unit, curves in weights.items():
        totals[unit] = sum(curve.weight_at(evolution) for curve in curves)
    return _as_shares(totals)


def evolution_span(curves: Sequence[Curve]) -> Interval | None:
    """Return the lowest and highest evolution factor at which a unit is spawned, or None if it never is."""
    intervals = [interval for curve in curves for interval in curve.positive_intervals()]
    if not intervals:
        return None
    return Interval(min(interval.start for interval in intervals), max(interval.end for interval in intervals))


def spawned_asteroid(definition: Fields) -> Ref:
    """Return the asteroid or chunk that one entry of `asteroid_spawn_definitions` is about."""
    return Ref(definition.text("type", "entity"), definition.text("asteroid") or definition.text("1"))


def asteroid_shares(game: Game, ref: Ref) -> dict[Ref, float]:
    """Return each asteroid's share of all that appear at a space location, or over the length of a connection."""
    weights: dict[Ref, float] = {}
    for definition in game.fields(ref).children("asteroid_spawn_definitions"):
        if ref.type == "space-connection":
            points = [
                CurvePoint(point.number("distance"), point.number("probability")) for point in _spawn_points(definition)
            ]
            weight = Curve(sorted(points)).area()
        else:
            weight = definition.number("probability")
        if weight > 0:
            asteroid = spawned_asteroid(definition)
            weights[asteroid] = weights.get(asteroid, 0) + weight
    return _as_shares(weights)


def _spawn_points(entry: Fields) -> list[Fields]:
    """Return the tables of the points of a unit's or asteroid's curve, whether given by name or by position."""
    return entry.children("spawn_points") or entry.children("2")


def _as_shares(weights: Mapping[Ref, float]) -> dict[Ref, float]:
    """Return the weights scaled to add up to 1, or all zero if they add up to nothing."""
    total = sum(weights.values())
    return {ref: weight / total if total else 0 for ref, weight in weights.items()}
