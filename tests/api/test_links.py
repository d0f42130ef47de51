import pytest

from mkdocs_factorio.api.index import series_of
from mkdocs_factorio.api.links import LinkResolver
from mkdocs_factorio.api.source import read_api
from tests.support.api import entry, write_api

SITE = "https://lua-api.factorio.com/"


def resolve(address, game="2.0.77"):
    return LinkResolver(series_of(game), game).resolve(address)


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("prototype:RecipePrototype", "2.0.77/prototypes/RecipePrototype.html"),
        ("prototype:RecipePrototype::results", "2.0.77/prototypes/RecipePrototype.html#results"),
        ("prototype:RecipePrototype::order", "2.0.77/prototypes/PrototypeBase.html#order"),
        ("prototype:Color::r", "2.0.77/types/Color.html#r"),
        ("prototype:ItemPrototypeFlags::spawnable", "2.0.77/types/ItemPrototypeFlags.html#spawnable"),
        ("prototype:ComparatorString::%3E%3D", "2.0.77/types/ComparatorString.html#%3E%3D"),
        ("prototype:PlaceAsTile::result", "2.0.77/prototypes/ItemPrototype.html#place_as_tile"),
        ("prototype:prototypes", "2.0.77/prototypes.html"),
        ("prototype:types", "2.0.77/types.html"),
        ("prototype:RecipePrototype::categories", "2.1.12/prototypes/RecipePrototype.html#categories"),
        ("prototype:RecipePrototype::result", "1.1.101/prototypes/RecipePrototype.html#result"),
        ("runtime:LuaEntity", "2.0.77/classes/LuaEntity.html"),
        ("runtime:LuaEntity::destroy", "2.0.77/classes/LuaEntity.html#destroy"),
        ("runtime:LuaEntity::teleport", "2.0.77/classes/LuaControl.html#teleport"),
        ("runtime:LuaInventory::index", "2.0.77/classes/LuaInventory.html#index"),
        ("runtime:LuaInventory::length", "2.0.77/classes/LuaInventory.html#length_operator"),
        ("runtime:on_tick", "2.0.77/events.html#on_tick"),
        ("runtime:on_built_entity::entity", "2.0.77/events.html#on_built_entity"),
        ("runtime:MapPosition", "2.0.77/concepts/MapPosition.html"),
        ("runtime:MapPosition", "1.1.110/concepts.html#MapPosition"),
        ("runtime:GameViewSettings::show_minimap", "2.0.77/concepts/GameViewSettings.html#show_minimap"),
        ("runtime:float", "1.1.101/builtin-types.html#float"),
        ("runtime:float", "1.1.110/concepts.html#float"),
        ("runtime:defines", "2.0.77/defines.html"),
        ("runtime:defines.direction.north", "1.1.110/defines.html#defines.direction.north"),
        ("runtime:classes", "2.0.77/classes.html"),
        ("runtime:log", "2.0.77/auxiliary/libraries.html#new-functions"),
        ("runtime:data-lifecycle", "2.0.13/auxiliary/data-lifecycle.html"),
        ("runtime:global", "1.1.110/auxiliary/global.html"),
        ("auxiliary:storage", "2.1.9/auxiliary/storage.html"),
    ],
)
def test_official_addresses(address, expected):
    link = resolve(address, game=expected.partition("/")[0])
    assert (link.href(str), link.problem) == (SITE + expected, None)


@pytest.mark.parametrize(
    ("game", "address", "version"),
    [
        ("1.1.53", "prototype:Color", "1.1.110"),
        ("2.0", "prototype:Color", "2.0.77"),
        ("2.0.13", "runtime:mod-structure", "2.0.77"),
    ],
)
def test_a_version_without_the_page_gives_way_to_one_that_has_it(game, address, version):
    assert resolve(address, game).url.startswith(f"{SITE}{version}/")


@pytest.mark.parametrize(
    ("address", "nearest", "advice"),
    [
        ("prototype:RecipePrototyp", "types.html", "Did you mean 'RecipePrototype'?"),
        ("prototype:recipe", "types.html", "Did you mean 'RecipePrototype'?"),
        (
            "prototype:RecipePrototype::result",
            "prototypes/RecipePrototype.html",
            "'results'? It exists in Factorio 1.1",
        ),
        ("prototype:ItemPrototypeFlags::spawnible", "types/ItemPrototypeFlags.html", "Did you mean 'spawnable'?"),
        ("prototype:LuaEntity", "types.html", "Did you mean 'runtime:LuaEntity'?"),
        ("prototype:", "types.html", "names no prototype or type of Factorio 2.0."),
        ("runtime:RecipePrototype", "index-runtime.html", "Did you mean 'prototype:RecipePrototype'?"),
        ("runtime:LuaEntity::teleprot", "classes/LuaEntity.html", "Did you mean 'teleport'?"),
        ("runtime:on_tik", "events.html", "Did you mean 'on_tick'?"),
        ("runtime:defines.direction.nort", "defines.html#defines.direction", "Did you mean 'north'?"),
        ("runtime:global", "index-runtime.html", "Did you mean 'storage'?"),
        ("auxiliary:migration", "index.html", "Did you mean 'migrations'?"),
    ],
)
def test_an_unknown_name_gets_advice_and_the_nearest_page(address, nearest, advice):
    link = resolve(address)
    assert link.href(str) == f"{SITE}2.0.77/{nearest}"
    assert f"'{address}'" in link.problem
    assert advice in link.problem


@pytest.fixture
def api(tmp_path):
    kettle = entry("Kettle", properties=[entry("spout", "Spout", alt_name="nozzle")])
    return read_api(write_api(tmp_path, [kettle], [entry("Spout", "string", inline=True)], defines=[entry("heat")]))


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("prototype:Kettle::nozzle", "api/prototypes/Kettle#spout"),
        ("prototype:Spout", "api/types/Spout"),
        ("prototype:types", "api/types/index"),
        ("runtime:defines.heat", "api/defines#defines.heat"),
        ("runtime:LuaEntity", f"{SITE}2.0.34/classes/LuaEntity.html"),
    ],
)
def test_the_local_reference_is_used_for_what_it_has(api, address, expected):
    link = LinkResolver("2.0", "2.0.34", api, local=True).resolve(address)
    assert (link.href(str), link.problem) == (expected, None)


def test_json_of_another_series_decides_names_and_version(api):
    resolver = LinkResolver("1.1", "1.1.110", api, local=False)
    assert resolver.resolve("prototype:Kettle").url == f"{SITE}2.0.77/prototypes/Kettle.html"
    assert resolver.resolve("prototype:RecipePrototype").problem
