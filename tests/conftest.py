"""Keeps the tests apart from this machine's game and cache, and spares them work that proves nothing."""

import functools
import gc
import os
import sys
from pathlib import Path

import jinja2
import material
import pytest

from mkdocs_factorio.lua import loader, process
from tests.support.games import GAME_DATA
from tests.support.lua_in_process import run_job_in_process

_LONGEST_TEXT_IN_NAME = 200

# Tests neither read nor fill the user's own cache, and find no game that they did not name.
os.environ["MKDOCS_FACTORIO_CACHE"] = str(GAME_DATA / "cache")
os.environ.pop("FACTORIO_PATH", None)
os.environ["NO_MKDOCS_2_WARNING"] = "true"
# Containers often set this, and then each command that a test starts would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False


def pytest_make_parametrize_id(val):
    """Shorten a long text in a test's name. The name goes into an environment variable, which Windows limits."""
    if isinstance(val, str | bytes) and len(val) > _LONGEST_TEXT_IN_NAME:
        return f"{val[:60]!a}..."
    return None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol():
    """Collect garbage only between tests, and never look again at what a test left in a cache.

    The cached games are millions of objects, and one walk over them all takes up to 20 seconds.
    """
    gc.disable()
    try:
        return (yield)
    finally:
        gc.collect(0)
        gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def lua_in_process():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(loader, "run_job", run_job_in_process)
        yield


@pytest.fixture
def lua_in_child_process(monkeypatch):
    """Run Lua as the product does, for tests of the child process, its limits and its safety."""
    monkeypatch.setattr(loader, "run_job", process.run_job)


@pytest.fixture(scope="session", autouse=True)
def material_icons_unlisted():
    """Spare each build the listing of Material's 14,000 icons, which MkDocs then drops for their folder's name."""
    list_templates = jinja2.FileSystemLoader.list_templates

    def list_folder(folder):
        return list_templates(jinja2.FileSystemLoader(folder))

    material_folder = Path(material.__file__).with_name("templates")

    @functools.cache
    def list_material():
        return [name for name in list_folder(material_folder) if not name.startswith(".icons/")]

    def list_without_icons(loader):
        names = set()
        for folder in loader.searchpath:
            names.update(list_material() if Path(folder) == material_folder else list_folder(folder))
        return sorted(names)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jinja2.FileSystemLoader, "list_templates", list_without_icons)
        yield
