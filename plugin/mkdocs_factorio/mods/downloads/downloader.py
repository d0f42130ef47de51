"""Completes a set of mods with downloads: copies on this machine first, then pinned downloads, then the newest."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from itertools import tee

from mkdocs_factorio.errors import FactorioError, raise_all
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.dependencies import Resolver, clause_text
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.solver import ConflictError, DeclaredDependency, ModOffer, meets, solve
from mkdocs_factorio.mods.downloads.sources import NoPublicSourceError, Sources, UnavailableError
from mkdocs_factorio.mods.game_install import GAME_MODS
from mkdocs_factorio.mods.game_search import is_game_version_open
from mkdocs_factorio.mods.info import accepts
from mkdocs_factorio.mods.left_out import how_to_get_releases
from mkdocs_factorio.mods.mod import Dependency, Download, GitCommit, Mod
from mkdocs_factorio.mods.releases import how_to_change_game
from mkdocs_factorio.options import LoadOptions

_MOST_LISTED = 6


def _offer_of_copy(mod: Mod, download: Download | None = None) -> ModOffer:
    """Return the offer of a copy that is on this machine already. `download` is where it came from, if anywhere."""
    return ModOffer(mod.name, mod.version, mod.dependencies, mod, download)


def _join_first_few(texts: Sequence[str], separator: str = ", ") -> str:
    """Join the first few texts, and end with " and N more" if there are others."""
    more = len(texts) - _MOST_LISTED
    return separator.join(texts[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def _raise_for_unavailable(chosen: Mapping[str, ModOffer], needs: Sequence[DeclaredDependency]) -> None:
    """Raise one error for all the chosen mods that can neither be had nor left out, if there are any."""
    all_needs = list(needs)
    for offer in chosen.values():
        all_needs += offer.needs
    problems: list[str] = []
    advice: list[str] = []
    for name, offer in chosen.items():
        if offer.is_left_out:
            continue
        if isinstance(offer.fault, UnavailableError):
            requirers = [need.declared_by for need in all_needs if need.name == name and need.dependency.is_required]
            who = _join_first_few(list(dict.fromkeys(requirers)))
            problems.append(f"{name} is required by {who}, but {offer.fault}.")
            advice += offer.fault.advice
        elif offer.fault:
            problems.append(str(offer.fault))
    raise_all(problems, advice)


def _need_text(need: DeclaredDependency) -> str:
    """Return a dependency in words, such as "my-mod needs flib >= 0.15.0"."""
    verb = "is incompatible with" if need.dependency.is_incompatibility else "needs"
    return f"{need.declared_by} {verb} {clause_text(need.dependency)}"


class Downloader:
    """Chooses and fetches the dependencies of the mods that were asked for."""

    def __init__(
        self, asked: Sequence[Mod], resolver: Resolver, pins: Sequence[Download], sources: Sources, options: LoadOptions
    ) -> None:
        """Work for the `asked` mods. `pins` are the downloads to prefer, from a lock file or from another load."""
        self._asked = {mod.name: mod for mod in asked}
        self._resolver = resolver
        self._pins = pins
        self._options = options
        self._sources = sources
        self._offers_by_name: dict[str, Iterator[ModOffer]] = {}

    def _pinned_mod(self, pin: Download) -> Mod | None:
        """Return the mod of a pin, downloading it if that is allowed and possible. Else only the cache is asked."""
        if self._options.download and self._sources.can_fetch(pin):
            return self._sources.fetch(pin)
        return store.stored_mod(pin, self._options.limits)

    def _fixed_offer(self, name: str) -> ModOffer | None:
        """Return the only offer of a mod that was asked for, is part of the game or is disabled. Else return None."""
        game = self._resolver.game
        if mod := self._asked.get(name):
            # Its dependencies are among the needs from the start.
            return ModOffer(name, mod.version, (), mod)
        if game and name in game.mods:
            return _offer_of_copy(game.mods[name])
        if name in GAME_MODS or name in self._resolver.disabled:
            # The resolver will say that it is not there.
            return ModOffer(name)
        return None

    def _download_offers(self, name: str) -> Iterator[ModOffer]:
        """Yield the pinned downloads of a mod, and then all that its source offers."""
        pins_out_of_reach = []
        for pin in self._pins:
            if pin.name != name:
                continue
            mod = self._pinned_mod(pin)
            if mod is None:
                # The pins after it are only second best.
                pins_out_of_reach.append(pin)
                break
            if mod.factorio_version == self._resolver.series:
                yield _offer_of_copy(mod, pin)
        if self._options.download:
            yield from self._sources.offers(name, pins_out_of_reach)
        else:
            yield ModOffer(name)

    def _find_offers(self, name: str) -> Iterator[ModOffer]:
        """Yield the ways to have a mod, best first: local copies, then downloads. A failure is a last offer."""
        if fixed := self._fixed_offer(name):
            yield fixed
            return
        for mod in self._resolver.copies(name):
            if mod.factorio_version == self._resolver.series:
                yield _offer_of_copy(mod)
        if name in self._resolver.allow_missing and name not in self._options.mod_sources:
            yield ModOffer(name)
            return
        try:
            yield from self._download_offers(name)
        except NoPublicSourceError as error:
            # A mod that the user asks for by name is not dropped.
            yield ModOffer(name, fault=error, is_left_out=name not in self._options.with_mods)
        except FactorioError as error:
            # Not a reason to fall back on old versions of the mods that need this one.
            yield ModOffer(name, fault=error)

    def _offers(self, name: str) -> Iterator[ModOffer]:
        """Return a new iterator over a mod's offers, best first. Each is found only once, when first reached."""
        if name not in self._offers_by_name:
            # The copies of a tee share what any of them has read.
            self._offers_by_name[name] = tee(self._find_offers(name), 1)[0]
        return copy(self._offers_by_name[name])

    def _conflict_message(self, name: str, needs: Sequence[DeclaredDependency]) -> str:
        """Return the message that no version of a mod meets all of these dependencies on it, with advice."""
        wishes = _join_first_few([_need_text(need) for need in needs], "; ")
        if any(need.dependency.is_incompatibility for need in needs):
            return f"These dependencies conflict: {wishes}. Load only one of the two mods."
        offers = list(self._offers(name))
        newest_first = sorted({offer.version for offer in offers if offer.version}, reverse=True)
        versions = _join_first_few([str(version) for version in newest_first])
        if name in GAME_MODS:
            return f"{wishes}, but the game is {versions}. {how_to_change_game()}"
        if name in self._asked:
            return f"{wishes}, but the copy that is loaded is {versions}. Change its version, or the clause."
        each_can_be_met = all(any(meets(offer, need.dependency) for offer in offers) for need in needs)
        problem = "These version clauses conflict" if each_can_be_met else f"No release of {name} fits"
        # A repository may lag behind the portal.
        is_from_git = any(isinstance(offer.download, GitCommit) and not offer.download.is_named for offer in offers)
        released = f" Those are the versions in its repository. {how_to_get_releases()}" if is_from_git else ""
        return (
            f"{problem}: {wishes}. For Factorio {self._resolver.series} there is {versions}.{released} "
            "Change a clause, or name another source with --mod-source NAME=URL."
        )

    def _choose(self, needs: Sequence[DeclaredDependency]) -> dict[str, ModOffer]:
        """Return an offer for each required mod, by name, or raise an error that explains each conflict."""
        try:
            return solve(needs, self._offers)
        except ConflictError as conflict:
            in_conflict = conflict.needs
        messages = []
        for name in sorted({need.name for need in in_conflict}):
            messages.append(self._conflict_message(name, [need for need in in_conflict if need.name == name]))
        raise_all(messages)
        raise FactorioError(
            "No versions of the dependencies that fit together were found, and the search was given up. "
            "Narrow the version clauses in info.json, or pin some with --mod-source NAME=URL@REF."
        )

    def _choose_and_fetch(self, needs: Sequence[DeclaredDependency]) -> dict[str, ModOffer]:
        """Choose an offer for each required mod, download those that are not at hand, and return them by name."""
        # A zip may need other mods than the portal said, so choose again until all that is chosen is at hand.
        while True:
            chosen = self._choose(needs)
            _raise_for_unavailable(chosen, needs)
            to_fetch = [(offer, offer.download) for offer in chosen.values() if offer.download and not offer.mod]
            if not to_fetch:
                return chosen
            for offer, download in to_fetch:
                try:
                    offer.mod = self._sources.fetch(download)
                except UnavailableError as error:
                    offer.fault = error
                else:
                    offer.dependencies = offer.mod.dependencies

    def _has_source_pin_or_copy(self, name: str) -> bool:
        """Return whether the author has provided for a mod, with a source, a pin or a copy for this series."""
        is_named = name in self._options.mod_sources or any(pin.name == name for pin in self._pins)
        return is_named or any(mod.factorio_version == self._resolver.series for mod in self._resolver.copies(name))

    def _next_recommendation(self, chosen: Mapping[str, ModOffer], tried: set[str]) -> DeclaredDependency | None:
        """Return as a requirement the first recommended mod that is neither chosen nor tried, or None."""
        chosen_mods = [offer.mod for offer in chosen.values() if offer.mod]
        for mod in (*self._asked.values(), *chosen_mods):
            for dependency in mod.dependencies:
                if dependency.is_recommended and dependency.name not in tried and dependency.name not in chosen:
                    return DeclaredDependency(Dependency(dependency.name), mod.name)
        return None

    def _with_recommended(
        self, recommended: DeclaredDependency, needs: Sequence[DeclaredDependency], chosen: Mapping[str, ModOffer]
    ) -> dict[str, ModOffer]:
        """Return the chosen offers with a recommended mod added and fetched.

        Raise an error if that would change the version of another mod, or needs one that cannot be had.
        """
        same_versions = [
            DeclaredDependency(Dependency(offer.name, "?", "=", offer.version), "the others")
            for offer in chosen.values()
            if offer.version
        ]
        larger = self._choose_and_fetch([*needs, *same_versions, recommended])
        for offer in larger.values():
            if offer.is_left_out and offer.name not in chosen:
                raise FactorioError(f"{offer.name} cannot be had: {offer.fault}.")
        return larger

    def _log_newer_release(self, chosen: ModOffer) -> None:
        """Log it if a newer release of a mod was passed over because of the game's version."""
        game = self._resolver.game
        if game is None or chosen.version is None:
            return
        advice = "No better game can be had." if is_game_version_open(self._options) else how_to_change_game()
        for offer in self._offers(chosen.name):
            if offer is chosen:
                return
            on_game = [clause for clause in offer.dependencies if clause.name in game.mods]
            unmet = [clause for clause in on_game if not accepts(clause, game.version)]
            if unmet and offer.version and offer.version > chosen.version:
                log.info(
                    f"Using {chosen.name} {chosen.version}, because {offer.version} needs {clause_text(unmet[0])} and "
                    f"the game is {game.version}. {advice}"
                )
                return

    def fetch_dependencies(self, wishes: Sequence[DeclaredDependency]) -> list[ModOffer]:
        """Fetch what the mods and the `wishes` require and the recommended mods that fit, and return their offers.

        The result also has the required mods that are left out, but no part of the game.
        """
        needs = list(wishes)
        for mod in self._asked.values():
            for dependency in mod.dependencies:
                # What the given mods need of each other and of the game is no matter of choice.
                if dependency.name not in self._asked and dependency.name not in GAME_MODS:
                    needs.append(DeclaredDependency(dependency, mod.name))
        chosen = self._choose_and_fetch(needs)
        tried = {*self._asked, *GAME_MODS}
        while recommended := self._next_recommendation(chosen, tried):
            tried.add(recommended.name)
            # The portal is not asked about a mod that is only recommended.
            if not self._has_source_pin_or_copy(recommended.name):
                continue
            try:
                chosen = self._with_recommended(recommended, needs, chosen)
            except FactorioError as error:
                log.info(f"Leaving out the recommended mod {recommended.name}: {str(error).splitlines()[0]}")
            else:
                needs.append(recommended)
        for offer in chosen.values():
            self._log_newer_release(offer)
        return [offer for offer in chosen.values() if offer.is_left_out or (offer.mod and not offer.mod.builtin)]
