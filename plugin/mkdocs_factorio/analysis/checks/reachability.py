"""This module has the rules about what a player can get, and when."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Fault, Finding, Severity, make_finding
from mkdocs_factorio.analysis.checks.scope import Scope
from mkdocs_factorio.analysis.progression import Cause, Explanation, Progression, Provision, Reach
from mkdocs_factorio.analysis.progression.visibility import is_builtin, is_disposal, is_shown, removed_research
from mkdocs_factorio.analysis.silencing import Silencer
from mkdocs_factorio.model.game import Game, MachineNeeds
from mkdocs_factorio.model.prototypes import Prototype, Recipe, Ref

_MOST_STEPS = 3
_FIELDS = {
    "never-unlocked": ("enabled",),
    "no-machine": ("category", "categories"),
    "no-lab": ("unit",),
}


@dataclass(frozen=True)
class RootCause(Fault):
    """Nothing provides the prototype, and so other things are out of reach."""

    cause: Cause
    may_be_scripted: bool = field(compare=False)


@dataclass(frozen=True)
class HeldUp(Fault):
    """A recipe or technology waits for something that nothing provides."""

    ref: Ref
    explanation: Explanation


@dataclass(frozen=True)
class FromScript(Fault):
    """Progression assumes that a script provides the prototype."""

    provision: Provision


@dataclass(frozen=True)
class LateIngredient(Fault):
    """A recipe is unlocked before one of its ingredients can be had."""

    # None for a recipe that is there from the start.
    unlock: Ref | None
    ingredient: Ref
    # The science packs, or else the technologies, that the ingredient waits for.
    later: tuple[Ref, ...]


class _OutOfReach(NamedTuple):
    """This is a prototype that a player cannot get, with its nearest root cause and the number of steps to that."""

    ref: Ref
    cause: Cause
    distance: int


class _RecipeMachines(NamedTuple):
    """This sums up the machines that can craft a recipe."""

    # This is when the first of them can be had, or None if none can.
    first: Reach | None
    are_all_furnaces: bool


def reachability_findings(scope: Scope, silencer: Silencer) -> Iterator[Finding]:
    """Yield the root causes of what is out of reach, then what they hold up, then what scripts are assumed to give."""
    game, progression = scope.analysis.game, scope.analysis.progression
    lost = _out_of_reach(scope, silencer)
    # To take out the game's own research is no mistake, unless something of a mod waits for it.
    missed = progression.all_causes_of(thing.ref for thing in lost if not is_builtin(game, thing.ref))
    removed_on_purpose = set(removed_research(game)).difference(cause.ref for cause in missed)

    def severity(cause: Cause) -> Severity:
        """Return "note" for research that was removed on purpose, and "warning" for any other cause."""
        return "note" if cause.ref in removed_on_purpose else "warning"

    held_up_counts = Counter((thing.cause.kind, thing.cause.ref) for thing in lost)
    causes = list(progression.all_causes_of(thing.ref for thing in lost))
    causes.sort(key=lambda cause: -held_up_counts[cause.kind, cause.ref])
    for cause in causes:
        if game.get(cause.ref).loaded:
            fault = RootCause(cause, progression.has_scripts and cause.kind != "no-machine")
            yield make_finding(game, cause.kind, cause.ref, fault, severity(cause), fields=_FIELDS.get(cause.kind, ()))

    # A name that nothing defines already has its finding, on the nearest prototype that names it.
    first_users: dict[Ref, Ref] = {}
    for thing in lost:
        if not game.get(thing.cause.ref).loaded:
            first_users.setdefault(thing.cause.ref, thing.ref)
    reported = {cause.ref for cause in causes if cause.kind == "unreachable"}
    for ref, cause, _ in lost:
        if ref not in reported and (explanation := progression.why_not(ref, _MOST_STEPS)):
            root = first_users.get(cause.ref, cause.ref)
            yield make_finding(game, "unreachable", ref, HeldUp(ref, explanation), severity(cause), cause=root)
    yield from _script_notes(scope)


def _script_notes(scope: Scope) -> Iterator[Finding]:
    """Yield a note for each thing that a script is assumed to provide, unless `script_unlocks` confirms it."""
    game = scope.analysis.game
    for provision in scope.analysis.progression.provided.values():
        if not provision.declared and (scope.everything or provision.mod in game.mod_set.documented):
            note = make_finding(game, "from-script", provision.ref, FromScript(provision), "note")
            yield replace(note, source_line=provision.source_line)


def _out_of_reach(scope: Scope, silencer: Silencer) -> list[_OutOfReach]:
    """Return the unreachable technologies and recipes to report, those nearest to their root cause first."""
    game, progression = scope.analysis.game, scope.analysis.progression
    lost = []
    for prototype in (*game.technologies.values(), *game.recipes.values()):
        if progression.is_reachable(prototype.ref) or not _should_be_reachable(scope, prototype):
            continue
        if nearest := progression.cause_of(prototype.ref):
            cause, distance = nearest
            if not silencer.silences(cause.kind, cause.ref):
                lost.append(_OutOfReach(prototype.ref, cause, distance))
    return sorted(lost, key=lambda thing: thing.distance)


def _should_be_reachable(scope: Scope, prototype: Prototype) -> bool:
    """Return whether players see a prototype, and the documented mods are to blame if they cannot get it."""
    game, ref = scope.analysis.game, prototype.ref
    if not is_shown(game, ref):
        return False
    if isinstance(prototype, Recipe) and is_disposal(prototype):
        # A recipe that destroys something is missed only by those who can have that thing.
        waste = prototype.ingredients[0].ref
        has_waste = scope.analysis.progression.is_reachable(waste) or (is_shown(game, waste) and scope.owns(waste))
        return has_waste and scope.owns(ref)
    return scope.owns(ref) or scope.was_reachable(ref)


def late_ingredients(analysis: Analysis, wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    """Yield a note for each recipe that, however it is unlocked, comes before one of its ingredients can be had."""
    game, progression = analysis.game, analysis.progression
    machines_by_needs: dict[MachineNeeds, _RecipeMachines] = {}
    for name, recipe in game.recipes.items():
        if recipe.hidden or name in analysis.roles or not progression.is_reachable(recipe.ref):
            continue
        technologies = [Ref("technology", technology) for technology in game.unlocked_by.get(name, ())]
        # None stands for the start of the game.
        unlocks = [None] if recipe.enabled else [ref for ref in technologies if progression.is_reachable(ref)]
        if not unlocks or is_disposal(recipe) or not wanted(recipe.ref):
            continue
        needs = game.machine_needs(recipe)
        if needs not in machines_by_needs:
            machines_by_needs[needs] = _recipe_machines(game, progression, recipe)
        machines = machines_by_needs[needs]
        # A furnace's recipe shows only once its ingredient is put in, so it may as well be there from the start.
        if recipe.enabled and machines.are_all_furnaces:
            continue
        faults = [_first_late_ingredient(analysis, recipe, unlock, machines.first) for unlock in unlocks]
        if faults[0] and all(faults):
            yield make_finding(game, "late-ingredient", recipe.ref, faults[0], "note", fields=("ingredients",))


def _recipe_machines(game: Game, progression: Progression, recipe: Recipe) -> _RecipeMachines:
    """Return when a recipe's first machine can be had, and whether all its machines are furnaces."""
    machines = game.machines_for(recipe)
    reaches = [progression.reach(machine.ref) for machine in machines]
    first = min((reach for reach in reaches if reach), key=lambda reach: reach.rank, default=None)
    return _RecipeMachines(first, {machine.subtype for machine in machines} == {"furnace"})


def _first_late_ingredient(
    analysis: Analysis, recipe: Recipe, unlock: Ref | None, first_machine: Reach | None
) -> LateIngredient | None:
    """Return the first ingredient that cannot be had yet when `unlock` gives the recipe, or None if all can."""
    game, progression = analysis.game, analysis.progression
    at_unlock = progression.reach(unlock) if unlock else None
    # A recipe is as good as locked until there is a machine for it.
    packs_had = 0
    for moment in (at_unlock, first_machine):
        if moment and moment.packs:
            packs_had = max(packs_had, progression.packs.index(moment.packs[-1]) + 1)
    later_packs = progression.packs[packs_had:]
    for ingredient in recipe.ingredients:
        reach = progression.reach(ingredient.ref)
        if reach is None or not game.get(ingredient.ref).loaded:
            continue
        if late := tuple(pack for pack in reach.packs if pack in later_packs):
            return LateIngredient(unlock, ingredient.ref, late)
        if unlock and progression.comes_after(ingredient.ref, unlock.name):
            return LateIngredient(unlock, ingredient.ref, tuple(Ref("technology", name) for name in reach.technologies))
    return None
