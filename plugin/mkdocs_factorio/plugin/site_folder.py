"""This module looks after the folder that MkDocs writes."""

from collections.abc import Callable
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import Files, InclusionLevel

from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.pipeline.manifest import files_in, read_manifest, write_manifest
from mkdocs_factorio.pipeline.publishing import Editions

# Windows allows 260 characters for a file, and this many for a folder.
_LONGEST_PATH = 247
_UNWRITTEN = (InclusionLevel.EXCLUDED, InclusionLevel.DRAFT)


def allow_long_paths(files: Files) -> None:
    """Give each file whose destination is too long for Windows the extended form. Plugins may not expect that form."""
    for file in files:
        if len(file.abs_dest_path) > _LONGEST_PATH:
            file.abs_dest_path = str(long_path(Path(file.abs_dest_path)))


def icon_writer(wikis: Editions, folder: Path) -> Callable[[], None]:
    """Return a function that writes into `folder`, the wiki's prefix, the icons that are new since its last call."""
    icons = wikis.first.icons
    written = {asset.path for asset in icons()}

    def write_new_icons() -> None:
        for asset in icons():
            if asset.path not in written:
                written.add(asset.path)
                long_path(folder / asset.path).parent.mkdir(parents=True, exist_ok=True)
                long_path(folder / asset.path).write_bytes(asset.content)

    return write_new_icons


class SiteFolder:
    """This lists what plain `mkdocs build` writes, so that our own `build` can use the same folder afterwards."""

    def __init__(self, config: MkDocsConfig) -> None:
        """Note whose the files are that MkDocs spared in emptying the folder: hidden ones, and with `--dirty` all."""
        self._folder = Path(config.site_dir)
        self._templates = [*config.theme.static_templates, *config.extra_templates, "sitemap.xml.gz"]
        listed, present = read_manifest(self._folder) or {}, files_in(self._folder)
        self._ours = {path for path in present if path in listed}
        self._foreign = set(present) - self._ours

    def list_planned(self, files: Files, folder: str) -> None:
        """Add the files that are about to be written to the manifest, in case the build fails or is killed.

        `folder` is that of the language.
        """
        planned = (*self._templates, *(file.dest_uri for file in files if file.inclusion not in _UNWRITTEN))
        self._ours.update(folder + path for path in planned)
        long_path(self._folder).mkdir(parents=True, exist_ok=True)
        write_manifest(self._folder, dict.fromkeys(self._ours, ()))

    def list_written(self) -> None:
        """Rewrite the manifest with the files that the folder now has, apart from somebody else's."""
        written = (path for path in files_in(self._folder) if path in self._ours or path not in self._foreign)
        write_manifest(self._folder, dict.fromkeys(written, ()))
