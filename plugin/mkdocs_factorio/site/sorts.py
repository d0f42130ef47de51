"""This module gathers things of one sort, such as belts or fuels, and picks the figures in which they differ."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.model.figures import Figure, Unit, figures_of
from mkdocs_factorio.model.figures.figure import name_figures
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.placing import placed_as
from mkdocs_factorio.model.prototypes import Item, Prototype, Ref
from mkdocs_factorio.model.weapons import attack_of, categories_fired, category_of_ammo
from mkdocs_factorio.site.directory import Directory
from mkdocs_factorio.site.urls import file_names

FUEL = "fuel"
# Types between which a player chooses, as one sort.
_SAME_SORT = {
    "artillery-wagon": "artillery-turret",
    "burner-generator": "generator",
    "electric-turret": "ammo-turret",
    "fluid-turret": "ammo-turret",
    "fusion-generator": "generator",
    "gate": "wall",
    "lane-splitter": "splitter",
    "loader-1x1": "loader",
    "logistic-container": "container",
    "spider-unit": "unit",
}
# Of the entities that no item places, those that a player weighs against each other.
_COMPARED_ENTITIES = ("unit", "turret", "unit-spawner", "segmented-unit", "asteroid", "combat-robot")
_FUEL_KEYS = ("fuel-value", "fuel-category", "vehicle-acceleration", "vehicle-top-speed", "fuel-pollution")
# Nobody chooses a thing by these.
_NEVER_SHOWN = frozenset(
    {"mining-time", "repair-speed", "refused-effect", "module-category", "when-destroyed", "when-attacked"}
    | {"when-spent", "when-spoiled", "spoil-batch", "meltdown", "used-up", "heating", "vehicle-friction"}
    | {"effect-of-two", "slot-filters", "uses-beacons"}
    | {"spawn-time-modifier", "regeneration", "vision", "absorbs-share"}
)
# These make no table worth having by themselves, but for things that are there to take damage.
_SIDE_KEYS = frozenset({"health", "size", "size-in-grid", "resistance", "drain"})
_TAKE_DAMAGE = frozenset({"wall", "armor", *_COMPARED_ENTITIES})
# One machine in fifty may have these, and is then chosen for them.
_TELLING_KEYS = frozenset({"built-in-productivity", "built-in-quality", "resource-drain", "pack-drain"})
# A column is rare if less than this share of the rows have it.
_RARE = 0.2
_FEW_COLUMNS = 6
_MOST_COLUMNS = 9
# Only the commonest columns are considered at all.
_MOST_CANDIDATES = 8 * _MOST_COLUMNS
_MOST_RESISTANCES = 8


class FigureColumn(NamedTuple):
    """A column of a comparison table shows the figures that have one key."""

    key: str
    # Resistances and emissions have a column for each damage type and pollutant.
    of: Ref | None


class ComparisonTable(NamedTuple):
    """A comparison table has a row of figures for each thing of one sort that has a page."""

    sort: str
    path: str
    rows: Mapping[Ref, Mapping[FigureColumn, tuple[Figure, ...]]]
    columns: list[FigureColumn]
    # The columns in which all rows are alike.
    shared: list[FigureColumn]


def cell_value(figures: Sequence[Figure]) -> float | None:
    """Return the number by which a cell is sorted: its total damage, its area or its largest figure.

    Return None for a cell of names.
    """
    first = figures[0]
    if first.unit is Unit.NAME or first.key == "creates":
        return None
    if first.unit is Unit.OUTCOME:
        return sum(figure.value for figure in figures)
    if first.unit in (Unit.GRID, Unit.TILE_AREA, Unit.CHUNK_AREA) and isinstance(first.detail, int | float):
        return first.value * first.detail
    return max(figure.value for figure in figures)


def _ammo_category_figures(game: Game, ref: Ref) -> Iterator[Figure]:
    """Return figures that name the category of an ammo item, or the categories that a gun fires."""
    fields = game.fields(ref)
    is_ammo = game.catalog.subtype(*ref) == "ammo"
    categories = [category_of_ammo(fields)] if is_ammo else categories_fired(attack_of(game, fields))
    return name_figures("ammo-category", "ammo-category", categories)


def _figures_by_sort(game: Game, prototype: Prototype) -> Iterator[tuple[str, list[Figure]]]:
    """Yield each sort that the prototype belongs to, with its figures for that sort's table.

    An item is compared as what it places, and as a fuel too if it burns.
    """
    ref = prototype.ref
    if game.fields(ref).joules("fuel_value") and ref.type != "entity":
        yield FUEL, [figure for figure in figures_of(game, ref) if figure.key in _FUEL_KEYS]
    placed = placed_as(game, prototype) if isinstance(prototype, Item) else None
    subject = placed or ref
    subtype = game.catalog.subtype(*subject)
    sort = _SAME_SORT.get(subtype, subtype)
    if sort in ("item", "fluid", "tool") or (ref.type == "entity" and sort not in _COMPARED_ENTITIES):
        return
    figures = [figure for figure in figures_of(game, subject) if figure.key not in _FUEL_KEYS]
    if sort in ("ammo", "gun"):
        figures = [*_ammo_category_figures(game, subject), *figures]
    yield sort, figures


def _column_of(figure: Figure) -> FigureColumn:
    """Return the column in which a figure belongs."""
    return FigureColumn(figure.key, figure.of if figure.key in ("resistance", "emissions") else None)


def _merged_order(rows: Iterable[tuple[FigureColumn, ...]]) -> list[FigureColumn]:
    """Return the columns of all rows, each placed after the column that it follows in the first row that has it."""
    order: list[FigureColumn] = []
    for columns in dict.fromkeys(rows):
        position = 0
        for column in columns:
            if column not in order:
                order.insert(position, column)
            position = order.index(column) + 1
    return order


def _columns_to_show(columns: list[FigureColumn], shares: Mapping[FigureColumn, float]) -> list[FigureColumn]:
    """Return the columns that the table has room for, with those that few rows fill and the resistances last.

    `shares` says which share of the rows has a figure in each column.
    """

    def worth(column: FigureColumn) -> float:
        """Return how much the column deserves a place, from 0 to 1."""
        if column.key in _TELLING_KEYS:
            return 1
        return shares[column] / 2 if column.key in _SIDE_KEYS else shares[column]

    ranked = sorted((column for column in columns if column.key != "resistance"), key=worth, reverse=True)
    kept = set(ranked[:_FEW_COLUMNS])
    kept.update(column for column in ranked[_FEW_COLUMNS:_MOST_COLUMNS] if worth(column) >= _RARE)
    shown = (column for column in columns if column in kept or column.key == "resistance")
    return sorted(shown, key=lambda column: (column.key == "resistance", shares[column] < 2 * _RARE))


def _build_table(sort: str, path: str, members: Mapping[Ref, list[Figure]]) -> ComparisonTable | None:
    """Return the table that compares the members of a sort, or None if they differ in nothing that matters."""
    takes_damage = sort in _TAKE_DAMAGE
    left_out = _NEVER_SHOWN if takes_damage else {*_NEVER_SHOWN, "resistance"}
    rows = {}
    for ref, figures in members.items():
        cells = grouped((_column_of(figure), figure) for figure in figures if figure.key not in left_out)
        if cells:
            rows[ref] = cells

    counts = Counter(column for cells in rows.values() for column in cells)
    resistances = [column for column, _ in counts.most_common() if column.key == "resistance"]
    candidates = {column for column, _ in counts.most_common(_MOST_CANDIDATES) if column.key != "resistance"}
    candidates.update(resistances[:_MOST_RESISTANCES])
    order = _merged_order(tuple(column for column in cells if column in candidates) for cells in rows.values())

    differing, shared = [], []
    for column in order:
        if len({cells.get(column) for cells in rows.values()}) > 1:
            differing.append(column)
        else:
            shared.append(column)
    if not any(takes_damage or column.key not in _SIDE_KEYS for column in differing):
        return None
    columns = _columns_to_show(differing, {column: counts[column] / len(rows) for column in differing})
    if takes_damage:
        columns.sort(key=lambda column: column.key != "health")
    return ComparisonTable(sort, path, rows, columns, shared)


class ComparisonTables:
    """This class works out the rows and columns of a wiki's comparison tables. It holds no words."""

    def __init__(self, game: Game, directory: Directory) -> None:
        self._game = game
        self._directory = directory

    @cached_property
    def all(self) -> list[ComparisonTable]:
        """Return a table for each sort whose members differ in something that matters."""
        listed = (prototype for scheme in ("item", "fluid", "entity") for prototype in self._directory.listed(scheme))
        by_sort: dict[str, dict[Ref, list[Figure]]] = {}
        for prototype in sorted(listed, key=self._game.menu_order):
            for sort, figures in _figures_by_sort(self._game, prototype):
                by_sort.setdefault(sort, {})[prototype.ref] = figures
        files = file_names(by_sort)
        tables = (_build_table(sort, f"compare/{files[sort]}", members) for sort, members in by_sort.items())
        return [table for table in tables if table is not None]

    @cached_property
    def by_member(self) -> Mapping[Ref, list[ComparisonTable]]:
        """Return the tables in which each prototype has a row."""
        by_member: dict[Ref, list[ComparisonTable]] = {}
        for table in self.all:
            for ref in table.rows:
                by_member.setdefault(ref, []).append(table)
        return by_member
