"""This module words a diff in the format that the command `diff` is asked for."""

import json
from collections import Counter
from urllib.parse import quote

from mkdocs_factorio.analysis.diff import Diff
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.kinds import find_kinds
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text import diff as formats


def _markdown(project: Project, diff: Diff, site_url: str | None) -> str:
    """Return the diff as Markdown, with links to the pages of the preview site if its address is given."""
    if not site_url:
        return formats.as_markdown(diff, lambda _ref: None, None)
    directory = Context(project.analysis, project.config.site, find_kinds()).directory
    urls = Urls(f"{site_url.rstrip('/')}/{quote(project.config.prefix)}")

    def link(ref: Ref) -> str | None:
        """Return the address of a prototype's page on the preview site, or None if it has no page."""
        path = directory.path(ref)
        return urls.page(path) if path else None

    return formats.as_markdown(diff, link, urls.page("changes"))


def _changed_version(project: Project, diff: Diff) -> str:
    """Return the version of the documented mod that has the most changed prototypes, for the changelog's heading."""
    changes = Counter(project.analysis.game.get(change.ref).mod for change in diff.changes)
    mods = [mod for mod in project.mod_set.mods if mod.name in project.mod_set.documented]
    return str(max(mods, key=lambda mod: changes[mod.name]).version) if mods else "0.0.0"


def diff_report(project: Project, diff: Diff, style: str, site_url: str | None) -> str:
    """Return the diff as text in one `style`: json, markdown, changelog or text."""
    if style == "json":
        return json.dumps(formats.as_json(diff), indent=2)
    if style == "markdown":
        return _markdown(project, diff, site_url)
    if style == "changelog":
        return formats.as_changelog(diff, _changed_version(project, diff))
    return formats.as_text(diff)
