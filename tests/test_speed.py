import contextlib
import gc
import os
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor

import psutil
import pytest

from mkdocs_factorio.speed.garbage import no_garbage_collection
from mkdocs_factorio.speed.worker import Worker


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
    gc.enable()
    with no_garbage_collection():
        assert not gc.isenabled()
    assert gc.isenabled()


def test_a_busy_worker_ends_with_a_parent_that_is_killed():
    script = (
        "import os, time; from mkdocs_factorio.speed.worker import Worker; worker = Worker(); "
        "process = worker.submit(os.getpid).result(); worker.submit(time.sleep, 60); "
        "time.sleep(0.2); print(process, flush=True); time.sleep(60)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    with contextlib.suppress(psutil.NoSuchProcess):
        for _ in range(200):
            if worker.status() == psutil.STATUS_ZOMBIE:
                return
            time.sleep(0.05)
        worker.kill()
        pytest.fail("the worker is still running")
