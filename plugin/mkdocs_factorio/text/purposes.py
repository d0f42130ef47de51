"""This module words what an item does when it is built, worn or fired, and what it goes with."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.placing import placed_as
from mkdocs_factorio.model.prototypes import Item
from mkdocs_factorio.text.language import N_, Language

_TYPES_BY_PURPOSE = {
    N_("Carries items"): "transport-belt linked-belt",
    N_("Carries items under obstacles"): "underground-belt",
    N_("Splits, merges and sorts belts"): "splitter lane-splitter",
    N_("Moves items between a belt and a building"): "loader loader-1x1",
    N_("Moves items from one place to the next"): "inserter",
    N_("Stores items"): "container linked-container infinity-container",
    N_("Stores items for the logistic network"): "logistic-container",
    N_("Carries fluid"): "pipe infinity-pipe",
    N_("Carries fluid under obstacles"): "pipe-to-ground",
    N_("Stores fluid"): "storage-tank",
    N_("Moves fluid one way"): "pump valve",
    N_("Draws fluid from the shore"): "offshore-pump",
    N_("Extracts resources from the ground"): "mining-drill",
    N_("Plants and harvests"): "agricultural-tower",
    N_("Researches technologies"): "lab",
    N_("Builds and launches rockets"): "rocket-silo",
    N_("Passes the effects of its modules to nearby machines"): "beacon",
    N_("Distributes electricity"): "electric-pole",
    N_("Connects and separates electric networks"): "power-switch",
    N_("Generates electricity"): "generator burner-generator fusion-generator",
    N_("Generates electricity in daylight"): "solar-panel",
    N_("Stores electricity"): "accumulator",
    N_("Turns lightning into electricity"): "lightning-attractor",
    N_("Heats fluid"): "boiler fusion-reactor",
    N_("Gives heat"): "reactor",
    N_("Carries heat"): "heat-pipe",
    N_("Houses and charges robots"): "roboport",
    N_("Builds, repairs and removes things"): "construction-robot",
    N_("Carries items in the logistic network"): "logistic-robot",
    N_("Reveals the map"): "radar",
    N_("Lights its surroundings"): "lamp",
    N_("Keeps enemies out"): "wall",
    N_("Opens a wall for you and your vehicles"): "gate",
    N_("Explodes under enemies"): "land-mine",
    N_("Shoots enemies in range"): ("turret ammo-turret electric-turret fluid-turret artillery-turret artillery-wagon"),
    N_("A vehicle to drive"): "car spider-vehicle",
    N_("Pulls trains"): "locomotive",
    N_("Carries items by rail"): "cargo-wagon",
    N_("Carries fluid by rail"): "fluid-wagon",
    N_("Track for trains"): "rail-planner rail-support",
    N_("A destination for trains"): "train-stop",
    N_("Keeps trains apart"): "rail-signal rail-chain-signal",
    N_("Part of the circuit network"): (
        "arithmetic-combinator decider-combinator selector-combinator constant-combinator"
    ),
    N_("Shows or sounds signals"): "display-panel programmable-speaker",
    N_("Receives cargo from orbit"): "cargo-landing-pad",
    N_("Extends a platform hub or landing pad"): "cargo-bay",
    N_("Collects asteroid chunks"): "asteroid-collector",
    N_("Propels a space platform"): "thruster",
    N_("Starts a space platform"): "space-platform-starter-pack",
    N_("Worn for protection"): "armor",
    N_("A weapon"): "gun",
    N_("Ammunition"): "ammo",
    N_("Used from the hand"): "capsule",
    N_("Goes in a machine's module slot"): "module",
    N_("Repairs damage"): "repair-tool",
    N_("Selects an area"): "selection-tool",
    N_("Powers other equipment"): "generator-equipment solar-panel-equipment",
    N_("Stores energy for other equipment"): "battery-equipment",
    N_("Absorbs damage"): "energy-shield-equipment",
    N_("Makes its wearer faster"): "movement-bonus-equipment",
    N_("Lets its wearer see at night"): "night-vision-equipment",
    N_("Keeps belts from moving its wearer"): "belt-immunity-equipment",
    N_("Sends out construction robots"): "roboport-equipment",
    N_("Attacks nearby enemies"): "active-defense-equipment",
    N_("Adds inventory slots"): "inventory-bonus-equipment",
}
_PURPOSES = {subtype: words for words, subtypes in _TYPES_BY_PURPOSE.items() for subtype in subtypes.split()}
_PLACED = {
    "entity": N_("Placed in the world"),
    "equipment": N_("Goes in an equipment grid"),
    "tile": N_("Laid on the ground"),
}
# For each kind of partners: their label on the page of what is supplied, and on that of what takes it.
_PARTNERS = {
    "fuel": (N_("Burns in"), N_("Burns")),
    "ammo": (N_("Fired by"), N_("Fires")),
    "equipment": (N_("Fits in"), N_("Takes")),
}


def purpose_words(language: Language, game: Game, item: Item) -> str:
    """Return what an item is for, such as `Carries fluid`, or "" if it is only an ingredient or a fuel."""
    placed = placed_as(game, item)
    message = _PURPOSES.get(item.subtype)
    if message is None and placed and not item.plant_result:
        message = _PURPOSES.get(game.catalog.subtype(*placed)) or _PLACED[placed.type]
    return language.gettext(message) if message else ""


def partners_label(language: Language, kind: str, *, are_supplies: bool) -> str:
    """Return the label of a list of fuels, ammunition or equipment (`Burns`), or of what takes those (`Burns in`)."""
    label_of_takers, label_of_supplies = _PARTNERS[kind]
    return language.gettext(label_of_supplies if are_supplies else label_of_takers)
