"""This module finds what follows from the changes: for reachability, science tier, raw cost and total research."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, get_args

from mkdocs_factorio.analysis.diff.causes import Causes
from mkdocs_factorio.analysis.diff.changes import is_generated, placed
from mkdocs_factorio.analysis.diff.fields import ROUNDING_ERROR, batch_factor
from mkdocs_factorio.analysis.diff.result import (
    PROMINENCES,
    AmountShift,
    Change,
    Consequence,
    CostBasis,
    CostChange,
    Outcome,
    Prominence,
    ReachChange,
    Subject,
    TierChange,
)
from mkdocs_factorio.analysis.diff.sides import Sides
from mkdocs_factorio.analysis.dump.values import Record, ref_of, totals_of
from mkdocs_factorio.model.prototypes import Ref

_AFFECTED_TYPES = ("technology", "recipe", "item", "fluid")
# Fluids come in hundreds where items come in ones, and water would otherwise lead every cost.
_FLUID_WEIGHT = 0.02


class _Difference(NamedTuple):
    """This is a consequence for one prototype, before its causes and prominence are known."""

    what: Subject
    outcome: Outcome
    size: float


def find_consequences(sides: Sides, changes: Mapping[Ref, Change]) -> list[Consequence]:
    """Return what follows from the changes for every prototype, edited or not, the largest first."""
    differences: list[tuple[Ref, _Difference]] = []
    affected: dict[Subject, set[Ref]] = {subject: set() for subject in get_args(Subject)}
    for ref, record in sides.after.items():
        if ref.type in _AFFECTED_TYPES and ref in sides.before and sides.before[ref] != record:
            for difference in _result_differences(sides.before[ref], record, sides.surfaces):
                differences.append((ref, difference))
                affected[difference.what].add(ref)
    if not differences:
        return []
    causes, milestones = Causes(sides, changes, affected), _milestones(sides)
    consequences = [
        Consequence(
            ref=ref,
            causes=causes.causes_of(ref, difference.what),
            prominence=_prominence(difference.what, sides.both(ref), ref in milestones),
            **difference._asdict(),
        )
        for ref, difference in differences
    ]

    def report_order(effect: Consequence) -> tuple[int, float, int, int, int, Ref]:
        """Return a sort key: lost and then gained reachability, tiers, costs; within each, the largest first."""
        if isinstance(effect.outcome, ReachChange):
            rank = 1 if effect.outcome.reachable else 0
        else:
            rank = 2 if effect.what == "tier" else 3
        pack_count = max(len(record.get("tier") or ()) for record in sides.both(effect.ref))
        distance = causes.distance_ranks.get(effect.ref, len(causes.distance_ranks)) if rank < 3 else 0
        return rank, -effect.size, PROMINENCES.index(effect.prominence), pack_count, distance, effect.ref

    return sorted(_demote_repeats(consequences, sides), key=report_order)


def _result_differences(before: Record, after: Record, surfaces: Iterable[Ref]) -> Iterator[_Difference]:
    """Yield how a prototype's reachability or tier, cumulative cost and raw cost differ between its two records."""
    shared_keys = before.keys() & after.keys()
    differing = {key for key in shared_keys if before[key] != after[key]}
    old_tier, new_tier = before.get("tier"), after.get("tier")
    if "reachable" in differing:
        yield _Difference("reachability", ReachChange(after["reachable"]), 1)
    elif old_tier is not None and new_tier is not None and set(old_tier) != set(new_tier):
        yield _tier_difference(old_tier, new_tier)
    if "cumulative_cost" in differing:
        old, new = totals_of(before["cumulative_cost"] or ()), totals_of(after["cumulative_cost"] or ())
        yield from _cost_difference(old, new, "research")
    if "raw_cost" in shared_keys and differing & {"raw_cost", "products"}:
        moved_to = after["cost_location"] if "cost_location" in differing else None
        location = next((surface for surface in surfaces if surface.name == moved_to), None)
        yield from _raw_cost_difference(before, after, location)


def _tier_difference(before: list[str], after: list[str]) -> _Difference:
    """Return the change between two lists of science packs, whose size is the share of packs that differ."""
    old, new = tuple(Ref("item", name) for name in before), tuple(Ref("item", name) for name in after)
    return _Difference("tier", TierChange(old, new), len(set(old) ^ set(new)) / max(len(old), len(new)))


