import json
import os

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.pipeline.manifest import MANIFEST
from tests.support.games import EXAMPLE_MOD
from tests.support.outputs import published, write
from tests.support.sites import contents, read, run


def test_a_second_export_keeps_an_edit_and_says_so(tmp_path):
    export = ("export", EXAMPLE_MOD, "--game", "none", "--out", tmp_path)
    run(*export)
    (tmp_path / "items" / "candle.md").write_text("Mine")
    for _ in range(2):
        assert "kept your edits to items/candle.md" in run(*export).stderr
        assert read(tmp_path, "items/candle.md") == "Mine"


@pytest.mark.parametrize("files", [{"page": "new"}, {}], ids=["replaced", "removed"])
@pytest.mark.parametrize("editable", [True, False], ids=["export", "build"])
def test_a_run_that_would_lose_an_edit_changes_nothing(tmp_path, files, editable):
    write(tmp_path, True, page="old", other="old")
    (tmp_path / "page").write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(FactorioError, match=r"were edited.*: page\."):
        write(tmp_path, editable, other="new", **files)
    assert contents(tmp_path) == before
    (tmp_path / "page").unlink()
    write(tmp_path, editable, other="new", **files)
    assert published(tmp_path) == {"other": "new", **files}


def test_other_line_ends_are_no_edit(tmp_path):
    write(tmp_path, True, page="old\n")
    (tmp_path / "page").write_bytes(b"old\r\n")
    write(tmp_path, True, page="new")
    assert published(tmp_path) == {"page": "new"}


def test_with_the_list_of_version_0_1_newer_files_are_copied_first(tmp_path, caplog):
    out = tmp_path / "wiki"
    out.mkdir()
    listed = json.dumps({"files": ["edited", "stale"]})
    for seconds, (name, text) in enumerate({"stale": "old", MANIFEST: listed, "edited": "mine"}.items()):
        (out / name).write_text(text)
        os.utime(out / name, (seconds, seconds))
    write(out, True, edited="new")
    (backup,) = tmp_path.glob("wiki-edited-*")
    assert published(out) == {"edited": "new"} and published(backup) == {"edited": "mine"}
    assert str(backup) in caplog.text
