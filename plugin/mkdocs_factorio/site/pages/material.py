"""This module works out what the pages of items and fluids share."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.model.prototypes import Fluid, Item, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.site.kind import Kind
from mkdocs_factorio.site.pages.costs import unit_cost_view
from mkdocs_factorio.site.pages.recipes import recipe_row
from mkdocs_factorio.site.pages.sources import source_rows
from mkdocs_factorio.site.pages.uses import partners_of, uses_html
from mkdocs_factorio.site.pages.when import availability
from mkdocs_factorio.site.widgets import Widgets
from mkdocs_factorio.text.language import N_
from mkdocs_factorio.text.lists import cut_short

# Longer lists go on by name alone, under a filter.
_MOST_ROWS = 20
_MOST_MACHINE_LINKS = 3
_FOLDED = {
    "barrelling": N_("Barrelling"),
    "hidden": N_("Hidden"),
    "recycling": N_("Recycling"),
    "voiding": N_("Voiding"),
}


class RecipeGroup(NamedTuple):
    """A recipe group holds the recipes of one role that make or use something: the first as rows, the rest by name."""

    # Empty for the real recipes, which are not folded away.
    title: str
    size: int
    rows: Markup
    rest: list[Ref]


def _recipe_groups(
    context: Context, ui: Widgets, names: Iterable[str], first: Recipe | None = None
) -> list[RecipeGroup]:
    """Sort recipes, earliest first, into the ordinary ones and a group for each role, such as recycling.

    `first` leads the ordinary ones, whatever its role.
    """
    by_role: dict[str, list[Recipe]] = {}
    recipes = (context.game.recipes[ref.name] for ref in context.by_rank(Ref("recipe", name) for name in names))
    for recipe in sorted(recipes, key=lambda recipe: recipe is not first):
        if not recipe.parameter:
            role = context.analysis.roles.get(recipe.name) or ("hidden" if is_hidden(recipe) else "")
            by_role.setdefault("" if recipe is first else role, []).append(recipe)
    groups = []
    for role in sorted(by_role):
        title = ui.language.gettext(_FOLDED[role]) if role else ""
        few = cut_short(by_role[role], _MOST_ROWS)
        rows = Markup("".join(recipe_row(context, ui, recipe) for recipe in few.shown))
        groups.append(RecipeGroup(title, few.total, rows, [recipe.ref for recipe in few.rest]))
    return groups


def namesake_of_deposit(kind: Kind, ref: Ref) -> Ref | None:
    """Return the kind's item or fluid that has the name of the resource `ref` and a page, or else None."""
    namesake = Ref(kind.type, ref.name)
    is_deposit = kind.game.catalog.subtype(*ref) == "resource"
    return namesake if is_deposit and namesake in kind.context.directory.paths else None


def _best_way(context: Context, ref: Ref) -> Recipe | Source | None:
    """Return the recipe or source that the costs use for an item or fluid.

    Where they use none and it has no source, return its earliest ordinary recipe, if any.
    """
    game = context.game
    chosen = context.analysis.costs.chosen(ref)
    if chosen is not None or ref in context.lookups.sources_of:
        return chosen
    ordinary = [Ref("recipe", name) for name in game.made_by.get(ref, ()) if name not in context.analysis.roles]
    return game.recipes[min(ordinary, key=context.rank).name] if ordinary else None


def material_view(context: Context, material: Item | Fluid, ui: Widgets) -> Mapping[str, object]:
    """Return the values for material.html: how to get an item or fluid, what it is for, and what it costs."""
    game, ref = context.game, material.ref
    is_raw = context.analysis.costs.is_raw(ref)
    sources = context.lookups.sources_of.get(ref, ())
    best_way = _best_way(context, ref)
    # A raw resource leads with its source, even if a recipe makes it too.
    best_recipe = best_way if isinstance(best_way, Recipe) and not (is_raw and sources) else None
    best_machines = context.lookups.machines_of(best_recipe)[:_MOST_MACHINE_LINKS] if best_recipe else []
    made_by = _recipe_groups(context, ui, game.made_by.get(ref, ()), best_recipe)
    ordinary_recipe_count = sum(group.size for group in made_by if not group.title)
    rows = source_rows(context, sorted(sources, key=lambda source: source is not best_way))
    best_rows = [row for row in rows if row.source is best_way] or rows
    return {
        "best_recipe": best_recipe,
        "best_machines": [machine.ref for machine in best_machines],
        "best_source": best_rows[0] if best_rows else None,
        "other_ways": len(rows) + ordinary_recipe_count - 1,
        "sources": rows,
        "made_by": made_by,
        "uses": uses_html(context, ui, ref),
        "partners": partners_of(context, material),
        "used_in": _recipe_groups(context, ui, game.used_in.get(ref, ())),
        "researches": context.by_rank(context.lookups.researched_with.get(ref, ())),
        "when": availability(context, ref),
        "raw": unit_cost_view(context, ui, ref) if best_way and not is_raw else None,
    }
