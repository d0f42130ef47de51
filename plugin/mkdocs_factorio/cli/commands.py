"""This module has the commands. Each imports what it needs when it runs, so that none waits for other libraries."""

import atexit
import gc
import json
from pathlib import Path
from typing import Any

import click

from mkdocs_factorio.cli import flags
from mkdocs_factorio.cli.console import ConsoleHandler, console_messages, write_result
from mkdocs_factorio.cli.path_arguments import expand_paths
from mkdocs_factorio.cli.settings import Settings, read_settings
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.speed.garbage import no_garbage_collection

_FOLDER = click.Path(path_type=Path)


class _Commands(click.Group):
    """This is the group of our commands, whose arguments click leaves as typed. `expand_paths` expands the paths."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        """Run the command line, without the wildcard expansion that click does on Windows."""
        kwargs["windows_expand_args"] = False
        return super().main(*args, **kwargs)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120})
@click.version_option(package_name="mkdocs-factorio")
def main() -> None:
    """Turn a Factorio mod into its wiki.

    MOD is a folder or zip. Without one: the mod in the current folder, else the game itself.
    """


def _start(options: dict[str, Any], *, use_file: bool = True) -> tuple[Settings, ConsoleHandler]:
    """Set up a command's messages and pause the garbage collector. Return its settings and the log's handler."""
    context = click.get_current_context()
    handler = context.with_resource(console_messages(options.pop("quiet"), options.pop("verbose")))
    if context.command.name != "serve":
        context.with_resource(no_garbage_collection())
    # Freeing a large mod object by object would take seconds, just before the system frees it all.
    atexit.register(gc.freeze)
    return read_settings(options, use_file=use_file), handler


def _fail_on_warnings(handler: ConsoleHandler) -> None:
    """Raise an error if any warning has been printed, as --strict demands."""
    if handler.warnings:
        raise FactorioError(f"{handler.warnings} warning(s), and --strict allows none.")


@main.command()
@click.option(
    "--out", type=_FOLDER, callback=expand_paths, default="site", show_default=True, help="The folder to write."
)
@flags.strict
@flags.site
@flags.loading
def build(out: Path, strict: bool, docs: Path | None, **options: Any) -> None:
    """Write a finished site, which also opens from disk."""
    from mkdocs_factorio.cli.sites import build_site

    build_site(_start(options)[0], out, docs, strict)


@main.command()
@click.option("--dev-addr", "-a", metavar="HOST:PORT", help="Where to listen. Default: 127.0.0.1:8000.")
@click.option("--open", "open_browser", is_flag=True, help="Open the wiki in a browser.")
@flags.site
@flags.loading
def serve(dev_addr: str | None, open_browser: bool, docs: Path | None, **options: Any) -> None:
    """Show the site, and reload it when the mod changes."""
    from mkdocs_factorio.cli.sites import serve_site

    serve_site(_start(options)[0], docs, dev_addr, open_browser)


@main.command()
@click.option("--out", type=_FOLDER, callback=expand_paths, required=True, help="The folder to write.")
@flags.strict
@flags.site
@flags.loading
def export(out: Path, strict: bool, docs: Path | None, **options: Any) -> None:
    """Write the wiki as Markdown and assets, for Zensical."""
    from mkdocs_factorio.cli.sites import export_site
    from mkdocs_factorio.pipeline.output import staged_output

    settings, handler = _start(options)
    with staged_output(out, editable=True) as staged:
        export_site(settings, staged, out, docs)
        if strict:
            _fail_on_warnings(handler)
    log.info("Exported to %s. Run `zensical build` there.", out)


@main.command()
@click.option("--source", metavar="URL", help="Where the workflows install mkdocs-factorio from, as pip takes it.")
@flags.stored_site
@flags.loading
def init(source: str | None, **options: Any) -> None:
    """Write mkdocs.yml, a first page and GitHub workflows. Overwrites nothing."""
    from mkdocs_factorio.scaffold import init_project, mods_for_init

    settings = _start(options, use_file=False)[0]
    load = settings.config.load
    mod_set = mods_for_init(load)
    for warning in mod_set.warnings:
        log.warning("%s", warning)
    for path, written in init_project(mod_set, load, source=source, flags=settings.options):
        log.info("%s %s", "Wrote" if written else "Kept your", path)


@main.command()
@click.argument("codes", metavar="CODE...", nargs=-1, required=True)
@flags.catalogue
def catalogue(codes: tuple[str, ...], **options: Any) -> None:
    """Write or update translations/CODE.po, in which to translate the wiki's own words."""
    from mkdocs_factorio.cli.catalogue import write_catalogues

    write_catalogues(_start(options)[0], codes)


