"""From options to a set of mods that is ready to load."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import cast

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods import places
from mkdocs_factorio.mods.dependencies import Resolver, requirements, without
from mkdocs_factorio.mods.discovery import ModFolder, best_copies, is_mod_folder, mods_at, nearby_mod_folders
from mkdocs_factorio.mods.game import EXPANSIONS, SUPPORTED_SERIES, Game, how_to_supply
from mkdocs_factorio.mods.game_search import pick_game, user_path
from mkdocs_factorio.mods.info import info_file
from mkdocs_factorio.mods.mod import Mod, ModSet, Series
from mkdocs_factorio.mods.order import load_order
from mkdocs_factorio.mods.pack import Pack
from mkdocs_factorio.options import LoadOptions


def _read_paths(paths: Iterable[Path], options: LoadOptions, problems: list[str]) -> list[Mod]:
    mods = []
    for path in paths:
        try:
            mods += mods_at(path, options.limits)
        except FactorioError as error:
            problems.append(str(error))
    return best_copies(mods)


def _documented_paths(options: LoadOptions) -> list[Path]:
    if options.mods:
        return [user_path(path, options) for path in options.mods]
    if options.mods_dir:
        return [options.folder] if is_mod_folder(options.folder) else []
    if (options.folder / "mod-list.json").is_file():
        return []
    found = nearby_mod_folders(options.folder)
    if found and found != [options.folder]:
        log.info(f"Found {', '.join(folder.name for folder in found)} in {options.folder.absolute()}")
    return found


def _is_path(text: str, options: LoadOptions) -> bool:
    """Whether a `--with` value is a path and not a mod's name."""
    if "/" in text or os.sep in text or text.lower().endswith(".zip"):
        return True
    return text not in ("base", *EXPANSIONS) and user_path(text, options).is_dir()


def _mods_folder(options: LoadOptions, has_mods: bool) -> ModFolder | None:
    if options.mods_dir is None:
        is_pack = not has_mods and (options.folder / "mod-list.json").is_file()
        return ModFolder(options.folder, options.limits) if is_pack else None
    folder = user_path(options.mods_dir, options)
    if not folder.is_dir():
        raise FactorioError("there is no such folder of mods (--mods-dir).", folder)
    return ModFolder(folder, options.limits)


def _wanted_series(mods: Sequence[Mod]) -> str | None:
    counts = Counter(mod.factorio_version for mod in mods if mod.factorio_version in SUPPORTED_SERIES)
    return counts.most_common(1)[0][0] if counts else None


def _series_without_game(mods: Sequence[Mod]) -> str:
    if not mods:
        raise FactorioError(
            "There is nothing to document: no info.json in this folder, and no game. "
            f"Name a mod's folder or zip. Or, for a wiki of the game itself: {how_to_supply(None)}"
        )
    series = _wanted_series(mods)
    if series is None:
        raise_all(
            f'{info_file(mod.files)}: {mod.name} is for Factorio {mod.factorio_version}. Its "factorio_version" '
            f"must be one of {', '.join(SUPPORTED_SERIES)}."
            for mod in mods
        )
    return cast(str, series)


def _search_folders(
    named: Sequence[Mod], given: ModFolder | None, game: Game | None, options: LoadOptions
) -> list[ModFolder]:
    # Both parents count: a mod is often a link from the game's mods folder into its repository.
    locations = [Path(os.path.normpath(mod.files.location)) for mod in named]
    siblings = [path.parent for location in locations for path in (location, location.resolve())]
    others = [given.folder.absolute()] if given else places.user_mod_folders(game.folder if game else None)
    known = {given.folder.absolute(): given} if given else {}
    return [known.get(path) or ModFolder(path, options.limits) for path in dict.fromkeys([*siblings, *others])]


def _as_part_of(game: Game | None, mod: Mod) -> Mod:
    """An expansion that is named by its path is still the game's."""
    own = game.mods.get(mod.name) if game else None
    return own if own and own.files.location.resolve() == mod.files.location.resolve() else mod


