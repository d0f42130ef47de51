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


def _as_builtin_if_in_game(game: GameInstall | None, mod: Mod) -> Mod:
    """Return the game's own mod if this one is an expansion that was named by its path. Else return the mod."""
    own = game.mods.get(mod.name) if game else None
    return own if own and own.files.location.resolve() == mod.files.location.resolve() else mod


def _pack_mods(pack: Pack, resolver: Resolver) -> list[Mod]:
    """Return the mods that a pack loads. As in the game, what its list does not mention is on, expansions too."""
    builtin = resolver.game.mods.values() if resolver.game else ()
    return [*(mod for mod in builtin if mod.name not in pack.disabled), *pack.mods(resolver.series)]


def _absent_member_warnings(pack: Pack, resolver: Resolver, active: Sequence[str]) -> list[str]:
    """Return a warning for each mod that mod-list.json enables but that is not among the `active` ones."""
    accounted_for = {"base", *active, *pack.disabled, *resolver.allow_missing}
    warnings = []
    for name in pack.listed:
        if name in accounted_for:
            continue
        advice = "Add its zip, or pass --download or --allow-missing."
        if name in EXPANSIONS:
            advice = resolver.why_absent(name)
        warnings.append(
            f"{pack.folder / LIST_FILE}: {name} is enabled but is not there, so the wiki goes without it. {advice}"
        )
    return warnings


def _requested_mods(request: Request, resolver: Resolver, problems: list[str]) -> list[Mod]:
    """Return core, base and the mods that the request names, without their dependencies.

    Of two mods with one name, the later is meant. A `--with` name that cannot be found is added to `problems`.
    """
    game = resolver.game
    mods = [game.mods[name] for name in ("core", "base") if name not in resolver.disabled] if game else []
    mods += _pack_mods(request.pack, resolver) if request.pack else []
    mods += [_as_builtin_if_in_game(game, mod) for mod in (*request.extra, *request.documented)]
    for name in request.names:
        if name == "base" or any(mod.name == name for mod in mods):
            continue
        if found := resolver.find(name):
            mods.append(found)
        elif name not in resolver.allow_missing:
            problems.append(f"--with {name}: that mod is missing. {resolver.why_absent(name, is_typed=True)}".rstrip())
    return mods


def _documented_names(request: Request, series: str, mods: Sequence[Mod]) -> tuple[str, ...]:
    """Return the names of the mods that the wiki is about: the named ones, else the pack's, else all but core."""
    if request.documented:
        return tuple(mod.name for mod in request.documented)
    members = {mod.name for mod in request.pack.mods(series)} if request.pack else set()
    if members:
        return tuple(mod.name for mod in mods if mod.name in members)
    return tuple(mod.name for mod in mods if mod.name != "core")


def _dependencies_on_absent_members(pack: Pack, at_hand: Sequence[Mod]) -> list[Dependency]:
    """Return a requirement for each mod that mod-list.json enables and that is not at hand, in its listed version."""
    names_at_hand = {mod.name for mod in at_hand}
    return [
        Dependency(name, "", "=" if entry.version else None, entry.version)
        for name, entry in pack.listed.items()
        if entry.enabled and name not in names_at_hand
    ]


class _AfterDownloads(NamedTuple):
    """This holds a request and a resolver that know of the downloads, and what became of each download."""

    request: Request
    resolver: Resolver
    downloads: Mapping[str, Download]
    unavailable: Mapping[str, str]


