"""The workflow that runs this repository's checks on GitHub."""

import pytest

from tests.support.games import ROOT
from tests.support.runner import read_workflow
from tests.support.workflow_linters import LINTERS, assert_linter_accepts


@pytest.mark.parametrize("linter", LINTERS)
def test_linters_accept_it(linter):
    assert_linter_accepts(linter, ROOT)


def test_it_runs_the_checks_with_the_references_on_every_system():
    job = read_workflow(ROOT, "checks.yml")["jobs"]["checks"]
    systems = {entry["system"].partition("-")[0] for entry in job["strategy"]["matrix"]["include"]}
    assert systems == {"ubuntu", "windows", "macos"}
    assert job["steps"][-1]["run"] == ".ci/run --fetch-references"
