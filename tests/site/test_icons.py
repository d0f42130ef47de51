import io
import json
import multiprocessing
import zlib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import pytest
from PIL import Image

from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from mkdocs_factorio.site.icons import icon_set
from mkdocs_factorio.site.icons.icon_set import IconSet
from tests.support.games import EXAMPLE_MOD
from tests.support.models import mod
from tests.support.pictures import BLUE, CLEAR, GREEN, LFS_POINTER, RED, WHITE, encoded, png

FILES = {"red.png": png(RED), "blue.png": png(BLUE), "white.png": png(WHITE), "dot.png": png(BLUE, box=(0, 0, 20, 20))}
BASE = '{icon="__base__/red.png"}'


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "cache"))


def layer(name, fields=""):
    return f'{{icon="__test-mod__/{name}.png", {fields}}}'


def items(*icons, files=None, **details):
    tables = (f'{{type="item", name="i{n}", icons={{{",".join(layers)}}}}}' for n, layers in enumerate(icons))
    return mod(f"data:extend{{{','.join(tables)}}}", files=FILES | (files or {}), **details)


def pictures(game, *, game_art=False, kind="item"):
    """None where a pictogram is the main picture."""
    icons = IconSet(game, game_art=game_art)
    paths = [icons.path(prototype) for prototype in game.of_type(kind).values()]
    assets = dict(icons.assets())
    images = [Image.open(io.BytesIO(assets[path])).convert("RGBA") for path in paths]
    is_art = map(icons.has_art, game.of_type(kind).values())
    return [image if real else None for image, real in zip(images, is_art, strict=True)], icons.summary()


def drawn(*layers, **details):
    return pictures(items(layers, **details))[0][0]


def test_later_layers_lie_on_top_and_shift_is_not_scaled():
    image = drawn(layer("red"), layer("blue", "scale=0.25, shift={8, -8}"))
    assert image.size == (64, 64)
    assert [image.getpixel(at) for at in ((32, 31), (63, 0), (31, 31), (32, 32))] == [BLUE, BLUE, RED, RED]


def test_only_the_top_left_square_is_used():
    mipmapped = Image.new("RGBA", (120, 64), GREEN)
    mipmapped.paste(RED, (0, 0, 64, 64))
    assert drawn(layer("m"), files={"m.png": encoded(mipmapped)}).getcolors() == [(64 * 64, RED)]
    assert drawn(layer("dot", "icon_size=16")).getcolors() == [(64 * 64, BLUE)]


@pytest.mark.parametrize(
    ("tint", "expected"),
    [("{0, 1, 0}", GREEN), ("{0, 0, 0.5, 0.5}", (127, 0, 128, 255)), ("{0, 1, 0, 0}", (255, 255, 0, 255))],
)
def test_a_tint_multiplies_and_is_premultiplied(tint, expected):
    assert drawn(layer("red"), layer("white", f"tint={tint}")).getpixel((9, 9)) == expected


def test_a_bright_tint_without_alpha_does_not_vanish():
    assert drawn(layer("white", "tint={0, 1, 0, 0}")).getpixel((9, 9)) == GREEN


def test_a_badge_that_sticks_out_is_kept():
    image = drawn(layer("red"), layer("blue", "scale=0.25, shift={16, 16}, floating=true"))
    assert [image.getpixel(at) for at in ((0, 0), (63, 63), (63, 0))] == [RED, BLUE, CLEAR]


@pytest.mark.parametrize(
    ("fields", "colour"),
    [("scale=999999", BLUE), ("scale=1e-7", RED), ("shift={999999, 0}", RED), ("icon_size=999999", BLUE)],
)
def test_extreme_numbers(fields, colour):
    assert drawn(layer("red"), layer("blue", f"floating=true, {fields}")).getpixel((32, 32)) == colour


@pytest.mark.parametrize(("mode", "value"), [("L", 128), ("LA", (128, 255)), ("P", (128,) * 3), ("I;16", 128 * 257)])
def test_every_kind_of_png(mode, value):
    files = {"a.png": encoded(Image.new(mode, (32, 32), value))}
    assert drawn(layer("a", "icon_size=32"), files=files).getpixel((9, 9)) == (128, 128, 128, 255)


