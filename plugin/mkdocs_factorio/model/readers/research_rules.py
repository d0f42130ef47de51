"""Finds what the game refuses in the technology tree as a whole: its cycles, its levels and its science packs."""

from collections.abc import Iterator
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.locale.localised_string import split_level
from mkdocs_factorio.model.prototypes import Problem, Ref


def research_problems(game: Game) -> Iterator[Problem]:
    """Yield the faults of technologies and labs that only show beside other prototypes."""
    yield from _cycle_problems(game)
    if not game.has_base_game:
        return
    yield from _level_problems(game)
    if game.series != "2.1":
        yield from _non_tool_pack_problems(game)
    if game.series != "1.1":
        yield from _missing_lab_problems(game)


def _level_problems(game: Game) -> Iterator[Problem]:
    """Yield a problem for each level that does not start where the one before it ends. The first may be any level."""
    series = grouped((split_level(name).stem, name) for name in game.technologies)
    for names in series.values():
        levels = sorted((game.technologies[name] for name in names), key=lambda technology: technology.level)
        for earlier, later in pairwise(levels):
            # `drill` and `drill-1` are both level 1, and nothing says that the game minds.
            if earlier.level == later.level:
                continue
            if earlier.max_level is None:
                yield Problem("invalid-prototype", later.ref, "level-after-infinite", (("name", earlier.name),))
            elif later.level != earlier.max_level + 1:
                details = (("name", earlier.name), ("level", later.level), ("last", earlier.max_level))
                yield Problem("invalid-prototype", later.ref, "level-not-next", details)


def _non_tool_pack_problems(game: Game) -> Iterator[Problem]:
    """Yield a problem for each science pack of a technology or lab that is not of the type `tool`."""
    uses = [(technology.ref, technology.packs) for technology in game.technologies.values()]
    uses += [(machine.ref, machine.lab_inputs) for machine in game.machines.values()]
    for user, packs in uses:
        for pack in packs:
            if pack.name in game.items and game.items[pack.name].subtype != "tool":
                yield Problem("invalid-prototype", user, "pack-not-tool", (("name", pack.name),))


def _missing_lab_problems(game: Game) -> Iterator[Problem]:
    """Yield a problem for each technology whose science packs no single lab takes."""
    # The game asks this of hidden and disabled technologies too, and any lab will do, built or not.
    labs = {frozenset(machine.lab_inputs) for machine in game.machines.values() if machine.subtype == "lab"}
    has_lab = cache(lambda packs: any(packs <= inputs for inputs in labs))
    for technology in game.technologies.values():
        packs = technology.packs
        if packs and all(pack.name in game.items for pack in packs) and not has_lab(frozenset(packs)):
            pack_names = ", ".join(f"'{pack.name}'" for pack in packs)
            yield Problem("no-lab", technology.ref, "no-lab", (("packs", pack_names),))


def _cycle_problems(game: Game) -> Iterator[Problem]:
    """Yield a problem for each cycle among the technologies' prerequisites."""
    prerequisites = {name: list(tech.prerequisites) for name, tech in game.technologies.items()}
    while True:
        try:
            TopologicalSorter(prerequisites).prepare()
        except CycleError as error:
            cycle: list[str] = error.args[1][::-1]
            # With one link cut, the next round finds another cycle.
            prerequisites[cycle[0]].remove(cycle[1])
            yield Problem("prerequisite-cycle", Ref("technology", cycle[0]), "cycle", (("cycle", tuple(cycle)),))
        else:
            return
