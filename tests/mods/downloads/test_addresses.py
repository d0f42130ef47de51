"""Pure functions: nothing here looks a name up or connects."""

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.downloads.addresses import (
    as_https,
    public_addresses,
    public_repository,
    repository_in_homepage,
    split_source,
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" https://WWW.GitHub.com/owner/mod/tree/main/sub%20folder#readme\n", "https://github.com/owner/mod"),
        ("https://codeberg.org/owner/mod/src/branch/main", "https://codeberg.org/owner/mod"),
        ("https://github.com/owner/src.git/", "https://github.com/owner/src.git"),
        ("https://forge.example:8443/group/sub/mod/-/tree/main?x=1", "https://forge.example:8443/group/sub/mod"),
    ],
)
def test_a_link_into_a_repository_gives_the_repository(text, expected):
    assert public_repository(text) == public_repository(expected) == expected


@pytest.mark.parametrize(
    "text",
    [
        "http://forge.example/a/b",
        "git@forge.example:a/b",
        "ssh://forge.example/a/b",
        "file:///a/b",
        "/a/b",
        r"C:\a\b",
        "-c https://forge.example/a/b",
        "https://forge.example",
        "https://me:key@forge.example/a/b",
        "https://forge.example@localhost/a/b",
        r"https://forge.example\@localhost/a/b",
        "https://forge.example/a/../../b",
        "https://forge.example/a/%2e%2e/b",
        "https://forge.example/a/b\nc",
        "https://ｆorge.example/a/b",
        *(f"https://{host}/a/b" for host in ("localhost", "a.LOCALHOST", "nas.local", "db.internal", "printer")),
        *(f"https://{host}/a/b" for host in ("127.0.0.1", "127.1", "0x7f.0x1", "2130706433", "[::1]", "a.local.")),
    ],
)
def test_anything_else_is_refused(text):
    assert public_repository(text) is None


@pytest.mark.parametrize(
    "address",
    ["127.0.0.1", "10.1.2.3", "169.254.0.7", "100.64.0.1", "224.0.0.1", "fd00::1", "::ffff:10.0.0.1", "64:ff9b::a00:1"],
)
def test_a_name_that_leads_into_a_private_network(address):
    with pytest.raises(FactorioError, match="not on the public internet"):
        public_addresses("forge.example", lambda _host: ["93.184.216.34", address])


@pytest.mark.parametrize(
    ("url", "ref"),
    [
        ("https://forge.example/a/b", "release/1.0"),
        ("https://me@forge.example/a/b", ""),
        ("git@forge.example:a/b", ""),
        ("git@forge.example:a/b", "v1"),
        ("ssh://git@forge.example/a/b", ""),
        (r"C:\mods\b", "v1"),
    ],
)
def test_a_ref_is_told_from_a_user_name(url, ref):
    assert split_source(f"{url}@{ref}" if ref else url) == (url, ref)


@pytest.mark.parametrize(
    "text", ["../lib", "libs/a.b", r"C:\a.b\c", "git@forge.example:a/b", "http://localhost/a/b", ""]
)
def test_only_a_public_web_address_becomes_https(text):
    assert as_https(text) == text


@pytest.mark.parametrize(
    ("homepage", "expected"),
    [
        ("www.github.com/owner/mod/wiki", "https://github.com/owner/mod"),
        ("HTTP://gitlab.com/group/mod/-/issues", "https://gitlab.com/group/mod"),
        ("https://me.example/mod.git", "https://me.example/mod.git"),
        ("https://github.com/owner", None),
        ("https://mods.factorio.com/mod/lib", None),
        ("https://discord.gg/invite/abc", None),
    ],
)
def test_a_home_page_counts_only_if_it_is_a_repository(homepage, expected):
    assert repository_in_homepage(homepage) == expected
