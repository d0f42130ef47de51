"""This module turns a game's recipes and sources into ways between nodes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mkdocs_factorio.analysis.costs.effort import (
    GATHERED_BY_HAND,
    HANDED_OUT,
    MINED_ITEM,
    PUMPED_FLUID,
    Expense,
    MachineExpenses,
    handling_effort,
    mining_effort,
)
from mkdocs_factorio.analysis.costs.free_loops import FreeLoops
from mkdocs_factorio.analysis.costs.goods import Flows, Goods
from mkdocs_factorio.analysis.costs.nodes import HOME_NUMBER, Nodes
from mkdocs_factorio.analysis.costs.overrides import Overrides
from mkdocs_factorio.analysis.costs.shipping import shipping_ways
from mkdocs_factorio.analysis.costs.ways import Supply, Way
from mkdocs_factorio.analysis.progression import Progression, Reach
from mkdocs_factorio.analysis.progression.visibility import never_finishes
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.launches import rocket_ingredients
from mkdocs_factorio.model.prototypes import Ingredient, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.options import AnalysisOptions

Work = Recipe | Source

# What grows back, or is too plentiful to run out.
_LIVING = ("tree", "plant", "fish")
_FROM_THE_WORLD = ("mined", "pumped", "harvested", "collected")
_CRAFTS_FROM_CROP_TO_SEED = 2
# Every way has at least this effort, so that no cycle is free.
_LEAST_EFFORT = 1e-4
# Among work that is out of reach, this is added for a craft that gains from nothing or never finishes.
_EFFORT_OF_A_TRICK = 1e5


class Network:
    """The network holds every way to get each good on each location."""

    def __init__(
        self,
        game: Game,
        sources: Sequence[Source],
        progression: Progression,
        roles: Mapping[str, str],
        options: AnalysisOptions,
        goods: Goods,
        free_loops: FreeLoops,
    ) -> None:
        self.game = game
        self.progression = progression
        self.roles = roles
        self._loop_closers = {_key_of(loop.closer) for loop in free_loops.plain}
        self._expenses = MachineExpenses(game, progression)
        self._reaches: dict[Ref | Source, dict[int, Reach | None]] = {}

        # Sorted, so that the order in which a mod defines things changes no result.
        works: list[Work] = [game.recipes[name] for name in sorted(game.recipes)]
        works += sorted(sources, key=lambda source: (source.kind, source.origin))
        self.nodes = Nodes(game, goods, progression.locations.reached)
        self.overrides = Overrides(game, goods.refs, options)
        # What one rocket takes on the starting planet.
        self.rocket: Flows = goods.flows(rocket_ingredients(game), ()).inputs

        unplaced: list[Way] = []
        for work in works:
            unplaced += self._ways_of(work)
        endless = {way.first_output for way in unplaced if self._gives_endless_fluid(way)}
        self._endless_fluids = {self.nodes.refs[good] for good in endless}
        self.ways: list[Way] = []
        for way in (*unplaced, *self._ways_without_work()):
            self.ways += self._on_each_location(way)
        self.ways += shipping_ways(game, self.nodes, progression)

    def reach_by_location(self, work: Work) -> dict[int, Reach | None]:
        """Return when work can first be done on each location. If it never can, that is None where it would be done."""
        key = _key_of(work)
        if key not in self._reaches:
            allowed = self.progression.locations.of(work)
            reaches = {
                number: self.progression.reach_at(key, location)
                for number, location in enumerate(self.nodes.locations)
                if location in allowed
            }
            self._reaches[key] = reaches or {HOME_NUMBER: self.progression.assumed_reach(key)}
        return self._reaches[key]

    def is_reversal(self, way: Way) -> bool:
        """Return whether a way recycles an item or empties a barrel, and so says nothing of where things come from."""
        return isinstance(way.via, Recipe) and way.via.name in self.roles and len(way.via.ingredients) == 1

    def raw_weight(self, ref: Ref) -> float:
        """Return what one unit of a raw resource counts for, beside a mined item."""
        return PUMPED_FLUID if ref in self._endless_fluids else mining_effort(ref)

    def may_run_for(self, way: Way, node: int) -> bool:
        """Return whether a way may be run to make a node, which it may not where the author prefers another recipe."""
        preferred = self.overrides.recipes.get(self.nodes.refs[node])
        if way.via is None or preferred is None:
            return True
        recipe = self.game.recipes[preferred]
        return way.via is recipe or self.nodes.location_of(node) not in self.reach_by_location(recipe)

    def _is_preferred(self, work: Work) -> bool:
        return isinstance(work, Recipe) and work.name in self.overrides.recipes.values()

    def _gives_endless_fluid(self, way: Way) -> bool:
        """Return whether a way pumps a fluid or draws it from the air."""
        if way.inputs or self.nodes.refs[way.first_output].type != "fluid":
            return False
        return isinstance(way.via, Recipe) or (way.via is not None and way.via.kind == "pumped")

    def _on_each_location(self, way: Way) -> Iterator[Way]:
        """Yield a copy of a way between goods for each location where it can be done, as a way between nodes."""
        if way.via is None:
            reaches = dict.fromkeys(range(len(self.nodes.locations)), way.reach)
        elif self._is_preferred(way.via):
            reaches = dict.fromkeys(self.reach_by_location(way.via))
        else:
            reaches = self.reach_by_location(way.via)
        for location, reach in reaches.items():
            inputs, outputs = (self.nodes.on_location(location, flows) for flows in (way.inputs, way.outputs))
            is_unreached = reach is None and way.via is not None and not self._is_preferred(way.via)
            yield Way(way.via, inputs, outputs, way.expense, Supply.OUT_OF_REACH if is_unreached else way.supply, reach)

    def _ways_of(self, work: Work) -> Iterator[Way]:
        """Yield the way between goods that a recipe or source is. If it takes nothing, yield one for each product."""
        is_preferred = self._is_preferred(work)
        is_void = isinstance(work, Recipe) and (work.parameter or self.roles.get(work.name) == "voiding")
        inputs, outputs = self.nodes.goods.flows(self._used_up_by(work), work.products)
        if not outputs or (is_void and not is_preferred):
            return
        refs = self.nodes.refs
        machine = self._expenses.of_one_craft(work)
        supply = self._supply_of(work)
        is_endless = isinstance(work, Recipe) and never_finishes(work)
        is_trick = (is_endless or _key_of(work) in self._loop_closers) and not is_preferred
        if inputs:
            effort = machine.effort + handling_effort((refs[good], amount) for good, amount in outputs.items())
            effort += GATHERED_BY_HAND if self._is_done_by_hand(work) else _LEAST_EFFORT
            way = Way(work, inputs, outputs, Expense(effort, machine.joules), supply)
            yield _as_trick(way) if is_trick else way
            return
        for good, amount in outputs.items():
            share = machine.times(1 / amount)
            effort = share.effort + self._extraction_effort(work, refs[good], amount)
            way = Way(work, {}, {good: 1}, Expense(effort, share.joules), supply)
            yield _as_trick(way) if is_trick else way

    def _extraction_effort(self, work: Work, ref: Ref, amount_at_a_time: float) -> float:
        """Return the effort of taking one unit from the world, or from a recipe that needs no ingredients."""
        if self._is_done_by_hand(work):
            return GATHERED_BY_HAND * mining_effort(ref) / min(1, amount_at_a_time)
        if isinstance(work, Source) and work.kind != "pumped":
            return mining_effort(ref)
        return PUMPED_FLUID if ref.type == "fluid" else MINED_ITEM

    def _is_done_by_hand(self, work: Work) -> bool:
        """Return whether only a character can take a raw resource in this way."""
        if isinstance(work, Source):
            return not work.bulk
        machines = () if work.ingredients else self.game.machines_for(work)
        return bool(machines) and all(machine.is_character for machine in machines)

    def _supply_of(self, work: Work) -> Supply:
        """Return the kind of supply that work is by itself, whatever its ingredients are."""
        if isinstance(work, Source) and work.kind in ("loot", "gathered"):
            is_living = work.kind == "gathered" and self.game.catalog.subtype(*work.origin) in _LIVING
            return Supply.BROUGHT if is_living else Supply.RUNS_OUT
        return Supply.BROUGHT if self._is_done_by_hand(work) else Supply.LOCAL

    def _ways_without_work(self) -> Iterator[Way]:
        """Yield what is declared raw or handed out, and the use of a fluid where a range of heat is asked for."""
        goods, game = self.nodes.goods, self.game
        for given, wanted in goods.substitutes():
            yield Way(None, {given: 1}, {wanted: 1}, Expense(_LEAST_EFFORT))
        for number, good in enumerate(goods.all):
            ref = good.ref
            if ref in self.overrides.recipes:
                continue
            is_of_absent_game = not game.has_base_game and ref.name not in game.of_type(ref.type)
            if ref in self.overrides.raw or is_of_absent_game:
                yield Way(None, {}, {number: 1}, Expense(mining_effort(ref)))
            elif (reach := self.progression.assumed_reach(ref)) and _is_handed_out(reach):
                yield Way(None, {}, {number: 1}, Expense(HANDED_OUT * mining_effort(ref)), Supply.RUNS_OUT, reach)

    def _used_up_by(self, work: Work) -> Sequence[Ingredient]:
        """Return the ingredients that count in a cost. Mining fluid does not, and the rocket of a launch does."""
        if isinstance(work, Recipe):
            return work.ingredients
        if work.kind in _FROM_THE_WORLD and not self._uses_up_its_seed(work):
            return ()
        return (*work.ingredients, *work.rocket_parts)

    def _uses_up_its_seed(self, source: Source) -> bool:
        """Return whether a source is a harvest whose seed is not made from its own crop, which would be a resource."""
        if source.kind != "harvested":
            return False
        game = self.game
        seed_and_its_ingredients = {entry.ref for entry in source.ingredients}
        for _ in range(_CRAFTS_FROM_CROP_TO_SEED):
            names = [name for ref in seed_and_its_ingredients for name in game.made_by.get(ref, ())]
            for name in names:
                if name not in self.roles:
                    seed_and_its_ingredients.update(entry.ref for entry in game.recipes[name].ingredients)
        return seed_and_its_ingredients.isdisjoint(product.ref for product in source.products)


def _key_of(work: Work) -> Ref | Source:
    """Return what stands for a recipe or source in a set, and is quick to hash."""
    return work.ref if isinstance(work, Recipe) else work


def _as_trick(way: Way) -> Way:
    """Return a way as the very last to be used, because it gains from nothing or never finishes."""
    effort = min(way.expense.effort, _EFFORT_OF_A_TRICK) + _EFFORT_OF_A_TRICK * max(way.outputs.values())
    return replace(way, expense=Expense(effort), supply=Supply.OUT_OF_REACH)


def _is_handed_out(reach: Reach) -> bool:
    """Return whether an item or fluid first comes from the start of the game, a script or a technology."""
    return reach.via is None or (isinstance(reach.via, Ref) and reach.via.type == "technology")
