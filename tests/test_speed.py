import gc
import os
from concurrent.futures import BrokenExecutor

import pytest

from mkdocs_factorio.speed import Worker, no_garbage_collection


def test_work_runs_in_another_process_that_imports_nothing_from_the_current_folder(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    with Worker() as worker:
        process, total = worker.submit(os.getpid), worker.submit(sum, [1, 2], start=3)
        assert process.result() != os.getpid() and total.result() == 6


def test_a_worker_that_dies_says_so():
    with Worker() as worker, pytest.raises(BrokenExecutor):
        worker.submit(os._exit, 1).result()


def test_garbage_collection_resumes():
    with no_garbage_collection():
        assert not gc.isenabled()
    assert gc.isenabled()
