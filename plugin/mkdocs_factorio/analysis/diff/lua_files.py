"""This module names the changed Lua files whose effect two dumps cannot show."""

from collections.abc import Iterator
from typing import NamedTuple

from mkdocs_factorio.analysis.dump.values import Dump, Record


class _ChangedFile(NamedTuple):
    """This is a Lua file's record in each dump. The record is empty on a side that lacks the file."""

    path: str
    before: Record
    after: Record

    @property
    def was_run(self) -> bool:
        """Return whether the later load ran the file or, if it was removed, the earlier one."""
        return bool((self.after or self.before)["run"])


def _changed_files(before: Dump, after: Dump) -> Iterator[_ChangedFile]:
    """Yield each Lua file that differs, came or went, but not those of a dependency that only one side has."""
    if "lua_files" not in before or "lua_files" not in after:
        return
    old, new = before["lua_files"], after["lua_files"]
    documented = {*before.get("documented", ()), *after.get("documented", ())}
    for mod in sorted((old.keys() & new.keys()) | documented):
        folder = "" if documented == {mod} else f"{mod}/"
        old_files, new_files = old.get(mod, {}), new.get(mod, {})
        for path in sorted(old_files.keys() | new_files.keys()):
            file = _ChangedFile(folder + path, old_files.get(path, {}), new_files.get(path, {}))
            if file.before.get("digest") != file.after.get("digest"):
                yield file


def changed_but_not_run(before: Dump, after: Dump) -> tuple[str, ...]:
    """Return the paths of the changed Lua files that the load did not run."""
    return tuple(file.path for file in _changed_files(before, after) if not file.was_run)


def changed_and_partly_run(before: Dump, after: Dump, *, without_effect: bool) -> tuple[str, ...]:
    """Return the paths of the Lua files that ran, but with a changed branch that was skipped.

    If the change is `without_effect` on any prototype, every changed file whose code may be conditional counts.
    """
    keys = ("skipped", "conditional") if without_effect else ("skipped",)
    return tuple(
        file.path
        for file in _changed_files(before, after)
        if file.was_run and any(file.before.get(key) != file.after.get(key) for key in keys)
    )
