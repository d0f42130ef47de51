"""Runs MkDocs for `build` and `serve`, and writes `export`."""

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
    docs = in_any_case(docs) if docs else None
    if docs and not docs.is_dir():
        raise FactorioError("there is no such folder of pages (--docs).", docs)
    own = in_any_case(settings.file.parent / str(settings.site.get("docs_dir", "docs"))) if settings.file else None
    return docs.absolute() if docs else own if own and own.is_dir() else None


@contextmanager
def _mkdocs(settings: Settings, docs: Path | None, offline: bool) -> Iterator[dict[str, Any]]:
    """The arguments of MkDocs' `load_config`."""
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
            kept = {name: one for name, one in plugins.items() if name.rpartition("/")[2] not in _ONLINE_PLUGINS}
            arguments |= {"plugins": {"factorio": {}} | kept, "use_directory_urls": False}
        token = invocation.set(Invocation(settings.options, None if settings.file else Path.cwd(), offline, arguments))
        try:
            yield arguments
        except Abort as error:
            # MkDocs would print this on standard output. A BuildError has been logged, and needs no second message.
            if "BuildError" in error.message:
                raise click.exceptions.Exit(1) from None
            raise FactorioError(error.message) from None
        finally:
            invocation.reset(token)


def build_site(settings: Settings, out: Path, docs: Path | None, strict: bool) -> None:
    from mkdocs.commands.build import build
    from mkdocs.config import load_config

    with staged_output(out) as staged, _mkdocs(settings, docs, offline=True) as arguments:
        config = load_config(**arguments, site_dir=str(staged), strict=strict or None)
        config.plugins.on_startup(command="build", dirty=False)
        try:
            build(config)
        finally:
            config.plugins.on_shutdown()
        if not config.site_url:
            # It is empty then, but for the day of the build.
            for folder in (staged, *(entry for entry in staged.iterdir() if (entry / "sitemap.xml").exists())):
                (folder / "sitemap.xml.gz").unlink(missing_ok=True)
    home = out / "index.html" if (out / "index.html").exists() else out / settings.config.prefix / "index.html"
    log.info("The wiki is ready: open %s", home)


def serve_site(settings: Settings, docs: Path | None, address: str | None, open_browser: bool) -> None:
    from mkdocs.commands.serve import serve

    with _mkdocs(settings, docs, offline=False) as arguments:
        serve(**arguments, dev_addr=address, open_in_browser=open_browser)


def _written_files(folder: Path | None, out: Path) -> dict[str, bytes]:
    files = {}
    for parent, folders, names in os.walk(folder) if folder else ():
        folders[:] = sorted(name for name in folders if not name.startswith(".") and Path(parent, name) != out)
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith(".")):
            files[path.relative_to(str(folder)).as_posix()] = read_bytes(path)
    return files


def export_site(settings: Settings, staged: Path, out: Path, docs: Path | None) -> None:
    config = settings.config
    written = _written_files(_docs_folder(settings, docs), out.absolute())
    site = {key: settings.site[key] for key in _EXPORTED_SETTINGS if key in settings.site}
    named = settings.site.get("markdown_extensions") or _MARKDOWN_EXTENSIONS
    site["markdown_extensions"] = [one for one in named if _is_plain_data(one) and "factorio_api" not in one]
    with closing(Renderer(Project(config))) as renderer:
        codes = renderer.wikis.codes

        def wikis() -> Iterator[Wiki]:
            for code in codes:
                yield renderer.rendered(code, ".md")
                renderer.wikis.forget(code)

        for file in Export(codes, config.prefix, written).files(wikis(), site):
            long_path(staged / file.path).parent.mkdir(parents=True, exist_ok=True)
            long_path(staged / file.path).write_bytes(file.content)


def _is_plain_data(value: object) -> bool:
    try:
        yaml.safe_dump(value)
    except yaml.YAMLError:
        log.info("Left out of the exported mkdocs.yml, since it names Python objects: %s", next(iter(value)))  # type: ignore[call-overload]
        return False
    return True
