import pytest

from mkdocs_factorio.errors import FactorioError
from tests.support.mod_files import write_game

LOADER = "data = {raw = {}} function data:extend(all) self.raw.t = {t = all[1]} end"
BASE = """
-- defines.gone.long_ago
data:extend{{
  known = defines.direction.east, new = defines.brand.new.member ~= defines.direction.up, gone = not defines["gone"],
}}
"""


def game(folder, version):
    write_game(folder, version)
    (folder / "core" / "lualib").mkdir()
    (folder / "core" / "lualib" / "dataloader.lua").write_text(LOADER)
    (folder / "base" / "data.lua").write_text(BASE)
    return folder


def test_a_newer_patch_gets_the_defines_that_its_own_lua_uses(load, tmp_path):
    assert load(game=game(tmp_path / "new", "2.1.999")).prototypes["t"]["t"] == {"known": 4, "new": True, "gone": True}
    with pytest.raises(FactorioError, match="brand"):
        load(game=game(tmp_path / "old", "2.1.7"))


def test_a_feature_flag_of_a_newer_patch(mod, load):
    data = 'data:extend{{type = "t", name = "t", flag = feature_flags.time_travel}}'
    assert load(mod(series="2.1", data=data, time_travel_required=True)).prototypes["t"]["t"]["flag"] is True
