-- One stage: runs the mods' files in a shared environment and notes who added each prototype.

local order, frames, chunks, json = import "order", import "frames", import "chunks", import "json"
local constructors = import "constructors"
local metatables = import "metatables"
local getinfo, adopt = debug.getinfo, constructors.adopt

local TRACEBACK_FRAMES, SOURCE_LINE_FRAMES = 40, 30

local function is_list(t)
  for key in next, t do
    if type(key) ~= "number" then return false end
  end
  return next(t) ~= nil
end

return function(facts_literal)
  local facts = chunks.expression(facts_literal)()
  facts.defines = chunks.file("defines.lua")()
  local stage, origins, source_lines, random_mods = {}, adopt {}, adopt {}, adopt {}
  local mod, source_prefix, last_miss
  local globals, modules = import "environment"(facts, function() random_mods[mod] = true end)

  local function raw()
    local data = rawget(globals, "data")
    local found = type(data) == "table" and rawget(data, "raw")
    return type(found) == "table" and found or adopt {}
  end

  local function section(t, kind)
    if not t[kind] then t[kind] = adopt {} end
    return t[kind]
  end

  local function note_source_line(kind, name)
    if type(name) ~= "string" or section(origins, kind)[name] then return end
    for level = 3, SOURCE_LINE_FRAMES do
      local info = getinfo(level, "Sl")
      if not info then return end
      if string.sub(info.source, 1, #source_prefix) == source_prefix then
        section(source_lines, kind)[name] = string.sub(info.source, 2) .. ":" .. info.currentline
        return
      end
    end
  end

  local function watch(kind, prototypes)
    if type(kind) ~= "string" or type(prototypes) ~= "table" then return false end
    order.watch(prototypes, function(name) note_source_line(kind, name) end)
    return true
  end

  -- Looking afterwards also finds what was added to a table that we were not watching.
  local function note_origins()
    order.watch(raw(), watch)
    for kind, prototypes in order.next, raw() do
      if watch(kind, prototypes) then
        local known = section(origins, kind)
        for name in order.next, prototypes do
          if not known[name] and type(name) == "string" then known[name] = mod end
        end
      end
    end
  end

  local function failure(thread, problem)
    local stack = adopt {}
    for _, info in ipairs(frames.list(TRACEBACK_FRAMES, thread)) do
      if info.what ~= "C" then
        stack[#stack + 1] = adopt {source = info.source, line = info.currentline}
      end
    end
    local readable, message = pcall(json.describe, problem)
    if not readable or type(message) ~= "string" then message = "?" end
    return (json.encode(adopt {message = message, stack = stack, last_miss = last_miss}))
  end

  -- A mod that is left out is in `mods` only while one that requires it runs.
  local function show_missing_mods_of(name)
    for missing in order.next, facts.missing_by_mod[mod] or adopt {} do rawset(facts.mods, missing, nil) end
    for missing, version in order.next, facts.missing_by_mod[name] do order.rawset(facts.mods, missing, version) end
  end

  -- Returns nothing, or the failure as JSON.
  function stage.run(name, file)
    show_missing_mods_of(name)
    mod, source_prefix, last_miss = name, "@__" .. name .. "__/", nil
    if facts.series ~= "2.1" then modules.forget() end
    -- In a thread of its own, the file is the bottom of the stack, as it is in the game.
    local compiled, main = pcall(modules.compile, file)
    local thread = coroutine.create(compiled and main or function() error(main, 0) end)
    local finished, problem = coroutine.resume(thread)
    if not finished then return failure(thread, problem) end
    note_origins()
  end

  -- With no game, every type starts empty, and the last prototype that was not there explains a failure.
  function stage.stand_in_for_game()
    for _, kinds in order.next, facts.defines.prototypes do
      for kind in order.next, kinds do
        local function miss(_, name) last_miss = adopt {kind, tostring(name)} end
        raw()[kind] = metatables.set(adopt {}, adopt {__index = miss})
      end
    end
  end

  -- Returns `data.raw` and what we noted, both as JSON.
  function stage.finish(deepest, most_in_prototype, most_in_all)
    local kept, strays = adopt {}, {}
    for kind, prototypes in order.next, raw() do
      if type(kind) == "string" and type(prototypes) == "table" then
        if facts.has_game then section(kept, kind) end
        for name, prototype in order.next, prototypes do
          if type(name) == "string" and type(prototype) == "table" and not is_list(prototype) then
            section(kept, kind)[name] = prototype
          elseif type(prototype) ~= "function" then
            strays[#strays + 1] = {"stray", kind, tostring(name)}
          end
        end
      end
    end
    local limits = {deepest = deepest, most_in_prototype = most_in_prototype, most_in_all = most_in_all}
    local text, problems = json.encode(kept, limits)
    for _, stray in ipairs(strays) do problems[#problems + 1] = stray end
    for _, problem in ipairs(problems) do adopt(problem) end
    local notes = {origins = origins, source_lines = source_lines, random_mods = random_mods}
    notes.problems = adopt(problems)
    return text, (json.encode(adopt(notes)))
  end

  return stage
end
