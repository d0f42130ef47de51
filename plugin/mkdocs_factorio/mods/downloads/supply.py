"""Completes a set of mods with downloads: copies on this machine first, then pinned downloads, then the newest."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from itertools import groupby, takewhile, tee

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.dependencies import Resolver, clause_text
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.solver import ConflictError, DeclaredDependency, ModOffer, meets, solve
from mkdocs_factorio.mods.downloads.sources import NoPublicSourceError, Sources, UnavailableError
from mkdocs_factorio.mods.game_install import GAME_MODS
from mkdocs_factorio.mods.game_search import is_game_left_to_us
from mkdocs_factorio.mods.info import accepts
from mkdocs_factorio.mods.left_out import how_to_get_releases
from mkdocs_factorio.mods.mod import Dependency, Download, GitCommit, Mod
from mkdocs_factorio.mods.releases import how_to_change_game
from mkdocs_factorio.options import LoadOptions

_MOST_LISTED = 6


def _at_hand(mod: Mod, download: Download | None = None) -> ModOffer:
    return ModOffer(mod.name, mod.version, mod.dependencies, mod, download)


def _some(texts: Sequence[str], separator: str = ", ") -> str:
    more = len(texts) - _MOST_LISTED
    return separator.join(texts[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


class Supply:
    """Chooses and fetches the dependencies of the mods that were asked for."""

    def __init__(
        self, asked: Sequence[Mod], resolver: Resolver, pins: Sequence[Download], sources: Sources, options: LoadOptions
    ) -> None:
        """`pins` are the downloads to prefer, from a lock file or from another load."""
        self._asked = {mod.name: mod for mod in asked}
        self._resolver = resolver
        self._pins = pins
        self._options = options
        self._sources = sources
        self._known: dict[str, Iterator[ModOffer]] = {}

    def _pinned(self, pin: Download) -> Mod | None:
        if self._options.download and self._sources.can_fetch(pin):
            return self._sources.fetch(pin)
        return store.stored_mod(pin, self._options.limits)

    def _find_offers(self, name: str) -> Iterator[ModOffer]:
        resolver = self._resolver
        is_of_game = name in GAME_MODS or (resolver.game is not None and name in resolver.game.mods)
        if name in self._asked or is_of_game or name in resolver.disabled:
            # There is no choice. If the mod is not there, the resolver says so.
            mod = self._asked.get(name) or (resolver.game.mods.get(name) if resolver.game else None)
            yield (
                ModOffer(name, mod.version, () if name in self._asked else mod.dependencies, mod)
                if mod
                else ModOffer(name)
            )
            return
        yield from (_at_hand(mod) for mod in resolver.copies(name) if mod.factorio_version == resolver.series)
        if name in resolver.allow_missing and name not in self._options.mod_sources:
            yield ModOffer(name)
            return
        try:
            out_of_reach = []
            for pin in (pin for pin in self._pins if pin.name == name):
                mod = self._pinned(pin)
                if mod and mod.factorio_version == resolver.series:
                    yield _at_hand(mod, pin)
                elif mod is None:
                    # The pins after it are only second best.
                    out_of_reach.append(pin)
                    break
            yield from self._sources.offers(name, out_of_reach) if self._options.download else [ModOffer(name)]
        except NoPublicSourceError as error:
            # A mod that the user asks for by name is not dropped.
            yield ModOffer(name, fault=error, is_left_out=name not in self._options.with_mods)
        except FactorioError as error:
            # Not a reason to fall back on old versions of the mods that need this one.
            yield ModOffer(name, fault=error)

    def _offers(self, name: str) -> Iterator[ModOffer]:
        """Each is found once, when it is first asked for."""
        if name not in self._known:
            self._known[name] = tee(self._find_offers(name), 1)[0]
        return copy(self._known[name])

    def _conflict(self, name: str, needs: Sequence[DeclaredDependency]) -> str:
        wishes = _some(
            [
                f"{need.declared_by} {'is incompatible with' if need.dependency.prefix == '!' else 'needs'} "
                + clause_text(need.dependency)
                for need in needs
            ],
            "; ",
        )
        if any(need.dependency.prefix == "!" for need in needs):
            return f"These dependencies conflict: {wishes}. Load only one of the two mods."
        offers = list(self._offers(name))
        versions = _some([str(version) for version in sorted({o.version for o in offers if o.version}, reverse=True)])
        if name in GAME_MODS:
            return f"{wishes}, but the game is {versions}. {how_to_change_game()}"
        if name in self._asked:
            return f"{wishes}, but the copy that is loaded is {versions}. Change its version, or the clause."
        is_conflict = all(any(meets(offer, need.dependency) for offer in offers) for need in needs)
        # A repository may lag behind the portal.
        is_from_git = any(isinstance(one.download, GitCommit) and not one.download.is_named for one in offers)
        released = f" Those are the versions in its repository. {how_to_get_releases()}" if is_from_git else ""
        return (
            f"{'These version clauses conflict' if is_conflict else f'No release of {name} fits'}: {wishes}. "
            f"For Factorio {self._resolver.series} there is {versions}.{released} "
            "Change a clause, or name another source with --mod-source NAME=URL."
        )

    def _conflicts(self, needs: Sequence[DeclaredDependency]) -> Iterator[str]:
        for name, group in groupby(sorted(needs, key=lambda need: need.dependency.name), lambda n: n.dependency.name):
            yield self._conflict(name, list(group))

    @staticmethod
    def _raise_faults(chosen: Mapping[str, ModOffer], needs: Sequence[DeclaredDependency]) -> None:
        everyone = [*needs, *(need for offer in chosen.values() for need in offer.needs)]
        problems: list[str] = []
        advice: list[str] = []
        for name, offer in chosen.items():
            if offer.is_left_out:
                continue
            if isinstance(offer.fault, UnavailableError):
                who = (
                    need.declared_by
                    for need in everyone
                    if need.dependency.name == name and need.dependency.is_required
                )
                problems.append(f"{name} is required by {_some(list(dict.fromkeys(who)))}, but {offer.fault}.")
                advice += offer.fault.advice
            elif offer.fault:
                problems.append(str(offer.fault))
        raise_all(problems, advice)

    def _fetched(self, needs: Sequence[DeclaredDependency]) -> dict[str, ModOffer]:
        """A zip may need other mods than the portal said, so choose again until all that is chosen is at hand."""
        while True:
            try:
                chosen = solve(needs, self._offers)
            except ConflictError as conflict:
                raise_all(self._conflicts(conflict.needs))
                raise FactorioError(
                    "No versions of the dependencies that fit together were found, and the search was given up. "
                    "Narrow the version clauses in info.json, or pin some with --mod-source NAME=URL@REF."
                ) from None
            self._raise_faults(chosen, needs)
            wanted = [(offer, offer.download) for offer in chosen.values() if offer.download and not offer.mod]
            if not wanted:
                return chosen
            for offer, download in wanted:
                try:
                    offer.mod = self._sources.fetch(download)
                except UnavailableError as error:
                    offer.fault = error
                else:
                    offer.dependencies = offer.mod.dependencies

    def _is_supplied(self, name: str) -> bool:
        """Whether the author has done something to get this mod. Nobody is asked about one that is only recommended."""
        is_named = name in self._options.mod_sources or any(pin.name == name for pin in self._pins)
        return is_named or any(mod.factorio_version == self._resolver.series for mod in self._resolver.copies(name))

    def _name_newer_release(self, chosen: ModOffer) -> None:
        """Log it if a better release was passed over because of the game's version."""
        game = self._resolver.game
        if game is None or chosen.version is None:
            return
        advice = "No better game can be had." if is_game_left_to_us(self._options) else how_to_change_game()
        for offer in takewhile(lambda offer: offer is not chosen, self._offers(chosen.name)):
            unmet = [one for one in offer.dependencies if one.name in game.mods and not accepts(one, game.version)]
            if unmet and offer.version and offer.version > chosen.version:
                log.info(
                    f"Using {chosen.name} {chosen.version}, because {offer.version} needs {clause_text(unmet[0])} and "
                    f"the game is {game.version}. {advice}"
                )
                return

    def complete(self, wishes: Sequence[DeclaredDependency]) -> list[ModOffer]:
        """Return what the mods and the `wishes` require, also if left out, and the recommended mods that fit."""
        needs = [*wishes]
        for mod in self._asked.values():
            # What the given mods need of each other and of the game is no matter of choice.
            open_ones = (d for d in mod.dependencies if d.name not in self._asked and d.name not in GAME_MODS)
            needs += [DeclaredDependency(dependency, mod.name) for dependency in open_ones]
        chosen = self._fetched(needs)
        tried = {*self._asked, *GAME_MODS}
        while recommended := [
            DeclaredDependency(Dependency(d.name), mod.name)
            for mod in (*self._asked.values(), *(offer.mod for offer in chosen.values() if offer.mod))
            for d in mod.dependencies
            if d.prefix == "+" and d.name not in tried and d.name not in chosen
        ]:
            tried.add(name := recommended[0].dependency.name)
            if not self._is_supplied(name):
                continue
            # It must not cost another mod its version.
            kept = [
                DeclaredDependency(Dependency(o.name, "?", "=", o.version), "the others")
                for o in chosen.values()
                if o.version
            ]
            try:
                larger = self._fetched([*needs, *kept, recommended[0]])
                # Nor must it cost the wiki a warning.
                for offer in larger.values():
                    if offer.is_left_out and offer.name not in chosen:
                        raise FactorioError(f"{offer.name} cannot be had: {offer.fault}.")
                chosen = larger
                needs.append(recommended[0])
            except FactorioError as error:
                log.info(f"Leaving out the recommended mod {name}: {str(error).splitlines()[0]}")
        for offer in chosen.values():
            self._name_newer_release(offer)
        return [offer for offer in chosen.values() if offer.is_left_out or (offer.mod and not offer.mod.builtin)]
