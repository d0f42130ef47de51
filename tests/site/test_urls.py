import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.site.urls import Urls, file_names


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("iron-plate", "iron-plate"),
        ("Flare Stack.v2 é#1%", "Flare Stack.v2 é#1%"),
        ("a/b:c", "a~2fb~3ac"),
        ("..", "~2e~2e"),
        ("con", "~63on"),
        ("NUL.x", "~4eUL.x"),
        ("index", "~69ndex"),
    ],
)
def test_a_name_is_escaped_only_where_it_must_be(name, file):
    assert file_names([name]) == {name: file}


def test_of_names_that_differ_in_case_the_lower_one_keeps_its_address():
    assert file_names(["Gear", "gear"]) == {"Gear": "~47ear", "gear": "gear"}


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.sets(st.text("aA~41./ \\é?", max_size=4) | st.text("xX", min_size=300, max_size=301), max_size=12))
def test_file_names_are_safe_and_distinct_on_every_system(names):
    files = list(file_names(names).values())
    assert len({file.casefold() for file in files}) == len(names)
    assert not any(re.search(r"[/\\?]|^\.|[. ]$", file) or not 0 < len(file.encode()) <= 200 for file in files)


@pytest.mark.parametrize(
    ("suffix", "expected"),
    [
        (".html", ["../items/a%20%23.html#x", "../items/index.html", "../index.html"]),
        ("/", ["../../items/a%20%23/#x", "../../items/", "../../"]),
    ],
)
def test_links_are_relative(suffix, expected):
    urls = Urls.of_page("recipes/gear", suffix)
    assert [urls.page("items/a #", "x"), urls.page("items/index"), urls.page("index")] == expected
