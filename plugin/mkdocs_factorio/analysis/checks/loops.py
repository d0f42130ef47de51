"""This module has the rule `free-loop`: recipes that together give more than they take."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.finding import Fault, Finding, make_finding
from mkdocs_factorio.analysis.checks.gains import TOLERANCE, FlowsByStep, NetFlow, gaining_cycles, smallest_cycle, taken
from mkdocs_factorio.analysis.graph import closure
from mkdocs_factorio.analysis.progression.visibility import never_finishes
from mkdocs_factorio.analysis.rates import machine_rate
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ingredient, Machine, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import HOME

_FEWEST_FOLDED = 10


@dataclass(frozen=True)
class FreeLoop(Fault):
    """A recipe gives more than it takes, alone or with others."""

    # The other recipes and the boilers of the cycle.
    others: tuple[Ref, ...]
    # What is left over for each craft of the recipe.
    surplus: tuple[tuple[Ref, float], ...] = field(compare=False)
    # The machines whose built-in productivity it takes.
    machines: tuple[Ref, ...] = field(default=(), compare=False)


def free_loops(analysis: Analysis, _wanted: Callable[[Ref], bool]) -> Iterator[Finding]:
    """Yield a finding for each recipe that makes something from nothing, alone, with other recipes or with boilers."""
    search = _LoopSearch(analysis)
    findings = [*search.single_recipes(), *search.recipe_cycles()]
    yield from findings
    search.add_boilers()
    yield from search.boiler_cycles({finding.ref for finding in findings})


class _LoopSearch:
    """This searches the recipes that a player can use for free loops, each in the machine where it yields most."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._game = analysis.game
        self._recipes = {recipe.ref: recipe for recipe in self._game.recipes.values() if _is_in_play(analysis, recipe)}
        self._steps: dict[Ref, Recipe | Source] = dict(self._recipes)
        self._machines = self._most_productive_machines()
        # The plain flows are those without a machine's built-in productivity.
        self._plain_flows = {ref: _net_flow(recipe) for ref, recipe in self._recipes.items()}
        self._flows = dict(self._plain_flows)
        for ref, machine in self._machines.items():
            rate = machine_rate(self._game, self._recipes[ref], machine)
            if rate.crafts_per_second > 0:
                yields = {made: amount / rate.crafts_per_second for made, amount in rate.products_per_second.items()}
                self._flows[ref] = _net_flow(self._recipes[ref], yields)

    def _most_productive_machines(self) -> dict[Ref, Machine]:
        """Return, by recipe, the reachable machine with the most built-in productivity, where there is such a one."""
        # A machine that burns fuel does use something up.
        productive = {
            machine.ref
            for machine in self._game.machines.values()
            if machine.base_productivity > 0
            and machine.energy_source.type not in ("burner", "fluid")
            and self._analysis.progression.is_reachable(machine.ref)
        }
        if not productive:
            return {}
        best = {}
        for ref, recipe in self._recipes.items():
            if machines := [machine for machine in self._game.machines_for(recipe) if machine.ref in productive]:
                best[ref] = max(machines, key=lambda machine: machine.base_productivity)
        return best

    def single_recipes(self) -> Iterator[Finding]:
        """Yield a finding for each recipe that uses nothing up and gives back more of an ingredient than it takes."""
        recipes = [recipe for ref, recipe in self._recipes.items() if _multiplies(recipe, self._flows[ref])]
        for category, refs in grouped((recipe.categories[0], recipe.ref) for recipe in recipes).items():
            # A machine that copies any item is one decision, however many recipes it takes.
            topic = category if len(refs) >= _FEWEST_FOLDED else ""
            for ref in refs:
                yield replace(self._loop_finding(ref, {ref: 1}), topic=topic)

    def recipe_cycles(self) -> Iterator[Finding]:
        """Yield a finding for each gaining cycle of recipes. One that takes a free fluid is a farm, and is left out."""
        free = _free_fluids(self._analysis, self._plain_flows)
        candidates = {}
        for ref, flow in self._flows.items():
            inputs = taken(flow)
            if inputs and free.isdisjoint(inputs):
                candidates[ref] = flow
        for culprit, runs in gaining_cycles(candidates, self._blame_order):
            if self._temperatures_fit(runs):
                yield self._loop_finding(culprit, runs)

    def add_boilers(self) -> None:
        """Add the reachable boilers to the steps. The earliest stands for all that convert the same amounts."""
        ranks = {}
        for source in self._analysis.sources:
            if source.kind == "boiled" and (reach := self._analysis.progression.source_reach(source)):
                ranks[source] = reach.rank
        earliest_first = sorted(ranks, key=ranks.__getitem__)
        for amounts, boilers in grouped(
            (tuple(_net_flow(boiler).items()), boiler) for boiler in earliest_first
        ).items():
            ref = boilers[0].origin
            if amounts and ref not in self._steps:
                # It gives its fluid at every temperature that one of them does.
                products = tuple(product for boiler in boilers for product in boiler.products)
                self._steps[ref] = replace(boilers[0], products=products)
                self._plain_flows[ref] = self._flows[ref] = dict(amounts)

    def boiler_cycles(self, reported: set[Ref]) -> Iterator[Finding]:
        """Yield a finding for each cycle of fluids that gives a boiler back more than it took in.

        Any other gain is paid for by the boiler's heat. The recipes in `reported` are left out.
        """
        boiler_inputs = set()
        candidates = {}
        for ref, flow in self._flows.items():
            inputs = taken(flow)
            if ref.type == "entity":
                boiler_inputs.update(inputs)
            if inputs and ref not in reported and all(material.type == "fluid" for material in inputs):
                candidates[ref] = flow
        for culprit, runs in gaining_cycles(candidates, self._blame_order, boiler_inputs):
            has_boiler = any(step not in self._recipes for step in runs)
            if culprit.type == "recipe" and has_boiler and self._temperatures_fit(runs):
                yield self._loop_finding(culprit, runs)

    def _temperatures_fit(self, runs: Mapping[Ref, float]) -> bool:
        """Return whether a cycle gives its fluids as hot or cold as it needs them, so that no heating pays for it."""
        steps = [self._steps[ref] for ref in runs]
        given: dict[Ref, list[float]] = {}
        for step in steps:
            for product in step.products:
                if product.ref.type == "fluid" and product.ref.name in self._game.fluids:
                    given.setdefault(product.ref, []).append(self._game.temperature_of(product))
        for step in steps:
            for ingredient in step.ingredients:
                temperatures = given.get(ingredient.ref)
                if temperatures and not any(_accepts(ingredient, temperature) for temperature in temperatures):
                    return False
        return True

    def _blame_order(self, ref: Ref) -> tuple[bool, bool, bool, bool, float]:
        """Return the key that sorts first the step of a cycle that the mod's author would want to look at."""
        prototype = self._game.get(ref)
        mod = self._game.mod_set.get(prototype.mod)
        is_builtin = mod is not None and mod.builtin
        is_generated = ref.name in self._analysis.roles
        gain = sum(self._flows[ref].values())
        return ref.type != "recipe", not self._game.is_documented(prototype), is_builtin, is_generated, -gain

    def _loop_finding(self, culprit: Ref, runs: dict[Ref, float]) -> Finding:
        """Return the finding for a cycle, with its surplus. It names productive machines only if it needs them."""
        flows: FlowsByStep = self._flows
        machines = tuple(dict.fromkeys(self._machines[ref].ref for ref in runs if ref in self._machines))
        plain_runs = smallest_cycle({ref: self._plain_flows[ref] for ref in runs}) if machines else {}
        if culprit in plain_runs:
            flows, machines, runs = self._plain_flows, (), plain_runs
        gained: dict[Ref, float] = defaultdict(float)
        for step, count in runs.items():
            for ref, amount in flows[step].items():
                gained[ref] += amount * count / runs[culprit]
        surplus = tuple((ref, amount) for ref, amount in gained.items() if amount > TOLERANCE)
        fault = FreeLoop(tuple(ref for ref in runs if ref != culprit), surplus, machines)
        return make_finding(self._game, "free-loop", culprit, fault, fields=("results", "ingredients"))


