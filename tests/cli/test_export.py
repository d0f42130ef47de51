import subprocess
import sys

import pytest

from tests.support.sites import dead_links, read, run, words, write_project

GUIDE = """# Guide

Make [a comb](recipe:honeycomb "Title"), [](item:queen-bee) and [honey][h]; see [it](prototype:RecipePrototype).

!!! tip
    Also [wax](item:beeswax).

Not `[this](recipe:honeycomb)`,

```
nor [this](recipe:candle)
```

![](recipe:pollination)

[h]: fluid:honey
"""


@pytest.fixture(scope="module", params=["", "wiki"])
def exported(request, tmp_path_factory):
    folder, prefix = tmp_path_factory.mktemp("project"), request.param and f"{request.param}/"
    pages = {"guides/bees.md": GUIDE, f"{prefix}items/candle.md": "Smells *sweet*.", "index.md": "# Home"}
    write_project(folder, pages, {"prefix": prefix})
    run("export", "--strict", "--out", "exported", cwd=folder)
    return folder / "exported", prefix


def test_the_authors_markdown_stays_markdown_with_ordinary_links(exported):
    folder, prefix = exported
    markdown = read(folder, "guides/bees.md")
    assert f'[a comb](../{prefix}recipes/honeycomb.md "Title")' in markdown
    assert f"[h]: ../{prefix}fluids/honey.md" in markdown and f"[wax](../{prefix}items/beeswax.md)" in markdown
    assert "[it](https://" in markdown and 'class="fx-card"' in markdown
    assert "`[this](recipe:honeycomb)`" in markdown and "nor [this](recipe:candle)" in markdown
    assert "\n\nSmells *sweet*.\n\n" in read(folder, f"{prefix}items/candle.md")


def test_zensical_builds_it_with_no_dead_link(exported):
    pytest.importorskip("zensical")
    folder, prefix = exported
    result = subprocess.run([sys.executable, "-m", "zensical", "build"], cwd=folder, capture_output=True, check=True)
    assert b"Warning" not in result.stdout + result.stderr
    assert "1 Queen bee 4 Wildflower 10 s 2 Honeycomb" in words(
        folder / "site", f"{prefix}recipes/honeycomb/index.html"
    )
    assert "<em>sweet</em>" in read(folder / "site", f"{prefix}items/candle/index.html")
    assert dead_links(folder / "site") == []
