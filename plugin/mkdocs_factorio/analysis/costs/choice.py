"""Picks one way for each good, such that every loop among them gains."""

import heapq
from collections.abc import Iterable, Iterator
from enum import Enum, auto

import numpy as np

from mkdocs_factorio.analysis.costs.loops import TOLERANCE, Loop
from mkdocs_factorio.analysis.costs.network import Network, Option, Way
from mkdocs_factorio.analysis.costs.preference import Preference, Purpose
from mkdocs_factorio.analysis.graph import components

_FLUID_PRICE = 0.1
# What cannot be automated loses a tie.
_PRICES = {Purpose.GATHERED: 10.0, Purpose.LOOT: 1000.0}
_HIGHEST_PRICE = 1e290
# A loop must save a tenth to replace the way that starts it.
_SAVING = 0.9
# Any other way must be so many times cheaper to replace an earlier one.
_BARGAIN = 10
_MOST_ROUNDS = 16
_LARGEST_LOOP = 1000


class _Why(Enum):
    COMPLETES = auto()
    PREFERRED = auto()
    BREEDS = auto()
    BARGAIN = auto()


def choose(network: Network) -> dict[int, Way]:
    """The goods that are left out cannot be made."""
    while True:
        choice = _Choice(network)
        choice.start()
        for _ in range(_MOST_ROUNDS):
            if not choice.improve():
                break
        if not network.avoid(choice.lacking()):
            return choice.ways()


