import json
import shutil

import pytest

from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from tests.support.games import game_folder, reference
from tests.support.models import mod, vanilla


def named(prototypes, locale="", **details):
    return mod(f"data:extend{{{prototypes}}}", locale=locale.replace("; ", "\n"), **details)


def titles(game, kind):
    return {name: game.get(Ref(kind, name)).title for name in game.catalog.of(kind)}


@pytest.mark.parametrize(
    ("subtype", "kind"),
    [
        ("furnace", "entity"),
        ("ammo", "item"),
        ("planet", "space-location"),
        ("battery-equipment", "equipment"),
        *((kind, kind) for kind in ("fluid", "tile", "item-group", "ammo-category", "surface-property", "quality")),
    ],
)
def test_the_default_key_is_that_of_the_base_type(subtype, kind):
    game = named(f'{{type="{subtype}", name="a"}}', f"[{kind}-name]; a=Name; [{kind}-description]; a=Words")
    found = game.get(Ref(kind, "a"))
    assert (found.title, found.description, found.localised) == ("Name", "Words", True)


def test_an_explicit_name_wins_and_a_plain_string_is_literal():
    game = named('{type="item", name="a", localised_name="item-name.a"}', "[item-name]; a=Key")
    assert game.items["a"].title == "item-name.a"


def test_a_missing_name_is_readable_and_entities_do_not_borrow():
    game = named('{type="furnace", name="old-kiln"}, {type="item", name="old-kiln"}', "[item-name]; old-kiln=Oven")
    assert game.names.name("entity", "old-kiln") == ("Old kiln", "Old kiln", False)


@pytest.mark.parametrize(
    ("series", "key"), [("1.1", "placed_as_equipment_result"), ("2.0", "place_as_equipment_result")]
)
def test_items_borrow_from_what_they_place(series, key):
    game = named(
        f"""{{type="item", name="a", place_result="e"}}, {{type="furnace", name="e", localised_name="Entity"}},
        {{type="item", name="b", {key}="q"}}, {{type="battery-equipment", name="q"}},
        {{type="item", name="c", place_result="f"}}, {{type="furnace", name="f"}},
        {{type="item", name="d", place_as_tile={{result="t"}}}}, {{type="tile", name="t"}}""",
        "[item-name]; a=Unused; c=Own; [equipment-name]; q=Gear; [tile-name]; t=Floor; [entity-description]; e=Hot",
        series=series,
    )
    assert titles(game, "item") == {"a": "Entity", "b": "Gear", "c": "Own", "d": "Floor"}
    assert game.items["a"].description == "Hot"


@pytest.mark.parametrize(
    ("series", "sole", "localised"), [("1.1", "Bee", True), ("2.0", "A", False), ("2.1", "A", False)]
)
def test_b20_recipes_borrow_any_product_in_1_1_and_only_a_namesake_later(series, sole, localised):
    b, c = (f'{{type="item", name="{name}", amount=1}}' for name in "bc")
    game = named(
        f"""{{type="item", name="b"}}, {{type="item", name="c"}},
        {{type="recipe", name="a", results={{{b}}}}},
        {{type="recipe", name="b", results={{{b},{c}}}, main_product="b"}},
        {{type="recipe", name="c", results={{{c}}}, main_product=""}},
        {{type="recipe", name="d", results={{{b},{c}}}}}""",
        "[item-name]; b=Bee; c=Sea; [recipe-name]; c=Sailing; d=Both; [item-description]; b=Buzzes",
        series=series,
    )
    assert titles(game, "recipe") == {"a": sole, "b": "Bee", "c": "Sailing", "d": "Both"}
    assert game.recipes["a"].localised is localised
    assert game.names.translate("__RECIPE__a__") == sole
    assert game.recipes["b"].description == ""


def test_technologies_carry_their_level_unless_they_span_several():
    game = named(
        """{type="technology", name="t"}, {type="technology", name="t-2"}, {type="technology", name="t-3"},
        {type="technology", name="t-4", max_level="infinite"}, {type="technology", name="no-key-1"}""",
        "[technology-name]; t=Tea; t-3=High tea; [technology-description]; t=Any; t-2=Second",
    )
    assert list(titles(game, "technology").values()) == ["Tea", "Tea 2", "High tea", "Tea", "No key 1"]
    assert [tech.description for tech in game.technologies.values()] == ["Any", "Second", "Any", "Any", ""]


def test_a_technology_text_may_have_a_place_for_the_level():
    game = named('{type="technology", name="t-2"}', "[technology-name]; t=Grade __1__ tea")
    assert game.technologies["t-2"].title == "Grade 2 tea"


