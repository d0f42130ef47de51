"""Traces many demands at once, stage by stage. Each array has one entry for each demand."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mkdocs_factorio.analysis.costs.loops import TOLERANCE, Array, Indices
from mkdocs_factorio.analysis.costs.network import Way
from mkdocs_factorio.analysis.costs.stages import Stage, stages
from mkdocs_factorio.model.prototypes import Ref

# Goods and amounts.
Demand = tuple[tuple[int, float], ...]

_DEMANDS_AT_ONCE = 2048


class Trace(NamedTuple):
    # What is needed from outside; negative for what is left over.
    goods: Indices
    balance: Array
    # The first steps: the good that each is run for, and its crafts.
    step_goods: Indices
    step_crafts: Array
    step_count: int


class Factory:
    def __init__(self, chosen: Mapping[int, Way], refs: Sequence[Ref]) -> None:
        self.refs = refs
        made = {good: way for good, way in chosen.items() if way.inputs}
        self.stages = stages(made)
        self.stage_of = {good: index for index, stage in enumerate(self.stages) for good in stage.goods}
        # The goods that may be left over. Every other one is made exactly as needed.
        self.spare = {good for way in made.values() if len(way.outputs) > 1 for good in way.outputs}
        self.spare.update(good for stage in self.stages if stage.loop for good in stage.goods)

    def trace(self, demands: Sequence[Demand], most_steps: int) -> Iterator[tuple[Demand, Trace]]:
        # Neighbours in this order share most of their stages.
        end = len(self.stages)
        ordered = sorted(demands, key=lambda demand: min(self.stage_of.get(good, end) for good, _ in demand))
        for start in range(0, len(ordered), _DEMANDS_AT_ONCE):
            batch = ordered[start : start + _DEMANDS_AT_ONCE]
            with np.errstate(all="ignore"):
                traces = _Sweep(self, batch, most_steps).run()
            yield from zip(batch, traces, strict=True)


class _Sweep:
    def __init__(self, factory: Factory, demands: Sequence[Demand], most_steps: int) -> None:
        self._factory = factory
        self._size = len(demands)
        self._most_steps = most_steps
        self._used: dict[int, Array] = {}
        self._made: dict[int, Array] = {}
        self._due: list[int] = []
        self._step_counts = np.zeros(self._size, np.intp)
        self._step_goods = np.zeros((self._size, most_steps), np.intp)
        self._step_crafts = np.zeros((self._size, most_steps))
        for column, demand in enumerate(demands):
            for good, amount in demand:
                if good not in self._used:
                    self._use(good, np.zeros(self._size))
                self._used[good][column] += amount

    def run(self) -> list[Trace]:
        last = -1
        while self._due:
            index = heapq.heappop(self._due)
            if index > last:
                last, stage = index, self._factory.stages[index]
                self._run_loop(stage) if stage.loop else self._run_alone(stage)
        refs = self._factory.refs
        touched = self._used.keys() | self._made.keys()
        goods = np.array(sorted(touched, key=lambda good: (refs[good].type != "item", refs[good].name, good)), np.intp)
        balance = np.array([self._need(good) for good in goods.tolist()]).reshape(len(goods), self._size).T
        columns, rows = np.nonzero(balance)
        goods, amounts = goods[rows], balance[columns, rows]
        ends = np.searchsorted(columns, np.arange(self._size + 1)).tolist()
        return [
            Trace(goods[start:end], amounts[start:end], made[:count], crafts[:count], count)
            for start, end, made, crafts, count in zip(
                ends, ends[1:], self._step_goods, self._step_crafts, self._step_counts.tolist(), strict=False
            )
        ]

    def _use(self, good: int, amounts: Array) -> None:
        if good in self._used:
            self._used[good] += amounts
            return
        self._used[good] = amounts
        if good in self._factory.stage_of:
            heapq.heappush(self._due, self._factory.stage_of[good])

    def _need(self, good: int) -> Array:
        """Negative for a surplus."""
        used, made = self._used.get(good), self._made.get(good)
        if made is None:
            return np.zeros(self._size) if used is None else used
        if used is None:
            return -made
        need = used - made
        need[abs(need) < 10 * TOLERANCE * made] = 0
        return need

    def _run_alone(self, stage: Stage) -> None:
        way, first = stage.ways[0], stage.goods[0]
        if first not in self._factory.spare:
            self._craft(way, self._used.pop(first) / way.outputs[first], first)
            return
        runs = np.array([self._need(good) / way.outputs[good] for good in stage.goods])
        reasons = np.array(stage.goods)[runs.argmax(axis=0)] if len(runs) > 1 else first
        self._craft(way, np.maximum(runs.max(axis=0), 0), reasons)

    def _run_loop(self, stage: Stage) -> None:
        assert stage.loop
        needs = np.array([self._need(good) for good in stage.goods])
        columns = np.flatnonzero((needs > 0).any(axis=0))
        if columns.size:
            crafts, reasons = np.zeros((len(stage.ways), self._size)), np.zeros((len(stage.ways), self._size), np.intp)
            crafts[:, columns], reasons[:, columns] = stage.loop.crafts(needs[:, columns])
            for way, runs, goods in zip(stage.ways, crafts, reasons, strict=True):
                self._craft(way, runs, goods)

    def _craft(self, way: Way, crafts: Array, reasons: Indices | int) -> None:
        running = crafts != 0
        if not running.any():
            return
        columns = (running & (self._step_counts < self._most_steps)).nonzero()[0]
        if columns.size:
            places = self._step_counts[columns]
            self._step_goods[columns, places] = reasons if isinstance(reasons, int) else reasons[columns]
            self._step_crafts[columns, places] = crafts[columns]
        self._step_counts += running
        for good, amount in way.inputs.items():
            self._use(good, crafts * amount)
        for good, amount in way.outputs.items():
            if good in self._made:
                self._made[good] += crafts * amount
            elif good in self._factory.spare:
                self._made[good] = crafts * amount
