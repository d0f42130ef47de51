"""This module has the rules about one prototype at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Fault, Finding, make_finding
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.icons.files import IconProblem, icon_problem
from mkdocs_factorio.model.icons.png import LFS_POINTER
from mkdocs_factorio.model.prototypes import Item, Problem, Prototype, Ref

# These are the Lua fields that a problem is about, by its cause or by the first word of that.
_FIELDS_OF_WORD = {
    **dict.fromkeys(("ingredient", "no-lab"), ("ingredients", "unit")),
    "pack": ("ingredients", "unit", "inputs"),
    "fluid-in-crafting": ("category", "categories", "ingredients", "results"),
    "quality-order": ("ingredients", "results"),
    "cycle": ("prerequisites",),
    "product": ("results", "result"),
    "upgrade": ("next_upgrade",),
    "main": ("main_product", "results"),
    "stack": ("stack_size",),
    "amount": ("ingredients", "results"),
    "too-quick": ("energy_required",),
    "max": ("max_level",),
    **dict.fromkeys(("count", "no-count", "bad-formula"), ("count", "count_formula", "unit")),
}


@dataclass(frozen=True)
class Refused(Fault):
    """The game would refuse to load the prototype."""

    problem: Problem


@dataclass(frozen=True)
class BadIcon(Fault):
    """The game could not show the icon."""

    problem: IconProblem


def load_problems(analysis: Analysis, _wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    """Yield an error for each problem for which the game would refuse to load a prototype."""
    for problem in analysis.game.problems:
        fields = _fields_at_fault(problem)
        yield make_finding(analysis.game, problem.rule, problem.ref, Refused(problem), "error", fields=fields)


def _fields_at_fault(problem: Problem) -> tuple[str, ...]:
    """Return the names of the Lua fields that a problem is about, the likeliest first."""
    details = dict(problem.details)
    if "path" in details:
        return tuple(str(details["path"]).split("."))
    first_word = problem.cause.partition("-")[0]
    named = [str(details["key"])] if "key" in details else []
    return (*named, *_FIELDS_OF_WORD.get(problem.cause, _FIELDS_OF_WORD.get(first_word, ())))


def on_screen(game: Game) -> Iterator[Prototype]:
    """Yield the prototypes that a player meets in menus and in the world, which need both a name and an icon."""
    listed = (*game.items.values(), *game.fluids.values(), *game.recipes.values(), *game.technologies.values())
    in_menus = [prototype for prototype in listed if not prototype.hidden and not prototype.parameter]
    yield from in_menus

    others = [item.place_result for item in in_menus if isinstance(item, Item) and item.place_result]
    others += [Ref("entity", name) for name in game.raw.prototypes.get("resource", ())]
    others += [Ref("space-location", name) for name in game.catalog.of("space-location")]
    others += [game.group_of(prototype).ref for prototype in in_menus if prototype.subgroup]
    for ref in dict.fromkeys(others):
        prototype = game.get(ref)
        if prototype.loaded and not prototype.hidden:
            yield prototype


def missing_icons(analysis: Analysis, wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    """Yield a finding for each prototype that players see and whose icon the game could not show."""
    game = analysis.game
    for prototype in on_screen(game):
        problem = icon_problem(game, prototype) if wanted(prototype.ref) else None
        if problem:
            # One step mends all the problems of a file, and one mends all the files that Git has not fetched.
            topic = problem.fault if problem.fault == LFS_POINTER else problem.file
            fields = ("icon", "icons", "icon_size")
            yield make_finding(game, "missing-icon", prototype.ref, BadIcon(problem), topic=topic, fields=fields)
