"""Decides where a workflow installs this project from. It is not on PyPI, so its bare name could be anyone's."""

import json
from contextlib import suppress
from importlib import metadata

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.downloads.addresses import is_public_https

EXAMPLE = "git+https://HOST/OWNER/mkdocs-factorio@COMMIT"


def installed_source() -> str | None:
    """Return the pip address of the commit that this installation came from, or None unless that is public."""
    with suppress(metadata.PackageNotFoundError, ValueError, KeyError, TypeError):
        origin = json.loads(metadata.distribution("mkdocs-factorio").read_text("direct_url.json") or "{}")
        if is_public_https(origin["url"]):
            below = f"#subdirectory={origin['subdirectory']}" if "subdirectory" in origin else ""
            return f"{origin['vcs_info']['vcs']}+{origin['url']}@{origin['vcs_info']['commit_id']}{below}"
    return None


def checked_source(source: str) -> str:
    """Return the address or path to install from, or raise an error if it is neither or holds a login."""
    if "/" not in source or source.startswith("-") or "${{" in source or not source.isprintable():
        raise FactorioError(
            f"The source {source!r} is not an address or a path. mkdocs-factorio is not on PyPI, so give "
            f"a repository such as {EXAMPLE}, or a wheel or folder such as ./tools/NAME.whl."
        )
    user, is_signed_in, _host = source.partition("://")[2].partition("/")[0].rpartition("@")
    if is_signed_in and user != "git":
        raise FactorioError("The source holds a user name or token, which the workflows would publish. Leave it out.")
    return source
