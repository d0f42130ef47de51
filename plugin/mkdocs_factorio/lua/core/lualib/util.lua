-- Stands in for the most used parts of the game's `util` when no game is loaded.

util = {table = {}}

local function copy(value, copies)
  if type(value) ~= "table" then return value end
  if not copies[value] then
    local new = {}
    copies[value] = new
    for key, item in pairs(value) do new[copy(key, copies)] = copy(item, copies) end
    setmetatable(new, getmetatable(value))
  end
  return copies[value]
end

function table.deepcopy(value)
  return copy(value, {})
end

function table.compare(a, b)
  if a == b then return true end
  if type(a) ~= "table" or type(b) ~= "table" or table_size(a) ~= table_size(b) then return false end
  for key, value in pairs(a) do
    if not table.compare(value, b[key]) then return false end
  end
  return true
end

util.table.deepcopy, util.table.compare, util.copy = table.deepcopy, table.compare, table.deepcopy

function util.merge(tables)
  local merged = {}
  for _, source in ipairs(tables) do
    for key, value in pairs(source) do
      local both_tables = type(value) == "table" and type(merged[key]) == "table"
      merged[key] = both_tables and util.merge {merged[key], value} or table.deepcopy(value)
    end
  end
  return merged
end

function util.by_pixel(x, y) return {x / 32, y / 32} end

function util.by_pixel_hr(x, y) return {x / 64, y / 64} end

function util.add_shift(a, b)
  if a and b then return {a[1] + b[1], a[2] + b[2]} end
  return a or b
end

function util.mul_shift(shift, factor)
  return shift and factor and {shift[1] * factor, shift[2] * factor} or shift
end

function util.distance(a, b)
  return math.sqrt(((a.x or a[1]) - (b.x or b[1])) ^ 2 + ((a.y or a[2]) - (b.y or b[2])) ^ 2)
end

function util.clamp(value, lowest, highest) return math.max(lowest, math.min(highest, value)) end

function util.color(hex)
  hex = hex:gsub("#", "")
  if #hex <= 4 then hex = hex:gsub(".", "%0%0") end
  local color = {}
  for index, channel in ipairs {"r", "g", "b", "a"} do
    local digits = hex:sub(index * 2 - 1, index * 2)
    if digits ~= "" then color[channel] = tonumber(digits, 16) / 255 end
  end
  return color
end

function util.premul_color(color)
  local alpha = color.a or color[4]
  local function scaled(value) return value and value * (alpha or 1) end
  return {r = scaled(color.r or color[1]), g = scaled(color.g or color[2]), b = scaled(color.b or color[3]), a = alpha}
end

function util.mix_color(a, b)
  local mixed = {}
  for index, channel in ipairs {"r", "g", "b", "a"} do
    local unset = channel == "a" and 1 or 0
    mixed[index] = (a[channel] or a[index] or unset) * (b[channel] or b[index] or unset)
  end
  return mixed
end

function util.split(text, separators)
  local parts = {}
  for part in text:gmatch("[^" .. separators .. "]+") do parts[#parts + 1] = part end
  return parts
end

function util.split_whitespace(text) return util.split(text or "", "%s") end

function util.string_starts_with(text, start) return text:sub(1, #start) == start end

function util.list_to_map(list)
  local map = {}
  for _, value in pairs(list) do map[value] = true end
  return map
end

function util.remove_from_list(list, value)
  for index, item in ipairs(list) do
    if item == value then
      table.remove(list, index)
      return true
    end
  end
  return false
end

-- Joules, or joules per tick for a power.
function util.parse_energy(energy)
  local amount, prefix, unit = energy:match("^(.-)([kKMGTPEZYRQ]?)([JW])$")
  if not tonumber(amount) then error(energy .. " is not an amount of energy", 2) end
  local power = prefix == "" and 0 or ("KMGTPEZYRQ"):find(prefix:upper())
  return amount * 1000 ^ power / (unit == "W" and 60 or 1)
end

function util.empty_sprite()
  return {filename = "__core__/graphics/empty.png", priority = "extra-high", width = 1, height = 1}
end

function util.empty_animation(frames)
  return util.merge {util.empty_sprite(), {repeat_count = frames, direction_count = 1}}
end

function util.empty_icon() return {icon = "__core__/graphics/empty.png", icon_size = 64} end

function util.combine_icons(below, above, changes, icon_size)
  local icons, scale, shift = table.deepcopy(below), changes.scale or 1, changes.shift or {0, 0}
  for _, layer in ipairs(above) do
    local size = layer.icon_size or icon_size or 64
    icons[#icons + 1] = {
      icon = layer.icon,
      icon_size = size,
      scale = scale * (layer.scale or 32 / size),
      shift = util.add_shift(util.mul_shift(layer.shift, scale), shift),
      tint = util.mix_color(layer.tint or {1, 1, 1, 1}, changes.tint or {1, 1, 1, 1}),
    }
  end
  return icons
end

function util.sprite_load(path, sprite)
  local sheet = require(path)
  sprite.filename, sprite.width, sprite.height = path .. ".png", sheet.width, sheet.height
  sprite.line_length, sprite.shift = sheet.line_length, util.add_shift(sheet.shift, sprite.shift)
  return sprite
end

-- The badges are the game's art, so only the mod's own picture is left.
for badge in ([[damage speed movement_speed range planet equipment followers capacity stack_size productivity
  recipe_productivity braking_force mining]]):gmatch("%S+") do
  util["technology_icon_constant_" .. badge] = function(icon) return {{icon = icon, icon_size = 256}} end
end

return util
