data:extend({
  {
    type = "double-setting",
    name = "honeyworks-queen-survival",
    setting_type = "startup",
    default_value = 0.95,
    minimum_value = 0.5,
    maximum_value = 1,
    order = "a",
  },
  {
    type = "bool-setting",
    name = "honeyworks-flowers-wilt",
    setting_type = "startup",
    default_value = true,
    order = "b",
  },
})
