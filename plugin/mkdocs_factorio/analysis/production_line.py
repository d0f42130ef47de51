"""A cost's steps as a production line: all that it takes to balance them again for other machines."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.costs import Plan, RawCost, Step
from mkdocs_factorio.analysis.rates import bonus_yield, productivity_cap
from mkdocs_factorio.model.figures import figures_of
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Ingredient, Product, Recipe, Ref
from mkdocs_factorio.model.sources import Source

# A wider recipe would be repeated on the page of each of its products.
_MOST_ENTRIES = 48
_ROUNDING = 1e-9
# A smaller share of a flow is the solver's imprecision.
_NOISE = 1e-6

Work = Recipe | Source


class Stream(NamedTuple):
    """An item or fluid on its way between stages."""

    ref: Ref
    # Only where a stage asks for one.
    temperature: float | None = None
    # What the costed recipe gives leaves the line, unless its cost counts on using it.
    is_final: bool = False


class Flow(NamedTuple):
    """What one craft gives, or takes if the amount is negative."""

    stream: Stream
    amount: float
    # What +100% productivity adds.
    bonus: float = 0


class Stage(NamedTuple):
    """One recipe or source of a line."""

    work: Work
    # For one craft or unit of what is costed, with no productivity. An extraction has none.
    crafts: float
    # Of one craft at speed 1. None where the prototypes do not tell how many machines it takes.
    seconds: float | None
    productivity_cap: float
    # The first is what it is run for.
    flows: tuple[Flow, ...]


class ProductionLine(NamedTuple):
    """The stages that make one thing."""

    # None for a recipe that gives nothing, whose rate is in crafts.
    product: Stream | None
    stages: list[Stage]
    # Drills, pumps and the like. Each supplies what the stages lack of one raw resource.
    extractions: list[Stage]
    # What comes from outside, and what is not used up, when no machine has productivity.
    inputs: list[Stream]
    leftovers: list[Stream]


class ProductionLines:
    """Makes the lines of one game."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._game = analysis.game
        self.extractors = [source for source in analysis.sources if source.kind in ("mined", "pumped") and source.bulk]
        works: list[Work] = [*self.extractors, *(one for one in self._game.recipes.values() if not one.ingredients)]
        self._extracting = grouped((product.ref, work) for work in works for product in work.products if product.amount)
        self._extraction = cache(self._find_extraction)
        self._boiling_seconds = cache(self._find_boiling_seconds)

    def of(self, cost: RawCost, plan: Plan, costed: Recipe | Ref) -> ProductionLine | None:
        """None if there is nothing to count, or a recipe is too wide."""
        works = [step.via for step in plan.steps] + ([costed] if isinstance(costed, Recipe) else [])
        if not works or any(map(_is_too_wide, works)):
            return None
        # A count that is too small for a float has become zero, and no longer says what one craft gives.
        if not all(step.crafts for step in plan.steps):
            return None
        steps = [_step_of(costed, cost.location), *plan.steps] if isinstance(costed, Recipe) else list(plan.steps)
        final = _final_products(steps, plan) if isinstance(costed, Recipe) else set()
        stages = list(map(self._stage, steps, self._streams(steps, final)))
        given = (flow.stream for stage in stages for flow in stage.flows if flow.amount > 0)
        product = next((one for one in given if one.is_final or one.ref == costed), None)
        raw = (ref for ref in plan.inputs if ref in cost.amounts and ref not in cost.imports)
        extractions = [stage for ref in raw if (stage := self._extraction(ref, cost.location))]
        return ProductionLine(product, stages, extractions, *_unbalanced(stages, product))

    def _stage(self, step: Step, streams: dict[tuple[Ref, bool], Stream]) -> Stage:
        work, bonuses = step.via, _bonuses(step.via)
        flows = [
            Flow(
                streams.get((ref, True)) or Stream(ref),
                step.outputs.get(ref, 0) / step.crafts,
                bonuses.get(ref, 0),
            )
            for ref in {**step.outputs, **bonuses}
            if ref in step.outputs or ref not in step.inputs
        ]
        flows += (
            Flow(
                streams.get((ref, False)) or Stream(ref),
                -amount / step.crafts,
                0 if ref in step.outputs else bonuses.get(ref, 0),
            )
            for ref, amount in step.inputs.items()
        )
        flows.sort(key=lambda flow: (flow.amount <= 0, flow.stream.ref != step.product))
        return Stage(work, step.crafts, self._seconds(work), self._cap(work), tuple(flows))

    def _streams(self, steps: list[Step], final: set[Ref]) -> list[dict[tuple[Ref, bool], Stream]]:
        """For each step, the streams that it gives (True) and takes (False), where a name is not enough."""
        streams: list[dict[tuple[Ref, bool], Stream]] = [{} for _ in steps]
        streams[0] = {(ref, True): Stream(ref, is_final=True) for ref in final}
        taken = [(number, one) for number, step in enumerate(steps) for one in step.via.ingredients if _is_fluid(one)]
        for ref in dict.fromkeys(entry.ref for _, entry in taken if _span(entry) != (-math.inf, math.inf)):
            users = [(number, _span(entry)) for number, entry in taken if entry.ref == ref]
            supply: dict[float, float] = {}
            # Temperatures that suit the same users are one stream.
            alike: dict[tuple[bool, ...], float] = {}
            for number, step in enumerate(steps):
                if ref in step.outputs and (ref, True) not in streams[number]:
                    degrees = self._temperature(next(one for one in step.via.products if one.ref == ref))
                    degrees = alike.setdefault(tuple(low <= degrees <= high for _, (low, high) in users), degrees)
                    streams[number][ref, True] = Stream(ref, degrees)
                    supply[degrees] = supply.get(degrees, 0) + step.outputs[ref]
            # The choosiest first. What no step supplies comes from outside the line.
            for number, (low, high) in sorted(users, key=lambda user: user[1][1] - user[1][0]):
                own = streams[number].get((ref, True))
                fitting = [one for one, left in supply.items() if low <= one <= high and left > _ROUNDING]
                if fitting := [one for one in fitting if Stream(ref, one) != own]:
                    degrees = max(fitting, key=supply.__getitem__)
                    streams[number][ref, False] = Stream(ref, degrees)
                    supply[degrees] -= steps[number].inputs.get(ref, 0)
        return streams

    def _temperature(self, product: Product) -> float:
        fluid = self._game.fluids.get(product.ref.name)
        return product.temperature if product.temperature is not None else fluid.default_temperature if fluid else 15

    def _find_extraction(self, ref: Ref, location: Ref | None) -> Stage | None:
        """The purest deposit there, and of those the earliest."""
        progression, found = self._analysis.progression, []
        for work in self._extracting.get(ref, ()):
            reach = progression.reach(work.ref) if isinstance(work, Recipe) else progression.source_reach(work)
            if reach and not _is_too_wide(work) and (location is None or location in progression.locations.of(work)):
                found.append(((len(work.products), reach.rank), work))
        if not found:
            return None
        work = min(found, key=lambda each: each[0])[1]
        stage = self._stage(_step_of(work, location)._replace(product=ref), {})
        return stage._replace(crafts=0) if stage.seconds and stage.flows and stage.flows[0].amount > 0 else None

    def _seconds(self, work: Work) -> float | None:
        if isinstance(work, Recipe) or work.kind == "mined":
            return work.time
        if work.kind == "pumped":
            return 1 / TICKS_PER_SECOND
        return self._boiling_seconds(work) if work.kind == "boiled" else None

    def _find_boiling_seconds(self, source: Source) -> float | None:
        figures = figures_of(self._game, source.origin) if source.origin.name in self._game.machines else ()
        uses = (one.value for one in figures if one.key == "fluid-use" and one.of == source.ingredients[0].ref)
        return next((1 / use for use in uses if isinstance(use, int | float) and use > 0), None)

    def _cap(self, work: Work) -> float:
        return productivity_cap(self._game, work) if isinstance(work, Recipe) else math.inf


