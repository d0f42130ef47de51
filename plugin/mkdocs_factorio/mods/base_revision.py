"""Finds the same set of mods as it was at the base of a comparison: a git ref, or an older folder or zip."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.dependencies import without_mods_and_dependents
from mkdocs_factorio.mods.discovery import ModFolder, best_copies, is_mod_folder, mod_folders, mods_at
from mkdocs_factorio.mods.downloads.addresses import split_source
from mkdocs_factorio.mods.downloads.lock_file import LOCK_FILE, lock_path, parse_lock
from mkdocs_factorio.mods.downloads.pins import downloads_not_in_lock, is_from_source, stored_sources
from mkdocs_factorio.mods.files import FolderFiles, list_folder
from mkdocs_factorio.mods.game_install import GameInstall, data_folder, open_game
from mkdocs_factorio.mods.game_search import games_in, is_game_path, pick_game, with_locale_if_allowed
from mkdocs_factorio.mods.git import Repository, repository_of
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.mods.mod import Mod, ModSet
from mkdocs_factorio.mods.pack import read_pack_folder
from mkdocs_factorio.mods.releases import KNOWN_RELEASES
from mkdocs_factorio.mods.request import Request, read_request, user_path
from mkdocs_factorio.mods.resolve import assemble, series_of_mods
from mkdocs_factorio.mods.snapshot import Snapshot
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.text_files import read_bytes


class BaseRequest(NamedTuple):
    """This holds the mods that were asked for at the base revision, and the dependencies that go with them."""

    request: Request
    copies: Sequence[Mod]
    # Gives one of the project's own files as it was, by its path of today.
    read_file: Callable[[Path], bytes | None] = lambda _file: None


def _request_at_base(
    request: Request, current: ModSet, base_copy: Callable[[Mod], Mod | None], removed: Sequence[Mod]
) -> BaseRequest:
    """Return today's request with each mod replaced by its old copy, new mods left out and `removed` ones put back.

    `base_copy` gives a mod as it was at the base revision, or None for one that is new.
    """
    names_today = {mod.name for mod in current.mods}
    old_copies: dict[str, Mod] = {}
    for mod in current.mods:
        old = mod if mod.builtin else base_copy(mod)
        # One mod may have moved out of the folder that a new one has now.
        if old and (old.name == mod.name or old.name not in names_today):
            old_copies[mod.name] = old
    # A mod with no history of its own cannot have been loaded before one that it requires.
    unchanged = [mod for mod in current.mods if old_copies.get(mod.name) is mod]
    loadable = without_mods_and_dependents(unchanged, names_today.difference(old_copies))
    for mod in unchanged:
        if mod.name not in loadable:
            del old_copies[mod.name]
    new_names = names_today.difference(old_copies)
    # What a new mod builds on is no part of the change, so it stays loaded.
    names = [name for name in request.names if name not in new_names]
    for mod in current.mods:
        if mod.name not in new_names:
            continue
        for dependency in mod.dependencies:
            if (dependency.is_required or dependency.is_recommended) and dependency.name in old_copies:
                names.append(dependency.name)
    documented = [old_copies[mod.name] for mod in request.documented if mod.name in old_copies]
    extra = [old_copies[mod.name] for mod in request.extra if mod.name in old_copies]
    old_request = replace(request, documented=best_copies([*documented, *removed]), extra=extra, names=names)
    return BaseRequest(old_request, [old for old in old_copies.values() if not old.builtin])


def _documented_parents(request: Request, options: LoadOptions) -> list[Path]:
    """Return the folders whose every mod is documented, so that a mod that has gone from one counts as removed."""
    named = [user_path(path, options) for path in options.mods or (".",)]
    whole = [path for path in named if path.is_dir() and not is_mod_folder(path)]
    locations = (mod.files.location for mod in request.documented)
    return [location.parent for location in locations if any(location.is_relative_to(path) for path in whole)]


def _base_from_path(path: Path, request: Request, options: LoadOptions, current: ModSet) -> BaseRequest:
    """Return the request for a base that is an older copy of a mod, a repository or a pack, in a folder or zip."""
    if request.pack and path.is_dir() and not is_mod_folder(path):
        folder = ModFolder(path, options.limits)
        return BaseRequest(replace(request, mods_dir=folder, pack=read_pack_folder(folder)), [])
    mods_in_path = best_copies(mods_at(path, options.limits))
    # By the name that each has today.
    old_copies = {mod.name: mod for mod in mods_in_path}
    is_one_mod = len(mods_in_path) == 1 and (path.is_file() or is_mod_folder(path))
    if is_one_mod and not current.get(mods_in_path[0].name):
        if len(request.documented) != 1:
            raise FactorioError(f"this is {mods_in_path[0].name}, which is none of the mods in the wiki.", path)
        # The one documented mod has been renamed since.
        old_copies = {request.documented[0].name: mods_in_path[0]}
    if request.pack:
        others = [mod for mod in request.pack.copies if mod.name not in old_copies]
        return BaseRequest(replace(request, pack=replace(request.pack, copies=[*others, *mods_in_path])), [])

    def base_copy(mod: Mod) -> Mod | None:
        """Return a mod's old copy, None if it is new, or the mod itself if the path says nothing about it."""
        if mod.name in old_copies:
            return old_copies[mod.name]
        # One old mod says nothing about the others; an old copy of the repository does.
        return None if mod.name in current.documented and not is_one_mod else mod

    removed = []
    if _documented_parents(request, options):
        removed = [mod for name, mod in old_copies.items() if not current.get(name)]
    base = _request_at_base(request, current, base_copy, removed)
    return BaseRequest(
        replace(base.request, parents=[path.parent, *request.parents]),
        [*base.copies, *mods_in_path],
        lambda file: FolderFiles(path).read(file.name),
    )


