"""Where a workflow installs this project from. It is not on PyPI, so its bare name could be anyone's package."""

import ipaddress
import json
from contextlib import suppress
from importlib import metadata
from urllib.parse import urlsplit

from mkdocs_factorio.errors import FactorioError

EXAMPLE = "git+https://HOST/OWNER/mkdocs-factorio@COMMIT"
_PRIVATE_ENDINGS = (".local", ".localhost", ".internal", ".lan", ".home.arpa")


def _is_public(url: str) -> bool:
    parts = urlsplit(url)
    host = parts.hostname or ""
    if parts.scheme != "https" or parts.username or parts.password:
        return False
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_global
    return "." in host and not host.endswith(_PRIVATE_ENDINGS)


def installed_source() -> str | None:
    """The commit that this installation came from, if a runner could fetch it too."""
    with suppress(metadata.PackageNotFoundError, ValueError, KeyError, TypeError):
        origin = json.loads(metadata.distribution("mkdocs-factorio").read_text("direct_url.json") or "{}")
        if _is_public(origin["url"]):
            below = f"#subdirectory={origin['subdirectory']}" if "subdirectory" in origin else ""
            return f"{origin['vcs_info']['vcs']}+{origin['url']}@{origin['vcs_info']['commit_id']}{below}"
    return None


def checked_source(source: str) -> str:
    if "/" not in source or source.startswith("-") or "${{" in source or not source.isprintable():
        raise FactorioError(
            f"The source {source!r} is not an address or a path. mkdocs-factorio is not on PyPI, so give "
            f"a repository such as {EXAMPLE}, or a wheel or folder such as ./tools/NAME.whl."
        )
    user, is_signed_in, _host = source.partition("://")[2].partition("/")[0].rpartition("@")
    if is_signed_in and user != "git":
        raise FactorioError("The source holds a user name or token, which the workflows would publish. Leave it out.")
    return source
