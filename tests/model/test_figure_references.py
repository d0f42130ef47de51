"""Figures against the official wiki's, and against an export from the running game."""

import functools
import json

import pytest

from mkdocs_factorio.model.figures import figures_of
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Ref
from mkdocs_factorio.model.weights import item_weight
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from tests.support.games import game_in_wheel, reference
from tests.support.models import vanilla

# Where the wiki's title is not the internal name.
RENAMED = {"raw-fish": "fish", "lamp": "small-lamp", "wall": "stone-wall"}
RENAMED |= {f"{robot}-capsule": robot for robot in ("defender", "distractor", "destroyer")}
RENAMED_IN_1_1 = {
    f"{mode}-chest": f"logistic-chest-{mode}"
    for mode in ("active-provider", "passive-provider", "buffer", "requester", "storage")
}
# The game cuts a spoil time to whole ticks, after a multiplication in single precision.
TOLERANCES = {"spoil-time": 1.001 / TICKS_PER_SECOND}


def values(game, ref):
    return {(figure.key, figure.of.name) if figure.of else figure.key: figure for figure in figures_of(game, ref)}


@pytest.mark.parametrize(("series", "file", "count"), [("1.1", "1.1.110", 94), ("2.0", "2.0.66-space-age", 127)])
def test_health_resistances_and_mining_time_are_the_official_wikis(series, file, count):
    game = vanilla(series, series != "1.1")
    ours, theirs = {}, {}
    for title, entry in json.loads(reference(f"wiki/entities-{file}.json").read_bytes()).items():
        name = title.lower().replace(" ", "-")
        name = (RENAMED | (RENAMED_IN_1_1 if series == "1.1" else {})).get(name, name)
        if game.catalog.get("entity", name):
            figures = figures_of(game, Ref("entity", name))
            ours[name] = {each.key: round(each.value, 4) for each in figures if each.key in ("health", "mining-time")}
            ours[name] |= {
                each.of.name: (round(each.value * 100, 2), each.detail) for each in figures if each.key == "resistance"
            }
            theirs[name] = {key: entry[key] for key in ("health", "mining-time") if entry.get(key)}
            resistances = entry.get("resistances", {}).items()
            theirs[name] |= {
                kind: (each["percent"], each["decrease"]) for kind, each in resistances if any(each.values())
            }
    assert {name: (ours[name], theirs[name]) for name in ours if ours[name] != theirs[name]} == {}
    assert len(ours) == count


@functools.cache
def exported():
    export = json.loads(reference("game/foreman2-2.0.13-base.json").read_bytes())
    return export, load_game(LoadOptions(game=str(game_in_wheel("2.0.0", "2.0.29"))))


def at_normal(by_quality):
    return next((each["value"] for each in by_quality or () if each["quality"] == "normal"), 0)


def test_machines_are_the_running_games():
    export, game = exported()
    for entity in export["entities"]:
        figures = values(game, Ref("entity", entity["name"]))

        def ours(*keys, figures=figures):
            return next((figures[key].value for key in keys if key in figures), 0)

        watts = at_normal(entity["q_max_energy_usage"])
        speed = at_normal(entity.get("q_speed")) or entity.get("speed", 0)
        pairs = {
            "speed": (ours("crafting-speed", "mining-speed") or ours("pumping-speed") / TICKS_PER_SECOND, speed),
            "power": (ours("power") * (ours("efficiency") or 1), watts if entity["fuel_type"] != "void" else 0),
            # The game counts all that a beacon draws as its drain too.
            "drain": (ours("power" if entity["type"] == "beacon" else "drain"), entity.get("drain", 0)),
            "output": (ours("power-output"), at_normal(entity["q_energy_production"])),
            "efficiency": (ours("efficiency") or 1, entity["fuel_effectivity"]),
            "slots": (ours("module-slots"), entity["module_inventory_size"]),
            "pollution": (ours(("emissions", "pollution")), dict(entity["pollution"]).get("pollution", 0) * watts * 60),
            "beacon": (ours("effect-passed-on"), entity.get("distribution_effectivity", 0)),
            "neighbours": (ours("neighbour-bonus"), entity.get("neighbour_bonus", 0)),
            "temperature": (ours("heats-to"), entity.get("target_temperature", 0)),
            "steam": (ours(("fluid-use", "steam")), entity.get("fluid_usage_per_sec", 0)),
        }
        assert {key: pair for key, pair in pairs.items() if pair[0] != pytest.approx(pair[1])} == {}, entity["name"]
    assert len(export["entities"]) == 22


def figures_by_quality(export):
    """Yields a prototype, a quality, the name of a figure and the running game's value of it."""
    for item in export["items"]:
        for entry in item.get("q_spoil_time", ()):
            yield Ref("item", item["name"]), entry["quality"], "spoil-time", entry["value"]
    for entity in export["entities"]:
        ref = Ref("entity", entity["name"])
        for entry in entity.get("q_speed", ()):
            yield ref, entry["quality"], "crafting-speed", entry["value"]
        for entry in entity["q_energy_production"]:
            yield ref, entry["quality"], "power-output", entry["value"]
        # Until 2.0.45 the game misreported what a burner generator draws, which is what it gives: see its changelog.
        draws = entity["q_energy_production" if entity["type"] == "burner-generator" else "q_max_energy_usage"]
        for entry in draws if entity["fuel_type"] != "void" else ():
            yield ref, entry["quality"], "power", entry["value"] / entity["fuel_effectivity"]
            per_joule = dict(entity["pollution"]).get("pollution", 0)
            yield ref, entry["quality"], "emissions", per_joule * entry["value"] * 60


def test_figures_by_quality_are_the_running_games():
    export = json.loads(reference("game/foreman2-2.0.14-space-age.json").read_bytes())
    game = load_game(LoadOptions(game=str(game_in_wheel("2.0.0", "2.0.29")), with_mods=("space-age",)))
    ours, theirs = {}, {}
    for ref, quality, key, value in figures_by_quality(export):
        figures = figures_of(game, ref, Ref("quality", quality))
        found = next((figure.value for figure in figures if figure.key == key), 0)
        if quality != "quality-unknown" and (found or value):
            ours[ref.name, quality, key], theirs[ref.name, quality, key] = found, value
    differing = {key for key in ours if ours[key] != pytest.approx(theirs[key], abs=TOLERANCES.get(key[2]))}
    # The heating tower got its pollution between the export and the nearest game that can be fetched.
    assert {(name, key) for name, _quality, key in differing} == {("heating-tower", "emissions")}
    assert len(ours) - len(differing) == 395


def test_weights_are_the_running_games():
    export, game = exported()
    # The rocket part was given another weight between the export and the nearest game that can be fetched.
    theirs = {item["name"]: item["weight"] for item in export["items"] if item["name"] != "rocket-part"}
    assert sum(game.items[name].weight is None for name in theirs) > 140
    assert {name: item_weight(game, Ref("item", name)) for name in theirs} == pytest.approx(theirs)
