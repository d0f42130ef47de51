import io
import re
from itertools import combinations

import numpy as np
import pytest
from PIL import Image

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.icons.icon_set import IconSet
from mkdocs_factorio.site.icons.pictograms.chooser import PictogramChooser
from mkdocs_factorio.site.icons.pictograms.naming import pictogram_from_words
from mkdocs_factorio.site.icons.pictograms.pictogram import Pictogram, channels
from mkdocs_factorio.site.icons.pictograms.svg import shapes, stencils
from mkdocs_factorio.site.icons.pictograms.vocabulary import data_lines, palette, phrases, type_shapes, words_of
from mkdocs_factorio.site.icons.stencils import Stencil, paint_stencils
from tests.support.inline import write_mod
from tests.support.models import mod, vanilla
from tests.support.pictures import BLUE, png
from tests.support.sites import build_site, dead_links, read

PAGE_COLOURS = ("#ffffff", "#1e2129")


def images(game, *refs):
    icons = IconSet(game, game_art=False)
    paths = [icons.path(game.get(ref)) for ref in refs]
    assets = dict(icons.assets())
    return [Image.open(io.BytesIO(assets[path])).convert("RGBA") for path in paths]


def chosen(lua, kind, name):
    return PictogramChooser(mod(f"data:extend{{{lua}}}")).of_prototype(Ref(kind, name))


def layered(*layers):
    item = f'{{type="item", name="thing", icons={{{",".join(layers)}}}}}'
    [image] = images(mod(f"data:extend{{{item}}}", files={"crate.png": png(BLUE)}), Ref("item", "thing"))
    return image


def is_mostly(pixel, channel):
    return pixel[3] == 255 and all(pixel[channel] > 1.3 * pixel[other] for other in {0, 1, 2} - {channel})


def test_every_phrase_and_shape_can_be_drawn():
    for pictogram in (*phrases().values(), *map(Pictogram, shapes())):
        assert all(stencil.lit.endswith("</svg>") for stencil in stencils(pictogram))
    assert all(found.usual.shape for found in type_shapes().values())
    assert not set(palette()) & set(shapes())


def test_the_theme_still_carries_material_design_icons():
    """If this fails, Material for MkDocs has moved or rewritten its icons: mend `_material_icon_paths`."""
    [stencil] = stencils(Pictogram("@numeric-1"))
    assert '<path d="M' in stencil.lit


def test_colouring_a_stencil_equals_rendering_in_that_colour():
    [stencil] = stencils(Pictogram("rail", "#3a86e8", "#f08a24"))
    direct = stencil.lit.replace("#ff0000", "#3a86e8").replace("#00ff00", "#f08a24")
    one, other = (np.asarray(paint_stencils([each], 64), int) for each in (stencil, Stencil(direct, direct)))
    assert one[32, 20].tolist() == [0x3A, 0x86, 0xE8, 255]
    assert abs(one - other).max() <= 3


@pytest.mark.parametrize("file", ["words.txt", "types.txt"])
def test_no_phrase_has_two_meanings(file):
    keys = [key for line in data_lines(file) for key in line.split(":")[0].split(", ")]
    assert sorted({key for key in keys if keys.count(key) > 1}) == []


@pytest.mark.parametrize(
    ("name", "shape", "colour", "tier", "badge"),
    [
        ("copper-plate", "plate", "copper", 0, None),
        ("ore-titanium", "ore", "titanium", 0, None),
        ("xy_CobaltGears", "gear", "cobalt", 0, None),
        ("tin-ingot-mk03", "ingot", "tin", 3, None),
        ("gold-cable-ii", "cable", "gold", 2, None),
        ("zinc-plate-235", "plate", "zinc", 0, "pips-1"),
        ("lead-plate-from-coal", "plate", "lead", 0, "ore"),
        ("coarse-coal", "ore", "black", 0, "pips-1"),
        ("lithium", "ore", "lithium", 0, None),
        ("nickel-processing", "ore", "nickel", 0, "cog"),
    ],
)
def test_the_words_of_a_name(name, shape, colour, tier, badge):
    found = pictogram_from_words(words_of(name), {}, type_shapes()["item"])
    assert (found.shape, found.colour, found.tier) == (shape, palette()[colour], tier)
    assert (found.badge and found.badge.shape) == badge


@pytest.mark.parametrize(
    ("name", "shape"),
    [("gunpowder", "powder"), ("zorbite", "ore"), ("zorbium", "ingot"), ("", "parcel"), ("蜂", "parcel")],
)
def test_unknown_words(name, shape):
    assert pictogram_from_words(words_of(name), {}, type_shapes()["item"]).shape == shape


