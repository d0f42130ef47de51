import subprocess
import sys

import psutil
import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua import process

pytestmark = pytest.mark.usefixtures("lua_in_child_process")


def test_a_killed_build_takes_its_lua_process_along(mod):
    folder = mod(data="log 'under way' string.find(('a'):rep(60), ('a*'):rep(40) .. 'b')")
    command = [sys.executable, "-m", "mkdocs_factorio", "dump", str(folder), "--game", "none", "--verbose"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as build:
        assert any(b"under way" in line for line in build.stderr)
        children = psutil.Process(build.pid).children(recursive=True)
        build.kill()

    def runs(child):
        try:
            return child.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    for _ in range(100):
        if not (left := list(filter(runs, children))):
            break
        psutil.wait_procs(left, timeout=0.1)
    for child in left:
        child.kill()
    assert children and not left


def test_a_process_that_just_ends_is_not_said_to_lack_memory(mod, load, monkeypatch):
    monkeypatch.setattr(process, "_command", lambda: [sys.executable, "-c", "raise SystemExit(7)"])
    with pytest.raises(FactorioError, match=r"^the process that runs Lua ended unexpectedly \(status 7\)\.$"):
        load(mod(data="local ends = true"))
