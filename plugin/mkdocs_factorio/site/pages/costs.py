"""This module prepares raw costs as pages show them."""

from collections.abc import Mapping
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.analysis.costs import Plan, RawCost, Saving, Step
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.model.prototypes import Amounts, Phrase, Recipe, Ref
from mkdocs_factorio.site.calculator import line_data
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.widgets import Widgets, table_row
from mkdocs_factorio.text.costs import gap_sentences
from mkdocs_factorio.text.lists import Few, cut_short
from mkdocs_factorio.text.sources import source_words

_MOST_LEFTOVERS = 12
_MOST_PRODUCTS = 3
_SHORT_LIST = 6
_TRACE = 0.02


class RawTotal(NamedTuple):
    """A raw total holds what one panel of raw resources shows."""

    cost: RawCost
    # Why it is not complete.
    reasons: list[Phrase]
    # None where the game has only one.
    location: Ref | None
    # The imports of each origin.
    imports: Mapping[Ref, Amounts]
    # True where no era supplies it, so that recipes count whether they are researched or not.
    counts_every_recipe: bool


class SecondWayPanel(NamedTuple):
    """This holds the cost by a second way, and the sentence that says what is made differently there."""

    cost: RawCost
    words: Phrase
    # The raw resources, of which mere traces are only counted.
    amounts: Few[tuple[Ref, float]]


class StepGroup(NamedTuple):
    """A step group holds the table rows of the steps that one kind of machine does."""

    machine: Ref | None
    rows: Markup


class CostView(NamedTuple):
    """A cost view holds all that a page says about the raw cost of a recipe, an item or a fluid."""

    total: RawTotal
    second_way: SecondWayPanel | None
    # The same on other locations.
    elsewhere: list[RawTotal]
    # Where the raw total says little, what it comes to in well-known intermediates.
    intermediates: Amounts
    saving: Saving | None
    # The raw resources of the saving, of which mere traces are only counted.
    later_amounts: Few[tuple[Ref, float]]
    plan: Plan
    step_groups: list[StepGroup]
    # The largest amounts that the steps make and do not use.
    leftovers: Few[tuple[Ref, float]]
    # For "Machines for a rate".
    line: Markup


def raw_total(context: Context, cost: RawCost) -> RawTotal:
    """Return a raw cost as its panel shows it: with the imports by origin, and the reasons for any gaps in words."""
    imports: dict[Ref, dict[Ref, float]] = {}
    for ref, amount in cost.imports.items():
        imports.setdefault(cost.origins[ref], {})[ref] = amount
    has_several_locations = len(context.analysis.progression.locations.reached) > 1
    return RawTotal(
        cost=cost,
        reasons=gap_sentences(context.language, cost.gaps),
        location=cost.location if has_several_locations else None,
        imports=imports,
        counts_every_recipe=cost.demand.era is None and bool(cost.demand.amounts),
    )


def recipe_cost_view(context: Context, ui: Widgets, recipe: Recipe) -> CostView:
    """Return all that a page says about the raw cost of one craft of a recipe."""
    return _cost_view(context, ui, context.analysis.costs.raw(recipe), recipe)


def unit_cost_view(context: Context, ui: Widgets, ref: Ref) -> CostView:
    """Return all that a page says about the raw cost of one unit of an item or fluid."""
    return _cost_view(context, ui, context.analysis.costs.unit(ref), ref)


