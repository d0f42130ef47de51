"""The costs of one game, each kind worked out for all recipes together when first asked for."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property, partial

import numpy as np

from mkdocs_factorio.analysis.costs.choice import choose
from mkdocs_factorio.analysis.costs.hand import HandCosts
from mkdocs_factorio.analysis.costs.loops import Array
from mkdocs_factorio.analysis.costs.network import Flows, Network
from mkdocs_factorio.analysis.costs.preference import Preferences
from mkdocs_factorio.analysis.costs.results import QUICK_STEPS, HandCost, RawCost, Step
from mkdocs_factorio.analysis.costs.sweep import Demand, Factory, Trace
from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Amounts, Ingredient, Phrase, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.options import AnalysisOptions

_MOST_REASONS = 3
_DIGITS = 12
_TOO_LARGE = ("The amounts are too large to compute.",)


class Costs:
    def __init__(
        self,
        game: Game,
        sources: Sequence[Source],
        progression: Progression,
        roles: Mapping[str, str],
        options: AnalysisOptions,
    ) -> None:
        self._game = game
        self._preferences = Preferences(game, progression, roles)
        self._network = Network(game, sources, self._preferences, options)
        self.warnings = tuple(self._network.overrides.warnings)
        self._ways = choose(self._network)
        self._raw = {good for good, way in self._ways.items() if not way.inputs}
        self._traces: dict[Demand, Trace] = {}
        self._good = cache(lambda ref: self._network.good_of(Ingredient(ref=ref, amount=1)))
        self._recipes_traced = self._units_traced = False

    def chosen(self, ref: Ref) -> Recipe | Source | None:
        """None for what cannot be made, and for what is raw only because it is declared so or not defined."""
        way = self._ways.get(self._good(ref))
        return way.via if way else None

    def is_raw(self, ref: Ref) -> bool:
        return self._good(ref) in self._raw

    def by_hand(self, recipe: Recipe, *, other_difficulty: bool = False) -> HandCost:
        """Of one craft. For a recipe's `other_difficulty`, or on request, its intermediates are in that one too."""
        listed = self._game.recipes.get(recipe.name)
        if other_difficulty or (listed and recipe is listed.other_difficulty):
            return self._hand_in_other_difficulty.of(recipe.other_difficulty or recipe)
        return self._hand.of(recipe)

    def raw(self, recipe: Recipe) -> RawCost:
        """Of the ingredients of one craft, less what the craft gives straight back."""
        if not self._recipes_traced:
            self._recipes_traced = True
            self._trace(map(self._taken, self._game.recipes.values()))
        return self._cost(self._taken(recipe))

    def raw_of(self, amounts: Amounts) -> RawCost:
        if len(amounts) == 1 and not self._units_traced:
            self._units_traced = True
            self.prepare({ref: 1} for ref in self._network.materials)
        return self._cost(self._flows(amounts))

    def prepare(self, demands: Iterable[Amounts]) -> None:
        """Makes `raw_of` quick for these amounts and their multiples: many are traced as fast as one."""
        self._trace(map(self._flows, demands))

    @cached_property
    def _factory(self) -> Factory:
        return Factory(self._ways, self._network.refs)

    @cached_property
    def _hand(self) -> HandCosts:
        return HandCosts(self._game, self._game.recipes.values(), self._preferences, self.chosen, self.is_raw)

    @cached_property
    def _hand_in_other_difficulty(self) -> HandCosts:
        recipes = (recipe.other_difficulty or recipe for recipe in self._game.recipes.values())
        return HandCosts(self._game, recipes, self._preferences, self.chosen, self.is_raw)

    def _flows(self, amounts: Amounts) -> Flows:
        return {self._good(ref): amount for ref, amount in amounts.items() if amount > 0}

    def _taken(self, recipe: Recipe) -> Flows:
        return self._network.way_of(recipe, recipe.ingredients).inputs

    def _trace(self, wanted: Iterable[Flows]) -> None:
        demands = dict.fromkeys(_scaled_down(flows)[0] for flows in wanted)
        new = [demand for demand in demands if demand and demand not in self._traces]
        self._traces.update(self._factory.trace(new, QUICK_STEPS))

    def _cost(self, wanted: Flows) -> RawCost:
        if not wanted:
            return RawCost({})
        demand, scale = _scaled_down(wanted)
        if demand not in self._traces:
            self._trace([wanted])
        trace = self._traces.get(demand)
        balance = _tidy(trace.balance, scale) if trace else [math.inf]
        if trace is None or not math.isfinite(sum(balance)):
            return RawCost({}, self._by_ref(wanted.items()), _TOO_LARGE)
        entries = list(zip(trace.goods.tolist(), balance, strict=True))
        raw = self._raw
        missing = [(good, amount) for good, amount in entries if amount > 0 and good not in raw]
        return RawCost(
            amounts=self._by_ref((good, amount) for good, amount in entries if amount > 0 and good in raw),
            missing=self._by_ref(missing),
            reason=self._reason([good for good, _ in missing]),
            leftovers=self._by_ref((good, -amount) for good, amount in entries if amount < 0),
            step_count=trace.step_count,
            _first_steps=partial(self._steps, demand, scale),
        )

    def _by_ref(self, entries: Iterable[tuple[int, float]]) -> dict[Ref, float]:
        refs = self._network.refs
        amounts: dict[Ref, float] = {}
        for good, amount in entries:
            ref = refs[good]
            amounts[ref] = amounts[ref] + amount if ref in amounts else amount
        return amounts

    def _reason(self, goods: list[int]) -> Phrase:
        words = [part for good in goods[:_MOST_REASONS] for part in (" ", *self._network.why_not_made(good))]
        more = len(goods) - _MOST_REASONS
        return (*words[1:], f" {more} more cannot be traced either.") if more > 0 else tuple(words[1:])

    def _steps(self, demand: Demand, scale: float, most: int) -> tuple[Step, ...]:
        trace = self._traces[demand]
        if len(trace.step_goods) < min(most, trace.step_count):
            _, trace = next(self._factory.trace([demand], min(most, trace.step_count)))
        refs, ways = self._network.refs, self._ways
        return tuple(
            Step(refs[good], via, crafts, crafts * way.outputs[good])
            for good, crafts in zip(trace.step_goods[:most].tolist(), _tidy(trace.step_crafts, scale), strict=False)
            if (via := (way := ways[good]).via)
        )


def _scaled_down(wanted: Flows) -> tuple[Demand, float]:
    """With its largest amount made 1, so that multiples share one trace; empty when that amount is infinite."""
    scale = max(wanted.values(), default=math.inf)
    if math.isinf(scale):
        return (), scale
    return tuple(sorted((good, amount / scale) for good, amount in wanted.items())), scale


def _tidy(values: Array, scale: float) -> list[float]:
    """Scaled, and without the last digits, in which 5.5 would differ from itself."""
    with np.errstate(all="ignore"):
        values = values * scale
        shift = 10.0 ** np.clip(_DIGITS - np.floor(np.log10(abs(values))), 0, 300)
        tidy: list[float] = (np.rint(values * shift) / shift).tolist()
    return tidy
