"""The folder that MkDocs writes."""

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
    """Only where it is needed, since other plugins may not expect the form that Windows wants for them."""
    for file in files:
        if len(file.abs_dest_path) > _LONGEST_PATH:
            file.abs_dest_path = str(long_path(Path(file.abs_dest_path)))


def icon_writer(wikis: Editions, folder: Path) -> Callable[[], None]:
    """Gives a function that writes the icons that have been asked for since. `folder` is the wiki's prefix."""
    icons = wikis.first.icons
    written = {asset.path for asset in icons()}

    def write() -> None:
        for asset in icons():
            if asset.path not in written:
                written.add(asset.path)
                long_path(folder / asset.path).parent.mkdir(parents=True, exist_ok=True)
                long_path(folder / asset.path).write_bytes(asset.content)

    return write


class SiteFolder:
    """Lists what plain `mkdocs build` writes, so that our own `build` can use the same folder afterwards."""

    def __init__(self, config: MkDocsConfig) -> None:
        """To be made after MkDocs has emptied the folder, which spares hidden files, and with `--dirty` all."""
        self._folder = Path(config.site_dir)
        self._templates = [*config.theme.static_templates, *config.extra_templates, "sitemap.xml.gz"]
        listed, found = read_manifest(self._folder) or {}, files_in(self._folder)
        self._ours = {path for path in found if path in listed}
        self._foreign = set(found) - self._ours

    def list_planned(self, files: Files, folder: str) -> None:
        """Before anything is written, for a build that fails or is killed. `folder` is that of the language."""
        planned = (*self._templates, *(file.dest_uri for file in files if file.inclusion not in _UNWRITTEN))
        self._ours.update(folder + path for path in planned)
        long_path(self._folder).mkdir(parents=True, exist_ok=True)
        write_manifest(self._folder, dict.fromkeys(self._ours, ()))

    def list_written(self) -> None:
        written = (path for path in files_in(self._folder) if path in self._ours or path not in self._foreign)
        write_manifest(self._folder, dict.fromkeys(written, ()))
