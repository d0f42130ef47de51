"""What an item does when it is built, worn, fired or burnt, and what it goes with."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from mkdocs_factorio.model.combat import attack_of, categories_fired, category_of_ammo
from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.power import burner_of, fuel_categories
from mkdocs_factorio.model.prototypes import Item, Ref
from mkdocs_factorio.model.stats import laid_as, worn_as
from mkdocs_factorio.model.values import Fields, names
from mkdocs_factorio.site.directory import is_hidden

_TYPES_BY_PURPOSE = {
    "Carries items": "transport-belt linked-belt",
    "Carries items under obstacles": "underground-belt",
    "Splits, merges and sorts belts": "splitter lane-splitter",
    "Moves items between a belt and a building": "loader loader-1x1",
    "Moves items from one place to the next": "inserter",
    "Stores items": "container linked-container infinity-container",
    "Stores items for the logistic network": "logistic-container",
    "Carries fluid": "pipe infinity-pipe",
    "Carries fluid under obstacles": "pipe-to-ground",
    "Stores fluid": "storage-tank",
    "Moves fluid one way": "pump valve",
    "Draws fluid from the shore": "offshore-pump",
    "Extracts resources from the ground": "mining-drill",
    "Plants and harvests": "agricultural-tower",
    "Researches technologies": "lab",
    "Builds and launches rockets": "rocket-silo",
    "Passes the effects of its modules to nearby machines": "beacon",
    "Distributes electricity": "electric-pole",
    "Connects and separates electric networks": "power-switch",
    "Generates electricity": "generator burner-generator fusion-generator",
    "Generates electricity in daylight": "solar-panel",
    "Stores electricity": "accumulator",
    "Turns lightning into electricity": "lightning-attractor",
    "Heats fluid": "boiler fusion-reactor",
    "Gives heat": "reactor",
    "Carries heat": "heat-pipe",
    "Houses and charges robots": "roboport",
    "Builds, repairs and removes things": "construction-robot",
    "Carries items in the logistic network": "logistic-robot",
    "Reveals the map": "radar",
    "Lights its surroundings": "lamp",
    "Keeps enemies out": "wall",
    "Opens a wall for you and your vehicles": "gate",
    "Explodes under enemies": "land-mine",
    "Shoots enemies in range": "turret ammo-turret electric-turret fluid-turret artillery-turret artillery-wagon",
    "A vehicle to drive": "car spider-vehicle",
    "Pulls trains": "locomotive",
    "Carries items by rail": "cargo-wagon",
    "Carries fluid by rail": "fluid-wagon",
    "Track for trains": "rail-planner rail-support",
    "A destination for trains": "train-stop",
    "Keeps trains apart": "rail-signal rail-chain-signal",
    "Part of the circuit network": "arithmetic-combinator decider-combinator selector-combinator constant-combinator",
    "Shows or sounds signals": "display-panel programmable-speaker",
    "Receives cargo from orbit": "cargo-landing-pad",
    "Extends a platform hub or landing pad": "cargo-bay",
    "Collects asteroid chunks": "asteroid-collector",
    "Propels a space platform": "thruster",
    "Starts a space platform": "space-platform-starter-pack",
    "Worn for protection": "armor",
    "A weapon": "gun",
    "Ammunition": "ammo",
    "Used from the hand": "capsule",
    "Goes in a machine's module slot": "module",
    "Repairs damage": "repair-tool",
    "Selects an area": "selection-tool",
    "Powers other equipment": "generator-equipment solar-panel-equipment",
    "Stores energy for other equipment": "battery-equipment",
    "Absorbs damage": "energy-shield-equipment",
    "Makes its wearer faster": "movement-bonus-equipment",
    "Lets its wearer see at night": "night-vision-equipment",
    "Keeps belts from moving its wearer": "belt-immunity-equipment",
    "Sends out construction robots": "roboport-equipment",
    "Attacks nearby enemies": "active-defense-equipment",
    "Adds inventory slots": "inventory-bonus-equipment",
}
_PURPOSES = {subtype: words for words, subtypes in _TYPES_BY_PURPOSE.items() for subtype in subtypes.split()}
_PLACED = {"entity": "Placed in the world", "equipment": "Goes in an equipment grid", "tile": "Laid on the ground"}


class Partners(NamedTuple):
    label: str
    refs: list[Ref]


# A kind of fit, such as fuel, and a category of it.
_Fit = tuple[str, str]
# The words for the partners of what is supplied, and of what takes it.
_LABELS = {"fuel": ("Burns in", "Burns"), "ammo": ("Fired by", "Fires"), "equipment": ("Fits in", "Takes")}


def placed_as(game: Game, item: Item) -> Ref | None:
    return item.place_result or worn_as(game, item.ref) or laid_as(game, item.ref)


def purpose_words(game: Game, item: Item) -> str:
    """Empty for what is only an ingredient or a fuel."""
    placed = placed_as(game, item)
    if item.subtype in _PURPOSES or placed is None or item.plant_result:
        return _PURPOSES.get(item.subtype, "")
    return _PURPOSES.get(game.catalog.subtype(*placed)) or _PLACED[placed.type]


class Fits:
    """Fuels and burners, ammunition and guns, equipment and grids: all as the items that a player holds."""

    def __init__(self, game: Game) -> None:
        self._game = game

    def partners(self, item: Item) -> list[Partners]:
        found: dict[str, dict[Ref, None]] = {}
        for side, (fits, others) in enumerate(((self._supplies, self._takers), (self._takes, self._suppliers))):
            for fit in fits(item):
                found.setdefault(_LABELS[fit[0]][side], {}).update(dict.fromkeys(others.get(fit, ())))
        return [Partners(label, list(refs)) for label, refs in found.items() if refs]

    def _supplies(self, item: Item) -> Iterator[_Fit]:
        game = self._game
        yield from (("fuel", category) for category in item.fuel_categories if item.fuel_value)
        if item.subtype == "ammo":
            yield "ammo", category_of_ammo(game.fields(item.ref))
        if equipment := worn_as(game, item.ref):
            yield from (("equipment", name) for name in names(game.fields(equipment).table.get("categories")))

    def _takes(self, item: Item) -> Iterator[_Fit]:
        game = self._game
        for thing in map(game.fields, filter(None, (item.ref, placed_as(game, item)))):
            if burner := burner_of(thing):
                yield from (("fuel", category) for category in fuel_categories(burner))
            for weapon in self._weapons(thing):
                yield from (("ammo", category) for category in categories_fired(attack_of(game, weapon)))
            if grid := thing.reference("equipment_grid", "equipment-grid"):
                yield from (("equipment", name) for name in names(game.fields(grid).table.get("equipment_categories")))

    def _weapons(self, thing: Fields) -> Iterable[Fields]:
        return (thing, *(self._game.fields(Ref("item", gun)) for gun in names(thing.table.get("guns"))))

    @cached_property
    def _listed(self) -> list[Item]:
        return [item for item in self._game.items.values() if not item.parameter and not is_hidden(item)]

    @cached_property
    def _suppliers(self) -> Mapping[_Fit, tuple[Ref, ...]]:
        return grouped((fit, item.ref) for item in self._listed for fit in self._supplies(item))

    @cached_property
    def _takers(self) -> Mapping[_Fit, tuple[Ref, ...]]:
        return grouped((fit, item.ref) for item in self._listed for fit in self._takes(item))
