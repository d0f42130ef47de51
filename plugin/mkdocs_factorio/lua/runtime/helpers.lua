-- `helpers`, as far as it exists in the settings and data stages.

local chunks, json, order = import "chunks", import "json", import "order"
local constructors = import "constructors"

local function text(value, name)
  if type(value) == "string" or type(value) == "number" then return tostring(value) end
  error("bad argument to '" .. name .. "' (string expected, got " .. type(value) .. ")", 3)
end

local function version_parts(version)
  local major, minor, patch = string.match(version, "^(%d+)%.(%d+)%.?(%d*)$")
  if not major then error("invalid version '" .. version .. "'", 3) end
  return {tonumber(major), tonumber(minor), tonumber(patch) or 0}
end

local function nothing() end

return function(facts)
  local helpers = {
    object_name = "LuaHelpers",
    game_version = facts.game_version,
    stage = facts.series == "2.1" and facts.stage or nil,
    write_file = nothing, remove_path = nothing, send_udp = nothing, recv_udp = nothing,
  }

  function helpers.compare_versions(first, second)
    first, second = version_parts(text(first, "compare_versions")), version_parts(text(second, "compare_versions"))
    for index = 1, 3 do
      if first[index] ~= second[index] then return first[index] < second[index] and -1 or 1 end
    end
    return 0
  end

  function helpers.evaluate_expression(expression, variables)
    local given = json.encode(variables or constructors.adopt {})
    local value, problem = host.evaluate(text(expression, "evaluate_expression"), given)
    if not value then error(problem, 2) end
    return value
  end

  function helpers.table_to_json(t)
    if type(t) ~= "table" then error("bad argument to 'table_to_json' (table expected, got " .. type(t) .. ")", 2) end
    return (json.encode(t))
  end

  function helpers.json_to_table(source)
    local literal = host.json_to_lua(text(source, "json_to_table"))
    if literal then return chunks.expression(literal)() end
    return nil
  end

  function helpers.direction_to_string(direction)
    for name, value in order.next, facts.defines.direction do
      if value == direction then
        return (string.gsub(string.gsub(string.gsub(name, "[ns]o.th", "%0 "), "[ew][ae]st", "%0 "), "(%a)(%a*) ",
          function(initial, rest) return string.upper(initial) .. rest end))
      end
    end
    error("invalid direction " .. tostring(direction), 2)
  end

  for _, name in ipairs {"encode_string", "decode_string", "multilingual_to_lower"} do
    helpers[name] = function(value) return (host[name](text(value, name))) end
  end

  return helpers
end
