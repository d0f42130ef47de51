-- `math.random`: L'Ecuyer's taus88 from a fixed seed, so that every load gives the same numbers.

local band, bxor, lshift, rshift, floor = bit32.band, bit32.bxor, bit32.lshift, bit32.rshift, math.floor

local SEED = 341

return function(on_use)
  local a, b, c = SEED, SEED, SEED

  local function fraction()
    a = bxor(lshift(band(a, 0xFFFFFFFE), 12), rshift(bxor(lshift(a, 13), a), 19))
    b = bxor(lshift(band(b, 0xFFFFFFF8), 4), rshift(bxor(lshift(b, 2), b), 25))
    c = bxor(lshift(band(c, 0xFFFFFFF0), 17), rshift(bxor(lshift(c, 3), c), 11))
    return bxor(a, b, c) / 2 ^ 32
  end

  local function bound(position, value)
    local number = tonumber(value)
    if not number then
      error("bad argument #" .. position .. " to 'random' (number expected, got " .. type(value) .. ")", 3)
    end
    return floor(number)
  end

  return function(...)
    on_use()
    local count, first, second = select("#", ...), ...
    if count == 0 then return fraction() end
    if count > 2 then error("wrong number of arguments", 2) end
    local low, high = 1, bound(1, first)
    if count == 2 then low, high = high, bound(2, second) end
    if low > high then error("bad argument #" .. count .. " to 'random' (interval is empty)", 2) end
    return low + floor(fraction() * (high - low + 1))
  end
end
