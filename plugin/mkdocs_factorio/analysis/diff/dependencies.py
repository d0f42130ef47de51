"""This module compares the mods' dependencies, and the versions in which those were loaded."""

from collections.abc import Iterator

from mkdocs_factorio.analysis.diff.result import DependencyChange
from mkdocs_factorio.analysis.dump.values import Dump
from mkdocs_factorio.mods.game_install import GAME_MODS


def dependency_changes(before: Dump, after: Dump) -> Iterator[DependencyChange]:
    """Yield each entry that differs in a documented mod's info.json, then each dependency in another version."""
    old_entries, new_entries = before.get("dependencies", {}), after.get("dependencies", {})
    for mod in sorted(old_entries.keys() & new_entries.keys()):
        old, new = old_entries[mod], new_entries[mod]
        for name in sorted(old.keys() | new.keys()):
            if old.get(name) != new.get(name):
                yield DependencyChange(name, mod, old.get(name), new.get(name))
    old_versions, new_versions = before.get("mods", {}), after.get("mods", {})
    for name in sorted((old_versions.keys() & new_versions.keys()) - {*GAME_MODS, *after.get("documented", ())}):
        if old_versions[name] != new_versions[name]:
            yield DependencyChange(name, None, old_versions[name], new_versions[name])
