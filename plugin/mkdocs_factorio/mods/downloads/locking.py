"""Carries out the commands `lock` and `download`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.game_locale import locale_path
from mkdocs_factorio.mods.downloads.lock_file import Lock, lock_path, write_lock
from mkdocs_factorio.mods.downloads.sources import Sources
from mkdocs_factorio.mods.git import is_committed
from mkdocs_factorio.mods.left_out import unavailable_warnings
from mkdocs_factorio.mods.mod import Download, ModSet
from mkdocs_factorio.mods.releases import may_have_tag
from mkdocs_factorio.mods.request import read_request, user_path
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.mods.variants import with_each_variant
from mkdocs_factorio.options import LoadOptions, Variant


def _downloads_for_local_copies(mod_set: ModSet, handled: set[str], options: LoadOptions) -> Iterator[Download]:
    """Yield a download of the same version for each dependency that only this machine has. Warn where there is none.

    Mods whose names are in `handled` are passed over.
    """
    sources = Sources(mod_set.series, options)
    project = user_path(".", options)
    request = read_request(options)
    given = {mod.name for mod in (*request.documented, *request.extra)}
    passed_over = {*given, *handled, *mod_set.downloads, *options.allow_missing}
    for mod in mod_set.mods:
        if mod.builtin or mod.name in passed_over or is_committed(mod.files.location, project):
            continue
        try:
            same = next((offer.download for offer in sources.offers(mod.name) if offer.version == mod.version), None)
            cause = "its source has no such version"
        except FactorioError as error:
            same, cause = None, str(error).removesuffix(".")
        if same:
            yield same
        else:
            log.warning(f"{mod.name} {mod.version} is taken from {mod.files.location} and is not locked: {cause}.")


def _choose_downloads(options: LoadOptions, variants: Sequence[Variant]) -> tuple[ModSet, dict[str, Download]]:
    """Return the mods of the default options, and by name one download of each mod that they or a variant need."""
    default = resolve_mods(options, use_lock=False)
    chosen = dict(default.downloads)

    def resolve_with_chosen(load: LoadOptions) -> ModSet:
        """Resolve the mods of these options, preferring the downloads that are chosen so far."""
        return resolve_mods(load, use_lock=False, previous=replace(default, downloads=dict(chosen)))

    def choose_new_and_list_clashes(load: LoadOptions) -> list[str]:
        """Choose the downloads of mods that have none yet, and return the mods that need another than the chosen."""
        clashes = []
        for name, download in resolve_with_chosen(load).downloads.items():
            if name not in chosen:
                chosen[name] = download
            elif chosen[name] != download:
                clashes.append(name)
        return clashes

    # A variant may rule out the newest version of a shared mod. Its choice holds if the default options can take it.
    with_each_variant(options, variants, lambda load: chosen.update(resolve_with_chosen(load).downloads))
    if any(chosen[name] != download for name, download in default.downloads.items()):
        default = resolve_with_chosen(options)
        chosen.update(default.downloads)
    for variant, names in with_each_variant(options, variants, choose_new_and_list_clashes).items():
        if names:
            log.warning(f"The variant '{variant}' needs another version of {', '.join(names)}, which is not locked.")

    handled = set(chosen)

    def choose_for_local_copies(load: LoadOptions, mod_set: ModSet) -> None:
        """Choose a download for each of these mods that only this machine has."""
        for download in _downloads_for_local_copies(mod_set, handled, load):
            chosen[download.name] = download
        handled.update(mod.name for mod in mod_set.mods)

    choose_for_local_copies(options, default)
    with_each_variant(options, variants, lambda load: choose_for_local_copies(load, resolve_with_chosen(load)))
    return default, chosen


def _warn_of_unavailable(mod_sets: Sequence[ModSet]) -> None:
    """Log the warnings about mods that could not be had for any of these sets, each once."""
    warnings: list[str] = []
    for mod_set in mod_sets:
        warnings += unavailable_warnings(mod_set)
    for warning in dict.fromkeys(warnings):
        log.warning(warning)


def lock_project(options: LoadOptions, variants: Sequence[Variant] = ()) -> tuple[Path, Lock]:
    """Choose all versions anew, whatever the lock file says, and write it. Return its path and content."""
    mod_set, downloads = _choose_downloads(options, variants)
    game = mod_set.game_version
    can_be_had = game is not None and may_have_tag(game)
    _warn_of_unavailable([mod_set])
    path = lock_path(read_request(options), options)
    lock = Lock(mod_set.series, game if can_be_had else None, list(downloads.values()))
    write_lock(path, lock)
    return path, lock


def download_project(options: LoadOptions, variants: Sequence[Variant] = ()) -> list[Path]:
    """Fetch what the default options and the variants need, and return the paths in the cache that they use."""
    default = resolve_mods(options)
    by_variant = with_each_variant(options, variants, lambda load: resolve_mods(load, previous=default))
    mod_sets = [default, *by_variant.values()]
    _warn_of_unavailable(mod_sets)
    used: set[Path] = set()
    for mod_set in mod_sets:
        used.update(store.zip_path(download) for download in mod_set.downloads.values())
        # A mod of a variant may need a newer game.
        if version := mod_set.game_version:
            used.update([store.games_folder() / str(version), locale_path(version)])
    return sorted(path for path in used if path.exists())
