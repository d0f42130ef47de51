"""Turns a cost's steps into a production line, with all that it takes to balance them again for other machines."""

import math
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.costs import Plan, RawCost, Step
from mkdocs_factorio.analysis.costs.goods import Goods
from mkdocs_factorio.analysis.rates import bonus_yield, productivity_cap
from mkdocs_factorio.model.figures import figures_of
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Recipe, Ref, TemperatureRange
from mkdocs_factorio.model.sources import Source

# A wider recipe would be repeated on the page of each of its products.
_MOST_ENTRIES = 48
_ROUNDING = 1e-9
# A smaller share of a flow is the solver's imprecision.
_NOISE = 1e-6

Work = Recipe | Source


class Stream(NamedTuple):
    """A stream is an item or fluid on its way between the stages of a line."""

    ref: Ref
    # Only where a stage asks for one.
    temperature: float | None = None
    # What the costed recipe gives leaves the line, unless its cost counts on using it.
    is_final: bool = False


class Flow(NamedTuple):
    """A flow is how much of a stream one craft gives, or takes if the amount is negative."""

    stream: Stream
    amount: float
    # What +100% productivity adds.
    bonus: float = 0


class Stage(NamedTuple):
    """A stage is one recipe or source of a line, with its flows."""

    work: Work
    # For one craft or unit of what is costed, with no productivity. An extraction has none.
    crafts: float
    # Of one craft at speed 1. None where the prototypes do not tell how many machines it takes.
    seconds: float | None
    productivity_cap: float
    # The first is what it is run for.
    flows: tuple[Flow, ...]


class ProductionLine(NamedTuple):
    """A production line holds the stages that make one thing, and what enters and leaves them."""

    # None for a recipe that gives nothing, whose rate is in crafts.
    product: Stream | None
    stages: list[Stage]
    # Drills, pumps and the like. Each supplies what the stages lack of one raw resource.
    extractions: list[Stage]
    # What comes from outside, and what is not used up, when no machine has productivity.
    inputs: list[Stream]
    leftovers: list[Stream]


class _FluidConsumer(NamedTuple):
    """This is a step that takes a fluid, by its position in the line, with the temperatures that it accepts."""

    position: int
    temperatures: TemperatureRange


@dataclass
class _StepStreams:
    """This holds the streams that one step gives and takes, where the name of the item or fluid is not enough."""

    given: dict[Ref, Stream] = field(default_factory=dict)
    taken: dict[Ref, Stream] = field(default_factory=dict)


