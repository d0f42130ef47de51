import json
import re
import shutil
import sys

import platformdirs
import pytest
from platformdirs.unix import Unix

from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.scaffold import init_project, mods_for_init
from tests.support.inline import write_mod
from tests.support.mod_files import commit, git, options
from tests.support.runner import Runner, read_workflow
from tests.support.servers import TOKEN, USERNAME
from tests.support.workflow_linters import LINTERS, assert_linter_accepts

SOURCE = "git+https://git.example/someone/mkdocs-factorio@v1"
WORKFLOWS = ("wiki.yml", "wiki-preview.yml", "wiki-cache.yml")
OWN_BRANCH = {"github.event.pull_request.number": "7", "github.run_id": "42"}
SECRETS = {"secrets.FACTORIO_USERNAME": USERNAME, "secrets.FACTORIO_TOKEN": TOKEN}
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
    sys.platform != "linux" or not (shutil.which("bash") and shutil.which("jq")),
    reason="the steps are written for Linux, and need bash and jq",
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


@pytest.mark.parametrize("linter", LINTERS)
def test_offline_checkers_accept_them(repo, tmp_path, linter):
    # With every optional part too.
    full = tmp_path / "full"
    mod = write_mod(full, "sub folder", files={"../.gitmodules": "", "../.gitattributes": "*.png filter=lfs"})
    commit(full)
    given = options(
        folder=mod, with_mods=(str(write_mod(tmp_path, "${{ odd }}\u2028name")),), portal_url="https://mirror.example"
    )
    init_project(resolve_mods(given), given, source=None)
    for root in (repo, full):
        assert {file.name for file in root.glob(".github/workflows/*")} == set(WORKFLOWS)
        assert_linter_accepts(linter, root)


@pytest.mark.parametrize("name", WORKFLOWS)
def test_no_job_both_runs_the_mod_and_can_write(repo, name):
    workflow = read_workflow(repo, name)
    assert workflow["permissions"] == {}
    assert "pull_request_target" not in json.dumps(workflow)
    steps = [step for job in workflow["jobs"].values() for step in job["steps"] if "secrets." in json.dumps(step)]
    assert json.dumps(workflow).count("secrets.") == json.dumps(steps).count("secrets.")
    commands = [command for step in steps for command in re.findall(r"mkdocs-factorio (\w+)", step["run"])]
    # YAML 1.1 reads the key `on` as true.
    assert commands == (["download"] if "push" in workflow[True] else [])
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
    assert "In this wiki" in (runner.temp / "wiki" / "index.html").read_text(encoding="utf-8")


def with_dependency(net, repo, folder, clause="lib"):
    """`lib` is on the portal, and in a repository that the portal names. Its item says which copy was used."""
    if not net.mods:
        source = net.repository("lib")
        for major in (1, 2):
            data = f'data:extend{{{{type = "item", name = "bolt", stack_size = {major}}}}}'
            names = {"data.lua": data, "locale/en/a.cfg": "[item-name]\nbolt=Released bolt"}
            net.release("lib", f"{major}.0.0", files=names)
            commit(
                write_mod(source.parent, "lib", version=f"{major}.0.0", data=data, locale="[item-name]\nbolt=Git bolt")
            )
        net.describe("lib", source_url="https://git.example/owner/lib")
    mod = write_mod(net.folder, "gears", data=DATA.replace("AMOUNT", "2"), dependencies=[clause])
    shutil.copytree(mod, repo / folder, dirs_exist_ok=True)
    commit(repo)


def set_up_and_clone(net, tmp_path, folder, clause="lib"):
    """The author has the dependency in a folder of their own, which the runner's clone lacks."""
    repo = tmp_path / "author" / "repo"
    with_dependency(net, repo, folder, clause)
    given = options(folder=repo, mods_dir=write_mod(tmp_path / "author" / "my mods", "lib").parent)
    init_project(mods_for_init(given), given, source=SOURCE)
    commit(repo)
    git(tmp_path, "clone", repo, "work/repo/repo")
    shutil.rmtree(tmp_path / "author" / "my mods")
    return tmp_path / "work" / "repo" / "repo"


