"""Renders all of a wiki's pages, a large one in two processes."""

import gc
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress

from mkdocs_factorio.messages import progress, recorded_messages
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.mods.mod import ModSet
from mkdocs_factorio.options import Config
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.publishing import Wikis, make_wikis, site_languages
from mkdocs_factorio.pipeline.stored_wikis import WikiStore
from mkdocs_factorio.site.context import Comparisons
from mkdocs_factorio.site.wiki import Wiki
from mkdocs_factorio.speed.worker import Worker

_FEWEST_RECIPES_FOR_A_WORKER = 500
_PAGES_IN_A_BATCH = 100

# The bodies of a batch, and whose icons they show.
_Rendered = tuple[list[str], list[Ref]]


class _Assistant:
    """What the worker holds: its own copy of the wikis. Reading the cached Lua is quicker than sending them."""

    def __init__(self, config: Config, mod_set: ModSet) -> None:
        self._project = Project(config, mod_set, with_baseline=False)
        _ = self._project.analysis.costs

    def assemble(self, comparisons: Comparisons) -> None:
        self._wikis = Wikis(self._project, site_languages(self._project), comparisons)

    def render(self, code: str, paths: list[str], suffix: str) -> _Rendered:
        icons = self._wikis.first.context.icons
        known = len(icons.asked_for)
        return [self._wikis.get(code).take_body(path, suffix) for path in paths], icons.asked_for[known:]

    def forget(self, code: str) -> None:
        self._wikis.forget(code)
        gc.collect()


class Renderer:
    """Makes a project's wikis and renders one language at a time. Its worker lasts until it is closed."""

    def __init__(self, project: Project, store: WikiStore | None = None) -> None:
        self._worker: Worker | None = None
        self._store = store
        try:
            with recorded_messages() as self._messages:
                if len(project.loaded[0].prototypes.get("recipe", ())) >= _FEWEST_RECIPES_FOR_A_WORKER:
                    with suppress(BrokenExecutor):
                        worker = Worker()
                        worker.hold(_Assistant, project.config, project.mod_set)
                        self._worker = worker
                self.wikis = make_wikis(project, self._pass_on)
        except BaseException:
            self.close()
            raise

    def _pass_on(self, comparisons: Comparisons) -> None:
        if self._worker:
            self._worker.ask(_Assistant.assemble, comparisons)

    def close(self) -> None:
        self._stop_worker()
        if self._store:
            self._store.close()

    def _stop_worker(self) -> None:
        if self._worker:
            self._worker.shutdown()
            self._worker = None

    def _share(self, code: str, batches: list[list[str]], suffix: str) -> dict[int, Future[_Rendered]]:
        """The worker starts from the last batch, and this process from the first. They meet wherever they meet."""
        if self._worker is None:
            return {}
        context = self.wikis.get(code).context
        context.icons.start(self._worker)
        folders = tuple(f"{kind.folder}/" for kind in context.directory.kinds)
        # Its copy has no findings, which only pages other than these need.
        shared = [index for index, batch in enumerate(batches) if all(path.startswith(folders) for path in batch)]
        return {index: self._worker.ask(_Assistant.render, code, batches[index], suffix) for index in reversed(shared)}

    def rendered(self, code: str, suffix: str) -> Wiki:
        """With every body made, so that a template's fault shows before anything is written."""
        if self._store and self.wikis.folder(code):
            self._store.check_icons(self.wikis.first)
        with recorded_messages() as messages:
            wiki = self._render(code, suffix)
        is_last = code == self.wikis.codes[-1]
        if is_last:
            self._stop_worker()
        elif self._worker and self.wikis.folder(code):
            self._worker.ask(_Assistant.forget, code)
        if self._store:
            self._store.add(wiki, messages if self.wikis.folder(code) else self._messages + messages, is_last=is_last)
        return wiki

    def _render(self, code: str, suffix: str) -> Wiki:
        wiki = self.wikis.get(code)
        paths = [page.path for page in wiki.pages]
        batches = [paths[first : first + _PAGES_IN_A_BATCH] for first in range(0, len(paths), _PAGES_IN_A_BATCH)]
        shared = self._share(code, batches, suffix)
        with progress(f"Writing pages ({code})" if self.wikis.codes[1:] else "Writing pages", len(paths)) as advance:
            for index, batch in enumerate(batches):
                future = shared.pop(index, None)
                # Whatever made the worker fail happens again here, where it can be reported.
                if future is None or future.cancel() or future.exception():
                    for path in batch:
                        wiki.body(path, suffix)
                else:
                    bodies, icons = future.result()
                    wiki.keep_bodies(dict(zip(batch, bodies, strict=True)), suffix)
                    for ref in icons:
                        wiki.context.icons.path(self.wikis.first.context.game.get(ref))
                advance(len(batch))
        # While the worker is still there to share those that only pages have asked for.
        if self._worker:
            wiki.context.icons.start(self._worker)
        wiki.icons()
        return wiki
