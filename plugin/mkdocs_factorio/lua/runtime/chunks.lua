-- Turns text into functions. All of it is rewritten first, and bytecode is never accepted.

local constructors, frames = import "constructors", import "frames"
local chunks = {}

-- `code` is the result of rewrite.py.
local function instantiate(code, name, environment)
  local outer, problem = load(code, name, "t", nil)
  if not outer then return nil, problem end
  local main = outer(environment, debug.setmetatable, constructors.shapes)
  frames.main_chunks[main] = true
  return main
end

function chunks.compile(source, name, environment)
  local valid, problem = load(source, name, "t", nil)
  if not valid then return nil, problem end
  return instantiate(host.rewrite(source), name, environment)
end

-- A function that evaluates an expression of ours.
function chunks.expression(literal)
  return (assert(chunks.compile("return " .. literal, "=(value)", nil)))
end

-- A file of the job, by its name. Raises its syntax error.
function chunks.file(file, environment)
  local code, problem = host.chunk(file)
  local main
  if code then main, problem = instantiate(code, "@" .. file, environment) end
  return main or error(problem, 0)
end

local function read_all(reader)
  local pieces = {}
  while true do
    local piece = reader()
    if piece == nil or piece == "" then return table.concat(pieces) end
    if type(piece) ~= "string" then error("reader function must return a string", 0) end
    pieces[#pieces + 1] = piece
  end
end

-- The `load` of mods whose globals are `globals`.
function chunks.loader(globals)
  chunks.globals = globals
  return function(source, name, _, ...)
    if type(source) == "function" then
      local read, text = pcall(read_all, source)
      if not read then return nil, text end
      source, name = text, name or "=(load)"
    elseif type(source) ~= "string" and type(source) ~= "number" then
      error("bad argument #1 to 'load' (function expected, got " .. type(source) .. ")", 2)
    end
    local environment = globals
    if select("#", ...) > 0 then environment = ... end
    return chunks.compile(tostring(source), name or source, environment)
  end
end

return chunks
