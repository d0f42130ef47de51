"""This module finds the items that go together: fuels and burners, ammunition and guns, equipment and grids."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.placing import placed_as, worn_as
from mkdocs_factorio.model.power import burner_of
from mkdocs_factorio.model.prototypes import Item, Ref
from mkdocs_factorio.model.readers.machines import read_fuel_categories
from mkdocs_factorio.model.values import Fields, names
from mkdocs_factorio.model.weapons import attack_of, categories_fired, category_of_ammo
from mkdocs_factorio.site.directory import is_hidden
from mkdocs_factorio.site.shared_lists import SharedList


class _SupplyCategory(NamedTuple):
    """A supply category is a fuel category, an ammo category or an equipment category."""

    # `fuel`, `ammo` or `equipment`.
    kind: str
    name: str


class Partners(NamedTuple):
    """An item's partners are the items that it takes as fuel, ammunition or equipment, or those that take it."""

    # `fuel`, `ammo` or `equipment`.
    kind: str
    # Whether the item takes the partners, and not the other way round.
    are_supplies: bool
    # One for each category.
    lists: list[SharedList]


class Compatibility:
    """This class matches supplies with what takes them. It names both by the items that a player holds."""

    def __init__(self, game: Game) -> None:
        self._game = game

    def partners(self, item: Item) -> list[Partners]:
        """Return what takes this item as fuel, ammunition or equipment, and then what the item itself takes."""
        lists: dict[tuple[str, bool], list[SharedList]] = {}

        def add(category: _SupplyCategory, pages: Sequence[Ref], partners: Sequence[Ref], are_supplies: bool) -> None:
            """Record the item's partners in one category, if it has any. `pages` are all items that have the same."""
            if partners:
                shared = SharedList((category, are_supplies), pages, partners)
                lists.setdefault((category.kind, are_supplies), []).append(shared)

        for category in self._categories_supplied(item):
            add(category, self._supplies.get(category, ()), self._takers.get(category, ()), are_supplies=False)
        for category in self._categories_taken(item):
            add(category, self._takers.get(category, ()), self._supplies.get(category, ()), are_supplies=True)
        return [Partners(kind, are_supplies, shared) for (kind, are_supplies), shared in lists.items()]

    def _categories_supplied(self, item: Item) -> Iterator[_SupplyCategory]:
        """Yield the categories of fuel, ammunition and equipment that the item belongs to."""
        game = self._game
        if item.fuel_value:
            for name in item.fuel_categories:
                yield _SupplyCategory("fuel", name)
        if item.subtype == "ammo":
            yield _SupplyCategory("ammo", category_of_ammo(game.fields(item.ref)))
        if equipment := worn_as(game, item.ref):
            for name in names(game.fields(equipment).table.get("categories")):
                yield _SupplyCategory("equipment", name)

    def _categories_taken(self, item: Item) -> Iterator[_SupplyCategory]:
        """Yield the categories of fuel, ammunition and equipment that the item, or what it places, accepts."""
        yield from self._categories_accepted(self._game.fields(item.ref))
        if placed := placed_as(self._game, item):
            yield from self._categories_accepted(self._game.fields(placed))

    def _categories_accepted(self, fields: Fields) -> Iterator[_SupplyCategory]:
        """Yield the categories that one prototype's burner, weapons and equipment grid accept."""
        game = self._game
        if burner := burner_of(fields):
            for name in read_fuel_categories(burner):
                yield _SupplyCategory("fuel", name)
        guns = [game.fields(Ref("item", gun)) for gun in names(fields.table.get("guns"))]
        for weapon in (fields, *guns):
            for name in categories_fired(attack_of(game, weapon)):
                yield _SupplyCategory("ammo", name)
        if grid := fields.reference("equipment_grid", "equipment-grid"):
            for name in names(game.fields(grid).table.get("equipment_categories")):
                yield _SupplyCategory("equipment", name)

    @cached_property
    def _visible_items(self) -> list[Item]:
        """Return the items that are neither hidden nor placeholders."""
        return [item for item in self._game.items.values() if not item.parameter and not is_hidden(item)]

    @cached_property
    def _supplies(self) -> Mapping[_SupplyCategory, tuple[Ref, ...]]:
        """Return the visible items that belong to each category."""
        items = self._visible_items
        return grouped((category, item.ref) for item in items for category in self._categories_supplied(item))

    @cached_property
    def _takers(self) -> Mapping[_SupplyCategory, tuple[Ref, ...]]:
        """Return the visible items that accept each category."""
        items = self._visible_items
        return grouped((category, item.ref) for item in items for category in self._categories_taken(item))
