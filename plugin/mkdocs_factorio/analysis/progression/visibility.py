"""This module says which prototypes a player is meant to have."""

from collections.abc import Iterator

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Item, Recipe, Ref

# The shortcut bar hands out these planners and remotes.
_TOOLS = ("blueprint", "blueprint-book", "copy-paste-tool", "deconstruction-item", "upgrade-item")
_SECONDS_BEYOND_ANY_GAME = 1e6


def is_shown(game: Game, ref: Ref) -> bool:
    """Return whether players see a prototype, and would miss it if they could not get it."""
    prototype = game.get(ref)
    if prototype.hidden or prototype.parameter:
        return False
    if isinstance(prototype, Item):
        return not is_free_tool(prototype)
    if isinstance(prototype, Recipe) and not prototype.enabled and ref.name not in game.unlocked_by:
        # It may have been taken out of the game, or be the recipe of a cheat item that was left without a technology.
        is_cheat = prototype.products and all(game.get(product.ref).hidden for product in prototype.products)
        return not (prototype.hidden_in_factoriopedia or is_cheat)
    return True


def is_withdrawn(game: Game, ref: Ref) -> bool:
    """Return whether a prototype is hidden, or is a technology that is disabled."""
    technology = game.technologies.get(ref.name) if ref.type == "technology" else None
    return game.get(ref).hidden or (technology is not None and not technology.enabled)


def is_taken_out(game: Game, ref: Ref) -> bool:
    """Return whether a mod hid or removed a prototype. Its own disabled research is rather for a script to enable."""
    return not is_shown(game, ref) or (is_withdrawn(game, ref) and not game.is_documented(game.get(ref)))


def is_builtin(game: Game, ref: Ref) -> bool:
    """Return whether the game or one of its expansions added a prototype."""
    mod = game.mod_set.get(game.catalog.origin(*ref))
    return mod is not None and mod.builtin


def removed_research(game: Game) -> Iterator[Ref]:
    """Yield the game's own technologies that are disabled along with all that directly follow, as overhauls do it."""
    for name, technology in game.technologies.items():
        followers = [game.technologies[follower] for follower in game.leads_to.get(name, ())]
        if not any(other.enabled for other in (technology, *followers)) and is_builtin(game, technology.ref):
            yield technology.ref


def is_free_tool(item: Item) -> bool:
    """Return whether an item is a planner or remote, which a player has without crafting it."""
    return item.subtype in _TOOLS or "spawnable" in item.flags


def is_crafted(game: Game, material: Ref) -> bool:
    """Return whether a recipe that a player sees makes an item or fluid from something else."""
    for name in game.made_by.get(material, ()):
        recipe = game.recipes[name]
        if not recipe.hidden and all(ingredient.ref != material for ingredient in recipe.ingredients):
            return True
    return False


def is_disposal(recipe: Recipe) -> bool:
    """Return whether a recipe only uses up one thing. Mods make one for every item, whether it can be had or not."""
    taken = {ingredient.ref for ingredient in recipe.ingredients}
    kept = [product for product in recipe.products if product.amount > 0]
    return (
        len(taken) == 1
        and all(product.ref in taken for product in kept)
        and sum(product.amount for product in kept) < recipe.ingredients[0].amount
    )


def never_finishes(recipe: Recipe) -> bool:
    """Return whether a recipe outlasts a game. Mods use one as a menu entry, to tell a scripted building what to do."""
    return recipe.time >= _SECONDS_BEYOND_ANY_GAME
