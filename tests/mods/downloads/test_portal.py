import logging
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor

import pytest

from mkdocs_factorio.cache import cache_directory
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.downloads import transfer
from mkdocs_factorio.mods.downloads.portal import Portal
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import Limits
from mkdocs_factorio.pipeline.config import read_config
from tests.support.inline import write_mod
from tests.support.mod_files import fetched, options, resolve, write_game, write_mod_list, zip_mod
from tests.support.servers import TOKEN, serving

ZIP = "/download/lib/1.0.0/id"


@pytest.fixture(autouse=True)
def logged_in(net):
    net.log_in()


def failure(tmp_path, *needs, **others):
    with pytest.raises(FactorioError) as caught:
        fetched(tmp_path, *needs, **others)
    assert TOKEN not in "".join(traceback.format_exception(caught.value))
    error = caught.value
    while error := error.__context__:
        assert TOKEN not in str(error)
    return str(caught.value)


def cached():
    return sorted(path.name for path in cache_directory().glob("mods/*"))


def test_the_newest_releases_that_fit_come_transitively(net, tmp_path):
    for version in ("1.9.0", "1.010.0", "2.0.0", "1.2.0"):
        net.release("lib", version, dependencies=["base", "~ Flare Stack", "? optional"])
    net.release("lib", "1.11.0", series="2.1")
    net.release("Flare Stack")
    assert fetched(tmp_path, "lib < 2.0") == {"lib": "1.10.0", "Flare Stack": "1.0.0"}
    assert "/api/mods/Flare%20Stack/full" in net.requests and "optional" not in str(net.requests)


def test_nothing_is_fetched_without_the_flag_and_the_flag_is_offered_once(net, tmp_path):
    net.release("lib")
    message = failure(tmp_path, "lib", "other", download=False, mod_sources={"other": "https://git.example/a/b"})
    assert (message.count("--download"), net.requests) == (1, [])


def test_a_local_copy_that_fits_wins_and_one_that_does_not_is_passed_over(net, tmp_path):
    for name in ("lib", "old", "ported"):
        net.release(name, "3.0.0")
    zip_mod(tmp_path, "lib", "1.0.0", dependencies=["old >= 2.0"])
    zip_mod(tmp_path, "old", "1.0.0")
    zip_mod(tmp_path, "ported", "4.0.0", series="2.1", dependencies=["only-for-2.1"])
    assert fetched(tmp_path, "lib", "ported") == {"lib": "1.0.0", "old": "3.0.0", "ported": "3.0.0"}
    assert "/lib/" not in str(net.requests)


@pytest.mark.parametrize(
    "clause", ["core-lib >= 2.0", "? core-lib >= 2.0", "! core-lib", "base >= 2.0.99", "quality >= 2.0.99"]
)
def test_an_older_release_is_taken_when_the_newest_conflicts(net, tmp_path, clause):
    net.release("core-lib", "1.0.0")
    net.release("core-lib", "2.0.0")
    net.release("addon", "1.0.0", dependencies=["core-lib"])
    net.release("addon", "2.0.0", dependencies=[clause])
    net.release("picky", dependencies=["core-lib < 2.0"])
    found = fetched(tmp_path, "addon", "picky", game=write_game(tmp_path / "game"))
    assert found == {"addon": "1.0.0", "core-lib": "1.0.0", "picky": "1.0.0"}
    assert len(cached()) == 3


def test_the_zip_has_the_last_word_on_dependencies(net, tmp_path):
    net.release("lib", dependencies=["deeper"])["info_json"]["dependencies"] = ["? >= nonsense", 7]
    del net.release("deeper")["info_json"]["dependencies"]
    net.describe("lib")["releases"] += [None, {"version": "9.0.0"}]
    assert fetched(tmp_path, "lib") == {"lib": "1.0.0", "deeper": "1.0.0"}


def test_recommended_extra_and_left_out_mods(net, tmp_path):
    for name in ("recommended", "asked", "art", "deeper"):
        net.release(name)
    for name, needs in {
        "at-hand": "deeper",
        "enemy": "! mod",
        "clashing": "asked >= 2.0",
        "lacking": "unknown",
    }.items():
        zip_mod(tmp_path, name, dependencies=[needs])
    needs = ("+ recommended", "+ at-hand", "+ clashing", "+ enemy", "+ lacking", "art")
    found = fetched(tmp_path, *needs, with_mods=("asked",), allow_missing=("art",))
    assert sorted(found) == ["asked", "at-hand", "deeper"] and "recommended" not in str(net.requests)


def test_a_pack_gets_what_its_list_enables(net, tmp_path):
    for name, version in (("a", "1.0.0"), ("a", "2.0.0"), ("off", "1.0.0")):
        net.release(name, version)
    write_mod_list(tmp_path, "base", {"name": "a", "version": "1.0.0"}, "-off")
    mod_set = resolve(game=write_game(tmp_path / "game" / "data", expansions=False), download=True)
    assert (mod_set.documented, mod_set.get("a").version, mod_set.warnings) == (("a",), (1, 0, 0), ())


