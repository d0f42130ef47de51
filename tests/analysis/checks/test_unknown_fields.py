from dataclasses import replace

import pytest

from mkdocs_factorio.analysis.analysis import Analysis
from mkdocs_factorio.analysis.checks import run_checks
from mkdocs_factorio.api.source import read_api
from mkdocs_factorio.mods.mod import Version
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.pipeline.loading import read_game
from mkdocs_factorio.text.findings import finding_message
from tests.support.api import entry, write_api
from tests.support.models import mod


def messages(fields, *, version=(2, 0, 77), api=None):
    game = mod(f"data:extend {{{{type = 'recipe', name = 'a', {fields}}}}}")
    game = read_game(game.raw, replace(game.mod_set, game_version=Version(*version)), LoadOptions(), None)
    return [finding_message(each) for each in run_checks(Analysis(game), None, api=api) if each.rule == "unknown-field"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("result = 'a'", "Factorio 2.0 ignores `result`. It is a field of Factorio 1.1; 2.0 reads `results`."),
        ("energy_requred = 1", "Factorio 2.0 ignores `energy_requred`. Did you mean `energy_required`?"),
        ("icons = {{shine = 1}, {shine = 1}}", "Factorio 2.0 ignores `icons[1].shine` and 1 more like it."),
    ],
)
def test_what_a_known_version_ignores(fields, message):
    assert messages(fields) == [message]


def test_a_newer_game_is_not_said_to_ignore_a_field():
    (message,) = messages("shine = 1", version=(2, 0, 99))
    assert message.startswith("`shine` is not among the fields of Factorio 2.0.77. Factorio 2.0.99 is newer")


def test_a_given_api_decides_if_it_is_of_the_game_s_series(tmp_path):
    recipe = entry("RecipePrototype", typename="recipe", properties=[entry("shine", "string")])
    same, other = (read_api(write_api(tmp_path, [recipe], application_version=each)) for each in ("2.0.99", "2.1.9"))
    assert messages("shine = 1, rust = 1", version=(2, 0, 99), api=same) == ["Factorio 2.0 ignores `rust`."]
    assert messages("shine = 1", api=other) == ["Factorio 2.0 ignores `shine`."]
