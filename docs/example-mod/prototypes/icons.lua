local icons = {}

function icons.file(name)
  return "__honeyworks__/graphics/icons/" .. name .. ".png"
end

-- A picture with a smaller one in its lower right corner.
function icons.badged(name, badge)
  return {
    { icon = icons.file(name) },
    { icon = icons.file(badge), scale = 0.27, shift = { 7.5, 7.5 } },
  }
end

-- Every science pack is the same jar, with its contents tinted.
function icons.jar(tint)
  return {
    { icon = icons.file("jar") },
    { icon = icons.file("jar-contents"), tint = tint },
  }
end

icons.tints = {
  meadow = { 0.5, 0.82, 0.3 },
  honey = { 1, 0.7, 0.12 },
  clockwork = { 0.62, 0.48, 1 },
}

return icons
