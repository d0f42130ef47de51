"""What the game refuses in entities, in the levels of technologies, and in the names that any prototype gives."""

import pytest

from mkdocs_factorio.api.index import SERIES
from mkdocs_factorio.text.language import ENGLISH
from mkdocs_factorio.text.problems import problem_words
from tests.support.edits import changed, edited, item, technology
from tests.support.models import vanilla

BOX = [[-1.2, -1.2], [1.2, 1.2]]


def copy(series, subtype, original, name, **fields):
    return changed(vanilla(series), subtype, original, **({"next_upgrade": None} | fields)) | {"name": name}


def causes(series, *prototypes):
    game = edited(vanilla(series), *prototypes)
    assert all(problem_words(ENGLISH, each) for each in game.problems)
    found = {each.ref.name: each.cause for each in game.problems}
    assert len(found) == len(game.problems)
    return found


@pytest.mark.parametrize("series", SERIES)
def test_every_condition_of_an_upgrade(series):
    def bench(name, **fields):
        fields = {"next_upgrade": "assembling-machine-2"} | fields
        return copy(series, "assembling-machine", "assembling-machine-1", name, **fields)

    if series == "1.1":
        secret, no_layers = item("secret", flags=["hidden"], place_result="unsold"), []
        usual_layers = ["water-tile", "player-layer", "object-layer", "item-layer"]
    else:
        secret, no_layers = item("secret", hidden=True, place_result="unsold"), {"layers": []}
        usual_layers = vanilla(series).constants.table["default_collision_masks"]["assembling-machine"]
    allowed = [
        bench("plain"),
        bench("unset", next_upgrade="", minable=None),
        bench("spelt-out", collision_box={"left_top": {"x": -1.2, "y": -1.2}, "right_bottom": [0.4 * 3, 1.2]}),
        bench("same-mask", collision_mask=usual_layers),
        bench("unsold", next_upgrade=None),
        bench("borrowed", next_upgrade=None, placeable_by={"item": "coal", "count": 1}),
        bench("to-borrowed", next_upgrade="borrowed"),
    ]
    assert causes(
        series,
        secret,
        *allowed,
        bench("wide", collision_box=[[-2.2, -2.2], [2.2, 2.2]]),
        bench("ghostly", collision_mask=no_layers),
        bench("odd", fast_replaceable_group="benches"),
        bench("lost", next_upgrade="zzz"),
        bench("flagged", flags=["not-upgradable"]),
        bench("fixed", minable=None),
        bench("secretive", minable={"mining_time": 1, "result": "secret"}),
        bench("to-unsold", next_upgrade="unsold"),
        copy(series, "locomotive", "locomotive", "train", next_upgrade="locomotive"),
    ) == {
        "wide": "upgrade-differs",
        "ghostly": "upgrade-differs",
        "odd": "upgrade-differs",
        "lost": "unknown-name",
        "flagged": "upgrade-forbidden",
        "fixed": "upgrade-not-minable",
        "secretive": "upgrade-mined-hidden",
        "to-unsold": "upgrade-not-buildable",
        "train": "upgrade-of-train",
    }


