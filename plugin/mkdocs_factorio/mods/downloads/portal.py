"""Talks to the mod portal, whose descriptions of mods are open and whose zips need a login."""

import io
import json
import os
import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import quote, urljoin, urlsplit

from mkdocs_factorio.cache import Cache, digest
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.addresses import is_loopback, origin, without_login
from mkdocs_factorio.mods.downloads.transfer import Login, TransferError, download
from mkdocs_factorio.mods.info import parse_dependency, parse_version, series_named
from mkdocs_factorio.mods.mod import Dependency, PortalRelease
from mkdocs_factorio.options import DEFAULT_PORTAL_URL, LoadOptions

_METADATA_MIB = 32
_CHECK_LOGIN = (
    "Set FACTORIO_USERNAME to the name of an account that owns the game (not its e-mail address), and FACTORIO_TOKEN "
    "to the token on https://factorio.com/profile. An API key for uploading mods cannot download. "
    "Without both variables, dependencies come from their public git repositories."
)


@dataclass(frozen=True)
class ListedRelease:
    """This is what the portal says of one release."""

    download: PortalRelease
    series: str
    dependencies: tuple[Dependency, ...]
    url: str


@dataclass(frozen=True)
class PortalMod:
    """This is what the portal says of one mod."""

    # Newest first.
    releases: tuple[ListedRelease, ...]
    # Whatever the mod's author typed.
    source_url: str
    homepage: str


def _parse_release(name: str, listed: Any) -> ListedRelease | None:
    """Return a release from the portal's JSON, or None if it lacks what is needed to download and check it."""
    info = listed.get("info_json") if isinstance(listed, dict) else None
    if not isinstance(info, dict):
        return None
    version = parse_version(listed.get("version"))
    sha1 = str(listed.get("sha1"))
    url = listed.get("download_url")
    if version is None or not re.fullmatch("[0-9a-fA-F]{40}", sha1) or not isinstance(url, str):
        return None
    texts = info.get("dependencies")
    if not isinstance(texts, list):
        texts = [texts]
    dependencies = tuple(dependency for dependency in map(parse_dependency, texts) if dependency)
    series = series_named(info.get("factorio_version"))
    return ListedRelease(PortalRelease(name, version, sha1.lower()), series, dependencies, url)


def _parse_portal_mod(name: str, answer: bytes) -> PortalMod:
    """Return a mod's releases and links from the portal's answer, or raise an error if that is not such JSON."""
    try:
        described = json.loads(answer)
        releases = [release for listed in described["releases"] if (release := _parse_release(name, listed))]
    except (ValueError, KeyError, TypeError, RecursionError):
        what = "a web page" if answer.lstrip().startswith(b"<") else "something else"
        raise TransferError(f"it sent {what} in place of the mod's description; check --portal-url") from None
    source, homepage = described.get("source_url"), described.get("homepage")
    releases.sort(key=lambda release: release.download.version, reverse=True)
    return PortalMod(
        tuple(releases), source if isinstance(source, str) else "", homepage if isinstance(homepage, str) else ""
    )


def _check_zip(path: Path, release: PortalRelease) -> None:
    """Raise an error if a downloaded zip lacks the release's SHA-1, and say so if it is a login page."""
    sha1 = store.sha1_of(path)
    if sha1 == release.sha1:
        return
    with path.open("rb") as file:
        start = file.read(1024)
    if b"<" in start and not start.startswith(b"PK"):
        raise FactorioError(
            "The mod portal sent a web page (HTML) in place of a zip, as it does when it does not accept the login. "
            + _CHECK_LOGIN
        )
    raise TransferError(f"its SHA-1 is {sha1} and not {release.sha1}, so it was cut off or altered, and is not used")


