import os

from tests.support.games import GAME_DATA

# Tests neither read nor fill the user's own cache, and find no game that they did not name.
os.environ["MKDOCS_FACTORIO_CACHE"] = str(GAME_DATA / "cache")
os.environ.pop("FACTORIO_PATH", None)
os.environ["NO_MKDOCS_2_WARNING"] = "true"
