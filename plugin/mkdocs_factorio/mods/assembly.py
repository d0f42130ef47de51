"""Gathers the mods that were asked for and all their dependencies, for one copy of the game."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, cast

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.mods.dependencies import Resolver
from mkdocs_factorio.mods.game_install import EXPANSIONS, GameInstall
from mkdocs_factorio.mods.game_search import game_clauses
from mkdocs_factorio.mods.left_out import unavailable_warnings
from mkdocs_factorio.mods.letter_case import letter_case_warnings
from mkdocs_factorio.mods.mod import Dependency, Download, Mod, ModSet, Series
from mkdocs_factorio.mods.order import load_order
from mkdocs_factorio.mods.pack import LIST_FILE, Pack
from mkdocs_factorio.mods.request import Request
from mkdocs_factorio.options import LoadOptions

if TYPE_CHECKING:
    from mkdocs_factorio.mods.downloads.sources import Sources


def _as_part_of(game: GameInstall | None, mod: Mod) -> Mod:
    """An expansion that is named by its path is still the game's."""
    own = game.mods.get(mod.name) if game else None
    return own if own and own.files.location.resolve() == mod.files.location.resolve() else mod


def _pack_mods(pack: Pack, resolver: Resolver) -> list[Mod]:
    """Like the game, this switches on whatever the list does not mention, expansions included."""
    builtin = resolver.game.mods.values() if resolver.game else ()
    return [*(mod for mod in builtin if mod.name not in pack.disabled), *pack.mods(resolver.series)]


def _absent_from_pack(pack: Pack, resolver: Resolver, active: Sequence[str]) -> list[str]:
    accounted_for = {"base", *active, *pack.disabled, *resolver.allow_missing}
    return [
        f"{pack.folder / LIST_FILE}: {name} is enabled but is not there, so the wiki goes without it. "
        + (resolver.why_absent(name) if name in EXPANSIONS else "Add its zip, or pass --download or --allow-missing.")
        for name in pack.listed
        if name not in accounted_for
    ]


def _asked_for(request: Request, resolver: Resolver, problems: list[str]) -> list[Mod]:
    """Of two mods with one name, the later wins."""
    game = resolver.game
    mods = [game.mods[name] for name in ("core", "base") if name not in resolver.disabled] if game else []
    mods += _pack_mods(request.pack, resolver) if request.pack else []
    mods += [_as_part_of(game, mod) for mod in (*request.extra, *request.documented)]
    for name in request.names:
        if name == "base" or any(mod.name == name for mod in mods):
            continue
        if found := resolver.find(name):
            mods.append(found)
        elif name not in resolver.allow_missing:
            problems.append(f"--with {name}: that mod is missing. {resolver.why_absent(name, is_typed=True)}".rstrip())
    return mods


def _subjects(request: Request, series: str, mods: Sequence[Mod]) -> tuple[str, ...]:
    if request.documented:
        return tuple(mod.name for mod in request.documented)
    packed = {mod.name for mod in request.pack.mods(series)} if request.pack else set()
    return tuple(mod.name for mod in mods if (mod.name in packed if packed else mod.name != "core"))


class _Supplied(NamedTuple):
    """A request and a resolver that know of the downloads, and what became of each download."""

    request: Request
    resolver: Resolver
    downloads: Mapping[str, Download]
    unavailable: Mapping[str, str]