def test_an_unknown_substance_has_one_colour_and_a_deposit_gives_it():
    plate, gear, other = (
        pictogram_from_words(words_of(name), {}).colour for name in ("zorb-plate", "zorb-gear", "quux-plate")
    )
    assert plate == gear != other
    deposit = '{type="resource", name="zorb", map_color={30, 220, 30}}'
    assert chosen(f'{deposit}, {{type="item", name="zorb-plate"}}', "item", "zorb-plate").colour == "#1edc1e"
    assert chosen(f'{deposit}, {{type="item", name="zorb"}}', "item", "zorb").shape == "ore"


@pytest.mark.parametrize(
    ("entity", "shape"),
    [
        ('type="mining-drill"', "drill"),
        ('type="inserter"', "inserter"),
        ('type="assembling-machine"', "assembler"),
        ('type="logistic-container", logistic_mode="requester"', "logistic-chest"),
    ],
)
def test_an_item_looks_like_what_it_places(entity, shape):
    lua = f'{{{entity}, name="e"}}, {{type="item", name="fish-o-matic", place_result="e"}}'
    assert chosen(lua, "item", "fish-o-matic").shape == shape


def test_things_with_like_names_and_different_files_differ():
    names = ("coal", "coke", "charcoal", "crushed-coal", "crushed-coke")
    items = ",".join(f'{{type="item", name="{name}", icon="__art__/{name}.png"}}' for name in names)
    found = [chosen(items, "item", name) for name in names]
    assert (found[0], len(set(found)), {one.shape for one in found}) == (phrases()["coal"], 5, {"ore"})


def test_belts_are_ranked_by_speed():
    speeds = {"zorb-belt": 0.2, "transport-belt": 0.03, "quux-belt": 0.1}
    belts = ",".join(f'{{type="transport-belt", name="{name}", speed={speed}}}' for name, speed in speeds.items())
    lua = f'{belts}, {{type="splitter", name="other-zorb-splitter", speed=0.2}}'
    fastest, first, second, splitter = (chosen(lua, "entity", name) for name in (*speeds, "other-zorb-splitter"))
    assert [one.tier for one in (first, second, fastest, splitter)] == [1, 2, 3, 3]
    assert len({first.colour, second.colour, fastest.colour}) == 3
    assert splitter.colour == fastest.colour


def test_the_stack_inserter_was_green_before_it_became_the_bulk_inserter():
    old, new = (PictogramChooser(game) for game in (vanilla("1.1", False), vanilla("2.0", True)))
    stack, bulk = Ref("item", "stack-inserter"), Ref("item", "bulk-inserter")
    assert old.of_prototype(stack) == new.of_prototype(bulk) != new.of_prototype(stack)


def test_fluids_and_tiles_have_their_own_colour():
    fluid = '{type="fluid", name="zorb", base_color={0, 0, 0.3}, default_temperature=15, gas_temperature=0}'
    gas = chosen(fluid, "fluid", "zorb")
    red, green, blue = channels(gas.colour)
    assert (gas.shape, red == green < 0.1, blue > 0.5) == ("gas", True, True)
    tile = chosen('{type="tile", name="grass-2", map_color={200, 40, 40}}', "tile", "grass-2")
    assert tile == Pictogram("tile", "#c82828")


def test_recipes_and_technologies_borrow_from_what_they_give():
    lua = """
        {type="item", name="tin-gear"}, {type="item", name="tin-ore"},
        {type="recipe", name="zorb", icon="__art__/1.png",
         ingredients={{type="item", name="tin-ore", amount=1}}, results={{type="item", name="tin-gear", amount=1}}},
        {type="technology", name="quux", icon="__art__/2.png", effects={{type="unlock-recipe", recipe="zorb"}}}"""
    recipe = chosen(lua, "recipe", "zorb")
    assert (recipe.shape, recipe.badge.shape) == ("gear", "ore")
    assert chosen(lua, "technology", "quux") == recipe._replace(badge=None)


def test_a_missing_layer_gets_the_pictogram_and_the_others_stay():
    crate = '{icon="__test-mod__/crate.png"}'
    copper, circuit = (
        layered(crate, f'{{icon="__base__/{name}.png", scale=0.35}}') for name in ("copper-plate", "electronic-circuit")
    )
    assert copper.getpixel((2, 2)) == circuit.getpixel((2, 2)) == BLUE
    assert is_mostly(copper.getpixel((36, 33)), 0)
    assert is_mostly(circuit.getpixel((32, 19)), 1)


def test_a_tint_colours_a_mask():
    mask = '{icon="__base__/barrel-side-mask.png", tint={0.6, 0, 0, 0.75}}'
    assert is_mostly(layered('{icon="__base__/empty-barrel.png"}', mask).getpixel((32, 32)), 0)


@pytest.mark.parametrize(("file", "shows"), [("mk02", True), ("void", True), ("zorb", True), ("shadow", False)])
def test_a_missing_overlay_marks_a_corner_and_hides_nothing(file, shows):
    image = layered('{icon="__test-mod__/crate.png"}', f'{{icon="__art__/{file}.png"}}')
    assert image.getpixel((30, 34)) == image.getpixel((60, 60)) == BLUE
    assert (len(image.getcolors(4096)) > 1) is shows


