import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks import run_checks
from mkdocs_factorio.analysis.silencing import RULES, unknown_silences
from mkdocs_factorio.options import AnalysisOptions
from mkdocs_factorio.text.findings import finding_message
from tests.support.edits import changed, edited, item, recipe, technology
from tests.support.games import ROOT
from tests.support.models import mod, real_dump, vanilla, vanilla_analysis

LOOKS = ("missing-locale", "missing-icon")


def check(*prototypes, ignore=LOOKS, space_age=False):
    game = edited(vanilla("2.0", space_age), *prototypes)
    return run_checks(Analysis(game, AnalysisOptions(ignore_findings=ignore)), vanilla_analysis("2.0", space_age))


def summary(findings):
    return [f"{'' if each.root else '+'}{each.rule} {each.ref.name}" for each in findings]


@pytest.mark.parametrize("everything", [False, True])
@pytest.mark.parametrize("game", [("1.1",), ("2.0",), ("2.1",), ("2.0", True), ("2.1", True)], ids=str)
def test_the_unmodified_game_has_no_finding(game, everything):
    assert summary(run_checks(vanilla_analysis(*game), None, everything=everything)) == []


@pytest.mark.parametrize("name", ["1.1.101-base", "2.0.34-space-age"])
def test_nor_has_its_own_dump(name):
    assert summary(run_checks(Analysis(real_dump(name)), None)) == []


LOCKED = (item("cog"), recipe("cog", ["stone"], enabled=False), item("clock"), recipe("clock", ["cog"]))


@pytest.mark.parametrize(
    ("prototypes", "expected"),
    [
        (LOCKED, ["never-unlocked cog", "+unreachable cog", "+unreachable clock"]),
        ((item("cog"), recipe("melt", ["cog"], ["coal"])), ["no-source cog", "+unreachable melt"]),
        (
            ({"type": "recipe-category", "name": "magic"}, recipe("spell", ["stone"], ["coal"], category="magic")),
            ["no-machine spell", "+unreachable spell"],
        ),
        (
            (recipe("soak", ["fluid:water"], ["coal"], category="smelting"),),
            ["no-machine soak", "+unreachable soak"],
        ),
        (
            (item("ink", type="tool", durability=1), recipe("ink", ["coal"]), technology("art", packs=["ink"])),
            ["no-lab art", "+unreachable art"],
        ),
        (
            (technology("off", enabled=False), technology("next", after=["off"]), technology("last", after=["next"])),
            ["unreachable off", "+unreachable next", "+unreachable last"],
        ),
        ((recipe("typo", ["iron-plat"], ["coal"]),), ["unknown-reference typo", "+unreachable typo"]),
        (
            (technology("hen", after=["egg"]), technology("egg", after=["hen"])),
            ["prerequisite-cycle hen", "unreachable hen", "+unreachable egg"],
        ),
        ((recipe("old", ["stone"], ["coal"], enabled=False, hidden=True),), []),
        ((recipe("burn", ["infinity-chest"], []),), []),
        ((recipe("early", ["processing-unit"], ["coal"]),), ["late-ingredient early"]),
        (
            (
                recipe("early", ["steel-plate"], ["coal"], enabled=False),
                technology("soon", unlocks=["early"], after=["steel-processing"]),
            ),
            [],
        ),
        ((recipe("roast", ["plastic-bar"], ["coal"], category="smelting"),), []),
    ],
)
def test_progression_rules(prototypes, expected):
    assert summary(check(*prototypes)) == expected


def test_an_ingredient_behind_a_later_technology_of_the_same_packs():
    game = vanilla("2.0")
    found, *_ = check(
        recipe("early", ["steel-plate"], ["coal"], enabled=False),
        technology("soon", unlocks=["early"]),
        changed(game, "technology", "steel-processing", prerequisites=["soon"]),
    )
    assert finding_message(found) == (
        "It is unlocked by 'soon', but its ingredient 'steel-plate' only comes later, with 'steel-processing'."
    )


