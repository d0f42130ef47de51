-- A table's real metatable is its shape, so the one that a mod sets is kept here and each event is forwarded to it.
-- Handlers are looked up when they are needed and tail-called, so later changes count and stack levels do not shift.

local order = import "order"
local constructors = import "constructors"
local rawget, type, error, add, shape_of = rawget, type, error, order.add, debug.getmetatable

local LONGEST_CHAIN = 100
local assigned = setmetatable({}, {__mode = "k"})
local string_metatable = constructors.adopt(getmetatable(""))
local events = order.custom_events
local metatables = {assigned = assigned, of_strings = string_metatable}

local function metatable_of(value)
  return assigned[value] or type(value) == "string" and string_metatable or nil
end

local function handler(value, event)
  local metatable = metatable_of(value)
  if metatable then return rawget(metatable, event) end
end
metatables.handler = handler

function events.__index(t, key)
  for _ = 1, LONGEST_CHAIN do
    local index = rawget(assigned[t], "__index")
    if index == nil then return nil end
    if type(index) == "function" then return index(t, key) end
    if not assigned[index] then return index[key] end
    local value = rawget(index, key)
    if value ~= nil then return value end
    t = index
  end
  error("loop in gettable", 2)
end

function events.__newindex(t, key, value)
  for _ = 1, LONGEST_CHAIN do
    local target = rawget(assigned[t], "__newindex")
    if target == nil then return add(t, key, value) end
    if type(target) == "function" then return target(t, key, value) end
    if not assigned[target] or rawget(target, key) ~= nil then
      target[key] = value
      return
    end
    t = target
  end
  error("loop in settable", 2)
end

function events.__len(t)
  local length = handler(t, "__len")
  if length == nil then return order.rawlen(t) end
  return length(t, t)
end

function events.__call(t, ...)
  local call = handler(t, "__call")
  if type(call) ~= "function" then error("attempt to call a table value", 2) end
  return call(t, ...)
end

function events.__tostring(t)
  local describe = handler(t, "__tostring")
  if describe == nil then return "table" end
  return describe(t)
end

function events.__eq(a, b)
  local equal = handler(a, "__eq")
  if equal == nil or not rawequal(equal, handler(b, "__eq")) then return false end
  return equal(a, b)
end

local function either(a, b, event)
  local found = handler(a, event)
  if found == nil then return handler(b, event) end
  return found
end

for _, event in ipairs {"__add", "__sub", "__mul", "__div", "__mod", "__pow", "__unm", "__concat"} do
  local action = event == "__concat" and "concatenate" or "perform arithmetic on"
  events[event] = function(a, b)
    local operate = either(a, b, event)
    if operate == nil then error("attempt to " .. action .. " a table value", 2) end
    return operate(a, b)
  end
end

local function cannot_compare(a, b)
  if type(a) == type(b) then return "attempt to compare two table values" end
  return "attempt to compare " .. type(a) .. " with " .. type(b)
end

function events.__lt(a, b)
  local less = either(a, b, "__lt")
  if less == nil then error(cannot_compare(a, b), 2) end
  return less(a, b)
end

function events.__le(a, b)
  local at_most = either(a, b, "__le")
  if at_most ~= nil then return at_most(a, b) end
  local less = either(b, a, "__lt")
  if less == nil then error(cannot_compare(a, b), 2) end
  return not less(b, a)
end

function metatables.get(value)
  local metatable = metatable_of(value)
  if not metatable then return nil end
  local shown = rawget(metatable, "__metatable")
  if shown == nil then return metatable end
  return shown
end

function metatables.set(t, metatable)
  if type(t) ~= "table" then error("bad argument #1 to 'setmetatable' (table expected, got " .. type(t) .. ")", 2) end
  local old = assigned[t]
  if old and rawget(old, "__metatable") ~= nil then error("cannot change a protected metatable", 2) end
  if metatable == nil then
    if old then
      assigned[t] = nil
      order.set_custom(t, nil)
    end
    return t
  end
  if type(metatable) ~= "table" then error("bad argument #2 to 'setmetatable' (nil or table expected)", 2) end
  assigned[t] = metatable
  if not shape_of(t).custom then order.set_custom(t, true) end
  return t
end

-- The game never shows an address.
debug.setmetatable(print, {__tostring = function() return "function" end})

return metatables
