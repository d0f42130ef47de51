"""This module chooses the machines that pages and reports list for a recipe."""

from collections.abc import Sequence

from mkdocs_factorio.model.prototypes import Machine, Recipe


def listed_machines(recipe: Recipe, machines: Sequence[Machine]) -> list[Machine]:
    """Return those of a recipe's machines that players are told of, in their order but with the character first.

    One character stands for all, and hidden machines are listed only if there is no other.
    """
    hands = [machine for machine in machines if machine.is_character and not recipe.hide_from_player_crafting]
    built = [machine for machine in machines if not machine.is_character]
    shown = [machine for machine in built if not (machine.hidden or machine.hidden_in_factoriopedia)]
    return hands[:1] + (shown or built)
