"""This module has what players call each sort of thing, such as belts or turrets."""

from mkdocs_factorio.model.locale.macros import readable
from mkdocs_factorio.text.language import N_, Language

# By prototype type, under the headings and in the order of the page that lists them.
SHELVES = {
    N_("Production"): {
        "assembling-machine": N_("Crafting machines"),
        "furnace": N_("Furnaces"),
        "mining-drill": N_("Mining drills"),
        "offshore-pump": N_("Offshore pumps"),
        "agricultural-tower": N_("Agricultural towers"),
        "plant": N_("Plants"),
        "asteroid-collector": N_("Asteroid collectors"),
        "lab": N_("Labs"),
        "rocket-silo": N_("Rocket silos"),
        "module": N_("Modules"),
        "beacon": N_("Beacons"),
        "repair-tool": N_("Repair packs"),
    },
    N_("Logistics"): {
        "transport-belt": N_("Belts"),
        "underground-belt": N_("Underground belts"),
        "splitter": N_("Splitters"),
        "loader": N_("Loaders"),
        "inserter": N_("Inserters"),
        "container": N_("Chests"),
        "pipe": N_("Pipes"),
        "pipe-to-ground": N_("Underground pipes"),
        "pump": N_("Pumps"),
        "valve": N_("Valves"),
        "storage-tank": N_("Storage tanks"),
        "roboport": N_("Roboports"),
        "logistic-robot": N_("Logistic robots"),
        "construction-robot": N_("Construction robots"),
        "locomotive": N_("Locomotives"),
        "cargo-wagon": N_("Cargo wagons"),
        "fluid-wagon": N_("Fluid wagons"),
        "car": N_("Vehicles"),
        "spider-vehicle": N_("Spidertrons"),
        "cargo-bay": N_("Cargo bays"),
        "thruster": N_("Thrusters"),
        "tile": N_("Floors"),
    },
    N_("Energy"): {
        "fuel": N_("Fuels"),
        "boiler": N_("Boilers"),
        "generator": N_("Generators"),
        "reactor": N_("Reactors"),
        "fusion-reactor": N_("Fusion reactors"),
        "heat-pipe": N_("Heat pipes"),
        "solar-panel": N_("Solar panels"),
        "accumulator": N_("Accumulators"),
        "lightning-attractor": N_("Lightning attractors"),
        "electric-energy-interface": N_("Other power buildings"),
        "electric-pole": N_("Electric poles"),
        "lamp": N_("Lamps"),
    },
    N_("Combat"): {
        "gun": N_("Guns"),
        "ammo": N_("Ammunition"),
        "capsule": N_("Capsules"),
        "ammo-turret": N_("Turrets"),
        "artillery-turret": N_("Artillery"),
        "land-mine": N_("Land mines"),
        "wall": N_("Walls and gates"),
        "radar": N_("Radars"),
        "combat-robot": N_("Combat robots"),
        "unit": N_("Creatures"),
        "turret": N_("Worms"),
        "unit-spawner": N_("Spawners"),
        "segmented-unit": N_("Demolishers"),
        "asteroid": N_("Asteroids"),
    },
    N_("Equipment"): {
        "character": N_("Characters"),
        "armor": N_("Armour"),
        "generator-equipment": N_("Portable generators"),
        "solar-panel-equipment": N_("Portable solar panels"),
        "battery-equipment": N_("Personal batteries"),
        "energy-shield-equipment": N_("Energy shields"),
        "active-defense-equipment": N_("Personal defence"),
        "movement-bonus-equipment": N_("Exoskeletons"),
        "roboport-equipment": N_("Personal roboports"),
        "night-vision-equipment": N_("Night vision"),
        "inventory-bonus-equipment": N_("Toolbelts"),
    },
}
_TITLES = {sort: title for shelf in SHELVES.values() for sort, title in shelf.items()}


def sort_title(language: Language, sort: str) -> str:
    """Return the plural title of a sort of thing, such as `Belts`, or its readable type name if we have no word."""
    return language.gettext(_TITLES[sort]) if sort in _TITLES else readable(sort)