def test_all_that_cannot_be_had_is_named_at_once(net, tmp_path):
    net.release("ported", series="2.1")
    net.release("lib", "2.0.0", dependencies=["unknown"])
    net.release("lib", "1.0.0")
    message = failure(tmp_path, "ported", "lib", "../x")
    assert "unknown is required by lib 2.0.0, but the mod portal knows no such mod." in message
    assert (
        "ported is required by mod, but the mod portal has no release of it for Factorio 2.0, only for 2.1" in message
    )
    assert "3 problems" in message and message.count("--mod-source") == 1 and cached() == []


@pytest.mark.parametrize(
    ("needs", "expected"),
    [
        (["lib >= 3.0"], "No release of lib fits: mod needs lib >= 3.0.0. For Factorio 2.0 there is 2.0.0, 1.0.0."),
        (["lib >= 2.0", "picky"], "clauses conflict: mod needs lib >= 2.0.0; picky 1.0.0 needs lib < 2.0.0."),
        (["lib", "enemy"], "enemy 1.0.0 is incompatible with lib"),
    ],
)
def test_clauses_that_cannot_be_met(net, tmp_path, needs, expected):
    net.release("lib", "1.0.0")
    net.release("lib", "2.0.0")
    net.release("picky", dependencies=["lib < 2.0"])
    net.release("enemy", dependencies=["! lib"])
    assert expected in failure(tmp_path, *needs)


def test_a_refused_login_mentions_the_upload_key(net, tmp_path):
    net.release("lib")
    net.log_in(f"{TOKEN}-for-uploads")
    message = failure(tmp_path, "lib")
    assert "refused the login" in message and "key for uploading" in message and "e-mail" in message


@pytest.mark.parametrize(
    ("answer", "expected", "attempts"),
    [
        ((200, b"\n<!DOCTYPE html><html>"), "web page (HTML) in place of a zip", 1),
        ((200, b"PK other bytes"), "its SHA-1 is", 1),
        ((200, b"PK", {"Content-Length": 5000}), "the connection was cut", 4),
        (lambda _request: None, "the connection was cut", 4),
        ((503, TOKEN.encode()), "the server answered 503", 4),
        ((403, b""), "the server answered 403", 1),
        ((200, b"", {"Content-Length": 2**40}), "zip_mib", 1),
        ((302, b"", {"Location": ZIP}), "redirects in a cycle", 7),
        ((302, b"", {"Location": "file:///a.zip"}), "not https", 1),
    ],
)
def test_a_download_that_fails_leaves_nothing(net, tmp_path, answer, expected, attempts):
    net.release("lib")
    net.files.routes[ZIP] = answer
    assert expected in failure(tmp_path, "lib")
    assert (len(net.files.requests), cached()) == (attempts, [])


def test_passing_faults_are_waited_out(net, tmp_path, monkeypatch):
    pauses = []
    monkeypatch.setattr(transfer, "PAUSES_IN_SECONDS", (0.5, 1, 2))
    monkeypatch.setattr(transfer.time, "sleep", pauses.append)
    net.release("lib")
    faults = [(500, b""), (200, b"PK", {"Content-Length": 99}), (429, b"", {"Retry-After": 7})]
    net.files.routes[ZIP] = [*faults, net.files.routes[ZIP]]
    assert (fetched(tmp_path, "lib"), pauses) == ({"lib": "1.0.0"}, [0.5, 1, 7])


@pytest.mark.parametrize(
    ("start", "chunk", "limits", "expected"),
    [
        (b"HTTP/1.0 200 OK\r\n\r\n", b"x" * 2**19, Limits(zip_mib=1), "zip_mib"),
        (b"HTTP/1.0 200 OK\r\n\r\n", b"x" * 2000, Limits(download_seconds=0.2), "download_seconds"),
        (b"HTTP/1.0 200 OK\r\n\r\n", b"x", Limits(), "stopped answering"),
        (b"HTTP/1.0 200 OK\r\nEndless: ", b"x", Limits(), "stopped answering"),
        (b"HTTP/1.0 200 OK\r\nEndless: ", b"x", Limits(download_seconds=0.5), "download_seconds"),
        (b"HTTP/1.0 200 OK\r\n\r\n", b"", Limits(download_seconds=0.5), "download_seconds"),
        (
            b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n",
            b"0",
            Limits(download_seconds=0.5),
            "download_seconds",
        ),
    ],
    ids=["large", "long", "trickle", "headers", "long headers", "silent body", "long chunk header"],
)
def test_an_endless_answer_is_given_up(net, tmp_path, monkeypatch, start, chunk, limits, expected):
    is_over = threading.Event()

    def endless(request):
        request.wfile.write(start)
        while not is_over.wait(0.01):
            request.wfile.write(chunk)

    net.release("lib")
    net.files.routes[ZIP] = endless
    if expected == "stopped answering":
        monkeypatch.setattr(transfer, "STALL_SECONDS", 0.5)
    try:
        assert expected in failure(tmp_path, "lib", limits=limits)
    finally:
        is_over.set()


