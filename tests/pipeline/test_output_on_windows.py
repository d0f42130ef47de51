"""Windows' refusals, simulated: files that are open elsewhere, and paths of 260 characters."""

import builtins
import io
import os
from functools import partial
from pathlib import Path

import pytest

from mkdocs_factorio.disk import paths
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.pipeline import output
from tests.support.inline import write_mod
from tests.support.outputs import published, write
from tests.support.sites import mkdocs_build, run, write_project


def refuse(monkeypatch, functions, check):
    """`check` sees every path that one of the functions is given, and raises for those that are refused."""

    def guarded(function, *arguments, **options):
        for argument in arguments[:2]:
            if isinstance(argument, str | os.PathLike):
                check(os.fspath(argument))
        return function(*arguments, **options)

    for module, name in functions:
        monkeypatch.setattr(module, name, partial(guarded, getattr(module, name)))


@pytest.fixture
def hold_open(monkeypatch):
    monkeypatch.setattr(output.time, "sleep", lambda _seconds: None)
    held = {}

    def hold(file, times=1000, *, exclusively=False):
        def check(path):
            if Path(path) == file and held.get(file):
                held[file] -= 1
                raise PermissionError(13, "in use", path)

        held[file] = times
        refuse(monkeypatch, [(os, "replace"), (os, "unlink"), *[(builtins, "open")] * exclusively], check)
        return held.clear

    return hold


@pytest.mark.parametrize("how", [{"times": 3, "exclusively": True}, {}], ids=["by a scanner", "by a server"])
def test_an_open_file_is_replaced(tmp_path, hold_open, how):
    write(tmp_path, index="old")
    hold_open(tmp_path / "index", **how)
    write(tmp_path, index="new")
    assert published(tmp_path) == {"index": "new"}


def test_files_that_stay_open_are_named_and_left_to_the_next_run(tmp_path, hold_open, caplog):
    write(tmp_path, index="old", other="old", stale="old")
    hold_open(tmp_path / "stale")
    close = hold_open(tmp_path / "index", exclusively=True)
    with pytest.raises(FactorioError, match="open in another program: index"):
        write(tmp_path, index="new", other="new")
    assert "will remove them: stale" in caplog.text
    close()
    assert published(tmp_path) == {"index": "old", "other": "new", "stale": "old"}
    write(tmp_path, index="new", other="new")
    assert published(tmp_path) == {"index": "new", "other": "new"}


@pytest.mark.skipif(os.name == "nt", reason="the limit is simulated with POSIX paths")
@pytest.mark.parametrize("command", ["build", "export", "mkdocs"])
def test_paths_beyond_260_characters(tmp_path, monkeypatch, command):
    def check(path):
        if len(path) >= 260 and not path.startswith("//"):
            raise FileNotFoundError(2, "the path is too long", path)

    def build(name):
        mod = write_mod(tmp_path, data=f'data:extend{{{{type="item", name="{name}", stack_size=1}}}}')
        if command == "mkdocs":
            mkdocs_build(write_project(tmp_path, options={"mods": [str(mod)]}, site_dir=str(out)))
        else:
            run(command, mod, "--game", "none", "--out", out)

    out = tmp_path / ("deep" * 15)
    with monkeypatch.context() as windows:
        # A second slash stands for the prefix that lifts the limit.
        windows.setattr(paths, "_IS_WINDOWS", True)
        windows.setattr(paths, "extended_length", lambda path: "//" + str(Path(path).absolute()).lstrip("/"))
        functions = [(os, name) for name in ("mkdir", "replace", "stat", "lstat", "unlink", "scandir")]
        refuse(windows, [*functions, (builtins, "open"), (io, "open")], check)
        build("a" * 199)
        build("b" * 199)
    assert sorted(path.name[:3] for path in (out / "items").iterdir()) == ["bbb", "ind"]
