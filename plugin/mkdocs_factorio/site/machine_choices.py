"""This module lists the machines that a reader can pick for each stage of a production line, and the default."""

import hashlib
from base64 import urlsafe_b64encode
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.production_line import ProductionLines, Work
from mkdocs_factorio.analysis.rates import at_work
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Machine, Recipe, Ref
from mkdocs_factorio.model.sources import Source
from mkdocs_factorio.model.world import HOME
from mkdocs_factorio.site.directory import is_hidden

_MOST_MACHINES = 40


class MachineChoice(NamedTuple):
    """A machine choice is a list of machines to pick from, which many stages share."""

    # Made from the names, so that a page never meets another list under it in a browser's cache.
    key: str
    machines: tuple[Machine, ...]


class MachineChoices:
    """This class makes the calculator's lists of machines for one game. It holds no words."""

    def __init__(self, analysis: Analysis, machines_of: Callable[[Recipe], list[Machine]]) -> None:
        self._analysis = analysis
        self._game = analysis.game
        self._progression = analysis.progression
        self._machines_of = machines_of
        self._of_work: dict[str | Work, MachineChoice] = {}
        self._of_source = cache(self._offered_machines)
        self._choice = cache(self._make_choice)
        self._visited = cache(self._find_visited)
        self._built_on = cache(self._find_built_on)
        self._other_locations = cache(lambda some: frozenset(self._progression.locations.reached).difference(some))
        self._defaults: dict[tuple[str, frozenset[Ref] | None, Ref | None], int] = {}
        self.lines = ProductionLines(analysis)

    def for_work(self, work: Work) -> MachineChoice:
        """Return the machines that a reader can pick for a recipe or a source."""
        key = work.name if isinstance(work, Recipe) else work
        if key not in self._of_work:
            machines = (
                self._machines_of(work) if isinstance(work, Recipe) else self._of_source(self._machine_refs(work))
            )
            self._of_work[key] = self._choice(tuple(machine.name for machine in machines[:_MOST_MACHINES]))
        return self._of_work[key]

    def all_choices(self) -> Iterator[MachineChoice]:
        """Yield each list of machines that a stage of any production line can have, once."""
        boilers = (source for source in self._analysis.sources if source.kind == "boiled")
        works: list[Work] = [*self._game.recipes.values(), *self.lines.extractors, *boilers]
        yield from {choice.key: choice for choice in map(self.for_work, works)}.values()

    def barred_locations(self, machine: Machine) -> frozenset[Ref]:
        """Return the locations within reach where the machine cannot stand."""
        return self._other_locations(self._progression.locations.of_entity(machine.ref))

    def default_position(self, choice: MachineChoice, tier: frozenset[Ref] | None, location: Ref | None) -> int:
        """Return the position in the list of the machine that is picked at first.

        That is the fastest that a player has at the location with the tier's science, or else the next that they get.
        """
        key = choice.key, tier, location
        if key not in self._defaults:
            allowed = [machine for machine in choice.machines if location not in self.barred_locations(machine)]
            candidates = allowed or list(choice.machines)
            buildings = [machine for machine in candidates if not machine.is_character] or candidates
            owned = [machine for machine in buildings if self._is_owned(machine, tier, location)]
            self._defaults[key] = choice.machines.index(max(owned, key=self._preference, default=buildings[0]))
        return self._defaults[key]

    def _preference(self, machine: Machine) -> tuple[bool, float]:
        """Return a key that is larger for the machine that players would rather use, mostly for its output.

        Few players pipe steam or heat to a machine that has an electric or a burner rival.
        """
        working = at_work(self._game, machine)
        return machine.energy_source.type not in ("fluid", "heat"), working.speed * (1 + working.productivity)

    def _is_owned(self, machine: Machine, tier: frozenset[Ref] | None, location: Ref | None) -> bool:
        """Return whether a player with the tier's science packs can have the machine at the location."""
        reach = self._progression.reach(machine.ref)
        if reach is None or tier is None or not tier.issuperset(reach.packs):
            return False
        # A planet's own machines can take no more packs than the journey there.
        built_on = self._built_on(machine.ref)
        return not built_on or location in built_on or not built_on.isdisjoint(self._visited(tier))

    def _made_on(self, item: Ref) -> set[Ref]:
        """Return the locations where a recipe makes the item, apart from recycling, barrelling and voiding."""
        recipes = (name for name in self._game.made_by.get(item, ()) if name not in self._analysis.roles)
        return {place for name in recipes for place in self._progression.locations.of(self._game.recipes[name])}

    def _find_built_on(self, machine: Ref) -> set[Ref]:
        """Return the locations where the machine's item is made, or else those where it can stand."""
        made = {location for item in self._game.placed_by.get(machine, ()) for location in self._made_on(item)}
        return made or set(self._progression.locations.of_entity(machine))

    def _find_visited(self, tier: frozenset[Ref]) -> set[Ref]:
        """Return the locations where a player must have been to have these science packs."""
        return {HOME}.union(*(made for made in map(self._made_on, tier) if len(made) == 1))

    def _machine_refs(self, source: Source) -> tuple[Ref, ...]:
        """Return the machines that work a source. For a pumped fluid, those are all pumps that give it."""
        return self._pumps_by_fluid.get(source.products[0].ref, ()) if source.kind == "pumped" else source.machines

    @cached_property
    def _pumps_by_fluid(self) -> dict[Ref, tuple[Ref, ...]]:
        """Return the pumps that give each fluid.

        A pump that has a fluid of its own is a source by itself, but a choice like any other.
        """
        pumped = (source for source in self._analysis.sources if source.kind == "pumped")
        pumps = dict.fromkeys((source.products[0].ref, pump) for source in pumped for pump in source.machines)
        return dict(grouped(pumps))

    def _offered_machines(self, refs: tuple[Ref, ...]) -> list[Machine]:
        """Return these machines earliest first, without characters, and hidden ones only if there is no other."""
        machines = [self._game.machines[ref.name] for ref in refs if ref.name in self._game.machines]
        buildings = [machine for machine in machines if not machine.is_character]
        visible = [machine for machine in buildings if not is_hidden(machine)]
        return sorted(visible or buildings, key=self._rank)

    def _rank(self, machine: Machine) -> tuple[bool, float]:
        """Return a key that sorts machines by how early a player gets them, with those out of reach last."""
        reach = self._progression.reach(machine.ref)
        return reach is None, reach.rank if reach else 0

    def _make_choice(self, names: tuple[str, ...]) -> MachineChoice:
        """Return the list of the machines with these names, under a key that is made from the names."""
        digest = hashlib.blake2b(ascii(names).encode(), digest_size=6).digest()
        return MachineChoice(urlsafe_b64encode(digest).decode(), tuple(self._game.machines[name] for name in names))
