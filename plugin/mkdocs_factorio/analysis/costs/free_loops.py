"""This module finds the loops that make something from nothing. `check` warns of each, and costs cut each open."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.costs.cycles import fewest_gaining_runs, gaining_cycles, net_flow
from mkdocs_factorio.analysis.costs.goods import Flows, Goods
from mkdocs_factorio.analysis.graph import closure
from mkdocs_factorio.analysis.progression import Progression
from mkdocs_factorio.analysis.progression.visibility import never_finishes
from mkdocs_factorio.analysis.rates import machine_rate
from mkdocs_factorio.analysis.roles import totals
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.prototypes import Product, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import HOME, surfaces

# Sources of these kinds turn one thing into another. All others take from the world.
_CONVERSIONS = ("boiled", "spoiled", "burnt", "launched")
# A smaller surplus is rounding.
_LEAST_SURPLUS = 1e-7


class Loop(NamedTuple):
    """A loop is a set of recipes and sources that together lose nothing and gain something."""

    # The recipe, entity or item that the mod's author would want to look at, and the loop's other members.
    culprit: Ref
    others: tuple[Ref, ...]
    # What is left over for each run of the culprit.
    surplus: dict[Ref, float]
    # The member that leads back towards the raw resources. Without it, the loop is open.
    closer: Recipe | Source
    # The machines whose built-in productivity it takes.
    machines: tuple[Ref, ...]


@dataclass(frozen=True, slots=True, eq=False)
class _Conversion:
    """This is one run of a recipe or source, or with no `work` the use of a fluid where a range is asked for."""

    work: Recipe | Source | None
    inputs: Flows
    outputs: Flows
    # The machine whose built-in productivity is in the outputs.
    machine: Ref | None = None

    @property
    def ref(self) -> Ref:
        """Return the recipe, or the entity or item that is the source's origin."""
        assert self.work is not None
        return self.work.ref if isinstance(self.work, Recipe) else self.work.origin

    @property
    def is_converter(self) -> bool:
        """Return whether it is the work of a boiler, a fusion machine or another entity that converts a fluid."""
        return isinstance(self.work, Source) and self.work.kind == "boiled"


