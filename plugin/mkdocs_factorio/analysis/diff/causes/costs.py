"""This module traces a change of cost: a raw cost through its steps, and a research cost through prerequisites."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.causes.gating import can_move_progress
from mkdocs_factorio.analysis.diff.causes.tracing import CausesByRef, Impact, spread_causes
from mkdocs_factorio.analysis.diff.fields import batch_factor
from mkdocs_factorio.analysis.diff.links import Dependency, provided_by, refs_in
from mkdocs_factorio.analysis.diff.result import Change, FieldChange
from mkdocs_factorio.analysis.diff.sides import Records, Sides
from mkdocs_factorio.analysis.dump.values import totals_of
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref

_RESEARCH_KEYS = ("ingredients", "count", "trigger", "prerequisites")
_AMOUNT_KEYS = frozenset({"ingredients", "products"})


def trace_research_costs(sides: Sides, changes: Mapping[Ref, Change], affected: set[Ref]) -> CausesByRef:
    """Return the changes that lead to each technology whose cumulative cost moved."""
    impacts = []
    for ref, change in changes.items():
        is_repriced = ref in affected and any(map(_enters_research_cost, change.fields))
        if ref.type == "technology" and (is_repriced or change.kind in ("added", "removed")):
            impacts.append(Impact(ref, ref))
    links = []
    for records in (sides.after, sides.before):
        for ref, record in records.items():
            links += [Dependency(Ref("technology", name), ref) for name in record.get("prerequisites", ())]
    return spread_causes(impacts, links, affected.__contains__)


def _enters_research_cost(field: FieldChange) -> bool:
    return field.dump_key in _RESEARCH_KEYS or field.path == ("ignore_tech_cost_multiplier",)


def trace_raw_costs(
    sides: Sides, changes: Mapping[Ref, Change], affected: set[Ref], progress_causes: CausesByRef
) -> CausesByRef:
    """Return the changes that lead to each recipe whose raw cost moved."""
    tracer = _RawCostTracer(sides, changes, affected, progress_causes)
    new_usual, old_usual = _usual_recipes(sides.after), _usual_recipes(sides.before)
    impacts: list[Impact] = []
    links: list[Dependency] = []
    for recipe in sorted(affected):
        has_steps = all("cost_steps" in record for record in sides.both(recipe))
        new = _production_route(recipe, sides.after, new_usual, has_steps)
        old = _production_route(recipe, sides.before, old_usual, has_steps)
        impacts += [Impact(cause, recipe) for cause in tracer.direct_causes(recipe, old, new)]
        if not (old.is_whole and new.is_whole):
            # What lies beyond the listed steps shows in the costs of those steps.
            links += [Dependency(step, recipe) for step in (*new.steps, *old.steps)]
    return spread_causes(impacts, links, affected.__contains__)


class _ProductionRoute(NamedTuple):
    """This says how one dump makes the ingredients of a recipe."""

    # These are recipes, and sources such as a plant or a boiler, nearest the product first.
    steps: list[Ref]
    raw_materials: set[Ref]
    # What the steps give, and the raw materials.
    supplied: set[Ref]
    # False where the dump's steps stop at intermediates. `steps` then ends with the usual recipes of those.
    is_whole: bool


def _usual_recipes(records: Records) -> dict[Ref, Ref]:
    """Return the recipe that costs use for each item and fluid or, where the dump does not say, its only recipe."""
    makers = grouped((product, ref) for ref, record in records.items() for product in refs_in(record.get("products")))
    usual = {}
    for material, recipes in makers.items():
        if name := records.get(material, {}).get("cost_recipe"):
            usual[material] = Ref("recipe", name)
        elif len(recipes) == 1:
            usual[material] = recipes[0]
    return usual


def _production_route(
    recipe: Ref, records: Records, usual_recipes: Mapping[Ref, Ref], has_steps: bool
) -> _ProductionRoute:
    """Return the route behind a recipe's raw cost. Without `has_steps`, it is only its ingredients' usual recipes."""
    steps = list(refs_in(records[recipe]["cost_steps"])) if has_steps else []
    raw_materials = set(refs_in(records[recipe].get("raw_cost")))
    supplied = set(raw_materials)
    taken = list(refs_in(records[recipe].get("ingredients")))
    for step in steps:
        supplied.update(provided_by(step, records.get(step, {})))
        taken += refs_in(records.get(step, {}).get("ingredients"))
    intermediates = [material for material in taken if material not in supplied]
    steps += [usual_recipes[material] for material in intermediates if material in usual_recipes]
    return _ProductionRoute(steps, raw_materials, supplied.union(intermediates), is_whole=not intermediates)


class _RawCostTracer:
    """This finds the changes that act on a recipe's raw cost directly, and not through the cost of another."""

    def __init__(
        self, sides: Sides, changes: Mapping[Ref, Change], affected: set[Ref], progress_causes: CausesByRef
    ) -> None:
        self._sides = sides
        self._changes = changes
        self._affected = affected
        self._progress_causes = progress_causes
        edited_sources = (ref for ref in changes if ref.type in ("entity", "tile", "asteroid-chunk"))
        self._edited_sources_of = grouped(
            (material, source) for source in edited_sources for material in self._products_of(source)
        )

    def direct_causes(self, recipe: Ref, old: _ProductionRoute, new: _ProductionRoute) -> Iterator[Ref]:
        """Yield the changes that altered a recipe or a step of its route, or that made it take another route."""
        if self._has_other_ratios(recipe):
            yield recipe
        old_steps, new_steps = set(old.steps), set(new.steps)
        for step in dict.fromkeys((*new.steps, *old.steps)):
            if self._has_other_ratios(step):
                yield step
            if (step in old_steps) != (step in new_steps):
                # A step that merely came or went with an ingredient has no rival on the other side.
                other = old if step in new_steps else new
                if not other.supplied.isdisjoint(self._products_of(step)):
                    yield from self._why_chosen_otherwise(step)
        for material in sorted(old.raw_materials ^ new.raw_materials):
            sources = self._edited_sources_of.get(material, ())
            yield from (source for source in sources if can_move_progress(self._changes[source]))
        after, before = self._sides.both(recipe)
        if old_steps != new_steps or before.get("cost_location") != after.get("cost_location"):
            # A cost is worked out with the research and on the planet where the recipe is first crafted.
            yield from self._progress_causes.get(recipe, ())

    def _products_of(self, step: Ref) -> list[Ref]:
        """Return what a recipe or source gives on either side."""
        return [product for record in self._sides.both(step) for product in provided_by(step, record)]

    def _has_other_ratios(self, step: Ref) -> bool:
        """Return whether a recipe or source was edited so that what it gives takes other amounts."""
        change = self._changes.get(step)
        if change is None or change.kind in ("added", "removed"):
            return False
        if step.type != "recipe":
            paths = {field.path[:2] for field in change.fields}
            is_yield_edited = bool(paths & {("minable", "results"), ("minable", "required_fluid")})
            return is_yield_edited or not change.keys.isdisjoint(("launch_products", "spoil_result", "burnt_result"))
        if "products" not in change.keys:
            return "ingredients" in change.keys and step in self._affected
        after, before = self._sides.both(step)
        old = {(key, ref): amount for key in _AMOUNT_KEYS for ref, amount in totals_of(before.get(key, ())).items()}
        new = {(key, ref): amount for key in _AMOUNT_KEYS for ref, amount in totals_of(after.get(key, ())).items()}
        return batch_factor(old, new) is None

    def _why_chosen_otherwise(self, step: Ref) -> list[Ref]:
        """Return the changes that made a step available or quicker, or the opposite: its own, or those upstream."""
        change = self._changes.get(step)
        if change and (can_move_progress(change) or "time" in change.keys):
            return [step]
        return self._progress_causes.get(step, [])