def _raw_cost_difference(before: Record, after: Record, new_location: Ref | None) -> Iterator[_Difference]:
    """Yield how a recipe's raw cost for the same yield differs, if it does and both sides traced it equally far."""
    if None in (before["raw_cost"], after["raw_cost"]) or before.get("untraced", []) != after.get("untraced", []):
        return
    old, new = totals_of(before["raw_cost"]), totals_of(after["raw_cost"])
    old_yield, new_yield = totals_of(before.get("products", ())), totals_of(after.get("products", ()))
    product = ref_of(after["main_product"]) if after.get("main_product") else None
    if product is None and len(new_yield) == 1:
        (product,) = new_yield
    basis: CostBasis = "craft"
    # A craft that makes twice as much for twice the cost is no dearer.
    if product and old_yield.get(product) and new_yield.get(product) and old_yield[product] != new_yield[product]:
        basis = "product"
        old = {ref: amount / old_yield[product] for ref, amount in old.items()}
        new = {ref: amount / new_yield[product] for ref, amount in new.items()}
    elif (factor := batch_factor(old_yield, new_yield)) and factor != 1:
        basis = "yield"
        new = {ref: amount / factor for ref, amount in new.items()}
    yield from _cost_difference(old, new, basis, new_location)


def _cost_difference(
    old: dict[Ref, float], new: dict[Ref, float], basis: CostBasis, new_location: Ref | None = None
) -> Iterator[_Difference]:
    """Yield how two costs differ, if they do by more than rounding. The material that moved most sizes it."""
    distances = {}
    for ref in sorted(old.keys() | new.keys()):
        if not math.isclose(old.get(ref, 0), new.get(ref, 0), rel_tol=ROUNDING_ERROR, abs_tol=1e-9):
            distances[ref] = _in_items(ref, abs(new.get(ref, 0) - old.get(ref, 0)))
    if not distances:
        return
    moved = sorted(distances, key=lambda ref: (-distances[ref], old.get(ref) or math.inf))
    largest = moved[0]
    if old.get(largest) and new.get(largest):
        size = distances[largest] / _in_items(largest, old[largest])
    else:
        # A material that came or went has no percentage of its own, so its share of the whole cost stands in.
        total = max(sum(map(_in_items, cost, cost.values())) for cost in (old, new))
        size = distances[largest] / (total or 1)
    shifts = tuple(AmountShift(ref, old.get(ref, 0), new.get(ref, 0)) for ref in moved)
    subject: Subject = "cumulative_cost" if basis == "research" else "raw_cost"
    yield _Difference(subject, CostChange(shifts, basis, new_location), float(f"{min(size, 1e300):.6g}"))


def _in_items(material: Ref, amount: float) -> float:
    """Return how many items an amount counts for when materials are ranked. A fluid counts for less."""
    return amount * _FLUID_WEIGHT if material.type == "fluid" else amount


def _milestones(sides: Sides) -> set[Ref]:
    """Return the science packs and rocket silos, their recipes, and the research that opens those or a planet."""
    records = sides.after
    technologies = {ref: record for ref, record in records.items() if ref.type == "technology"}
    items = {ref_of(pack) for record in technologies.values() for pack in record.get("ingredients", ())}
    for ref, record in records.items():
        if any(records.get(entity, {}).get("subtype") == "rocket-silo" for entity in placed(record)):
            items.add(ref)
    recipes = set()
    for ref, record in records.items():
        for product in map(ref_of, record.get("products", ())):
            if product in items and records.get(product, {}).get("cost_recipe") in (ref.name, None):
                recipes.add(ref)
    research = set()
    for ref, record in technologies.items():
        opens_planet = any(effect["type"] == "unlock-space-location" for effect in record.get("effects", ()))
        if opens_planet or any(Ref("recipe", name) in recipes for name in record.get("unlocks", ())):
            research.add(ref)
    return items | recipes | research


def _prominence(what: Subject, records: list[Record], is_milestone: bool) -> Prominence:
    """Return how much an effect matters to players, given the records of its prototype with the present one first."""
    is_out_of_reach = any(record.get("tier", []) is None for record in records)
    if (is_out_of_reach and what != "reachability") or records[0].get("hidden") or is_generated(records[0]):
        return "minor"
    return "major" if is_milestone else "normal"


def _demote_repeats(consequences: list[Consequence], sides: Sides) -> Iterator[Consequence]:
    """Yield every consequence, as minor where an item fares as its recipe does, or a recipe as its research."""

    def gist(effect: Consequence) -> object:
        """Return a value that is equal for effects which say the same of different prototypes."""
        if isinstance(effect.outcome, TierChange):
            old, new = frozenset(effect.outcome.before), frozenset(effect.outcome.after)
            return old - new, new - old
        return effect.what, sides.after[effect.ref].get("reachable")

    told = {(effect.ref, gist(effect)) for effect in consequences}
    told_of_products: set[tuple[Ref, object]] = set()
    for recipe, said in told:
        told_of_products.update((ref_of(product), said) for product in sides.after[recipe].get("products", ()))
    for effect in consequences:
        unlockers = (Ref("technology", name) for name in sides.after[effect.ref].get("unlocked_by", ()))
        repeats_research = effect.prominence != "major" and any((ref, gist(effect)) in told for ref in unlockers)
        repeats_recipe = (effect.ref, gist(effect)) in told_of_products
        yield replace(effect, prominence="minor") if repeats_research or repeats_recipe else effect
