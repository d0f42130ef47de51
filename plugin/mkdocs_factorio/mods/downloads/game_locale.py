"""Fetches the game's names and descriptions, which wube/factorio-data lacks, from the free headless server."""

import hashlib
import io
import lzma
import os
import re
import tarfile
import zipfile
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from urllib.parse import urljoin

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.addresses import without_login
from mkdocs_factorio.mods.downloads.transfer import TransferError, download, too_large
from mkdocs_factorio.mods.game_install import GameInstall
from mkdocs_factorio.mods.mod import ModFiles, Version
from mkdocs_factorio.mods.zip_files import Archive, ZipFiles
from mkdocs_factorio.options import Limits

_DEFAULT_URL = "https://factorio.com/get-download/{version}/headless/linux64"
_LOCALE_FILE = re.compile(r"(?:.*/)?data/([\w-]+/locale/[\w-]+/[\w.-]+\.cfg)")
_CHECKSUMS_MIB = 8


@dataclass(frozen=True)
class FilesWithLocale:
    """Gives the files of a part of the game, with its locale folder taken from elsewhere."""

    own: ModFiles
    locale: ModFiles

    @property
    def location(self) -> Path:
        return self.own.location

    def read(self, path: str) -> bytes | None:
        """Return the bytes of a file, or None. A path under `locale/` is read from the separate locale."""
        return (self.locale if path.startswith("locale/") else self.own).read(path)

    def paths(self, *endings: str) -> list[str]:
        """Return the sorted paths with one of these endings, of both the part and its locale."""
        return sorted([*self.own.paths(*endings), *self.locale.paths(*endings)])


def locale_path(version: Version) -> Path:
    """Return where the cache keeps the zip of this version's locale files."""
    return store.games_folder() / f"locale-{version}.zip"


def _verify_checksum(archive: Path, url: str, version: Version, limits: Limits) -> None:
    """Raise an error if the server's archive differs from its published SHA-256.

    It passes if none is published: a mirror may have no checksums, and the list leaves old versions out.
    """
    listing = io.BytesIO()
    with suppress(TransferError):
        sums = urljoin(url, "/download/sha256sums/")
        download(sums, listing, "Downloading checksums", replace(limits, zip_mib=_CHECKSUMS_MIB))
    row = rf"\b([0-9a-f]{{64}})\s+\*?factorio[-_]headless_(?:linux|x64)_{re.escape(str(version))}\.tar\.xz"
    listed = re.findall(row, listing.getvalue().decode("utf-8", "replace"))
    with archive.open("rb") as file:
        if listed and hashlib.file_digest(file, "sha256").hexdigest() not in listed:
            raise TransferError("its SHA-256 is not the one that is published")


def _zip_locale_files(archive: Path, target: Path, limits: Limits) -> None:
    """Copy the locale files from the headless server's .tar.xz into a new zip at `target`."""
    bytes_left = limits.zip_mib * 2**20
    try:
        with tarfile.open(archive, "r|xz") as tar, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as locale:
            for number, member in enumerate(tar):
                bytes_left -= member.size
                if bytes_left < 0 or number > limits.zip_entries:
                    raise too_large(limits)
                match = _LOCALE_FILE.fullmatch(member.name)
                if match is None or not member.isfile():
                    continue
                if file := tar.extractfile(member):
                    locale.writestr(match[1], file.read())
            if not any(name.startswith("base/") for name in locale.namelist()):
                raise TransferError("it holds no locale of the base game")
    except (tarfile.TarError, lzma.LZMAError, EOFError):
        raise TransferError("it is not a whole .tar.xz") from None


@cache
def _download_locale(url: str, target: Path, version: Version, limits: Limits) -> None:
    """Download the headless server and store its locale files as the zip `target`. A failure is only logged.

    The call is cached, so that a run tries once however often it opens the game.
    """
    log.info(f"Downloading the names of Factorio {version} from {without_login(url)}")
    try:
        with store.new_file(target) as file:
            archive = file.with_name("headless.tar.xz")
            with archive.open("wb") as stream:
                download(url, stream, "Downloading the game's names", limits)
            _verify_checksum(archive, url, version, limits)
            _zip_locale_files(archive, file, limits)
    except FactorioError as error:
        log.info(
            f"The game's own names could not be had ({str(error).removesuffix('.')}), so the wiki makes them up from "
            "internal names. Try again later, or pass an install with --game PATH."
        )


def with_downloaded_locale(game: GameInstall, limits: Limits) -> GameInstall:
    """Return the game with its locale files, downloading them if need be. If that fails, return it unchanged."""
    path = locale_path(game.version)
    if not zipfile.is_zipfile(path):
        template = os.environ.get("FACTORIO_HEADLESS_URL") or _DEFAULT_URL
        _download_locale(template.replace("{version}", str(game.version)), path, game.version, limits)
    if not zipfile.is_zipfile(path):
        return game
    _download_locale.cache_clear()
    archive = Archive(path, limits)
    mods = {
        name: replace(mod, files=FilesWithLocale(mod.files, ZipFiles(archive, f"{mod.files.location.name}/")))
        for name, mod in game.mods.items()
    }
    return replace(game, mods=mods)
