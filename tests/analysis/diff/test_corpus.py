import json
import os
import subprocess
import sys
import tomllib

import pytest

from tests.support.games import SHARED, corpus_arguments

_SETS_FILE = SHARED / "corpus" / "sets.toml"
SETS = [entry["id"] for entry in tomllib.loads(_SETS_FILE.read_text("utf-8"))["set"]] if _SETS_FILE.exists() else []


@pytest.mark.parametrize("name", SETS)
def test_a_set_against_its_own_dump_is_empty(name, tmp_path):
    arguments = corpus_arguments(name)

    def run(seed, *command):
        line = [sys.executable, "-m", "mkdocs_factorio", *command, *arguments]
        environment = os.environ | {"PYTHONHASHSEED": seed}
        return subprocess.run(line, check=True, capture_output=True, cwd=tmp_path, env=environment).stdout

    (tmp_path / "base.json").write_bytes(run("1", "dump"))
    report = json.loads(run("2", "diff", "--against", "base.json", "--format", "json"))
    assert report["summary"] == "No changes to the game."
    assert (report["changes"], report["effects"], report["notes"]) == ([], [], [])
