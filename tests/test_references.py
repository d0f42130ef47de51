"""Our dumps against the real game's, with the nearest game version that the package index has.

Only where nothing that is compared changed in between. The exact versions need clones: see tests/lua/test_corpus.py.
"""

import subprocess
import sys

import pytest

from tests.support.games import GAMES, game_in_wheel, shared
from tests.support.sites import run


@pytest.mark.parametrize(
    ("reference", "game", "flags"),
    [
        ("dump-1.1.101-base.json.gz", GAMES["1.1"], ["--raw"]),
        ("factoriolab-1.1.109-base-normal.json", GAMES["1.1"], []),
        ("factoriolab-1.1.109-base-expensive.json", GAMES["1.1"], ["--difficulty", "expensive"]),
        ("foreman2-2.0.13-base.json", ("2.0.0", "2.0.29"), []),
    ],
)
def test_nothing_differs_from_the_game(reference, game, flags):
    compare = [sys.executable, shared("reference/compare"), shared(f"reference/game/{reference}")]
    ours = run("dump", "--game", game_in_wheel(*game), *flags).stdout
    report = subprocess.run(compare, input=ours, capture_output=True, text=True, check=False).stdout
    assert report.startswith("0 of "), report
