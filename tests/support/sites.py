"""Builds sites, and reads them as a browser without scripts would."""

import contextlib
import functools
import os
import posixpath
import re
from html import unescape
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import yaml
from click.testing import CliRunner
from mkdocs.commands.build import build
from mkdocs.config import load_config

from mkdocs_factorio.cli import main
from tests.support.games import EXAMPLE_MOD
from tests.support.inline import write_mod
from tests.support.scratch import scratch_folder

_TINY_DATA = """
for number = 1, filler_items do data:extend{{type = "item", name = "filler-" .. number, stack_size = 1}} end
data:extend{
  {type = "item", name = "candle", stack_size = 1},
  {type = "item", name = "workbench", stack_size = 1},
  {type = "fluid", name = "honey", default_temperature = 15},
  {type = "recipe", name = "candle", ingredients = {}, results = {{type = "item", name = "candle", amount = 1}}},
}"""
_ADDRESS = re.compile(r'<[a-z][^<>]*?\s(?:href|src)="([^"]*)"')
_ID = re.compile(r'<[a-z][^<>]*?\sid="([^"]*)"')
_NODE_NAME = re.compile(r' data-name="([^"]*)"')


def run(*arguments, cwd=None, status=0):
    """Run the command in this process. No run may end in a Python exception."""
    with contextlib.chdir(cwd or scratch_folder()):
        result = CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def build_site(*arguments, cwd=None):
    out = scratch_folder() / "site"
    run("build", *arguments, "--out", out, cwd=cwd)
    return out


@functools.cache
def example_site():
    return build_site(EXAMPLE_MOD, "--game", "none", "--strict", "--checks-page")


def write_project(folder, pages=None, options=None, plugins=(), **settings):
    """An mkdocs.yml about the example mod, and pages under docs/."""
    (folder / "docs").mkdir(parents=True, exist_ok=True)
    for path, text in (pages or {}).items():
        (folder / "docs" / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / "docs" / path).write_text(text, encoding="utf-8")
    factorio = {"mods": [str(EXAMPLE_MOD)], "game": "none"} | (options or {})
    site = {"site_name": "Test", "theme": {"name": "material"}, "plugins": [*plugins, {"factorio": factorio}]}
    (folder / "mkdocs.yml").write_text(yaml.safe_dump(site | settings), encoding="utf-8")
    return folder / "mkdocs.yml"


@functools.cache
def _tiny_mod(filler_items):
    locale = "[item-name]\ncandle=Candle\nworkbench=Workbench"
    return write_mod(scratch_folder(), data=f"local filler_items = {filler_items}{_TINY_DATA}", locale=locale)


def write_tiny_project(folder, pages=None, options=None, filler_items=0, **settings):
    """Write a project as `write_project` does, about a mod with two items, a fluid and a recipe. It builds quickly."""
    return write_project(folder, pages, {"mods": [str(_tiny_mod(filler_items))]} | (options or {}), **settings)


def mkdocs_build(file, strict=True):
    config = load_config(str(file), strict=strict)
    config.plugins.on_startup(command="build", dirty=False)
    build(config)
    return Path(config.site_dir)


def read(site, path):
    return (site / path).read_text(encoding="utf-8")


class _Text(HTMLParser):
    def __init__(self):
        super().__init__()
        self.pieces = []

    def handle_starttag(self, tag, attrs):
        if tag not in ("a", "b", "i", "code", "strong"):
            self.pieces.append(" ")

    def handle_data(self, data):
        self.pieces.append(data)


def text_of(html):
    parser = _Text()
    parser.feed(html)
    return " ".join("".join(parser.pieces).split())


def article(site, path):
    return read(site, path).partition("<article")[2].partition(">")[2].partition("</article>")[0]


def words(site, path):
    return text_of(article(site, path))


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def dead_links(site):
    """Each page and address, for links, images and anchors that lead nowhere."""
    files = {Path(parent, name).relative_to(site).as_posix() for parent, _, names in os.walk(site) for name in names}

    @functools.cache
    def anchors(path):
        html = read(site, path)
        return {unescape(anchor) for pattern in (_ID, _NODE_NAME) for anchor in pattern.findall(html)}

    @functools.cache
    def is_alive(folder, address):
        parts = urlsplit(unescape(address))
        if parts.scheme:
            return parts.scheme in ("http", "https", "mailto", "javascript")
        path = posixpath.normpath(posixpath.join(folder, unquote(parts.path)))
        path = path if path in files else posixpath.normpath(f"{path}/index.html")
        return path in files and (not parts.fragment or unquote(parts.fragment) in anchors(path))

    dead = []
    for page in sorted(file for file in files if file.endswith(".html") and file != "404.html"):
        folder, _, name = page.rpartition("/")
        for address in set(_ADDRESS.findall(read(site, page))) - {"#", ""}:
            if not is_alive(folder, quote(name) + address if address.startswith("#") else address):
                dead.append((page, address))
    return dead
