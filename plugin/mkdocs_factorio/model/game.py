"""Everything that was loaded, and the look-ups that follow from it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.locale.names import Names
from mkdocs_factorio.model.prototypes import (
    Fluid,
    Item,
    Machine,
    Phrase,
    Problem,
    Prototype,
    Recipe,
    Ref,
    Setting,
    Technology,
)
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.values import Fields
from mkdocs_factorio.mods.game_dump import GameDump
from mkdocs_factorio.mods.mod import ModSet, Series
from mkdocs_factorio.options import Difficulty

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
# Categories, kinds of item in and out, fluids in and out, and the recipe's name where a machine is fixed to it.
MachineNeeds = tuple[tuple[str, ...], int, int, int, int, str]


def grouped(pairs: Iterable[tuple[_Key, _Value]]) -> dict[_Key, tuple[_Value, ...]]:
    """The values of each key, in order and without repeats."""
    groups: dict[_Key, dict[_Value, None]] = defaultdict(dict)
    for key, value in pairs:
        groups[key][value] = None
    return {key: tuple(values) for key, values in groups.items()}


@dataclass(frozen=True, eq=False, repr=False)
class Game:
    """The game with the mods loaded. Each mapping is by internal name, in the game's order."""

    mod_set: ModSet
    raw: RawData
    dump: GameDump | None
    recipes: Mapping[str, Recipe]
    technologies: Mapping[str, Technology]
    items: Mapping[str, Item]
    fluids: Mapping[str, Fluid]
    machines: Mapping[str, Machine]
    settings: Mapping[str, Setting]
    problems: tuple[Problem, ...]
    _reader: Reader
    _others: dict[Ref, Prototype] = field(default_factory=dict)
    _machines_by_needs: dict[MachineNeeds, tuple[Machine, ...]] = field(default_factory=dict)

    @property
    def series(self) -> Series:
        return self.mod_set.series

    @property
    def difficulty(self) -> Difficulty:
        return self._reader.difficulty

    @property
    def catalog(self) -> Catalog:
        return self._reader.catalog

    @property
    def names(self) -> Names:
        return self._reader.names

    @property
    def has_base_game(self) -> bool:
        """Without it, a name that nothing defines is an outside reference and no mistake."""
        return self.dump is not None or self.mod_set.game_version is not None

    @cached_property
    def _by_type(self) -> dict[str, Mapping[str, Prototype]]:
        return {
            "recipe": self.recipes,
            "technology": self.technologies,
            "item": self.items,
            "fluid": self.fluids,
            "entity": self.machines,
            "mod-setting": self.settings,
        }

    def of_type(self, kind: str) -> Mapping[str, Prototype]:
        """The prototypes of a base type that the model has a class for."""
        return self._by_type.get(kind, {})

    def get(self, ref: Ref) -> Prototype:
        """Any prototype; for a name that nothing defines, a stand-in with `loaded` false."""
        found = self.of_type(ref.type).get(ref.name) or self._others.get(ref)
        if found is None:
            found = self._others[ref] = Prototype(**self._reader.common(self.fields(ref)))
        return found

    def fields(self, ref: Ref) -> Fields:
        """A prototype's table, for what the model has no class for. Wrong values read as their default."""
        return Fields(self.catalog.get(*ref), ref, self.series, [])

    @property
    def constants(self) -> Fields:
        return self.fields(Ref("utility-constants", "default"))

    @property
    def rocket_lift(self) -> float:
        """The grams that a rocket carries, unless its silo says otherwise."""
        key = "default_rocket_lift_weight" if self.series == "2.1" else "rocket_lift_weight"
        return self.constants.number(key, 1_000_000)

    def plain(self, phrase: Phrase) -> str:
        return "".join(self.get(part).title if isinstance(part, Ref) else self.names.plain(part) for part in phrase)

    def is_documented(self, prototype: Prototype) -> bool:
        """Whether one of the mods that the wiki is about added it."""
        return prototype.loaded and (prototype.mod in self.mod_set.documented or not prototype.mod)

    def group_of(self, prototype: Prototype) -> Prototype:
        subgroup = self.fields(Ref("item-subgroup", prototype.subgroup))
        return self.get(Ref("item-group", subgroup.text("group", "other")))

    def footprint(self, entity: Ref) -> tuple[int, int] | None:
        """Width and height in tiles."""
        fields = self.fields(entity)
        box = fields.child("collision_box")
        low = box.child("left_top" if "left_top" in box else "1")
        high = box.child("right_bottom" if "right_bottom" in box else "2")

        def span(axis: str, position: str) -> int:
            length = high.number(axis, high.number(position)) - low.number(axis, low.number(position))
            return math.ceil(min(max(0, length), 2**32))

        width, height = fields.integer("tile_width", span("x", "1")), fields.integer("tile_height", span("y", "2"))
        return (width, height) if width > 0 and height > 0 else None

    def menu_order(self, prototype: Prototype) -> tuple[str, ...]:
        """The sort key of the crafting menu."""
        group, subgroup = self.group_of(prototype), self.get(Ref("item-subgroup", prototype.subgroup))
        return group.order, group.name, subgroup.order, subgroup.name, prototype.order, prototype.name

    @cached_property
    def unlocked_by(self) -> Mapping[str, tuple[str, ...]]:
        """Technology names by recipe name."""
        return grouped((recipe, name) for name, tech in self.technologies.items() for recipe in tech.unlocks)

    @cached_property
    def leads_to(self) -> Mapping[str, tuple[str, ...]]:
        """The technologies that have each one as a prerequisite."""
        return grouped((before, name) for name, tech in self.technologies.items() for before in tech.prerequisites)

    @cached_property
    def made_by(self) -> Mapping[Ref, tuple[str, ...]]:
        """Recipe names by item or fluid."""
        return grouped((product.ref, name) for name, recipe in self.recipes.items() for product in recipe.products)

    @cached_property
    def used_in(self) -> Mapping[Ref, tuple[str, ...]]:
        return grouped((entry.ref, name) for name, recipe in self.recipes.items() for entry in recipe.ingredients)

    @cached_property
    def placed_by(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """The items that build each entity, its namesake first."""
        placing = sorted(
            ((item.place_result, item.ref) for item in self.items.values() if item.place_result),
            key=lambda pair: pair[0].name != pair[1].name,
        )
        return grouped(placing)

    @cached_property
    def science_packs(self) -> frozenset[Ref]:
        """The items that some lab takes."""
        return frozenset(pack for machine in self.machines.values() for pack in machine.lab_inputs)

    @cached_property
    def _machines_by_category(self) -> Mapping[tuple[str, str], tuple[tuple[int, str], ...]]:
        """Positions and names, by category and fixed recipe."""
        return grouped(
            ((category, machine.fixed_recipe), (position, machine.name))
            for position, machine in enumerate(self.machines.values())
            for category in machine.crafting_categories
        )

    def machine_needs(self, recipe: Recipe) -> MachineNeeds:
        """Recipes with equal needs have the same machines, so what follows from those is worked out once."""

        def count(refs: Iterable[Ref], kind: str) -> int:
            return len({ref for ref in refs if ref.type == kind})

        taken = [entry.ref for entry in recipe.ingredients]
        # Voiding machines have no slot for the product that never comes.
        given = [entry.ref for entry in recipe.products if entry.amount > 0]
        is_fixed = any((category, recipe.name) in self._machines_by_category for category in recipe.categories)
        return (
            recipe.categories,
            count(taken, "item"),
            count(given, "item"),
            count(taken, "fluid"),
            count(given, "fluid"),
            recipe.name if is_fixed else "",
        )

    def machines_for(self, recipe: Recipe) -> tuple[Machine, ...]:
        """Those with its category and room for what goes in and out, characters included."""
        needs = self.machine_needs(recipe)
        if needs not in self._machines_by_needs:
            index = self._machines_by_category
            candidates = (
                name
                for category in needs[0]
                for _, name in sorted((*index.get((category, ""), ()), *index.get((category, needs[5]), ())))
            )
            self._machines_by_needs[needs] = tuple(
                machine
                for machine in (self.machines[name] for name in dict.fromkeys(candidates))
                if machine.item_inputs >= needs[1]
                and machine.item_outputs >= needs[2]
                and machine.fluid_inputs >= needs[3]
                and machine.fluid_outputs >= needs[4]
            )
        return self._machines_by_needs[needs]
