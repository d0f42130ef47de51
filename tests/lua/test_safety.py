import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options import Limits

pytestmark = pytest.mark.usefixtures("lua_in_child_process")


def test_nothing_outside_lua_can_be_reached(run):
    code = """local kinds, seen = {}, {}
    local function visit(value)
      kinds[type(value)] = true
      if type(value) ~= "table" or seen[value] then return end
      seen[value] = true
      visit(getmetatable(value))
      for key, item in next, value do visit(key) visit(item) end
    end
    visit {_G, getmetatable "", load "return _ENV"(), select(2, pcall(require, "\\255\\0")), debug.getinfo(0)}
    local present = {}
    for name in ("python io os coroutine loadfile dofile host import"):gmatch "%S+" do present[name] = _G[name] end
    local function names(t) local found = {} for name in pairs(t) do found[#found + 1] = name end return found end
    return {kinds.userdata == nil and kinds.thread == nil, present, names(debug), names(package)}"""
    assert run(code) == [True, {}, ["getinfo", "traceback"], ["loaded", "preload"]]


def test_our_own_frames_give_no_function_away(run):
    inner = "return {debug.getinfo(2, 'f').func == nil, debug.getinfo(0, 'f').func == nil}"
    assert run("return (require 'inner')", files={"inner.lua": inner}) == [True, True]


def test_bytecode_never_loads(run):
    code = "return {select(2, load(string.dump(function() end), 'x', 'b')), (select(2, pcall(require, 'compiled')))}"
    for problem in run(code, files={"compiled.lua": b"\x1bLuaR\x00\x01\x04\x08"}):
        assert "attempt to load a binary chunk" in problem


def test_require_cannot_leave_the_mod(mod, load):
    folder = mod(
        data="assert(not pcall(require, '../secret') and not pcall(require, '__test-mod__/../secret')) require 'link'"
    )
    (folder.parent / "secret.lua").write_text("return 1")
    try:
        (folder / "link.lua").symlink_to(folder.parent / "secret.lua")
    except OSError:
        pytest.skip("links cannot be made here")
    with pytest.raises(FactorioError, match="module link not found"):
        load(folder)


@pytest.mark.parametrize(
    "data",
    [
        "while true do pcall(function() while true do end end) end",
        "string.find(('a'):rep(60), ('a*'):rep(40) .. 'b')",
    ],
)
def test_the_time_limit(mod, load, data):
    with pytest.raises(FactorioError, match=r"data\.lua: the mod 'test-mod' .* limit of 3 s .*\(seconds\)"):
        load(mod(data=data), limits=Limits(seconds=3))


@pytest.mark.parametrize(
    "data",
    [
        "local t = {} for i = 1, 1e9 do t[i] = {i} end",
        "local s = ('x'):rep(2 ^ 30)",
        "data:extend {{type = 't', name = 't', text = ('x'):rep(3e6)}}",
        "local t = {1} for _ = 1, 60 do t = {t, t} end data:extend {{type = 't', name = 't', t = t}}",
    ],
)
def test_the_memory_limit(mod, load, data):
    with pytest.raises(FactorioError, match=r"the mod 'test-mod'.* limit of 32 MiB \(memory_mib\)"):
        load(mod(data=data), limits=Limits(memory_mib=32))


def test_the_nesting_limit(mod, load):
    folder = mod(data="local t = {} for _ = 1, 30 do t = {t} end data:extend {{type = 't', name = 't', t = t}}")
    assert load(folder).prototypes["t"]
    with pytest.raises(FactorioError, match=r"the mod 'test-mod'.* limit of 20 \(nesting\)"):
        load(folder, limits=Limits(nesting=20))


def test_the_formula_limit(mod, load):
    with pytest.raises(FactorioError, match=r"the mod 'test-mod'.*formula_length"):
        load(mod(data="helpers.evaluate_expression(('1+'):rep(2000) .. 1)"))


def test_a_shared_table_counts_each_time_towards_the_size_of_a_prototype(mod, load):
    data = "local s = 'x' for _ = 1, 17 do s = {'', s, s} end data:extend {{type = 't', name = 'a', text = s}}"
    with pytest.raises(FactorioError, match=r"\[\"a\"\], from the mod 'test-mod',.* 1 MiB \(prototype_mib\)"):
        load(mod(data=data), limits=Limits(prototype_mib=1))
    assert load(mod(data=data), limits=Limits(prototype_mib=2)).prototypes["t"]
