"""This module warns of a site that GitHub Pages would refuse."""

import logging
import os
from pathlib import Path
from urllib.parse import urlsplit

from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.messages import log

_GIGABYTE = 10**9
_MOST_BYTES = _GIGABYTE


def _folder_bytes(folder: str | Path) -> int:
    """Return the total size of all files below a folder, without following links."""
    with os.scandir(folder) as entries:
        return sum(
            _folder_bytes(entry.path)
            if entry.is_dir(follow_symlinks=False)
            else entry.stat(follow_symlinks=False).st_size
            for entry in entries
        )


def warn_if_too_large(site_dir: Path, site_url: str | None) -> None:
    """Warn if the site is over GitHub Pages' 1 GB. For another host's address it is a note, which `--strict` allows."""
    host = urlsplit(site_url or "").hostname
    if (size := _folder_bytes(long_path(site_dir))) > _MOST_BYTES:
        log.log(
            logging.INFO if host and not host.endswith(".github.io") else logging.WARNING,
            "The site is %.2f GB, and GitHub Pages takes at most 1 GB. "
            "Build fewer `languages`, narrow `scope` or `exclude` pages, or publish it on another host.",
            size / _GIGABYTE,
        )