@pytest.mark.parametrize("series", SERIES)
def test_what_an_entity_must_and_cannot_have(series):
    def machine(name, **fields):
        return copy(series, "assembling-machine", "assembling-machine-1", name, **fields)

    assert causes(
        series,
        machine("still", crafting_speed=0),
        machine("free", energy_usage="0W"),
        machine("dead", max_health=0),
        machine("wasteful", energy_source={"type": "burner", "effectivity": 0}),
        machine("cold", energy_source={"type": "heat", "max_temperature": 100, "min_working_temperature": 200}),
        machine("aside", collision_box=[[1, 1], [2, 2]]),
        machine("bulky", placeable_by=[{"item": "coal", "count": 51}]),
        machine("left-over", supply_area_distance=65, placeable_by={"item": "coal", "count": 50}),
        copy(series, "electric-pole", "substation", "far", supply_area_distance=65),
        copy(series, "electric-pole", "substation", "farthest-allowed", supply_area_distance=64),
        copy(series, "logistic-robot", "logistic-robot", "solid", collision_box=BOX),
        copy(series, "reactor", "nuclear-reactor", "circular", energy_source={"type": "heat"}),
        copy(series, "generator", "steam-engine", "boundless", fluid_box={"pipe_connections": []}),
        copy(series, "resource", "crude-oil", "dry", minimum=0),
        copy(series, "roboport", "roboport", "short", logistics_connection_distance=1),
        copy(series, "unit-spawner", "biter-spawner", "barren", result_units=[]),
    ) == dict.fromkeys(("still", "free", "dead", "wasteful", "dry"), "not-above") | {
        "cold": "out-of-range",
        "aside": "box-off-centre",
        "bulky": "more-than-a-stack",
        "far": "out-of-range",
        "solid": "box-not-empty",
        "circular": "reactor-on-heat",
        "boundless": "generator-unbounded",
        "short": "below-least",
        "barren": "empty-list",
    }


def piped(series, name, *connections):
    boxes = [{"pipe_connections": [connection]} for connection in connections]
    return copy(series, "assembling-machine", "assembling-machine-1", name, fluid_boxes=boxes)


@pytest.mark.parametrize("series", ["2.0", "2.1"])
def test_pipes_connect_inside_the_box_and_once_on_each_side(series):
    north, east = {"position": [1, -1], "direction": 0}, {"position": [1, -1], "direction": 4}
    link = {"connection_type": "linked", "linked_connection_id": 1}
    assert causes(
        series,
        piped(series, "corner", north, east, link),
        piped(series, "beyond", {"position": [0, -2], "direction": 0}),
        piped(series, "doubled", north, north),
        piped(series, "relinked", link, link),
        copy(series, "roboport", "roboport", "flat", charging_offsets=None),
    ) == {
        "beyond": "pipe-outside",
        "doubled": "pipe-twice",
        "relinked": "link-twice",
        "flat": "roboport-without-charging",
    }


def test_in_1_1_pipes_connect_outside_the_box():
    machines = piped("1.1", "beyond", {"position": [0, -2]}), piped("1.1", "within", {"position": [0, -1]})
    assert causes("1.1", *machines) == {"within": "pipe-inside"}


@pytest.mark.parametrize("series", SERIES)
def test_levels_follow_one_another(series):
    last_levels = {"grip-1": "infinite", "span-1": 3, "lap-1": 3}
    names = ["grip-2", "reach", "reach-3", "span-4", "lap-2", "late-7", "late-8"]
    technologies = [technology(name, max_level=last) for name, last in last_levels.items()]
    assert causes(series, *technologies, *map(technology, names)) == {
        "grip-2": "level-after-infinite",
        "reach-3": "level-not-next",
        "lap-2": "level-not-next",
    }


def test_before_2_1_a_lab_takes_only_tools():
    assert causes("2.0", copy("2.0", "lab", "lab", "desk", inputs=["coal"])) == {"desk": "pack-not-tool"}
    assert causes("2.1", copy("2.1", "lab", "lab", "desk", inputs=["coal"])) == {}


def test_an_unknown_name_is_reported_with_its_fields():
    chest = copy("2.0", "container", "iron-chest", "box", minable={"mining_time": 1, "result": "iron-chests"})
    (problem,) = edited(vanilla("2.0"), chest).problems
    assert problem.rule == "unknown-reference"
    assert problem_words(ENGLISH, problem) == (
        "its `minable.result` is the item 'iron-chests', which does not exist. Did you mean 'iron-chest'?"
    )


def test_a_prototype_of_a_type_newer_than_the_api_can_be_named():
    assert causes("2.1", {"type": "teleporter", "name": "gateway"}, item("a", place_result="gateway")) == {}
