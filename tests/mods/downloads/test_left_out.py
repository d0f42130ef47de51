"""Without credentials: which dependencies are found in git, which are left out, and which stop the build."""

import shutil
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

from mkdocs_factorio.cli import main
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.loader import run_stages
from mkdocs_factorio.mods.downloads import remote
from mkdocs_factorio.mods.downloads.transfer import TransferError
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import Limits
from tests.support.inline import write_mod
from tests.support.mod_files import commit, fetched, names, options, resolve, write_mod_list, zip_mod

URL = "https://git.example/owner/lib"
ITEM = 'data:extend{{type = "item", name = "own", stack_size = 1}}'
LIMITING = b"ERR GitHub is temporarily limiting some unauthenticated downloads. Please retry later or authenticate."
THROTTLED = {
    "401": (401, b"", {"WWW-Authenticate": "Basic"}),
    "403": (403, b""),
    "429": (429, b""),
    "remote error": (
        200,
        b"%04x%s" % (len(LIMITING) + 4, LIMITING),
        {"Content-Type": "application/x-git-upload-pack-advertisement"},
    ),
}


@pytest.fixture
def mod(net, tmp_path, monkeypatch):
    """The current folder's mod, which requires `lib`. That is on the portal, which names no source for it."""
    net.release("lib")
    monkeypatch.chdir(write_mod(tmp_path, "mod", data=ITEM, dependencies=["lib"]))
    return Path.cwd()


def publish(net, name="lib", **info):
    commit(write_mod(net.repository(name).parent, name, **info))


def run(*arguments):
    return CliRunner().invoke(main, [*arguments, "--game", "none"])


