"""This module finds the prototypes that were added, removed, renamed or changed, and which merely follow another."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from mkdocs_factorio.analysis.diff.fields import LOOKS, field_changes, main_facts
from mkdocs_factorio.analysis.diff.result import Change, ChangeKind
from mkdocs_factorio.analysis.diff.sides import Sides
from mkdocs_factorio.analysis.diff.world import WorldChanges
from mkdocs_factorio.analysis.dump.values import Record, is_ref, ref_of
from mkdocs_factorio.model.locale.macros import readable
from mkdocs_factorio.model.prototypes import Ref

_GROUP_ORDER = ("recipe", "technology", "item", "fluid", "machine", "mod-setting", "entity")
_KIND_ORDER = ("removed", "renamed", "added", "changed")
# These entities are gone within moments.
FLEETING = frozenset({"projectile", "artillery-projectile", "beam", "stream", "sticker", "fire", "smoke-with-trigger"})
# These types mean nothing until another prototype names them.
_HELPER_TYPES = frozenset(
    {"active-trigger", "ammo-category", "autoplace-control", "collision-layer", "damage-type", "equipment-category"}
    | {"equipment-grid", "fuel-category", "module-category", "noise-expression", "noise-function", "recipe-category"}
    | {"resource-category", "trigger-target-type"}
)
_WORD = re.compile(r"[\w-]+")


def find_changes(sides: Sides) -> dict[Ref, Change]:
    """Return the change of each prototype that differs, in a report's order, with what it follows or is part of."""
    changes = {change.ref: change for change in sorted(_compare_records(sides), key=_report_order)}
    finder = _LeaderFinder(sides, changes)
    changes = {ref: replace(change, follows=finder.first_leader(change)) for ref, change in changes.items()}
    for part, whole in _wholes_by_part(sides, changes).items():
        changes[part] = replace(changes[part], part_of=whole)
    return changes


def is_generated(record: Record) -> bool:
    """Return whether a recipe recycles, barrels or voids."""
    return bool(record.get("role"))


def placed(item: Record) -> Iterator[Ref]:
    """Yield the entity or equipment that an item places."""
    properties = item.get("properties", {})
    results = (
        item.get("place_result"),
        properties.get("place_as_equipment_result"),
        properties.get("placed_as_equipment_result"),
    )
    for result in results:
        if result and is_ref(result):
            yield ref_of(result)


def _report_order(change: Change) -> tuple[int, str, int, str]:
    """Return the key that sorts changes by group, then by kind, then by name."""
    rank = _GROUP_ORDER.index(change.group) if change.group in _GROUP_ORDER else len(_GROUP_ORDER)
    return rank, change.group, _KIND_ORDER.index(change.kind), change.ref.name


def _compare_records(sides: Sides) -> Iterator[Change]:
    """Yield a change for each prototype that only one side has, that was renamed, or whose records differ."""
    world = WorldChanges(sides)
    for ref in {**sides.before, **sides.after}:
        before, after, record = sides.before.get(ref), sides.after.get(ref), sides.latest(ref)
        kind: ChangeKind
        if before is None:
            kind = "added"
            fields = (*main_facts(ref.type, record), *world.facts(ref))
        elif after is None:
            kind = "removed"
            facts = (*main_facts(ref.type, record), *world.facts(ref))
            fields = tuple(replace(fact, before=fact.after, after=None) for fact in facts)
        else:
            kind = "renamed" if ref in sides.old_names else "changed"
            fields = () if before == after else field_changes(ref.type, before, after, sides.ignored)
            fields = tuple(world.with_meanings(ref, fields))
        if fields or kind != "changed":
            yield Change(
                ref=ref,
                title=record.get("title") or readable(ref.name),
                kind=kind,
                group=sides.group(ref),
                mod=record.get("mod", ""),
                subtype=record.get("subtype", ""),
                old_name=sides.old_names.get(ref, "") if kind == "renamed" else "",
                replaced_by=sides.replaced.get(ref),
                fields=fields,
                hidden=all(side.get("hidden") for side in sides.both(ref)),
            )


