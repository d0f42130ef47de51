"""The forms in which `diff` prints."""

import json
from urllib.parse import quote

from mkdocs_factorio.analysis.diff import Diff, formats
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.project import Project
from mkdocs_factorio.site.directory import Directory
from mkdocs_factorio.site.urls import Urls


def _markdown(project: Project, diff: Diff, site_url: str | None) -> str:
    if not site_url:
        return formats.as_markdown(diff, lambda _ref: None, None)
    directory = Directory(project.analysis.game, project.config.site)
    urls = Urls(f"{site_url.rstrip('/')}/{quote(project.config.prefix)}")

    def link(ref: Ref) -> str | None:
        path = directory.path(ref)
        return urls.page(path) if path else None

    return formats.as_markdown(diff, link, urls.page("changes"))


def diff_report(project: Project, diff: Diff, style: str, site_url: str | None) -> str:
    if style == "json":
        return json.dumps(formats.as_json(diff), indent=2)
    if style == "markdown":
        return _markdown(project, diff, site_url)
    if style == "changelog":
        mods = [mod for mod in project.mod_set.mods if mod.name in project.mod_set.documented]
        return formats.as_changelog(diff, str(mods[-1].version))
    return formats.as_text(diff)