def test_technologies_are_larger():
    game = mod('data:extend{{type="technology", name="t", icon="__test-mod__/red.png"}}', files=FILES)
    assert pictures(game, kind="technology")[0][0].size == (128, 128)


def test_equal_pictures_are_written_once():
    game = items([layer("red")], [layer("copy")], [layer("blue")], files={"copy.png": png(RED)})
    icons = IconSet(game, game_art=False)
    first, copy, other = map(icons.path, game.items.values())
    assert first == copy != other
    assert [asset.path for asset in icons.assets()] == [*sorted((first, other)), "assets/icons/credit.txt"]


def test_the_games_art_needs_opting_in():
    game = items([BASE])
    assert pictures(game) == ([None], None)
    assert "this copy has none" in pictures(game, game_art=True)[1]
    base = replace(game.mod_set.mods[0], name="base", builtin=True)
    installed = replace(game, mod_set=replace(game.mod_set, mods=(base, *game.mod_set.mods)))
    assert pictures(installed) == ([None], None)
    assert pictures(installed, game_art=True)[0][0].getpixel((9, 9)) == RED


@pytest.mark.parametrize(
    ("layers", "is_drawn"),
    [
        ([layer("blue"), '{icon="__base__/red.png", scale=0.2, shift={8, 8}}'], True),
        ([BASE, layer("shape", "scale=0.4"), BASE], True),
        (['{icon="__core__/graphics/empty.png"}', layer("dot")], True),
        ([BASE, layer("blue", "scale=0.25, shift={8, 8}")], False),
        ([layer("dot"), BASE], False),
        ([BASE, layer("shape")], False),
        ([layer("blue"), BASE], False),
    ],
    ids=["no-badge", "no-frame", "blank", "badge", "corner", "overlay", "backdrop"],
)
def test_some_layers_are_art_only_if_they_hold_the_main_picture(layers, is_drawn):
    assert (drawn(*layers, files={"shape.png": png(box=(4, 4, 60, 60))}) is not None) is is_drawn


def test_unusable_files_share_one_message():
    files = {"lfs.png": LFS_POINTER, "cut.png": png()[:60]}
    game = items(*([layer(name)] for name in ("lfs", "cut", *"abcde")), files=files)
    images, summary = pictures(game)
    assert images == [None] * 7
    for words in ("7 icon files", "__test-mod__/lfs.png", "__test-mod__/cut.png", "and 2 more", "git lfs pull"):
        assert words in summary


def test_damage_that_only_decoding_shows_leaves_no_dead_link():
    chunk = b"IDAT" + b"junk"
    data = png()[:33] + (4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) + png()[-12:]
    for _ in ("cold", "warm"):
        [image], summary = pictures(items([layer("red"), layer("bad")], files={"bad.png": data}))
        assert image.size == (64, 64)
        assert "Damaged or cut off: __test-mod__/bad.png" in summary


def test_sprites_beside_a_dump(tmp_path):
    owners = {"own": "some-mod", "wube": "base", "bare": "some-mod"}
    tables = {name: {"type": "item", "name": name, "icon": f"__{owner}__/a.png"} for name, owner in owners.items()}
    (tmp_path / "data-raw-dump.json").write_text(json.dumps({"item": tables}))
    (tmp_path / "item").mkdir()
    for name in ("own", "wube"):
        (tmp_path / "item" / f"{name}.png").write_bytes(png(GREEN))
    game = load_game(LoadOptions(from_dump=tmp_path, game="none", folder=tmp_path))
    (own, wube, bare), summary = pictures(game)
    assert (own.getpixel((9, 9)), wube, bare, summary) == (GREEN, None, None, None)
    assert pictures(game, game_art=True)[0][1].getpixel((9, 9)) == GREEN


def test_another_process_and_the_cache_give_the_same_bytes(tmp_path, monkeypatch):
    game = load_game(LoadOptions(mods=(EXAMPLE_MOD,), game="none"))

    def assets(executor=None):
        icons = IconSet(game, game_art=False)
        assert all(map(icons.path, (*game.recipes.values(), *game.technologies.values())))
        if executor:
            icons.start(executor)
            executor.shutdown()
        return list(icons.assets())

    here = assets()
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "other"))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        assert assets(executor) == here
    monkeypatch.delattr(icon_set, "draw_all")
    assert assets() == here
