"""This module works out what a rocket takes."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ingredient

_DEFAULT_ROCKET_PARTS = 100


def rocket_ingredients(game: Game) -> tuple[Ingredient, ...]:
    """Return the parts of one rocket from the plainest silo, or nothing if no silo builds one."""
    silos = [
        each for each in game.machines.values() if each.subtype == "rocket-silo" and each.fixed_recipe in game.recipes
    ]
    if not silos:
        return ()
    silo = min(silos, key=lambda silo: (silo.hidden, silo.name != "rocket-silo", silo.name))
    parts = game.fields(silo.ref).number("rocket_parts_required", _DEFAULT_ROCKET_PARTS)
    products = game.recipes[silo.fixed_recipe].products[:1]
    return tuple(Ingredient(ref=product.ref, amount=parts * product.amount) for product in products)
