"""An author's pages and mkdocs.yml, as editors on Windows save them."""

import pytest

from mkdocs_factorio.cli.config_file import ConfigFile
from tests.support.sites import build_site, mkdocs_build, read, run, words, write_tiny_project

WESTERN, RUSSIAN = "Bienen mögen süße Blüten", "Пчёлы собирают мёд на лугу и несут его домой"


@pytest.mark.parametrize(
    ("encoding", "text"), [("utf-16", RUSSIAN), ("utf-16-le", "Bees"), ("utf-8-sig", RUSSIAN), ("cp1252", WESTERN)]
)
def test_pages_and_configuration(tmp_path, encoding, text):
    file = write_tiny_project(tmp_path)
    file.write_bytes(f"copyright: {text}\r\n{file.read_text()}".encode(encoding))
    (tmp_path / "docs" / "guide.md").write_bytes(f"# Guide\r\n\r\n{text} [](item:candle)".encode(encoding))
    site = build_site("--strict" if "utf" in encoding else "--quiet", cwd=tmp_path)
    assert words(site, "guide.html") == f"Guide {text} Candle"
    assert text in read(site, "items/candle.html")
    run("export", "--out", "wiki", cwd=tmp_path)
    assert text in read(tmp_path / "wiki", "guide.md") and text in read(tmp_path / "wiki", "mkdocs.yml")


def test_a_blog_post_under_plain_mkdocs(tmp_path):
    file = write_tiny_project(tmp_path, {"blog/posts/news.md": ""}, plugins=["blog"])
    (tmp_path / "docs/blog/posts/news.md").write_text(f"---\ndate: 2026-01-02\n---\n# News\n\n{RUSSIAN}", "utf-16")
    assert RUSSIAN in words(mkdocs_build(file), "blog/index.html")


def test_a_damaged_page_is_named(tmp_path):
    write_tiny_project(tmp_path)
    (tmp_path / "docs" / "guide.md").write_bytes("# Guide".encode("utf-16")[:-1])
    assert "guide.md: the file looks like UTF-16" in run("build", cwd=tmp_path, status=1).stderr


def test_each_build_of_serve_reads_the_configuration_anew(tmp_path):
    from mkdocs.config import load_config

    path = write_tiny_project(tmp_path, site_name="A long first name")
    file = ConfigFile(path)
    assert load_config(file).site_name == "A long first name"
    write_tiny_project(tmp_path, site_name="Second")
    assert load_config(file).site_name == "Second"


@pytest.mark.parametrize(
    ("text", "cause"),
    [("plugins:\n\t- factorio\n", ":3: YAML is indented with spaces"), ("plugins:\xa0factorio\n", "a no-break space")],
)
def test_an_unseen_fault_in_the_configuration_is_named(tmp_path, text, cause):
    (tmp_path / "mkdocs.yml").write_text(f"site_name: Bees\n{text}", encoding="utf-8")
    assert cause in run("build", cwd=tmp_path, status=1).stderr
