"""The functions and globals of the game's Lua."""

import logging

import pytest


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        pytest.param("local t = {1, 2} table.insert(t, 30, 3) return t", {"1": 1, "2": 2, "30": 3}, id="B12"),
        pytest.param("local t = {1} return {select('#', table.remove(t, 5)), t}", [0, [1]], id="B13"),
        pytest.param("return ('%d'):format(12.5)", "12", id="B14"),
        ("local t = {1, 2, 3} table.insert(t, 2, 9) return {table.remove(t, 1), table.remove(t), t}", [1, 3, [9, 2]]),
        ("return {unpack {7}, loadstring 'return 8'(), table.maxn {[9.5] = 1}, math.log10(1000)}", [7, 8, 9.5, 3]),
        (
            "return {tostring {}, tostring(print), ('%s %s'):format({}, tostring)}",
            ["table", "function", "table function"],
        ),
        ("return ('%x %d%% %X %o'):format(-1, 5, 255, -8)", "ffffffffffffffff 5% FF 1777777777777777777770"),
        ("return {1 / 3 .. '', 2 ^ 53 .. '', 10 / 2 .. ''}", ["0.33333333333333", "9.007199254741e+15", "5"]),
        (
            "return {bit32.band(6, 3), table_size {1, a = 2, [9] = 3}, table.pairs_concat({1, z = 2, a = 3}, '-')}",
            [2, 3, "1-2-3"],
        ),
        ("function string.twice(s) return s .. s end return ('a'):twice()", "aa"),
    ],
)
def test_functions(run, code, expected):
    assert run(code) == expected


def test_load(run):
    code = """local env, parts = {x = 1}, {"1", "return "}
    load("y = x + 1", "c", "t", env)()
    return {env, load(function() return table.remove(parts) end)(), (select(2, load("return +", "=c")))}"""
    assert run(code) == [{"x": 1, "y": 2}, 1, "c:1: unexpected symbol near '+'"]


def test_a_mod_that_replaces_library_functions_does_not_break_ours(run):
    code = "string.find, string.gsub, string.format, table.concat, next = nil return serpent.line {z = 'a'}"
    assert run(code) == '{z = "a"}'


def test_metatables(run):
    code = """local Class = {}
    local a, b = setmetatable({n = 1}, Class), setmetatable({n = 2}, Class)
    local before = {a.greet == nil, a == b, #a, tostring(a), (pcall(function() return a + b end))}
    Class.__index, Class.greet = Class, "hi"
    Class.__add = function(x, y) return x.n + y end
    Class.__concat = function(x) return x .. "!" end
    Class.__eq = function() return true end
    Class.__lt = function(x, y) return x.n < y.n end
    Class.__len = function() return 7 end
    Class.__unm = function() return "minus" end
    Class.__call = function(self, x) return self.n + x end
    Class.__tostring = function() return "object" end
    Class.__ipairs = function() return ipairs {"only"} end
    local child, walk, list = setmetatable({}, {__index = a}), ipairs(a)
    local locked = setmetatable({}, {__metatable = "locked"})
    return {before, {a.greet, child.greet, a + 5, "x" .. a, a == b, a < b, b <= a, #a, -a, b(1), tostring(a), list[1]},
      {getmetatable(a) == Class, getmetatable {} == nil,
        getmetatable(print) == nil, getmetatable("").__index == string},
      {getmetatable(locked), (pcall(setmetatable, locked, {}))}}"""
    assert run(code) == [
        [True, False, 0, "table", False],
        ["hi", "hi", 6, "x!", True, True, False, 7, "minus", 3, "object", "only"],
        [True] * 4,
        ["locked", False],
    ]


def test_wrappers_do_not_shift_levels(run):
    code = """local strict = setmetatable({}, {__index = function() error("read", 2) end,
      __newindex = function() error("write", 2) end, __call = function() error("call", 2) end})
    local function problem(f) return (select(2, pcall(f))) end
    return {problem(function() local _ = strict.a end),
      problem(function() strict.a = 1 end),
      problem(function() strict() end),
      problem(function() local t = {} t[nil] = 1 end),
      problem(function() table.insert(nil, 1) end)}"""
    assert [text.removeprefix("__test-mod__/data.lua:") for text in run(code)] == [
        "4: read",
        "5: write",
        "6: call",
        "7: table index is nil",
        "8: bad argument #1 to 'insert' (table expected, got nil)",
    ]


def test_b15_a_mod_reads_its_name_from_the_stack(run):
    inner = """local function tail() return debug.getinfo(1, "S") end
    local sources = {}
    for level = 1, 6 do sources[level] = (debug.getinfo(level) or {short_src = "none"}).short_src end
    return {sources, tail().source, debug.getinfo(1).what, debug.getinfo(pairs).what, (debug.traceback("here"))}"""
    sources, tail, what, builtin, traceback = run(
        "local v = require 'lib.inner' return v", files={"lib/inner.lua": inner}
    )
    assert sources == ["__test-mod__/lib/inner.lua", "[C]", *["__test-mod__/data.lua"] * 2, "none", "none"]
    assert (tail, what, builtin) == ("@__test-mod__/lib/inner.lua", "main", "C")
    assert traceback.split("\n\t") == [
        "here\nstack traceback:",
        "__test-mod__/lib/inner.lua:4: in main chunk",
        "[C]: in function 'require'",
        "__test-mod__/data.lua:1: in function 'main'",
        "__test-mod__/data.lua:2: in main chunk",
    ]