def bolt_page(runner):
    return (runner.temp / "wiki" / "items" / "bolt.html").read_text(encoding="utf-8")


@needs_shell
@pytest.mark.parametrize(("folder", "secrets", "expected"), [(".", {}, "Git bolt"), ("src", SECRETS, "Released bolt")])
def test_a_push_publishes_a_mod_with_a_dependency(net, tmp_path, runner, folder, secrets, expected):
    checkout = set_up_and_clone(net, tmp_path, folder)
    results = succeed(runner.run(read_workflow(checkout, "wiki.yml"), "build", checkout, secrets))
    assert expected in bolt_page(runner) and git(checkout, "status", "--porcelain") == ""
    written = [file.read_bytes() for file in (runner.temp / "wiki").rglob("*") if file.is_file()]
    assert TOKEN not in str(results) and TOKEN.encode() not in b"".join(written)


@needs_shell
@pytest.mark.parametrize("folder", [".", "src"])
def test_a_fork_s_preview_shows_a_changed_dependency_without_credentials(net, tmp_path, runner, folder):
    checkout = set_up_and_clone(net, tmp_path, folder, "lib < 2.0")
    with_dependency(net, checkout, folder, "lib >= 2.0")
    succeed(runner.run(read_workflow(checkout, "wiki-preview.yml"), "preview", checkout))
    assert "Git bolt" in bolt_page(runner) and "Git bolt" in runner.summary.read_text(encoding="utf-8")
    assert "/download" not in str(net.requests)


def test_what_is_saved_is_what_is_restored_and_where_downloads_are(repo, home, monkeypatch):
    monkeypatch.delenv("MKDOCS_FACTORIO_CACHE")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setattr(platformdirs, "user_cache_dir", lambda name: Unix(name).user_cache_dir)
    expected = [f"~/{folder.relative_to(home).as_posix()}" for folder in (store.games_folder(), store.mods_folder())]
    steps = [step for name in WORKFLOWS for job in read_workflow(repo, name)["jobs"].values() for step in job["steps"]]
    assert [step["with"]["path"].split() for step in steps if "actions/cache" in step.get("uses", "")] == [expected] * 4


def test_only_a_workflow_of_its_own_is_scheduled_and_it_restores_the_cache_well_within_a_week(repo):
    assert [name for name in WORKFLOWS if "schedule" in read_workflow(repo, name)[True]] == ["wiki-cache.yml"]
    keeper = read_workflow(repo, "wiki-cache.yml")
    weekdays = [int(day) for day in keeper[True]["schedule"][0]["cron"].split()[4].split(",")]
    # GitHub may drop a scheduled run, so the one after it has to be in time too.
    in_two_weeks = [*weekdays, *(day + 7 for day in weekdays)]
    assert max(later - day for day, later in zip(weekdays, in_two_weeks[2:], strict=False)) < 7
    assert keeper["jobs"]["keep"]["steps"][0] in read_workflow(repo, "wiki-preview.yml")["jobs"]["preview"]["steps"]


@needs_shell
def test_a_preview_whose_cache_is_gone_says_how_to_fill_it(net, repo, runner, monkeypatch):
    net.release("art")
    for amount in "23":
        write_mod(repo, "gears", data=DATA.replace("AMOUNT", amount), dependencies=["art"])
        commit(repo)
    monkeypatch.setenv("GITHUB_EVENT_NAME", "pull_request")
    succeed(runner.run(read_workflow(repo, "wiki-preview.yml"), "preview", repo))
    report = runner.summary.read_text(encoding="utf-8")
    assert "goes without art" in report and "FACTORIO_TOKEN" not in report
    assert f'run the workflow "{read_workflow(repo, "wiki.yml")["name"]}"' in report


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