class _Choice:
    """A price is a rough count of the raw resources in one unit; a lack is the same for goods that cannot be made."""

    def __init__(self, network: Network) -> None:
        self._refs = network.refs
        self._options = network.options
        self._in_huge_loops = network.in_huge_loops
        self._goods = sorted(range(len(network.refs)), key=network.refs.__getitem__)
        self._chosen: dict[int, Option | None] = {}
        self._price = [1.0] * len(self._goods)
        self._lack = [1.0] * len(self._goods)
        # The most kinds of science pack that any step towards each good needs.
        self._packs = [0] * len(self._goods)
        # As bits: each good and all that goes into it.
        self._upstream = [0] * len(self._goods)
        self._tried: set[tuple[int, Way]] = set()
        self._bred: set[int] = set()
        self._loops: dict[tuple[tuple[int, Way], ...], Loop] = {}

    def ways(self) -> dict[int, Way]:
        return {good: option.way for good in self._goods if (option := self._chosen[good])}

    def lacking(self) -> set[int]:
        return {good for good in self._goods if self._lack[good]}

    def start(self) -> None:
        """Works up from raw resources, always taking the best option whose inputs are settled, so no loop forms."""
        waiting: dict[tuple[int, int], int] = {}
        users: list[list[tuple[int, int]]] = [[] for _ in self._goods]
        ready: list[tuple[Preference, float, float, int, int, int]] = []
        order = {good: place for place, good in enumerate(self._goods)}

        def offer(good: int, index: int) -> None:
            option = self._options[good][index]
            heapq.heappush(ready, (self._preference(option), *self._worth(good, option), order[good], index, good))

        def settle(good: int, option: Option | None) -> None:
            self._chosen[good] = option
            for user in users[good]:
                waiting[user] -= 1
                if not waiting[user] and user[0] not in self._chosen:
                    offer(*user)

        def settle_ready() -> None:
            while ready:
                preference, lack, price, _, index, good = heapq.heappop(ready)
                if good not in self._chosen:
                    self._lack[good], self._price[good], self._packs[good] = lack, price, preference.packs
                    settle(good, self._options[good][index])

        for good in self._goods:
            for index, option in enumerate(self._options[good]):
                waiting[good, index] = len(option.way.inputs)
                for needed in option.way.inputs:
                    users[needed].append((good, index))
                if not option.way.inputs:
                    offer(good, index)
        settle_ready()
        for good in self._to_break():
            if good not in self._chosen:
                settle(good, None)
                settle_ready()
        self._appraise([good] for good in self._chosen)

    def _to_break(self) -> Iterator[int]:
        """The unsettled goods, those first that hold up the others; within a loop, the least likely to be made."""
        unsettled = [good for good in self._goods if good not in self._chosen]

        def needs(good: int) -> list[int]:
            inputs = (needed for option in self._options[good] for needed in option.way.inputs)
            return [needed for needed in inputs if needed not in self._chosen]

        def least_likely(good: int) -> tuple[object, ...]:
            best = self._options[good][:1]
            return [(option.preference, len(option.way.inputs) < 2) for option in best], self._refs[good]

        for group in list(components(unsettled, needs)):
            yield from sorted(group, key=least_likely, reverse=True)

    def _preference(self, option: Option) -> Preference:
        """An ingredient that can be gathered early, but is costed by a later recipe, makes its users as late."""
        preference = option.preference
        packs = max(map(self._packs.__getitem__, option.way.inputs), default=0)
        return preference._replace(packs=packs) if packs > preference.packs else preference

    def _worth(self, good: int, option: Option) -> tuple[float, float]:
        """The lack and price of one unit."""
        way = option.way
        if not way.inputs:
            unit = _FLUID_PRICE if self._refs[good].type == "fluid" else 1
            return 0, unit * _PRICES.get(option.preference.purpose, 1)
        lack = price = 0.0
        for needed, amount in way.inputs.items():
            lack += self._lack[needed] * amount
            price += self._price[needed] * amount
        made = way.outputs[good]
        return min(lack / made, _HIGHEST_PRICE), min(price / made, _HIGHEST_PRICE)

    def _inputs(self, good: int) -> Iterable[int]:
        option = self._chosen[good]
        return option.way.inputs if option else ()

    def _loop(self, group: list[int]) -> Loop:
        key = tuple(
            (good, option.way) for good in sorted(group, key=self._refs.__getitem__) if (option := self._chosen[good])
        )
        if key not in self._loops:
            self._loops[key] = Loop([good for good, _ in key], dict(key))
        return self._loops[key]

    def _appraise(self, groups: Iterable[list[int]]) -> None:
        for group in groups:
            upstream, packs, inside = 0, 0, set(group)
            for good in group:
                upstream |= 1 << good
                if option := self._chosen[good]:
                    packs = max(packs, option.preference.packs)
                    for needed in option.way.inputs.keys() - inside:
                        upstream |= self._upstream[needed]
                        packs = max(packs, self._packs[needed])
            for good in group:
                self._upstream[good], self._packs[good] = upstream, packs
            if len(group) == 1:
                option = self._chosen[good]
                self._lack[good], self._price[good] = self._worth(good, option) if option else (1, 1)
                continue
            loop = self._loop(group)
            assert loop.unit_crafts is not None
            for values in (self._lack, self._price):
                per_craft = [
                    sum(values[needed] * amount for needed, amount in way.inputs.items() if needed not in inside)
                    for way in loop.ways
                ]
                for good, value in zip(loop.goods, (np.array(per_craft) @ loop.unit_crafts).tolist(), strict=True):
                    values[good] = min(value, _HIGHEST_PRICE)

    def improve(self) -> bool:
        """Moves goods to better options, loops included, and says whether any was tried."""
        moves = {good: move for good in self._goods if (move := self._better(good))}
        before = {good: self._chosen[good] for good in moves}
        for good, (option, _) in moves.items():
            self._chosen[good] = option
        undone = bool(moves)
        while undone:
            groups = list(components(self._goods, self._inputs))
            undone = False
            for group in groups:
                if len(group) > 1 and (len(group) > _LARGEST_LOOP or self._loop(group).unit_crafts is None):
                    if len(group) > _LARGEST_LOOP:
                        self._in_huge_loops.update(group)
                    moved = [good for good in group if good in moves and self._chosen[good] is not before[good]]
                    # Moves that save cannot make a loop lose, so the others are taken back first.
                    for good in [good for good in moved if moves[good][1] is _Why.PREFERRED] or moved:
                        self._chosen[good] = before[good]
                        undone = True
            if not undone:
                self._appraise(groups)
        for good, (option, why) in moves.items():
            self._tried.add((good, option.way))
            if why is _Why.BREEDS and self._chosen[good] is option:
                self._bred.add(good)
        return bool(moves)

    def _better(self, good: int) -> tuple[Option, _Why] | None:
        current, options = self._chosen[good], self._options[good]
        if len(options) <= (current is not None):
            return None
        found = []
        for index, option in enumerate(options):
            lack, price = self._worth(good, option)
            if option is not current and (why := self._why_move(good, option, lack, price)):
                found.append((why is not _Why.COMPLETES, self._preference(option), price, index, why))
        if not found:
            return None
        *_, index, why = min(found)
        return options[index], why

    def _why_move(self, good: int, option: Option, lack: float, price: float) -> _Why | None:
        current, lack_now, price_now = self._chosen[good], self._lack[good], self._price[good]
        loops = any(self._upstream[needed] >> good & 1 for needed in option.way.inputs)
        if lack < _SAVING * lack_now and (loops or not lack or current is None):
            return _Why.COMPLETES
        if (good, option.way) in self._tried or (lack and not lack_now):
            return None
        if current is None or option.preference.standing < current.preference.standing:
            return _Why.PREFERRED
        new, old = self._preference(option), self._preference(current)
        if loops or good in option.way.breeds or good in self._bred:
            return _Why.BREEDS if price < _SAVING * price_now and _may_undercut(new, old) else None
        if price * _BARGAIN < price_now and _may_undercut(new, old):
            return _Why.BARGAIN
        if price_now * _BARGAIN < price and _may_undercut(old, new):
            return None
        return _Why.PREFERRED if (new, price) < (old, price_now * (1 - TOLERANCE)) else None


def _may_undercut(cheap: Preference, dear: Preference) -> bool:
    """Whether a saving can outweigh being later: only without more science packs, and never against a resource."""
    if dear.purpose == Purpose.EXTRACTED or cheap.purpose > Purpose.MADE:
        return False
    return (cheap.standing, cheap.packs) <= (dear.standing, dear.packs)
