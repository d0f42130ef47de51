"""Holds everything that was loaded, and the look-ups that follow from it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple, TypeVar

from mkdocs_factorio.api.index import api_index
from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.model.catalog import Catalog
from mkdocs_factorio.model.locale.names import Names
from mkdocs_factorio.model.prototypes import (
    DEFAULT_TEMPERATURE,
    Fluid,
    Item,
    Machine,
    Phrase,
    Problem,
    Product,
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


class MachineNeeds(NamedTuple):
    """This is what a recipe asks of a machine. The numbers count different items or fluids, not amounts."""

    categories: tuple[str, ...]
    item_inputs: int
    item_outputs: int
    fluid_inputs: int
    fluid_outputs: int
    # The recipe's name if some machine is fixed to it, and otherwise empty.
    fixed_recipe: str

    def fit(self, machine: Machine) -> bool:
        """Return whether the machine has enough slots and fluid boxes for these ingredients and products."""
        return (
            machine.item_inputs >= self.item_inputs
            and machine.item_outputs >= self.item_outputs
            and machine.fluid_inputs >= self.fluid_inputs
            and machine.fluid_outputs >= self.fluid_outputs
        )


class Footprint(NamedTuple):
    """A footprint is the size in tiles of the ground that an entity takes."""

    width: int
    height: int


def grouped(pairs: Iterable[tuple[_Key, _Value]]) -> dict[_Key, tuple[_Value, ...]]:
    """Group (key, value) pairs into the values of each key, in order and without repeats."""
    groups: dict[_Key, dict[_Value, None]] = defaultdict(dict)
    for key, value in pairs:
        groups[key][value] = None
    return {key: tuple(values) for key, values in groups.items()}


@cache
def _api_classes(series: Series, subtype: str) -> tuple[str, ...]:
    """Return the API's class for a type of `data.raw`, followed by its ancestors. An unknown type has none."""
    index = api_index(series)
    definition = index.by_typename.get(subtype)
    return tuple(ancestor.name for ancestor in index.lineage(definition.name)) if definition else ()


