local icons = require("prototypes.icons")

for _, name in ipairs({ "crafting", "firing", "beekeeping", "simmering" }) do
  data:extend({ { type = "recipe-category", name = name } })
end

data:extend({
  { type = "resource-category", name = "basic-solid" },
  { type = "fuel-category", name = "chemical" },
})

local groups = {
  { name = "apiary", icon = "queen-bee", subgroups = { "meadow", "bees", "liquids" } },
  { name = "workshop", icon = "brass-gear", subgroups = { "diggings", "parts", "buildings" } },
  { name = "learning", icon = "study", subgroups = { "jars" } },
}

for position, group in ipairs(groups) do
  data:extend({ { type = "item-group", name = group.name, icon = icons.file(group.icon), order = tostring(position) } })
  for row, name in ipairs(group.subgroups) do
    data:extend({ { type = "item-subgroup", name = name, group = group.name, order = tostring(row) } })
  end
end
