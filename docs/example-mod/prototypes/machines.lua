local wound_by_hand = { type = "void" }

local function burner()
  return { type = "burner", fuel_categories = { "chemical" }, fuel_inventory_size = 1 }
end

local function pipe(production_type)
  return { production_type = production_type, volume = 200 }
end

-- A building looks like the item that places it, and gives that item back.
local function add(machine)
  local item = data.raw.item[machine.name]
  machine.icon, machine.icons = item.icon, item.icons
  machine.minable = { mining_time = 0.2, result = item.name }
  data:extend({ machine })
end

add({
  type = "furnace",
  name = "kiln",
  crafting_categories = { "firing" },
  crafting_speed = 1,
  source_inventory_size = 1,
  result_inventory_size = 1,
  energy_source = burner(),
  energy_usage = "90kW",
})

add({
  type = "mining-drill",
  name = "digger",
  resource_categories = { "basic-solid" },
  mining_speed = 0.75,
  resource_searching_radius = 1.49,
  energy_source = burner(),
  energy_usage = "120kW",
})

add({
  type = "assembling-machine",
  name = "workbench",
  crafting_categories = { "crafting" },
  crafting_speed = 0.75,
  energy_source = burner(),
  energy_usage = "60kW",
})

add({
  type = "offshore-pump",
  name = "pond-pump",
  pumping_speed = 2,
  fluid_box = pipe("output"),
  energy_source = wound_by_hand,
  energy_usage = "10kW",
})

add({
  type = "assembling-machine",
  name = "kettle",
  crafting_categories = { "simmering" },
  crafting_speed = 1,
  fluid_boxes = { pipe("input"), pipe("output") },
  energy_source = burner(),
  energy_usage = "150kW",
})

add({
  type = "lab",
  name = "study",
  inputs = { "meadow-science-pack", "honey-science-pack", "clockwork-science-pack" },
  researching_speed = 1,
  energy_source = burner(),
  energy_usage = "40kW",
})

add({
  type = "assembling-machine",
  name = "beehive",
  crafting_categories = { "beekeeping" },
  crafting_speed = 1,
  fluid_boxes = { pipe("input") },
  energy_source = burner(),
  energy_usage = "20kW",
})

add({
  type = "assembling-machine",
  name = "clockwork-hive",
  crafting_categories = { "beekeeping" },
  crafting_speed = 2,
  effect_receiver = { base_effect = { productivity = 0.25 } },
  fluid_boxes = { pipe("input") },
  energy_source = wound_by_hand,
  energy_usage = "50kW",
})