def _snapshots(ref: str, paths: Sequence[Path], options: LoadOptions, scratch: Path) -> list[Snapshot]:
    """Return a snapshot at the ref of each repository that holds one of the paths, the innermost first.

    A repository that lacks the ref is passed over, but it is an error if all do.
    """
    repositories: dict[Path, Repository] = {}
    for path in paths:
        is_known = not (path / ".git").exists() and any(path.resolve().is_relative_to(root) for root in repositories)
        if not is_known and (repository := repository_of(path)):
            repositories.setdefault(repository.root, repository)
    if not repositories:
        raise FactorioError(
            f"--against {ref}: that is no file or folder, and {paths[0]} is not in a git repository. "
            "Give an older copy of the mod as a folder or zip, or a saved dump."
        )
    snapshots, faults = [], {}
    for root, repository in repositories.items():
        try:
            snapshots.append(Snapshot(repository, ref, scratch, options.limits))
        except FactorioError as error:
            faults[root] = error
    if not snapshots:
        raise next(iter(faults.values()))
    for root in faults:
        log.info(f"{root} has no {ref}, so its mods are compared as they are now.")
    return sorted(snapshots, key=lambda snapshot: -len(snapshot.repository.root.parts))


def _base_from_git(ref: str, request: Request, options: LoadOptions, current: ModSet, scratch: Path) -> BaseRequest:
    """Return the request for a base that is a git ref of the repositories that hold the mods or the pack."""
    if request.pack and request.mods_dir:
        snapshot = _snapshots(ref, [request.mods_dir.folder], options, scratch)[0]
        return BaseRequest(replace(request, pack=snapshot.pack(request.mods_dir)), [], snapshot.read)
    if not request.documented:
        raise FactorioError(
            f"--against {ref}: the wiki is about the game itself, so give the folder of another version."
        )
    snapshots = _snapshots(ref, [mod.files.location for mod in request.documented], options, scratch)

    def base_copy(mod: Mod) -> Mod | None:
        """Return a mod as it was at the ref, None if it is new, or the mod itself if git has no history of it."""
        location = mod.files.location
        snapshot = next((snapshot for snapshot in snapshots if snapshot.relative_path(location) is not None), None)
        if snapshot is None:
            return mod
        if old := snapshot.base_copy(mod):
            return old
        # A dependency that was only downloaded into the repository's folder has no history there.
        is_new = mod.name in current.documented or snapshot.repository.tracks(location)
        return None if is_new else mod

    def read_file(file: Path) -> bytes | None:
        """Return a file's bytes at the ref, from the innermost repository that had it, or None."""
        for snapshot in snapshots:
            if content := snapshot.read(file):
                return content
        return None

    parents = _documented_parents(request, options)
    removed: list[Mod] = []
    old_mods: list[Mod] = []
    for snapshot in snapshots:
        removed += [mod for mod in snapshot.mods_in(parents) if not current.get(mod.name)]
        old_mods += snapshot.mods()
    base = _request_at_base(request, current, base_copy, removed)
    return BaseRequest(base.request, [*base.copies, *old_mods], read_file)


def _game_of_series(series: str, game: GameInstall, mods: Sequence[Mod], options: LoadOptions) -> GameInstall:
    """Return a copy of the game of another series than `game`, for mods that have been ported since the base."""
    may_download = options.download and not is_game_path(options)
    if picked := pick_game(replace(options, game=None, download=may_download), mods, series):
        return picked
    for sibling in games_in([Path(entry.path) for entry in list_folder(game.folder.parent)]):
        if sibling.series == series:
            log.info(f"Using Factorio {sibling.version} from {sibling.folder}")
            return sibling
    if parse_version(options.game):
        downloaded = pick_game(replace(options, game=KNOWN_RELEASES[series]), mods, series)
        if downloaded:
            return downloaded
    raise FactorioError(
        f"the mod was for Factorio {series} then, and no copy of that game was found. Set FACTORIO_PATH to one, "
        f"or pass --game as a version, such as {KNOWN_RELEASES[game.series]}, which allows downloading both."
    )


