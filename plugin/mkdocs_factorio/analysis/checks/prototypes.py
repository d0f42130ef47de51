"""Rules about one prototype at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Fault, Finding, finding
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.icons.files import IconProblem, icon_problem
from mkdocs_factorio.model.icons.png import LFS_POINTER
from mkdocs_factorio.model.prototypes import Item, Problem, Prototype, Ref

# The Lua fields that a problem is about, by its cause or by the first word of that.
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
    """Something that the game would refuse to load."""

    problem: Problem


@dataclass(frozen=True)
class BadIcon(Fault):
    """The game could not show the icon."""

    problem: IconProblem


def load_problems(analysis: Analysis, _wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    for problem in analysis.game.problems:
        yield finding(analysis.game, problem.rule, problem.ref, Refused(problem), "error", fields=_fields_of(problem))


def _fields_of(problem: Problem) -> tuple[str, ...]:
    details = dict(problem.details)
    if "path" in details:
        return tuple(str(details["path"]).split("."))
    first_word = problem.cause.partition("-")[0]
    named = [str(details["key"])] if "key" in details else []
    return (*named, *_FIELDS_OF_WORD.get(problem.cause, _FIELDS_OF_WORD.get(first_word, ())))


def on_screen(game: Game) -> Iterator[Prototype]:
    """Yield what a player meets in menus and in the world, with both a name and an icon."""
    listed = (*game.items.values(), *game.fluids.values(), *game.recipes.values(), *game.technologies.values())
    shown = [each for each in listed if not each.hidden and not each.parameter]
    groups = dict.fromkeys(game.group_of(each).ref for each in shown if each.subgroup)
    built = (each.place_result for each in shown if isinstance(each, Item) and each.place_result)
    resources = (Ref("entity", name) for name in game.raw.prototypes.get("resource", ()))
    locations = (Ref("space-location", name) for name in game.catalog.of("space-location"))
    others = map(game.get, dict.fromkeys((*built, *resources, *locations, *groups)))
    yield from shown
    yield from (each for each in others if each.loaded and not each.hidden)


def missing_icons(analysis: Analysis, wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    game = analysis.game
    for prototype in on_screen(game):
        if wanted(prototype.ref) and (problem := icon_problem(game, prototype)):
            fault, fields = BadIcon(problem), ("icon", "icons", "icon_size")
            yield finding(game, "missing-icon", prototype.ref, fault, topic=_mend(problem), fields=fields)


def _mend(problem: IconProblem) -> str:
    """Equal for the problems that one step mends: those of one file, and those of files that Git has not fetched."""
    return problem.fault if problem.fault == LFS_POINTER else problem.file
