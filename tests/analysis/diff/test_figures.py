"""A diff says what the pages say."""

import functools

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.diff import compare
from mkdocs_factorio.analysis.dump import make_dump
from mkdocs_factorio.analysis.dump.figures import TYPES_WITH_FIGURES
from mkdocs_factorio.analysis.dump.keys import RECORD_KEYS
from mkdocs_factorio.model.figures import Unit, figures_of
from mkdocs_factorio.model.migrations import Renames
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.text.diff import as_json
from mkdocs_factorio.text.diff.fields import field_words
from mkdocs_factorio.text.diff.players import for_players
from mkdocs_factorio.text.diff.record_fields import RECORD_FIELDS
from mkdocs_factorio.text.figures import figure_label, figure_words
from mkdocs_factorio.text.language import ENGLISH
from tests.support.diffs import dump_of, edited, told, world
from tests.support.models import mod, vanilla

MACHINES = """
add("furnace", "oven", {crafting_speed = 1, energy_usage = "90kW",
  energy_source = {type = "burner", effectivity = 0.5}})
for name, slots in pairs({small = 1, large = 2}) do
  add("assembling-machine", name, {crafting_speed = 1, crafting_categories = {"assembling"}, ingredient_count = slots,
    energy_usage = "10kW", energy_source = {type = "burner", effectivity = 0.25}})
end
"""
# Every number and energy grows, in all that can have figures. A belt's new speed is no whole number of steps.
EVERYTHING_GROWS = """
local function grow(owner, seen)
  if seen[owner] then return end
  seen[owner] = true
  for key, value in pairs(owner) do
    local number, unit = tostring(value):match("^([%d.]+)(%a?[JW])$")
    if type(value) == "table" then grow(value, seen)
    elseif type(value) == "number" then owner[key] = value % 1 == 0 and value * 2 or value * 1.3719371
    elseif number then owner[key] = number * 3 .. unit end
  end
end
local seen = {}
for _, base_type in pairs({"item", "fluid", "entity", "equipment", "tile"}) do
  for subtype in pairs(defines.prototypes[base_type]) do grow(data.raw[subtype] or {}, seen) end
end
"""


def lines_for_players(diff):
    changes = (for_players(change, ()) for change in diff.changes)
    return [diff.plain(field_words(ENGLISH, change, field).line) for change in changes for field in change.fields]


def test_a_furnace_draws_what_it_burns():
    diff = edited('raw.furnace.oven.energy_usage = "100kW"', MACHINES)
    (change,) = as_json(diff)["changes"]
    assert change["fields"] == [{"field": "energy_usage", "label": "Power", "before": "180 kW", "after": "200 kW"}]


def test_an_edit_that_moves_no_figure_is_a_technical_detail():
    diff = edited('raw["transport-belt"].belt.speed = 0.035')
    assert told(diff) == ["entity belt: Speed: 0.03125 → 0.035"]
    assert lines_for_players(diff) == ["Technical details changed"]


def test_a_figure_at_its_default_is_not_called_none():
    diff = edited("raw.furnace.oven.energy_source.effectivity = 1", MACHINES)
    assert told(diff) == ["entity oven: Power: 180 kW → 90 kW; Efficiency: 50% → default"]


def test_an_added_machine_has_the_figures_of_its_page():
    diff = edited(MACHINES)
    assert lines_for_players(diff)[:2] == ["Crafting speed: 1", "Power: 40 kW"]


def test_a_recipe_is_made_only_in_machines_with_room_for_it():
    added = edited('recipe("duo", true, {I("ore", 1), I("gear", 1)}) raw.recipe.duo.category = "assembling"', MACHINES)
    assert "Made in Large" in lines_for_players(added)
    moved = edited('raw.recipe.car.category = "assembling"', MACHINES)
    assert lines_for_players(moved) == ["Can no longer be made in Character", "Can now be made in Large"]


