"""Puts mods in the game's load order: by depth of the dependency chain, then by name."""

import re
from collections.abc import Collection, Iterable
from graphlib import CycleError, TopologicalSorter

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.mod import Mod


def natural_key(name: str) -> tuple[list[tuple[str, int]], str]:
    """Return a sort key for a name that ignores letter case and puts `mod2` before `mod10`.

    A run of digits compares as a number with another run, and as a digit with anything else.
    """
    parts = re.findall(r"([0-9]{1,100})|(.)", name.lower(), re.DOTALL)
    return [("0", int(digits)) if digits else (character, 0) for digits, character in parts], name


def load_order(mods: Iterable[Mod], missing: Collection[str] = ()) -> tuple[Mod, ...]:
    """Return the mods in the order in which the game loads them, core first. Raise an error on a cycle."""
    by_name = {mod.name: mod for mod in mods}
    # Mods that we go without keep their position, so that the order is the same with and without them.
    loads_after: dict[str, list[str]] = {"base": [], **{name: ["base"] for name in missing if name != "base"}}
    active = {*by_name, *loads_after} - {"core"}
    for mod in by_name.values():
        ordering = [dependency for dependency in mod.dependencies if dependency.prefix not in ("~", "!")]
        loads_after[mod.name] = [dependency.name for dependency in ordering if dependency.name in active]

    depths: dict[str, int] = {}
    try:
        for name in TopologicalSorter(loads_after).static_order():
            depths[name] = 1 + max((depths[other] for other in loads_after[name]), default=0)
    except CycleError as error:
        cycle = " -> ".join(reversed(error.args[1]))
        raise FactorioError(
            f"These mods depend on each other in a cycle: {cycle}. "
            "Remove one of the dependencies, or mark it with '~' so that it does not affect the load order."
        ) from None
    return tuple(
        sorted(by_name.values(), key=lambda mod: (mod.name != "core", depths[mod.name], natural_key(mod.name)))
    )
