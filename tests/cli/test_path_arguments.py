"""What a shell on Windows leaves to the program."""

import json
import os
import sys
from types import SimpleNamespace

import click
import pytest

from mkdocs_factorio.cli import commands, main
from tests.support.inline import write_mod
from tests.support.sites import run


def item(name):
    return f'data:extend{{{{type="item", name="{name}", stack_size=1}}}}'


def test_a_pattern_of_names_is_not_matched_against_files_on_windows(tmp_path, monkeypatch):
    (tmp_path / "tests").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["mkdocs-factorio", "build", "--exclude", "*test*"])
    monkeypatch.setattr(commands, "_start", lambda options: sys.exit(options["exclude"]))
    with pytest.raises(SystemExit) as caught:
        main()
    assert caught.value.args == ("*test*",)


@pytest.mark.parametrize("pattern", ["mods/bee*", "~/mods/bee?", "$FOLDER/bee*"])
def test_paths_are_expanded(tmp_path, monkeypatch, pattern):
    for name in ("bee1", "bee2", "wasp"):
        write_mod(tmp_path / "mods", name, data=item(name))
    for name, value in {"HOME": tmp_path, "USERPROFILE": tmp_path, "FOLDER": tmp_path / "mods"}.items():
        monkeypatch.setenv(name, str(value))
    raw = json.loads(run("dump", "--raw", pattern, "--game", "none", cwd=tmp_path).stdout)
    assert sorted(raw["item"]) == ["bee1", "bee2"]


def test_a_name_with_brackets_stands_for_itself(tmp_path):
    for folder, name in (("v[1]", "bee"), ("v1", "wasp")):
        write_mod(tmp_path / folder, data=item(name))
    assert list(json.loads(run("dump", "--raw", "v[1]", "--game", "none", cwd=tmp_path).stdout)["item"]) == ["bee"]
    assert "matches 2" in run("dump", "--mods-dir", "v*", cwd=tmp_path, status=2).stderr
