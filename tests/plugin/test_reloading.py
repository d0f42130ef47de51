import contextlib
import shutil
import socket
import subprocess
import sys
import time
import urllib.request

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.pipeline.config import read_config
from mkdocs_factorio.plugin.reloading import Reloader
from tests.support.inline import write_mod
from tests.support.mod_files import commit, git, zip_mod
from tests.support.pictures import BLUE, RED, plain_picture, png
from tests.support.sites import run

ITEM = 'data:extend{{{{type="item", name="gem", stack_size={}, icon="__test-mod__/art/gem.png"}}}}'
INCLUDING_TEMPLATE = '{% extends "default/item.html" %}{% block content %}{% include "note.jinja" %}{% endblock %}'


@pytest.fixture
def reloader():
    reloader = Reloader()
    yield reloader
    reloader.inputs.stop()
    reloader.close()


@pytest.fixture
def mod(tmp_path):
    files = {
        "prototypes/gem.lua": ITEM.format(1),
        "art/gem.png": png(RED),
        "README.md": "![A view](shots/view.jpg)",
        "shots/view.jpg": plain_picture("JPEG"),
        "templates/item.html": INCLUDING_TEMPLATE,
        "templates/note.jinja": "First note",
        "docs/guide.md": "One.",
    }
    return write_mod(tmp_path, data="require('prototypes.gem')", locale="[item-name]\ngem=Gem", files=files)


def load_and_render(reloader, config):
    wikis = reloader.load(config, True, ".html")
    reloader.render("de", ".html")
    list(wikis.first.assets(with_readme=True))
    return wikis


@pytest.mark.parametrize(
    ("path", "content", "is_input"),
    [
        ("prototypes/gem.lua", ITEM.format(2), True),
        ("data-updates.lua", "", True),
        ("control.lua", "", True),
        ("locale/en/locale.cfg", "[item-name]\ngem=Jewel", True),
        ("locale/de/new.cfg", "[item-name]\ngem=Juwel", True),
        ("changelog.txt", "", True),
        ("migrations/1.json", "{}", True),
        ("art/gem.png", png(BLUE), True),
        ("thumbnail.png", png(BLUE), True),
        ("README.de.md", "Hallo.", True),
        (".github/README.md", "Hello.", True),
        ("shots/view.jpg", plain_picture("JPEG", (5, 4)), True),
        ("templates/note.jinja", "Second note", True),
        ("templates/home.html", "Home", True),
        ("translations/de.po", "", True),
        ("factorio-mods.lock", '{"format": 1, "series": "2.0", "mods": {}}', True),
        ("docs/guide.md", "One and two.", False),
        ("docs/new.md", "New.", False),
        ("prototypes/.gem.lua.swp", "", False),
        ("build.log", "", False),
        ("art/unused.png", png(BLUE), False),
        ("../unrelated.txt", "", False),
    ],
    ids=lambda value: value if isinstance(value, str) and "." in value[-7:-1] else "",
)
def test_the_wiki_is_outdated_by_what_it_read_and_by_nothing_else(reloader, mod, path, content, is_input):
    config = read_config(mod, {"game": "none", "templates": "templates", "languages": ["de"]})
    first = load_and_render(reloader, config)
    assert reloader.inputs.is_current()
    (mod / path).parent.mkdir(parents=True, exist_ok=True)
    (mod / path).write_bytes(content if isinstance(content, bytes) else content.encode())
    assert reloader.inputs.is_current() != is_input
    if not is_input:
        assert reloader.load(config, True, None) is first


def test_a_new_commit_outdates_a_preview_against_head(reloader, mod):
    commit(mod)
    (mod / "prototypes" / "gem.lua").write_text(ITEM.format(2))
    config = read_config(mod, {"game": "none", "against": "HEAD"})
    assert "Stack size" in reloader.load(config, True, None).first.body("changes", ".html")
    git(mod, "branch", "unrelated")
    assert reloader.inputs.is_current()
    commit(mod)
    assert not reloader.inputs.is_current()
    assert "Stack size" not in reloader.load(config, True, None).first.body("changes", ".html")


def test_a_dependency_that_turns_up_ends_a_failure(reloader, tmp_path):
    config = read_config(write_mod(tmp_path, data=ITEM.format(1), dependencies=["library"]), {"game": "none"})
    with pytest.raises(FactorioError, match="library"):
        reloader.load(config, True, None)
    assert reloader.inputs.is_current()
    zip_mod(tmp_path, "library")
    assert not reloader.inputs.is_current()
    assert reloader.load(config, True, None).codes == ["en"]