def _base_sources(base: BaseRequest, options: LoadOptions) -> dict[str, str]:
    """Return the `mod_sources` for the base: those of its own mkdocs.yml, unless a flag names one for both sides."""
    files = [in_any_case(user_path(name, options)) for name in ("mkdocs.yml", "mkdocs.yaml", "properdocs.yml")]
    file = next((file for file in files if file.is_file()), files[0])
    in_file_today = stored_sources(read_bytes(file) if file.is_file() else None)
    in_file_then = stored_sources(base.read_file(file))
    sources = dict(in_file_then)
    for name, source in options.mod_sources.items():
        is_from_flag = in_file_today.get(name) != source
        if is_from_flag:
            sources[name] = source
        elif not in_file_then.get(name):
            sources[name] = split_source(source).url
    return sources


def _assemble_base(
    base: BaseRequest, game: GameInstall | None, options: LoadOptions, current: ModSet, lock_file: Path
) -> ModSet:
    """Return the base's mods with their dependencies and a game of their series, as its lock file had them."""
    # What was downloaded for today's mods comes after what the base had locked.
    downloaded = {mod.files.location for mod in current.mods if mod.name in current.downloads}
    copies = [mod for mod in base.copies if mod.files.location not in downloaded]
    request = base.request
    series = series_of_mods(request) if request.documented else (request.series or current.series)
    if series != current.series:
        if game:
            game = _game_of_series(series, game, request.leading, options)
        # What was added for today's game cannot load in that one.
        available = {*(game.mods if game else ()), *(mod.name for mod in copies if mod.factorio_version == series)}
        extra = [mod for mod in request.extra if mod.factorio_version == series]
        request = replace(request, extra=extra, names=[name for name in request.names if name in available])
    sources = _base_sources(base, options)
    stored_lock = base.read_file(lock_file)
    lock = parse_lock(stored_lock, LOCK_FILE) if stored_lock else None
    pins = list(lock.downloads) if lock and lock.series == series else []
    # Where nothing says otherwise, both sides have the same copy, so that it makes no difference between them.
    changed = {name for name, source in sources.items() if source != options.mod_sources.get(name)}
    for download in current.downloads.values():
        if download.name not in changed or is_from_source(download, sources[download.name]):
            pins.append(download)
    mod_set = assemble(request, game, series, replace(options, mod_sources=sources), copies, pins)
    for name, cause in mod_set.unavailable.items():
        if name not in current.unavailable:
            log.warning(f"The base is loaded without {name}, so the changes may be wrong: {cause}.")
    if others := downloads_not_in_lock(mod_set, lock):
        log.warning(f"The base is loaded with {others}, which is not what its lock file has, so changes may be missed.")
    return mod_set if request.documented or request.pack else replace(mod_set, documented=())


def _names_a_path(against: str, path: Path) -> bool:
    """Return whether `--against` means a path and not a git ref. A branch may share a folder's name, such as `docs`."""
    with suppress(OSError, ValueError):
        if path.is_file():
            return True
        if path.is_dir():
            holds_mods_or_game = mod_folders(path) or any(path.glob("*.zip")) or data_folder(path)
            if holds_mods_or_game or repository_of(path) is None:
                return True
    return against.lower().endswith(".zip") or os.path.isabs(against) or against.startswith(".")  # noqa: PTH117


def earlier_mods(against: str, options: LoadOptions, current: ModSet, scratch: Path) -> ModSet:
    """Return the set of mods as it was at `against`: a git ref, an older folder or zip, or another game.

    `scratch` is a folder for copies, and has to outlast the result.
    """
    if not against.strip():
        raise FactorioError("--against is empty. Give a git ref, a mod's folder or zip, or a saved dump.")
    options = replace(options, from_dump=None)
    request = read_request(options)
    path = user_path(against, options)
    is_path = _names_a_path(against, path)
    core = current.get("core")
    game = with_locale_if_allowed(open_game(core.files.location.parent), options) if core else None
    if is_path and path.is_dir() and data_folder(path):
        other = open_game(path)
        names = [name for name in request.names if name in other.mods or not (game and name in game.mods)]
        return assemble(
            replace(request, names=names), other, other.series, options, pins=list(current.downloads.values())
        )
    if is_path:
        base = _base_from_path(path, request, options, current)
    else:
        base = _base_from_git(against, request, options, current, scratch)
    try:
        return _assemble_base(base, game, options, current, lock_path(request, options))
    except FactorioError as error:
        raise FactorioError(f"The mods as of {against} cannot be loaded: {error}") from None
