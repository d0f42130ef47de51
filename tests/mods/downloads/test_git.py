import logging
import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from mkdocs_factorio.cache import cache_directory
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.downloads import addresses, remote
from mkdocs_factorio.mods.downloads.pins import is_from_source
from mkdocs_factorio.mods.downloads.transfer import TransferError
from mkdocs_factorio.options import Limits
from tests.support.inline import write_mod
from tests.support.mod_files import commit, fetched, git, resolve

URL = "https://git.example/owner/lib"


@pytest.fixture
def repo(net):
    return net.repository("lib")


def publish(repo, version, data="", *, series="2.0", folder=".", **more):
    written = write_mod(repo.parent / "scratch", "lib", version=version, series=series, data=data or version, **more)
    shutil.copytree(written, repo / folder, dirs_exist_ok=True)
    shutil.rmtree(written)
    return commit(repo)


def lib(tmp_path, clause="lib", source=URL, **others):
    mod = write_mod(tmp_path, "mod", dependencies=[clause])
    return resolve(mod, download=True, mod_sources={"lib": str(source)} if source else {}, **others).get("lib")


def data(*arguments, **others):
    return lib(*arguments, **others).files.read("data.lua").decode()


@pytest.mark.parametrize("spelling", ["address", "path", "file"])
def test_the_newest_commit_that_fits_wherever_the_mod_lay(repo, tmp_path, spelling):
    publish(repo, "1.0.0")
    publish(repo, "1.0.0", "the last of 1.0")
    (repo / "info.json").write_text("{ broken")
    commit(repo)
    git(repo, "rm", "info.json", "data.lua")
    publish(repo, "9.0.0", "a sample", folder="tests/sample")
    publish(repo, "1.1.0", folder="mods/é lib")
    publish(repo, "1.1.0", "the last for 2.0", folder="mods/é lib")
    publish(repo, "2.0.0", series="2.1", folder="mods/é lib")
    source = {"address": URL, "path": repo, "file": repo.as_uri()}[spelling]
    assert data(tmp_path, source=source) == "the last for 2.0"
    assert data(tmp_path, "lib < 1.1", source) == "the last of 1.0"


def test_other_branches_count_once_the_default_one_has_moved_on(repo, tmp_path, monkeypatch):
    with monkeypatch.context() as long_ago:
        long_ago.setenv("GIT_COMMITTER_DATE", "2020-01-01T00:00:00Z")
        publish(repo, "0.1.0")
        git(repo, "switch", "--create", "abandoned")
        publish(repo, "4.0.0")
        git(repo, "switch", "main")
    publish(repo, "1.0.0")
    git(repo, "switch", "--create", "maintenance")
    publish(repo, "1.0.1")
    git(repo, "switch", "--create", "experiment", "main")
    publish(repo, "1.0.0", "unfinished")
    git(repo, "switch", "main")
    assert data(tmp_path) == "1.0.0"
    publish(repo, "2.0.0", series="2.1")
    assert (data(tmp_path), data(tmp_path, "lib = 1.0.0")) == ("1.0.1", "1.0.0")


def test_a_ref_pins_a_commit(repo, tmp_path):
    first = publish(repo, "1.0.0")
    git(repo, "tag", "--annotate", "v1", "--message", "v1")
    git(repo, "branch", "release/1")
    publish(repo, "2.0.0")
    assert {data(tmp_path, source=f"{URL}@{ref}") for ref in ("v1", "release/1", first, first[:8])} == {"1.0.0"}
    with pytest.raises(FactorioError, match=r"No release of lib fits.*there is 1\.0\.0\."):
        lib(tmp_path, "lib >= 2.0", f"{URL}@v1")
    with pytest.raises(FactorioError, match="no branch, tag or commit '--output=x'"):
        lib(tmp_path, source=f"{URL}@--output=x")


def test_a_clone_on_this_machine_offers_the_branches_that_it_has_fetched(repo, tmp_path, caplog):
    publish(repo, "2.0.0", series="2.1")
    git(repo, "switch", "--create", "backport")
    publish(repo, "1.0.0")
    git(repo, "switch", "main")
    git(tmp_path, "clone", repo, "far/away/clone")
    assert {data(tmp_path, source=f"far/away/clone{ref}") for ref in ("", "@backport")} == {"1.0.0"}
    with caplog.at_level(logging.INFO):
        lib(tmp_path, "base", "far/away/clone")
    assert "The source of lib is not used" in caplog.text


def test_only_the_files_of_the_chosen_commit_that_a_wiki_reads_are_fetched(repo, tmp_path):
    publish(repo, "1.0.0", files={"old.png": os.urandom(300_000)})
    git(repo, "rm", "old.png")
    names = {"icon.png": "x", "aux.lua": "", "A.lua": "", "sound.ogg": os.urandom(300_000)}
    publish(repo, "2.0.0", files=names if os.name != "nt" else {"icon.png": "x"})
    assert {"icon.png", "info.json"} <= set(lib(tmp_path).files.paths())
    assert sum(file.stat().st_size for file in cache_directory().rglob("*") if file.is_file()) < 100_000


