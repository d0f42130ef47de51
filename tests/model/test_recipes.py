import pytest

from mkdocs_factorio.model.prototypes import Ref
from tests.support.models import mod, vanilla

ITEMS = """
data:extend{
  {type="item", name="a", stack_size=1, subgroup="first", icon="__test-mod__/a.png", icon_size=64},
  {type="item", name="b", stack_size=1, subgroup="second", icon="__test-mod__/b.png", icon_size=64},
  {type="fluid", name="f", default_temperature=15},
}
"""
B = '{type="item", name="b", amount=1}'


def load(fields, series="2.0", **details):
    return mod(f'{ITEMS} data:extend{{{{type="recipe", name="r", {fields}}}}}', series=series, **details)


def recipe(fields, series="2.0", **details):
    return load(fields, series, **details).recipes["r"]


def amounts(entries):
    return [(entry.ref.name, pytest.approx(entry.amount)) for entry in entries]


def test_defaults():
    plain = recipe(f"results={{{B}}}")
    assert (plain.time, plain.enabled, plain.categories, plain.ingredients) == (0.5, True, ("crafting",), ())
    assert (plain.allow_decomposition, plain.allow_productivity, plain.hidden) == (True, False, False)


def test_short_and_long_forms_of_1_1_are_the_same_recipe():
    short = recipe('ingredients={{"a", 2}}, result="b", result_count=3', "1.1")
    long = recipe('ingredients={{name="a", amount=2}}, results={{type="item", name="b", amount=3}}', "1.1")
    assert short == long
    assert (amounts(short.ingredients), amounts(short.products)) == ([("a", 2)], [("b", 3)])


def test_results_beat_result():
    assert amounts(recipe('result="a", results={{"b", 2}}', "1.1").products) == [("b", 2)]


@pytest.mark.parametrize(
    ("blocks", "normal", "expensive"),
    [
        ("normal=CHEAP, expensive=DEAR", (1, True), (5, True)),
        ("normal=CHEAP", (1, True), (1, True)),
        ("expensive=DEAR", (5, True), (5, True)),
        ("normal=false, expensive=DEAR", (5, False), (5, True)),
        ("normal=CHEAP, expensive=false", (1, True), (1, False)),
    ],
)
def test_difficulties(blocks, normal, expensive):
    for name, amount in (("CHEAP", 1), ("DEAR", 5)):
        blocks = blocks.replace(name, f'{{ingredients={{{{"a", {amount}}}}}, result="b"}}')
    fields = f'enabled=false, energy_required=9, ingredients={{{{"a", 99}}}}, {blocks}'
    for difficulty, wanted, other in (("normal", normal, expensive), ("expensive", expensive, normal)):
        found = recipe(fields, "1.1", options={"difficulty": difficulty})
        assert (found.ingredients[0].amount, found.enabled, found.time) == (*wanted, 0.5)
        variant = found.other_difficulty
        assert (variant and (variant.ingredients[0].amount, variant.enabled)) == (None if other == wanted else other)


@pytest.mark.parametrize(
    ("series", "product", "expected"),
    [
        ("1.1", "amount_min=1, amount_max=4, probability=0.5", 1.25),
        ("1.1", 'amount="20"', 20),
        ("1.1", "amount=2, extra_count_fraction=0.5", 2),
        ("2.0", "amount=2.9", 2),
        ("2.0", "amount=3, amount_min=1, amount_max=9", 3),
        ("2.0", "amount_min=4, amount_max=2", 4),
        ("2.0", "amount=0, extra_count_fraction=0.5", 0.5),
        ("2.0", "amount=1, extra_count_fraction=0.5, probability=0.5", 0.75),
        ("2.0", "amount=1, independent_probability=0.5", 1),
        ("2.1", "amount=1, probability=0.5", 1),
        ("2.1", "amount=2, independent_probability=0.5, shared_probability={min=0.25, max=0.5}", 0.25),
    ],
)
def test_expected_yield(series, product, expected):
    assert amounts(recipe(f'results={{{{type="item", name="b", {product}}}}}', series).products) == [("b", expected)]


def test_a_product_listed_twice_counts_twice():
    twice = recipe(f'results={{{B}, {{type="item", name="b", amount=1, probability=0.99}}}}')
    assert sum(product.amount for product in twice.products) == 1.99


