"""Generated programs give the same values, errors and line numbers when rewritten as they do in stock Lua."""

import random

import pytest
from lupa.lua52 import LuaRuntime

from mkdocs_factorio.lua.host import lua_literal
from mkdocs_factorio.lua.rewrite import rewrite

# Runs each of `programs` and describes the outcome in a way that does not depend on table order.
HARNESS = """
local function show(value)
  if type(value) ~= "table" then return type(value) == "function" and "function" or tostring(value) end
  local parts = {}
  for key, item in pairs(value) do parts[#parts + 1] = show(key) .. "=" .. show(item) end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end
local outcomes = {}
for index, program in ipairs(programs) do
  local seen = {}
  local environment = {N = nil, k = "key", _o = 7, _om = 8, debug = debug, pcall = pcall, error = error}
  function environment.f(...) seen[#seen + 1] = show {...} return environment.f end
  function environment.two() return 1, 2 end
  function environment.line() seen[#seen + 1] = debug.getinfo(2, "l").currentline return "line" end
  local main, problem = load(program, "=program", "t", environment)
  local worked, result = false, problem
  if main then worked, result = pcall(main, "first", "second") end
  result = worked and show(result) or "error " .. (main and tostring(result):match("^program:%d+") or result)
  outcomes[index] = table.concat(seen, ";") .. " -> " .. result
end
return outcomes
"""
GAPS = [" "] * 8 + ["\n", "\r\n", " -- { a = [\n", " --[[ } \n end ]] ", " --[===[ ]] function ]===] ", "\t", " --[=\n"]
ATOMS = [
    *["1", "0x1F", "2.5e-1", "nil", "true", "false", "N", "k", "_o", "_om", "...", "line()", "line()", "two()"],
    *['"{"', "'}'", '"a = \\"{"', "'\\\\'", '"--"', "[[ {\n a = ]]", "[=[ ]] } ]=]", "[====[ ]===] end ]====]"],
    *['"x\\\n{"', '"\\z\n }"', "k == k", "1 <= 2", "k ~= k", "'end'", "- -1"],
]
KEYS = [
    "a",
    "b",
    "endless",
    "iffy",
    "_do",
    "['a']",
    '[ "c d" ]',
    "[1]",
    "[2]",
    "[k]",
    "[ [[a]] ]",
    "['\\97']",
    "[two()]",
]


class Generator:
    def __init__(self, seed):
        self.chance = random.Random(seed)

    def join(self, *tokens):
        return "".join(token + self.chance.choice(GAPS) for token in tokens)

    def pick(self, *makers):
        return self.chance.choice(makers)()

    def table(self, depth):
        tokens = []
        for _ in range(self.chance.randrange(5)):
            key = self.pick(
                list,
                lambda: [self.chance.choice(KEYS), "="],
                lambda: [self.chance.choice(KEYS), "="],
                lambda: ["[ ", self.value(depth - 1), "or", "3", "]", "="] if self.chance.random() < 0.3 else [],
            )
            tokens += [*key, self.value(depth - 1), self.chance.choice(",;")]
        return self.join("{", *tokens[: self.chance.choice([None, -1])], "}")

    def value(self, depth):
        if depth <= 0 or self.chance.random() < 0.4:
            return self.chance.choice(ATOMS)
        return self.pick(
            lambda: self.table(depth),
            lambda: self.table(depth),
            lambda: self.join("f", self.table(depth), self.chance.choice(["", "(1)", "'s'", "{}(2)"])),
            lambda: self.join("(", self.table(depth), ")", self.chance.choice([".a", "[1]", "[k]", "['a']"])),
            lambda: self.join(self.value(depth - 1), self.chance.choice(["and", "or", "=="]), self.table(depth)),
            lambda: self.join("(function(...)", self.block(depth - 1), "end)(5)"),
            lambda: self.join("function(...)", self.block(depth - 1), "end"),
            lambda: self.join("(pcall(function(...)", self.block(depth - 1), "end))"),
        )

    def statement(self, depth):
        return self.pick(
            lambda: self.join("local", "a", "=", self.value(depth)),
            lambda: self.join(
                "g", "=", self.table(depth), self.chance.choice(["", "(f)(g)", "g[k] = 1", "g['a'] = 2"])
            ),
            lambda: self.join("f", "(", self.value(depth), ")"),
            lambda: self.join("if", self.value(depth), "then", self.block(depth - 1), "else", "b = 1", "end"),
            lambda: self.join("for", "i", "=", "1, 2", "do", "f", self.table(depth), "end"),
            lambda: self.join("repeat", "b", "=", "1", "until", self.table(depth), self.chance.choice(["", "(f)(3)"])),
            lambda: self.join("b = 1if b then b = 2 end"),
            lambda: self.join(
                self.chance.choice(["line()"] * 8 + ["error('stop')", "b = N.x", "b = {[N] = 1}", "b = {} {}"])
            ),
        )

    def block(self, depth):
        statements = [self.statement(depth) for _ in range(self.chance.randrange(3) if depth > 0 else 0)]
        return self.join(*statements, "return", self.value(depth))


@pytest.mark.parametrize("seed", range(3))
def test_generated_programs_keep_their_meaning(run, seed):
    generator = Generator(seed)
    programs = [generator.block(4) for _ in range(500)]
    code = f"local programs = {lua_literal(programs).decode()} {HARNESS}"
    stock = list(LuaRuntime().execute(code).values())
    assert sum("-> error" not in outcome for outcome in stock) > 300
    for program, expected, found in zip(programs, stock, run(code), strict=True):
        assert found == expected, program


def test_no_line_is_added_before_the_end():
    source = b"local t = {\n a = 1, -- {\r\n [k] = [[\n]],\n}\nreturn require 'x'"
    assert [b"require" in line for line in rewrite(source).splitlines()] == [False] * 5 + [True, False]


def test_a_file_may_use_every_local_and_its_own_environment(run):
    names = ", ".join(f"v{number}" for number in range(199))
    files = {"full.lua": f"local {names} local _ENV = {{z = 1}} a = {{y = 1, b = 2}} return _ENV"}
    assert run("return require 'full'", files=files) == {"z": 1, "a": {"y": 1, "b": 2}}


def test_deeply_nested_constructors(run):
    assert run("return #serpent.line(" + "{a = " * 55 + "1" + "}" * 55 + ")") == 55 * 6 + 1