def _came_or_went(change: Change) -> bool:
    return change.kind in ("added", "removed")


def _wholes_by_part(sides: Sides, changes: Mapping[Ref, Change]) -> dict[Ref, Ref]:
    """Return, for each prototype that came or went as a part of something, the prototype that stands for the whole.

    An item or fluid, its own recipe and what it places are one thing to a player. A machine stands for that thing,
    and otherwise the item or fluid does.
    """
    moved = {ref: change for ref, change in changes.items() if _came_or_went(change)}
    recipes_by_product: dict[Ref, list[Change]] = {}
    for ref, change in moved.items():
        product = sides.latest(ref).get("main_product")
        if ref.type == "recipe" and product and not change.follows:
            recipes_by_product.setdefault(ref_of(product), []).append(change)

    wholes: dict[Ref, Ref] = {}
    taken: set[Ref] = set()
    for ref, change in moved.items():
        if ref.type not in ("item", "fluid") or change.follows:
            continue
        recipes = recipes_by_product.get(ref, ())
        own_recipes = [recipe for recipe in recipes if recipe.ref.name == ref.name or recipe.title == change.title]
        buildings = [moved[result] for result in placed(sides.latest(ref)) if result in moved]
        together = []
        for other in (*buildings, change, *own_recipes[:1]):
            if other.kind == change.kind and other.ref not in taken and (other is change or not other.hidden):
                together.append(other)
        taken.update(part.ref for part in together)
        whole = together[0] if together[0].group == "machine" else change
        for part in together:
            if part is not whole and not _is_migrated_apart(part, whole):
                wholes[part.ref] = whole.ref
    return wholes


def _is_migrated_apart(part: Change, whole: Change) -> bool:
    """Return whether a migration takes a part to another name than the whole, which is news of its own."""
    if part.replaced_by is None:
        return False
    return whole.replaced_by is None or whole.replaced_by.name != part.replaced_by.name


def _names_in(value: object) -> Iterator[str]:
    """Yield every key, text and word of a text in a dump's value, apart from those of its looks and its mod."""
    if isinstance(value, str):
        yield value
        # A noise expression names others inside its text.
        yield from _WORD.findall(value)
    elif isinstance(value, dict):
        for key, entry in value.items():
            if key not in LOOKS and key != "mod":
                yield key
                yield from _names_in(entry)
    elif isinstance(value, list | tuple):
        for entry in value:
            yield from _names_in(entry)


