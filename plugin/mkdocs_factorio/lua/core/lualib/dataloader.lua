-- Stands in for the game's `data` when no game is loaded.

data = {raw = {}, is_demo = false}

function data.extend(self, prototypes)
  if self ~= data and prototypes == nil then prototypes = self end
  if type(prototypes) ~= "table" or #prototypes == 0 then
    error("data:extend takes a list of prototypes, not " .. serpent.line(prototypes, {maxlevel = 1}), 2)
  end
  for _, prototype in ipairs(prototypes) do
    for _, field in ipairs {"type", "name"} do
      if type(prototype) ~= "table" or type(prototype[field]) ~= "string" then
        error("this prototype has no " .. field .. ": " .. serpent.line(prototype, {maxlevel = 1}), 2)
      end
    end
    local named = data.raw[prototype.type] or {}
    data.raw[prototype.type] = named
    named[prototype.name] = prototype
  end
end
