-- The functions that walk and change tables, as the game has them.

local order, metatables = import "order", import "metatables"
local constructors = import "constructors"
local rawget, rawset, type, error, select = rawget, rawset, type, error, select
local assigned, handler = metatables.assigned, metatables.handler
local next, put, sized, touch = order.next, order.rawset, order.sized, order.touch
local rawnext = _G.next

local function expect_table(value, name)
  if type(value) ~= "table" then
    error("bad argument #1 to '" .. name .. "' (table expected, got " .. type(value) .. ")", 3)
  end
end

local function expect_integer(value, position, name)
  local number = tonumber(value)
  if not number then
    error("bad argument #" .. position .. " to '" .. name .. "' (number expected, got " .. type(value) .. ")", 3)
  end
  return (math.modf(number))
end

local globals = {next = next, getmetatable = metatables.get, setmetatable = metatables.set}

local function three(a, b, c) return a, b, c end

function globals.pairs(t)
  if type(t) ~= "table" then expect_table(t, "pairs") end
  if assigned[t] then
    local walk = handler(t, "__pairs")
    if walk ~= nil then return three(walk(t)) end
  end
  return next, t, nil
end

local function next_item(t, index)
  index = index + 1
  local value = rawget(t, index)
  if value ~= nil then return index, value end
  touch(t, index)
  return nil
end

function globals.ipairs(t)
  if type(t) ~= "table" then expect_table(t, "ipairs") end
  if assigned[t] then
    local walk = handler(t, "__ipairs")
    if walk ~= nil then return three(walk(t)) end
  end
  return next_item, t, 0
end

function globals.rawset(t, key, value)
  expect_table(t, "rawset")
  put(t, key, value)
  return t
end

function globals.rawlen(value)
  if type(value) == "string" then return #value end
  if type(value) ~= "table" then error("bad argument #1 to 'rawlen' (table or string expected)", 2) end
  return order.rawlen(value)
end

function globals.table_size(t)
  expect_table(t, "table_size")
  local count = 0
  for _ in rawnext, t do count = count + 1 end
  return count
end

local library = {concat = table.concat, sort = table.sort, unpack = table.unpack}

function library.insert(t, ...)
  if type(t) ~= "table" then expect_table(t, "insert") end
  local count, free = select("#", ...), #t + 1
  if count == 1 then return put(t, free, (...)) end
  if count ~= 2 then error("wrong number of arguments to 'insert'", 2) end
  local position, value = ...
  position = expect_integer(position, 2, "insert")
  for index = free, position + 1, -1 do put(t, index, rawget(t, index - 1)) end
  put(t, position, value)
end

function library.remove(t, position)
  expect_table(t, "remove")
  local last = #t
  position = position == nil and last or expect_integer(position, 2, "remove")
  if not (position >= 1 and position <= last) then return end
  sized(t)
  local removed = rawget(t, position)
  for index = position, last - 1 do put(t, index, rawget(t, index + 1)) end
  rawset(t, last, nil)
  return removed
end

local PACKED = constructors.shapes {{"n"}}[1]

function library.pack(...)
  return debug.setmetatable(table.pack(...), PACKED)
end

function library.maxn(t)
  expect_table(t, "maxn")
  local largest = 0
  for key in rawnext, t do
    if type(key) == "number" and key > largest then largest = key end
  end
  return largest
end

function library.pairs_concat(t, separator)
  expect_table(t, "pairs_concat")
  local values = {}
  for _, value in next, t do
    if type(value) ~= "string" and type(value) ~= "number" then
      error("invalid value (" .. type(value) .. ") in table for 'pairs_concat'", 2)
    end
    values[#values + 1] = value
  end
  return table.concat(values, separator)
end

return {globals = globals, library = library}
