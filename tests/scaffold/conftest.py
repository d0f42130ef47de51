import pytest

from tests.support.mod_files import isolate


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path_factory):
    return isolate(monkeypatch, tmp_path_factory.mktemp("machine"))