def test_a_pause_does_not_outlast_the_time_limit(net, tmp_path):
    net.release("lib")
    net.files.routes[ZIP] = (429, b"", {"Retry-After": 50})
    assert "429" in failure(tmp_path, "lib", limits=Limits(download_seconds=20))
    assert len(net.files.requests) == 1


def test_no_network_is_said_once_and_earlier_answers_serve(net, tmp_path, caplog):
    net.release("lib")
    fetched(tmp_path, "lib")
    net.portal.shutdown()
    net.portal.server_close()
    message = failure(tmp_path, "one", "two")
    assert message.count("there is no connection to 127.0.0.1; check the network") == 1
    assert fetched(tmp_path, "lib") == {"lib": "1.0.0"} and "its last answers are used" in caplog.text


def test_a_web_page_in_place_of_metadata(net, tmp_path):
    net.portal.routes["/api/"] = (200, b"<html>Sign in to this network</html>")
    assert "a web page in place of the mod's description" in failure(tmp_path, "lib")


def test_a_zip_of_another_mod(net, tmp_path):
    net.release_zip("lib", "1.0.0", "2.0", [], zip_mod(net.folder, "other").read_bytes())
    assert "it holds other 1.0.0" in failure(tmp_path, "lib")


def test_the_token_goes_to_the_portal_and_nowhere_else(net, tmp_path, caplog):
    net.release("lib")
    net.portal.routes[ZIP] = lambda request: (302, b"", {"Location": f"{net.files.url}{request.path}&signature=abc"})
    with caplog.at_level(logging.DEBUG):
        fetched(tmp_path, "lib")
    assert [TOKEN in request for request in net.portal.requests] == [False, True]
    assert TOKEN not in str(net.files.seen) and "signature=abc" in net.files.requests[0]
    assert "token=HIDDEN" in caplog.text and TOKEN not in caplog.text
    assert not any(TOKEN.encode() in file.read_bytes() for file in cache_directory().rglob("*") if file.is_file())


def test_a_download_address_on_another_host_gets_no_token(net, tmp_path):
    net.release("lib")["download_url"] = f"{net.files.url}{ZIP}"
    assert "another host" in failure(tmp_path, "lib")
    assert net.files.requests == []


@pytest.mark.parametrize("is_on_the_command_line", [False, True])
def test_a_portal_that_only_mkdocs_yml_names_gets_no_token(net, tmp_path, monkeypatch, caplog, is_on_the_command_line):
    net.release("lib")
    stored = {"mods": [write_mod(tmp_path, dependencies=["lib"])], "game": "none", "portal_url": net.portal.url}
    flags = {"download": True, "portal_url": net.portal.url if is_on_the_command_line else None}
    load = read_config(tmp_path, stored, flags, source="mkdocs.yml").load
    with serving() as usual:
        monkeypatch.setenv("FACTORIO_PORTAL_URL", usual.url)
        if is_on_the_command_line:
            assert resolve_mods(load).get("lib")
        else:
            assert "no credentials" in resolve_mods(load).unavailable["lib"]
            assert "only mkdocs.yml names" in caplog.text
    assert (TOKEN in str(net.portal.seen), usual.requests) == (is_on_the_command_line, [])


def test_the_token_needs_https_and_a_user_name(monkeypatch):
    assert Portal(options(portal_url="http://mirror.example")).login is None
    assert TOKEN not in repr(Portal(options(portal_url="https://mirror.example")).login)
    monkeypatch.delenv("FACTORIO_USERNAME")
    assert Portal(options()).login is None


def test_a_cached_zip_needs_no_credentials_and_a_damaged_one_is_replaced(net, tmp_path):
    net.release("lib")
    fetched(tmp_path, "lib")
    (file,) = cache_directory().glob("mods/*")
    whole = file.read_bytes()
    time.sleep(0.02)
    file.write_bytes(zip_mod(net.folder, "lib", title="Altered").read_bytes())
    fetched(tmp_path, "lib")
    assert file.read_bytes() == whole
    net.log_out()
    net.forget_requests()
    assert (fetched(tmp_path, "lib"), net.requests) == ({"lib": "1.0.0"}, ["/api/mods/lib/full"])


def test_two_downloads_at_once(net, tmp_path):
    net.release("lib")
    together, answer = threading.Barrier(2), net.files.routes[ZIP]
    net.files.routes[ZIP] = lambda _request: (together.wait(20), answer)[1]
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda folder: fetched(tmp_path / folder, "lib"), "ab"))
    assert (found, len(cached())) == ([{"lib": "1.0.0"}] * 2, 1)
