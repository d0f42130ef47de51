import pytest

import mkdocs_factorio
from mkdocs_factorio import FactorioError, Game, Recipe, Ref
from tests.support.games import EXAMPLE_MOD


def test_a_script_reads_the_model():
    game = mkdocs_factorio.load(EXAMPLE_MOD, game="none", setting={"honeyworks-queen-survival": 0.5})
    recipe = game.recipes["honeycomb"]
    assert isinstance(game, Game) and isinstance(recipe, Recipe)
    assert (recipe.title, recipe.time, recipe.mod) == ("Honeycomb", 10, game.mod_set.documented[0])
    assert {product.ref: product.amount for product in recipe.products} == {
        Ref("item", "honeycomb"): 2,
        Ref("item", "queen-bee"): 0.5,
    }
    assert game.unlocked_by["honeycomb"] == ("beekeeping",)
    assert "honeycomb" in game.used_in[Ref("item", "wildflower")]


def test_a_script_reads_costs_from_the_dump():
    usual, dear = (
        mkdocs_factorio.dump(str(EXAMPLE_MOD), game="none", cost_multiplier=factor)["technologies"]["clockwork-bees"]
        for factor in (1, 3)
    )
    assert dear["cumulative_cost"][0]["amount"] > 2 * usual["cumulative_cost"][0]["amount"] > 0


def test_bad_input_raises_our_error(tmp_path):
    with pytest.raises(FactorioError, match="absent"):
        mkdocs_factorio.load(tmp_path / "absent", game="none")


def test_every_public_name_exists():
    assert [getattr(mkdocs_factorio, name).__name__ for name in mkdocs_factorio.__all__] == mkdocs_factorio.__all__
