"""From a project to its wiki."""

from pathlib import Path

from mkdocs_factorio.api.model import Api
from mkdocs_factorio.api.source import find_api, read_api
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.project import Project
from mkdocs_factorio.site.context import Comparisons
from mkdocs_factorio.site.wiki import Wiki


def _api(project: Project) -> Api | None:
    wanted = project.config.api
    if isinstance(wanted, Path):
        return read_api(wanted)
    if not wanted:
        return None
    core = project.mod_set.get("core")
    found = find_api(core.files.location.parent) if core else None
    if found is None:
        raise FactorioError(
            "`api: true` needs a full install of the game, whose doc-html folder has prototype-api.json. "
            "Give the path of that file in its place."
        )
    return read_api(found)


def make_wiki(project: Project) -> Wiki:
    config = project.config
    api = _api(project)
    preview = project.diff(config.against) if config.against else None
    project.warn()
    return Wiki(
        project.analysis,
        config.site,
        comparisons=Comparisons(preview, project.base_game_changes()),
        findings=project.findings if config.site.checks_page else None,
        api=api,
    )
