"""Chooses one version of each dependency so that every clause holds, going back on a choice where it must."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from resolvelib import AbstractProvider, BaseReporter, ResolutionImpossible, ResolutionTooDeep, Resolver

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.info import accepts
from mkdocs_factorio.mods.mod import Dependency, Download, Mod, Version

_MOST_ROUNDS = 10_000
_MOST_ORDERS = 8


@dataclass(frozen=True)
class DeclaredDependency:
    """This is a dependency together with who declared it."""

    dependency: Dependency
    # A mod, an option or a file, as messages name it.
    declared_by: str

    @property
    def name(self) -> str:
        """Return the name of the mod that is depended on."""
        return self.dependency.name


@dataclass(eq=False)
class ModOffer:
    """This is one way to have a mod: a copy on this machine, or something to download."""

    name: str
    # None stands in for a mod that we go without, or that cannot be had. It meets every clause.
    version: Version | None = None
    dependencies: Sequence[Dependency] = ()
    mod: Mod | None = None
    download: Download | None = None
    # Why the mod cannot be had.
    fault: FactorioError | None = None
    # Whether we may go on without the mod in spite of the fault.
    is_left_out: bool = False

    @property
    def needs(self) -> list[DeclaredDependency]:
        """Return this version's dependencies, each marked as declared by it."""
        return [DeclaredDependency(dependency, f"{self.name} {self.version}") for dependency in self.dependencies]


_Offers = Callable[[str], Iterable[ModOffer]]


class _NotLoaded(ModOffer):
    """This is the choice not to load a mod, which meets every optional dependency and incompatibility."""


class ConflictError(Exception):
    """No choice of versions meets all of these needs. There are none when the search was given up."""

    def __init__(self, needs: Sequence[DeclaredDependency]) -> None:
        super().__init__()
        self.needs = needs


def meets(offer: ModOffer, dependency: Dependency) -> bool:
    """Return whether choosing this offer would satisfy a dependency on its mod."""
    if isinstance(offer, _NotLoaded):
        return not dependency.is_required
    return offer.version is None or (not dependency.is_incompatibility and accepts(dependency, offer.version))


class _Provider(AbstractProvider[DeclaredDependency, ModOffer, str]):
    """Answers resolvelib's questions about mods. The mod named `first` is decided before other required ones."""

    def __init__(self, offers: _Offers, first: str | None) -> None:
        self._first = first
        self._offers = offers
        self._not_loaded: dict[str, ModOffer] = {}

    def identify(self, requirement_or_candidate: DeclaredDependency | ModOffer) -> str:
        """Return the name of the mod that a dependency or an offer is about."""
        return requirement_or_candidate.name

    def get_preference(
        self, identifier: str, resolutions: Any, candidates: Any, information: Any, backtrack_causes: Any
    ) -> Any:
        """Return the key that orders the decisions: mods just in conflict come early, and unrequired ones last."""
        is_in_conflict = any(cause.requirement.name == identifier for cause in backtrack_causes)
        is_required = any(known.requirement.dependency.is_required for known in information[identifier])
        return not is_required, identifier != self._first, not is_in_conflict, identifier

    def find_matches(
        self,
        identifier: str,
        requirements: Mapping[str, Iterator[DeclaredDependency]],
        incompatibilities: Mapping[str, Iterator[ModOffer]],
    ) -> Callable[[], Iterator[ModOffer]]:
        """Return a function that yields the offers of a mod that meet every dependency on it, best first.

        It is lazy, so that the network is asked only once the offers before have failed.
        """
        dependencies = [need.dependency for need in requirements[identifier]]
        ruled_out = set(incompatibilities[identifier])
        not_loaded = self._not_loaded.setdefault(identifier, _NotLoaded(identifier))
        is_required = any(dependency.is_required for dependency in dependencies)

        def matching_offers() -> Iterator[ModOffer]:
            offers = self._offers(identifier) if is_required else [not_loaded]
            for offer in offers:
                if offer not in ruled_out and all(meets(offer, dependency) for dependency in dependencies):
                    yield offer

        return matching_offers

    def is_satisfied_by(self, requirement: DeclaredDependency, candidate: ModOffer) -> bool:
        return meets(candidate, requirement.dependency)

    def get_dependencies(self, candidate: ModOffer) -> list[DeclaredDependency]:
        return candidate.needs


class _Solved(Exception):
    """This carries the chosen offers, by the mod's name, out of resolvelib's search."""

    def __init__(self, chosen: Mapping[str, ModOffer]) -> None:
        super().__init__()
        self.chosen = chosen


class _StopWhenSolved(BaseReporter[DeclaredDependency, ModOffer, str]):
    """Leaves resolvelib before it builds its graph, which recurses for ever on a cycle of mods that were dropped."""

    def ending(self, state: Any) -> None:
        """Raise `_Solved` with the choices of a search that has succeeded."""
        raise _Solved(state.mapping)


def _run_resolvelib(needs: Sequence[DeclaredDependency], offers: _Offers, first: str | None) -> Mapping[str, ModOffer]:
    """Return every choice of one search by the mod's name, also those that nothing needs in the end."""
    resolver = Resolver(_Provider(offers, first), _StopWhenSolved())
    try:
        return resolver.resolve(needs, max_rounds=_MOST_ROUNDS).mapping
    except _Solved as solved:
        return solved.chosen
    except ResolutionImpossible as error:
        raise ConflictError(list(dict.fromkeys(cause.requirement for cause in error.causes))) from None
    except ResolutionTooDeep:
        raise ConflictError([]) from None


def _search(needs: Sequence[DeclaredDependency], offers: _Offers, first: str | None = None) -> dict[str, ModOffer]:
    """Search once, deciding the mod `first` first. Return the offers of the required mods, or raise ConflictError."""
    chosen = _run_resolvelib(needs, offers, first)
    # Some choices were needed only by an offer that was taken back later.
    required: dict[str, ModOffer] = {}
    all_needs = list(needs)
    for need in all_needs:
        if need.dependency.is_required and need.name not in required:
            required[need.name] = chosen[need.name]
            all_needs += chosen[need.name].needs
    # resolvelib can lose a need when it takes an offer back, so its answer is checked.
    on_loaded_mods = [need for need in all_needs if need.name in required]
    in_conflict = {need.name for need in on_loaded_mods if not meets(required[need.name], need.dependency)}
    if in_conflict:
        raise ConflictError([need for need in on_loaded_mods if need.name in in_conflict])
    return required


def solve(needs: Sequence[DeclaredDependency], offers: _Offers) -> dict[str, ModOffer]:
    """Return an offer for each mod that is required, directly or not, by name. Raise ConflictError if none fit.

    `offers` gives a mod's offers, best first, and the same each time.
    """
    try:
        return _search(needs, offers)
    except ConflictError:
        # resolvelib can jump back past a solution, so a conflict is believed only if it stays in other orders.
        names = dict.fromkeys(need.name for need in needs if need.dependency.is_required)
        for name in list(names)[:_MOST_ORDERS]:
            with suppress(ConflictError):
                return _search(needs, offers, name)
        raise