class _LeaderFinder:
    """This finds a change's leader: the change that it merely follows, as a recycling recipe follows its original."""

    def __init__(self, sides: Sides, changes: Mapping[Ref, Change]) -> None:
        self._sides = sides
        self._changes = changes
        # These hold only prototypes that changed.
        self._recipes_by_product: dict[Ref, list[Ref]] = {}
        self._items_by_placed: dict[Ref, list[Ref]] = {}
        for ref in changes:
            if ref.type == "recipe":
                for product in self._materials(ref, "products"):
                    self._recipes_by_product.setdefault(product, []).append(ref)
            elif ref.type == "item":
                for result in placed(sides.latest(ref)):
                    self._items_by_placed.setdefault(result, []).append(ref)

    def first_leader(self, change: Change) -> Ref | None:
        """Return the end of a change's chain of leaders, or None if it has no leader or the chain runs in a circle."""
        chain = [change.ref]
        leader = self._direct_leader(change)
        while leader is not None:
            if leader in chain:
                return None
            chain.append(leader)
            leader = self._direct_leader(self._changes[leader])
        return chain[-1] if len(chain) > 1 else None

    def _direct_leader(self, change: Change) -> Ref | None:
        """Return the changed prototype that explains all of this change, or None if it is an edit of its own."""
        ref = change.ref
        if ref.type == "recipe" and self._is_generated(ref):
            return self._source_of_generated_recipe(change)
        if ref.type == "recipe":
            products = [record.get("main_product") for record in self._sides.both(ref)]
            return self._source_of_looks(change, [ref_of(product) for product in products if product])
        if ref.type == "technology":
            return self._source_of_unlocks(change)
        if ref.type == "item":
            return self._fluid_of_barrel(change)
        items = self._items_by_placed.get(ref, [])
        if not _came_or_went(change):
            return self._source_of_looks(change, items)
        if ref.type in _HELPER_TYPES or change.subtype in FLEETING:
            return next((user for user in self._users_by_name.get(ref.name, ()) if user != ref), None)
        if change.fields:
            return None
        return next((item for item in items if self._changes[item].kind == change.kind), None)

    @cached_property
    def _users_by_name(self) -> dict[str, list[Ref]]:
        """Return, for each name, the changes that mention it in an edited field or in a record that came or went."""
        users: dict[str, list[Ref]] = {}
        for ref, change in self._changes.items():
            edited = [(field.path, field.before, field.after) for field in change.fields]
            for name in set(_names_in(self._sides.latest(ref) if _came_or_went(change) else edited)):
                users.setdefault(name, []).append(ref)
        return users

    def _is_generated(self, recipe: Ref) -> bool:
        """Return whether a recipe recycles, barrels or voids on either side."""
        return any(is_generated(record) for record in self._sides.both(recipe))

    def _materials(self, recipe: Ref, key: str) -> list[Ref]:
        """Return what a recipe has on either side under `ingredients` or `products`, without repeats."""
        refs = []
        for record in self._sides.both(recipe):
            refs += [ref_of(entry) for entry in record.get(key, ())]
        return list(dict.fromkeys(refs))

    def _source_of_looks(self, change: Change, candidates: Iterable[Ref]) -> Ref | None:
        """Return the candidate whose new name or icon this prototype takes over, if nothing else about it changed."""
        if _came_or_went(change) or not change.keys <= LOOKS:
            return None
        for ref in candidates:
            candidate = self._changes.get(ref)
            if candidate and change.keys <= candidate.keys and change.old_name in ("", candidate.old_name):
                return ref
        return None

    def _source_of_generated_recipe(self, change: Change) -> Ref | None:
        """Return the changed material that a generated recipe is for, or the changed recipe that it undoes."""
        ingredients = self._materials(change.ref, "ingredients")
        materials = [ref for ref in ingredients + self._materials(change.ref, "products") if ref in self._changes]
        materials.sort(key=lambda ref: (ref.type != "fluid", ref not in ingredients))
        if change.kind != "changed":
            for material in materials:
                if self._changes[material].kind != "changed":
                    return material
        elif change.keys <= LOOKS | {"hidden"}:
            return materials[0] if materials else None

        for ingredient in ingredients:
            recipes = self._recipes_by_product.get(ingredient, ())
            for recipe in sorted(recipes, key=lambda ref: ref.name != ingredient.name):
                if not self._is_generated(recipe) and self._changes[recipe].keys - LOOKS:
                    return recipe
        return None

    def _fluid_of_barrel(self, change: Change) -> Ref | None:
        """Return the changed fluid that generated recipes fill this item with, unless the item has edits of its own."""
        recipes = self._recipes_by_product.get(change.ref, ())
        if not all(self._is_generated(recipe) for recipe in recipes):
            return None
        if change.kind == "changed" and not change.keys <= LOOKS:
            return None
        for recipe in recipes:
            for ingredient in self._materials(recipe, "ingredients"):
                if ingredient.type == "fluid" and ingredient in self._changes:
                    return ingredient
        return None

    def _source_of_unlocks(self, change: Change) -> Ref | None:
        """Return the leader of the first recipe, if a technology only gained or lost generated recipes with leaders."""
        if change.kind != "changed" or change.keys != {"unlocks"}:
            return None
        recipes = []
        for field in change.fields:
            recipes += [ref_of(entry) for entry in field.before or field.after]
        if not all(recipe in self._changes and self._is_generated(recipe) for recipe in recipes):
            return None
        leaders = [self._direct_leader(self._changes[recipe]) for recipe in recipes]
        return leaders[0] if all(leaders) else None
