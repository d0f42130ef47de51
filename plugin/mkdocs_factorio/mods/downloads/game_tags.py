"""Asks which versions of the game's Lua exist, at the place that they are downloaded from."""

import io
import re
import tempfile
from dataclasses import replace
from pathlib import Path

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads.guarded_git import run_guarded_git
from mkdocs_factorio.mods.downloads.transfer import download, local_path, with_retries
from mkdocs_factorio.mods.files import list_folder
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.mod import Version
from mkdocs_factorio.options import Limits

# How GitHub, Gitea and GitLab spell the zip of a tag. The group is the repository.
_ARCHIVE = re.compile(r"(https?://.+?)(?:/-)?/archive/(?:refs/tags/)?\{version\}.*")
_VERSION = r"(\d+\.\d+\.\d+)"
_INDEX_MIB = 4


def _tags_of_repository(url: str, limits: Limits) -> list[str]:
    """Ask a git repository for its tags, and return those that are versions such as 2.0.77."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:

        def list_tags() -> str:
            arguments = ("ls-remote", "--tags", "--refs", "--", url)
            return run_guarded_git(Path(empty), *arguments, limits=limits, protocols="https:http:ssh:file")

        return re.findall(rf"refs/tags/{_VERSION}$", with_retries(list_tags), re.MULTILINE)


def _versions_in_mirror(template: str, limits: Limits) -> list[str]:
    """Return the versions in the names that the mirror's folder lists."""
    before, _, after = template.partition("{version}")
    folder, _, name_start = before.rpartition("/")
    name_end = re.split("[/?{]", after)[0]
    if folder.lower().startswith("file:"):
        index = "\n".join(entry.name for entry in list_folder(local_path(folder)))
    else:
        page = io.BytesIO()
        download(f"{folder}/", page, "Looking for versions of the game", replace(limits, zip_mib=_INDEX_MIB))
        index = page.getvalue().decode(errors="replace")
    return re.findall(re.escape(name_start) + _VERSION + re.escape(name_end), index)


def listed_versions(template: str, limits: Limits) -> list[Version]:
    """Return the versions that an address with `{version}` in it offers, or none if that cannot be asked."""
    archive = _ARCHIVE.fullmatch(template)
    try:
        names = _tags_of_repository(archive[1], limits) if archive else _versions_in_mirror(template, limits)
    except FactorioError as error:
        log.info(f"The game's versions cannot be listed ({error}), so a newer patch may exist than the one taken.")
        return []
    return list(filter(None, map(parse_version, names)))
