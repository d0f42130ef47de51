import json
import os
import shutil
import subprocess
import sysconfig

import pytest

from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.scaffold import init_project
from tests.support.inline import write_mod
from tests.support.mod_files import commit, git, options
from tests.support.runner import Runner, read_workflow

SOURCE = "git+https://git.example/someone/mkdocs-factorio@v1"
WORKFLOWS = ("wiki.yml", "wiki-preview.yml")
OWN_BRANCH = {"github.event.pull_request.number": "7", "github.run_id": "42"}
FORK = {
    "github.event.workflow_run.id": "42",
    "github.event.workflow_run.head_sha": "abc",
    "github.event.workflow_run.head_repository.full_name": "fork/mod",
}
DATA = """data:extend{
  {type = "item", name = "ore", stack_size = 1},
  {type = "item", name = "gear", stack_size = 1},
  {type = "recipe", name = "gear", ingredients = {{type = "item", name = "ore", amount = AMOUNT}},
   results = {{type = "item", name = "gear", amount = 1}}},
}"""

needs_shell = pytest.mark.skipif(
    os.name == "nt" or not (shutil.which("bash") and shutil.which("jq")), reason="the steps need bash and jq"
)


def write(repo, amount):
    return write_mod(repo, "gears", data=DATA.replace("AMOUNT", amount), locale="[item-name]\ngear=Brass gear")


@pytest.fixture
def repo(tmp_path):
    folder = tmp_path / "my repo"
    write(folder, "2")
    commit(folder)
    given = options(folder=folder)
    init_project(resolve_mods(given), given, source=SOURCE)
    commit(folder)
    return folder


@pytest.fixture
def runner(tmp_path):
    return Runner(tmp_path / "runner")


def check_out_pull_request(repo, amount):
    """As GitHub does it: a shallow clone of the branch merged into a base that has moved on."""
    git(repo, "switch", "--create", "$(touch-owned)")
    write(repo, amount)
    commit(repo)
    commit(repo)
    git(repo, "switch", "main")
    write_mod(repo, "unrelated", data='data:extend{{type = "item", name = "bystander", stack_size = 1}}')
    commit(repo)
    git(repo, "merge", "--no-edit", "$(touch-owned)")
    depth = read_workflow(repo, "wiki-preview.yml")["jobs"]["preview"]["steps"][0]["with"]["fetch-depth"]
    git(repo.parent, "clone", "--depth", depth, repo.as_uri(), "checkout")
    return repo.parent / "checkout"


def succeed(results):
    assert [result.stderr for result in results if result.returncode] == []
    return results


def post(runner, repo, report, workflow="wiki-preview.yml", context=OWN_BRANCH):
    (runner.temp / "report").mkdir(exist_ok=True)
    (runner.temp / "report" / "report.md").write_bytes(report)
    succeed(runner.run(read_workflow(repo, workflow), "comment", runner.temp, context))


@pytest.mark.parametrize(
    "command",
    [
        ["actionlint"],
        ["zizmor", "--offline", "--persona", "pedantic"],
        ["check-jsonschema", "--builtin-schema", "vendor.github-workflows"],
    ],
    ids=lambda command: command[0],
)
def test_offline_checkers_accept_them(repo, tmp_path, command):
    # With every optional part too.
    full = tmp_path / "full"
    mod = write_mod(full, "sub folder", files={"../.gitmodules": "", "../.gitattributes": "*.png filter=lfs"})
    commit(full)
    given = options(folder=mod, with_mods=(str(write_mod(tmp_path, "${{ odd }}\u2028name")),))
    init_project(resolve_mods(given), given, source=None)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    program = shutil.which(command[0], path=path) or pytest.skip(f"{command[0]} of the dev extra is not installed")
    for root in (repo, full):
        files = [f".github/workflows/{name}" for name in WORKFLOWS]
        result = subprocess.run(
            [program, *command[1:], *files], cwd=root, env=os.environ | {"PATH": path}, capture_output=True, text=True
        )
        assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("name", WORKFLOWS)
def test_no_job_both_runs_the_mod_and_can_write(repo, name):
    workflow = read_workflow(repo, name)
    assert workflow["permissions"] == {}
    assert "secrets." not in json.dumps(workflow) and "pull_request_target" not in json.dumps(workflow)
    for job in workflow["jobs"].values():
        assert not any("${{" in step.get("run", "") for step in job["steps"])
        if any("checkout" in step.get("uses", "") for step in job["steps"]):
            assert job["permissions"] == {"contents": "read"}
            assert job["steps"][0]["with"]["persist-credentials"] is False
        else:
            assert not any(word in step.get("run", "") for step in job["steps"] for word in ("git ", "pip ", "--game"))


