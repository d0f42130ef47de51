"""Reads what makes a tip appear, and what an achievement asks."""

from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Ref
from mkdocs_factorio.model.values import Fields, name_or_names

TIP = "tips-and-tricks-item"
# The fields of triggers and achievements that name prototypes, with their base type.
_NAMING = {
    **dict.fromkeys(("entity", "to_build", "to_kill", "dont_build", "excluded", "included", "entities"), "entity"),
    **dict.fromkeys(("item", "item_product", "science_pack", "to_use", "armor", "module", "dont_research"), "item"),
    "research_with": "item",
    "fluid_product": "fluid",
    "recipe": "recipe",
    "technology": "technology",
    "surface": "space-location",
    "tracked_connection": "space-connection",
}
# With any other field set, an amount and a name do not tell the whole condition.
_PLAIN = {
    *("type", "name", "order", "icon", "icons", "icon_size", "icon_mipmaps", "hidden", "hidden_in_factoriopedia"),
    *("localised_name", "localised_description", "steam_stats_name", "allowed_without_fight", "subgroup"),
    *("amount", "count", "limited_to_one_game", "within", "until_second"),
}


class Goal(NamedTuple):
    """A goal is what a player has to do for an achievement, or for a tip to appear."""

    # The prototype's type or the trigger's, such as `produce-achievement` or `research`.
    type: str
    subjects: tuple[Ref, ...]
    amount: float = 1
    # From the start of the game; 0 for no limit.
    seconds: float = 0
    # Whether these values are all that it asks.
    is_whole: bool = True


def _read_goal(fields: Fields) -> Goal:
    """Return the goal that the table of an achievement, or of a tip's trigger, describes."""
    table = {key: value for key, value in fields.table.items() if value}
    naming_keys = [key for key in table if key in _NAMING]
    subjects: list[Ref] = []
    for key in naming_keys:
        subjects += [Ref(_NAMING[key], name) for name in name_or_names(table[key])]
    return Goal(
        type=fields.text("type"),
        subjects=tuple(dict.fromkeys(subjects)),
        amount=fields.number("amount", fields.number("count", 1)),
        seconds=fields.number("within") / TICKS_PER_SECOND or fields.number("until_second"),
        is_whole=len(naming_keys) == 1 and table.keys() <= {*_PLAIN, *naming_keys},
    )


def achievement_goal(game: Game, achievement: Ref) -> Goal:
    """Return what a player has to do to get an achievement."""
    return _read_goal(game.fields(achievement))


def _alternative_goals(trigger: Fields) -> Iterator[Goal]:
    """Yield the goal of a tip's trigger, or of each choice in it if it is an `or`."""
    if trigger.text("type") == "or":
        for choice in trigger.children("triggers"):
            yield from _alternative_goals(choice)
    else:
        yield _read_goal(trigger)


def tip_triggers(game: Game, tip: Ref) -> list[Goal]:
    """Return the goals of which any one makes a tip appear."""
    fields = game.fields(tip)
    return list(_alternative_goals(fields.child("trigger"))) if "trigger" in fields else []


def tip_order(game: Game, tip: Ref) -> tuple[str, ...]:
    """Return a key that sorts tips as the game's list does: by the category's order and name, then the tip's."""
    fields = game.fields(tip)
    category = fields.text("category", tip.name)
    order = game.fields(Ref(f"{TIP}-category", category)).text("order", category)
    return order, category, fields.text("order", tip.name), tip.name
