"""This module shows what a spawner makes as evolution rises, as a chart and a table."""

from typing import NamedTuple

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.spawning import evolution_span, spawn_shares, spawn_weights

# The chart has a point for each percent, and the table a column for each tenth.
_STEPS = 100
_COLUMN_STEP = 10
_HEIGHT = 200


class EvolutionBand(NamedTuple):
    """An evolution band holds one unit's share of what is spawned as evolution rises."""

    unit: Ref
    # SVG path data for the area below its upper edge, in a box of 100 by 200.
    path: str
    shares: list[float]


def _area_path(heights: list[float]) -> str:
    """Return SVG path data for the area below a line, which has a height from 0 to 1 for each percent of evolution."""
    edge = [round(_HEIGHT * (1 - height), 1) for height in heights]
    points = []
    for step, y in enumerate(edge):
        # A point in the middle of a level stretch adds nothing.
        if step in (0, _STEPS) or len({edge[step - 1], y, edge[step + 1]}) > 1:
            points.append(f"{step} {y:g}")
    return f"M0 {_HEIGHT}L{' '.join(points)}V{_HEIGHT}z"


def evolution_bands(game: Game, spawner: Ref) -> list[EvolutionBand]:
    """Return the bands of a spawner's stacked chart from the bottom up, in the order in which the units appear."""
    weights = spawn_weights(game, spawner)
    spans = {unit: span for unit, curves in weights.items() if (span := evolution_span(curves))}
    shares_by_step = [spawn_shares(weights, step / _STEPS) for step in range(_STEPS + 1)]
    bands = []
    heights = [0.0] * len(shares_by_step)
    for unit in sorted(spans, key=lambda unit: spans[unit]):
        unit_shares = [shares[unit] for shares in shares_by_step]
        heights = [height + share for height, share in zip(heights, unit_shares, strict=True)]
        bands.append(EvolutionBand(unit, _area_path(heights), unit_shares[::_COLUMN_STEP]))
    return bands
