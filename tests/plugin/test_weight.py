import logging

import pytest

from mkdocs_factorio.plugin import site_size
from tests.support.games import EXAMPLE_MOD
from tests.support.sites import article, example_site, read, run, text_of


def test_a_prototype_page_has_a_light_frame_with_the_whole_navigation():
    site = example_site()
    lean, stock = (
        read(site, path).replace(article(site, path), "") for path in ("items/clay.html", "items/index.html")
    )
    assert len(lean) < 6200
    assert "__palette" not in lean
    assert text_of(lean.partition("md-nav__list")[2].partition("</ul>")[0]) == text_of(
        stock.partition("md-nav__list")[2].partition("</ul>")[0]
    )


def test_icons_in_folds_load_when_those_open():
    before, _, folded = article(example_site(), "recipes/clockwork-bee.html").partition("<details")
    assert ("<img" in before, "lazy" in before, "lazy" in folded) == (True, False, True)


def test_a_site_too_large_for_github_pages_fails_a_strict_build(tmp_path, monkeypatch):
    monkeypatch.setattr(site_size, "_MOST_BYTES", 100_000)
    assert "GitHub Pages" in run("build", EXAMPLE_MOD, "--game", "none", "--strict", cwd=tmp_path, status=1).stderr


@pytest.mark.parametrize(
    ("size", "site_url", "levels"),
    [(5, None, []), (6, "https://a.github.io/b/", [logging.WARNING]), (6, "https://example.org/", [logging.INFO])],
)
def test_the_size_counts_every_folder_and_is_only_noted_on_another_host(tmp_path, monkeypatch, size, site_url, levels):
    logged = []
    monkeypatch.setattr(site_size, "_MOST_BYTES", 10)
    monkeypatch.setattr(site_size.log, "log", lambda level, *_: logged.append(level))
    (tmp_path / "de").mkdir()
    for path in ("a", "de/a"):
        (tmp_path / path).write_bytes(bytes(size))
    site_size.warn_if_too_large(tmp_path, site_url)
    assert logged == levels