def test_fluids_keep_fractions_and_temperatures():
    hot = recipe(
        'ingredients={{type="fluid", name="f", amount=2.5, minimum_temperature=100}},'
        'results={{type="fluid", name="f", amount=0.5, temperature=500}}'
    )
    (taken,), (given,) = hot.ingredients, hot.products
    assert (taken.amount, taken.minimum_temperature, taken.maximum_temperature) == (2.5, 100, None)
    assert (given.amount, given.temperature) == (0.5, 500)


def test_a_list_with_holes_is_read_whole():
    holed = recipe(f'ingredients={{[3]={{type="item", name="a", amount=1}}, extra={B}}}, results={{}}')
    assert amounts(holed.ingredients) == [("a", 1), ("b", 1)]


@pytest.mark.parametrize(("written", "enabled"), [('"false"', False), ('""', False), ("0", False), ('"true"', True)])
def test_1_1_converts_booleans(written, enabled):
    assert recipe(f'enabled={written}, result="b"', "1.1").enabled is enabled


@pytest.mark.parametrize(
    ("series", "categories"), [("1.1", ("one",)), ("2.0", ("one", "two")), ("2.1", ("three", "four"))]
)
def test_each_version_reads_only_its_own_category_fields(series, categories):
    fields = f'category="one", additional_categories={{"two"}}, categories={{"three", "four"}}, results={{{B}}}'
    assert recipe(fields, series).categories == categories


def test_2_0_ignores_what_it_dropped():
    leftover = recipe('result="b", normal={result="a", energy_required=7}')
    assert (leftover.products, leftover.time) == ((), 0.5)


@pytest.mark.parametrize(
    ("fields", "main"),
    [
        (f"results={{{B}}}", "b"),
        (f'results={{{B}}}, main_product=""', None),
        (f'results={{{B}, {{type="item", name="a", amount=1}}}}', None),
        (f'results={{{B}, {{type="item", name="a", amount=1}}}}, main_product="a"', "a"),
    ],
)
def test_icon_and_subgroup_follow_the_main_product(fields, main):
    game = load(fields)
    found = game.recipes["r"]
    assert found.main_product == (main and Ref("item", main))
    assert (found.icon, found.subgroup) == ((game.items[main].icon, game.items[main].subgroup) if main else (None, ""))


def test_catalysts_are_derived_in_1_1_and_stated_later():
    for series in ("1.1", "2.0", "2.1"):
        products = vanilla(series).recipes["kovarex-enrichment-process"].products
        assert [(one.amount, one.ignored_by_productivity) for one in products] == [(41, 40), (2, 2)]


def test_unusual_properties_are_kept():
    fields = f"results={{{B}}}, allow_speed=false, maximum_productivity=3, requester_paste_multiplier=4"
    assert recipe(fields).properties == {"allow_speed": False, "requester_paste_multiplier": 4}


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_the_real_game(series):
    game = vanilla(series)
    circuit = game.recipes["advanced-circuit"]
    assert sorted(amounts(circuit.ingredients)) == [("copper-cable", 4), ("electronic-circuit", 2), ("plastic-bar", 2)]
    assert (circuit.time, circuit.enabled, circuit.allow_productivity, circuit.mod) == (6, False, True, "base")
    assert not game.recipes["inserter"].allow_productivity
    assert amounts(game.recipes["uranium-processing"].products) == [("uranium-235", 0.007), ("uranium-238", 0.993)]
    assert game.problems == ()


@pytest.mark.parametrize("series", ["1.1", "2.0", "2.1"])
def test_machines_need_the_category_and_the_fluid_boxes(series):
    game = vanilla(series)

    def machines(name):
        return {machine.name for machine in game.machines_for(game.recipes[name])}

    assemblers = {"assembling-machine-2", "assembling-machine-3"}
    assert machines("iron-gear-wheel") == {"character", "assembling-machine-1", *assemblers}
    assert machines("processing-unit") == assemblers
    assembler = game.machines["assembling-machine-2"]
    assert (assembler.speed, assembler.energy_usage, assembler.module_slots) == (0.75, 150_000, 2)
    assert (assembler.energy_source.drain, game.footprint(assembler.ref)) == (5000, (3, 3))
    assert game.items["coal"].fuel_value == 4e6