def _is_in_play(analysis: Analysis, recipe: Recipe) -> bool:
    """Return whether a recipe has ingredients and can finish, and is either reachable, or visible and unlockable."""
    if recipe.parameter or not recipe.ingredients or never_finishes(recipe):
        return False
    unlocked = recipe.enabled or recipe.name in analysis.game.unlocked_by
    return (unlocked and not recipe.hidden) or analysis.progression.reach(recipe.ref) is not None


def _free_fluids(analysis: Analysis, flows: FlowsByStep) -> set[Ref]:
    """Return the fluids that are pumped at home or made of nothing, and the fluids that are made of those alone."""
    starts = []
    for source in analysis.sources:
        if source.kind == "pumped" and source.natural and (not source.locations or HOME in source.locations):
            starts.append(source.products[0].ref)
    for recipe in analysis.game.recipes.values():
        if not recipe.ingredients and not recipe.hidden:
            starts += [product.ref for product in recipe.products if product.ref.type == "fluid"]

    def made_from(fluid: Ref, free: Set[Ref]) -> Iterator[Ref]:
        """Yield the fluids of each recipe that uses this fluid and takes only free ones."""
        for name in analysis.game.used_in.get(fluid, ()):
            flow = flows.get(Ref("recipe", name), {})
            if all(material in free for material in taken(flow)):
                yield from (ref for ref in flow if ref.type == "fluid")

    return set(closure(starts, made_from))


def _net_flow(step: Recipe | Source, yields: Mapping[Ref, float] | None = None) -> dict[Ref, float]:
    """Return what one run gives less what it takes, without what cancels out. `yields` replace its own products."""
    flow: dict[Ref, float] = defaultdict(float, yields or {})
    for ingredient in step.ingredients:
        flow[ingredient.ref] -= ingredient.amount
    if yields is None:
        for product in step.products:
            flow[product.ref] += product.amount
    return {ref: amount for ref, amount in flow.items() if abs(amount) > TOLERANCE}


def _multiplies(recipe: Recipe, flow: NetFlow) -> bool:
    """Return whether a recipe uses nothing up, not even heat, and gives back more of an ingredient than it takes."""
    needs_temperature = any(entry.minimum_temperature or entry.maximum_temperature for entry in recipe.ingredients)
    # One that merely gets its tool back, and gives something else, is a generator and no cycle.
    gains_an_ingredient = any(ingredient.ref in flow for ingredient in recipe.ingredients)
    return gains_an_ingredient and not needs_temperature and not taken(flow)


def _accepts(ingredient: Ingredient, temperature: float) -> bool:
    """Return whether a temperature is within the bounds of a fluid ingredient."""
    low, high = ingredient.minimum_temperature, ingredient.maximum_temperature
    return (low is None or low <= temperature) and (high is None or temperature <= high)
