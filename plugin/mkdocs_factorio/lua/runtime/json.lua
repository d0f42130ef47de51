-- Tables as the game's dump writes them: a list for the keys 1 to n, else an object in `pairs` order.

local order = import "order"
local rawnext, rawget, type, format, concat = next, rawget, type, string.format, table.concat
local shape_of, sized, successors, FIRST, LAST = debug.getmetatable, order.sized, order.successors, order.FIRST, order.LAST

local json = {}

local ESCAPES = {['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t"}
for byte = 0, 31 do
  local character = string.char(byte)
  ESCAPES[character] = ESCAPES[character] or format("\\u%04x", byte)
end

local function quote(text)
  return '"' .. string.gsub(text, '[%z\1-\31"\\]', ESCAPES) .. '"'
end

-- JSON has no infinity, so the largest number stands for it.
local LARGEST = "1.7976931348623157e308"

local function numeral(number)
  if number % 1 == 0 and number > -2 ^ 63 and number < 2 ^ 63 then return format("%d", number) end
  if number == math.huge or number == -math.huge then return number > 0 and LARGEST or "-" .. LARGEST end
  local short = format("%.14g", number)
  return tonumber(short) == number and short or format("%.17g", number)
end

-- Returns the text, and a list of what JSON cannot hold, each as its reason followed by its path.
function json.encode(root, deepest)
  deepest = deepest or 180
  -- The text of every value met so far; false for a table that is still being written.
  local texts = {[true] = "true", [false] = "false"}
  local labels, buffers, path, problems = {}, {}, {}, {}
  local write_table

  local function report(reason, depth)
    local problem = {reason}
    for index = 1, depth do problem[index + 1] = tostring(path[index]) end
    if #problems < 100 then problems[#problems + 1] = problem end
  end

  local function write(value, depth)
    local kind, text = type(value)
    if kind == "table" then
      if texts[value] == false then return report("cycle", depth) end
      if depth > deepest then return report("nesting", depth) end
      texts[value] = false
      text = write_table(value, depth + 1)
    elseif kind == "string" then
      text = quote(value)
    elseif kind ~= "number" then
      return nil
    elseif value ~= value then
      return report("nan", depth)
    else
      text = numeral(value)
    end
    texts[value] = text
    return text
  end

  local function label(key)
    local kind = type(key)
    if kind ~= "string" and kind ~= "number" and kind ~= "boolean" then return nil end
    labels[key] = quote(tostring(key)) .. ":"
    return labels[key]
  end

  function write_table(t, depth)
    local buffer = buffers[depth]
    if not buffer then
      buffer = {}
      buffers[depth] = buffer
    end
    local first = rawnext(t)
    if first == nil then return "{}" end
    local shape, count, is_list = shape_of(t), 0, rawget(t, 1) ~= nil
    if is_list then
      for _ in rawnext, t do
        count = count + 1
        local value = rawget(t, count)
        path[depth] = count
        local text = value ~= nil and (texts[value] or write(value, depth))
        if not text then
          is_list = false
          break
        end
        buffer[count] = text
      end
      if is_list then return "[" .. concat(buffer, ",", 1, count) .. "]" end
    end

    if not shape.size and type(first) == "number" then shape = sized(t) end
    local after, size, index = shape.after or successors(shape), shape.size or 0, 0
    local key = FIRST
    count = 0
    while true do
      local current
      if index < size then
        index = index + 1
        current = index
      else
        key = after[key]
        if key == LAST then break end
        current = key
      end
      local value = rawget(t, current)
      if value ~= nil then
        local name, text = labels[current] or label(current), texts[value]
        if not text and name then
          path[depth] = current
          text = write(value, depth)
        end
        if text and name then
          buffer[count + 1], buffer[count + 2], buffer[count + 3] = ",", name, text
          count = count + 3
        end
      end
    end
    if count == 0 then return "{}" end
    buffer[1], buffer[count + 1] = "{", "}"
    return concat(buffer, "", 1, count + 1)
  end

  return texts[root] or write(root, 0) or "null", problems
end

return json
