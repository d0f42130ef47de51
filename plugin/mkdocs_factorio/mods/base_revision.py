"""The same set of mods as it was at a git ref, or as an older folder or zip has it."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.dependencies import without
from mkdocs_factorio.mods.discovery import ModFolder, best_copies, is_mod_folder, mod_folders, mods_at
from mkdocs_factorio.mods.downloads.addresses import split_source
from mkdocs_factorio.mods.downloads.lock_file import LOCK_FILE, lock_path, parse_lock
from mkdocs_factorio.mods.downloads.pins import is_from_source, stored_sources, unlocked
from mkdocs_factorio.mods.files import FolderFiles, list_folder
from mkdocs_factorio.mods.game_install import GameInstall, data_folder, open_game
from mkdocs_factorio.mods.game_search import games_in, is_game_path, pick_game, with_names
from mkdocs_factorio.mods.git import Repository, repository_of
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.mods.mod import Mod, ModSet
from mkdocs_factorio.mods.pack import pack_in
from mkdocs_factorio.mods.releases import KNOWN_RELEASES
from mkdocs_factorio.mods.request import Request, read_request, user_path
from mkdocs_factorio.mods.resolve import assemble, series_without_game
from mkdocs_factorio.mods.snapshot import Snapshot
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.text_files import read_bytes


class BaseRequest(NamedTuple):
    """The mods that were asked for at the base revision, and the copies of dependencies that go with them."""

    request: Request
    copies: Sequence[Mod]
    # Gives one of the project's own files as it was, by its path of today.
    read: Callable[[Path], bytes | None] = lambda _file: None


def _at_base(
    request: Request, current: ModSet, base_copy: Callable[[Mod], Mod | None], removed: Sequence[Mod]
) -> BaseRequest:
    """`base_copy` gives a mod as it was at the base revision, or None for one that is new."""
    was = {mod.name: mod if mod.builtin else base_copy(mod) for mod in current.mods}
    # One mod may have moved out of the folder that a new one has now.
    was = {name: None if old and old.name != name and old.name in was else old for name, old in was.items()}
    # A mod with no history of its own cannot have been loaded before one that it requires.
    unchanged = [mod for mod in current.mods if was[mod.name] is mod]
    possible = without(unchanged, [name for name, old in was.items() if old is None])
    was.update({mod.name: None for mod in unchanged if mod.name not in possible})
    new = {name for name, old in was.items() if old is None}
    # What a new mod builds on is no part of the change, so it stays loaded.
    needs = (d for mod in current.mods if mod.name in new for d in mod.dependencies if d.is_required or d.prefix == "+")
    names = [*request.names, *(need.name for need in needs if need.name in was)]
    old_request = replace(
        request,
        documented=best_copies([*filter(None, (was[mod.name] for mod in request.documented)), *removed]),
        extra=[old for mod in request.extra if (old := was[mod.name])],
        names=[name for name in names if name not in new],
    )
    return BaseRequest(old_request, [old for old in was.values() if old and not old.builtin])


def _documented_parents(request: Request, options: LoadOptions) -> list[Path]:
    """The folders whose every mod is documented, so that one that has gone from there counts as removed."""
    named = [user_path(path, options) for path in options.mods or (".",)]
    whole = [path for path in named if path.is_dir() and not is_mod_folder(path)]
    locations = (mod.files.location for mod in request.documented)
    return [location.parent for location in locations if any(location.is_relative_to(path) for path in whole)]


def _from_path(path: Path, request: Request, options: LoadOptions, current: ModSet) -> BaseRequest:
    if request.pack and path.is_dir() and not is_mod_folder(path):
        folder = ModFolder(path, options.limits)
        return BaseRequest(replace(request, mods_dir=folder, pack=pack_in(folder)), [])
    olds = {mod.name: mod for mod in best_copies(mods_at(path, options.limits))}
    is_one_mod = len(olds) == 1 and (path.is_file() or is_mod_folder(path))
    if is_one_mod and len(request.documented) == 1 and not current.get(next(iter(olds))):
        olds = {request.documented[0].name: next(iter(olds.values()))}
    if is_one_mod and not current.get(next(iter(olds))):
        raise FactorioError(f"this is {next(iter(olds))}, which is none of the mods in the wiki.", path)
    if request.pack:
        others = [mod for mod in request.pack.copies if mod.name not in olds]
        return BaseRequest(replace(request, pack=replace(request.pack, copies=[*others, *olds.values()])), [])

    def base_copy(mod: Mod) -> Mod | None:
        # One old mod says nothing about the others; an old copy of the repository does.
        return olds.get(mod.name, None if mod.name in current.documented and not is_one_mod else mod)

    gone = [mod for name, mod in olds.items() if not current.get(name)] if _documented_parents(request, options) else []
    old_request, copies, _read = _at_base(request, current, base_copy, gone)
    old_request = replace(old_request, parents=[path.parent, *request.parents])
    return BaseRequest(old_request, [*copies, *olds.values()], lambda file: FolderFiles(path).read(file.name))


def _snapshots(ref: str, paths: Sequence[Path], options: LoadOptions, scratch: Path) -> list[Snapshot]:
    """One for each repository that has the ref, innermost first. At least one must."""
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


def _from_git(ref: str, request: Request, options: LoadOptions, current: ModSet, scratch: Path) -> BaseRequest:
    if request.pack and request.mods_dir:
        snapshot = _snapshots(ref, [request.mods_dir.folder], options, scratch)[0]
        return BaseRequest(replace(request, pack=snapshot.pack(request.mods_dir)), [], snapshot.read)
    if not request.documented:
        raise FactorioError(
            f"--against {ref}: the wiki is about the game itself, so give the folder of another version."
        )
    snapshots = _snapshots(ref, [mod.files.location for mod in request.documented], options, scratch)

    def base_copy(mod: Mod) -> Mod | None:
        location = mod.files.location
        snapshot = next((snapshot for snapshot in snapshots if snapshot.relative_path(location) is not None), None)
        if snapshot is None:
            return mod
        old = snapshot.base_copy(mod)
        # A dependency that was only downloaded into the repository's folder has no history there.
        return old or (None if mod.name in current.documented or snapshot.repository.tracks(location) else mod)

    parents = _documented_parents(request, options)
    removed = [mod for snapshot in snapshots for mod in snapshot.mods_in(parents) if not current.get(mod.name)]
    old_request, copies, _read = _at_base(request, current, base_copy, removed)
    copies = [*copies, *(mod for snapshot in snapshots for mod in snapshot.mods())]
    return BaseRequest(old_request, copies, lambda file: next(filter(None, (s.read(file) for s in snapshots)), None))


def _game_of_series(series: str, game: GameInstall, mods: Sequence[Mod], options: LoadOptions) -> GameInstall:
    """For a mod that has since been ported: the game that it was written for."""
    if found := pick_game(
        replace(options, game=None, download=options.download and not is_game_path(options)), mods, series
    ):
        return found
    beside = games_in([Path(entry.path) for entry in list_folder(game.folder.parent)])
    if found := next((other for other in beside if other.series == series), None):
        log.info(f"Using Factorio {found.version} from {found.folder}")
        return found
    if parse_version(options.game) and (
        found := pick_game(replace(options, game=KNOWN_RELEASES[series]), mods, series)
    ):
        return found
    raise FactorioError(
        f"the mod was for Factorio {series} then, and no copy of that game was found. Set FACTORIO_PATH to one, "
        f"or pass --game as a version, such as {KNOWN_RELEASES[game.series]}, which allows downloading both."
    )


def _base_sources(base: BaseRequest, options: LoadOptions) -> dict[str, str]:
    """Where mkdocs.yml names another source or `@REF` today, the base keeps its own. A flag holds for both."""
    files = [in_any_case(user_path(name, options)) for name in ("mkdocs.yml", "mkdocs.yaml", "properdocs.yml")]
    file = next((file for file in files if file.is_file()), files[0])
    now, then = stored_sources(read_bytes(file) if file.is_file() else None), stored_sources(base.read(file))
    sources = {**then, **options.mod_sources}
    for name in (name for name, source in options.mod_sources.items() if now.get(name) == source):
        sources[name] = then.get(name) or split_source(sources[name])[0]
    return sources


def _assembled(
    base: BaseRequest, game: GameInstall | None, options: LoadOptions, current: ModSet, lock_file: Path
) -> ModSet:
    # What was downloaded for today's mods comes after what the base had locked.
    downloaded = {mod.files.location for mod in current.mods if mod.name in current.downloads}
    request, copies = base.request, [mod for mod in base.copies if mod.files.location not in downloaded]
    series = series_without_game(request) if request.documented else (request.series or current.series)
    if series != current.series:
        game = game and _game_of_series(series, game, request.leading, options)
        # What was added for today's game cannot load in that one.
        available = {*(game.mods if game else ()), *(mod.name for mod in copies if mod.factorio_version == series)}
        extra = [mod for mod in request.extra if mod.factorio_version == series]
        request = replace(request, extra=extra, names=[name for name in request.names if name in available])
    sources = _base_sources(base, options)
    lock = parse_lock(stored, LOCK_FILE) if (stored := base.read(lock_file)) else None
    # Where nothing says otherwise, both sides have the same copy, so that it makes no difference between them.
    changed = {name for name, source in sources.items() if source != options.mod_sources.get(name)}
    same = [
        one for one in current.downloads.values() if one.name not in changed or is_from_source(one, sources[one.name])
    ]
    pins = [*(lock.downloads if lock and lock.series == series else ()), *same]
    mod_set = assemble(request, game, series, replace(options, mod_sources=sources), copies, pins)
    for name, cause in mod_set.unavailable.items():
        if name not in current.unavailable:
            log.warning(f"The base is loaded without {name}, so the changes may be wrong: {cause}.")
    if others := unlocked(mod_set, lock):
        log.warning(f"The base is loaded with {others}, which is not what its lock file has, so changes may be missed.")
    return mod_set if request.documented or request.pack else replace(mod_set, documented=())


def _is_path(against: str, path: Path) -> bool:
    """Whether `--against` names a path. A branch may share its name with a folder, such as `docs`."""
    with suppress(OSError, ValueError):
        if path.is_file() or (path.is_dir() and (mod_folders(path) or any(path.glob("*.zip")) or data_folder(path))):
            return True
        if path.is_dir() and repository_of(path) is None:
            return True
    return against.lower().endswith(".zip") or os.path.isabs(against) or against.startswith(".")  # noqa: PTH117


def earlier_mods(against: str, options: LoadOptions, current: ModSet, scratch: Path) -> ModSet:
    """The mods at the base revision. `scratch` is a folder for copies, and has to outlast the result."""
    if not against.strip():
        raise FactorioError("--against is empty. Give a git ref, a mod's folder or zip, or a saved dump.")
    options = replace(options, from_dump=None)
    request = read_request(options)
    path = user_path(against, options)
    is_path = _is_path(against, path)
    core = current.get("core")
    game = with_names(open_game(core.files.location.parent), options) if core else None
    if is_path and path.is_dir() and data_folder(path):
        other = open_game(path)
        names = [name for name in request.names if name in other.mods or not (game and name in game.mods)]
        return assemble(
            replace(request, names=names), other, other.series, options, pins=list(current.downloads.values())
        )
    base = (
        _from_path(path, request, options, current)
        if is_path
        else _from_git(against, request, options, current, scratch)
    )
    try:
        return _assembled(base, game, options, current, lock_path(request, options))
    except FactorioError as error:
        raise FactorioError(f"The mods as of {against} cannot be loaded: {error}") from None