class ModSetAssembler:
    """Gathers the mods of one request and their dependencies. However often it does, each source is asked once."""

    def __init__(
        self,
        request: Request,
        series: str,
        options: LoadOptions,
        preferred: Sequence[Mod] = (),
        pins: Sequence[Download] = (),
        unavailable: Mapping[str, str] | None = None,
    ) -> None:
        """Take the request, and what to try for a dependency: `preferred` copies, then folders, then `pins`.

        No source is asked again for a mod that is `unavailable`.
        """
        self._request = request
        self._series = series
        self._options = options
        self._preferred = preferred
        self._pins = pins
        self._known_unavailable = unavailable or {}

    @cached_property
    def _sources(self) -> "Sources":
        """Return the portal and the repositories to download from, which are set up on first use."""
        # The HTTP client and the solver are slow to import, and many runs need neither.
        from mkdocs_factorio.mods.downloads.sources import Sources

        return Sources(self._series, self._options, self._known_unavailable)

    def _new_resolver(self, game: GameInstall | None) -> Resolver:
        """Return a resolver that looks for dependencies in this game and in the request's folders."""
        request, options = self._request, self._options
        named = {*request.names, *(mod.name for mod in request.extra)}
        disabled = request.pack.disabled - named if request.pack else frozenset()
        folders = request.search_folders(game, options.limits)
        return Resolver(self._series, game, folders, options.allow_missing, disabled, self._preferred, request.leading)

    def _download_dependencies(self, resolver: Resolver) -> _AfterDownloads:
        """Fetch the dependencies that are missing, and return a request and a resolver that include them.

        Without `download`, only pins that are in the cache are used.
        """
        request, options, pack = self._request, self._options, self._request.pack
        without_downloads = _AfterDownloads(request, resolver, {}, {})
        if options.from_dump or not (options.download or self._pins):
            return without_downloads
        from mkdocs_factorio.mods.downloads.downloader import Downloader
        from mkdocs_factorio.mods.downloads.solver import DeclaredDependency

        asked = _requested_mods(replace(request, names=()), resolver, [])
        if any(mod.factorio_version != resolver.series for mod in asked):
            return without_downloads
        wishes = [DeclaredDependency(Dependency(name), "--with") for name in request.names]
        if pack:
            wishes += [DeclaredDependency(member, LIST_FILE) for member in _dependencies_on_absent_members(pack, asked)]
        try:
            offers = Downloader(asked, resolver, self._pins, self._sources, options).fetch_dependencies(wishes)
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
        return _AfterDownloads(request, resolver, downloads, unavailable)

    def clauses_on_game(self, at_hand: GameInstall | None) -> list[Dependency]:
        """Return what the mods would ask of the game if any game could be had. `at_hand` leads to a mods folder."""
        game_parts = [*EXPANSIONS, *(at_hand.mods if at_hand else ())]
        any_game = replace(
            self._new_resolver(at_hand), game=None, allow_missing=[*self._options.allow_missing, *game_parts]
        )
        request, resolver, _downloads, _unavailable = self._download_dependencies(any_game)
        active = resolver.with_dependencies(_requested_mods(request, resolver, []))
        mods = [mod for mod in active.values() if mod.factorio_version == self._series]
        expansions = [name for name in request.names if name in EXPANSIONS]
        return game_clauses(mods, expansions)

    def assemble(self, game: GameInstall | None) -> ModSet:
        """Return the mods in load order, or raise one error that names all that is wrong with them."""
        request, resolver, downloads, unavailable = self._download_dependencies(self._new_resolver(game))
        pack, from_dump = self._request.pack, self._options.from_dump
        problems: list[str] = []
        active = resolver.with_dependencies(_requested_mods(request, resolver, problems))
        missing = resolver.missing_versions(active)
        problems += resolver.problems(active)
        ordered = tuple(active.values())
        try:
            ordered = load_order(ordered, missing)
        except FactorioError as error:
            problems.append(str(error))
        # Beside a dump no Lua runs: the mods only supply text and pictures.
        if problems and not from_dump:
            raise_all(problems, resolver.advice(active, request.names))
        documented = _documented_names(request, self._series, ordered)
        warnings = _absent_member_warnings(pack, resolver, list(active)) if pack and not from_dump else []
        for mod in ordered:
            if mod.name in documented:
                warnings += letter_case_warnings(mod)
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