@main.command()
@flags.loading
def lock(**options: Any) -> None:
    """Download the newest dependencies that fit, and record them in factorio-mods.lock."""
    from mkdocs_factorio.mods.downloads.locking import lock_project

    config = _start({**options, "download": True})[0].config
    path, locked = lock_project(config.load, config.variants)
    versions = ", ".join(f"{mod.name} {mod.version}" for mod in locked.downloads)
    log.info("Wrote %s, with %s.", path, versions or "no mod to download")


@main.command()
@click.option("--prune", is_flag=True, help="Remove every other downloaded game and mod from the cache.")
@flags.loading
def download(prune: bool, **options: Any) -> None:
    """Fetch the game and the dependencies into the cache, and list them. Runs no Lua."""
    from mkdocs_factorio.mods.downloads.locking import download_project
    from mkdocs_factorio.mods.downloads.store import remove_all_but

    config = _start({**options, "download": True})[0].config
    files = download_project(config.load, config.variants)
    if prune:
        remove_all_but(files)
    write_result("\n".join(map(str, files)))


@main.command()
@click.option("--raw", is_flag=True, help="data.raw, in the shape of the game's own data-raw-dump.json.")
@flags.strict
@flags.loading
def dump(raw: bool, strict: bool, **options: Any) -> None:
    """Print recipes, technologies and their costs as JSON."""
    settings, handler = _start(options)
    if raw:
        from mkdocs_factorio.mods.resolve import resolve_mods
        from mkdocs_factorio.pipeline.loading import load_raw

        mod_set = resolve_mods(settings.config.load)
        data = load_raw(mod_set, settings.config.load).raw
        for warning in (*mod_set.warnings, *data.warnings):
            log.warning("%s", warning)
        text = json.dumps(data.prototypes, allow_nan=False)
    else:
        from mkdocs_factorio.pipeline.project import Project

        project = Project(settings.config)
        project.warn()
        text = json.dumps(project.dump(), allow_nan=False)
    if strict:
        _fail_on_warnings(handler)
    write_result(text)


@main.command()
@click.option("--format", "style", type=click.Choice(["text", "github", "json"]), default="text", show_default=True)
@click.option("--all", "everything", is_flag=True, help="Also report on the game and on other mods.")
@click.option(
    "--against",
    metavar="BASE",
    callback=expand_paths,
    help="Report only what is new since this git ref, mod or saved dump.",
)
@click.option("--strict", is_flag=True, help="Fail on any error or warning that is reported; notes do not count.")
@flags.loading
def check(style: str, everything: bool, strict: bool, **options: Any) -> None:
    """Report what can never be made or researched, and other mistakes."""
    from mkdocs_factorio.pipeline import checking
    from mkdocs_factorio.pipeline.project import Project
    from mkdocs_factorio.text.findings import formats

    settings, handler = _start(options)
    project = Project(settings.config)
    project.warn(problems=False)
    game = project.analysis.game
    # `against` in mkdocs.yml is for the wiki's previews. It must not quietly let old findings pass.
    against = settings.config.against if settings.options.get("against") else None
    findings, old_warnings = checking.check(project, everything=everything, against=against)
    if style == "json":
        write_result(formats.as_json(findings))
    elif style == "github":
        write_result(formats.as_github(findings, game, Path.cwd()), annotations=True)
    else:
        write_result(formats.as_text(findings, game))
    has_new_fault = any(finding.severity != "note" and not finding.old for finding in findings)
    if strict and (has_new_fault or handler.warnings > old_warnings):
        raise click.exceptions.Exit(1)


@main.command()
@click.option(
    "--against",
    metavar="BASE",
    callback=expand_paths,
    help="A git ref, a mod's folder or zip, or a saved dump.  [required]",
)
@click.option(
    "--format", "style", type=click.Choice(["text", "markdown", "json", "changelog"]), default="text", show_default=True
)
@click.option("--changelog", "style", flag_value="changelog", help="A draft for changelog.txt: --format changelog.")
@click.option("--site-url", metavar="URL", help="Where the preview site is, for links in the Markdown.")
@click.option("--exit-code", is_flag=True, help="Exit with 3 when anything differs.")
@flags.loading
def diff(style: str, site_url: str | None, exit_code: bool, **options: Any) -> None:
    """Say what a change does to the game."""
    from mkdocs_factorio.cli.reports import diff_report
    from mkdocs_factorio.pipeline.comparing import diff_against
    from mkdocs_factorio.pipeline.project import Project

    config = _start(options)[0].config
    if not config.against:
        raise click.UsageError("Missing option '--against'.")
    project = Project(config)
    difference = diff_against(project, config.against)
    project.warn(problems=False)
    write_result(diff_report(project, difference, style, site_url))
    if exit_code and difference.differs:
        raise click.exceptions.Exit(3)
