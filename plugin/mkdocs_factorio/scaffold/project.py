"""Writes mkdocs.yml, a first page and the workflows."""

import os
import re
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from jinja2 import Environment, PackageLoader, StrictUndefined

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.dependencies import requirements
from mkdocs_factorio.mods.downloads.addresses import without_login
from mkdocs_factorio.mods.game_install import EXPANSIONS
from mkdocs_factorio.mods.git import Repository, readable_repository_of
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.mods.request import read_request, user_path
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.scaffold.configuration import StoredOptions
from mkdocs_factorio.scaffold.source import EXAMPLE, checked_source, installed_source
from mkdocs_factorio.text_files import decode_text, read_bytes

_USUAL_BRANCHES = ("main", "master")
_BUILD_WORKFLOWS = ("wiki.yml", "wiki-preview.yml")
_CACHE_WORKFLOW = "wiki-cache.yml"
_MOST_NAMED = 40


class ProjectFile(NamedTuple):
    """This is a file that `init` provides. It is not written if the author already has one."""

    path: Path
    is_written: bool


def _site_name(mod_set: ModSet, folder: Path) -> str:
    """Return the wiki's title: the one mod's title, or the folder's name for several, followed by "wiki"."""
    documented = [mod for mod in mod_set.mods if mod.name in mod_set.documented]
    if all(mod.builtin for mod in documented):
        return "Factorio wiki"
    subject = documented[0].title if len(documented) == 1 else folder.name
    # Themes write site_name into the page as HTML.
    plain = re.sub(r"\[[\w-]+=[^\]]*\]|\[[/.]\w+\]|[<>\"]", "", subject)
    return " ".join([*plain.split(), "wiki"])


def _publishing_branches(repository: Repository | None) -> list[str]:
    """Return the branches whose pushes publish the wiki: origin's default, main or master, or the current one."""
    if repository is None:
        return list(_USUAL_BRANCHES)
    if default := repository.output("symbolic-ref", "--short", "refs/remotes/origin/HEAD"):
        return [default.removeprefix("origin/")]
    usual = repository.output("branch", "--format=%(refname:short)", "--list", *_USUAL_BRANCHES).split()
    return usual or repository.output("branch", "--show-current").split() or list(_USUAL_BRANCHES)


def _quoted_yaml(value: object) -> str:
    """Return a value as YAML that is quoted and on one line, whatever its text."""
    return yaml.safe_dump(value, default_style='"', default_flow_style=True, width=sys.maxsize).strip()


def _render(template: str, **values: Any) -> str:
    """Return the text of one of the scaffold's templates, filled with these values."""
    # Braces belong to GitHub's expressions here.
    environment = Environment(
        loader=PackageLoader("mkdocs_factorio.scaffold"),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<=",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=StrictUndefined,
    )
    environment.filters["scalar"] = _quoted_yaml
    return environment.get_template(template).render(values)


def _mkdocs_yml(mod_set: ModSet, folder: Path, plugin_options: Mapping[str, Any]) -> str:
    """Return the text of a new mkdocs.yml with these options for the plugin."""

    def as_yaml(value: object) -> str:
        return yaml.safe_dump(value, allow_unicode=True, sort_keys=False, width=1000).rstrip("\n")

    site_name = as_yaml({"site_name": _site_name(mod_set, folder)})
    return _render("mkdocs.yml.jinja", site_name=site_name, plugin=as_yaml([{"factorio": plugin_options}]))


def _create_if_absent(path: Path, text: str, *alternatives: Path) -> ProjectFile:
    """Write a file unless it exists, or one of the `alternatives` does, which would do the same job."""
    for existing in map(in_any_case, (path, *alternatives)):
        if os.path.lexists(existing):
            return ProjectFile(existing, is_written=False)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except OSError as error:
        raise FactorioError(f"cannot be written: {error.strerror or error}.", path) from None
    return ProjectFile(path, is_written=True)


def _warn_if_plugin_is_off(config: Path) -> None:
    """Warn if the author's own mkdocs.yml does not name our plugin."""
    if not config.is_file():
        return
    # Not parsed: a configuration may hold tags that only MkDocs knows.
    after_plugins = decode_text(read_bytes(config), str(config)).partition("plugins:")[2]
    if "factorio" not in after_plugins:
        log.warning(f"{config} is kept as it is. To turn the wiki on, add `- factorio` under `plugins:` in it.")


