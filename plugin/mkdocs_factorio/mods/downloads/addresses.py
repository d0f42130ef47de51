"""Which addresses may be contacted on a stranger's word, and how addresses are shown."""

import ipaddress
import os
import re
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from urllib.parse import urlsplit

from mkdocs_factorio.errors import FactorioError

HostResolver = Callable[[str], Sequence[str]]

_PRIVATE_ENDINGS = (".local", ".localhost", ".localdomain", ".internal", ".intranet", ".lan", ".home", ".corp", ".arpa")
# A name whose last label begins with a letter cannot be read as an IP address, in any notation.
_HTTPS = re.compile(r"https://((?:[a-z0-9-]+\.)+[a-z][a-z0-9-]*)(:[0-9]{1,5})?(/[^?#]*)?(?:[?#].*)?", re.I | re.A)
_PATH_PART = re.compile(r"(?!\.\.?$)[\w.~+-]+", re.A)
# On these hosts a repository is always OWNER/NAME. On others, these words begin a page inside a repository.
_FORGES = ("github.com", "codeberg.org", "bitbucket.org")
# A home page counts as a repository only on a host that is known, or named, to serve git.
_GIT_HOST = re.compile(r"(?:git|gitlab|gitea|gitee|forge|forgejo|code)\.")
_PAGES = ("-", "tree", "blob", "src", "releases", "issues", "commits")
# What stands before a repository's path: `https://user@host`, or `user@host:`. One letter is a Windows drive.
_HOST = re.compile(r"[a-z+]+://[^/]*|[^/\\:]{2,}:", re.IGNORECASE)
_NAT64 = ipaddress.ip_network("64:ff9b::/96")


def is_public_https(url: str) -> bool:
    """By its spelling alone: https, a public host's name, and no user name."""
    match = _HTTPS.fullmatch(url)
    return match is not None and not match[1].lower().endswith(_PRIVATE_ENDINGS)


def as_https(text: str) -> str:
    """Return a public address that was typed with `http://` or with no scheme as https, and any other text as it is."""
    secure = "https://" + re.sub(r"(?i)^(?:http:)?//", "", text.strip())
    return secure if is_public_https(secure) else text


def public_repository(text: str) -> str | None:
    """The repository that a link leads into, if that is public https. Authors often link to a page inside it."""
    match = _HTTPS.fullmatch(text.strip())
    if match is None or not is_public_https(match[0]):
        return None
    host, parts = match[1].lower(), [part for part in (match[3] or "").split("/") if part]
    if host.removeprefix("www.") in _FORGES:
        host, parts = host.removeprefix("www."), parts[:2]
    parts = parts[: next((index for index, part in enumerate(parts) if index >= 2 and part in _PAGES), len(parts))]
    if not parts or not all(map(_PATH_PART.fullmatch, parts)):
        return None
    return f"https://{host}{match[2] or ''}/{'/'.join(parts)}"


def repository_in_homepage(homepage: str) -> str | None:
    """Return the public repository that a mod's home page lies in, or None for a forum, a chat or another site."""
    repository = public_repository(as_https(homepage))
    if repository is None:
        return None
    address = urlsplit(repository)
    is_git_host = address.netloc in _FORGES or _GIT_HOST.match(address.netloc.removeprefix("www."))
    has_owner_and_name = address.path.count("/") >= 2
    return repository if repository.endswith(".git") or (is_git_host and has_owner_and_name) else None


def look_up(host: str) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def _is_global(text: str) -> bool:
    address = ipaddress.ip_address(text)
    if isinstance(address, ipaddress.IPv6Address):
        translated = ipaddress.IPv4Address(int(address) % 2**32) if address in _NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    return address.is_global and not address.is_multicast


def public_addresses(host: str, resolve: HostResolver) -> list[str]:
    """The IP addresses of a host, which must all be on the public internet."""
    try:
        addresses = list(dict.fromkeys(resolve(host)))
    except (OSError, UnicodeError):
        raise FactorioError(f"the host {host} cannot be found; check the network") from None
    if not addresses or not all(map(_is_global, addresses)):
        raise FactorioError(f"{host} is not on the public internet")
    return addresses


def origin(url: str) -> tuple[str, str | None, int | None]:
    parts = urlsplit(url)
    return parts.scheme, parts.hostname, parts.port or {"http": 80, "https": 443}.get(parts.scheme)


def is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def is_elsewhere(repository: str) -> bool:
    """Whether it is an address, and not a path."""
    return _HOST.match(repository) is not None


def split_source(text: str) -> tuple[str, str]:
    """`URL@REF` as the two of them. The ref may be empty."""
    host = _HOST.match(text)
    url, _, ref = text.rpartition("@")
    has_ref = len(url) > (host.end() if host else 0) and not os.path.isdir(text)  # noqa: PTH112
    return (url, ref) if has_ref else (text, "")


def without_login(text: str) -> str:
    """The text without the `user:password@` of any web address in it."""
    return re.sub(r"(?i)(https?://)[^/\s]*@", r"\1", text)