@pytest.mark.parametrize(
    "fields",
    [
        "",
        'icon=""',
        'icons={{icon="__core__/graphics/empty.png"}}',
        'icons={{icon="__art__/mask.png"}}',
        'icons={{icon="<svg>&", scale=999999}, {icon="__art__/99999999999999999999.png", tint=5}}',
        "tier=1/0, level=0/0, speed=0/0, color=3, map_color={0/0}, base_color='x', logistic_mode={}, to_build={{}}",
    ],
)
def test_anything_gets_a_picture(fields):
    kinds = {"module": "item", "splitter": "entity", "logistic-container": "entity", "no-such-type": "no-such-type"}
    kinds |= {kind: kind for kind in ("fluid", "tile", "quality", "virtual-signal", "achievement", "technology")}
    tables = ",".join(f'{{type="{kind}", name="{kind}<&\\"", {fields}}}' for kind in kinds)
    refs = [Ref(base, f'{kind}<&"') for kind, base in kinds.items()]
    assert all(image.getbbox() for image in images(mod(f"data:extend{{{tables}}}"), *refs, Ref("item", "undefined")))


def test_shown_names_change_no_picture():
    def path(fields):
        game = mod(f'data:extend{{{{type="item", name="zorb", {fields}}}}}')
        return IconSet(game, game_art=False).path(game.items["zorb"])

    assert path("") == path('localised_name="Copper plate 2"')


def test_the_credit_comes_with_the_licence():
    credit = dict(IconSet(mod("--"), game_art=False).assets())["assets/icons/credit.txt"].decode()
    assert "Pictogrammers" in credit
    assert "TERMS AND CONDITIONS FOR USE" in credit


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_all_that_a_player_of_the_game_holds_or_researches_is_known(series):
    game = vanilla(series, series == "2.0")
    chooser = PictogramChooser(game)
    listed = [one for kind in ("item", "fluid", "technology") for one in game.of_type(kind).values() if not one.hidden]
    files = {file for one in listed for file in one.icon.files}
    vague = (phrases()["box"], phrases()["research"], phrases()["unknown"])
    found = {file: chooser.of_file(file) for file in files if not file.endswith(("/lab.png", "/research-speed.png"))}
    assert [file for file, one in found.items() if not one.shape or one in vague] == []
    materials = [one for one in listed if one.ref.type != "technology"]
    icons = IconSet(game, game_art=False)
    assert len({icons.path(one) for one in materials}) == len({one.icon for one in materials})


@pytest.mark.parametrize(
    "names",
    [
        "coal copper-ore iron-ore stone uranium-ore crude-oil",
        "water crude-oil heavy-oil light-oil petroleum-gas lubricant sulfuric-acid steam",
        "iron-plate copper-plate steel-plate plastic-bar",
        "electronic-circuit advanced-circuit processing-unit",
        "transport-belt fast-transport-belt express-transport-belt turbo-transport-belt",
        "burner-inserter inserter long-handed-inserter fast-inserter bulk-inserter stack-inserter",
        "speed-module speed-module-2 speed-module-3 productivity-module efficiency-module quality-module",
        "assembling-machine-1 assembling-machine-2 assembling-machine-3",
        "science packs",
    ],
)
def test_neighbours_differ_at_24_pixels_on_both_schemes(names):
    game = vanilla("2.0", True)
    names = [name for name in game.items if name.endswith("-science-pack")] if "packs" in names else names.split()
    found = images(game, *(Ref("item" if name in game.items else "fluid", name) for name in names))
    for colour in PAGE_COLOURS:
        page = Image.new("RGBA", (64, 64), colour)
        small = [np.asarray(Image.alpha_composite(page, one).resize((24, 24)), int) for one in (page, *found)]
        for (name, one), (other_name, other) in combinations(zip(["the page", *names], small, strict=True), 2):
            assert (abs(one - other).max(axis=2) > 40).sum() >= 40, (name, other_name, colour)


def test_pages_diagrams_and_search_share_one_file_and_the_home_page_gives_credit(tmp_path):
    data = """data:extend{{type="item", name="tin-gear", stack_size=1, icon="__base__/tin-gear.png"},
        {type="technology", name="t", unit={count=1, time=1, ingredients={{"tin-gear", 1}}}}}"""
    site = build_site(write_mod(tmp_path, data=data), "--game", "none")
    file = re.search(r'<img src="\.\./(assets/icons/\w+\.png)"', read(site, "items/tin-gear.html"))[1]
    assert f'<image href="{file}"' in read(site, "tech-tree.html")
    assert file.rsplit("/")[-1] in read(site, "assets/search-index.js")
    assert 'href="assets/icons/credit.txt">Material Design Icons' in read(site, "index.html")
    assert not dead_links(site)
