"""Builds the diagram of a recipe's production chain."""

from mkdocs_factorio.analysis.costs import Plan, RawCost
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Recipe, Ref
from mkdocs_factorio.site.diagrams.graph import Diagram, Edge, Node
from mkdocs_factorio.text.language import Language

_MOST_NODES = 12
_MOST_INGREDIENTS = 30
_MOST_STEPS = 3


def production_chain(game: Game, recipe: Recipe, cost: RawCost, plan: Plan, language: Language) -> Diagram:
    """Return a diagram of a recipe's ingredients and theirs, by the plan's steps, as far back as stays readable."""
    inputs = _inputs_by_product(plan)
    chain_ends = cost.amounts.keys() | cost.imports.keys() | cost.missing.keys()
    amounts = {ingredient.ref: ingredient.amount for ingredient in recipe.ingredients}

    shown = list(amounts)[:_MOST_INGREDIENTS]
    edges = [Edge(ref, recipe.ref) for ref in shown]
    expanded: set[Ref] = set()
    column = list(shown)
    for _ in range(_MOST_STEPS - 1):
        next_column = []
        for product in column:
            if product not in inputs or product in chain_ends:
                continue
            new_inputs = [ref for ref in inputs[product] if ref not in shown]
            if len(shown) + len(new_inputs) < _MOST_NODES:
                expanded.add(product)
                shown += new_inputs
                edges += [Edge(ref, product) for ref in inputs[product] if ref != product]
                next_column += new_inputs
        column = next_column

    nodes = [Node(recipe.ref, recipe.title, state="current", cut_off=len(amounts) > _MOST_INGREDIENTS)]
    for ref in shown:
        notes = [f"× {language.number(amounts[ref])}"] if ref in amounts else []
        state = ""
        if ref in cost.imports:
            notes.append(language.gettext("from %(location)s", location=game.get(cost.origins[ref]).title))
        elif ref in cost.amounts:
            state = "raw"
            notes.append(language.pgettext("a resource", "raw"))
        note = game.plain(language.joined(notes))
        cut_off = ref not in expanded and ref not in chain_ends
        nodes.append(Node(ref, game.get(ref).title, note=note, state=state, cut_off=cut_off))
    return Diagram(language.gettext("Production chain of %(name)s", name=recipe.title), nodes, edges)


def _inputs_by_product(plan: Plan) -> dict[Ref, list[Ref]]:
    """Return, for each product of a plan, the inputs of the step that makes the most of it."""
    inputs: dict[Ref, list[Ref]] = {}
    largest_amounts: dict[Ref, float] = {}
    for step in plan.steps:
        for product, amount in step.outputs.items():
            if amount >= largest_amounts.get(product, amount):
                largest_amounts[product] = amount
                inputs[product] = list(step.inputs)
    return inputs