def _cost_view(context: Context, ui: Widgets, cost: RawCost, costed: Recipe | Ref) -> CostView:
    """Return all that a page says about `cost`, which is that of one craft of a recipe or one unit of a material."""
    costs = context.analysis.costs
    product = costed if isinstance(costed, Ref) else None
    plan = costs.steps(cost, product)
    by_location = costs.by_location(product) if product else ()
    era = context.analysis.default_machines.era_for(costed, cost)
    # Nobody looks here for another way to make what they recycle, barrel or void.
    is_special_recipe = isinstance(costed, Recipe) and costed.name in context.analysis.roles
    saving = None if is_special_recipe else costs.saving(cost)
    rows_by_machine: dict[Ref | None, list[str]] = {}
    for step in plan.steps:
        rows_by_machine.setdefault(_machine_of_step(context, step, era, cost.location), []).append(_step_row(ui, step))
    largest_leftovers = nlargest(_MOST_LEFTOVERS, plan.leftovers.items(), key=itemgetter(1))
    return CostView(
        total=raw_total(context, cost),
        second_way=None if is_special_recipe else _second_way_panel(context, cost),
        elsewhere=[raw_total(context, other) for other in by_location if other.location != cost.location],
        intermediates=_in_intermediates(context, cost, plan, product),
        saving=saving,
        later_amounts=_without_traces(saving.cost.amounts if saving else {}),
        plan=plan,
        step_groups=[StepGroup(machine, Markup("".join(rows))) for machine, rows in rows_by_machine.items()],
        leftovers=cut_short(largest_leftovers, _MOST_LEFTOVERS, total=len(plan.leftovers)),
        line=line_data(context, ui, cost, plan, costed),
    )


def _second_way_panel(context: Context, cost: RawCost) -> SecondWayPanel | None:
    """Return the panel for another reasonable way to meet a cost, or None if there is no such way."""
    way, language = context.analysis.costs.second_way(cost), context.language
    if way is None:
        return None
    if isinstance(way.via, Recipe):
        words = language.phrase("Make %(product)s by the recipe %(recipe)s.", product=way.product, recipe=way.via.ref)
    else:
        source = source_words(language, way.via)
        words = language.phrase("Get %(product)s this way: %(source)s.", product=way.product, source=source)
    return SecondWayPanel(way.cost, words, _without_traces(way.cost.amounts))


def _without_traces(amounts: Amounts) -> Few[tuple[Ref, float]]:
    """Return the amounts. Of a long list, those that are tiny beside the largest item or fluid are only counted."""
    if len(amounts) <= _SHORT_LIST:
        return cut_short(amounts.items(), _SHORT_LIST)
    largest: dict[str, float] = {}
    for ref, amount in amounts.items():
        largest[ref.type] = max(amount, largest.get(ref.type, 0))
    notable = [(ref, amount) for ref, amount in amounts.items() if amount >= _TRACE * largest[ref.type]]
    return cut_short(notable, len(notable), total=len(amounts))


def _in_intermediates(context: Context, cost: RawCost, plan: Plan, product: Ref | None) -> Amounts:
    """Return what a cost comes to in well-known intermediates, or nothing where its raw total says enough.

    The raw total says little if the plan is too long to show whole, or if it is all fluids.
    """
    if not plan.whole:
        first_steps = plan
    elif all(ref.type == "fluid" for ref in cost.amounts):
        first_steps = context.analysis.costs.first_steps(cost, product)
    else:
        return {}
    names_more = first_steps.inputs.keys() - cost.amounts.keys()
    return first_steps.inputs if first_steps.steps and names_more else {}


def _machine_of_step(context: Context, step: Step, era: Era | None, location: Ref | None) -> Ref | None:
    """Return the machine under which a step is listed, which is the calculator's first pick, or None if it has none."""
    choices = context.lookups.machine_choices
    choice = choices.for_work(step.via)
    if choice.machines:
        machine = choice.machines[choices.default_position(choice, era, location)]
        return None if machine.is_character else machine.ref
    # The calculator does not count a reactor or the like.
    others = () if isinstance(step.via, Recipe) else step.via.machines
    return min(others, key=context.rank, default=None)


def _step_row(ui: Widgets, step: Step) -> str:
    """Return a step's HTML table row: the amount, the product with any by-products, the crafts, and what makes it."""
    via = step.via
    made_by = ui.text_link(via.ref) if isinstance(via, Recipe) else ui.phrase(source_words(ui.language, via))
    products = str(ui.link(step.product))
    if len(step.outputs) <= _MOST_PRODUCTS:
        for ref, amount in step.outputs.items():
            if ref != step.product:
                products += f"<small>+ {ui.rounded(amount)} {ui.link(ref)}</small>"
    return table_row(ui.rounded(step.amount), products, ui.rounded(step.crafts), made_by)