def _pack_mods(pack: Pack, resolver: Resolver, warnings: list[str]) -> list[Mod]:
    builtin = resolver.game.mods.values() if resolver.game else ()
    # The game switches on the expansions that the list does not mention, but a list from before them means none.
    expansions = [mod for mod in builtin if mod.name not in ("core", "base", *pack.disabled)]
    mods = [*expansions, *pack.mods(resolver.series)]
    present = {"base", *(mod.name for mod in mods), *pack.disabled, *resolver.allow_missing}
    warnings += [
        f"{pack.list_file}: {name} is enabled but is not there, so the wiki goes without it. "
        f"{resolver.advice_for_absent(name) if name in EXPANSIONS else 'Add its zip, or pass --allow-missing.'}"
        for name in pack.listed
        if name not in present
    ]
    return mods


def resolve_mods(options: LoadOptions) -> ModSet:
    problems: list[str] = []
    documented = _read_paths(_documented_paths(options), options, problems)
    with_paths = [text for text in options.with_mods if _is_path(text, options)]
    extra = _read_paths((user_path(text, options) for text in with_paths), options, problems)
    raise_all(problems)
    names = [text for text in options.with_mods if text not in with_paths]
    return resolve_given(documented, extra, names, options)


def resolve_given(
    documented: Sequence[Mod], extra: Sequence[Mod], names: Sequence[str], options: LoadOptions
) -> ModSet:
    given = _mods_folder(options, bool(documented))
    pack = Pack(given) if given and not documented else None
    named = [*documented, *extra]
    leading = list(documented) or [*(pack.mods(None) if pack else ()), *extra]
    game = pick_game(options, [*leading, *extra], _wanted_series(leading))
    series = game.series if game else _series_without_game(leading)
    if game is None and not options.game:
        log.info(f"No copy of Factorio {series} was found, so the wiki goes without the game. {how_to_supply(series)}")

    asked_for = {*names, *(mod.name for mod in extra)}
    disabled = pack.disabled - asked_for if pack else frozenset()
    folders = _search_folders(named, given, game, options)
    resolver = Resolver(series, game, folders, options.allow_missing, disabled)
    warnings: list[str] = []
    problems: list[str] = []
    # Of two mods with one name, the later wins.
    mods = [game.mods[name] for name in ("core", "base") if name not in disabled] if game else []
    mods += _pack_mods(pack, resolver, warnings) if pack else []
    mods += [_as_part_of(game, mod) for mod in (*extra, *documented)]
    for name in names:
        if any(mod.name == name for mod in mods) or name == "base":
            continue
        if found := resolver.find(name):
            mods.append(found)
        elif name not in options.allow_missing:
            problems.append(f"--with {name}: there is no such mod. {resolver.advice_for_absent(name)}")

    active = resolver.complete(mods)
    missing = resolver.missing(active)
    problems += resolver.problems(active)
    try:
        ordered = load_order(active.values(), missing)
    except FactorioError as error:
        problems.append(str(error))
    raise_all(problems)

    subjects = {mod.name for mod in documented or (pack.mods(series) if pack else ())} or set(active) - {"core"}
    return ModSet(
        series=cast(Series, series),
        game_version=game.version if game else None,
        mods=ordered,
        documented=tuple(mod.name for mod in documented) or tuple(m.name for m in ordered if m.name in subjects),
        missing=missing,
        stored_settings=pack.settings() if pack else {},
        warnings=tuple(warnings),
    )


def without_documented(mod_set: ModSet) -> ModSet | None:
    """What the documented mods start from. None when the wiki is about the game itself."""
    if "base" in mod_set.documented or not mod_set.documented:
        return None
    left = without(mod_set.mods, mod_set.documented)
    required = {dependency.name for mod in left.values() for dependency in requirements(mod)}
    missing = {name: version for name, version in mod_set.missing.items() if name in required}
    return replace(mod_set, mods=load_order(left.values(), missing), documented=(), missing=missing, warnings=())
