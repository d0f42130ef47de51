"""Generated inputs for the benchmark."""

from tests.support.inline import write_mod

# Each recipe takes three earlier items, and each technology opens ten recipes after two earlier technologies.
_GENERATED_MOD = """
local function item(n) return n < 1 and "ore" or "part-" .. n end
local function entry(n, amount) return {type="item", name=item(n), amount=amount} end
data:extend{
  {type="item", name="ore", stack_size=50},
  {type="tool", name="pack", stack_size=50, durability=1},
  {type="item", name="lab", stack_size=50, place_result="lab"},
  {type="lab", name="lab", inputs={"pack"}, energy_source={type="void"}, energy_usage="1W"},
  {type="character", name="character", crafting_categories={"crafting"}, mining_categories={"basic-solid"}},
  {type="resource", name="ore", minable={result="ore", mining_time=1}, autoplace={}},
  {type="recipe", name="pack", ingredients={entry(0, 1)}, results={{type="item", name="pack", amount=1}}},
  {type="recipe", name="lab", ingredients={entry(0, 1)}, results={{type="item", name="lab", amount=1}}},
}
for n = 1, COUNT do
  local ingredients, seen = {}, {}
  for _, earlier in ipairs{math.floor(n / 2), math.floor(n / 3), n % 7 < n and n % 7 or 0} do
    if not seen[earlier] then ingredients[#ingredients + 1] = entry(earlier, 1 + n % 3) end
    seen[earlier] = true
  end
  data:extend{
    {type="item", name=item(n), stack_size=50},
    {type="recipe", name=item(n), enabled=false, ingredients=ingredients, results={entry(n, 2)}},
  }
end
for n = 1, COUNT / 10 do
  local effects = {}
  for recipe = n * 10 - 9, n * 10 do effects[#effects + 1] = {type="unlock-recipe", recipe=item(recipe)} end
  data:extend{{
    type="technology", name="step-" .. n .. "x", effects=effects,
    prerequisites={n > 1 and "step-" .. math.floor(n / 2) .. "x" or nil,
                   n > 6 and "step-" .. math.floor(n / 3) .. "x" or nil},
    unit={count=10, time=10, ingredients={{"pack", 1}}},
  }}
end
"""

SMALL_MOD = """data:extend{{
  {{type="item", name="widget", stack_size=10, icon="__base__/graphics/icons/wood.png"}},
  {{type="recipe", name="widget", energy_required={seconds},
    ingredients={{{{type="item", name="iron-plate", amount=2}}}},
    results={{{{type="item", name="widget", amount=1}}}}}},
}}"""


def generated_mod(folder, recipes):
    return write_mod(folder, f"generated-{recipes}", data=_GENERATED_MOD.replace("COUNT", str(recipes)))


def plain_site(folder, pages):
    """Stock MkDocs with Material: each page has four tables of five rows of links, and stays out of the navigation."""
    (folder / "docs" / "pages").mkdir(parents=True)
    (folder / "docs" / "index.md").write_text("# Home")
    for page in range(pages):
        tables = []
        for table in range(4):
            targets = ((page + table * 5 + row + 1) % pages for row in range(5))
            rows = "".join(f"| [Page {target}]({target}.md) | {target} |\n" for target in targets)
            tables.append(f"## Table {table}\n\n| Name | Amount |\n|---|---|\n{rows}")
        (folder / "docs" / "pages" / f"{page}.md").write_text(f"# Page {page}\n\n" + "\n".join(tables))
    (folder / "mkdocs.yml").write_text("site_name: Plain\ntheme: material\nnav: [index.md]\nnot_in_nav: /pages/\n")
    return folder
