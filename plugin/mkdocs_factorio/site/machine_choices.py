"""This module lists the machines that a reader can pick for each stage of a production line, and the default."""

import hashlib
from base64 import urlsafe_b64encode
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.production_line import ProductionLines, Work
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Machine, Recipe, Ref
from mkdocs_factorio.model.sources import Source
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
        self._other_locations = cache(lambda some: frozenset(self._progression.locations.reached).difference(some))
        self._defaults: dict[tuple[str, Era | None, Ref | None], int] = {}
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

    def default_position(self, choice: MachineChoice, era: Era | None, location: Ref | None) -> int:
        """Return the position in the list, which must not be empty, of the machine that is picked at first."""
        key = choice.key, era, location
        if key not in self._defaults:
            machine = self._analysis.default_machines.machine(choice.machines, era, location)
            self._defaults[key] = [other.name for other in choice.machines].index(machine.name)
        return self._defaults[key]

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
        reach = self._progression.assumed_reach(machine.ref)
        return reach is None, reach.rank if reach else 0

    def _make_choice(self, names: tuple[str, ...]) -> MachineChoice:
        """Return the list of the machines with these names, under a key that is made from the names."""
        digest = hashlib.blake2b(ascii(names).encode(), digest_size=6).digest()
        return MachineChoice(urlsafe_b64encode(digest).decode(), tuple(self._game.machines[name] for name in names))
