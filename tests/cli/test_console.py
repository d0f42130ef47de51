"""Nothing that a mod writes reaches a terminal or a CI runner as a command."""

import json
import re
import subprocess
import sys

import pytest

from mkdocs_factorio.messages import printable
from tests.support.inline import write_mod
from tests.support.sites import run, write_project

TEXT = "zq \x1b[2J \x1b]0;x\x07 \x9b1m \r \u202e ##[error]a ##vso[task.x]b\n::error::c\n  ::stop-commands::d"
IN_LUA = '"' + "".join(f"\\{byte:03}" for byte in TEXT.encode()) + '"'
DATA = f"""
log({IN_LUA}) print({IN_LUA})
data:extend{{{{type="item", name={IN_LUA}, localised_name={IN_LUA}, stack_size=1, icon={IN_LUA}}},
  {{type="recipe", name={IN_LUA}, enabled=false, ingredients={{{{type="item", name={IN_LUA} .. "x", amount=1}}}},
    results={{{{type="item", name={IN_LUA}, amount=1}}}}}}}}
"""
COMMAND = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]|##\w*\[|^\s*::(?!(error|warning|notice) )", re.MULTILINE)


@pytest.fixture(autouse=True)
def _no_cached_load(tmp_path, monkeypatch):
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "cache"))


def assert_harmless(output):
    assert "zq" in output and COMMAND.findall(output) == [], output


@pytest.mark.parametrize(
    "command",
    [
        *("dump", "dump --raw", "build --out site", "check", "check --format github", "check --format json"),
        *("diff --against old/test-mod", "diff --against old/test-mod --changelog"),
    ],
)
def test_logs_warnings_and_results(tmp_path, command):
    write_mod(tmp_path / "old")
    result = run(*command.split(), write_mod(tmp_path, data=DATA), "--game", "none", "--verbose", cwd=tmp_path)
    assert_harmless((result.stderr_bytes + result.stdout_bytes).decode())
    assert ("github" in command) == result.stdout.startswith("::")


def test_an_error(tmp_path):
    result = run("dump", write_mod(tmp_path, data=f"error({IN_LUA})"), "--game", "none", status=1)
    assert_harmless(result.stderr_bytes.decode())


@pytest.mark.parametrize("error", [OSError(2, "absent", TEXT), ValueError(TEXT)])
@pytest.mark.parametrize("flags", [[], ["--verbose"]])
def test_a_fault_that_quotes_the_mod(tmp_path, monkeypatch, error, flags):
    def fail(_self):
        raise error

    monkeypatch.setattr("mkdocs_factorio.pipeline.project.Project.dump", fail)
    assert_harmless(run("dump", write_mod(tmp_path), "--game", "none", *flags, status=1).stderr_bytes.decode())


@pytest.mark.parametrize("data", [DATA, f"error({IN_LUA})"], ids=["warnings", "error"])
def test_under_plain_mkdocs(tmp_path, data):
    file = write_project(tmp_path, options={"mods": [str(write_mod(tmp_path, data=data))]})
    result = subprocess.run([sys.executable, "-m", "mkdocs", "build", "-v", "-f", file], capture_output=True)
    # Material prints a notice of its own, in colour, before any plugin runs.
    assert_harmless(
        (result.stderr + result.stdout).decode().partition("Loading configuration")[2].replace("\r\n", "\n")
    )


def test_json_keeps_its_value_and_words_keep_their_letters():
    assert json.loads(printable(json.dumps([TEXT], ensure_ascii=False))) == [TEXT]
    words = "Bob's ящик\u00a0中文 می\u200cشود Recipe::results\n\t## Title [x]"
    assert printable(words) == words
