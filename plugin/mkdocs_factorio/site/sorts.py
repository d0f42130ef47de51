"""Things of one sort, such as belts or fuels, and the figures in which they differ."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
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
_RARE = 0.2
_FEW_COLUMNS = 6
_MOST_COLUMNS = 9
_MOST_RESISTANCES = 8

# A figure's key. Resistances and emissions have a column for each damage type and pollutant.
Column = tuple[str, Ref | None]


class Table(NamedTuple):
    """The things of one sort that have pages, with their figures."""

    sort: str
    path: str
    rows: Mapping[Ref, Mapping[Column, tuple[Figure, ...]]]
    columns: list[Column]
    # Those in which all are alike.
    shared: list[Column]


def cell_value(figures: Sequence[Figure]) -> float | None:
    """What a cell is sorted by: all of its damage, or else its largest figure. None for names."""
    first = figures[0]
    if first.unit is Unit.NAME or first.key == "creates":
        return None
    if first.unit is Unit.OUTCOME:
        return sum(figure.value for figure in figures)
    if first.unit in (Unit.GRID, Unit.TILE_AREA, Unit.CHUNK_AREA) and isinstance(first.detail, int | float):
        return first.value * first.detail
    return max(figure.value for figure in figures)


def _ammunition(game: Game, ref: Ref) -> Iterator[Figure]:
    fields = game.fields(ref)
    is_ammo = game.catalog.subtype(*ref) == "ammo"
    categories = [category_of_ammo(fields)] if is_ammo else categories_fired(attack_of(game, fields))
    return name_figures("ammo-category", "ammo-category", categories)


def _memberships(game: Game, prototype: Prototype) -> Iterator[tuple[str, list[Figure]]]:
    ref = prototype.ref
    if game.fields(ref).joules("fuel_value") and ref.type != "entity":
        yield FUEL, [figure for figure in figures_of(game, ref) if figure.key in _FUEL_KEYS]
    subject = (placed_as(game, prototype) if isinstance(prototype, Item) else None) or ref
    subtype = game.catalog.subtype(*subject)
    sort = _SAME_SORT.get(subtype, subtype)
    if sort in ("item", "fluid", "tool") or (ref.type == "entity" and sort not in _COMPARED_ENTITIES):
        return
    figures = [figure for figure in figures_of(game, subject) if figure.key not in _FUEL_KEYS]
    yield sort, [*_ammunition(game, subject), *figures] if sort in ("ammo", "gun") else figures


def _column(figure: Figure) -> Column:
    return figure.key, figure.of if figure.key in ("resistance", "emissions") else None


def _page_order(rows: Sequence[Mapping[Column, object]]) -> list[Column]:
    """Each row has some of the columns, in the order of a page."""
    order: list[Column] = []
    for columns in dict.fromkeys(map(tuple, rows)):
        position = 0
        for column in columns:
            if column not in order:
                order.insert(position, column)
            position = order.index(column) + 1
    return order


def _chosen(columns: list[Column], shares: Mapping[Column, float]) -> list[Column]:
    """`shares` says how many of the rows have each. What few have comes last, and goes first when there is no room."""

    def worth(column: Column) -> float:
        return 1 if column[0] in _TELLING_KEYS else shares[column] / (2 if column[0] in _SIDE_KEYS else 1)

    ranked = sorted((column for column in columns if column[0] != "resistance"), key=worth, reverse=True)
    further = (column for column in ranked[_FEW_COLUMNS:_MOST_COLUMNS] if worth(column) >= _RARE)
    kept = {*ranked[:_FEW_COLUMNS], *further}
    chosen = (column for column in columns if column in kept or column[0] == "resistance")
    return sorted(chosen, key=lambda column: (column[0] == "resistance", shares[column] < 2 * _RARE))


def _table(sort: str, path: str, members: Mapping[Ref, list[Figure]]) -> Table | None:
    takes_damage = sort in _TAKE_DAMAGE
    unshown = _NEVER_SHOWN if takes_damage else {*_NEVER_SHOWN, "resistance"}
    rows = {
        ref: cells
        for ref, figures in members.items()
        if (cells := grouped((_column(figure), figure) for figure in figures if figure.key not in unshown))
    }
    counts = Counter(column for cells in rows.values() for column in cells)
    resistances = [column for column, _ in counts.most_common() if column[0] == "resistance"][:_MOST_RESISTANCES]
    common = {
        *resistances,
        *(column for column, _ in counts.most_common(8 * _MOST_COLUMNS) if column[0] != "resistance"),
    }
    order = _page_order([{column: None for column in cells if column in common} for cells in rows.values()])
    differing = [column for column in order if len({cells.get(column) for cells in rows.values()}) > 1]
    if not any(takes_damage or key not in _SIDE_KEYS for key, _ in differing):
        return None
    columns = _chosen(differing, {column: counts[column] / len(rows) for column in differing})
    if takes_damage:
        columns.sort(key=lambda column: column[0] != "health")
    return Table(sort, path, rows, columns, [column for column in order if column not in differing])


class Sorts:
    """The comparison tables of a wiki. It holds no words."""

    def __init__(self, game: Game, directory: Directory) -> None:
        self._game = game
        self._directory = directory

    @cached_property
    def tables(self) -> list[Table]:
        game, members = self._game, dict[str, dict[Ref, list[Figure]]]()
        listed = (one for scheme in ("item", "fluid", "entity") for one in self._directory.listed(scheme))
        for prototype in sorted(listed, key=game.menu_order):
            for sort, figures in _memberships(game, prototype):
                members.setdefault(sort, {})[prototype.ref] = figures
        files = file_names(members)
        return list(filter(None, (_table(sort, f"compare/{files[sort]}", each) for sort, each in members.items())))

    @cached_property
    def _by_member(self) -> Mapping[Ref, tuple[int, ...]]:
        return grouped((ref, number) for number, table in enumerate(self.tables) for ref in table.rows)

    def tables_of(self, ref: Ref) -> list[Table]:
        return [self.tables[number] for number in self._by_member.get(ref, ())]
