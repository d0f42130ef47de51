"""Chooses one version of each dependency so that every clause holds, going back on a choice where it must."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any

from resolvelib import AbstractProvider, BaseReporter, ResolutionImpossible, ResolutionTooDeep
from resolvelib.resolvers import Resolution

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.info import accepts
from mkdocs_factorio.mods.mod import Dependency, Download, Mod, Version

_MOST_ROUNDS = 10_000
_MOST_ORDERS = 8


@dataclass(frozen=True)
class Need:
    """A dependency, and who has it."""

    dependency: Dependency
    by: str


@dataclass(eq=False)
class Offer:
    """One way to have a mod: a copy on this machine, or something to download."""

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
    def needs(self) -> list[Need]:
        return [Need(dependency, f"{self.name} {self.version}") for dependency in self.dependencies]


_Offers = Callable[[str], Iterable[Offer]]


class _NotLoaded(Offer):
    """The choice not to load a mod, which meets every dependency that is optional or an incompatibility."""


class ConflictError(Exception):
    """No choice of versions meets all of these needs. There are none when the search was given up."""

    def __init__(self, needs: Sequence[Need]) -> None:
        super().__init__()
        self.needs = needs


def meets(offer: Offer, dependency: Dependency) -> bool:
    if isinstance(offer, _NotLoaded):
        return not dependency.is_required
    return offer.version is None or (dependency.prefix != "!" and accepts(dependency, offer.version))


class _Provider(AbstractProvider[Need, Offer, str]):
    def __init__(self, offers: _Offers, first: str | None) -> None:
        self._first = first
        self._offers = offers
        self._not_loaded: dict[str, Offer] = {}

    def identify(self, requirement_or_candidate: Need | Offer) -> str:
        given = requirement_or_candidate
        return given.dependency.name if isinstance(given, Need) else given.name

    def get_preference(
        self, identifier: str, resolutions: Any, candidates: Any, information: Any, backtrack_causes: Any
    ) -> Any:
        """What was just in conflict comes first, and what nobody requires yet comes last."""
        is_in_conflict = any(cause.requirement.dependency.name == identifier for cause in backtrack_causes)
        is_required = any(known.requirement.dependency.is_required for known in information[identifier])
        return not is_required, identifier != self._first, not is_in_conflict, identifier

    def find_matches(
        self,
        identifier: str,
        requirements: Mapping[str, Iterator[Need]],
        incompatibilities: Mapping[str, Iterator[Offer]],
    ) -> Callable[[], Iterator[Offer]]:
        """Lazily: the network is asked only once the offers before it have failed."""
        dependencies = [need.dependency for need in requirements[identifier]]
        ruled_out = set(incompatibilities[identifier])
        not_loaded = self._not_loaded.setdefault(identifier, _NotLoaded(identifier))
        is_required = any(dependency.is_required for dependency in dependencies)

        def matches() -> Iterator[Offer]:
            for offer in chain([not_loaded], self._offers(identifier) if is_required else ()):
                if offer not in ruled_out and all(meets(offer, dependency) for dependency in dependencies):
                    yield offer

        return matches

    def is_satisfied_by(self, requirement: Need, candidate: Offer) -> bool:
        return meets(candidate, requirement.dependency)

    def get_dependencies(self, candidate: Offer) -> list[Need]:
        return candidate.needs


def _required(needs: Sequence[Need], chosen: Mapping[str, Offer]) -> dict[str, Offer]:
    """Without what only a choice that was taken back had needed. Checked, because resolvelib can lose a need then."""
    required: dict[str, Offer] = {}
    every = list(needs)
    for need in every:
        if need.dependency.is_required and (name := need.dependency.name) not in required:
            required[name] = chosen[name]
            every += chosen[name].needs
    loaded = [need for need in every if need.dependency.name in required]
    if unmet := {need.dependency.name for need in loaded if not meets(required[need.dependency.name], need.dependency)}:
        raise ConflictError([need for need in loaded if need.dependency.name in unmet])
    return required


def _search(needs: Sequence[Need], offers: _Offers, first: str | None = None) -> dict[str, Offer]:
    # resolvelib's `Resolver` would also build a graph, and recurses for ever on a cycle of mods that were dropped.
    resolution = Resolution(_Provider(offers, first), BaseReporter())
    try:
        return _required(needs, resolution.resolve(needs, max_rounds=_MOST_ROUNDS).mapping)
    except ResolutionImpossible as error:
        raise ConflictError(list(dict.fromkeys(cause.requirement for cause in error.causes))) from None
    except ResolutionTooDeep:
        raise ConflictError([]) from None


def solve(needs: Sequence[Need], offers: _Offers) -> dict[str, Offer]:
    """What is required, directly or not, by name. `offers` gives a mod's offers, best first, and the same each time."""
    try:
        return _search(needs, offers)
    except ConflictError:
        # resolvelib can jump back past a solution, so a conflict is believed only if it stays in other orders.
        names = dict.fromkeys(need.dependency.name for need in needs if need.dependency.is_required)
        for name in list(names)[:_MOST_ORDERS]:
            with suppress(ConflictError):
                return _search(needs, offers, name)
        raise