@pytest.mark.parametrize(
    ("prototypes", "expected"),
    [
        ([recipe("melt", ["iron-gear-wheel"], [("iron-plate", 3)])], ["free-loop melt"]),
        ([recipe("melt", ["iron-gear-wheel"], [("iron-plate", 2)])], []),
        ([recipe("melt", ["iron-gear-wheel"], [("iron-plate", 2), "stone"])], ["free-loop melt"]),
        ([recipe("melt", ["iron-gear-wheel", "coal"], [("iron-plate", 3)])], []),
        ([recipe("double", ["stone"], [("stone", 2)])], ["free-loop double"]),
        ([recipe("dig", [], ["stone"])], []),
        ([recipe("sieve", ["iron-chest"], ["iron-chest", "stone"])], []),
        (
            [
                recipe("grow", ["wood", ("fluid:water", 10)], [("wood", 5)], category="chemistry"),
                recipe("press", ["wood"], [("fluid:water", 10)], category="chemistry"),
            ],
            [],
        ),
    ],
)
def test_free_loops(prototypes, expected):
    assert summary(check(*prototypes)) == expected


@pytest.mark.parametrize(("water", "expected"), [(90, ["free-loop condense"]), (10, [])])
def test_a_cycle_through_a_boiler_must_give_back_more_than_it_boiled(water, expected):
    found = check(recipe("condense", [("fluid:steam", 100)], [("fluid:water", water), "stone"], category="chemistry"))
    assert summary(found) == expected
    assert all("'boiler'" in finding_message(each) and "80 × 'water'" in finding_message(each) for each in found)


@pytest.mark.parametrize(("catalyst", "expected"), [(0, ["free-loop sift"]), (8, [])])
def test_built_in_productivity_multiplies_what_is_not_marked_as_a_catalyst(catalyst, expected):
    bonus = {"base_effect": {"productivity": 0.5}}
    machine = changed(vanilla("2.0"), "assembling-machine", "assembling-machine-3", effect_receiver=bonus)
    back = {"type": "item", "name": "stone", "amount": 8, "ignored_by_productivity": catalyst}
    found = check(machine, recipe("sift", [("stone", 10)], [back, "coal"]))
    found = [each for each in found if each.ref.name == "sift"]
    assert summary(found) == expected
    assert all("productivity of 'assembling-machine-3'" in finding_message(each) for each in found)


def test_packs_that_no_lab_takes_are_an_error_from_2_0_on():
    ink = (item("ink", type="tool", durability=1), recipe("ink", ["coal"]), technology("art", packs=["ink"]))
    for series, severity in (("1.1", "warning"), ("2.0", "error")):
        findings = run_checks(Analysis(edited(vanilla(series), *ink)), None)
        assert [each.severity for each in findings if each.rule == "no-lab"] == [severity]


def test_a_machine_that_copies_any_item_is_one_finding():
    names = [f"part-{number}" for number in range(10)]
    copies = [recipe(f"copy-{name}", [name], [(name, 2)]) for name in names]
    found = check(*map(item, names), *(recipe(name, ["stone"]) for name in names), *copies)
    assert summary(found) == ["free-loop copy-part-0", *(f"+free-loop copy-{name}" for name in names[1:])]


def test_a_loop_through_the_recycler_says_what_is_gained():
    cheap = changed(
        vanilla("2.0", True), "recipe", "iron-chest", results=[{"type": "item", "name": "iron-chest", "amount": 8}]
    )
    (found,) = check(cheap, space_age=True)
    assert (found.rule, found.ref.name) == ("free-loop", "iron-chest")
    assert "'iron-chest-recycling'" in finding_message(found)


