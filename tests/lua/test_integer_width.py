"""Stock Lua formats integers as C's `long`, which has 32 bits on Windows. These tests give it that limit."""

import itertools

import pytest
from lupa.lua52 import LuaRuntime

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua import stages

NARROW_FORMAT = """
local stock = string.format
function string.format(pattern, ...)
  local position = 0
  for conversion in string.gmatch(pattern, "%%[-+ #%d.]*(.)") do
    if conversion ~= "%" then position = position + 1 end
    local number = string.find(conversion, "[diouxX]") and tonumber((select(position, ...)))
    local signed = string.find(conversion, "[di]")
    if number and (number <= (signed and -2 ^ 31 or 0) - 1 or number >= (signed and 2 ^ 31 or 2 ^ 32)) then
      error("bad argument #" .. position + 1 .. " to 'format' (not a number in proper range)", 0)
    end
  end
  return stock(pattern, ...)
end
"""


@pytest.fixture
def with_stock_lua(monkeypatch, tmp_path):
    """Give a function that makes later loads run `code` first, to change the Lua underneath."""

    def change(code):
        def runtime(**options):
            lua = LuaRuntime(**options)
            lua.execute(code.encode())
            return lua

        monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "cache"))
        monkeypatch.setattr(stages, "LuaRuntime", runtime)

    return change


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("{126896796164462, -2^31 - 1, 2^31, 2^62, -0}", [126896796164462, -(2**31) - 1, 2**31, 2**62, 0]),
        ("('%d|%i|%s'):format(126896796164462.9, '-5000000000', 2^40)", "126896796164462|-5000000000|1099511627776"),
        ("('%x %u %d%%'):format(2^63, -1, -2^63)", f"8000000000000000 {2**64 - 1} {-(2**63)}%"),
        ("('%#o %#X'):format(2^33, 2^35 * 5)", "0100000000000 0X2800000000"),
        ("helpers.table_to_json {2^40}", "[1099511627776]"),
        ("serpent.line {a9999999999 = 1, a10000000000 = 2}", "{a9999999999 = 1, a10000000000 = 2}"),
        ("serpent.line(2^40, {numformat = '%d'})", "1099511627776"),
        ("helpers.evaluate_expression('a * a', {a = 2^31})", 2**62),
        ("(string.unpack('i8', string.pack('i8', -2^40)))", -(2**40)),
        ("math.random(2^40, 2^40)", 2**40),
        ("{(pcall(string.format, '%d', 2^63)), (pcall(string.format, '%100d', 2^40))}", [False, False]),
    ],
)
def test_whole_numbers_have_64_bits(with_stock_lua, run, code, expected):
    with_stock_lua(NARROW_FORMAT)
    assert run(f"return {code}") == expected


def test_flags_width_and_precision_are_those_of_c(with_stock_lua, run):
    with_stock_lua(NARROW_FORMAT)
    parts = itertools.product(
        ("", "-", "+", " ", "0", "+0", "-0"), ("", "3", "20"), ("", ".18"), (2**40 + 7, -(2**35), -3)
    )
    # Python pads with zeros even when a precision is given, and C does not.
    cases = [
        (
            f"%{flags}{width}{precision}d",
            f"%{flags.replace('0', '') if precision else flags}{width}{precision}d",
            number,
        )
        for flags, width, precision, number in parts
    ]
    calls = ",".join(f"string.format('{pattern}', {number})" for pattern, _, number in cases)
    assert run(f"return {{{calls}}}") == [pattern % number for _, pattern, number in cases]


def test_an_unknown_failure_of_our_lua_is_not_blamed_on_memory(with_stock_lua, run):
    with_stock_lua("""local stock = string.format
    function string.format(pattern, value, ...)
      if value == 4711 then error "odd" end
      return stock(pattern, value, ...)
    end""")
    with pytest.raises(FactorioError, match=r"the loader's own Lua failed .*odd") as caught:
        run("return 4711")
    assert "memory" not in str(caught.value)


def test_a_mod_s_own_words_about_memory_are_its_error(run):
    with pytest.raises(FactorioError, match="Lua error in the mod 'test-mod': the robot has not enough memory"):
        run("error 'the robot has not enough memory'")