class ProductionLines:
    """This makes the production lines of one game."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._game = analysis.game
        self.extractors = [source for source in analysis.sources if source.kind in ("mined", "pumped") and source.bulk]
        free_recipes = [recipe for recipe in self._game.recipes.values() if not recipe.ingredients]
        works: list[Work] = [*self.extractors, *free_recipes]
        self._extractors_by_product = grouped(
            (product.ref, work) for work in works for product in work.products if product.amount
        )
        self._extraction = cache(self._find_extraction)
        self._boiling_seconds = cache(self._find_boiling_seconds)

    def line_for(self, cost: RawCost, plan: Plan, costed: Recipe | Ref) -> ProductionLine | None:
        """Return the production line for the plan of a recipe, item or fluid.

        Return None if there is nothing to count, or a recipe has too many ingredients and products.
        """
        works = [step.via for step in plan.steps] + ([costed] if isinstance(costed, Recipe) else [])
        if not works or any(map(_is_too_wide, works)):
            return None
        # A count that is too small for a float has become zero, and no longer says what one craft gives.
        if not all(step.crafts for step in plan.steps):
            return None
        steps = list(plan.steps)
        final: set[Ref] = set()
        if isinstance(costed, Recipe):
            steps.insert(0, _one_craft_step(self._analysis.goods, costed, cost.location))
            final = _final_products(steps, plan)
        stages = list(map(self._stage, steps, self._assign_streams(steps, final)))
        given = (flow.stream for stage in stages for flow in stage.flows if flow.amount > 0)
        product = next((stream for stream in given if stream.is_final or stream.ref == costed), None)
        raw = (ref for ref in plan.inputs if ref in cost.amounts and ref not in cost.imports)
        extractions = [stage for ref in raw if (stage := self._extraction(ref, cost.location))]
        inputs, leftovers = _inputs_and_leftovers(stages, product)
        return ProductionLine(product, stages, extractions, inputs, leftovers)

    def _stage(self, step: Step, streams: _StepStreams) -> Stage:
        """Return one step of a cost as a stage, with its flows for one craft and its main product first."""
        work, bonuses = step.via, _productivity_bonuses(step.via)
        flows = []
        for ref in {**step.outputs, **bonuses}:
            if ref in step.outputs or ref not in step.inputs:
                stream = streams.given.get(ref) or Stream(ref)
                flows.append(Flow(stream, step.outputs.get(ref, 0) / step.crafts, bonuses.get(ref, 0)))
        for ref, amount in step.inputs.items():
            stream = streams.taken.get(ref) or Stream(ref)
            bonus = 0 if ref in step.outputs else bonuses.get(ref, 0)
            flows.append(Flow(stream, -amount / step.crafts, bonus))
        flows.sort(key=lambda flow: (flow.amount <= 0, flow.stream.ref != step.product))
        cap = productivity_cap(self._game, work) if isinstance(work, Recipe) else math.inf
        return Stage(work, step.crafts, self._seconds_per_craft(work), cap, tuple(flows))

    def _assign_streams(self, steps: list[Step], final: set[Ref]) -> list[_StepStreams]:
        """Return the streams of each step that are final products, or fluids that some step wants at a temperature."""
        streams = [_StepStreams() for _ in steps]
        streams[0].given = {ref: Stream(ref, is_final=True) for ref in final}
        consumers: dict[Ref, list[_FluidConsumer]] = {}
        for position, step in enumerate(steps):
            for ingredient in step.via.ingredients:
                if ingredient.ref.type == "fluid":
                    consumer = _FluidConsumer(position, ingredient.temperatures)
                    consumers.setdefault(ingredient.ref, []).append(consumer)
        for fluid, its_consumers in consumers.items():
            if any(consumer.temperatures != TemperatureRange() for consumer in its_consumers):
                self._split_by_temperature(fluid, its_consumers, steps, streams)
        return streams

    def _split_by_temperature(
        self, fluid: Ref, consumers: list[_FluidConsumer], steps: list[Step], streams: list[_StepStreams]
    ) -> None:
        """Record in `streams` at which temperature each step gives a fluid, and which of those each consumer takes."""
        supply: dict[float, float] = {}
        # Temperatures that suit the same consumers are one stream.
        temperature_by_fit: dict[tuple[bool, ...], float] = {}
        for step, step_streams in zip(steps, streams, strict=True):
            if fluid in step.outputs and fluid not in step_streams.given:
                product = next(product for product in step.via.products if product.ref == fluid)
                degrees = self._game.temperature_of(product)
                fit = tuple(consumer.temperatures.accepts(degrees) for consumer in consumers)
                degrees = temperature_by_fit.setdefault(fit, degrees)
                step_streams.given[fluid] = Stream(fluid, degrees)
                supply[degrees] = supply.get(degrees, 0) + step.outputs[fluid]
        # The choosiest go first. What no step supplies comes from outside the line.
        choosiest_first = sorted(consumers, key=lambda consumer: consumer.temperatures.high - consumer.temperatures.low)
        for position, accepted in choosiest_first:
            own_output = streams[position].given.get(fluid)
            available = {
                degrees: amount
                for degrees, amount in supply.items()
                if accepted.accepts(degrees) and amount > _ROUNDING and Stream(fluid, degrees) != own_output
            }
            if available:
                most_plentiful = max(available, key=lambda degrees: available[degrees])
                streams[position].taken[fluid] = Stream(fluid, most_plentiful)
                supply[most_plentiful] -= steps[position].inputs.get(fluid, 0)

    def _find_extraction(self, ref: Ref, location: Ref | None) -> Stage | None:
        """Return the stage that mines or pumps a raw resource at a location, or None if no machine does.

        Of several deposits, the one with the fewest products is taken, and of those the earliest.
        """
        progression = self._analysis.progression
        candidates: list[tuple[int, float, int]] = []
        works = self._extractors_by_product.get(ref, ())
        for position, work in enumerate(works):
            reach = progression.assumed_reach(work.ref if isinstance(work, Recipe) else work)
            if reach and not _is_too_wide(work) and (location is None or location in progression.locations.of(work)):
                candidates.append((len(work.products), reach.rank, position))
        if not candidates:
            return None
        _, _, best = min(candidates)
        step = _one_craft_step(self._analysis.goods, works[best], location)
        stage = self._stage(step._replace(product=ref), _StepStreams())
        return stage._replace(crafts=0) if stage.seconds and stage.flows and stage.flows[0].amount > 0 else None

    def _seconds_per_craft(self, work: Work) -> float | None:
        """Return the seconds that one craft or cycle takes at speed 1, or None if the prototypes do not tell."""
        if isinstance(work, Recipe) or work.kind == "mined":
            return work.time
        if work.kind == "pumped":
            return 1 / TICKS_PER_SECOND
        return self._boiling_seconds(work) if work.kind == "boiled" else None

    def _find_boiling_seconds(self, source: Source) -> float | None:
        """Return the seconds that a boiler takes for one unit of its input fluid, or None if that is not known."""
        if source.origin.name not in self._game.machines:
            return None
        for figure in figures_of(self._game, source.origin):
            if figure.key == "fluid-use" and figure.of == source.ingredients[0].ref and figure.value > 0:
                return 1 / figure.value
        return None


def _final_products(steps: list[Step], plan: Plan) -> set[Ref]:
    """Return the first step's products that leave the line, which are all but those that the plan uses again."""
    first = steps[0]
    final = set()
    for ref in first.outputs:
        supplied = plan.inputs.get(ref, 0) + sum(step.outputs.get(ref, 0) for step in plan.steps)
        is_reused = sum(step.inputs.get(ref, 0) for step in steps) > supplied * (1 + _NOISE)
        if not is_reused:
            final.add(ref)
    if not final and first.product in first.outputs:
        final.add(first.product)
    return final


