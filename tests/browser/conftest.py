import pytest
from playwright.sync_api import sync_playwright

from mkdocs_factorio.site.theme import theme_settings
from tests.support.browsers import launch_chromium
from tests.support.games import EXAMPLE_MOD
from tests.support.serving import served
from tests.support.sites import build_site, mkdocs_build, write_project

GUIDES = {"guide.md": "# Keeping bees\n\n## Winter\n\nWrap the hive in a zorblax blanket.\n\n![](recipe:honeycomb)"}


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch_chromium(playwright)


@pytest.fixture(scope="package", params=["file", "http"])
def address(request, tmp_path_factory):
    """Give a function that returns a page's address: of `build` from disk, or of `mkdocs build` under a sub-path."""
    folder = tmp_path_factory.mktemp("project")
    file = write_project(folder, GUIDES, theme=theme_settings(), site_dir="served/sub/path")
    if request.param == "file":
        site = build_site(EXAMPLE_MOD, "--game", "none", "--docs", folder / "docs")
        yield lambda page: (site / f"{page}.html").as_uri()
        return
    mkdocs_build(file)
    with served(folder / "served") as root:
        yield lambda page: f"{root}sub/path/{f'{page}/'.removesuffix('index/')}"


@pytest.fixture
def open_page(browser, address):
    """Give a function that opens a page. A console error or a request that leaves the site fails the test."""
    faults, contexts = [], []
    inside = address("index").removesuffix("index.html")

    def note_outside_request(request):
        if not request.url.startswith((inside, "data:", "blob:")):
            faults.append(f"outside request: {request.url}")

    def opened(path, **options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1280, "height": 720}} | options))
        contexts[-1].on("request", note_outside_request)
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(address(path))
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []
