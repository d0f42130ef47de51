import pytest

from mkdocs_factorio.model.scripts import read_evidence
from tests.support.models import mod

DATA = """
for _, name in pairs{"wand", "portal-1", "portal-2"} do data:extend{{type = "item", name = name, stack_size = 1}} end
for _, name in pairs{"old_way", "new-way"} do data:extend{{type = "recipe", name = name, enabled = false}} end
data:extend{{type = "technology", name = "old_way", unit = {count = 1, time = 1, ingredients = {}}}}
"""
UNLOCKS_ANY = " local function choose(force, name) force.recipes[name].enabled = true end"
GIVES_WAND = 'player.insert{name = "wand"}'


def on(event, body):
    return f"script.on_event(defines.events.{event}, function(event) {body} end) "


@pytest.mark.parametrize(
    ("control", "provided"),
    [
        ('local names = {"old_way"}' + UNLOCKS_ANY, []),
        ('local names = {"new-way"}' + UNLOCKS_ANY, ["recipe:new-way"]),
        ('force.recipes["old_way"].enabled = true', ["recipe:old_way"]),
        (on("on_player_created", GIVES_WAND), ["item:wand"]),
        (on("on_console_command", GIVES_WAND), []),
        (on("on_player_cheat_mode_enabled", "force.recipes.old_way.enabled = true"), []),
        (on("on_console_command", "") + GIVES_WAND, ["item:wand"]),
        ('local names = {"wand"} ' + on("on_console_command", "player.insert{name = event.parameters}"), []),
        ('storage.kind = "portal-" .. level player.insert{name = storage.kind}', ["item:portal-1", "item:portal-2"]),
    ],
)
def test_only_what_a_script_may_provide_in_ordinary_play_has_evidence(control, provided):
    evidence = read_evidence(mod(DATA, files={"control.lua": control}))
    assert sorted(f"{ref.type}:{ref.name}" for ref in evidence) == provided
