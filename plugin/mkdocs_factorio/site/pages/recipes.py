"""This module shows recipes as the pages of other prototypes list them."""

from markupsafe import Markup

from mkdocs_factorio.model.prototypes import Recipe
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.widgets import Widgets


def recipe_row(context: Context, ui: Widgets, recipe: Recipe) -> Markup:
    """Return a recipe as one line of HTML: its name, ingredients, products and last science pack.

    The line is cached, because a recipe is listed on the page of each of its ingredients and products.
    """

    def render() -> str:
        """Return the HTML of the recipe's line."""
        reach = context.analysis.progression.assumed_reach(recipe.ref)
        return ui.macro("recipe_row", recipe, reach.packs[-1:] if reach else ())

    return ui.cached(("row", recipe.name), render)
