"""Decides which addresses may be contacted on a stranger's word, and how addresses are shown."""

import ipaddress
import os
import re
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlsplit

from mkdocs_factorio.errors import FactorioError

HostResolver = Callable[[str], Sequence[str]]

_PRIVATE_ENDINGS = (".local", ".localhost", ".localdomain", ".internal", ".intranet", ".lan", ".home", ".corp", ".arpa")
# A name whose last label begins with a letter cannot be read as an IP address, in any notation.
_HTTPS = re.compile(
    r"https://(?P<host>(?:[a-z0-9-]+\.)+[a-z][a-z0-9-]*)(?P<port>:[0-9]{1,5})?(?P<path>/[^?#]*)?(?:[?#].*)?",
    re.IGNORECASE | re.ASCII,
)
_PATH_PART = re.compile(r"(?!\.\.?$)[\w.~+-]+", re.A)
# On these hosts a repository is always OWNER/NAME.
_FORGES = ("github.com", "codeberg.org", "bitbucket.org")
# A home page counts as a repository only on a host that is known, or named, to serve git.
_GIT_HOST = re.compile(r"(?:git|gitlab|gitea|gitee|forge|forgejo|code)\.")
# After OWNER/NAME, these words begin a page inside a repository.
_PAGES = ("-", "tree", "blob", "src", "releases", "issues", "commits")
# What stands before a repository's path: `https://user@host`, or `user@host:`. One letter is a Windows drive.
_HOST = re.compile(r"[a-z+]+://[^/]*|[^/\\:]{2,}:", re.IGNORECASE)
_NAT64 = ipaddress.ip_network("64:ff9b::/96")


class Origin(NamedTuple):
    """This is the part of a web address that says which server answers."""

    scheme: str
    host: str | None
    port: int | None


class ModSource(NamedTuple):
    """This is a repository's address or path, and the branch, tag or commit to take. `ref` may be empty."""

    url: str
    ref: str


def is_public_https(url: str) -> bool:
    """Return whether an address is spelt as https with a public host's name and no user name. Nothing is looked up."""
    match = _HTTPS.fullmatch(url)
    return match is not None and not match["host"].lower().endswith(_PRIVATE_ENDINGS)


def as_https(text: str) -> str:
    """Return a public address that was typed with `http://` or with no scheme as https, and any other text as it is."""
    secure = "https://" + re.sub(r"(?i)^(?:http:)?//", "", text.strip())
    return secure if is_public_https(secure) else text


def public_repository(text: str) -> str | None:
    """Return the address of the repository that a link leads to or into, or None unless that is public https."""
    match = _HTTPS.fullmatch(text.strip())
    if match is None or not is_public_https(match[0]):
        return None
    host = match["host"].lower()
    parts = [part for part in (match["path"] or "").split("/") if part]
    if host.removeprefix("www.") in _FORGES:
        host, parts = host.removeprefix("www."), parts[:2]
    for index in range(2, len(parts)):
        if parts[index] in _PAGES:
            parts = parts[:index]
            break
    if not parts or not all(_PATH_PART.fullmatch(part) for part in parts):
        return None
    return f"https://{host}{match['port'] or ''}/{'/'.join(parts)}"


def repository_in_homepage(homepage: str) -> str | None:
    """Return the public repository that a mod's home page lies in, or None for a forum, a chat or another site."""
    repository = public_repository(as_https(homepage))
    if repository is None:
        return None
    address = urlsplit(repository)
    is_git_host = address.netloc in _FORGES or _GIT_HOST.match(address.netloc.removeprefix("www."))
    has_owner_and_name = address.path.count("/") >= 2
    return repository if repository.endswith(".git") or (is_git_host and has_owner_and_name) else None


def ip_addresses_of(host: str) -> list[str]:
    """Look up a host's name, and return its IP addresses."""
    answers = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    return [str(socket_address[0]) for *_, socket_address in answers]


def _is_public_ip(text: str) -> bool:
    """Return whether an IP address is on the public internet. An IPv4 address wrapped in IPv6 counts as itself."""
    address = ipaddress.ip_address(text)
    if isinstance(address, ipaddress.IPv6Address):
        translated = ipaddress.IPv4Address(int(address) % 2**32) if address in _NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    return address.is_global and not address.is_multicast


def public_addresses(host: str, resolve: HostResolver) -> list[str]:
    """Return the IP addresses of a host. Raise an error if it has none, or one that is not public."""
    try:
        addresses = list(dict.fromkeys(resolve(host)))
    except (OSError, UnicodeError):
        raise FactorioError(f"the host {host} cannot be found; check the network") from None
    if not addresses or not all(map(_is_public_ip, addresses)):
        raise FactorioError(f"{host} is not on the public internet")
    return addresses


def origin(url: str) -> Origin:
    """Return the scheme, host and port of an address, with the usual port if it names none."""
    parts = urlsplit(url)
    return Origin(parts.scheme, parts.hostname, parts.port or {"http": 80, "https": 443}.get(parts.scheme))


def is_loopback(url: str) -> bool:
    """Return whether an address names this machine, as `localhost` or by a loopback IP address."""
    host = urlsplit(url).hostname or ""
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def is_remote_address(repository: str) -> bool:
    """Return whether a repository is given by a URL or as `user@host:path`, and not by a path."""
    return _HOST.match(repository) is not None


def split_source(text: str) -> ModSource:
    """Split `URL@REF` into the URL and the ref. The `@` of `user@host`, or in a folder's name, begins no ref."""
    host = _HOST.match(text)
    end_of_host = host.end() if host else 0
    url, _, ref = text.rpartition("@")
    has_ref = len(url) > end_of_host and not os.path.isdir(text)  # noqa: PTH112
    return ModSource(url, ref) if has_ref else ModSource(text, "")


def without_login(text: str) -> str:
    """Return the text without the `user:password@` of any web address in it."""
    return re.sub(r"(?i)(https?://)[^/\s]*@", r"\1", text)
