"""This module keeps the wikis between the builds of `serve`."""

from mkdocs_factorio.disk.inputs import Inputs
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import Config
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.publishing import Editions, make_wikis
from mkdocs_factorio.pipeline.rendering import Renderer
from mkdocs_factorio.pipeline.stored_wikis import WikiStore
from mkdocs_factorio.speed.garbage import no_garbage_collection


class Reloader:
    """This holds the wikis, and makes them again when their options or anything that they read has changed."""

    def __init__(self) -> None:
        self.wikis: Editions | None = None
        # What the latest load has read, whether or not it worked. It grows as pages are rendered on demand.
        self.inputs = Inputs()
        self._renderer: Renderer | None = None
        # The options of the latest load, unless it failed.
        self._loaded_config: Config | None = None
        self._project: Project | None = None
        self._project_inputs = self.inputs

    def load(self, config: Config, serving: bool, suffix: str | None) -> Editions:
        """Return the wikis for these options. If that fails, `wikis` stays as it was.

        With a `suffix` for their links, new wikis are rendered at once.
        """
        if serving and self.wikis and config == self._loaded_config and self.inputs.is_current():
            return self.wikis
        self.close()
        self._loaded_config = None
        self.inputs.stop()
        self.inputs = Inputs()
        if serving:
            self.inputs.start()
        previous_mods = self._project.mod_set if self._project else None
        project = Project(config, resolve_mods(config.load, previous=previous_mods))
        if serving:
            self._reuse_baseline(project)
            self._project, self._project_inputs = project, self.inputs
        with no_garbage_collection():
            self.wikis = make_wikis(project) if suffix is None else self._render_first(project, serving, suffix)
        self._loaded_config = config
        return self.wikis

    def _reuse_baseline(self, project: Project) -> None:
        """Give a new project the last one's game without the documented mods, if only those have changed."""
        if self._project is None or self._project.config != project.config:
            return
        mod_set = project.mod_set
        other_mods = [mod.files.location for mod in mod_set.mods if mod.name not in mod_set.documented]
        their_inputs = self._project_inputs.inside(other_mods)
        if their_inputs.is_current():
            their_inputs.add_to_open_records()
            project.share_baseline(self._project)

    def _render_first(self, project: Project, serving: bool, suffix: str) -> Editions:
        """Return the wikis from the cache, or else with their first language rendered."""
        store = None if serving else WikiStore(project, suffix)
        if store and (stored := store.read()):
            return stored
        self._renderer = Renderer(project, store)
        self._renderer.rendered(self._renderer.wikis.codes[0], suffix)
        return self._renderer.wikis

    def render(self, code: str, suffix: str | None) -> None:
        """Render a further language of wikis that are new. Otherwise a page is rendered when it is asked for."""
        if self._renderer and suffix:
            with no_garbage_collection():
                self._renderer.rendered(code, suffix)

    def close(self) -> None:
        """End the second process and finish the cache entry of a build."""
        if self._renderer:
            self._renderer.close()
            self._renderer = None
