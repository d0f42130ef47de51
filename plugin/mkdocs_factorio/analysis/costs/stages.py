"""Puts the chosen ways in an order in which each is run only once all demand for its goods is known."""

import heapq
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from mkdocs_factorio.analysis.costs.loops import Loop
from mkdocs_factorio.analysis.costs.network import Way
from mkdocs_factorio.analysis.graph import components

# In a large mod, by-products tie most recipes into one loop. Only so many are solved together for their sake,
# and only those where the by-product comes back within so many steps.
_LARGEST_BY_PRODUCT_LOOP = 24
_NEARBY = 3


@dataclass(frozen=True, slots=True)
class Stage:
    """One way, or the ways of one loop, with the goods that they were chosen for."""

    ways: list[Way]
    goods: list[int]
    loop: Loop | None


def stages(chosen: Mapping[int, Way]) -> list[Stage]:
    """Products first. `chosen` holds no raw resource."""
    goods: dict[Way, list[int]] = {}
    for good, way in chosen.items():
        goods.setdefault(way, []).append(good)
    suppliers = {way: [chosen[good] for good in way.inputs if good in chosen] for way in goods}
    # The ways that have less to do for its by-products.
    relieves = {way: [chosen[good] for good in way.outputs if chosen.get(good, way) is not way] for way in goods}
    loops = list(components(goods, suppliers.__getitem__))
    depth: dict[Way, int] = {}
    for loop in loops:
        deepest = max((depth.get(supplier, 0) for way in loop for supplier in suppliers[way]), default=0)
        depth |= dict.fromkeys(loop, deepest + 1)

    found = []
    for group in _in_order(list(_groups(loops, suppliers, relieves)), suppliers, relieves, depth):
        made = [good for way in sorted(group, key=lambda way: -depth[way]) for good in goods[way]]
        system = Loop(made, chosen) if len(group) > 1 else None
        found.append(Stage(system.ways if system else group, made, system))
    return found


_Edges = Mapping[Way, list[Way]]


def _groups(loops: list[list[Way]], suppliers: _Edges, relieves: _Edges) -> Iterator[tuple[int, list[Way]]]:
    """The ways that are solved together, each group with the number of its tangle, raw resources first."""
    loop_of = {way: loop for loop in loops for way in loop}
    for number, tangle in enumerate(components(suppliers, lambda way: suppliers[way] + relieves[way])):
        if len(tangle) <= _LARGEST_BY_PRODUCT_LOOP:
            yield number, tangle
            continue
        inside = set(tangle)
        near = {way: _within_reach(way, suppliers) for way in dict.fromkeys(o for w in tangle for o in relieves[w])}
        edges = {
            way: [other for other in suppliers[way] if other in inside]
            + [other for other in relieves[way] if way in near[other]]
            for way in tangle
        }
        for group in components(tangle, edges.__getitem__):
            if len(group) <= _LARGEST_BY_PRODUCT_LOOP:
                yield number, group
            else:
                yield from ((number, loop_of[way]) for way in group if loop_of[way][0] is way)


def _within_reach(way: Way, suppliers: _Edges) -> set[Way]:
    reached = edge = {way}
    for _ in range(_NEARBY):
        edge = {supplier for each in edge for supplier in suppliers[each]} - reached
        reached = reached | edge
    return reached


def _in_order(
    groups: list[tuple[int, list[Way]]], suppliers: _Edges, relieves: _Edges, depth: Mapping[Way, int]
) -> Iterator[list[Way]]:
    """Each group after its users, and where possible after those that give its goods as by-products."""
    place = {way: index for index, (_, group) in enumerate(groups) for way in group}

    def following(edges: _Edges) -> tuple[list[set[int]], list[int]]:
        after = [{place[other] for way in group for other in edges[way]} - {place[group[0]]} for _, group in groups]
        waits = [0] * len(groups)
        for index in (index for each in after for index in each):
            waits[index] += 1
        return after, waits

    (supplied_by, users), (relieved, helpers) = following(suppliers), following(relieves)
    ready: list[tuple[int, int, int, int]] = []

    def offer(index: int) -> None:
        if not users[index]:
            tangle, group = groups[index]
            waiting = (1, -tangle) if helpers[index] else (0, 0)
            heapq.heappush(ready, (*waiting, -max(depth[way] for way in group), index))

    for index in range(len(groups)):
        offer(index)
    done: set[int] = set()
    while ready:
        index = heapq.heappop(ready)[-1]
        if index in done:
            continue
        done.add(index)
        yield groups[index][1]
        for waits, after in ((users, supplied_by), (helpers, relieved)):
            for other in after[index]:
                waits[other] -= 1
                if not waits[other]:
                    offer(other)