def test_mods_are_named_by_locale_and_else_by_info_json():
    plain = mod(title="From info", description="Told in info").names
    assert (plain.name("mod", "test-mod").title, plain.description("mod", "test-mod")) == ("From info", "Told in info")
    names = mod(locale="[mod-name]\ntest-mod=Named\n[mod-description]\ntest-mod=Told").names
    assert (names.name("mod", "test-mod").title, names.description("mod", "test-mod")) == ("Named", "Told")


def test_names_that_mention_each_other_end():
    chain = "; ".join(f"n{index}=__ITEM__n{index + 1}__" for index in range(2000))
    game = named('{type="item", name="a"}, {type="item", name="n0"}', f"[item-name]; a=Big __ITEM__a__; {chain}")
    assert game.items["a"].title == "Big A"
    assert game.items["n0"].title.startswith("N")


@pytest.mark.parametrize(
    ("label", "title"),
    [("[item=b]", "Bee"), ("[img=utility/warning]", "A"), ("[color=red]Two\\nlines[/color] ", "Two lines"), ("", "A")],
)
def test_a_title_is_one_line_and_never_empty(label, title):
    assert named('{type="item", name="a"}', f"[item-name]; b=Bee; a={label}").items["a"].title == title


def test_the_game_without_its_locale_reads_well():
    game = vanilla("2.0", space_age=True)
    expected = {
        Ref("recipe", "iron-gear-wheel-recycling"): "Iron gear wheel recycling",
        Ref("item", "water-barrel"): "Water barrel",
        Ref("recipe", "empty-water-barrel"): "Water barrel emptying",
        Ref("technology", "logistics-2"): "Logistics 2",
        Ref("entity", "pump-remnants"): "Pump remnant",
        Ref("item", "parameter-3"): "Parameter 3",
    }
    assert {ref: game.get(ref).title for ref in expected} == expected
    assert not any(game.get(ref).localised for ref in expected)


def test_a_mod_is_not_blamed_for_the_games_absent_locale():
    game = named(
        """{type="item", name="a", localised_name={"shiny", {"item-name.iron-plate"}}},
        {type="item", name="b", localised_name={"?", {"item-name.copper-plate"}, "wrong"}},
        {type="item", name="c", localised_name={"shiny", {"gui.something"}}},
        {type="item", name="d", localised_name={"shiny", {"item-name.e"}}}, {type="item", name="e"},
        {type="item", name="f", place_result="tree-01"}, {type="technology", name="automation-4"}""",
        "shiny=Shiny __1__",
        on_game=True,
    )
    assert [(game.items[name].title, game.items[name].localised) for name in "abcd"] == [
        ("Shiny Iron plate", True),
        ("Copper plate", True),
        ("Shiny Something", True),
        ("Shiny E", False),
    ]
    assert game.items["f"].localised and game.technologies["automation-4"].localised


def test_names_beside_a_dump(tmp_path):
    items = {name: {"type": "item", "name": name} for name in "abc"}
    texts = {
        "names": {"a": "[color=red]Apfel[/color]", "b": 'Unknown key: "item-name.b"'},
        "descriptions": {"a": 'Press Unknown control sequence: "build".'},
    }
    (tmp_path / "data-raw-dump.json").write_text(json.dumps({"item": items}))
    (tmp_path / "item-locale.json").write_text(json.dumps(texts))
    game = load_game(LoadOptions(from_dump=tmp_path, game="none", folder=tmp_path))
    assert [(item.title, item.localised) for item in game.items.values()] == [
        ("Apfel", True),
        ("B", False),
        ("C", False),
    ]
    assert game.names.plain(game.items["a"].description) == "Press “Build”."


def test_base_game_names_equal_those_that_the_game_resolved(tmp_path):
    resolved = json.loads(reference("locale/prototype-locale-2.0.x-space-age.json").read_bytes())
    folder = shutil.copytree(game_folder("2.0"), tmp_path / "data")
    for name in ("base", "core"):
        (folder / name / "locale" / "en").mkdir(parents=True, exist_ok=True)
        shutil.copy(reference(f"locale/2.0.55/{name}.cfg"), folder / name / "locale" / "en")
    game = load_game(LoadOptions(game=str(folder), with_mods=("space-age",), folder=tmp_path))
    expected = {
        Ref(kind, name): label
        for kind, texts in resolved.items()
        for name, label in texts["names"].items()
        if game.catalog.origin(kind, name) in ("base", "core")
    }
    differing = {ref.name for ref, label in expected.items() if game.get(ref).label != label}
    assert len(expected) > 1400
    # The reference also had Space Age's own locale, which renames this research and names the fluid in these barrels.
    renamed = {f"laser-weapons-damage-{level}" for level in range(1, 8)}
    barrels = {f"{verb}fluoroketone-{state}-barrel" for verb in ("", "empty-") for state in ("cold", "hot")}
    assert differing == renamed | barrels