def test_serpent(run):
    code = r"""local cycle = {name = "a"} cycle.self = cycle
    local _, copy = serpent.load(serpent.dump(cycle))
    return {serpent.line {1, nil, 3, z = "a\n", ["a b"] = {true}, k10 = 1, k2 = 0.5, ["end"] = 1 / 0},
      serpent.block {b = {1}, a = {}}, serpent.line({a = {b = {}}}, {maxlevel = 1}), serpent.dump {2, x = 1},
      serpent.line({z = 1, a = 2}, {sortkeys = false}), serpent.line({a = 1, b = 2}, {keyignore = {a = true}}),
      serpent.line(cycle, {refcomment = true}), copy.self == copy, (serpent.load "data.raw = nil")}"""
    assert run(code) == [
        r'{1, nil, 3, ["a b"] = {true}, ["end"] = 1/0 --[[math.huge]], k2 = 0.5, k10 = 1, z = "a\n"}',
        "{\n  a = {},\n  b = {\n    1\n  }\n}",
        "{a = {}}",
        "do local _={[1]=2,x=1};return _;end",
        "{z = 1, a = 2}",
        "{b = 2}",
        '{name = "a", self = nil --[[ref]]}',
        True,
        False,
    ]


def test_string_pack_arrives_in_2_0(run):
    code = """local layout = "<i2>I3!4 Xi4 d z s1 c3 b f"
    local packed = string.pack(layout, -2, 66051, 0.1, "zero", "len", "ab", -128, 1.5)
    return {{packed:byte(1, 8)}, {layout:unpack(packed)}, string.packsize "!8 b d", (pcall(string.pack, "B", 256))}"""
    assert run(code) == [
        [254, 255, 1, 2, 3, 0, 0, 0],
        [-2, 66051, 0.1, "zero", "len", "ab\0", -128, 1.5, 37],
        16,
        False,
    ]
    assert run("return string.pack == nil", series="1.1")


def test_random_numbers_repeat_and_are_flagged(mod, load):
    data = """math.randomseed(%d) local rolls = {}
    for i = 1, 200 do rolls[i] = math.random(2.9, 5.9) end
    data:extend {{type = "t", name = "t", rolls = rolls, fraction = math.random(), one = math.random(1)}}"""
    first, second = (load(mod(data=data % seed), mod("steady", data="x = 1")) for seed in (1, 2))
    assert first.prototypes == second.prototypes
    found = first.prototypes["t"]["t"]
    assert (set(found["rolls"]), 0 < found["fraction"] < 1, found["one"]) == ({2, 3, 4, 5}, True, 1)
    assert first.random_mods == ("test-mod",)


def test_output_goes_to_the_debug_log(run, caplog, capfd):
    with caplog.at_level(logging.DEBUG, "mkdocs.plugins.factorio"):
        run("log {'', 'a', 1} print('b', {}) localised_print 'c'")
    lines = [record.getMessage() for record in caplog.records if record.levelno == logging.DEBUG]
    assert lines[-3:] == [f"__test-mod__/data.lua: {text}" for text in ('["","a",1]', "b\ttable", "c")]
    assert capfd.readouterr().out == ""


def test_mods_and_feature_flags(run, mod):
    other = mod("other", version="2.3.4", spoiling_required=True)
    mods, flags = run("return {mods, feature_flags}", other)
    assert (mods["other"], mods["test-mod"], "core" in mods) == ("2.3.4", "1.0.0", False)
    assert (len(flags), [flag for flag, on in flags.items() if on]) == (7, ["spoiling"])
    assert run("return feature_flags.expansion", series="2.1") is False
    assert run("return feature_flags == nil and helpers == nil", series="1.1")


def test_helpers(run):
    code = """return {helpers.compare_versions("1.2.10", "1.2.9"), helpers.compare_versions("2.0", "2.0.0"),
      helpers.evaluate_expression("2^(L-6)*1000", {L = 8}), (pcall(helpers.evaluate_expression, "2 +")),
      helpers.table_to_json {z = {1, 2}, a = "é"}, helpers.json_to_table "{" == nil,
      helpers.decode_string(helpers.encode_string "text"), helpers.decode_string "!" == nil,
      helpers.direction_to_string(defines.direction.northeast), helpers.multilingual_to_lower "ÉA",
      helpers.write_file("a", "b") == nil, helpers.stage == nil}"""
    assert run(code) == [1, 0, 4000, False, '{"z":[1,2],"a":"é"}', True, "text", True, "NorthEast", "éa", True, True]


def test_b16_helpers_name_the_stage_in_2_1(run):
    assert run("return helpers.stage", series="2.1", settings="assert(helpers.stage == 'settings')") == "prototype"


@pytest.mark.parametrize(
    ("series", "own", "expected"),
    [
        ("1.1", "defines.difficulty_settings.recipe_difficulty.expensive", [2, 8, 0, 4, 1]),
        ("2.0", "defines.default_icon_size", [4, 16, 0, 4, 64]),
        ("2.1", "defines.constant.default_icon_size", [4, 16, 0, 4, 64]),
    ],
)
def test_defines(run, series, own, expected):
    shared = "defines.direction.east, table_size(defines.direction), defines.prototypes.item.ammo"
    assert run(f"return {{{shared}, defines.inventory.character_ammo, {own}}}", series=series) == expected
