import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.model.capture import capturers_of
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.model.world import World
from tests.support.edits import changed, edited
from tests.support.models import vanilla

ROBOT = Ref("entity", "capture-robot")
NEST = Ref("entity", "nest")


def with_nest(*rockets):
    """Return Space Age with a spawner that becomes a farm, and with a rocket for each (name, target filter)."""
    game = vanilla("2.0", space_age=True)
    nest = changed(game, "unit-spawner", "biter-spawner", captured_spawner_entity="farm") | {"name": "nest"}
    farm = changed(game, "assembling-machine", "captive-biter-spawner") | {"name": "farm"}
    rocket = changed(game, "ammo", "capture-robot-rocket")
    action = {"action": rocket["ammo_type"]["action"]}
    added = [rocket | {"name": name, "ammo_type": action | {"target_filter": listed}} for name, listed in rockets]
    return edited(game, nest, farm, *added)


@pytest.mark.parametrize(
    ("rockets", "capturers", "is_reached"),
    [
        ([], [], False),
        ([("capture-robot-rocket", ["biter-spawner", "nest"])], [ROBOT], True),
        ([("capture-robot-rocket", [])], [ROBOT], True),
        # Nothing makes the only rocket that can be aimed at the nest.
        ([("net", ["nest"])], [Ref("item", "net")], False),
    ],
)
def test_a_spawner_is_captured_only_by_ammunition_that_can_be_aimed_at_it(rockets, capturers, is_reached):
    game = with_nest(*rockets)
    assert capturers_of(game, World(game), NEST) == capturers
    progression = Analysis(game).progression
    assert progression.is_reachable(Ref("entity", "farm")) is is_reached
    assert progression.is_reachable(Ref("item", "biter-egg"))