@pytest.mark.parametrize("is_local", [True, False])
def test_a_mirror_may_lack_pictures_but_not_lua(repo, tmp_path, is_local):
    def drop(path):
        blob = git(repo, "rev-parse", f"HEAD:{path}")
        (file := repo / ".git" / "objects" / blob[:2] / blob[2:]).chmod(0o600)
        file.unlink()

    publish(repo, "1.0.0")
    publish(repo, "2.0.0", files={"large.png": "large"})
    drop("large.png")
    assert lib(tmp_path, source=repo if is_local else URL).files.paths() == ["data.lua", "info.json"]
    git(repo, "reset", "--hard", "HEAD~1")
    drop("data.lua")
    with pytest.raises(FactorioError, match=r"it lacks data\.lua"):
        lib(tmp_path, source=repo if is_local else URL)


def test_a_server_that_cannot_filter(net, repo, tmp_path):
    git(repo, "config", "uploadpack.allowFilter", "false")
    publish(repo, "1.0.0")
    assert data(tmp_path) == "1.0.0"


@pytest.mark.skipif(os.name == "nt", reason="making links needs a privilege on Windows")
def test_links_and_submodules_bring_their_files(net, repo, tmp_path, caplog):
    shared = net.repository("shared")
    (shared / "x.lua").write_text("from the submodule")
    pinned = commit(shared)
    publish(repo, "1.0.0", folder="src")
    (repo / "common.lua").write_text("from the repository")
    (repo / "src" / "common.lua").symlink_to("../common.lua")
    (tmp_path / "private.lua").write_text("from this machine")
    (repo / "src" / "out.lua").symlink_to(tmp_path / "private.lua")
    urls = {"shared": "../shared", "local": shared}
    rows = (f'[submodule "{name}"]\npath = src/{name}\nurl = {url}\n' for name, url in urls.items())
    (repo / ".gitmodules").write_text("".join(rows))
    for name in urls:
        (repo / "src" / name).mkdir()
        git(repo, "update-index", "--add", "--cacheinfo", f"160000,{pinned},src/{name}")
    commit(repo)
    net.files.routes["/git/owner/shared/"] = (503, b"")
    with caplog.at_level(logging.INFO):
        assert lib(tmp_path).files.read("shared/x.lua") is None
    del net.files.routes["/git/owner/shared/"]
    files = lib(tmp_path).files
    found = [files.read(path) for path in ("shared/x.lua", "common.lua", "out.lua", "local/x.lua")]
    assert found == [b"from the submodule", b"from the repository", None, None]
    assert "submodule src/local" in caplog.text and "submodule src/shared" in caplog.text
    net.forget_requests()
    assert (lib(tmp_path, source=repo).files.read("shared/x.lua"), net.requests) == (None, [])


def test_without_credentials_the_portal_s_source_is_used_and_nothing_in_it_runs(net, repo, tmp_path, caplog):
    publish(repo, "1.0.0", "as committed", dependencies=["deeper"], files={".gitattributes": "* filter=trap"})
    shutil.copytree(write_mod(net.folder, "deeper"), repo / "deeper")
    chosen = commit(repo)
    hook = tmp_path / "hooks" / "reference-transaction"
    hook.parent.mkdir()
    hook.write_text(f"#!/bin/sh\ntouch '{tmp_path}/ran'\n")
    hook.chmod(0o755)
    git(repo, "config", "--global", "core.hooksPath", hook.parent)
    git(repo, "config", "--global", "filter.trap.smudge", hook)
    git(repo, "config", "--global", "http.extraHeader", "Authorization: invented")
    for name in ("lib", "deeper"):
        net.release(name)
        net.describe(name, source_url=f"{URL}/tree/main/{name}")
    with caplog.at_level(logging.INFO):
        assert data(tmp_path, source=None) == "as committed"
    assert f"deeper 1.0.0 is commit {chosen[:10]} of {URL}, not the released zip" in caplog.text
    assert not (tmp_path / "ran").exists() and "Authorization" not in str(net.files.seen)
    assert "/download" not in str(net.requests)


def test_a_renamed_repository_is_followed_only_to_public_https(net, repo, tmp_path):
    publish(repo, "1.0.0")
    net.release("lib")
    for name, target in (("renamed", URL), ("trap", f"{net.portal.url}/trap")):
        moved = {"Location": f"{target}/info/refs?service=git-upload-pack"}
        net.files.routes[f"/git/owner/{name}/"] = (301, b"", moved)
    net.describe("lib", source_url="https://git.example/owner/trap")
    with pytest.raises(FactorioError, match="not the public https address"):
        lib(tmp_path, source=None)
    assert "/trap" not in str(net.portal.requests)
    net.describe("lib", source_url="https://git.example/owner/renamed")
    assert data(tmp_path, source=None) == "1.0.0"


@pytest.mark.parametrize("source", ["PATH", "FILE", "LOOPBACK", "--upload-pack=touch ran", "ext::touch ran", "", None])
def test_a_source_that_is_not_public_https_is_never_tried(net, repo, tmp_path, source):
    publish(repo, "1.0.0")
    net.release("lib")
    own = {"PATH": str(repo), "FILE": repo.as_uri(), "LOOPBACK": f"{net.files.url}/git/owner/lib"}
    net.describe("lib", source_url=own.get(source, source))
    assert lib(tmp_path, source=None) is None
    assert net.files.requests == [] and not (cache_directory() / "repositories").exists()


