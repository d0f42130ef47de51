"""This module works out what to research and build on a location, what works only there, and what to ship in."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Phrase, Recipe, Ref, Technology
from mkdocs_factorio.model.world import HOME
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.site.shared_lists import Excerpt, SharedList
from mkdocs_factorio.text.lists import Few, cut_short
from mkdocs_factorio.text.wording import trigger_words

_MOST_UNLOCKS = 12
_MOST_IMPORTS = 30
_MOST_USES = 3
_MOST_IN_SUMMARY = 5


class ResearchStep(NamedTuple):
    """A research step is one technology of "First steps", with what it unlocks."""

    technology: Technology
    trigger: Phrase
    # The recipes that it unlocks: those of buildings, and the others.
    buildings: Few[Ref]
    recipes: Few[Ref]


class ImportRow(NamedTuple):
    """An import row names an item that the costs of a location's recipes ship in, and those recipes."""

    ref: Ref
    origin: Ref
    needed_for: Few[Ref]
    # Whether later research or other recipes let the location do without it.
    is_avoidable: bool


class Specialities(NamedTuple):
    """Specialities are the buildings and recipes that work only on the page's location and on a few `others`."""

    others: list[Ref]
    buildings: list[Ref]
    recipes: list[Ref]


def _unlocked_recipes(context: Context, technology: Technology) -> list[Recipe]:
    """Return the visible recipes that a technology unlocks, apart from recycling, barrelling and voiding."""
    recipes = [context.game.recipes[name] for name in technology.unlocks if name in context.game.recipes]
    return [recipe for recipe in recipes if not is_hidden(recipe) and recipe.name not in context.analysis.roles]


def _makes_a_building(context: Context, recipe: Recipe) -> bool:
    """Return whether the recipe's only product is an item that places an entity."""
    if len(recipe.products) != 1 or recipe.products[0].ref.type != "item":
        return False
    item = context.game.items.get(recipe.products[0].ref.name)
    return item is not None and item.place_result is not None


def research_step(context: Context, technology: Technology) -> ResearchStep:
    """Return a technology as "First steps" shows it: its trigger, and the buildings and other recipes it unlocks."""
    buildings, others = [], []
    for recipe in _unlocked_recipes(context, technology):
        if _makes_a_building(context, recipe):
            buildings.append(recipe.ref)
        else:
            others.append(recipe.ref)
    return ResearchStep(
        technology,
        trigger_words(context.language, technology.trigger) if technology.trigger else (),
        context.few_by_title(buildings, _MOST_UNLOCKS),
        context.few_by_title(others, _MOST_UNLOCKS),
    )


def _imports(context: Context, location: Ref, recipes: Iterable[Ref]) -> list[ImportRow]:
    """Return the items that must be shipped to a location for these recipes, those for the earliest recipes first."""
    costs = {ref: context.analysis.costs.raw(context.game.recipes[ref.name]) for ref in context.by_rank(recipes)}
    local_costs = {recipe: cost for recipe, cost in costs.items() if cost.location == location}
    needed_for = grouped((item, recipe) for recipe, cost in local_costs.items() for item in cost.imports)
    rows = []
    for item, users in needed_for.items():
        origin = costs[users[0]].origins[item]
        is_avoidable = _is_avoidable(context, location, item, users)
        rows.append(ImportRow(item, origin, context.few_by_title(users, _MOST_USES), is_avoidable))
    return rows


def _is_avoidable(context: Context, location: Ref, item: Ref, needed_for: Iterable[Ref]) -> bool:
    """Return whether a location can make, with no imports, either the item or what the recipes that need it make."""
    made_on = context.lookups.made_on
    if location in made_on(item):
        return True
    recipes = [context.game.recipes[ref.name] for ref in needed_for]
    return all(location in made_on(recipe.products[0].ref) for recipe in recipes if recipe.products)


def _can_make_a_rocket(context: Context, planet: Ref) -> bool | None:
    """Return whether a planet can make a rocket's parts with no imports.

    Return None where that is not known, or no question: on the home planet, in space, or out of reach.
    """
    parts = context.analysis.travel.rocket_parts
    if not parts or planet.type != HOME.type or planet not in context.analysis.progression.locations.reached[1:]:
        return None
    if any(planet in context.lookups.made_on(part) for part in parts):
        return True
    # What scripts hand out or carry there may be enough, for all we know.
    return None if context.analysis.travel.is_scripted(planet) else False


def _barred_buildings_and_recipes(context: Context, location: Ref) -> tuple[Excerpt, Excerpt]:
    """Return the buildings that cannot be built on a location, and the recipes that cannot be made there."""
    everywhere = context.analysis.progression.locations.reached
    buildings, recipes = [], []
    for restriction in context.analysis.restrictions.barred_from(location):
        allowed = set(restriction.allowed)
        barred_on = [other for other in everywhere if other not in allowed]
        buildings.append(SharedList(("buildings", restriction.allowed), barred_on, restriction.buildings))
        recipes.append(SharedList(("recipes", restriction.allowed), barred_on, restriction.recipes))
    return context.shared_lists.excerpt(location, buildings), context.shared_lists.excerpt(location, recipes)


def industry_view(context: Context, ref: Ref) -> Mapping[str, object]:
    """Return the values for a location's page about its first steps, its imports, and what works there or not."""
    analysis = context.analysis
    technologies, science_pack = analysis.travel.first_steps(ref)
    recipes = [recipe.ref for technology in technologies for recipe in _unlocked_recipes(context, technology)]
    specialities = []
    own_recipes = []
    for restriction in analysis.restrictions.special_to(ref):
        others = [location for location in restriction.allowed if location != ref]
        special = Specialities(others, context.by_rank(restriction.buildings), context.by_rank(restriction.recipes))
        specialities.append(special)
        recipes += special.recipes
        # A hidden location that shares them is a part of this one, such as its caves.
        if all(is_hidden(context.game.get(other)) for other in others):
            own_recipes += special.recipes
    imports = _imports(context, ref, dict.fromkeys(recipes))
    barred_buildings, barred_recipes = _barred_buildings_and_recipes(context, ref)
    return {
        "steps": [research_step(context, technology) for technology in technologies],
        "science_pack": science_pack,
        "has_rocket": _can_make_a_rocket(context, ref),
        "special": specialities,
        "own_recipes": context.few_by_title(context.by_rank(own_recipes), _MOST_IN_SUMMARY),
        "first_imports": context.few_by_title((row.ref for row in imports if not row.is_avoidable), _MOST_IN_SUMMARY),
        "is_scripted": analysis.travel.is_scripted(ref),
        "imports": cut_short(imports, _MOST_IMPORTS),
        "barred_buildings": barred_buildings,
        "barred_recipes": barred_recipes,
    }
