-- The array part of the game's tables: how it grows, and how `#` searches it.

local rawget = rawget

local ARRAY_LIMIT = 1024

-- The array size that each array key needs.
local ROOM = {}
for key = 1, ARRAY_LIMIT do
  local previous = ROOM[key - 1] or 1
  ROOM[key] = key > previous and previous * 2 or previous
end

-- A constructor's count of list items is stored in eight bits, rounded up.
local function constructed_size(count)
  local scale = 1
  while count >= 16 do count, scale = (count + count % 2) / 2, scale * 2 end
  return count * scale < ARRAY_LIMIT and count * scale or ARRAY_LIMIT
end

local function border(t, size)
  local low, high = 0, size
  if size == 0 or rawget(t, size) ~= nil then
    if size < ARRAY_LIMIT then return size end
    low, high = size, size + 1
    while rawget(t, high) ~= nil do low, high = high, high * 2 end
  end
  while high - low > 1 do
    local middle = (low + high - (low + high) % 2) / 2
    if rawget(t, middle) == nil then high = middle else low = middle end
  end
  return low
end

-- The same search for each size, without the cost of `rawget`.
local lengths = setmetatable({}, {__index = function(lengths, size)
  lengths[size] = function(t)
    if t[size] ~= nil or size == 0 then return size < ARRAY_LIMIT and size or border(t, size) end
    local low, high = 0, size
    while high - low > 1 do
      local middle = (low + high - (low + high) % 2) / 2
      if t[middle] == nil then high = middle else low = middle end
    end
    return low
  end
  return lengths[size]
end})

return {LIMIT = ARRAY_LIMIT, ROOM = ROOM, constructed_size = constructed_size, border = border, lengths = lengths}
