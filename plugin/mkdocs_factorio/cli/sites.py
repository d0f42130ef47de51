"""This module runs MkDocs for `build` and `serve`, and writes the files of `export`."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import click
import yaml
from mkdocs.exceptions import Abort

from mkdocs_factorio.cli.config_file import ConfigFile
from mkdocs_factorio.cli.settings import Settings, plugin_entries
from mkdocs_factorio.disk.paths import long_path
from mkdocs_factorio.disk.scratch import scratch_folder
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.pipeline.output import staged_output
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.rendering import Renderer
from mkdocs_factorio.plugin import mkdocs_internals
from mkdocs_factorio.plugin.invocation import Invocation, invocation
from mkdocs_factorio.site.export import Export
from mkdocs_factorio.site.theme import theme_settings
from mkdocs_factorio.site.wiki import Wiki
from mkdocs_factorio.text_files import read_bytes

# They need a network or a server, and our own search box does their work from disk.
_ONLINE_PLUGINS = ("search", "offline")
_MARKDOWN_EXTENSIONS = ["admonition", "attr_list", "footnotes", "pymdownx.details", "pymdownx.superfences"]
_EXPORTED_SETTINGS = ("site_name", "site_url", "site_description", "copyright", "repo_url", "nav", "extra_css")


def _docs_folder(settings: Settings, docs: Path | None) -> Path | None:
    """Return the folder of the author's pages: that of --docs, else that of mkdocs.yml if it exists, else None."""
    if docs:
        docs = in_any_case(docs)
        if not docs.is_dir():
            raise FactorioError("there is no such folder of pages (--docs).", docs)
        return docs.absolute()
    if settings.file is None:
        return None
    folder = in_any_case(settings.file.parent / str(settings.site.get("docs_dir", "docs")))
    return folder if folder.is_dir() else None


@contextmanager
def _mkdocs_arguments(settings: Settings, docs: Path | None, offline: bool) -> Iterator[dict[str, Any]]:
    """Yield the arguments for MkDocs' `load_config`. In the block, the plugin knows our flags and aborts are errors."""
    # Wrong options are reported before MkDocs starts.
    _ = settings.config
    with scratch_folder() as scratch:
        file, no_pages = settings.file or scratch / "mkdocs.yml", scratch / "docs"
        no_pages.mkdir()
        if settings.file is None:
            site = {"site_name": "Wiki", "theme": theme_settings(), "markdown_extensions": _MARKDOWN_EXTENSIONS}
            file.write_text(yaml.safe_dump(site | {"extra": {"generator": False}}), encoding="utf-8")
        arguments: dict[str, Any] = {
            "config_file": ConfigFile(file),
            "docs_dir": str(_docs_folder(settings, docs) or no_pages),
        }
        plugins = plugin_entries(settings.site)
        if offline or "factorio" not in plugins:
            kept = {name: entry for name, entry in plugins.items() if name.rpartition("/")[2] not in _ONLINE_PLUGINS}
            arguments |= {"plugins": {"factorio": {}} | kept, "use_directory_urls": False}
        token = invocation.set(Invocation(settings.options, None if settings.file else Path.cwd(), offline, arguments))
        try:
            yield arguments
        except Abort as error:
            # MkDocs would print this on standard output.
            if mkdocs_internals.is_already_logged(error):
                raise click.exceptions.Exit(1) from None
            raise FactorioError(error.message) from None
        finally:
            invocation.reset(token)


def build_site(settings: Settings, out: Path, docs: Path | None, strict: bool) -> None:
    """Build a site that also opens from disk into `out`, and log where its home page is."""
    with staged_output(out) as staged, _mkdocs_arguments(settings, docs, offline=True) as arguments:
        config = mkdocs_internals.run_build(**arguments, site_dir=str(staged), strict=strict or None)
        if not config.site_url:
            # It is empty then, but for the day of the build.
            language_folders = [entry for entry in staged.iterdir() if (entry / "sitemap.xml").exists()]
            for folder in (staged, *language_folders):
                (folder / "sitemap.xml.gz").unlink(missing_ok=True)
    home = out / "index.html" if (out / "index.html").exists() else out / settings.config.prefix / "index.html"
    log.info("The wiki is ready: open %s", home)


def serve_site(settings: Settings, docs: Path | None, address: str | None, open_browser: bool) -> None:
    """Serve the site, and build it again after each change, until the user interrupts."""
    with _mkdocs_arguments(settings, docs, offline=False) as arguments:
        mkdocs_internals.run_server(address, open_browser, **arguments)


def _authors_files(folder: Path | None, out: Path) -> dict[str, bytes]:
    """Return the content of each file in the author's folder of pages by its path, but for hidden ones and `out`."""
    if folder is None:
        return {}
    files = {}
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and Path(parent, name) != out)
        for name in sorted(names):
            if not name.startswith("."):
                path = Path(parent, name)
                files[path.relative_to(folder).as_posix()] = read_bytes(path)
    return files


def export_site(settings: Settings, staged: Path, out: Path, docs: Path | None) -> None:
    """Write the wiki and the author's pages into `staged`, as Markdown, assets and a mkdocs.yml bound for `out`."""
    config = settings.config
    written = _authors_files(_docs_folder(settings, docs), out.absolute())
    site = {key: settings.site[key] for key in _EXPORTED_SETTINGS if key in settings.site}
    named = settings.site.get("markdown_extensions") or _MARKDOWN_EXTENSIONS
    site["markdown_extensions"] = [
        entry for entry in named if _can_export_extension(entry) and "factorio_api" not in entry
    ]
    with closing(Renderer(Project(config))) as renderer:
        codes = renderer.wikis.codes

        def wikis() -> Iterator[Wiki]:
            """Yield the rendered wiki of each language, and free it before the next."""
            for code in codes:
                yield renderer.rendered(code, ".md")
                renderer.wikis.forget(code)

        for file in Export(codes, config.prefix, written).files(wikis(), site):
            long_path(staged / file.path).parent.mkdir(parents=True, exist_ok=True)
            long_path(staged / file.path).write_bytes(file.content)


def _can_export_extension(entry: Any) -> bool:
    """Return whether an entry of `markdown_extensions` can be written as plain YAML, and log it if it cannot."""
    try:
        yaml.safe_dump(entry)
    except yaml.YAMLError:
        log.info("Left out of the exported mkdocs.yml, since it names Python objects: %s", next(iter(entry)))
        return False
    return True
