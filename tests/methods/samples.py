"""The games and mods whose results are recorded."""

import functools
import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from tests.support.games import EXAMPLE_MOD, GAMES, game_folder
from tests.support.inline import write_mod
from tests.support.scratch import scratch_folder
from tests.support.sites import contents, run

_HELPERS = """
local function add(type, name, fields)
  fields.type, fields.name = type, name
  fields.localised_name, fields.icon, fields.icon_size = name, "__base__/graphics/icons/coal.png", 64
  data:extend{fields}
end
local function entry(type, name, amount, more) return util.merge{{type=type, name=name, amount=amount}, more or {}} end
local function I(name, amount, more) return entry("item", name, amount or 1, more) end
local function F(name, amount, more) return entry("fluid", name, amount, more) end
local function items(...) for _, name in ipairs{...} do add("item", name, {stack_size = 50}) end end
local function recipe(name, ingredients, results, more)
  add("recipe", name, util.merge{{ingredients = ingredients, results = results or {I(name)}}, more or {}})
end
local function technology(name, prerequisites, pack, unlocked)
  add("technology", name, {prerequisites = prerequisites, unit = {count = 30, time = 10, ingredients = {{pack, 1}}},
    effects = unlocked and {{type = "unlock-recipe", recipe = unlocked}}})
end
local LOCKED, CHEMISTRY, RED = {enabled = false}, {category = "chemistry"}, "automation-science-pack"
"""
# At least one finding for each rule of `check`.
_FAULTS = """
items("cog", "clock", "dust", "relic", "charm", "gadget", "frame")
add("item", "heap", {stack_size = 0})
recipe("typo", {I("iron-plat")}, {I("coal")})
technology("hen", {"egg"}, RED)
technology("egg", {"hen"}, RED)
recipe("sweep", {I("dust")}, {I("coal")})
recipe("cog", {I("stone")}, nil, LOCKED)
recipe("clock", {I("cog")})
add("recipe-category", "magic", {})
recipe("spell", {I("stone")}, {I("coal")}, {category = "magic"})
add("tool", "ink", {stack_size = 1, durability = 1})
recipe("ink", {I("coal")})
technology("art", {}, "ink")
recipe("melt", {I("iron-gear-wheel")}, {I("iron-plate", 3)})
recipe("charm", {I("relic")})
recipe("gadget", {I("processing-unit")}, nil, {energy_requred = 2})
recipe("frame", {I("steel-plate")}, nil, LOCKED)
technology("framing", {}, "logistic-science-pack", "frame")
data:extend{{type = "item", name = "bare", stack_size = 1}}
"""
_GIVES_RELIC = 'script.on_init(function() game.players[1].insert{name = "relic", count = 1} end)'
# Choices that costs must make: by-products, chances, a catalyst, a crop, temperatures, and ways that come later.
_INDUSTRY = """
items("tin", "slag", "brick", "sieve", "gem", "seed", "crop", "tea", "bronze", "statue")
add("fluid", "brine", {default_temperature = 15, base_color = {}, flow_color = {}})
recipe("tin", {I("stone", 5), I("coal")}, {I("tin", 2), I("slag", 3)}, {energy_required = 4})
recipe("brick", {I("slag", 2)})
recipe("brick-of-stone", {I("stone", 3)}, {I("brick")})
recipe("sieve", {I("iron-plate", 4)})
recipe("gem", {I("sieve"), I("slag", 7)}, {I("sieve", 1, {probability = 0.9}), I("gem", 1, {probability = 0.15})})
recipe("brine", {F("water", 100), I("stone")}, {F("brine", 70)}, CHEMISTRY)
recipe("tin-of-brine", {F("brine", 300)}, {I("tin"), F("water", 110)}, {category = "chemistry", enabled = false})
technology("leaching", {"oil-processing"}, "chemical-science-pack", "tin-of-brine")
recipe("first-seed", {I("wood", 40)}, {I("seed")})
recipe("crop", {I("seed"), F("water", 30)}, {{type = "item", name = "crop", amount_min = 3, amount_max = 6}}, CHEMISTRY)
recipe("seed", {I("crop", 2)})
recipe("reheat", {F("steam", 30, {maximum_temperature = 200})}, {F("steam", 25, {temperature = 400})}, CHEMISTRY)
recipe("tea", {I("crop"), F("steam", 60, {minimum_temperature = 300})}, nil, CHEMISTRY)
recipe("bronze", {I("tin"), I("copper-plate", 7)}, {I("bronze", 8)}, LOCKED)
technology("alloys", {"steel-processing"}, RED, "bronze")
recipe("statue", {I("bronze", 11), I("gem"), I("brick", 5), I("tea"), I("plastic-bar")})
recipe("statue-recycling", {I("statue")}, {I("bronze", 2), I("brick")})
table.insert(data.raw.recipe["chemical-science-pack"].ingredients, I("bronze"))
"""


class Sample(NamedTuple):
    """One load: a series of the game or "none", the flags of `dump`, and a mod's folder or the Lua of one."""

    series: str
    flags: tuple[str, ...] = ()
    folder: Path | None = None
    data: str = ""
    control: str = ""


_SPACE_AGE = ("--with", "space-age", "--with", "quality", "--with", "elevated-rails")
SAMPLES = {
    "example": Sample("none", folder=EXAMPLE_MOD),
    "1.1": Sample("1.1"),
    "2.0": Sample("2.0"),
    "2.1": Sample("2.1"),
    "space-age-2.0": Sample("2.0", _SPACE_AGE),
    "space-age-2.1": Sample("2.1", _SPACE_AGE),
    "faults": Sample("2.0", data=_HELPERS + _FAULTS, control=_GIVES_RELIC),
    "industry": Sample("2.0", data=_HELPERS + _INDUSTRY),
    "industry-expensive-1.1": Sample("1.1", ("--difficulty", "expensive"), data=_HELPERS + _INDUSTRY),
}


def input_digest(name):
    """Return a digest of all that a sample is made of. If it changes, other results are no sign of another method."""
    sample = SAMPLES[name]
    files = sorted(contents(sample.folder).items()) if sample.folder else []
    # Git may give Windows other line ends.
    files = [(path, content.replace(b"\r\n", b"\n")) for path, content in files if not path.endswith(".md")]
    described = repr([GAMES.get(sample.series), sample.flags, sample.data, sample.control, files])
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def arguments_of(name):
    """Return the command-line arguments that load a sample, after writing its mod if that is inline."""
    sample = SAMPLES[name]
    arguments = ["--game", "none" if sample.series == "none" else game_folder(sample.series), *sample.flags]
    if sample.folder:
        arguments.append(sample.folder)
    if sample.data:
        files = {"control.lua": sample.control}
        arguments.append(write_mod(scratch_folder(), series=sample.series, data=sample.data, files=files))
    return arguments


@functools.cache
def dump_of(name):
    return json.loads(run("dump", *arguments_of(name)).stdout)
