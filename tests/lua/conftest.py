import itertools

import pytest

from mkdocs_factorio.lua.loader import run_stages
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions
from tests.support.inline import write_mod


@pytest.fixture(scope="session")
def lua_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("lua-cache")


@pytest.fixture(autouse=True)
def private_cache(lua_cache, monkeypatch):
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(lua_cache))


@pytest.fixture
def mod(tmp_path):
    """Writes a mod, each time into a new folder."""
    numbers = itertools.count()
    return lambda name="test-mod", **contents: write_mod(tmp_path / str(next(numbers)), name, **contents)


@pytest.fixture
def load(tmp_path):
    def load(*mods, game="none", with_mods=(), allow_missing=(), **keywords):
        options = LoadOptions(mods, str(game), with_mods, allow_missing=allow_missing, folder=tmp_path)
        return run_stages(resolve_mods(options), **keywords)

    return load


@pytest.fixture
def run(mod, load):
    """What `code` returns when it runs in a mod's data.lua."""

    def run(code, *others, name="test-mod", game="none", **contents):
        data = (
            f"local function main(...) {code}\nend data:extend {{{{type = 'probe', name = 'probe', value = main()}}}}"
        )
        return load(mod(name, data=data, **contents), *others, game=game).prototypes["probe"]["probe"].get("value")

    return run
