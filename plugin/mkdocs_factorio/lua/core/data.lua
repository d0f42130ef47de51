-- The game's own prototypes leave these globals behind, and mods count on them.

require "util"

gram, grams, kg, tons = 1, 1, 1000, 1000000
second, minute, hour = 60, 60 * 60, 60 * 60 * 60
meter, kilometer = 1, 1000