@needs_shell
def test_a_push_builds_the_site_from_a_folder_beside_the_mod(tmp_path, runner):
    repo = tmp_path / "repo"
    write(repo, "2")
    commit(repo)
    (repo / "my wiki").mkdir()
    given = options("../gears", folder=repo / "my wiki")
    init_project(resolve_mods(given), given, source=SOURCE)
    succeed(runner.run(read_workflow(repo, "wiki.yml"), "build", repo))
    assert runner.pip_log.read_text() == f"-m pip install -- {SOURCE}\n"
    assert "Brass gear" in (runner.temp / "wiki" / "recipes" / "gear.html").read_text(encoding="utf-8")
    assert "Getting started" in (runner.temp / "wiki" / "index.html").read_text(encoding="utf-8")


@needs_shell
@pytest.mark.parametrize("source", ["", "mkdocs-factorio"])
def test_nothing_is_installed_without_a_source(repo, runner, source):
    workflow = read_workflow(repo, "wiki.yml")
    workflow["env"]["MKDOCS_FACTORIO_SOURCE"] = source
    (result,) = runner.run(workflow, "build", repo)
    assert result.returncode and "Set MKDOCS_FACTORIO_SOURCE" in result.stdout
    assert not runner.pip_log.exists()


@needs_shell
def test_a_pull_request_gets_a_preview_a_summary_and_a_comment(repo, runner):
    checkout = check_out_pull_request(repo, "37")
    workflow = read_workflow(repo, "wiki-preview.yml")
    succeed(runner.run(workflow, "preview", checkout))
    succeed(runner.run(workflow, "comment", runner.temp, OWN_BRANCH))
    (comment,) = runner.comments
    for text in (runner.summary.read_text(encoding="utf-8"), comment["body"]):
        assert "Brass gear" in text and "37" in text and "bystander" not in text.lower()
    assert "https://github.example/owner/mod/actions/runs/42" in comment["body"]
    assert "Brass gear" in (runner.temp / "wiki" / "changes.html").read_text(encoding="utf-8")
    assert git(checkout, "status", "--porcelain") == ""


@needs_shell
def test_a_pull_request_that_breaks_the_mod_fails_and_says_why(repo, runner):
    checkout = check_out_pull_request(repo, "error('no gears today')")
    assert runner.run(read_workflow(repo, "wiki-preview.yml"), "preview", checkout)[-1].returncode
    report = (runner.temp / "report" / "report.md").read_text(encoding="utf-8")
    assert any(line.startswith("    ") and "no gears today" in line for line in report.splitlines())
    assert runner.summary.read_text(encoding="utf-8") == report


@needs_shell
def test_one_comment_is_kept_up_to_date_and_no_other_is_touched(repo, runner):
    others = [
        {"id": 1, "issue": 7, "user": {"login": "someone"}, "body": "<!-- mkdocs-factorio --> a copy"},
        {"id": 2, "issue": 7, "user": {"login": "github-actions[bot]"}, "body": "another tool"},
    ]
    runner.set_github(comments=others)
    post(runner, repo, b"first report")
    post(runner, repo, b"second report")
    assert runner.comments[:-1] == others
    assert runner.comments[-1]["body"].endswith("\n\nsecond report")


@needs_shell
def test_a_fork_s_comment_goes_to_the_pull_request_that_github_names(repo, runner):
    def pull(number, sha, owner):
        return {"number": number, "head": {"sha": sha, "repo": owner and {"full_name": f"{owner}/mod"}}}

    strangers = [pull(1, "abc", "other"), pull(2, "newer", "fork"), pull(3, "abc", None)]
    runner.set_github(pulls=strangers)
    post(runner, repo, b"stale", "wiki.yml", FORK)
    assert runner.comments == []
    runner.set_github(pulls=[*strangers, pull(4, "abc", "fork")])
    post(runner, repo, b"fresh", "wiki.yml", FORK)
    assert [comment["issue"] for comment in runner.comments] == [4]


@needs_shell
def test_the_report_is_only_data(repo, runner):
    report = b"$(touch owned) @team &#64;team <img src=x> \\<a> ![x](y) <details>\xff" + b"x" * 300_000
    post(runner, repo, report)
    body = runner.comments[0]["body"]
    assert "$(touch owned) @\u200bteam &#64;\u200bteam &lt;img src=x> &lt;a> !\u200b[x](y) <details>" in body
    assert body.endswith("The rest is in the job summary.")
    assert not (runner.temp / "owned").exists()