class Assembly:
    """The mods of one request. However often they are gathered, each source is asked once."""

    def __init__(
        self,
        request: Request,
        series: str,
        options: LoadOptions,
        preferred: Sequence[Mod] = (),
        pins: Sequence[Download] = (),
        unavailable: Mapping[str, str] | None = None,
    ) -> None:
        """`preferred` copies come before any folder, and `pins` after. Nobody is asked again for the `unavailable`."""
        self._request = request
        self._series = series
        self._options = options
        self._preferred = preferred
        self._pins = pins
        self._known_unavailable = unavailable or {}

    @cached_property
    def _sources(self) -> "Sources":
        # The HTTP client and the solver are slow to import, and many runs need neither.
        from mkdocs_factorio.mods.downloads.sources import Sources

        return Sources(self._series, self._options, self._known_unavailable)

    def _resolver(self, game: GameInstall | None) -> Resolver:
        request, options = self._request, self._options
        named = {*request.names, *(mod.name for mod in request.extra)}
        disabled = request.pack.disabled - named if request.pack else frozenset()
        folders = request.search_folders(game, options.limits)
        return Resolver(self._series, game, folders, options.allow_missing, disabled, self._preferred, request.leading)

    def _with_downloads(self, resolver: Resolver) -> _Supplied:
        request, options, pack = self._request, self._options, self._request.pack
        without_downloads = _Supplied(request, resolver, {}, {})
        if options.from_dump or not (options.download or self._pins):
            return without_downloads
        from mkdocs_factorio.mods.downloads.solver import DeclaredDependency
        from mkdocs_factorio.mods.downloads.supply import Supply

        asked = _asked_for(replace(request, names=()), resolver, [])
        if any(mod.factorio_version != resolver.series for mod in asked):
            return without_downloads
        wishes = [DeclaredDependency(Dependency(name), "--with") for name in request.names]
        for name, entry in pack.listed.items() if pack else ():
            if entry.enabled and all(mod.name != name for mod in asked):
                wishes.append(
                    DeclaredDependency(Dependency(name, "", "=" if entry.version else None, entry.version), LIST_FILE)
                )
        try:
            offers = Supply(asked, resolver, self._pins, self._sources, options).complete(wishes)
        except FactorioError:
            if options.download:
                raise
            # The cache alone was not enough, and the resolver will say what is missing.
            return without_downloads
        mods = [offer.mod for offer in offers if offer.mod]
        if pack:
            members = [mod for mod in mods if mod.name in pack.listed]
            request = replace(request, pack=replace(pack, copies=[*pack.copies, *members]))
        downloads = {offer.name: offer.download for offer in offers if offer.download}
        unavailable = {offer.name: str(offer.fault) for offer in offers if offer.is_left_out}
        resolver = replace(
            resolver, preferred=[*mods, *resolver.preferred], allow_missing=[*resolver.allow_missing, *unavailable]
        )
        return _Supplied(request, resolver, downloads, unavailable)

    def clauses_on_game(self, at_hand: GameInstall | None) -> list[Dependency]:
        """Return what the mods would ask of the game if any game could be had. `at_hand` leads to a mods folder."""
        game_parts = [*EXPANSIONS, *(at_hand.mods if at_hand else ())]
        any_game = replace(
            self._resolver(at_hand), game=None, allow_missing=[*self._options.allow_missing, *game_parts]
        )
        request, resolver, _downloads, _unavailable = self._with_downloads(any_game)
        active = resolver.complete(_asked_for(request, resolver, []))
        mods = [mod for mod in active.values() if mod.factorio_version == self._series]
        expansions = [name for name in request.names if name in EXPANSIONS]
        return game_clauses(mods, expansions)

    def mod_set(self, game: GameInstall | None) -> ModSet:
        """Return the mods in load order, or raise one error that names all that is wrong with them."""
        request, resolver, downloads, unavailable = self._with_downloads(self._resolver(game))
        pack, from_dump = self._request.pack, self._options.from_dump
        problems: list[str] = []
        active = resolver.complete(_asked_for(request, resolver, problems))
        missing = resolver.missing(active)
        problems += resolver.problems(active)
        ordered = tuple(active.values())
        try:
            ordered = load_order(ordered, missing)
        except FactorioError as error:
            problems.append(str(error))
        # Beside a dump no Lua runs: the mods only supply text and pictures.
        if not from_dump:
            raise_all(problems, resolver.advice(active, request.names) if problems else ())
        documented = _subjects(request, self._series, ordered)
        warnings = list(_absent_from_pack(pack, resolver, list(active)) if pack and not from_dump else ())
        warnings += (warning for mod in ordered if mod.name in documented for warning in letter_case_warnings(mod))
        mod_set = ModSet(
            series=cast(Series, self._series),
            game_version=game.version if game else None,
            mods=ordered,
            documented=documented,
            missing=missing,
            stored_settings=pack.settings if pack else {},
            downloads={name: download for name, download in downloads.items() if name in active},
            unavailable=unavailable,
        )
        return replace(mod_set, warnings=(*unavailable_warnings(mod_set), *warnings))
