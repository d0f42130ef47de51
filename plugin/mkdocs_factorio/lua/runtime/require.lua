-- `require`. The host finds the file (see modules.py); what was loaded is remembered here.

local order, frames, chunks, stand_ins = import "order", import "frames", import "chunks", import "stand_ins"
local constructors = import "constructors"

local MOST_FRAMES = 380

return function(globals, series)
  local modules = {loaded = constructors.adopt {}}
  local loaded = modules.loaded
  local running, current_file = {}, nil

  function modules.compile(file)
    local main = chunks.file(file, globals)
    current_file = file
    return main
  end

  function modules.require(name)
    if type(name) ~= "string" and type(name) ~= "number" then
      error("bad argument #1 to 'require' (string expected, got " .. type(name) .. ")", 2)
    end
    name = tostring(name)
    local caller = frames.calling_file() or current_file
    if series == "1.1" and rawget(loaded, name) then return rawget(loaded, name) end
    local file, detail = host.resolve(name, caller)
    if not file then error(detail, 2) end
    local key = series == "1.1" and name or file
    if rawget(loaded, key) then return rawget(loaded, key) end
    local value
    if detail then
      value = stand_ins[detail](file)
    else
      -- A file may require itself under another name, but not without end.
      if running[file] and #frames.list(MOST_FRAMES) >= MOST_FRAMES then
        error("files require each other without end, among them " .. file, 2)
      end
      local outer_file = current_file
      running[file] = true
      value = modules.compile(file)(name)
      running[file], current_file = nil, outer_file
    end
    if value == nil then value = rawget(loaded, key) end
    if value == nil then value = true end
    order.rawset(loaded, key, value)
    return value
  end

  function modules.forget()
    for key in next, loaded do rawset(loaded, key, nil) end
  end

  return modules
end
