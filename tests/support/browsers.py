"""Starts a Chromium that reaches nothing but the tests' own servers, and runs axe in it."""

import os
import shutil
from pathlib import Path

import pytest
from axe_playwright_python.base import AXE_SCRIPT

PHONE = {"width": 375, "height": 700}
# The headless shell comes first, since it opens a page in a third of the time.
_PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"),
    # Drawing with an emulated graphics card is slower than drawing without one.
    *("--disable-gpu", "--disable-gpu-compositing", "--disable-software-rasterizer"),
    # Playwright's routes could block requests too, but they turn the cache off and double the time of a page.
    *("--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
]
# Reuses a frame for the next address. This replaces Playwright's own list of features, which a whole browser needs.
_SHELL_FLAGS = ["--disable-features=RenderDocument"]
# Preloading would fetch the style sheets again, which a page on disk may not.
_RUN_AXE = """async (selector) => {
  const results = await axe.run(selector, { preload: false, resultTypes: ["violations"], reporter: "no-passes" });
  return results.violations.map(({ id, impact, nodes }) => ({ id, impact, html: nodes[0].html.slice(0, 200) }));
}"""


def launch_chromium(playwright):
    """Return Playwright's own Chromium if it is installed, else one on PATH. With neither, skip; in CI, fail."""
    if Path(playwright.chromium.executable_path).exists():
        return playwright.chromium.launch(args=_FLAGS)
    for name in _PROGRAMS:
        if program := shutil.which(name):
            flags = _FLAGS + _SHELL_FLAGS if name.endswith("-shell") else _FLAGS
            return playwright.chromium.launch(executable_path=program, args=flags)
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    return give_up("there is no Chromium: run `playwright install chromium`")


def keep_axe_loaded(page):
    """Give axe to every address that the page opens later, which is quicker than sending it each time."""
    page.add_init_script(AXE_SCRIPT)


def accessibility_faults(page, selector=":root"):
    """Return the rule, the impact and the first element of each fault that axe finds in that part of the page."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    return page.evaluate(_RUN_AXE, selector)


def serious_accessibility_faults(page):
    return [fault for fault in accessibility_faults(page) if fault["impact"] in ("serious", "critical")]
