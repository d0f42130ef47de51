"""Defines a figure, the prototype that it is read from, and readers for the simple ones."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from mkdocs_factorio.model.figures.quality import Quality
from mkdocs_factorio.model.figures.triggers import Outcome
from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, EnergySource, Ref
from mkdocs_factorio.model.readers.machines import read_pollution
from mkdocs_factorio.model.values import Fields

# A speed of one tile a tick, in km/h.
KM_PER_HOUR = TICKS_PER_SECOND * 3.6


class Unit(Enum):
    """A unit says what a figure's value measures. Where one speaks of `detail`, that is the figure's second value."""

    NUMBER = auto()
    # A fraction, where 1 is 100%. A bonus is shown with its sign.
    FRACTION = auto()
    BONUS = auto()
    WATTS = auto()
    JOULES = auto()
    JOULES_PER_DEGREE = auto()
    SECONDS = auto()
    CELSIUS = auto()
    GRAMS = auto()
    STACKS = auto()
    SLOTS = auto()
    KM_PER_HOUR = auto()
    # `detail` is the temperature of a fluid, if that matters.
    PER_SECOND = auto()
    PER_MINUTE = auto()
    ITEMS_PER_SECOND = auto()
    DEGREES = auto()
    DEGREES_PER_SECOND = auto()
    # `detail` is the least distance, if there is one.
    TILES = auto()
    # The value is the width, and `detail` the height.
    TILE_AREA = auto()
    CHUNK_AREA = auto()
    GRID = auto()
    # The value is the watts of all stations, and `detail` their number.
    STATIONS = auto()
    # The value is the fraction that is resisted, and `detail` the flat decrease.
    RESISTANCE = auto()
    # The value is the expected amount, and `detail` the `Outcome`.
    OUTCOME = auto()
    # The value is 1 or 0.
    YES_NO = auto()
    # There is no value, only what `of` names.
    NAME = auto()


class Figure(NamedTuple):
    """A figure is one number about a prototype. Figures with the same `key` and `of` can be compared by `value`."""

    key: str
    value: float
    unit: Unit = Unit.NUMBER
    # The damage type, pollutant or fluid that it is about. A prototype can have a figure for each.
    of: Ref | None = None
    detail: float | EnergySource | Outcome | None = None
    # The Lua field that it is read from, where that is a single one. A diff reports the figure in its place.
    field: str = ""


class Subject:
    """The subject is the prototype, at one quality, whose figures are being read."""

    def __init__(self, game: Game, ref: Ref, quality: Quality) -> None:
        self.game = game
        self.ref = ref
        self.quality = quality
        self.subtype = game.catalog.subtype(*ref)
        self.classes = game.api_classes(ref)
        self.fields = game.api_fields(ref)

    def locate(self, path: str) -> tuple[Fields, str]:
        """Return the table that holds a field such as `outer.inner`, and the field's key in that table."""
        *outer_keys, key = path.split(".")
        table = self.fields
        for outer_key in outer_keys:
            table = table.child(outer_key)
        return table, key

    def is_a(self, *classes: str) -> bool:
        """Return whether it is of one of these API classes or their heirs. Name them without `Prototype`."""
        return any(f"{name}Prototype" in self.classes for name in classes)


FigureReader = Callable[[Subject], Iterable[Figure]]


def from_field(
    key: str, field: str, unit: Unit = Unit.NUMBER, scale: float = 1, *, default: float = 0, quality: str = ""
) -> FigureReader:
    """Return a reader of the figure that is one field times `scale`, and times the multiplier that `quality` names.

    A field at its default gives no figure.
    """

    def read_figure(subject: Subject) -> Iterator[Figure]:
        """Yield the subject's figure for this field, unless the field is at its default."""
        fields, name = subject.locate(field)
        if unit is Unit.WATTS:
            value = fields.watts(name, default)
        elif unit in (Unit.JOULES, Unit.JOULES_PER_DEGREE):
            value = fields.joules(name, default)
        else:
            value = fields.number(name, default)
        if quality:
            value *= subject.quality.multiplier(quality)
        if value != default:
            yield Figure(key, value * scale, unit, field=field)

    return read_figure


def from_ticks(key: str, field: str) -> FigureReader:
    """Return a reader of a figure in seconds, from a field that is given in ticks."""
    return from_field(key, field, Unit.SECONDS, 1 / TICKS_PER_SECOND)


def from_flag(key: str, field: str, *, default: bool = False) -> FigureReader:
    """Return a reader of a yes or no, which gives a figure only when the field is not at its default."""

    def read_figure(subject: Subject) -> Iterator[Figure]:
        """Yield the subject's yes or no for this field, unless the field is at its default."""
        fields, name = subject.locate(field)
        if fields.boolean(name, default) != default:
            yield Figure(key, not default, Unit.YES_NO, field=field)

    return read_figure


def square_figure(key: str, side: float, unit: Unit = Unit.TILE_AREA) -> Figure:
    """Return the figure of a square area with sides of this length."""
    return Figure(key, side, unit, detail=side)


def name_figures(key: str, kind: str, names: Iterable[str]) -> Iterator[Figure]:
    """Yield, for each name, a figure that has no value and only refers to that prototype of base type `kind`."""
    return (Figure(key, 0, Unit.NAME, Ref(kind, name)) for name in names if name)


def by_pollutant(fields: Fields, key: str) -> Mapping[Ref, float]:
    """Return the amounts other than zero in a field about pollution, by a reference to the pollutant."""
    return {Ref("airborne-pollutant", name): amount for name, amount in read_pollution(fields, key).items()}


def round_down(value: float) -> float:
    """Round down as the game does with slots and counts, but forgive the error of a product such as 10 times 1.9."""
    return (value + 1e-6) // 1 if abs(value) < 2**53 else value
