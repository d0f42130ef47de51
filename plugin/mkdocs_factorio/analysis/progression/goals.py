"""This module lists the shown content that progression sets out to reach."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from mkdocs_factorio.analysis.progression.rules import Rules
from mkdocs_factorio.analysis.progression.visibility import is_builtin, is_crafted, is_disposal, is_shown
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref


class Goals(NamedTuple):
    """This holds what a player should be able to get, each list in order of name."""

    # The shown technologies, then the shown recipes that do more than use something up.
    content: list[Ref]
    # Those of them that the documented mods added and did not remove.
    own_content: list[Ref]
    # The documented mods' shown items, and the shown recipes that use up something that a player may have.
    extras: list[Ref]
    # These are worth a grant only if a script explains it: what is declared, other mods' items, placed buildings.
    optional: list[Ref]


def read_goals(rules: Rules, declared: Iterable[Ref], placed: Container[Ref]) -> Goals:
    """Return the goals of a game, given what is declared and the entities that scripts seem to place."""
    game = rules.game
    content = sorted(technology.ref for technology in game.technologies.values() if not technology.hidden)
    extras: list[Ref] = []
    optional = sorted(declared)
    has_source = {rule.target for rule in rules.all if not rule.grant and not rule.only_carries}
    for _, recipe in sorted(game.recipes.items()):
        if not is_shown(game, recipe.ref):
            continue
        if not is_disposal(recipe):
            content.append(recipe.ref)
            continue
        waste = recipe.ingredients[0].ref
        if game.get(waste).mod == recipe.mod or waste in has_source:
            (extras if is_shown(game, waste) else optional).append(recipe.ref)
    for _, item in sorted(game.items.items()):
        if not is_shown(game, item.ref) or is_builtin(game, item.ref):
            continue
        if item.place_result and item.place_result in placed and not is_crafted(game, item.ref):
            # The item is only there to stand for the building.
            optional += [item.place_result, item.ref]
        else:
            (extras if game.is_documented(item) else optional).append(item.ref)
    own_content = [ref for ref in content if game.is_documented(game.get(ref)) and not _is_removed_recipe(game, ref)]
    return Goals(content, own_content, extras, optional)


def _is_removed_recipe(game: Game, ref: Ref) -> bool:
    """Return whether a locked recipe has technologies, and all of them are both hidden and disabled."""
    if ref.type != "recipe" or game.recipes[ref.name].enabled:
        return False
    unlockers = [game.technologies[name] for name in game.unlocked_by.get(ref.name, ())]
    return bool(unlockers) and all(technology.hidden and not technology.enabled for technology in unlockers)
