"""Fetches one version of the game's Lua into the cache."""

import os
import shutil
from contextlib import closing
from pathlib import Path

from mkdocs_factorio.disk.paths import long_path, replace_file
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.discovery import is_game_folder
from mkdocs_factorio.mods.downloads import store
from mkdocs_factorio.mods.downloads.addresses import without_login
from mkdocs_factorio.mods.files import list_folder
from mkdocs_factorio.mods.game_install import open_game
from mkdocs_factorio.mods.info import parse_version
from mkdocs_factorio.mods.mod import Version
from mkdocs_factorio.mods.zip_files import Archive
from mkdocs_factorio.options import DEFAULT_GAME_URL, Limits


class NoSuchVersionError(FactorioError):
    """The place that the game is downloaded from lacks this version."""


def downloaded_games() -> list[Path]:
    """Return the data folders of the versions of the game that are in the cache."""
    return [Path(entry.path) for entry in list_folder(store.games_folder()) if parse_version(entry.name)]


def _address_template(game_url: str | None) -> str:
    """Return the address of the game's zips, with `{version}` in it."""
    template = game_url or os.environ.get("FACTORIO_DATA_URL") or DEFAULT_GAME_URL
    return template if "{version}" in template else template.rstrip("/") + "/{version}.zip"


def available_versions(game_url: str | None, limits: Limits) -> list[Version]:
    """Return the versions that can be downloaded, or none if that cannot be asked."""
    # The HTTP client is slow to import, and most runs need none.
    from mkdocs_factorio.mods.downloads.game_tags import listed_versions

    return listed_versions(_address_template(game_url), limits)


def _unpack_game(zip_file: Path, target: Path, limits: Limits) -> None:
    """Write the folder of a zip that holds `base` and `core` to `target`. Raise an error if it has none."""
    with closing(Archive(zip_file, limits)) as archive:
        names = archive.names()
        bases = [name for name in names if f"/{name}".endswith("/base/info.json")]
        if not bases:
            raise FactorioError("the zip holds no base/info.json")
        root = min(bases, key=len).removesuffix("base/info.json")
        for name in names:
            # A colon would name another drive on Windows.
            if name.startswith(root) and ":" not in name:
                file = target / name.removeprefix(root)
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(archive.read(name) or b"")
    if not is_game_folder(target):
        raise FactorioError("the zip holds no core/info.json")


def _move_into_cache(unpacked: Path, target: Path) -> None:
    """Rename an unpacked game to `target`, unless a whole copy is there already."""
    if target.exists() and not is_game_folder(target):
        # What a cache cleaner left of an earlier download.
        shutil.rmtree(long_path(target), ignore_errors=True)
    try:
        replace_file(unpacked, target)
    except OSError:
        # Another process may have finished first, with the same files.
        if not is_game_folder(target):
            raise


def download_game(version: Version, template: str | None, limits: Limits) -> Path:
    """Download a version of the game unless the cache has it, and return its data folder."""
    target = store.games_folder() / str(version)
    if is_game_folder(target):
        return target
    # The HTTP client is slow to import, and most runs need none.
    from mkdocs_factorio.mods.downloads.transfer import TransferError, download

    address = _address_template(template).replace("{version}", str(version))
    log.info(f"Downloading Factorio {version} from {without_login(address)}")
    with store.scratch_beside(target) as scratch:
        zip_file, unpacked = scratch / "game.zip", scratch / str(version)
        try:
            with zip_file.open("wb") as file:
                download(address, file, f"Downloading Factorio {version}", limits)
            _unpack_game(zip_file, unpacked, limits)
            received_version = open_game(unpacked).version
            if received_version != version:
                raise FactorioError(f"the zip holds version {received_version}")
        except FactorioError as error:
            cause = f"Could not download Factorio {version} from {without_login(address)}: {error.message.rstrip('.')}"
            advice = "Check the version and try again, set another address with --game-url, or pass --game PATH."
            if isinstance(error, TransferError) and error.status == 404:
                raise NoSuchVersionError(f"{cause}, so there is no such version there. {advice}") from None
            raise FactorioError(f"{cause}. {advice}") from None
        _move_into_cache(unpacked, target)
    return target