def test_a_chance_of_quality_is_gameplay():
    normal = 'add("quality", "normal", {level = 0, next_probability = 0.1}) normal = raw.quality.normal'
    diff = edited("normal.next_probability = 0.2 normal.range_multiplier = 2", normal)
    assert lines_for_players(diff) == ["Chance of the next quality: 10% → 20%", "Range multiplier: default → 2"]


def test_against_a_dump_without_figures_only_the_edit_is_told():
    old = dump_of(world(MACHINES))
    machines = {
        name: {key: record[key] for key in record.keys() - {"figures"}} for name, record in old["machines"].items()
    }
    old = old | {"machines": machines}
    assert compare(old, dump_of(world(MACHINES)), Renames()).is_empty
    diff = compare(old, dump_of(world(f'{MACHINES} raw.furnace.oven.energy_usage = "100kW"')), Renames())
    assert told(diff) == ["entity oven: Stated power: 90 kW → 100 kW"]


def page_rows(game, ref):
    """Return the lines of each row of figures on a page, in lower case and without the kind of energy."""
    rows = {}
    for figure in figures_of(game, ref):
        if figure.unit is not Unit.NAME:
            label = figure_label(ENGLISH, game, figure)
            if figure.unit is Unit.RESISTANCE:
                label, figure = f"Resistance to {game.get(figure.of).title}", figure._replace(of=None)
            words = figure_words(ENGLISH, game, figure._replace(detail=None) if figure.unit is Unit.WATTS else figure)
            rows.setdefault((label, figure.key), []).append(game.plain(words).lower())
    return {key: ", ".join(lines) for key, lines in rows.items()}


@pytest.mark.parametrize(("series", "space_age"), [("1.1", False), ("2.1", True)])
def test_every_figure_in_a_diff_is_the_one_on_the_page(series, space_age):
    with_mods = ("space-age", "quality", "elevated-rails") if space_age else ()
    old = vanilla(series, space_age)
    new = mod(
        files={"data-final-fixes.lua": EVERYTHING_GROWS}, series=series, on_game=True, options={"with_mods": with_mods}
    )
    quick_dump = functools.partial(make_dump, findings={}, analysed=False)
    diff = compare(quick_dump(Analysis(old)), quick_dump(Analysis(new)), Renames())
    compared = 0
    for change in diff.changes:
        if change.ref.type not in TYPES_WITH_FIGURES or change.kind != "changed":
            continue
        old_rows, new_rows = page_rows(old, change.ref), page_rows(new, change.ref)
        page_labels = {label for label, _ in old_rows | new_rows}
        reported = set()
        for field in change.fields:
            label, before, after, _ = map(new.plain, field_words(ENGLISH, change, field))
            if label in page_labels:
                reported.add((label, before.lower(), after.lower()))
        expected = {
            (key[0], old_rows[key], new_rows[key])
            for key in old_rows.keys() & new_rows.keys()
            if old_rows[key] != new_rows[key]
        }
        # A row that only one page has, or that differs by less than its rounding, is worded by the diff alone.
        worded_alone = {key[0] for key in old_rows.keys() ^ new_rows.keys()}
        assert {line for line in reported if line[0] not in worded_alone} == {
            line for line in expected if line[0] not in worded_alone
        }, change.ref
        compared += len(expected)
    assert compared > 1000
    assert Ref("entity", "transport-belt") in diff.change_of


def test_every_key_is_declared_and_each_compared_one_has_a_label():
    dump = dump_of(vanilla("2.1", space_age=True))
    sections = [dump[key] for key in ("recipes", "technologies", "items", "fluids", "machines")]
    records = [record for section in (*sections, *dump["others"].values()) for record in section.values()]
    assert {key for record in records for key in record} <= RECORD_KEYS.keys()
    assert {key for key, declared in RECORD_KEYS.items() if declared.compared_as} <= RECORD_FIELDS.keys()
