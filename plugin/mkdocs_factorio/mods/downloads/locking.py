"""What the commands `lock` and `download` do."""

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


def _local_copies(mod_set: ModSet, locked: set[str], options: LoadOptions) -> Iterator[Download]:
    """Another machine lacks the copies that are only on this one, so it gets the same versions from their sources."""
    sources, here = Sources(mod_set.series, options), user_path(".", options)
    request = read_request(options)
    given = {mod.name for mod in (*request.documented, *request.extra)}
    for mod in mod_set.mods:
        if mod.builtin or mod.name in {*given, *locked, *mod_set.downloads, *options.allow_missing}:
            continue
        if is_committed(mod.files.location, here):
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


def _choose(options: LoadOptions, variants: Sequence[Variant]) -> tuple[ModSet, dict[str, Download]]:
    """The default set of mods, and one download of each mod for it and the variants together."""
    default = resolve_mods(options, use_lock=False)
    chosen = dict(default.downloads)

    def resolved(load: LoadOptions) -> ModSet:
        return resolve_mods(load, use_lock=False, previous=replace(default, downloads=dict(chosen)))

    def needs_others(load: LoadOptions) -> list[str]:
        return [name for name, one in resolved(load).downloads.items() if chosen.setdefault(name, one) != one]

    # A variant may rule out the newest version of a shared mod. Its choice holds if the default options can take it.
    with_each_variant(options, variants, lambda load: chosen.update(resolved(load).downloads))
    if any(chosen[name] != one for name, one in default.downloads.items()):
        default = resolved(options)
        chosen.update(default.downloads)
    for variant, names in with_each_variant(options, variants, needs_others).items():
        if names:
            log.warning(f"The variant '{variant}' needs another version of {', '.join(names)}, which is not locked.")

    seen = set(chosen)

    def add_local_copies(load: LoadOptions, mod_set: ModSet) -> None:
        chosen.update((one.name, one) for one in _local_copies(mod_set, seen, load))
        seen.update(mod.name for mod in mod_set.mods)

    add_local_copies(options, default)
    with_each_variant(options, variants, lambda load: add_local_copies(load, resolved(load)))
    return default, chosen


def _warn_of_unavailable(mod_sets: Sequence[ModSet]) -> None:
    for warning in dict.fromkeys(warning for mod_set in mod_sets for warning in unavailable_warnings(mod_set)):
        log.warning(warning)


def lock_project(options: LoadOptions, variants: Sequence[Variant] = ()) -> tuple[Path, Lock]:
    """Chooses anew, whatever the lock file says, and writes it."""
    mod_set, downloads = _choose(options, variants)
    game = mod_set.game_version
    can_be_had = game is not None and may_have_tag(game)
    _warn_of_unavailable([mod_set])
    path = lock_path(read_request(options), options)
    lock = Lock(mod_set.series, game if can_be_had else None, list(downloads.values()))
    write_lock(path, lock)
    return path, lock


def download_project(options: LoadOptions, variants: Sequence[Variant] = ()) -> list[Path]:
    """Fetches what the default options and the variants need, and gives what they use of the cache."""
    mod_set = resolve_mods(options)
    others = with_each_variant(options, variants, lambda load: resolve_mods(load, previous=mod_set))
    mod_sets = [mod_set, *others.values()]
    _warn_of_unavailable(mod_sets)
    downloads = {one for each in mod_sets for one in each.downloads.values()}
    game: list[Path] = []
    # A mod of a variant may need a newer game.
    for version in {each.game_version for each in mod_sets if each.game_version}:
        game += [store.games_folder() / str(version), locale_path(version)]
    return sorted(path for path in (*game, *map(store.zip_path, downloads)) if path.exists())
