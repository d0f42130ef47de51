"""This module renders all of a wiki's pages, those of a large one in two processes."""

import gc
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress
from typing import NamedTuple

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


class _RenderedBatch(NamedTuple):
    """This is what the worker sends back for a batch of pages."""

    bodies: list[str]
    # The prototypes whose icons no earlier page of the worker has shown.
    new_icons: list[Ref]


class _WorkerWikis:
    """This is the worker's own copy of the wikis. Reading the cached Lua is quicker than sending them."""

    def __init__(self, config: Config, mod_set: ModSet) -> None:
        """Load the mods and work out their costs, while the main process does the same."""
        self._project = Project(config, mod_set, with_baseline=False)
        _ = self._project.analysis.costs

    def make_wikis_with(self, comparisons: Comparisons) -> None:
        """Make the wikis, with the comparisons that the main process has worked out."""
        self._wikis = Wikis(self._project, site_languages(self._project), comparisons)

    def render(self, code: str, paths: list[str], suffix: str) -> _RenderedBatch:
        """Render these pages in one language, with links that end in `suffix`."""
        icons = self._wikis.first.context.icons
        known_count = len(icons.asked_for)
        bodies = [self._wikis.get(code).take_body(path, suffix) for path in paths]
        return _RenderedBatch(bodies, icons.asked_for[known_count:])

    def forget(self, code: str) -> None:
        """Free the memory of one language's wiki."""
        self._wikis.forget(code)
        gc.collect()


class Renderer:
    """This makes a project's wikis and renders one language at a time. Its worker lasts until it is closed."""

    def __init__(self, project: Project, store: WikiStore | None = None) -> None:
        self._worker: Worker | None = None
        self._store = store
        try:
            with recorded_messages() as self._messages:
                if len(project.loaded.raw.prototypes.get("recipe", ())) >= _FEWEST_RECIPES_FOR_A_WORKER:
                    with suppress(BrokenExecutor):
                        worker = Worker()
                        worker.hold(_WorkerWikis, project.config, project.mod_set)
                        self._worker = worker
                self.wikis = make_wikis(project, self._send_comparisons)
        except BaseException:
            self.close()
            raise

    def _send_comparisons(self, comparisons: Comparisons) -> None:
        """Hand the comparisons to the worker, if there is one, so that it can make its copy of the wikis."""
        if self._worker:
            self._worker.ask(_WorkerWikis.make_wikis_with, comparisons)

    def close(self) -> None:
        """End the worker, and wait until the cache entry is written."""
        self._stop_worker()
        if self._store:
            self._store.close()

    def _stop_worker(self) -> None:
        if self._worker:
            self._worker.shutdown()
            self._worker = None

    def _queue_for_worker(self, code: str, batches: list[list[str]], suffix: str) -> dict[int, Future[_RenderedBatch]]:
        """Queue the icons and the batches of prototype pages for the worker, and return the futures by batch index.

        The worker starts from the last batch, and this process from the first. They meet wherever they meet.
        """
        if self._worker is None:
            return {}
        context = self.wikis.get(code).context
        context.icons.start(self._worker)
        folders = tuple(f"{kind.folder}/" for kind in context.directory.kinds)
        # Its copy has no findings, which only pages other than these need.
        shared = [index for index, batch in enumerate(batches) if all(path.startswith(folders) for path in batch)]
        return {
            index: self._worker.ask(_WorkerWikis.render, code, batches[index], suffix) for index in reversed(shared)
        }

    def rendered(self, code: str, suffix: str) -> Wiki:
        """Render every page of one language, add them to the cache entry, and return that wiki.

        A template's fault thus shows before anything is written. Links end in `suffix`.
        """
        if self._store and self.wikis.folder(code):
            self._store.check_icons(self.wikis.first)
        with recorded_messages() as messages:
            wiki = self._render_pages(code, suffix)
        is_last = code == self.wikis.codes[-1]
        if is_last:
            self._stop_worker()
        elif self._worker and self.wikis.folder(code):
            self._worker.ask(_WorkerWikis.forget, code)
        if self._store:
            self._store.add(wiki, messages if self.wikis.folder(code) else self._messages + messages, is_last=is_last)
        return wiki

    def _render_pages(self, code: str, suffix: str) -> Wiki:
        """Render the pages and icons of one language, taking those that the worker has done, and return that wiki."""
        wiki = self.wikis.get(code)
        paths = [page.path for page in wiki.pages]
        batches = [paths[first : first + _PAGES_IN_A_BATCH] for first in range(0, len(paths), _PAGES_IN_A_BATCH)]
        shared = self._queue_for_worker(code, batches, suffix)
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
