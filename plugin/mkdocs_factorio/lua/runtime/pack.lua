-- `string.pack`, `string.unpack` and `string.packsize` of Lua 5.3, which the game has from 2.0.

local char, byte, sub, rep = string.char, string.byte, string.sub, string.rep

local INTEGER_SIZES = {b = 1, h = 2, i = 4, l = 8, j = 8, t = 8}
local FLOAT_SIZES = {f = 4, d = 8, n = 8}

-- Each item has a kind, a size in bytes, an alignment and a byte order.
local function parse(layout)
  local items, little, widest, aligning = {}, true, 1, false
  for option, digits in string.gmatch(layout, "(%D)(%d*)") do
    local count, lower, item = tonumber(digits), string.lower(option), nil
    if option == "<" or option == ">" or option == "=" then
      little = option ~= ">"
    elseif option == "!" then
      widest = count or 8
    elseif option == "X" then
      aligning = true
    elseif INTEGER_SIZES[lower] and option ~= "t" then
      item = {kind = option == lower and "signed" or "unsigned", size = lower == "i" and count or INTEGER_SIZES[lower]}
    elseif FLOAT_SIZES[option] then
      item = {kind = "float", size = FLOAT_SIZES[option]}
    elseif option == "s" then
      item = {kind = "counted", size = count or 8}
    elseif option == "c" then
      item = {kind = "fixed", size = count or error("missing size for format option 'c'", 3), alignment = 1}
    elseif option == "z" or option == "x" then
      item = {kind = option == "z" and "terminated" or "padding", size = option == "z" and 0 or 1, alignment = 1}
    elseif option ~= " " then
      error("invalid format option '" .. option .. "'", 3)
    end
    if item then
      if not item.alignment and (item.size < 1 or item.size > 16) then
        error("integral size (" .. item.size .. ") out of limits [1,16]", 3)
      end
      item.little, item.alignment = little, item.alignment or math.min(item.size, widest)
      if aligning then item.kind, item.size, aligning = "padding", 0, false end
      items[#items + 1] = item
    end
  end
  return items
end

local function ordered(bytes, item)
  return item.little and bytes or string.reverse(bytes)
end

local function integer_bytes(number, item)
  local range, bytes = 2 ^ (8 * item.size), {}
  number = math.modf(number)
  local lowest = item.kind == "signed" and -range / 2 or 0
  if item.size < 8 and (number < lowest or number >= lowest + range) then error("integer overflow", 3) end
  for index = 1, item.size do
    bytes[index], number = number % 256, math.floor(number / 256)
  end
  return ordered(char(table.unpack(bytes)), item)
end

local function integer_value(bytes, item)
  bytes = ordered(bytes, item)
  local number = item.kind == "signed" and byte(bytes, -1) >= 128 and -1 or 0
  for index = #bytes, 1, -1 do number = number * 256 + byte(bytes, index) end
  return number
end

local packing = {}

function packing.pack(layout, ...)
  local values, used, result = {...}, 0, ""
  for _, item in ipairs(parse(layout)) do
    result = result .. rep("\0", -#result % item.alignment)
    if item.kind == "padding" then
      result = result .. rep("\0", item.size)
    else
      used = used + 1
      local value = values[used]
      local numeric = item.kind == "signed" or item.kind == "unsigned" or item.kind == "float"
      if not tonumber(value) and (numeric or type(value) ~= "string") then
        error("bad argument #" .. used + 1 .. " to 'pack' (" .. (numeric and "number" or "string") .. " expected)", 2)
      end
      value = numeric and tonumber(value) or tostring(value)
      if item.kind == "float" then
        result = result .. ordered(host.pack_float(value, item.size), item)
      elseif numeric then
        result = result .. integer_bytes(value, item)
      elseif item.kind == "counted" then
        result = result .. integer_bytes(#value, item) .. value
      elseif item.kind == "terminated" then
        if string.find(value, "\0", 1, true) then error("string contains zeros", 2) end
        result = result .. value .. "\0"
      else
        if #value > item.size then error("string longer than given size", 2) end
        result = result .. value .. rep("\0", item.size - #value)
      end
    end
  end
  return result
end

function packing.unpack(layout, data, position)
  local values = {}
  position = position or 1
  if position < 0 then position = #data + position + 1 end

  local function take(size)
    if position + size - 1 > #data then error("data string too short", 3) end
    position = position + size
    return sub(data, position - size, position - 1)
  end

  for _, item in ipairs(parse(layout)) do
    take((1 - position) % item.alignment)
    local bytes = take(item.size)
    if item.kind == "float" then
      values[#values + 1] = host.unpack_float(ordered(bytes, item))
    elseif item.kind == "counted" then
      values[#values + 1] = take(integer_value(bytes, item))
    elseif item.kind == "terminated" then
      local zero = string.find(data, "\0", position, true) or error("unfinished string for format 'z'", 2)
      values[#values + 1] = sub(take(zero - position + 1), 1, -2)
    elseif item.kind == "fixed" then
      values[#values + 1] = bytes
    elseif item.kind ~= "padding" then
      values[#values + 1] = integer_value(bytes, item)
    end
  end
  values[#values + 1] = position
  return table.unpack(values)
end

function packing.size(layout)
  local total = 0
  for _, item in ipairs(parse(layout)) do
    if item.kind == "counted" or item.kind == "terminated" then error("variable-length format", 2) end
    total = total + -total % item.alignment + item.size
  end
  return total
end

return packing
