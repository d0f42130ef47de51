"""Table order and `#`. The expected values are those of Wube's Lua."""

import random

import pytest

WALK = """local function keys(t)
  local found = {}
  for key in pairs(t) do found[#found + 1] = tostring(key) end
  return table.concat(found, " ")
end
"""


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("t = {z = 1, m = 2, a = 3, q = 4}", "z m a q"),
        ("t = {z = 1, 'x', [0] = 1, [1025] = 1, [-1] = 1, [7] = 1, [1.5] = 1, [1024] = 1}", "1 7 1024 z 0 1025 -1 1.5"),
        ("local k = 'm' t = {z = 1, [k] = 2, ['a'] = 3, [k .. k] = 4, [false] = 5, b = 6}", "z m a mm false b"),
        ("t = {z = 1, m = nil, a = 3} t.m = 1", "z a m"),
        ("t = {z = 1, m = 2, a = 3} t.z = 5", "z m a"),
        ("t = {z = 1, m = 2, a = 3} t.z = nil t.z = 1", "m a z"),
        ("t = {[true] = 1, m = 2, a = 3} t.m = nil t.m = 1", "true a m"),
        ("t = {} t[3] = 1 t.z = 1 t[1] = 1 t.a = 1 t[2] = 1", "1 2 3 z a"),
        ("t = {} rawset(t, 'z', 1) t.m = 1 rawset(t, 'a', 1) rawset(t, 'z', 2)", "z m a"),
        ("t = setmetatable({z = 1}, {__index = {b = 1}}) t.m = 1 t.a = 1", "z m a"),
        ("t = setmetatable({}, {__newindex = rawset}) t.z = 1 t.a = 1 setmetatable(t, nil) t.m = 1", "z a m"),
        ("t = {z = 1} setmetatable({}, {__newindex = t}).a = 1 t.m = 1", "z a m"),
        ("t = setmetatable({}, {__pairs = function() return next, {z = 1, a = 2} end})", "z a"),
        ("t = {z = 1} table.insert(t, 'x') table.insert(t, 0, 'y') t.a = 1", "2 z 0 a"),
        ("t = table.pack(1, nil, 3) t.a = 1", "1 3 n a"),
        ("t = table.deepcopy {inner = {z = 1, m = 2, a = 3}}.inner", "z m a"),
        ("t = load('return {z = 1, m = 2, a = 3}')()", "z m a"),
        ('t = helpers.json_to_table [[{"z": 1, "m": 2, "a": 3}]]', "z m a"),
        ("t = select(2, serpent.load(serpent.dump {z = 1, m = 2, a = 3}))", "z m a"),
        ("t = {z = 1, [select(2, pcall(function() return {[1 .. 1] = error('a', 0)} end))] = 2, m = 3}", "z a m"),
    ],
)
def test_order(run, code, expected):
    assert run(f"{WALK} local t {code} return keys(t)") == expected


def test_next_walks_like_pairs_and_allows_deleting(run):
    code = """local t, found = {3, 2, z = 1, a = 1, m = 1}, {}
    local key = next(t)
    while key do found[#found + 1] = key t[key] = nil key = next(t, key) end
    return {found, next(t) == nil, pairs(t) == next, select(2, pcall(next, t, "stranger"))}"""
    assert run(code) == [[1, 2, "z", "a", "m"], True, True, "invalid key to 'next'"]


def test_keys_added_during_a_walk_are_reached(run):
    code = """local t, found = {"x", z = 1}, {}
    for key in pairs(t) do
      found[#found + 1] = key
      if key == 1 then table.insert(t, "y") t.a = 1 end
    end
    return found"""
    assert run(code) == [1, 2, "z", "a"]


def test_globals_and_the_games_tables_are_ordered(run, mod):
    declare = "data:extend {{type = 'bool-setting', name = '%s', setting_type = 'startup', default_value = true}}"
    code = (
        WALK
        + "zebra = 1 apple = 1 return {keys(_G):sub(-11), keys(mods), keys(settings.startup), keys(defines.direction)}"
    )
    found = run(code, mod("a-first"), series="2.0", settings=declare % "z" + declare % "a")
    assert found[:3] == ["zebra apple", "base a-first test-mod", "z a"]
    assert found[3].startswith("north northnortheast northeast")


def test_large_tables(run):
    names = [f"k{number}" for number in range(300, 0, -1)]
    code = f"""local long = {{{"1," * 1030} z = 1}} long[1031] = 1
    local grown = {{}} for i = 1, 3000 do table.insert(grown, i) end
    return {{keys {{{"=1,".join(names)}=1}}, keys(long):match "z.*", #long, #grown, keys(grown):sub(-9)}}"""
    assert run(WALK + code) == [" ".join(names), "z 1025 1026 1027 1028 1029 1030 1031", 1031, 3000, "2999 3000"]


def test_b11_a_recipe_built_by_walking_a_table_keeps_written_order(run):
    code = """local results = {}
    for name in pairs {slag = 1, iron = 1, copper = 1, tin = 1, lead = 1} do table.insert(results, name) end
    return results"""
    assert run(code) == ["slag", "iron", "copper", "tin", "lead"]


def test_length_with_holes(run):
    cases = {
        "local t = {} t[4] = 1": 4,
        "local t = {[4] = 1}": 4,
        "local t = {} t[1] = 1 t[2] = 1 t[8] = 1": 8,
        "local t = {1, 2, 3} t[2] = nil": 3,
        "local t = {1, 2, 3} for _ in ipairs(t) do end t[2] = nil": 1,
        "local t = {1, nil, 3, nil} t.a = 1": 1,
        "local t = {1, 2, nil, nil, nil, 6, nil, nil} table.insert(t, 3)": 3,
        "local t = setmetatable({}, {}) t[4] = 1": 4,
    }
    code = ",".join(f"(function() {case} return {{#t, rawlen(t)}} end)()" for case in cases)
    assert run(f"return {{{code}}}") == [[length, length] for length in cases.values()]


def test_random_changes_keep_the_order_of_a_python_dict(run):
    chance = random.Random(1)
    keys = [*(f"'k{number}'" for number in range(90)), "1", "2", "5", "700", "1024", "1025", "0", "-3", "2.5", "true"]
    programs, expected = [], []
    for _ in range(300):
        pool = chance.sample(keys, chance.choice([4, 12, 100]))
        model = dict.fromkeys(chance.sample(pool, chance.randrange(len(pool))))
        lines = ["local t = {" + ",".join(f"[{key}] = 1" for key in model) + "}"]
        for key in chance.choices(pool, k=chance.randrange(60)):
            value = chance.choice(["1", "false", "nil"])
            lines.append(chance.choice([f"t[{key}] = {value}", f"rawset(t, {key}, {value})"]))
            lines.append(chance.choice(["", "", "keys(t)", "setmetatable(t, {})", "setmetatable(t, nil)"]))
            model.pop(key, None) if value == "nil" else model.setdefault(key)
        array = sorted((key for key in model if key.isdigit() and 1 <= int(key) <= 1024), key=int)
        expected.append(" ".join(key.strip("'") for key in [*array, *(key for key in model if key not in array)]))
        programs.append("(function() " + " ".join(lines) + " return keys(t) end)()")
    assert run(WALK + "return {" + ",\n".join(programs) + "}") == expected
