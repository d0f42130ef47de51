import shutil

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks.locale import NoName, UnknownLocaleKey, missing_locale
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from tests.support.games import game_folder, reference
from tests.support.inline import write_mod
from tests.support.models import mod

MANY_KINDS = """
local tree = table.deepcopy(data.raw.tree["tree-01"])
tree.name, tree.localised_name = "elm", nil
data:extend{
  tree,
  {type="fuel-category", name="bog"}, {type="fuel-category", name="unused"}, {type="fuel-category", name="secret"},
  {type="ammo-category", name="dart"}, {type="damage-type", name="frost"}, {type="recipe-category", name="unseen"},
  {type="item", name="peat", localised_name="Peat", fuel_category="bog", place_as_tile={result="mud"}},
  {type="item", name="cheat", hidden=true, fuel_category="secret"},
  {type="ammo", name="dart", localised_name="Dart", ammo_category="dart"},
  {type="wall", name="igloo", resistances={{type="frost"}}},
  {type="item", name="cell", localised_name="Cell", place_as_equipment_result="cell"},
  {type="battery-equipment", name="cell"}, {type="tile", name="mud"},
  {type="virtual-signal", name="star"}, {type="virtual-signal", name="moon", hidden=true},
  {type="shortcut", name="wave"}, {type="achievement", name="done"}, {type="autoplace-control", name="peat"},
  {type="custom-input", name="jump"}, {type="custom-input", name="tied", linked_game_control="build"},
}"""
SECTIONS = {
    "entity-name": "elm",
    "fuel-category-name": "bog",
    "ammo-category-name": "dart",
    "damage-type-name": "frost",
    "equipment-name": "cell",
    "tile-name": "mud",
    "virtual-signal-name": "star",
    "shortcut-name": "wave",
    "achievement-name": "done",
    "autoplace-control-names": "peat",
    "controls": "jump",
}
UNSURE_KEYS = """
local tree = table.deepcopy(data.raw.tree["tree-08"])
tree.name, tree.localised_name = "elm", {"entity-name.%s"}
data:extend{
  tree, {type="item", name="elm", place_result="elm"},
  {type="recipe", name="elm", results={{type="item", name="elm", amount=1}}},
  {type="item", name="either", localised_name={"?", tree.localised_name, {"item-name.either"}}},
}"""


def faults(game):
    return {each.ref: each.fault for each in missing_locale(Analysis(game), lambda _ref: True)}


def test_every_kind_whose_name_players_see_needs_one():
    found = faults(mod(MANY_KINDS, on_game=True))
    assert set(found.values()) == {NoName(section, key) for section, key in SECTIONS.items()}


def test_the_advised_keys_mend_it():
    locale = "".join(f"[{section}]\n{key}=Name\n" for section, key in SECTIONS.items())
    assert faults(mod(MANY_KINDS, locale=locale, on_game=True)) == {}


def test_a_key_may_be_the_games_while_its_locale_is_not_loaded():
    assert faults(mod(UNSURE_KEYS % "tree", on_game=True)) == {}


@pytest.mark.parametrize(("key", "count"), [("tree", 0), ("treee", 4)])
def test_with_the_games_locale_every_key_is_known(tmp_path, key, count):
    folder = shutil.copytree(game_folder("2.0"), tmp_path / "data")
    for name in ("base", "core"):
        (folder / name / "locale" / "en").mkdir(parents=True, exist_ok=True)
        shutil.copyfile(reference(f"locale/2.0.55/{name}.cfg"), folder / name / "locale" / "en" / f"{name}.cfg")
    game = load_game(LoadOptions(mods=(write_mod(tmp_path, data=UNSURE_KEYS % key),), game=str(folder)))
    found = faults(game)
    assert len(found) == count, found
    assert found.get(("entity", "elm")) == (UnknownLocaleKey() if count else None)
