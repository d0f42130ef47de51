"""Wube's own Lua, in all three series."""

import shutil

import pytest

from mkdocs_factorio.errors import FactorioError
from tests.support.games import game_folder

pytestmark = pytest.mark.usefixtures("lua_in_child_process")


def test_1_1(load):
    raw = load(game=game_folder("1.1"))
    gear = raw.prototypes["recipe"]["iron-gear-wheel"]
    assert (gear["normal"]["ingredients"], gear["expensive"]["ingredients"]) == (
        [["iron-plate", 2]],
        [["iron-plate", 4]],
    )
    assert raw.prototypes["technology"]["follower-robot-count-7"]["unit"]["count_formula"] == "100(L-6)+900"
    assert (len(raw.prototypes["recipe"]), raw.origins["font"]["default"], raw.warnings) == (212, "core", ())


@pytest.mark.parametrize(("series", "recycling_mod"), [("2.0", "quality"), ("2.1", "recycler")])
def test_space_age(load, series, recycling_mod):
    raw = load(game=game_folder(series), with_mods=("space-age",))
    recipes = raw.prototypes["recipe"]
    assert recipes["electronic-circuit"]["ingredients"] == [
        {"type": "item", "name": "iron-plate", "amount": 1},
        {"type": "item", "name": "copper-cable", "amount": 3},
    ]
    products = recipes["electronic-circuit-recycling"]["results"]
    assert [(product["name"], product["extra_count_fraction"]) for product in products] == [
        ("iron-plate", 0.25),
        ("copper-cable", 0.75),
    ]
    origins = [raw.origins["recipe"][name] for name in ("pipe", "foundry", "pipe-recycling")]
    assert origins == ["base", "space-age", recycling_mod]
    assert raw.source_lines["recipe"]["foundry"].startswith("__space-age__/prototypes/recipe.lua:")
    assert (raw.random_mods, raw.warnings) == ((), ())


def test_the_games_own_data_extend(run):
    code = """local first, second = {type = "t", name = "a", n = 1}, {type = "t", name = "a", n = 2}
    data:extend {first} data.extend {second, nil, {type = "t", name = "past-the-hole"}} second.n = 3
    return {data.raw.t, (pcall(data.extend, data, {})), (pcall(require, "__base__/prototypes/absent")),
      require("__base__/graphics/entity/any").line_length}"""
    assert run(code, series="2.1", game=game_folder("2.1")) == [
        {"a": {"type": "t", "name": "a", "n": 3}},
        False,
        False,
        1,
    ]


def test_what_the_games_lua_rejects_is_blamed_on_the_mod(mod, load):
    folder = mod(data="\ndata:extend {{type = 'item'}}")
    with pytest.raises(FactorioError, match="Lua error in the mod 'test-mod'") as caught:
        load(folder, game=game_folder("2.0"))
    assert (caught.value.file, caught.value.line) == (str(folder / "data.lua"), 2)
    assert "at __core__/lualib/dataloader.lua:" in caught.value.message


def test_art_that_a_checkout_lacks(mod, load):
    data = """local signal = data.raw["rail-signal"]["rail-signal"].ground_picture_set
    signal.structure.layers[1].tint, signal.lights.red.light.color = {}, {}
    local _, simulation = next(data.raw["utility-constants"].default.main_menu_simulations)
    simulation.init = simulation.init .. "more"
    require("__space-age__/graphics/entity/space-platform-build-anim/entity-build-animations").back_left.top.type = "a"
    table.insert(data.raw["cargo-landing-pad"]["cargo-landing-pad"].graphics_set.connections.top_wall, {})
    signal.circuit_connector[1].sprites = nil"""
    with pytest.raises(FactorioError, match=r"(?s)data\.lua:7: .*installed game, or use --from-dump"):
        load(mod(data=data), game=game_folder("2.0"), with_mods=("space-age",))


def test_an_older_install_gets_no_helpers_and_no_stand_ins(run, tmp_path):
    game = tmp_path / "game"
    shutil.copytree(game_folder("2.0") / "core", game / "core")
    (game / "core" / "data.lua").unlink()
    (game / "base" / "graphics").mkdir(parents=True)
    (game / "base" / "info.json").write_text('{"name": "base", "version": "2.0.54", "dependencies": []}')
    (game / "base" / "graphics" / "real.lua").write_text("return 64")
    code = "return {helpers == nil, require '__base__/graphics/real', (pcall(require, '__base__/graphics/absent'))}"
    assert run(code, game=game) == [True, 64, False]


def test_our_own_util_agrees_with_the_games(run):
    code = """local layers = {{icon = "b", icon_size = 32, shift = {1, 2}, tint = {1, 0.5, 0}}}
    local list = {1, 2}
    return {util.merge {{a = {b = 1}, c = 1}, {a = {d = 2}, c = {3}}}, util.by_pixel(16, 8), util.by_pixel_hr(16, 8),
      util.add_shift({1, 2}, {3, 4}), util.mul_shift({1, 2}, 2), util.distance({0, 0}, {x = 3, y = 4}),
      util.color "#ff8000", util.color "f80", util.premul_color {1, 1, 0, 0.5}, util.mix_color({r = 1}, {0.5, 1, 1}),
      util.split("a,b", ","), util.split_whitespace " a b", util.string_starts_with("abc", "ab"), util.clamp(5, 1, 3),
      util.list_to_map {"a"}, util.remove_from_list(list, 1), list, util.parse_energy "6MW", util.parse_energy "2kJ",
      table.compare({a = {1}}, {a = {1}}), table.compare({1}, {1, 2}), util.empty_sprite().filename,
      util.combine_icons({{icon = "a"}}, layers, {scale = 0.5, shift = {8, 8}}, 64), kg, tons, minute}"""
    assert run(code) == run(code, game=game_folder("2.0"))


def test_a_nil_value_points_to_optional_dependencies_that_are_not_loaded(mod, load):
    icy = mod(data='data.raw.tile["ice-platform"].layer = 1', dependencies=["base", "? space-age"])
    with pytest.raises(FactorioError, match=r"optional dependency \(space-age\), load it with --with"):
        load(icy, game=game_folder("2.0"))