class FreeLoops:
    """This searches the recipes and sources that a player can use for free loops."""

    def __init__(
        self, game: Game, sources: Sequence[Source], progression: Progression, roles: Mapping[str, str], goods: Goods
    ) -> None:
        self._game = game
        self._sources = sources
        self._progression = progression
        self._roles = roles
        self._goods = goods
        self._conversions = list(self._conversions_in_play())

    @cached_property
    def plain(self) -> list[Loop]:
        """Return the loops that gain at the recipes' own yields, which are the yields that costs count with."""
        return list(self._loops_among(self._conversions))

    @cached_property
    def productive(self) -> list[Loop]:
        """Return the further loops that gain only through the built-in productivity of machines."""
        # A machine that burns fuel does use something up.
        machines = {
            machine.ref
            for machine in self._game.machines.values()
            if machine.base_productivity > 0
            and machine.energy_source.type not in ("burner", "fluid")
            and self._progression.assumed_reach(machine.ref)
        }
        if not machines:
            return []
        closers = {id(loop.closer) for loop in self.plain}
        rest = [step for step in self._conversions if id(step.work) not in closers]
        return list(self._loops_among([self._with_productivity(step, machines) for step in rest]))

    def _conversions_in_play(self) -> Iterator[_Conversion]:
        """Yield what turns goods into others: recipes by name, sources as they are reached, and uses of a fluid."""
        game, progression = self._game, self._progression
        for _, recipe in sorted(game.recipes.items()):
            if recipe.parameter or never_finishes(recipe):
                continue
            is_offered = not recipe.hidden and (recipe.enabled or recipe.name in game.unlocked_by)
            if is_offered or progression.assumed_reach(recipe.ref):
                yield _Conversion(recipe, *self._goods.flows(recipe.ingredients, recipe.products))
        order = {}
        for source in self._sources:
            if source.kind in _CONVERSIONS and (reach := progression.assumed_reach(source)):
                order[source] = reach.rank, source.origin
        for source in sorted(order, key=order.__getitem__):
            yield _Conversion(source, *self._goods.flows((*source.ingredients, *source.rocket_parts), source.products))
        for given, wanted in self._goods.substitutes():
            yield _Conversion(None, {given: 1}, {wanted: 1})

    def _with_productivity(self, step: _Conversion, productive: Set[Ref]) -> _Conversion:
        """Return a step as it runs in the most productive of these machines, or unchanged if none can run it."""
        recipe = step.work
        if not isinstance(recipe, Recipe):
            return step
        machines = [machine for machine in self._game.machines_for(recipe) if machine.ref in productive]
        if not machines:
            return step
        machine = max(machines, key=lambda machine: machine.base_productivity)
        rate = machine_rate(self._game, recipe, machine)
        if not rate.crafts_per_second > 0:
            return step
        plain_yields = totals(recipe.products)
        products = []
        for product in recipe.products:
            if product.amount > 0:
                share = product.amount / plain_yields[product.ref]
                amount = share * rate.products_per_second.get(product.ref, 0) / rate.crafts_per_second
                products.append(Product.exactly(product.ref, amount, product.temperature))
        return _Conversion(recipe, *self._goods.flows(recipe.ingredients, products), machine.ref)

    def _loops_among(self, steps: Sequence[_Conversion]) -> Iterator[Loop]:
        """Yield the loops of one step, then those that take no free fluid and no boiler, then those of fluids alone."""
        for step in steps:
            if self._multiplies_its_ingredient(step):
                yield self._loop({step: 1}, step)

        # A cycle that takes a free fluid is a farm, and the gain of one with a boiler is paid for by the heat.
        free = self._free_fluids()
        dry = [step for step in steps if step.inputs and free.isdisjoint(step.inputs) and not step.is_converter]
        closers = set()
        for cycle, closer in gaining_cycles(dry, range(len(self._goods.all)), self._closer_of):
            # One that gains only what nothing else makes is that thing's generator.
            if runs := fewest_gaining_runs(cycle, self._made_elsewhere(cycle)):
                closers.add(closer)
                yield self._loop(runs, closer)

        # Neither excuses a cycle that multiplies the very fluid that goes into a boiler.
        wet = [step for step in steps if step.inputs and step not in closers and self._takes_only_fluids(step)]
        boiled = self._goods_of({ref for step in wet if step.is_converter for ref in self._refs_of(step.inputs)})
        # Water that is free at home may be scarce on another planet.
        has_other_planets = len(surfaces(self._game)) > 1
        for cycle, closer in gaining_cycles(wet, boiled, self._closer_of):
            is_harmful = has_other_planets or any(step.is_converter for step in cycle)
            if is_harmful and (runs := fewest_gaining_runs(cycle, boiled)):
                yield self._loop(runs, closer)

    def _refs_of(self, flows: Flows) -> set[Ref]:
        """Return the items and fluids of some flows, whatever their temperatures."""
        return {self._goods.all[good].ref for good in flows}

    def _goods_of(self, refs: Container[Ref]) -> set[int]:
        """Return the numbers of these items and fluids, at every temperature."""
        return {number for number, good in enumerate(self._goods.all) if good.ref in refs}

    def _takes_only_fluids(self, step: _Conversion) -> bool:
        return all(ref.type == "fluid" for ref in self._refs_of(step.inputs))

    def _multiplies_its_ingredient(self, step: _Conversion) -> bool:
        """Return whether a step uses nothing up, and gives back more of an ingredient than it takes."""
        if step.work is None or step.inputs:
            return False
        # One that merely gets its tool back, and gives something else, is a generator.
        return not self._refs_of(step.outputs).isdisjoint(entry.ref for entry in step.work.ingredients)

    def _free_fluids(self) -> set[int]:
        """Return the fluids that are pumped at home or made of nothing, and those that recipes make of these alone."""
        starts = []
        for source in self._sources:
            if source.kind == "pumped" and source.natural and (not source.locations or HOME in source.locations):
                starts.append(source.products[0].ref)
        for recipe in self._game.recipes.values():
            if not recipe.ingredients and not recipe.hidden:
                starts += [product.ref for product in recipe.products if product.ref.type == "fluid"]
        recipes = {step.ref.name: step for step in self._conversions if isinstance(step.work, Recipe)}

        def made_from(fluid: Ref, free: Set[Ref]) -> Iterator[Ref]:
            """Yield the fluids of each recipe that uses this fluid and takes only free ones."""
            for name in self._game.used_in.get(fluid, ()):
                if name in recipes and self._refs_of(recipes[name].inputs) <= free:
                    yield from (ref for ref in self._refs_of(recipes[name].outputs) if ref.type == "fluid")

        return self._goods_of(set(closure(starts, made_from)))

    @cached_property
    def _makers(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the recipes and the origins of sources that give each item or fluid, recycling and barrels aside."""
        pairs = []
        for source in self._sources:
            pairs += [(product.ref, source.origin) for product in source.products]
        for step in self._conversions:
            if isinstance(step.work, Recipe) and step.work.name not in self._roles:
                pairs += [(ref, step.ref) for ref in self._refs_of(step.outputs)]
        return grouped(pairs)

    def _made_elsewhere(self, cycle: Sequence[_Conversion]) -> set[int]:
        """Return the goods of a cycle, but for those whose only maker is one of its steps."""
        members = {step.ref for step in cycle if step.work}
        goods = set()
        for step in cycle:
            for good in net_flow(step):
                makers = self._makers.get(self._goods.all[good].ref, ())
                if len(makers) != 1 or makers[0] not in members:
                    goods.add(good)
        return goods

    @cached_property
    def _depths(self) -> dict[Ref, int]:
        """Return the fewest steps that lead from raw resources to each item and fluid, without recycling."""
        starts = []
        for source in self._sources:
            if source.bulk and source.kind not in _CONVERSIONS:
                starts += [product.ref for product in source.products]
        takers = defaultdict(list)
        for step in self._conversions:
            if isinstance(step.work, Recipe) and self._roles.get(step.work.name) == "recycling":
                continue
            for ref in self._refs_of(step.inputs):
                takers[ref].append(step)
            if step.work and not step.work.ingredients:
                starts += self._refs_of(step.outputs)
        # What nothing makes is the absent game's, or a script's.
        starts += [ref for ref in takers if ref not in self._makers]
        depths = dict.fromkeys(starts, 0)
        waiting = list(depths)
        for ref in waiting:  # The list grows as it is walked, shallowest first.
            for step in takers[ref]:
                if all(depths.get(taken, math.inf) <= depths[ref] for taken in self._refs_of(step.inputs)):
                    new = self._refs_of(step.outputs).difference(depths)
                    depths |= dict.fromkeys(new, depths[ref] + 1)
                    waiting += new
        return depths

    def _deepest(self, refs: Set[Ref]) -> float:
        """Return the depth of the most processed of these items and fluids."""
        return max((self._depths.get(ref, math.inf) for ref in refs), default=0)

    def _closer_of(self, cycle: Sequence[_Conversion]) -> _Conversion:
        """Return the step of a cycle that gives the others nothing more processed than it takes.

        If several do, it is the likeliest culprit. To cut a loop there leaves the way from raw resources whole.
        """
        circulating = {ref for step in cycle for ref in self._refs_of(step.inputs)}

        def leads_forward(step: _Conversion) -> bool:
            return self._deepest(self._refs_of(step.outputs) & circulating) > self._deepest(self._refs_of(step.inputs))

        works = [step for step in cycle if step.work]
        return min(works, key=lambda step: (leads_forward(step), self._blame_order(step)))

    def _blame_order(self, step: _Conversion) -> tuple[bool, bool, bool, bool, float]:
        """Return the key that sorts first the step of a cycle that the mod's author would want to look at."""
        prototype = self._game.get(step.ref)
        mod = self._game.mod_set.get(prototype.mod)
        is_builtin = mod is not None and mod.builtin
        is_source = isinstance(step.work, Source)
        is_generated = not is_source and step.ref.name in self._roles
        gain = sum(net_flow(step).values())
        return not self._game.is_documented(prototype), is_builtin, is_source, is_generated, -gain

    def _loop(self, runs: Mapping[_Conversion, float], closer: _Conversion) -> Loop:
        """Return the loop in which each step runs so often, with its culprit and its surplus."""
        works = [step for step in runs if step.work]
        culprit = min(works, key=self._blame_order)
        gained: dict[Ref, float] = defaultdict(float)
        for step in works:
            for good, amount in net_flow(step).items():
                gained[self._goods.all[good].ref] += amount * runs[step] / runs[culprit]
        assert closer.work is not None
        return Loop(
            culprit=culprit.ref,
            others=tuple(dict.fromkeys(step.ref for step in works if step.ref != culprit.ref)),
            surplus={ref: amount for ref, amount in gained.items() if amount > _LEAST_SURPLUS},
            closer=closer.work,
            machines=tuple(dict.fromkeys(step.machine for step in works if step.machine)),
        )
