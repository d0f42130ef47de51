-- The globals that mods see. They start empty, so only what is named here can be reached.

local constructors, metatables, tables = import "constructors", import "metatables", import "tables"
local frames, chunks, json = import "frames", import "chunks", import "json"
local adopt = constructors.adopt

local function copy(library, changes)
  local result = {}
  for name, value in pairs(library) do result[name] = value end
  for name, value in pairs(changes or {}) do result[name] = value end
  return adopt(result)
end

-- Stock Lua refuses a negative number for an unsigned conversion; the game writes its two's complement.
local function unsigned(flags, conversion, number)
  local low = number % 2 ^ 32
  local high, digits, base = (number - low) / 2 ^ 32 % 2 ^ 32, "", ({o = 8, u = 10})[conversion] or 16
  while high > 0 or low > 0 do
    local rest = high % base * 2 ^ 32 + low
    high, low = math.floor(high / base), math.floor(rest / base)
    digits = string.format(conversion == "X" and "%X" or "%x", rest % base) .. digits
  end
  return string.format("%" .. string.gsub(flags, "^([-]?)[ +#0]*(%d*).*", "%1%2") .. "s", digits)
end

local function format(pattern, ...)
  if type(pattern) ~= "string" or not string.find(pattern, "%%[-+ #%d.]*[xXou]") then
    return string.format(pattern, ...)
  end
  local arguments, position = table.pack(...), 0
  pattern = string.gsub(pattern, "%%([-+ #%d.]*)(.)", function(flags, conversion)
    if conversion == "%" then return end
    position = position + 1
    local number = string.find(conversion, "[xXou]") and tonumber(arguments[position])
    if number and number <= -1 and number >= -2 ^ 63 then
      arguments[position] = unsigned(flags, conversion, math.ceil(number))
      return "%s"
    end
  end)
  return string.format(pattern, table.unpack(arguments, 1, arguments.n))
end

-- `facts` holds series, stage, game_version, has_helpers, logging, mods, defines, and maybe feature_flags and settings.
return function(facts, on_random)
  local globals = copy(tables.globals, {
    _VERSION = _VERSION, assert = assert, error = error, pcall = pcall, xpcall = xpcall, select = select,
    rawequal = rawequal, rawget = rawget, tonumber = tonumber, tostring = tostring, type = type, unpack = table.unpack,
    bit32 = copy(bit32),
    debug = copy(frames.debug),
    table = copy(tables.library),
    string = copy(string, {format = format}),
    math = copy(math, {
      random = import "random"(on_random),
      randomseed = function() end,
      log10 = function(number) return math.log(number, 10) end,
    }),
    serpent = copy(import "serpent"),
    mods = facts.mods, defines = facts.defines, settings = facts.settings, feature_flags = facts.feature_flags,
  })
  globals._G = globals
  globals.load = chunks.loader(globals)
  globals.loadstring = globals.load
  metatables.of_strings.__index = globals.string
  if facts.series ~= "1.1" then
    local packing = import "pack"
    globals.string.pack, globals.string.packsize, globals.string.unpack = packing.pack, packing.size, packing.unpack
  end
  if facts.has_helpers then globals.helpers = adopt(import "helpers"(facts)) end

  -- Mods may ask, but the collector's schedule is ours.
  function globals.collectgarbage(option)
    if option == "count" then return collectgarbage("count") end
    return (option == "step" or option == "isrunning") or 0
  end

  function globals.log(message)
    if facts.logging then host.log(json.describe(message)) end
  end
  globals.localised_print = globals.log

  function globals.print(...)
    local texts = table.pack(...)
    for index = 1, texts.n do texts[index] = tostring(texts[index]) end
    if facts.logging then host.log(table.concat(texts, "\t")) end
  end

  local modules = import "require"(globals, facts.series)
  globals.require = modules.require
  globals.package = adopt {loaded = modules.loaded, preload = adopt {}}
  return globals, modules
end