def _inputs_and_leftovers(stages: list[Stage], product: Stream | None) -> tuple[list[Stream], list[Stream]]:
    """Return the streams that the stages take more of than they give, and those but the product that are left."""
    net: dict[Stream, float] = {}
    moved: dict[Stream, float] = {}
    for stage in stages:
        for stream, amount, _ in stage.flows:
            net[stream] = net.get(stream, 0) + amount * stage.crafts
            moved[stream] = moved.get(stream, 0) + abs(amount) * stage.crafts
    unbalanced = [stream for stream in net if stream != product and abs(net[stream]) >= _NOISE * moved[stream]]
    inputs = [stream for stream in unbalanced if net[stream] < 0]
    leftovers = [stream for stream in unbalanced if net[stream] >= 0]
    return inputs, leftovers


def _is_too_wide(work: Work) -> bool:
    """Return whether a recipe or source has too many ingredients and products to be put in a line."""
    return len(work.ingredients) + len(work.products) > _MOST_ENTRIES


def _productivity_bonuses(work: Work) -> dict[Ref, float]:
    """Return how much more of each product one craft gives with +100% productivity."""
    bonuses: dict[Ref, float] = {}
    if isinstance(work, Recipe) or work.kind == "mined":
        for product in work.products:
            if product.amount > 0 and (bonus := bonus_yield(product)):
                bonuses[product.ref] = bonuses.get(product.ref, 0) + bonus
    return bonuses


def _one_craft_step(goods: Goods, work: Work, location: Ref | None) -> Step:
    """Return a step for one craft of a recipe or source, with what goes both in and out netted off."""
    inputs, outputs = goods.net_amounts(work)
    main = work.main_product if isinstance(work, Recipe) else None
    product = main if main and main in outputs else next(iter(outputs), Ref("item", ""))
    return Step(product, work, 1, outputs.get(product, 0), inputs, outputs, location)
