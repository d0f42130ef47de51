from contextlib import closing

from mkdocs_factorio.pipeline import rendering
from mkdocs_factorio.pipeline.config import read_config
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.publishing import make_wikis
from tests.support.games import EXAMPLE_MOD


def result(wiki):
    return [wiki.body(page.path, ".html") for page in wiki.pages], list(wiki.assets())


def alone(project):
    wikis = make_wikis(project)
    return [result(wikis.get(code)) for code in wikis.codes]


def shared(project):
    with closing(rendering.Renderer(project)) as renderer:
        return [result(renderer.rendered(code, ".html")) for code in renderer.wikis.codes]


def test_pages_from_the_worker_equal_our_own(monkeypatch):
    config = read_config(EXAMPLE_MOD, {"game": "none", "checks_page": True, "languages": "de,ru"})
    share, finished = rendering.Renderer._queue_for_worker, []

    def share_and_wait(*arguments):
        futures = share(*arguments)
        finished.append([future.result() for future in futures.values()])
        return futures

    monkeypatch.setattr(rendering, "_FEWEST_RECIPES_FOR_A_WORKER", 1)
    monkeypatch.setattr(rendering, "_PAGES_IN_A_BATCH", 10)
    monkeypatch.setattr(rendering.Renderer, "_queue_for_worker", share_and_wait)
    assert shared(Project(config)) == alone(Project(config))
    assert [len(batches) > 5 for batches in finished] == [True] * 3


def test_the_wiki_is_whole_when_no_worker_starts(monkeypatch):
    project = Project(read_config(EXAMPLE_MOD, {"game": "none"}))
    expected = alone(project)
    monkeypatch.setattr(rendering, "_FEWEST_RECIPES_FOR_A_WORKER", 1)
    monkeypatch.setattr("sys.executable", "absent-python")
    assert shared(project) == expected
