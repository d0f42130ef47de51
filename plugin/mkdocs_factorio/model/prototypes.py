"""Defines the classes of the model, which are the same for every game version."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mkdocs_factorio.formula import Formula
from mkdocs_factorio.lua.raw import Table
from mkdocs_factorio.model.icons.layers import Icon
from mkdocs_factorio.options import SettingValue

TICKS_PER_SECOND = 60
SECONDS_PER_MINUTE = 60
# The game's defaults for a fluid, in °C and in joules for one unit and degree.
DEFAULT_TEMPERATURE = 15
DEFAULT_HEAT_CAPACITY = 1000
# The game's number for "no limit" on the kinds of item that a machine takes or gives.
UNLIMITED_ITEMS = 65535


class Ref(NamedTuple):
    """A reference names a prototype by its base type: `item` for every kind of item, `entity` for every entity."""

    type: str
    name: str


# A sentence whose references can be shown as links. Its strings may hold rich text.
Phrase = tuple[str | Ref, ...]
SourceType = Literal["electric", "burner", "fluid", "heat", "void"]
Amounts = Mapping[Ref, float]


@dataclass(frozen=True, slots=True, kw_only=True)
class Prototype:
    """A prototype is anything that the game or a mod defines. This class has what all of them share."""

    ref: Ref
    # The shown name as plain text; `label` and `description` keep their rich text tags.
    # Words are not compared, so a prototype is the same one in every language.
    title: str = field(compare=False)
    label: str = field(compare=False)
    description: str = field(default="", compare=False)
    factoriopedia_description: str = field(default="", compare=False)
    # False when the title is only a readable form of the internal name.
    localised: bool = field(default=False, compare=False)
    # False for a name that nothing loaded defines.
    loaded: bool = True
    mod: str = ""
    hidden: bool = False
    hidden_in_factoriopedia: bool = False
    parameter: bool = False
    order: str = ""
    subgroup: str = ""
    icon: Icon | None = None
    # As the Lua left it.
    table: Table = field(default_factory=dict, compare=False, repr=False)

    @property
    def name(self) -> str:
        """Return the internal name, such as `iron-plate`. Players see `title`."""
        return self.ref.name


@dataclass(frozen=True, slots=True)
class SurfaceCondition:
    """A surface condition bounds a property of a planet or platform, such as its pressure."""

    property: str
    minimum: float = -math.inf
    maximum: float = math.inf

    def allows(self, value: float) -> bool:
        """Return whether a surface that has this value of the property meets the condition."""
        return self.minimum <= value <= self.maximum


class TemperatureRange(NamedTuple):
    """A range holds the lowest and the highest temperature at which a fluid is accepted. By default, any is."""

    low: float = -math.inf
    high: float = math.inf

    def accepts(self, temperature: float) -> bool:
        return self.low <= temperature <= self.high


@dataclass(frozen=True, slots=True, kw_only=True)
class Ingredient:
    """An ingredient is an amount of an item or fluid that one craft takes."""

    ref: Ref
    amount: float
    # Equal when one temperature is asked for.
    minimum_temperature: float | None = None
    maximum_temperature: float | None = None
    ignored_by_stats: float = 0
    # The remaining documented properties that differ from their default, by their name in the API.
    properties: Mapping[str, object] = field(default_factory=dict, hash=False)

    @property
    def temperatures(self) -> TemperatureRange:
        """Return the temperatures at which it is accepted."""
        low, high = self.minimum_temperature, self.maximum_temperature
        return TemperatureRange(-math.inf if low is None else low, math.inf if high is None else high)


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    """A product is an item or fluid that one craft gives, with its range of amounts and its chance."""

    ref: Ref
    amount_min: float
    amount_max: float
    # Rolled for this product alone.
    probability: float = 1
    # The range of the one roll that all products of a craft share.
    shared_probability: tuple[float, float] = (0, 1)
    extra_count_fraction: float = 0
    # The catalyst part.
    ignored_by_productivity: float = 0
    ignored_by_stats: float = 0
    temperature: float | None = None
    percent_spoiled: float = 0
    properties: Mapping[str, object] = field(default_factory=dict, hash=False)

    @classmethod
    def exactly(cls, ref: Ref, amount: float = 1, temperature: float | None = None) -> "Product":
        """Return a product that comes every time, and always in the same amount."""
        return cls(ref=ref, amount_min=amount, amount_max=amount, temperature=temperature)

    @property
    def chance(self) -> float:
        """Return the probability, from 0 to 1, that one craft gives this product."""
        return self.probability * max(0, self.shared_probability[1] - self.shared_probability[0])

    @property
    def amount(self) -> float:
        """Return the average yield of one craft, with the chance counted in."""
        return ((self.amount_min + self.amount_max) / 2 + self.extra_count_fraction) * self.chance


@dataclass(frozen=True, slots=True, kw_only=True)
class Recipe(Prototype):
    """A recipe turns ingredients into products, in `time` seconds at crafting speed 1."""

    categories: tuple[str, ...] = ("crafting",)
    ingredients: tuple[Ingredient, ...] = ()
    products: tuple[Product, ...] = ()
    main_product: Ref | None = None
    time: float = 0.5
    enabled: bool = True
    allow_decomposition: bool = True
    allow_as_intermediate: bool = True
    allow_intermediates: bool = True
    allow_productivity: bool = False
    hide_from_player_crafting: bool = False
    unlock_results: bool = True
    emissions_multiplier: float = 1
    surface_conditions: tuple[SurfaceCondition, ...] = ()
    properties: Mapping[str, object] = field(default_factory=dict, hash=False)
    # In 1.1, the recipe in the difficulty that was not chosen, where it differs.
    other_difficulty: "Recipe | None" = None


@dataclass(frozen=True, slots=True, kw_only=True)
class ResearchUnit:
    """A research unit is the packs and seconds that a lab spends once, and how often a technology needs that."""

    ingredients: tuple[Ingredient, ...]
    time: float
    count: int | None = None
    formula: Formula | None = None

    def count_at(self, level: int) -> float:
        """Return how many units a level of the technology takes, or infinity when a formula outgrows a double."""
        if self.formula is None:
            return self.count or 0
        count = self.formula.evaluate({"L": level, "l": level})
        if math.isnan(count) or count < 0:
            return 0
        return count if count >= 2**53 else int(count)


@dataclass(frozen=True, slots=True, kw_only=True)
class Trigger:
    """A research trigger is what a player does to finish a technology without labs, such as crafting an item."""

    type: str
    # Any one of them will do.
    targets: tuple[Ref, ...] = ()
    count: float = 1
    quality: str = ""
    comparator: str = "="
    description: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Effect:
    """An effect is one reward of a technology, such as a recipe or a bonus."""

    type: str
    target: Ref | None = None
    value: float | None = None
    description: str = field(default="", compare=False)
    hidden: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Technology(Prototype):
    """A technology is researched in labs (`unit`) or by doing something (`trigger`), and may span levels."""

    level: int = 1
    # None for infinite research.
    max_level: int | None = 1
    prerequisites: tuple[str, ...] = ()
    unit: ResearchUnit | None = None
    trigger: Trigger | None = None
    effects: tuple[Effect, ...] = ()
    enabled: bool = True
    upgrade: bool = False
    visible_when_disabled: bool = False
    ignore_tech_cost_multiplier: bool = False
    properties: Mapping[str, object] = field(default_factory=dict, hash=False)
    other_difficulty: "Technology | None" = None

    @property
    def unlocks(self) -> tuple[str, ...]:
        """Return the names of the recipes that it unlocks."""
        targets = (effect.target for effect in self.effects if effect.type == "unlock-recipe")
        return tuple(dict.fromkeys(target.name for target in targets if target))

    @property
    def packs(self) -> tuple[Ref, ...]:
        """Return the science packs that it takes, which are none if it has a trigger."""
        return tuple(ingredient.ref for ingredient in self.unit.ingredients) if self.unit else ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Item(Prototype):
    """An item is anything that goes in an inventory, including modules, ammunition and armour."""

    # The type in `data.raw`, such as `module` or `ammo`.
    subtype: str = "item"
    stack_size: int = 1
    # Grams, where the prototype states it.
    weight: float | None = None
    # Joules.
    fuel_value: float = 0
    fuel_categories: tuple[str, ...] = ()
    burnt_result: Ref | None = None
    spoil_seconds: float = 0
    spoil_result: Ref | None = None
    launch_products: tuple[Product, ...] = ()
    place_result: Ref | None = None
    plant_result: Ref | None = None
    module_effects: Mapping[str, float] = field(default_factory=dict, hash=False)
    flags: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Fluid(Prototype):
    """A fluid is anything that flows through pipes. Its temperatures are in °C."""

    default_temperature: float = DEFAULT_TEMPERATURE
    max_temperature: float = DEFAULT_TEMPERATURE
    # Joules for one unit; heat capacity is for one degree.
    fuel_value: float = 0
    heat_capacity: float = DEFAULT_HEAT_CAPACITY
    # Red, green and blue from 0 to 1.
    colour: tuple[float, float, float] | None = None

    def heat_at(self, temperature: float) -> float:
        """Return the joules that one unit holds at a temperature, counted from its default temperature."""
        return (temperature - self.default_temperature) * self.heat_capacity


@dataclass(frozen=True, slots=True, kw_only=True)
class EnergySource:
    """An energy source says what an entity runs on, how well it uses that, and what it emits."""

    type: SourceType = "void"
    # Watts, drawn also when idle.
    drain: float = 0
    effectivity: float = 1
    fuel_categories: tuple[str, ...] = ()
    # The one fluid that a fluid source takes, if it is choosy, and whether it burns it or only uses its heat.
    fluid: Ref | None = None
    burns_fluid: bool = False
    # For one minute of work, by pollutant.
    emissions: Mapping[str, float] = field(default_factory=dict, hash=False)

    def input_watts(self, useful_watts: float) -> float:
        """Return the power that it takes from fuel or the network to deliver `useful_watts`, without the drain."""
        # The effectivity multiplies what comes out of a fuel, so an entity's stated power is not what it burns.
        return 0 if self.type == "void" else useful_watts / self.effectivity


@dataclass(frozen=True, slots=True, kw_only=True)
class Machine(Prototype):
    """A machine is an entity that crafts, researches, mines, pumps, boils or harvests. The character is one too."""

    subtype: str
    speed: float = 1
    # Watts while it works.
    energy_usage: float = 0
    energy_source: EnergySource = EnergySource()
    module_slots: int = 0
    base_productivity: float = 0
    crafting_categories: tuple[str, ...] = ()
    resource_categories: tuple[str, ...] = ()
    lab_inputs: tuple[Ref, ...] = ()
    fixed_recipe: str = ""
    # The most kinds of item that a recipe may take and give in it.
    item_inputs: int = UNLIMITED_ITEMS
    item_outputs: int = UNLIMITED_ITEMS
    fluid_inputs: int = 0
    fluid_outputs: int = 0
    surface_conditions: tuple[SurfaceCondition, ...] = ()

    @property
    def is_character(self) -> bool:
        return self.subtype == "character"


@dataclass(frozen=True, slots=True, kw_only=True)
class Setting(Prototype):
    """A mod setting has a default, the values that it allows, and the value that this load used."""

    value_type: str
    # `startup`, `runtime-global` or `runtime-per-user`.
    scope: str
    default: SettingValue | None
    # What the mods saw; None for a runtime setting.
    value: SettingValue | None
    minimum: float | None = None
    maximum: float | None = None
    allowed_values: tuple[SettingValue, ...] = ()


@dataclass(frozen=True, slots=True)
class Problem:
    """A problem is something in a prototype that the game would refuse to load."""

    rule: Literal["unknown-reference", "prerequisite-cycle", "invalid-prototype", "no-lab"]
    ref: Ref
    # Which of the game's rules it breaks, such as `ingredient-twice`, and the values that do so, by name.
    cause: str
    details: tuple[tuple[str, Hashable], ...] = ()
