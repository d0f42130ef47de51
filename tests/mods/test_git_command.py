import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.downloads.guarded_git import run_guarded_git
from mkdocs_factorio.mods.downloads.transfer import TransferError
from mkdocs_factorio.mods.git import Repository, readable_repository_of, repository_of
from mkdocs_factorio.mods.git_command import GitResult, GitStatus, run_git
from mkdocs_factorio.options import Limits


def test_lines_go_in_and_the_watcher_sees_the_end(tmp_path):
    seen = []
    result = run_git(tmp_path, "stripspace", lines=["a  ", "b"], watch=seen.append)
    assert result == GitResult(succeeded=True, output="a\nb\n", complaint="")
    assert seen[-1] == GitStatus(is_running=False, output_bytes=4)


def test_a_failure_comes_with_git_s_complaint(tmp_path):
    result = run_git(tmp_path, "no-such-command")
    assert not result.succeeded
    assert "is not a git command" in result.complaint


def test_every_use_of_git_says_when_it_is_missing(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FactorioError, match=r"git cannot be run .* Install it, or give a folder or zip"):
        repository_of(tmp_path)
    with pytest.raises(FactorioError, match="git cannot be run"):
        Repository(tmp_path).commit_id("HEAD")
    with pytest.raises(TransferError, match=r"git cannot be run .*; install it"):
        run_guarded_git(tmp_path, "version", limits=Limits())
    assert readable_repository_of(tmp_path) is None
