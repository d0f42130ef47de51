from mkdocs_factorio.model.icons.files import icon_problem
from mkdocs_factorio.model.locale.rich_text import Mention, runs
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import load_game
from tests.support.games import EXAMPLE_MOD


def test_everything_has_a_name_an_icon_and_mentions_that_exist():
    game = load_game(LoadOptions(mods=(EXAMPLE_MOD,), game="none"))
    assert (game.problems, game.names.warnings) == ((), [])
    for kind in ("item", "fluid", "recipe", "technology", "entity", "mod-setting"):
        for prototype in game.of_type(kind).values():
            assert prototype.localised, prototype.ref
            assert icon_problem(game, prototype) is None
            mentions = [run.content for run in runs(prototype.description) if isinstance(run.content, Mention)]
            assert all(game.get(mention.ref).loaded for mention in mentions)


def test_the_german_translation_falls_back_to_english():
    game = load_game(LoadOptions(mods=(EXAMPLE_MOD,), game="none", language="de"))
    assert (game.recipes["beehive"].title, game.recipes["pollination"].title) == ("Bienenkorb", "Pollination")