@contextlib.contextmanager
def serving(folder, *command):
    """Run a `serve` command in a folder, and give its address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    with subprocess.Popen([sys.executable, "-m", *command, "-a", address], cwd=folder) as server:
        try:
            yield f"http://{address}/"
        finally:
            server.kill()


def wait_for(address, text):
    page = ""
    for _ in range(300):
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address, timeout=60) as response:
                page = response.read().decode()
        except OSError:
            page = ""
        if text in page:
            break
        time.sleep(0.1)
    return page


def test_serve_follows_the_mod_and_outlives_its_errors(tmp_path):
    folder = write_mod(tmp_path, data="error('broken from the start')")
    with serving(folder, "mkdocs_factorio", "serve", "--game", "none") as address:
        assert "data.lua:1" in wait_for(address, "broken from the start")
        gem = f"{address}items/gem.html"
        (folder / "data.lua").write_text(ITEM.format(123))
        assert "<dd>123</dd>" in wait_for(gem, "<dd>123</dd>")
        (folder / "data.lua").write_text("error('broken again')")
        page = wait_for(gem, "broken again")
        assert "broken again" in page and "<dd>123</dd>" in page
        (folder / "data.lua").write_text(ITEM.format(456))
        page = wait_for(gem, "<dd>456</dd>")
        assert "<dd>456</dd>" in page and "broken" not in page
        # As `git checkout` does, and slowly enough for the server to see each folder gone.
        for size, replaced in ((71, folder / "parts"), (72, folder)):
            (folder / "parts").mkdir(exist_ok=True)
            (folder / "parts" / "gem.lua").write_text(ITEM.format(size * 10))
            (folder / "data.lua").write_text("require('parts.gem')")
            assert f"<dd>{size * 10}</dd>" in wait_for(gem, f"<dd>{size * 10}</dd>")
            shutil.copytree(replaced, tmp_path / "copy")
            shutil.rmtree(replaced)
            assert "fx-notice" in wait_for(gem, 'fx-notice" role="alert"')
            (tmp_path / "copy").rename(replaced)
            (folder / "parts" / "gem.lua").write_text(ITEM.format(size))
            assert f"<dd>{size}</dd>" in wait_for(gem, f"<dd>{size}</dd>")


def test_serve_reloads_every_language_and_the_authors_catalogue(tmp_path):
    files = {"locale/de/a.cfg": "[item-name]\ngem=Edelstein", "translations/de.po": ""}
    folder = write_mod(tmp_path, data=ITEM.format(1234), files=files)
    with serving(folder, "mkdocs_factorio", "serve", "--game", "none", "--languages", "de") as address:
        gem = f"{address}de/items/gem.html"
        assert "<h1>Edelstein" in wait_for(gem, "<dd>1.234</dd>")
        (folder / "data.lua").write_text(ITEM.format(4321))
        assert "<h1>Edelstein" in (page := wait_for(gem, "<dd>4.321</dd>")) and "<dd>4.321</dd>" in page
        (folder / "translations" / "de.po").write_text('msgid "Stack size"\nmsgstr "Haufen"\n')
        assert "Haufen" in wait_for(gem, "Haufen")
        assert "<dd>4,321</dd>" in wait_for(f"{address}items/gem.html", "Stack size")


@pytest.mark.parametrize("program", [["mkdocs_factorio", "serve"], ["mkdocs", "serve", "--livereload"]], ids=str)
def test_serve_follows_subfolders_in_the_layout_that_init_writes(mod, program):
    run("init", "--game", "none", cwd=mod)
    with serving(mod, *program) as address:
        gem = f"{address}items/gem/"
        assert "<dd>1</dd>" in wait_for(gem, "<dd>1</dd>")
        (mod / "prototypes" / "gem.lua").write_text(ITEM.format(22))
        assert "<dd>22</dd>" in wait_for(gem, "<dd>22</dd>")
        (mod / "locale" / "en" / "locale.cfg").write_text("[item-name]\ngem=Jewel")
        assert "<h1>Jewel" in wait_for(gem, "<h1>Jewel")
        # As `git checkout` does.
        shutil.rmtree(mod / "docs")
        time.sleep(0.2)
        (mod / "docs").mkdir()
        for text in ("Put back.", "Edited since."):
            (mod / "docs" / "guide.md").write_text(text)
            assert text in wait_for(f"{address}guide/", text)
