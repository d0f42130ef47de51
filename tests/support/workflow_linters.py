"""Runs the linters of GitHub workflows, none of which needs the network."""

import os
import shutil
import subprocess
import sysconfig

import pytest

# Each with its flags.
LINTERS = {
    "actionlint": [],
    "zizmor": ["--offline", "--persona", "pedantic"],
    "check-jsonschema": ["--builtin-schema", "vendor.github-workflows"],
}


def assert_linter_accepts(linter, repository):
    """Assert that the linter finds no fault in any workflow of the repository."""
    files = sorted(file.relative_to(repository) for file in repository.glob(".github/workflows/*.yml"))
    assert files
    # actionlint looks for shellcheck on PATH.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    program = shutil.which(linter, path=path) or pytest.skip(f"{linter} of the dev extra is not installed")
    result = subprocess.run(
        [program, *LINTERS[linter], *files],
        cwd=repository,
        env=os.environ | {"PATH": path},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert result.returncode == 0, result.stdout + result.stderr