@pytest.mark.parametrize(("found", "is_public"), [(["93.184.216.34", "10.0.0.1"], False), (["93.184.216.34"], True)])
def test_git_gets_only_the_addresses_that_were_checked(monkeypatch, found, is_public):
    started, run_guarded_git = [], remote.run_guarded_git

    def without_network(folder, *arguments, **options):
        if "protocols" not in options:
            return run_guarded_git(folder, *arguments, **options)
        started.append((options["settings"]["http.curloptResolve"], options["protocols"]))
        raise TransferError("not started")

    monkeypatch.setattr(remote, "run_guarded_git", without_network)
    monkeypatch.setattr(remote.Clone, "_has_proxy", lambda _self: False)
    monkeypatch.setattr(addresses, "ip_addresses_of", lambda _host: found)
    clone = remote.Clone("https://forge.example/a/b", Limits(), is_trusted=False)
    with pytest.raises(FactorioError, match="not started" if is_public else "not on the public"), clone.opened():
        clone.fetch_history()
    assert started == [("forge.example:443:93.184.216.34", "https")] * is_public


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("https://git.example/owner/absent", "does not exist, or is private"),
        ("https://git.example/owner/private", "limiting downloads for now, or the repository is not public"),
        ("https://git.example/owner/other", "no readable info.json with that name in any commit, only other"),
        (URL, "no version for Factorio 2.0 in any commit, only for 1.1"),
        ("no/such/folder", "there is no git repository there"),
        ("--upload-pack=touch ran", "not the address of a repository"),
        ("ext::touch ran", "cannot be used"),
    ],
)
def test_sources_that_do_not_have_the_mod(net, repo, tmp_path, source, expected):
    publish(repo, "1.0.0", series="1.1")
    commit(write_mod(net.repository("other").parent, "other"))
    net.files.routes["/git/owner/private/"] = (401, b"", {"WWW-Authenticate": "Basic"})
    with pytest.raises(FactorioError, match=rf"(?s)lib is required by mod, but .*{expected}.*--mod-source"):
        lib(tmp_path, source=source)
    assert not [*cache_directory().rglob("ran"), *tmp_path.rglob("ran")]


def test_a_password_in_a_source_is_not_shown_or_stored(net, repo, tmp_path, caplog):
    publish(repo, "1.0.0")
    url = f"{net.files.url}/git/owner/lib".replace("//", "//someone:invented-password@")
    with caplog.at_level(logging.DEBUG), pytest.raises(FactorioError) as caught:
        assert data(tmp_path, source=f"{url}@main") == "1.0.0"
        lib(tmp_path, source=f"{url}-absent")
    stored = b"".join(file.read_bytes() for file in cache_directory().rglob("*") if file.is_file())
    assert "invented-password" not in f"{caplog.text}{caught.value}{stored}"


def test_bounds_on_size_and_time(net, repo, tmp_path):
    publish(repo, "1.0.0", files={"large.png": bytes(3 * 2**20)})
    with pytest.raises(FactorioError, match="zip_mib"):
        lib(tmp_path, limits=Limits(zip_mib=2))
    is_over = threading.Event()
    net.files.routes["/git/owner/silent/"] = lambda _request: is_over.wait(60) and None
    with pytest.raises(FactorioError, match="download_seconds"):
        lib(tmp_path, source="https://git.example/owner/silent", limits=Limits(download_seconds=1))
    is_over.set()
    assert list(cache_directory().glob("mods/*")) == []


def test_a_passing_fault_a_damaged_clone_and_a_host_that_is_down(net, repo, tmp_path, caplog):
    publish(repo, "1.0.0")
    net.files.routes["/git/"] = [(503, b""), net.files.routes["/git/"]]
    assert data(tmp_path) == "1.0.0"
    for pack in cache_directory().glob("repositories/*/objects/pack/*"):
        pack.chmod(0o600)
        pack.unlink()
    publish(repo, "2.0.0")
    assert data(tmp_path) == "2.0.0"
    net.files.routes["/git/"] = (503, b"")
    assert data(tmp_path) == "2.0.0" and "as it was when it was last fetched" in caplog.text


@pytest.mark.parametrize("source", ["http://git.example/owner/lib", "git.example/owner/lib@main"])
def test_a_named_source_is_tried_as_https_and_can_be_pinned(repo, tmp_path, source):
    publish(repo, "1.0.0")
    mod = write_mod(tmp_path, "mod", dependencies=["lib"])
    download = resolve(mod, download=True, mod_sources={"lib": source}).downloads["lib"]
    assert download.repository == URL and is_from_source(download, source)


def test_two_runs_at_once(repo, tmp_path):
    publish(repo, "1.0.0")
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda folder: fetched(tmp_path / folder, "lib", mod_sources={"lib": URL}), "ab"))
    assert found == [{"lib": "1.0.0"}] * 2
