"""This module traces a change of tier or reachability through recipes, prerequisites, machines and planets."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from mkdocs_factorio.analysis.diff.causes.gating import can_move_progress
from mkdocs_factorio.analysis.diff.causes.tracing import CausesByRef, Impact, spread_causes
from mkdocs_factorio.analysis.diff.links import ABILITY_TYPES, Dependency, dependencies_in, refs_in
from mkdocs_factorio.analysis.diff.result import Change
from mkdocs_factorio.analysis.diff.sides import Records, Sides
from mkdocs_factorio.model.game import grouped
from mkdocs_factorio.model.prototypes import Ref


class _Standing(NamedTuple):
    """This says whether a player can get a prototype, and with which science packs."""

    reachable: bool
    packs: frozenset[str] | None


def trace_progress(sides: Sides, changes: Mapping[Ref, Change]) -> CausesByRef:
    """Return the changes that lead to each prototype whose tier or reachability moved."""
    new_links = dict.fromkeys(dependencies_in(sides.after))
    old_links = dict.fromkeys(dependencies_in(sides.before))
    all_links = new_links | old_links
    now, then = _standings(sides.after, new_links), _standings(sides.before, old_links)

    def may_have_moved(ref: Ref) -> bool:
        # A dump does not say when a player gets to a resource or a planet, so those pass every cause on.
        return ref not in then or then[ref] != now.get(ref)

    edited = {ref: change for ref, change in changes.items() if can_move_progress(change)}
    impacts = [impact for change in edited.values() for impact in _direct_impacts(change)]
    for link in all_links:
        came_or_went = link not in new_links or link not in old_links
        if came_or_went and link.provider in edited and _is_written_in_provider(link):
            impacts.append(Impact(link.provider, link.dependent))
    impacts = [impact for impact in impacts if may_have_moved(impact.target)]
    links = [link for link in all_links if _runs_forward(link, now, then)]
    traced = spread_causes(impacts, links, may_have_moved)

    decisive = [impact for impact in impacts if not _is_cut_off_anyway(impact, sides, traced)]
    if decisive != impacts:
        traced |= spread_causes(decisive, links, may_have_moved)
    return traced


def _direct_impacts(change: Change) -> Iterator[Impact]:
    """Yield where a change starts to act: on its own prototype or, for a planet, on what it newly allows or bars."""
    if change.ref.type not in ("space-location", "surface"):
        yield Impact(change.ref, change.ref)
    for field in change.fields:
        if field.key in ("crafted_there", "placed_there"):
            yield from (Impact(change.ref, ref) for ref in refs_in([field.before, field.after]))


def _is_written_in_provider(link: Dependency) -> bool:
    """Return whether the provider's Lua states a dependency. Ingredients and prerequisites are in the dependent's."""
    if link.dependent.type == "recipe":
        return link.provider.type == "technology"
    return link.dependent.type != "technology"


def _runs_forward(link: Dependency, *sides: Mapping[Ref, _Standing]) -> bool:
    """Return false if the provider needs science that the dependent does not, on each side where both have a tier.

    A late recipe for an early item is no reason for that item's place in the game.
    """
    verdicts = []
    for standings in sides:
        provider, dependent = standings.get(link.provider), standings.get(link.dependent)
        if provider and dependent and provider.packs is not None and dependent.packs is not None:
            verdicts.append(provider.packs <= dependent.packs)
    return any(verdicts) or not verdicts


def _is_cut_off_anyway(impact: Impact, sides: Sides, traced: CausesByRef) -> bool:
    """Return whether an edited prototype went out of reach through another change, so that its own edit is moot."""
    ref = impact.target
    is_lost = sides.before.get(ref, {}).get("reachable") and not sides.after.get(ref, {}).get("reachable", True)
    if impact.cause != ref or not is_lost:
        return False
    other_causes = (cause for cause in traced.get(ref, ()) if cause != ref)
    return any(ref not in traced.get(cause, ()) for cause in other_causes)


def _standings(records: Records, links: Iterable[Dependency]) -> dict[Ref, _Standing]:
    """Return when a player gets each prototype of a dump. An ability comes as early as its first machine."""
    standings = {}
    for ref, record in records.items():
        if "reachable" in record:
            packs = None if record.get("tier") is None else frozenset(record["tier"])
            standings[ref] = _Standing(record["reachable"], packs)
    of_machines = grouped(
        (ability, standings[ref]) for ref, ability in links if ability.type in ABILITY_TYPES and ref in standings
    )
    for ability, candidates in of_machines.items():
        standings[ability] = min(candidates, key=_lateness)
    return standings


def _lateness(standing: _Standing) -> tuple[bool, bool, int]:
    """Return a sort key that puts first what takes the fewest science packs, and last what is out of reach."""
    return not standing.reachable, standing.packs is None, len(standing.packs or ())