class Portal:
    """Asks one mod portal about mods, once for each, and downloads their zips."""

    def __init__(self, options: LoadOptions) -> None:
        self._default_url = (os.environ.get("FACTORIO_PORTAL_URL") or DEFAULT_PORTAL_URL).rstrip("/")
        self._url = (options.portal_url or self._default_url).rstrip("/")
        self._options = options
        self._descriptions: dict[str, PortalMod | None] = {}
        self._outage: TransferError | None = None
        self._has_warned = False

    @property
    def address(self) -> str:
        """Return the portal's address for messages, without any password."""
        return without_login(self._url)

    @cached_property
    def login(self) -> Login | None:
        """Return the user name and token from the environment, or None if either is unset or unsafe to send here."""
        username, token = (os.environ.get(name, "").strip() for name in ("FACTORIO_USERNAME", "FACTORIO_TOKEN"))
        if not (username and token):
            if username or token:
                log.info("The mod portal needs both FACTORIO_USERNAME and FACTORIO_TOKEN, and only one is set.")
            return None
        # Anyone who can open a pull request can edit mkdocs.yml.
        if self._options.is_portal_from_file and self._url not in (self._default_url, DEFAULT_PORTAL_URL):
            log.warning(
                f"The token is not sent to {self.address}, which only mkdocs.yml names. "
                "If you trust that portal, name it with --portal-url or FACTORIO_PORTAL_URL."
            )
            return None
        if urlsplit(self._url).scheme != "https" and not is_loopback(self._url):
            log.warning(f"The token is not sent to {self.address}, because that is not https.")
            return None
        return Login(username, token)

    def _download_description(self, name: str, url: str) -> PortalMod:
        """Download and return what the portal says of a mod, and keep the answer in the cache."""
        if self._outage:
            raise self._outage
        if not url.lower().startswith(("https://", "http://")):
            raise TransferError("its address must begin with https://")
        answer = io.BytesIO()
        download(url, answer, f"Looking up {name}", replace(self._options.limits, zip_mib=_METADATA_MIB))
        description = _parse_portal_mod(name, answer.getvalue())
        Cache("portal").put(digest(url), answer.getvalue())
        return description

    def _current_or_cached_description(self, name: str) -> PortalMod | None:
        """Return what the portal says of a mod, or its last answer if it is down. None means no such mod."""
        url = f"{self._url}/api/mods/{quote(name, safe='', errors='replace')}/full"
        try:
            return self._download_description(name, url) if name.strip(".") else None
        except TransferError as error:
            if error.status == 404:
                return None
            # Each further mod would wait as long, for the same.
            self._outage = error if error.retries else None
            if (stored := Cache("portal").get(digest(url))) is None:
                raise FactorioError(
                    f"The mod portal at {self.address} cannot be asked: {error}. Try again later. "
                    "After `mkdocs-factorio lock`, builds need no network."
                ) from None
            if not self._has_warned:
                log.warning(
                    f"The mod portal at {self.address} cannot be asked ({error}), so its last answers are used."
                )
            self._has_warned = True
            return _parse_portal_mod(name, stored)

    def describe(self, name: str) -> PortalMod | None:
        """Return a mod's releases and links, or None if the portal does not know it. Each mod is asked for once."""
        if name not in self._descriptions:
            self._descriptions[name] = self._current_or_cached_description(name)
        return self._descriptions[name]

    def fetch(self, wanted: PortalRelease) -> None:
        """Download a release's zip into the cache, and check its SHA-1."""
        title = f"{wanted.name} {wanted.version}"
        description = self.describe(wanted.name)
        releases = description.releases if description else ()
        release = next((listed for listed in releases if listed.download == wanted), None)
        if release is None:
            raise FactorioError(
                f"The mod portal has no {title} with the SHA-1 {wanted.sha1}, which the lock file names. "
                "Run `mkdocs-factorio lock` to choose again."
            )
        log.info(f"Downloading {title} from the mod portal")
        try:
            # The path may or may not be encoded already.
            url = urljoin(f"{self._url}/", quote(release.url, safe="%/:@", errors="replace"))
            if origin(url) != origin(self._url):
                raise TransferError("the portal names another host for it, which must not get the token")
            with store.new_file(store.zip_path(wanted)) as path:
                with path.open("wb") as file:
                    download(url, file, f"Downloading {title}", self._options.limits, self.login)
                _check_zip(path, wanted)
        except (TransferError, ValueError) as error:
            if isinstance(error, TransferError) and error.status in (401, 403) and not error.is_redirected:
                raise FactorioError(f"The mod portal refused the login ({error.status}). {_CHECK_LOGIN}") from None
            raise FactorioError(
                f"Could not download {title} from the mod portal: {error}. "
                "Try again, or name its git repository with --mod-source NAME=URL."
            ) from None
