"""This module holds a project against an earlier version of its mods, and against the game without them."""

import json
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from operator import methodcaller

from mkdocs_factorio.analysis.diff import Diff, compare
from mkdocs_factorio.analysis.diff.result import ChangedFinding, Mismatch
from mkdocs_factorio.analysis.diff.variants import with_variants
from mkdocs_factorio.analysis.dump import Dump, is_dump_file, make_dump, read_dump
from mkdocs_factorio.analysis.dump.sections import dumped_refs
from mkdocs_factorio.disk.inputs import Inputs, recording
from mkdocs_factorio.disk.scratch import scratch_folder
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.migrations import read_renames
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.mods.base_revision import earlier_mods
from mkdocs_factorio.mods.request import user_path
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.stored_results import StoredResult
from mkdocs_factorio.pipeline.variants import in_each_variant
from mkdocs_factorio.speed.worker import Worker


def saved_dump(project: Project, against: str) -> Dump | None:
    """Return the dump in the file that `against` names, or None if it names a git ref, a folder or a zip."""
    path = user_path(against, project.config.load)
    return read_dump(path) if is_dump_file(path) else None


@contextmanager
def earlier_project(project: Project, against: str) -> Iterator[Project]:
    """Yield the project as it was at a git ref, or in a folder or zip. Its files last as long as the context."""
    with scratch_folder() as scratch:
        yield project.with_mods(earlier_mods(against, project.config.load, project.mod_set, scratch))


def load_both(project: Project, earlier: Project, against: str) -> None:
    """Run the Lua of both projects side by side. If both fail, the error of today's mods is the one raised."""
    earlier.start_loading()
    _ = project.analysis
    try:
        _ = earlier.analysis
    except FactorioError as error:
        raise FactorioError(f"The mods as they were at '{against}' do not load: {error}") from None


def _stored_dump(project: Project) -> StoredResult:
    """Return the place of a project's dump in the cache. A pull request's `diff` and its preview need the same two."""
    # This option differs between those commands, and only matters until the mods are found.
    load_options = replace(project.config.load, is_portal_from_file=False)
    return StoredResult("dumps", project, [load_options, project.config.analysis])


def _cached_dump(project: Project) -> Dump | None:
    """Return a project's dump from the cache, or None if it has none that still holds."""
    stored = None if project.config.load.from_dump else _stored_dump(project).read()
    return json.loads(stored) if stored else None


def _cache_dump(project: Project, dump: Dump, inputs: Inputs) -> None:
    """Store one side's dump with its own part of `inputs`, so that an edit to the other side does not outdate it."""
    if not project.config.load.from_dump:
        own_inputs = inputs.inside(mod.files.location for mod in project.mod_set.mods)
        _stored_dump(project).write(own_inputs, json.dumps(dump).encode())


def _new_dumps(project: Project, earlier: Project, against: str) -> tuple[Dump, Dump]:
    """Return the dumps of both sides, the earlier first. Where it pays, they are made in two processes."""
    # With no game, the work is done before another process has started.
    if project.mod_set.game_version and not project.config.load.from_dump:
        with suppress(BrokenExecutor), Worker() as worker:
            worker.hold(Project, project.config, project.mod_set)
            load_both(project, earlier, against)
            # Then the worker finds all Lua in the cache.
            _ = project.baseline
            started = worker.ask(methodcaller("dump"))
            return earlier.dump(), started.result()
    load_both(project, earlier, against)
    return earlier.dump(), project.dump()


def _dumps(project: Project, earlier: Project, against: str) -> tuple[Dump, Dump]:
    """Return the dumps of both sides, the earlier first, from the cache where it has them."""
    cached_old, cached_new = _cached_dump(earlier), _cached_dump(project)
    # What it read then would be missing from the record.
    was_loaded = project.is_loaded
    with recording() as inputs:
        if cached_old:
            old, new = cached_old, cached_new or project.dump()
        elif cached_new:
            load_both(project, earlier, against)
            old, new = earlier.dump(), cached_new
        else:
            old, new = _new_dumps(project, earlier, against)
    if not cached_old:
        _cache_dump(earlier, old, inputs)
    if not cached_new and not was_loaded:
        _cache_dump(project, new, inputs)
    return old, new


def diff_against(project: Project, against: str) -> Diff:
    """Return how a project differs from the base that `against` names, with what shows only in a variant."""
    if (saved := saved_dump(project, against)) is not None:
        diff = compare(saved, project.dump(), read_renames(project.mod_set))
        diff = replace(diff, introduced=_with_faults(diff.introduced, project))
        return replace(diff, mismatches=(*diff.mismatches, Mismatch("variants"))) if project.config.variants else diff
    default = _diff_one_variant(project, against)
    return with_variants(default, in_each_variant(project, lambda variant: _diff_one_variant(variant, against)))


def _diff_one_variant(project: Project, against: str) -> Diff:
    """Return how a project, with its own options alone, differs from its mods at a git ref or in a folder or zip."""
    with earlier_project(project, against) as earlier:
        diff = compare(*_dumps(project, earlier, against), read_renames(project.mod_set))
        return replace(diff, introduced=_with_faults(diff.introduced, project), fixed=_with_faults(diff.fixed, earlier))


def _with_faults(findings: tuple[ChangedFinding, ...], project: Project) -> tuple[ChangedFinding, ...]:
    """Return dumped findings with their typed faults from the project, so that a page can translate them."""
    if not findings:
        return ()
    messages = project.finding_messages
    faults = {(finding.rule, finding.ref, message): finding.fault for finding, message in messages.items()}
    return tuple(replace(told, fault=faults.get((told.rule, told.ref, told.message))) for told in findings)


def _prototype_state(game: Game, ref: Ref) -> object:
    """Return a value that is equal in two games if a prototype is plainly the same in both."""
    prototype = game.get(ref)
    words = prototype.label, prototype.description, prototype.factoriopedia_description
    return prototype, words, prototype.table, game.unlocked_by.get(ref.name) if ref.type == "recipe" else None


def base_game_changes(project: Project) -> Diff | None:
    """Return what the documented mods do to the prototypes that were there before them, or None with no base game."""
    after, before = project.analysis, project.baseline
    if before is None or not before.game.has_base_game:
        return None
    # Writing down what is plainly untouched would be most of the work. Machines say where a recipe is made.
    wanted = {
        ref
        for ref in dumped_refs(before.game)
        if _prototype_state(before.game, ref) != _prototype_state(after.game, ref)
    }
    if any(ref.type == "recipe" for ref in wanted):
        wanted.update(machine.ref for machine in after.game.machines.values() if machine.crafting_categories)
    old, new = (make_dump(side, {}, analysed=False, only=wanted) for side in (before, after))
    return compare(old, new, read_renames(project.mod_set))