def test_the_build_goes_on_says_so_twice_and_fails_strict(mod, tmp_path):
    result = run("build", "--download", "--out", str(tmp_path / "site"))
    assert result.exit_code == 0 and result.stderr.count("Warning: The wiki goes without lib") == 1
    assert "Built without lib, so" in (tmp_path / "site" / "index.html").read_text(encoding="utf-8")
    assert run("dump", "--download", "--strict").exit_code == 1
    allowed = run("build", "--download", "--strict", "--allow-missing", "lib", "--out", str(tmp_path / "other"))
    assert allowed.exit_code == 0 and "These required mods are left out: lib." in allowed.stderr
    assert "Built without lib, so" in (tmp_path / "other" / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("repository", ["absent", "other", "lib"])
def test_a_source_that_surely_lacks_the_mod_is_no_source(net, mod, repository):
    publish(net, "other")
    publish(net, series="1.1")
    net.describe("lib", source_url=f"https://git.example/owner/{repository}")
    mod_set = resolve(download=True)
    assert list(mod_set.missing) == ["lib"] and f"owner/{repository} cannot be used" in mod_set.warnings[0]


@pytest.mark.parametrize(
    "fields",
    [
        {"source_url": "http://git.example/owner/lib"},
        {"source_url": " git.example/owner/lib/tree/main"},
        {"homepage": "git.example/owner/lib/issues"},
        {"source_url": "https://git.example/owner/absent", "homepage": URL},
        {"source_url": "ask me", "homepage": URL},
    ],
)
def test_sources_as_authors_type_them(net, mod, fields):
    publish(net)
    net.describe("lib", **fields)
    assert resolve(download=True).downloads["lib"].repository == URL


@pytest.mark.parametrize("answer", THROTTLED.values(), ids=THROTTLED)
def test_throttling_is_named_and_waited_out(net, mod, answer):
    publish(net)
    net.describe("lib", source_url=URL)
    working, net.files.routes["/git/"] = net.files.routes["/git/"], answer
    with pytest.raises(FactorioError, match="limiting downloads for now") as caught:
        resolve(download=True)
    assert "does not exist" not in str(caught.value)
    net.files.routes["/git/"] = [answer, answer, working]
    assert names(resolve(download=True)) == ["lib", "mod"]


@pytest.mark.parametrize("host", ["portal", "git", "git, fetched before"])
def test_an_outage_is_no_reason_to_go_without(net, mod, host):
    publish(net, series="1.1")
    net.describe("lib", source_url=URL)
    if host == "git, fetched before":
        resolve(download=True)
    if host == "portal":
        net.portal.routes["/api/mods/lib/full"] = (503, b"")
    net.files.routes["/git/"] = (503, b"")
    with pytest.raises(FactorioError, match=r"cannot be (asked|used)"):
        resolve(download=True)


@pytest.mark.parametrize(("page_status", "status"), [(404, 404), (429, 401), (503, 401)])
def test_github_s_web_page_tells_a_deleted_repository_from_throttling(monkeypatch, page_status, status):
    def refusing(status):
        def refuse(*_arguments):
            raise TransferError("refused", status=status)

        return refuse

    monkeypatch.setattr(remote, "with_retries", refusing(401))
    monkeypatch.setattr(remote, "redirect_target", refusing(page_status))
    clone = remote.Clone("https://github.com/owner/lib", Limits(), is_trusted=False)
    with pytest.raises(TransferError) as caught, clone.opened():
        clone.fetch_history()
    assert caught.value.status == status


def test_a_failure_of_the_lua_leads_with_the_missing_mod(mod):
    (mod / "data.lua").write_text("error('no paint')")
    with pytest.raises(FactorioError) as caught:
        run_stages(resolve(download=True))
    advice, _, failure = str(caught.value).rpartition("\n")
    assert advice.startswith("lib is required, but there are no credentials")
    assert all(way in advice for way in ("FACTORIO_TOKEN", "--mod-source", "--with"))
    assert "data.lua:1: " in failure and "no paint" in failure


def test_mods_with_the_same_cause_share_a_warning(net, mod, tmp_path):
    net.release("art")
    write_mod(tmp_path, "mod", data=ITEM, dependencies=["lib", "art"])
    (warning,) = resolve(download=True).warnings
    assert warning.startswith("The wiki goes without art, lib: ")


def test_a_repository_that_lags_behind_the_portal_leads_to_credentials(net, mod, tmp_path):
    publish(net)
    net.release("lib", "2.0.0")
    net.describe("lib", source_url=URL)
    with pytest.raises(FactorioError, match=r"there is 1\.0\.0\. Those are .* repository\. .*FACTORIO_TOKEN"):
        fetched(tmp_path, "lib >= 2.0")


def test_what_is_asked_for_by_name_or_is_unknown_is_not_dropped(mod, tmp_path):
    with pytest.raises(FactorioError, match="no credentials"):
        resolve(download=True, with_mods=("lib",))
    with pytest.raises(FactorioError, match="knows no such mod"):
        fetched(tmp_path, "misspelt")


def test_a_recommended_mod_that_would_go_without_is_not_loaded(mod, tmp_path):
    zip_mod(tmp_path, "addon", dependencies=["lib"])
    mod_set = resolve(write_mod(tmp_path, "mod", dependencies=["+ addon"]), download=True)
    assert (names(mod_set), mod_set.warnings) == (["mod"], ())


def test_a_pack_goes_without_a_listed_mod_and_warns_once(mod, tmp_path):
    write_mod_list(tmp_path, "mod", "lib")
    (mod / "info.json").write_text('{"name": "mod", "version": "1.0.0", "factorio_version": "2.0"}')
    (warning,) = resolve(folder=tmp_path, download=True).warnings
    assert warning.startswith("The wiki goes without lib")


def test_a_reload_does_not_ask_again(net, mod):
    first = resolve(download=True)
    net.forget_requests()
    assert (resolve_mods(options(download=True), previous=first), net.requests) == (first, [])


def test_a_lock_does_not_record_that_a_mod_was_left_out(net, mod):
    assert "goes without lib" in run("lock").stderr
    assert yaml.safe_load(Path("factorio-mods.lock").read_bytes())["mods"] == {}
    net.log_in()
    assert names(resolve(download=True)) == ["lib", "mod"]


def test_a_locked_release_that_cannot_be_had_is_left_out(net, mod, monkeypatch, tmp_path):
    net.log_in()
    run("lock")
    net.log_out()
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "empty cache"))
    assert list(resolve(download=True).unavailable) == ["lib"]


def test_a_diff_names_a_mod_that_either_side_goes_without(mod, tmp_path):
    old = str(shutil.copytree(mod, tmp_path / "old" / "mod"))
    both = run("diff", "--download", "--exit-code", "--against", old)
    assert both.exit_code == 0 and both.stderr.count("without lib") == 1
    write_mod(tmp_path, "mod", data=ITEM, dependencies=["base"])
    assert "The base is loaded without lib" in run("diff", "--download", "--against", old).stderr