@pytest.mark.parametrize(
    ("ignore", "expected"),
    [
        ("cog", []),
        ("never-unlocked:c*g", []),
        ("recipe:clock", ["never-unlocked cog", "+unreachable cog"]),
        ("unreachable", ["never-unlocked cog"]),
        ("no-lab:cog", ["never-unlocked cog", "+unreachable cog", "+unreachable clock"]),
    ],
)
def test_silencing(ignore, expected):
    assert summary(check(*LOCKED, ignore=(*LOOKS, ignore))) == expected


def test_a_silence_that_names_nothing_gets_a_suggestion():
    patterns = [
        "no-lab",
        "unreachable:iron-*",
        "recipe:pipe",
        "unknown-field:my_note",
        "unreachible",
        "no-lab:logistcs",
    ]
    assert [warning.partition(". ")[2] for warning in unknown_silences(vanilla("2.0"), patterns)] == [
        "Did you mean 'unreachable'?",
        "Did you mean 'logistics'?",
    ]


def test_what_a_mod_breaks_in_the_game_is_reported_and_what_was_broken_before_is_not():
    game = mod("data.raw.technology.railway.effects = {}", on_game=True)
    assert "never-unlocked rail" in summary(run_checks(Analysis(game), vanilla_analysis("2.0")))
    assert run_checks(Analysis(game), Analysis(game)) == ()
    assert "never-unlocked rail" in summary(run_checks(Analysis(game), Analysis(game), everything=True))


def test_missing_names_and_icons():
    game = mod(
        """
        local icon = "__base__/graphics/icons/coal.png"
        data:extend{
          {type = "item", name = "named", stack_size = 1, icon = icon},
          {type = "item", name = "nameless", stack_size = 1, icon = icon},
          {type = "item", name = "unseen", stack_size = 1, hidden = true},
          {type = "item", name = "blank", stack_size = 1, localised_name = {"item-name.named"}},
          {type = "recipe", name = "nameless", ingredients = {},
           results = {{type = "item", name = "nameless", amount = 1}}},
        }""",
        locale="[item-name]\nnamed=Named",
        on_game=True,
    )
    findings = run_checks(Analysis(game), vanilla_analysis("2.0"))
    assert summary(findings) == ["missing-locale nameless", "missing-icon blank", "+missing-locale nameless"]
    assert "`[item-name]`" in finding_message(findings[0])
    assert findings[0].source_line.startswith("__test-mod__/data.lua:")


def test_unknown_fields():
    game = mod(
        """
        local function recipe(name, more)
          local made = {type = "recipe", name = name, ingredients = {}, results = {}}
          for key, value in pairs(more) do made[key] = value end
          return made
        end
        local copy = table.deepcopy(data.raw["assembling-machine"]["assembling-machine-3"])
        copy.name = "copy"
        data:extend{
          copy, recipe("old", {result = "coal"}), recipe("older", {result = "coal"}),
          recipe("typo", {energy_requierd = 2}), recipe("signal", {skip_me = true}), recipe("stray", {colour = 1}),
        }
        for _, each in pairs(data.raw.recipe) do if each.skip_me then log(each.name) end end
        data.raw.recipe.pipe.result_count = 2
        """,
        on_game=True,
    )
    findings = run_checks(Analysis(game, AnalysisOptions(ignore_findings=LOOKS)), vanilla_analysis("2.0"))
    assert [(each.ref.name, each.topic, each.severity, each.root) for each in findings] == [
        ("pipe", "result_count", "warning", True),
        ("old", "result", "warning", True),
        ("typo", "energy_requierd", "warning", True),
        ("stray", "colour", "note", True),
        ("older", "result", "warning", False),
    ]
    assert "reads `results`" in finding_message(findings[1])
    quiet = AnalysisOptions(ignore_findings=(*LOOKS, "unknown-field:result*", "stray"))
    assert summary(run_checks(Analysis(game, quiet), vanilla_analysis("2.0"))) == ["unknown-field typo"]


def test_the_manual_describes_every_rule():
    manual = (ROOT / "docs" / "checks.md").read_text(encoding="utf-8")
    assert [rule for rule in RULES if f"| `{rule}` |" not in manual] == []