def _log_workflow_advice(source: str | None, stored: StoredOptions) -> None:
    """Log what the new workflows will download, and what they will lack."""
    if not source:
        log.warning(
            "The workflows do not know where to install mkdocs-factorio from, and will stop until they do. "
            f"Set MKDOCS_FACTORIO_SOURCE at the top of wiki.yml and wiki-preview.yml to an address such as {EXAMPLE}."
        )
    for remark in stored.remarks():
        log.info(remark)
    for warning in stored.warnings():
        log.warning(warning)


def _warn_of_existing_files(docs: Path) -> None:
    """Warn that MkDocs will publish the files that are already in `docs`, where an author may keep notes."""
    paths = (path.relative_to(docs) for path in sorted(docs.rglob("*")) if path.is_file())
    visible = [path.as_posix() for path in paths if not any(part.startswith(".") for part in path.parts)]
    visible.sort(key=lambda path: not path.lower().endswith(".md"))
    if visible:
        more = f" and {len(visible) - _MOST_NAMED} more" if len(visible) > _MOST_NAMED else ""
        log.warning(
            f"These files in {docs} will be published with the wiki: {', '.join(visible[:_MOST_NAMED])}{more}. "
            "Move those that are private, or list them under `exclude_docs: |` in mkdocs.yml."
        )


def mods_for_init(options: LoadOptions) -> ModSet:
    """Return the project's mods, without failing on missing dependencies unless `download` is on.

    `init` runs no Lua, so it can do without what the workflows will download.
    """
    if options.download:
        return resolve_mods(options)
    request = read_request(options)
    needed = [need.name for mod in (*request.leading, *request.extra) for need in requirements(mod)]
    expansions = (name for name in request.names if name in EXPANSIONS)
    return resolve_mods(replace(options, allow_missing=(*options.allow_missing, *needed, *expansions)))


def init_project(
    mod_set: ModSet, options: LoadOptions, *, source: str | None, flags: Mapping[str, Any] | None = None
) -> list[ProjectFile]:
    """Write mkdocs.yml, a first page and the workflows, keeping any that exist, and return all these files.

    `source` is where the workflows install mkdocs-factorio from, and `flags` are the options that `init` was given.
    """
    source = checked_source(source) if source else installed_source()
    folder = user_path(".", options)
    repository = readable_repository_of(folder)
    # GitHub looks for workflows only at the root.
    root = repository.root if repository and repository.root != folder.resolve() else folder
    stored = StoredOptions(mod_set, options, flags or {})
    configuration = _mkdocs_yml(mod_set, folder, stored.plugin_options())
    config = _create_if_absent(folder / "mkdocs.yml", configuration, folder / "mkdocs.yaml")
    if config.is_written:
        _warn_of_existing_files(folder / "docs")
    attributes = root / ".gitattributes"
    workflow_values = {
        "source": source or "",
        "example_source": EXAMPLE,
        "game": stored.runner_game(root),
        "branches": _publishing_branches(repository),
        "config": (folder.resolve().relative_to(root.resolve()) / config.path.name).as_posix(),
        "has_submodules": (root / ".gitmodules").is_file(),
        "has_large_files": attributes.is_file() and b"filter=lfs" in read_bytes(attributes),
        "portal": without_login(options.portal_url) if options.portal_url else None,
    }

    def create_workflow(name: str) -> ProjectFile:
        """Write the GitHub workflow of this name from its template, unless it exists."""
        return _create_if_absent(root / ".github" / "workflows" / name, _render(f"{name}.jinja", **workflow_values))

    page = _create_if_absent(folder / "docs" / "index.md", _render("index.md.jinja"), folder / "docs" / "README.md")
    build_workflows = [create_workflow(name) for name in _BUILD_WORKFLOWS]
    cache_workflow = create_workflow(_CACHE_WORKFLOW)
    if not config.is_written:
        _warn_if_plugin_is_off(config.path)
    if any(workflow.is_written for workflow in build_workflows):
        _log_workflow_advice(source, stored)
    return [config, page, *build_workflows, cache_workflow]
