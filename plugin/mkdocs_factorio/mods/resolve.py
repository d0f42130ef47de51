"""Turns options into a set of mods that is ready to load."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import cast

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods import advice
from mkdocs_factorio.mods.assembly import ModSetAssembler
from mkdocs_factorio.mods.dependencies import required_names, without_mods_and_dependents
from mkdocs_factorio.mods.downloads.lock_file import Lock, lock_path, read_lock
from mkdocs_factorio.mods.downloads.pins import (
    clause_unmet_by_locked_game,
    downloads_not_in_lock,
    remarks_on_origins,
    usable_pins,
)
from mkdocs_factorio.mods.game_dump import read_game_dump
from mkdocs_factorio.mods.game_install import SUPPORTED_SERIES, GameInstall
from mkdocs_factorio.mods.game_search import GameWishes, game_at_hand, is_game_version_open, pick_game
from mkdocs_factorio.mods.info import info_file_path
from mkdocs_factorio.mods.mod import Dependency, Download, Mod, ModSet
from mkdocs_factorio.mods.order import load_order
from mkdocs_factorio.mods.releases import how_to_supply
from mkdocs_factorio.mods.request import Request, read_request, user_path, with_advice_on_siblings
from mkdocs_factorio.options import LoadOptions


def series_of_mods(request: Request) -> str:
    """Return the series of the game that the requested mods are for. Raise an error if none is supported."""
    if not request.leading:
        raise FactorioError(
            "There is nothing to document: no mod (a folder with info.json) was found, and no game. "
            f"Name a mod's folder or zip. Or, for a wiki of the game itself: {how_to_supply(None)}"
        )
    if request.series is None:
        raise_all(
            f'{info_file_path(mod.files)}: {mod.name} is for Factorio {mod.factorio_version}. Its "factorio_version" '
            f"must be one of {', '.join(SUPPORTED_SERIES)}."
            for mod in request.leading
        )
    return cast(str, request.series)


def assemble(
    request: Request,
    game: GameInstall | None,
    series: str,
    options: LoadOptions,
    preferred: Sequence[Mod] = (),
    pins: Sequence[Download] = (),
) -> ModSet:
    """Return the requested mods and their dependencies in load order, for this game.

    For a dependency, `preferred` copies are tried first, then the folders, and then the `pins`.
    """
    return ModSetAssembler(request, series, options, preferred, pins).assemble(game)


def _mods_for_dump(path: Path, request: Request, options: LoadOptions) -> ModSet:
    """Return the game and the mods that supply names and icons for a dump that the game itself wrote."""
    dump = read_game_dump(path)
    try:
        game = pick_game(options, request.leading, dump.series)
    except FactorioError:
        # A game that the user names has to exist, but one that is only looked for does not matter enough to fail.
        if options.game:
            raise
        game = None
    if game and game.series != dump.series:
        log.warning(f"The dump is of Factorio {dump.series}, so names and icons are not taken from {game.version}.")
        game = None
    # What the dump mentions was loaded when it was made.
    request = replace(request, names=[*request.names, *(name for name in dump.mod_names if name != "core")])
    return assemble(request, game, dump.series, options)


def _game_and_mods(
    request: Request, options: LoadOptions, lock: Lock | None, previous: ModSet | None, *, wants_newest: bool
) -> ModSet:
    """Return the mods with the game that fits them all, their dependencies included."""

    @cache
    def assembler(series: str) -> ModSetAssembler:
        """Return the one assembler for a series, which prefers what is locked or was downloaded before."""
        pins = list(lock.downloads if lock and lock.series == series else ())
        pins += previous.downloads.values() if previous else ()
        unavailable = previous.unavailable if previous else None
        return ModSetAssembler(request, series, options, (), usable_pins(pins, options.mod_sources), unavailable)

    named = [*request.leading, *request.extra]
    clauses: list[Dependency] = []
    if request.series and is_game_version_open(options):
        clauses = assembler(request.series).clauses_on_game(game_at_hand(options, named, request.series))
    game = pick_game(options, named, request.series, GameWishes(clauses, lock.game if lock else None, wants_newest))
    has_nothing_to_document = not (options.mods or request.leading or game)
    if has_nothing_to_document and (unbuilt := advice.unbuilt_mod_message(user_path(".", options))):
        raise FactorioError(unbuilt)
    series = game.series if game else series_of_mods(request)
    if game is None and not options.game:
        log.info(f"No copy of Factorio {series} was found, so the wiki goes without the game. {how_to_supply(series)}")
    return assembler(series).assemble(game)


def resolve_mods(options: LoadOptions, *, use_lock: bool = True, previous: ModSet | None = None) -> ModSet:
    """Find the game, the mods and their dependencies that the options ask for, and return them in load order.

    What a `previous` load downloaded is used again if it still fits, without asking the network.
    """
    request = read_request(options)
    here = user_path(".", options)
    if not options.mods and any(mod.files.location != here for mod in request.documented):
        log.info(f"Found {', '.join(mod.name for mod in request.documented)} in {here}")
    if options.from_dump:
        return _mods_for_dump(user_path(options.from_dump, options), request, options)
    if request.pack:
        log.info(f"The wiki is about the pack of mods in {request.pack.folder}")
    unbuilt = None if options.mods else advice.unbuilt_mod_message(here)
    if unbuilt and not request.leading and options.download and not options.game:
        raise FactorioError(unbuilt)
    lock_file = lock_path(request, options)
    lock = read_lock(lock_file) if use_lock else None
    try:
        mod_set = _game_and_mods(request, options, lock, previous, wants_newest=not use_lock and previous is None)
    except FactorioError as error:
        raise with_advice_on_siblings(error, request.found_together, options) from None
    for remark in (*remarks_on_origins(mod_set, lock, options.mod_sources), *advice.hints(mod_set, options.language)):
        log.info(remark)
    warnings = list(mod_set.warnings)
    if others := downloads_not_in_lock(mod_set, lock):
        warnings.append(f"{lock_file}: this build differs from the lock file in {others}. Run `mkdocs-factorio lock`.")
    if lock and lock.game and is_game_version_open(options):
        clause = clause_unmet_by_locked_game(lock.game, mod_set)
        if clause:
            warnings.append(f"{lock_file}: {clause}, but Factorio {lock.game} is locked. Run `mkdocs-factorio lock`.")
    if request.documented:
        warnings += advice.stage_warnings(mod_set)
    if unbuilt:
        warnings.append(f"{unbuilt} This wiki is about {'other mods' if request.leading else 'the game itself'}.")
    return replace(mod_set, warnings=tuple(warnings))


def without_documented(mod_set: ModSet) -> ModSet | None:
    """Return the set without the documented mods and those that require them, or None for a wiki of the game."""
    if "base" in mod_set.documented or not mod_set.documented:
        return None
    left = without_mods_and_dependents(mod_set.mods, mod_set.documented)
    required = required_names(left.values())
    missing = {name: version for name, version in mod_set.missing.items() if name in required}
    return replace(mod_set, mods=load_order(left.values(), missing), documented=(), missing=missing, warnings=())
