import errno
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.pipeline.manifest import MANIFEST
from mkdocs_factorio.pipeline.output import staged_output
from tests.support.outputs import published, write
from tests.support.sites import contents, mkdocs_build, run, write_project

KILLED = """
import os, pathlib, sys
from mkdocs_factorio.pipeline.output import staged_output
with staged_output(pathlib.Path(sys.argv[1])) as staged:
    (staged / "half").write_text("half")
    os._exit(9)
"""


def test_a_second_run_replaces_our_files_and_keeps_the_users(tmp_path):
    out = tmp_path / "deep" / "site"
    write(out, index="old", gone_page="old")
    (out / "CNAME").write_text("mine")
    write(out, index="new", fresh_page="new")
    assert published(out) == {"index": "new", "fresh/page": "new", "CNAME": "mine"}
    assert not (out / "gone").exists()


def test_a_folder_that_we_did_not_write_is_refused(tmp_path):
    (tmp_path / "thesis.txt").write_text("years of work")
    with pytest.raises(FactorioError, match="did not write"):
        write(tmp_path, index="page")
    assert published(tmp_path) == {"thesis.txt": "years of work"}


def test_a_users_file_is_not_overwritten_by_a_new_page(tmp_path):
    write(tmp_path, index="old")
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(FactorioError, match="not ours"):
        write(tmp_path, index="new", notes="ours")
    assert published(tmp_path) == {"index": "old", "notes": "mine"}


@pytest.mark.parametrize("before", [{}, {"index": "old"}])
def test_a_failure_leaves_the_folder_as_it_was(tmp_path, before):
    if before:
        write(tmp_path, **before)
    found = contents(tmp_path)
    with pytest.raises(RuntimeError), staged_output(tmp_path) as staged:
        (staged / "index").write_text("half")
        raise RuntimeError
    assert contents(tmp_path) == found


def test_a_manifest_cannot_name_files_outside_the_folder(tmp_path):
    (tmp_path / "precious").write_text("kept")
    write(tmp_path / "site", index="old")
    (tmp_path / "site" / MANIFEST).write_text(
        json.dumps({"files": ["index", "../precious", str(tmp_path / "precious")]})
    )
    write(tmp_path / "site", index="new")
    assert (tmp_path / "precious").read_text() == "kept"


def test_a_killed_run_leaves_nothing_near_the_site_and_the_next_tidies_up(tmp_path, monkeypatch):
    out, temporary = tmp_path / "project" / "site", tmp_path / "temporary"
    temporary.mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", None)
    write(out, index="old")
    before = sorted(out.parent.rglob("*"))
    assert subprocess.run([sys.executable, "-c", KILLED, out]).returncode == 9
    assert sorted(out.parent.rglob("*")) == before and any(temporary.iterdir())
    write(out, index="new")
    assert not any(temporary.iterdir())


def test_what_version_0_1_left_is_taken_over(tmp_path):
    (tmp_path / ".mkdocs-factorio-ab_12xyz" / "site").mkdir(parents=True)
    (tmp_path / ".mkdocs-factorio-ab_12xyz" / "site" / "half").write_text("half")
    (tmp_path / "stale").write_text("old")
    (tmp_path / MANIFEST).write_text('{\n"files": [\n"stale"\n]\n}')
    write(tmp_path, index="new")
    assert published(tmp_path) == {"index": "new"}


def test_runs_at_the_same_time_leave_one_whole_site(tmp_path):
    sites = [{f"run{run}_page{page}": "" for page in range(40)} | {"index": str(run)} for run in range(6)]
    with ThreadPoolExecutor(len(sites)) as pool:
        list(pool.map(lambda files: write(tmp_path / "site", **files), sites))
    found = {path.replace("/", "_"): text for path, text in published(tmp_path / "site").items()}
    assert found in sites
    write(tmp_path / "site", index="last")
    assert published(tmp_path / "site") == {"index": "last"}


def test_the_folder_may_be_on_another_drive(tmp_path, monkeypatch):
    replace = os.replace

    def within_a_drive(source, target):
        if not Path(source).is_relative_to(tmp_path):
            raise OSError(errno.EXDEV, "another drive")
        replace(source, target)

    monkeypatch.setattr(os, "replace", within_a_drive)
    write(tmp_path, index="new", deep_page="new")
    assert published(tmp_path) == {"index": "new", "deep/page": "new"}


def test_mkdocs_and_our_command_take_turns_in_one_folder(tmp_path):
    file, site = write_project(tmp_path, plugins=["search"]), tmp_path / "site"
    run("build", "--out", "alone", cwd=tmp_path)
    for _ in range(2):
        assert (mkdocs_build(file) / "items" / "candle" / "index.html").exists()
        (site / "CNAME").write_text("mine")
        run("build", cwd=tmp_path)
        assert contents(site) == contents(tmp_path / "alone") | {"CNAME": b"mine"}


def test_a_failed_mkdocs_build_leaves_a_folder_that_we_can_use(tmp_path):
    (tmp_path / "hook.py").write_text("def on_post_page(html, page, **_):\n assert 'recipes' not in page.url")
    with pytest.raises(AssertionError):
        mkdocs_build(write_project(tmp_path, hooks=["hook.py"]))
    write(tmp_path / "site", index="new")
    assert published(tmp_path / "site") == {"index": "new"}