@dataclass(frozen=True, eq=False, repr=False)
class Game:
    """This is the game with the mods loaded. Each mapping is by internal name, in the game's order."""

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
        """Return the game's major version: "1.1", "2.0" or "2.1"."""
        return self.mod_set.series

    @property
    def difficulty(self) -> Difficulty:
        """Return which of the two sets of costs in 1.1 was read, "normal" or "expensive"."""
        return self._reader.difficulty

    @property
    def catalog(self) -> Catalog:
        """Return the index of every prototype's Lua table."""
        return self._reader.catalog

    @property
    def names(self) -> Names:
        """Return the look-up of the names and descriptions that players see."""
        return self._reader.names

    @property
    def has_base_game(self) -> bool:
        """Return whether the base game is loaded. If not, a name that nothing defines is no mistake."""
        return self.dump is not None or self.mod_set.game_version is not None

    @cached_property
    def _by_type(self) -> dict[str, Mapping[str, Prototype]]:
        """Return the prototypes that the model has a class for, by base type and then by name."""
        return {
            "recipe": self.recipes,
            "technology": self.technologies,
            "item": self.items,
            "fluid": self.fluids,
            "entity": self.machines,
            "mod-setting": self.settings,
        }

    def of_type(self, kind: str) -> Mapping[str, Prototype]:
        """Return the prototypes of a base type by name, or none if the model has no class for that type."""
        return self._by_type.get(kind, {})

    def get(self, ref: Ref) -> Prototype:
        """Return any prototype. For a name that nothing defines, return a stand-in with `loaded` false."""
        prototype = self.of_type(ref.type).get(ref.name) or self._others.get(ref)
        if prototype is None:
            prototype = self._others[ref] = Prototype(**self._reader.common_fields(self.fields(ref)))
        return prototype

    def fields(self, ref: Ref) -> Fields:
        """Return a reader of a prototype's Lua table. Wrong values read as their default, and are not reported."""
        return Fields(self.catalog.get(*ref), ref, self.series, [])

    def api_classes(self, ref: Ref) -> tuple[str, ...]:
        """Return a prototype's class in the API, such as `FurnacePrototype`, followed by its ancestors."""
        return _api_classes(self.series, self.catalog.subtype(*ref))

    def api_fields(self, ref: Ref) -> Fields:
        """Return a reader of only those fields of a prototype that the API lists for its type."""
        # Mods copy a prototype and change its type. The game ignores the fields that are left over.
        classes, written = self.api_classes(ref), self.fields(ref)
        members = api_index(self.series).members(classes[0]) if classes else {}
        return written.within({key: value for key, value in written.table.items() if key in members})

    @property
    def constants(self) -> Fields:
        """Return a reader of the game's `utility-constants` prototype."""
        return self.fields(Ref("utility-constants", "default"))

    @property
    def rocket_lift(self) -> float:
        """Return the grams that a rocket carries, unless its silo says otherwise."""
        key = "default_rocket_lift_weight" if self.series == "2.1" else "rocket_lift_weight"
        return self.constants.number(key, 1_000_000)

    def temperature_of(self, product: Product) -> float:
        """Return the temperature at which a fluid product comes out: the stated one, or else the fluid's default."""
        if product.temperature is not None:
            return product.temperature
        fluid = self.fluids.get(product.ref.name)
        return fluid.default_temperature if fluid else DEFAULT_TEMPERATURE

    def plain(self, phrase: Phrase) -> str:
        """Return a phrase as plain text, with titles for its references and without rich text tags."""
        return "".join(self.get(part).title if isinstance(part, Ref) else self.names.plain(part) for part in phrase)

    def is_documented(self, prototype: Prototype) -> bool:
        """Return whether one of the mods that the wiki is about added the prototype."""
        return prototype.loaded and (prototype.mod in self.mod_set.documented or not prototype.mod)

    def group_of(self, prototype: Prototype) -> Prototype:
        """Return the item group, which is the tab of the crafting menu, that holds a prototype."""
        subgroup = self.fields(Ref("item-subgroup", prototype.subgroup))
        return self.get(Ref("item-group", subgroup.text("group", "other")))

    def footprint(self, entity: Ref) -> Footprint | None:
        """Return an entity's width and height in tiles, or None if it takes no room."""
        fields = self.fields(entity)
        left_top, right_bottom = fields.child("collision_box").corners()

        def tiles_along(axis: str, position: int) -> int:
            """Return the collision box's length along one axis, rounded up to whole tiles."""
            length = right_bottom.component(axis, position) - left_top.component(axis, position)
            return math.ceil(min(max(0, length), 2**32))

        width = fields.integer("tile_width", tiles_along("x", 1))
        height = fields.integer("tile_height", tiles_along("y", 2))
        return Footprint(width, height) if width > 0 and height > 0 else None

    def menu_order(self, prototype: Prototype) -> tuple[str, ...]:
        """Return a key that sorts prototypes as the crafting menu does."""
        group, subgroup = self.group_of(prototype), self.get(Ref("item-subgroup", prototype.subgroup))
        return group.order, group.name, subgroup.order, subgroup.name, prototype.order, prototype.name

    @cached_property
    def unlocked_by(self) -> Mapping[str, tuple[str, ...]]:
        """Return the names of the technologies that unlock each recipe, by the recipe's name."""
        return grouped((recipe, name) for name, tech in self.technologies.items() for recipe in tech.unlocks)

    @cached_property
    def leads_to(self) -> Mapping[str, tuple[str, ...]]:
        """Return, for each technology, the names of those that have it as a prerequisite."""
        return grouped((before, name) for name, tech in self.technologies.items() for before in tech.prerequisites)

    @cached_property
    def made_by(self) -> Mapping[Ref, tuple[str, ...]]:
        """Return the names of the recipes that have each item or fluid as a product."""
        return grouped((product.ref, name) for name, recipe in self.recipes.items() for product in recipe.products)

    @cached_property
    def used_in(self) -> Mapping[Ref, tuple[str, ...]]:
        """Return the names of the recipes that have each item or fluid as an ingredient."""
        return grouped((entry.ref, name) for name, recipe in self.recipes.items() for entry in recipe.ingredients)

    @cached_property
    def placed_by(self) -> Mapping[Ref, tuple[Ref, ...]]:
        """Return the items that build each entity, with the item of the same name first."""
        namesakes: list[tuple[Ref, Ref]] = []
        others: list[tuple[Ref, Ref]] = []
        for item in self.items.values():
            if entity := item.place_result:
                pairs = namesakes if entity.name == item.name else others
                pairs.append((entity, item.ref))
        return grouped(namesakes + others)

    @cached_property
    def science_packs(self) -> frozenset[Ref]:
        """Return the items that some lab takes."""
        return frozenset(pack for machine in self.machines.values() for pack in machine.lab_inputs)

    @cached_property
    def _machines_by_category(self) -> Mapping[tuple[str, str], tuple[tuple[int, str], ...]]:
        """Return the position and name of each machine, by its crafting category and its fixed recipe or ""."""
        return grouped(
            ((category, machine.fixed_recipe), (position, machine.name))
            for position, machine in enumerate(self.machines.values())
            for category in machine.crafting_categories
        )

    def machine_needs(self, recipe: Recipe) -> MachineNeeds:
        """Return what a recipe asks of a machine. Recipes with equal needs have the same machines."""
        taken = [ref.type for ref in {ingredient.ref for ingredient in recipe.ingredients}]
        # Voiding machines have no slot for the product that never comes.
        given = [ref.type for ref in {product.ref for product in recipe.products if product.amount > 0}]
        is_fixed = any((category, recipe.name) in self._machines_by_category for category in recipe.categories)
        return MachineNeeds(
            categories=recipe.categories,
            item_inputs=taken.count("item"),
            item_outputs=given.count("item"),
            fluid_inputs=taken.count("fluid"),
            fluid_outputs=given.count("fluid"),
            fixed_recipe=recipe.name if is_fixed else "",
        )

    def machines_for(self, recipe: Recipe) -> tuple[Machine, ...]:
        """Return the machines and characters that have a recipe's category, and room for what goes in and out."""
        needs = self.machine_needs(recipe)
        if needs not in self._machines_by_needs:
            candidates: dict[str, Machine] = {}
            for category in needs.categories:
                general = self._machines_by_category.get((category, ""), ())
                dedicated = self._machines_by_category.get((category, needs.fixed_recipe), ())
                for _, name in sorted(general + dedicated):
                    candidates[name] = self.machines[name]
            self._machines_by_needs[needs] = tuple(filter(needs.fit, candidates.values()))
        return self._machines_by_needs[needs]
