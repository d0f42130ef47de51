"""Writes mkdocs.yml, a first page and the workflows."""

import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, PackageLoader, StrictUndefined

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.dependencies import requirements
from mkdocs_factorio.mods.downloads.addresses import without_login
from mkdocs_factorio.mods.game_install import EXPANSIONS
from mkdocs_factorio.mods.git import Repository, repository_of
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.mods.request import read_request, user_path
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions
from mkdocs_factorio.scaffold.configuration import StoredOptions
from mkdocs_factorio.scaffold.source import EXAMPLE, checked_source, installed_source
from mkdocs_factorio.text_files import decode_text, read_bytes

_USUAL_BRANCHES = ("main", "master")
_WORKFLOWS = ("wiki.yml", "wiki-preview.yml", "wiki-cache.yml")
_MOST_NAMED = 40


def _site_name(mod_set: ModSet, folder: Path) -> str:
    documented = [mod for mod in mod_set.mods if mod.name in mod_set.documented]
    if all(mod.builtin for mod in documented):
        return "Factorio wiki"
    subject = documented[0].title if len(documented) == 1 else folder.name
    # Themes write site_name into the page as HTML.
    plain = re.sub(r"\[[\w-]+=[^\]]*\]|\[[/.]\w+\]|[<>\"]", "", subject)
    return " ".join([*plain.split(), "wiki"])


def _branches(repository: Repository | None) -> list[str]:
    if repository is None:
        return list(_USUAL_BRANCHES)
    if default := repository.output("symbolic-ref", "--short", "refs/remotes/origin/HEAD"):
        return [default.removeprefix("origin/")]
    usual = repository.output("branch", "--format=%(refname:short)", "--list", *_USUAL_BRANCHES).split()
    return usual or repository.output("branch", "--show-current").split() or list(_USUAL_BRANCHES)


def _scalar(value: object) -> str:
    """Quoted, and on one line whatever the text."""
    return yaml.safe_dump(value, default_style='"', default_flow_style=True, width=sys.maxsize).strip()


def _render(template: str, **values: Any) -> str:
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
    environment.filters["scalar"] = _scalar
    return environment.get_template(template).render(values)


def _configuration(mod_set: ModSet, folder: Path, plugin_options: Mapping[str, Any]) -> str:
    def block(value: object) -> str:
        return yaml.safe_dump(value, allow_unicode=True, sort_keys=False, width=1000).rstrip("\n")

    site_name = block({"site_name": _site_name(mod_set, folder)})
    return _render("mkdocs.yml.jinja", site_name=site_name, plugin=block([{"factorio": plugin_options}]))


def _create(path: Path, text: str, *alternatives: Path) -> tuple[Path, bool]:
    """`alternatives` would do the same job, and MkDocs objects to having both."""
    for existing in map(in_any_case, (path, *alternatives)):
        if os.path.lexists(existing):
            return existing, False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except OSError as error:
        raise FactorioError(f"cannot be written: {error.strerror or error}.", path) from None
    return path, True


def _advise(files: list[tuple[Path, bool]], source: str | None, stored: StoredOptions) -> None:
    (config, is_new), _page, *workflows, _cache_workflow = files
    if not is_new and config.is_file() and "factorio" not in _plugins_text(config):
        log.warning(f"{config} is kept as it is. To turn the wiki on, add `- factorio` under `plugins:` in it.")
    if not any(is_written for _path, is_written in workflows):
        return
    if not source:
        log.warning(
            "The workflows do not know where to install mkdocs-factorio from, and will stop until they do. "
            f"Set MKDOCS_FACTORIO_SOURCE at the top of wiki.yml and wiki-preview.yml to an address such as {EXAMPLE}."
        )
    for remark in stored.remarks():
        log.info(remark)
    for warning in stored.warnings():
        log.warning(warning)


def _name_existing_pages(docs: Path) -> None:
    """MkDocs publishes every file in its folder that is not hidden, and an author may keep notes there."""
    paths = (path.relative_to(docs) for path in sorted(docs.rglob("*")) if path.is_file())
    visible = [path.as_posix() for path in paths if not any(part.startswith(".") for part in path.parts)]
    visible.sort(key=lambda path: not path.lower().endswith(".md"))
    if visible:
        more = f" and {len(visible) - _MOST_NAMED} more" if len(visible) > _MOST_NAMED else ""
        log.warning(
            f"These files in {docs} will be published with the wiki: {', '.join(visible[:_MOST_NAMED])}{more}. "
            "Move those that are private, or list them under `exclude_docs: |` in mkdocs.yml."
        )


def _plugins_text(config: Path) -> str:
    # Not parsed: a configuration may hold tags that only MkDocs knows.
    return decode_text(read_bytes(config), str(config)).partition("plugins:")[2]


def _repository(folder: Path) -> Repository | None:
    """`init` works without git too."""
    with suppress(FactorioError):
        return repository_of(folder)
    return None


def mods_for_init(options: LoadOptions) -> ModSet:
    """`init` runs no Lua, so it can do without the dependencies that the workflows will download."""
    if options.download:
        return resolve_mods(options)
    request = read_request(options)
    needed = [need.name for mod in (*request.leading, *request.extra) for need in requirements(mod)]
    expansions = (name for name in request.names if name in EXPANSIONS)
    return resolve_mods(replace(options, allow_missing=(*options.allow_missing, *needed, *expansions)))


def init_project(
    mod_set: ModSet, options: LoadOptions, *, source: str | None, flags: Mapping[str, Any] | None = None
) -> list[tuple[Path, bool]]:
    """Each file, and whether it was written. One that exists is left alone."""
    source = checked_source(source) if source else installed_source()
    folder = user_path(".", options)
    repository = _repository(folder)
    # GitHub looks for workflows only at the root.
    root = repository.root if repository and repository.root != folder.resolve() else folder
    stored = StoredOptions(mod_set, options, flags or {})
    configuration = _configuration(mod_set, folder, stored.plugin_options())
    config = _create(folder / "mkdocs.yml", configuration, folder / "mkdocs.yaml")
    if config[1]:
        _name_existing_pages(folder / "docs")
    attributes = root / ".gitattributes"
    workflow = {
        "source": source or "",
        "example_source": EXAMPLE,
        "game": stored.runner_game(root),
        "branches": _branches(repository),
        "config": (folder.resolve().relative_to(root.resolve()) / config[0].name).as_posix(),
        "has_submodules": (root / ".gitmodules").is_file(),
        "has_large_files": attributes.is_file() and b"filter=lfs" in read_bytes(attributes),
        "portal": options.portal_url and without_login(options.portal_url),
    }
    workflows = root / ".github" / "workflows"
    files = [
        config,
        _create(folder / "docs" / "index.md", _render("index.md.jinja"), folder / "docs" / "README.md"),
        *(_create(workflows / name, _render(f"{name}.jinja", **workflow)) for name in _WORKFLOWS),
    ]
    _advise(files, source, stored)
    return files