def _final_products(steps: list[Step], plan: Plan) -> set[Ref]:
    """What the first step gives, but for the by-products that the plan would be short of."""

    def is_reused(ref: Ref) -> bool:
        supplied = plan.inputs.get(ref, 0) + sum(step.outputs.get(ref, 0) for step in plan.steps)
        return sum(step.inputs.get(ref, 0) for step in steps) > supplied * (1 + _NOISE)

    return {ref for ref in steps[0].outputs if not is_reused(ref)} or {steps[0].product} & steps[0].outputs.keys()


def _unbalanced(stages: list[Stage], product: Stream | None) -> tuple[list[Stream], list[Stream]]:
    net, moved = dict[Stream, float](), dict[Stream, float]()
    for stage in stages:
        for stream, amount, _ in stage.flows:
            net[stream] = net.get(stream, 0) + amount * stage.crafts
            moved[stream] = moved.get(stream, 0) + abs(amount) * stage.crafts
    rest = {one: amount for one, amount in net.items() if one != product and abs(amount) >= _NOISE * moved[one]}
    return [one for one in rest if rest[one] < 0], [one for one in rest if rest[one] >= 0]


def _is_too_wide(work: Work) -> bool:
    return len(work.ingredients) + len(work.products) > _MOST_ENTRIES


def _is_fluid(entry: Ingredient) -> bool:
    return entry.ref.type == "fluid"


def _span(entry: Ingredient) -> tuple[float, float]:
    low, high = entry.minimum_temperature, entry.maximum_temperature
    return -math.inf if low is None else low, math.inf if high is None else high


def _bonuses(work: Work) -> dict[Ref, float]:
    bonuses: dict[Ref, float] = {}
    if isinstance(work, Recipe) or work.kind == "mined":
        for product in work.products:
            if product.amount > 0 and (bonus := bonus_yield(product)):
                bonuses[product.ref] = bonuses.get(product.ref, 0) + bonus
    return bonuses


def _step_of(work: Work, location: Ref | None) -> Step:
    """One craft, less what it gives straight back."""
    inputs, outputs = _sums(work.ingredients), _sums(work.products)
    for ref in dict.fromkeys(_given_back(work)):
        rest = outputs.pop(ref, 0) - inputs.pop(ref, 0)
        if abs(rest) > _ROUNDING:
            (outputs if rest > 0 else inputs)[ref] = abs(rest)
    main = work.main_product if isinstance(work, Recipe) else None
    product = main if main and main in outputs else next(iter(outputs), Ref("item", ""))
    return Step(product, work, 1, outputs.get(product, 0), inputs, outputs, location)


def _given_back(work: Work) -> Iterator[Ref]:
    """A fluid that comes out too hot or too cold to go in again does not count."""
    spans = {entry.ref: _span(entry) for entry in work.ingredients}
    for product in work.products:
        span = spans.get(product.ref)
        if span and (product.temperature is None or span[0] <= product.temperature <= span[1]):
            yield product.ref


def _sums(entries: tuple[Ingredient, ...] | tuple[Product, ...]) -> dict[Ref, float]:
    sums: dict[Ref, float] = {}
    for entry in entries:
        if entry.amount > 0:
            sums[entry.ref] = sums.get(entry.ref, 0) + entry.amount
    return sums
